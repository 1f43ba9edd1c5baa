//! Piecewise values: each branch is simplified under its condition, and where the earlier ones fail.

use super::Turn;
use super::logic::connect;
use crate::assume::{Facts, Reach, Signs};
use crate::expr::{B, Expr, FALSE, TRUE, ZERO};
use crate::functions::piecewise::{self, Branch};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::simplify::search::Search;
use rustc_hash::FxHashMap;

/// Simplify expands a form with at most this many piecewise parts.
const MAX_PARTS: usize = 4;

/// Also for `Abs` and `Sign` of a real value.
fn branches_of(part: &Expr, facts: &mut Facts) -> Result<Option<(Vec<Branch>, Expr)>> {
    let Some((f @ (B::Abs | B::Sign), x)) = part.unary() else { return Ok(piecewise::branches(part)) };
    let test = |head: B| Expr::call(head, [x.clone(), ZERO]);
    let by_sign = || match f {
        B::Abs => (vec![(x.clone(), test(B::GreaterEqual))], x.neg()),
        _ => (vec![(1.into(), test(B::Greater)), ((-1).into(), test(B::Less))], ZERO),
    };
    Ok(facts.is_real(x)?.then(by_sign))
}

/// The outermost part that has branches. One inside a branch may be undefined elsewhere, and waits its turn.
fn first_choice(expr: &Expr, facts: &mut Facts) -> Result<Option<(Expr, Vec<Branch>, Expr)>> {
    if let Some((branches, default)) = branches_of(expr, facts)? {
        return Ok(Some((expr.clone(), branches, default)));
    }
    for arg in expr
        .args()
        .iter()
        .filter(|arg| !arg.is_atom() && expr.is_transparent() && !expr.head_is(B::is_logical))
    {
        if let Some(found) = limits::nested(|| first_choice(arg, facts))? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Branches with no choice left in their values. The last has the condition True.
fn flattened(expr: &Expr, facts: &mut Facts) -> Result<Vec<Branch>> {
    let Some((part, branches, default)) = first_choice(expr, facts)? else {
        return Ok(vec![(expr.clone(), TRUE)]);
    };
    let (mut flat, mut open) = (Vec::new(), facts.given([], true)?);
    for (value, condition) in branches.into_iter().chain([(default, TRUE)]) {
        let (mut inside, outside) = (open.given([&condition], true)?, open.given([&condition], false)?);
        let condition = if outside.is_contradictory() { TRUE } else { condition };
        if !inside.is_contradictory() || condition == TRUE {
            let inner = limits::nested(|| flattened(&expr.substitute_one(&part, &value)?, &mut inside))?;
            flat.extend(inner.into_iter().map(|(value, inner_condition)| {
                (value, connect(B::And, [condition.clone(), inner_condition]))
            }));
            limits::check_size(flat.len() as f64 * expr.size() as f64)?;
        }
        if condition == TRUE {
            break;
        }
        open = outside;
    }
    Ok(flat)
}

pub(crate) fn piecewise_expand(expr: &Expr, assumptions: &Expr) -> Result<Expr> {
    let mut facts = Facts::unless_contradictory(assumptions)?;
    let refined = facts.refine(expr, Reach::Refine)?;
    let shortened = |(value, condition): Branch| {
        Ok((
            value,
            crate::simplify::simplify(&condition, &mut facts.given([], true)?, Default::default(), &mut ())?
                .0,
        ))
    };
    let flat = flattened(&refined, &mut facts.given([], true)?)?;
    Ok(piecewise::of(flat.into_iter().map(shortened).collect::<Result<_>>()?, ZERO))
}

pub(super) fn has_choices(_: &Search, form: &Expr) -> bool {
    let is_choice = |part: &Expr| {
        part.head_is(|head| {
            matches!(head, B::Piecewise | B::Boole | B::UnitStep | B::Ramp | B::Clip | B::KroneckerDelta)
        })
    };
    form.head_is(B::is_arithmetic) && (1..=MAX_PARTS).contains(&form.find_all(is_choice).len())
}

pub(super) fn expanded(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let Some(flat) = turn.attempt(expr, |search| flattened(expr, search.facts))? else { return Ok(()) };
    let whole = piecewise::of(flat, ZERO);
    turn.offer(whole.clone())?;
    let simplified = turn.part(&whole)?;
    turn.then("Parts", simplified)
}

pub(super) fn each_under_its_condition(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let Some((branches, mut default)) = piecewise::written(expr) else { return Ok(()) };
    let (mut kept, mut open) = (Vec::new(), turn.facts.given([], true)?);
    let mut regions = Vec::new();
    for (value, condition) in branches {
        let condition = turn.under(&mut open, &condition)?;
        let (mut inside, outside) = (open.given([&condition], true)?, open.given([&condition], false)?);
        if outside.is_contradictory() {
            default = value;
            break;
        }
        if condition != FALSE && !inside.is_contradictory() {
            kept.push((turn.under(&mut inside, &value)?, condition));
            regions.push(inside);
        }
        open = outside;
    }
    let default = turn.under(&mut open, &default)?;
    // The last branch is needless if the default has its value there, and the other way round.
    let mut is_last = true;
    while let Some(((value, _), mut inside)) = kept.last().cloned().zip(regions.pop()) {
        if !has_value_of(turn, &default, &value, &mut inside)? {
            if is_last && has_value_of(turn, &value, &default, &mut open)? {
                kept.pop();
                return turn.offer(piecewise::of(kept, value));
            }
            break;
        }
        kept.pop();
        is_last = false;
    }
    turn.offer(piecewise::of(kept, default))
}

/// Whether a form can stand for another in a region, which may be a single point.
fn has_value_of(turn: &mut Turn, form: &Expr, other: &Expr, region: &mut Facts) -> Result<bool> {
    if !other.is_finite() || !region.keeps_defined(other, form)? {
        return Ok(false);
    }
    let gap = turn.under(region, &form.sub(other))?;
    let mut pinned = FxHashMap::default();
    for variable in gap.find_all(Expr::is_user_symbol) {
        let (low, high) = region.rough_bounds(&variable)?;
        let Some(point) =
            low.zip(high).map(|(low, high)| Expr::from(Number::from(low.midpoint(high)).rationalized()))
        else {
            continue;
        };
        if region.proves(&variable.sub(&point), Signs::ZERO)? {
            pinned.insert(variable, point);
        }
    }
    Ok(limits::attempt(u64::MAX, || gap.substitute(&pinned))?.is_some_and(|gap| gap.is_zero()))
}
