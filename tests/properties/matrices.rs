//! Matrices by their products, solutions by putting them back, and series against enclosures.

use super::building::{complex, parsed, ratio};
use super::formulas::pick;
use super::shape::Shape;
use super::{check_all, eval, require};
use fastrand::Rng;
use mathilda::Expr;
use mathilda::oracle::{Point, enclose_loosely_at, rationalized};

/// One kind of entries for each method, with the largest order to try.
const KINDS: [(&str, usize); 7] = [
    ("0 1 -2 3/4 7 10^20", 7),
    ("0 0.5 -2.25 1.*^-3 7 3.5I", 7),
    ("0 x y (x+2y) (3-x*y) 5 (10^25*x-1)", 7),
    ("0 0 1 x y z u v (u+w) (1/x)", 5),
    ("0 1 (1/(x+1)) (x/(y-1)) x", 4),
    ("0 1 Sqrt[2] Sqrt[3] Sqrt[6] x I", 4),
    ("0 1 Sin[x] Cos[x] (Sin[x]^2+Cos[x]^2-1) Tan[x] (0.5y)", 3),
];

pub(super) fn matrix(rng: &mut Rng, entries: &str, height: usize, width: usize) -> String {
    let mut row = || format!("{{{}}}", (0..width).map(|_| pick(rng, entries)).collect::<Vec<_>>().join(","));
    format!("{{{}}}", (0..height).map(|_| row()).collect::<Vec<_>>().join(","))
}

pub(super) fn point() -> Point {
    ["x", "y", "z", "u", "v", "w"]
        .into_iter()
        .zip([3, 5, 11, 13, 17, 19])
        .map(|(name, n)| (parsed(name), complex(ratio(n, 7), ratio(2, n))))
        .collect()
}

/// Whether all entries vanish at a point, to the precision that decimals allow.
pub(super) fn vanishes(source: &str) -> Result<(), String> {
    let entries = eval(&format!("Flatten[{{{source}}}]"))?;
    let tolerance = if parsed(&format!("{{{source}}}")).is_exact() { 1e-100 } else { 1e-4 };
    let is_small = |entry: &Expr| {
        let ball = enclose_loosely_at(&rationalized(entry), &point(), 2000);
        ball.is_some_and(|ball| ball.is_finite() && ball.abs().midpoint() < tolerance)
    };
    require(entries.args().iter().all(is_small), || source.into())
}

#[test]
fn inverses_determinants_and_solutions() {
    let mut regular = 0;
    check_all(140, |rng| {
        let (entries, most) = KINDS[rng.usize(..KINDS.len())];
        let order = rng.usize(1..=most);
        let (m, right) = (matrix(rng, entries, order, order), matrix(rng, entries, order, 1));
        // Laplace's expansion, which shares no code with Det.
        let laplace = "d[{{a_}}] := a; d[m_] := Total[(-1)^(# + 1) m[[1, #]] d[m[[2 ;;, Join[Range[# - 1], Range[# + 1, Length[m]]]]]] & /@ Range[Length[m]]]";
        if order <= 5 {
            vanishes(&format!("({laplace}; Det[{m}] - d[{m}])"))?;
        }
        if eval(&format!("MatrixRank[{m}]"))? != Expr::from(order as i64) {
            return require(eval(&format!("Inverse[{m}]"))?.is("Inverse"), || m.clone())
                .and_then(|()| vanishes(&format!("Det[{m}]")));
        }
        regular += 1;
        vanishes(&format!(
            "{m} . Inverse[{m}] - IdentityMatrix[{order}], {m} . LinearSolve[{m}, {right}] - {right}"
        ))?;
        if order <= 3 { vanishes(&format!("MatrixPower[{m}, 3] - {m} . {m} . {m}")) } else { Ok(()) }
    });
    assert!(regular > 90, "{regular}");
}

#[test]
fn ranks_and_null_spaces_of_products() {
    check_all(70, |rng| {
        let (entries, inner) = (KINDS[rng.usize(..KINDS.len())].0, rng.usize(1..3));
        let m = format!("({} . {})", matrix(rng, entries, 3, inner), matrix(rng, entries, inner, 4));
        let counts = eval(&format!("{{MatrixRank[{m}], Length[NullSpace[{m}]]}}"))?;
        let [rank, nullity] = [0, 1].map(|at| counts.args()[at].as_i64().unwrap_or(-1));
        require(rank <= inner as i64 && rank + nullity == 4, || format!("{m} gave {counts}"))?;
        vanishes(&format!("{m} . Transpose[NullSpace[{m}]], RowReduce[{m}] . Transpose[NullSpace[{m}]]"))
    });
}

#[test]
fn solutions_satisfy_their_equations_and_none_is_missing() {
    check_all(80, |rng| {
        let (height, factors) =
            (rng.usize(1..4), "(t-1) (t-y) (t^2-2) (t^2+y*t+1) (y*t-z) (t^3-y) (t^4+1) t");
        let m = matrix(rng, "0 1 2 x y (x+y)", height, 3);
        vanishes(&format!(
            "{m} . ({{p, q, r}} - {{1, x, 2}}) /. First[Solve[{m} . {{p, q, r}} == {m} . {{1, x, 2}}, {{p, q, r}}]] /. {{p -> u, q -> v, r -> w}}"
        ))?;
        let [a, b, c] = [(); 3].map(|()| pick(rng, factors));
        let equation = format!("Expand[{a} {b}]/Expand[2 {c}]");
        // `t^2/t` has lost its denominator before Solve sees it.
        let c = format!("Denominator[{equation}]");
        let expected = eval(&format!("Exponent[Numerator[Together[PolynomialLCM[{a}, {b}, {c}]/{c}]], t]"))?;
        require(eval(&format!("Length[Solve[{equation} == 0, t]]"))? == expected, || equation.clone())?;
        vanishes(&format!("Table[{equation} /. s, {{s, Solve[{equation} == 0, t]}}]"))
    });
}
