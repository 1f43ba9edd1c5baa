//! Differences of two values of one function, as simpler expressions with the same sign.

use crate::assume::Signs;
use crate::assume::facts::case::Case;
use crate::expr::{B, Expr, HALF, ONE, times};
use crate::limits::Result;

const INVERSES: [(B, B); 6] = [
    (B::Sin, B::ArcSin),
    (B::Cos, B::ArcCos),
    (B::Tan, B::ArcTan),
    (B::Sinh, B::ArcSinh),
    (B::Cosh, B::ArcCosh),
    (B::Tanh, B::ArcTanh),
];

/// A `b` with `f[b] = value`.
fn preimage(f: B, value: &Expr) -> Option<Expr> {
    if let Some(b) = value.argument_of(f) {
        return Some(b.clone());
    }
    let &(direct, inverse) =
        INVERSES.iter().find(|pair| value.is_constant() && (pair.0 == f || pair.1 == f))?;
    let b = value.apply(if f == direct { inverse } else { direct });
    (b.is_finite() && (f == direct || b.apply(f) == *value)).then_some(b)
}

/// What has the sign of `f[a] - f[b]`, where all of `a`, `b` and those values are real.
fn sign_of_difference(f: B, a: &Expr, b: &Expr) -> Option<Expr> {
    let (gap, middle) = (a.sub(b), a.add(b).distribute(&HALF));
    let half_sine = || gap.distribute(&HALF).apply(B::Sin);
    Some(match f {
        B::Sin => middle.apply(B::Cos).mul(&half_sine()),
        B::Cos => middle.apply(B::Sin).mul(&half_sine()).neg(),
        B::Tan => times([gap.apply(B::Sin), a.apply(B::Sec), b.apply(B::Sec)]),
        B::Cosh => middle.mul(&gap),
        B::ArcCos => gap.neg(),
        B::Sinh
        | B::Tanh
        | B::ArcSin
        | B::ArcTan
        | B::ArcSinh
        | B::ArcCosh
        | B::ArcTanh
        | B::CubeRoot
        | B::Erf
        | B::Erfi => gap,
        _ => return None,
    })
}

impl Case {
    /// For a real sum `c (f[a] - f[b])`, an expression in `a` and `b` that has its sign.
    pub fn with_same_sign(&mut self, sum: &Expr) -> Result<Option<Expr>> {
        let Some((p, q)) = sum.binary(B::Plus) else { return Ok(None) };
        for (term, rest) in [(q, p), (p, q)] {
            let (scale, value) = (term.coefficient(), term.without_coefficient());
            let other = rest.scale(&-&scale.recip());
            if scale.is_real()
                && !value.is_constant()
                && !value.is_atom()
                && self.is_real(&value)?
                && self.is_real(&other)?
                && let Some(simpler) = self.compare_arguments(&value, &other)?
            {
                return Ok(Some(simpler.mul(&(scale.sign() as i64).into())));
            }
        }
        Ok(None)
    }

    fn compare_arguments(&mut self, value: &Expr, other: &Expr) -> Result<Option<Expr>> {
        match (value.builtin_head(), value.args()) {
            (Some(B::Power), [base, exponent]) => self.compare_powers(base, exponent, other),
            (Some(B::Log), [a]) => Ok(Some(a.sub(&other.exp()))),
            (Some(f), [a]) => Ok(match preimage(f, other) {
                Some(b) if self.is_real(a)? && self.is_real(&b)? => sign_of_difference(f, a, &b),
                _ => None,
            }),
            _ => Ok(None),
        }
    }

    /// An odd power is monotone on all reals, and any other on the positive ones.
    fn compare_powers(&mut self, base: &Expr, exponent: &Expr, other: &Expr) -> Result<Option<Expr>> {
        let (bases, growth) = (self.signs(base)?, self.signs(exponent)?);
        let (other_base, other_exponent) = other.base_exponent();
        if !growth.within(Signs::REAL) {
            return Ok(None);
        }
        if other_exponent == exponent {
            let domain = match growth {
                Signs::POSITIVE if exponent.number().is_some_and(|n| n.is_integer() && !n.is_even()) => {
                    Signs::REAL
                }
                Signs::POSITIVE => Signs::NON_NEGATIVE,
                _ => Signs::POSITIVE,
            };
            let is_monotone = (bases | self.signs(other_base)?).within(domain);
            return Ok(is_monotone.then(|| exponent.mul(&base.sub(other_base))));
        }
        let logarithm = if bases != Signs::POSITIVE || exponent.is_number() {
            return Ok(None);
        } else if other_base == base {
            other_exponent.clone()
        } else if other.is_one() {
            0.into()
        } else if base.is_constant() && other.is_constant() && self.proves(other, Signs::POSITIVE)? {
            other.apply(B::Log).div(&base.apply(B::Log))
        } else {
            return Ok(None);
        };
        let side = base.sub(&ONE);
        let side = match self.signs(&side)? {
            Signs::POSITIVE => ONE,
            Signs::NEGATIVE => ONE.neg(),
            _ => side,
        };
        Ok((logarithm.is_finite() && self.is_real(&logarithm)?).then(|| side.mul(&exponent.sub(&logarithm))))
    }
}
