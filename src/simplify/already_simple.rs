//! Cheap signs that a form needs little or no search.

use crate::expr::{B, Expr};
use crate::number::Number;
use smallvec::SmallVec;

const LARGEST_READ_ONCE: u64 = 100;

fn is_power_of_symbol(factor: &Expr) -> bool {
    factor.is_atom()
        || factor.binary(B::Power).is_some_and(|(base, n)| base.is_user_symbol() && n.is_number())
}

fn is_power_of_plain_angle(factor: &Expr) -> bool {
    let (base, exponent) = factor.base_exponent();
    let is_plain_angle = || is_flat_and_plain(&base.args()[0]) && !base.is_constant();
    exponent.is_integer()
        && !exponent.is_negative_number()
        && base.head_is(B::is_trigonometric)
        && is_plain_angle()
}

/// Monomials with no variable, no number and no sign in common, such as `c + d x`.
fn are_unrelated_monomials(terms: &[Expr]) -> bool {
    let (mut symbols, mut numbers, mut negative) = (0, 0, 0);
    for term in terms {
        if term.symbol_filter() & symbols != 0
            || !term.factors().iter().all(is_power_of_symbol)
            || term.is_constant() && !term.is_number()
        {
            return false;
        }
        symbols |= term.symbol_filter();
        numbers += usize::from(!term.coefficient().is_one() && *term.coefficient() != Number::from(-1));
        negative += usize::from(term.coefficient().is_negative());
    }
    numbers <= 1 && (negative <= 2 || terms.iter().all(|term| term.without_coefficient().is_atom()))
}

/// Recognises sums and products in which each variable occurs once, as in `-a (b + c) Cos[x - y]/d`. They have no
/// number inside, no denominator inside and no sign to spare.
#[derive(Default)]
struct ReadOnce<'a> {
    variables: SmallVec<[&'a Expr; 16]>,
}

impl<'a> ReadOnce<'a> {
    fn is_whole(&mut self, form: &'a Expr) -> bool {
        let (coefficient, factors) = form.split_coefficient();
        coefficient.is_rational()
            && factors.iter().all(|factor| {
                let (base, exponent) = factor.base_exponent();
                exponent.is_integer()
                    && (base.is_symbol(B::Pi) || self.is_base(base, coefficient.is_negative()))
            })
    }

    fn is_base(&mut self, base: &'a Expr, is_negated: bool) -> bool {
        if base.is(B::Plus) {
            let signs = base.terms().iter().filter(|term| term.coefficient().is_negative()).count();
            return signs + usize::from(is_negated) <= 1
                && base.terms().iter().all(|term| self.is_term(term, is_negated));
        }
        match base.unary() {
            Some((head, angle)) if head.is_trigonometric() => self.is_base(angle, false),
            _ if base.is_user_symbol() && !self.variables.contains(&base) => {
                self.variables.push(base);
                true
            }
            _ => false,
        }
    }

    fn is_term(&mut self, term: &'a Expr, is_negated: bool) -> bool {
        let (coefficient, factors) = term.split_coefficient();
        !factors.is_empty()
            && coefficient.abs().is_one()
            && coefficient.is_integer()
            && factors.iter().all(|factor| {
                let (base, exponent) = factor.base_exponent();
                exponent.as_i64().is_some_and(i64::is_positive)
                    && self.is_base(base, is_negated || coefficient.is_negative())
            })
    }
}

/// Whether no move can make the form smaller.
pub(super) fn is_plain(form: &Expr) -> bool {
    is_flat_and_plain(form) && !may_double_its_angle(form)
        || form.size() <= LARGEST_READ_ONCE && ReadOnce::default().is_whole(form)
}

/// As in `2 Cos[x/2]^2 = 1 + Cos[x]`, where a number pays for the sum.
fn may_double_its_angle(form: &Expr) -> bool {
    let is_power_of_half_angle = |factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        let is_half =
            |angle: &Expr| angle.coefficient().is_rational() && angle.coefficient().denominator().is_even();
        exponent.coefficient().is_even() && base.unary().is_some_and(|(_, angle)| is_half(angle))
    };
    form.is(B::Times) && form.coefficient().is_even() && form.factors().iter().any(is_power_of_half_angle)
}

fn is_flat_and_plain(form: &Expr) -> bool {
    if form.is(B::Plus) {
        return form.terms().iter().all(Expr::is_atom) && !form.contains(&B::Degree.into())
            || are_unrelated_monomials(form.terms());
    }
    let mut others = form.factors().iter().filter(|factor| !is_power_of_symbol(factor));
    let has_degrees = form.factors().len() > 1 && form.contains(&B::Degree.into());
    !has_degrees && others.next().is_none_or(is_power_of_plain_angle) && others.next().is_none()
}

/// Whether each term of a sum but one has a factor that is a variable of its own, as in `a + b Cos[x] + c/x`.
/// Such terms cannot combine, and the sum has no factors but those that all terms share.
pub(super) fn has_independent_terms(form: &Expr) -> bool {
    let (mut once, mut again) = (0, 0);
    for factor in form.terms().iter().flat_map(Expr::factors) {
        again |= once & factor.symbol_filter();
        once |= factor.symbol_filter();
    }
    let is_own = |factor: &Expr| factor.is_user_symbol() && factor.symbol_filter() & again == 0;
    let may_be_common = |factor: &Expr| {
        factor.symbol_filter() & again != 0
            && !factor.base_exponent().1.as_i64().is_some_and(i64::is_positive)
    };
    form.is(B::Plus)
        && !form.terms().iter().flat_map(Expr::factors).any(may_be_common)
        && form.terms().iter().filter(|term| !term.factors().iter().any(is_own)).count() <= 1
}
