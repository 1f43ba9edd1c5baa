//! The polynomial operations whose cost must be estimated first.

use super::cost::{self, Estimate, Support};
use super::poly::Owned;
use super::runtime::stoppable;
use super::sys::{self, gated};
use super::{Poly, PolyBuilder};
use super::{easy_factors, integer, irreducible};
use crate::limits::{self, Cost, Error, Permit, Result};
use crate::number::Number;

/// Past this the set-up of the general method is no longer most of its time.
const MOST_DENSE_DEGREE: u64 = 64;

/// Factoring needs memory quadratic in the degree.
const MAX_FACTOR_DEGREE: u64 = 10_000;

type Factoring = unsafe extern "C" fn(
    *mut sys::fmpz_mpoly_factor_struct,
    *const sys::fmpz_mpoly_struct,
    *const sys::fmpz_mpoly_ctx_struct,
) -> i32;

pub(crate) struct Factorization {
    pub constant: Number,
    pub factors: Vec<(Poly, i64)>,
}

pub(super) fn succeeded(status: i32, operation: &str) -> Result<()> {
    if status != 0 {
        Ok(())
    } else {
        Err(Error::limit(format!("the input passes FLINT's size limit for {operation}")))
    }
}

pub(super) fn check_factor_degree(poly: &Poly) -> Result<()> {
    if poly.degrees().iter().all(|&degree| degree <= MAX_FACTOR_DEGREE) {
        return Ok(());
    }
    Err(Error::limit(format!("the polynomial passes the degree limit for factoring, {MAX_FACTOR_DEGREE}")))
}

impl Poly {
    pub fn mul(&self, other: &Self) -> Result<Self> {
        let steps = self.len() as f64 * other.len() as f64;
        if steps == 0.0 {
            return Ok(self.variables().constant(&Number::ZERO));
        }

        let bits = self.height_bits() + other.height_bits();
        let mut estimate =
            Estimate { degree: self.degree_bound() + other.degree_bound(), terms: steps, bits, steps };
        if self.len().min(other.len()) > 1 && estimate.is_too_large(self) {
            estimate.terms = steps.min(Support::of(self).times(&Support::of(other)).capacity());
        }
        let dense_degree = |poly: &Self| {
            let is_long = poly.variables().count() == 1 && poly.len() > 64;
            is_long.then(|| poly.top_degree()).filter(|&degree| degree < 2.0 * poly.len() as f64)
        };
        if let Some(degree) = dense_degree(self).and_then(|own| Some(own + dense_degree(other)?)) {
            // FLINT multiplies these by FFT.
            estimate.terms = degree + 1.0;
            estimate.steps = 4.0 * estimate.terms;
        }
        if let Some(product) = self.product_of_binary_forms(other, &estimate)? {
            return Ok(product);
        }
        let (a, b) = (self.clone(), other.clone());
        estimate.run(self, move |permit| {
            // SAFETY: the operands share a context, and the size of the product is checked.
            a.try_derive(|product| unsafe {
                gated!(permit, fmpz_mpoly_mul(product, a.raw(), b.raw(), a.context_with(&b)))
            })
        })
    }

    pub fn pow(&self, exponent: u64) -> Result<Self> {
        match exponent {
            0 => return Ok(self.variables().constant(&Number::ONE)),
            1 => return Ok(self.clone()),
            2 => return self.mul(self),
            _ if self.is_zero() => return Ok(self.clone()),
            _ => {}
        }
        let (n, length) = (exponent as f64, self.len() as f64);

        let terms = cost::binomial(n + length - 1.0, length - 1.0).min(Support::of(self).power(n).capacity());
        let norm = (0..self.len()).fold(Number::ZERO, |sum, term| &sum + &self.coefficient(term).abs());
        let base = self.clone();
        Estimate { degree: self.top_degree() * n, terms, bits: n * norm.log2(), steps: terms * length }.run(
            self,
            move |permit| {
                let mut power = Owned::new(base.variables());
                // SAFETY: the size of the power is checked.
                let status = unsafe {
                    gated!(permit, fmpz_mpoly_pow_ui(&mut power.raw, base.raw(), exponent, base.context()))
                }?;
                succeeded(status, "a power").map(|()| power.share())
            },
        )
    }

    /// The quotient, if the division is exact.
    pub fn divide(&self, divisor: &Self) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Err(Error::zero_denominator());
        }
        if self.is_zero() {
            return Ok(Some(self.clone()));
        }
        let mut estimate = cost::of_division(&[self, divisor], 1.0);
        estimate.steps = 4.0 * estimate.terms * divisor.len() as f64;
        if estimate.terms > 4096.0 + 2.0 * (self.len() + divisor.len()) as f64 {
            // A long division that fails can grow its coefficients without bound; a GCD cannot.
            let (_, quotient, rest) = self.gcd_cofactors(divisor)?;
            let unit = rest.is_constant() && rest.coefficient(0).abs().is_one();
            return Ok(unit.then(|| quotient.scale(&rest.coefficient(0))));
        }
        let (a, b) = (self.clone(), divisor.clone());
        estimate.run(self, move |permit| {
            let mut quotient = Owned::new(a.variables());
            // SAFETY: the operands share a context, and the divisor is not zero.
            let exact = unsafe {
                gated!(permit, fmpz_mpoly_divides(&mut quotient.raw, a.raw(), b.raw(), a.context_with(&b)))
            }?;
            Ok((exact != 0).then(|| quotient.share()))
        })
    }

    /// For non-zero polynomials: the GCD, and each operand divided by it.
    pub fn gcd_cofactors(&self, other: &Self) -> Result<(Self, Self, Self)> {
        let (a, b) = (self.clone(), other.clone());
        cost::of_division(&[self, other], 2.0).run(self, move |permit| {
            let [mut gcd, mut left, mut right] = [(); 3].map(|()| Owned::new(a.variables()));
            // SAFETY: the operands share a context, and the outputs are distinct.
            let status = unsafe {
                let context = a.context_with(&b);
                gated!(
                    permit,
                    fmpz_mpoly_gcd_cofactors(
                        &mut gcd.raw,
                        &mut left.raw,
                        &mut right.raw,
                        a.raw(),
                        b.raw(),
                        context,
                    )
                )
            }?;
            succeeded(status, "a GCD").map(|()| (gcd.share(), left.share(), right.share()))
        })
    }

    /// The irreducible factors of a non-zero polynomial.
    pub fn factor(&self) -> Result<Factorization> {
        check_factor_degree(self)?;
        if irreducible::is_shown(self)? {
            return Ok(Factorization { constant: self.content(), factors: vec![(self.primitive_part(), 1)] });
        }
        let mut rest = self.clone();
        let mut easy = easy_factors::take_cyclotomic_factors(&mut rest)?;
        easy.extend(easy_factors::take_small_factors(&mut rest)?);
        let degrees = rest.degrees();
        let mut present = (0..degrees.len()).filter(|&at| degrees[at] > 0);
        let mut all = match (present.next(), present.next()) {
            (None, _) => Factorization { constant: rest.coefficient(0), factors: Vec::new() },
            (Some(only), None) if degrees[only] <= MOST_DENSE_DEGREE => rest.factor_dense(only)?,
            _ => rest.factor_with(|permit| gated!(permit, fmpz_mpoly_factor), 3.0)?,
        };
        all.factors.extend(easy);
        Ok(all)
    }

    /// Coprime square-free factors of a non-zero polynomial.
    pub fn factor_square_free(&self) -> Result<Factorization> {
        self.factor_with(|permit| gated!(permit, fmpz_mpoly_factor_squarefree), 2.0)
    }

    fn factor_with(&self, algorithm: fn(&Permit) -> Factoring, order: f64) -> Result<Factorization> {
        let poly = self.clone();
        // SAFETY: the list is initialised first and cleared last. Its first `num` entries are valid,
        // and each is swapped with a valid zero.
        cost::of_division(&[self], order).run(self, move |permit| unsafe {
            let mut list = sys::fmpz_mpoly_factor_struct::default();
            sys::fmpz_mpoly_factor_init(&mut list, poly.context());
            let status = stoppable!(permit, algorithm(permit), &mut list, poly.raw(), poly.context())?;
            let take = |at| {
                let factor = poly.derive(|out| std::ptr::swap(out, list.poly.add(at)));
                (factor, *list.exp.add(at))
            };
            let factors = (0..list.num as usize).map(take).collect();
            let constant = integer::read(&list.constant[0]);
            sys::fmpz_mpoly_factor_clear(&mut list, poly.context());
            succeeded(status, "factoring").map(|()| Factorization { constant, factors })
        })
    }

    /// The resultant of two non-zero polynomials.
    pub fn resultant(&self, other: &Self, variable: usize) -> Result<Self> {
        let (m, n) = (self.degree(variable) as f64, other.degree(variable) as f64);
        let (degrees, others) = (self.degrees(), other.degrees());
        let width = |at: usize| {
            if at == variable { 1.0 } else { 1.0 + n * degrees[at] as f64 + m * others[at] as f64 }
        };
        let dense: f64 = (0..degrees.len()).map(width).product();
        let choices = |poly: &Self, rows: f64| cost::binomial(poly.len() as f64 + rows - 1.0, rows);
        let terms = dense.min(choices(self, n) * choices(other, m)).max(m + n);
        let row_bits = |poly: &Self| poly.height_bits() + (poly.len() as f64).log2();
        let estimate = Estimate {
            degree: (0..degrees.len()).map(width).fold(0.0, f64::max),
            terms,
            bits: n * row_bits(self) + m * row_bits(other),
            steps: terms * terms * m * n,
        };
        let (a, b) = (self.clone(), other.clone());
        estimate.run(self, move |permit| {
            let mut out = Owned::new(a.variables());
            // SAFETY: the operands share a context, and the variable is in range.
            let status = unsafe {
                gated!(
                    permit,
                    fmpz_mpoly_resultant(
                        &mut out.raw,
                        a.raw(),
                        b.raw(),
                        a.index(variable),
                        a.context_with(&b),
                    )
                )
            }?;
            succeeded(status, "a resultant").map(|()| out.share())
        })
    }

    /// An integer `s` and the remainder of `s` times this polynomial by non-zero divisors.
    ///
    /// Nothing bounds a whole reduction in advance, so it is made of products that each pass the gate.
    pub fn remainder_by(&self, divisors: &[Self]) -> Result<(Number, Self)> {
        if divisors.iter().any(Self::is_zero) {
            return Err(Error::zero_denominator());
        }
        let (mut scale, mut remainder) = (Number::ONE, self.clone());
        'again: loop {
            for divisor in divisors {
                let quotient = remainder.terms_over(&divisor.exponents(0))?;
                if !quotient.is_zero() {
                    let common = quotient.content().gcd(&divisor.coefficient(0));
                    let multiple = &divisor.coefficient(0) / &common;
                    remainder =
                        remainder.scale(&multiple).sub(&quotient.scale(&common.recip()).mul(divisor)?);
                    scale = &scale * &multiple;
                    limits::check_size(remainder.len() as f64)?;
                    continue 'again;
                }
            }
            return Ok((scale, remainder));
        }
    }

    /// The terms that a monomial divides, divided by it.
    fn terms_over(&self, monomial: &[u64]) -> Result<Self> {
        limits::spend(1 + self.len() as u64 / 4)?;
        let (mut builder, mut exponents) =
            (PolyBuilder::new(self.variables()), self.variables().zero_exponents());
        for term in 0..self.len() {
            self.read_exponents(term, &mut exponents);
            if exponents.iter().zip(monomial).all(|(exponent, needed)| exponent >= needed) {
                exponents.iter_mut().zip(monomial).for_each(|(exponent, needed)| *exponent -= needed);
                builder.push(&self.coefficient(term), &exponents);
            }
        }
        Ok(builder.finish())
    }

    /// Replaces a variable by a polynomial, by Horner's rule.
    pub fn substitute(&self, variable: usize, value: &Self) -> Result<Self> {
        let mut result = self.variables().constant(&Number::ZERO);
        let mut above = self.degree(variable);
        for (exponent, coefficient) in self.coefficients_in(variable)?.into_iter().rev() {
            result = result.mul(&value.pow(above - exponent)?)?.add(&coefficient);
            above = exponent;
        }
        result.mul(&value.pow(above)?)
    }

    /// The cyclotomic polynomial of a positive order, in one of the variables.
    pub fn cyclotomic(variables: &super::Variables, variable: usize, order: u64) -> Result<Self> {
        let (variables, degree) = (variables.clone(), order as f64);
        Cost { degree, size: 64.0 * degree, bits: 64.0, work: 256.0 * degree, stack: 0.0 }.run(
            move |permit| {
                let (mut builder, mut exponents) = (PolyBuilder::new(&variables), variables.zero_exponents());
                let mut dense = sys::fmpz_poly_struct::default();
                // SAFETY: `dense` is initialised first and cleared last, and is read within its length.
                unsafe {
                    sys::fmpz_poly_init(&mut dense);
                    gated!(permit, fmpz_poly_cyclotomic(&mut dense, order.max(1)))?;
                    for at in 0..dense.length as usize {
                        exponents[variable] = at as u64;
                        builder.push(&integer::read(&*dense.coeffs.add(at)), &exponents);
                    }
                    sys::fmpz_poly_clear(&mut dense);
                }
                Ok(builder.finish())
            },
        )
    }
}
