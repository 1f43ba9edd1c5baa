//! Special functions at the parameters for which they are elementary. These forms are generic.

use crate::algebra;
use crate::expr::{B, Expr, HALF, ONE, PI, ZERO, plus, times};
use crate::functions::{call, differentiate};
use crate::limits::{self, Result};
use crate::number::{Number, factorial};
use crate::ring::Domain;

/// Recurrences take at most so many steps, and Gauss's sum has at most so many terms.
const MAX_STEPS: i64 = 40;

pub(crate) fn is_elementary_bessel(part: &Expr) -> bool {
    let is_bessel = part.head_is(|head| matches!(head, B::BesselJ | B::BesselY | B::BesselI | B::BesselK));
    let order = part.args().first().and_then(Expr::rational);
    is_bessel && order.is_some_and(|order| order.denominator() == 2.into())
}

/// From the orders 1/2 and -1/2, by `f[n + 1] = ±2 n/z f[n] ∓ f[n - 1]`.
fn bessel(f: B, order: &Expr, z: &Expr) -> Result<Option<Expr>> {
    let Some(steps) = order.sub(&HALF).as_i64().filter(|steps| steps.abs() <= MAX_STEPS) else {
        return Ok(None);
    };
    let root = Expr::int(2).div(&PI).sqrt();
    let (scale, [mut below, mut current], [weight, sign]) = match f {
        B::BesselJ => (root, [z.apply(B::Cos), z.apply(B::Sin)], [2, -1]),
        B::BesselY => (root, [z.apply(B::Sin), z.apply(B::Cos).neg()], [2, -1]),
        B::BesselI => (root, [z.apply(B::Cosh), z.apply(B::Sinh)], [-2, 1]),
        _ => (root.recip().mul(&z.neg().exp()), [ONE, ONE], [2, 1]),
    };
    let ratio = |twice_order: i64| Expr::ratio(weight * twice_order, 2).div(z);
    for k in 0..steps.abs() {
        if steps > 0 {
            let above = current.distribute(&ratio(2 * k + 1)).add(&below.mul(&sign.into()));
            below = std::mem::replace(&mut current, above);
        } else {
            let lower = current.sub(&below.distribute(&ratio(-2 * k - 1))).mul(&sign.into());
            current = std::mem::replace(&mut below, lower);
        }
    }
    Ok(Some(times([scale, algebra::expand(&current)?, z.sqrt().recip()])))
}

/// For a fraction between 0 and 1. The digamma function is Gauss's sum.
fn polygamma_of_proper(n: i64, p: i64, q: i64) -> Option<Expr> {
    let angle = |k: i64| PI.mul(&Expr::ratio(k, q));
    let term =
        |k: i64| times([2.into(), angle(2 * k * p).apply(B::Cos), angle(k).apply(B::Sin).apply(B::Log)]);
    let cotangent = times([PI, HALF, angle(p).apply(B::Cot)]);
    match (n, q) {
        (0, _) => Some(plus((1..=(q - 1) / 2).map(term)).sub(&plus([
            B::EulerGamma.into(),
            Expr::int(2 * q).apply(B::Log),
            cotangent,
        ]))),
        (1, 4) => Some(PI.powi(2).add(&Expr::from(B::Catalan).mul(&(16 - 8 * p).into()))),
        (_, 2) => {
            let weight = &factorial(&n.into()) * &(&Number::from(2).powi(n + 1) - &Number::ONE);
            Some(Expr::int(n + 1).apply(B::Zeta).scale(&weight).mul(&Expr::int(-1).powi(n + 1)))
        }
        _ => None,
    }
}

fn polygamma(order: &Expr, x: &Expr) -> Option<Expr> {
    let is_small = |n: &i64| n.abs() <= MAX_STEPS;
    let (n, x) = (order.as_i64().filter(|n| *n >= 0).filter(is_small)?, x.rational()?);
    let (whole, q) =
        (x.floor().as_i64().filter(is_small)?, x.denominator().as_i64().filter(|q| *q > 1).filter(is_small)?);
    let proper = x - &whole.into();
    let step = |k: i64| {
        Expr::from(&(&proper + &k.into()).powi(-n - 1) * &factorial(&n.into())).mul(&Expr::int(-1).powi(n))
    };
    let shift = plus((0..whole).map(step)).sub(&plus((whole..0).map(step)));
    Some(polygamma_of_proper(n, proper.numerator().as_i64()?, q)?.add(&shift))
}

/// Parameters and values of Gauss's function, some of them for the given `a`.
fn gauss_bases(a: &Expr, z: &Expr) -> Vec<([Expr; 3], Expr)> {
    let (root, coroot, three_halves) = (z.sqrt(), ONE.sub(z).sqrt(), Expr::ratio(3, 2));
    let (arc, power) =
        (root.apply(B::ArcSin), |sign: i64| ONE.add(&root.mul(&sign.into())).pow(&a.mul(&(-2).into())));
    vec![
        ([ONE, ONE, 2.into()], ONE.sub(z).apply(B::Log).neg().div(z)),
        ([HALF, ONE, three_halves.clone()], root.apply(B::ArcTanh).div(&root)),
        ([HALF, HALF, three_halves.clone()], arc.div(&root)),
        ([ONE, ONE, three_halves], arc.div(&root).div(&coroot)),
        ([HALF, ONE, 2.into()], ONE.add(&coroot).recip().mul(&2.into())),
        ([HALF, HALF, ONE], z.apply(B::EllipticK).mul(&2.into()).div(&PI)),
        ([a.clone(), a.add(&HALF), HALF], power(1).add(&power(-1)).mul(&HALF)),
        ([a.clone(), a.neg(), HALF], times([2.into(), a.clone(), arc.clone()]).apply(B::Cos)),
        (
            [a.clone(), a.add(&HALF), a.mul(&2.into())],
            ONE.add(&coroot).mul(&HALF).pow(&ONE.sub(&a.mul(&2.into()))).div(&coroot),
        ),
    ]
}

/// The contiguous function, in terms of the value and its derivative. `None` where the relation divides by zero.
fn contiguous(
    value: &Expr,
    parameters: &[Expr; 3],
    at: usize,
    is_raised: bool,
    z: &Expr,
) -> Result<Option<Expr>> {
    let [a, b, c] = parameters;
    let (moved, other) = if at == 0 { (a, b) } else { (b, a) };
    let (plain, weighted, divisor) = match (at, is_raised) {
        (2, false) => (c.sub(&ONE), z.clone(), c.sub(&ONE)),
        (2, true) => (c.mul(&c.sub(a).sub(b)), c.mul(&ONE.sub(z)), c.sub(a).mul(&c.sub(b))),
        (_, true) => (moved.clone(), z.clone(), moved.clone()),
        (_, false) => (c.sub(moved).sub(&other.mul(z)), z.mul(&ONE.sub(z)), c.sub(moved)),
    };
    if divisor.is_zero() {
        return Ok(None);
    }
    let next = plain.mul(value).add(&weighted.mul(&differentiate(value, z)?)).div(&divisor);
    algebra::factor(&next, &Domain::Rationals).map(Some)
}

fn from_base(
    wanted: [&Expr; 3],
    (mut parameters, mut value): ([Expr; 3], Expr),
    z: &Expr,
) -> Result<Option<Expr>> {
    let gap = |at: usize| wanted[at].sub(&parameters[at]).as_i64().filter(|gap| gap.abs() <= MAX_STEPS / 4);
    let (Some(a), Some(b), Some(c)) = (gap(0), gap(1), gap(2)) else { return Ok(None) };
    // A larger `c` comes first and a smaller one last, which keeps it apart from the others.
    for (at, gap) in [(2, c.max(0)), (0, a), (1, b), (2, c.min(0))] {
        for _ in 0..gap.abs() {
            limits::tick()?;
            let Some(next) = contiguous(&value, &parameters, at, gap > 0, z)? else { return Ok(None) };
            value = next;
            parameters[at] = parameters[at].add(&gap.signum().into());
        }
    }
    Ok(Some(value))
}

fn gauss(a: &Expr, b: &Expr, c: &Expr, z: &Expr) -> Result<Option<Expr>> {
    let variable = Expr::named("$argument`");
    for (a, b) in [(a, b), (b, a)] {
        for base in gauss_bases(a, &variable) {
            if let Some(value) = from_base([a, b, c], base, &variable)? {
                return Ok(Some(value.substitute_one(&variable, z)?).filter(Expr::is_finite));
            }
        }
    }
    Ok(None)
}

pub(crate) fn with_closed_forms(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&mut |part| match (part.builtin_head(), part.args()) {
        (Some(f @ (B::BesselJ | B::BesselY | B::BesselI | B::BesselK)), [order, z]) if *z != ZERO => {
            bessel(f, order, z)
        }
        (Some(B::PolyGamma), [order, x]) => Ok(polygamma(order, x)),
        (Some(B::Hypergeometric2F1), [a, b, c, z]) => gauss(a, b, c, z),
        (Some(B::Factorial2), [n]) => {
            let parity = ONE.sub(&PI.mul(n).apply(B::Cos)).div(&4.into());
            let gamma = call(B::Gamma, [n.mul(&HALF).add(&ONE)]);
            Ok(Some(times([Expr::int(2).pow(&n.mul(&HALF)), Expr::int(2).div(&PI).pow(&parity), gamma])))
        }
        _ => Ok(None),
    })
}
