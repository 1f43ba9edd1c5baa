//! The degree of a product, and its coefficients near either end, without multiplying it out.

use super::expand::with_unwanted_frozen;
use super::{Frozen, is_polynomial};
use crate::expr::{B, Expr, ZERO, plus};
use crate::flint::Poly;
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Ring, Style};

/// A coefficient that is further than this from both ends is read off the expanded product.
const MAX_DISTANCE: u64 = 200;

/// A term as `constant Π factor^n`, with each factor by its coefficients in the variable.
struct Product {
    ring: Ring,
    frozen: Frozen,
    constant: crate::ring::Fraction,
    factors: Vec<(Vec<(u64, Poly)>, u64)>,
}

impl Product {
    /// `None` unless the term is an exact polynomial in the variable, with no radicals that could cancel.
    fn new(term: &Expr, variable: &Expr, keeps_sums: bool) -> Result<Option<Self>> {
        let variables = std::slice::from_ref(variable);
        if variable.head_is(B::is_arithmetic)
            || !term.is_exact()
            || !term.is_finite()
            || !is_polynomial(term, variables)
        {
            return Ok(None);
        }
        let mut frozen = Frozen::default();
        let masked =
            with_unwanted_frozen(term, &|part| Ok(!keeps_sums || part.contains(variable)), &mut frozen)?;
        let mut ring = Ring::new([&masked, variable], Style { polynomial: keeps_sums, ..Style::default() })?;
        let Some(x) = ring.position(variable).filter(|_| ring.relations.is_empty()) else { return Ok(None) };
        let value = ring.convert(&masked)?;
        let varying = value.select(|id, _| ring.has_variable(id, x));
        if value.is_zero() || !varying.is_polynomial() {
            return Ok(None);
        }
        let factors = varying
            .powers
            .iter()
            .map(|&(id, n)| Ok((ring.poly(id).coefficients_in(x)?, n as u64)))
            .collect::<Result<_>>()?;
        Ok(Some(Self { constant: value.times(&varying.recip()?), ring, frozen, factors }))
    }

    /// The lowest and the highest exponent.
    fn span(&self) -> [Number; 2] {
        let total = |end: fn(&[(u64, Poly)]) -> u64| {
            self.factors.iter().fold(Number::ZERO, |sum, (terms, n)| {
                &sum + &(&Number::from(end(terms) as i64) * &(*n as i64).into())
            })
        };
        [total(|terms| terms[0].0), total(|terms| terms[terms.len() - 1].0)]
    }

    fn multiplied(&self, a: &[Poly], b: &[Poly]) -> Result<Vec<Poly>> {
        let mut product = vec![self.ring.variables().constant(&Number::ZERO); a.len()];
        for (i, left) in a.iter().enumerate().filter(|entry| !entry.1.is_zero()) {
            for (slot, right) in product[i..].iter_mut().zip(b) {
                *slot = slot.add(&left.mul(right)?);
            }
        }
        Ok(product)
    }

    fn coefficient(&mut self, distance: usize, from_top: bool) -> Result<Expr> {
        let zeros = vec![self.ring.variables().constant(&Number::ZERO); distance + 1];
        let mut product = zeros.clone();
        product[0] = self.ring.variables().constant(&Number::ONE);
        for (terms, exponent) in &self.factors {
            let (end, mut square) = (terms[if from_top { terms.len() - 1 } else { 0 }].0, zeros.clone());
            for (n, coefficient) in terms.iter().filter(|term| term.0.abs_diff(end) <= distance as u64) {
                square[n.abs_diff(end) as usize] = coefficient.clone();
            }
            for bit in 0..=exponent.ilog2() {
                limits::tick()?;
                if bit > 0 {
                    square = self.multiplied(&square, &square)?;
                }
                if exponent >> bit & 1 == 1 {
                    product = self.multiplied(&product, &square)?;
                }
            }
        }
        let value = self.ring.of_poly(&product[distance])?.times(&self.constant);
        self.frozen.thaw(&super::expand(&self.ring.factored_expr(&value)?)?)
    }
}

fn has_sum_in(term: &Expr, variable: &Expr) -> bool {
    term.factors().iter().any(|factor| factor.base_exponent().0.is(B::Plus) && factor.contains(variable))
}

/// The lowest and the highest exponent of the variable, unless those of two terms are equal and may cancel.
pub(crate) fn extreme_exponents(expr: &Expr, variable: &Expr) -> Result<[Option<Expr>; 2]> {
    if !expr.terms().iter().any(|term| has_sum_in(term, variable)) {
        return Ok([None, None]);
    }
    let (mut lows, mut highs) = (Vec::new(), Vec::new());
    for term in expr.terms() {
        let Some(product) = limits::attempt(u64::MAX, || Product::new(term, variable, false))?.flatten()
        else {
            return Ok([None, None]);
        };
        let [low, high] = product.span();
        lows.push(low);
        highs.push(high);
    }
    let alone = |end: Option<&Number>, all: &[Number]| {
        end.filter(|end| all.iter().filter(|other| other == end).count() == 1).map(Expr::from)
    };
    Ok([alone(lows.iter().min(), &lows), alone(highs.iter().max(), &highs)])
}

/// The coefficient of a power of the variable, if it is near an end of each product.
pub(super) fn near_coefficient(expr: &Expr, variable: &Expr, power: &Expr) -> Result<Option<Expr>> {
    let Some(power) = power.number().filter(|power| power.is_integer()) else { return Ok(None) };
    if !expr.terms().iter().any(|term| has_sum_in(term, variable)) {
        return Ok(None);
    }
    let mut terms = Vec::new();
    for term in expr.terms() {
        let Some(mut product) = Product::new(term, variable, true)? else { return Ok(None) };
        let [low, high] = product.span();
        let (up, down) = (power - &low, &high - power);
        terms.push(match (&up).min(&down) {
            distance if distance.is_negative() => ZERO,
            distance if distance.to_f64() <= MAX_DISTANCE as f64 => {
                product.coefficient(distance.to_f64() as usize, down < up)?
            }
            _ => return Ok(None),
        });
    }
    Ok(Some(plus(terms)))
}
