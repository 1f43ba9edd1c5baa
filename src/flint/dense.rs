//! Polynomials in one variable, by their ascending integer coefficients.

use super::integer::{self, Fmpz};
use super::sys::{self, gated};
use super::{Factorization, Poly, PolyBuilder, Variables, cost, runtime};
use crate::limits::{Permit, Result};
use crate::number::Number;

pub(super) struct Dense(pub sys::fmpz_poly_struct);

impl Dense {
    pub fn new(permit: &Permit, coefficients: &[Number]) -> Result<Self> {
        let mut poly = Self(sys::fmpz_poly_struct::default());
        // SAFETY: initialises a fresh struct, which grows as coefficients are set.
        unsafe {
            sys::fmpz_poly_init(&mut poly.0);
            for (at, coefficient) in (0..).zip(coefficients) {
                gated!(permit, fmpz_poly_set_coeff_fmpz(&mut poly.0, at, &Fmpz::new(coefficient).0))?;
            }
        }
        Ok(poly)
    }
}

pub(super) fn coefficients_of(poly: &sys::fmpz_poly_struct) -> Vec<Number> {
    // SAFETY: the coefficients below the length are valid.
    (0..poly.length as usize).map(|at| unsafe { integer::read(&*poly.coeffs.add(at)) }).collect()
}

impl Drop for Dense {
    fn drop(&mut self) {
        if !runtime::is_stopped() {
            // SAFETY: initialised in `new`, and cleared once.
            unsafe { sys::fmpz_poly_clear(&mut self.0) }
        }
    }
}

impl Poly {
    pub fn of_dense(variables: &Variables, variable: usize, coefficients: &[Number]) -> Self {
        let (mut builder, mut exponents) = (PolyBuilder::new(variables), variables.zero_exponents());
        for (exponent, coefficient) in coefficients.iter().enumerate().rev() {
            exponents[variable] = exponent as u64;
            builder.push(coefficient, &exponents);
        }
        builder.finish()
    }

    /// For a polynomial of moderate degree that has no other variable.
    pub fn to_dense(&self, variable: usize) -> Vec<Number> {
        let mut coefficients = vec![Number::ZERO; self.degree(variable) as usize + 1];
        for (coefficient, exponents) in self.terms() {
            coefficients[exponents[variable] as usize] = coefficient;
        }
        coefficients
    }

    /// The degree of a homogeneous polynomial in two variables with few gaps.
    fn degree_as_binary_form(&self) -> Option<u64> {
        const LEAST_TERMS: usize = 12;
        if self.variables().count() != 2 || self.len() < LEAST_TERMS {
            return None;
        }
        let degree_of = |term: usize| self.exponents(term).iter().sum::<u64>();
        let degree = degree_of(0);
        let is_homogeneous = || (1..self.len()).rev().all(|term| degree_of(term) == degree);
        (degree <= 2 * self.len() as u64 && is_homogeneous()).then_some(degree)
    }

    /// A binary form with 1 for its second variable.
    fn in_first_variable(&self, permit: &Permit) -> Result<Dense> {
        let mut dense = Dense::new(permit, &[])?;
        for term in 0..self.len() {
            let exponent = self.exponents(term)[0] as i64;
            // SAFETY: the term exists, and the polynomial grows as coefficients are set.
            unsafe {
                gated!(permit, fmpz_poly_set_coeff_fmpz(&mut dense.0, exponent, self.raw().coeffs.add(term)))
            }?;
        }
        Ok(dense)
    }

    /// FLINT multiplies those term by term, but polynomials in one variable as long integers.
    pub(super) fn product_of_binary_forms(
        &self,
        other: &Self,
        estimate: &cost::Estimate,
    ) -> Result<Option<Self>> {
        let degree = self.degree_as_binary_form().and_then(|own| Some(own + other.degree_as_binary_form()?));
        let Some(degree) = degree else { return Ok(None) };
        let (a, b) = (self.clone(), other.clone());
        let multiply = move |permit: &Permit| {
            let (left, right) = (a.in_first_variable(permit)?, b.in_first_variable(permit)?);
            let mut dense = Dense::new(permit, &[])?;
            // SAFETY: all three are initialised.
            unsafe { gated!(permit, fmpz_poly_mul(&mut dense.0, &left.0, &right.0)) }?;
            // SAFETY: the coefficients below the length are valid. Descending terms that are not zero are canonical.
            a.try_derive(|product| unsafe {
                for exponent in (0..dense.0.length as u64).rev() {
                    let (coefficient, exponents) =
                        (dense.0.coeffs.add(exponent as usize), [exponent, degree - exponent]);
                    if *coefficient != 0 {
                        gated!(
                            permit,
                            fmpz_mpoly_push_term_fmpz_ui(
                                product,
                                coefficient,
                                exponents.as_ptr(),
                                a.context()
                            )
                        )?;
                    }
                }
                Ok(())
            })
        };
        estimate.run(self, multiply).map(Some)
    }

    /// The same factors as in several variables, where FLINT would spend most of its time on setting up.
    pub(super) fn factor_dense(&self, variable: usize) -> Result<Factorization> {
        let coefficients = self.to_dense(variable);
        // SAFETY: the list is initialised first and cleared last, and its first `num` entries are valid.
        let (constant, factors) = cost::of_division(&[self], 3.0).run(self, move |permit| unsafe {
            let mut list = sys::fmpz_poly_factor_struct::default();
            sys::fmpz_poly_factor_init(&mut list);
            gated!(permit, fmpz_poly_factor(&mut list, &Dense::new(permit, &coefficients)?.0))?;
            let read = |at: usize| (coefficients_of(&*list.p.add(at)), *list.exp.add(at));
            let found = (integer::read(&list.c), (0..list.num as usize).map(read).collect::<Vec<_>>());
            sys::fmpz_poly_factor_clear(&mut list);
            Ok(found)
        })?;
        let sparse = |(factor, count): (Vec<Number>, i64)| {
            (Self::of_dense(self.variables(), variable, &factor), count)
        };
        Ok(Factorization { constant, factors: factors.into_iter().map(sparse).collect() })
    }
}
