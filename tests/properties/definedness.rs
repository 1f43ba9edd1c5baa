//! Results keep their value, and stay defined, at 0, at integers and at the bounds of the facts.

use super::building::{complex, parsed, ratio, written_call};
use super::formulas::{Grammar, pick};
use super::shape::{ORDERS, Shape};
use super::{check_all, eval};
use fastrand::Rng;
use mathilda::Expr;
use mathilda::oracle::{Function, Place, Point};

const POWERS: Grammar = Grammar {
    atoms: "x x x y y n 1 2 (x+1) (1-x) x^n x^(n-1) x^(n+1) x^(-n) x^(1-n) x^(2n) y^n y^(-n) x^(n+k) x^k (x+1)^(n-1) (-x)^(n-1) (x*y)^(n-1) Sqrt[x] Sqrt[1-x] 2^n",
    exponents: "2 2 -1 -1 1/2 -1/2 n n-1 -n k",
    functions: "Sqrt Log Exp Abs Sign",
};

const FACTORIALS: Grammar = Grammar {
    atoms: "n! (n+1)! (n-1)! k! (n-k)! Gamma[n] Gamma[n+1] Gamma[1-n] Gamma[x] Gamma[x+2] Binomial[n,k] Binomial[n-1,k] \
Binomial[n-1,k-1] Binomial[n,k+1] Binomial[n+1,k] Binomial[2n,n] Binomial[2n-1,n] n n k (n+1) (n-k) x 2",
    exponents: "2 -1 -1",
    functions: "",
};

const FRACTIONS: Grammar = Grammar {
    atoms: "x x y n 1 2 (1+x*y) (1+x*y) (x-y) (1/(1+x*y)) (x/(1+n*x)) (1/x) Sqrt[x] Sqrt[y] Tan[x] Cot[x] Sin[x] Cos[x]",
    exponents: "2 3 -1 -1 -2 -3 1/2",
    functions: "",
};

const FACTS: &str = "True True True True x>=0 x>0 x<=0 y>=0 n>1 n>=0 n<0 0<=x<=1 -1<=x<=1 x>=y x!=0 Element[{x,y},Reals] \
Element[{x,y,n,k},Reals] Element[{n,k},Integers] Element[{n,k},Integers] x^n==x x*y==0 x^(n-1)<1 x+y==1";

const REWRITERS: &str = "Together Cancel Factor Expand ExpandAll FactorSquareFree FactorTerms TrigExpand TrigReduce \
TrigFactor ExpToTrig Identity";

/// Calls of any row of the function table, joined by arithmetic.
fn over_all_functions(rng: &mut Rng, depth: u32) -> String {
    const SMALL: &str = "x x x y y n k 0 1 2 (-1) (1/2) (-x) (x+1) (1-x) (1/x) (x^2) (n+1) (x^n)";
    if depth == 0 {
        return pick(rng, SMALL).into();
    }
    if rng.bool() {
        let (left, right) = (over_all_functions(rng, depth - 1), over_all_functions(rng, depth - 1));
        let right = if rng.u8(..3) == 0 { left.replace('x', pick(rng, "(-x) (x+1) y")) } else { right };
        return format!("({left} {} {right})", pick(rng, "+ + - - * * / ^"));
    }
    let rows = Function::all();
    let row = rows[rng.usize(..rows.len())];
    let count = if row.count > 4 { 2 } else { row.count };
    let args: Vec<String> =
        (1..=count).map(|at| over_all_functions(rng, if at == count { depth - 1 } else { 0 })).collect();
    format!("{}[{}]", row.name, args.join(", "))
}

fn formula(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..6) {
        0 | 1 => POWERS.formula(rng, depth),
        2 => FACTORIALS.formula(rng, depth),
        3 => FRACTIONS.formula(rng, depth),
        _ => over_all_functions(rng, depth),
    }
}

fn statement(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..8) {
        0..4 if depth > 0 => {
            format!("({} {} {})", statement(rng, depth - 1), pick(rng, "&& ||"), statement(rng, depth - 1))
        }
        4 if depth > 0 => format!("(!{})", statement(rng, depth - 1)),
        5 | 6 => format!(
            "({} {} {})",
            pick(rng, "x x y 1/x Log[x] Sqrt[x] x/y"),
            pick(rng, "< <= > >= == !="),
            pick(rng, "0 0 1")
        ),
        _ => {
            let depth = rng.u32(1..3);
            format!(
                "({} {} {})",
                formula(rng, depth),
                pick(rng, "< <= > >= == == !="),
                pick(rng, "0 0 0 1 x")
            )
        }
    }
}

/// What appears in an inequality is real.
pub(super) fn special_point(rng: &mut Rng, subject: &Expr) -> Point {
    const HALVES: [i64; 13] = [0, 0, 0, 0, 2, 2, -2, -2, 4, -4, 6, 1, -1];
    let is_real = subject.has_call(ORDERS) || subject.has_call(&["Inequality"]);
    let mut coordinate = || match rng.u8(..12) {
        0 if !is_real => complex(0.into(), rng.i64(-1..2).into()),
        1 => ratio(rng.i64(-20..20), 8),
        _ => ratio(HALVES[rng.usize(..HALVES.len())], 2),
    };
    subject.free_symbols().into_iter().map(|symbol| (symbol, coordinate())).collect()
}

/// Counts the points at which the two were compared. With `also_at_poles`, they must agree too if `1/Gamma` is 0 there.
fn compare(
    rng: &mut Rng,
    input: &str,
    facts: &str,
    source: &str,
    also_at_poles: bool,
) -> Result<u64, String> {
    let (input, facts, output) = (parsed(input), parsed(facts), eval(source)?);
    let (all, mut compared) = (written_call("List", &[input.clone(), facts.clone()]), 0);
    let has_gamma = input.has_call(&["Gamma", "Factorial"]);
    let readings: &[bool] = if also_at_poles && has_gamma { &[false, true] } else { &[false] };
    for _ in 0..24 {
        let point = special_point(rng, &all);
        for &has_zero_at_poles in readings {
            let place = Place { point: &point, has_zero_at_poles };
            if place.truth(&facts) == Ok(true) {
                compared += u64::from(
                    place.difference(&input, &output).map_err(|fault| format!("{source}: {fault}"))?,
                );
            }
        }
    }
    Ok(compared)
}

fn with_facts(count: u64, subject: fn(&mut Rng) -> String) {
    let mut compared = 0;
    check_all(count, |rng| {
        let (input, facts) = (subject(rng), format!("{} && {}", pick(rng, FACTS), pick(rng, FACTS)));
        let source = format!(
            "{}[{input}, {facts}]",
            pick(rng, "Simplify Simplify Simplify Simplify Refine FullSimplify")
        );
        compare(rng, &input, &facts, &source, true).map(|count| compared += count)
    });
    assert!(compared > 4 * count, "compared at only {compared} points");
}

#[test]
fn simplified_formulas() {
    with_facts(1500, |rng| {
        let depth = rng.u32(2..4);
        formula(rng, depth)
    });
}

#[test]
fn simplified_statements() {
    with_facts(800, |rng| statement(rng, 2));
}

#[test]
fn rewritten_formulas() {
    let mut compared = 0;
    check_all(1000, |rng| {
        let input = formula(rng, 3);
        let source = format!("{}[{input}]", pick(rng, REWRITERS));
        compare(rng, &input, "True", &source, false).map(|count| compared += count)
    });
    assert!(compared > 4000, "compared at only {compared} points");
}
