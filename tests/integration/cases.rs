//! The files in `tests/cases`, and the examples in the docs. A case is one line:
//!
//! - `INPUT  ==>  TEXT`: the output is exactly that text;
//! - `INPUT  <=>  FORM`: the output has the value of the input's first argument, and is no larger than the form;
//! - `INPUT`: it has that value.
//!
//! Values are compared by `tests/properties/case_files.rs`, which has the enclosures.

use crate::c_abi::{harness, under_valgrind};
use crate::support::{Run, in_project, mathilda};
use mathilda::{Context, Expr, Kind};
use std::path::PathBuf;
use std::process::Command;

fn files(folder: &str) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(in_project(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn size(expr: &Expr) -> usize {
    match (expr.kind(), expr.number_parts()) {
        (Kind::Integer, _) => expr.to_string().len(),
        (Kind::Real, _) => 2,
        (_, Some((a, b))) => 1 + size(&a) + size(&b),
        _ => 1 + expr.args().iter().map(size).sum::<usize>(),
    }
}

fn input_of(case: &str) -> &str {
    case.split_once("  ==>  ").or(case.split_once("  <=>  ")).map_or(case, |parts| parts.0).trim()
}

fn holds(case: &str, output: &str) -> bool {
    if let Some((_, text)) = case.split_once("  ==>  ") {
        return output == text;
    }
    let mut context = Context::new();
    let result = context.eval(output).unwrap();
    let is_unevaluated =
        input_of(case).split_once('[').is_some_and(|(head, _)| output.starts_with(&format!("{head}[")));
    let evaluated = !is_unevaluated && !output.contains("Infinity") && !output.contains("Indeterminate");
    evaluated
        && case
            .split_once("  <=>  ")
            .is_none_or(|(_, form)| size(&result) <= size(&context.eval(form).unwrap()))
}

fn check(cases: &[String], outputs: Vec<String>) {
    assert!(!cases.is_empty(), "no cases were read");
    assert_eq!(cases.len(), outputs.len());
    let failures = cases.iter().zip(outputs).filter(|(case, output)| !holds(case, output));
    let failures: Vec<String> = failures.map(|(case, output)| format!("{case}\n    gave {output}")).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn through_the_command(cases: &[String]) {
    check(cases, cases.iter().map(|case| mathilda(&["-e", input_of(case)]).success()).collect());
}

fn lines_of(paths: Vec<PathBuf>, keep: impl Fn(&str) -> bool) -> Vec<String> {
    let texts = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect::<Vec<_>>();
    texts.iter().flat_map(|text| text.lines()).filter(|line| keep(line)).map(String::from).collect()
}

fn all_cases() -> Vec<String> {
    lines_of(files("tests/cases"), |line| !line.is_empty() && !line.starts_with('#'))
}

#[test]
fn the_check_can_fail() {
    assert!(!holds("Together[1/x]", "ComplexInfinity") && !holds("1 + 1  ==>  2", "3"));
    assert!(!holds("Simplify[x (x + 1) - x]  <=>  x^2", "-x + x (1 + x)"));
}

#[test]
fn cases_hold_through_the_command() {
    through_the_command(&all_cases());
}

#[test]
fn cases_hold_through_the_c_abi() {
    let (program, paths) = (harness("cases.c"), files("tests/cases"));
    let outputs = Run::of(Command::new(&program).args(&paths), b"").success();
    check(&all_cases(), outputs.lines().map(String::from).collect());
    let specified =
        ["core", "algebra", "simplify"].map(|name| in_project(&format!("tests/cases/{name}.cases")));
    Run::of(under_valgrind(&program).args(specified), b"").success();
}

#[test]
fn the_examples_in_the_docs_hold() {
    through_the_command(&lines_of([files("docs"), vec![in_project("README.md")]].concat(), |line| {
        line.contains("  ==>  ")
    }));
}

#[test]
fn the_docs_name_every_builtin() {
    let text = lines_of(files("docs"), |_| true).join("\n");
    let words: std::collections::HashSet<&str> =
        text.split(|c: char| !c.is_alphanumeric() && c != '$').collect();
    let missing: Vec<String> =
        Context::new().names().into_iter().filter(|name| !words.contains(name.as_str())).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
