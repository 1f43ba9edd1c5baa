//! Optimised programs have the values of their formulas: as C, in the compiled evaluator, and as data.

use super::building::parsed;
use super::formulas::{Grammar, RATIONAL, pick, polynomial};
use super::machine_values::numbers_printed_by;
use super::shape::Shape;
use super::values::value_at;
use super::{check_all, eval, require, trials};
use fastrand::Rng;
use mathilda::oracle::{Function, Point};
use mathilda::{Context, Expr, Form};

const NUMERIC: Grammar = Grammar {
    atoms: "x x y y z 2 3 (-1) (1/3) Pi Sqrt[2] 0.3 (x+y) (2x+2y) (x-y+z) (x*y) (x*y*z) Max[x,y,z] Boole[x<y<=z] Clip[y] \
            Piecewise[{{Log[x],x>0&&y!=z},{y,!(y<0)||z>1}},x*y] If[x>y,x^2,x*y/2]",
    exponents: "2 2 3 5 -1 -1 -2 1/2 -1/2 3/2 -3/2 1/3 y",
    functions: "Sin Cos Sec Csc Tanh Exp Abs ArcTan Erf Ramp Sqrt",
};
const POINTS: [[f64; 3]; 4] =
    [[0.375, 1.25, 0.8125], [1.5, 0.625, 2.125], [-0.75, 0.4375, 1.125], [0.875, -1.375, -0.5625]];

/// Three outputs that have parts in common.
fn formulas(rng: &mut Rng) -> Expr {
    let (a, b, c) =
        (NUMERIC.formula(rng, 3), NUMERIC.formula(rng, 2), polynomial(rng, 9, "1 1 2 4 6 (-1) (-3) (1/2)"));
    let shared = pick(rng, "Expand[(#+x-2y)^3] (x*#+y*#+z) Piecewise[{{#,x>1},{2#,z>1}},y/#]")
        .replace('#', &format!("({b})"));
    eval(&format!("{{{a}, {shared}, ({c}) ({b})}}")).unwrap()
}

fn point(values: [f64; 3]) -> Point {
    ["x", "y", "z"].map(parsed).into_iter().zip(values.map(Expr::from)).collect()
}

/// The value of a formula, if it is real at each step and rounding does not matter much.
fn expected(formula: &Expr, values: [f64; 3]) -> Option<f64> {
    let value = value_at(formula, &point(values))?.midpoint();
    let nearby = value_at(formula, &point(values.map(|value| value * (1.0 + 1e-13))))?.midpoint();
    let is_non_real = |part: &Expr| {
        part.has_negative_exponent() && value_at(part, &point(values)).is_none()
            || value_at(part, &point(values)).is_some_and(|ball| !ball.is_real())
    };
    let is_stable = (value - nearby).abs() <= 1e-10 * (1.0 + value.abs()) && value.abs() < 1e100;
    let dwarfs_value = |term: &Expr| {
        value_at(term, &point(values)).is_some_and(|ball| ball.midpoint().abs() > 1e6 * (1.0 + value.abs()))
    };
    let cancels = formula.is("Plus") && formula.args().iter().any(dwarfs_value);
    (is_stable && !cancels && !formula.any(&is_non_real)).then_some(value)
}

fn agrees(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-8 * (1.0 + expected.abs())
}

#[test]
fn functions_in_c_and_in_the_evaluator_agree_with_enclosures() {
    let (mut source, mut calls, mut cases) =
        (String::from("#include <stdio.h>\n"), String::new(), Vec::new());
    for (count, mut rng) in trials(250).enumerate() {
        let outputs = formulas(&mut rng);
        let function =
            eval(&format!("CFunction[\"f_{count}\", {{x, y, z}}, {outputs}]")).unwrap().to_string();
        if function.starts_with("#include") {
            source += &format!("{function}\n");
            calls.extend(POINTS.map(|[x, y, z]| format!("show(f_{count}, {x}, {y}, {z});\n")));
            cases.push(outputs);
        }
    }
    source += "static void show(void f(const double *, double *), double x, double y, double z) {
        double both[] = {x, y, z};
        f(both, both);
        printf(\"%.17g %.17g %.17g\\n\", both[0], both[1], both[2]);\n}\n";
    let printed = numbers_printed_by(&format!("{source}int main(void) {{\n{calls}}}\n"));
    let (mut compared, mut failures) = (0, Vec::new());
    for (outputs, in_c) in cases.iter().zip(printed.chunks(3 * POINTS.len())) {
        let compiled = Context::new().compile(outputs, &["x", "y", "z"].map(parsed)).unwrap();
        // Many times over, so that they run in blocks, of which the last is partly filled.
        let repeats = 2 + compared % 40;
        let (inputs, mut evaluated) =
            (POINTS.as_flattened().repeat(repeats), vec![0.0; repeats * in_c.len()]);
        compiled.evaluate(repeats * POINTS.len(), &inputs, &mut evaluated).unwrap();
        for (at, found) in in_c.iter().zip(evaluated.split_off((repeats - 1) * in_c.len())).enumerate() {
            let (formula, values) = (&outputs.args()[at % 3], POINTS[at / 3]);
            let Some(expected) = expected(formula, values) else { continue };
            compared += 1;
            let holds = agrees(*found.0, expected) && agrees(found.1, expected);
            failures.extend(
                require(holds, || format!("{formula} at {values:?}: {found:?} for {expected}")).err(),
            );
        }
    }
    assert!(compared > 1200 && failures.is_empty(), "{compared}\n{}", failures.join("\n"));
}

#[test]
fn every_function_that_c_has_compiles_as_c_and_as_cpp() {
    let mut source = String::new();
    for (count, row) in Function::all().into_iter().enumerate() {
        let call =
            format!("{}[{}]", row.name, ["in", "out", "erf", "-fmod"][4 - row.count.min(4)..].join(", "));
        let function =
            eval(&format!("CFunction[\"f{count}\", {{in, out, erf, fmod}}, {call}]")).unwrap().to_string();
        let has_form = eval(&call).unwrap().to_text(Form::C).is_ok();
        assert_eq!(function.starts_with("#include"), has_form, "{call}");
        source += &if has_form { function + "\n" } else { String::new() };
    }
    source += &eval("CFunction[\"nothing\", {}, {}]").unwrap().to_string();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.c"), source + "\n").unwrap();
    for compiler in ["cc -std=c99 -Wmissing-prototypes", "c++ -x c++ -std=c++17"] {
        let script = format!("{compiler} -pedantic -Wall -Wextra -Werror -c all.c");
        let output = std::process::Command::new("sh")
            .args(["-c", &script])
            .current_dir(folder.path())
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn assignments_and_horner_forms_are_exact() {
    let mut compared = 0;
    check_all(300, |rng| {
        let formula = eval(&format!(
            "Expand[({}) ({})]",
            RATIONAL.formula(rng, 3),
            polynomial(rng, 6, "1 2 (-3) 6 (1/2)")
        ))?;
        let run = format!("p = StraightLineProgram[{formula}, Effort -> {}]; p[[2]] //. p[[1]]", rng.u8(..3));
        let place = point(POINTS[0]);
        let Some(expected) = value_at(&formula, &place) else { return Ok(()) };
        compared += 1;
        for source in [run, format!("HornerForm[{formula}]"), format!("HornerForm[{formula}, {{y, x}}]")] {
            let found = value_at(&eval(&source)?, &place);
            require(found.is_some_and(|found| !found.sub(&expected).excludes_zero()), || source)?;
        }
        Ok(())
    });
    assert!(compared > 250, "{compared}");
}

#[test]
fn a_resultant_takes_fewer_operations_than_a_greedy_horner_scheme() {
    // The count that FORM 4.3 reaches with its option O2.
    const YARDSTICK: i64 = 3969;
    let resultant = "Expand[Resultant[Sum[a[k] x^k, {k, 0, 7}], Sum[b[k] x^k, {k, 0, 4}], x]]";
    let count = eval(&format!("Length[First[StraightLineProgram[{resultant}]]]")).unwrap();
    assert!(count.as_i64().unwrap() < YARDSTICK, "{count}");
}

#[test]
fn the_kerr_metric_takes_fewer_operations_than_common_subexpressions() {
    // The count that SymPy 1.14 reaches with `cse`.
    const YARDSTICK: i64 = 129;
    let christoffel = "w = r^2 + a^2 Cos[h]^2; v = 2 m r a Sin[h]^2/w; x = {t, r, h, p};
        g = {{2 m r/w - 1, 0, 0, -v}, {0, w/(r^2 - 2 m r + a^2), 0, 0}, {0, 0, w, 0}, {-v, 0, 0, (r^2 + a^2 + a v) Sin[h]^2}};
        up = Simplify[Inverse[g]];
        lower[l_, j_, k_] := (D[g[[l, j]], x[[k]]] + D[g[[l, k]], x[[j]]] - D[g[[j, k]], x[[l]]])/2;
        Flatten[Table[Sum[up[[i, l]] lower[l, j, k], {l, 4}], {i, 4}, {j, 4}, {k, j}]]";
    let count = eval(&format!("Length[First[StraightLineProgram[{christoffel}]]]")).unwrap();
    assert!(count.as_i64().unwrap() < YARDSTICK, "{count}");
}

#[test]
fn matrices_go_row_after_row() {
    let source = eval("CFunction[\"f\", {{a, b}, {c, d}}, {{a, c}, {b, d}}]").unwrap().to_string();
    assert!(source.contains("c = in[2];") && source.contains("out[1] = c;"), "{source}");
}

#[test]
fn a_dead_branch_is_not_computed() {
    let source = eval("CFunction[\"f\", x, {Piecewise[{{Log[x], x > 0}}], Piecewise[{{Log[x]^2, x > 1}}]}]")
        .unwrap()
        .to_string();
    let calls: Vec<&str> = source.lines().filter(|line| line.contains("log(")).collect();
    assert!(calls.len() == 2 && calls.iter().all(|line| line.starts_with(&" ".repeat(8))), "{source}");
}

#[test]
fn what_c_cannot_express_is_named() {
    for (arguments, named) in [
        (r#""f(){}", x, x"#, "identifier"),
        (r#""sin", x, x"#, "identifier"),
        (r#""class", x, x"#, "identifier"),
        ("f, x, x", "not a string"),
        (r#""f", x, x + y"#, "y is neither"),
        (r#""f", x, g[x]"#, "g[x] is neither"),
        (r#""f", {x, x}, x"#, "repeated"),
        (r#""f", x, I x"#, "complex"),
        (r#""f", x, Im[Sqrt[x]]"#, "complex"),
        (r#""f", x, 10^400 x"#, "range of doubles"),
        (r#""f", x, Zeta[x]"#, "Zeta"),
        (r#""f", x, x, Effort -> -1"#, "Effort"),
        (r#""f""#, "takes a name"),
    ] {
        let mut context = Context::new();
        let result = context.eval(&format!("CFunction[{arguments}]")).unwrap().to_string();
        assert!(
            result.starts_with("CFunction[") && context.warnings().concat().contains(named),
            "{arguments}"
        );
    }
}
