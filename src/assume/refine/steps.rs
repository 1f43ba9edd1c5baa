//! Steps, signs and infinities, where the facts tell which side a value is on.

use crate::assume::{Facts, Reach, Signs};
use crate::expr::{B, Expr, ZERO, times};
use crate::functions::{piecewise, row_of};
use crate::limits::Result;

/// The function of a first derivative such as `Abs'[x]`.
fn differentiated(call: &Expr) -> Option<B> {
    let head = call.call_head()?;
    let is_first = head.call_head()?.argument_of(B::Derivative)?.is_one();
    head.args().first()?.as_builtin().filter(|_| is_first && call.args().len() == 1)
}

impl Facts {
    pub fn refine_step(&mut self, expr: &Expr, reach: Reach) -> Result<Option<Expr>> {
        match (expr.builtin_head(), differentiated(expr)) {
            // These have no derivative where they bend or jump.
            (_, Some(B::Abs)) => Ok(self.is_real(&expr.args()[0])?.then(|| expr.args()[0].apply(B::Sign))),
            (_, Some(B::Sign | B::Floor | B::Ceiling | B::Round)) => {
                Ok(self.is_real(&expr.args()[0])?.then_some(ZERO))
            }
            (Some(B::Times), _) if !expr.is_finite() => self.directed(expr),
            (Some(B::Times), _) => self.without_signs(expr),
            (Some(B::Abs), _) if reach == Reach::Split => self.split_modulus(&expr.args()[0]),
            (Some(B::UnitStep | B::Ramp | B::KroneckerDelta | B::Clip), _) => self.decided_branch(expr),
            (Some(B::Surd), _) if row_of(expr).is_some() && expr.args()[1].is_integer() => Ok(self
                .proves(&expr.args()[0], Signs::NON_NEGATIVE)?
                .then(|| expr.args()[0].pow(&expr.args()[1].recip()))),
            _ => Ok(None),
        }
    }

    fn decided_branch(&mut self, expr: &Expr) -> Result<Option<Expr>> {
        let Some((branches, default)) = piecewise::branches(expr) else { return Ok(None) };
        for (value, condition) in branches {
            match self.decide(&condition)? {
                Some(true) => return Ok(Some(value)),
                Some(false) => {}
                None => return Ok(None),
            }
        }
        Ok(Some(default))
    }

    /// An infinity takes the signs of the factors beside it.
    fn directed(&mut self, product: &Expr) -> Result<Option<Expr>> {
        if !product.factors().iter().any(|factor| factor.is(B::DirectedInfinity)) {
            return Ok(None);
        }
        let signed = |factor: &Expr| {
            Ok(match self.signs(factor)? {
                Signs::POSITIVE => 1.into(),
                Signs::NEGATIVE => (-1).into(),
                _ => factor.clone(),
            })
        };
        product.map(signed).map(Some)
    }

    /// For real `x`, `Sign[x] Abs[x]^n = x^n` for odd `n`, and `Sign[x] x^n = x^(n - 1) Abs[x]`.
    fn without_signs(&mut self, product: &Expr) -> Result<Option<Expr>> {
        for sign in product.factors() {
            let Some(x) = sign.argument_of(B::Sign) else { continue };
            let exponent_of = |base: &Expr| {
                product
                    .factors()
                    .iter()
                    .map(Expr::base_exponent)
                    .find(|other| other.0 == base)
                    .and_then(|other| other.1.as_i64())
            };
            let modulus = x.apply(B::Abs);
            let exchange = match (exponent_of(&modulus), exponent_of(x)) {
                (Some(n), _) if n % 2 != 0 => [modulus.powi(-n), x.powi(n)],
                (_, Some(n)) if n > 0 => [x.recip(), modulus],
                _ => continue,
            };
            if self.is_real(x)? {
                return Ok(Some(times(
                    product.factors().iter().filter(|other| *other != sign).cloned().chain(exchange),
                )));
            }
        }
        Ok(None)
    }

    /// The modulus of a product is the product of the moduli.
    fn split_modulus(&mut self, z: &Expr) -> Result<Option<Expr>> {
        let is_polynomial =
            z.is(B::Plus) && crate::algebra::is_polynomial(z, &z.find_all(Expr::is_user_symbol));
        let product = if is_polynomial { crate::assume::facts::case::factored(z)? } else { z.clone() };
        let moduli = product.factors().iter().map(|factor| self.refine(&factor.apply(B::Abs), Reach::Refine));
        if product.is(B::Times) || product != *z {
            Ok(Some(times(moduli.collect::<Result<Vec<_>>>()?)))
        } else {
            Ok(None)
        }
    }
}
