//! The cases in `tests/cases` that give no exact text keep their value, at special points too.

use super::building::{complex, parsed, ratio, written, written_call};
use super::definedness::special_point;
use super::shape::{ORDERS, Shape};
use super::values::{difference_at, truth_at};
use super::{eval, require};
use fastrand::Rng;
use mathilda::Expr;
use mathilda::oracle::{Point, builtin_names, rationalized};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const TRIES: usize = 300;
const WANTED_POINTS: u32 = 40;

fn general_point(rng: &mut Rng, subject: &Expr, is_real: bool) -> Point {
    let scale = [8, 32, 128][rng.usize(..3)];
    let mut part = || ratio(rng.i64(-100..100), scale);
    let mut coordinate = || if is_real { part() } else { complex(part(), part()) };
    subject.free_symbols().into_iter().map(|symbol| (symbol, coordinate())).collect()
}

/// Gives each unknown function an analytic meaning.
fn with_known_functions(expr: &Expr) -> Expr {
    if expr.is_atom() {
        return expr.clone();
    }
    let (head, mut args) = (expr.head(), expr.args().iter().map(with_known_functions).collect::<Vec<_>>());
    if head.symbol_name().is_some_and(|name| name != "Subscript" && builtin_names().contains(&name)) {
        return written(&head, &args);
    }
    args.push(ratio((FxBuildHasher.hash_one(&head) % 64) as i64, 7));
    written_call("Sin", &[written_call("Plus", &args)])
}

fn keeps_value(source: &str, output: &Expr) -> Result<(), String> {
    let call = parsed(source);
    let takes_facts = call.is_one_of(&["Simplify", "FullSimplify", "Refine"]);
    let facts = call.args().get(1).filter(|facts| takes_facts && !facts.is("Rule"));
    let facts = facts.map_or(true.into(), |facts| written_call("And", facts.operands("List")));
    // The oracle reads formulas, so an operation inside the input is carried out first.
    let has_operation = call.args()[0].has_call(&["D", "Expand"]);
    let subject = if has_operation { eval(&call.args()[0].to_string())? } else { call.args()[0].clone() };
    let [input, output] = [&subject, output].map(|side| with_known_functions(&rationalized(side)));
    let is_generic = call.is("Apart") || call.is("TrigToExp");
    let (all, mut rng) = (written_call("List", &[input.clone(), facts.clone()]), Rng::with_seed(1));
    let mut compared = 0;
    for round in 0..TRIES {
        let point = match round % 4 {
            0 | 1 => special_point(&mut rng, &all),
            kind => general_point(&mut rng, &all, kind == 2 || all.has_call(ORDERS)),
        };
        if compared < WANTED_POINTS && truth_at(&facts, &point) == Some(true) {
            for (input, output) in input.operands("List").iter().zip(output.operands("List")) {
                match difference_at(input, output, &point) {
                    Ok(same) => compared += u32::from(same),
                    Err(fault) if is_generic && fault.contains("is undefined") => {}
                    Err(fault) => return Err(format!("{source}: {fault}")),
                }
            }
        }
    }
    require(compared > 0, || format!("{source}: no point could be compared"))
}

#[test]
fn cases_keep_their_value() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let texts: Vec<String> =
        files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let cases = texts.iter().flat_map(|text| text.lines());
    let sources: Vec<&str> = cases
        .filter(|line| !line.is_empty() && !line.starts_with('#') && !line.contains("  ==>  "))
        .map(|line| line.split("  <=>  ").next().unwrap())
        .collect();
    let failures: Vec<String> =
        sources.iter().filter_map(|source| keeps_value(source, &eval(source).unwrap()).err()).collect();
    assert!(sources.len() > 100 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_check_can_fail() {
    let fault = |source, output| keeps_value(source, &parsed(output)).unwrap_err();
    assert!(fault("Simplify[Sqrt[x^2]]", "x").contains("differs"));
    assert!(fault("Simplify[f[x] + 1]", "7/3").contains("differs"));
    assert!(fault("Together[x^(n - 1) + 1]", "(x + x^n)/x").contains("undefined"));
    assert!(fault("Simplify[x, x > 1000]", "x").contains("no point"));
    assert!(keeps_value("Simplify[Sqrt[x^2], x > 0]", &parsed("x")).is_ok());
}
