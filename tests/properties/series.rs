//! What a series leaves out shrinks at the order that it states.

use super::building::{negated, parsed, ratio, sum, written_call};
use super::formulas::pick;
use super::matrices::point;
use super::shape::Shape;
use super::{check_all, eval, require};
use mathilda::Expr;
use mathilda::oracle::{Function, enclose_loosely_at};

/// What the logarithms in a remainder may add to it, between the two distances.
const SLACK_BITS: f64 = 8.0;

/// False if there was no series, or no value to compare with.
fn shrinks_at_its_order(formula: &str, series: &str, center: &str) -> Result<bool, String> {
    let data = eval(series)?;
    let [.., order, step] = data.operands("SeriesData") else { return Ok(false) };
    let exponent = order.to_f64().unwrap() / step.to_f64().unwrap();
    let (normal, center) = (eval(&format!("Normal[{series}]"))?, eval(center)?);
    let difference = written_call("Plus", &[parsed(formula), negated(&normal)]);
    let scaled_error = |bits: i64| {
        let x = match center.to_f64().filter(|center| center.is_infinite()) {
            Some(infinity) => Expr::from((infinity.signum() as i64) << bits),
            None => sum(&center, &ratio(1, 1 << bits)),
        };
        let mut point = point();
        point.insert(parsed("x"), x);
        let ball = enclose_loosely_at(&difference, &point, 800).filter(|ball| ball.is_finite())?;
        // An enclosure that straddles a cut says nothing of the size.
        if ball.excludes_zero() && ball.accuracy_bits() < 0 {
            return None;
        }
        let expected = bits as f64 * exponent;
        Some(if ball.excludes_zero() { ball.magnitude() as f64 + expected } else { 0.0 })
    };
    let Some((far, near)) = scaled_error(24).zip(scaled_error(48)) else { return Ok(false) };
    require(near <= far.max(0.0) + SLACK_BITS, || format!("{series} gave {normal}")).map(|()| true)
}

fn check_formula(formula: &str, center: &str, last: i64) -> Result<bool, String> {
    shrinks_at_its_order(formula, &format!("Series[{formula}, {{x, {center}, {last}}}]"), center)
}

#[test]
fn each_row_at_its_singular_points() {
    let (mut compared, mut failures) = (0, Vec::new());
    for row in Function::all().into_iter().filter(|row| row.is_analytic && row.count <= 2) {
        let orders = if row.count == 1 { &[""][..] } else { &["0, ", "2, ", "1/3, "] };
        let is_far_known =
            row.name.starts_with("Arc") || ["Log", "LogGamma", "PolyGamma", "PolyLog"].contains(&row.name);
        let far = if is_far_known { &["1/x", "-1/x", "I/x"][..] } else { &[] };
        for (order, z) in orders.iter().flat_map(|order| {
            ["x", "-x", "1 + x", "1 - x", "x - 1", "I + I x"].iter().chain(far).map(move |z| (order, z))
        }) {
            match check_formula(&format!("{}[{order}{z}]", row.name), "0", 2) {
                Ok(was_compared) => compared += u32::from(was_compared),
                Err(failure) => failures.push(failure),
            }
        }
    }
    assert!(failures.is_empty() && compared > 400, "{compared} {failures:#?}");
}

#[test]
fn inverse_functions_far_out_for_each_sign_of_a_parameter() {
    let mut compared = 0;
    for row in Function::all().into_iter().filter(|row| row.name.starts_with("Arc") && row.count == 1) {
        for z in ["y/x", "-y/x", "I y/x", "-I y/x", "y x", "-y x", "2 - y/x"] {
            let formula = format!("{}[{z}]", row.name);
            compared += u32::from(check_formula(&formula, "0", 2).unwrap());
            compared += u32::from(check_formula(&format!("Exp[{formula}]"), "0", 2).unwrap());
        }
    }
    // The others lie on a cut, or have a symbolic power in front.
    assert!(compared > 130, "{compared}");
}

#[test]
fn random_formulas() {
    let (rows, mut compared) =
        (Function::all().into_iter().filter(|row| row.is_analytic).collect::<Vec<_>>(), 0);
    check_all(300, |rng| {
        let row = rows[rng.usize(..rows.len())];
        let mut args: Vec<&str> = (0..row.count).map(|_| pick(rng, "1/3 2 y 1/4")).collect();
        let varying = if rng.u8(..4) == 0 { 0 } else { args.len() - 1 };
        args[varying] = pick(
            rng,
            "x x (x+x^2) (1/2+x) (y+x) (x-2) (1/x) (Sin[x]/3) (1+x) (y*x-2) (x+I) (I*x^5-2) Sqrt[x]",
        );
        let formula = pick(rng, "# # #/x^2 (#-x)/Sin[x] Exp[#] 1/(1+#) Sqrt[2+#] (1+x)^# Log[#]")
            .replace('#', &format!("{}[{}]", row.name, args.join(",")));
        compared +=
            u32::from(check_formula(&formula, pick(rng, "0 0 0 1 Infinity -Infinity"), rng.i64(0..3))?);
        Ok(())
    });
    assert!(compared > 120, "{compared}");
}

#[test]
fn random_formulas_of_series() {
    let mut compared = 0;
    check_all(200, |rng| {
        let mut formula =
            pick(rng, "A+B A-A A*B A/B Cos[A] Sqrt[A]+B Log[A]*B x^3*A A^B Exp[A]/x ArcTan[A*B] (A-B)^2")
                .to_owned();
        let mut series = formula.clone();
        for letter in ["A", "B"] {
            let part =
                pick(rng, "Sin[x] Exp[y*x] (1/(x-x^2)) Sqrt[x+x^2] (x^x) Log[1+x] Gamma[x] (Cos[x]-1)");
            let stand_in = |text: &str, with: &str| {
                text.replace("ArcTan", "#").replace(letter, with).replace('#', "ArcTan")
            };
            formula = stand_in(&formula, part);
            series = stand_in(&series, &format!("Series[{part}, {{x, 0, {}}}]", rng.u8(0..4)));
        }
        compared += u32::from(shrinks_at_its_order(&formula, &series, "0")?);
        Ok(())
    });
    assert!(compared > 120, "{compared}");
}
