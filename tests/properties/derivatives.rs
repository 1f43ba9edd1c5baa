//! Simplify on derivatives and on sums that hide a product, where the tower does the work.

use super::formulas::pick;
use super::values::keeps_value;
use super::{check_all, eval, require};
use fastrand::Rng;
use mathilda::oracle::complexity;

/// With `Pi x` as the angle, the points of the oracle meet the poles and zeros of each function.
fn product(rng: &mut Rng) -> String {
    let (functions, angles) = match rng.u8(..4) {
        0 => ("Sinh Cosh Tanh Coth Sech Csch Exp", "x x (I*Pi*x) (2x) (x/2)"),
        1 => {
            ("Sqrt Identity Identity", "x (1-x) (1+x) (1-x^2) (1/x) (x/(1+x)) (x^2) (1+I*x) (1-I*x) (x^2-1)")
        }
        _ => ("Sin Cos Tan Cot Sec Csc", "(Pi*x) (Pi*x) (Pi*x) (Pi*x) (2Pi*x) (Pi*x/2) (Pi*x+Pi/4)"),
    };
    let factor = |rng: &mut Rng| {
        let kernel =
            format!("{}[{}]", pick(rng, functions), pick(rng, angles)).replace("Identity[", "Plus[0,");
        let base = pick(rng, "# # (1+#) (1-#) (y+y*#) (y+z*#) (y*#^2) (1+I*#) (1-I*#)").replace('#', &kernel);
        format!("{base}^{}", pick(rng, "1 1 2 3 (-1) (-2) (1/2) (3/2) (-1/2) (1/3) z"))
    };
    (0..rng.u8(1..4)).map(|_| factor(rng)).collect::<Vec<_>>().join(" ")
}

#[test]
fn derivatives_and_expansions_keep_value_and_definedness() {
    let mut compared = 0;
    check_all(250, |rng| {
        let input = eval(&pick(rng, "D[#,x] Expand[#] #").replace('#', &product(rng)))?;
        keeps_value(rng, "Simplify[#]", &input.to_string(), &mut compared).map(drop)
    });
    assert!(compared > 1500, "{compared}");
}

#[test]
fn a_product_is_recovered_from_its_expansion() {
    check_all(60, |rng| {
        let (f, g) = (pick(rng, "Sin Cos Cosh Sinh Tan Sec"), pick(rng, "Sin Cos"));
        let g = if f.ends_with('h') { format!("{g}h") } else { g.into() };
        let (m, n) = (rng.u8(2..6), pick(rng, "3 4 (5/2) (-3)"));
        let product = format!("(a + b {f}[c + d x])^{m} (p + q {g}[c + d x])^{n}");
        let (small, found) = (eval(&product)?, eval(&format!("Simplify[Expand[{product}]]"))?);
        require(complexity(&found) <= complexity(&small), || format!("{product} gave {found}"))
    });
}
