//! What follows directly from the statements of a case, and whether they contradict each other.

use super::case::{Case, SMALL};
use super::interval::Interval;
use super::polyhedron::{Constraint, Polyhedron};
use crate::algebra;
use crate::assume::Signs;
use crate::expr::{B, Expr, ONE};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Domain;

impl Case {
    /// The terms over monomials, and the constant, of a sum with rational coefficients.
    fn linear_form(&mut self, sum: &Expr) -> Option<(Vec<(usize, Number)>, Number)> {
        sum.terms()
            .iter()
            .all(|term| term.coefficient().is_rational() && term.coefficient().bits() < 4096)
            .then(|| {
                let varying = sum.terms().iter().filter(|term| !term.is_number());
                let terms = varying
                    .map(|term| {
                        (self.monomials.insert_full(term.without_coefficient()).0, term.coefficient().clone())
                    })
                    .collect();
                (terms, sum.terms()[0].number().cloned().unwrap_or(Number::ZERO))
            })
    }

    pub(super) fn build_polyhedron(&mut self) -> Result<bool> {
        let mut constraints = Vec::new();
        for (atom, signs) in self.atoms.clone().into_iter().filter(|atom| !atom.1.allows(Signs::NON_REAL)) {
            let Some((terms, constant)) = self.linear_form(&atom) else { continue };
            let whole = terms.iter().all(|term| self.integers.contains(&self.monomials[term.0]));
            for (side, _) in
                [(1, Signs::NEGATIVE), (-1, Signs::POSITIVE)].into_iter().filter(|side| !signs.allows(side.1))
            {
                let content = if whole && !terms.is_empty() {
                    terms.iter().fold(Number::ZERO, |common, term| common.gcd(&term.1))
                } else {
                    Number::ONE
                };
                let scale = &Number::from(side) / &content;
                let (mut constant, mut strict) = (&constant * &scale, !signs.allows(Signs::ZERO));
                if whole {
                    (constant, strict) =
                        (if strict { &constant.ceiling() - &Number::ONE } else { constant.floor() }, false);
                }
                constraints.push(Constraint {
                    terms: terms.iter().map(|(at, c)| (*at, c * &scale)).collect(),
                    constant,
                    strict,
                });
            }
        }
        let Some(polyhedron) = Polyhedron::new(self.monomials.len(), &constraints)? else { return Ok(false) };
        self.polyhedron = polyhedron;
        self.forget();
        Ok(true)
    }

    fn forget(&mut self) {
        self.known = Default::default();
    }

    fn add_bounds(&mut self, expr: &Expr, range: &Interval) -> Result<()> {
        for (bound, side) in [(&range.low, 1), (&range.high, -1)] {
            if let Some(end) = bound {
                let signs = Signs::POSITIVE | Signs::ZERO.when(!end.open);
                self.add_atom(&expr.sub(&(&end.value).into()).mul(&side.into()), signs)?;
            }
        }
        Ok(())
    }

    /// Adds linear consequences of what is not linear. False if a contradiction shows.
    pub(super) fn derive(&mut self, given: usize) -> Result<bool> {
        let built = self.monomials.clone();
        for monomial in built.iter().filter(|monomial| !monomial.is_user_symbol()) {
            if self.refuelled().is_real(monomial)? {
                let range = self.structural_range(monomial)?;
                self.add_bounds(monomial, &range)?;
                self.derive_inside(monomial)?;
            }
        }
        let is_linear = |atom: &Expr| {
            atom.terms().iter().all(|term| term.is_constant() || term.without_coefficient().is_user_symbol())
        };
        for at in 0..given {
            let (atom, signs) = self.atoms[at].clone();
            if is_linear(&atom) {
                continue;
            }
            self.refuelled().derive_factor(&atom, signs)?;
            if let Some(simpler) = self.refuelled().with_same_sign(&atom)? {
                self.add_atom(&simpler, signs & Signs::REAL)?;
            }
            if let Some((variable, range)) = self.univariate_range(&atom)? {
                if range.is_empty() {
                    return Ok(false);
                }
                self.add_bounds(&variable, &range)?;
            }
        }
        Ok(true)
    }

    /// What bounds on a function say about its real argument.
    fn derive_inside(&mut self, kernel: &Expr) -> Result<()> {
        let (Some(head), Some(x)) =
            (kernel.builtin_head(), kernel.args().iter().find(|arg| !arg.is_constant()))
        else {
            return Ok(());
        };
        if !self.is_real(x)? {
            return Ok(());
        }
        let range = self.range(kernel)?;
        match (head, kernel.args()) {
            (B::Abs, _) => self
                .add_signed(&kernel.sub(x), Signs::NON_NEGATIVE)
                .and_then(|()| self.add_signed(&kernel.add(x), Signs::NON_NEGATIVE)),
            (B::Log, _) => self.add_bounds(x, &range.through(crate::flint::BallFunction::Exp)),
            (B::Power, [base, _]) if base.is_symbol(B::E) => {
                self.add_bounds(x, &range.through(crate::flint::BallFunction::Log))
            }
            (B::Power, [_, root]) => match root.rational().and_then(|root| root.recip().as_i64()) {
                Some(order) if order > 1 => self.add_bounds(x, &range.powi(order)),
                _ => Ok(()),
            },
            (
                B::Sign | B::Sinh | B::Tanh | B::ArcSin | B::ArcTan | B::ArcSinh | B::ArcTanh | B::CubeRoot,
                [_],
            ) => self.add_bounds(x, &Interval::of_signs(range.signs())),
            _ => Ok(()),
        }
    }

    /// In a product of known sign, the one factor of unknown sign has a known one too.
    fn derive_factor(&mut self, atom: &Expr, signs: Signs) -> Result<()> {
        let Some(product) = limits::attempt(SMALL, || algebra::factor(atom, &Domain::Rationals))?
            .filter(|product| !product.is(B::Plus))
        else {
            return Ok(());
        };
        let (mut rest, mut open) = (signs, Vec::new());
        for factor in product.factors() {
            let (base, exponent) = factor.base_exponent();

            if !base.is_constant()
                && exponent.is_number()
                && (!signs.allows(Signs::ZERO) || exponent.is_negative_number())
            {
                self.add_atom(base, Signs::NON_ZERO)?;
            }
            let factor_signs = self.signs(factor)?.without(Signs::ZERO.when(!signs.allows(Signs::ZERO)));
            if factor_signs.is_strict() && (factor.is_constant() || product.factors().len() > 1) {
                rest = rest.times(factor_signs)
            } else {
                open.push((base, exponent))
            }
        }
        match open[..] {
            [(base, exponent)] if rest == Signs::ZERO && exponent.is_number() => self.add_signed(base, rest),
            [(base, exponent)]
                if exponent.is_integer()
                    && !exponent.coefficient().is_even()
                    && !rest.allows(Signs::NON_REAL) =>
            {
                if exponent.coefficient().abs().is_one() || self.is_real(base)? {
                    self.add_signed(base, rest)
                } else {
                    Ok(())
                }
            }
            _ => Ok(()),
        }
    }

    pub(super) fn is_consistent(&mut self, given: usize) -> Result<bool> {
        self.forget();
        for at in 0..given {
            let (atom, signs) = self.atoms[at].clone();
            let in_polyhedron = atom
                .terms()
                .iter()
                .all(|term| term.rational().is_some() || term.without_coefficient().is_user_symbol());
            if (!in_polyhedron || signs.allows(Signs::NON_REAL) || !self.solutions.is_empty() && given < 12)
                && self.refuelled().signs(&atom)? & signs == Signs::NONE
            {
                return Ok(false);
            }
        }
        for (fact, holds) in self.literals.clone() {
            if let Some((subject, domain)) = fact.binary(B::Element)
                && (!holds || given > 0)
                && self.refuelled().are_members(subject, domain, holds)? == Some(!holds)
            {
                return Ok(false);
            }
        }
        Ok(self.zeros.len() < 2
            || limits::attempt(SMALL, || algebra::reductions(&ONE, &self.zeros, 1))? != Some(None))
    }
}
