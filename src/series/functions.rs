//! The series of a function of series. Most come from the function's derivative, by one integration.

use super::arithmetic::Series;
use super::cuts::STEP_BITS;
use super::{Expander, singular};
use crate::expr::{Args, B, Expr, HALF, ONE, PI, ZERO, plus, times};
use crate::functions::{Requirement, call, differentiate, enclose, piecewise, requirements, row_of};
use crate::limits::{self, Error, Result};
use crate::number::{Number, factorial};
use crate::syntax::brief;
use crate::trig::sine_cosine_exponents;

/// A pole of Gamma is reached by at most so many steps.
const MAX_STEPS: i64 = 10_000;

/// The coefficients at 0 of the functions whose derivative has the form of a pole there.
fn at_zero(f: B, args: &[Expr], k: i64) -> Option<Expr> {
    let n = Expr::int(k);
    let central = || {
        Expr::from(&factorial(&(2 * k).into()) / &(&factorial(&k.into()).powi(2) * &Number::from(4).powi(k)))
            .powi(2)
            .mul(&PI)
            .mul(&HALF)
    };
    Some(match (f, args) {
        (B::ProductLog | B::PolyLog, _) if k == 0 => ZERO,
        (B::ProductLog, _) => n.neg().powi(k - 1).scale(&factorial(&k.into()).recip()),
        (B::PolyLog, [order, _]) => n.pow(&order.neg()),
        (B::EllipticK, _) => central(),
        (B::EllipticE, [_]) => central().div(&(1 - 2 * k).into()),
        _ => return None,
    })
}

/// The same value through functions that have their own rules.
fn through_others(expr: &Expr) -> Option<Expr> {
    let gamma = |x: &Expr| x.apply(B::Gamma);
    let factorial = |x: &Expr| gamma(&x.add(&ONE));
    let raw = |f: B, x: &Expr, n: i64| Expr::call(B::Power, [Expr::call(f, [x.clone()]), n.into()]);
    Some(match (expr.builtin_head()?, expr.args()) {
        (f, [x]) if f.is_trigonometric() && !matches!(f, B::Sin | B::Cos | B::Sinh | B::Cosh) => {
            let ((m, n), [sine, cosine]) = (
                sine_cosine_exponents(f),
                if f.is_circular() { [B::Sin, B::Cos] } else { [B::Sinh, B::Cosh] },
            );
            Expr::call(
                B::Times,
                [(sine, m), (cosine, n)].into_iter().filter(|own| own.1 != 0).map(|(f, n)| raw(f, x, n)),
            )
        }
        (B::Sinc, [x]) => x.apply(B::Sin).div(x),
        (B::Factorial, [x]) => factorial(x),
        (B::Beta, [a, b]) => gamma(a).mul(&gamma(b)).div(&gamma(&a.add(b))),
        (B::Pochhammer, [a, n]) => gamma(&a.add(n)).div(&gamma(a)),
        (B::Binomial, [n, k]) => factorial(n).div(&factorial(k)).div(&factorial(&n.sub(k))),
        _ => return None,
    })
}

impl Expander<'_> {
    pub(super) fn of_function(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        let is_rough = row_of(expr).is_some_and(|row| row.jumps) || piecewise::branches(expr).is_some();
        if is_rough
            || expr.head_is(|head| matches!(head, B::Abs | B::Re | B::Im | B::Conjugate))
            || !expr.is_unknown_call() && row_of(expr).is_none()
        {
            return Err(Error::argument(format!("{} is not analytic", brief(expr))));
        }
        if let Some(other) = through_others(expr) {
            return self.of(&other, terms);
        }
        let (others, last) = expr.args().split_at(expr.args().len().saturating_sub(1));
        if let (Some(f), [z], false) =
            (expr.builtin_head(), last, others.iter().any(|arg| arg.contains(self.x)))
            && let Some(series) = self.by_own_rule(expr, f, z, terms)?
        {
            return Ok(series);
        }
        self.by_integration(expr, terms)
    }

    /// For a call in whose last argument alone the variable is.
    fn by_own_rule(&mut self, expr: &Expr, f: B, z: &Expr, terms: usize) -> Result<Option<Series>> {
        let is_gamma = expr.argument_of(B::Gamma).is_some();
        if !f.is_trigonometric() && !is_gamma && f != B::PolyGamma && at_zero(f, expr.args(), 0).is_none() {
            return Ok(None);
        }
        let argument = self.regular(z, expr, terms)?;
        let center = argument.at(0);
        let at = |f: B| center.apply(f);
        let steps = if is_gamma || f == B::PolyGamma {
            self.pole_at(z, &center, terms)?.map(|n| 1 - n)
        } else {
            None
        };
        let args = self.read(&Expr::list(expr.args().iter().cloned()))?;
        let ladder = |steps: i64| (0..steps).map(|k| z.add(&k.into()));
        match (f, steps) {
            (B::Sin, _) => argument.coupled([at(B::Sin), at(B::Cos)], -1),
            (B::Cos, _) => argument.coupled([at(B::Cos), at(B::Sin).neg()], -1),
            (B::Sinh, _) => argument.coupled([at(B::Sinh), at(B::Cosh)], 1),
            (B::Cosh, _) => argument.coupled([at(B::Cosh), at(B::Sinh)], 1),
            (B::Gamma, Some(steps)) => {
                self.of(&z.add(&steps.into()).apply(f).div(&times(ladder(steps))), terms)
            }
            (B::Gamma, None) => {
                let logarithm = argument.composed(|k| {
                    if k == 0 { ZERO } else { polygamma_term(k - 1, &center).div(&k.into()) }
                })?;
                Series::product(&[logarithm.padded(terms)?.exp()?, Series::constant(&at(f), terms)?])
            }
            (B::PolyGamma, Some(steps)) => {
                let Some(order) = args.args()[0].as_i64().filter(|n| (0..MAX_STEPS).contains(n)) else {
                    return Ok(None);
                };
                let weight = &factorial(&order.into()) * &Number::from(-1).powi(order + 1);
                let poles = ladder(steps).map(|own| own.powi(-order - 1).scale(&weight));
                self.of(&plus(poles).add(&call(f, [order.into(), z.add(&steps.into())])), terms)
            }
            _ if center.is_zero() => argument.composed(|k| at_zero(f, args.args(), k).unwrap_or(ZERO)),
            _ => return Ok(None),
        }
        .map(Some)
    }

    /// The pole of Gamma that an argument starts at.
    fn pole_at(&mut self, argument: &Expr, center: &Expr, terms: usize) -> Result<Option<i64>> {
        let Some(nearest) = self.test.nearest_integer(center)?.filter(|n| (-MAX_STEPS..=0).contains(n))
        else {
            return Ok(None);
        };
        Ok((self.of(&argument.sub(&nearest.into()), terms)?.low > 0).then_some(nearest))
    }

    /// The value that an argument tends to.
    fn limit(&mut self, argument: &Expr, call: &Expr, at: usize, terms: usize) -> Result<Expr> {
        let call = &self.read(call)?;
        let is_only = call.args().iter().enumerate().all(|(own, arg)| own == at || arg.is_constant());
        let with = |value: &Expr| {
            call.with_args(
                call.args()
                    .iter()
                    .enumerate()
                    .map(|(own, arg)| if own == at { value } else { arg }.clone())
                    .collect(),
            )
        };
        let may_meet_cut = is_only && argument.contains(self.x) && !call.is_unknown_call();
        let series = self.of(argument, terms)?;
        if series.low < 0
            && !series.is_unknown()
            && self.center().real_infinity().is_some()
            && series.coefficients[0].is_constant()
        {
            if may_meet_cut {
                self.check_far_cut(argument, &series.coefficients[0], with, call)?;
            }
            return Ok(series.coefficients[0].mul(&Expr::infinity(ONE)));
        }
        let series = self.regular(argument, call, terms)?;
        if may_meet_cut {
            self.check_cut(argument, &series.at(0), with, call)?;
        }
        Ok(series.at(0))
    }

    /// Whether the function has a finite derivative by each argument that varies, where they end.
    fn has_finite_slopes(&self, call: &Expr, ends: &[Expr]) -> Result<bool> {
        let Some(row) = row_of(call) else { return Ok(true) };
        // The elliptic integrals are analytic where their parameter is 0, but the formulas divide by it.
        if (is_elliptic(row.head) || row.head == B::EllipticPi) && ends[ends.len() - 1].is_zero() {
            return Ok(true);
        }
        for at in (0..ends.len()).filter(|&at| call.args()[at].contains(self.x)) {
            let slope = limits::attempt(u64::MAX, || Ok((row.derivative)(ends, at).unwrap_or(ZERO)))?;
            let Some(slope) = slope.filter(Expr::is_finite) else { return Ok(false) };
            if slope.is_constant() && !enclose(&slope, STEP_BITS as u32)?.is_some_and(|ball| ball.is_finite())
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A derivative that has the function in it again is expanded to one term fewer, so that this ends.
    fn by_integration(&mut self, expr: &Expr, terms: usize) -> Result<Series> {
        let ends = expr
            .args()
            .iter()
            .enumerate()
            .map(|(at, arg)| self.limit(arg, expr, at, terms))
            .collect::<Result<Args>>()?;
        let value = limits::attempt(u64::MAX, || Ok(expr.with_args(ends.clone())))?.filter(Expr::is_finite);
        // A call with a symbolic order, as in `BesselK[n, 0]`, stays as it is where it has no value.
        let is_unmet = |need: &Requirement| matches!(need, Requirement::NonZero(part) if part.is_zero());
        let value = value.filter(|value| !requirements(value).0.iter().any(is_unmet));
        let value = value.ok_or_else(|| singular(expr, "a branch point or a singularity"))?;
        let by_t = match self.center().real_infinity() {
            Some(sign) => self.x.powi(2).mul(&(-sign).into()),
            None => ONE,
        };
        let slope = differentiate(expr, self.x)?.mul(&by_t);
        let is_recursive = slope.any(&|part| {
            part.call_head().is_some()
                && (part.call_head() == expr.call_head()
                    || part.is_unknown_call()
                    || part.head_is(is_elliptic))
        });
        // Such a function, as Bessel's, may have a limit at infinity, but does not near it like a power.
        if is_recursive && !ends.iter().all(Expr::is_finite) {
            return Err(singular(expr, "a singularity"));
        }
        if is_recursive && !self.has_finite_slopes(expr, &ends)? {
            return Err(singular(expr, "a branch point"));
        }
        if is_recursive && terms <= 1 {
            return Series::constant(&value, 1);
        }
        let slope = self.of(&slope, if is_recursive { terms - 1 } else { terms })?;
        self.is_short |= slope.is_unknown();
        slope.integral(value, terms)?.ok_or_else(|| singular(expr, "a branch point"))
    }
}

fn is_elliptic(head: B) -> bool {
    matches!(head, B::EllipticK | B::EllipticE | B::EllipticF)
}

/// The coefficient of the `k`-th power in the digamma function.
fn polygamma_term(k: i64, center: &Expr) -> Expr {
    call(B::PolyGamma, [k.into(), center.clone()]).scale(&factorial(&k.into()).recip())
}
