//! Floors, written again as the quotients and remainders that the input had, and decided by residues.

use super::Turn;
use crate::algebra;
use crate::assume::{Facts, Reach};
use crate::expr::{B, Expr};
use crate::functions::call;
use crate::limits::Result;
use crate::number::Number;
use crate::simplify::search::Search;

/// The most classes of residues that are gone through.
const MAX_CLASSES: f64 = 256.0;

pub(super) fn has_floors(_: &Search, form: &Expr) -> bool {
    form.has_call(|head| head == B::Floor)
}

/// The argument of a floor as a numerator and a denominator.
fn as_division(floor: &Expr) -> Result<Option<[Expr; 2]>> {
    let Some(x) = floor.argument_of(B::Floor) else { return Ok(None) };
    let (above, below) = algebra::split_quotient(&algebra::together(x, &crate::ring::Domain::Rationals)?);
    Ok((!below.is_one()).then_some([above, below]))
}

pub(super) fn as_written(turn: &mut Turn, form: &Expr) -> Result<()> {
    let input = turn.input.clone();
    let uses = |f: B| input.has_call(|head| head == f);
    let mut current = form.clone();
    for floor in form.find_all(|part| part.is(B::Floor)).iter().filter(|_| uses(B::Mod) || uses(B::Quotient))
    {
        let Some([above, below]) = as_division(floor)? else { continue };
        let through_remainder = above.sub(&call(B::Mod, [above.clone(), below.clone()])).div(&below);
        let others = [through_remainder, call(B::Quotient, [above, below])];
        let mut forms = others
            .iter()
            .map(|other| algebra::expand(&current.substitute_one(floor, other)?))
            .collect::<Result<Vec<_>>>()?;
        forms.push(current);
        current = forms.into_iter().min_by_key(Expr::complexity).unwrap_or_else(|| form.clone());
    }
    turn.offer(current)?;
    let mut ceiling = |part: &Expr| {
        Ok(part.argument_of(B::Floor).filter(|x| x.looks_negative()).map(|x| x.neg().apply(B::Ceiling).neg()))
    };
    turn.offer(form.rewrite(&mut ceiling)?)
}

/// Floors of polynomials in integers repeat with a period. If each class of residues gives one value, that is the value.
pub(super) fn by_residues(turn: &mut Turn, form: &Expr) -> Result<()> {
    let (variables, mut period) = (form.find_all(Expr::is_user_symbol), Number::ONE);
    for floor in form.find_all(|part| part.is(B::Floor)) {
        period = floor
            .args()
            .iter()
            .flat_map(Expr::terms)
            .fold(period, |common, term| common.lcm(&term.coefficient().denominator()));
    }
    let classes = period.to_f64().powi(variables.len() as i32);
    if !form.is(B::Plus)
        || classes > MAX_CLASSES
        || !variables.iter().try_fold(true, |all, n| Ok(all && turn.facts.is_integer(n)?))?
    {
        return Ok(());
    }
    let mut integers =
        Facts::new(&Expr::call(B::Element, [Expr::list(variables.iter().cloned()), B::Integers.into()]))?;
    let (period, mut agreed) = (period.to_f64() as i64, None);
    for class in 0..classes as i64 {
        let residue = |at: usize| Expr::int(class / period.pow(at as u32) % period);
        let spread =
            variables.iter().enumerate().map(|(at, n)| (n.clone(), n.mul(&period.into()).add(&residue(at))));
        let back =
            variables.iter().enumerate().map(|(at, n)| (n.clone(), n.sub(&residue(at)).div(&period.into())));
        let value = integers.refine(&form.substitute(&spread.collect())?, Reach::Split)?;
        let value = algebra::expand(&value.substitute(&back.collect())?)?;
        if value.has_call(B::is_function) || *agreed.get_or_insert(value.clone()) != value {
            return Ok(());
        }
    }
    turn.offer_all(agreed)
}
