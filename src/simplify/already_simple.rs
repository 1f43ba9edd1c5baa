//! Cheap signs that a form needs little or no search.

use crate::expr::{B, Expr};
use crate::number::Number;

fn is_power_of_symbol(factor: &Expr) -> bool {
    factor.is_atom()
        || factor.binary(B::Power).is_some_and(|(base, n)| base.is_user_symbol() && n.is_number())
}

fn is_power_of_plain_angle(factor: &Expr) -> bool {
    let (base, exponent) = factor.base_exponent();
    let is_plain_angle = || is_plain(&base.args()[0]) && !base.is_constant();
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

/// Whether no move can make the form smaller.
pub(super) fn is_plain(form: &Expr) -> bool {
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
