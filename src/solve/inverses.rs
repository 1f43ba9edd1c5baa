//! Where one function takes a value.

use super::candidates::{Search, cannot_invert};
use super::has_any;
use crate::algebra;
use crate::assume::Signs;
use crate::expr::{B, E, Expr, ONE, PI};
use crate::functions::{call, constant_sign, enclose};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::zero::Zero;

/// The function of which this one is the principal inverse.
fn direct_function(inverse: B) -> Option<B> {
    let name = inverse.name().strip_prefix("Arc")?;
    B::from_name(name)
}

fn approximate(constant: &Expr) -> Result<Option<f64>> {
    Ok(enclose(constant, 128)?.map(|ball| ball.midpoint()).filter(|value| value.is_finite()))
}

impl Search<'_, '_> {
    /// Differences that are simpler than the kernel. One of them is zero wherever the kernel has the value.
    pub fn inverted(&mut self, kernel: &Expr, value: &Expr, unknowns: &[Expr]) -> Result<Vec<Expr>> {
        if unknowns.contains(kernel) {
            return Ok(vec![kernel.sub(value)]);
        }
        let mut varying = kernel.args().iter().filter(|arg| has_any(arg, unknowns));
        let (Some(inner), None) = (varying.next(), varying.next()) else { return Err(cannot_invert(kernel)) };
        let found =
            limits::quietly(|| self.arguments(kernel, inner, value))?.ok_or_else(|| cannot_invert(kernel))?;
        Ok(found.iter().filter(|argument| argument.is_finite()).map(|argument| inner.sub(argument)).collect())
    }

    /// False only if it is shown not to be.
    pub fn may_be_positive(&mut self, value: &Expr) -> Result<bool> {
        Ok(self.selection.is_real(value)? != Some(false)
            && !self.selection.range.proves(value, Signs::NON_POSITIVE)?)
    }

    fn is_zero(&self, value: &Expr) -> Result<bool> {
        Ok(self.selection.test().decide(value)? == Zero::Yes)
    }

    /// `None` if there are infinitely many, or they are not known.
    fn arguments(&mut self, kernel: &Expr, inner: &Expr, value: &Expr) -> Result<Option<Vec<Expr>>> {
        let Some(head) = kernel.builtin_head() else { return Ok(None) };
        let only = match (head, kernel.args()) {
            (B::Power, [base, exponent]) if base == inner => return self.bases(base, exponent, value),
            (B::Power, [base, exponent]) => return self.exponents(base, exponent, value),
            (B::Log, [_]) => E.pow(value),
            (B::Log2, _) => Expr::int(2).pow(value),
            (B::Log10, _) => Expr::int(10).pow(value),
            (B::CubeRoot, _) => value.powi(3),
            (B::Surd, [_, order]) if order.is_integer() => value.pow(order),
            (B::ProductLog, _) => value.mul(&E.pow(value)),
            (B::Conjugate, _) => value.apply(B::Conjugate),
            (B::Abs, _) if self.is_zero(value)? => value.clone(),
            (B::Abs, _) if !self.may_be_positive(value)? => return Ok(Some(Vec::new())),
            (_, [_]) if head.is_trigonometric() => return self.angles(head, inner, value),
            (_, [_]) => match direct_function(head) {
                Some(direct) => value.apply(direct),
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Some(vec![only]))
    }

    /// `u^r = v` has `r Log[u] = Log[v] + 2 Pi I k`, in which `Log[u]` has an imaginary part of at most Pi.
    fn bases(&mut self, base: &Expr, exponent: &Expr, value: &Expr) -> Result<Option<Vec<Expr>>> {
        if exponent.is_integer() {
            let stand_in = Expr::named("value`");
            return super::rational::zeros(
                &stand_in.pow(exponent).sub(value),
                &stand_in,
                self.selection.test(),
            )
            .map(Some);
        }
        if self.is_zero(value)? {
            return Ok(Some(vec![value.clone()]));
        }
        let principal = value.pow(&exponent.recip());
        let is_real_exponent = constant_sign(exponent).is_some();
        if self.selection.range.proves(base, Signs::POSITIVE)? && self.selection.must_be_real(exponent)? {
            return Ok(Some(vec![principal]));
        }
        let Some(size) = approximate(exponent)?.filter(|_| is_real_exponent) else { return Ok(None) };
        let is_positive_base = self.selection.must_be_real(base)?
            && self.selection.is_real(value)? == Some(true)
            && self.selection.test().decide(&exponent.sub(&Expr::int(size.round() as i64)))? == Zero::No;
        // The power of a negative base is not real.
        let most_turns = if is_positive_base { 0.0 } else { ((size.abs() + 1.0) / 2.0 + 1e-6).floor() };
        limits::check_size(most_turns * 64.0)?;
        let turned = |turns: i64| principal.mul(&Expr::int(2 * turns).div(exponent).minus_one_to());
        Ok(Some((-most_turns as i64..=most_turns as i64).map(turned).collect()))
    }

    fn exponents(&mut self, base: &Expr, exponent: &Expr, value: &Expr) -> Result<Option<Vec<Expr>>> {
        let test = self.selection.test();
        if test.decide(&base.mul(&base.sub(&ONE)))? != Zero::No {
            return Ok(None);
        }
        if self.is_zero(value)? {
            return Ok(Some(Vec::new()));
        }
        if self.selection.range.proves(base, Signs::POSITIVE)? && self.selection.must_be_real(exponent)? {
            let logarithm =
                if *base == E { value.apply(B::Log) } else { call(B::Log, [base.clone(), value.clone()]) };
            return Ok(Some(if self.may_be_positive(value)? { vec![logarithm] } else { Vec::new() }));
        }
        let angle = algebra::expand(&exponent.mul(&Expr::i()).neg())?;
        if *base != E || !value.is_constant() || !self.selection.must_be_real(&angle)? {
            return Ok(None);
        }
        if self.selection.test().decide(&value.apply(B::Abs).sub(&ONE))? == Zero::No {
            return Ok(Some(Vec::new()));
        }
        let angles = self.periodic(&angle, &[value.apply(B::Arg)], 2)?;
        Ok(angles.map(|angles| angles.iter().map(|angle| angle.mul(&Expr::i())).collect()))
    }

    /// For a real argument of a circular or hyperbolic function.
    fn angles(&mut self, head: B, inner: &Expr, value: &Expr) -> Result<Option<Vec<Expr>>> {
        let Some(inverse) = B::from_name(&format!("Arc{}", head.name())) else { return Ok(None) };
        let principal = value.apply(inverse);
        // Such as `Tan[u] = I`, or `Sec[u] = 0`.
        if !principal.is_finite() {
            return Ok(Some(Vec::new()));
        }
        if !self.selection.must_be_real(inner)? {
            return Ok(None);
        }
        if self.selection.is_real(&principal)? == Some(false) {
            return Ok(Some(Vec::new()));
        }
        match head {
            B::Cosh | B::Sech => Ok(Some(vec![principal.neg(), principal])),
            B::Sin | B::Csc => self.periodic(inner, &[PI.sub(&principal), principal], 2),
            B::Cos | B::Sec => self.periodic(inner, &[principal.neg(), principal], 2),
            B::Tan | B::Cot => self.periodic(inner, &[principal], 1),
            _ => Ok(Some(vec![principal])),
        }
    }

    /// The values with any multiple of a period in Pi added, as far as the conditions let an angle range.
    fn periodic(&mut self, angle: &Expr, values: &[Expr], period: i64) -> Result<Option<Vec<Expr>>> {
        /// Far beyond this, doubles do not count the periods.
        const MOST_PERIODS: f64 = 1e12;
        let (Some(low), Some(high)) = self.selection.range.rough_bounds(angle)? else { return Ok(None) };
        let mut found = Vec::new();
        for value in values {
            let Some(start) = approximate(value)? else { return Ok(None) };
            let periods_to = |end: f64| (end - start) / (period as f64 * std::f64::consts::PI);
            let (first, last) = (periods_to(low).floor(), periods_to(high).ceil());
            if !(first.abs() < MOST_PERIODS && last.abs() < MOST_PERIODS) {
                return Ok(None);
            }
            limits::check_size((last - first) * 64.0)?;
            found.extend(
                (first as i64..=last as i64).map(|count| value.add(&PI.scale(&Number::from(count * period)))),
            );
        }
        Ok(Some(found))
    }
}
