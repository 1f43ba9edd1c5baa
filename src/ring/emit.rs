//! Polynomials and fractions as expressions.

use super::{Fraction, Ring};
use crate::expr::{Args, B, Expr, plus, times};
use crate::flint::Poly;
use crate::limits::{self, Pile, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

/// With several threads, a polynomial of more terms than this is written in pieces.
const LONG: usize = 4096;
/// Powers below this are kept in lists, and so many of the others in a table.
const LOW_EXPONENTS: u64 = 1024;
const MOST_HIGH_POWERS: usize = 1 << 14;

/// Shares one node among all terms for each power of a generator.
struct PowerNodes<'a> {
    ring: &'a Ring,
    low: Vec<Vec<Option<Expr>>>,
    high: FxHashMap<(usize, u64), Expr>,
}

impl PowerNodes<'_> {
    #[inline]
    fn push(&mut self, variable: usize, exponent: u64, factors: &mut Args) {
        match self.low.get(variable).and_then(|nodes| nodes.get(exponent as usize)) {
            Some(Some(node)) => node.push_onto(factors),
            _ => factors.push(self.make(variable, exponent)),
        }
    }

    fn make(&mut self, variable: usize, exponent: u64) -> Expr {
        let power = || self.ring.generators()[variable].power(exponent as i64);
        match self.low.get_mut(variable) {
            None => power(),
            Some(nodes) if exponent < LOW_EXPONENTS => {
                if nodes.len() <= exponent as usize {
                    nodes.resize(exponent as usize + 1, None);
                }
                nodes[exponent as usize].insert(power()).clone()
            }
            _ if self.high.len() > MOST_HIGH_POWERS => power(),
            _ => self.high.entry((variable, exponent)).or_insert_with(power).clone(),
        }
    }
}

impl Ring {
    pub fn poly_expr(&self, poly: &Poly) -> Result<Expr> {
        self.scaled_expr(poly, &Number::ONE)
    }

    /// The polynomial with each coefficient multiplied by a rational.
    pub fn scaled_expr(&self, poly: &Poly, scale: &Number) -> Result<Expr> {
        limits::check_size(2.0 * poly.len() as f64 - 64.0)?;
        let generators = self.generators();
        // Powers of distinct symbols and calls never combine, and FLINT has them in canonical order.
        let is_plain = |at: usize| generators[at].unit.is_one() && !generators[at].is_radical();
        let in_order = (0..generators.len()).all(is_plain)
            || poly.degrees().iter().enumerate().all(|(at, &degree)| degree == 0 || is_plain(at));
        let (length, size) = (poly.len(), AtomicU64::new(0));
        let write = |range| self.terms(poly, range, scale, in_order, &size);
        let terms =
            if length > LONG { limits::build_in_ranges(length, write)? } else { write(0..length)?.finish() };
        Ok(if in_order { Expr::sum_of(terms.into()) } else { plus(terms) })
    }

    /// A range of a polynomial's terms, counted from the lowest. `total` counts the nodes of all of them.
    fn terms(
        &self,
        poly: &Poly,
        range: Range<usize>,
        scale: &Number,
        in_order: bool,
        total: &AtomicU64,
    ) -> Result<Pile<Expr>> {
        let cached = if poly.len() > 4 { self.generators().len() } else { 0 };
        let mut nodes = PowerNodes { ring: self, low: vec![Vec::new(); cached], high: FxHashMap::default() };
        let (mut terms, mut factors, mut size) = (Pile(Vec::with_capacity(range.len())), Args::new(), 0);
        let is_scaled = !scale.is_one();
        let exponents = &mut poly.variables().zero_exponents()[..];
        let present = &mut poly.variables().zero_exponents()[..];
        for term in range.map(|at| poly.len() - 1 - at) {
            limits::tick()?;
            poly.read_exponents(term, exponents);
            let coefficient =
                if is_scaled { &poly.coefficient(term) * scale } else { poly.coefficient(term) };
            if !coefficient.is_one() {
                factors.push(coefficient.into());
            }
            // Which variables a term has cannot be predicted, so they are listed without a branch.
            let mut count = 0;
            for (variable, &exponent) in exponents.iter().enumerate() {
                present[count] = variable as u64;
                count += usize::from(exponent > 0);
            }
            for &variable in present[..count].iter().rev() {
                nodes.push(variable as usize, exponents[variable as usize], &mut factors);
            }
            let term = match factors.len() {
                2.. if in_order => Expr::draining(B::Times.into(), &mut factors, true),
                _ => times(factors.drain(..)),
            };
            size += term.size();
            if size > 1 << 12 {
                limits::check_size(total.fetch_add(std::mem::take(&mut size), Ordering::Relaxed) as f64)?;
            }
            terms.0.push(term);
        }
        Ok(terms)
    }

    /// Whether a polynomial reads as negative.
    pub fn leads_negative(&self, poly: &Poly, graded: bool) -> bool {
        let lead = if self.generators().len() == 1 && self.relations.is_empty() {
            poly.coefficient(0)
        } else {
            self.leading_integer(poly, graded)
        };
        lead.is_negative()
    }

    /// The constant and the powers of a fraction, each base with a positive leading coefficient.
    pub fn factor_exprs(&self, fraction: &Fraction, graded: bool) -> Result<(Number, Vec<(Expr, i64)>)> {
        let mut scale = fraction.scale.clone();
        let mut factors = Vec::with_capacity(fraction.powers.len());
        for &(id, exponent) in &fraction.powers {
            if self.is_generator(id) {
                factors.push((self.generators()[id].expr.clone(), exponent));
                continue;
            }
            let poly = self.poly(id);
            let sign = Number::from(if self.leads_negative(&poly, graded) { -1 } else { 1 });
            scale = &scale * &sign.powi(exponent);
            factors.push((self.scaled_expr(&poly, &sign)?, exponent));
        }
        Ok((scale, factors))
    }

    /// The product of the fraction's factors as they are.
    pub fn factored_expr(&self, fraction: &Fraction) -> Result<Expr> {
        let (scale, factors) = self.factor_exprs(fraction, false)?;
        Ok(product_of_powers(scale, &factors))
    }

    /// The sum of the numerator's terms, over the denominator's factors.
    pub fn expanded_expr(&mut self, fraction: &Fraction) -> Result<Expr> {
        let (reduced, multiplier) = self.reduced_poly(&self.numerator_poly(fraction)?)?;
        let below = fraction.denominator().recip()?.times(&multiplier);
        let sum = self.scaled_expr(&reduced, &below.scale)?;
        Ok(if below.powers.is_empty() {
            sum
        } else {
            sum.mul(&self.factored_expr(&below.select(|_, _| true))?)
        })
    }
}

/// Puts together what `Ring::factor_exprs` gives.
pub(crate) fn product_of_powers(scale: Number, factors: &[(Expr, i64)]) -> Expr {
    times(factors.iter().map(|(base, exponent)| base.powi(*exponent)).chain([scale.into()]))
}
