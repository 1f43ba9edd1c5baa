//! Flags, exit statuses and streams.

use crate::support::{COMMAND, Run, mathilda, script};
use std::process::Command;

#[test]
fn an_expression_may_begin_with_a_minus_sign() {
    assert_eq!(mathilda(&["-e", "-x + 3 x"]).success(), "2 x");
}

#[test]
fn a_script_prints_what_does_not_end_in_a_semicolon() {
    let source = "a = 2;\na + 1\n\nf[x_] := x^2;\nf[a]; f[%%]\n";
    assert_eq!(script(source).success(), "3\n9");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, source).unwrap();
    assert_eq!(mathilda(&[file.path().to_str().unwrap()]).success(), "3\n9");
}

#[test]
fn the_example_finds_the_curvature_of_a_metric() {
    let output = script(include_str!("../../examples/schwarzschild.m")).success();
    assert!(output.ends_with("Kretschmann scalar: (48 m^2)/r^6"), "{output}");
}

#[test]
fn a_warning_goes_to_standard_error_and_is_a_success() {
    for (source, result, named) in [
        ("1/0", "ComplexInfinity", "division by zero"),
        ("Cancel[x, Foo -> 1]", "Cancel[x, Foo -> 1]", "Foo"),
        ("Factor[x, Modulus -> 6]", "Factor[x, Modulus -> 6]", "6 is not a prime"),
        ("Together[x, Extension -> Pi]", "Together[x, Extension -> Pi]", "Pi is not algebraic"),
        ("Simplify[Abs[x], x > 1 && x < 0]", "Abs[x]", "contradictory"),
        ("Plus = 1", "Plus = 1", "Plus is protected"),
    ] {
        let run = mathilda(&["-e", source]);
        assert!(run.code == Some(0) && run.out == result && run.err.contains(named), "{source}: {run:?}");
    }
}

#[test]
fn a_series_warns_of_a_leading_coefficient_that_is_zero_on_half_the_plane() {
    let run = script("Series[1/(x + y + Sqrt[y^2]), {x, 0, 1}];");
    assert!(run.err.contains("y + Sqrt[y^2] is not shown to differ from zero"), "{}", run.err);
    assert_eq!(script("Series[1/(x + y + Sqrt[y^2]), {x, 0, 1}, Assumptions -> y > 0];").err, "");
}

#[test]
fn a_syntax_error_ends_a_script_with_its_position() {
    let run = script("1 + 1\nf[x,\n  y +]\n3");
    assert_eq!((run.code, run.out.as_str()), (Some(1), "2"));
    assert!(run.err.contains("line 3, column 6: expected an expression"), "{}", run.err);
}

#[test]
fn wrong_usage_exits_with_2() {
    for args in [
        &["--nonsense"][..],
        &["-e"],
        &["--timeout", "soon"],
        &["--timeout=0"],
        &["--threads", "0"],
        &["a", "b"],
    ] {
        let run = mathilda(args);
        assert!(
            run.code == Some(2) && run.out.is_empty() && run.err.lines().count() == 1,
            "{args:?}: {run:?}"
        );
    }
    assert!(mathilda(&["--help"]).success().starts_with("usage:"));
    assert!(mathilda(&["--version"]).success().ends_with(mathilda::VERSION));
}

#[test]
fn a_timeout_exits_with_1() {
    let run = mathilda(&["--timeout", "0.05", "-e", "Do[Do[1, {10^7}], {10^7}]"]);
    assert!(run.code == Some(1) && run.err.contains("time limit"), "{run:?}");
}

#[test]
fn a_missing_file_or_a_folder_gets_one_line() {
    for path in ["no such file.m", "/"] {
        let run = mathilda(&[path]);
        assert!(run.code == Some(1) && run.err.lines().count() == 1 && run.err.contains(path), "{run:?}");
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let pipeline = r#"{ "$0"; echo "status $?" >&2; } | head -c 2"#;
    let run = Run::of(Command::new("sh").args(["-c", pipeline, COMMAND]), b"Range[10^5]\nRange[10^5]");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("{1", "status 0"));
}
