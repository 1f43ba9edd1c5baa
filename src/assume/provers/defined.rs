//! The one home of "where is this defined".
//!
//! A rewrite may remove a singularity and never add one. One that could do so asks `keeps_defined`. A
//! prover that leans on a guard asks `Defined::covers`. Unknown means no.

use crate::algebra;
use crate::assume::{Facts, Signs};
use crate::expr::{B, Expr};
use crate::functions::{Requirement, comparisons, has_guards, reciprocal_gamma_argument, requirements};
use crate::limits::{self, Result};
use crate::ring::Domain;
use rustc_hash::FxHashSet;

/// The size within which a denominator is factored, and the more that it gets for each of its nodes.
const FACTORING_SIZE: u64 = 4000;
const FACTORING_SIZE_PER_NODE: u64 = 20;
/// Arguments of Gamma that are further apart than this are not compared.
const MAX_SHIFT: i64 = 100;

/// How a reciprocal of Gamma is read at a pole. A rewrite must be right both ways.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Poles {
    #[default]
    Undefined,
    Zero,
}

/// What follows from an expression having a value.
#[derive(Default)]
pub(crate) struct Defined {
    poles: Poles,
    parts: FxHashSet<Expr>,
    non_zero: FxHashSet<Expr>,
    /// Sums among those that have yet to be factored.
    unfactored: Vec<Expr>,
    not_poles: Vec<Expr>,
    real: Vec<Expr>,
    /// The facts with those of `real`, once they are needed.
    with_real: Option<Facts>,
}

/// What is not zero if the expression is not, and is defined and not zero if they all are.
fn non_zero_parts<'a>(expr: &'a Expr, parts: &mut Vec<&'a Expr>) {
    match (expr.builtin_head(), expr.args()) {
        (Some(B::Times), factors) => {
            expr.descend(|| factors.iter().for_each(|factor| non_zero_parts(factor, parts)))
        }
        (Some(B::Power), [base, _]) | (Some(B::Abs | B::Sign | B::Conjugate | B::CubeRoot), [base]) => {
            expr.descend(|| non_zero_parts(base, parts));
        }
        _ => parts.push(expr),
    }
}

fn factored(sum: &Expr) -> Result<Option<Expr>> {
    let size = FACTORING_SIZE + FACTORING_SIZE_PER_NODE * sum.size();
    limits::attempt(size, || algebra::factor(sum, &Domain::Rationals))
}

/// The symbols that inequalities make real: all of theirs that are not inside `Abs`, `Re`, `Im` or `Arg`. One that an
/// earlier condition has spoken of stays complex, since that condition may decide before the inequality is reached.
fn real_symbols(statement: &Expr, found: &mut Vec<Expr>) {
    let is_variable = |part: &Expr| part.is_user_symbol() || part.is_unknown_call();
    let mut guarded = FxHashSet::default();
    statement.walk(&mut |part| {
        let links = comparisons(part).unwrap_or_default();
        for side in
            links.iter().filter(|(head, ..)| head.is_order()).flat_map(|&(_, left, right)| [left, right])
        {
            side.walk(&mut |inner| {
                if is_variable(inner) && !guarded.contains(inner) {
                    found.push(inner.clone());
                }
                inner.head_is(|head| {
                    head.is_mathematical() && !matches!(head, B::Abs | B::Re | B::Im | B::Arg)
                })
            });
        }
        if !links.is_empty() || part.is(B::Element) {
            guarded.extend(part.find_all(is_variable));
        }
        true
    });
}

impl Defined {
    pub fn of(expr: &Expr, poles: Poles) -> Self {
        let mut defined = Self { poles, ..Self::default() };
        real_symbols(expr, &mut defined.real);
        defined.add(expr);
        defined
    }

    /// Adds what follows if this has a value too.
    pub fn add(&mut self, expr: &Expr) {
        if expr.is_atom() || !self.parts.insert(expr.clone()) || has_guards(expr) {
            return;
        }
        if let Some(x) = reciprocal_gamma_argument(expr).filter(|_| self.poles == Poles::Zero) {
            return expr.descend(|| self.add(&x));
        }
        let (needs, are_necessary) = requirements(expr);
        for requirement in needs.into_iter().filter(|_| are_necessary) {
            match requirement {
                Requirement::NonZero(value) => self.add_non_zero(&value),
                Requirement::NotPole(value) => self.not_poles.push(value),
                Requirement::Real(value) => {
                    self.real.push(value);
                    self.with_real = None;
                }
                Requirement::Power { base, exponent } => {
                    if self.parts.contains(&base.pow(&exponent.neg())) {
                        self.add_non_zero(&base);
                    }
                }
            }
        }
        expr.descend(|| expr.args().iter().for_each(|arg| self.add(arg)));
    }

    fn add_non_zero(&mut self, value: &Expr) {
        let mut parts = Vec::new();
        non_zero_parts(value, &mut parts);
        for part in parts {
            if self.non_zero.insert(part.clone()) && part.is(B::Plus) {
                self.non_zero.insert(part.neg());
                self.unfactored.push(part.clone());
            }
        }
    }

    /// Whether the expression has a value wherever all this holds.
    pub fn covers(&mut self, facts: &mut Facts, expr: &Expr) -> Result<bool> {
        if expr.is_atom() || self.parts.contains(expr) {
            return Ok(!expr.is_exceptional() || self.parts.contains(expr));
        }
        if let Some(x) = reciprocal_gamma_argument(expr).filter(|_| self.poles == Poles::Zero) {
            return limits::nested(|| self.covers(facts, &x));
        }
        for arg in expr.args() {
            if !limits::nested(|| self.covers(facts, arg))? {
                return Ok(false);
            }
        }
        for requirement in requirements(expr).0 {
            if !self.meets(facts, &requirement)? {
                return Ok(expr.is(B::Binomial) && facts.is_integer(&expr.args()[1])?);
            }
        }
        self.parts.insert(expr.clone());
        Ok(true)
    }

    fn meets(&mut self, facts: &mut Facts, requirement: &Requirement) -> Result<bool> {
        match requirement {
            Requirement::NonZero(value) => self.is_non_zero(facts, value),
            Requirement::NotPole(value) => self.is_not_pole(facts, value),
            Requirement::Real(value) => self.is_real(facts, value),
            Requirement::Power { base, exponent } => Ok(self.is_non_zero(facts, base)?
                || self.has_lower_power(base, exponent)
                || facts.proves(exponent, Signs::POSITIVE)?),
        }
    }

    /// Whether the exponent is a positive multiple of that of a defined power, plus a number that is not negative.
    fn has_lower_power(&self, base: &Expr, exponent: &Expr) -> bool {
        let slope = |exponent: &Expr| exponent.terms().last().map(|term| term.coefficient().clone());
        let is_lower = |lower: &Expr| {
            let ratio = slope(exponent)
                .zip(slope(lower))
                .filter(|_| !lower.is_number())
                .map(|(first, other)| &first / &other);
            let multiple = ratio
                .filter(|ratio| ratio.is_positive())
                .map_or(lower.clone(), |ratio| lower.distribute(&ratio.into()));
            exponent.sub(&multiple).rational().is_some_and(|gap| !gap.is_negative())
        };
        self.parts
            .iter()
            .filter_map(|part| part.binary(B::Power))
            .any(|(first, lower)| first == base && is_lower(lower))
    }

    pub fn is_non_zero(&mut self, facts: &mut Facts, value: &Expr) -> Result<bool> {
        let mut parts = Vec::new();
        non_zero_parts(value, &mut parts);
        for part in parts {
            if !self.is_known_non_zero(facts, part)? && !self.has_non_zero_factors(facts, part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_known_non_zero(&mut self, facts: &mut Facts, value: &Expr) -> Result<bool> {
        if self.non_zero.contains(value)
            || value.is(B::Gamma) && value.args().len() == 1
            || value.is(B::Factorial)
        {
            return Ok(true);
        }
        // Away from the poles of Gamma[z], none of z, z + 1, z + 2, ... is zero.
        let varying = |sum: &Expr| {
            sum.terms().iter().find(|term| !term.is_number()).map(|term| term.coefficient().clone())
        };
        let is_step_from = |z: &Expr| {
            let Some((first, other)) = varying(value).zip(varying(z)) else { return false };
            value.distribute(&(&other / &first).into()).sub(z).as_i64().is_some_and(|step| step >= 0)
        };
        Ok(self.not_poles.iter().any(is_step_from) || facts.proves(value, Signs::NON_ZERO)?)
    }

    fn has_non_zero_factors(&mut self, facts: &mut Facts, value: &Expr) -> Result<bool> {
        for sum in std::mem::take(&mut self.unfactored) {
            factored(&sum)?.inspect(|product| self.add_non_zero(product));
        }
        self.unfactored.clear();
        let product =
            if value.is(B::Plus) && !self.non_zero.contains(value) { factored(value)? } else { None };
        let mut parts = Vec::new();
        non_zero_parts(product.as_ref().unwrap_or(value), &mut parts);
        for part in parts {
            if !self.is_known_non_zero(facts, part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether Gamma is finite at the value.
    pub fn is_not_pole(&mut self, facts: &mut Facts, value: &Expr) -> Result<bool> {
        let gaps =
            self.not_poles.iter().filter_map(|known| algebra::expand(&known.sub(value)).ok()?.as_i64());
        if let Some(gap) = gaps.min().filter(|&gap| gap <= MAX_SHIFT) {
            let steps: Vec<Expr> = (0..gap).map(|step| value.add(&step.into())).collect();
            if self.is_non_zero(facts, &Expr::call(B::Times, steps))? {
                return Ok(true);
            }
        }
        let membership = Expr::call(B::Element, [value.clone(), B::Integers.into()]);
        Ok(facts.proves(value, Signs::POSITIVE | Signs::NON_REAL)?
            || facts.decide(&membership)? == Some(false)
            || facts.proves(&value.add(&1.into()), Signs::POSITIVE)? && self.is_non_zero(facts, value)?)
    }

    fn is_real(&mut self, facts: &mut Facts, value: &Expr) -> Result<bool> {
        if self.real.contains(value) || facts.is_real(value)? {
            return Ok(true);
        }
        if self.with_real.is_none() {
            let membership = Expr::call(B::Element, [Expr::list(self.real.iter().cloned()), B::Reals.into()]);
            self.with_real = Some(facts.given([&membership], true)?);
        }
        self.with_real.as_mut().map_or(Ok(false), |facts| facts.is_real(value))
    }
}

impl Facts {
    /// Whether the output is shown to have a value wherever the input has one.
    pub fn keeps_defined(&mut self, input: &Expr, output: &Expr) -> Result<bool> {
        let has_reciprocal_gamma = input.any(&|part| reciprocal_gamma_argument(part).is_some());
        Ok(Defined::of(input, Poles::Undefined).covers(self, output)?
            && (!has_reciprocal_gamma || Defined::of(input, Poles::Zero).covers(self, output)?))
    }

    /// `keeps_defined` for the powers with symbolic exponents alone, and for divisors that have them.
    pub fn keeps_symbolic_powers_defined(&mut self, input: &Expr, output: &Expr) -> Result<bool> {
        let is_symbolic = |part: &Expr| {
            part.binary(B::Power).is_some_and(|(base, n)| !n.is_number() && !base.is_constant())
        };
        let powers = output.find_all(|part| {
            is_symbolic(part) || part.base_exponent().1.is_negative_number() && part.any(&is_symbolic)
        });
        if powers.is_empty() {
            return Ok(true);
        }
        let mut defined = Defined::of(input, Poles::Undefined);
        for power in powers {
            for requirement in requirements(&power).0 {
                if !defined.parts.contains(&power) && !defined.meets(self, &requirement)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether the output has Gamma outside a denominator only where the input needs it finite too.
    pub fn keeps_zeros_of_gamma(&mut self, input: &Expr, output: &Expr) -> Result<bool> {
        if !input.any(&|part| reciprocal_gamma_argument(part).is_some()) {
            return Ok(true);
        }
        let mut defined = Defined::of(input, Poles::Zero);
        for argument in Defined::of(output, Poles::Zero).not_poles {
            if !defined.is_not_pole(self, &argument)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether one part of a whole statement has a value wherever another has.
    pub fn is_defined_beside(&mut self, whole: &Expr, operand: &Expr, other: &Expr) -> Result<bool> {
        for poles in [Poles::Undefined, Poles::Zero] {
            let mut defined = Defined::of(operand, poles);
            real_symbols(whole, &mut defined.real);
            if !defined.covers(self, other)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
