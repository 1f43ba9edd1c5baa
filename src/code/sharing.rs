//! Takes common factors out of sums, and common pairs of operands out of sums and products.

use super::graph::{Graph, Id, Ids, MAX_NESTING, Node, Scaled, Terms, UNIT, take_content};
use crate::limits::{self, Result};
use crate::number::Number;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::cmp::Reverse;

/// An operand is paired with so many of the next ones, which keeps the work linear in a long sum.
const PAIRING_REACH: usize = 32;

type Term = (Number, Ids);
type Stack<T> = SmallVec<[T; 8]>;

/// Merges each sum and product that is used once into its user, if that is of a kind to take it.
struct Merged<'a> {
    graph: &'a Graph,
    is_merged: Vec<bool>,
}

impl<'a> Merged<'a> {
    fn of(graph: &'a Graph, uses: &[u32]) -> Self {
        let mut is_merged = vec![false; graph.len()];
        for id in (0..graph.len()).filter(|&id| uses[id] > 0) {
            let is_lone_product =
                |operand: Id| uses[operand] == 1 && matches!(graph[operand], Node::Product(_));
            match &graph[id] {
                Node::Product(factors) => {
                    factors.iter().for_each(|&factor| is_merged[factor] = is_lone_product(factor))
                }
                Node::Sum(terms) => {
                    for &Scaled { ref coefficient, node } in terms {
                        // Any other coefficient is better applied once than to each term.
                        let is_lone_sum = uses[node] == 1
                            && matches!(graph[node], Node::Sum(_))
                            && super::graph::is_sign(coefficient);
                        is_merged[node] = is_lone_sum || is_lone_product(node);
                    }
                }
                _ => {}
            }
        }
        Self { graph, is_merged }
    }

    fn factors(&self, written: &[Id]) -> Ids {
        let (mut pending, mut factors) = (Stack::from_slice(written), Ids::new());
        while let Some(id) = pending.pop() {
            if self.is_merged[id] {
                pending.extend(self.graph[id].operands());
            } else if id != UNIT {
                factors.push(id);
            }
        }
        factors
    }

    fn terms(&self, written: &[Scaled]) -> Vec<Term> {
        let (mut pending, mut terms) = (Stack::from(written), Vec::with_capacity(written.len()));
        while let Some(Scaled { coefficient, node }) = pending.pop() {
            match &self.graph[node] {
                Node::Sum(inner) if self.is_merged[node] => pending.extend(
                    inner
                        .iter()
                        .map(|term| Scaled { coefficient: &term.coefficient * &coefficient, ..*term }),
                ),
                _ => terms.push((coefficient, self.factors(&[node]))),
            }
        }
        terms
    }
}

/// Merges what is used once, and if asked writes `x a + x b` as `x (a + b)`.
pub(super) fn regrouped(graph: &Graph, takes_factors: bool) -> Result<Graph> {
    let uses = graph.uses();
    let merged = Merged::of(graph, &uses);
    let levels = if takes_factors { MAX_NESTING } else { 0 };
    graph.rebuilt(
        |id| uses[id] > 0 && !merged.is_merged[id],
        |new, values, id| match &graph[id] {
            Node::Sum(terms) => Some(factored_sum(new, values, merged.terms(terms), levels)),
            Node::Product(factors) => {
                Some(new.product(merged.factors(factors).iter().map(|&id| values[id].clone())))
            }
            _ => None,
        },
    )
}

/// Each product joins the others that have its most frequent factor.
fn factored_sum(graph: &mut Graph, values: &[Scaled], mut terms: Vec<Term>, levels: usize) -> Scaled {
    let mut counts: FxHashMap<Id, usize> = FxHashMap::default();
    for &factor in terms.iter().filter(|term| term.1.len() > 1 && levels > 0).flat_map(|term| &term.1) {
        *counts.entry(factor).or_default() += 1;
    }
    let favourite = |(_, factors): &Term| {
        let counted = factors.iter().filter_map(|id| Some((*counts.get(id)?, *id)));
        counted.max().filter(|best| best.0 > 1 && factors.len() > 1).map(|best| best.1)
    };
    if !counts.is_empty() {
        terms.sort_by_cached_key(favourite);
    }
    let mut parts = Terms::new();
    for group in terms.chunk_by(|a, b| favourite(a).is_some() && favourite(a) == favourite(b)) {
        parts.push(match favourite(&group[0]).filter(|_| group.len() > 1) {
            Some(common) => {
                let inside = group
                    .iter()
                    .map(|(coefficient, factors)| (coefficient.clone(), without(factors, common)));
                let inside = factored_sum(graph, values, inside.collect(), levels - 1);
                graph.product([values[common].clone(), inside])
            }
            None => {
                let product = graph.product(group[0].1.iter().map(|&id| values[id].clone()));
                graph.scale(product, &group[0].0)
            }
        });
    }
    graph.sum(parts)
}

fn without(factors: &[Id], factor: Id) -> Ids {
    let place = factors.iter().position(|&id| id == factor);
    factors.iter().enumerate().filter(|entry| Some(entry.0) != place).map(|entry| *entry.1).collect()
}

/// A node, and the places of two of its operands.
type Occurrence = (Id, [usize; 2]);
/// Most pairs occur once.
type Occurrences = SmallVec<[Occurrence; 1]>;

/// Where each pair of operands occurs. Pairs of terms that are multiples of each other count as one.
fn pairs(graph: &Graph, uses: &[u32]) -> Result<Vec<Occurrences>> {
    let mut found = IndexMap::<Node, Occurrences, _>::with_capacity_and_hasher(graph.len(), FxBuildHasher);
    for id in (0..graph.len()).filter(|&id| uses[id] > 0) {
        let repeated: Stack<usize> = graph[id]
            .operands()
            .enumerate()
            .filter(|operand| uses[operand.1] > 1)
            .map(|operand| operand.0)
            .collect();
        for (at, &first) in repeated.iter().enumerate() {
            limits::tick()?;
            for &second in repeated[at + 1..].iter().take(PAIRING_REACH) {
                let pair = match &graph[id] {
                    Node::Product(factors) => Node::Product([factors[first], factors[second]].into()),
                    Node::Sum(terms) => {
                        let mut pair = [terms[first].clone(), terms[second].clone()];
                        take_content(&mut pair);
                        Node::Sum(pair.into())
                    }
                    _ => break,
                };
                found.entry(pair).or_default().push((id, [first, second]));
            }
        }
    }
    Ok(found.into_values().filter(|occurrences| occurrences.len() > 1).collect())
}

/// The frequent pairs, as far as they do not overlap. Rare ones wait, as they could spoil better ones.
fn chosen_pairs(mut candidates: Vec<Occurrences>) -> FxHashMap<Id, Vec<[usize; 2]>> {
    candidates.sort_by_key(|occurrences| Reverse(occurrences.len()));
    let least = candidates.first().map_or(0, |most| (most.len() / 2).max(2));
    let (mut chosen, mut taken) = (FxHashMap::<Id, Vec<_>>::default(), FxHashSet::default());
    for mut occurrences in candidates {
        occurrences.retain(|(id, places)| places.iter().all(|&place| !taken.contains(&(*id, place))));
        occurrences.dedup_by_key(|occurrence| occurrence.0);
        if occurrences.len() >= least {
            for (id, places) in occurrences {
                taken.extend(places.map(|place| (id, place)));
                chosen.entry(id).or_default().push(places);
            }
        }
    }
    chosen
}

/// Gives a node of its own to each pair of operands that several sums, or several products, have.
pub(super) fn with_shared_pairs(graph: &Graph) -> Result<Graph> {
    let uses = graph.uses();
    let chosen = chosen_pairs(pairs(graph, &uses)?);
    graph.rebuilt(
        |id| uses[id] > 0,
        |new, values, id| {
            let pairs = chosen.get(&id)?;
            let mut is_single = Stack::from_elem(true, graph[id].operands().count());
            for &place in pairs.iter().flatten() {
                is_single[place] = false;
            }
            let single: Stack<usize> = (0..is_single.len()).filter(|&place| is_single[place]).collect();
            let groups = pairs.iter().map(|pair| &pair[..]).chain(single.chunks(1));
            match &graph[id] {
                Node::Sum(terms) => {
                    let picked = |places: &[usize]| {
                        places.iter().map(|&place| terms[place].clone()).collect::<Terms>()
                    };
                    let parts: Terms = groups.map(|places| new.sum_over(&picked(places), values)).collect();
                    Some(new.sum(parts))
                }
                Node::Product(factors) => {
                    let parts: Terms = groups
                        .map(|places| new.product(places.iter().map(|&place| values[factors[place]].clone())))
                        .collect();
                    Some(new.product(parts))
                }
                _ => None,
            }
        },
    )
}
