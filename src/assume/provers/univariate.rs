//! Polynomial inequalities in one variable, decided on the cells between their real roots.

use crate::algebra;
use crate::assume::Signs;
use crate::assume::facts::case::{Case, SMALL};
use crate::assume::facts::interval::{BITS, Interval, end};
use crate::expr::Expr;
use crate::flint::Algebraic;
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::Domain;

const MAX_DEGREE: i64 = 100;

/// A polynomial that has the sign of a rational function wherever that is defined.
struct Polynomial {
    coefficients: Vec<Number>,
    roots: Vec<Algebraic>,
    allowed: Signs,
}

impl Polynomial {
    fn new(expr: &Expr, variable: &Expr, allowed: Signs) -> Result<Self> {
        let (above, below) = algebra::split_quotient(&algebra::together(expr, &Domain::Rationals)?);
        let mut coefficients = Vec::new();
        for (exponent, coefficient) in algebra::powers_of(&algebra::expand(&above.mul(&below))?, variable)? {
            let term = exponent
                .as_i64()
                .filter(|n| (0..=MAX_DEGREE).contains(n))
                .zip(coefficient.number().filter(|c| c.is_integer()));
            let (exponent, coefficient) =
                term.ok_or_else(|| Error::argument("not a polynomial over the integers"))?;
            coefficients.resize(coefficients.len().max(exponent as usize + 1), Number::ZERO);
            coefficients[exponent as usize] = coefficient.clone();
        }
        Ok(Self { roots: Algebraic::real_roots(coefficients.clone())?, coefficients, allowed })
    }

    /// The sign at a rational point, or at the root that is the next one above it.
    fn sign(&self, sample: &Number, root: Option<&Algebraic>) -> Signs {
        if root.is_some_and(|root| self.roots.iter().any(|known| known.compare_real(root).is_eq())) {
            return Signs::ZERO;
        }
        Signs::of_number(
            &self
                .coefficients
                .iter()
                .rev()
                .fold(Number::ZERO, |value, coefficient| &(&value * sample) + coefficient),
        )
    }
}

fn bounds(root: &Algebraic, bits: u32) -> Result<(Number, Number)> {
    if let [constant, slope] = &root.minimal_polynomial()[..] {
        let value = &-constant / slope;
        return Ok((value.clone(), value));
    }
    root.enclose(bits).bounds().ok_or_else(|| Error::limit("a root passes the limit on magnitude"))
}

pub(crate) fn between(below: Option<&Algebraic>, above: Option<&Algebraic>) -> Result<Number> {
    let mut bits = BITS;
    loop {
        limits::check_integer_bits(bits.into())?;
        match (
            below.map(|root| bounds(root, bits)).transpose()?,
            above.map(|root| bounds(root, bits)).transpose()?,
        ) {
            (None, None) => return Ok(Number::ZERO),
            (Some((_, low)), None) => return Ok(&low.floor() + &Number::ONE),
            (None, Some((high, _))) => return Ok(&high.ceiling() - &Number::ONE),
            (Some((_, low)), Some((high, _))) if low < high => {
                return Ok((&(&low + &high) / &2.into()).simplest_within(&(&(&high - &low) / &4.into())));
            }
            _ => bits *= 2,
        }
    }
}

/// The signs of the first polynomial, and the hull of the points, where all have an allowed sign.
type Survey = (Signs, Option<Interval>);

fn survey(polynomials: &[Polynomial]) -> Result<Survey> {
    let mut roots: Vec<Algebraic> =
        polynomials.iter().flat_map(|polynomial| polynomial.roots.clone()).collect();
    Algebraic::sort_distinct(&mut roots)?;
    let (mut signs, mut hull) = (Signs::NONE, None::<Interval>);
    for at in 0..=roots.len() {
        let (below, above) = (at.checked_sub(1).map(|at| &roots[at]), roots.get(at));
        let sample = between(below, above)?;
        for root in [None].into_iter().chain(above.map(Some)) {
            if polynomials.iter().all(|polynomial| polynomial.allowed.allows(polynomial.sign(&sample, root)))
            {
                signs = signs | polynomials[0].sign(&sample, root);
                let low = root
                    .or(below)
                    .map(|end_root| bounds(end_root, BITS))
                    .transpose()?
                    .and_then(|ends| end(ends.0, root.is_none()));
                let high = above
                    .map(|end_root| bounds(end_root, BITS))
                    .transpose()?
                    .and_then(|ends| end(ends.1, root.is_none()));
                let cell = Interval { low, high };
                hull = Some(hull.map_or(cell.clone(), |hull| hull.hull(&cell)));
            }
        }
    }
    Ok((signs, hull))
}

/// A rational point between each two neighbouring real roots of some rational functions, and beyond them all.
pub(crate) fn points_between_roots(functions: &[Expr], variable: &Expr) -> Result<Vec<Number>> {
    let mut roots = Vec::new();
    for function in functions {
        roots.extend(
            limits::attempt(SMALL, || Polynomial::new(function, variable, Signs::REAL))?
                .into_iter()
                .flat_map(|polynomial| polynomial.roots),
        );
    }
    Algebraic::sort_distinct(&mut roots)?;
    (0..=roots.len()).map(|at| between(at.checked_sub(1).map(|at| &roots[at]), roots.get(at))).collect()
}

impl Case {
    fn survey(&mut self, expr: &Expr) -> Result<Option<(Expr, Survey)>> {
        let [variable] = &algebra::variables(expr)[..] else { return Ok(None) };
        if !self.is_real(variable)? {
            return Ok(None);
        }
        let range = self.range(variable)?;
        let mut facts: Vec<(Expr, Signs)> = self
            .atoms
            .iter()
            .filter(|atom| algebra::variables(&atom.0) == [variable.clone()])
            .cloned()
            .collect();
        for (bound, side) in [(range.low, Signs::POSITIVE), (range.high, Signs::NEGATIVE)] {
            facts.extend(
                bound.map(|end| (variable.sub(&end.value.into()), side | Signs::ZERO.when(!end.open))),
            );
        }
        let Some(subject) = limits::attempt(SMALL, || Polynomial::new(expr, variable, Signs::REAL))? else {
            return Ok(None);
        };
        let mut polynomials = vec![subject];
        for (fact, signs) in &facts {
            polynomials.extend(limits::attempt(SMALL, || Polynomial::new(fact, variable, *signs))?);
        }
        Ok(limits::attempt(SMALL, || survey(&polynomials))?.map(|found| (variable.clone(), found)))
    }

    pub fn by_roots(&mut self, sum: &Expr) -> Result<Signs> {
        let is_affine =
            sum.terms().iter().all(|term| term.is_number() || term.without_coefficient().is_user_symbol());
        if is_affine
            && self.monomials.iter().all(Expr::is_user_symbol)
            && self.atoms.iter().all(|atom| atom.1 != Signs::NON_ZERO)
        {
            return Ok(Signs::ANY);
        }
        Ok(self.survey(sum)?.map_or(Signs::ANY, |(_, (signs, _))| signs))
    }

    /// The variable of a fact that has only one, and the hull of its values.
    pub fn univariate_range(&mut self, fact: &Expr) -> Result<Option<(Expr, Interval)>> {
        let empty = || Interval::closed(Number::ONE, Number::ZERO);
        Ok(self.survey(fact)?.map(|(variable, (_, hull))| (variable, hull.unwrap_or_else(empty))))
    }
}
