//! Adds fractions with no GCD of large polynomials.
//!
//! Denominators are powers of pairwise coprime factors, so a common denominator is a maximum of
//! exponents. Terms are grouped by their exponent of the most frequent factor, as in Horner's rule,
//! which multiplies each group by that factor once and not each term.

use super::pool::Pool;
use super::{Fraction, Ring};
use crate::flint::Poly;
use crate::limits::{self, Result};
use crate::number::Number;
use std::collections::BTreeMap;

const MANY_TERMS: usize = 16;

struct Term {
    numerator: Poly,
    denominator: Fraction,
}

impl Ring {
    /// The sum of fractions in lowest terms, in lowest terms.
    pub fn sum(&mut self, mut terms: Vec<Fraction>) -> Result<Fraction> {
        terms.retain(|term| !term.is_zero());
        if terms.iter().all(|term| term.powers == terms[0].powers) {
            let scale = terms.iter().fold(Number::ZERO, |sum, term| &sum + &term.scale);
            return Ok(terms.pop().map_or_else(Fraction::zero, |term| Fraction::new(scale, term.powers)));
        }
        self.pool.make_coprime(terms.iter().flat_map(|term| term.ids(-1)))?;
        let terms: Vec<Fraction> = terms.into_iter().map(|term| self.pool.resolve(term)).collect();
        let least = |id| terms.iter().map(|term| term.exponent(id)).min().unwrap_or(0).max(0);
        let scale = terms.iter().fold(Number::ZERO, |common, term| common.gcd(&term.scale));
        let common = Fraction::new(scale, terms[0].ids(1).map(|id| (id, least(id))).collect());
        let (inverse, mut size) = (common.recip()?, 0);
        let mut parts = Vec::with_capacity(terms.len());
        for term in &terms {
            let rest_of_term = term.times(&inverse);
            parts.push(Term {
                numerator: self.pool.expand(&rest_of_term.numerator())?,
                denominator: rest_of_term.denominator(),
            });
            size += parts[parts.len() - 1].numerator.len();
            limits::check_size(size as f64)?;
        }
        let Term { numerator, denominator } = add_all(&self.pool, parts)?;
        let (reduced, multiplier) = self.reduce(&numerator)?;
        if let Some(multiplier) = multiplier {
            let reduced = self.pool.intern(&reduced);
            return self.product([&reduced, &multiplier, &common, &denominator.recip()?]);
        }
        // A factor whose highest power comes from one term alone cannot divide the numerator.
        let mut attained: BTreeMap<usize, usize> = BTreeMap::new();
        for &(id, exponent) in terms.iter().flat_map(|term| &term.powers) {
            *attained.entry(id).or_default() += usize::from(denominator.exponent(id) == -exponent);
        }
        let suspects = denominator.select(|id, _| !self.pool.is_generator(id) && attained[&id] > 1);
        let sum = self.pool.divide_common(numerator, &denominator, &suspects)?.times(&common);
        self.reduce_powers(sum)
    }

    pub fn add(&mut self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.sum(vec![a.clone(), b.clone()])
    }
}

/// The factor that the most terms have, among those whose exponent varies, if many have it.
fn shared_factor(terms: &[Term]) -> Option<usize> {
    let mut counts: BTreeMap<usize, (usize, bool)> = BTreeMap::new();
    for &(id, exponent) in terms.iter().flat_map(|term| &term.denominator.powers) {
        let (count, varies) = counts.entry(id).or_default();
        *count += 1;
        *varies |= exponent != terms[0].denominator.exponent(id);
    }
    let varying = counts.into_iter().filter(|&(_, (count, varies))| varies || count < terms.len());
    let (id, (count, _)) = varying.max_by_key(|&(_, (count, _))| count)?;
    (count > 1 && count * 8 >= terms.len()).then_some(id)
}

/// Terms `q f'/f` with one `q` add up to `q p'/p` for the product `p`, which spares two multiplications in three.
fn as_logarithmic_derivative(pool: &Pool, terms: &[Term]) -> Result<Option<Term>> {
    let simple = |term: &Term| match term.denominator.powers[..] {
        [(id, 1)] if term.denominator.scale.is_one() => Some(pool.poly(id)),
        _ => None,
    };
    let Some(first) = simple(&terms[0]).filter(|_| terms.len() >= MANY_TERMS) else { return Ok(None) };
    let variable = first.degrees().iter().position(|&degree| degree > 0).unwrap_or(0);
    let (numerator, slope) = (&terms[0].numerator, first.derivative(variable));
    for term in &terms[1..] {
        let Some(divisor) = simple(term) else { return Ok(None) };
        if term.numerator.mul(&slope)? != numerator.mul(&divisor.derivative(variable))? {
            return Ok(None);
        }
    }
    let denominator =
        Fraction::new(Number::ONE, terms.iter().map(|term| term.denominator.powers[0]).collect());
    if denominator.powers.len() < terms.len() {
        return Ok(None);
    }
    let scaled = pool.expand(&denominator)?.derivative(variable).mul(numerator)?;
    Ok(scaled.divide(&slope)?.map(|numerator| Term { numerator, denominator }))
}

fn add_all(pool: &Pool, mut terms: Vec<Term>) -> Result<Term> {
    if terms.len() == 1 {
        return Ok(terms.swap_remove(0));
    }
    if let Some(sum) = as_logarithmic_derivative(pool, &terms)? {
        return Ok(sum);
    }
    let groups = match (terms.len() > 2).then(|| shared_factor(&terms)).flatten() {
        Some(id) => {
            let mut groups: BTreeMap<i64, Vec<Term>> = BTreeMap::new();
            terms
                .into_iter()
                .for_each(|term| groups.entry(term.denominator.exponent(id)).or_default().push(term));
            groups.into_values().collect()
        }
        None => {
            let second = terms.split_off(terms.len() / 2);
            vec![terms, second]
        }
    };
    limits::nested(|| add_groups(pool, groups))
}

fn add_groups(pool: &Pool, mut groups: Vec<Vec<Term>>) -> Result<Term> {
    if groups.len() == 1 {
        return add_all(pool, groups.swap_remove(0));
    }
    let large = groups.iter().map(Vec::len).sum::<usize>() >= 12;
    let second = groups.split_off(if groups.len() <= 4 { groups.len() - 1 } else { groups.len() / 2 });
    let (a, b) = limits::join(large, || add_groups(pool, groups), || add_groups(pool, second))?;
    let missing = a.denominator.times(&b.denominator.recip()?);
    let large = a.numerator.len().min(b.numerator.len()) > 200;
    let (left, right) = limits::join(
        large,
        || extend(pool, &a.numerator, &missing.denominator()),
        || extend(pool, &b.numerator, &missing.numerator()),
    )?;
    Ok(Term { numerator: left.add(&right), denominator: b.denominator.times(&missing.numerator()) })
}

fn extend(pool: &Pool, numerator: &Poly, cofactor: &Fraction) -> Result<Poly> {
    if cofactor.powers.is_empty() { Ok(numerator.clone()) } else { numerator.mul(&pool.expand(cofactor)?) }
}
