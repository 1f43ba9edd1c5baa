//! Horner schemes for all the sums of a graph, by one order of their variables.
//!
//! Unlike `algebra/horner.rs`, this builds no expression: the search runs it thousands of times.
//! A variable is any node that is a factor of a term, or the base of one.

use super::graph::{Graph, Id, MAX_NESTING, Node, Scaled, Terms, UNIT};
use crate::limits::{self, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Variables, or their places in the order, with exponents.
type Monomial = SmallVec<[(u32, u32); 8]>;
type Term<'a> = (Monomial, &'a Number);

pub(super) struct Polynomials<'a> {
    graph: &'a Graph,
    sums: FxHashMap<Id, Vec<Term<'a>>>,
    is_needed: Vec<bool>,
    /// Those in more than one term of some sum, the most frequent first.
    pub shared_variables: Vec<Id>,
    pub term_count: usize,
}

fn monomial(graph: &Graph, id: Id) -> Monomial {
    let factors = match &graph[id] {
        _ if id == UNIT => &[],
        Node::Product(factors) => &factors[..],
        _ => std::slice::from_ref(&id),
    };
    let split = |&factor: &Id| match graph[factor] {
        Node::Power(base, exponent) => (base as u32, exponent),
        _ => (factor as u32, 1),
    };
    factors.iter().map(split).collect()
}

impl<'a> Polynomials<'a> {
    pub fn of(graph: &'a Graph) -> Self {
        let (mut sums, mut is_needed) = (FxHashMap::default(), vec![false; graph.len()]);
        let (mut repeats, mut last_sum) = (vec![0usize; graph.len()], vec![UNIT; graph.len()]);
        graph.outputs.iter().for_each(|&output| is_needed[output] = true);
        for id in (0..graph.len()).rev() {
            match &graph[id] {
                _ if !is_needed[id] => {}
                Node::Sum(terms) => {
                    let terms: Vec<Term> =
                        terms.iter().map(|term| (monomial(graph, term.node), &term.coefficient)).collect();
                    for variable in terms.iter().flat_map(|term| &term.0).map(|factor| factor.0 as Id) {
                        is_needed[variable] = true;
                        repeats[variable] += usize::from(last_sum[variable] == id);
                        last_sum[variable] = id;
                    }
                    sums.insert(id, terms);
                }
                node => node.operands().for_each(|operand| is_needed[operand] = true),
            }
        }
        let mut shared_variables: Vec<Id> = (0..graph.len()).filter(|&id| repeats[id] > 0).collect();
        shared_variables.sort_by_key(|&id| std::cmp::Reverse(repeats[id]));
        let term_count = sums.values().map(Vec::len).sum();
        Self { graph, sums, is_needed, shared_variables, term_count }
    }

    /// The first variable of the order is taken out first.
    pub fn nested(&self, order: &[Id]) -> Result<Graph> {
        limits::spend(self.term_count as u64)?;
        let mut places: Vec<u32> = (0..self.graph.len()).map(|id| (order.len() + id) as u32).collect();
        order.iter().enumerate().for_each(|(place, &id)| places[id] = place as u32);
        let placed = |(monomial, coefficient): &Term<'a>| {
            let mut monomial: Monomial =
                monomial.iter().map(|&(id, exponent)| (places[id as Id], exponent)).collect();
            monomial.sort_unstable();
            (monomial, *coefficient)
        };
        self.graph.rebuilt(
            |id| self.is_needed[id],
            |graph, values, id| {
                let terms: Vec<Term> = self.sums.get(&id)?.iter().map(placed).collect();
                let mut sorted: Vec<&Term> = terms.iter().collect();
                sorted.sort_unstable_by(|a, b| a.0[..].cmp(&b.0[..]));
                Some(Scheme { graph, values, order }.sum(&sorted, 0))
            },
        )
    }
}

struct Scheme<'a> {
    graph: &'a mut Graph,
    values: &'a [Scaled],
    order: &'a [Id],
}

impl Scheme<'_> {
    fn times_power(&mut self, value: Scaled, place: u32, exponent: u32) -> Scaled {
        let id = self.order.get(place as usize).copied().unwrap_or_else(|| place as usize - self.order.len());
        let power = self.graph.power(self.values[id].clone(), exponent);
        if value.node == UNIT && power.coefficient.is_one() {
            return Scaled { node: power.node, ..value };
        }
        self.graph.product([power, value])
    }

    /// A term without the factors before `taken`.
    fn term(&mut self, (monomial, coefficient): &Term, taken: usize) -> Scaled {
        let start = Scaled { coefficient: (*coefficient).clone(), node: UNIT };
        monomial[taken..]
            .iter()
            .rfold(start, |value, &(place, exponent)| self.times_power(value, place, exponent))
    }

    /// The sum of sorted terms, without the first `taken` factors, in which they agree.
    fn sum(&mut self, terms: &[&Term], taken: usize) -> Scaled {
        if let [only] = terms {
            return self.term(only, taken);
        }
        if taken == MAX_NESTING {
            return self.as_written(terms, taken);
        }
        let (constants, rest) = terms.split_at(terms.partition_point(|term| term.0.len() == taken));
        let mut total = (!constants.is_empty()).then(|| self.as_written(constants, taken));
        for multiples in rest.chunk_by(|a, b| a.0[taken].0 == b.0[taken].0).rev() {
            let part = self.multiples(multiples, taken);
            total = Some(match total {
                Some(total) => self.graph.sum([total, part]),
                None => part,
            });
        }
        total.expect("there is a term")
    }

    fn as_written(&mut self, terms: &[&Term], taken: usize) -> Scaled {
        let written: Terms = terms.iter().map(|term| self.term(term, taken)).collect();
        self.graph.sum(written)
    }

    /// `x^i (p + x^(j - i) (q + ...))`, for terms whose next variable is `x`.
    fn multiples(&mut self, terms: &[&Term], taken: usize) -> Scaled {
        let place = terms[0].0[taken].0;
        let (mut total, mut reached) = (UNIT.into(), None);
        for level in terms.chunk_by(|a, b| a.0[taken] == b.0[taken]).rev() {
            let (part, exponent) = (self.sum(level, taken + 1), level[0].0[taken].1);
            total = match reached.replace(exponent) {
                None => part,
                Some(higher) => {
                    let above = self.times_power(total, place, higher - exponent);
                    self.graph.sum([part, above])
                }
            };
        }
        self.times_power(total, place, terms[0].0[taken].1)
    }
}
