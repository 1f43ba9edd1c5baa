//! Canonical sums.

use super::{Args, B, Expr, infinity, radicals, sort, times};
use crate::limits;
use crate::number::{Accumulator, Number};
use indexmap::IndexMap;
use indexmap::map::{Entry, RawEntryApiV1};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::hash::BuildHasher;

/// A table with more terms than this outgrows the cache, and is read ahead in batches.
const CACHED_TERMS: usize = 8192;
const BATCH: usize = 32;
const LONG_SUM: usize = 8;

/// Terms that differ only in their coefficient.
struct Like<'a> {
    coefficient: Number,
    /// The term itself, while it is the only one.
    alone: Option<&'a Expr>,
}

impl Like<'_> {
    fn add(&mut self, other: &Self) {
        *self = Self { coefficient: &self.coefficient + &other.coefficient, alone: None };
    }
}

type Key<'a> = Cow<'a, [Expr]>;
type Table<'a> = IndexMap<Key<'a>, Like<'a>, FxBuildHasher>;

/// Adds canonical expressions: flattens, folds numbers, collects like terms and sorts.
pub(crate) fn plus(operands: impl IntoIterator<Item = Expr>) -> Expr {
    let mut operands: SmallVec<[Expr; 4]> =
        operands.into_iter().filter(|term| term.as_i64() != Some(0)).collect();
    if operands.len() < 2 {
        return operands.pop().unwrap_or(super::ZERO);
    }
    plus_all(&operands)
}

/// `plus` of borrowed operands.
pub(crate) fn plus_all(operands: &[Expr]) -> Expr {
    let terms = || operands.iter().flat_map(Expr::terms);
    if let [a, b] = operands
        && a.is_finite()
        && b.is_finite()
        && let Some(sum) = with_term(a, b).or_else(|| with_term(b, a))
    {
        return sum;
    }
    let few = operands.len() <= 8 && operands.iter().map(|operand| operand.terms().len()).sum::<usize>() <= 8;
    let mut numbers = Accumulator::new(Number::ZERO, |a, b| a + b);
    let mut short: SmallVec<[(Key, Like); 8]> = SmallVec::new();
    let mut long = Table::default();
    let mut pending = terms().enumerate();
    while let Some((at, term)) = pending.next() {
        if !few && limits::failed() {
            return Expr::overflow();
        }
        if long.len() > CACHED_TERMS && at % BATCH == 0 {
            preload(&long, pending.clone().take(BATCH).map(|(_, next)| next));
        }
        if !term.is_finite() && term.is_exceptional() {
            return infinity::sum(&terms().cloned().collect::<Vec<_>>());
        }
        if let Some(number) = term.number() {
            numbers.push(number);
            continue;
        }
        let (coefficient, key) = radicals::like_term_key(term);
        let like = Like { coefficient, alone: Some(term) };
        if !few {
            match long.entry(key) {
                Entry::Occupied(known) => known.into_mut().add(&like),
                Entry::Vacant(free) => _ = free.insert(like),
            }
        } else if let Some((_, known)) = short.iter_mut().find(|entry| entry.0 == key) {
            known.add(&like);
        } else {
            short.push((key, like));
        }
    }
    let mut constant = numbers.total();
    let mut collected = Args::with_capacity(short.len() + long.len() + usize::from(constant != Number::ZERO));
    let mut reshaped = false;
    for (key, like) in short.into_iter().chain(long) {
        let term = like.alone.cloned().unwrap_or_else(|| with_coefficient(like.coefficient, &key));
        match term.number() {
            Some(number) => constant = &constant + number,
            None => {
                reshaped |= term.is(B::Plus) || term.is_exceptional();
                collected.push(term);
            }
        }
    }
    if constant != Number::ZERO {
        reshaped |= !constant.is_finite();
        collected.insert(0, constant.into());
    }
    if reshaped {
        // A sum that is opened may have a like term for another one, level after level.
        return limits::with_stack(0, || plus(collected));
    }
    sort(&mut collected);
    Expr::sum_of(collected)
}

/// A long sum with one more term, whose place a binary search finds. A like term is next to that place.
fn with_term(sum: &Expr, term: &Expr) -> Option<Expr> {
    let (terms, (_, key)) = (sum.terms(), term.split_coefficient());
    if terms.len() < LONG_SUM
        || !sum.is_settled()
        || term.is(B::Plus)
        || key.first().is_none_or(|first| first.base_exponent().0.is_number())
    {
        return None;
    }
    let place = terms.partition_point(|other| other < term);
    let neighbours = place.saturating_sub(1)..terms.len().min(place + 1);
    let like = neighbours.into_iter().find(|&at| terms[at].split_coefficient().1 == key);
    let (start, end, new) = match like {
        Some(at) => (at, at + 1, plus([terms[at].clone(), term.clone()])),
        None => (place, place, term.clone()),
    };
    if new.split_coefficient().1 != key || new.is(B::Plus) {
        return None;
    }
    let mut all = Args::with_capacity(terms.len() + 1);
    all.extend(terms[..start].iter().cloned());
    all.push(new);
    all.extend(terms[end..].iter().cloned());
    Some(Expr::sum_of(all))
}

/// Touches what the lookups of these terms will read. In short loops, the cache misses overlap.
fn preload<'a>(table: &Table, terms: impl Iterator<Item = &'a Expr>) {
    type Batch<T> = SmallVec<[T; BATCH]>;
    let hashes: Batch<u64> = terms.map(|term| FxBuildHasher.hash_one(term.split_coefficient().1)).collect();
    let slots: Batch<usize> =
        hashes.iter().filter_map(|&hash| table.raw_entry_v1().index_from_hash(hash, |_| true)).collect();
    let keys: Batch<&[Expr]> = slots.iter().filter_map(|&at| Some(&table.get_index(at)?.0[..])).collect();
    for end in keys.iter().flat_map(|key| [key.first(), key.last()]) {
        std::hint::black_box(end.is_some_and(Expr::is_user_symbol));
    }
}

fn with_coefficient(coefficient: Number, factors: &[Expr]) -> Expr {
    let plain = coefficient.is_rational()
        && !coefficient.is_zero()
        && !factors[0].base_exponent().0.is_number()
        && factors.iter().all(Expr::is_finite);
    let all =
        std::iter::once(coefficient.into()).filter(|c: &Expr| !c.is_one()).chain(factors.iter().cloned());
    if plain && !factors[0].is(B::Plus) { Expr::product_of(all.collect()) } else { times(all) }
}
