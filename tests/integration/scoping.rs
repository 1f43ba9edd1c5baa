//! Local variables, branches, Print, and names that the library lacks.

use crate::support::{mathilda, script};
use mathilda::Context;

fn value(source: &str) -> String {
    Context::new().eval(source).unwrap().to_string()
}

#[test]
fn module_hides_and_forgets_its_locals() {
    assert_eq!(value("t = 5; {Module[{t = t + 1, u}, u = t^2; u], t}"), "{36, 5}");
    assert_eq!(value("f[n_] := Module[{t = n}, If[n == 0, 0, f[n - 1] + t]]; f[4]"), "10");
    assert_eq!(value("g[x_] := Module[{t = 2}, x t]; g[t]"), "2 t");
    assert_eq!(value("Module[{h}, h[0] = 1; h[k_] := k h[k - 1]; h[5]]"), "120");
    assert_eq!(value("Module[{c = 0}, next[] := c = c + 1]; {next[], next[]}"), "{1, 2}");
    assert_eq!(value("Module[{t}, t] === Module[{t}, t]"), "False");
    let mut context = Context::new();
    context.eval("Do[Module[{t = k}, t], {k, 100}]").unwrap();
    assert_eq!(context.names(), Context::new().names());
}

#[test]
fn block_restores_definitions_after_an_error() {
    let mut context = Context::new();
    context.eval("x = 1; f[y_] := x + y; loop[n_] := 1 + loop[n]").unwrap();
    assert_eq!(context.eval("{Block[{x = 2}, f[0]], Block[{f}, Head[f[0]]]}").unwrap().to_string(), "{2, f}");
    assert!(context.eval("Block[{x = 2, f}, loop[1]]").is_err());
    assert_eq!(context.eval("f[1]").unwrap().to_string(), "2");
}

#[test]
fn branches_evaluate_only_what_they_choose() {
    assert_eq!(value("{Which[False, u = 1, x > 0, u = 2, True, 3], u}"), "{Which[x > 0, u = 2, True, 3], u}");
    assert_eq!(
        value("{Switch[x^2, _Plus, u = 1, _Power, 2], Switch[1, 2, 3], u}"),
        "{2, Switch[1, 2, 3], u}"
    );
}

#[test]
fn print_goes_to_the_host() {
    assert_eq!(script("Print[\"k = \", 1/2]\nDo[Print[k], {k, 2}];\n7").success(), "k = 1/2\n1\n2\n7");
    let mut context = Context::new();
    context.eval("Print[x]").unwrap();
    assert_eq!(context.warnings(), ["Print: x"]);
}

#[test]
fn a_function_that_is_missing_gets_one_warning() {
    let run = mathilda(&["-e", "Integrate[x, x] + Integrate[y, y]"]);
    assert!(run.err.lines().count() == 1 && run.err.contains("Integrate is a Wolfram"), "{run:?}");
    assert_eq!(mathilda(&["-e", "Integrate[0, _] := 0; Integrate[x, x] + Limit"]).err, "");
}
