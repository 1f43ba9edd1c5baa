//! Functions that are not analytic: parts of a complex number, rounding, extremes.

use super::real_arguments;
use crate::expr::{B, Expr};
use crate::flint::{Ball, BallFunction as F};
use crate::functions::parts;
use crate::functions::table::{ANY, Row, function};
use crate::number::Number;

fn component(f: B, x: &[Expr]) -> Option<Expr> {
    parts::component(f, &x[0])
}

fn round(f: B, x: &[Expr]) -> Option<Expr> {
    parts::round(f, &x[0])
}

fn cube_root(z: &[Ball]) -> Ball {
    let z = &z[0];
    if z.is_real() {
        z.abs().pow(&z.like(&Number::ratio(1, 3))).mul(&z.apply(F::Sign))
    } else {
        Ball::unbounded(z.bits())
    }
}

fn greatest(balls: impl Iterator<Item = Ball>) -> Ball {
    balls.reduce(|most, next| most.max(&next)).unwrap_or_else(|| Ball::unbounded(2))
}

pub(super) static ROWS: &[Row] = &[
    function(B::CubeRoot, 1, cube_root)
        .odd()
        .real()
        .exact(|_, x| parts::cube_root(&x[0]))
        .slope(|x, _| Some(x[0].apply(B::CubeRoot).powi(-2).div(&3.into())))
        .needs(real_arguments)
        .unary(f64::cbrt)
        .in_c("cbrt", ""),
    function(B::Abs, 1, |z| z[0].abs())
        .even()
        .real()
        .exact(|_, x| parts::abs(&x[0]))
        .unary(f64::abs)
        .named("\\left|#1\\right|", "Abs")
        .in_c("fabs", "cabs"),
    function(B::Sign, 1, |z| z[0].apply(F::Sign))
        .odd()
        .real()
        .jumping()
        .exact(|_, x| parts::sign(&x[0]))
        .unary(|x| if x == 0.0 { 0.0 } else { x.signum() })
        .named("", "sign")
        .in_c("(#1 > 0.0 ? 1.0 : #1 < 0.0 ? -1.0 : 0.0*#1)", "(#1 == 0.0 ? 0.0 : #1/cabs(#1))"),
    function(B::Re, 1, |z| z[0].re())
        .odd()
        .real()
        .exact(component)
        .unary(|x| x)
        .named("", "re")
        .in_c("#1", "creal"),
    function(B::Im, 1, |z| z[0].im())
        .odd()
        .real()
        .exact(component)
        .unary(|x| if x.is_nan() { x } else { 0.0 })
        .named("", "im")
        .in_c("(isnan(#1) ? NAN : 0.0)", "cimag"),
    function(B::Conjugate, 1, |z| z[0].conjugate())
        .odd()
        .real()
        .exact(component)
        .unary(|x| x)
        .named("\\overline{#1}", "conjugate")
        .in_c("#1", "conj"),
    function(B::Arg, 1, |z| z[0].arg())
        .real()
        .jumping()
        .exact(|_, x| parts::arg(&x[0]))
        .unary(|x| 0f64.atan2(x + 0.0))
        .named("\\arg", "arg")
        .in_c("atan2(0.0, @1)", "carg(@1)"),
    function(B::Floor, 1, |z| z[0].floor())
        .real()
        .jumping()
        .exact(round)
        .unary(f64::floor)
        .named("\\left\\lfloor #1\\right\\rfloor", "floor")
        .in_c("floor", ""),
    function(B::Ceiling, 1, |z| z[0].neg().floor().neg())
        .real()
        .jumping()
        .exact(round)
        .unary(f64::ceil)
        .named("\\left\\lceil #1\\right\\rceil", "ceiling")
        .in_c("ceil", ""),
    function(B::Max, ANY, |z| greatest(z.iter().cloned()))
        .real()
        .exact(|f, x| Some(parts::extremum(f, x)))
        .needs(real_arguments)
        .binary(|a, b| if a > b || a.is_nan() { a } else { b })
        .named("\\max", "Max")
        .in_c("(isunordered(#1, #2) ? NAN : fmax(#1, #2))", ""),
    function(B::Min, ANY, |z| greatest(z.iter().map(Ball::neg)).neg())
        .real()
        .exact(|f, x| Some(parts::extremum(f, x)))
        .needs(real_arguments)
        .binary(|a, b| if a < b || a.is_nan() { a } else { b })
        .named("\\min", "Min")
        .in_c("(isunordered(#1, #2) ? NAN : fmin(#1, #2))", ""),
];
