//! Polynomials in one variable, split into pieces that share no root.
//!
//! Exact algebra misses a common root that needs an identity, the facts or the tolerance of decimals. Here Euclid's
//! algorithm asks the test for zero about each remainder, in all readings at once.

use super::{Decimals, WRITTEN, Zero, ZeroTest};
use crate::algebra;
use crate::expr::{B, Expr, ONE, plus, times};
use crate::functions::Rounding;
use crate::limits::{self, Error, Result};
use crate::ring::Domain;
use crate::syntax::brief;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// A polynomial in each reading. Its leading coefficient is not zero.
#[derive(Clone)]
struct Polynomial {
    readings: Vec<Expr>,
    /// `None` for zero.
    degree: Option<i64>,
}

impl Polynomial {
    fn varies(&self) -> bool {
        self.degree.is_some_and(|degree| degree > 0)
    }
}

/// A polynomial, and how often it divides each input.
struct Piece {
    polynomial: Polynomial,
    exponents: Vec<i64>,
}

pub(crate) struct CoprimePieces<'a> {
    x: &'a Expr,
    test: &'a ZeroTest,
    pieces: Vec<Piece>,
    /// The factor of each input that is free of the variable.
    units: Vec<Expr>,
    /// Whether the test found anything zero that exact algebra leaves.
    has_changed: bool,
    /// A leading coefficient that is not shown to differ from zero.
    pub doubtful_lead: Option<Expr>,
}

impl<'a> CoprimePieces<'a> {
    /// The inputs are masked.
    pub fn new(inputs: &[Expr], x: &'a Expr, decimals: &Decimals, test: &'a ZeroTest) -> Result<Self> {
        let units = vec![ONE; inputs.len()];
        let mut all = Self { x, test, pieces: Vec::new(), units, has_changed: false, doubtful_lead: None };
        for (at, input) in inputs.iter().enumerate() {
            let (polynomial, is_sure) = all.polynomial(&decimals.read_all(input)?)?;
            if !is_sure {
                all.doubtful_lead = all.terms(&polynomial.readings[WRITTEN])?.pop().map(|(_, lead)| lead);
            }
            let exponents = (0..inputs.len()).map(|other| i64::from(other == at)).collect();
            all.insert(Piece { polynomial, exponents })?;
        }
        Ok(all)
    }

    /// Each piece as it is written, with its exponent in each input.
    pub fn pieces(&self) -> impl Iterator<Item = (&Expr, &[i64])> {
        self.pieces.iter().map(|piece| (&piece.polynomial.readings[WRITTEN], &piece.exponents[..]))
    }

    pub fn is_zero(&self, input: usize) -> bool {
        self.units[input].is_zero()
    }

    /// The exponents and the coefficients, in ascending order.
    fn terms(&self, polynomial: &Expr) -> Result<Vec<(i64, Expr)>> {
        let mut terms = Vec::new();
        let expanded = algebra::expand_in(polynomial, &|part| Ok(part.contains(self.x)))?;
        for (exponent, coefficient) in algebra::powers_of(&expanded, self.x)? {
            let Some(exponent) = exponent.as_i64().filter(|&n| n >= 0 && !coefficient.contains(self.x))
            else {
                return Err(Error::argument(format!(
                    "{} is not a polynomial in {}",
                    brief(polynomial),
                    brief(self.x)
                )));
            };
            terms.push((exponent, coefficient));
        }
        terms.sort_by_key(|(exponent, _)| *exponent);
        Ok(terms)
    }

    /// Drops the terms that are zero. Also says whether the leading one is shown not to be.
    fn polynomial(&mut self, readings: &[Expr]) -> Result<(Polynomial, bool)> {
        let mut terms: Vec<FxHashMap<i64, Expr>> = Vec::new();
        for reading in readings {
            terms.push(self.terms(reading)?.into_iter().collect());
        }
        let mut exponents: Vec<i64> = terms[WRITTEN].keys().copied().collect();
        exponents.sort_unstable();
        let (mut kept, mut degree, mut is_sure) = (vec![Vec::new(); readings.len()], None, true);
        for exponent in exponents {
            let coefficients: Vec<Expr> =
                terms.iter().map(|reading| reading.get(&exponent).cloned().unwrap_or(0.into())).collect();
            let verdict = self.test.decide_readings(&coefficients)?;
            if verdict == Zero::Yes {
                self.has_changed = true;
                continue;
            }
            degree = Some(exponent);
            is_sure = verdict == Zero::No;
            for (sum, coefficient) in kept.iter_mut().zip(coefficients) {
                sum.push(coefficient.mul(&self.x.powi(exponent)));
            }
        }
        Ok((Polynomial { readings: kept.into_iter().map(plus).collect(), degree }, is_sure))
    }

    /// The quotient for the part 0, and the remainder for the part 1.
    fn division(&mut self, dividend: &Polynomial, divisor: &Polynomial, part: usize) -> Result<Polynomial> {
        let mut readings = Vec::new();
        for (dividend, divisor) in dividend.readings.iter().zip(&divisor.readings) {
            let both = algebra::quotient_remainder(&[dividend.clone(), divisor.clone()], self.x)?;
            readings.push(both.args()[part].clone());
        }
        Ok(self.polynomial(&readings)?.0)
    }

    fn quotient(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Result<Polynomial> {
        let mut quotient = self.division(dividend, divisor, 0)?;
        let written = &quotient.readings[WRITTEN];
        let variables = written.find_all(Expr::is_user_symbol);
        if quotient.readings.len() > 1
            && quotient.readings.iter().all(|reading| algebra::is_polynomial(reading, &variables))
        {
            quotient.readings =
                self.test.without_zero_terms(&quotient.readings, &FxHashSet::from_iter(variables))?;
        }
        Ok(quotient)
    }

    fn common_divisor(&mut self, a: &Polynomial, b: &Polynomial) -> Result<Option<Polynomial>> {
        let size = |polynomial: &Polynomial| (polynomial.degree, polynomial.readings[WRITTEN].complexity());
        let (mut high, mut low) =
            if size(a) >= size(b) { (a.clone(), b.clone()) } else { (b.clone(), a.clone()) };
        while low.varies() {
            limits::tick()?;
            let remainder = self.division(&high, &low, 1)?;
            if remainder.degree.is_none() {
                return Ok(Some(low));
            }
            high = low;
            low = self.monic(&remainder)?;
        }
        Ok(None)
    }

    fn monic(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        let mut readings = Vec::new();
        for reading in &polynomial.readings {
            let lead = self.terms(reading)?.pop().map_or(ONE, |(_, lead)| lead);
            readings.push(algebra::quotient_remainder(&[reading.clone(), lead], self.x)?.args()[0].clone());
        }
        Ok(Polynomial { readings, degree: polynomial.degree })
    }

    /// A multiple root of a polynomial with plain decimal coefficients is left to Factor, which fits it better.
    fn repeated_factor(&mut self, polynomial: &Polynomial) -> Result<Option<Polynomial>> {
        let terms = self.terms(&polynomial.readings[WRITTEN])?;
        let is_plain = polynomial.readings.len() > 1
            && terms.iter().all(|(_, coefficient)| coefficient.rational().is_some());
        if is_plain || polynomial.degree < Some(2) {
            return Ok(None);
        }
        let mut slopes = Vec::new();
        for reading in &polynomial.readings {
            slopes.push(crate::functions::differentiate(reading, self.x)?);
        }
        let slope = self.polynomial(&slopes)?.0;
        let slope = self.monic(&slope)?;
        self.common_divisor(polynomial, &slope)
    }

    fn insert(&mut self, first: Piece) -> Result<()> {
        let mut pending = vec![first];
        'pending: while let Some(piece) = pending.pop() {
            if !piece.polynomial.varies() {
                for (unit, &exponent) in self.units.iter_mut().zip(&piece.exponents).filter(|(_, n)| **n != 0)
                {
                    *unit = unit.mul(&piece.polynomial.readings[WRITTEN].powi(exponent));
                }
                continue;
            }
            for at in 0..self.pieces.len() {
                let other = self.pieces[at].polynomial.clone();
                if let Some(common) = self.common_divisor(&other, &piece.polynomial)? {
                    let other = self.pieces.remove(at);
                    pending.extend(self.split(&[&other, &piece], common)?);
                    continue 'pending;
                }
            }
            match self.repeated_factor(&piece.polynomial)? {
                Some(common) => pending.extend(self.split(&[&piece], common)?),
                None => self.pieces.push(piece),
            }
        }
        Ok(())
    }

    /// The cofactors of some pieces, and the divisor that they have in common.
    fn split(&mut self, pieces: &[&Piece], common: Polynomial) -> Result<Vec<Piece>> {
        self.has_changed = true;
        let mut parts = Vec::new();
        for piece in pieces {
            parts.push(Piece {
                polynomial: self.quotient(&piece.polynomial, &common)?,
                exponents: piece.exponents.clone(),
            });
        }
        let total = |input: usize| pieces.iter().map(|piece| piece.exponents[input]).sum();
        parts.push(Piece { polynomial: common, exponents: (0..self.units.len()).map(total).collect() });
        Ok(parts)
    }
}

/// The bases of the negative integer powers that ring operations reach.
fn divisors(expr: &Expr) -> Vec<Expr> {
    let mut found = IndexMap::<&Expr, (), FxBuildHasher>::default();
    expr.walk(&mut |part| match part.binary(B::Power) {
        Some((base, exponent)) => {
            if exponent.is_integer() && exponent.is_negative_number() {
                found.insert(base, ());
            }
            exponent.is_integer()
        }
        None => part.is(B::Plus) || part.is(B::Times),
    });
    found.into_keys().cloned().collect()
}

/// The same function, with the factors of its denominators that are equal written alike. Partial fractions
/// divide by the differences of the roots. Without a variable, the last one of the denominators is taken.
pub(crate) fn with_common_factors_shown(
    expr: &Expr,
    variable: Option<&Expr>,
    test: &ZeroTest,
) -> Result<Expr> {
    if expr.head_is(B::is_container) {
        return expr.map(|member| with_common_factors_shown(member, variable, test));
    }
    let bases = divisors(expr);
    let all = Expr::list(bases.iter().cloned());
    let kernels = algebra::variables(&all);
    let last = kernels.iter().rfind(|kernel| kernel.is_user_symbol()).or(kernels.last());
    let is_settled_by_algebra =
        all.is_exact() && !test.may_know_about(&all) && algebra::has_free_kernels(&all);
    let Some(x) = variable.or(last).filter(|_| !is_settled_by_algebra) else { return Ok(expr.clone()) };

    // Each base as powers of the inputs, which are masked polynomials.
    let (mut decimals, mut inputs) = (Decimals::default(), IndexMap::<Expr, (), FxBuildHasher>::default());
    let mut products = Vec::new();
    for base in bases.iter().filter(|base| base.contains(x)) {
        let masked = decimals.masked(base)?;
        let product = if base.is_exact() {
            algebra::factor(base, &Domain::Rationals)?
        } else {
            algebra::as_one_quotient(&masked, x)
        };
        for factor in product.factors().iter().filter(|factor| factor.contains(x)) {
            let (inner, exponent) = factor.base_exponent();
            if !exponent.is_integer() || !algebra::is_polynomial(inner, std::slice::from_ref(x)) {
                return Ok(expr.clone());
            }
            inputs.insert(inner.clone(), ());
        }
        products.push((base, product));
    }
    let inputs: Vec<Expr> = inputs.into_keys().collect();
    let pieces = CoprimePieces::new(&inputs, x, &decimals, test)?;
    if !pieces.has_changed {
        return Ok(expr.clone());
    }

    let rounding = Rounding::of(&all);
    let mut rewritten = FxHashMap::default();
    for (at, input) in inputs.iter().enumerate() {
        let mut factors = vec![rounding.restore(&pieces.units[at])?];
        for (piece, exponents) in pieces.pieces() {
            factors.push(rounding.restore(piece)?.powi(exponents[at]));
        }
        rewritten.insert(input, times(factors));
    }
    let mut replacements = FxHashMap::default();
    for (base, product) in products {
        let mut factors = Vec::new();
        for factor in product.factors() {
            let (inner, exponent) = factor.base_exponent();
            factors.push(match rewritten.get(inner) {
                Some(value) => value.pow(exponent),
                None => rounding.restore(&decimals.read(factor, WRITTEN)?)?,
            });
        }
        replacements.insert(base.clone(), times(factors));
    }
    expr.substitute(&replacements)
}
