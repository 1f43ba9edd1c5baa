//! ComplexExpand: real and imaginary parts, with every variable real unless it is listed.

use crate::assume::facts::case::expanded;
use crate::assume::{Facts, Reach, Signs};
use crate::expr::{B, Expr, HALF, ZERO};
use crate::functions::{is_real_by_form, piecewise};
use crate::limits::{self, Result};
use crate::trig::sine_cosine_exponents;

fn by_parts(z: &Expr) -> Expr {
    z.apply(B::Re).add(&z.apply(B::Im).mul(&Expr::i()))
}

/// Maps over the arguments of a call, or over the values of a Piecewise. Conditions stay as they are.
fn map_values(expr: &Expr, change: &mut dyn FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    match piecewise::written(expr) {
        Some(_) if expr.is(B::Boole) => Ok(expr.clone()),
        Some((branches, default)) => {
            let mut changed = Vec::new();
            for (value, condition) in branches {
                changed.push((limits::nested(|| change(&value))?, condition));
            }
            Ok(piecewise::of(changed, limits::nested(|| change(&default))?))
        }
        None if expr.is(B::Element) => Ok(expr.clone()),
        None => expr.map(change),
    }
}

fn rewrite_values(expr: &Expr, rule: &mut dyn FnMut(&Expr) -> Result<Option<Expr>>) -> Result<Expr> {
    let inner = map_values(expr, &mut |part| rewrite_values(part, rule))?;
    Ok(rule(&inner)?.unwrap_or(inner))
}

fn with_variables_split(expr: &Expr, complex: &[Expr]) -> Result<Expr> {
    if complex.contains(expr) {
        Ok(by_parts(expr))
    } else {
        map_values(expr, &mut |part| with_variables_split(part, complex))
    }
}

/// A symbol that is not listed is real, and so is an unknown function of real arguments.
fn is_real_variable(part: &Expr, complex: &[Expr]) -> bool {
    let is_real_call = |call: &Expr| call.args().iter().all(is_real_by_form);
    (part.is_user_symbol() || part.is_unknown_call())
        && !complex.iter().any(|z| part.contains(z))
        && !part.any(&|inner| inner.is_unknown_call() && !is_real_call(inner))
}

impl Facts {
    /// A call whose arguments are split already, in a form whose parts can be read off.
    fn splittable(&mut self, call: &Expr) -> Result<Option<Expr>> {
        let is_value = call.is_unknown_call() || call.head_is(B::is_mathematical);
        if call.args().is_empty() || !is_value || self.parts(call)?.is_some() {
            return Ok(None);
        }
        let Some(head) = call.builtin_head() else { return Ok(Some(by_parts(call))) };
        let Some((re, im)) = self.parts(&call.args()[0])? else { return Ok(Some(by_parts(call))) };
        let (z, norm) = (&call.args()[0], re.powi(2).add(&im.powi(2)));
        let angle = || Expr::settled(B::Arg, [z.clone()]);
        Ok(Some(match (head, call.args()) {
            (B::Sign, _) if self.proves(&norm, Signs::POSITIVE)? => z.div(&norm.sqrt()),
            // At 0 that quotient has no value, and Sign has.
            (B::Sign, _) => norm.apply(B::Sign).mul(&angle().mul(&Expr::i()).exp()),
            (B::Log, _) => norm.apply(B::Log).mul(&HALF).add(&angle().mul(&Expr::i())),
            (B::Power, [_, exponent]) => {
                norm.pow(&exponent.mul(&HALF)).mul(&exponent.mul(&angle()).mul(&Expr::i()).exp())
            }
            _ if head.is_trigonometric() => {
                let (sine, cosine) = if head.is_circular() { (B::Sin, B::Cos) } else { (B::Sinh, B::Cosh) };
                let mut split = |f: B| {
                    Ok(self.parts(&z.apply(f))?.map_or(z.apply(f), |(re, im)| re.add(&im.mul(&Expr::i()))))
                };
                let (m, n) = sine_cosine_exponents(head);
                split(sine)?.powi(m).mul(&split(cosine)?.powi(n))
            }
            _ => match crate::trig::inverse_as_logarithm(call) {
                // These two have a value at 0, and their logarithms of `1/z` have none.
                Some(logarithms)
                    if matches!(head, B::ArcCot | B::ArcCoth) && !self.proves(&norm, Signs::POSITIVE)? =>
                {
                    let is_zero = Expr::call(
                        B::Equal,
                        [
                            if im.is_zero() {
                                re
                            } else if re.is_zero() {
                                im
                            } else {
                                norm
                            },
                            ZERO,
                        ],
                    );
                    piecewise::of(vec![(ZERO.apply(head), is_zero)], self.split(&logarithms)?)
                }
                Some(logarithms) => self.split(&logarithms)?,
                None => by_parts(call),
            },
        }))
    }

    fn split(&mut self, expr: &Expr) -> Result<Expr> {
        rewrite_values(expr, &mut |part| {
            let Some((f @ (B::Re | B::Im | B::Abs | B::Conjugate), z)) = part.unary() else {
                return self.splittable(part);
            };
            let Some((re, im)) = self.parts(z)? else { return Ok(None) };
            Ok(Some(match f {
                B::Re => re,
                B::Im => im,
                B::Abs => re.powi(2).add(&im.powi(2)).sqrt(),
                _ => re.sub(&im.mul(&Expr::i())),
            }))
        })
    }
}

pub(crate) fn complex_expand(expr: &Expr, complex: &[Expr]) -> Result<Expr> {
    let real = expr.find_all(|part| is_real_variable(part, complex));
    let mut facts = Facts::new(&Expr::call(B::Element, [Expr::list(real), B::Reals.into()]))?;
    let opened = with_variables_split(expr, complex)?;
    let split = facts.split(&opened)?;
    let Some((re, im)) = facts.parts(&split)? else { return Ok(split) };
    let mut finished =
        |part: &Expr| {
            expanded(&part.replace(&mut |inner| {
                inner.is(B::Arg).then(|| facts.refine(inner, Reach::Refine)).transpose()
            })?)
        };
    Ok(finished(&re)?.add(&finished(&im)?.mul(&Expr::i())))
}
