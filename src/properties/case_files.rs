//! The cases in `tests/cases` that give no exact text keep their value, at special points too.

use super::definedness::special_point;
use super::oracle::{difference_at, parsed, truth_at};
use super::{eval, require};
use crate::expr::{B, Expr, TRUE};
use crate::functions::{Point, rationalize};
use crate::number::Number;
use fastrand::Rng;

const TRIES: usize = 300;
const WANTED_POINTS: u32 = 40;

fn general_point(rng: &mut Rng, subject: &Expr, is_real: bool) -> Point {
    let scale = [8, 32, 128][rng.usize(..3)];
    let mut part = || Number::ratio(rng.i64(-100..100), scale);
    let mut coordinate = || if is_real { part() } else { Number::complex(part(), part()) };
    subject.find_all(Expr::is_user_symbol).into_iter().map(|symbol| (symbol, coordinate())).collect()
}

/// Gives each unknown function an analytic meaning.
fn with_known_functions(expr: &Expr) -> Expr {
    let inner = expr.map_raw(|arg| Ok(with_known_functions(arg))).unwrap();
    if !inner.is_unknown_call() {
        return inner;
    }
    let seed = Expr::ratio((inner.head().hash_code() % 64) as i64, 7);
    Expr::call(B::Sin, [Expr::call(B::Plus, inner.args().iter().cloned().chain([seed]))])
}

fn keeps_value(source: &str, output: &Expr) -> Result<(), String> {
    let call = parsed(source);
    let takes_facts = call.head_is(|head| matches!(head, B::Simplify | B::FullSimplify | B::Refine));
    let facts = call.args().get(1).filter(|facts| takes_facts && !facts.is(B::Rule)).unwrap_or(&TRUE);
    let facts = Expr::call(B::And, facts.operands(B::List).iter().cloned());
    // The oracle reads formulas, so an operation inside the input is carried out first.
    let has_operation = call.args()[0].has_call(|head| matches!(head, B::D | B::Expand));
    let subject = if has_operation { eval(&call.args()[0].to_string())? } else { call.args()[0].clone() };
    let [input, output] =
        [&subject, output].map(|side| with_known_functions(&rationalize(side, Some(&Number::ZERO)).unwrap()));
    let is_generic = call.is(B::Apart) || call.is(B::TrigToExp);
    let (all, mut rng) = (Expr::list([input.clone(), facts.clone()]), Rng::with_seed(1));
    let mut compared = 0;
    for round in 0..TRIES {
        let point = match round % 4 {
            0 | 1 => special_point(&mut rng, &all),
            kind => general_point(&mut rng, &all, kind == 2 || all.has_call(B::is_order)),
        };
        if compared < WANTED_POINTS && truth_at(&facts, &point) == Some(true) {
            for (input, output) in input.operands(B::List).iter().zip(output.operands(B::List)) {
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
