//! Polynomials modulo a prime. They come and go as integer polynomials with residues as coefficients.

use super::integer::{self, Fmpz};
use super::poly_algorithms::{check_factor_degree, succeeded};
use super::runtime;
use super::sys::{self, gated};
use super::{Factorization, Poly, PolyBuilder, Variables, cost};
use crate::limits::{Cost, Error, Permit, Result};
use crate::number::{Number, is_probably_prime, modular_inverse};

/// A modulus that is known to be prime. FLINT aborts on any other.
#[derive(Clone)]
pub(crate) struct Prime(Number);

impl Prime {
    pub fn new(n: &Number) -> Result<Option<Self>> {
        if !n.is_integer() || !n.is_positive() {
            return Ok(None);
        }
        Ok(is_probably_prime(n)?.then(|| Self(n.clone())))
    }

    pub fn value(&self) -> &Number {
        &self.0
    }

    pub fn reduce(&self, poly: &Poly) -> Poly {
        poly.map_coefficients(|coefficient| coefficient.modulo(&self.0))
    }

    /// The residue of a rational, unless the prime divides its denominator.
    pub fn residue(&self, rational: &Number) -> Option<Number> {
        let inverse = modular_inverse(&rational.denominator(), &self.0)?;
        Some((&rational.numerator() * &inverse).modulo(&self.0))
    }

    /// For polynomials that are not zero modulo the prime: the monic GCD and both cofactors.
    pub fn gcd_cofactors(&self, a: &Poly, b: &Poly) -> Result<[Poly; 3]> {
        let (prime, left, right) = (self.clone(), a.clone(), b.clone());
        let mut estimate = cost::of_division(&[a, b], 2.0);
        estimate.bits = self.0.bits() as f64;
        estimate.run(a, move |permit| {
            let field = Field::new(permit, left.variables(), &prime)?;
            let (a, b) = (field.import(&left), field.import(&right));
            let [mut g, mut p, mut q] = [(); 3].map(|()| field.zero());
            // SAFETY: all five polynomials belong to `field`, whose modulus is prime.
            let status = unsafe {
                gated!(
                    permit,
                    fmpz_mod_mpoly_gcd_cofactors(
                        &mut g.raw,
                        &mut p.raw,
                        &mut q.raw,
                        &a.raw,
                        &b.raw,
                        &*field.raw,
                    )
                )
            }?;
            succeeded(status, "a GCD").map(|()| [g, p, q].map(|part| field.export(&part.raw)))
        })
    }

    /// The monic irreducible factors of a polynomial that is not zero modulo the prime.
    pub fn factor(&self, poly: &Poly) -> Result<Factorization> {
        check_factor_degree(poly)?;
        let (prime, input) = (self.clone(), poly.clone());
        let mut estimate = cost::of_division(&[poly], 3.0);
        estimate.steps *= self.0.bits() as f64;
        estimate.bits = self.0.bits() as f64;
        estimate.run(poly, move |permit| {
            let field = Field::new(permit, input.variables(), &prime)?;
            let input = field.import(&input);
            let mut list = sys::fmpz_mod_mpoly_factor_struct::default();
            // SAFETY: the list is initialised first and cleared last; its first `num` entries are valid.
            unsafe {
                sys::fmpz_mod_mpoly_factor_init(&mut list, &*field.raw);
                let status = gated!(permit, fmpz_mod_mpoly_factor(&mut list, &input.raw, &*field.raw))?;
                let entry = |at| (field.export(&*list.poly.add(at)), *list.exp.add(at));
                let factors = (0..list.num as usize).map(entry).collect();
                let constant = integer::read(&list.constant[0]);
                sys::fmpz_mod_mpoly_factor_clear(&mut list, &*field.raw);
                succeeded(status, "factoring").map(|()| Factorization { constant, factors })
            }
        })
    }
}

struct Field {
    raw: Box<sys::fmpz_mod_mpoly_ctx_struct>,
    variables: Variables,
    prime: Prime,
}

struct Element<'a> {
    raw: sys::fmpz_mod_mpoly_struct,
    field: &'a Field,
}

impl Field {
    fn new(permit: &Permit, variables: &Variables, prime: &Prime) -> Result<Self> {
        let (mut raw, modulus) = (Box::<sys::fmpz_mod_mpoly_ctx_struct>::default(), Fmpz::new(&prime.0));
        let count = variables.count() as i64;
        // SAFETY: the count is positive and the modulus is at least 2.
        unsafe {
            gated!(permit, fmpz_mod_mpoly_ctx_init(&mut *raw, count, sys::ordering_t_ORD_LEX, &modulus.0))
        }?;
        Ok(Self { raw, variables: variables.clone(), prime: prime.clone() })
    }

    fn zero(&self) -> Element<'_> {
        let mut raw = sys::fmpz_mod_mpoly_struct::default();
        // SAFETY: initialises a fresh struct.
        unsafe { sys::fmpz_mod_mpoly_init(&mut raw, &*self.raw) };
        Element { raw, field: self }
    }

    fn import(&self, poly: &Poly) -> Element<'_> {
        assert_eq!(poly.variables().count(), self.variables.count());
        let mut element = self.zero();
        for (coefficient, exponents) in poly.terms() {
            let residue = Fmpz::new(&coefficient.modulo(&self.prime.0));
            if residue.0 != 0 {
                // SAFETY: there is an exponent per variable. Terms arrive in order and are not zero.
                unsafe {
                    sys::fmpz_mod_mpoly_push_term_fmpz_ui(
                        &mut element.raw,
                        &residue.0,
                        exponents.as_ptr(),
                        &*self.raw,
                    );
                }
            }
        }
        element
    }

    fn export(&self, raw: &sys::fmpz_mod_mpoly_struct) -> Poly {
        let (mut builder, mut exponents) =
            (PolyBuilder::new(&self.variables), self.variables.zero_exponents());
        for term in 0..raw.length {
            // SAFETY: the index is in range, and the buffer has a slot per variable.
            let coefficient = unsafe {
                sys::fmpz_mod_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), raw, term, &*self.raw);
                integer::read(&*raw.coeffs.add(term as usize))
            };
            builder.push(&coefficient, &exponents);
        }
        builder.finish()
    }
}

impl Drop for Field {
    fn drop(&mut self) {
        if !runtime::is_stopped() {
            // SAFETY: initialised in `new`; its elements borrow it and are gone.
            unsafe { sys::fmpz_mod_mpoly_ctx_clear(&mut *self.raw) }
        }
    }
}

impl Drop for Element<'_> {
    fn drop(&mut self) {
        if !runtime::is_stopped() {
            // SAFETY: initialised in `zero`, and cleared once.
            unsafe { sys::fmpz_mod_mpoly_clear(&mut self.raw, &*self.field.raw) }
        }
    }
}

/// A prime below 2^62, with arithmetic on residues in machine words.
#[derive(Clone, Copy)]
pub(crate) struct WordPrime(u64);

impl WordPrime {
    pub const MERSENNE: Self = Self((1 << 61) - 1);

    pub fn new(n: u64) -> Option<Self> {
        // SAFETY: a pure function of any word.
        (n < 1 << 62 && unsafe { sys::n_is_prime(n) } != 0).then_some(Self(n))
    }

    pub fn value(self) -> u64 {
        self.0
    }

    /// The function that multiplies a residue by this one, with Shoup's quotient in place of a division.
    #[inline]
    pub fn multiplier(self, factor: u64) -> impl Fn(u64) -> u64 {
        let ratio = ((u128::from(factor) << 64) / u128::from(self.0)) as u64;
        move |residue| {
            let quotient = ((u128::from(ratio) * u128::from(residue)) >> 64) as u64;
            let rest = factor.wrapping_mul(residue).wrapping_sub(quotient.wrapping_mul(self.0));
            if rest >= self.0 { rest - self.0 } else { rest }
        }
    }

    pub fn general(self) -> Prime {
        Prime((self.0 as i64).into())
    }

    pub fn add(self, a: u64, b: u64) -> u64 {
        if a + b >= self.0 { a + b - self.0 } else { a + b }
    }

    pub fn neg(self, a: u64) -> u64 {
        (self.0 - a) % self.0
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..64 - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    pub fn inverse(self, a: u64) -> Option<u64> {
        // SAFETY: a non-zero residue modulo a prime is invertible.
        (!a.is_multiple_of(self.0)).then(|| unsafe { sys::n_invmod(a % self.0, self.0) })
    }

    pub fn evaluate(self, poly: &Poly, point: &[u64]) -> u64 {
        assert!(point.len() == poly.variables().count() && point.iter().all(|&residue| residue < self.0));
        let mut modulus = sys::nmod_t::default();
        // SAFETY: the modulus is not zero, and the point has a reduced residue per variable.
        unsafe {
            sys::nmod_init(&mut modulus, self.0);
            sys::fmpz_mpoly_evaluate_all_nmod(poly.raw(), point.as_ptr(), poly.context(), modulus)
        }
    }

    /// The roots of a polynomial given by ascending coefficients, if they are as many as its degree,
    /// distinct and not zero.
    pub fn all_roots(self, coefficients: &[u64]) -> Option<Vec<u64>> {
        if coefficients.len() < 2 || coefficients[0] == 0 || coefficients.last() == Some(&0) {
            return None;
        }
        let (coefficients, degree) = (coefficients.to_vec(), coefficients.len() as f64);
        let find = move |permit: &Permit| {
            if let [c, b, a] = coefficients[..] {
                return Ok(self.quadratic_roots(a, b, c));
            }
            let (mut poly, mut roots) = (sys::nmod_poly_struct::default(), vec![0; coefficients.len() - 1]);
            // SAFETY: `poly` is initialised first and cleared last; `roots` has room for its degree.
            let split = unsafe {
                sys::nmod_poly_init(&mut poly, self.0);
                for (at, &coefficient) in coefficients.iter().enumerate() {
                    gated!(permit, nmod_poly_set_coeff_ui(&mut poly, at as i64, coefficient))?;
                }
                let split = gated!(permit, nmod_poly_find_distinct_nonzero_roots(roots.as_mut_ptr(), &poly))?;
                sys::nmod_poly_clear(&mut poly);
                split
            };
            Ok((split != 0).then_some(roots))
        };
        Cost { degree, size: degree, bits: 64.0, work: 64.0 * degree * degree, stack: 0.0 }
            .run_or_record(find)?
    }

    /// The two roots of `a x^2 + b x + c`. The formula is far quicker than a search, and most primes fail at the
    /// Jacobi symbol.
    fn quadratic_roots(self, a: u64, b: u64, c: u64) -> Option<Vec<u64>> {
        let scale = self.inverse(self.add(a, a))?;
        let discriminant = self.add(self.mul(b, b), self.neg(self.mul(4, self.mul(a, c))));
        // SAFETY: a pure function of a reduced residue and a prime. It gives 0 where there is no root.
        let root = unsafe { sys::n_sqrtmod(discriminant, self.0) };
        let solution = |root| self.mul(self.add(root, self.neg(b)), scale);
        (root != 0).then(|| vec![solution(root), solution(self.neg(root))])
    }

    /// The inverse of a square matrix, given by rows.
    pub fn invert(self, rows: &[Vec<u64>]) -> Option<Vec<Vec<u64>>> {
        let (rows, order) = (rows.to_vec(), rows.len() as f64);
        let cost =
            Cost { degree: 0.0, size: order * order / 2.0, bits: 64.0, work: order.powi(3), stack: 0.0 };
        cost.run_or_record(move |permit| self.inverse_matrix(permit, &rows))?
    }

    fn inverse_matrix(self, permit: &Permit, rows: &[Vec<u64>]) -> Result<Option<Vec<Vec<u64>>>> {
        let n = rows.len() as i64;
        assert!(rows.iter().all(|row| row.len() == rows.len()));
        let (mut matrix, mut inverse) = (sys::nmod_mat_struct::default(), sys::nmod_mat_struct::default());
        // SAFETY: both matrices are n by n, initialised first and cleared last; indices are below n.
        unsafe {
            gated!(permit, nmod_mat_init(&mut matrix, n, n, self.0))?;
            gated!(permit, nmod_mat_init(&mut inverse, n, n, self.0))?;
            for (i, row) in (0..).zip(rows) {
                (0..)
                    .zip(row)
                    .for_each(|(j, entry)| sys::nmod_mat_set_entry(&mut matrix, i, j, entry % self.0));
            }
            let regular = gated!(permit, nmod_mat_inv(&mut inverse, &matrix))? != 0;
            let row = |i| (0..n).map(|j| sys::nmod_mat_get_entry(&inverse, i, j)).collect();
            let result = regular.then(|| (0..n).map(row).collect());
            sys::nmod_mat_clear(&mut matrix);
            sys::nmod_mat_clear(&mut inverse);
            Ok(result)
        }
    }
}

/// The fraction with small numerator and denominator that has the given residue.
pub(crate) fn reconstruct_rational(residue: &Number, modulus: &Number) -> Result<Option<Number>> {
    if *modulus <= Number::from(2) {
        return Err(Error::internal("rational reconstruction needs a modulus above 2"));
    }
    let cost = Cost::of_number(modulus.bits() as f64, 512.0);
    let (residue, modulus) = (residue.modulo(modulus), modulus.clone());
    cost.run(move |permit| {
        let (residue, modulus) = (Fmpz::new(&residue), Fmpz::new(&modulus));
        let mut fraction = sys::fmpq { num: 0, den: 1 };
        // SAFETY: the modulus is above 2 and the residue is reduced, as the call requires.
        let found = unsafe { gated!(permit, fmpq_reconstruct_fmpz(&mut fraction, &residue.0, &modulus.0)) }?;
        let (top, bottom) = (Fmpz(fraction.num), Fmpz(fraction.den));
        Ok((found != 0).then(|| &top.to_number() / &bottom.to_number()))
    })
}

#[test]
fn the_roots_of_quadratics_are_those_that_a_search_finds() {
    let mut rng = fastrand::Rng::with_seed(1);
    for p in [3, 7, 17, 1009] {
        for _ in 0..200 {
            let (a, b, c) = (rng.u64(1..p), rng.u64(..p), rng.u64(1..p));
            let searched: Vec<u64> = (0..p).filter(|x| (a * x * x + b * x + c) % p == 0).collect();
            let mut found = WordPrime(p).all_roots(&[c, b, a]).unwrap_or_default();
            found.sort();
            assert_eq!(found, if searched.len() == 2 { searched } else { Vec::new() }, "{a} {b} {c} {p}");
        }
    }
}
