//! An expression seen as a polynomial in chosen variables.

use super::expand_in;
use crate::expr::{B, Expr, ONE, ZERO, plus, times};

use crate::limits::{self, Error, Result};
use crate::syntax::brief;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::BTreeMap;

/// Hides subexpressions behind symbols that no input can spell.
#[derive(Default)]
pub(crate) struct Frozen(FxHashMap<Expr, Expr>);

impl Frozen {
    pub fn freeze(&mut self, part: &Expr) -> Expr {
        let mut names = (0u64..).map(|clash| Expr::named(&format!("${:x}`{clash}", part.hash_code())));
        names.find(|name| self.0.entry(name.clone()).or_insert_with(|| part.clone()) == part).unwrap_or(ZERO)
    }

    pub fn thaw(&self, expr: &Expr) -> Result<Expr> {
        if self.0.is_empty() { Ok(expr.clone()) } else { expr.substitute(&self.0) }
    }
}

/// The `k` with `factor = variable^k`. A variable such as `E^x` or `x^2` has only rational powers.
fn exponent_of(factor: &Expr, variable: &Expr) -> Option<Expr> {
    let ((base, exponent), (own_base, own_exponent)) = (factor.base_exponent(), variable.base_exponent());
    if base != own_base {
        None
    } else if own_exponent.is_one() {
        Some(exponent.clone()).filter(|exponent| !exponent.contains(variable))
    } else {
        Some(exponent.div(own_exponent)).filter(Expr::is_integer)
    }
}

/// The coefficients of an expanded sum, by exponent of the variable.
pub(crate) fn powers_of(sum: &Expr, variable: &Expr) -> Result<Vec<(Expr, Expr)>> {
    let mut groups: IndexMap<Expr, Vec<Expr>, FxBuildHasher> = IndexMap::default();
    for term in sum.terms().iter().filter(|term| !term.is_zero()) {
        limits::tick()?;
        let found = term
            .factors()
            .iter()
            .enumerate()
            .find_map(|(at, factor)| Some((at, exponent_of(factor, variable)?)));
        let (exponent, rest) = found.map_or((ZERO, term.clone()), |(at, exponent)| {
            (exponent, times(term.factors()[..at].iter().chain(&term.factors()[at + 1..]).cloned()))
        });
        groups.entry(exponent).or_default().push(rest);
    }
    Ok(groups
        .into_iter()
        .map(|(exponent, terms)| (exponent, plus(terms)))
        .filter(|group| !group.1.is_zero())
        .collect())
}

fn check_variable(variable: &Expr) -> Result<()> {
    let unfit = variable.is_number()
        || variable.as_str().is_some()
        || variable.is(B::List)
        || variable.is(B::Times)
        || variable.is_exceptional();
    if unfit { Err(Error::argument(format!("{} is not a variable", brief(variable)))) } else { Ok(()) }
}

fn expanded_powers(expr: &Expr, variable: &Expr) -> Result<Vec<(Expr, Expr)>> {
    check_variable(variable)?;
    let mut frozen = Frozen::default();
    let (expr, variable) = match variable.is(B::Plus) {
        true => (expr.substitute_one(variable, &frozen.freeze(variable))?, frozen.freeze(variable)),
        false => (expr.clone(), variable.clone()),
    };
    let base = variable.base_exponent().0;
    let groups = powers_of(&expand_in(&expr, &|part| Ok(part.contains(base)))?, &variable)?;
    groups.into_iter().map(|(exponent, coefficient)| Ok((exponent, frozen.thaw(&coefficient)?))).collect()
}

/// The coefficient of `form^power`, where the form is a product of powers of variables.
pub(crate) fn coefficient(expr: &Expr, form: &Expr, power: &Expr) -> Result<Expr> {
    let mut found = expr.clone();
    for factor in form.factors() {
        let (variable, exponent) = Some(factor.base_exponent())
            .filter(|(base, n)| n.is_number() && !base.is_number())
            .unwrap_or((factor, &ONE));
        let wanted = exponent.mul(power);
        check_variable(variable)?;
        if let Some(near) = super::truncated::near_coefficient(&found, variable, &wanted)? {
            found = near;
            continue;
        }
        found = expanded_powers(&found, variable)?
            .into_iter()
            .find(|group| group.0 == wanted)
            .map_or(ZERO, |group| group.1);
    }
    Ok(found)
}

pub(crate) fn coefficient_list(expr: &Expr, variables: &[Expr]) -> Result<Expr> {
    let mut lengths = Vec::new();
    for variable in variables {
        let mut length = 0;
        for (exponent, _) in expanded_powers(expr, variable)? {
            let not_polynomial =
                || Error::argument(format!("{} is not a polynomial in {}", brief(expr), brief(variable)));
            let exponent = exponent
                .number()
                .filter(|n| n.is_integer() && !n.is_negative())
                .ok_or_else(not_polynomial)?;
            limits::check_size(exponent.to_f64())?;
            length = length.max(exponent.to_f64() as usize + 1);
        }
        lengths.push(length);
    }
    limits::check_size(lengths.iter().map(|&length| length as f64).product())?;
    coefficient_array(expr, variables, &lengths)
}

fn coefficient_array(expr: &Expr, variables: &[Expr], lengths: &[usize]) -> Result<Expr> {
    let Some((variable, others)) = variables.split_first() else { return Ok(expr.clone()) };
    let mut row = vec![limits::nested(|| coefficient_array(&ZERO, others, &lengths[1..]))?; lengths[0]];
    for (exponent, coefficient) in expanded_powers(expr, variable)? {
        if let Some(slot) = exponent.as_i64().and_then(|at| row.get_mut(at as usize)) {
            *slot = limits::nested(|| coefficient_array(&coefficient, others, &lengths[1..]))?;
        }
    }
    Ok(Expr::list(row))
}

/// The exponents with which the variable occurs after expansion.
pub(crate) fn exponent(expr: &Expr, variable: &Expr) -> Result<Vec<Expr>> {
    let (base, unit) =
        Some(variable.base_exponent()).filter(|(_, n)| n.is_number()).unwrap_or((variable, &ONE));
    let mut exponents = Vec::new();
    for (exponent, coefficient) in expanded_powers(expr, base)? {
        exponents.extend((!super::is_zero(&coefficient)?).then(|| exponent.div(unit)));
    }
    crate::expr::sort(&mut exponents);
    Ok(exponents)
}

/// Gathers the terms by powers of each variable in turn, and passes the coefficients through `finish`. The result is not evaluated.
pub(crate) fn collect(
    expr: &Expr,
    variables: &[Expr],
    finish: &mut dyn FnMut(&Expr) -> Result<Expr>,
) -> Result<Expr> {
    if expr.head_is(B::is_container) {
        return expr.map(|member| {
            if member.as_builtin().is_some_and(B::is_comparison) {
                Ok(member.clone())
            } else {
                collect(member, variables, finish)
            }
        });
    }
    variables.iter().try_for_each(check_variable)?;
    let mut positions: FxHashMap<&Expr, Vec<usize>> = FxHashMap::default();
    for (at, variable) in variables.iter().enumerate() {
        positions.entry(variable.base_exponent().0).or_default().push(at);
    }
    Collector { variables, positions, finish }.collect(expr, 0)
}

struct Collector<'a> {
    variables: &'a [Expr],
    /// The positions of the variables with each base.
    positions: FxHashMap<&'a Expr, Vec<usize>>,
    finish: &'a mut dyn FnMut(&Expr) -> Result<Expr>,
}

impl Collector<'_> {
    /// Files each term under the first variable that it has from a position on, so that no variable looks at the others.
    fn file(&self, sum: &Expr, from: usize, files: &mut BTreeMap<usize, Vec<Expr>>) -> Result<()> {
        for term in sum.terms() {
            limits::tick()?;
            let mut first = self.variables.len();
            term.walk(&mut |part| {
                let own = self.positions.get(part).into_iter().flatten().find(|&&at| at >= from);
                first = own.map_or(first, |&at| at.min(first));
                true
            });
            files.entry(first).or_default().push(term.clone());
        }
        Ok(())
    }

    fn collect(&mut self, expr: &Expr, from: usize) -> Result<Expr> {
        if from == self.variables.len() {
            return (self.finish)(expr);
        }
        let (mut files, mut terms) = (BTreeMap::new(), Vec::new());
        if !expr.is_zero() {
            self.file(expr, from, &mut files)?;
        }
        while let Some((at, own)) = files.pop_first() {
            let Some(variable) = self.variables.get(at) else {
                let rest = plus(own);
                terms.extend((!rest.is_zero()).then(|| (self.finish)(&rest)).transpose()?);
                break;
            };
            for (exponent, coefficient) in expanded_powers(&plus(own), variable)? {
                if exponent.is_zero() {
                    self.file(&coefficient, at + 1, &mut files)?;
                } else {
                    let inner = limits::nested(|| self.collect(&coefficient, at + 1))?;
                    terms.push(Expr::call(B::Times, [inner, variable.pow(&exponent)]));
                }
            }
        }
        Ok(Expr::call(B::Plus, terms))
    }
}

/// The kernels that are not constant, in canonical order.
pub(crate) fn variables(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.walk(&mut |part| {
        let opens = match part.binary(B::Power) {
            Some((_, exponent)) => exponent.rational().is_some(),
            None => part.head_is(|head| head.is_arithmetic() || head.is_container()),
        };
        found.extend(
            (!opens
                && !part.is_constant()
                && part.as_builtin().is_none_or(B::yields)
                && !part.is_exceptional())
            .then(|| part.clone()),
        );
        opens
    });
    crate::expr::sort(&mut found);
    found.dedup();
    found
}

pub(crate) fn is_polynomial(expr: &Expr, variables: &[Expr]) -> bool {
    let all = |parts: &[Expr]| expr.descend(|| parts.iter().all(|part| is_polynomial(part, variables)));
    match (expr.builtin_head(), expr.args()) {
        (Some(head), _) if head.is_container() => false,
        _ if variables.contains(expr) || !variables.iter().any(|variable| expr.contains(variable)) => true,
        (Some(B::Plus | B::Times), parts) => all(parts),
        (Some(B::Power), [_, exponent]) => {
            exponent.is_integer() && !exponent.is_negative_number() && all(&expr.args()[..1])
        }
        _ => false,
    }
}

/// Whether no identity can tie the kernels: they are symbols, or unknown calls on atoms.
pub(crate) fn has_free_kernels(expr: &Expr) -> bool {
    let mut are_free = true;
    expr.walk(&mut |part| {
        let is_integer_power = part.binary(B::Power).is_some_and(|(_, exponent)| exponent.is_integer());
        let opens = is_integer_power || part.head_is(|head| matches!(head, B::Plus | B::Times | B::List));
        let is_free_call = part.is_unknown_call() && part.args().iter().all(Expr::is_atom);
        are_free &= opens || part.is_number() || part.is_user_symbol() || is_free_call;
        opens
    });
    are_free
}
