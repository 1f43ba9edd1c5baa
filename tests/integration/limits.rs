//! Limits, cancellation and threads, through the Rust API.

use mathilda::{Context, ErrorKind, Limits};
use std::time::Duration;

fn limited(change: impl FnOnce(&mut Limits)) -> Context {
    let mut context = Context::new();
    context.eval("kept[x_] := x + 1; k = 7").unwrap();
    let mut limits = context.limits();
    change(&mut limits);
    context.set_limits(limits).unwrap();
    context
}

#[track_caller]
fn fails_and_recovers(mut context: Context, source: &str, kind: ErrorKind, named: &str) {
    let error = context.eval(source).unwrap_err();
    assert!(error.kind() == kind && error.message().contains(named), "{source}: {error}");
    context.set_limits(Limits::default()).unwrap();
    assert_eq!(context.eval("{kept[k], $Assumptions}").unwrap().to_string(), "{8, True}");
}

#[test]
fn each_limit_is_named_and_leaves_the_context_whole() {
    let refuses = |context, source, named| fails_and_recovers(context, source, ErrorKind::Limit, named);
    refuses(limited(|limits| limits.depth = 50), "Nest[f, x, 60]", "depth limit of 50");
    refuses(limited(|limits| limits.recursion = 20), "g[n_] := 1 + g[n]; g[1]", "recursion limit of 20");
    refuses(limited(|limits| limits.iterations = 30), "g[n_] := g[n + 1]; g[1]", "iteration limit of 30");
    refuses(limited(|limits| limits.integer_bits = 1000), "Table[2^(100 k), {k, 20}]", "integer size limit");
    refuses(
        limited(|limits| limits.size = 500),
        "Assuming[x > 0, Expand[(x + y + z)^40]]",
        "size limit of 500",
    );
}

#[test]
fn a_timeout_stops_the_evaluator_and_flint() {
    for source in
        ["Do[Do[1, {10^7}], {k, 10^7}]", "N[Pi, 10^6]", "Factor[x^900 + x + 1, Modulus -> 2^127 - 1]"]
    {
        let context = limited(|limits| limits.time = Duration::from_millis(10));
        fails_and_recovers(context, source, ErrorKind::Timeout, "time limit");
    }
}

#[test]
fn cancellation_passes_through_time_constraints() {
    let mut context = limited(|_| ());
    let handle = context.cancel_handle();
    context
        .define_function("stop", move |_, _| {
            handle.cancel();
            Ok(None)
        })
        .unwrap();
    fails_and_recovers(context, "TimeConstrained[stop[], 100]", ErrorKind::Cancelled, "cancelled");
}

/// This program has no counting allocator, so it is FLINT's memory that passes the limit.
#[test]
fn the_memory_limit_and_the_poll_end_a_call() {
    let context = limited(|limits| limits.memory = Some(20 << 20));
    fails_and_recovers(context, "Simplify[x N[Zeta[25 + 11 10^8 I]]]", ErrorKind::Limit, "memory limit");
    let mut context = limited(|_| ());
    context.set_poll(|| std::ops::ControlFlow::Break(()));
    assert_eq!(context.eval("Do[Do[1, {10^7}], {10^7}]").unwrap_err().kind(), ErrorKind::Cancelled);
    context.clear_poll();
    assert_eq!(context.eval("Sum[k, {k, 10^5}]").unwrap().to_string(), "5000050000");
}

#[test]
fn time_constraints_give_their_fallback_or_the_best_form_so_far() {
    let value = |source| Context::new().eval(source).unwrap().to_string();
    assert_eq!(value("TimeConstrained[Do[Do[1, {10^7}], {10^7}], 0.01]"), "$Aborted");
    assert_eq!(
        value("{TimeConstrained[1 + 1, 100, late], TimeConstrained[Do[Do[1, {10^7}], {10^7}], 0.01, late]}"),
        "{2, late}"
    );
    assert_eq!(value("Simplify[Sin[x]^2 + Cos[x]^2, TimeConstraint -> 10^-9]"), "Cos[x]^2 + Sin[x]^2");
}

#[test]
fn results_and_warnings_do_not_depend_on_the_thread_count() {
    let sources = [
        "Together[Sum[(x + k y)^2/((x + Mod[k, 7])^Mod[k, 3] (y - Mod[k, 5]) (x + y)^Mod[k, 2]), {k, 200}]]",
        "Together[Sum[1/(x + k), {k, 300}]]",
        "Factor[Table[x^k - 1 + 1/((x + 1)^2 - x^2 - 2 x - Mod[k, 9]), {k, 30}]]",
        "Simplify[Table[TrigExpand[Sin[k x]] + Sqrt[k^2 + 2 + 2 k Sqrt[2]], {k, 8}]]",
        "Expand[(a + 2 b - c + d + 1)^17]",
        "Together /@ Table[1/(x + k) + 1/((x + 1)^2 - x^2 - 2 x - Mod[k, 9]) + sin[k], {k, 30}]",
        "{Simplify[Sqrt[x^2], x > 0], D[f[x]^2, x], Together[1/x + 1 == y && 1/y < 1 + 1/x]}",
        // Definitions, assumptions and side effects hold in lists that would otherwise be spread.
        "y = 2; f[n_] := n + 1; {Expand[(x + y)^2], Expand[f[x]^2]}",
        "Assuming[x > 0, {Simplify[Sqrt[x^2]], Simplify[Abs[x]]}]",
        "Clear[$Assumptions]; {Expand[$Assumptions], Expand[x]}",
        "{Expand[(x + 1)^2], Expand[x = 3], Expand[(x + 1)^2]}",
        "SetAttributes[g, Orderless]; {Expand[g[b, a]], Expand[g[a, b]]}",
    ];
    for source in sources {
        let outcome = |threads| {
            let mut context = Context::new();
            context.set_threads(threads).unwrap();
            (context.eval(source).unwrap(), context.warnings().to_vec())
        };
        assert_eq!(outcome(1), outcome(4), "{source}");
    }
}
