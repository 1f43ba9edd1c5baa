//! The polynomial factors of a ring's fractions, each stored once.
//!
//! The first identifiers are the generators. Every other entry is primitive, has a positive leading
//! coefficient and no monomial factor. A GCD that finds a common factor splits both entries, for all
//! fractions at once, and one that finds none is remembered.

use super::Fraction;
use super::fraction::Powers;
use crate::flint::modular::WordPrime;
use crate::flint::{Factorization, Poly, Variables};
use crate::limits::{self, Result};
use crate::number::Number;
use indexmap::IndexMap;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

struct Entry {
    parts: Option<Powers>,
    irreducible: bool,
    /// A variable that occurs in one term only, and there to the first power.
    linear_in: Option<usize>,
    /// A zero modulo a prime, once it is needed.
    zero: Option<Vec<u64>>,
}

pub(crate) struct Pool {
    pub variables: Variables,
    entries: IndexMap<Poly, Entry, FxBuildHasher>,
    coprime: FxHashSet<(usize, usize)>,
    products: Mutex<FxHashMap<Vec<(usize, i64)>, Poly>>,
}

/// With more denominators than this, factoring each is cheaper than a GCD for each pair.
const MANY: usize = 16;
const SHORT: usize = 16;
const PRIME: WordPrime = WordPrime::MERSENNE;
const LONG_PRODUCT: usize = 12;
const MAX_PRODUCTS: usize = 32;

fn linear_variable(poly: &Poly) -> Option<usize> {
    if poly.len() > SHORT {
        return None;
    }
    let mut totals = poly.variables().zero_exponents();
    let mut exponents = poly.variables().zero_exponents();
    for term in 0..poly.len() {
        poly.read_exponents(term, &mut exponents);
        totals.iter_mut().zip(&exponents).for_each(|(total, exponent)| *total += exponent.min(&2));
    }
    totals.iter().position(|&total| total == 1)
}

impl Pool {
    pub fn new(variables: Variables) -> Self {
        Self {
            variables,
            entries: IndexMap::default(),
            coprime: FxHashSet::default(),
            products: Mutex::default(),
        }
    }

    pub fn is_generator(&self, id: usize) -> bool {
        id < self.variables.count()
    }

    fn entry(&mut self, id: usize) -> &mut Entry {
        &mut self.entries[id - self.variables.count()]
    }

    fn parts(&self, id: usize) -> Option<&Powers> {
        self.entries.get_index(id.checked_sub(self.variables.count())?)?.1.parts.as_ref()
    }

    pub fn poly(&self, id: usize) -> Poly {
        let stored = id.checked_sub(self.variables.count()).and_then(|at| self.entries.get_index(at));
        stored.map_or_else(|| self.variables.power(id, 1), |(poly, _)| poly.clone())
    }

    pub fn intern(&mut self, poly: &Poly) -> Fraction {
        if poly.is_zero() {
            return Fraction::zero();
        }
        let content = poly.content();
        let (monomial, rest) = poly.scale(&content.recip()).split_monomial();
        let mut powers = Powers::new();
        for (variable, &exponent) in monomial.iter().enumerate().filter(|(_, exponent)| **exponent != 0) {
            powers.push((variable, exponent as i64));
        }
        if rest.len() > 1 {
            let slot = self.entries.entry(rest);
            powers.push((slot.index() + self.variables.count(), 1));
            slot.or_insert_with_key(|poly| {
                let linear_in = linear_variable(poly);
                Entry { parts: None, irreducible: linear_in.is_some(), linear_in, zero: None }
            });
        }
        self.resolve(Fraction { scale: content, powers })
    }

    /// Replaces the entries that have been split by their parts.
    pub fn resolve(&self, mut fraction: Fraction) -> Fraction {
        while fraction.powers.iter().any(|power| self.parts(power.0).is_some()) {
            let mut powers = Powers::new();
            for &(id, exponent) in &fraction.powers {
                match self.parts(id) {
                    Some(parts) => powers
                        .extend(parts.iter().map(|&(part, count)| (part, count.saturating_mul(exponent)))),
                    None => powers.push((id, exponent)),
                }
            }
            fraction = Fraction::new(fraction.scale, powers);
        }
        fraction
    }

    /// Records an entry as the product of two polynomials.
    fn split(&mut self, id: usize, first: &Poly, second: &Poly) {
        if !first.is_constant() && !second.is_constant() {
            let parts = self.intern(first).times(&self.intern(second)).powers;
            self.entry(id).parts = Some(parts);
        }
    }

    /// A point modulo the prime at which the entry vanishes. What does not vanish there is no multiple of it.
    fn zero_of(&mut self, id: usize) -> Option<Vec<u64>> {
        let divisor = self.poly(id);
        let entry = self.entry(id);
        let variable = entry.linear_in?;
        if entry.zero.is_none() {
            let mut point: Vec<u64> = (0..divisor.variables().count() as u64)
                .map(|at| PRIME.pow(0x5851_f42d_4c95, 2 * at * at + 3))
                .collect();
            let [constant, at_one] = [0, 1].map(|value| {
                point[variable] = value;
                PRIME.evaluate(&divisor, &point)
            });
            point[variable] = PRIME.mul(constant, PRIME.inverse(PRIME.add(constant, PRIME.neg(at_one)))?);
            entry.zero = Some(point);
        }
        entry.zero.clone()
    }

    /// The entries that may divide `poly`.
    fn possible_divisors(&mut self, poly: &Poly, entries: &[(usize, i64)]) -> Result<Vec<(usize, i64)>> {
        let zeros: Vec<_> = entries.iter().map(|entry| self.zero_of(entry.0)).collect();
        let vanishes = limits::map_items(&zeros, 0, |zero| {
            limits::spend(poly.len() as u64)
                .map(|()| zero.as_ref().is_none_or(|point| PRIME.evaluate(poly, point) == 0))
        })?;
        Ok(entries.iter().zip(vanishes).filter(|pair| pair.1).map(|pair| *pair.0).collect())
    }

    /// If `poly` shares a factor with the entry: that factor and both cofactors, the entry's last.
    fn common_factor(&mut self, poly: &Poly, id: usize) -> Result<Option<(Poly, Poly, Poly)>> {
        let entry = self.poly(id);
        if !self.entry(id).irreducible {
            return Ok(Some(poly.gcd_cofactors(&entry)?).filter(|(common, ..)| !common.is_constant()));
        }
        let is_excluded =
            poly.len() > 4 && self.zero_of(id).is_some_and(|point| PRIME.evaluate(poly, &point) != 0);
        let quotient = if is_excluded { None } else { poly.divide(&entry)? };
        Ok(quotient.map(|quotient| (entry, quotient, self.variables.constant(&Number::ONE))))
    }

    /// Splits two entries by their GCD, and says whether anything has changed.
    fn separate(&mut self, a: usize, b: usize) -> Result<bool> {
        limits::tick()?;
        if self.parts(a).is_some() || self.parts(b).is_some() {
            return Ok(true);
        }
        let (a, b) = if self.entry(a).irreducible { (b, a) } else { (a, b) };
        if self.entry(a).irreducible || !self.coprime.insert((a.min(b), a.max(b))) {
            return Ok(false);
        }
        let Some((common, left, right)) = self.common_factor(&self.poly(a), b)? else { return Ok(false) };
        self.split(a, &common, &left);
        self.split(b, &common, &right);
        if !left.is_constant() && !right.is_constant() {
            let (left, right) = (self.intern(&left), self.intern(&right));
            self.note_coprime(&left.times(&right.recip()?));
        }
        Ok(true)
    }

    /// Remembers that a fraction is in lowest terms.
    pub fn note_coprime(&mut self, fraction: &Fraction) {
        let first = self.variables.count();
        for a in fraction.ids(1).filter(|&id| id >= first) {
            self.coprime.extend(fraction.ids(-1).filter(|&id| id >= first).map(|b| (a.min(b), a.max(b))));
        }
    }

    pub fn cancel(&mut self, mut fraction: Fraction) -> Result<Fraction> {
        let first = self.variables.count();
        loop {
            fraction = self.resolve(fraction);
            let mut changed = false;
            for a in fraction.ids(1).filter(|&id| id >= first) {
                for b in fraction.ids(-1).filter(|&id| id >= first) {
                    changed |= self.separate(a, b)?;
                }
            }
            if !changed {
                return Ok(fraction);
            }
        }
    }

    /// Splits the given entries until their parts are pairwise coprime.
    pub fn make_coprime(&mut self, ids: impl Iterator<Item = usize>) -> Result<()> {
        let mut all =
            Fraction::new(Number::ONE, ids.filter(|&id| !self.is_generator(id)).map(|id| (id, 1)).collect());
        loop {
            all = self.resolve(all);
            let open: Vec<usize> = all.ids(1).filter(|&id| !self.entry(id).irreducible).collect();
            let mut changed = false;
            for &id in open.iter().filter(|_| open.len() > MANY) {
                let poly = self.poly(id);
                if poly.len() <= SHORT && poly.degrees().iter().all(|&degree| degree <= 24) {
                    self.factor(&Fraction::power(id, 1))?;
                    changed = true;
                }
            }
            if !changed {
                for &a in &open {
                    for b in all.ids(1).filter(|&b| b != a) {
                        changed |= self.separate(a, b)?;
                    }
                }
            }
            if !changed {
                return Ok(());
            }
        }
    }

    /// Divides out of `poly` what it shares with the suspects among the denominator's entries.
    pub fn divide_common(
        &mut self,
        mut poly: Poly,
        denominator: &Fraction,
        suspects: &Fraction,
    ) -> Result<Fraction> {
        let mut pending = if poly.len() > 1000 {
            self.possible_divisors(&poly, &suspects.powers)?
        } else {
            suspects.powers.to_vec()
        };
        let mut removed = Powers::new();
        while let Some((id, exponent)) = pending.pop().filter(|_| poly.len() > 1) {
            limits::tick()?;
            if let Some(parts) = self.parts(id) {
                pending.extend(parts.iter().map(|&(part, count)| (part, count * exponent)));
            } else if let Some((common, quotient, rest)) = self.common_factor(&poly, id)? {
                self.split(id, &common, &rest);
                if rest.is_constant() {
                    poly = quotient;
                    removed.push((id, 1));
                }
                pending
                    .extend(Some((id, exponent - i64::from(rest.is_constant()))).filter(|power| power.1 > 0));
            }
        }
        let fraction =
            self.intern(&poly).times(&Fraction::new(Number::ONE, removed)).times(&denominator.recip()?);
        let fraction = self.resolve(fraction);
        self.note_coprime(&fraction);
        Ok(fraction)
    }

    pub fn of_factors(&mut self, factorization: &Factorization) -> Result<Fraction> {
        let mut parts = vec![Fraction::from(factorization.constant.clone())];
        for (poly, exponent) in &factorization.factors {
            parts.push(self.intern(poly).pow(*exponent)?);
        }
        Ok(Fraction::product(&parts))
    }

    /// The same fraction, with irreducible entries.
    pub fn factor(&mut self, fraction: &Fraction) -> Result<Fraction> {
        for (id, _) in self.resolve(fraction.clone()).powers {
            if self.is_generator(id) || self.entry(id).irreducible {
                continue;
            }
            let parts = self.of_factors(&self.poly(id).factor()?)?.powers;
            parts.iter().for_each(|part| self.entry(part.0).irreducible = true);
            self.entry(id).parts = (parts[..] != [(id, 1)]).then_some(parts);
        }
        Ok(self.resolve(fraction.clone()))
    }

    /// Multiplies out a fraction with an integer scale and no negative exponent.
    pub fn expand(&self, product: &Fraction) -> Result<Poly> {
        product.powers.iter().try_for_each(|power| limits::check_degree(power.1 as f64))?;
        let (generators, sums) =
            product.powers.split_at(product.powers.partition_point(|power| self.is_generator(power.0)));
        if generators.is_empty() && !sums.is_empty() {
            return Ok(self.multiply(sums)?.scale(&product.scale));
        }
        let mut exponents = self.variables.zero_exponents();
        generators.iter().for_each(|&(id, exponent)| exponents[id] = exponent as u64);
        let monomial = self.variables.monomial(&product.scale, &exponents);
        if sums.is_empty() { Ok(monomial) } else { monomial.mul(&self.multiply(sums)?) }
    }

    /// The product of one or more powers, in a balanced tree. A sum of many fractions asks for the
    /// products of the same tree from the leaves up, so a long one is kept until its parent takes it.
    fn multiply(&self, powers: &[(usize, i64)]) -> Result<Poly> {
        if let [(id, exponent)] = *powers {
            return self.poly(id).pow(exponent as u64);
        }
        let (left, right) = powers.split_at(powers.len() / 2);
        if powers.len() < LONG_PRODUCT {
            return self.multiply(left)?.mul(&self.multiply(right)?);
        }
        let products = || self.products.lock();
        if let Some(known) = products().get(powers) {
            return Ok(known.clone());
        }
        let (a, b) =
            limits::join(powers.len() > 8 * LONG_PRODUCT, || self.multiply(left), || self.multiply(right))?;
        let (product, mut kept) = (a.mul(&b)?, products());
        kept.retain(|key, _| key != left && key != right);
        if kept.len() < MAX_PRODUCTS {
            kept.insert(powers.to_vec(), product.clone());
        }
        Ok(product)
    }
}
