//! Reduction modulo polynomial equations, by Buchberger's algorithm under a bound on work.
//!
//! Every polynomial in the basis is a consequence of the equations, so a basis that is cut short
//! still gives valid reductions.

use crate::expr::Expr;
use crate::flint::{Poly, PolyBuilder};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style};

const MAX_PAIRS: usize = 120;
const MAX_TERMS: u64 = 20_000;

fn permuted(poly: &Poly, place: impl Fn(usize) -> usize) -> Poly {
    let (mut builder, mut moved) = (PolyBuilder::new(poly.variables()), poly.variables().zero_exponents());
    for (coefficient, exponents) in poly.terms() {
        exponents.iter().enumerate().for_each(|(at, &exponent)| moved[place(at)] = exponent);
        builder.push(&coefficient, &moved);
    }
    builder.finish()
}

/// Extends the polynomials in place towards a lexicographic Gröbner basis.
fn complete(basis: &mut Vec<Poly>) -> Result<()> {
    let mut pairs: Vec<(usize, usize)> = (0..basis.len()).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
    let multiple = |a: &Poly, b: &Poly| -> Vec<u64> {
        a.exponents(0).iter().zip(b.exponents(0)).map(|(&m, n)| m.max(n)).collect()
    };
    for _ in 0..MAX_PAIRS {
        // Coprime leading monomials always reduce to zero.
        pairs.retain(|&(i, j)| {
            basis[i].exponents(0).iter().zip(basis[j].exponents(0)).any(|(&m, n)| m > 0 && n > 0)
        });
        let next = (0..pairs.len())
            .min_by_key(|&at| multiple(&basis[pairs[at].0], &basis[pairs[at].1]).iter().sum::<u64>());
        let Some((i, j)) = next.map(|at| pairs.swap_remove(at)) else { break };
        let common = multiple(&basis[i], &basis[j]);
        let lifted = |poly: &Poly, other: &Poly| {
            let missing: Vec<u64> = common.iter().zip(poly.exponents(0)).map(|(m, n)| m - n).collect();
            poly.mul(&poly.variables().monomial(&other.coefficient(0), &missing))
        };
        let remainder =
            lifted(&basis[i], &basis[j])?.sub(&lifted(&basis[j], &basis[i])?).remainder_by(basis)?.1;
        if !remainder.is_zero() {
            pairs.extend((0..basis.len()).map(|earlier| (earlier, basis.len())));
            basis.push(remainder.primitive_part());
        }
    }
    Ok(())
}

/// Forms of the expression that are equal to it where all of `zeros` vanish, for up to `orders` variable orders.
/// `None` if the equations are shown to have no solution.
pub(crate) fn reductions(expr: &Expr, zeros: &[Expr], orders: usize) -> Result<Option<Vec<Expr>>> {
    let mut ring = Ring::new(zeros.iter().chain([expr]), Style::default())?;
    let (variables, mut equations) = (ring.pool.variables.clone(), Vec::new());
    for zero in zeros {
        let fraction = ring.convert(zero)?;
        equations.extend(Some(ring.numerator_poly(&fraction)?).filter(|poly| !poly.is_zero()));
    }
    let mut used: Vec<usize> =
        (0..variables.count()).filter(|&at| equations.iter().any(|poly| poly.degree(at) > 0)).collect();
    used.retain(|&at| !ring.generators()[at].expr.is_constant());
    for relation in &ring.relations {
        equations.push(relation.equation()?);
    }
    let fraction = ring.convert(expr)?;
    let sides = [ring.numerator_poly(&fraction)?, ring.pool.expand(&fraction.denominator())?];
    let mut forms = Vec::new();
    let rotations = (0..used.len().max(1)).flat_map(|shift| [(shift, false), (shift, true)]);
    for (shift, reversed) in rotations.filter(|order| !order.1 || used.len() > 2).take(orders) {
        let mut order = used.clone();
        order.rotate_left(shift);
        if reversed {
            order.reverse();
        }
        order.extend((0..variables.count()).filter(|at| !used.contains(at)));
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, &at)| place[at] = position);
        let mut basis: Vec<Poly> = equations.iter().map(|poly| permuted(poly, |at| place[at])).collect();
        limits::attempt(MAX_TERMS, || complete(&mut basis))?;
        if basis.iter().any(Poly::is_constant) {
            return Ok(None);
        }
        let form = limits::attempt(MAX_TERMS, || {
            let mut quotient = Fraction::from(Number::ONE);
            for (side, sign) in sides.iter().zip([1, -1]) {
                let (scale, remainder) = permuted(side, |at| place[at]).remainder_by(&basis)?;
                let reduced = ring.of_poly(&permuted(&remainder, |at| order[at]))?.scaled(&scale.recip());
                quotient = ring.mul(&quotient, &reduced.pow(sign)?)?;
            }
            ring.quotient_expr(&quotient)
        })?;
        forms.extend(form.filter(|form| !forms.contains(form)));
    }
    Ok(Some(forms))
}
