//! Equations and inequalities.

use super::Turn;
use crate::algebra;
use crate::assume::Signs;
use crate::expr::{B, Expr, plus, times};
use crate::limits::Result;
use crate::number::Number;
use crate::ring::Domain;
use crate::simplify::search::Search;

/// The comparison that holds where `difference` has one of the signs, with each term on the side
/// where it is positive. A single varying term is solved for.
pub(super) fn balanced(difference: &Expr, signs: Signs) -> Vec<Expr> {
    let (constant, varying): (Vec<Expr>, Vec<Expr>) =
        difference.terms().iter().cloned().partition(Expr::is_constant);
    let relation = |signs: Signs, left: Expr, right: Expr| {
        signs.comparison().map(|head| Expr::call(head, [left, right]))
    };
    let Some(lead) =
        varying.first().map(Expr::coefficient).filter(|lead| lead.is_real() || signs.negated() == signs)
    else {
        return relation(signs, difference.clone(), 0.into()).into_iter().collect();
    };
    let signs = if lead.is_negative() { signs.negated() } else { signs };
    let exact = difference.terms().iter().all(|term| term.coefficient().is_rational());
    let content = difference
        .terms()
        .iter()
        .filter(|_| exact)
        .fold(Number::ZERO, |common, term| common.gcd(term.coefficient()));
    let unit = if exact { &content * &(lead.sign() as i64).into() } else { lead.clone() };
    let scaled = |terms: &[Expr], by: &Number| plus(terms.iter().map(|term| term.scale(&by.recip())));
    let (negative, positive): (Vec<Expr>, Vec<Expr>) = scaled(difference.terms(), &unit)
        .terms()
        .iter()
        .cloned()
        .partition(|term| term.coefficient().is_negative());
    let solved = (varying.len() == 1).then(|| (scaled(&varying, lead), scaled(&constant, &-lead)));
    let sides = solved.into_iter().chain([
        (plus(positive), plus(negative).neg()),
        (scaled(&varying, &unit), scaled(&constant, &-&unit)),
    ]);
    sides.filter_map(|(left, right)| relation(signs, left, right)).collect()
}

/// Divides a product by what does not affect whether it has one of the signs.
fn without_known_factors(search: &mut Search, product: &Expr, mut signs: Signs) -> Result<(Expr, Signs)> {
    let is_equation = signs == Signs::ZERO || signs == Signs::NON_ZERO;
    let mut kept = Vec::new();
    for factor in product.factors() {
        let (base, exponent) = factor.base_exponent();
        let factor_signs = search.facts.signs(factor)?;
        let power = exponent.rational().filter(|power| power.is_positive());
        if is_equation && factor_signs.allows(Signs::ZERO) {
            let base = if power.is_some() { base } else { factor };
            kept.push(base.argument_of(B::Abs).or(base.argument_of(B::Sign)).unwrap_or(base).clone());
        } else if factor_signs.is_strict() {
            signs = if is_equation { signs } else { signs.times(factor_signs) };
        } else if !is_equation {
            let is_odd = power.is_some_and(|power| power.is_integer() && !power.is_even());
            kept.push(if is_odd && search.facts.is_real(base)? { base } else { factor }.clone());
        }
    }
    Ok((times(kept), signs))
}

/// The real `a` and `b` in `f[a]` and `f[b]`, for a strictly increasing `f`.
fn arguments_in_same_order(search: &mut Search, left: &Expr, right: &Expr) -> Result<Option<(Expr, Expr)>> {
    let (a, b) = match (left.builtin_head().filter(|&head| right.is(head)), left.args(), right.args()) {
        (Some(B::Power), [base, a], [other, b])
            if base == other && search.facts.proves(&base.sub(&1.into()), Signs::POSITIVE)? =>
        {
            (a, b)
        }
        (Some(B::Log | B::Sinh | B::Tanh | B::ArcSin | B::ArcTan | B::ArcSinh | B::CubeRoot), [a], [b]) => {
            (a, b)
        }
        _ => return Ok(None),
    };
    for value in [a, b, left, right] {
        if !search.facts.is_real(value)? {
            return Ok(None);
        }
    }
    Ok(Some((a.clone(), b.clone())))
}

fn is_value(side: &Expr) -> bool {
    side.is_finite()
        && !side.head_is(B::is_container)
        && side.as_str().is_none()
        && side.as_builtin().is_none_or(|name| name.is_constant() || name.yields())
}

pub(super) fn compares_values(_: &Search, statement: &Expr) -> bool {
    statement.head_is(B::is_comparison)
        && statement.args().len() == 2
        && statement.args().iter().all(is_value)
}

pub(super) fn through_monotone(turn: &mut Turn, comparison: &Expr) -> Result<()> {
    let Some((a, b)) = arguments_in_same_order(turn, &comparison.args()[0], &comparison.args()[1])? else {
        return Ok(());
    };
    let inner = turn.part(&Expr::call(comparison.head(), [a, b]))?;
    turn.offer(inner)
}

/// Compares the difference with zero, without the factors whose sign is known, and spreads it over both sides.
pub(super) fn rearranged(turn: &mut Turn, comparison: &Expr) -> Result<()> {
    let (Some(head), [left, right]) = (comparison.builtin_head(), comparison.args()) else { return Ok(()) };
    let difference = turn.part(&left.sub(right))?;
    let factored = turn
        .attempt(&difference, |_| algebra::factor(&difference, &Domain::Rationals))?
        .unwrap_or_else(|| difference.clone());
    let stated = Signs::of_comparison(head);
    let (mut core, mut signs) = without_known_factors(turn, &factored, stated)?;
    // Of a value that cannot be negative, `> 0` only says that it is not zero.
    let possible = turn.facts.signs(&core)?;
    if let Some(simpler) = [Signs::ZERO, Signs::NON_ZERO]
        .into_iter()
        .find(|other| *other & possible == signs & possible && *other != signs)
        && possible.within(Signs::REAL)
        && (core.is(B::Abs) || core.is(B::Power))
    {
        (core, signs) = without_known_factors(turn, &core, simpler)?;
    }
    for (form, signs) in [(core, signs), (difference, stated)] {
        let Some(head) = signs.comparison() else { continue };
        if let Some(verdict) = turn.facts.decide(&Expr::call(head, [form.clone(), 0.into()]))? {
            return turn.offer(verdict.into());
        }
        let expanded = turn.attempt(&form, |_| algebra::expand(&form))?.filter(|expanded| *expanded != form);
        for relation in expanded.iter().chain([&form]).flat_map(|difference| balanced(difference, signs)) {
            // A real difference need not have real terms.
            if !turn.facts.keeps_defined(comparison, &relation)? {
                continue;
            }
            let relation = relation.map(|side| turn.part(side))?;
            // A constant reads better on the right.
            if left.is_constant() { turn.prefer(relation)? } else { turn.offer(relation)? }
        }
    }
    Ok(())
}
