//! HornerForm, and the nested form that Simplify tries.

use super::expand;
use crate::expr::{Expr, plus, times};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Ring, Style};
use rustc_hash::FxHashMap;

/// Deeper than this, the greedy scheme writes its terms out, so that the result stays within the depth limit.
const MAX_GREEDY_NESTING: usize = 200;

struct Term {
    coefficient: Expr,
    exponents: Vec<u64>,
}

struct Scheme<'a> {
    variables: &'a [Expr],
    /// Whether it takes out the variable that the most terms have, and with it all else that those share.
    /// Otherwise it takes the variables in their order.
    is_greedy: bool,
}

impl Scheme<'_> {
    fn written(&self, term: &Term) -> Expr {
        let powers = self.variables.iter().zip(&term.exponents).filter(|(_, exponent)| **exponent > 0);
        times(powers.map(|(variable, &n)| variable.powi(n as i64)).chain([term.coefficient.clone()]))
    }

    fn next_variable(&self, terms: &[Term], depth: usize) -> Option<usize> {
        let count = |at: &usize| terms.iter().filter(|term| term.exponents[*at] > 0).count();
        if self.is_greedy {
            (0..self.variables.len())
                .max_by_key(count)
                .filter(|at| count(at) > 1 && depth < MAX_GREEDY_NESTING)
        } else {
            (0..self.variables.len()).find(|at| count(at) > 0)
        }
    }

    /// Divides the terms by a factor that they share, and gives it.
    fn take_common(&self, terms: &mut [Term], variable: usize) -> Term {
        let content = if self.is_greedy { signed_content(terms) } else { Number::ONE };
        let mut least = vec![0; self.variables.len()];
        for at in (0..least.len()).filter(|&at| self.is_greedy || at == variable) {
            least[at] = terms.iter().map(|term| term.exponents[at]).min().unwrap_or(0);
        }
        let inverse = content.recip();
        for term in terms {
            term.coefficient = term.coefficient.scale(&inverse);
            term.exponents.iter_mut().zip(&least).for_each(|(exponent, common)| *exponent -= common);
        }
        Term { coefficient: content.into(), exponents: least }
    }

    fn nested(&self, mut terms: Vec<Term>, depth: usize) -> Result<Expr> {
        let mut parts = Vec::new();
        while terms.len() > 1 {
            limits::spend(terms.len() as u64)?;
            let Some(variable) = self.next_variable(&terms, depth) else { break };
            let (mut inside, others): (Vec<Term>, _) =
                terms.into_iter().partition(|term| term.exponents[variable] > 0);
            let common = self.take_common(&mut inside, variable);
            parts.push(self.written(&common).mul(&limits::nested(|| self.nested(inside, depth + 1))?));
            terms = others;
        }
        Ok(plus(parts.into_iter().chain(terms.iter().map(|term| self.written(term)))))
    }
}

/// With the sign that most of the terms have.
fn signed_content(terms: &[Term]) -> Number {
    let numbers = || terms.iter().map(|term| term.coefficient.coefficient());
    let content = numbers().fold(Number::ZERO, |common, number| common.gcd(number));
    let negative = numbers().filter(|number| number.is_negative()).count();
    if 2 * negative > terms.len() + 1 { -&content } else { content }
}

/// The whole exponents that the variables have in a product, and the rest of it.
fn read_term(product: &Expr, places: &FxHashMap<&Expr, usize>, count: usize) -> Term {
    let (mut exponents, mut rest) = (vec![0; count], Vec::new());
    for factor in product.factors() {
        let (base, exponent) = factor.base_exponent();
        match (places.get(base), exponent.as_i64()) {
            (Some(&at), Some(n @ 1..)) => exponents[at] = n as u64,
            _ => rest.push(factor.clone()),
        }
    }
    Term { coefficient: times(rest), exponents }
}

/// A polynomial, or a quotient of two, nested by a given order of variables.
pub(crate) fn horner_form(expr: &Expr, variables: &[Expr]) -> Result<Expr> {
    let is_divisor = |factor: &&Expr| {
        let (base, exponent) = factor.base_exponent();
        exponent.as_i64().is_some_and(i64::is_negative) && base.terms().len() > 1
    };
    let (divisors, others): (Vec<&Expr>, Vec<&Expr>) = expr.factors().iter().partition(is_divisor);
    // A variable that is repeated keeps its first place.
    let mut places = FxHashMap::default();
    for (at, variable) in variables.iter().enumerate() {
        places.entry(variable).or_insert(at);
    }
    let nested = |side: Expr| {
        let sum = expand(&side)?;
        limits::check_size(sum.terms().len() as f64 * variables.len() as f64)?;
        let terms = sum.terms().iter().map(|term| read_term(term, &places, variables.len())).collect();
        Scheme { variables, is_greedy: false }.nested(terms, 0)
    };
    let numerator = nested(times(others.into_iter().cloned()))?;
    Ok(numerator.div(&nested(times(divisors.into_iter().map(Expr::recip)))?))
}

/// A rational function with its numerator nested.
pub(crate) fn nested_greedily(sum: &Expr) -> Result<Expr> {
    let mut ring = Ring::new([sum], Style::default())?;
    let value = ring.convert(sum)?;
    let numerator = ring.numerator_poly(&value)?;
    let variables: Vec<Expr> = ring.generators().iter().map(|generator| generator.power(1)).collect();
    let terms = numerator.terms().map(|(coefficient, exponents)| Term {
        coefficient: coefficient.into(),
        exponents: exponents.to_vec(),
    });
    let nested = Scheme { variables: &variables, is_greedy: true }.nested(terms.collect(), 0)?;
    Ok(nested.div(&ring.factored_expr(&value.denominator())?))
}
