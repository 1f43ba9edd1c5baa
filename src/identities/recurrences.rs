//! Special functions whose parameters differ by integers, in a basis of one or two of them.
//!
//! Each recurrence holds wherever both its sides are defined. It may divide by the argument or by a
//! parameter, so a result must be checked for new poles.

use super::hypergeometric;
use crate::algebra::expand;
use crate::assume::{Defined, Facts};
use crate::expr::{B, E, Expr, HALF, ONE, PI, plus, times};
use crate::limits::{self, Result};
use crate::number::{Number, factorial};
use rustc_hash::FxHashMap;

/// Parameters that are further apart than this are not related.
pub(crate) const MAX_STEPS: i64 = 40;

pub(crate) fn has_special_functions(form: &Expr) -> bool {
    form.any(&|part| is_special(part) || part.is(B::Gamma))
}

fn is_special(part: &Expr) -> bool {
    let is_listed = |head: B| {
        matches!(
            head,
            B::Erfc | B::Sinc | B::ProductLog | B::LogGamma | B::Beta | B::Pochhammer | B::Hypergeometric2F1
        )
    };
    part.head_is(is_listed) || moving_argument(part).is_some()
}

/// The position of the argument that a recurrence steps through.
fn moving_argument(call: &Expr) -> Option<usize> {
    match (call.builtin_head()?, call.args().len()) {
        (B::PolyGamma, 2) => Some(1),
        (B::LogGamma, 1)
        | (B::Gamma | B::ExpIntegralE | B::BesselJ | B::BesselY | B::BesselI | B::BesselK, 2) => Some(0),
        _ => None,
    }
}

pub(crate) fn whole_gap(a: &Expr, b: &Expr) -> Result<Option<i64>> {
    Ok(expand(&a.sub(b))?.as_i64().filter(|gap| gap.unsigned_abs() <= MAX_STEPS as u64))
}

/// The calls of one function that differ in one argument, by their steps from the first.
struct Ladder {
    first: Expr,
    at: usize,
    members: Vec<(Expr, i64)>,
}

impl Ladder {
    fn step_of(&self, call: &Expr) -> Result<Option<i64>> {
        let is_alike = call.head() == self.first.head()
            && call
                .args()
                .iter()
                .zip(self.first.args())
                .enumerate()
                .all(|(at, (a, b))| at == self.at || a == b);
        if is_alike && call.args().len() == self.first.args().len() {
            whole_gap(&call.args()[self.at], &self.first.args()[self.at])
        } else {
            Ok(None)
        }
    }

    fn parameter(&self, step: i64) -> Expr {
        self.first.args()[self.at].add(&step.into())
    }

    fn rung(&self, step: i64) -> Expr {
        let mut args = self.first.args().to_vec();
        args[self.at] = self.parameter(step);
        self.first.with_args(args.into())
    }

    /// The member at a step from the one or two before it, which for ExpIntegralE are those above.
    fn next(&self, step: i64, known: &FxHashMap<i64, Expr>) -> Option<Expr> {
        let (args, n) = (self.first.args(), self.parameter(step - 1));
        let z = &args[args.len() - 1];
        let last = || known.get(&(step - 1));
        let bessel = |near: i64, far: i64| {
            Some(
                times([(2 * near).into(), n.clone(), z.recip(), last()?.clone()])
                    .add(&known.get(&(step - 2))?.mul(&far.into())),
            )
        };
        match self.first.builtin_head()? {
            B::BesselJ | B::BesselY => bessel(1, -1),
            B::BesselI => bessel(-1, 1),
            B::BesselK => bessel(1, 1),
            B::Gamma => Some(last()?.mul(&n).add(&z.pow(&n).mul(&z.neg().exp()))),
            B::LogGamma => Some(last()?.add(&n.apply(B::Log))),
            B::PolyGamma => {
                let order = args[0].as_i64().filter(|order| (0..=MAX_STEPS).contains(order))?;
                Some(last()?.add(
                    &n.powi(-order - 1).scale(&(&factorial(&order.into()) * &Number::from(-1).powi(order))),
                ))
            }
            _ => Some(z.neg().exp().sub(&known.get(&(step + 1))?.mul(&self.parameter(step))).div(z)),
        }
    }

    fn in_basis(&self) -> Result<Vec<(Expr, Expr)>> {
        let mut steps: Vec<i64> = self.members.iter().map(|member| member.1).collect();
        // Gamma[1, z] and ExpIntegralE[0, z] are elementary.
        let elementary =
            [(B::Gamma, 1), (B::ExpIntegralE, 0)].into_iter().find(|entry| self.first.is(entry.0));
        steps.extend(
            elementary.map(|entry| whole_gap(&entry.1.into(), &self.parameter(0))).transpose()?.flatten(),
        );
        let mut order: Vec<i64> =
            (steps.iter().copied().min().unwrap_or(0)..=steps.iter().copied().max().unwrap_or(0)).collect();
        if self.first.is(B::ExpIntegralE) {
            order.reverse();
        }
        let mut known = FxHashMap::default();
        for step in order {
            let value =
                self.next(step, &known).map_or_else(|| Ok(self.rung(step)), |value| expand(&value))?;
            known.insert(step, value);
        }
        Ok(self.members.iter().map(|(member, step)| (member.clone(), known[step].clone())).collect())
    }
}

fn over_ladders(expr: &Expr) -> Result<Expr> {
    let mut ladders: Vec<Ladder> = Vec::new();
    'calls: for call in expr.find_all(|part| moving_argument(part).is_some()) {
        limits::spend(ladders.len() as u64)?;
        for ladder in &mut ladders {
            if let Some(step) = ladder.step_of(&call)? {
                ladder.members.push((call, step));
                continue 'calls;
            }
        }
        ladders.push(Ladder {
            at: moving_argument(&call).unwrap_or(0),
            members: vec![(call.clone(), 0)],
            first: call,
        });
    }
    let values = ladders.iter().map(Ladder::in_basis).collect::<Result<Vec<_>>>()?;
    expr.substitute(&values.into_iter().flatten().collect())
}

/// `E^(k W) = (z/W)^k` for `W = ProductLog[z]`, whose imaginary part is within Pi.
fn without_lambert_exponent(power: &Expr) -> Result<Option<Expr>> {
    let Some((_, exponent)) =
        power.binary(B::Power).filter(|(base, n)| **base == E && n.has_call(|head| head == B::ProductLog))
    else {
        return Ok(None);
    };
    let factor = |term: &Expr| {
        let lambert = term.factors().iter().find(|factor| factor.argument_of(B::ProductLog).is_some());
        lambert.map_or_else(|| term.exp(), |w| w.args()[0].div(w).pow(&term.div(w)))
    };
    Ok(Some(times(expand(exponent)?.terms().iter().map(factor))))
}

/// Legendre's formula, for the Gamma of twice an argument that also occurs.
fn duplicated(gamma: &Expr, all: &[Expr]) -> Result<Option<Expr>> {
    let Some(y) = gamma.argument_of(B::Gamma).filter(|y| !y.is_constant()) else { return Ok(None) };
    for x in all.iter().filter_map(|other| other.argument_of(B::Gamma)) {
        if whole_gap(y, &x.mul(&2.into()))?.is_some() {
            let half = expand(&y.mul(&HALF))?;
            return Ok(Some(times([
                Expr::int(2).pow(&y.sub(&ONE)),
                half.apply(B::Gamma),
                half.add(&HALF).apply(B::Gamma),
                PI.sqrt().recip(),
            ])));
        }
    }
    Ok(None)
}

/// Pochhammer is a quotient of Gammas by a limit in its first argument alone. So that argument must be
/// off the poles, or free to move while the second stays.
fn pochhammers_are_quotients(expr: &Expr, facts: &mut Facts) -> Result<bool> {
    let all = expr.find_all(|part| part.binary(B::Pochhammer).is_some());
    let counts = all.iter().fold(0, |symbols, call| symbols | call.args()[1].symbol_filter());
    for first in all.iter().map(|call| &call.args()[0]) {
        let is_free = !first.is_constant() && first.symbol_filter() & counts == 0;
        if !is_free && !Defined::default().is_not_pole(facts, first)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The expression over as few special functions as their relations allow.
pub(crate) fn reduced(expr: &Expr, facts: &mut Facts) -> Result<Expr> {
    let (gamma, opens_pochhammer) = (|x: &Expr| x.apply(B::Gamma), pochhammers_are_quotients(expr, facts)?);
    let has_erf = expr.has_call(|head| matches!(head, B::Erf | B::Erfc));
    let plain = expr.rewrite(&mut |part| match (part.builtin_head(), part.args()) {
        (Some(B::Erfc), [x]) => Ok(Some(ONE.sub(&x.apply(B::Erf)))),
        (Some(B::Sinc), [x]) => Ok(Some(x.apply(B::Sin).div(x))),
        (Some(B::Beta), [a, b]) => Ok(Some(gamma(a).mul(&gamma(b)).div(&gamma(&expand(&a.add(b))?)))),
        (Some(B::Pochhammer), [a, n]) if opens_pochhammer => {
            Ok(Some(gamma(&plus([a.clone(), n.clone()])).div(&gamma(a))))
        }
        (Some(B::Gamma), [a, z]) if *a == HALF && has_erf => {
            Ok(Some(PI.sqrt().mul(&ONE.sub(&z.sqrt().apply(B::Erf)))))
        }
        _ => without_lambert_exponent(part),
    })?;
    let gammas = plain.find_all(|part| part.is(B::Gamma));
    let plain = plain.replace(&mut |part| duplicated(part, &gammas))?;
    hypergeometric::reduced(&over_ladders(&plain)?, facts)
}
