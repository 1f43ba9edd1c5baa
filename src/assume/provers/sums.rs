//! Signs that take algebra to find. Each method narrows the set, and all are bounded by fuel.

use crate::algebra;
use crate::assume::Signs;
use crate::assume::facts::case::{Case, SMALL, expanded};
use crate::expr::{B, Expr, HALF, ONE, plus};
use crate::functions::is_shown_nonzero;
use crate::limits::{self, Result};
use crate::ring::Domain;

const MAX_DIVISORS: usize = 4;
const MAX_SIZE: u64 = 400;

impl Case {
    pub fn reasoned_signs(&mut self, expr: &Expr, mut signs: Signs) -> Result<Signs> {
        let solved = self.solved(expr)?;
        if solved != *expr && solved.is_finite() {
            signs = signs & self.signs(&expanded(&solved)?)?;
        }
        if !expr.is(B::Plus) && !expr.is_user_symbol() || signs.is_decided() {
            return Ok(signs);
        }
        if signs.allows(Signs::ZERO)
            && !is_shown_nonzero(expr)?
            && limits::attempt(50 * SMALL, || crate::trig::is_zero(expr))? == Some(true)
        {
            return Ok(Signs::ZERO);
        }
        let sum = expanded(expr)?;
        let methods: [fn(&mut Self, &Expr) -> Result<Signs>; 9] = [
            Self::by_expansion,
            Self::by_equations,
            Self::by_roots,
            Self::by_factors,
            Self::by_monotonicity,
            Self::by_rounding,
            Self::by_squares,
            Self::by_discriminant,
            Self::by_division,
        ];
        for (at, method) in methods.into_iter().enumerate() {
            // All but the first two methods compare real values.
            if signs.is_decided()
                || at > 1 && (sum.size() > MAX_SIZE || signs.allows(Signs::NON_REAL) && at != 3)
            {
                continue;
            }
            signs = signs & method(self, &sum)?;
        }
        Ok(signs)
    }

    fn by_expansion(&mut self, sum: &Expr) -> Result<Signs> {
        self.signs(sum)
    }

    fn by_equations(&mut self, sum: &Expr) -> Result<Signs> {
        if self.zeros.is_empty() || self.depth < 3 {
            return Ok(Signs::ANY);
        }
        let forms = limits::attempt(10 * SMALL, || algebra::reductions(sum, &self.zeros, 2))?
            .flatten()
            .unwrap_or_default();
        let signs = forms.iter().try_fold(Signs::ANY, |signs, form| Ok(signs & self.signs(form)?))?;
        if signs.is_decided() || !signs.allows(Signs::ZERO) {
            return Ok(signs);
        }
        let with_sum = [&self.zeros[..], std::slice::from_ref(sum)].concat();
        let has_no_common_zero =
            limits::attempt(SMALL, || algebra::reductions(&ONE, &with_sum, 1))? == Some(None);
        Ok(signs.without(Signs::ZERO.when(has_no_common_zero)))
    }

    fn by_factors(&mut self, sum: &Expr) -> Result<Signs> {
        if is_linear(sum) {
            return Ok(Signs::ANY);
        }
        let factored = limits::attempt(SMALL, || algebra::factor(sum, &Domain::Rationals))?;
        factored.filter(|product| product != sum).map_or(Ok(Signs::ANY), |product| self.signs(&product))
    }

    fn by_monotonicity(&mut self, sum: &Expr) -> Result<Signs> {
        self.with_same_sign(sum)?.map_or(Ok(Signs::ANY), |simpler| self.signs(&simpler))
    }

    /// `x - 1 < Floor[x] <= x <= Ceiling[x] < x + 1` for real `x`.
    fn by_rounding(&mut self, sum: &Expr) -> Result<Signs> {
        let rounded = sum.terms().iter().find_map(|term| match term.without_coefficient().unary() {
            Some((f @ (B::Floor | B::Ceiling), x)) => Some((term, f, x.clone())),
            _ => None,
        });
        let Some((term, f, x)) = rounded.filter(|found| found.0.coefficient().is_real()) else {
            return Ok(Signs::ANY);
        };
        if !self.is_real(&x)? {
            return Ok(Signs::ANY);
        }
        let near = sum.sub(term).add(&x.distribute(&term.coefficient().into()));
        let step = if f == B::Floor { -term.coefficient() } else { term.coefficient().clone() };
        let towards = Signs::of_number(&step);
        let from_near = self.signs(&near)?.plus(towards | Signs::ZERO);
        Ok(from_near & self.signs(&near.add(&step.into()))?.plus(towards.negated()))
    }

    /// For `a` and `b` that are not negative, `a - b` has the sign of `a^2 - b^2`.
    fn by_squares(&mut self, sum: &Expr) -> Result<Signs> {
        let is_root =
            |factor: &Expr| factor.is(B::Abs) || *factor.base_exponent().1 == HALF && !factor.is_constant();
        let Some(root) = sum.terms().iter().rev().find(|term| term.factors().iter().any(is_root)) else {
            return Ok(Signs::ANY);
        };
        let (root_signs, rest) = (self.signs(root)?, sum.sub(root));
        if root_signs.allows(Signs::NON_REAL)
            || root_signs.allows(Signs::POSITIVE) && root_signs.allows(Signs::NEGATIVE)
        {
            return Ok(Signs::ANY);
        }
        let mut square = root.powi(2);
        for magnitude in square.find_all(|part| {
            part.binary(B::Power).is_some_and(|(base, n)| base.is(B::Abs) && n.as_i64() == Some(2))
        }) {
            if let Some(x) = magnitude.args()[0].args().first()
                && self.is_real(x)?
            {
                square = square.substitute_one(&magnitude, &x.powi(2))?;
            }
        }
        let (side, excess) = (
            if root_signs.allows(Signs::NEGATIVE) { Signs::NEGATIVE } else { Signs::POSITIVE },
            self.signs(&expanded(&square.sub(&rest.powi(2)))?)?,
        );
        Ok(match () {
            () if excess.within(Signs::POSITIVE) => side,
            () if self.signs(&rest)?.times(side).within(Signs::NON_POSITIVE) => excess.times(side),
            () if excess.within(Signs::NON_NEGATIVE) => side | Signs::ZERO,
            () => Signs::ANY,
        })
    }

    /// `4 a (a x^2 + b x + c) = (2 a x + b)^2 + 4 a c - b^2`.
    fn by_discriminant(&mut self, sum: &Expr) -> Result<Signs> {
        for x in algebra::variables(sum).iter().filter(|_| !is_linear(sum)).take(3) {
            let powers = algebra::powers_of(sum, x)?;
            let part = |n: i64| {
                plus(powers.iter().filter(|power| power.0.as_i64() == Some(n)).map(|power| power.1.clone()))
            };
            let (a, b, c) = (part(2), part(1), part(0));
            let is_quadratic = !a.is_zero()
                && !b.is_zero()
                && powers.iter().all(|power| matches!(power.0.as_i64(), Some(0..=2)));
            if is_quadratic && self.is_real(x)? && self.is_real(&b)? && self.signs(&a)?.is_strict() {
                let rest = self.signs(&expanded(&a.mul(&c).mul(&4.into()).sub(&b.powi(2)))?)?;
                if rest.within(Signs::NON_NEGATIVE) {
                    return Ok(self.signs(&a)?.times(Signs::NON_NEGATIVE.plus(rest)));
                }
            }
        }
        Ok(Signs::ANY)
    }

    /// With `e = q f + r` for a fact `f`, the signs of `q` and `r` may settle that of `e`.
    fn by_division(&mut self, sum: &Expr) -> Result<Signs> {
        let in_sum = if is_linear(sum) { return Ok(Signs::ANY) } else { algebra::variables(sum) };
        let mut divisors = Vec::new();
        for (atom, stated) in self.atoms.iter().filter(|atom| !atom.1.allows(Signs::NON_REAL)) {
            let variables = algebra::variables(atom);
            let shared = variables.iter().filter(|x| in_sum.contains(x)).count();
            let lead = variables.iter().find(|x| {
                in_sum.contains(x)
                    && atom.terms().iter().any(|t| {
                        t.contains(x)
                            && Signs::of_number(t.coefficient()).times(*stated).allows(Signs::POSITIVE)
                    })
            });
            divisors.extend(
                lead.or(variables.first())
                    .filter(|_| shared == variables.len())
                    .map(|x| (variables.len(), atom.clone(), *stated, x.clone())),
            );
        }
        divisors.sort_by_key(|divisor| std::cmp::Reverse(divisor.0));
        let mut signs = Signs::ANY;
        for (_, atom, stated, x) in divisors.into_iter().take(MAX_DIVISORS) {
            let parts = limits::attempt(SMALL, || algebra::quotient_remainder(&[sum.clone(), atom], &x))?;
            let Some((quotient, remainder)) = parts.as_ref().and_then(|parts| parts.binary(B::List)) else {
                continue;
            };
            let is_polynomial = |part: &Expr| algebra::is_polynomial(part, &in_sum);
            if quotient.is_zero()
                || !is_polynomial(quotient)
                || !is_polynomial(remainder)
                || signs.is_decided()
            {
                continue;
            }
            let multiple = self.signs(quotient)?.times(stated);
            if multiple.within(Signs::NON_NEGATIVE) || multiple.within(Signs::NON_POSITIVE) {
                signs = signs & multiple.plus(self.signs(remainder)?);
            }
        }
        Ok(signs)
    }
}

fn is_linear(sum: &Expr) -> bool {
    sum.terms().iter().all(|term| term.is_constant() || term.without_coefficient().is_user_symbol())
}
