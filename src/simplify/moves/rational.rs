//! The forms that are read off the rational normal form.

use super::Turn;
use super::trigonometric::has_angles;
use crate::algebra::is_ring_operation;
use crate::algebra::{self, Frozen};
use crate::expr::{B, E, Expr, plus};
use crate::limits::{self, Result};
use crate::ring::{Domain, Fraction, Ring, Style};
use crate::simplify::already_simple::has_independent_terms;
use crate::simplify::search::Search;
use crate::trig;

/// A power of a sum up to this exponent may always be multiplied out.
const LOW_POWER: f64 = 8.0;
/// So many high powers are looked at.
const MAX_HIGH_POWERS: usize = 16;

/// A bound on the total degree in the kernels, of numerators and denominators together.
fn degree(expr: &Expr, ignored: &Expr) -> f64 {
    match (expr.builtin_head(), expr.args()) {
        _ if expr.is_number() || expr.base_exponent().0 == ignored => 0.0,
        (Some(B::Plus), terms) => {
            expr.descend(|| terms.iter().map(|term| degree(term, ignored)).fold(0.0, f64::max))
        }
        (Some(B::Times), factors) => {
            expr.descend(|| factors.iter().map(|factor| degree(factor, ignored)).sum())
        }
        (Some(B::Power), [base, exponent]) if exponent.is_number() => {
            exponent.coefficient().to_f64().abs() * expr.descend(|| degree(base, ignored))
        }
        _ => 1.0,
    }
}

/// Hides each sum whose power is so high that nothing else in the expression could cancel its terms.
pub(super) fn with_high_powers_frozen(expr: &Expr, frozen: &mut Frozen) -> Result<Expr> {
    let height = |power: &Expr| power.base_exponent().1.coefficient().to_f64().abs();
    let powers = expr.find_all(|part| {
        part.binary(B::Power)
            .is_some_and(|(base, n)| base.is(B::Plus) && n.is_integer() && height(part) > LOW_POWER)
    });
    powers.iter().take(MAX_HIGH_POWERS).try_fold(expr.clone(), |masked, power| {
        let base = power.base_exponent().0;
        let is_alone = degree(expr, base) * 2.0 < height(power)
            || powers.iter().all(|other| {
                other.base_exponent().0 == base || other.symbol_filter() & base.symbol_filter() == 0
            }) && (expr.size() as f64) < height(power);
        if is_alone && !base.is_constant() && !base.has_call(B::is_trigonometric) {
            masked.substitute_one(base, &frozen.freeze(base))
        } else {
            Ok(masked)
        }
    })
}

pub(super) struct RationalForm {
    ring: Ring,
    frozen: Frozen,
    /// In lowest terms: with algebraic factors multiplied out, and as it was if that differs.
    fractions: Vec<Fraction>,
}

impl RationalForm {
    fn new(expr: &Expr) -> Result<Self> {
        let mut frozen = Frozen::default();
        let masked = with_high_powers_frozen(expr, &mut frozen)?;
        let mut ring = Ring::new([&masked], Style::ALGEBRAIC)?;
        let fraction = ring.convert(&masked)?;
        let fraction = ring.lowest_terms(&fraction)?;
        let mut fractions = vec![ring.multiplied_out(&fraction)?, fraction];
        fractions.dedup();
        Ok(Self { ring, frozen, fractions })
    }
}

/// Offers what `read` makes of each fraction.
fn offer_readings(
    turn: &mut Turn,
    expr: &Expr,
    read: impl Fn(&mut Ring, &Fraction) -> Result<Option<Expr>>,
) -> Result<()> {
    let Some(RationalForm { ring, frozen, fractions }) =
        turn.normal_forms.rational.of(expr, RationalForm::new)?
    else {
        return Ok(());
    };
    let mut forms = Vec::new();
    for fraction in fractions.iter() {
        forms.extend(read(ring, fraction)?.map(|form| frozen.thaw(&form)).transpose()?);
    }
    for form in forms {
        turn.offer(form.clone())?;
        if has_angles(turn, expr) {
            turn.then("TrigQuotients", plus(form.terms().iter().map(trig::fold_quotients)))?;
        }
    }
    Ok(())
}

/// A kernel is its own normal form, but a user's measure may prefer what that looks like.
pub(super) fn is_fraction(search: &Search, form: &Expr) -> bool {
    is_ring_operation(form) && !has_independent_terms(form) || search.settings.customized
}

/// A constant's algebraic forms come first, and so win ties.
pub(super) fn is_constant_fraction(search: &Search, form: &Expr) -> bool {
    is_fraction(search, form) && form.is_constant()
}

pub(super) fn expanded_limit(search: &Search, expr: &Expr) -> u64 {
    search.bounds.base_expanded + search.bounds.expanded_per_node * expr.size()
}

pub(super) fn quotients(turn: &mut Turn, expr: &Expr) -> Result<()> {
    offer_readings(turn, expr, |ring, fraction| ring.factored_expr(fraction).map(Some))
}

pub(super) fn factored(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let bounds = turn.bounds;
    offer_readings(turn, expr, |ring, fraction| {
        if !ring.is_within(fraction, bounds.factored_terms, bounds.factored_degree) {
            return Ok(None);
        }
        let factored = ring.factor_over_rationals(fraction)?;
        ring.factored_expr(&factored).map(Some)
    })
}

pub(super) fn expanded(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let limit = expanded_limit(turn, expr);
    offer_readings(turn, expr, |ring, fraction| limits::attempt(limit, || ring.quotient_expr(fraction)))?;
    offer_readings(turn, expr, |ring, fraction| {
        if !fraction.ids(-1).all(|id| ring.is_generator(id)) {
            return Ok(None);
        }
        limits::attempt(limit, || algebra::expand(&ring.expanded_expr(fraction)?))
    })
}

pub(super) fn divides_by_sums(search: &Search, form: &Expr) -> bool {
    let is_divisor = |part: &Expr| {
        let (base, exponent) = part.base_exponent();
        base.is(B::Plus) && exponent.as_i64().is_some_and(|n| n < 0 && -n as f64 <= LOW_POWER)
    };
    form.size() <= search.bounds.apart_size
        && is_fraction(search, form)
        && !form.is_constant()
        && form.any(&is_divisor)
        && degree(form, &E) <= search.bounds.apart_degree
}

pub(super) fn partial_fractions(turn: &mut Turn, form: &Expr) -> Result<()> {
    turn.offer(algebra::apart(form, None, &Domain::Rationals)?)
}
