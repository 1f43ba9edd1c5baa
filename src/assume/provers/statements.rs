//! Whether a statement holds in a case.

use crate::assume::facts::case::Case;
use crate::assume::{Signs, sign_test};
use crate::expr::{B, Expr};
use crate::functions::{comparisons, rationalize};
use crate::limits::{self, Result};
use crate::number::Number;

impl Case {
    /// Three-valued `And`.
    pub fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut ask: impl FnMut(&mut Self, T) -> Result<Option<bool>>,
    ) -> Result<Option<bool>> {
        let mut verdict = Some(true);
        for item in items {
            match limits::nested(|| ask(self, item))? {
                Some(false) => return Ok(Some(false)),
                None => verdict = None,
                Some(true) => {}
            }
        }
        Ok(verdict)
    }

    pub fn decide(&mut self, statement: &Expr) -> Result<Option<bool>> {
        let not = |verdict: Option<bool>| verdict.map(|holds| !holds);
        if let Some(links) = comparisons(statement).filter(|_| !self.literals.contains_key(statement)) {
            return self.all(links, |case, (head, left, right)| case.compare(head, left, right));
        }
        match (statement.builtin_head(), statement.args()) {
            _ if self.literals.contains_key(statement) => Ok(self.literals.get(statement).copied()),
            (Some(B::And), parts) => self.all(parts, Self::decide),
            (Some(B::Or), parts) => self.all(parts, |case, part| case.decide(part).map(not)).map(not),
            (Some(B::Not), [inner]) => self.all([inner], Self::decide).map(not),
            (Some(B::Element), [subject, domain]) => self.are_members(subject, domain, false),
            (Some(head), [x]) if sign_test(head).is_some() => {
                let (signs, holding) =
                    (self.signs(x)?, Signs::of_comparison(sign_test(head).unwrap_or(B::Greater)));
                Ok((signs != Signs::NONE && (signs.within(holding) || !signs.allows(holding)))
                    .then(|| signs.within(holding)))
            }
            _ => Ok(statement
                .as_builtin()
                .filter(|truth| matches!(truth, B::True | B::False))
                .map(|truth| truth == B::True)),
        }
    }

    fn compare(&mut self, head: B, left: &Expr, right: &Expr) -> Result<Option<bool>> {
        let (ordered, holding) = (head.is_order(), Signs::of_comparison(head));
        let is_value =
            |side: &Expr| side.is_finite() && !side.head_is(B::is_container) && side.as_str().is_none();
        let signs = match (left.real_infinity(), right.real_infinity()) {
            (Some(sign), None) if self.is_real(right)? => Signs::of_number(&sign.into()),
            (None, Some(sign)) if self.is_real(left)? => Signs::of_number(&(-sign).into()),
            _ if !is_value(left) || !is_value(right) => return Ok(None),
            // An inequality is defined only where its sides are real.
            _ => {
                let difference = rationalize(&left.sub(right), Some(&Number::ZERO))?;
                let mut signs = self.signs(&difference)?.without(Signs::NON_REAL.when(ordered));
                for method in [Self::by_cells, Self::by_calculus] {
                    if signs.allows(holding) && !signs.within(holding) && self.is_real(&difference)? {
                        signs = signs & method(self, &difference)?;
                    }
                }
                signs
            }
        };
        Ok((signs != Signs::NONE && (signs.within(holding) || signs & holding == Signs::NONE))
            .then(|| signs.within(holding)))
    }
}
