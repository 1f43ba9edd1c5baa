//! The compiled evaluator.

use super::context::{mathilda_context, run};
use super::inspect::mathilda_expr;
use super::pointers::{self, cleared, exprs, required, slice, slice_mut};
use super::status::{guarded, mathilda_status, release};
use crate::{Compiled, Error};

/// An expression as a program over doubles, in which each distinct subexpression is computed once.
pub struct mathilda_compiled(Compiled);

/// Compiles an expression, or a list of them, in `count` variables. Any other symbol, and a function
/// with no numeric value, is a bad argument. Free the result with mathilda_compiled_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_compile(
    context: *mut mathilda_context,
    expr: Option<&mathilda_expr>,
    variables: *const *const mathilda_expr,
    count: usize,
    result: Option<&mut *mut mathilda_compiled>,
) -> mathilda_status {
    let result = cleared(result);
    // SAFETY: the header's contract.
    unsafe {
        run(context, |engine| {
            let slot = required(result, "result")?;
            let compiled =
                engine.compile(pointers::expr(expr, "expr")?, &exprs(variables, count, "variables")?)?;
            *slot = Box::into_raw(Box::new(mathilda_compiled(compiled)));
            Ok(())
        })
    }
}

/// How many doubles each point takes and gives. A list gives as many as it is long, and anything else 1.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_compiled_shape(
    compiled: Option<&mathilda_compiled>,
    inputs: Option<&mut usize>,
    outputs: Option<&mut usize>,
) -> mathilda_status {
    guarded(|| {
        let compiled = &required(compiled, "compiled")?.0;
        *required(inputs, "inputs")? = compiled.input_count();
        *required(outputs, "outputs")? = compiled.output_count();
        Ok(())
    })
}

/// Evaluates at `count` points. Each array holds one point after another, and the two must not
/// overlap. A value that is not real comes out as NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_compiled_evaluate(
    compiled: Option<&mathilda_compiled>,
    count: usize,
    inputs: *const f64,
    outputs: *mut f64,
) -> mathilda_status {
    guarded(|| {
        let compiled = &required(compiled, "compiled")?.0;
        let (taken, given) =
            (count.saturating_mul(compiled.input_count()), count.saturating_mul(compiled.output_count()));
        if taken > 0
            && given > 0
            && inputs < outputs.wrapping_add(given)
            && outputs.cast_const() < inputs.wrapping_add(taken)
        {
            return Err(Error::argument("the arrays overlap"));
        }
        // SAFETY: the header's contract, and the arrays are disjoint.
        unsafe {
            compiled.evaluate(count, slice(inputs, taken, "inputs")?, slice_mut(outputs, given, "outputs")?)
        }
    })
}

/// Frees a compiled expression.
#[unsafe(no_mangle)]
pub extern "C" fn mathilda_compiled_free(compiled: Option<Box<mathilda_compiled>>) {
    release(compiled);
}
