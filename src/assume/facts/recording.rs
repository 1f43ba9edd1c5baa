//! Takes statements into a case.

use super::case::{Case, Statement, expanded, without_shift};
use crate::assume::{Signs, members};
use crate::expr::{B, Expr, ONE};
use crate::functions::{rationalize, reciprocal_gamma_argument};
use crate::limits::{self, Result};
use crate::number::Number;

impl Case {
    pub(super) fn add_atom(&mut self, expr: &Expr, signs: Signs) -> Result<()> {
        let atom = (expanded(expr)?, signs);
        if !self.atoms.contains(&atom) {
            self.atoms.push(atom);
        }
        Ok(())
    }

    fn add_real(&mut self, expr: &Expr) -> Result<()> {
        let core = without_shift(expr);
        if expr.is_constant() || !self.real.insert(core.clone()) {
            return Ok(());
        }
        // A principal root or logarithm is real only if its argument is not negative.
        match (core.builtin_head(), core.args()) {
            (Some(B::Power), [base, exponent])
                if exponent.rational().is_some_and(|p| p.abs() < Number::ONE) =>
            {
                self.add_signed(base, Signs::NON_NEGATIVE)
            }
            (Some(B::Power), [base, exponent]) if exponent.as_i64() == Some(-1) => self.add_real(base),
            (Some(B::Log), [x]) => self.add_signed(x, Signs::POSITIVE),
            (Some(B::ArcSin | B::ArcCos | B::ArcTanh), [x]) => {
                self.add_signed(&ONE.add(x), Signs::NON_NEGATIVE)?;
                self.add_signed(&ONE.sub(x), Signs::NON_NEGATIVE)
            }
            (Some(B::ArcTan | B::ArcSinh | B::ArcCosh | B::Conjugate | B::Sign), [x]) => {
                limits::nested(|| self.add_real(x))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn add_signed(&mut self, expr: &Expr, signs: Signs) -> Result<()> {
        limits::nested(|| self.add_real(expr))?;
        self.add_atom(expr, signs)
    }

    /// Takes the operands of sums, products and integer powers to be real, and the bases of roots.
    fn add_real_parts(&mut self, expr: &Expr) -> Result<()> {
        match (expr.builtin_head(), expr.args()) {
            _ if expr.is_constant() => Ok(()),
            (Some(B::Plus | B::Times), parts) => {
                parts.iter().try_for_each(|part| limits::nested(|| self.add_real_parts(part)))
            }
            (Some(B::Power), [base, exponent]) if exponent.is_integer() => {
                limits::nested(|| self.add_real_parts(base))
            }
            (Some(B::Power), [base, exponent]) if exponent.rational().is_some() => {
                self.add_signed(base, Signs::NON_NEGATIVE)?;
                limits::nested(|| self.add_real_parts(base))
            }
            _ => self.add_real(expr),
        }
    }

    pub(super) fn record(&mut self, statement: &Statement) -> Result<bool> {
        let (head, left, right, assumed) = match statement {
            Statement::Comparison { head, left, right, assumed } => (*head, left, right, *assumed),
            Statement::Other(fact, holds) => {
                if let Some((subject, domain)) = fact.binary(B::Element).filter(|_| *holds) {
                    members(subject).into_iter().try_for_each(|member| self.add_member(member, domain))?;
                }
                return Ok(self.literals.insert(fact.clone(), *holds) != Some(!holds));
            }
        };
        let [left, right] = [left, right].map(|side| rationalize(side, Some(&Number::ZERO)));
        let (left, right, signs) = (left?, right?, Signs::of_comparison(head));
        for side in [&left, &right]
            .into_iter()
            .filter(|side| !matches!(head, B::Equal | B::Unequal) && side.is_finite())
        {
            self.add_real(side)?;
            // With I in it, a real side does not have real parts.
            if assumed && !side.any(&|part| part.number().is_some_and(|number| !number.is_real())) {
                self.add_real_parts(side)?;
            }
        }
        if !left.is_finite() || !right.is_finite() || left.is(B::List) || right.is(B::List) {
            return Ok(true);
        }
        let difference = expanded(&left.sub(&right))?;
        // Algebra would take a reciprocal of Gamma for a quotient, and miss its zeros.
        if difference.any(&|part| reciprocal_gamma_argument(part).is_some()) {
            return Ok(self.literals.insert(Expr::call(head, [left, right]), true) != Some(false));
        }
        if head == B::Equal {
            self.zeros.push(difference.clone());
            self.solve(&difference)?;
            if let Some(value) = difference.without_coefficient().argument_of(B::Im) {
                self.add_real(value)?;
            }
            // `Mod[x, m]` differs from `x` by a multiple of `m`.
            for (side, remainder) in [(&left, &right), (&right, &left)] {
                if let Some((x, modulus)) =
                    side.binary(B::Mod).filter(|(_, m)| m.rational().is_some_and(|m| !m.is_zero()))
                {
                    self.add_member(&x.sub(remainder).div(modulus), &B::Integers.into())?;
                }
            }
        }
        self.add_atom(&difference, signs).map(|()| true)
    }

    fn add_member(&mut self, member: &Expr, domain: &Expr) -> Result<()> {
        if !matches!(domain.as_builtin(), Some(B::Integers | B::Rationals | B::Reals)) {
            return Ok(());
        }
        let member = expanded(member)?;
        self.add_real(&member)?;
        // If `(x + b)/a` is an integer for integers `a` and `b`, so is `x`.
        let (constant, varying) = Some(member.terms())
            .filter(|terms| terms[0].rational().is_some())
            .map_or((&Number::ZERO, member.terms()), |terms| (terms[0].coefficient(), &terms[1..]));
        let single = if let [term] = varying {
            Some(term).filter(|term| term.coefficient().is_rational())
        } else {
            None
        };
        if !domain.is_symbol(B::Reals) {
            self.rationals.extend(single.map(Expr::without_coefficient).into_iter().chain([member.clone()]));
        }
        if domain.is_symbol(B::Integers) {
            let whole = single.filter(|term| {
                term.coefficient().recip().is_integer() && (constant / term.coefficient()).is_integer()
            });
            self.integers.extend(
                whole
                    .map(Expr::without_coefficient)
                    .filter(|kernel| *kernel != member)
                    .into_iter()
                    .chain([member.clone()]),
            );
        }
        Ok(())
    }

    /// Solves an equation for a symbol that occurs once, with a numeric coefficient.
    fn solve(&mut self, zero: &Expr) -> Result<()> {
        let zero = expanded(&self.solved(zero)?)?;
        let is_isolated = |term: &&Expr| {
            let symbol = term.without_coefficient();
            symbol.is_user_symbol()
                && zero.terms().iter().filter(|other| other.contains(&symbol)).count() == 1
        };
        if let Some(term) = zero.terms().iter().rev().find(is_isolated) {
            let (symbol, value) =
                (term.without_coefficient(), term.sub(&zero).distribute(&term.coefficient().recip().into()));
            for known in self.solutions.values_mut() {
                *known = known.substitute_one(&symbol, &value)?;
            }
            self.solutions.insert(symbol, value);
        }
        Ok(())
    }
}
