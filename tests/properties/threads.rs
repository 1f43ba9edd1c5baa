//! The thread count changes no value, warning or error.

use super::formulas::{ALGEBRAIC, RATIONAL, TRIGONOMETRIC, pick};
use super::{check_all, require};
use mathilda::Context;

fn same_with_threads(source: &str) -> Result<(), String> {
    let [alone, spread] = [1, 3].map(|threads| {
        let mut context = Context::new();
        context.set_threads(threads).unwrap();
        (context.eval(source).map_err(|error| error.to_string()), context.warnings().to_vec())
    });
    require(alone == spread, || format!("{source}: {alone:?} with one thread, {spread:?} with three"))
}

#[test]
fn lists_of_operations() {
    check_all(20, |rng| {
        let members = (0..8).map(|at| {
            let operation =
                pick(rng, "Together Cancel Factor Expand Apart TrigExpand TrigReduce Simplify N sin");
            format!("{operation}[{}]", [RATIONAL, ALGEBRAIC, TRIGONOMETRIC][at % 3].formula(rng, 3))
        });
        same_with_threads(&format!("{{{}}}", members.collect::<Vec<_>>().join(", ")))
    });
}

#[test]
fn long_sums_and_lists_of_formulas() {
    check_all(5, |rng| {
        let formulas: Vec<String> = (0..500).map(|_| ALGEBRAIC.formula(rng, 4)).collect();
        same_with_threads(&format!("{{{}}}", formulas.join(", ")))?;
        let terms = formulas.iter().map(|formula| format!("f[{formula}]"));
        same_with_threads(&terms.collect::<Vec<_>>().join(" + "))
    });
}

#[test]
fn the_first_failure_in_a_list_is_reported() {
    let source = "{Expand[sin[x]], Factor[x^20000 + x + 1], Expand[cos[x]], Expand[x + 2^2^40]}";
    assert!(Context::new().eval(source).unwrap_err().to_string().contains("degree limit"));
    same_with_threads(source).unwrap();
}
