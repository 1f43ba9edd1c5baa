//! Gröbner bases over the rationals for block orders, which FLINT's polynomials do not have.
//!
//! A monomial holds the total degree of each block before that block's exponents. Comparing those lists
//! then orders by block, and within a block by degree first.

use crate::limits::{self, Result};
use crate::number::Number;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

pub(super) type Monomial = Box<[u32]>;
pub(super) type Sparse = BTreeMap<Monomial, Number>;

/// The nodes that a term takes, for the size limit.
const NODES_PER_TERM: f64 = 6.0;

pub(super) fn product(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(m, n)| m + n).collect()
}

fn quotient(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(m, n)| m - n).collect()
}

fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(m, n)| m <= n)
}

/// A bit for each place that is not zero. A divisor has no bit that its multiple lacks.
fn support(monomial: &[u32]) -> u64 {
    monomial.iter().enumerate().fold(0, |bits, (at, &exponent)| bits | u64::from(exponent > 0) << (at % 64))
}

/// The equation `lead = Σ tail`, with a lead above all of the tail.
struct Rule {
    lead: Monomial,
    support: u64,
    tail: Vec<(Monomial, Number)>,
}

impl Rule {
    fn of(mut poly: Sparse) -> Option<Self> {
        let (lead, coefficient) = poly.pop_last()?;
        let unit = -&coefficient.recip();
        let tail = poly.into_iter().map(|(monomial, value)| (monomial, &value * &unit)).collect();
        Some(Self { support: support(&lead), lead, tail })
    }

    /// Adds what the rule gives for a multiple of its lead.
    fn add_to(&self, sum: &mut Sparse, multiple: &[u32], coefficient: &Number) {
        let cofactor = quotient(multiple, &self.lead);
        for (monomial, tail_coefficient) in &self.tail {
            let term = tail_coefficient * coefficient;
            match sum.entry(product(monomial, &cofactor)) {
                Entry::Vacant(slot) => _ = slot.insert(term),
                Entry::Occupied(mut slot) => {
                    *slot.get_mut() = slot.get() + &term;
                    if slot.get().is_zero() {
                        slot.remove();
                    }
                }
            }
        }
    }
}

pub(super) struct Basis {
    /// The places of each block's exponents. Its degree is in the place before them.
    blocks: Vec<Range<usize>>,
    rules: Vec<Rule>,
}

impl Basis {
    /// For blocks of so many variables, from the greatest down.
    pub fn new(sizes: impl IntoIterator<Item = usize>) -> Self {
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for size in sizes {
            let start = blocks.last().map_or(0, |last| last.end) + 1;
            blocks.push(start..start + size);
        }
        Self { blocks, rules: Vec::new() }
    }

    fn places(&self) -> impl Iterator<Item = usize> + '_ {
        self.blocks.iter().cloned().flatten()
    }

    pub fn monomial(&self, exponents: impl IntoIterator<Item = u32>) -> Monomial {
        let mut monomial = vec![0; self.blocks.last().map_or(0, |last| last.end)];
        self.places().zip(exponents).for_each(|(at, exponent)| monomial[at] = exponent);
        for block in &self.blocks {
            monomial[block.start - 1] = monomial[block.clone()].iter().sum();
        }
        monomial.into()
    }

    pub fn exponents(&self, monomial: &[u32]) -> Vec<u32> {
        self.places().map(|at| monomial[at]).collect()
    }

    fn common_multiple(&self, a: usize, b: usize) -> Monomial {
        self.monomial(self.places().map(|at| self.rules[a].lead[at].max(self.rules[b].lead[at])))
    }

    pub fn reduce(&self, mut poly: Sparse) -> Result<Sparse> {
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
                    rule.add_to(&mut poly, &monomial, &coefficient);
                }
                None => reduced.push((monomial, coefficient)),
            }
        }
        Ok(reduced.into_iter().rev().collect())
    }

    /// Buchberger's algorithm, with the pairs of least degree first.
    pub fn complete(&mut self, generators: Vec<Sparse>) -> Result<()> {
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
            self.rules[a].add_to(&mut difference, &multiple, &Number::ONE);
            self.rules[b].add_to(&mut difference, &multiple, &(-1).into());
            self.add(difference, &mut pairs)?;
        }
        self.minimize()
    }

    fn add(&mut self, poly: Sparse, pairs: &mut BTreeMap<(u32, usize, usize), Monomial>) -> Result<()> {
        let Some(rule) = Rule::of(self.reduce(poly)?) else { return Ok(()) };
        let new = self.rules.len();
        self.rules.push(rule);
        for old in 0..new {
            let multiple = self.common_multiple(old, new);
            // Coprime leads always reduce to zero.
            if multiple != product(&self.rules[old].lead, &self.rules[new].lead) {
                pairs.insert((multiple.iter().sum(), old, new), multiple);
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
