//! Printing, order and evaluation are consistent.

use super::building::{parsed, written};
use super::formulas::{ALGEBRAIC, CONSTANT, GENERAL, Grammar, pick};
use super::shape::Shape;
use super::{check_all, eval, require};
use fastrand::Rng;
use mathilda::{Context, Expr, Form};

const MIXED: Grammar = Grammar {
    atoms: "x y α $a 0 1 (-1) 2 (-3/4) I (2-I/3) 0.1 (-2.5*^-300) 1.5`30 (1.5+2.I) 12345 Pi E \"a\\\"b\\n\" {x,1} f[{}] Infinity",
    exponents: "2 -1 -2 1/2 -1/3 x -x I 0.5",
    functions: "f f[x] g' Sin Abs",
};

fn any_formula(rng: &mut Rng) -> String {
    [&MIXED, &MIXED, &GENERAL, &CONSTANT, &ALGEBRAIC][rng.usize(..5)].formula(rng, 3)
}

/// Operators of the whole language, in any nesting.
fn program(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return pick(rng, "a b 1 (-2) 1.5 x_ _h y__ x_. # ## \"s\" {a} I").into();
    }
    let (left, right) = (program(rng, depth - 1), program(rng, depth - 1));
    match rng.u8(..6) {
        0 => pick(rng, "(-@) (!@) (@!) (@&) (@;) @[[1]] f[@] @[a] (@')").replace('@', &left),
        _ => format!(
            "({left} {} {right})",
            pick(rng, "+ - * / ^ == < >= != && || -> :> /. //. /; | = := ; /@ @@ ? ===")
        ),
    }
}

fn reads_back(expr: &Expr) -> Result<(), String> {
    let (input, full) = (expr.to_string(), expr.to_text(Form::Full).unwrap());
    require(eval(&input)? == *expr, || format!("{full} printed as {input}"))?;
    require(parsed(&full) == *expr, || format!("{full} is not read as written"))
}

#[test]
fn printing_then_reading_is_the_identity() {
    check_all(2000, |rng| reads_back(&eval(&any_formula(rng))?));
}

#[test]
fn held_programs_read_back() {
    check_all(2000, |rng| reads_back(&eval(&format!("Hold[{}]", program(rng, 3)))?));
}

#[test]
fn machine_reals_read_back_bit_for_bit() {
    check_all(3000, |rng| {
        let value = f64::from_bits(rng.u64(..) >> (rng.u8(..2) * 11));
        if value.is_finite() { reads_back(&value.into()) } else { Ok(()) }
    });
}

/// The same tree with no mark of having been evaluated.
fn unsettled(expr: &Expr) -> Expr {
    if expr.is_atom() {
        return expr.clone();
    }
    written(&unsettled(&expr.head()), &expr.args().iter().map(unsettled).collect::<Vec<_>>())
}

#[test]
fn evaluation_is_idempotent() {
    check_all(2000, |rng| {
        let operation = pick(rng, "Identity Identity Identity Together Expand Factor Simplify");
        let source = format!("{operation}[{}]", any_formula(rng));
        let Ok(once) = eval(&source) else { return Ok(()) };
        let twice = Context::new().evaluate(&unsettled(&once)).map_err(|error| error.to_string())?;
        require(once == twice, || format!("{source} gave {once}, and then {twice}"))
    });
}

#[test]
fn the_order_is_total() {
    check_all(20, |rng| {
        let mut items: Vec<Expr> = Vec::new();
        for _ in 0..60 {
            let formula = MIXED.formula(rng, 2);
            items.extend([eval(&formula)?, parsed(&formula)]);
        }
        items.sort();
        // If every pair agrees with one sequence, the order is transitive and antisymmetric.
        for (a, b) in items.iter().enumerate().flat_map(|(at, a)| items[at..].iter().map(move |b| (a, b))) {
            let consistent = a <= b && a.cmp(b) == b.cmp(a).reverse() && a.cmp(b).is_eq() == (a == b);
            require(consistent, || format!("{a} and {b}"))?;
        }
        Ok(())
    });
}

#[test]
fn long_sums_are_in_the_same_order_as_short_ones() {
    check_all(30, |rng| {
        let mut term = |_| {
            format!(
                "{} {}^{} {} z^{}",
                rng.i32(1..4),
                pick(rng, "a b B x1 x10 x2"),
                rng.u8(..9),
                pick(rng, "1 c y"),
                rng.u8(..3)
            )
        };
        let sum = eval(&(0..300).map(&mut term).collect::<Vec<_>>().join(" - "))?;
        require(sum.args().len() > 64 && sum.args().is_sorted(), || sum.to_string())
    });
}
