//! Identities of powers and logarithms, each under the condition that makes it true.

use crate::algebra;
use crate::assume::facts::case::{SMALL, expanded};
use crate::assume::{Facts, Reach, Signs};
use crate::expr::{B, E, Expr, MINUS_ONE, ONE, PI, ZERO, plus, times};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Domain;

/// A product as real powers of bases that are not negative, and the rest.
struct Split {
    powers: Vec<(Expr, Expr)>,
    rest: Expr,
}

impl Facts {
    /// `Log[a b] = Log[a] + Log[b]` for positive `a`, and with it `(a b)^c = a^c b^c`.
    fn split_product(
        &mut self,
        product: &Expr,
        with_moduli: bool,
        wanted: impl Fn(&Expr) -> bool,
    ) -> Result<Split> {
        let (mut powers, mut rest) = (Vec::new(), Vec::new());
        for factor in product.factors() {
            let (base, exponent) = factor.base_exponent();
            if !wanted(factor) || *factor == MINUS_ONE {
                rest.push(factor.clone());
                continue;
            }
            let (signs, is_even) =
                (self.signs(base)?, self.is_integer(&exponent.scale(&Number::ratio(1, 2)))?);
            if signs.within(Signs::NON_NEGATIVE) && self.is_real(exponent)? {
                powers.push((base.clone(), exponent.clone()));
            } else if signs.within(Signs::NON_POSITIVE) && (is_even || exponent.is_integer()) {
                powers.push((base.neg(), exponent.clone()));
                if !is_even {
                    rest.push(MINUS_ONE);
                }
            } else if signs.within(Signs::REAL) && is_even && with_moduli {
                powers.push((base.apply(B::Abs), exponent.clone()));
            } else {
                rest.push(factor.clone());
            }
        }
        Ok(Split { powers, rest: times(rest) })
    }

    fn factored(&self, sum: &Expr) -> Result<Expr> {
        let factor = || {
            if self.is_empty() && !sum.is_constant() {
                algebra::factor_terms(sum, &[])
            } else {
                algebra::factor(sum, &Domain::Rationals)
            }
        };
        Ok(if sum.is(B::Plus) && sum.size() < 300 { limits::attempt(SMALL, factor)? } else { None }
            .unwrap_or_else(|| sum.clone()))
    }

    /// `1 + Cos[x]` as `2 Cos[x/2]^2`, in each factor that can then leave the root.
    fn as_trigonometric_power(&self, product: Expr, exponent: &Expr) -> Result<Expr> {
        let is_candidate = |factor: &Expr| {
            factor.is(B::Plus)
                && factor.size() < 60
                && factor.has_call(B::is_trigonometric)
                && !factor.is_constant()
        };
        if self.is_empty() || !product.factors().iter().any(is_candidate) {
            return Ok(product);
        }
        let leaves_root =
            |factor: &Expr| factor.is_constant() || factor.base_exponent().1.mul(exponent).is_integer();
        let factored = |factor: &Expr| {
            let form = if is_candidate(factor) {
                limits::attempt(SMALL, || crate::trig::trig_factor(factor))?
            } else {
                None
            };
            Ok(form.filter(|form| form.factors().iter().all(leaves_root)).unwrap_or_else(|| factor.clone()))
        };
        product.factors().iter().map(factored).collect::<Result<Vec<_>>>().map(times)
    }

    fn root_of(&mut self, base: &Expr, exponent: &Expr, reach: Reach) -> Result<Option<Expr>> {
        let leaves_root =
            |factor: &Expr| factor.is(B::Power) && factor.base_exponent().1.mul(exponent).is_integer();
        let is_wanted = |factor: &Expr| match reach {
            Reach::Certain => leaves_root(factor) && exponent.rational().is_some(),
            Reach::Refine => !base.is(B::Plus) || leaves_root(factor),
            Reach::Split => true,
        };
        let product =
            if reach == Reach::Certain && self.is_empty() { base.clone() } else { self.factored(base)? };
        let product =
            if reach == Reach::Split { self.as_trigonometric_power(product, exponent)? } else { product };
        let Split { powers, rest } = self.split_product(&product, reach != Reach::Certain, is_wanted)?;
        let mut factors = vec![rest.pow(exponent)];
        for (inner, multiple) in &powers {
            let raised = inner.pow(&multiple.mul(exponent));
            factors.push(self.even_power_of_modulus(&raised)?.unwrap_or(raised));
        }
        Ok((!powers.is_empty()).then(|| times(factors)))
    }

    fn even_power_of_modulus(&mut self, power: &Expr) -> Result<Option<Expr>> {
        let (base, exponent) = power.base_exponent();
        let Some((f @ (B::Abs | B::Sign), x)) =
            base.unary().filter(|_| exponent.number().is_some_and(Number::is_even))
        else {
            return Ok(None);
        };
        Ok(match self.signs(x)? {
            signs if !signs.within(Signs::REAL) => None,
            signs if f == B::Sign => (!signs.allows(Signs::ZERO)).then_some(ONE),
            _ => Some(x.pow(exponent)),
        })
    }

    /// `(-1)^n` for the shortest `n` that differs from the exponent by an even integer.
    pub fn sign_power(&mut self, exponent: &Expr) -> Result<Expr> {
        let sum = expanded(exponent)?;
        let half = |e: &Expr| e.scale(&Number::ratio(1, 2));
        let variables = algebra::variables(&sum);
        let singles = variables.iter().take(4).flat_map(|variable| [variable.clone(), variable.add(&ONE)]);
        for candidate in [ZERO, ONE].into_iter().chain(singles) {
            if self.is_integer(&half(&sum.sub(&candidate)))? {
                return Ok(candidate.minus_one_to());
            }
        }
        let mut kept = Vec::new();
        for term in sum.terms() {
            let reduces = term.coefficient().is_rational() && self.is_integer(&term.without_coefficient())?;
            kept.push(if reduces {
                term.without_coefficient().scale(&term.coefficient().modulo(&2.into()))
            } else {
                term.clone()
            });
        }
        Ok([plus(kept), exponent.clone()]
            .iter()
            .min_by_key(|form| form.complexity())
            .unwrap_or(exponent)
            .minus_one_to())
    }

    /// Splits off the terms that are integer multiples of a unit: their sum in units, and the others.
    pub fn whole_multiples(&mut self, sum: &Expr, unit: &Expr) -> Result<Option<(Expr, Expr)>> {
        if self.is_empty() || !sum.contains(&PI) {
            return Ok(None);
        }
        let sum = expanded(sum)?;
        let multiples: Vec<Expr> = sum
            .terms()
            .iter()
            .filter(|term| term.factors().contains(&PI))
            .map(|term| term.div(unit))
            .collect();
        let varying = plus(multiples.iter().filter(|multiple| !multiple.is_number()).cloned());
        let mut whole = Vec::new();
        for candidate in [varying.clone(), varying.add(&Expr::ratio(1, 2))] {
            if whole.is_empty() && !varying.is_zero() && self.is_integer(&candidate)? {
                whole.push(candidate);
            }
        }
        for multiple in
            varying.terms().iter().filter(|_| whole.is_empty() && varying.is(B::Plus)).collect::<Vec<_>>()
        {
            if self.is_integer(multiple)? {
                whole.push(multiple.clone());
            }
        }
        let whole = plus(whole);
        Ok((!whole.is_zero()).then(|| (whole.clone(), sum.sub(&whole.distribute(unit)))))
    }

    pub fn refine_power(&mut self, power: &Expr, reach: Reach) -> Result<Option<Expr>> {
        let (base, exponent) = power.base_exponent();
        if reach == Reach::Certain {
            return if exponent.rational().is_some() && !exponent.is_integer() && !base.is_atom() {
                self.root_of(base, exponent, reach)
            } else {
                Ok(None)
            };
        }
        match base.as_i64() {
            _ if exponent.is_integer() => return self.even_power_of_modulus(power),
            Some(0) => return Ok(self.proves(exponent, Signs::POSITIVE)?.then_some(ZERO)),
            Some(-1) => {
                return if exponent.is_number() { Ok(None) } else { self.sign_power(exponent).map(Some) };
            }
            _ if *base == E => {
                let Some((turns, rest)) = self.whole_multiples(exponent, &PI.mul(&Expr::i()))? else {
                    return Ok(None);
                };
                return Ok(Some(self.sign_power(&turns)?.mul(&rest.exp())));
            }
            _ if power.is_constant() && base.is_number() => return Ok(None),
            _ => {}
        }
        if !exponent.is_number() && self.is_integer(exponent)? {
            let factors = match (base.number(), base.binary(B::Power)) {
                (Some(n), _) if n.is_imaginary() => vec![
                    self.sign_power(&exponent.scale(&Number::ratio(n.im().sign() as i64, 2)))?,
                    Expr::from(n.im().abs()).pow(exponent),
                ],
                (Some(n), _) if n.is_negative() => vec![self.sign_power(exponent)?, base.neg().pow(exponent)],
                (_, Some((inner, first))) => vec![inner.pow(&first.mul(exponent))],
                _ => base
                    .factors()
                    .iter()
                    .map(|factor| {
                        if *factor == MINUS_ONE {
                            self.sign_power(exponent)
                        } else {
                            Ok(factor.pow(exponent))
                        }
                    })
                    .collect::<Result<_>>()?,
            };
            return Ok(Some(times(factors)));
        }
        // `(b^p)^q = b^(p q)` where `Log[b^p] = p Log[b]`.
        if let Some((inner, first)) = base.binary(B::Power)
            && self.keeps_logarithm(inner, first)?
        {
            return Ok(Some(inner.pow(&first.mul(exponent))));
        }
        self.root_of(base, exponent, reach)
    }

    fn keeps_logarithm(&mut self, base: &Expr, exponent: &Expr) -> Result<bool> {
        if *base == E {
            return Ok(self.principal_angle(exponent)?.is_some());
        }
        if exponent.as_i64() == Some(-1) {
            return Ok(!self.signs(base)?.allows(Signs::NEGATIVE));
        }
        // In the right half plane the argument can be doubled.
        let is_at_most_double = exponent.rational().is_some_and(|p| p.abs() <= Number::from(2));
        if is_at_most_double && !self.is_empty() && self.proves(&base.apply(B::Re), Signs::POSITIVE)? {
            return Ok(true);
        }
        Ok(self.proves(&exponent.add(&ONE), Signs::POSITIVE)?
            && self.proves(&ONE.sub(exponent), Signs::NON_NEGATIVE)?)
    }

    pub fn refine_logarithm(&mut self, x: &Expr, reach: Reach) -> Result<Option<Expr>> {
        if let Some((base, exponent)) = x.binary(B::Power)
            && self.keeps_logarithm(base, exponent)?
        {
            return Ok(Some(exponent.mul(&base.apply(B::Log))));
        }
        let product = if reach == Reach::Split { self.factored(x)? } else { x.clone() };
        let is_wanted = |factor: &Expr| reach == Reach::Split || !x.is(B::Times) || !factor.is_number();
        let Split { powers, rest } = self.split_product(&product, true, is_wanted)?;
        if powers.is_empty() {
            return Ok(None);
        }
        let rest =
            if rest.is(B::Power) { limits::nested(|| self.refine_logarithm(&rest, reach))? } else { None }
                .unwrap_or_else(|| rest.apply(B::Log));
        Ok(Some(plus(
            powers.iter().map(|(base, exponent)| base.apply(B::Log).distribute(exponent)).chain([rest]),
        )))
    }
}
