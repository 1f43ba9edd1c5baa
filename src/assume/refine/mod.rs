//! Rewrites that the facts justify.

mod complex_expand;
mod complex_parts;
mod floors;
mod powers;
mod steps;

pub(crate) use complex_expand::complex_expand;

use super::facts::case::expanded;
use super::{Facts, Signs};
use crate::expr::{B, Expr, HALF, PI};
use crate::functions::call;
use crate::limits::{self, Result};

/// How far a refinement goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Only `Abs`, `Sign` and roots of powers whose sign is known.
    Certain,
    /// All that `Refine` does.
    Refine,
    /// Also splits every root and logarithm as far as it goes, towards a normal form.
    Split,
}

fn is_component(part: &Expr) -> bool {
    part.is(B::Re) || part.is(B::Im)
}

impl Facts {
    pub fn refine(&mut self, expr: &Expr, reach: Reach) -> Result<Expr> {
        expr.rewrite(&mut |part| {
            let Some(refined) = self.refine_node(part, reach)?.filter(|refined| refined != part) else {
                return Ok(None);
            };
            // A rewrite can bring out parts that were not there to be refined.
            let again = refined.map(|inner| {
                inner.rewrite(&mut |part| {
                    if part.head_is(|f| matches!(f, B::Abs | B::Sign)) {
                        self.refine_node(part, Reach::Certain)
                    } else {
                        Ok(None)
                    }
                })
            })?;
            Ok(Some(self.refine_node(&again, Reach::Certain)?.unwrap_or(again)))
        })
    }

    fn refine_node(&mut self, expr: &Expr, reach: Reach) -> Result<Option<Expr>> {
        if reach != Reach::Certain
            && let Some(refined) = self.refine_step(expr, reach)?
        {
            return Ok(Some(refined));
        }
        let Some(head) = expr.builtin_head().filter(|head| expr.is_finite() || head.is_container()) else {
            return Ok(None);
        };
        limits::nested(|| match (head, expr.args()) {
            (B::Power, [base, exponent]) => match self.root_of_square(base, exponent)? {
                None => self.refine_power(expr, reach),
                root => Ok(root),
            },
            (B::Abs, [z])
                if reach == Reach::Split
                    && z.is(B::Power)
                    && self.is_real(z.base_exponent().1)?
                    && !self.is_real(z)? =>
            {
                Ok(Some(z.base_exponent().0.apply(B::Abs).pow(z.base_exponent().1)))
            }
            (B::Abs | B::Sign, [z]) => match self.by_sign(head, z)? {
                None if reach != Reach::Certain => self.refine_polar(head, z),
                resolved => Ok(resolved),
            },
            _ if reach == Reach::Certain => Ok(None),
            (B::Log, [x]) => self.refine_logarithm(x, reach),
            (B::Re | B::Im, [z])
                if !self.is_empty() && z.is(B::Log) && z.args().len() == 1 && !self.is_real(z)? =>
            {
                Ok(Some(if head == B::Re {
                    z.args()[0].apply(B::Abs).apply(B::Log)
                } else {
                    z.args()[0].apply(B::Arg)
                }))
            }
            // A component of a refined sum has come apart into the terms of this one.
            (B::Plus, terms) if terms.iter().flat_map(Expr::factors).any(is_component) => {
                let mut refined = |part: &Expr| match part.unary().filter(|_| is_component(part)) {
                    Some((f, z)) => self.refine_component(f, z),
                    None => Ok((!part.is(B::Plus) && !part.is(B::Times)).then(|| part.clone())),
                };
                expr.replace(&mut refined).map(Some)
            }
            (B::Re | B::Im | B::Conjugate, [z]) => self.refine_component(head, z),
            (B::Arg, [z]) => self.refine_polar(head, z),
            (B::Min | B::Max, args) if args.len() <= 32 => self.refine_extremum(head, args),
            (B::Floor | B::Ceiling | B::Round | B::Quotient | B::Mod, args) => {
                self.refine_rounding(head, args, reach)
            }
            (B::CubeRoot, [x]) => self.refine_cube_root(x),
            (B::ArcTan, [x, y]) => self.plane_angle(x, y),
            (_, [x]) if head.is_trigonometric() => self.refine_period(head, x),
            (_, [x]) if head.is_inverse_trigonometric() => self.refine_inverse(head, x),
            (B::List, _) => Ok(None),
            _ if head.is_container() || head == B::Element || super::sign_test(head).is_some() => {
                Ok(self.decide(expr)?.map(Expr::from))
            }
            _ => Ok(None),
        })
    }

    /// In the right half plane, doubling the argument of `w` does not take it past the cut.
    fn root_of_square(&mut self, square: &Expr, exponent: &Expr) -> Result<Option<Expr>> {
        let (w, two) = square.base_exponent();
        if two.as_i64() != Some(2) || exponent.is_integer() || self.is_empty() || self.is_real(w)? {
            return Ok(None);
        }
        let root = match self.signs(&w.apply(B::Re))? {
            Signs::POSITIVE => w.clone(),
            Signs::NEGATIVE => w.neg(),
            _ => return Ok(None),
        };
        Ok(Some(root.pow(&exponent.mul(two))))
    }

    fn refine_extremum(&mut self, f: B, args: &[Expr]) -> Result<Option<Expr>> {
        let beaten = if f == B::Max { Signs::NON_POSITIVE } else { Signs::NON_NEGATIVE };
        let mut kept = args.to_vec();
        for at in (0..kept.len()).rev() {
            let mut differences =
                (0..kept.len()).filter(|&other| other != at).map(|other| kept[at].sub(&kept[other]));
            // An extreme is defined only for real arguments.
            if differences.try_fold(false, |found, difference| {
                Ok(found
                    || self.proves(&difference, beaten | Signs::NON_REAL)?
                        && self.signs(&difference)? != Signs::NON_REAL)
            })? {
                kept.remove(at);
            }
        }
        Ok(Some(call(f, kept)))
    }

    fn refine_cube_root(&mut self, x: &Expr) -> Result<Option<Expr>> {
        let (base, exponent) = x.base_exponent();
        let third = Expr::ratio(1, 3);
        Ok(match self.signs(x)? {
            _ if exponent.mul(&third).is_integer() && self.is_real(base)? => {
                Some(base.pow(&exponent.mul(&third)))
            }
            signs if signs.within(Signs::NON_NEGATIVE) => Some(x.pow(&third)),
            signs if signs.within(Signs::NON_POSITIVE) => Some(x.neg().pow(&third).neg()),
            _ => None,
        })
    }

    fn refine_period(&mut self, f: B, angle: &Expr) -> Result<Option<Expr>> {
        let unit = if f.is_circular() { PI } else { PI.mul(&Expr::i()) };
        let Some((turns, rest)) = self.whole_multiples(angle, &unit)? else { return Ok(None) };
        let periodic = matches!(f, B::Tan | B::Cot | B::Tanh | B::Coth);
        Ok(Some(if periodic { rest.apply(f) } else { self.sign_power(&turns)?.mul(&rest.apply(f)) }))
    }

    /// The `k` with `(k - 1/2) Pi <= angle <= (k + 1/2) Pi`. Off the real axis, the real part must lie strictly between.
    fn branch(&mut self, angle: &Expr) -> Result<Option<i64>> {
        let (angle, margin) = if self.is_real(angle)? {
            (angle, Signs::NON_NEGATIVE)
        } else {
            (&angle.apply(B::Re), Signs::POSITIVE)
        };
        let (Some(low), Some(high)) = self.range(&expanded(angle)?)?.to_doubles() else { return Ok(None) };
        let turns = ((low + high) / 2.0 / std::f64::consts::PI).round();
        if turns.abs() > 1e9 {
            return Ok(None);
        }
        let (offset, half) = (angle.sub(&PI.mul(&(turns as i64).into())), PI.mul(&HALF));
        Ok((self.proves(&half.add(&offset), margin)? && self.proves(&half.sub(&offset), margin)?)
            .then_some(turns as i64))
    }

    fn refine_inverse(&mut self, f: B, value: &Expr) -> Result<Option<Expr>> {
        let negated = value.coefficient().is_negative() && matches!(f, B::ArcCos | B::ArcSec);
        let direct = if negated { value.neg() } else { value.clone() };
        let Some((g, x)) = direct.unary().filter(|(g, _)| g.is_trigonometric()) else { return Ok(None) };
        let half = PI.mul(&HALF);
        // As `ArcSin[Sin[angle]]` or `ArcTan[Tan[angle]]`.
        let (angle, is_sine) = match (f, g) {
            (B::ArcSinh, B::Sinh) | (B::ArcTanh, B::Tanh) | (B::ArcCsch, B::Csch) | (B::ArcCoth, B::Coth) => {
                let is_in_strip = self.is_real(x)?
                    || !self.is_real(&x.mul(&Expr::i()))? && self.branch(&x.mul(&Expr::i()))? == Some(0);
                return Ok(is_in_strip.then(|| x.clone()));
            }
            (B::ArcCosh, B::Cosh) | (B::ArcSech, B::Sech) => {
                return Ok(self.is_real(x)?.then(|| x.apply(B::Abs)));
            }
            (B::ArcSin | B::ArcCos, B::Sin) | (B::ArcCsc | B::ArcSec, B::Csc) => (x.clone(), true),
            (B::ArcSin | B::ArcCos, B::Cos) | (B::ArcCsc | B::ArcSec, B::Sec) => (half.sub(x), true),
            (B::ArcTan, B::Tan) => (x.clone(), false),
            (B::ArcTan, B::Cot) => (half.sub(x), false),
            // At its jump, ArcCot takes the upper value.
            (B::ArcCot, B::Cot)
                if self.proves(&direct, Signs::NON_ZERO)?
                    || self.proves(&x.apply(B::Sin), Signs::POSITIVE)? && self.branch(x)? == Some(0) =>
            {
                (x.clone(), false)
            }
            (B::ArcCot, B::Tan) if self.proves(&direct, Signs::NON_ZERO)? => (half.sub(x), false),
            _ => return Ok(None),
        };
        let Some(turns) = self.branch(&angle)? else { return Ok(None) };
        let sign = if (is_sine && turns % 2 != 0) != negated { -1 } else { 1 };
        let principal = angle.sub(&PI.mul(&turns.into())).mul(&sign.into());
        Ok(Some(if matches!(f, B::ArcCos | B::ArcSec) { half.sub(&principal) } else { principal }))
    }
}
