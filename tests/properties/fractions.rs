//! Partial fractions, factors and sums in many kernels, at sizes that take their special routes.

use super::building::negated;
use super::formulas::pick;
use super::shape::Shape;
use super::values::keeps_value;
use super::{check_all, eval, require};
use fastrand::Rng;
use mathilda::{Context, Expr};

fn product(rng: &mut Rng, factors: &str, count: std::ops::Range<u8>) -> String {
    let factor = |rng: &mut Rng| {
        format!("{}^{}", pick(rng, factors).replace('k', &rng.u8(1..5).to_string()), rng.u8(1..4))
    };
    (0..rng.u8(count)).map(|_| factor(rng)).collect::<Vec<_>>().join(" ")
}

/// Whether a difference of rational functions is zero at a point, by exact arithmetic on numbers alone.
fn vanishes(difference: &str) -> Result<(), String> {
    let value = eval(&format!(
        "({difference}) /. {{x -> 1009/7, y -> 211/13, z -> -307/17, w -> 53/19, j[k_] :> 1/(k + 3)}}"
    ))?;
    require(value.is_zero(), || format!("{difference} is {value}"))
}

fn denominators(term: &Expr) -> Vec<Expr> {
    let below = term.operands("Times").iter().filter(|factor| factor.has_negative_exponent());
    below.map(|power| power.base().clone()).collect()
}

#[test]
fn local_expansions_keep_the_value_and_split_fully() {
    check_all(40, |rng| {
        let above = product(rng, "1 (x+w) (1+x+x^2+x^3) (x^4-y) x", 1..4);
        let fraction = format!(
            "{above}/({})",
            product(rng, "x (x-k) (x-y) (k*x+z) (y*x-x+k) (x+k*w) (x-y-z) (x^2+k)", 5..9)
        );
        let parts = eval(&format!("Apart[{fraction}, x]"))?;
        let x = eval("x")?;
        let is_split = |term: &Expr| denominators(term).iter().filter(|base| base.contains(&x)).count() <= 1;
        require(parts.operands("Plus").iter().all(is_split), || format!("{fraction} gave {parts}"))?;
        vanishes(&format!("Apart[{fraction}, x] - {fraction}"))
    });
}

#[test]
fn multivariate_fractions_keep_the_value_and_the_factors_and_are_unique() {
    const FACTORS: &str = "x y (x+y) (x-y) (x+y+1) (x*y-1) (x+z) (2z-1) (y^2+x)";
    let known = eval(&format!("{{{}}}", FACTORS.replace(' ', ","))).unwrap();
    let mut compared = 0;
    check_all(40, |rng| {
        let (above, below) = (product(rng, "1 (x+k*y) (x^2-k*z) (y+k)", 1..3), product(rng, FACTORS, 2..5));
        let fraction = format!("{above}/({below})");
        let parts = keeps_value(rng, "MultivariateApart[#, {x, y, z}]", &fraction, &mut compared)?;
        let is_known = |base: &Expr| known.args().contains(base) || known.args().contains(&negated(base));
        require(parts.operands("Plus").iter().flat_map(denominators).all(|base| is_known(&base)), || {
            format!("{fraction} gave {parts}")
        })?;
        let again = eval(&format!("MultivariateApart[Together[{parts}], {{x, y, z}}]"))?;
        require(again == parts, || format!("{fraction} gave {parts} and then {again}"))
    });
    assert!(compared > 200, "{compared}");
}

#[test]
fn many_small_factors_are_found() {
    check_all(4, |rng| {
        let factors = product(
            rng,
            "(x-k) (k*y+3) (x*y+k*x-7) (x^2-k*y^2) (x^2+k) (y^2*x+k*y+x^3) (x+10^30*y+k)",
            14..18,
        );
        let (expected, found) =
            (eval(&format!("Factor[{factors}]"))?, eval(&format!("Factor[Expand[{factors}]]"))?);
        require(found == expected, || format!("{factors} gave {found}"))
    });
}

#[test]
fn a_product_of_low_degree_in_a_variable_is_split() {
    check_all(200, |rng| {
        let mut sum = |monomials: &str| {
            let terms = (0..rng.u8(2..5))
                .map(|_| format!("{} {}", rng.i8(1..4), pick(rng, monomials)))
                .collect::<Vec<_>>();
            terms.join(" - ")
        };
        let (first, second) = (sum("1 x y z x*y x*z^2 y*z w*x x^2*y^2"), sum("1 y z w y*z z^2 w*y x*w"));
        let expected = eval(&format!("Factor[{first}] Factor[{second}]"))?;
        let found = eval(&format!("Factor[Expand[({first}) ({second})]]"))?;
        // With their multiplicities, since two factors may differ only in sign.
        let sums = |product: &Expr| -> i64 {
            let powers = product.operands("Times").iter().filter(|factor| factor.base().is("Plus"));
            powers.map(|power| power.operands("Power").get(1).and_then(Expr::as_i64).unwrap_or(1)).sum()
        };
        vanishes(&format!("{found} - ({expected})"))?;
        require(sums(&found) == sums(&expected), || format!("({first}) ({second}) gave {found}"))
    });
}

#[test]
fn cyclotomic_factors_are_found() {
    check_all(8, |rng| {
        let (n, other) = (rng.u16(50..400), pick(rng, "1 (x-2y) (x+y)^2"));
        let polynomial = format!("Expand[(x^(2*{n}) {} x^{n} y^{n} + y^(2*{n})) {other}]", pick(rng, "+ -"));
        vanishes(&format!("Factor[{polynomial}] - {polynomial}"))?;
        // Each factor of `x^(6 n) - 1` is cyclotomic, and so irreducible.
        let (found, all) = (
            eval(&format!("Factor[{polynomial}]"))?,
            eval(&format!("Factor[x^(6*{n}) - y^(6*{n})] (x - 2 y)"))?,
        );
        let is_irreducible = |factor: &Expr| {
            factor.is_number() || all.operands("Times").iter().any(|known| known.base() == factor.base())
        };
        require(found.operands("Times").iter().all(is_irreducible), || format!("{polynomial} gave {found}"))
    });
}

#[test]
fn sums_in_many_kernels() {
    check_all(6, |rng| {
        let term = |k: u8| {
            let below = product(rng, "x (x+y) (y-k) (2x-k)", 1..3);
            format!(
                "(x - 2) j[{k}] (x + {k} y)/({below} (x + z)) + (x - 2) j[{k}] (z - {k} y)/({below} (x + z))"
            )
        };
        let sum = (0..20).map(term).collect::<Vec<_>>().join(" + ");
        for operation in ["Simplify[#]", "Factor[#]", "Collect[#, _j, Factor]"] {
            let source = operation.replace('#', &sum);
            let result = eval(&source)?;
            vanishes(&format!("{result} - ({sum})"))?;
            require(!result.contains(&eval("z")?), || format!("{source} did not cancel"))?;
        }
        require(
            eval(&format!("CheckEqual[{sum}, Collect[{sum}, _j, Together]]"))?.is_symbol("Proven"),
            || sum.clone(),
        )?;
        require(
            !eval(&format!("Simplify[{sum} - Collect[{sum}, _j, Together] + j[3]/10^40]"))?.is_zero(),
            || sum.clone(),
        )
    });
}

#[test]
fn coefficients_and_degrees_of_products_are_those_of_their_expansions() {
    check_all(60, |rng| {
        let [a, b] = [(); 2].map(|()| product(rng, "x (x+k) (y*x^2-k) (x+y+z) (x^3+x/w) (y+z)", 1..4));
        let polynomial = format!("{a} - {b}");
        for query in [
            format!("Coefficient[#, x, {}]", rng.u8(..9)),
            "Exponent[#, x]".into(),
            "Exponent[#, x, Min]".into(),
        ] {
            let [direct, expanded] = [polynomial.clone(), format!("Expand[{polynomial}]")]
                .map(|form| eval(&format!("Expand[{}]", query.replace('#', &form))));
            require(direct? == expanded?, || format!("{query} of {polynomial}"))?;
        }
        Ok(())
    });
}

#[test]
fn a_limit_in_optional_work_leaves_the_best_form_so_far() {
    let mut context = Context::new();
    let input = context.eval("Sum[(x + k y + k^2 z + w)^3/(x + k), {k, 12}] + f[(x^2 - 1)/(x - 1)]").unwrap();
    let mut limits = context.limits();
    limits.size = 600;
    context.set_limits(limits).unwrap();
    let result = context.eval(&format!("Simplify[{input}]")).unwrap();
    assert!(result.contains(&eval("f[1 + x]").unwrap()), "{result}");
}
