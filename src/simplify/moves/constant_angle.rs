//! Sums of inverse functions that are constant under the facts.

use crate::assume::Signs;
use crate::expr::{B, Expr, PI, plus};
use crate::functions::{call, shown_real};
use crate::limits::Result;
use crate::number::Number;
use crate::simplify::search::Search;
use crate::trig;

use super::Turn;

/// The sine and the cosine of a longer sum are too long to be seen as constant.
const MAX_VARYING_MULTIPLES: f64 = 6.0;

pub(super) fn propose(turn: &mut Turn, sum: &Expr) -> Result<()> {
    let form = with_constant_angle(turn, sum)?;
    turn.offer_all(form)
}

/// A sum of inverse circular functions with a constant sine and cosine is fixed up to a multiple
/// of `2 Pi`, which its range then picks.
fn with_constant_angle(search: &mut Search, sum: &Expr) -> Result<Option<Expr>> {
    let is_angle = |term: &&Expr| {
        let is_circular =
            |f| matches!(f, B::ArcSin | B::ArcCos | B::ArcTan | B::ArcCot | B::ArcSec | B::ArcCsc);
        term.coefficient().is_rational()
            && term.without_coefficient().head_is(is_circular)
            && !term.is_constant()
    };
    let angles: Vec<Expr> = sum.terms().iter().filter(is_angle).cloned().collect();
    let unit = angles.iter().fold(Number::ZERO, |common, term| common.gcd(term.coefficient()));
    let multiples: f64 = angles.iter().map(|term| (term.coefficient() / &unit).to_f64().abs()).sum();
    let total = plus(angles);
    if !total.is(B::Plus)
        || multiples > MAX_VARYING_MULTIPLES
        || search.facts.is_empty()
        || !search.facts.is_real(&total)?
    {
        return Ok(None);
    }
    let (angle, mut point) = (total.distribute(&unit.recip().into()), Vec::new());
    for f in [B::Cos, B::Sin] {
        let opened = trig::through_inverses(&angle.apply(f))?;
        if opened.has_call(B::is_trigonometric) {
            return Ok(None);
        }
        let coordinate = search.part(&opened)?;
        if !coordinate.is_constant() || !shown_real(&coordinate) {
            return Ok(None);
        }
        point.push(coordinate);
    }
    let (principal, turn) = (call(B::ArcTan, point), PI.mul(&2.into()));
    for value in [0, 1, -1].map(|turns| principal.add(&turn.mul(&turns.into()))) {
        let offset = angle.sub(&value);
        if search.facts.proves(&turn.add(&offset), Signs::POSITIVE)?
            && search.facts.proves(&turn.sub(&offset), Signs::POSITIVE)?
        {
            return Ok(Some(sum.sub(&total).add(&value.distribute(&unit.into()))));
        }
    }
    Ok(None)
}
