//! Polynomials in nested form, with the variable that the most terms have taken out first.

use super::Ring;
use crate::expr::{Expr, plus, times};
use crate::flint::Poly;
use crate::limits::{self, Result};
use crate::number::Number;

/// Deeper than this, terms are written out, so that the result stays within the depth limit.
const MAX_NESTING: usize = 200;

type Term = (Number, Vec<u64>);

impl Ring {
    pub fn nested_expr(&self, poly: &Poly) -> Result<Expr> {
        self.nested(
            poly.terms().map(|(coefficient, exponents)| (coefficient, exponents.to_vec())).collect(),
            0,
        )
    }

    fn term_expr(&self, (coefficient, exponents): &Term) -> Expr {
        let powers = self.generators().iter().zip(exponents).filter(|entry| *entry.1 > 0);
        times(powers.map(|(generator, &n)| generator.power(n as i64)).chain([coefficient.into()]))
    }

    fn nested(&self, mut terms: Vec<Term>, depth: usize) -> Result<Expr> {
        let mut parts = Vec::new();
        while depth < MAX_NESTING && terms.len() > 1 {
            limits::spend(terms.len() as u64)?;
            let count = |at: &usize| terms.iter().filter(|term| term.1[*at] > 0).count();
            let Some(variable) = (0..terms[0].1.len()).max_by_key(count).filter(|at| count(at) > 1) else {
                break;
            };
            let (mut inside, others): (Vec<Term>, _) =
                terms.into_iter().partition(|term| term.1[variable] > 0);
            let common = take_common(&mut inside);
            parts.push(self.term_expr(&common).mul(&limits::nested(|| self.nested(inside, depth + 1))?));
            terms = others;
        }
        Ok(plus(parts.into_iter().chain(terms.iter().map(|term| self.term_expr(term)))))
    }
}

/// Divides the terms by the largest one that divides them all, with the sign that most of them have.
fn take_common(terms: &mut [Term]) -> Term {
    let content = terms.iter().fold(Number::ZERO, |common, term| common.gcd(&term.0));
    let negative = terms.iter().filter(|term| term.0.is_negative()).count();
    let content = if 2 * negative > terms.len() + 1 { -&content } else { content };
    let least: Vec<u64> =
        (0..terms[0].1.len()).map(|at| terms.iter().map(|term| term.1[at]).min().unwrap_or(0)).collect();
    for (coefficient, exponents) in terms {
        *coefficient = &*coefficient / &content;
        exponents.iter_mut().zip(&least).for_each(|(own, common)| *own -= common);
    }
    (content, least)
}
