//! Every row of the function table, against the values that mpmath gave and against its own enclosure.

use super::building::{
    built, complex, difference, evaluated_call, parsed, ratio, sum, written, written_call,
};
use super::formulas::pick;
use super::{check_all, eval, require};
use mathilda::Expr;
use mathilda::oracle::{Enclosure, Function, enclose};

const BITS: u32 = 200;

fn distance(a: &Enclosure, b: &Enclosure) -> f64 {
    a.sub(b).abs().midpoint() / (1.0 + b.abs().midpoint())
}

fn enclosed(expr: &Expr) -> Option<Enclosure> {
    enclose(expr, BITS).filter(|ball| ball.is_finite() && ball.abs().plus(1).accuracy_bits() > 100)
}

#[test]
fn each_row_has_the_reference_values() {
    let (mut counts, mut failures) = (rustc_hash::FxHashMap::default(), Vec::new());
    for line in include_str!("../reference/values.tsv").lines() {
        let [source, re, im] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let [re, im] = [re, im].map(|part| Expr::from(part.parse::<f64>().unwrap()));
        let (expected, call) = (enclose(&complex(re, im), BITS).unwrap(), parsed(source));
        let args: Vec<Expr> = call.args().iter().map(|arg| eval(&arg.to_string()).unwrap()).collect();
        let call = written(&call.head(), &args);
        *counts.entry(Function::of(&call).unwrap()).or_insert(0) += 1;
        for form in [call, eval(source).unwrap()] {
            let found = enclose(&form, BITS).filter(Enclosure::is_finite);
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
    let missing: Vec<_> = Function::all().into_iter().filter(|row| counts.get(row) < Some(&4)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn exact_values_agree_with_enclosures() {
    const ARGUMENTS: &str = "0 0 1 1 -1 2 -2 3 -3 4 1/2 1/2 -1/2 3/2 -5/2 I -I 2I Pi/2 -Pi/2 Pi E -1/E 2E^2";
    let (rows, mut compared) = (Function::all(), 0);
    check_all(4000, |rng| {
        let row = rows[rng.usize(..rows.len())];
        let args: Vec<Expr> =
            (0..row.count.min(4)).map(|_| eval(pick(rng, ARGUMENTS))).collect::<Result<_, _>>()?;
        let written = written_call(row.name, &args);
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
    let (x, step) = (parsed("x"), ratio(1, 1 << 50));
    let points = ["1/3 + I/5", "2/7 - I/3", "5/4 + I/7", "1/5 + I/4"].map(|point| eval(point).unwrap());
    let (mut compared, mut failures) = (0, Vec::new());
    for (row, at) in
        Function::all().into_iter().flat_map(|row| (0..row.count.min(4)).map(move |at| (row, at)))
    {
        let with = |value: &Expr| {
            let mut args = points[..row.count.min(4)].to_vec();
            args[at] = value.clone();
            evaluated_call(row.name, &args)
        };
        let derivative = evaluated_call("D", &[with(&x), x.clone()]);
        let slope = built(|context| context.substitute(&derivative, &[(x.clone(), points[at].clone())]));
        let rise = difference(&with(&sum(&points[at], &step)), &with(&difference(&points[at], &step)));
        let difference = evaluated_call("Divide", &[rise, sum(&step, &step)]);
        if let Some((slope, difference)) = enclosed(&slope).zip(enclosed(&difference)) {
            compared += 1;
            failures.extend(
                require(distance(&slope, &difference) < 1e-20, || format!("{} by {at}", row.name)).err(),
            );
        }
    }
    assert!(compared > 65 && failures.is_empty(), "{compared}: {failures:?}");
}
