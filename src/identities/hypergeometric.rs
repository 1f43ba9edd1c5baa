//! Gauss's functions whose parameters differ by integers, in terms of one of them, `F`, and `θF = z F'`.
//!
//! `(θ + a)/a` raises `a`, `(θ + c - 1)/(c - 1)` lowers `c`, and the differential equation removes `θθF`.

use super::recurrences::whole_gap;
use crate::algebra;
use crate::assume::{Defined, Facts};
use crate::expr::{B, Expr, ONE, ZERO, plus, times};
use crate::functions::{call, differentiate, gauss_polynomial, gauss_power};
use crate::limits::Result;
use crate::ring::Domain;
use rustc_hash::FxHashMap;

/// Steps in `a`, `b` and `c`.
type Steps = [i64; 3];
/// The coefficients of `F` and `θF`.
type Combination = [Expr; 2];

struct Family {
    parameters: [Expr; 3],
    z: Expr,
    members: Vec<(Expr, Steps)>,
}

/// Stands for the argument while the coefficients are differentiated.
fn variable() -> Expr {
    Expr::named("$argument`")
}

impl Family {
    fn steps_to(&self, call: &Expr) -> Result<Option<Steps>> {
        let [a, b, c, z] = call.args() else { return Ok(None) };
        for order in [[a, b, c], [b, a, c]].into_iter().filter(|_| *z == self.z) {
            let gap = |at: usize| whole_gap(order[at], &self.parameters[at]);
            if let (Some(i), Some(j), Some(k)) = (gap(0)?, gap(1)?, gap(2)?) {
                return Ok(Some([i, j, k]));
            }
        }
        Ok(None)
    }

    /// Moves the parameters to a corner from which each member is reached by raising `a` and `b` and lowering `c`.
    fn move_to_corner(&mut self, others: &[Steps]) -> Result<Steps> {
        let all = || self.members.iter().map(|member| member.1).chain(others.iter().copied());
        let corner = [0, 1, 2].map(|at| {
            if at == 2 { all().map(|shifts| shifts[at]).max() } else { all().map(|shifts| shifts[at]).min() }
                .unwrap_or(0)
        });
        for (parameter, step) in self.parameters.iter_mut().zip(corner) {
            *parameter = algebra::expand(&parameter.add(&step.into()))?;
        }
        Ok(corner)
    }

    /// `(θ + shift)/shift`.
    fn apply(&self, [p, q]: Combination, shift: &Expr) -> Result<Combination> {
        let ([a, b, c], z) = (&self.parameters, variable());
        let theta = |coefficient: &Expr| Ok(differentiate(coefficient, &z)?.mul(&z));
        let curvature = q.div(&ONE.sub(&z));
        let of_function =
            plus([theta(&p)?, p.mul(shift), times([curvature.clone(), a.clone(), b.clone(), z.clone()])]);
        let of_slope =
            plus([theta(&q)?, q.mul(shift), p, curvature.mul(&plus([z.mul(&a.add(b)), ONE, c.neg()]))]);
        let reduced = |sum: Expr| algebra::factor(&sum.div(shift), &Domain::Rationals);
        Ok([reduced(of_function)?, reduced(of_slope)?])
    }

    fn combination(&self, steps: Steps, corner: Steps) -> Result<Combination> {
        let raised = [0, 1].into_iter().flat_map(|at| (0..steps[at] - corner[at]).map(move |k| (at, k)));
        let lowered = (1..=corner[2] - steps[2]).map(|k| (2, -k));
        raised
            .chain(lowered)
            .try_fold([ONE, ZERO], |so_far, (at, k)| self.apply(so_far, &self.parameters[at].add(&k.into())))
    }

    /// A member that is a power of `1 - z`, as one is whose `c` equals its `a` or `b`, and that power's exponent.
    fn elementary_member(&self) -> Result<Option<(Steps, Expr)>> {
        let [a, b, c] = &self.parameters;
        if let Some(gap) = whole_gap(b, c)? {
            return Ok(Some(([0, 0, gap], a.neg())));
        }
        Ok(whole_gap(a, c)?.map(|gap| ([0, 0, gap], b.neg())))
    }

    fn in_basis(mut self) -> Result<Vec<(Expr, Expr)>> {
        let z = variable();
        let whole = [0, 1].into_iter().find_map(|at| {
            Some((
                at,
                self.parameters[at].as_i64().filter(|n| (1..=super::recurrences::MAX_STEPS).contains(n))?,
            ))
        });
        let elementary = self.elementary_member()?.filter(|_| whole.is_none());
        let at_one = whole.map(|(at, n)| [0, 1, 2].map(|entry| if entry == at { 1 - n } else { 0 }));
        let corner =
            self.move_to_corner(&elementary.iter().map(|entry| entry.0).chain(at_one).collect::<Vec<_>>())?;
        let [a, b, c] = &self.parameters;
        let arguments = [a.clone(), b.clone(), c.clone(), self.z.clone()];
        let function = gauss_power(&arguments).unwrap_or_else(|| call(B::Hypergeometric2F1, arguments));
        let general = || {
            times([
                a.clone(),
                b.clone(),
                c.recip(),
                z.clone(),
                call(B::Hypergeometric2F1, [a.add(&ONE), b.add(&ONE), c.add(&ONE), self.z.clone()]),
            ])
        };
        let slope = match (whole, elementary) {
            // Lowering a parameter from 1 to 0 gives the constant 1.
            (Some((at, _)), _) => c
                .sub(&ONE)
                .sub(&function.mul(&c.sub(&ONE).sub(&self.parameters[1 - at].mul(&z))))
                .div(&ONE.sub(&z)),
            (_, Some((steps, exponent))) => match self.combination(steps, corner)? {
                [_, q] if q.is_zero() => times([function.clone(), exponent.neg(), z.div(&ONE.sub(&z))]),
                [p, q] => ONE.sub(&z).pow(&exponent).sub(&p.mul(&function)).div(&q),
            },
            _ => general(),
        };
        let value = |(member, steps): &(Expr, Steps)| {
            let [p, q] = self.combination(*steps, corner)?;
            Ok((member.clone(), p.mul(&function).add(&q.mul(&slope)).substitute_one(&z, &self.z)?))
        };
        self.members.iter().map(value).collect()
    }
}

/// The function as a polynomial, if `c` is a variable, or as a power. Neither need hold where `c` is at a pole.
fn elementary(args: &[Expr]) -> Option<Expr> {
    let has_variable_c = args.get(2).is_some_and(|c| !c.is_constant());
    gauss_polynomial(args).filter(|_| has_variable_c).or_else(|| gauss_power(args))
}

/// For FunctionExpand, which takes no `c` to be at a pole.
pub(super) fn generically_elementary(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&mut |part| Ok(if part.is(B::Hypergeometric2F1) { elementary(part.args()) } else { None }))
}

/// A zero of `a + k` or `b + k` ends the series, also where `c + k` is zero with it. A formula in which the two have
/// cancelled has another value there, and no pole that would show it.
fn may_cancel_a_pole([a, b, c]: [&Expr; 3], facts: &mut Facts) -> Result<bool> {
    let variables = c.find_all(|part| part.is_user_symbol() || part.is_unknown_call());
    let is_tied = variables.iter().any(|variable| a.contains(variable) || b.contains(variable));
    Ok(is_tied && !Defined::default().is_not_pole(facts, c)?)
}

pub(crate) fn reduced(expr: &Expr, facts: &mut Facts) -> Result<Expr> {
    let (mut families, mut values) = (Vec::<Family>::new(), FxHashMap::default());
    'calls: for call in expr.find_all(|part| part.is(B::Hypergeometric2F1)) {
        let [a, b, c, z] = call.args() else { continue };
        if let Some(elementary) = elementary(call.args()) {
            if !may_cancel_a_pole([a, b, c], facts)? {
                values.insert(call, elementary);
            }
            continue;
        }
        for family in &mut families {
            if let Some(steps) = family.steps_to(&call)? {
                family.members.push((call.clone(), steps));
                continue 'calls;
            }
        }
        families.push(Family {
            parameters: [a.clone(), b.clone(), c.clone()],
            z: z.clone(),
            members: vec![(call.clone(), [0; 3])],
        });
    }

    for family in families.into_iter().filter(|family| family.members.len() > 1) {
        values.extend(family.in_basis()?.into_iter().filter(|pair| pair.1.is_finite()));
    }
    expr.substitute(&values)
}
