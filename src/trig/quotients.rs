//! Tangents, secants and the like as quotients of sines and cosines, and back.

use crate::expr::{B, Expr, times};
use crate::limits::Result;

const CIRCULAR: [B; 6] = [B::Sin, B::Cos, B::Tan, B::Cot, B::Sec, B::Csc];
const HYPERBOLIC: [B; 6] = [B::Sinh, B::Cosh, B::Tanh, B::Coth, B::Sech, B::Csch];
/// The exponents of the sine and the cosine in each of the six.
const EXPONENTS: [(i64, i64); 6] = [(1, 0), (0, 1), (1, -1), (-1, 1), (0, -1), (-1, 0)];

pub(super) fn family(f: B) -> &'static [B; 6] {
    if f.is_circular() { &CIRCULAR } else { &HYPERBOLIC }
}

pub(crate) fn sine_cosine_exponents(f: B) -> (i64, i64) {
    family(f).iter().position(|&member| member == f).map_or((0, 0), |at| EXPONENTS[at])
}

/// Applies a rule to the kernels of a rational function, and not inside them.
pub(super) fn map_kernels(expr: &Expr, rule: &mut impl FnMut(&Expr) -> Result<Option<Expr>>) -> Result<Expr> {
    expr.replace(&mut |part| {
        let is_rational_operation = part.is(B::Plus)
            || part.is(B::Times)
            || part.binary(B::Power).is_some_and(|(_, n)| n.is_integer());
        if is_rational_operation { Ok(None) } else { Ok(Some(rule(part)?.unwrap_or_else(|| part.clone()))) }
    })
}

pub(crate) fn in_sines_and_cosines(expr: &Expr) -> Result<Expr> {
    map_kernels(expr, &mut |kernel| {
        Ok(kernel.unary().filter(|(f, _)| f.is_trigonometric() && !family(*f)[..2].contains(f)).map(
            |(f, angle)| {
                let (sine, cosine) = sine_cosine_exponents(f);
                angle.apply(family(f)[0]).powi(sine).mul(&angle.apply(family(f)[1]).powi(cosine))
            },
        ))
    })
}

/// Writes the integer powers of functions of one angle in a product with positive exponents only.
pub(crate) fn fold_quotients(product: &Expr) -> Expr {
    let mut angles: Vec<(&[B; 6], &Expr, i64, i64)> = Vec::new();
    let mut factors = Vec::new();
    for factor in product.factors() {
        let (base, exponent) = factor.base_exponent();
        let small = exponent.as_i64().filter(|n| n.unsigned_abs() < 1 << 32 && angles.len() < 256);
        let Some(((f, angle), n)) = base.unary().filter(|(f, _)| f.is_trigonometric()).zip(small) else {
            factors.push(factor.clone());
            continue;
        };
        let (sine, cosine) = sine_cosine_exponents(f);
        match angles.iter_mut().find(|entry| entry.0 == family(f) && entry.1 == angle) {
            Some(entry) => (entry.2, entry.3) = (entry.2 + n * sine, entry.3 + n * cosine),
            None => angles.push((family(f), angle, n * sine, n * cosine)),
        }
    }
    if angles.is_empty() {
        return product.clone();
    }
    for (family, angle, sine, cosine) in angles {
        let tangent =
            if sine.signum() == -cosine.signum() { sine.signum() * sine.abs().min(cosine.abs()) } else { 0 };
        let (sine, cosine) = (sine - tangent, cosine + tangent);
        let exponents = [sine, cosine, tangent, -tangent, -cosine, -sine];
        factors.extend(
            family.iter().zip(exponents).filter(|pair| pair.1 > 0).map(|(&f, n)| angle.apply(f).powi(n)),
        );
    }
    times(factors)
}
