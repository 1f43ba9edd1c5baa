//! Factor and its relatives.

use super::decimals::split_at_roots;
use super::expand;
use super::many_kernels::linear_factors;
use super::together_cancel::{rewriting, rewriting_decimals};
use crate::expr::{B, Expr, times};
use crate::limits::Result;
use crate::number::Number;
use crate::ring::{Domain, Fraction, Ring, Style};
use std::collections::BTreeMap;

pub(super) type Factors = (Number, Vec<(Expr, i64)>);

fn factors_of(expr: &Expr, domain: &Domain) -> Result<Factors> {
    if matches!(domain, Domain::Rationals)
        && expr.is(B::Plus)
        && let Some(factors) = linear_factors(expr)?
    {
        return Ok(factors);
    }
    let mut ring = Ring::over(domain, [expr], Style::default())?;
    let fraction = ring.convert(expr)?;
    if let Domain::Modular(prime) = domain {
        let (constant, factors) = ring.modular_factors(&fraction, prime)?;
        return Ok((
            constant,
            factors.iter().map(|(poly, n)| Ok((ring.poly_expr(poly)?, *n))).collect::<Result<_>>()?,
        ));
    }
    let fraction = ring.lowest_terms(&fraction)?;
    let factored = ring.factor_in(&fraction, domain)?;
    ring.factor_exprs(&factored, false)
}

fn product((constant, factors): Factors) -> Expr {
    times(factors.iter().map(|(base, exponent)| base.powi(*exponent)).chain([constant.into()]))
}

pub(crate) fn factor(expr: &Expr, domain: &Domain) -> Result<Expr> {
    rewriting_decimals(expr, |member, precision| {
        let exact = product(factors_of(member, domain)?);
        match precision.filter(|_| matches!(domain, Domain::Rationals)) {
            Some(precision) => split_at_roots(&exact, precision, false),
            None => Ok(exact),
        }
    })
}

/// Pairs of a factor and its exponent, after the constant.
pub(crate) fn factor_list(expr: &Expr, domain: &Domain) -> Result<Expr> {
    let (constant, factors) = match expr.is_exact() {
        true => factors_of(expr, domain)?,
        false => {
            let factored = factor(expr, domain)?;
            let (constant, factors) = factored.split_coefficient();
            let pair = |f: &Expr| {
                f.base_exponent().1.as_i64().map_or((f.clone(), 1), |n| (f.base_exponent().0.clone(), n))
            };
            (constant.clone(), factors.iter().map(pair).collect())
        }
    };
    let (numbers, mut factors): (Vec<_>, Vec<_>) =
        factors.into_iter().partition(|factor| factor.0.is_number());
    factors.sort();
    let constant = product((constant, numbers));
    let mut constants = vec![(constant.clone(), 1)];
    if let Some(ratio) = constant.rational().filter(|ratio| !ratio.is_integer()) {
        constants = vec![(ratio.numerator().into(), 1), (ratio.denominator().into(), -1)];
    }
    Ok(Expr::list(
        constants.into_iter().chain(factors).map(|(base, exponent)| Expr::list([base, exponent.into()])),
    ))
}

/// One factor for each multiplicity, with powers of variables apart.
pub(crate) fn factor_square_free(expr: &Expr) -> Result<Expr> {
    rewriting(expr, |member| {
        let mut ring = Ring::new([member], Style::default())?;
        let fraction = ring.convert(member)?;
        let mut split = Fraction::from(fraction.scale.clone());
        for &(id, exponent) in &fraction.powers {
            split = split.times(&ring.pool.of_factors(&ring.poly(id).factor_square_free()?)?.pow(exponent)?);
        }
        ring.pool.make_coprime(split.powers.iter().map(|power| power.0))?;
        let split = ring.pool.resolve(split);
        let mut groups: BTreeMap<i64, Fraction> = BTreeMap::new();
        for &(id, exponent) in split.powers.iter().filter(|power| !ring.is_generator(power.0)) {
            groups.entry(exponent).or_insert_with(Fraction::one).powers.push((id, 1));
        }
        let mut factors =
            vec![ring.factored_expr(&split.select(|id, _| ring.is_generator(id)))?, split.scale.into()];
        for (exponent, group) in groups {
            let poly = ring.pool.expand(&group)?;
            let sign = Number::from(if ring.leads_negative(&poly, false) { -1 } else { 1 });
            factors.extend([ring.scaled_expr(&poly, &sign)?.powi(exponent), sign.powi(exponent).into()]);
        }
        Ok(times(factors))
    })
}

/// Takes out the numeric content, then the content with respect to each of the variables.
pub(crate) fn factor_terms(expr: &Expr, variables: &[Expr]) -> Result<Expr> {
    rewriting(expr, |member| {
        let expanded = expand(member)?;
        let mut ring = Ring::new([&expanded], Style { polynomial: true, ..Style::default() })?;
        let fraction = ring.convert(&expanded)?;
        let mut poly = ring.pool.expand(&fraction.select(|_, _| true))?;
        let mut parts = Vec::new();
        for count in (1..=variables.len()).rev() {
            let is_chosen = |at: usize| {
                ring.generators()
                    .get(at)
                    .is_some_and(|g| variables[..count].iter().any(|x| g.expr.contains(x)))
            };
            let chosen: Vec<usize> = (0..poly.variables().count()).filter(|&at| is_chosen(at)).collect();
            let groups = poly.group_by(|exponents| {
                chosen.iter().map(|&at| std::mem::take(&mut exponents[at])).collect::<Vec<_>>()
            })?;
            let content = groups[1..]
                .iter()
                .try_fold(groups[0].1.clone(), |common, group| Ok(common.gcd_cofactors(&group.1)?.0))?;
            poly = poly.divide(&content)?.unwrap_or(poly);
            parts.push(content);
        }
        let mut factors = vec![Expr::from(&fraction.scale)];
        for part in parts.iter().chain([&poly]) {
            let sign = Number::from(if ring.leads_negative(part, false) { -1 } else { 1 });
            factors.extend([ring.scaled_expr(part, &sign)?, sign.into()]);
        }
        Ok(times(factors))
    })
}
