//! Gröbner bases for block orders, which FLINT's polynomials do not have.
//!
//! A monomial holds sums of runs of its exponents, such as a block's degree, with the exponents among them. The sums are
//! chosen so that comparing those lists gives the order.

use super::field::{Field, Rationals};
use crate::limits::{self, Result};
use crate::number::Number;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

pub(crate) type Monomial = Box<[u32]>;
pub(crate) type Sparse<T = Number> = BTreeMap<Monomial, T>;

/// The nodes that a term takes, for the size limit.
const NODES_PER_TERM: f64 = 6.0;

pub(crate) fn product(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(m, n)| m + n).collect()
}

fn quotient(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(m, n)| m - n).collect()
}

pub(crate) fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(m, n)| m <= n)
}

/// A bit for each place that is not zero. A divisor has no bit that its multiple lacks.
fn support(monomial: &[u32]) -> u64 {
    monomial.iter().enumerate().fold(0, |bits, (at, &exponent)| bits | u64::from(exponent > 0) << (at % 64))
}

/// The equation `lead = Σ tail`, with a lead above all of the tail.
#[derive(Clone)]
struct Rule<T> {
    lead: Monomial,
    support: u64,
    tail: Vec<(Monomial, T)>,
}

/// How the monomials of a block of variables compare.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Lexicographic,
    /// By degree first.
    Degree,
    /// By degree, and then a lower power of the last variable wins.
    DegreeReverse,
}

#[derive(Clone)]
pub(crate) struct Basis<F: Field = Rationals> {
    pub field: F,
    /// The variables whose exponents each place of a monomial adds up.
    runs: Vec<Range<usize>>,
    /// The place of each variable's own exponent.
    places: Vec<usize>,
    rules: Vec<Rule<F::Value>>,
}

impl<F: Field> Basis<F> {
    /// For blocks of so many variables, from the greatest down.
    pub fn new(field: F, blocks: impl IntoIterator<Item = (Order, usize)>) -> Self {
        let (mut runs, mut places) = (Vec::new(), Vec::new());
        for (order, size) in blocks {
            let block = places.len()..places.len() + size;
            match order {
                Order::Lexicographic => {}
                Order::Degree => runs.push(block.clone()),
                Order::DegreeReverse => runs.extend(block.clone().rev().map(|last| block.start..last + 1)),
            }
            for variable in block {
                places.push(runs.len());
                runs.push(variable..variable + 1);
            }
        }
        Self { field, runs, places, rules: Vec::new() }
    }

    pub fn variable_count(&self) -> usize {
        self.places.len()
    }

    /// Exponents that are left out at the end are zero.
    pub fn monomial(&self, exponents: impl IntoIterator<Item = u32>) -> Monomial {
        let mut sums = vec![0];
        for exponent in exponents.into_iter().chain(std::iter::repeat(0)).take(self.places.len()) {
            sums.push(sums[sums.len() - 1] + exponent);
        }
        self.runs.iter().map(|run| sums[run.end] - sums[run.start]).collect()
    }

    pub fn variable(&self, at: usize) -> Monomial {
        self.runs.iter().map(|run| run.contains(&at).into()).collect()
    }

    pub fn exponents(&self, monomial: &[u32]) -> Vec<u32> {
        self.places.iter().map(|&at| monomial[at]).collect()
    }

    pub fn leads(&self) -> impl Iterator<Item = &Monomial> {
        self.rules.iter().map(|rule| &rule.lead)
    }

    /// Monic, and in ascending order.
    pub fn polynomials(mut self) -> Vec<Sparse<F::Value>> {
        self.rules.sort_by(|a, b| a.lead.cmp(&b.lead));
        let moved_left = |Rule { lead, tail, .. }| {
            let negated = tail.into_iter().map(|(monomial, coefficient)| (monomial, F::neg(&coefficient)));
            negated.chain([(lead, Number::ONE.into())]).collect()
        };
        self.rules.into_iter().map(moved_left).collect()
    }

    /// Adds some terms times a monomial and a coefficient.
    pub fn add_multiple<'a>(
        &self,
        sum: &mut Sparse<F::Value>,
        terms: impl IntoIterator<Item = (&'a Monomial, &'a F::Value)>,
        (factor, multiple): (&[u32], &F::Value),
    ) -> Result<()>
    where
        F::Value: 'a,
    {
        for (monomial, coefficient) in terms {
            let term = self.field.mul(coefficient, multiple)?;
            match sum.entry(product(monomial, factor)) {
                Entry::Vacant(slot) => _ = slot.insert(term),
                Entry::Occupied(mut slot) => {
                    *slot.get_mut() = self.field.add(slot.get(), &term)?;
                    if F::is_plainly_zero(slot.get()) {
                        slot.remove();
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds what a rule gives for a multiple of its lead.
    fn apply(
        &self,
        rule: &Rule<F::Value>,
        sum: &mut Sparse<F::Value>,
        multiple: &[u32],
        coefficient: &F::Value,
    ) -> Result<()> {
        let tail = rule.tail.iter().map(|(monomial, value)| (monomial, value));
        self.add_multiple(sum, tail, (&quotient(multiple, &rule.lead), coefficient))
    }

    /// Takes the leading term that is not zero out, and gives its monomial and the reciprocal of its coefficient.
    pub fn take_lead(&self, poly: &mut Sparse<F::Value>) -> Result<Option<(Monomial, F::Value)>> {
        while let Some((monomial, coefficient)) = poly.pop_last() {
            if let Some(reciprocal) = self.field.recip(&coefficient)? {
                return Ok(Some((monomial, reciprocal)));
            }
        }
        Ok(None)
    }

    fn common_multiple(&self, a: usize, b: usize) -> Monomial {
        self.monomial(self.places.iter().map(|&at| self.rules[a].lead[at].max(self.rules[b].lead[at])))
    }

    pub fn reduce(&self, mut poly: Sparse<F::Value>) -> Result<Sparse<F::Value>> {
        let mut reduced = Vec::new();
        while let Some((monomial, coefficient)) = poly.pop_last() {
            let present = support(&monomial);
            match self
                .rules
                .iter()
                .find(|rule| rule.support & !present == 0 && divides(&rule.lead, &monomial))
            {
                Some(rule) => {
                    limits::spend(rule.tail.len() as u64 + 1)?;
                    limits::check_size((poly.len() + reduced.len()) as f64 * NODES_PER_TERM)?;
                    self.apply(rule, &mut poly, &monomial, &coefficient)?;
                }
                None => reduced.push((monomial, coefficient)),
            }
        }
        Ok(reduced.into_iter().rev().collect())
    }

    /// Buchberger's algorithm, with the pairs of least degree first.
    pub fn complete(&mut self, generators: Vec<Sparse<F::Value>>) -> Result<()> {
        let mut pairs = BTreeMap::new();
        for poly in generators {
            self.add(poly, &mut pairs)?;
        }
        while let Some(((_, a, b), multiple)) = pairs.pop_first() {
            limits::spend(self.rules.len() as u64)?;
            // A third lead that divides the multiple covers the pair, if it has a smaller multiple with both.
            let covers = |c: usize| {
                divides(&self.rules[c].lead, &multiple)
                    && self.common_multiple(a, c) != multiple
                    && self.common_multiple(b, c) != multiple
            };
            if (0..self.rules.len()).any(covers) {
                continue;
            }
            let mut difference = Sparse::new();
            self.apply(&self.rules[a], &mut difference, &multiple, &Number::ONE.into())?;
            self.apply(&self.rules[b], &mut difference, &multiple, &Number::from(-1).into())?;
            self.add(difference, &mut pairs)?;
        }
        self.minimize()
    }

    fn add(
        &mut self,
        poly: Sparse<F::Value>,
        pairs: &mut BTreeMap<(u32, usize, usize), Monomial>,
    ) -> Result<()> {
        let mut poly = self.reduce(poly)?;
        let Some((lead, reciprocal)) = self.take_lead(&mut poly)? else { return Ok(()) };
        let (unit, new) = (F::neg(&reciprocal), self.rules.len());
        let divided = |(monomial, value)| Ok((monomial, self.field.mul(&value, &unit)?));
        let tail = poly.into_iter().map(divided).collect::<Result<_>>()?;
        self.rules.push(Rule { support: support(&lead), lead, tail });
        for old in 0..new {
            let multiple = self.common_multiple(old, new);
            // Coprime leads always reduce to zero.
            if multiple != product(&self.rules[old].lead, &self.rules[new].lead) {
                pairs.insert((self.exponents(&multiple).iter().sum(), old, new), multiple);
            }
        }
        limits::check_size(pairs.len() as f64 * NODES_PER_TERM)
    }

    /// Drops the rules that others cover, reduces the tails, and puts the shortest rules first.
    fn minimize(&mut self) -> Result<()> {
        let mut all = std::mem::take(&mut self.rules);
        all.sort_by(|a, b| a.lead.cmp(&b.lead));
        for rule in all {
            if !self.rules.iter().any(|known| divides(&known.lead, &rule.lead)) {
                let tail = self.reduce(rule.tail.into_iter().collect())?.into_iter().collect();
                self.rules.push(Rule { tail, ..rule });
            }
        }
        self.rules.sort_by_key(|rule| rule.tail.len());
        Ok(())
    }
}
