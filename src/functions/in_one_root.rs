//! A polynomial in one `Root` is computed modulo its minimal polynomial. Sums and products of general algebraic
//! numbers would square the degree at each step.

use super::algebraic::root_value;
use crate::expr::{B, Expr};
use crate::flint::{Algebraic, Poly, Variables};
use crate::limits::{self, Result};
use crate::number::Number;

/// A polynomial over the integers, and its denominator.
type Residue = (Poly, Number);

struct Field<'a> {
    root: &'a Expr,
    modulus: Poly,
}

impl Field<'_> {
    fn constant(&self, rational: &Number) -> Residue {
        (self.modulus.variables().constant(&rational.numerator()), rational.denominator())
    }

    fn product(&self, (a, under_a): &Residue, (b, under_b): &Residue) -> Result<Residue> {
        let (scale, remainder) = a.mul(b)?.remainder_by(std::slice::from_ref(&self.modulus))?;
        Ok((remainder, &(under_a * under_b) * &scale))
    }

    fn residue(&self, expr: &Expr) -> Result<Residue> {
        if expr == self.root {
            return Ok((self.modulus.variables().power(0, 1), Number::ONE));
        }
        if let Some(rational) = expr.rational() {
            return Ok(self.constant(rational));
        }
        if let Some((base, exponent)) = expr.binary(B::Power) {
            let (base, exponent) = (limits::nested(|| self.residue(base))?, exponent.as_i64().unwrap_or(1));
            let mut power = base.clone();
            for bit in (0..exponent.ilog2()).rev() {
                power = self.product(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    power = self.product(&power, &base)?;
                }
            }
            return Ok(power);
        }
        let mut total = self.constant(&if expr.is(B::Times) { Number::ONE } else { Number::ZERO });
        for operand in expr.args() {
            let next = limits::nested(|| self.residue(operand))?;
            total = if expr.is(B::Times) { self.product(&total, &next)? } else { sum(&total, &next) };
        }
        Ok(total)
    }
}

fn sum((a, under_a): &Residue, (b, under_b): &Residue) -> Residue {
    let common = under_a.lcm(under_b);
    (a.scale(&(&common / under_a)).add(&b.scale(&(&common / under_b))), common)
}

/// The one `Root` that sums, products and whole powers join with rationals.
fn only_root(expr: &Expr) -> Option<&Expr> {
    let (mut root, mut is_polynomial) = (None, true);
    expr.walk(&mut |part| {
        let is_power = part.binary(B::Power).is_some_and(|(_, exponent)| exponent.as_i64() > Some(0));
        let opens = is_power || part.is(B::Plus) || part.is(B::Times);
        if !opens && part.rational().is_none() {
            is_polynomial &= part.is_root() && *root.get_or_insert(part) == part;
        }
        opens && is_polynomial
    });
    root.filter(|_| is_polynomial)
}

/// `None` if the constant is not of that kind.
pub(super) fn as_polynomial_in_root(expr: &Expr) -> Result<Option<Algebraic>> {
    let Some(root) = only_root(expr) else { return Ok(None) };
    let Some(value) = root_value(root)? else { return Ok(None) };
    let modulus = Poly::of_dense(&Variables::new(1), 0, &value.minimal_polynomial());
    let (poly, denominator) = Field { root, modulus }.residue(expr)?;
    value.value_of(poly.to_dense(0))?.mul(&Algebraic::rational(&denominator.recip())).map(Some)
}
