//! The evaluator, the compiled evaluator, CForm and CFunction agree with enclosures and with each other, for every row of the function table.

use super::building::{parsed, written_call};
use super::shape::Shape;
use super::{eval, require};
use mathilda::oracle::{Enclosure, Function, NoValue, Place, Point, Value, enclose_loosely_at};
use mathilda::{Context, Expr, Form};
use std::process::Command;

const ORDINARY: [f64; 14] =
    [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 0.5, -0.5, 0.375, -0.625, 1.25, -2.75, 7.5];
const EDGES: [f64; 12] = [
    1.7e308,
    -1.7e308,
    1e-300,
    -1e-300,
    5e-324,
    1e20,
    -1e20,
    700.5,
    1.0 - 1e-16,
    -1.0 + 1e-16,
    1.0 + 3e-16,
    -1.0 - 3e-16,
];

/// Each row on plain variables.
fn calls() -> Vec<String> {
    let call = |row: Function| {
        let count = if row.count > 4 { 2 } else { row.count };
        format!("{}[{}]", row.name, ["3/2", "1/4", "y", "x"][4 - count..].join(", "))
    };
    Function::all().into_iter().map(call).collect()
}

fn point(x: f64, y: f64) -> Point {
    Point::from_iter([(parsed("x"), x.into()), (parsed("y"), y.into())])
}

fn is_close(found: f64, expected: &Enclosure, scale: f64) -> bool {
    found == expected.midpoint() || (found - expected.midpoint()).abs() <= 1e-12 * scale + 1e-305
}

/// `Log[y, x]` is a quotient of logarithms, which may be real although they are not. A step may also overflow.
fn has_step_outside_doubles(expr: &Expr, x: f64, y: f64) -> bool {
    let is_non_real = |part: &Expr| {
        enclose_loosely_at(part, &point(x, y), 64)
            .is_some_and(|ball| !ball.is_real() || ball.midpoint().is_infinite())
    };
    expr.args().iter().any(|arg| arg.any(&is_non_real))
}

#[test]
fn the_compiled_evaluator() {
    let mut formulas = calls();
    formulas.extend(["x^(2^60 + 1)", "1/Gamma[x]", "y/x!^2", "x^(1/3)", "x^-7"].map(String::from));
    let (mut context, mut compared, mut failures) = (Context::new(), 0, Vec::new());
    for formula in &formulas {
        let (expr, variables) = (eval(formula).unwrap(), [parsed("x"), parsed("y")]);
        let compiled = context.compile(&expr, &variables).unwrap();
        // Arb takes minutes over some special functions at the precision that elementary ones need here.
        let is_special = Function::of(&expr).is_some_and(|row| row.is_always_enclosed && row.count > 1);
        let (edges, bits) = if is_special { (&EDGES[..0], 128) } else { (&EDGES[..], 2400) };
        let others = if formula.contains('y') { &ORDINARY[..] } else { &ORDINARY[..1] };
        for (&x, &y) in ORDINARY.iter().chain(edges).flat_map(|x| others.iter().map(move |y| (x, y))) {
            let mut found = [0.0];
            compiled.evaluate(1, &[x, y], &mut found).unwrap();
            let Some(expected) = enclose_loosely_at(&expr, &point(x, y), bits).filter(Enclosure::is_finite)
            else {
                continue;
            };
            if !found[0].is_finite() && has_step_outside_doubles(&expr, x, y) {
                continue;
            }
            let holds = match expected.im().excludes_zero() {
                true => found[0].is_nan(),
                false if expected.accuracy_bits() < 60 || !expected.is_real() => continue,
                false => is_close(found[0], &expected, expected.midpoint().abs()),
            };
            compared += 1;
            failures.extend(
                require(holds, || {
                    format!("{formula} at {x:e}, {y}: {} for {}", found[0], expected.midpoint())
                })
                .err(),
            );
        }
    }
    assert!(compared > 1000 && failures.is_empty(), "{}", failures.join("\n"));
}

/// Compiles a C program strictly, runs it, and returns the numbers that it prints.
pub(super) fn numbers_printed_by(program: &str) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("main.c"), program).unwrap();
    let script = "cc -std=gnu99 -O0 -Wall -Wextra -Werror main.c -lm && ./a.out";
    let output = Command::new("sh").args(["-c", script]).current_dir(folder.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout)
        .unwrap()
        .split_whitespace()
        .map(|word| word.trim_start_matches("-nan").parse().unwrap_or(f64::NAN))
        .collect()
}

/// Large, tiny and missing arguments, and pairs whose quotient rounds to an integer.
const FAR: [f64; 14] =
    [0.1, 1.7, 90.0, 200.0, -200.0, 171.5, -300.25, 1e6, -1e6 - 0.5, 1e15, 1e300, 1e-10, 1e-300, f64::NAN];

/// What `source`, which defines `f`, gives at each point.
fn values_in_c(source: &str, outputs: usize, points: &[[f64; 2]]) -> Vec<f64> {
    let literal = |value: f64| if value.is_nan() { "NAN".into() } else { format!("{value:?}") };
    let rows: Vec<String> =
        points.iter().map(|[x, y]| format!("{{{}, {}}}", literal(*x), literal(*y))).collect();
    numbers_printed_by(&format!(
        "{source}\n#include <stdio.h>\nstatic const double points[][2] = {{{}}};\nint main(void) {{\n\
double out[{outputs}];\nfor (int at = 0; at < {}; at++) {{\nf(points[at], out);\n\
for (int k = 0; k < {outputs}; k++) printf(\"%.17g\\n\", out[k]);\n}}\n}}\n",
        rows.join(", "),
        points.len()
    ))
}

/// The evaluator's value as a double, if it has an opinion. What is not real, or not a number, is NaN.
fn evaluated(context: &mut Context, formula: &Expr, [x, y]: [f64; 2]) -> Option<f64> {
    let value = context.substitute(formula, &[(parsed("x"), x.into()), (parsed("y"), y.into())]).ok()?;
    match value.to_f64() {
        Some(real) if value.is_number() => Some(real),
        _ => (value.is_number() || value.is_exceptional()).then_some(f64::NAN),
    }
}

/// An infinity and NaN both say that there is no value.
fn are_alike(a: f64, b: f64) -> bool {
    !a.is_finite() && !b.is_finite() || (a - b).abs() <= 1e-9 * a.abs().min(b.abs()) + 1e-290
}

#[test]
fn each_function_has_one_meaning_on_doubles() {
    let others = [
        "Quotient[x, 1/2]",
        "Mod[x, 1/3]",
        "Max[x, y, 1/3]",
        "1/(1 + (x/y)^36)",
        "(10^10 x)^36",
        "x/Sqrt[3]",
    ];
    let formulas: Vec<Expr> =
        calls().iter().map(String::as_str).chain(others).map(|call| eval(call).unwrap()).collect();
    let in_c: Vec<&Expr> = formulas.iter().filter(|formula| formula.to_text(Form::C).is_ok()).collect();
    let arguments = [&ORDINARY[..], &FAR].concat();
    let points: Vec<[f64; 2]> =
        arguments.iter().flat_map(|&x| arguments.iter().map(move |&y| [x, y])).collect();

    let list = written_call("List", &in_c.iter().copied().cloned().collect::<Vec<_>>());
    let function = eval(&format!("CFunction[\"f\", {{x, y}}, {list}]")).unwrap().to_text(Form::C).unwrap();
    let statement =
        |(at, formula): (usize, &&Expr)| format!("out[{at}] = {};\n", formula.to_text(Form::C).unwrap());
    let statements: String = in_c.iter().enumerate().map(statement).collect();
    let forms = format!(
        "#include <math.h>\nstatic void f(const double *in, double *out) {{\ndouble x = in[0], y = in[1];\n{statements}}}"
    );
    let by_c = [function, forms].map(|source| values_in_c(&source, in_c.len(), &points));

    let (mut context, mut failures, mut compared) = (Context::new(), Vec::new(), 0);
    for formula in &formulas {
        let compiled = context.compile(formula, &[parsed("x"), parsed("y")]).unwrap();
        let (place, has_y) =
            (in_c.iter().position(|other| *other == formula), formula.contains(&parsed("y")));
        for (at, &point) in points.iter().enumerate().filter(|(_, [_, y])| has_y || *y == 1.0) {
            // Arb takes minutes over special functions with large parameters.
            let is_moderate = |value: &f64| value.is_nan() || value.abs() < 100.0 && value.abs() > 0.3;
            if place.is_none() && !(point.iter().all(is_moderate) && (!has_y || at % 5 == 0)) {
                continue;
            }
            // C rounds the difference that Binomial takes Gamma of, and near a pole that shows.
            let [x, y] = point;
            if formula.is("Binomial") && y < x && ((y - x) + x - y).abs() > 1e-13 * y.abs() {
                continue;
            }
            let mut value = [0.0];
            compiled.evaluate(1, &point, &mut value).unwrap();
            let in_c = place
                .into_iter()
                .flat_map(|place| by_c.each_ref().map(|values| values[at * in_c.len() + place]));
            let mut all: Vec<f64> = in_c.collect();
            if value[0].is_finite() || Function::of(formula).is_some() {
                all.extend(evaluated(&mut context, formula, point));
            }
            compared += all.len();
            if !all.iter().all(|&other| are_alike(value[0], other)) {
                failures.push(format!("{formula} at {point:?}: compiled {:e}, and then {all:?}", value[0]));
            }
        }
    }
    assert!(compared > 20_000 && failures.is_empty(), "{compared}\n{}", failures.join("\n"));
}

/// Each call as it is, with negative zeros, on the imaginary axis, and among complex numbers.
fn formulas_for_c() -> Vec<Expr> {
    let variants = |call: &String| {
        let on = |argument: &str| format!("{call} /. x -> {argument}");
        [
            call.clone(),
            on("-x"),
            on("x - y"),
            format!("I + ({})", on("-x")),
            format!("Im[{call}]"),
            on("I x + 1/4"),
            on("I x + y"),
        ]
    };
    let others = [
        "Im[Sqrt[x]]",
        "Re[Log[-x]]",
        "Im[ArcSin[2]]",
        "Sqrt[1 - Pi] x",
        "Log[1 - Sqrt[3]]",
        "ArcTan[x, -y]",
        "x^(2^60 + 1)",
        "y/Gamma[x]",
        "I Sqrt[1 - x^2]",
    ];
    let sources = calls().iter().flat_map(variants).chain(others.map(String::from)).collect::<Vec<_>>();
    sources.iter().map(|source| eval(source).unwrap()).collect()
}

#[test]
fn c_form() {
    let written = |formula: Expr| Some((formula.to_text(Form::C).ok()?, formula));
    let formulas: Vec<(String, Expr)> = formulas_for_c().into_iter().filter_map(written).collect();
    let mut program = String::from("#include <complex.h>\n#include <math.h>\n#include <stdio.h>\n");
    program += "static void show(double complex z) { printf(\"%.17g %.17g\\n\", creal(z), cimag(z)); }\n";
    program += "static void all(double x, double y) {\n";
    program.extend(formulas.iter().map(|(text, _)| format!("show({text});\n")));
    let points: Vec<(f64, f64)> =
        ORDINARY.iter().flat_map(|&x| [0.0, -1.0, 2.0, 0.5].map(|y| (x, y))).collect();
    program += "}\nint main(void) {\n";
    program.extend(points.iter().map(|(x, y)| format!("all({x:?}, {y:?});\n")));
    let numbers = numbers_printed_by(&(program + "}\n"));
    let cases = points.iter().flat_map(|point| formulas.iter().map(move |formula| (point, formula)));
    let (mut compared, mut failures) = (0, Vec::new());
    for ((&(x, y), (text, formula)), found) in cases.zip(numbers.chunks(2)) {
        let place = Place { point: &point(x, y), has_zero_at_poles: true };
        let expected = match place.value(formula) {
            Ok(Value::Number(ball)) => ball,
            Ok(Value::Truth(_)) | Err(NoValue::Unknown | NoValue::Undefined) => continue,
        };
        // Real code has no value where a step of it is not real.
        let is_real_step =
            |part: &Expr| !matches!(place.value(part), Ok(Value::Number(ball)) if !ball.is_real());
        let is_complex_code = text.contains('I') || formula.has_call(&["Re", "Im"]);
        if found[0].is_nan() && !is_complex_code && formula.any(&|part| !is_real_step(part)) {
            continue;
        }
        let scale = 1.0 + expected.abs().midpoint();
        let holds = is_close(found[0], &expected, scale) && is_close(found[1], &expected.im(), scale);
        compared += 1;
        failures.extend(require(holds, || format!("{formula} as {text} at {x}, {y}: {found:?}")).err());
    }
    failures.truncate(40);
    assert!(compared > 10_000 && failures.is_empty(), "{compared}\n{}", failures.join("\n"));
}

#[test]
fn what_c_cannot_hold_is_an_error_and_names_stay_the_users() {
    let c = |source| eval(source).unwrap().to_text(Form::C);
    assert!(["10^400/3 x", "10^400", "x/10^400"].into_iter().all(|source| c(source).is_err()));
    assert_eq!(c("gamma[x] + y1[x] + y1").unwrap(), "y1 + gamma_(x) + y1_(x)");
    let tex = |source| eval(source).unwrap().to_text(Form::TeX).unwrap();
    assert_eq!(tex("Degree^2"), "\\left({}^{\\circ}\\right)^{2}");
    assert_eq!(tex("Derivative[1][Derivative[3][f]][x]"), "f^{(4)}\\left(x\\right)");
}
