//! Determinants by minors, each computed once. With many variables that is faster than any elimination,
//! whose intermediate products are far longer than the minors.

use crate::flint::Poly;
use crate::limits::{self, Result};
use crate::number::Number;
use parking_lot::Mutex;
use std::collections::{BTreeMap, BTreeSet};

/// A set of columns, by their bits.
type Columns = u128;

/// The signed entries of a row, each with the minor that it multiplies.
type Expansion = Vec<(Poly, Poly)>;

type Plan = (Vec<usize>, Vec<BTreeSet<Columns>>);

const MAX_MINORS: usize = 300_000;

/// A product with a polynomial of up to this many terms is quicker as merges than through FLINT's heap.
const SHORT_ENTRY: usize = 8;

fn each_column(columns: Columns) -> impl Iterator<Item = usize> {
    (0..Columns::BITS as usize).filter(move |at| columns >> at & 1 == 1)
}

/// The rows in an order that keeps few columns open, and for each prefix the sets of columns that can be completed.
fn plan(patterns: &[Columns]) -> Result<Option<Plan>> {
    let (mut order, mut left, mut seen) = (Vec::new(), (0..patterns.len()).collect::<Vec<_>>(), 0);
    while let Some(next) = (0..left.len()).min_by_key(|&at| (patterns[left[at]] & !seen).count_ones()) {
        seen |= patterns[left[next]];
        order.push(left.remove(next));
    }
    let (mut levels, mut count) = (vec![BTreeSet::from([0])], 0);
    for (at, &row) in order.iter().enumerate() {
        let finished = seen & !order[at + 1..].iter().fold(0, |all, &later| all | patterns[later]);
        let extended = levels[at].iter().flat_map(|&used: &Columns| {
            each_column(patterns[row] & !used).map(move |column| used | 1 << column)
        });
        let level: BTreeSet<Columns> = extended.filter(|used| used & finished == finished).collect();
        count += level.len();
        limits::spend(level.len() as u64)?;
        if count > MAX_MINORS {
            return Ok(None);
        }
        levels.push(level);
    }
    for at in (0..order.len()).rev() {
        let (reached, later) = levels.split_at_mut(at + 1);
        reached[at].retain(|used| {
            each_column(patterns[order[at]] & !used).any(|column| later[0].contains(&(used | 1 << column)))
        });
    }
    Ok(Some((order, levels)))
}

/// The sum of entries times minors; `None` if it has no terms. The minors that one monomial multiplies are
/// added first, so that what cancels among them is not multiplied.
fn sum_of_products(expansion: Expansion) -> Result<Option<Poly>> {
    let (mut products, mut by_monomial) = (Vec::new(), BTreeMap::new());
    for (entry, minor) in expansion {
        if entry.len() > SHORT_ENTRY {
            products.push(minor.mul(&entry)?);
            continue;
        }
        for (coefficient, exponents) in entry.terms() {
            by_monomial.entry(exponents).or_insert_with(Vec::new).push((coefficient, minor.clone()));
        }
    }
    for (exponents, multiples) in by_monomial {
        let (common, sum) = sum_of_multiples(multiples);
        products.push(sum.mul(&sum.variables().monomial(&common, &exponents))?);
    }
    // The two shortest are merged first, as in Huffman's code.
    while let Some(shortest) = take_shortest(&mut products) {
        let Some(next) = take_shortest(&mut products) else { return Ok(Some(shortest)) };
        limits::spend((shortest.len() + next.len()) as u64)?;
        products.push(shortest.add(&next));
    }
    Ok(None)
}

fn take_shortest(polys: &mut Vec<Poly>) -> Option<Poly> {
    let shortest = (0..polys.len()).min_by_key(|&at| polys[at].len())?;
    Some(polys.swap_remove(shortest))
}

/// A sum of one or more integer multiples, as an integer and a polynomial whose product it is.
fn sum_of_multiples(multiples: Vec<(Number, Poly)>) -> (Number, Poly) {
    let divisor = multiples.iter().fold(Number::ZERO, |divisor, (factor, _)| divisor.gcd(factor));
    let (first_factor, first) = &multiples[0];
    let common = if first_factor.is_negative() { -&divisor } else { divisor };
    let mut sum = first.scale(&(first_factor / &common));
    for (factor, poly) in &multiples[1..] {
        let factor = factor / &common;
        let multiple = poly.scale(&factor.abs());
        sum = if factor.is_negative() { sum.sub(&multiple) } else { sum.add(&multiple) };
    }
    (common, sum)
}

/// Laplace's expansion of each minor of a level along its last row. Each owns the smaller minors that it needs, so
/// that one is freed as soon as its last user has multiplied it.
fn expansions(
    row: &[Poly],
    level: &BTreeSet<Columns>,
    smaller: BTreeMap<Columns, Poly>,
) -> Result<Vec<Mutex<Expansion>>> {
    let negated: Vec<Poly> = row.iter().map(|entry| entry.scale(&(-1).into())).collect();
    let expansion = |&used: &Columns| {
        limits::tick()?;
        let mut pairs = Expansion::new();
        for column in each_column(used).filter(|&column| !row[column].is_zero()) {
            let Some(minor) = smaller.get(&(used & !(1 << column))) else { continue };
            let is_even = (used >> column).count_ones() % 2 == 1;
            let signed = if is_even { row } else { &negated };
            pairs.push((signed[column].clone(), minor.clone()));
        }
        Ok(Mutex::new(pairs))
    };
    level.iter().map(expansion).collect()
}

/// `None` if it would take too many minors.
pub(super) fn determinant(rows: &[Vec<Poly>]) -> Result<Option<Poly>> {
    if rows.len() > Columns::BITS as usize {
        return Ok(None);
    }
    let pattern =
        |row: &Vec<Poly>| row.iter().rev().fold(0, |bits, entry| bits << 1 | Columns::from(!entry.is_zero()));
    let Some((order, levels)) = plan(&rows.iter().map(pattern).collect::<Vec<_>>())? else { return Ok(None) };
    let inversions: usize =
        (0..order.len()).map(|at| order[..at].iter().filter(|&&earlier| earlier > order[at]).count()).sum();
    let constant = |n: Number| rows[0][0].variables().constant(&n);
    let mut minors = BTreeMap::from([(0, constant(Number::from(-1).powi(inversions as i64)))]);
    for (&row, level) in order.iter().zip(&levels[1..]) {
        let sums = limits::map_items(&expansions(&rows[row], level, minors)?, 0, |expansion| {
            let sum = sum_of_products(std::mem::take(&mut expansion.lock()))?;
            Ok(sum.unwrap_or_else(|| constant(Number::ZERO)))
        })?;
        minors = level.iter().copied().zip(sums).collect();
        limits::check_size(minors.values().map(Poly::len).sum::<usize>() as f64)?;
    }
    Ok(Some(minors.into_values().next().unwrap_or_else(|| constant(Number::ZERO))))
}
