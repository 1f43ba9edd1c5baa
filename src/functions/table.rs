//! One row for each function of one argument.

use super::{call, gamma, inverse, logarithm, parts, trigonometric};
use crate::expr::{B, Expr, ONE, ZERO};
use crate::flint::{Ball, BallFunction as F};
use crate::number::Number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symmetry {
    Odd,
    /// Odd, but with a finite non-zero value at 0, so the sign only leaves a constant argument.
    OddExceptAtZero,
    Even,
    None,
}

pub(super) struct Row {
    head: B,
    symmetry: Symmetry,
    exact: fn(B, &Expr) -> Option<Expr>,
    /// `None` for a function that has no complex derivative.
    pub derivative: Option<fn(&Expr) -> Expr>,
    pub enclose: fn(&Ball) -> Ball,
    /// The value on real doubles, which is NaN where the true value is not real.
    pub machine: fn(f64) -> f64,
}

impl Row {
    pub fn evaluate(&self, x: &Expr) -> Option<Expr> {
        (self.exact)(self.head, x).or_else(|| {
            let is_odd = self.symmetry == Symmetry::Odd
                || self.symmetry == Symmetry::OddExceptAtZero && x.is_constant() && !x.is(B::Plus);
            let mirrored = ((is_odd || self.symmetry == Symmetry::Even) && x.looks_negative())
                .then(|| x.neg().apply(self.head))?;
            Some(if is_odd { mirrored.neg() } else { mirrored })
        })
    }
}

pub(super) fn row(head: B) -> Option<&'static Row> {
    TABLE
        .get((head as usize).wrapping_sub(B::Log as usize))
        .filter(|row| row.head == head)
        .or_else(|| TABLE.iter().find(|row| row.head == head))
}

const fn function(
    head: B,
    symmetry: Symmetry,
    exact: fn(B, &Expr) -> Option<Expr>,
    derivative: Option<fn(&Expr) -> Expr>,
    enclose: fn(&Ball) -> Ball,
    machine: fn(f64) -> f64,
) -> Row {
    Row { head, symmetry, exact, derivative, enclose, machine }
}

fn over(z: &Ball) -> Ball {
    z.apply(F::Reciprocal)
}

/// `f[1/z]`, where `f` tends to `turns` times Pi/2 at infinity.
fn at_reciprocal(z: &Ball, function: F, turns: Number) -> Ball {
    match z.re_sign().zip(z.im_sign()) {
        Some((re, im)) if re.is_eq() && im.is_eq() => z.apply(F::ArcCos).mul(&z.like(&turns)),
        _ => over(z).apply(function),
    }
}

fn cube_root(z: &Ball) -> Ball {
    if z.is_real() {
        z.abs().pow(&z.like(&Number::ratio(1, 3))).mul(&z.apply(F::Sign))
    } else {
        Ball::unbounded(z.bits())
    }
}

fn machine_gamma(x: f64) -> f64 {
    rug::Float::with_val(f64::MANTISSA_DIGITS, x).gamma().to_f64()
}

fn one_plus(x: &Expr, power: i64) -> Expr {
    ONE.add(&x.powi(power))
}

fn one_minus(x: &Expr, power: i64) -> Expr {
    ONE.sub(&x.powi(power))
}

fn secant_slope(x: &Expr, radicand: &Expr) -> Expr {
    radicand.sqrt().mul(&x.powi(2)).recip()
}

fn cosh_slope(x: &Expr) -> Expr {
    x.sub(&ONE).sqrt().mul(&x.add(&ONE).sqrt()).recip()
}

fn gamma_slope(x: &Expr, value: Expr) -> Expr {
    value.mul(&call(B::PolyGamma, [ZERO, x.clone()]))
}

use Symmetry::{Even, Odd, OddExceptAtZero};
use inverse::exact as arc;
use trigonometric::exact as trig;

#[rustfmt::skip]
static TABLE: [Row; 36] = [
    function(B::Log, Symmetry::None, logarithm::exact, Some(Expr::recip), |z| z.apply(F::Log), f64::ln),
    function(B::Sin, Odd, trig, Some(|x| x.apply(B::Cos)), |z| z.apply(F::Sin), f64::sin),
    function(B::Cos, Even, trig, Some(|x| x.apply(B::Sin).neg()), |z| z.apply(F::Cos), f64::cos),
    function(B::Tan, Odd, trig, Some(|x| x.apply(B::Sec).powi(2)), |z| z.apply(F::Tan), f64::tan),
    function(B::Cot, Odd, trig, Some(|x| x.apply(B::Csc).powi(2).neg()), |z| z.apply(F::Cot), |x| x.tan().recip()),
    function(B::Sec, Even, trig, Some(|x| x.apply(B::Sec).mul(&x.apply(B::Tan))),
        |z| over(&z.apply(F::Cos)), |x| x.cos().recip()),
    function(B::Csc, Odd, trig, Some(|x| x.apply(B::Csc).mul(&x.apply(B::Cot)).neg()),
        |z| over(&z.apply(F::Sin)), |x| x.sin().recip()),
    function(B::Sinh, Odd, trig, Some(|x| x.apply(B::Cosh)), |z| z.apply(F::Sinh), f64::sinh),
    function(B::Cosh, Even, trig, Some(|x| x.apply(B::Sinh)), |z| z.apply(F::Cosh), f64::cosh),
    function(B::Tanh, Odd, trig, Some(|x| x.apply(B::Sech).powi(2)), |z| z.apply(F::Tanh), f64::tanh),
    function(B::Coth, Odd, trig, Some(|x| x.apply(B::Csch).powi(2).neg()), |z| z.apply(F::Coth), |x| x.tanh().recip()),
    function(B::Sech, Even, trig, Some(|x| x.apply(B::Sech).mul(&x.apply(B::Tanh)).neg()),
        |z| over(&z.apply(F::Cosh)), |x| x.cosh().recip()),
    function(B::Csch, Odd, trig, Some(|x| x.apply(B::Csch).mul(&x.apply(B::Coth)).neg()),
        |z| over(&z.apply(F::Sinh)), |x| x.sinh().recip()),
    function(B::ArcSin, Odd, arc, Some(|x| one_minus(x, 2).sqrt().recip()), |z| z.apply(F::ArcSin), f64::asin),
    function(B::ArcCos, Symmetry::None, arc, Some(|x| one_minus(x, 2).sqrt().recip().neg()),
        |z| z.apply(F::ArcCos), f64::acos),
    function(B::ArcTan, Odd, arc, Some(|x| one_plus(x, 2).recip()), |z| z.apply(F::ArcTan), f64::atan),
    function(B::ArcCot, OddExceptAtZero, arc, Some(|x| one_plus(x, 2).recip().neg()),
        |z| at_reciprocal(z, F::ArcTan, Number::ONE), |x| (x + 0.0).recip().atan()),
    function(B::ArcSec, Symmetry::None, arc, Some(|x| secant_slope(x, &one_minus(x, -2))),
        |z| over(z).apply(F::ArcCos), |x| x.recip().acos()),
    function(B::ArcCsc, Odd, arc, Some(|x| secant_slope(x, &one_minus(x, -2)).neg()),
        |z| over(z).apply(F::ArcSin), |x| x.recip().asin()),
    function(B::ArcSinh, Odd, arc, Some(|x| one_plus(x, 2).sqrt().recip()), |z| z.apply(F::ArcSinh), f64::asinh),
    function(B::ArcCosh, Symmetry::None, arc, Some(cosh_slope), |z| z.apply(F::ArcCosh), f64::acosh),
    function(B::ArcTanh, Odd, arc, Some(|x| one_minus(x, 2).recip()), |z| z.apply(F::ArcTanh), f64::atanh),
    function(B::ArcCoth, OddExceptAtZero, arc, Some(|x| one_minus(x, 2).recip()),
        |z| at_reciprocal(z, F::ArcTanh, Number::i()), |x| x.recip().atanh()),
    function(B::ArcSech, Symmetry::None, arc, Some(|x| cosh_slope(&x.recip()).div(&x.powi(2)).neg()),
        |z| over(z).apply(F::ArcCosh), |x| x.recip().acosh()),
    function(B::ArcCsch, Odd, arc, Some(|x| secant_slope(x, &one_plus(x, -2)).neg()),
        |z| over(z).apply(F::ArcSinh), |x| x.recip().asinh()),
    function(B::CubeRoot, Odd, parts::cube_root, Some(|x| x.apply(B::CubeRoot).powi(-2).div(&3.into())),
        cube_root, f64::cbrt),
    function(B::Abs, Even, parts::abs, None, Ball::abs, f64::abs),
    function(B::Sign, Odd, parts::sign, None, |z| z.apply(F::Sign), |x| if x == 0.0 { 0.0 } else { x.signum() }),
    function(B::Re, Odd, parts::component, None, Ball::re, |x| x),
    function(B::Im, Odd, parts::component, None, Ball::im, |x| if x.is_nan() { x } else { 0.0 }),
    function(B::Conjugate, Odd, parts::component, None, Ball::conjugate, |x| x),
    function(B::Arg, Symmetry::None, parts::arg, None, Ball::arg, |x| 0f64.atan2(x + 0.0)),
    function(B::Floor, Symmetry::None, parts::round, None, Ball::floor, f64::floor),
    function(B::Ceiling, Symmetry::None, parts::round, None, |z| z.neg().floor().neg(), f64::ceil),
    function(B::Factorial, Symmetry::None, gamma::exact, Some(|x| gamma_slope(&x.add(&ONE), x.add(&ONE).apply(B::Gamma))),
        |z| z.add(&z.like(&Number::ONE)).apply(F::Gamma), |x| machine_gamma(x + 1.0)),
    function(B::Gamma, Symmetry::None, gamma::exact, Some(|x| gamma_slope(x, x.apply(B::Gamma))),
        |z| z.apply(F::Gamma), machine_gamma),
];
