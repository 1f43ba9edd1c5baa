//! Finds the sums and products that flattening has merged into longer ones.
//!
//! After `s = s + t` in a loop, each value of `s` has all the terms of the one before. Written with that one, it takes
//! one addition.

use crate::expr::{B, Expr};
use crate::limits::{self, Result};
use crate::number::Number;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// Of the sums that are filed under one term, so many of the longest are tried.
const TRIED_PER_TERM: usize = 8;

/// What operands have in common if they differ only by a number.
type Key<'a> = &'a [Expr];

/// The operands with their coefficients. The number in a product is none of them.
fn operands(whole: &Expr) -> Vec<(Key<'_>, &Number)> {
    if whole.is(B::Plus) {
        whole
            .args()
            .iter()
            .map(Expr::split_coefficient)
            .map(|(coefficient, key)| (key, coefficient))
            .collect()
    } else {
        whole.split_coefficient().1.chunks(1).map(|key| (key, &Number::ONE)).collect()
    }
}

/// The one number by which all operands of a part are multiplied among those that are left.
fn multiple(part: &[(Key, &Number)], left: &FxHashMap<Key, &Number>) -> Option<Number> {
    let ratio = |(key, coefficient): &(Key, &Number)| match left.get(key)? {
        found if found == coefficient => Some(Number::ONE),
        // A quotient of decimals would be rounded.
        found if found.is_exact() && coefficient.is_exact() => Some(*found / *coefficient),
        found => (-*found == **coefficient).then(|| (-1).into()),
    };
    let first = ratio(&part[0])?;
    part[1..].iter().all(|operand| ratio(operand).as_ref() == Some(&first)).then_some(first)
}

/// New operands for the calls of a head that have all the operands of a shorter one.
fn regroup(wholes: &[&Expr], regrouped: &mut FxHashMap<Expr, Vec<Expr>>) -> Result<()> {
    let all: Vec<_> = wholes.iter().map(|whole| operands(whole)).collect();
    let mut counts: FxHashMap<Key, usize> = FxHashMap::default();
    all.iter().flatten().for_each(|(key, _)| *counts.entry(key).or_default() += 1);
    // Each is filed under its rarest operand, which any that contains it has too.
    let mut filed: FxHashMap<Key, Vec<usize>> = FxHashMap::default();
    for (at, whole) in wholes.iter().enumerate().filter(|(at, _)| all[*at].len() > 1) {
        limits::spend(all[at].len() as u64)?;
        let lists = all[at].iter().filter_map(|(key, _)| filed.get(key));
        let mut candidates: Vec<usize> =
            lists.flat_map(|list| list.iter().rev().take(TRIED_PER_TERM)).copied().collect();
        candidates.sort_by_key(|&part| Reverse(part));
        let (mut left, mut parts) = (all[at].iter().copied().collect::<FxHashMap<_, _>>(), Vec::new());
        for part in candidates {
            let Some(ratio) = multiple(&all[part], &left) else { continue };
            all[part].iter().for_each(|(key, _)| _ = left.remove(key));
            let value = wholes[part].without_coefficient();
            parts.push(if ratio.is_one() { value } else { Expr::call(B::Times, [ratio.into(), value]) });
        }
        if !parts.is_empty() && (whole.is(B::Plus) || parts.len() + left.len() > 1) {
            let is_left = |arg: &&Expr| match whole.is(B::Plus) {
                true => left.contains_key(arg.split_coefficient().1),
                false => arg.is_number() || left.contains_key(std::slice::from_ref(*arg)),
            };
            parts.extend(whole.args().iter().filter(is_left).cloned());
            if whole.is(B::Times) && !whole.coefficient().is_one() {
                let factors = parts.iter().filter(|part| !part.is_number()).cloned().collect();
                regrouped.insert(whole.without_coefficient(), factors);
            }
            regrouped.insert((*whole).clone(), parts);
        } else if !parts.is_empty() {
            continue;
        }
        if let Some((rarest, _)) = all[at].iter().min_by_key(|(key, _)| counts[key]) {
            filed.entry(rarest).or_default().push(at);
        }
    }
    Ok(())
}

/// Other operands for the sums and products in some formulas, in which those contain one another.
pub(super) fn with_partial_results(formulas: &Expr) -> Result<FxHashMap<Expr, Vec<Expr>>> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    formulas.walk(&mut |part| {
        let is_new = !part.is_atom() && !part.is_constant() && seen.insert(part);
        if is_new && part.is_settled() {
            found.push(part);
        }
        is_new
    });
    found.sort_by_key(|whole| whole.args().len() - usize::from(!whole.coefficient().is_one()));
    let mut regrouped = FxHashMap::default();
    for head in [B::Plus, B::Times] {
        regroup(&found.iter().copied().filter(|whole| whole.is(head)).collect::<Vec<_>>(), &mut regrouped)?;
    }
    Ok(regrouped)
}
