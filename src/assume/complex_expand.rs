//! ComplexExpand: real and imaginary parts, with every variable real unless it is listed.

use super::case::expanded;
use super::{Facts, Reach, Signs};
use crate::expr::{B, Expr, HALF};
use crate::limits::Result;
use crate::trig::sine_cosine_exponents;

fn by_parts(z: &Expr) -> Expr {
    z.apply(B::Re).add(&z.apply(B::Im).mul(&Expr::i()))
}

impl Facts {
    /// A call whose arguments are split already, in a form whose parts can be read off.
    fn splittable(&mut self, call: &Expr) -> Result<Option<Expr>> {
        if call.args().is_empty() || call.is(B::List) || self.parts(call)?.is_some() {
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
                Some(logarithms) => self.split(&logarithms)?,
                None => by_parts(call),
            },
        }))
    }

    fn split(&mut self, expr: &Expr) -> Result<Expr> {
        expr.rewrite(&mut |part| {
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
    let is_real_variable = |part: &Expr| {
        (part.is_user_symbol() || part.is_unknown_call()) && !complex.iter().any(|z| part.contains(z))
    };
    let mut facts =
        Facts::new(&Expr::call(B::Element, [Expr::list(expr.find_all(is_real_variable)), B::Reals.into()]))?;
    let opened = expr.substitute(&complex.iter().map(|z| (z.clone(), by_parts(z))).collect())?;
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
