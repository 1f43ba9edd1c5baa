//! Each transformation keeps values, at complex points and on the cuts.

use super::building::{complex, difference, parsed, ratio, sum};
use super::formulas::{
    ALGEBRAIC, CONSTANT, FACTORIALS, GENERAL, Grammar, RATIONAL, RATIONAL_ANGLES, TRIGONOMETRIC, pick,
};
use super::values::{difference_at, keeps_value, value_at};
use super::{check_all, eval, require};
use mathilda::Expr;
use mathilda::oracle::{Point, complexity, enclose};

fn check(operations: &[&str], grammar: &Grammar, depth: u32, count: u64) {
    for operation in operations {
        let mut compared = 0;
        check_all(count, |rng| {
            let formula = grammar.formula(rng, depth);
            keeps_value(rng, operation, &formula, &mut compared).map(drop)
        });
        assert!(compared > 5 * count, "{operation} was compared at only {compared} points");
    }
}

const RATIONAL_OPERATIONS: [&str; 11] = [
    "Together[#]",
    "Cancel[#]",
    "Expand[#]",
    "ExpandAll[#]",
    "ExpandNumerator[#]",
    "ExpandDenominator[#]",
    "Factor[#]",
    "FactorSquareFree[#]",
    "FactorTerms[#]",
    "Numerator[#]/Denominator[#]",
    "Collect[#, x]",
];

#[test]
fn evaluation() {
    for grammar in [&GENERAL, &CONSTANT, &ALGEBRAIC, &FACTORIALS] {
        check(&["#"], grammar, 3, 500);
    }
}

#[test]
fn rational_operations() {
    check(&RATIONAL_OPERATIONS, &RATIONAL, 4, 80);
    check(&RATIONAL_OPERATIONS, &ALGEBRAIC, 3, 80);
}

#[test]
fn operations_over_extensions() {
    let operations =
        ["Together", "Cancel", "Factor"].map(|name| format!("{name}[#, Extension -> Automatic]"));
    check(&operations.each_ref().map(String::as_str), &ALGEBRAIC, 3, 100);
    check(&["Factor[#, GaussianIntegers -> True]"], &RATIONAL, 3, 60);
}

#[test]
fn trigonometric_operations() {
    let operations =
        ["TrigExpand[#]", "TrigReduce[#]", "TrigFactor[#]", "TrigToExp[#]", "ExpToTrig[TrigToExp[#]]"];
    check(&operations, &TRIGONOMETRIC, 2, 100);
    check(&["Together[#, Trig -> True]", "Factor[#, Trig -> True]"], &TRIGONOMETRIC, 2, 40);
}

#[test]
fn simplify_with_roots_logarithms_and_inverses() {
    check(&["Simplify[#]"], &GENERAL, 3, 500);
}

#[test]
fn simplify_on_other_kinds() {
    for grammar in [&RATIONAL, &ALGEBRAIC, &CONSTANT, &FACTORIALS] {
        check(&["Simplify[#]"], grammar, 3, 100);
    }
    check(&["Simplify[#]", "FullSimplify[#]"], &TRIGONOMETRIC, 2, 40);
    check(&["Simplify[#]"], &RATIONAL_ANGLES, 2, 40);
}

#[test]
fn roots_of_unity_agree_with_the_square_roots_in_their_field() {
    let mut compared = 0;
    check_all(60, |rng| {
        let (order, power) = (pick(rng, "3 4 5 6 7 10 12 14 15 20 21 30"), rng.u8(1..40));
        let [a, b] = [(); 2].map(|()| {
            pick(rng, "I Sqrt[2] Sqrt[3] Sqrt[5] Sqrt[7] Sqrt[6] Sqrt[15] Sqrt[-3] 2^(1/4) 3^(1/3)")
        });
        let formula = format!("({a} + (-1)^({power}/{order}))^3 x + {b} (-1)^(1/{order})/x");
        keeps_value(rng, "Together[#, Extension -> Automatic]", &formula, &mut compared).map(drop)
    });
    assert!(compared > 300);
}

#[test]
fn simplify_never_scores_higher() {
    check_all(200, |rng| {
        let formula = [&RATIONAL, &TRIGONOMETRIC, &FACTORIALS][rng.usize(..3)].formula(rng, 2);
        let (before, after) = (eval(&formula)?, eval(&format!("Simplify[{formula}]"))?);
        require(complexity(&after) <= complexity(&before), || format!("{before} became {after}"))
    });
}

#[test]
fn derivatives_match_difference_quotients() {
    let analytic =
        Grammar { functions: &GENERAL.functions[..GENERAL.functions.find(" Abs").unwrap()], ..GENERAL };
    let mut compared = 0;
    check_all(300, |rng| {
        let formula = analytic.formula(rng, 2);
        let at = complex(ratio(rng.i64(-99..99) * 2 + 1, 64), ratio(rng.i64(1..99) * 2 + 1, 128));
        let point = |x: Expr| Point::from_iter([(parsed("x"), x), (parsed("y"), ratio(5, 8))]);
        let step = ratio(1, 1 << 50);
        let [ahead, behind] =
            [sum(&at, &step), difference(&at, &step)].map(|x| value_at(&parsed(&formula), &point(x)));
        let slope = value_at(&eval(&format!("D[{formula}, x]"))?, &point(at));
        let Some(((ahead, behind), slope)) = ahead.zip(behind).zip(slope) else { return Ok(()) };
        let error =
            ahead.sub(&behind).div(&value_at(&sum(&step, &step), &Point::default()).unwrap()).sub(&slope);
        compared += 1;
        require(error.abs().midpoint() < 1e-9 * (1.0 + slope.abs().midpoint()), || format!("D[{formula}, x]"))
    });
    assert!(compared > 200);
}

#[test]
fn numeric_values_have_correct_digits() {
    check_all(200, |rng| {
        let formula = CONSTANT.formula(rng, 2);
        let source = format!("N[({formula}) + Sqrt[10^80 + 1] - 10^40, 30]");
        let (input, none) = (parsed(&source).args()[0].clone(), Point::default());
        // A difference that cancels at a branch point has no narrow enclosure as it is written.
        let exact = enclose(&input, 1024).filter(|ball| ball.accuracy_bits() > 128);
        let Some(exact) = value_at(&parsed(&formula), &none).and(exact) else {
            return Ok(());
        };
        difference_at(&parsed(&formula), &eval(&formula)?, &none)?;
        let error = enclose(&eval(&source)?, 1024).map(|found| found.sub(&exact).div(&exact));
        require(error.is_some_and(|error| error.abs().midpoint() < 1e-29), || source.clone())
    });
}
