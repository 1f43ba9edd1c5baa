//! Builds a number field as a tower. Each generator gets its minimal polynomial over the earlier
//! ones: the irreducible factor of a known equation that vanishes at its principal value.

use super::relations::Relation;
use crate::expr::{B, Expr};
use crate::flint::{Poly, PolyBuilder};
use crate::functions::{algebraic_value, enclose};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring};

const MAX_FIELD_DEGREE: f64 = 256.0;

fn check_degree(degree: f64) -> Result<()> {
    if degree > MAX_FIELD_DEGREE {
        return Err(Error::limit(format!("the extension passes the degree limit of {MAX_FIELD_DEGREE}")));
    }
    Ok(())
}

impl Ring {
    /// The degree of the number field over the rationals.
    pub fn field_degree(&self) -> f64 {
        self.constants().iter().map(|relation| relation.degree as f64).product()
    }

    pub fn check_field_degree(&self) -> Result<()> {
        check_degree(self.field_degree())
    }

    /// Makes a generator such as `Cos[Pi/7]` part of the field, if it is algebraic.
    pub fn adjoin_number(&mut self, variable: usize) -> Result<()> {
        let Some(value) = algebraic_value(&self.generators()[variable].expr)? else { return Ok(()) };
        self.adjoin_root(
            variable,
            &Poly::of_dense(&self.pool.variables, variable, &value.minimal_polynomial()),
            true,
        )
    }

    pub fn adjoin_radical(&mut self, relation: Relation) -> Result<()> {
        let base = self.generators()[relation.variable].base.number().cloned();
        // Real radicals of coprime integers that are not powers are independent, and so is I.
        let independent = base.as_ref().is_some_and(|base| base.is_positive() || *base == Number::i());
        if independent || relation.degree == 1 {
            self.add_relation(relation);
            return Ok(());
        }
        if base == Some((-1).into()) {
            if let Some(minimal) = self.root_of_unity_polynomial(relation.variable, 2 * relation.degree)? {
                return self.adjoin_with(relation.variable, &minimal);
            }
            let cyclotomic = Poly::cyclotomic(&self.pool.variables, relation.variable, 2 * relation.degree)?;
            return self.adjoin_root(relation.variable, &cyclotomic, true);
        }
        let equation = self.of_poly(&relation.equation()?)?;
        self.adjoin_root(relation.variable, &self.numerator_poly(&equation)?, false)
    }

    fn adjoin_root(
        &mut self,
        variable: usize,
        equation: &Poly,
        irreducible_over_rationals: bool,
    ) -> Result<()> {
        let degree = self.field_degree() * equation.degree(variable) as f64;
        if self.field_degree() > 1.0 {
            check_degree(degree)?;
            limits::spend(16 * (degree as u64).pow(3))?;
        }
        let mut candidates = match irreducible_over_rationals && self.field_degree() == 1.0 {
            true => vec![equation.clone()],
            false => self.irreducible_factors(equation)?,
        };
        let mut bits = 64;
        while candidates.len() > 1 {
            limits::check_integer_bits(f64::from(bits) * 16.0)?;
            let mut vanishing = Vec::new();
            for candidate in candidates {
                if !enclose(&self.poly_expr(&candidate)?, bits)?.is_some_and(|ball| ball.excludes_zero()) {
                    vanishing.push(candidate);
                }
            }
            (candidates, bits) = (vanishing, bits * 4);
            if bits > 1 << 14 && candidates.len() > 1 {
                return Err(Error::limit(
                    "the principal value of a radical cannot be isolated within the precision limit",
                ));
            }
        }
        let minimal = candidates
            .pop()
            .ok_or_else(|| Error::internal("an algebraic number is no root of its equation"))?;
        self.adjoin_with(variable, &minimal)
    }

    fn adjoin_with(&mut self, variable: usize, minimal: &Poly) -> Result<()> {
        let minimal = self.monic(minimal, false)?.1;
        let degree = self.numerator_poly(&minimal)?.degree(variable);
        let value = self.add(&Fraction::power(variable, degree as i64), &minimal.neg())?;
        let relation = self.relation(variable, degree, value, true)?;
        self.add_relation(relation);
        Ok(())
    }

    /// The reciprocal of a non-zero element of the field, with a rational denominator.
    pub fn invert_number(&mut self, number: &Fraction) -> Result<Fraction> {
        let occurs =
            |relation: &&Relation| number.ids(1).any(|id| self.involves(id, std::slice::from_ref(relation)));
        check_degree(
            self.constants().iter().filter(occurs).map(|relation| relation.degree as f64).product(),
        )?;
        let relations = self.constants().to_vec();
        let (cofactor, norm) = self.rationalize(number, &relations, false)?;
        self.flatten(&cofactor.times(&norm.recip()?))
    }

    /// The terms that differ only in algebraic numbers, and lead as people read a polynomial: by
    /// total degree if `graded`, then by the variables in alphabetical order, with constants last.
    fn leading_terms(&self, poly: &Poly, graded: bool) -> Vec<usize> {
        let generators = self.generators();
        let mut order: Vec<usize> =
            (0..generators.len()).rev().filter(|&at| !self.is_number_variable(at)).collect();
        order.sort_by_key(|&at| generators[at].expr.is_constant());
        let varying = &order[..order.partition_point(|&at| !generators[at].expr.is_constant())];
        let total = |exponents: &[u64]| {
            if graded { varying.iter().map(|&at| u128::from(exponents[at])).sum() } else { 0_u128 }
        };
        let compare = |a: &[u64], b: &[u64]| {
            let differing = order.iter().find(|&&at| a[at] != b[at]);
            differing.map_or(std::cmp::Ordering::Equal, |&at| a[at].cmp(&b[at]))
        };
        let (top, exponents) = (&mut poly.exponents(0)[..], &mut poly.exponents(0)[..]);
        let (mut top_total, mut terms) = (total(top), vec![0]);
        for term in 1..poly.len() {
            poly.read_exponents(term, exponents);
            match total(exponents).cmp(&top_total).then_with(|| compare(exponents, top)) {
                std::cmp::Ordering::Less => {}
                std::cmp::Ordering::Equal => terms.push(term),
                std::cmp::Ordering::Greater => {
                    top.copy_from_slice(exponents);
                    top_total = total(top);
                    terms.clear();
                    terms.push(term);
                }
            }
        }
        terms
    }

    /// The coefficient, an algebraic number, of the leading terms.
    pub fn leading_coefficient(&self, poly: &Poly, graded: bool) -> Poly {
        let mut builder = PolyBuilder::new(poly.variables());
        let others: Vec<usize> =
            (0..self.generators().len()).filter(|&at| !self.is_number_variable(at)).collect();
        for term in self.leading_terms(poly, graded) {
            let mut exponents = poly.exponents(term);
            for &at in &others {
                exponents[at] = 0;
            }
            builder.push(&poly.coefficient(term), &exponents);
        }
        builder.finish()
    }

    /// The first integer of the leading coefficient.
    pub fn leading_integer(&self, poly: &Poly, graded: bool) -> Number {
        poly.coefficient(self.leading_terms(poly, graded)[0])
    }

    /// The leading coefficient, and the polynomial divided by it.
    pub fn monic(&mut self, poly: &Poly, graded: bool) -> Result<(Fraction, Fraction)> {
        let lead = self.pool.intern(&self.leading_coefficient(poly, graded));
        let quotient = self.pool.intern(poly).times(&self.invert_number(&lead)?);
        Ok((lead, self.flatten(&quotient)?))
    }
}

/// Whether an expression can extend a field: an algebraic number, or one with radicals of polynomials.
pub(crate) fn is_algebraic(expr: &Expr) -> Result<bool> {
    fn by_radicals(expr: &Expr) -> Result<bool> {
        match (expr.builtin_head(), expr.args()) {
            (Some(B::Plus | B::Times), parts) => {
                parts.iter().try_fold(true, |all, part| Ok(all && limits::nested(|| by_radicals(part))?))
            }
            (Some(B::Power), [base, exponent]) if exponent.rational().is_some() => {
                limits::nested(|| by_radicals(base))
            }
            _ => Ok(expr.is_user_symbol() || algebraic_value(expr)?.is_some()),
        }
    }
    let is_root = |part: &Expr| part.binary(B::Power).is_some_and(|(_, exponent)| !exponent.is_integer());
    Ok((expr.is_constant() || expr.any(&is_root)) && by_radicals(expr)?)
}
