//! The canonical order.
//!
//! Every expression is read as a product of powers of sums, padded with 1 and 0, and compared from
//! its last factor and last term. That makes the order lexicographic, hence total, and puts the terms
//! of a polynomial in ascending lexicographic order with the last variable most significant.

use super::node::mix;
use super::symbol::compare_names;
use super::{B, Expr, ONE, View, ZERO};
use crate::limits;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::slice;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        as_products(self, other, false).then_with(|| as_trees(self, other))
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Decides what needs no recursion. Numbers come before all else.
#[inline]
fn shortcut(a: &Expr, b: &Expr) -> Option<Ordering> {
    match (a.number(), b.number()) {
        (Some(a), Some(b)) => Some(a.cmp(b)),
        (Some(_), None) => Some(Ordering::Less),
        (None, Some(_)) => Some(Ordering::Greater),
        (None, None) if a.is_atom() => a.compare_symbols(b),
        (None, None) => (a == b).then_some(Ordering::Equal),
    }
}

#[inline]
fn parts(expr: &Expr, head: B) -> &[Expr] {
    if expr.is(head) && expr.args().len() > 1 { expr.args() } else { slice::from_ref(expr) }
}

#[inline]
fn from_last(
    a: &[Expr],
    b: &[Expr],
    pad: &Expr,
    compare: impl Fn(usize, &Expr, &Expr) -> Ordering,
) -> Ordering {
    let (mut left, mut right) = (a.iter().rev(), b.iter().rev());
    (0..a.len().max(b.len()))
        .map(|at| compare(at, left.next().unwrap_or(pad), right.next().unwrap_or(pad)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

/// In the leading term of a sum a positive coefficient comes first, as in `(a + b) (a - b)`.
fn as_products(a: &Expr, b: &Expr, leading: bool) -> Ordering {
    shortcut(a, b).unwrap_or_else(|| {
        from_last(parts(a, B::Times), parts(b, B::Times), &ONE, |_, a, b| match (a.number(), b.number()) {
            (Some(p), Some(q)) if leading => p.sign().is_lt().cmp(&q.sign().is_lt()).then_with(|| p.cmp(q)),
            _ => as_powers(a, b),
        })
    })
}

#[inline]
fn as_powers(a: &Expr, b: &Expr) -> Ordering {
    shortcut(a, b).unwrap_or_else(|| {
        let ((left, m), (right, n)) = (a.base_exponent(), b.base_exponent());
        shortcut(left, right)
            .unwrap_or_else(|| deeper(a, b, || as_remembered_sums(left, right)))
            .then_with(|| shortcut(m, n).unwrap_or_else(|| deeper(a, b, || as_products(m, n, false))))
    })
}

fn deeper(a: &Expr, b: &Expr, compare: impl FnOnce() -> Ordering) -> Ordering {
    if a.depth() > b.depth() { a } else { b }.descend(compare)
}

/// Formulas that a loop has built differ only at their innermost level, and each step of the loop compares them again.
/// So the outcomes for deep pairs are kept, under 62 bits of their hashes. They depend on nothing but the pair.
fn as_remembered_sums(a: &Expr, b: &Expr) -> Ordering {
    const DEEP: u32 = 12;
    const OUTCOME_BITS: u64 = 3;
    static OUTCOMES: [AtomicU64; 1 << 16] = [const { AtomicU64::new(0) }; 1 << 16];
    if a.depth().min(b.depth()) < DEEP || a.hash_code() == b.hash_code() {
        return as_sums(a, b);
    }
    let key = mix(mix(a.hash_code(), 0), b.hash_code()) & !OUTCOME_BITS;
    let slot = &OUTCOMES[(key >> 48) as usize];
    match slot.load(Relaxed) ^ key {
        1 => Ordering::Less,
        2 => Ordering::Equal,
        3 => Ordering::Greater,
        _ => {
            let order = as_sums(a, b);
            slot.store(key | (order as i64 + 2) as u64, Relaxed);
            order
        }
    }
}

fn as_sums(a: &Expr, b: &Expr) -> Ordering {
    let compound = |e: &Expr| {
        parts(e, B::Plus).len() > 1 || parts(e, B::Times).len() > 1 || e.binary(B::Power).is_some()
    };
    if compound(a) || compound(b) {
        return from_last(parts(a, B::Plus), parts(b, B::Plus), &ZERO, |at, a, b| as_products(a, b, at == 0));
    }
    structurally(a, b, |a, b| as_products(a, b, false))
}

/// Tells apart unevaluated forms such as `x` and `Power[x, 1]`.
fn as_trees(a: &Expr, b: &Expr) -> Ordering {
    shortcut(a, b).unwrap_or_else(|| deeper(a, b, || structurally(a, b, as_trees)))
}

fn structurally(a: &Expr, b: &Expr, compare: impl Fn(&Expr, &Expr) -> Ordering) -> Ordering {
    let rank = |view| match view {
        View::Number(_) => 0,
        View::Text(_) => 1,
        View::Symbol(_) => 2,
        View::Call(..) => 3,
    };
    match (a.view(), b.view()) {
        (View::Text(a), View::Text(b)) => compare_names(a, b),
        (View::Call(f, xs), View::Call(g, ys)) => {
            compare(f, g).then(xs.len().cmp(&ys.len())).then_with(|| {
                xs.iter()
                    .zip(ys)
                    .map(|(x, y)| compare(x, y))
                    .find(|order| order.is_ne())
                    .unwrap_or(Ordering::Equal)
            })
        }
        (a, b) => rank(a).cmp(&rank(b)),
    }
}

/// Sorts in canonical order, in pieces that are short enough to be interrupted.
pub(crate) fn sort(items: &mut [Expr]) {
    const PIECE: usize = 1 << 14;
    if (64..1 << 18).contains(&items.len()) && sort_monomials(items).is_some() {
        return;
    }
    if items.len() > PIECE {
        let (left, right) = items.split_at_mut(items.len() / 2);
        sort(left);
        sort(right);
        merge(items);
    } else if items.len() < 64 || limits::poll().map_err(limits::fail).is_ok() {
        items.sort();
    }
}

/// Sorts products of powers of symbols by keys that pack the rank and exponent of each, from the last.
/// `None`, with nothing changed, if there are other items or the keys do not fit.
fn sort_monomials(items: &mut [Expr]) -> Option<()> {
    const MOST_SYMBOLS: usize = 1 << 12;
    let (mut ranks, mut highest, mut longest) = (FxHashMap::<&Expr, u128>::default(), 0, 0);
    for item in items.iter().take_while(|_| !limits::failed()) {
        let powers = item.is_settled().then(|| item.split_coefficient().1)?;
        longest = longest.max(powers.len() as u32);
        for (base, exponent) in powers.iter().map(Expr::base_exponent) {
            highest |= exponent.as_i64().filter(|&n| n > 0 && base.is_user_symbol())?;
            ranks.insert(base, 0);
        }
        if ranks.len() > MOST_SYMBOLS {
            return None;
        }
    }
    let (rank_bits, exponent_bits) = (ranks.len().checked_ilog2()? + 1, highest.ilog2() + 1);
    let width = rank_bits + exponent_bits;
    if longest.checked_mul(width)? > u128::BITS || limits::poll().map_err(limits::fail).is_err() {
        return None;
    }
    let mut symbols: Vec<&Expr> = ranks.keys().copied().collect();
    symbols.sort();
    ranks.extend(symbols.into_iter().zip(1..));
    let key = |item: &Expr| {
        let powers = item.split_coefficient().1;
        let slot = |(base, exponent): (&Expr, &Expr)| {
            ranks[base] << exponent_bits | exponent.as_i64().unwrap_or(0) as u128
        };
        (0..longest as usize).fold(0, |key, at| {
            key << width | powers.iter().rev().nth(at).map(Expr::base_exponent).map_or(0, slot)
        })
    };
    let mut keyed: Vec<(u128, Expr)> = items.iter().map(|item| (key(item), ZERO)).collect();
    keyed.iter_mut().zip(&mut *items).for_each(|(entry, item)| std::mem::swap(&mut entry.1, item));
    keyed.sort_unstable();
    items.iter_mut().zip(keyed).for_each(|(item, entry)| *item = entry.1);
    Some(())
}

/// Merges the sorted halves. If the budget ends first, the items stay in some order.
fn merge(items: &mut [Expr]) {
    let middle = items.len() / 2;
    if limits::failed() || items[middle - 1] <= items[middle] {
        return;
    }
    let mut left: Vec<Expr> =
        items[..middle].iter_mut().map(|item| std::mem::replace(item, ZERO)).rev().collect();
    let (mut right, mut out) = (middle, 0);
    while let Some(next) = left.last_mut() {
        if right < items.len() && !limits::failed() && items[right] < *next {
            items.swap(out, right);
            right += 1;
        } else {
            std::mem::swap(&mut items[out], next);
            left.pop();
        }
        out += 1;
    }
}
