//! Facts that hold at a point never lead to a claim that fails there.

use super::building::{built, parsed, ratio};
use super::formulas::{PIECEWISE, REAL, pick};
use super::shape::Shape;
use super::values::{difference_at, truth_at};
use super::{check_all, eval, require};
use fastrand::Rng;
use mathilda::oracle::Point;
use mathilda::{Context, Expr};

const SUBJECTS: &str =
    "x x y y z n (x-y) (x+y) (2x-3z) (x+y+z-n) (x*y) (x^2) (x^2+y^2) (x^3-2x) (x/(1+y^2)) Abs[x] (y*z-x)";

/// Many pairs of these differ by a constant on an interval.
const ANGLES: &str = "ArcTan[x] 2ArcTan[x] 2ArcTan[1/x] 2ArcCot[x] ArcSin[2x/(1+x^2)] ArcCos[(1-x^2)/(1+x^2)] \
    ArcTan[2x/(1-x^2)] ArcSin[x/Sqrt[1+x^2]] ArcCos[1/Sqrt[1+x^2]] 2ArcSin[x/4] ArcCos[1-x^2/8]";

/// A point, and facts that hold there. A weak inequality often holds as an equation.
fn situation(rng: &mut Rng) -> Result<(Point, String), String> {
    let mut point: Point =
        ["x", "y", "z"].into_iter().map(|name| (parsed(name), ratio(rng.i64(-8..9), 2))).collect();
    point.insert(parsed("n"), rng.i64(-3..4).into());
    let values: Vec<(Expr, Expr)> = point.clone().into_iter().collect();
    let mut facts = Vec::new();
    for _ in 0..rng.usize(1..6) {
        let subject = pick(rng, SUBJECTS);
        let (formula, gap) = (eval(subject)?, pick(rng, "1/4 1/2 1 3"));
        let value = built(|context| context.substitute(&formula, &values));
        facts.push(match rng.u8(..12) {
            0 | 1 => format!("{subject} {} {value}", pick(rng, "<= >= <= >= ==")),
            2 => format!("{subject} > {value} - {gap}"),
            3 => format!("!({subject} >= {value} + {gap})"),
            4 => format!("{value} - {gap} < {subject} <= {value} + {}", pick(rng, "0 1")),
            5 => format!("({subject} != {value} + {gap} || y > 100)"),
            6 => format!("({subject} >= {value} || x < -50)"),
            7 if rng.bool() => "Element[n, Integers]".into(),
            7 => format!("Mod[n, 2] == {}", point[&parsed("n")].as_i64().unwrap().rem_euclid(2)),
            9 => {
                let sides = pick(
                    rng,
                    "E^x,E^y x^3,y^3 ArcTan[x],ArcTan[z] Cosh[x],Cosh[y] Sin[x],Sin[y] Cos[y],1/2 (1/3)^x,2",
                );
                let (left, right) = sides.split_once(',').unwrap();
                let less = parsed(&format!("{left} < {right}"));
                format!("{left} {} {right}", if truth_at(&less, &point) == Some(true) { "<" } else { ">=" })
            }
            8 => "Element[{x, y, z}, Reals]".into(),
            _ => format!(
                "{subject} {} 0",
                ["<", pick(rng, "<= >="), ">"][(value.cmp(&0.into()) as i8 + 1) as usize]
            ),
        });
    }
    Ok((point, facts.join(" && ")))
}

fn statement(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..4) {
        0 if depth > 0 => {
            format!("({} {} {})", statement(rng, depth - 1), pick(rng, "&& ||"), statement(rng, depth - 1))
        }
        1 => format!("{} {} {}", REAL.formula(rng, 2), pick(rng, "< <= > >= == !="), pick(rng, "0 0 1 x")),
        2 if rng.bool() => {
            format!("{} {} {}", PIECEWISE.formula(rng, 1), pick(rng, "< <= > >="), PIECEWISE.formula(rng, 1))
        }
        _ => format!(
            "{} {} {}",
            pick(rng, SUBJECTS),
            pick(rng, "< <= > >= == !="),
            pick(rng, "0 0 1 (-1) 2 y")
        ),
    }
}

#[test]
fn simplified_statements_keep_their_truth() {
    let mut decided = 0;
    check_all(1000, |rng| {
        let (point, facts) = situation(rng)?;
        let claim = statement(rng, 2);
        let result = eval(&format!("Simplify[{claim}, {facts}]"))?;
        let compared = difference_at(&parsed(&claim), &result, &point)
            .map_err(|fault| format!("Simplify[{claim}, {facts}]: {fault}"))?;
        decided += u32::from(compared && result.is_atom());
        Ok(())
    });
    assert!(decided > 150, "only {decided} were decided");
}

#[test]
fn simplified_formulas_keep_their_value() {
    let mut compared = 0;
    check_all(1000, |rng| {
        let (point, facts) = situation(rng)?;
        let formula = match rng.u8(..6) {
            0 => PIECEWISE.formula(rng, 2),
            1 => format!("{} {} {}", pick(rng, ANGLES), pick(rng, "+ -"), pick(rng, ANGLES)),
            _ => REAL.formula(rng, 3),
        };
        let source = format!("{}[{formula}, {facts}]", pick(rng, "Simplify Refine"));
        let same = difference_at(&parsed(&formula), &eval(&source)?, &point);
        same.map(|same| compared += u32::from(same)).map_err(|fault| format!("{source}: {fault}"))
    });
    assert!(compared > 500);
}

#[test]
fn facts_with_a_solution_are_not_contradictory() {
    check_all(1000, |rng| {
        let facts = situation(rng)?.1;
        let mut context = Context::new();
        context.eval(&format!("Refine[x, {facts}]")).map_err(|error| error.to_string())?;
        require(context.warnings().is_empty(), || facts.clone())
    });
}
