//! Quick proofs that a polynomial is irreducible. Most of those that Simplify meets have one.

use super::Poly;
use super::poly::Exponents;
use crate::limits::Result;
use rustc_hash::FxHashMap;

/// The proofs hold all exponents at once, and pass over them up to once for each variable.
const MOST_EXPONENTS: usize = 10_000;
/// Past this degree a GCD may cost as much as it saves.
const MOST_DEGREE: u64 = 16;

/// Whether a polynomial is shown to have no proper factor but integers.
pub(super) fn is_shown(poly: &Poly) -> Result<bool> {
    if poly.len() * poly.variables().count() > MOST_EXPONENTS {
        return Ok(false);
    }
    let degrees = poly.degrees();
    let terms: Vec<Exponents> = (0..poly.len()).map(|term| poly.exponents(term)).collect();
    let mut possible: Vec<usize> = (0..degrees.len()).filter(|&at| degrees[at] > 0).collect();
    let has_monomial_factor = possible.iter().any(|&at| terms.iter().all(|term| term[at] > 0));
    if has_monomial_factor {
        return Ok(false);
    }

    // Of any two factors, one lacks a variable in which the polynomial does not split.
    let of_degree = |degree: u64| degrees.iter().position(|&other| other == degree);
    let unsplit = of_degree(1).or_else(|| {
        of_degree(2).filter(|&at| discriminant_at_point(poly, &terms, at).is_some_and(|n| !is_square(n)))
    });
    let Some(unsplit) = unsplit else { return Ok(false) };
    possible.retain(|&at| at != unsplit);
    narrow(&terms, &mut possible);
    if possible.is_empty() {
        return Ok(true);
    }
    Ok(degrees.iter().all(|&degree| degree <= MOST_DEGREE) && has_coprime_coefficients(poly, &possible)?)
}

fn is_square(n: i128) -> bool {
    n >= 0 && n.isqrt().pow(2) == n
}

/// Of a quadratic in one variable, with small integers for the others. `None` if that overflows.
fn discriminant_at_point(poly: &Poly, terms: &[Exponents], variable: usize) -> Option<i128> {
    let mut sums = [0_i128; 3];
    for (term, exponents) in terms.iter().enumerate() {
        let mut value = i128::from(poly.coefficient(term).as_i64()?);
        for (at, &exponent) in exponents.iter().enumerate().filter(|(at, _)| *at != variable) {
            value = value.checked_mul((at as i128 + 2).checked_pow(exponent.try_into().ok()?)?)?;
        }
        let sum = &mut sums[exponents[variable] as usize];
        *sum = sum.checked_add(value)?;
    }
    let [c, b, a] = sums;
    b.checked_mul(b)?.checked_sub(a.checked_mul(c)?.checked_mul(4)?)
}

/// Narrows down the variables that a factor may have. It divides each coefficient of the variables that it lacks.
/// No variable divides it, so it also lacks any whose exponent is fixed within such a coefficient.
fn narrow(terms: &[Exponents], possible: &mut Vec<usize>) {
    while !possible.is_empty() {
        let mut coefficients = FxHashMap::<Exponents, Vec<&Exponents>>::default();
        for term in terms {
            coefficients.entry(without(term, possible)).or_default().push(term);
        }
        let before = possible.len();
        for coefficient in coefficients.values() {
            possible.retain(|&at| coefficient.iter().any(|term| term[at] != coefficient[0][at]));
        }
        if possible.len() == before {
            return;
        }
    }
}

fn without(exponents: &[u64], variables: &[usize]) -> Exponents {
    let mut others = Exponents::from_slice(exponents);
    for &at in variables {
        others[at] = 0;
    }
    others
}

/// Whether the coefficients that are polynomials in these variables have no common factor but a monomial.
fn has_coprime_coefficients(poly: &Poly, variables: &[usize]) -> Result<bool> {
    let coefficients = poly.group_by(|exponents| {
        let others = without(exponents, variables);
        for (exponent, other) in exponents.iter_mut().zip(&others) {
            *exponent -= other;
        }
        others
    })?;
    let mut common = coefficients[0].1.clone();
    for (_, coefficient) in &coefficients[1..] {
        common = common.gcd_cofactors(coefficient)?.0;
        if common.len() == 1 {
            return Ok(true);
        }
    }
    Ok(false)
}
