//! The normal forms of the form at hand. Each is made once, for all the moves that read it.

use super::rational::RationalForm;
use crate::expr::Expr;
use crate::limits::Result;
use crate::trig::NormalForm;
use rustc_hash::FxHashMap;

/// A value that is remembered for the latest form only.
pub(super) struct Latest<T>(Option<(Expr, Option<T>)>);

impl<T> Default for Latest<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Latest<T> {
    /// `None` if an earlier try on this form has failed.
    pub fn of(&mut self, form: &Expr, make: impl FnOnce(&Expr) -> Result<T>) -> Result<Option<&mut T>> {
        if self.0.as_ref().is_none_or(|(known, _)| known != form) {
            self.0 = Some((form.clone(), None));
            self.0 = Some((form.clone(), Some(make(form)?)));
        }
        Ok(self.0.as_mut().and_then(|(_, value)| value.as_mut()))
    }
}

#[derive(Default)]
pub(in crate::simplify) struct NormalForms {
    pub(super) rational: Latest<RationalForm>,
    pub(super) exponential: Latest<NormalForm>,
    /// What the tower has made of each form.
    pub(super) products: FxHashMap<Expr, Vec<Expr>>,
}
