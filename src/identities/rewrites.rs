//! The identities that lead towards one set of kernels, which a normal form can then relate.

use super::{Prover, algebraic_numbers, conjugates, equal_arguments, inverses, logarithms, powers, roots};
use crate::assume::Reach;
use crate::expr::{B, Expr};
use crate::limits::{self, Result};
use crate::{algebra, trig};

type Applies = fn(&Expr) -> bool;
type Apply = fn(&Expr, &mut dyn Prover) -> Result<Expr>;

pub(crate) struct Rewrite {
    /// What SimplifySteps shows.
    pub name: &'static str,
    applies: Applies,
    apply: Apply,
    /// Whether its result says what the facts say, and so is better than another form of its size.
    pub states_facts: bool,
}

const fn row(name: &'static str, applies: Applies, apply: Apply) -> Rewrite {
    Rewrite { name, applies, apply, states_facts: false }
}

/// Each is made on the result of the one before.
#[rustfmt::skip]
pub(crate) static REWRITES: &[Rewrite] = &[
    Rewrite { states_facts: true, ..row("Assumptions", has_kernels, |e, prover| prover.facts().refine(e, Reach::Refine)) },
    row("Conjugates", has_conjugates, |e, _| conjugates::through_conjugates(e)),
    row("Polar", |e| e.has_call(|f| f == B::Arg), |e, prover| conjugates::through_arguments(e, prover.facts())),
    row("InverseFunctions", |e| has_inverses(e) || has_logarithms(e), through_inverses),
    row("InverseRelations", has_inverses, |e, prover| inverses::standardize(e, prover.facts())),
    row("Denest", has_roots, |e, _| algebraic_numbers::denest(e)),
    row("Denest", has_roots, |e, prover| roots::denest_by_facts(e, prover.facts())),
    row("Assumptions", has_kernels, |e, prover| prover.facts().refine(e, Reach::Split)),
    row("Rationalize", has_roots, |e, _| roots::rationalize_each(e)),
    row("Bases", has_exponentials, |e, _| powers::through_logarithms(e)),
    row("Logarithms", has_logarithms, |e, _| logarithms::over_coprime_basis(e)),
    row("Exponents", has_exponentials, |e, _| powers::open_exponents(e)),
    row("EqualArguments", has_kernels, equal_arguments::unified),
];

impl Rewrite {
    /// `None` if it does not apply, or leads through forms that are too large.
    pub fn attempt(&self, form: &Expr, prover: &mut dyn Prover) -> Result<Option<Expr>> {
        match prover.allowance(form) {
            Some(size) if (self.applies)(form) => limits::attempt(size, || (self.apply)(form, prover)),
            _ => Ok(None),
        }
    }
}

fn through_inverses(form: &Expr, prover: &mut dyn Prover) -> Result<Expr> {
    if prover.uses_trig() { trig::through_inverses(form) } else { Ok(form.clone()) }
}

fn has_kernels(form: &Expr) -> bool {
    !algebra::is_rational(form)
}

fn has_conjugates(form: &Expr) -> bool {
    form.has_call(|f| matches!(f, B::Re | B::Im | B::Abs | B::Sign | B::Conjugate))
}

fn has_roots(form: &Expr) -> bool {
    form.any(&|part| part.binary(B::Power).is_some_and(|(_, n)| n.is_number() && !n.is_integer()))
}

fn has_exponentials(form: &Expr) -> bool {
    form.any(&|part| part.binary(B::Power).is_some_and(|(_, n)| n.rational().is_none()))
}

pub(crate) fn has_logarithms(form: &Expr) -> bool {
    form.has_call(|head| head == B::Log)
}

pub(crate) fn has_inverses(form: &Expr) -> bool {
    form.has_call(B::is_inverse_trigonometric)
}
