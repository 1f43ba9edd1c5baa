//! Exact values and period shifts of the circular and hyperbolic functions.

use crate::expr::{B, Expr, HALF, INDETERMINATE, ONE, PI, ZERO};
use crate::number::Number;

const PAIRS: [(B, B); 6] = [
    (B::Sin, B::Sinh),
    (B::Cos, B::Cosh),
    (B::Tan, B::Tanh),
    (B::Cot, B::Coth),
    (B::Sec, B::Sech),
    (B::Csc, B::Csch),
];

/// The function `g` and the unit `u` with `f[I x] = u g[x]`.
pub(crate) fn counterpart(f: B) -> (B, Number) {
    let (circular, hyperbolic) = PAIRS.into_iter().find(|pair| pair.0 == f || pair.1 == f).unwrap_or((f, f));
    let unit = match circular {
        B::Sin | B::Tan => Number::i(),
        B::Cot | B::Csc => -&Number::i(),
        _ => Number::ONE,
    };
    (if f == circular { hyperbolic } else { circular }, unit)
}

/// The function `g` and the sign `s` with `f[x + Pi/2] = s g[x]`.
fn quarter_turn(f: B) -> (B, i64) {
    match f {
        B::Sin => (B::Cos, 1),
        B::Cos => (B::Sin, -1),
        B::Tan => (B::Cot, -1),
        B::Cot => (B::Tan, -1),
        B::Sec => (B::Csc, -1),
        _ => (B::Sec, 1),
    }
}

/// The exact coefficient of Pi among the terms.
pub(crate) fn pi_shift(x: &Expr) -> Number {
    let of_term = |term: &Expr| match term.split_coefficient() {
        (coefficient, [unit]) if coefficient.is_exact() && *unit == PI => Some(coefficient.clone()),
        _ => None,
    };
    x.terms().iter().find_map(of_term).unwrap_or(Number::ZERO)
}

pub(super) fn is_imaginary_multiple(x: &Expr) -> bool {
    x.terms().iter().all(|term| term.coefficient().is_imaginary())
}

pub(super) fn exact(f: B, x: &Expr) -> Option<Expr> {
    let minus_i = Expr::from(-&Number::i());
    if x.is(B::DirectedInfinity) {
        return Some(at_infinity(f, x));
    }
    if is_imaginary_multiple(x) {
        let (g, unit) = counterpart(f);
        return Some(x.distribute(&minus_i).apply(g).scale(&unit));
    }
    if f.is_circular() {
        let in_degrees =
            matches!(x.split_coefficient(), (c, [unit]) if c.is_rational() && unit.is_symbol(B::Degree));
        if in_degrees {
            return tabulated(f, &(x.coefficient() / &180.into()));
        }
        return of_inverse(f, x).or_else(|| shifted(f, x));
    }
    let turns = pi_shift(x).im().clone();
    if x.is_zero() || !turns.is_zero() && (&turns * &2.into()).is_integer() {
        let (g, unit) = counterpart(f);
        return Some(shifted(g, &x.distribute(&minus_i))?.scale(&unit));
    }
    of_inverse(f, x)
}

fn at_infinity(f: B, x: &Expr) -> Expr {
    match (f, x.real_infinity()) {
        (B::Sinh, Some(_)) => x.clone(),
        (B::Cosh, Some(_)) => Expr::infinity(ONE),
        (B::Tanh | B::Coth, Some(sign)) => sign.into(),
        (B::Sech | B::Csch, Some(_)) => ZERO,
        _ => INDETERMINATE,
    }
}

fn turned(f: B, quarters: &Number, x: &Expr) -> Expr {
    let step = |(f, sign), _| (quarter_turn(f).0, sign * quarter_turn(f).1);
    let (g, sign) = (0..quarters.modulo(&4.into()).as_i64().unwrap_or(0)).fold((f, 1), step);
    x.apply(g).mul(&sign.into())
}

fn shifted(f: B, x: &Expr) -> Option<Expr> {
    let turns = pi_shift(x).re().clone();
    if turns.is_zero() {
        return x.is_zero().then(|| first_quadrant(f, &turns))?;
    }
    let rest = x.sub(&PI.scale(&turns));
    let quarters = &turns * &2.into();
    if quarters.is_integer() {
        return Some(turned(f, &quarters, &rest));
    }
    let whole = (&turns + &Number::ratio(1, 2)).floor();
    if !whole.is_zero() {
        return Some(turned(f, &(&whole * &2.into()), &x.sub(&PI.scale(&whole))));
    }
    rest.is_zero().then(|| first_quadrant(f, &turns))?
}

fn tabulated(f: B, turns: &Number) -> Option<Expr> {
    Some(PI.scale(turns).apply(f)).filter(|value| !value.has_call(B::is_circular))
}

/// The value at `turns` times Pi, for multiples of Pi/10 and Pi/12 from 0 to Pi/2.
pub(super) fn first_quadrant(f: B, turns: &Number) -> Option<Expr> {
    let sixtieths = (turns * &60.into()).as_i64().filter(|n| (0..=30).contains(n))?;
    let (f, angle) = if matches!(f, B::Cos | B::Cot | B::Sec) {
        (quarter_turn(f).0, 30 - sixtieths)
    } else {
        (f, sixtieths)
    };
    let root = |n: i64| Expr::int(n).sqrt();
    let surd = |a: i64, b: i64, n: i64| root(n).mul(&b.into()).add(&a.into());
    // Angles of a pentagon come in pairs that differ in the sign of Sqrt[5].
    let side = if matches!(angle, 5 | 6 | 12) { -1 } else { 1 };
    Some(match (f, angle) {
        (B::Csc, 0) | (B::Tan, 30) => Expr::complex_infinity(),
        (_, 0) => ZERO,
        (_, 30) | (B::Tan, 15) => ONE,
        (B::Sin, 5 | 25) => surd(side, 1, 3).div(&root(8)),
        (B::Sin, 6 | 18) => surd(side, 1, 5).div(&4.into()),
        (B::Sin, 10) => HALF,
        (B::Sin, 12 | 24) => surd(5, side, 5).distribute(&Expr::ratio(1, 8)).sqrt(),
        (B::Sin, 15) => root(2).recip(),
        (B::Sin, 20) => root(3).mul(&HALF),
        (B::Csc, 5 | 25) => surd(-side, 1, 3).mul(&root(2)),
        (B::Csc, 6 | 18) => surd(-side, 1, 5),
        (B::Csc, 10 | 12 | 15 | 20 | 24) => first_quadrant(B::Sin, &Number::ratio(angle, 60))?.recip(),
        (B::Tan, 5 | 25) => surd(2, side, 3),
        (B::Tan, 6 | 18) => surd(5, 2 * side, 5).distribute(&Expr::ratio(1, 5)).sqrt(),
        (B::Tan, 10) => root(3).recip(),
        (B::Tan, 12 | 24) => surd(5, 2 * side, 5).sqrt(),
        (B::Tan, 20) => root(3),
        _ => return None,
    })
}

/// A function of an inverse function of its own family is algebraic.
fn of_inverse(f: B, inverse: &Expr) -> Option<Expr> {
    if let Some((x, y)) = inverse.binary(B::ArcTan).filter(|_| f.is_circular()) {
        return Some(of_sides(f, y.clone(), x.clone(), x.powi(2).add(&y.powi(2)).sqrt()));
    }
    let (g, y) = inverse.unary().filter(|(g, _)| g.is_inverse_trigonometric())?;
    // ArcCot and ArcCoth are finite at 0, where these formulas are not.
    let is_quotient = matches!(f, B::Tan | B::Cot | B::Tanh | B::Coth);
    if matches!(g, B::ArcCot | B::ArcCoth) && !y.is_constant() && !is_quotient {
        return None;
    }
    let (g, y) = g.reciprocal_partner().map_or_else(|| (g, y.clone()), |partner| (partner, y.recip()));
    let root = |sign: i64| ONE.add(&y.powi(2).mul(&sign.into())).sqrt();

    let (sine, cosine, radius) = match (g, f.is_circular()) {
        (B::ArcSin, true) => (y.clone(), root(-1), ONE),
        (B::ArcCos, true) => (root(-1), y.clone(), ONE),
        (B::ArcTan, true) => (y.clone(), ONE, root(1)),
        (B::ArcSinh, false) => (y.clone(), root(1), ONE),
        (B::ArcCosh, false) => (y.sub(&ONE).sqrt().mul(&y.add(&ONE).sqrt()), y.clone(), ONE),
        (B::ArcTanh, false) => (y.clone(), ONE, root(-1)),
        _ => return None,
    };
    Some(of_sides(f, sine, cosine, radius))
}

/// From the sine and the cosine, given as two numerators over one denominator.
fn of_sides(f: B, sine: Expr, cosine: Expr, radius: Expr) -> Expr {
    match f {
        B::Sin | B::Sinh => sine.div(&radius),
        B::Cos | B::Cosh => cosine.div(&radius),
        B::Tan | B::Tanh => sine.div(&cosine),
        B::Cot | B::Coth => cosine.div(&sine),
        B::Sec | B::Sech => radius.div(&cosine),
        _ => radius.div(&sine),
    }
}
