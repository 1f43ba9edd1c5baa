//! Compares values at points, by the library's oracle.

use super::building::{complex, parsed, ratio};
use fastrand::Rng;
use mathilda::Expr;
use mathilda::oracle::{Enclosure, Place, Point, Value};

fn place(point: &Point) -> Place<'_> {
    Place { point, has_zero_at_poles: false }
}

/// `None` where the expression is undefined, or the enclosures do not tell.
pub(super) fn value_at(expr: &Expr, point: &Point) -> Option<Enclosure> {
    if let Ok(Value::Number(ball)) = place(point).value(expr) { Some(ball) } else { None }
}

pub(super) fn truth_at(statement: &Expr, point: &Point) -> Option<bool> {
    place(point).truth(statement).ok()
}

pub(super) fn difference_at(input: &Expr, output: &Expr, point: &Point) -> Result<bool, String> {
    place(point).difference(input, output)
}

/// Complex points, points on both axes, where the cuts lie, and the branch points.
fn points(rng: &mut Rng) -> Vec<Point> {
    let mut coordinate = |kind: u8| {
        let mut eighths = || ratio(rng.i64(-30..30), 8);
        match kind {
            0 => complex(eighths(), eighths()),
            1 | 2 => eighths(),
            3 => complex(0.into(), eighths()),
            _ => {
                let (re, im) = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)][rng.usize(..5)];
                complex(re.into(), im.into())
            }
        }
    };
    (0..15)
        .map(|at| ["x", "y", "z"].map(|name| (parsed(name), coordinate(at % 5))).into_iter().collect())
        .collect()
}

/// Checks that `operation`, with `#` for its argument, keeps the formula's value. Returns the result.
pub(super) fn keeps_value(
    rng: &mut Rng,
    operation: &str,
    formula: &str,
    compared: &mut u64,
) -> Result<Expr, String> {
    let source = operation.replace('#', formula);
    let (input, output) = (parsed(formula), super::eval(&source)?);
    for point in points(rng) {
        *compared +=
            u64::from(difference_at(&input, &output, &point).map_err(|fault| format!("{source}: {fault}"))?);
    }
    Ok(output)
}

#[test]
fn the_oracle_sees_a_wrong_branch_and_a_new_pole() {
    let check = |wrong: &str, formula: &str| keeps_value(&mut Rng::with_seed(1), wrong, formula, &mut 0);
    assert!(check("PowerExpand[#]", "Sqrt[x^2]").unwrap_err().contains("differs"));
    assert!(check("1/Sqrt[x]", "Sqrt[1/x]").unwrap_err().contains("differs"));
    assert!(check("(x^5 - x)/(x^4 - 1)", "x").unwrap_err().contains("undefined"));
    assert!(check("Expand[#]", "(x + y)^2").is_ok());
    let origin: Point = [(parsed("x"), 0.into())].into_iter().collect();
    let at_zero = |input, output| difference_at(&parsed(input), &parsed(output), &origin);
    assert!(at_zero("x == 0 || 1/x > 0", "1/x > 0").unwrap_err().contains("undefined"));
    assert!(at_zero("1", "x^x").unwrap_err().contains("undefined"));
    assert!(at_zero("0", "Sin[Pi + x] Cot[Pi + x] - 1").unwrap_err().contains("undefined"));
}
