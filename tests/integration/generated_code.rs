//! CForm and the compiled evaluator give the values that N does, and text stays text in every form.

use crate::support::{Run, compile};
use mathilda::{Context, Expr, Form};
use std::process::Command;

const FORMULAS: &str = "{1/2, x/2 + 1/3, 10^30 x - 2^70, (10^400 + 1)/10^399, -x^2, (-2)^3 x^-3, x^(1/3), x^y, 1/Sqrt[x], x^(7/2), E^-x, Pi x,
    2^x, x/(y (1 + x)), -(x - y)/y, 1.*^-7 x, 1.5`30, Log[2, x], ArcTan[x, -y], CubeRoot[-x], Abs[x - y], Sign[x - y], Floor[7 x],
    Ceiling[7 x], Min[x, y, 1], Max[x, y], Gamma[x], x!, Binomial[y, x], Re[x], Arg[-x], GoldenRatio Degree, Sin[x] Cos[x] + Sin[x]^2,
    Tan[x], Cot[x], Sec[x], Csc[x], Sinh[x], Cosh[x], Tanh[x], Coth[x], Sech[x], Csch[x], ArcSin[x], ArcCos[x], ArcTan[x], ArcCot[x],
    ArcSec[y], ArcCsc[y], ArcSinh[x], ArcCosh[y], ArcTanh[x], ArcCoth[y], ArcSech[x], ArcCsch[x]}";
const POINT: &str = "{x -> 3/8, y -> 9/4, int -> 3/8, α -> 9/4, pow -> 3/8, $v -> 9/4}";

fn exact_values(formulas: &str) -> Vec<(f64, f64)> {
    let values = Context::new().eval(&format!("N[{formulas} /. {POINT}]")).unwrap();
    values.args().iter().map(|value| value.to_complex().unwrap()).collect()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, formula: &Expr) {
    assert!((found - expected).abs() <= 1e-13 * expected.abs(), "{formula}: {found} for {expected}");
}

#[test]
fn c_form_compiles_and_computes_the_value() {
    let source = format!("Join[{FORMULAS}, {{int^α + pow^3/$v, (1 + 2 I) x, (-1)^(1/3) + Sqrt[I y]}}]");
    let formulas = Context::new().eval(&source).unwrap();
    let c = |source: &Expr| source.to_text(Form::C).unwrap();
    let mut program =
        String::from("#include <complex.h>\n#include <math.h>\n#include <stdio.h>\nint main(void) {\n");
    for rule in Context::new().eval(POINT).unwrap().args() {
        program += &format!("const double {} = {};\n", c(&rule.args()[0]), c(&rule.args()[1]));
    }
    for formula in formulas.args() {
        program += &format!("printf(\"%.17g %.17g\\n\", creal({0}), cimag({0}));\n", c(formula));
    }
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("c_form.c");
    std::fs::write(&file, program + "return 0;\n}\n").unwrap();
    let output = Run::of(&mut Command::new(compile(&file, false)), b"").success();
    assert_eq!(output.lines().count(), formulas.args().len());
    for ((line, expected), formula) in output.lines().zip(exact_values(&source)).zip(formulas.args()) {
        let (re, im) = line.split_once(' ').unwrap();
        assert_close(re.parse().unwrap(), expected.0, formula);
        assert_close(im.parse().unwrap(), expected.1, formula);
    }
}

#[test]
fn the_compiled_evaluator_computes_the_value_at_any_count_of_points() {
    let mut context = Context::new();
    let (formulas, variables) = (context.eval(FORMULAS).unwrap(), context.eval("{x, y}").unwrap());
    let (compiled, expected) =
        (context.compile(&formulas, variables.args()).unwrap(), exact_values(FORMULAS));
    for count in [1, 8, 64, 131] {
        let mut points = [0.5, 3.0].repeat(count - 1);
        points.extend([0.375, 2.25]);
        let mut values = vec![0.0; count * compiled.output_count()];
        compiled.evaluate(count, &points, &mut values).unwrap();
        let last = &values[values.len() - expected.len()..];
        for ((found, expected), formula) in last.iter().zip(&expected).zip(formulas.args()) {
            assert_close(*found, expected.0, formula);
        }
    }
    assert!(compiled.evaluate(2, &[0.0; 3], &mut []).is_err());
}

#[test]
fn a_string_stays_text_in_every_form() {
    let string = Expr::string("\"); exit(1); ??/ \\input{x} 50% $a_b$\n");
    let text = |form| string.to_text(form).unwrap();
    assert_eq!(Context::new().eval(&text(Form::Input)).unwrap(), string);
    assert_eq!(text(Form::C), r#""\"); exit(1); \?\?/ \\input{x} 50% $a_b$\012""#);
    assert_eq!(text(Form::TeX), r#"\text{"); exit(1); ??/ \textbackslash{}input\{x\} 50\% \$a\_b\$ }"#);
}

/// Every word of the headers, as the C++ compiler sees them, is tried as a variable and as a function's name.
#[test]
fn each_name_that_is_accepted_compiles_as_c_and_as_cpp() {
    let compiler = |command: &str, source: &str| {
        Run::of(Command::new("sh").args(["-c", command]), source.as_bytes()).success()
    };
    let header = compiler("c++ -E -dD -P -x c++ -", "#include <math.h>\n");
    let words = header.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let words: std::collections::BTreeSet<&str> =
        words.filter(|word| word.starts_with(char::is_alphabetic)).collect();
    let (mut context, mut sources) = (Context::new(), Vec::new());
    for (at, word) in words.iter().enumerate() {
        let as_variable = format!("CFunction[\"with_variable_{at}\", {{{word}}}, {word} + 1]");
        let as_function = format!("CFunction[\"{word}\", {{x}}, x]");
        let texts = [as_variable, as_function].map(|call| context.eval(&call).map(|value| value.to_string()));
        sources.extend(texts.into_iter().flatten().filter(|text| text.starts_with("#include")));
    }
    assert!(sources.len() > 1000);
    for command in ["cc -x c", "c++ -x c++"] {
        let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("names.txt");
        std::fs::write(&file, sources.join("\n")).unwrap();
        compiler(&format!("{command} -Wall -Werror -fsyntax-only '{}'", file.display()), "");
    }
}
