//! Logarithms, and the circular and hyperbolic functions.

use super::{cuts, non_zero, not_at_zero, over, raw, raw_quotient};
use crate::expr::{B, Expr, ONE};
use crate::flint::BallFunction as F;
use crate::functions::domain::Requirement::NonZero;
use crate::functions::table::{Row, function};
use crate::functions::{logarithm, trigonometric};

fn exact(f: B, x: &[Expr]) -> Option<Expr> {
    trigonometric::exact(f, &x[0])
}

pub(super) static ROWS: &[Row] = &[
    function(B::Log, 1, |z| z[0].apply(F::Log))
        .exact(|_, x| logarithm::exact(&x[0]))
        .slope(|x, _| Some(x[0].recip()))
        .needs(not_at_zero)
        .unary(f64::ln)
        .analytic_off(cuts::below_zero)
        .named("\\log", "log")
        .in_c("log", "clog(@1)"),
    function(B::Log, 2, |z| z[1].apply(F::Log).div(&z[0].apply(F::Log)))
        .exact(|_, x| Some(logarithm::to_base(&x[0], &x[1])))
        .needs(|x| vec![NonZero(x[0].clone()), NonZero(x[0].sub(&ONE)), NonZero(x[1].clone())])
        .named("\\log", "log:21")
        .in_c_as(|x| raw_quotient(raw(B::Log, &x[1]), raw(B::Log, &x[0]))),
    function(B::Sin, 1, |z| z[0].apply(F::Sin))
        .odd()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Cos)))
        .unary(f64::sin)
        .meromorphic()
        .named("\\sin", "sin")
        .in_c("sin", "csin"),
    function(B::Cos, 1, |z| z[0].apply(F::Cos))
        .even()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Sin).neg()))
        .unary(f64::cos)
        .meromorphic()
        .named("\\cos", "cos")
        .in_c("cos", "ccos"),
    function(B::Tan, 1, |z| z[0].apply(F::Tan))
        .odd()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Sec).powi(2)))
        .needs(|x| non_zero(x[0].apply(B::Cos)))
        .unary(f64::tan)
        .meromorphic()
        .named("\\tan", "tan")
        .in_c("tan", "ctan"),
    function(B::Cot, 1, |z| z[0].apply(F::Cot))
        .odd()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Csc).powi(2).neg()))
        .needs(|x| non_zero(x[0].apply(B::Sin)))
        .unary(|x| x.tan().recip())
        .meromorphic()
        .named("\\cot", "cot")
        .in_c_as(|x| raw_quotient(ONE, raw(B::Tan, &x[0]))),
    function(B::Sec, 1, |z| over(&z[0].apply(F::Cos)))
        .even()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Sec).mul(&x[0].apply(B::Tan))))
        .needs(|x| non_zero(x[0].apply(B::Cos)))
        .unary(|x| x.cos().recip())
        .meromorphic()
        .named("\\sec", "sec")
        .in_c_as(|x| raw_quotient(ONE, raw(B::Cos, &x[0]))),
    function(B::Csc, 1, |z| over(&z[0].apply(F::Sin)))
        .odd()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Csc).mul(&x[0].apply(B::Cot)).neg()))
        .needs(|x| non_zero(x[0].apply(B::Sin)))
        .unary(|x| x.sin().recip())
        .meromorphic()
        .named("\\csc", "csc")
        .in_c_as(|x| raw_quotient(ONE, raw(B::Sin, &x[0]))),
    function(B::Sinh, 1, |z| z[0].apply(F::Sinh))
        .odd()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Cosh)))
        .unary(f64::sinh)
        .meromorphic()
        .named("\\sinh", "sinh")
        .in_c("sinh", "csinh"),
    function(B::Cosh, 1, |z| z[0].apply(F::Cosh))
        .even()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Sinh)))
        .unary(f64::cosh)
        .meromorphic()
        .named("\\cosh", "cosh")
        .in_c("cosh", "ccosh"),
    function(B::Tanh, 1, |z| z[0].apply(F::Tanh))
        .odd()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Sech).powi(2)))
        .needs(|x| non_zero(x[0].apply(B::Cosh)))
        .unary(f64::tanh)
        .meromorphic()
        .named("\\tanh", "tanh")
        .in_c("tanh", "ctanh"),
    function(B::Coth, 1, |z| z[0].apply(F::Coth))
        .odd()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Csch).powi(2).neg()))
        .needs(|x| non_zero(x[0].apply(B::Sinh)))
        .unary(|x| x.tanh().recip())
        .meromorphic()
        .named("\\coth", "coth")
        .in_c_as(|x| raw_quotient(ONE, raw(B::Tanh, &x[0]))),
    function(B::Sech, 1, |z| over(&z[0].apply(F::Cosh)))
        .even()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Sech).mul(&x[0].apply(B::Tanh)).neg()))
        .needs(|x| non_zero(x[0].apply(B::Cosh)))
        .unary(|x| x.cosh().recip())
        .meromorphic()
        .named("\\operatorname{sech}", "sech")
        .in_c_as(|x| raw_quotient(ONE, raw(B::Cosh, &x[0]))),
    function(B::Csch, 1, |z| over(&z[0].apply(F::Sinh)))
        .odd()
        .real()
        .exact(exact)
        .slope(|x, _| Some(x[0].apply(B::Csch).mul(&x[0].apply(B::Coth)).neg()))
        .needs(|x| non_zero(x[0].apply(B::Sinh)))
        .unary(|x| x.sinh().recip())
        .meromorphic()
        .named("\\operatorname{csch}", "csch")
        .in_c_as(|x| raw_quotient(ONE, raw(B::Sinh, &x[0]))),
];
