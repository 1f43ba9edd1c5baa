//! Every row of the function table, against the values that mpmath gave and against its own enclosure.

use super::formulas::pick;
use super::oracle::parsed;
use super::{check_all, eval, require};
use crate::expr::Expr;
use crate::flint::Ball;
use crate::functions::{all_rows, call, differentiate, enclose, row_of};
use crate::number::Number;

const BITS: u32 = 200;

fn distance(a: &Ball, b: &Ball) -> f64 {
    a.sub(b).abs().midpoint() / (1.0 + b.abs().midpoint())
}

fn enclosed(expr: &Expr) -> Option<Ball> {
    enclose(expr, BITS)
        .unwrap()
        .filter(|ball| ball.is_finite() && ball.abs().add(&ball.int(1)).accuracy_bits() > 100)
}

#[test]
fn each_row_has_the_reference_values() {
    let (mut counts, mut failures) = (rustc_hash::FxHashMap::default(), Vec::new());
    for line in include_str!("../../tests/reference/values.tsv").lines() {
        let [source, re, im] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let [re, im] = [re, im].map(|part| Number::from(part.parse::<f64>().unwrap()));
        let expected = Ball::from_number(&Number::complex(re, im), BITS);
        let written = parsed(source).map_raw(|arg| Ok(eval(&arg.to_string()).unwrap())).unwrap();
        let row = row_of(&written).unwrap();
        *counts.entry((row.head, row.count)).or_insert(0) += 1;
        for form in [written, eval(source).unwrap()] {
            let found = enclose(&form, BITS).unwrap().filter(Ball::is_finite);
            let holds = found.as_ref().is_some_and(|ball| distance(ball, &expected) < 1e-14);
            failures.extend(
                require(holds, || {
                    format!(
                        "{line}: {form} is {:?}",
                        found.map(|ball| (ball.midpoint(), ball.im().midpoint()))
                    )
                })
                .err(),
            );
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let missing: Vec<_> =
        all_rows().map(|row| (row.head, row.count)).filter(|key| counts.get(key) < Some(&4)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn exact_values_agree_with_enclosures() {
    const ARGUMENTS: &str = "0 0 1 1 -1 2 -2 3 -3 4 1/2 1/2 -1/2 3/2 -5/2 I -I 2I Pi/2 -Pi/2 Pi E -1/E 2E^2";
    let (rows, mut compared) = (all_rows().collect::<Vec<_>>(), 0);
    check_all(4000, |rng| {
        let row = rows[rng.usize(..rows.len())];
        let args: Vec<Expr> =
            (0..row.count.min(4)).map(|_| eval(pick(rng, ARGUMENTS))).collect::<Result<_, _>>()?;
        let written = Expr::call(row.head, args);
        let Some(expected) = enclosed(&written) else { return Ok(()) };
        let value = eval(&written.to_string())?;
        compared += usize::from(value != written);
        require(enclosed(&value).is_some_and(|found| distance(&found, &expected) < 1e-25), || {
            format!("{written} gave {value}")
        })
    });
    assert!(compared > 1000, "{compared}");
}

#[test]
fn derivatives_agree_with_differences() {
    let (x, step) = (parsed("x"), Expr::from(Number::from(2).powi(-50)));
    let points = ["1/3 + I/5", "2/7 - I/3", "5/4 + I/7", "1/5 + I/4"].map(|point| eval(point).unwrap());
    let (mut compared, mut failures) = (0, Vec::new());
    for (row, at) in all_rows().flat_map(|row| (0..row.count.min(4)).map(move |at| (row, at))) {
        let with = |value: &Expr| {
            call(
                row.head,
                (0..row.count.min(4)).map(|place| if place == at { value } else { &points[place] }.clone()),
            )
        };
        let slope = differentiate(&with(&x), &x).unwrap().substitute_one(&x, &points[at]).unwrap();
        let difference =
            with(&points[at].add(&step)).sub(&with(&points[at].sub(&step))).div(&step.mul(&2.into()));
        if let Some((slope, difference)) = enclosed(&slope).zip(enclosed(&difference)) {
            compared += 1;
            failures.extend(
                require(distance(&slope, &difference) < 1e-20, || format!("{:?} by {at}", row.head)).err(),
            );
        }
    }
    assert!(compared > 65 && failures.is_empty(), "{compared}: {failures:?}");
}
