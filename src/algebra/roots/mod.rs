//! The roots of polynomials in one variable: in radicals where those are short, and otherwise as `Root`.

mod numbers;
mod radicals;

pub(crate) use numbers::{
    CanonicalNumbers, canonical_number, minimal_polynomial, primitive, root_at, root_reduce, with_enough_bits,
};

use super::{expand, factor, powers_of, split_quotient};
use crate::expr::Expr;
use crate::functions::algebraic_value;
use crate::limits::{Error, Result};
use crate::ring::{Domain, Ring, Style};
use crate::syntax::brief;
use rustc_hash::FxHashSet;

/// For a polynomial that is irreducible over the field of its coefficients.
pub(crate) fn roots_of_factor(polynomial: &Expr, x: &Expr) -> Result<Vec<Expr>> {
    let not_polynomial =
        || Error::argument(format!("{} is not a polynomial in {}", brief(polynomial), brief(x)));
    let mut terms = Vec::new();
    for (exponent, coefficient) in powers_of(&expand(polynomial)?, x)? {
        let exponent = exponent.as_i64().filter(|&n| n >= 0 && !coefficient.contains(x));
        terms.push((exponent.ok_or_else(not_polynomial)?, coefficient));
    }
    terms.sort();
    if let Some(roots) = radicals::by_formula(&terms)? {
        return Ok(roots);
    }
    let mut ring = Ring::new([polynomial, x], Style::ALGEBRAIC)?;
    let variable = ring.position(x).ok_or_else(not_polynomial)?;
    let value = ring.convert(polynomial)?;
    let coefficients = ring.coefficients(&value, variable)?;
    radicals::Decomposer { ring, variable }.roots(&coefficients, true)?.ok_or_else(|| {
        Error::argument(format!(
            "{} has coefficients that are not algebraic numbers, and does not decompose into quadratics and binomials in {}",
            brief(polynomial),
            brief(x)
        ))
    })
}

/// The factors of the numerator in lowest terms that have the variable, with their multiplicities.
pub(crate) fn irreducible_factors(function: &Expr, x: &Expr) -> Result<Vec<(Expr, i64)>> {
    let mut has_algebraic_numbers =
        function.any(&|part| part.is_constant() && !part.base_exponent().1.is_integer());
    for constant in
        function.find_all(|part| part.is_constant() && !part.is_atom() && !super::is_ring_operation(part))
    {
        has_algebraic_numbers = has_algebraic_numbers || algebraic_value(&constant)?.is_some();
    }
    let product =
        factor(function, &if has_algebraic_numbers { Domain::AUTOMATIC } else { Domain::Rationals })?;
    let with_multiplicity = |factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        exponent.as_i64().map_or((factor.clone(), 1), |multiplicity| (base.clone(), multiplicity))
    };
    Ok(split_quotient(&product)
        .0
        .factors()
        .iter()
        .filter(|factor| factor.contains(x))
        .map(with_multiplicity)
        .collect())
}

/// The zeros of the numerator in lowest terms, whose leading coefficients must not be zero. It is an error if not all can be written.
pub(crate) fn roots(function: &Expr, x: &Expr) -> Result<Vec<Expr>> {
    let mut found = Vec::new();
    for (factor, _) in irreducible_factors(function, x)? {
        found.extend(roots_of_factor(&factor, x)?);
    }
    let mut seen = FxHashSet::default();
    found.retain(|root| seen.insert(root.clone()));
    Ok(found)
}
