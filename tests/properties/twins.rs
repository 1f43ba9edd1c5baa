//! Each builtin that computes gives the same for decimals, and for a symbol that a fact fixes, as for exact numbers.

use super::building::{complex, parsed, ratio};
use super::formulas::pick;
use super::shape::Shape;
use super::values::value_at;
use super::{check_all, eval, require};
use fastrand::Rng;
use mathilda::Expr;
use mathilda::oracle::{Enclosure, Function, Point, builtin_names, enclose_loosely_at, rationalized};

/// The leading bits in which two values must agree.
const AGREEING_BITS: i64 = 23;

/// In each template `a`, `b`, `c` and `d` are distinct positive numbers. These are degenerate on purpose.
const EQUATIONS: &[&str] = &[
    "Solve[{p == (1 - a/9) p + b/9 q, q == a/9 p + (1 - b/9) q, p + q == 1}, {p, q}]",
    "Solve[{a p + b q == c, a d p + b d q == c d}, {p, q}]",
    "Solve[{a p + b q == c, a d p + b d q == c d + 1}, {p, q}]",
    "Solve[{a p == b, c p == b c/a, p + q == d}, {p, q}]",
    "Solve[{a p + b x q == c, p - q == d, (a c + d) p + (b c x - d) q == c^2 + d^2}, {p, q}]",
    "Solve[Expand[(p + a)^2 (p + a + b)] == 0, p]",
    "Solve[Expand[(p + a x)^2] == 0, p]",
    "Solve[Expand[(p + a) (p + a + b)]/Expand[(p + a) (p + a + b + c)] == 0, p]",
    "Solve[(p + a) Expand[(p + a) (p + a + b)] == 0, p]",
    "Solve[(a b) (c p^2) + p == a (b c) p^2 + d, p]",
];
const FRACTIONS: &[&str] = &[
    "Apart[1/((x + a) Expand[(x + a) (x + a + b)])]",
    "Apart[(x + c)/(Expand[(x + a) (x + a + b)] Expand[(x + a) (x + a + b + d)])]",
    "Apart[x/(Expand[(x^2 + a) (x + b)] (c x^2 + a c))]",
    "Apart[1/((x + a y) Expand[(x + a y) (x + b)]), x]",
    "Apart[c/Expand[(x + a)^3 (x + a + b)] + d/(x + a)]",
    "Apart[1/((x + a I) Expand[(x + a I) (x + b)])]",
    "Apart[1/((b x + a b) (x/c + a/c) (x - d))]",
];
const RANKS: &[&str] = &[
    "MatrixRank[{{a, b}, {c, -d}, {1, 2}} . {{a, 1, d}, {b, c, 3}}]",
    "MatrixRank[{{a x, b}, {c, -d y}, {1, 2}} . {{a, 1, d}, {b, c x, 3}}]",
    "MatrixRank[Expand[{{a + x, b}, {c, d}, {1, x}} . {{a, 1, d}, {b, c, x}}]]",
    "MatrixRank[{{x/a, x}, {b, a b}}]",
    "MatrixRank[{{a Sin[x]^2, b (1 - Cos[x])}, {a c (1 + Cos[x]), b c}}]",
    "MatrixRank[{{a + x/10^20, b}, {a c, b c}}]",
    "MatrixRank[{{a, b, c, d}, {b, 0, 0, 0}, {c, 0, 0, 0}, {d, c, a, 1}}]",
    "MatrixRank[{{a, b}, {a c, b c (1 + 10^-10)}}]",
];
const EXPANSIONS: &[&str] = &[
    "Series[x/(Sqrt[a + x] - Sqrt[a]), {x, 0, 2}]",
    "Series[(Sin[x + a] - Sin[a])/x, {x, 0, 2}]",
    "Series[(Exp[a + b x] - Exp[a] - b x Exp[a])/x^2, {x, 0, 1}]",
    "Series[x/(Log[a + b x] - Log[a]), {x, 0, 1}]",
    "Series[1/Expand[(x - a) (x - a - b)], {x, a, 1}]",
    "Series[1/((a + b x)^2 - a^2 - 2 a b x), {x, 0, 1}]",
    "Series[y x/(ArcTan[a + c x] - ArcTan[a]), {x, 0, 1}]",
    "Series[Gamma[x - a (3/a)], {x, 0, 0}]",
    "{Limit[(Sin[x + a] - Sin[a])/x, x -> 0], Residue[Exp[b x]/(x - a)^2, {x, a}]}",
    "InverseSeries[Series[Exp[a x], {x, 0, 2}] - 1 + b x^2]",
    "Series[Sqrt[a x^2 + b x] - Sqrt[a] x, {x, Infinity, 1}]",
];

const OTHERS: &[&str] = &[
    "{Plus[a, b x], Times[a, b + x], Power[a, b], Sqrt[a], Exp[b], Subtract[a, x], Minus[a], Divide[a, b]}",
    "{N[a + x Sin[b]], Rationalize[a, 0], Chop[a + x], Total[{a, b x}], Sum[a x^n, {n, 3}], Product[a + n x, {n, 3}]}",
    "{D[Sin[a x]^b/(c + x), {x, 2}], Derivative[1][(a #^2) &][b]}",
    "{Equal[a (b + c), a b + a c], Unequal[a, b], Less[a, b], LessEqual[a, b], Greater[a, b], GreaterEqual[a, b]}",
    "{Inequality[a, Less, b, LessEqual, c], Positive[a - b], Negative[a - b], NonNegative[a - b], NonPositive[a - b]}",
    "{Together[a/(x + b) + c/(x + d)], Cancel[Expand[(x + a) (x + b)]/(x + a)], Numerator[(a + x)/y], Denominator[y/(a + x)]}",
    "{ExpandAll[(a + x)^3/(b + y)^2], ExpandNumerator[(a + x)^2/y], ExpandDenominator[y/(a + x)^2], PowerExpand[Log[a y^2]]}",
    "{Factor[Expand[(x + a) (x + b)^2]], FactorSquareFree[a x^3 + b x^2], FactorTerms[a x + b x y], HornerForm[a + b x + c x^2]}",
    "{Times @@ Power @@@ FactorList[a x^2 - b], MultivariateApart[(a x + b y)/(y (x - y) (x + y)), {x, y}]}",
    "{Collect[(a + x + y)^2, x], Coefficient[(a + b x)^3, x, 2], CoefficientList[(a + x) (b + x), x], Exponent[(a x + b)^3, x]}",
    "{PolynomialQuotient[x^3 + a, b x + c, x], PolynomialRemainder[x^3 + a, b x + c, x], PolynomialQ[a x^2, x]}",
    "{Resultant[x^2 + a, b x + y, x], Discriminant[a x^3 + b x + c, x], PolynomialExtendedGCD[x^2 + a, x + b, x]}",
    "(# /. x -> 2)/(# /. x -> 3) & /@ {PolynomialGCD[(x + a) (x + b), (x + b) (x + c)], PolynomialLCM[x + b, (x + a) (x + b)]}",
    "{TrigExpand[Sin[a + 2 x]], TrigReduce[a Cos[x]^3 + Sin[x]^2], TrigFactor[a Cos[x] + a Cos[3 x]]}",
    "{TrigToExp[a Cosh[b x]], ExpToTrig[a E^(I x)], FunctionExpand[a Gamma[x + 2]/Gamma[x]]}",
    "{Simplify[a y + 2 Sin[x] Cos[x] + (x^2 - b^2)/(x + b)], FullSimplify[a Gamma[x + 1]/x], Refine[a Abs[y], y > 0]}",
    "{CheckEqual[(x + a)^2, x^2 + 2 a x + a^2], ComplexExpand[Exp[a + I b y]/(c + I y)]}",
    "{Piecewise[{{x, a < b}}, y], PiecewiseExpand[a UnitStep[y - b] + Boole[y > c]], Clip[a, {b, b + c}]}",
    "{{a, b}, {x, c}} . Transpose[{{d, y}}] + Tr[{{a, b}, {c, d}}]",
    "{Cross[{a, b, x}, {c, d, y}], Outer[Times, {a, x}, {b, c}], DiagonalMatrix[{a, b}], MatrixPower[{{a, x}, {-b, c}}, -2]}",
    "{Det[{{a, b}, {a c, b c}}], Det[{{a, x}, {b, c}}], CharacteristicPolynomial[{{a, b}, {c, d}}, x]}",
    "{Inverse[{{a, -b}, {c, d x}}], LinearSolve[{{a, b}, {a c, b c}}, {d, c d}], Head[Inverse[{{a x, b}, {a c x, b c}}]]}",
    "{ChebyshevT[4, a], ChebyshevU[3, a x], LegendreP[5, b], HermiteH[3, a + x], LaguerreL[3, c, d], BernoulliB[4, a]}",
    "{RowReduce[{{a, b, x}, {a c, b c, c x}}], NullSpace[{{a, b, d}, {a c, b c, c d}}]}",
    "{Total[Eigenvalues[{{a, b}, {c, x}}]^3], MatrixExp[{{a, -b}, {c, d}} y], MatrixExp[{{a, b}, {0, a}}], Norm[{a, b x}]}",
    "{Total[#[[2]]/#[[1]] & /@ Eigenvectors[{{a, b}, {0, a + c}}]], Times @@ First[Eigensystem[{{a, b}, {b, c}}]], ConjugateTranspose[{{a I, b}}]}",
    "{Sort[N[p /. Solve[{p^2 + q^2 == a, q == b p}, {p, q}]]], p /. Solve[Log[p + a] == b, p], p /. Solve[c^2 E^p == d, p, Reals]}",
    "{SeriesCoefficient[x/(Sqrt[a + x] - Sqrt[a]), {x, 0, 1}], Normal[Series[Exp[a x], {x, 0, 2}]]}",
    "Fold[ReplaceAll, #[[2]], Reverse[#[[1]]]] &[StraightLineProgram[{(x/a)^3/y^3, Sin[b x] + c x}]]",
];

/// The builtins that need no such test, by the reason.
const EXEMPT: &[(&str, &str)] = &[
    (
        "a name of a constant, a type, a domain, an option or an attribute",
        "Rational Complex Integer Real String Symbol List DirectedInfinity Indeterminate Overflow E Pi Degree GoldenRatio EulerGamma \
         Catalan True False Null None Automatic All Integers Rationals Reals Complexes PositiveIntegers NonNegativeIntegers \
         NegativeIntegers NonPositiveIntegers PositiveRationals NonNegativeRationals NegativeRationals NonPositiveRationals \
         PositiveReals NonNegativeReals NegativeReals NonPositiveReals Flat HoldAll HoldFirst HoldRest Listable \
         NumericFunction OneIdentity Orderless Protected Extension Modulus Trig GaussianIntegers Proven Refuted Unknown \
         Assumptions ComplexityFunction TransformationFunctions ExcludedForms TimeConstraint Effort Method Direction MonomialOrder Lexicographic DegreeLexicographic \
         DegreeReverseLexicographic O Subscript Span SeriesData",
    ),
    (
        "works on structure, and computes with no number",
        "And Or Not Implies Xor TrueQ Rule RuleDelayed Blank BlankSequence BlankNullSequence Pattern Optional Condition \
         PatternTest Alternatives Except HoldPattern Function Slot SlotSequence Sequence Hold Evaluate ReleaseHold Set \
         SetDelayed Unset Clear ClearAll CompoundExpression Out Attributes SetAttributes ClearAttributes Length Depth Part \
         First Last Rest Most Join Flatten Sort Select Identity Map Apply Count Cases FreeQ MatchQ MemberQ Nest \
         ReplaceRepeated Replace If With Table Do Range Module Block Which Switch Print Assuming TimeConstrained Dimensions \
         IdentityMatrix Variables AtomQ ListQ \
         Append AppendTo Prepend PrependTo Take Drop Union Complement DeleteCases DeleteDuplicates Position Partition \
         Thread MapThread Array ConstantArray SortBy NestList FixedPoint Dispatch While For Return Break Continue Quiet \
         AddTo SubtractFrom TimesBy DivideBy Increment Decrement PreIncrement StringJoin",
    ),
    (
        "tells a decimal from an exact number, or takes only exact ones",
        "SameQ UnsameQ IntegerQ NumberQ NumericQ EvenQ OddQ Element LeafCount OperationCount GCD LCM Factorial2 GroebnerBasis \
         RootReduce MinimalPolynomial",
    ),
    (
        "writes text, which `syntax`, `machine_values` and `programs` read back or compile",
        "InputForm FullForm TeXForm CForm ToString CFunction InfixForm ToExpression",
    ),
    ("takes rational coefficients, for which `equations` has decimals too", "Root"),
    ("is Simplify with a record", "SimplifySteps"),
];

/// Four numbers that are well apart: short decimals, fractions with endless ones, and irrational numbers.
fn numbers(rng: &mut Rng, kinds: &str) -> Vec<String> {
    let mut chosen: Vec<(String, f64)> = Vec::new();
    while chosen.len() < 4 {
        let text = pick(rng, kinds).replace('#', &rng.u8(2..30).to_string());
        let value = value_at(&parsed(&text), &Point::default()).unwrap().midpoint();
        if chosen.iter().all(|(_, other)| (value - other).abs() > 0.05) {
            chosen.push((text, value));
        }
    }
    chosen.into_iter().map(|(text, _)| text).collect()
}

fn with_values(template: &str, values: &[String]) -> String {
    let locals: Vec<String> =
        ["a", "b", "c", "d"].iter().zip(values).map(|(name, value)| format!("{name} = {value}")).collect();
    format!("With[{{{}}}, {template}]", locals.join(", "))
}

/// Equal in shape, and close in value at a point.
fn agree(found: &Expr, expected: &Expr) -> bool {
    let is_structure = |expr: &Expr| expr.is_one_of(&["List", "Rule", "SeriesData"]);
    if found == expected {
        return true;
    }
    if is_structure(found) || is_structure(expected) {
        let (a, b) = (found.args(), expected.args());
        return found.head() == expected.head()
            && a.len() == b.len()
            && a.iter().zip(b).all(|(a, b)| agree(a, b));
    }
    let point: Point = [
        (parsed("x"), complex(ratio(3, 7), ratio(5, 11))),
        (parsed("y"), ratio(137, 101)),
        (parsed("p"), ratio(5, 13)),
    ]
    .into_iter()
    .collect();
    let value =
        |expr: &Expr| enclose_loosely_at(&rationalized(expr), &point, 300).filter(Enclosure::is_finite);
    // Near a pole, partial fractions are far larger than their sum.
    let scale =
        expected.operands("Plus").iter().filter_map(value).map(|term| term.magnitude()).fold(0, i64::max);
    value(found)
        .zip(value(expected))
        .is_some_and(|(found, expected)| found.sub(&expected).magnitude() < scale - AGREEING_BITS)
}

/// Solutions are sorted by structure, so they are sorted again by value.
fn comparable(source: &str) -> Result<Expr, String> {
    let sorted = "If[MatchQ[#, {{_Rule}, __}], Sort[N[#]], #] &";
    eval(&format!("({sorted})[{source}]"))
}

fn compare(source: &str, twin: &str) -> Result<(), String> {
    let (found, expected) = (comparable(source)?, comparable(twin)?);
    require(agree(&found, &expected), || format!("{source} gave {found}, and its exact twin {expected}"))
}

fn agrees_with_its_twin(rng: &mut Rng, template: &str) -> Result<(), String> {
    let exact = numbers(rng, "#/10 #/7 #/9 #/13 Sqrt[#]/2");
    let digits = pick(rng, "# # # #,30");
    let decimals: Vec<String> =
        exact.iter().map(|value| format!("N[{}]", digits.replace('#', value))).collect();
    compare(&with_values(template, &decimals), &with_values(template, &exact))
}

fn holds_under_a_fact(rng: &mut Rng, template: &str) -> Result<(), String> {
    let exact = numbers(rng, "#/10 #/7");
    // Every other `a` becomes the symbol, so that what is degenerate is so only by the fact.
    let mut count = 0;
    let words = template.split_inclusive(|c: char| !c.is_alphanumeric()).map(|word| {
        let is_a = word.trim_end_matches(|c: char| !c.is_alphanumeric()) == "a";
        count += usize::from(is_a);
        if is_a && count % 2 == 1 { word.replacen('a', "k", 1) } else { word.into() }
    });
    let call = with_values(&words.collect::<String>(), &exact);
    let source = format!("Assuming[k == {0}, {call}] /. k -> {0}", exact[0]);
    compare(&source, &with_values(template, &exact))
}

fn check_kind(templates: &[&str]) {
    let mut turn = templates.iter().cycle();
    check_all(10 * templates.len() as u64, |rng| agrees_with_its_twin(rng, turn.next().unwrap()));
    check_all(2 * templates.len() as u64, |rng| holds_under_a_fact(rng, turn.next().unwrap()));
}

#[test]
fn solve() {
    check_kind(EQUATIONS);
}

#[test]
fn apart() {
    check_kind(FRACTIONS);
}

#[test]
fn matrix_rank() {
    check_kind(RANKS);
}

#[test]
fn series() {
    check_kind(EXPANSIONS);
}

#[test]
fn the_other_builtins() {
    check_kind(OTHERS);
}

#[test]
fn each_builtin_has_a_test_or_a_reason() {
    let templates = [EQUATIONS, FRACTIONS, RANKS, EXPANSIONS, OTHERS].concat();
    let all = parsed(&format!("{{{}}}", templates.join(", ")));
    let is_exempt =
        |name: &str| EXEMPT.iter().any(|(_, names)| names.split_whitespace().any(|word| word == name));
    // `machine_values` goes through the rows of the function table.
    let functions = Function::all();
    let is_covered = |name: &str| {
        functions.iter().any(|row| row.name == name)
            || all.any(&|part| part.is_symbol(name))
            || is_exempt(name)
    };
    let missing: Vec<&str> = builtin_names().into_iter().filter(|name| !is_covered(name)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn the_comparison_can_fail() {
    for (found, expected) in [("{}", "{{p -> 1}}"), ("1.00001 x", "x"), ("1/(x - x)", "x"), ("True", "False")]
    {
        assert!(!agree(&parsed(found), &parsed(expected)), "{found}");
    }
}
