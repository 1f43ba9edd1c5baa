//! Sums that are of low degree in many kernels, as coefficients in the few true variables.

use crate::expr::{B, Expr, ONE, plus, times};
use crate::limits::{self, Result};
use crate::ring::{Fraction, Ring, Style};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// With fewer kernels than this, one ring for all of them is cheap.
const MANY_KERNELS: usize = 16;
/// In an expression of this size, two kernels are many, and logarithms and transcendental constants are kernels too.
const LARGE_SIZE: u64 = 10_000;
/// A symbol is a kernel if another occurs this many times as often.
const RARITY: usize = 8;
const MAX_KERNEL_DEGREE: i64 = 4;
/// Splitting is given up if it makes the expression this many times as large.
const MAX_GROWTH: u64 = 8;

/// The terms that go with each monomial in the kernels.
type Groups = IndexMap<Expr, Vec<Expr>, FxBuildHasher>;

#[derive(Default)]
struct Census<'a> {
    is_large: bool,
    counts: FxHashMap<&'a Expr, usize>,
    /// What occurs other than in a polynomial of low degree.
    entangled: FxHashSet<&'a Expr>,
}

impl<'a> Census<'a> {
    fn count(&mut self, expr: &'a Expr, is_polynomial: bool) {
        match (expr.builtin_head(), expr.args()) {
            _ if expr.is_number() || expr.is_constant() && !self.is_large => {}
            (Some(B::Plus | B::Times), parts) => {
                expr.descend(|| parts.iter().for_each(|part| self.count(part, is_polynomial)))
            }
            (Some(B::Power), [base, exponent]) => {
                let is_low = exponent.as_i64().is_some_and(|n| (1..=MAX_KERNEL_DEGREE).contains(&n));
                expr.descend(|| self.count(base, is_polynomial && is_low));
            }
            _ => {
                *self.counts.entry(expr).or_default() += 1;
                if !is_polynomial {
                    self.entangled.insert(expr);
                }
            }
        }
    }
}

/// A call that no identity of the normal forms relates to another.
fn is_opaque(call: &Expr) -> bool {
    call.is_unknown_call() || call.head_is(B::yields)
}

fn kernels_of(expr: &Expr) -> FxHashSet<Expr> {
    let mut census = Census { is_large: expr.size() >= LARGE_SIZE, ..Census::default() };
    census.count(expr, true);
    let most = census.counts.values().copied().max().unwrap_or(0);
    let is_kernel = |leaf: &Expr, count: usize| {
        let is_rare = leaf.is_user_symbol() && count * RARITY <= most;
        let is_transcendental = leaf.is(B::Log) || leaf.is_symbol(B::Pi);
        (is_rare || is_opaque(leaf) || census.is_large && is_transcendental)
            && !census.entangled.contains(leaf)
    };
    census
        .counts
        .iter()
        .filter(|(leaf, count)| is_kernel(leaf, **count))
        .map(|entry| (*entry.0).clone())
        .collect()
}

fn multiplied(a: &Groups, b: &Groups) -> Result<Groups> {
    limits::check_size(a.len() as f64 * b.len() as f64)?;
    let sums = |groups: &Groups| {
        groups.iter().map(|(monomial, terms)| (monomial.clone(), plus(terms.clone()))).collect::<Vec<_>>()
    };
    let (mut product, right) = (Groups::default(), sums(b));
    for (kernel, left) in sums(a) {
        limits::spend(right.len() as u64)?;
        for (other, coefficient) in &right {
            product.entry(kernel.mul(other)).or_default().push(left.mul(coefficient));
        }
    }
    Ok(product)
}

/// `None` for an expression that has no kernel.
fn split(expr: &Expr, kernels: &FxHashSet<Expr>) -> Result<Option<Groups>> {
    let single = |monomial: Expr, coefficient: Expr| Groups::from_iter([(monomial, vec![coefficient])]);
    let (mut free, mut bound) = (Vec::new(), Vec::new());
    let parts = match expr.binary(B::Power) {
        Some((base, n)) if n.as_i64().is_some_and(|n| (1..=MAX_KERNEL_DEGREE).contains(&n)) => {
            std::slice::from_ref(base)
        }
        _ if expr.is(B::Plus) || expr.is(B::Times) => expr.args(),
        _ => return Ok(kernels.contains(expr).then(|| single(expr.clone(), ONE))),
    };
    for part in parts {
        match if part.is_number() { None } else { expr.descend(|| split(part, kernels))? } {
            Some(groups) => bound.push(groups),
            None => free.push(part),
        }
    }
    if bound.is_empty() {
        return Ok(None);
    }
    let free = free.into_iter().cloned();
    if expr.is(B::Plus) {
        let mut sum = Groups::from_iter([(ONE, free.collect())]);
        bound
            .into_iter()
            .flatten()
            .for_each(|(monomial, terms)| sum.entry(monomial).or_default().extend(terms));
        sum.retain(|_, terms| !terms.is_empty());
        return Ok(Some(sum));
    }
    let repeats = expr.base_exponent().1.as_i64().unwrap_or(1) as usize;
    let mut factors = bound.iter().cycle().take(bound.len() * repeats);
    factors.try_fold(single(ONE, times(free)), |product, next| multiplied(&product, next)).map(Some)
}

/// Each monomial in the kernels with its coefficient, if there are many kernels.
pub(crate) fn by_kernels(expr: &Expr) -> Result<Option<Vec<(Expr, Expr)>>> {
    if expr.size() < 2 * MANY_KERNELS as u64 || !expr.head_is(B::is_arithmetic) || !expr.is_finite() {
        return Ok(None);
    }
    let kernels = kernels_of(expr);
    let has_functions =
        expr.size() >= LARGE_SIZE && kernels.iter().filter(|kernel| !kernel.is_atom()).count() > 1;
    if kernels.len() < MANY_KERNELS && !has_functions {
        return Ok(None);
    }
    let Some(groups) = limits::attempt(expr.size(), || split(expr, &kernels))?.flatten() else {
        return Ok(None);
    };
    let pairs: Vec<(Expr, Expr)> =
        groups.into_iter().map(|(monomial, terms)| (monomial, plus(terms))).collect();
    let size: u64 = pairs.iter().map(|pair| pair.1.size()).sum();
    Ok((size <= MAX_GROWTH * expr.size()).then_some(pairs))
}

/// The constant and the factors of a sum that is linear in many kernels: those of the content of its
/// coefficients, and the rest, which is irreducible.
pub(super) fn linear_factors(expr: &Expr) -> Result<Option<super::factor::Factors>> {
    let is_linear = |pairs: &Vec<(Expr, Expr)>| pairs.iter().all(|pair| !pair.0.head_is(B::is_arithmetic));
    let Some(pairs) = by_kernels(expr)?.filter(is_linear) else { return Ok(None) };
    let reduced = limits::map_items(&pairs, expr.depth(), |pair| {
        super::factor(&pair.1, &crate::ring::Domain::Rationals)
    })?;
    let (kernels, reduced): (Vec<&Expr>, Vec<Expr>) =
        pairs.iter().map(|pair| &pair.0).zip(reduced).filter(|pair| !pair.1.is_zero()).unzip();
    if reduced.len() < 2 || reduced.iter().any(|coefficient| !coefficient.is_finite()) {
        return Ok(None);
    }
    let mut ring = Ring::new(&reduced, Style::default())?;
    if !ring.relations.is_empty() {
        return Ok(None);
    }
    // The factors are irreducible, so the content has the least exponent of each.
    let values = reduced.iter().map(|coefficient| ring.convert(coefficient)).collect::<Result<Vec<_>>>()?;
    let values = values.iter().map(|value| ring.factor_over_rationals(value)).collect::<Result<Vec<_>>>()?;
    let ids: FxHashSet<usize> =
        values[0].ids(1).chain(values.iter().flat_map(|value| value.ids(-1))).collect();
    let least = |id: usize| (id, values.iter().map(|value| value.exponent(id)).min().unwrap_or(0));
    let scale = values.iter().fold(crate::number::Number::ZERO, |common, value| common.gcd(&value.scale));
    let content = Fraction::new(scale, ids.into_iter().map(least).collect());
    let (mut terms, mut size) = (Vec::new(), 0);
    for (kernel, value) in kernels.into_iter().zip(&values) {
        let coefficient = ring.poly_expr(&ring.numerator_poly(&value.times(&content.recip()?))?)?;
        size += coefficient.size();
        limits::check_size(size as f64)?;
        terms.push(coefficient.distribute(kernel));
    }
    let (sum, (constant, mut factors)) = (plus(terms), ring.factor_exprs(&content, false)?);
    let is_negative = sum.terms().last().is_some_and(|lead| lead.coefficient().is_negative());
    factors.push((if is_negative { sum.neg() } else { sum }, 1));
    Ok(Some((if is_negative { -&constant } else { constant }, factors)))
}
