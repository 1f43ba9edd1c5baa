//! Extreme exponents, counts of variables, precisions and arguments, under a memory cap and a deadline.

use crate::support::{COMMAND, Run, numeric_functions};
use fastrand::Rng;
use std::process::Command;
use std::time::{Duration, Instant};

const EXPONENTS: &str = "2 40 300 9999 10^5 10^7 (2^31-1) 2^32 (2^56-1) (2^58-1) 2^60 (2^61-1) 2^63 10^30";
const COUNTS: &str = "3 30 300 3000 12000";
const DIGITS: &str = "5 1000 10^5 (2*10^7) 10^9";
const NUMBERS: &str = "0 1 (-1) (1/3) 100 (-100) 10^4 10^9 (-10^9+1/3) (-1000000000.5) 2^62 10^400 (1/10^400) 3^1000003 \
(1/3^10^6) 1.*^300 1.*^-300000000 1.*^300000000 (10^9*I) (1+10^-30) (10^20+I) 1.5`100000 (2^(1/3)+10^50)";

/// `E` is an exponent, `C` a count of variables, and `Z` a number.
const POLYNOMIALS: [&str; 12] = [
    "(a^E x + 1)",
    "(x^E + a)",
    "(a^E x^40 + a x + 1)",
    "(x^E - 1)",
    "(x^E y^E + x + y)",
    "(x + y + 1)^E",
    "(x + Sum[f[k], {k, C}])",
    "(x + Product[f[k]^127, {k, C}])",
    "((a + x) Product[f[k]^E, {k, C}])",
    "(Z x^2 + Z x + 1)",
    "(x^(1/E) + x^(n + E))",
    "(x^3 - 2^(1/E))",
];

/// `P` is a polynomial.
const OPERATIONS: &str = "Together[1/P+1/P] Cancel[P/P] Cancel[P/P,Extension->Automatic] Cancel[P/P,Modulus->2^127-1] \
Expand[P*P] Factor[P] Factor[P*a+P*b] Factor[P,Modulus->7] Factor[P,Extension->Sqrt[2]] FactorSquareFree[P*P] \
FactorTerms[P,x] Apart[P/P,x] Apart[1/(P*P),x] Collect[P*P,x] Coefficient[P,x,E] CoefficientList[P,x] Exponent[P*P,x] \
PolynomialGCD[P,P] PolynomialLCM[P,P] PolynomialQuotient[P,P,x] PolynomialRemainder[P,P,x] PolynomialExtendedGCD[P,P,x] \
Resultant[P,P,x] Discriminant[P,x] Simplify[P/P] Simplify[P,x==P] Simplify[P>0,P<0] CheckEqual[P,P] D[P,{x,E}] \
TrigExpand[Sin[E*x]] TrigReduce[Cos[x]^E] TrigFactor[Sin[E*x]+Sin[x]] Z^Z Z+Z Z*Z Z/Z Z<Z Z^(1/E) GCD[Z,Z] \
HornerForm[P] StraightLineProgram[{P,1/P}] CFunction[\"f\",{x,y,a},P*Z] Det[{{P,P},{P,Z}}] Inverse[{{P,1},{Z,P}}] MatrixPower[{{Z,1},{1,x}},E] IdentityMatrix[E] Solve[P==0,x] NullSpace[{{P,P,Z}}] \
Series[1/P,{x,0,E}] Series[Exp[P],{x,Z,3}] SeriesCoefficient[P,{x,Infinity,E}] Range[9][[Z;;E;;Z]] \
Rationalize[Z,0] Rationalize[Z,Z] N[Z,D] N[Z^Z,D] ToString[Z] ToString[Z*x,CForm]";

fn pick<'a>(rng: &mut Rng, words: &'a str) -> &'a str {
    rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

/// Replaces each capital that stands alone, and is not a head.
fn filled(rng: &mut Rng, template: &str) -> String {
    let letters: Vec<char> = template.chars().collect();
    let is_name = |at: usize| letters.get(at).is_some_and(|c| c.is_alphanumeric() || *c == '[');
    let mut text = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let is_alone = !is_name(at + 1) && (at == 0 || !letters[at - 1].is_alphanumeric());
        let part = match letter {
            'P' if is_alone => {
                let polynomial = POLYNOMIALS[rng.usize(..POLYNOMIALS.len())];
                filled(rng, polynomial)
            }
            'E' if is_alone => format!("({})", pick(rng, EXPONENTS)),
            'Z' if is_alone => format!("({})", pick(rng, NUMBERS)),
            'C' if is_alone => pick(rng, COUNTS).into(),
            'D' if is_alone => pick(rng, DIGITS).into(),
            _ => letter.into(),
        };
        text += &part;
    }
    text
}

/// The outcome of the command with a deadline, and how long it took. `timeout` ends one that hangs.
pub fn run_with_deadline(source: &str, seconds: &str) -> (Result<Run, String>, Duration) {
    let (script, start) = (r#"ulimit -v 4000000; exec timeout 60 "$0" --timeout "$1""#, Instant::now());
    let run = Run::of(Command::new("sh").args(["-c", script, COMMAND, seconds]), source.as_bytes());
    let is_clean = run.code == Some(0) || run.code == Some(1) && run.err.contains("limit");
    (if is_clean { Ok(run) } else { Err(format!("{source}: {run:?}")) }, start.elapsed())
}

#[test]
fn extreme_input_gets_an_answer_or_a_limit() {
    let (functions, mut failures) = (numeric_functions(), Vec::new());
    let deadline: f64 = std::env::var("MATHILDA_DEADLINE").map_or(0.2, |seconds| seconds.parse().unwrap());
    for seed in crate::seeds::seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let template = match seed % 3 {
            0 => {
                let call = format!(
                    "{}[{}]",
                    functions[rng.usize(..functions.len())],
                    pick(rng, "Z Z Z Z,Z Z,Z Z,Z,Z Z,Z,Z,Z")
                );
                pick(rng, "# N[#] N[#,D]").replace('#', &call)
            }
            _ => pick(rng, OPERATIONS).into(),
        };
        let source = filled(rng, &template) + ";";
        let (outcome, time) = run_with_deadline(&source, &deadline.to_string());
        failures.extend(outcome.err());
        if time > Duration::from_secs_f64(deadline + 0.15) {
            println!("late, at {time:?}: {source}");
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn exponents_do_not_wrap() {
    for source in [
        "Resultant[a^(2^58 - 1) x + 1, x^40 + a, x]",
        "Resultant[a^(2^56 - 1) x + 1, x^300 + a, x]",
        "Discriminant[a^(2^58 - 1) x^40 + a x + 1, x]",
    ] {
        assert!(run_with_deadline(source, "30").0.unwrap().err.contains("degree limit"), "{source}");
    }
    let answer = |source| run_with_deadline(source, "30").0.unwrap().out;
    assert_eq!(answer("Simplify[x^100 + a, x == a^(2^58 - 1)]"), "a + x^100");
    assert_eq!(answer("Length[Simplify[x^12 + a, x == Sum[f[k], {k, 30}]]]"), "2");
    assert_eq!(answer("Length[Simplify[(a + x) Product[f[k]^2, {k, 30}], x == x^2 + 1]]"), "31");
    assert_eq!(answer("Head[Log[2, 3^1000003]]"), "Times");
}

#[test]
fn long_calls_are_refused_or_stopped() {
    for source in [
        "p = Product[f[k]^127, {k, 12000}]; Length[Factor[p a + p b]]",
        "N[PolyGamma[100, -10^9 + 1/3], 1000]",
        "PolyGamma[100, -1000000000.5]",
        "N[1/3^(10^7), 2 10^7]; 1",
        "N[PolyLog[10^20 Sin[10^50], 1/3]]",
    ] {
        run_with_deadline(source, "1").0.unwrap();
    }
}

#[test]
fn underflow_is_reported() {
    for source in
        ["(1.*^-300000000)^2 1.*^300000000", "1.*^-400000000", "Exp[-1.*^9]", "N[Exp[-10^9]]", "0.5^(1.*^10)"]
    {
        assert!(run_with_deadline(source, "30").0.unwrap().err.contains("underflow"), "{source}");
    }
}

#[test]
fn a_series_of_millions_of_terms_is_refused() {
    let run = run_with_deadline("Series[1/(x + a), {x, 0, 10^7}];", "30").0.unwrap();
    assert!(run.err.contains("size limit"), "{}", run.err);
}

#[test]
fn memory_is_measured_where_estimates_fail() {
    for source in [
        "N[Zeta[25 + 11 10^8 I]]",
        "Length[Series[Exp[x], {x, 0, 100000}]]",
        "Table[1/k, {k, 50000}] . Table[1, {50000}]",
        "Table[f[k, k + 1/2], {k, 10^6}]",
    ] {
        let run = crate::support::mathilda(&["--memory", "50M", "-e", source]);
        assert!(run.code == Some(1) && run.err.contains("memory limit of 52428800"), "{source}: {run:?}");
    }
}

#[test]
fn many_locals_equations_and_lists_take_linear_work() {
    let answer = |source| run_with_deadline(source, "30").0.unwrap();
    assert_eq!(answer("v = Table[Module[{t}, t], {30000}];\nLength[Module @@ {v, v}]").out, "30000");
    let system = "Table[x[i] + x[i + 1] == i, {i, 30000}], Table[x[i], {i, 30001}]";
    assert_eq!(
        run_with_deadline(&format!("Solve[{system}][[1, -1]]"), "30").0.unwrap().out,
        "x[30001] -> 15000 + x[1]"
    );
    assert!(answer("Outer @@ Join[{f}, Table[{a}, {10^5}]]").err.contains("depth limit"));
}

#[test]
fn a_product_of_thousands_of_variables_keeps_its_factors() {
    let source = "p = Product[f[k]^2, {k, 12000}]; q = x^2 + I x + 1;
        {PolynomialQuotient[q, (a + x) p, x] p /. {a -> 2, x -> 3}, HornerForm[x p] === x p,
         Denominator[Together[1/((a + x) p) + 1/(a + x)]] === (a + x) p}";
    let out = run_with_deadline(source, "30").0.unwrap().out;
    assert_eq!(out.lines().last(), Some("{1 + I, True, True}"));
}
