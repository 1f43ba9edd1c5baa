//! Piecewise values, index arithmetic, complex parts, recurrences, decimals and statements.

use super::building::{complex, parsed, ratio};
use super::formulas::pick;
use super::shape::Shape;
use super::values::{difference_at, keeps_value, truth_at, value_at};
use super::{check_all, eval, require};
use fastrand::Rng;
use mathilda::Expr;
use mathilda::oracle::Point;

/// Fills each `#` of a template that is picked with another, down to a depth.
fn nested(rng: &mut Rng, templates: &str, atoms: &str, depth: u32) -> String {
    if depth == 0 {
        return pick(rng, atoms).into();
    }
    let mut pieces = pick(rng, templates).split('#');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let inner = rng.u32(depth.saturating_sub(2)..depth);
        format!("{text}({}){piece}", nested(rng, templates, atoms, inner))
    })
}

/// Compares at points of a grid with this step, where the facts hold.
fn on_grid(rng: &mut Rng, formula: &str, facts: &str, source: &str, denominator: i64) -> Result<u64, String> {
    let (input, output, mut compared) = (parsed(formula), eval(source)?, 0);
    for _ in 0..30 {
        let point: Point =
            ["x", "y"].map(|name| (parsed(name), ratio(rng.i64(-13..14), denominator))).into_iter().collect();
        if truth_at(&parsed(facts), &point) == Some(true) {
            compared += u64::from(
                difference_at(&input, &output, &point).map_err(|fault| format!("{source}: {fault}"))?,
            );
        }
    }
    Ok(compared)
}

#[test]
fn index_arithmetic() {
    const FORMS: &str = "#+# #-# 2*# 4*#+# 6*#+# -# Floor[#/2] Floor[#/6] Ceiling[#/3] Ceiling[#/4] Mod[#,4] Mod[#,6] Mod[#,-3] \
Quotient[#,2] Quotient[#,12] Quotient[#,-4] Round[#/2] Mod[#,y] Quotient[#,y]";
    let mut compared = 0;
    check_all(600, |rng| {
        let formula = nested(rng, FORMS, "x x y y 1 3", 3);
        let (domain, denominator) = if rng.u8(..4) == 0 { ("Reals", 2) } else { ("Integers", 1) };
        let facts = format!(
            "Element[{{x, y}}, {domain}] && {}",
            pick(rng, "True True 0<=y<4 0<=x<y 0<=x<6 x>0 -3<y<0")
        );
        let source = format!("{}[{formula}, {facts}]", pick(rng, "Simplify Simplify Refine"));
        on_grid(rng, &formula, &facts, &source, denominator).map(|count| compared += count)
    });
    assert!(compared > 4000, "{compared}");
}

#[test]
fn piecewise_values() {
    const FORMS: &str = "#+# #-# #*# #/# Piecewise[{{#,x>0}},#] Piecewise[{{#,x<=1},{#,y>x}},#] Piecewise[{{#,x!=0}},#] \
Piecewise[{{#,x==y}},#] Boole[#>=0] UnitStep[#] Ramp[#] Clip[#] KroneckerDelta[#,#] Max[#,#] Min[#,#] Abs[#] Sign[#] Sqrt[#^2]";
    let mut compared = 0;
    check_all(400, |rng| {
        let (formula, facts) =
            (nested(rng, FORMS, "x x x y 0 1 1/x x-1", 2), pick(rng, "True Element[{x,y},Reals] x>=0 x<y"));
        let source = format!("{}[{formula}, {facts}]", pick(rng, "Simplify Simplify Refine PiecewiseExpand"));
        on_grid(rng, &formula, facts, &source, 4).map(|count| compared += count)
    });
    assert!(compared > 3000, "{compared}");
}

#[test]
fn complex_parts() {
    const FORMS: &str = "#+# #*# #/# #^2 Sqrt[#] Exp[#] Log[#] Sin[#] Tan[#] Abs[#] Re[#] Im[#] Conjugate[#] Sign[#] ArcTan[#]";
    let mut compared = 0;
    check_all(300, |rng| {
        let formula = nested(rng, FORMS, "x y I x+I*y 1-I*x 2", 2);
        on_grid(rng, &formula, "True", &format!("ComplexExpand[{formula}]"), 7).map(|count| compared += count)
    });
    assert!(compared > 3000, "{compared}");
}

#[test]
fn recurrences() {
    const FAMILIES: &str = "BesselJ[y+#,x] BesselY[#,x] BesselI[y+#,x] BesselK[y+#,x] Gamma[y+#,x] Gamma[#,x] ExpIntegralE[#,x] \
ExpIntegralE[y+#,x] PolyGamma[1,x+#] LogGamma[x+#] Pochhammer[x,y+#] Beta[x+#,y] Gamma[2x+#]/Gamma[x+#] E^(#*ProductLog[x]) \
Hypergeometric2F1[y+#,1/3+#,z+#,x] Hypergeometric2F1[y+#,z+#,z+1+#,x] Hypergeometric2F1[2+#,y+#,7/2+#,x]";
    let (mut compared, mut generic) = (0, 0);
    check_all(100, |rng| {
        let family = pick(rng, FAMILIES);
        let terms: Vec<String> = (0..3)
            .map(|_| format!("{} {}", pick(rng, "1 x y (-1) (2y/x)"), nested(rng, family, "0 1 2 -1", 1)))
            .collect();
        let sum = terms.join(" + ");
        keeps_value(rng, "Simplify[#]", &sum, &mut compared)?;
        let point: Point = [("x", 3), ("y", 5), ("z", 9)]
            .map(|(name, n)| (parsed(name), complex(ratio(n, 7), ratio(1, n))))
            .into_iter()
            .collect();
        generic += u32::from(
            difference_at(&parsed(&sum), &eval(&format!("FunctionExpand[{sum}]"))?, &point)
                .map_err(|fault| format!("{sum}: {fault}"))?,
        );
        Ok(())
    });
    assert!(compared > 500 && generic > 80, "{compared}, {generic}");
}

#[test]
fn blurred_factors_cancel_and_others_stay() {
    check_all(60, |rng| {
        let mut factor = || {
            let (a, b) = (0.1 + rng.f64() * 10f64.powi(rng.i32(0..4)), 30.0 * rng.f64());
            if rng.u8(..3) == 0 { format!("(x^2 + {b} x + {})", b * b + a) } else { format!("(x + {a})") }
        };
        let [common, above, below] = [(); 3].map(|()| factor());
        let degree = |polynomial: &str| eval(&format!("Exponent[{polynomial}, x]"));
        let (count, operation) = (rng.u8(1..3), pick(rng, "Cancel Together Simplify Factor"));
        let blurred = format!("Expand[{common}^{count} {above}]/Expand[{common}^{count} {below}]");
        let apart = format!("Expand[({common} (1 + 10^-9) - 10^-9 x) {above}]/Expand[{common} {below}]");
        require(
            degree(&format!("Denominator[Together[{operation}[{blurred}]]]"))? == degree(&below)?,
            || format!("{operation}[{blurred}]"),
        )?;
        require(
            degree(&format!("Denominator[Cancel[{apart}]]"))? == degree(&format!("{common} {below}"))?,
            || apart.clone(),
        )?;
        for form in [format!("{operation}[{blurred}]"), format!("Apart[{apart}]")] {
            let error = eval(&format!("Abs[({form})/({above}/{below}) - 1] /. x -> 1 + I"))?;
            require(error.to_f64().is_some_and(|error| error < 1e-6), || {
                format!("{form} is off by {error}")
            })?;
        }
        Ok(())
    });
}

#[test]
fn verdicts_on_statements_hold_at_points() {
    const SIDES: &str = "x y x^2 y^2 x*y x^2+y^2 (x-1)^2+y^2 x^3-x x+y 0 1 2 1/x Abs[x] Sin[x] E^x 1+x x-x^3/6 Cos[x] ArcTan[x]";
    let mut counts = [0; 3];
    check_all(300, |rng| {
        let mut comparison =
            || format!("{} {} {}", pick(rng, SIDES), pick(rng, "< <= > >= == !="), pick(rng, SIDES));
        let [a, b, c] = [(); 3].map(|()| comparison());
        let facts = format!("Element[{{x, y}}, Reals] && {b}");
        on_grid(rng, &a, &facts, &format!("Simplify[{a}, {facts}]"), 4)?;
        let (left, right) = (format!("{a} && {b}"), format!("{b} && ({a} || {c})"));
        let verdict = eval(&format!("CheckEqual[{left}, {right}, Element[{{x, y}}, Reals]]"))?;
        if verdict.is("Refuted") {
            counts[0] += 1;
            let point: Option<Point> = verdict.args()[0]
                .args()
                .iter()
                .map(Expr::args)
                .map(|sides| sides[1].is_number().then(|| (sides[0].clone(), sides[1].clone())))
                .collect();
            let truths = point
                .and_then(|point| truth_at(&parsed(&left), &point).zip(truth_at(&parsed(&right), &point)));
            return require(truths.is_none_or(|(a, b)| a != b), || {
                format!("{left} against {right}: {verdict}")
            });
        }
        counts[1 + usize::from(verdict.is_symbol("Unknown"))] += 1;
        let both_defined = format!("({c} || !({c})) && ({a} || !({a})) && ({b} || !({b}))");
        if verdict.is_symbol("Proven") {
            on_grid(rng, &left, &both_defined, &right, 4).map(drop)
        } else {
            Ok(())
        }
    });
    assert!(counts[0] > 50 && counts[1] > 50 && counts[2] < counts[1], "{counts:?}");
    assert!(value_at(&parsed("Boole[1 < 2]"), &Point::default()).is_some_and(|one| one.midpoint() == 1.0));
}
