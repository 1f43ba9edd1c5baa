//! Floor, Ceiling, Quotient and Mod, through a normal form for the floor of `(Σ c t + k)/d` with integers `t`.
//!
//! In that form each `c` and `k` lies from 0 to below `d`, they have no factor in common with `d`, no `t` is
//! a floor that could be merged, and the bounds in the facts have removed the low digits.

use crate::assume::facts::case::expanded;
use crate::assume::{Facts, Reach, Signs};
use crate::expr::{B, Expr, ONE, plus};
use crate::functions::call;
use crate::limits::{self, Result};
use crate::number::Number;

/// So many remainders are tried one by one, for arguments that are not linear.
const MAX_REMAINDERS: i64 = 16;

fn has_floor(expr: &Expr, beside: &Expr) -> bool {
    expr.any(&|part| part.is(B::Floor) && !beside.contains(part))
}

/// A sum as whole multiples of its terms, and what is left with coefficients from 0 to below 1.
fn carried(sum: &Expr) -> (Expr, Expr) {
    let whole =
        plus(sum.terms().iter().map(|term| term.without_coefficient().scale(&term.coefficient().floor())));
    (whole.clone(), sum.sub(&whole))
}

fn common_denominator(terms: &[Expr]) -> Number {
    terms.iter().fold(Number::ONE, |common, term| common.lcm(&term.coefficient().denominator()))
}

impl Facts {
    pub fn refine_rounding(&mut self, f: B, args: &[Expr], reach: Reach) -> Result<Option<Expr>> {
        let x = match (f, args) {
            (B::Round, [x]) => return Ok(self.is_integer(x)?.then(|| x.clone())),
            (B::Floor, [x]) => x.clone(),
            (B::Ceiling, [x]) => x.neg(),
            (B::Quotient | B::Mod, [a, b]) if !b.is_zero() => a.div(b),
            _ => return Ok(None),
        };
        if !x.is_exact() {
            return Ok(None);
        }
        let floor = self.floor(&x)?;
        let general = match f {
            B::Ceiling => floor.neg(),
            B::Mod => expanded(&args[0].sub(&floor.mul(&args[1])))?,
            _ => floor.clone(),
        };
        if reach == Reach::Split || !has_floor(&floor, &x) {
            return Ok(Some(general));
        }
        if f == B::Mod {
            return self.refine_remainder(&args[0], &args[1]);
        }
        let (whole, rest) = self.whole_terms(&x)?;
        Ok((!whole.is_zero() && f != B::Quotient)
            .then(|| if f == B::Floor { whole.add(&rest.apply(f)) } else { rest.neg().apply(f).sub(&whole) }))
    }

    /// The terms that are integers, and the others.
    fn whole_terms(&mut self, x: &Expr) -> Result<(Expr, Expr)> {
        let (mut whole, mut rest) = (Vec::new(), Vec::new());
        for term in expanded(x)?.terms() {
            if self.is_integer(term)? { whole.push(term.clone()) } else { rest.push(term.clone()) }
        }
        Ok((plus(whole), plus(rest)))
    }

    /// Drops the multiples of the modulus, among them what inner remainders have taken off.
    fn refine_remainder(&mut self, x: &Expr, modulus: &Expr) -> Result<Option<Expr>> {
        for remainder in (0..modulus.as_i64().unwrap_or(0).min(MAX_REMAINDERS)).map(Expr::int) {
            if self.is_integer(&expanded(&x.sub(&remainder).div(modulus))?)? {
                return Ok(Some(remainder));
            }
        }
        let mut kept = Vec::new();
        for term in expanded(x)?.terms() {
            let (coefficient, kernel) = (Expr::from(term.coefficient()), term.without_coefficient());
            match kernel.binary(B::Mod) {
                Some((inner, inner_modulus))
                    if inner_modulus.mul(&coefficient).div(modulus).is_integer()
                        && self.is_real(&inner.div(inner_modulus))? =>
                {
                    kept.push(inner.distribute(&coefficient))
                }
                _ if self.is_integer(&term.div(modulus))? => {}
                _ => kept.push(term.clone()),
            }
        }
        let kept = plus(kept);
        Ok((kept.complexity() < x.complexity()).then(|| call(B::Mod, [kept, modulus.clone()])))
    }

    /// The floor of a real value, if the facts allow it only one.
    fn only_floor(&mut self, x: &Expr) -> Result<Option<Expr>> {
        if !self.is_real(x)? {
            return Ok(None);
        }
        let range = self.range(x)?.floor();
        if let Some(only) = range.low.filter(|low| Some(low) == range.high.as_ref()) {
            return Ok(Some(only.value.into()));
        }
        let divides = x.any(&|part| part.base_exponent().1.is_negative_number());
        Ok((divides && self.proves(x, Signs::NON_NEGATIVE)? && self.proves(&ONE.sub(x), Signs::POSITIVE)?)
            .then(|| 0.into()))
    }

    fn floor(&mut self, x: &Expr) -> Result<Expr> {
        if self.is_integer(x)? {
            return Ok(x.clone());
        }
        if let Some(only) = self.only_floor(&expanded(x)?)? {
            return Ok(only);
        }
        let (whole, rest) = self.whole_terms(x)?;
        let mut is_linear = true;
        for term in rest.terms() {
            is_linear = is_linear
                && term.coefficient().is_rational()
                && self.is_integer(&term.without_coefficient())?;
        }
        let floor = match self.only_floor(&rest)? {
            Some(only) => only,
            None if is_linear => limits::nested(|| self.linear_floor(&rest))?,
            None => rest.apply(B::Floor),
        };
        Ok(whole.add(&floor))
    }

    fn linear_floor(&mut self, sum: &Expr) -> Result<Expr> {
        let (constant, varying): (Vec<Expr>, Vec<Expr>) =
            sum.terms().iter().cloned().partition(Expr::is_number);
        let divisor = common_denominator(&varying);
        // The other terms step by `1/d`, so only so much of the constant counts.
        let constant = &(plus(constant).coefficient() * &divisor).floor() / &divisor;
        let sum = plus(varying.iter().cloned().chain([constant.into()]));
        // `Floor[(Floor[y] + n)/d] = Floor[(y + n)/d]`.
        let is_mergeable =
            |term: &&Expr| term.without_coefficient().is(B::Floor) && *term.coefficient() == divisor.recip();
        if let Some(term) = varying.iter().find(is_mergeable) {
            let inner = term.without_coefficient().args()[0].distribute(&term.coefficient().into());
            return self.floor(&sum.sub(term).add(&inner));
        }
        if let Some(high) = self.without_low_digits(&sum, &divisor)? {
            return self.floor(&high);
        }
        // `Floor[u/d] = -Floor[(d - 1 - u)/d]`, and the one with the lower coefficients is kept.
        let (whole, rest) = carried(&sum);
        let (other_whole, other) = carried(&sum.neg().add(&(&Number::ONE - &divisor.recip()).into()));
        let key =
            |sum: &Expr| sum.terms().iter().rev().map(|term| term.coefficient().clone()).collect::<Vec<_>>();
        if !whole.is_zero() {
            return Ok(whole.add(&self.floor(&rest)?));
        }
        Ok(if key(&other) < key(&rest) {
            other_whole.add(&other.apply(B::Floor)).neg()
        } else {
            rest.apply(B::Floor)
        })
    }

    /// `u/e` for `(g u + r)/(g e)`, if `r` is from 0 to below `g`.
    fn without_low_digits(&mut self, sum: &Expr, divisor: &Number) -> Result<Option<Expr>> {
        let mut steps: Vec<Number> = sum
            .terms()
            .iter()
            .map(|term| term.coefficient().denominator())
            .filter(|other| other != divisor)
            .collect();
        steps.sort();
        steps.dedup();
        for step in steps {
            let is_high = |term: &Expr| !term.is_number() && (term.coefficient() * &step).is_integer();
            let (high, low): (Vec<Expr>, Vec<Expr>) = sum.terms().iter().cloned().partition(is_high);
            let carry =
                if high.is_empty() { None } else { self.only_floor(&plus(low).distribute(&(&step).into()))? };
            if let Some(carry) = carry {
                return Ok(Some(plus(high).add(&carry.scale(&step.recip()))));
            }
        }
        Ok(None)
    }
}
