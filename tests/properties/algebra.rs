//! The algebraic operations give what defines them.

use super::formulas::{RATIONAL, pick, polynomial};
use super::shape::Shape;
use super::values::keeps_value;
use super::{check_all, eval, require};

/// Evaluates a script that ends in a list of claims.
fn all_true(source: &str) -> Result<(), String> {
    let claims = eval(source)?;
    let hold = !claims.args().is_empty() && claims.args().iter().all(|claim| *claim == true.into());
    require(hold, || format!("{source} gave {claims}"))
}

#[test]
fn together_leaves_coprime_parts() {
    check_all(300, |rng| {
        let formula = RATIONAL.formula(rng, 3);
        if !eval(&format!("Together[{formula}]"))?.is_finite() || formula.contains("Exp") {
            return Ok(());
        }
        all_true(&format!(
            "r = Together[{formula}]; {{NumberQ[PolynomialGCD[Expand[Numerator[r]], Expand[Denominator[r]]]], \
             PolynomialQ[Numerator[r], Variables[r]], PolynomialQ[Denominator[r], Variables[r]]}}"
        ))
    });
}

#[test]
fn long_sums_of_simple_fractions_keep_their_value() {
    let mut compared = 0;
    check_all(60, |rng| {
        let (above, below) = (
            pick(rng, "1 3 y x (2x+1) (k-y)"),
            pick(rng, "(x+k) (2x+k) (x^2+k) (x^2+x+k*y) (y+k*x) (x+Floor[k/2])"),
        );
        let odd_one = rng.u8(1..60);
        let term =
            |k: u8| format!("{} {above}/{below}", 1 + u8::from(k == odd_one)).replace('k', &k.to_string());
        let sum = (1..rng.u8(17..40)).map(term).collect::<Vec<_>>().join(" + ");
        keeps_value(rng, "Together[#]", &sum, &mut compared).map(drop)
    });
    assert!(compared > 300, "{compared}");
}

#[test]
fn a_planted_factor_is_found_over_any_extension() {
    const FIELDS: [&str; 14] = [
        "1",
        "1 I",
        "1 Sqrt[2]",
        "1 2^(1/3) 2^(2/3)",
        "1 Sqrt[2] Sqrt[3] Sqrt[6]",
        "1 Sqrt[2+Sqrt[3]] Sqrt[2] Sqrt[3]",
        "1 Sqrt[1+Sqrt[5]] I",
        "1 (-1)^(2/5) Sqrt[5]",
        "1 (-1)^(1/3) I Sqrt[3]",
        "1 Sqrt[p+q]",
        "1 Sqrt[p+1] Sqrt[q-1]",
        "1 Sqrt[p^2+1]",
        "1 (p+q)^(1/3) Sqrt[2]",
        "1 (q+Sqrt[q^2+p])^(1/3) (q-Sqrt[q^2+p])^(1/3)",
    ];
    check_all(66, |rng| {
        let field = FIELDS[rng.usize(..FIELDS.len())];
        let [g, a, b] = [3, 2, 2].map(|terms| polynomial(rng, terms, field));
        let operation = pick(rng, "Cancel Together");
        all_true(&format!(
            "{{top, bottom}} = Expand[{g} {{{a}, {b}}}]; r = {operation}[top/bottom, Extension -> Automatic];
             {{Exponent[Denominator[r], x] <= 2, Simplify[Expand[Numerator[r] {b} - Denominator[r] {a}]] === 0}}"
        ))
    });
}

#[test]
fn factor_splits_a_product_over_its_field() {
    check_all(40, |rng| {
        let (number, option) = [
            ("1", "Extension -> None"),
            ("I", "GaussianIntegers -> True"),
            ("Sqrt[3]", "Extension -> Sqrt[3]"),
        ][rng.usize(..3)];
        let factor = polynomial(rng, 3, &format!("1 {number}"));
        let conjugate = factor.replace(&format!(") {number} "), &format!(") (-{number}) "));
        all_true(&format!(
            "p = Expand[{factor} {conjugate}]; list = FactorList[p, {option}];
             {{Expand[Times @@ Power @@@ list - p] === 0, Max[Exponent[First /@ list, x]] <= 2}}"
        ))
    });
}

#[test]
fn modular_operations_agree_with_expansion() {
    check_all(60, |rng| {
        let [g, a, b] = [2, 2, 3].map(|terms| polynomial(rng, terms, "1"));
        let option = format!("Modulus -> {}", pick(rng, "2 3 7 101 (2^89-1)"));
        all_true(&format!(
            "{{top, bottom}} = Expand[{g} {{{a}, {b}}}]; r = Cancel[top/bottom, {option}];
             {{Expand[Factor[top, {option}] - top, {option}] === 0, Exponent[Denominator[r], x] <= 2,
               Expand[Numerator[r] {b} - Denominator[r] {a}, {option}] === 0}}"
        ))
    });
}

#[test]
fn apart_splits_the_denominator_and_keeps_the_value() {
    check_all(40, |rng| {
        let [a, b, c] = [3, 1, 2].map(|terms| polynomial(rng, terms, "1"));
        all_true(&format!(
            "r = {a}^{}/({b}^2 {c} (x + 7)); parts = Apart[r, x];
             bases[term_] := Count[FactorList[Denominator[term]], {{p_, _}} /; !FreeQ[p, x]];
             {{Together[parts - r] === 0, Max[bases /@ List @@ (parts + w)] == 1}}",
            rng.u8(1..5)
        ))
    });
}

#[test]
fn division_gcd_and_elimination_satisfy_their_identities() {
    check_all(40, |rng| {
        let [a, b, c] = [3, 2, 2].map(|terms| polynomial(rng, terms, "1 1 (1/2) Sqrt[2]"));
        all_true(&format!(
            "{{a, b}} = Expand[{{{a} {c}, 3 {b}}}]; zero[e_] := Together[e, Extension -> Automatic] === 0;
             {{g, {{s, t}}}} = PolynomialExtendedGCD[a, b, x]; {{c0, c1, c2}} = CoefficientList[b, x];
             remainder = PolynomialRemainder[a, b, x];
             {{zero[PolynomialQuotient[a, b, x] b + remainder - a], Exponent[remainder, x] < 2, zero[s a + t b - g],
               zero[Resultant[x - y, a, x] - (a /. x -> y)], zero[Discriminant[b, x] - c1^2 + 4 c0 c2],
               zero[Sum[Coefficient[a, x, k] x^k, {{k, 0, 4}}] - a],
               NumericQ[Cancel[PolynomialGCD[a, b] PolynomialLCM[a, b]/(a b), Extension -> Automatic]]}}"
        ))
    });
}

#[test]
fn power_expand_keeps_values_at_positive_points() {
    check_all(100, |rng| {
        let mut product = || {
            format!("({} x^({}) y)^({})", pick(rng, "2 3/5 z"), pick(rng, "2 -3 z"), pick(rng, "1/2 -2/3 z"))
        };
        let formula = format!("Log[{}] + {}", product(), product());
        all_true(&format!(
            "{{Abs[PowerExpand[{formula}] - ({formula}) /. {{x -> 1.5, y -> 0.3, z -> 2.25}}] < 10^-9}}"
        ))
    });
}

#[test]
fn inexact_coefficients_come_back_inexact_and_close() {
    check_all(100, |rng| {
        let [a, b] = [2, 2].map(|terms| polynomial(rng, terms, "1 0.5 0.1 1.37"));
        let operation = pick(rng, "Together Cancel Expand Factor Apart Simplify");
        all_true(&format!(
            "e = 0.25 {a}/{b} + {b}; r = {operation}[e];
             {{!FreeQ[r, _Real], Abs[r/e - 1 /. {{x -> 173/31, y -> 1/7, z -> 2/9}}] < 10^-10}}"
        ))
    });
}

#[test]
fn sums_of_many_distinct_terms_are_collected() {
    check_all(1, |rng| {
        let mut totals = std::collections::BTreeMap::<_, i64>::new();
        let mut written = String::new();
        for _ in 0..30_000 {
            let (coefficient, i, j) = (rng.i64(-3..=3), rng.u8(..120), rng.u8(..120));
            *totals.entry((i, j)).or_default() += coefficient;
            written += &format!("{coefficient:+} b{j} a{i} ");
        }
        totals.retain(|_, total| *total != 0);
        let collected: String =
            totals.iter().map(|((i, j), total)| format!("{total:+} a{i} b{j} ")).collect();
        let sum = eval(&written)?;
        require(sum.args().len() == totals.len() && sum == eval(&collected)?, || "the sum differs".into())
    });
}
