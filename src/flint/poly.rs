//! Immutable multivariate polynomials over the integers, in lexicographic order.
//!
//! Operands must share their `Variables`. Every exponent fits in 62 bits.

use super::cost::STACK_PER_BIT;
use super::integer::{self, Fmpz};
use super::runtime;
use super::sys::{self, gated};
use crate::limits::{self, Cost, Permit, Result};
use crate::number::Number;
use once_cell::sync::OnceCell;

use smallvec::{SmallVec, smallvec};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

const FEW_VARIABLES: usize = 8;
pub(crate) type Exponents = SmallVec<[u64; FEW_VARIABLES]>;
/// With at most this many bits of exponents in a term, a sort fits the stack that every call has.
const SHALLOW_SORT_BITS: f64 = 512.0;

/// A FLINT context. It is plain data and needs no clearing.
#[derive(Clone)]
pub(crate) struct Variables(Arc<sys::fmpz_mpoly_ctx_struct>);

impl Variables {
    /// At least one variable is made, since FLINT's algorithms assume one.
    pub fn new(count: usize) -> Self {
        static COMMON: [OnceCell<Variables>; 32] = [const { OnceCell::new() }; 32];
        let make = || {
            let mut context = sys::fmpz_mpoly_ctx_struct::default();
            // SAFETY: the count is positive and the order is one of FLINT's.
            unsafe { sys::fmpz_mpoly_ctx_init(&mut context, count.max(1) as i64, sys::ordering_t_ORD_LEX) };
            Self(Arc::new(context))
        };
        COMMON.get(count).map_or_else(make, |slot| slot.get_or_init(make).clone())
    }

    pub fn count(&self) -> usize {
        self.0.minfo[0].nvars as usize
    }

    #[inline]
    pub fn zero_exponents(&self) -> Exponents {
        match self.count() {
            count @ ..=FEW_VARIABLES => Exponents::from_buf_and_len([0; FEW_VARIABLES], count),
            count => smallvec![0; count],
        }
    }

    pub fn constant(&self, integer: &Number) -> Poly {
        self.monomial(integer, &self.zero_exponents())
    }

    pub fn monomial(&self, coefficient: &Number, exponents: &[u64]) -> Poly {
        let mut builder = PolyBuilder::new(self);
        builder.push(coefficient, exponents);
        builder.0.share()
    }

    pub fn power(&self, variable: usize, exponent: u64) -> Poly {
        let mut exponents = self.zero_exponents();
        exponents[variable] = exponent;
        self.monomial(&Number::ONE, &exponents)
    }
}

pub(super) struct Owned {
    pub raw: sys::fmpz_mpoly_struct,
    variables: Variables,
}

// SAFETY: the buffers belong to this value alone, shared access only reads them, and FLINT's
// integer allocator lets any thread free an integer.
unsafe impl Send for Owned {}
// SAFETY: as above.
unsafe impl Sync for Owned {}

impl Owned {
    pub fn new(variables: &Variables) -> Self {
        super::free_caches_at_thread_exit();
        let mut raw = sys::fmpz_mpoly_struct::default();
        // SAFETY: initialises a fresh struct.
        unsafe { sys::fmpz_mpoly_init(&mut raw, &*variables.0) };
        Self { raw, variables: variables.clone() }
    }

    pub fn share(self) -> Poly {
        Poly(Arc::new(self))
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        if !runtime::is_stopped() {
            // SAFETY: initialised in `new`, and cleared once.
            unsafe { sys::fmpz_mpoly_clear(&mut self.raw, &*self.variables.0) }
        }
    }
}

/// Collects terms in any order.
pub(crate) struct PolyBuilder(Owned);

impl PolyBuilder {
    /// With room for a short polynomial, which FLINT would otherwise move twice as it grows.
    pub fn new(variables: &Variables) -> Self {
        const FEW_TERMS: i64 = 4;
        let mut owned = Owned::new(variables);
        // SAFETY: the polynomial is initialised in this context.
        unsafe { sys::fmpz_mpoly_fit_length(&mut owned.raw, FEW_TERMS, &*variables.0) };
        Self(owned)
    }

    pub fn push(&mut self, integer: &Number, exponents: &[u64]) {
        assert_eq!(exponents.len(), self.0.variables.count());
        if !integer.is_zero() {
            let (coefficient, context) = (Fmpz::new(integer), &*self.0.variables.0);
            // SAFETY: there is one exponent per variable.
            unsafe {
                sys::fmpz_mpoly_push_term_fmpz_ui(
                    &mut self.0.raw,
                    &coefficient.0,
                    exponents.as_ptr(),
                    context,
                )
            }
        }
    }

    /// Past a limit, the failure is recorded and the result is 1.
    pub fn finish(self) -> Poly {
        let owned = self.0;
        let variables = owned.variables.clone();
        let exponent_bits = variables.count() as f64 * owned.raw.bits as f64;
        let stack = if exponent_bits > SHALLOW_SORT_BITS { exponent_bits * STACK_PER_BIT } else { 0.0 };
        // The terms exist already, and their builder has counted them.
        let cost = Cost {
            degree: 0.0,
            size: 0.0,
            bits: 0.0,
            work: owned.raw.length as f64 * exponent_bits / 8.0,
            stack,
        };
        let mut unsorted = Some(owned);
        let sort = move |permit: &Permit| {
            let mut owned = unsorted.take().expect("the work runs once");
            // SAFETY: both calls accept unsorted terms, and together restore the canonical form. The terms are
            // older than the job, so the calls are not ones that can be stopped.
            unsafe {
                gated!(permit, fmpz_mpoly_sort_terms)(&mut owned.raw, &*owned.variables.0);
                sys::fmpz_mpoly_combine_like_terms(&mut owned.raw, &*owned.variables.0);
            }
            Ok(owned.share())
        };
        cost.run_or_record(sort).unwrap_or_else(|| variables.constant(&Number::ONE))
    }
}

#[derive(Clone)]
pub(crate) struct Poly(Arc<Owned>);

impl Poly {
    pub(super) fn raw(&self) -> &sys::fmpz_mpoly_struct {
        &self.0.raw
    }

    pub(super) fn context(&self) -> &sys::fmpz_mpoly_ctx_struct {
        &self.0.variables.0
    }

    /// The context, after checking that `other` can be used with it.
    pub(super) fn context_with(&self, other: &Self) -> &sys::fmpz_mpoly_ctx_struct {
        assert_eq!(self.variables().count(), other.variables().count());
        self.context()
    }

    pub(super) fn index(&self, variable: usize) -> i64 {
        assert!(variable < self.variables().count());
        variable as i64
    }

    /// A new polynomial over the same variables, written by `fill`.
    pub(super) fn derive(&self, fill: impl FnOnce(&mut sys::fmpz_mpoly_struct)) -> Self {
        let mut result = Owned::new(self.variables());
        fill(&mut result.raw);
        result.share()
    }

    /// `derive`, by calls that can be stopped.
    pub(super) fn try_derive<R>(
        &self,
        fill: impl FnOnce(&mut sys::fmpz_mpoly_struct) -> Result<R>,
    ) -> Result<Self> {
        let mut result = Owned::new(self.variables());
        fill(&mut result.raw).map(|_| result.share())
    }

    pub fn variables(&self) -> &Variables {
        &self.0.variables
    }

    pub fn len(&self) -> usize {
        self.raw().length as usize
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub fn is_constant(&self) -> bool {
        // SAFETY: reads a valid polynomial.
        unsafe { sys::fmpz_mpoly_is_fmpz(self.raw(), self.context()) != 0 }
    }

    /// The coefficient of a term; term 0 is the leading one.
    pub fn coefficient(&self, term: usize) -> Number {
        assert!(term < self.len());
        // SAFETY: the index is in range, and coefficients in range are initialised.
        unsafe { integer::read(&*self.raw().coeffs.add(term)) }
    }

    pub fn read_exponents(&self, term: usize, exponents: &mut [u64]) {
        assert!(term < self.len() && exponents.len() == self.variables().count());
        // SAFETY: the index is in range, the buffer has a slot per variable, and exponents fit a word.
        unsafe {
            sys::fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), self.raw(), term as i64, self.context())
        }
    }

    pub fn exponents(&self, term: usize) -> Exponents {
        let mut exponents = self.variables().zero_exponents();
        self.read_exponents(term, &mut exponents);
        exponents
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Number, Exponents)> + '_ {
        (0..self.len()).map(|term| (self.coefficient(term), self.exponents(term)))
    }

    /// The degree in each variable; zeros for the zero polynomial.
    pub fn degrees(&self) -> Exponents {
        let mut degrees = self.variables().zero_exponents();
        if !self.is_zero() {
            // SAFETY: the buffer has a slot per variable, and the degrees are non-negative words.
            unsafe { sys::fmpz_mpoly_degrees_si(degrees.as_mut_ptr().cast(), self.raw(), self.context()) };
        }
        degrees
    }

    pub fn degree(&self, variable: usize) -> u64 {
        // SAFETY: the variable is in range.
        unsafe { sys::fmpz_mpoly_degree_si(self.raw(), self.index(variable), self.context()).max(0) as u64 }
    }

    /// The bits of the largest coefficient.
    pub fn height_bits(&self) -> f64 {
        // SAFETY: reads a valid polynomial.
        unsafe { sys::fmpz_mpoly_max_bits(self.raw()).abs() as f64 }
    }

    pub fn add(&self, other: &Self) -> Self {
        // SAFETY: the operands share a context.
        self.derive(|sum| unsafe {
            sys::fmpz_mpoly_add(sum, self.raw(), other.raw(), self.context_with(other))
        })
    }

    pub fn sub(&self, other: &Self) -> Self {
        // SAFETY: the operands share a context.
        self.derive(|out| unsafe {
            sys::fmpz_mpoly_sub(out, self.raw(), other.raw(), self.context_with(other))
        })
    }

    /// Multiplies by a rational whose denominator divides every coefficient.
    pub fn scale(&self, factor: &Number) -> Self {
        if factor.is_one() {
            return self.clone();
        }
        let (poly, top, bottom) = (self.clone(), factor.numerator(), factor.denominator());
        let multiply = move |permit: &Permit| {
            let (top, bottom) = (Fmpz::new(&top), Fmpz::new(&bottom));
            // SAFETY: a denominator is never zero, and FLINT lets the output alias the input.
            poly.try_derive(|out| unsafe {
                let out = &raw mut *out;
                gated!(permit, fmpz_mpoly_scalar_mul_fmpz(out, poly.raw(), &top.0, poly.context()))?;
                if bottom.0 != 1 {
                    gated!(permit, fmpz_mpoly_scalar_divexact_fmpz(out, out, &bottom.0, poly.context()))?;
                }
                Ok(())
            })
        };
        self.coefficient_cost(factor.bits() as f64, 1.0)
            .run_or_record(multiply)
            .unwrap_or_else(|| self.clone())
    }

    /// For an operation on each coefficient that lengthens it by some bits, and costs so many products.
    fn coefficient_cost(&self, added_bits: f64, products: f64) -> Cost {
        let (terms, bits) = (self.len() as f64, self.height_bits() + added_bits);
        let words = 1.0 + bits / 64.0;
        Cost {
            degree: 0.0,
            size: terms * added_bits / 256.0,
            bits,
            work: terms * words * (words * products).min(64.0 * products),
            stack: 0.0,
        }
    }

    /// The GCD of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Number {
        if !self.is_zero() && matches!(self.coefficient(0), Number::Int(1 | -1)) {
            return self.coefficient(0);
        }
        let poly = self.clone();
        let compute = move |permit: &Permit| {
            let mut content = Fmpz::default();
            // SAFETY: the pointer and length are those of the coefficient vector.
            unsafe {
                gated!(permit, _fmpz_vec_content(&mut content.0, poly.raw().coeffs, poly.raw().length))
            }?;
            Ok(content.to_number())
        };
        // One GCD may be long. After it, each coefficient takes a division by a shrinking number.
        let cost = Cost::of_number(self.height_bits(), 512.0);
        let content = cost.run_or_record(compute).unwrap_or(Number::ONE);
        if !self.is_zero() && self.coefficient(0).is_negative() { -&content } else { content }
    }

    pub fn primitive_part(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.scale(&self.content().recip()) }
    }

    /// Splits a non-zero polynomial into the largest monomial that divides it, and the rest.
    pub fn split_monomial(&self) -> (Exponents, Self) {
        let mut least = self.exponents(self.len() - 1);
        let mut current = self.variables().zero_exponents();
        for term in (0..self.len() - 1).rev() {
            if least.iter().all(|&exponent| exponent == 0) {
                break;
            }
            self.read_exponents(term, &mut current);
            least.iter_mut().zip(&current).for_each(|(low, &exponent)| *low = exponent.min(*low));
        }
        if least.iter().all(|&exponent| exponent == 0) {
            return (least, self.clone());
        }
        let (poly, divisor) = (self.clone(), self.variables().monomial(&Number::ONE, &least));
        let divide = move |permit: &Permit| {
            // SAFETY: the divisor is a non-zero monomial in the same context.
            poly.try_derive(|out| unsafe {
                gated!(
                    permit,
                    fmpz_mpoly_divides_monagan_pearce(out, poly.raw(), divisor.raw(), poly.context())
                )
            })
        };
        let cost = Cost { degree: 0.0, size: 0.0, bits: 0.0, work: self.len() as f64, stack: 0.0 };
        (least, cost.run_or_record(divide).unwrap_or_else(|| self.clone()))
    }

    pub fn derivative(&self, variable: usize) -> Self {
        // SAFETY: the variable is in range.
        self.derive(|out| unsafe {
            sys::fmpz_mpoly_derivative(out, self.raw(), self.index(variable), self.context())
        })
    }

    /// Groups terms by the key that `split` takes out of their exponents, in ascending order of keys.
    pub fn group_by<K: Ord>(&self, split: impl Fn(&mut [u64]) -> K) -> Result<Vec<(K, Self)>> {
        let mut groups = std::collections::BTreeMap::new();
        for (coefficient, mut exponents) in self.terms() {
            limits::tick()?;
            let group =
                groups.entry(split(&mut exponents)).or_insert_with(|| PolyBuilder::new(self.variables()));
            group.push(&coefficient, &exponents);
        }
        Ok(groups.into_iter().map(|(key, group)| (key, group.finish())).collect())
    }

    /// The non-zero coefficients in one variable, by ascending exponent.
    pub fn coefficients_in(&self, variable: usize) -> Result<Vec<(u64, Self)>> {
        self.group_by(|exponents| std::mem::take(&mut exponents[variable]))
    }

    pub fn map_coefficients(&self, change: impl Fn(Number) -> Number) -> Self {
        let mut builder = PolyBuilder::new(self.variables());
        self.terms().for_each(|(coefficient, exponents)| builder.push(&change(coefficient), &exponents));
        builder.0.share()
    }

    /// The highest exponent of any variable.
    pub fn top_degree(&self) -> f64 {
        self.degrees().iter().fold(0, |top, &degree| degree.max(top)) as f64
    }

    /// A bound on `top_degree` that takes no pass over the terms while exponents are short.
    pub(super) fn degree_bound(&self) -> f64 {
        const SHORT_BITS: u64 = 32;
        if self.raw().bits <= SHORT_BITS { (1u64 << (self.raw().bits - 1)) as f64 } else { self.top_degree() }
    }
}

impl PartialEq for Poly {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: the operands share a context.
        unsafe { sys::fmpz_mpoly_equal(self.raw(), other.raw(), self.context_with(other)) != 0 }
    }
}

impl Eq for Poly {}

/// Samples the terms, so that hashing a large polynomial is cheap.
impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        let mut exponents = self.variables().zero_exponents();
        for term in (0..self.len()).rev().step_by(1 + self.len() / 6) {
            self.read_exponents(term, &mut exponents);
            (self.coefficient(term), &exponents).hash(state);
        }
    }
}
