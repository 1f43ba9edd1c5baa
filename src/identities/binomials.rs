//! When an identity between quotients of Gammas holds for Binomial too.
//!
//! Where the top is a negative integer, Binomial is a limit of its quotient: along a fixed bottom if that
//! is not negative, and along a fixed difference if the bottom is at most the top. An identity between
//! coefficients whose arguments differ by integers passes to the limit unless it needs both directions at
//! once. That happens at finitely many corners, such as `Binomial[-1, 0]` beside `Binomial[-1, -1]`.

use crate::algebra::{self, expand};
use crate::assume::{Defined, Facts, Poles};
use crate::expr::{B, Expr, ONE, TRUE};
use crate::limits::{self, Result};

/// Corners are looked for only among arguments that differ by at most this.
const MAX_SPREAD: i64 = 6;

fn all_in(expr: &Expr) -> Vec<Expr> {
    expr.find_all(|part| part.is(B::Binomial))
}

fn is_regular(binomial: &Expr, defined: &mut Defined, facts: &mut Facts) -> Result<bool> {
    let (n, k) = (&binomial.args()[0], &binomial.args()[1]);
    // With a negative integer on top, one of the other two factorials has a pole too.
    Ok(defined.is_not_pole(facts, &n.add(&ONE))?
        || defined.is_not_pole(facts, &k.add(&ONE))?
            && defined.is_not_pole(facts, &expand(&n.sub(k).add(&ONE))?)?)
}

/// The binomial coefficients whose top is not a negative integer wherever the expression is defined.
pub(crate) fn regular(expr: &Expr, facts: &mut Facts) -> Result<Vec<Expr>> {
    let mut regular = all_in(expr);
    if !regular.is_empty() {
        let mut defined = Defined::of(expr, Poles::Zero);
        for binomial in std::mem::take(&mut regular) {
            if is_regular(&binomial, &mut defined, facts)? {
                regular.push(binomial);
            }
        }
    }
    Ok(regular)
}

/// Whether the top and the bottom are linear, and can be moved independently.
fn are_independent(n: &Expr, k: &Expr) -> bool {
    let is_linear = |sum: &Expr| {
        sum.terms().iter().all(|term| term.is_number() || term.without_coefficient().is_user_symbol())
    };
    let symbols = [n, k].map(|part| part.find_all(Expr::is_user_symbol));
    is_linear(n) && is_linear(k) && symbols.iter().all(|found| !found.is_empty()) && symbols[0] != symbols[1]
}

/// The integer values of the first coefficient's arguments at which the limits disagree. `None` if the
/// coefficients are not all shifts of one with independent arguments.
fn corners(binomials: &[Expr]) -> Option<Vec<(i64, i64)>> {
    let first = binomials[0].args();
    let shift = |at: usize, binomial: &Expr| {
        binomial.args()[at].sub(&first[at]).as_i64().filter(|shift| shift.abs() <= MAX_SPREAD)
    };
    let shifts: Vec<(i64, i64)> =
        binomials.iter().map(|binomial| shift(0, binomial).zip(shift(1, binomial))).collect::<Option<_>>()?;
    if shifts.iter().all(|shift| shift.1 == 0) && first[1].is_integer() && !first[1].is_negative_number() {
        return Some(Vec::new());
    }
    let range = || -3 * MAX_SPREAD..=3 * MAX_SPREAD;
    let is_corner = |&(n, k): &(i64, i64)| {
        let singular =
            || shifts.iter().map(|(up, down)| (n + up, k + down)).filter(|binomial| binomial.0 < 0);
        singular().any(|(_, bottom)| bottom >= 0) && singular().any(|(top, bottom)| bottom <= top)
    };
    let points = range().flat_map(|n| range().map(move |k| (n, k)));
    are_independent(&first[0], &first[1]).then(|| points.filter(is_corner).collect())
}

fn agrees_at(
    input: &Expr,
    output: &Expr,
    binomial: &Expr,
    corner: (i64, i64),
    facts: &Facts,
) -> Result<bool> {
    let equations = [(0, corner.0), (1, corner.1)]
        .map(|(at, value)| Expr::call(B::Equal, [binomial.args()[at].clone(), value.into()]));
    if facts.given(&equations, true)?.is_contradictory() {
        return Ok(true);
    }
    let there = Facts::new(&TRUE)?.given(&equations, true)?;
    let agreement = limits::attempt(u64::MAX, || {
        let (before, after) = (there.with_solutions(input)?, there.with_solutions(output)?);
        Ok(!before.is_finite() || after.is_finite() && algebra::is_zero(&before.sub(&after))?)
    })?;
    Ok(agreement == Some(true))
}

/// For two forms that are equal as meromorphic functions: whether the output has the input's value
/// wherever that is defined.
pub(crate) fn keeps_value(input: &Expr, output: &Expr, facts: &mut Facts) -> Result<bool> {
    let (mut defined, mut singular) = (Defined::of(input, Poles::Zero), Vec::new());
    let mut both = all_in(input);
    both.extend(all_in(output));
    for binomial in both {
        if !singular.contains(&binomial) && !is_regular(&binomial, &mut defined, facts)? {
            singular.push(binomial);
        }
    }
    if !facts.keeps_defined(input, output)? {
        return Ok(false);
    }
    if singular.is_empty() {
        return Ok(true);
    }
    let Some(corners) = corners(&singular) else { return Ok(false) };
    for corner in corners {
        if !agrees_at(input, output, &singular[0], corner, facts)? {
            return Ok(false);
        }
    }
    Ok(true)
}
