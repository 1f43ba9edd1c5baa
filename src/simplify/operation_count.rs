//! The measure `OperationCount`, and the pass that makes a simplified form small by it.

use crate::algebra;
use crate::expr::{B, Expr};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Domain;

/// Larger parts are left as the search wrote them.
const LARGEST_PART: u64 = 300;
/// No form is built that is this many times the size of the part.
const MOST_GROWTH: u64 = 20;

fn in_number(number: &Number) -> u64 {
    if !number.is_real() {
        let (re, im) = (number.re(), number.im());
        let is_scaled = !(if im.is_rational() { im.numerator() } else { im.clone() }).abs().is_one();
        return in_number(im)
            + u64::from(is_scaled)
            + if re.is_zero() { 0 } else { 1 + in_number(&re.abs()) };
    }
    u64::from(number.is_negative()) + u64::from(number.is_rational() && !number.is_integer())
}

fn has_minus_sign(term: &Expr) -> bool {
    term.factors()
        .first()
        .and_then(Expr::number)
        .is_some_and(|number| number.is_real() && number.is_negative())
}

fn in_sum(terms: &[Expr]) -> u64 {
    let unsigned = |term: &Expr| operation_count(term) - u64::from(has_minus_sign(term));
    terms.len() as u64 - 1
        + u64::from(terms.iter().all(has_minus_sign))
        + terms.iter().map(unsigned).sum::<u64>()
}

/// A product is a sign, and one product over another.
fn in_product(product: &Expr) -> u64 {
    let (mut above, mut below, mut inside) = (0_u64, 0_u64, u64::from(has_minus_sign(product)));
    for factor in product.factors() {
        let (base, exponent) = factor.base_exponent();
        match factor.number() {
            Some(number) if number.is_rational() => {
                above += u64::from(!number.numerator().abs().is_one());
                below += u64::from(!number.is_integer());
            }
            Some(number) => {
                above += 1;
                inside += if number.is_real() { 0 } else { in_number(number) };
            }
            None if has_minus_sign(exponent) => {
                below += 1;
                inside += operation_count(&base.pow(&exponent.neg()));
            }
            None => {
                above += 1;
                inside += operation_count(factor);
            }
        }
    }
    above.saturating_sub(1) + below + inside
}

/// Each sign, arithmetic operation and call counts one, as in SymPy's `count_ops`.
pub(crate) fn operation_count(expr: &Expr) -> u64 {
    if let Some(number) = expr.number() {
        return in_number(number);
    }
    let in_args = || expr.args().iter().map(operation_count).sum::<u64>();
    limits::with_stack(expr.depth(), || match (expr.builtin_head(), expr.args()) {
        (Some(B::Plus), terms @ [_, ..]) => in_sum(terms),
        (Some(B::Times), _) => in_product(expr),
        (Some(B::Power), [base, exponent]) if exponent.as_i64() == Some(-1) => 1 + operation_count(base),
        (Some(B::List), _) => in_args(),
        _ => u64::from(expr.call_head().is_some()) + in_args(),
    })
}

/// The forms are the same rational function of the kernels. The factored one wins a tie.
fn rearranged(part: &Expr) -> Result<Option<Expr>> {
    let is_fit = part.size() <= LARGEST_PART && part.is_exact() && part.is_finite();
    if !is_fit || !(part.is(B::Plus) || part.is(B::Times) && part.any(&|inner| inner.is(B::Plus))) {
        return Ok(None);
    }
    let mut forms = Vec::new();
    let room = MOST_GROWTH * part.size();
    forms.extend(limits::attempt(room, || algebra::factor(part, &Domain::Rationals))?);
    forms.push(part.clone());
    forms.extend(limits::attempt(room, || algebra::factor_terms(part, &[]))?);
    forms.extend(limits::attempt(room, || algebra::expand(part))?);
    Ok(forms.into_iter().filter(Expr::is_finite).min_by_key(operation_count))
}

/// The form with the fewest operations among an expression, its simplified form, and rearrangements of that.
pub(crate) fn with_fewest_operations(expr: &Expr, simplified: &Expr, trig: bool) -> Result<Expr> {
    if expr.is(B::List) && simplified.is(B::List) && expr.args().len() == simplified.args().len() {
        let pairs = expr.args().iter().zip(simplified.args());
        return pairs
            .map(|(a, b)| with_fewest_operations(a, b, trig))
            .collect::<Result<Vec<_>>>()
            .map(Expr::list);
    }
    if expr.size().max(simplified.size()) > limits::current().size || !simplified.is_finite() {
        return Ok(simplified.clone());
    }
    let mut forms = vec![expr.clone(), simplified.rewrite(&mut rearranged)?, simplified.clone()];
    if trig
        && expr.size() <= LARGEST_PART
        && expr.any(&|part| part.is(B::Power) && part.base_exponent().0.is_symbol(B::E))
    {
        let hyperbolic = limits::attempt(MOST_GROWTH * expr.size(), || crate::trig::exp_to_trig(expr))?;
        forms.extend(hyperbolic.filter(Expr::is_finite));
    }
    Ok(forms.into_iter().min_by_key(operation_count).unwrap_or_else(|| simplified.clone()))
}
