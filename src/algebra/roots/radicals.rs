//! Roots by radicals: of quadratics and binomials, of the factors of binomials, and of compositions of those.

use super::numbers;
use crate::algebra::{expand, factor};
use crate::expr::{Expr, HALF, ZERO, times};
use crate::flint::cyclotomic_order;
use crate::functions::constant_sign;
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Domain, Fraction, Ring, Univariate};

/// Some root of that order, with the powers taken out of it. It is real if a real constant has a real root.
fn some_root(power: &Expr, order: i64) -> Result<Expr> {
    if order % 2 == 1 && constant_sign(power).is_some_and(|sign| sign.is_lt()) && !power.is_number() {
        return Ok(some_root(&power.neg(), order)?.neg());
    }
    let (mut outside, mut inside) = (Vec::new(), Vec::new());
    let product = factor(power, &Domain::Rationals)?;
    for factor in product.factors() {
        let (base, exponent) = factor.base_exponent();
        let whole = exponent.as_i64().map_or(0, |n| n / order);
        outside.push(base.powi(whole));
        inside.push(base.pow(&exponent.sub(&(whole * order).into())));
    }
    let inside = times(inside);
    let radicand = if inside.factors().len() > 2 { inside } else { expand(&inside)? };
    Ok(times(outside).mul(&radicand.pow(&Expr::ratio(1, order))))
}

fn all_roots(power: &Expr, order: i64) -> Result<Vec<Expr>> {
    limits::check_size(order as f64 * (4 + power.size()) as f64)?;
    let root = some_root(power, order)?;
    (1..=order)
        .map(|k| limits::tick().map(|()| Expr::ratio(2 * k, order).minus_one_to().mul(&root)))
        .collect()
}

fn simplest(value: Expr) -> Result<Expr> {
    let factored = factor(&value, &Domain::Rationals)?;
    // The Gaussian rationals have `I` as a unit, which would stand in front of a complex number.
    let is_turned =
        value.is_constant() && factored.coefficient().is_imaginary() && !value.coefficient().is_imaginary();
    Ok(if factored.complexity() < value.complexity() && !is_turned { factored } else { value })
}

/// For a polynomial that is linear, quadratic or binomial, given by its exponents and coefficients in ascending order.
pub(super) fn by_formula(terms: &[(i64, Expr)]) -> Result<Option<Vec<Expr>>> {
    Ok(Some(match terms {
        [(1.., _)] => vec![ZERO],
        [(0, constant), (1, slope)] => vec![simplest(constant.neg().div(slope))?],
        [(0, constant), (order, lead)] => all_roots(&constant.neg().div(lead), *order)?,
        [(0, c), (1, b), (2, a)] => {
            let root = some_root(&b.powi(2).sub(&times([4.into(), a.clone(), c.clone()])), 2)?;
            [root.neg(), root]
                .into_iter()
                .map(|root| simplest(root.sub(b).mul(&HALF).div(a)))
                .collect::<Result<_>>()?
        }
        _ => return Ok(None),
    }))
}

/// For a monic polynomial whose roots are one rational times the primitive roots of unity of an order.
fn by_roots_of_unity(monic: &[Number]) -> Result<Option<Vec<Expr>>> {
    let degree = monic.len() as i64 - 1;
    if !monic[0].is_positive() {
        return Ok(None);
    }
    let radius = Expr::from(&monic[0]).pow(&Expr::ratio(1, degree));
    let Some(radius) = radius.rational() else { return Ok(None) };
    let scaled: Vec<Number> = (-degree..).zip(monic).map(|(power, c)| c * &radius.powi(power)).collect();
    if !scaled.iter().all(Number::is_integer) {
        return Ok(None);
    }
    let Some(order) = cyclotomic_order(scaled)? else { return Ok(None) };
    let turns = (1..order).map(|k| Number::ratio(k, order)).filter(|turn| turn.denominator() == order.into());
    Ok(Some(turns.map(|turn| Expr::from(&turn * &2.into()).minus_one_to().scale(radius)).collect()))
}

pub(super) struct Decomposer {
    pub ring: Ring,
    pub variable: usize,
}

impl Decomposer {
    fn is_number(&self, value: &Fraction) -> bool {
        value.powers.iter().all(|&(id, _)| self.ring.is_number_factor(id))
    }

    fn quotient(&mut self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let quotient = self.ring.div(a, b)?;
        self.ring.lowest_terms(&quotient)
    }

    /// The roots of an irreducible polynomial. `Root` is used only if `may_use_root`, or beside parameters.
    pub fn roots(&mut self, polynomial: &[Fraction], may_use_root: bool) -> Result<Option<Vec<Expr>>> {
        let Some(lead) = polynomial.last() else { return Ok(None) };
        let monic: Univariate = polynomial.iter().map(|c| self.quotient(c, lead)).collect::<Result<_>>()?;
        if let Some(roots) = self.by_formula(&monic)? {
            return Ok(Some(roots));
        }
        if !monic.iter().all(|coefficient| self.is_number(coefficient)) {
            return self.with_parameters(&monic);
        }
        if monic.iter().all(|coefficient| coefficient.powers.is_empty()) {
            let rationals: Vec<Number> = monic.iter().map(|coefficient| coefficient.scale.clone()).collect();
            if let Some(roots) = by_roots_of_unity(&rationals)? {
                return Ok(Some(roots));
            }
        }
        match self.by_composition(&monic, false)? {
            None if may_use_root => numbers::root_objects(&mut self.ring, &monic, self.variable).map(Some),
            roots => Ok(roots),
        }
    }

    fn by_formula(&mut self, polynomial: &[Fraction]) -> Result<Option<Vec<Expr>>> {
        const MOST_TERMS: usize = 3;
        let terms = (0..).zip(polynomial).filter(|(_, coefficient)| !coefficient.is_zero());
        let mut written = Vec::new();
        for (exponent, coefficient) in terms.take(MOST_TERMS + 1) {
            written.push((exponent, self.ring.quotient_expr(coefficient)?));
        }
        by_formula(&written)
    }

    fn with_parameters(&mut self, monic: &[Fraction]) -> Result<Option<Vec<Expr>>> {
        if let Some((scale, numeric)) = self.as_scaled(monic)? {
            let scale = self.ring.quotient_expr(&scale)?;
            return Ok(self
                .roots(&numeric, true)?
                .map(|roots| roots.iter().map(|root| root.mul(&scale)).collect()));
        }
        if let Some(roots) = self.by_composition(monic, true)? {
            return Ok(Some(roots));
        }
        let centre = Self::centre(monic);
        if centre.is_zero() {
            return Ok(None);
        }
        let shifted: Univariate = (0..monic.len())
            .map(|exponent| self.shifted_coefficient(monic, &centre, exponent))
            .collect::<Result<_>>()?;
        let centre = self.ring.quotient_expr(&centre)?;
        Ok(self.roots(&shifted, true)?.map(|roots| roots.iter().map(|root| root.add(&centre)).collect()))
    }

    /// An `s` and a polynomial `g` over numbers, with `f(x) = s^n g(x/s)`.
    fn as_scaled(&mut self, monic: &[Fraction]) -> Result<Option<(Fraction, Univariate)>> {
        let degree = monic.len() as i64 - 1;
        let constant = self.ring.pool.factor(&monic[0])?;
        let mut scale = constant.select(|id, _| !self.ring.is_number_factor(id));
        for (_, exponent) in &mut scale.powers {
            if *exponent % degree != 0 {
                return Ok(None);
            }
            *exponent /= degree;
        }
        let mut numeric = Vec::new();
        for (exponent, coefficient) in (0..).zip(monic) {
            numeric.push(self.quotient(coefficient, &scale.pow(degree - exponent)?)?);
        }
        Ok(numeric.iter().all(|coefficient| self.is_number(coefficient)).then_some((scale, numeric)))
    }

    /// The mean of the roots.
    fn centre(monic: &[Fraction]) -> Fraction {
        let degree = monic.len() - 1;
        monic[degree - 1].scaled(&Number::ratio(-1, degree as i64))
    }

    /// The coefficient of a power of `y` in `f(centre + y)`.
    fn shifted_coefficient(
        &mut self,
        polynomial: &[Fraction],
        centre: &Fraction,
        exponent: usize,
    ) -> Result<Fraction> {
        if centre.is_zero() {
            return Ok(polynomial[exponent].clone());
        }
        let (mut terms, mut binomial) = (Vec::new(), Number::ONE);
        for (steps, coefficient) in (0..).zip(&polynomial[exponent..]) {
            limits::tick()?;
            terms.push(self.ring.mul(coefficient, &centre.pow(steps)?)?.scaled(&binomial));
            binomial = &binomial * &Number::ratio(exponent as i64 + steps + 1, steps + 1);
        }
        let sum = self.ring.sum(terms)?;
        self.ring.flatten(&sum)
    }

    /// For `f(x) = g((x - c)^k)`, in which `c` can only be the centre. A quadratic is such a composition too.
    fn by_composition(&mut self, monic: &[Fraction], may_use_root: bool) -> Result<Option<Vec<Expr>>> {
        let (centre, mut stride, mut shifted) = (Self::centre(monic), Number::ZERO, Vec::new());
        // From the top, where the coefficients are cheap, and where most polynomials fail.
        for exponent in (0..monic.len()).rev() {
            let coefficient = self.shifted_coefficient(monic, &centre, exponent)?;
            if !coefficient.is_zero() {
                stride = stride.gcd(&Number::Int(exponent as i64));
            }
            if stride.is_one() {
                return Ok(None);
            }
            shifted.push(coefficient);
        }
        let stride = stride.to_f64() as usize;
        let outer: Univariate = shifted.into_iter().rev().step_by(stride).collect();
        let Some(powers) = limits::nested(|| self.roots(&outer, may_use_root))? else { return Ok(None) };
        let (centre, mut roots) = (self.ring.quotient_expr(&centre)?, Vec::new());
        for power in powers {
            roots.extend(all_roots(&power, stride as i64)?.iter().map(|root| root.add(&centre)));
        }
        Ok(Some(roots))
    }
}
