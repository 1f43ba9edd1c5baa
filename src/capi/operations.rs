//! Operations on expressions. Each evaluates its operands first.

use super::context::{mathilda_context, produce, run};
use super::inspect::mathilda_expr;
use super::pointers::{cleared, expr as operand, exprs, new_handle, required};
use super::status::mathilda_status;
use crate::expr::B;
use crate::{Context, Verdict};

/// Evaluates an expression with the context's definitions, as the operations below do with their operands.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_evaluate(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.evaluate(operand(expr, "expr")?)) }
}

/// `a + b`. Adding one term after another takes amortised logarithmic time each, while the sums between are not
/// read. So do mathilda_subtract and mathilda_multiply.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_add(
    context: *mut mathilda_context,
    a: Option<&mathilda_expr>,
    b: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            engine.accumulate(B::Plus, &required(a, "a")?.0, &required(b, "b")?.0)
        })
    }
}

/// `a - b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_subtract(
    context: *mut mathilda_context,
    a: Option<&mathilda_expr>,
    b: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.deduct(&required(a, "a")?.0, &required(b, "b")?.0)) }
}

/// `a b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_multiply(
    context: *mut mathilda_context,
    a: Option<&mathilda_expr>,
    b: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            engine.accumulate(B::Times, &required(a, "a")?.0, &required(b, "b")?.0)
        })
    }
}

/// `a/b`. Division by zero succeeds, with `ComplexInfinity` and a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_divide(
    context: *mut mathilda_context,
    a: Option<&mathilda_expr>,
    b: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.divide(operand(a, "a")?, operand(b, "b")?)) }
}

/// `base^exponent`, on the principal branch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_power(
    context: *mut mathilda_context,
    base: Option<&mathilda_expr>,
    exponent: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            engine.power(operand(base, "base")?, operand(exponent, "exponent")?)
        })
    }
}

/// `Together[expr]`. For options, use mathilda_call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_together(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.together(operand(expr, "expr")?)) }
}

/// `Cancel[expr]`. For options, use mathilda_call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_cancel(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.cancel(operand(expr, "expr")?)) }
}

/// `Expand[expr]`. For options, use mathilda_call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_expand(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.expand(operand(expr, "expr")?)) }
}

/// `Factor[expr]`. For options, use mathilda_call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_factor(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.factor(operand(expr, "expr")?)) }
}

/// `N[expr]`: constants become machine numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_approximate(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe { produce(context, result, |engine| engine.approximate(operand(expr, "expr")?)) }
}

/// `Simplify[expr, assumptions]`. The assumptions may be NULL; they are added to `$Assumptions`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_simplify(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    assumptions: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            engine.simplify(operand(expr, "expr")?, assumptions.map(|facts| facts.0.value()))
        })
    }
}

/// Replaces each of `count` patterns by its value, all at once, as `/.` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_substitute(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    patterns: *const *const mathilda_expr,
    values: *const *const mathilda_expr,
    count: usize,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            let pairs = exprs(patterns, count, "patterns")?.into_iter().zip(exprs(values, count, "values")?);
            engine.substitute(operand(expr, "expr")?, &pairs.collect::<Vec<_>>())
        })
    }
}

/// `D[expr, variable]`. What is not a variable is a bad argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_differentiate(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    variable: Option<&mathilda_expr>,
    result: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    // SAFETY: the header's contract.
    unsafe {
        produce(context, result, |engine| {
            engine.differentiate(operand(expr, "expr")?, operand(variable, "variable")?)
        })
    }
}

/// Whether two expressions are equal wherever both are defined and the assumptions hold.
pub type mathilda_verdict = i32;

/// Neither a proof nor a counterexample was found.
pub const MATHILDA_VERDICT_UNKNOWN: mathilda_verdict = 0;
/// Exact algebra shows that they are equal.
pub const MATHILDA_VERDICT_PROVEN: mathilda_verdict = 1;
/// Enclosures show that they differ at a point.
pub const MATHILDA_VERDICT_REFUTED: mathilda_verdict = 2;

/// `CheckEqual[a, b, assumptions]`. Both `assumptions` and `point` may be NULL. After a refutation,
/// `point` gets a list of rules such as `{x -> -2}`, which the caller frees; otherwise it gets NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_check_equal(
    context: *mut mathilda_context,
    a: Option<&mathilda_expr>,
    b: Option<&mathilda_expr>,
    assumptions: Option<&mathilda_expr>,
    verdict: Option<&mut mathilda_verdict>,
    point: Option<&mut *mut mathilda_expr>,
) -> mathilda_status {
    let point = cleared(point);
    let check = |engine: &mut Context| {
        let verdict = required(verdict, "verdict")?;
        *verdict = MATHILDA_VERDICT_UNKNOWN;
        match engine.check_equal(
            operand(a, "a")?,
            operand(b, "b")?,
            assumptions.map(|facts| facts.0.value()),
        )? {
            Verdict::Proven => *verdict = MATHILDA_VERDICT_PROVEN,
            Verdict::Refuted(rules) => {
                *verdict = MATHILDA_VERDICT_REFUTED;
                if let Some(slot) = point {
                    *slot = new_handle(rules);
                }
            }
            Verdict::Unknown => {}
        }
        Ok(())
    };
    // SAFETY: the header's contract.
    unsafe { run(context, check) }
}
