//! Solutions are planted, and exactly those must come back. Eigenvectors and exponentials are checked by enclosures.

use super::building::difference;
use super::formulas::pick;
use super::matrices::{matrix, point, vanishes};
use super::shape::Shape;
use super::{check_all, eval, require};
use fastrand::Rng;
use mathilda::Expr;
use mathilda::oracle::{enclose_loosely_at, rationalized};

const RATIONALS: &str = "0 1 -1 2 -3 1/2 -5/3 7";
const NUMBERS: &str = "0 1 -1 2 -3 1/2 Sqrt[2] -Sqrt[2] (1+I) 2^(1/3)";

fn are_close(a: &Expr, b: &Expr) -> bool {
    let gap = rationalized(&difference(a, b));
    let tolerance = if a.is_exact() && b.is_exact() { 1e-60 } else { 1e-6 };
    let ball = enclose_loosely_at(&gap, &point(), 400);
    ball.is_some_and(|ball| ball.is_finite() && ball.abs().midpoint() < tolerance)
}

/// The planted points may repeat. Those that come back may not.
fn gives_just(call: &str, planted: &[String]) -> Result<(), String> {
    let (solutions, planted) = (eval(call)?, eval(&format!("{{{}}}", planted.join(",")))?);
    let is_at = |solution: &Expr, point: &Expr| {
        solution.args().len() == point.args().len()
            && solution.args().iter().zip(point.args()).all(|(rule, value)| are_close(&rule.args()[1], value))
    };
    let count = |point: &Expr| solutions.args().iter().filter(|solution| is_at(solution, point)).count();
    let is_planted = |solution: &Expr| planted.args().iter().any(|point| is_at(solution, point));
    let holds = solutions.is("List")
        && planted.args().iter().all(|point| count(point) == 1)
        && solutions.args().iter().all(is_planted);
    require(holds, || format!("{call} gave {solutions}, and not {planted}"))
}

fn picks<'a>(rng: &mut Rng, words: &'a str, most: usize) -> Vec<&'a str> {
    (0..rng.usize(1..=most)).map(|_| pick(rng, words)).collect()
}

fn with_roots(variable: &str, roots: &[&str]) -> String {
    roots.iter().map(|root| format!("({variable} - ({root}))")).collect()
}

#[test]
fn planted_points_of_systems() {
    check_all(40, |rng| {
        let words = [RATIONALS, NUMBERS, "1 -2 u (u+v) 1/v", "0.5 -1.25 3. 0.1"][rng.usize(..4)];
        let (mut first, mut second) = (picks(rng, words, 3), picks(rng, words, 2));
        if words.contains('.') {
            first.sort_unstable();
            first.dedup();
            second.truncate(1);
        }
        // A change of variables hides the grid, and a multiple of one equation is added to the other.
        let (shear, mixed) = (pick(rng, "0 1 -2"), pick(rng, "0 1 p"));
        let (f, g) = (with_roots(&format!("p + {shear} q"), &first), with_roots("q - p^2", &second));
        let mut planted = Vec::new();
        let (f, g) = if rng.bool() {
            for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
                planted.push(format!("{{{a}, ({a})^2 + ({b})}}"));
            }
            (with_roots("p", &first), g)
        } else {
            for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
                planted.push(format!("{{{a} - ({shear}) ({b}), {b}}}"));
            }
            (f, with_roots("q", &second))
        };
        let scale = if words.contains('.') { "0" } else { mixed };
        gives_just(&format!("Solve[Expand[{{{f}, {g} + {scale} {f}}}] == 0, {{p, q}}]"), &planted)
    });
}

#[test]
fn planted_roots_through_functions() {
    /// Each is one to one on the reals above 1, and is defined there.
    const FUNCTIONS: &str = "Sqrt[p] Sqrt[p+3]+Sqrt[p] p^(2/3) p^(5/2) Log[p] Log[p]+Log[p+1] 3^p E^(2p) Sinh[p] Cosh[p] \
                             ArcTan[p] p+Sqrt[p^2+1] (p+1)^(1/3)+p Abs[p]+p Tanh[p/2]";
    check_all(45, |rng| {
        let (f, roots) = (pick(rng, FUNCTIONS), picks(rng, "2 3 5/2 4 9 1/2 1", 2));
        let factors: String = roots.iter().map(|root| format!("({f} - ({f} /. p -> {root}))")).collect();
        let kept: Vec<String> = roots
            .iter()
            .filter(|root| !["1/2", "1"].contains(root))
            .map(|root| format!("{{{root}}}"))
            .collect();
        gives_just(&format!("Solve[{factors} == 0 && p > 1, p{}]", pick(rng, ",Reals ,Complexes")), &kept)
    });
}

#[test]
fn all_roots_of_polynomials_in_their_order() {
    check_all(40, |rng| {
        let mut polynomial = String::from("#");
        for _ in 0..rng.usize(1..3) {
            let outer = pick(rng, "#^2+a*#+b #^3+a #^3+a*#+b #^4+a*#^3+b #^5-a #^2+b");
            let outer = outer.replace('a', pick(rng, "1 2 (-3) 5")).replace('b', pick(rng, "1 (-1) 2 7"));
            polynomial = outer.replace('#', &format!("({polynomial})"));
        }
        let f = format!("({polynomial} &)");
        let degree = eval(&format!("Exponent[{f}[t], t]"))?;
        let roots = format!("Table[Root[{f}, k], {{k, {degree}}}]");
        vanishes(&format!("Times @@ (x - {roots}) - {f}[x]"))?;
        vanishes(&format!("{roots} - Table[Root[1. {f}[t], k], {{k, {degree}}}]"))?;
        let key = "{Boole[Abs[Im[#]] > 10^-20], Round[10^20 Re[#]], Round[10^20 Abs[Im[#]]]} &";
        let keys = eval(&format!("({key}) /@ N[{roots}, 40]"))?;
        require(keys.args().is_sorted(), || format!("{roots} is out of order"))?;
        let distinct = eval(&roots)?.args().iter().map(|root| format!("{{{root}}}")).collect::<Vec<_>>();
        gives_just(&format!("Solve[Expand[{f}[p]] == 0, p]"), &distinct)
    });
}

#[test]
fn bases_generate_their_ideals() {
    check_all(20, |rng| {
        let (first, second) = (picks(rng, RATIONALS, 3), picks(rng, RATIONALS, 2));
        let (f, g) = (with_roots("p + q^2", &first), with_roots("q", &second));
        let order = pick(rng, "Lexicographic DegreeLexicographic DegreeReverseLexicographic");
        let basis = |generators: String| {
            eval(&format!("GroebnerBasis[{{{generators}}}, {{p, q}}, MonomialOrder -> {order}]"))
        };
        let (plain, mixed) =
            (basis(format!("{f}, {g}"))?, basis(format!("{f} + p {g}, {g} + q ({f} + p {g}), p {f}"))?);
        require(plain == mixed, || format!("{f} and {g} gave {plain} and {mixed}"))?;
        let point = |(a, b): (&&str, &&str)| format!("{{{a} - ({b})^2, {b}}}");
        let planted: Vec<String> =
            first.iter().flat_map(|a| second.iter().map(move |b| (a, b))).map(point).collect();
        gives_just(&format!("Solve[{plain} == 0, {{p, q}}]"), &planted)
    });
}

/// Blocks of Jordan's form in another basis, or random entries.
fn square(rng: &mut Rng) -> (String, usize) {
    let order = rng.usize(1..=4);
    if rng.bool() {
        let entries = ["0 1 -2 3 1/2", "0 0 1 I -1", "0.5 -2. 1 0 1.25"][rng.usize(..3)];
        return (matrix(rng, entries, order, order), order);
    }
    let values = ["1 1 2", "u u v 0", "0 Sqrt[2] Sqrt[2]"][rng.usize(..3)];
    let diagonal: Vec<&str> = (0..order).map(|_| pick(rng, values)).collect();
    let jordan = format!(
        "(DiagonalMatrix[{{{}}}] + {} Table[Boole[j == i + 1], {{i, {order}}}, {{j, {order}}}])",
        diagonal.join(","),
        matrix(rng, "0 1", order, order)
    );
    let basis = format!("Table[Min[i, j], {{i, {order}}}, {{j, {order}}}]");
    (format!("Expand[{basis} . {jordan} . Inverse[{basis}]]"), order)
}

#[test]
fn eigenvectors_and_their_values() {
    check_all(50, |rng| {
        let (m, order) = square(rng);
        let m = eval(&m)?.to_string();
        let system = eval(&format!("Eigensystem[{m}]"))?;
        let [values, vectors] = system.args() else { return Err(format!("{m} gave {system}")) };
        vanishes(&format!("Times @@ ({values} - x) - Det[{m} - x IdentityMatrix[{order}]]"))?;
        vanishes(&format!("{vectors} . Transpose[{m}] - {values} {vectors}"))?;
        // Each distinct value has as many independent vectors as its null space.
        let at_point = "/. {u -> 3/7, v -> 5/11}";
        let counts = eval(&format!(
            "{{MatrixRank[N[{vectors} {at_point}]], \
              Total[{order} - MatrixRank[Chop[N[{m} - # IdentityMatrix[{order}] {at_point}, 30]] // N] & /@ Union[{values}]]}}"
        ))?;
        require(!system.is_exact() || counts.args()[0] == counts.args()[1], || {
            format!("{m} gave the ranks {counts}")
        })
    });
}

#[test]
fn exponentials_solve_their_equation() {
    check_all(30, |rng| {
        let (m, order) = square(rng);
        let m = eval(&m)?.to_string();
        let exponential = eval(&format!("MatrixExp[{m} w]"))?.to_string();
        vanishes(&format!(
            "D[{exponential}, w] - {m} . {exponential}, ({exponential} /. w -> 0) - IdentityMatrix[{order}]"
        ))?;
        vanishes(&format!("({exponential} /. w -> 1/4) - MatrixExp[{m}/4.]"))
    });
}

#[test]
fn elimination_modulo_a_prime() {
    check_all(40, |rng| {
        let (order, prime) = (rng.usize(1..6), pick(rng, "2 3 7 (2^89-1)"));
        let (m, modulus) = (matrix(rng, "0 1 -2 3 5 10^20", order, order), format!("Modulus -> {prime}"));
        vanishes(&format!(
            "Det[{m}, {modulus}] - Mod[Det[{m}], {prime}], Mod[{m} . # & /@ NullSpace[{m}, {modulus}], {prime}]"
        ))?;
        vanishes(&format!("MatrixRank[{m}, {modulus}] + Length[NullSpace[{m}, {modulus}]] - {order}"))?;
        vanishes(&format!(
            "If[Mod[Det[{m}], {prime}] == 0, Boole[NullSpace[{m}, {modulus}] === {{}}], \
             Mod[{m} . Inverse[{m}, {modulus}], {prime}] - IdentityMatrix[{order}]]"
        ))
    });
}

#[test]
fn the_comparison_can_fail() {
    for planted in [&["{1}"][..], &["{1}", "{-1}", "{2}"]] {
        let planted: Vec<String> = planted.iter().map(|point| point.to_string()).collect();
        assert!(gives_just("Solve[p^2 == 1, p]", &planted).is_err());
    }
}
