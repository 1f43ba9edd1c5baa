//! Real and imaginary parts, conjugates and moduli under facts.

use crate::assume::facts::case::expanded;
use crate::assume::{Facts, Signs};
use crate::expr::{B, E, Expr, ONE, PI, ZERO, plus, times};
use crate::functions::{call, piecewise};
use crate::limits::{self, Result};

type Parts = (Expr, Expr);

const MAX_POWER: u64 = 32;

fn product((a, b): &Parts, (c, d): &Parts) -> Result<Parts> {
    Ok((expanded(&a.mul(c).sub(&b.mul(d)))?, expanded(&a.mul(d).add(&b.mul(c)))?))
}

fn norm((re, im): &Parts) -> Expr {
    re.powi(2).add(&im.powi(2))
}

impl Facts {
    /// The real and the imaginary part, if they can be written without `Re` and `Im`.
    pub fn parts(&mut self, z: &Expr) -> Result<Option<Parts>> {
        if let Some(number) = z.number() {
            return Ok(Some((number.re().into(), number.im().into())));
        }
        if self.is_real(z)? {
            return Ok(Some((z.clone(), ZERO)));
        }
        if let Some((branches, default)) = piecewise::written(z) {
            return self.parts_of_branches(branches, &default);
        }
        let Some(head) = z.builtin_head().filter(|head| head.is_arithmetic() || head.is_function()) else {
            return Ok(None);
        };
        let mut all = Vec::new();
        for arg in z.args() {
            let Some(parts) = limits::nested(|| self.parts(arg))? else { return Ok(None) };
            all.push(parts);
        }
        let polar = |modulus: Expr, angle: Expr| {
            (modulus.mul(&angle.apply(B::Cos)), modulus.mul(&angle.apply(B::Sin)))
        };
        Ok(match (head, &all[..], z.args()) {
            (B::Plus, ..) => Some((
                plus(all.iter().map(|part| part.0.clone())),
                plus(all.iter().map(|part| part.1.clone())),
            )),
            (B::Times, [first, rest @ ..], _) => {
                Some(rest.iter().try_fold(first.clone(), |so_far, next| product(&so_far, next))?)
            }
            (B::Power, [_, (re, im)], [base, _]) if *base == E => Some(polar(re.exp(), im.clone())),
            (B::Power, [inner, (re, im)], [base, exponent]) => {
                match exponent.as_i64().filter(|n| n.unsigned_abs() <= MAX_POWER) {
                    Some(n) => {
                        let (re, im) =
                            (1..n.abs()).try_fold(inner.clone(), |so_far, _| product(&so_far, inner))?;
                        let scale = if n < 0 { norm(inner).powi(n) } else { ONE };
                        Some((re.mul(&scale), im.mul(&scale).mul(&n.signum().into())))
                    }
                    None if self.proves(base, Signs::POSITIVE)? => {
                        Some(polar(base.pow(re), im.mul(&base.apply(B::Log))))
                    }
                    None if im.is_zero() && self.proves(base, Signs::NEGATIVE)? => {
                        Some(polar(base.neg().pow(re), PI.mul(re)))
                    }
                    None => None,
                }
            }
            (B::Conjugate, [(re, im)], _) => Some((re.clone(), im.neg())),
            (B::Log, [inner], [x]) => {
                self.angle(x, inner)?.map(|angle| (norm(inner).apply(B::Log).div(&2.into()), angle))
            }
            (B::Sin, [(x, y)], _) => {
                Some((x.apply(B::Sin).mul(&y.apply(B::Cosh)), x.apply(B::Cos).mul(&y.apply(B::Sinh))))
            }
            (B::Cos, [(x, y)], _) => {
                Some((x.apply(B::Cos).mul(&y.apply(B::Cosh)), x.apply(B::Sin).mul(&y.apply(B::Sinh)).neg()))
            }
            (B::Sinh, [(x, y)], _) => {
                Some((x.apply(B::Sinh).mul(&y.apply(B::Cos)), x.apply(B::Cosh).mul(&y.apply(B::Sin))))
            }
            (B::Cosh, [(x, y)], _) => {
                Some((x.apply(B::Cosh).mul(&y.apply(B::Cos)), x.apply(B::Sinh).mul(&y.apply(B::Sin))))
            }
            _ => None,
        })
    }

    fn parts_of_branches(
        &mut self,
        branches: Vec<piecewise::Branch>,
        default: &Expr,
    ) -> Result<Option<Parts>> {
        let (mut real, mut imaginary) = (Vec::new(), Vec::new());
        for (value, condition) in branches {
            let Some((re, im)) = limits::nested(|| self.parts(&value))? else { return Ok(None) };
            real.push((re, condition.clone()));
            imaginary.push((im, condition));
        }
        let parts = limits::nested(|| self.parts(default))?;
        Ok(parts.map(|(re, im)| (piecewise::of(real, re), piecewise::of(imaginary, im))))
    }

    /// `ArcTan[x, y]` in a half plane or on an axis.
    pub fn plane_angle(&mut self, x: &Expr, y: &Expr) -> Result<Option<Expr>> {
        if let Some(angle) = x.factors().iter().find_map(|factor| factor.argument_of(B::Cos)) {
            let radius = x.div(&angle.apply(B::Cos));
            let is_polar = radius.mul(&angle.apply(B::Sin)) == *y && self.proves(&radius, Signs::POSITIVE)?;
            if is_polar && self.is_real(angle)? && self.principal_angle(&angle.mul(&Expr::i()))?.is_some() {
                return Ok(Some(angle.clone()));
            }
        }
        let (across, up, slope) = (self.signs(x)?, self.signs(y)?, || y.div(x).apply(B::ArcTan));
        Ok(match across {
            _ if !up.within(Signs::REAL) => None,
            Signs::POSITIVE => Some(slope()),
            Signs::NEGATIVE if up.within(Signs::NON_NEGATIVE) => Some(slope().add(&PI)),
            Signs::NEGATIVE if up == Signs::NEGATIVE => Some(slope().sub(&PI)),
            Signs::ZERO if up.is_strict() => Some(PI.div(&if up == Signs::POSITIVE { 2 } else { -2 }.into())),
            _ => None,
        })
    }

    fn angle(&mut self, z: &Expr, (re, im): &Parts) -> Result<Option<Expr>> {
        let general = self.proves(z, Signs::NON_ZERO)?.then(|| call(B::ArcTan, [re.clone(), im.clone()]));
        Ok(self.plane_angle(re, im)?.or(general))
    }

    pub fn refine_component(&mut self, f: B, z: &Expr) -> Result<Option<Expr>> {
        if self.is_real(z)? {
            return Ok(Some(if f == B::Im { ZERO } else { z.clone() }));
        }
        let mut each = |part: &Expr| {
            limits::nested(|| Ok(self.refine_component(f, part)?.unwrap_or_else(|| part.apply(f))))
        };
        if z.is(B::Plus) || f == B::Conjugate && z.is(B::Times) {
            return z.map(each).map(Some);
        }
        // These functions commute with conjugation everywhere, having no branch cut.
        let commutes = z
            .unary()
            .is_some_and(|(head, _)| head.is_trigonometric() || matches!(head, B::Gamma | B::Factorial))
            || z.binary(B::Power)
                .is_some_and(|(base, exponent)| exponent.is_integer() || base.is_positive_constant());
        if f == B::Conjugate && commutes {
            return z.map(&mut each).map(Some);
        }
        if let Some((re, im)) = self.parts(z)? {
            return Ok(Some(match f {
                B::Re => re,
                B::Im => im,
                _ => re.sub(&im.mul(&Expr::i())),
            }));
        }
        let (mut real, mut others) = (Vec::new(), Vec::new());
        for factor in z.factors() {
            if self.is_real(factor)? { real.push(factor.clone()) } else { others.push(factor.clone()) }
        }
        Ok((!real.is_empty()).then(|| times(real).mul(&times(others).apply(f))))
    }

    /// `Abs` or `Sign` of a known sign, or of a product with such factors.
    pub fn by_sign(&mut self, f: B, z: &Expr) -> Result<Option<Expr>> {
        let signs = self.signs(z)?;
        let known = match f {
            _ if signs == Signs::ZERO => Some(0),
            B::Sign if !signs.is_strict() => None,
            _ => [(Signs::NON_NEGATIVE, 1), (Signs::NON_POSITIVE, -1)]
                .into_iter()
                .find(|side| signs.within(side.0))
                .map(|side| side.1),
        };
        if let Some(sign) = known {
            return Ok(Some(if f == B::Abs { z.mul(&sign.into()) } else { sign.into() }));
        }
        let (mut resolved, mut others) = (Vec::new(), Vec::new());
        for factor in z.factors().iter().filter(|_| z.is(B::Times)) {
            self.by_sign(f, factor)?
                .map_or_else(|| others.push(factor.clone()), |value| resolved.push(value));
        }
        Ok((!resolved.is_empty()).then(|| times(resolved).mul(&times(others).apply(f))))
    }

    pub fn refine_polar(&mut self, f: B, z: &Expr) -> Result<Option<Expr>> {
        let signs = self.signs(z)?;
        if signs.within(Signs::REAL) {
            return Ok([(Signs::NON_NEGATIVE, ZERO), (Signs::NEGATIVE, PI)]
                .into_iter()
                .find(|side| f == B::Arg && signs.within(side.0))
                .map(|side| side.1));
        }
        if let (B::Arg, Some((base, exponent))) = (f, z.binary(B::Power))
            && *base == E
            && let Some(angle) = self.principal_angle(exponent)?
        {
            return Ok(Some(angle));
        }
        if f == B::Arg && z.is(B::Times) {
            let mut turning = Vec::new();
            for factor in z.args() {
                if !self.proves(factor, Signs::POSITIVE)? {
                    turning.push(factor.clone());
                }
            }
            if turning.len() < z.args().len() {
                let rest = times(turning);
                return Ok(Some(self.refine_polar(f, &rest)?.unwrap_or_else(|| rest.apply(f))));
            }
        }
        if f == B::Abs && z.is(B::Times) {
            let mut each = |factor: &Expr| -> Result<Expr> {
                let refined = self.by_sign(f, factor)?;
                Ok(refined
                    .map_or_else(|| self.refine_polar(f, factor), |refined| Ok(Some(refined)))?
                    .unwrap_or_else(|| factor.apply(f)))
            };
            return z.map(&mut each).map(Some);
        }
        if let (B::Abs, Some((base, exponent))) = (f, z.binary(B::Power))
            && self.proves(base, Signs::POSITIVE)?
        {
            return Ok(Some(
                base.pow(&self.refine_component(B::Re, exponent)?.unwrap_or_else(|| exponent.apply(B::Re))),
            ));
        }
        let Some(parts) = self.parts(z)? else { return Ok(None) };
        match f {
            B::Abs => Ok(Some(norm(&parts).sqrt())),
            B::Arg => self.angle(z, &parts),
            _ => Ok(None),
        }
    }

    /// The imaginary part, if it is shown to lie above -Pi and not above Pi.
    pub fn principal_angle(&mut self, z: &Expr) -> Result<Option<Expr>> {
        let angle = self.refine_component(B::Im, z)?.unwrap_or_else(|| z.apply(B::Im));
        let inside = angle.is_zero()
            || self.proves(&angle.add(&PI), Signs::POSITIVE)?
                && self.proves(&PI.sub(&angle), Signs::NON_NEGATIVE)?;
        Ok(inside.then_some(angle))
    }
}
