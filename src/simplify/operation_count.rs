//! The measure `OperationCount`, and the pass that makes a simplified form small by it.

use crate::algebra;
use crate::assume::Facts;
use crate::expr::{B, E, Expr, MINUS_ONE, times};
use crate::identities::gamma;
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Domain;
use crate::trig;

/// Larger parts are left as the search wrote them.
const LARGEST_PART: u64 = 300;
/// No form is built that is this many times the size of the part.
const MOST_GROWTH: u64 = 20;
/// The estimate for factoring even the smallest sum is near this.
const LEAST_ROOM: u64 = 2000;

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
        // SymPy reads both as calls of `exp`.
        _ if *expr == E => 1,
        (Some(B::Power), [base, exponent]) if *base == E => 1 + operation_count(exponent),
        (Some(B::Power), [base, exponent]) if exponent.as_i64() == Some(-1) => 1 + operation_count(base),
        (Some(B::List), _) => in_args(),
        _ => u64::from(expr.call_head().is_some()) + in_args(),
    })
}

/// The same rational function of the kernels, with the factored one first.
fn rational_forms(part: &Expr, room: u64) -> Result<Vec<Expr>> {
    let mut forms = Vec::from_iter(limits::attempt(room, || algebra::factor(part, &Domain::Rationals))?);
    forms.push(part.clone());
    forms.extend(limits::attempt(room, || algebra::factor_terms(part, &[]))?);
    if let Some(expanded) = limits::attempt(room, || algebra::expand(part))? {
        if let [first, second] = expanded.terms() {
            forms.extend(trig::phase_form(first, second));
        }
        forms.push(expanded);
    }
    Ok(forms)
}

/// The search finds these forms too, but the default measure may rank them otherwise. An earlier form wins a tie.
fn rearranged(part: &Expr, facts: &mut Facts, with_trig: bool) -> Result<Option<Expr>> {
    if part.size() > LARGEST_PART || !part.is_exact() || !part.is_finite() || !part.head_is(B::is_arithmetic)
    {
        return Ok(None);
    }
    let (room, has_sum) = (LEAST_ROOM + MOST_GROWTH * part.size(), part.has_call(|head| head == B::Plus));
    let mut forms =
        if has_sum && !part.is(B::Power) { rational_forms(part, room)? } else { vec![part.clone()] };
    if !with_trig {
        forms.retain(|form| {
            !form.has_call(B::is_trigonometric) || trigonometric_calls(form) == trigonometric_calls(part)
        });
    }
    let divides_by_sum =
        |factor: &Expr| factor.base_exponent().0.is(B::Plus) && has_minus_sign(factor.base_exponent().1);
    if part.is_constant() && part.factors().iter().any(divides_by_sum) {
        forms.extend(limits::attempt(room, || {
            algebra::expand(&algebra::together(part, &Domain::AUTOMATIC)?)
        })?);
    }
    if part.is(B::Times) && part.has_call(|head| matches!(head, B::Gamma | B::Factorial | B::Binomial)) {
        forms.extend(limits::attempt(room, || gamma::forms(part, facts))?.into_iter().flatten());
    }
    forms.extend(forms.iter().flat_map(with_sign_in_a_sum).collect::<Vec<_>>());
    Ok(forms.into_iter().filter(Expr::is_finite).min_by_key(operation_count))
}

/// The sign of a product costs nothing in a sum that has a difference already.
fn with_sign_in_a_sum(product: &Expr) -> Option<Expr> {
    let takes_sign = |factor: &&Expr| {
        let (base, exponent) = factor.base_exponent();
        let is_odd = exponent.as_i64().is_some_and(|n| n % 2 != 0);
        is_odd && base.is(B::Plus) && base.terms().iter().any(has_minus_sign)
    };
    let factor = product.factors().iter().find(takes_sign).filter(|_| has_minus_sign(product))?;
    let (sum, exponent) = factor.base_exponent();
    let others = product.factors().iter().filter(|other| *other != factor).cloned();
    Some(times(others.chain([MINUS_ONE, sum.distribute(&MINUS_ONE).pow(exponent)])))
}

fn trigonometric_calls(form: &Expr) -> Vec<Expr> {
    form.find_all(|part| part.head_is(B::is_trigonometric))
}

/// With `E` itself as `Cosh[1] + Sinh[1]`.
fn in_hyperbolic_functions(expr: &Expr) -> Result<Expr> {
    let converted = trig::exp_to_trig(expr)?;
    let one = Expr::int(1);
    let whole = converted.substitute_one(&E, &one.apply(B::Cosh).add(&one.apply(B::Sinh)))?;
    whole.rewrite(&mut |part| match part.builtin_head() {
        Some(B::Plus) => algebra::expand(part).map(Some),
        Some(B::Times) => Ok(Some(trig::fold_quotients(part))),
        _ => Ok(None),
    })
}

/// The form with the fewest operations among an expression, its simplified form, and rearrangements of that.
pub(crate) fn with_fewest_operations(
    expr: &Expr,
    simplified: &Expr,
    facts: &mut Facts,
    with_trig: bool,
) -> Result<Expr> {
    if expr.is(B::List) && simplified.is(B::List) && expr.args().len() == simplified.args().len() {
        let pairs = expr.args().iter().zip(simplified.args());
        return pairs
            .map(|(a, b)| with_fewest_operations(a, b, facts, with_trig))
            .collect::<Result<Vec<_>>>()
            .map(Expr::list);
    }
    if expr.size().max(simplified.size()) > limits::current().size || !simplified.is_finite() {
        return Ok(simplified.clone());
    }
    let best = simplified.rewrite(&mut |part| rearranged(part, facts, with_trig))?;
    let mut forms = vec![best, expr.clone(), simplified.clone()];
    if with_trig
        && expr.size() <= LARGEST_PART
        && expr.any(&|part| part.is(B::Power) && part.base_exponent().0.is_symbol(B::E))
    {
        let hyperbolic = limits::attempt(MOST_GROWTH * expr.size(), || in_hyperbolic_functions(expr))?;
        forms.extend(hyperbolic.filter(Expr::is_finite));
    }
    Ok(forms.into_iter().min_by_key(operation_count).unwrap_or_else(|| simplified.clone()))
}
