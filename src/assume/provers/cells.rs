//! Polynomial statements in two real variables, by cylindrical decomposition.
//!
//! Between the roots of the leading coefficients, discriminants and resultants, the curves of the
//! irreducible factors neither meet nor turn. One point in each cell over those intervals and roots
//! then shows every combination of signs.

use super::univariate::between;
use crate::algebra;
use crate::assume::Signs;
use crate::assume::facts::case::{Case, SMALL};
use crate::expr::{B, Expr};
use crate::flint::{Algebraic, Ball, Exponents, Poly};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style};

const MAX_DEGREE: u64 = 6;
const MAX_FACTORS: usize = 12;
const SIZE: u64 = 100 * SMALL;
/// A value that so many bits do not tell from zero is computed exactly.
const SIGN_BITS: u32 = 256;
/// The positions of the variables in the ring.
const Y: usize = 0;
const X: usize = 1;

/// The real roots of a polynomial that has only this variable.
fn roots(poly: &Poly, variable: usize) -> Result<Vec<Algebraic>> {
    let mut coefficients = vec![Number::ZERO; poly.degree(variable) as usize + 1];
    poly.terms()
        .for_each(|(coefficient, exponents)| coefficients[exponents[variable] as usize] = coefficient);
    Algebraic::real_roots(coefficients)
}

/// The roots, and a rational point in each interval that they bound.
fn samples(mut roots: Vec<Algebraic>) -> Result<Vec<Algebraic>> {
    Algebraic::sort_distinct(&mut roots)?;
    let gap = |at: usize| {
        between(at.checked_sub(1).map(|at| &roots[at]), roots.get(at))
            .map(|point| Algebraic::rational(&point))
    };
    let gaps = (0..=roots.len()).map(gap).collect::<Result<Vec<_>>>()?;
    Ok(gaps.into_iter().chain(roots).collect())
}

fn sign_at(poly: &Poly, point: [&Algebraic; 2]) -> Result<Signs> {
    let balls = point.map(|coordinate| coordinate.enclose(SIGN_BITS));
    let term = |(coefficient, exponents): (Number, Exponents)| {
        let powers =
            [Y, X].into_iter().flat_map(|at| std::iter::repeat_n(&balls[at], exponents[at] as usize));
        powers.fold(Ball::from_number(&coefficient, SIGN_BITS), |product, factor| product.mul(factor))
    };
    if let Some(sign) =
        poly.terms().map(term).reduce(|sum, next| sum.add(&next)).and_then(|value| value.re_sign())
    {
        return Ok(Signs::of_number(&(sign as i64).into()));
    }
    let mut value = Algebraic::rational(&Number::ZERO);
    for (coefficient, exponents) in poly.terms() {
        let mut powers =
            [Y, X].into_iter().flat_map(|at| std::iter::repeat_n(point[at], exponents[at] as usize));
        value = value.add(
            &powers.try_fold(Algebraic::rational(&coefficient), |product, factor| product.mul(factor))?,
        )?;
    }
    Ok(Signs::of_number(&(value.compare_real(&Algebraic::rational(&Number::ZERO)) as i64).into()))
}

struct Plane {
    ring: Ring,
    /// Rational functions in factors, each with the signs that it may have. The first is the subject.
    conditions: Vec<(Fraction, Signs)>,
    factors: Vec<usize>,
}

impl Plane {
    fn new(statements: &[(Expr, Signs)], variables: &[Expr]) -> Result<Self> {
        let mut ring =
            Ring::new(statements.iter().map(|statement| &statement.0).chain(variables), Style::default())?;
        let mut conditions = Vec::new();
        for (expr, signs) in statements {
            let value = ring.convert(expr)?;
            let is_small = |id: usize| {
                ring.poly(id).terms().all(|(_, exponents)| exponents.iter().sum::<u64>() <= 2 * MAX_DEGREE)
            };
            if ring.generators().len() != 2 || !value.powers.iter().all(|power| is_small(power.0)) {
                return Err(Error::limit("the statements are beyond the decomposition"));
            }
            conditions.push((ring.factor_over_rationals(&value)?, *signs));
        }
        let mut factors: Vec<usize> =
            conditions.iter().flat_map(|statement| statement.0.powers.iter().map(|power| power.0)).collect();
        factors.sort_unstable();
        factors.dedup();
        let is_small = |&id: &usize| {
            ring.poly(id).terms().all(|(_, exponents)| exponents.iter().sum::<u64>() <= MAX_DEGREE)
        };
        if factors.len() > MAX_FACTORS || !factors.iter().all(is_small) {
            return Err(Error::limit("the statements are beyond the decomposition"));
        }
        Ok(Self { ring, conditions, factors })
    }

    fn critical_abscissas(&self, curves: &[Poly]) -> Result<Vec<Algebraic>> {
        let mut found = Vec::new();
        for poly in self.factors.iter().map(|&id| self.ring.poly(id)) {
            if let Some((_, lead)) = poly.coefficients_in(Y)?.pop() {
                found.extend(roots(&lead, X)?);
            }
        }
        for (at, curve) in curves.iter().enumerate() {
            for other in curves[..at].iter().chain([&curve.derivative(Y)]) {
                found.extend(roots(&curve.resultant(other, Y)?, X)?);
            }
        }
        Ok(found)
    }

    /// Heights among which are those of the curves over an abscissa. Its conjugates add some that do no harm.
    fn heights(&self, curves: &[Poly], abscissa: &Algebraic) -> Result<Vec<Algebraic>> {
        let variables = self.ring.variables();
        let terms = (0..)
            .zip(abscissa.minimal_polynomial())
            .map(|(n, coefficient)| variables.power(X, n).scale(&coefficient));
        let equation = terms.fold(variables.constant(&Number::ZERO), |sum, term| sum.add(&term));
        let mut found = Vec::new();
        for curve in curves {
            found.extend(roots(
                &if curve.degree(X) > 0 { equation.resultant(curve, X)? } else { curve.clone() },
                Y,
            )?);
        }
        Ok(found)
    }

    /// The subject's sign at a point, or none if a condition fails or is undefined there.
    fn sign_if_allowed(&self, point: [&Algebraic; 2]) -> Result<Signs> {
        let mut signs = Signs::NONE;
        for (value, allowed) in self.conditions.iter().rev() {
            signs = Signs::of_number(&value.scale);
            for &(id, exponent) in &value.powers {
                let factor_sign = sign_at(&self.ring.poly(id), point)?;
                if factor_sign == Signs::ZERO && exponent < 0 {
                    return Ok(Signs::NONE);
                }
                signs =
                    signs.times(if exponent % 2 == 0 { factor_sign.times(factor_sign) } else { factor_sign });
            }
            if !allowed.allows(signs) {
                return Ok(Signs::NONE);
            }
        }
        Ok(signs)
    }

    /// Stops once the subject has shown the signs that make it useless to go on.
    fn signs(&self, enough: Signs) -> Result<Signs> {
        let curves: Vec<Poly> =
            self.factors.iter().map(|&id| self.ring.poly(id)).filter(|poly| poly.degree(Y) > 0).collect();
        let mut signs = Signs::NONE;
        for abscissa in samples(self.critical_abscissas(&curves)?)? {
            for height in samples(self.heights(&curves, &abscissa)?)? {
                limits::tick()?;
                signs = signs | self.sign_if_allowed([&height, &abscissa])?;
                if enough.within(signs) {
                    return Ok(Signs::REAL);
                }
            }
        }
        Ok(signs)
    }
}

fn is_rational_in(expr: &Expr, variables: &[Expr]) -> bool {
    let is_other = |part: &Expr| match part.binary(B::Power) {
        Some((_, exponent)) => !exponent.is_integer(),
        None => {
            part.rational().is_none()
                && !part.as_builtin().is_some_and(B::is_arithmetic)
                && !part.head_is(B::is_arithmetic)
                && !variables.contains(part)
        }
    };
    !expr.any(&is_other)
}

impl Case {
    /// The signs of a subject where the facts in these two variables hold.
    fn signs_in_plane(&mut self, subject: &Expr, variables: &[Expr], enough: Signs) -> Result<Signs> {
        if !is_rational_in(subject, variables)
            || !variables.iter().all(Expr::is_user_symbol)
            || !self.is_real(&variables[0])?
            || !self.is_real(&variables[1])?
        {
            return Ok(Signs::ANY);
        }
        let facts =
            self.atoms[..self.stated].iter().filter(|atom| is_rational_in(&atom.0, variables)).cloned();
        let statements: Vec<(Expr, Signs)> =
            [(subject.clone(), Signs::REAL)].into_iter().chain(facts).collect();
        Ok(limits::attempt(SIZE, || Plane::new(&statements, variables)?.signs(enough))?.unwrap_or(Signs::ANY))
    }

    /// The variables of an expression and of the facts that bear on it, if they are two and something is not linear.
    fn plane_of(&self, expr: &Expr) -> Option<Vec<Expr>> {
        let stated = &self.atoms[..self.stated];
        let mut variables = algebra::variables(expr);
        if let [only] = &variables[..] {
            variables = stated
                .iter()
                .map(|atom| algebra::variables(&atom.0))
                .find(|pair| pair.len() == 2 && pair.contains(only))?;
        }
        let is_linear = |sum: &Expr| sum.terms().iter().all(|term| term.without_coefficient().is_atom());
        (variables.len() == 2 && !(is_linear(expr) && stated.iter().all(|atom| is_linear(&atom.0))))
            .then_some(variables)
    }

    pub fn by_cells(&mut self, subject: &Expr) -> Result<Signs> {
        let Some(variables) = self.plane_of(subject) else { return Ok(Signs::ANY) };
        self.signs_in_plane(subject, &variables, Signs::POSITIVE | Signs::NEGATIVE | Signs::ZERO)
    }

    pub fn has_no_cell(&mut self) -> Result<bool> {
        let mut planes: Vec<Vec<Expr>> =
            self.atoms[..self.stated].iter().filter_map(|atom| self.plane_of(&atom.0)).collect();
        planes.sort();
        planes.dedup();
        planes.iter().try_fold(false, |found, variables| {
            Ok(found || self.signs_in_plane(&1.into(), variables, Signs::POSITIVE)? == Signs::NONE)
        })
    }
}
