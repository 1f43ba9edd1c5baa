//! Sums in many kernels, simplified one coefficient at a time.

use super::{Settings, bounds, simplify};
use crate::algebra;
use crate::assume::Facts;
use crate::expr::{Expr, TRUE, plus, times};
use crate::limits::{self, Result};
use crate::ring::Domain;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Factoring finds most of what there is to gain in a rational coefficient, at a fraction of the search's cost.
fn coefficient(form: &Expr, facts: &mut Facts, settings: Settings) -> Result<Expr> {
    let is_searched =
        form.size() < bounds::PLAIN.huge_form && (!facts.is_empty() || !algebra::is_rational(form));
    if settings.thorough || is_searched {
        return Ok(simplify(form, facts, settings, &mut ())?.0);
    }
    let size = bounds::PLAIN.base_size + bounds::PLAIN.size_per_node * form.size();
    let factored = limits::attempt(size, || algebra::factor(form, &Domain::Rationals))?;
    Ok(factored.filter(|factored| factored.complexity() <= form.complexity()).unwrap_or_else(|| form.clone()))
}

/// A smaller form, if the expression has many kernels.
pub(super) fn one_by_one(expr: &Expr, facts: &mut Facts, settings: Settings) -> Result<Option<Expr>> {
    // A lone monomial in the kernels would be split again without end.
    let is_split =
        |pairs: &Vec<(Expr, Expr)>| pairs.iter().all(|(kernel, cofactor)| kernel != expr && cofactor != expr);
    let Some(pairs) = algebra::by_kernels(expr)?.filter(is_split) else { return Ok(None) };
    // Kernels that are written differently may turn out equal.
    let mut groups: IndexMap<Expr, Vec<Expr>, FxBuildHasher> = IndexMap::default();
    let mut simplified: FxHashMap<Expr, Expr> = FxHashMap::default();
    for (monomial, cofactor) in pairs {
        let mut factors = Vec::new();
        for (kernel, exponent) in monomial.factors().iter().map(Expr::base_exponent) {
            if !simplified.contains_key(kernel) {
                let is_plain = facts.is_empty() && kernel.args().iter().all(Expr::is_atom);
                let form =
                    if is_plain { kernel.clone() } else { simplify(kernel, facts, settings, &mut ())?.0 };
                simplified.insert(kernel.clone(), form);
            }
            factors.push(simplified[kernel].pow(exponent));
        }
        groups.entry(times(factors)).or_default().push(cofactor);
    }
    let pairs: Vec<(Expr, Expr)> = groups.into_iter().map(|(kernel, terms)| (kernel, plus(terms))).collect();
    let term = |(kernel, cofactor): &(Expr, Expr), facts: &mut Facts| {
        if settings.deadline.is_some_and(|deadline| deadline <= std::time::Instant::now()) {
            return Ok(cofactor.mul(kernel));
        }
        Ok(coefficient(cofactor, facts, settings)?.mul(kernel))
    };
    let terms = if facts.is_empty() {
        limits::map_items(&pairs, expr.depth(), |pair| term(pair, &mut Facts::new(&TRUE)?))?
    } else {
        pairs.iter().map(|pair| term(pair, facts)).collect::<Result<_>>()?
    };
    Ok(Some(plus(terms)).filter(|sum| sum.is_finite() && sum.complexity() <= expr.complexity()))
}
