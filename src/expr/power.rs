//! Canonical powers. `b^p` means `E^(p Log[b])`, and every rule here holds on that principal branch.

use super::{B, Expr, MINUS_ONE, Memo, ONE, PI, ZERO, infinity, plus, radicals, times};
use crate::flint::Ball;
use crate::limits::{self, warn};
use crate::number::Number;

pub(crate) fn power(base: &Expr, exponent: &Expr) -> Expr {
    match exponent.as_i64() {
        Some(1) => return base.clone(),
        Some(n) if n != 0 && base.is_user_symbol() => {
            return Expr::settled(B::Power, [base.clone(), exponent.clone()]);
        }
        _ => {}
    }
    limits::rewriting(|| rewritten(base, exponent))
        .unwrap_or_else(|| Expr::settled(B::Power, [base.clone(), exponent.clone()]))
}

fn rewritten(base: &Expr, exponent: &Expr) -> Option<Expr> {
    if base.is_exceptional() || exponent.is_exceptional() {
        return infinity::power(base, exponent);
    }
    if base.is_zero() {
        return of_zero(base, exponent);
    }
    if let Some(zero) = exponent.number().filter(|number| number.is_zero()) {
        return Some((zero + &Number::ONE).into());
    }
    match (base.number(), exponent.number()) {
        (Some(Number::Int(1)), _) => Some(ONE),
        (Some(base), Some(exponent)) => of_numbers(base, exponent),
        _ if base.is_symbol(B::E) => exponential(exponent),
        (Some(base), None) if base.is_rational() && base.is_positive() && base.numerator().is_one() => {
            Some(power(&base.recip().into(), &exponent.neg()))
        }
        (_, Some(number)) if base.is(B::Times) => of_product(base, number),
        _ => of_power(base, exponent),
    }
}

fn of_zero(zero: &Expr, exponent: &Expr) -> Option<Expr> {
    let sign = if exponent.is_positive_constant() { 1 } else { exponent.number()?.re().sign() as i64 };
    Some(match sign {
        1 => zero.clone(),
        0 => infinity::indeterminate("0^0"),
        _ => {
            warn("division by zero gives ComplexInfinity".into());
            Expr::complex_infinity()
        }
    })
}

fn of_numbers(base: &Number, exponent: &Number) -> Option<Expr> {
    if exponent.is_integer() {
        return Some(base.pow(exponent).into());
    }
    if let Some(precision) = base.precision().into_iter().chain(exponent.precision()).min() {
        let bits = precision.bits() + 64 + exponent.norm().log2().clamp(0.0, 1e4) as u32;
        let value = Ball::from_number(base, bits).pow(&Ball::from_number(exponent, bits));
        if value.underflows() {
            crate::number::warn_of_underflow();
        }
        return Some(value.to_number(precision).into());
    }
    if !exponent.is_rational() {
        return None;
    }
    if base.is_rational() {
        let (coefficient, roots) = radicals::normalize(Number::ONE, [(base, exponent)], false);
        let coefficient = Some(Expr::from(coefficient)).filter(|coefficient| !coefficient.is_one());
        return Some(Expr::product_of(coefficient.into_iter().chain(roots).collect()));
    }
    if base.is_imaginary() {
        let turn = exponent * &Number::ratio(base.im().sign() as i64, 2);
        return Some(power(&base.im().abs().into(), &exponent.into()).mul(&Expr::from(turn).minus_one_to()));
    }
    (exponent.denominator() == Number::from(2))
        .then(|| gaussian_square_root(base))?
        .map(|root| root.pow(&exponent.numerator()).into())
}

fn gaussian_square_root(z: &Number) -> Option<Number> {
    let root = |n: Number| Expr::from(n).sqrt().rational().cloned();
    let re = root(&(&root(z.norm())? + z.re()) / &2.into())?;
    let im = &(z.im() / &re) / &2.into();
    Some(Number::complex(re, im))
}

/// `(a b)^p = a^p b^p` if `p` is an integer or `a` is positive.
fn of_product(product: &Expr, exponent: &Number) -> Option<Expr> {
    let raise = |factor: &Expr| power(factor, &exponent.into());
    if exponent.is_integer() {
        return Some(times(product.args().iter().map(raise)));
    }
    let (coefficient, factors) = product.split_coefficient();
    let is_positive_root =
        |factor: &&Expr| radicals::as_numeric_radical(factor).is_some_and(|(base, _)| base.is_positive());
    let (roots, rest): (Vec<&Expr>, Vec<&Expr>) = factors.iter().partition(is_positive_root);
    let mut outside = if coefficient.is_real() { coefficient.abs() } else { Number::ONE };
    if !rest.is_empty() && product.is_constant() {
        // Only what leaves the root is taken out of a constant: `Sqrt[8 Pi]` is `2 Sqrt[2 Pi]`.
        if !exponent.is_rational() || !outside.is_rational() {
            return None;
        }
        let order = exponent.denominator();
        outside = power(&outside.into(), &order.recip().into()).coefficient().pow(&order);
    }
    if outside.is_one() && roots.is_empty() {
        return None;
    }
    let is_approximate = coefficient.is_real() && !coefficient.is_exact();
    let left = if is_approximate { Number::from(coefficient.sign() as i64) } else { coefficient / &outside };
    let inside = times(rest.into_iter().cloned().chain([left.into()]));
    Some(times(roots.into_iter().chain([&outside.into(), &inside]).map(raise)))
}

/// `(b^p)^q = b^(p q)` if `q` is an integer, or if `Log[b^p] = p Log[b]`: for `-1 < p <= 1`, or for
/// positive `b` and real `p`.
fn of_power(inner: &Expr, exponent: &Expr) -> Option<Expr> {
    let (base, first) = inner.binary(B::Power)?;
    let real = first.number().filter(|number| number.is_real());
    let keeps_logarithm =
        real.is_some_and(|p| p.abs().compare(&Number::ONE).is_lt() || base.is_positive_constant());
    (exponent.is_integer() || keeps_logarithm).then(|| power(base, &first.mul(exponent)))
}

fn exponential(exponent: &Expr) -> Option<Expr> {
    let factor_of = |term: &Expr| match term.split_coefficient() {
        (coefficient, [log]) if log.argument_of(B::Log).is_some() => {
            Some(power(&log.args()[0], &coefficient.into()))
        }
        (coefficient, [pi]) if *pi == PI && coefficient.is_exact() && coefficient.is_imaginary() => {
            let turn = coefficient.im();
            // The whole turns in the exponent, or all of it if that is a multiple of Pi/2.
            let reduced = turn - &(&(&(turn - &Number::ONE) / &2.into()).ceiling() * &2.into());
            match (turn * &2.into()).is_integer() {
                true => Some(Expr::from(turn).minus_one_to()),
                false => (reduced != *turn).then(|| PI.scale(&Number::complex(Number::ZERO, reduced)).exp()),
            }
        }
        _ => None,
    };
    exponent.terms().iter().find_map(factor_of)?;
    let (mut factors, mut rest) = (Vec::new(), Vec::new());
    for term in exponent.terms() {
        factor_of(term).map_or_else(|| rest.push(term.clone()), |factor| factors.push(factor));
    }
    let rest = plus(rest);
    Some(times(factors.into_iter().chain((rest != ZERO).then(|| rest.exp()))))
}

impl Expr {
    pub(crate) fn minus_one_to(&self) -> Self {
        power(&MINUS_ONE, self)
    }

    /// Positive by its form alone.
    pub(crate) fn is_positive_constant(&self) -> bool {
        self.is_constant() && self.is_positive_by_form(&mut Memo::for_reading(self))
    }

    fn is_positive_by_form(&self, memo: &mut Memo<bool>) -> bool {
        let parts = match (self.builtin_head(), self.args()) {
            (Some(B::Plus | B::Times), parts) => parts,
            (Some(B::Power), parts @ [_, exponent]) if exponent.rational().is_some() => &parts[..1],
            (Some(_), _) => return false,
            (None, _) => return self.number().is_none_or(Number::is_positive),
        };
        memo.of(self, |memo| self.descend(|| parts.iter().all(|part| part.is_positive_by_form(memo))))
    }
}
