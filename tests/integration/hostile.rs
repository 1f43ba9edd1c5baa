//! Hostile input gets an answer, or a refusal that names a limit, within 4 GiB of address space.

use crate::support::{COMMAND, Run, in_project};
use std::process::Command;

/// The time limit is only a backstop: reaching it is a failure.
fn run_capped(source: &str) -> Run {
    let run = Run::of(
        Command::new("sh").args(["-c", r#"ulimit -v 4194304; exec "$0" --timeout 60"#, COMMAND]),
        source.as_bytes(),
    );
    let refused = run.code == Some(1) && run.err.contains("limit") && !run.err.contains("time limit");
    assert!(
        run.code == Some(0) || refused,
        "{}: {:?} {}",
        &source[..source.len().min(80)],
        run.code,
        run.err
    );
    run
}

#[test]
fn explosive_computations() {
    let inputs = std::fs::read_to_string(in_project("tests/hostile.txt")).unwrap();
    assert!(inputs.lines().map(run_capped).filter(|run| run.code == Some(1)).count() > 40);
}

#[test]
fn a_million_nested_brackets_or_operators() {
    const COUNT: usize = 1_000_000;
    let brackets =
        [("(", ")"), ("{", "}"), ("f[", "]"), ("-(", ")"), ("1/(1+", ")"), ("(*", "*)1"), ("a[[", "]]")];
    let prefixes = ["x^", "!", "-", "f@", "a->", "a=", "√", "f/@", "a:"].map(|operator| (operator, ""));
    let suffixes =
        ["! ", "& ", "[1]", "//f", "'", "/.a", "²", ";y", "<y", "&&y"].map(|operator| ("", operator));
    for (before, after) in brackets.into_iter().chain(prefixes).chain(suffixes) {
        run_capped(&format!("{}x{};", before.repeat(COUNT), after.repeat(COUNT)));
    }
    assert!(run_capped(&"(".repeat(COUNT)).err.contains("depth limit"));
}

#[test]
fn a_million_terms_or_factors() {
    let joined = |operator: &str| {
        (0..1_000_000).map(|k| format!("x{}", k % 500_000)).collect::<Vec<_>>().join(operator)
    };
    for operator in ["+", "*"] {
        assert_eq!(run_capped(&format!("Length[{}]", joined(operator))).out, "500000");
    }
}
