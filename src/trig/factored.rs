//! Reads circular and hyperbolic functions off the factors of a normal form.
//!
//! A polynomial in exponentials is centred, that is divided by the monomial half way between its
//! least and greatest exponents, and Euler's formula then pairs its terms. `u^k - 1` becomes a sine
//! and `u^k + 1` a cosine, which is how multiple, half and summed angles are recovered.

use super::exponential::{euler_terms, split_imaginary};
use super::{NormalForm, fold_quotients, phase_form};
use crate::algebra::expand;
use crate::expr::{B, Expr, ONE, plus, times};
use crate::flint::Poly;
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Fraction;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// How many choices between a sine and a cosine are tried both ways.
const CHOICES: u32 = 3;
const SPLITTING_SIZE: u64 = 20_000;

/// A polynomial as `E^exponent` times an expression in sines and cosines.
#[derive(Clone)]
struct Centred {
    exponent: Expr,
    value: Expr,
}

type Factors = Vec<(Poly, i64)>;

impl NormalForm {
    fn exponential_variables(&self) -> impl Iterator<Item = (usize, &Expr)> {
        self.exponents.iter().enumerate().filter_map(|(at, exponent)| Some((at, exponent.as_ref()?)))
    }

    fn centre(&self, poly: &Poly) -> Result<Centred> {
        let variables: Vec<(usize, &Expr)> = self.exponential_variables().collect();
        let groups = poly.group_by(|exponents| {
            variables.iter().map(|&(at, _)| std::mem::take(&mut exponents[at]) as i64).collect::<Vec<_>>()
        })?;
        let range = |at: usize| groups.iter().map(move |group| group.0[at]);
        let doubled: Vec<i64> = (0..variables.len())
            .map(|at| range(at).min().unwrap_or(0) + range(at).max().unwrap_or(0))
            .collect();
        let exponent = |halves: &dyn Fn(usize) -> i64| {
            plus((0..variables.len()).map(|at| variables[at].1.scale(&Number::ratio(halves(at), 2))))
        };
        let mut terms = Vec::new();
        for (powers, coefficient) in &groups {
            let (real, imaginary) = split_imaginary(&exponent(&|at| 2 * powers[at] - doubled[at]));
            let coefficient = self.ring.poly_expr(coefficient)?;
            for part in euler_terms(&real, &imaginary) {
                limits::tick()?;
                terms.extend(coefficient.terms().iter().map(|term| term.mul(&part)));
            }
        }
        let mut sum = plus(terms);
        if let [(_, low), (powers, high)] = &groups[..]
            && (low == high || low.add(high).is_zero())
            && sum.terms().len() > high.len()
        {
            // Two exponentials with a complex exponent are shorter as one function of it.
            let angle = exponent(&|at| 2 * powers[at] - doubled[at]);
            let (hyperbolic, circular, unit) =
                if low == high { (B::Cosh, B::Cos, ONE) } else { (B::Sinh, B::Sin, Expr::i()) };
            let forms =
                [angle.apply(hyperbolic), angle.distribute(&Expr::i().neg()).apply(circular).mul(&unit)];
            let shorter =
                forms.into_iter().min_by_key(|form| form.without_coefficient().complexity()).unwrap_or(ONE);
            sum = self.ring.poly_expr(high)?.distribute(&shorter.mul(&2.into()));
        }
        let coefficients = || sum.terms().iter().map(Expr::coefficient);
        let lead = coefficients().next_back().cloned().unwrap_or(Number::ONE);
        let unit = if sum.is_zero() || coefficients().all(Number::is_real) { Number::ONE } else { lead };
        let content =
            &coefficients().fold(Number::ZERO, |common, c| common.gcd(&(c / &unit).content())) * &unit;
        let value =
            if content.is_zero() { sum } else { sum.distribute(&content.recip().into()).scale(&content) };
        Ok(Centred { exponent: exponent(&|at| doubled[at]), value })
    }

    /// The product of the fraction's scale and monomial with the given factors.
    fn assemble(
        &self,
        fraction: &Fraction,
        factors: &Factors,
        known: &mut FxHashMap<Poly, Centred>,
    ) -> Result<Expr> {
        let is_exponential = |id: usize| self.exponents.get(id).is_some_and(Option::is_some);
        let mut parts =
            vec![self.ring.factored_expr(
                &fraction.select(|id, _| self.ring.is_generator(id) && !is_exponential(id)),
            )?];
        parts.push((&fraction.scale).into());
        let mut exponents: Vec<Expr> = self
            .exponential_variables()
            .map(|(at, exponent)| exponent.scale(&fraction.exponent(at).into()))
            .collect();
        for (poly, power) in factors {
            if !known.contains_key(poly) {
                known.insert(poly.clone(), self.centre(poly)?);
            }
            parts.push(known[poly].value.powi(*power));
            exponents.push(known[poly].exponent.distribute(&(*power).into()));
        }
        parts.push(plus(exponents).exp());
        Ok(fold_quotients(&times(parts)))
    }

    fn sums(&self, fraction: &Fraction) -> Factors {
        fraction
            .powers
            .iter()
            .filter(|power| !self.ring.is_generator(power.0))
            .map(|&(id, n)| (self.ring.poly(id), n))
            .collect()
    }

    /// A sum of single sines and cosines, over another.
    pub fn linear_form(&mut self) -> Result<Expr> {
        let (mut outside, mut factors) = (
            self.fraction.select(|id, _| self.ring.is_generator(id)).scaled(&self.fraction.scale),
            Factors::new(),
        );
        self.merge_into(&self.sums(&self.fraction), &mut outside, &mut factors)?;
        self.assemble(&outside, &factors, &mut FxHashMap::default())
    }

    /// Multiplies out each side, and adds it as one factor.
    fn merge_into(
        &mut self,
        parts: &[(Poly, i64)],
        outside: &mut Fraction,
        factors: &mut Factors,
    ) -> Result<()> {
        for sign in [1, -1] {
            let mut side = parts
                .iter()
                .filter(|part| part.1.signum() == sign)
                .map(|(poly, n)| poly.pow(n.unsigned_abs()));
            if let Some(first) = side.next() {
                let (product, multiplier) =
                    self.ring.reduced_poly(&side.try_fold(first?, |product, next| product.mul(&next?))?)?;
                *outside = outside.times(
                    &multiplier
                        .select(|id, _| self.ring.is_generator(id))
                        .scaled(&multiplier.scale)
                        .pow(sign)?,
                );
                factors.extend(self.sums(&multiplier.pow(sign)?));
                factors.push((product, sign));
            }
        }
        Ok(())
    }

    /// The primitive step between the terms, if they lie on one line among the exponentials alone.
    fn direction(&self, poly: &Poly) -> Option<Vec<i64>> {
        let last = poly.exponents(poly.len() - 1);
        let mut direction = None;
        for (_, exponents) in poly.terms().take(poly.len() - 1) {
            let step: Vec<i64> = exponents.iter().zip(&last).map(|(&a, &b)| a as i64 - b as i64).collect();
            let length = step.iter().fold(Number::ZERO, |common, &part| common.gcd(&part.into())).as_i64()?;
            let step: Vec<i64> = step.iter().map(|part| part / length).collect();
            if step.iter().zip(&self.exponents).any(|(&part, exponent)| part != 0 && exponent.is_none())
                || *direction.get_or_insert(step.clone()) != step
            {
                return None;
            }
        }
        direction
    }

    /// Divides out `u^k - 1` and `u^k + 1`, longest first. Where both a sine and the cosine of half
    /// its angle would do, the next bit of `choices` picks; returns how many bits were used.
    fn peel(
        &self,
        mut poly: Poly,
        direction: &[i64],
        sign: i64,
        choices: u32,
        binomials: &mut Factors,
        rest: &mut Factors,
    ) -> Result<u32> {
        let variables = poly.variables().clone();
        let binomial = |k: i64, constant: i64| {
            let end =
                |side: i64| direction.iter().map(|&part| (side * k * part).max(0) as u64).collect::<Vec<_>>();
            variables.monomial(&Number::ONE, &end(1)).add(&variables.monomial(&constant.into(), &end(-1)))
        };
        let axis = direction.iter().position(|&part| part != 0).unwrap_or(0);
        let degree = |poly: &Poly| poly.degree(axis) as i64 / direction[axis].abs();
        let (mut used, mut order) = (0, 2 * degree(&poly));
        // The binomials whose roots have this order at most are `u^order - 1` and `u^(order/2) + 1`.
        while order > 0 && degree(&poly) > 0 {
            let divided = |k: i64, constant: i64| -> Result<Option<(Poly, Poly)>> {
                let divisor = binomial(k, constant);
                Ok(if k <= degree(&poly) { poly.divide(&divisor)? } else { None }
                    .map(|quotient| (divisor, quotient)))
            };
            let cosine = if order % 2 == 0 { divided(order / 2, 1)? } else { None };
            let sine = if cosine.is_some() || order % 2 == 1 { divided(order, -1)? } else { None };
            let prefers_cosine = sine.is_some() && cosine.is_some() && (order > 2 || self.splits_fully) && {
                used += 1;
                choices >> (used - 1).min(CHOICES - 1) & 1 == 1
            };
            match if prefers_cosine { cosine } else { sine.or(cosine) } {
                Some((divisor, quotient)) => {
                    binomials.push((divisor, sign));
                    poly = quotient;
                }
                None => order -= 1,
            }
        }
        rest.push((poly, sign));
        Ok(used)
    }

    /// Products of sines and cosines with what is left, that rest both factored and multiplied out.
    pub fn factored_forms(&mut self) -> Result<Vec<Expr>> {
        let mut factored = self.ring.factor_over_rationals(&self.fraction)?;
        if self.splits_fully {
            factored = limits::attempt(SPLITTING_SIZE, || self.ring.factor_over_coefficients(&factored))?
                .unwrap_or(factored);
        }
        let outside = factored.select(|id, _| self.ring.is_generator(id)).scaled(&factored.scale);
        let mut lines: BTreeMap<(Vec<i64>, i64), Poly> = BTreeMap::new();
        let mut others = Factors::new();
        for (poly, power) in self.sums(&factored) {
            // Only factors with unit end coefficients can be cyclotomic.
            let unit_ends = [0, poly.len() - 1].iter().all(|&term| poly.coefficient(term).abs().is_one())
                && poly.height_bits() <= 1.0;
            match self
                .direction(&poly)
                .filter(|_| unit_ends && (poly.len() == 2 || power.abs() <= 8) && power.abs() <= 64)
            {
                Some(direction) => {
                    let line = lines
                        .entry((direction, power.signum()))
                        .or_insert_with(|| poly.variables().constant(&Number::ONE));
                    *line = line.mul(&poly.pow(power.unsigned_abs())?)?;
                }
                None => others.push((poly, power)),
            }
        }
        let (mut forms, mut known) = (Vec::new(), FxHashMap::default());
        let (mut choices, mut used) = (0, 0);
        while choices < 1 << used.min(CHOICES) {
            let (mut binomials, mut rest) = (Factors::new(), others.clone());
            for ((direction, sign), poly) in &lines {
                used = used.max(self.peel(
                    poly.clone(),
                    direction,
                    *sign,
                    choices,
                    &mut binomials,
                    &mut rest,
                )?);
            }
            rest.retain(|(poly, _)| !poly.is_constant());
            let (mut varying, constant): (Factors, Factors) = rest
                .into_iter()
                .partition(|(poly, _)| self.exponential_variables().any(|(at, _)| poly.degree(at) > 0));
            binomials.extend(constant);
            // Factors that are not real on their own come in pairs, which are multiplied together.
            let mut complex = Factors::new();
            for (poly, power) in std::mem::take(&mut varying) {
                let centred = self.centre(&poly)?;
                let is_real = centred
                    .value
                    .without_coefficient()
                    .terms()
                    .iter()
                    .all(|term| term.coefficient().is_real());
                known.insert(poly.clone(), centred);
                if is_real { varying.push((poly, power)) } else { complex.push((poly, power)) }
            }
            let splits =
                [(varying.clone(), complex.clone()), (Factors::new(), [&varying[..], &complex[..]].concat())];
            for (kept, merged) in &splits[..1 + usize::from(
                varying.len() + complex.len() > 1 || varying.iter().any(|factor| factor.1.abs() > 1),
            )] {
                let (mut outside, mut factors) = (outside.clone(), [&binomials[..], &kept[..]].concat());
                self.merge_into(merged, &mut outside, &mut factors)?;
                let form = self.assemble(&outside, &factors, &mut known)?;
                forms.extend(with_phases(&form)?);
                forms.push(form);
            }
            choices += 1;
        }
        Ok(forms)
    }
}

/// The product with its factors `a Sin[x] + b Cos[x]` written with a phase, if any can be.
fn with_phases(product: &Expr) -> Result<Option<Expr>> {
    let shifted = |factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        base.binary(B::Plus).and_then(|(a, b)| phase_form(a, b)).map(|single| single.pow(exponent))
    };
    if !product.factors().iter().any(|factor| shifted(factor).is_some()) {
        return Ok(None);
    }
    let whole =
        times(product.factors().iter().map(|factor| shifted(factor).unwrap_or_else(|| factor.clone())));
    let (constant, varying): (Vec<_>, Vec<_>) = whole.factors().iter().cloned().partition(Expr::is_constant);
    Ok(Some(fold_quotients(&expand(&times(constant))?.mul(&times(varying)))))
}
