//! Parts that an operation must not look into.

use crate::expr::{Expr, ZERO};
use crate::limits::Result;
use rustc_hash::FxHashMap;

/// Hides subexpressions behind symbols that no input can spell.
#[derive(Default)]
pub(crate) struct Frozen(FxHashMap<Expr, Expr>);

impl Frozen {
    pub fn freeze(&mut self, part: &Expr) -> Expr {
        let mut names = (0u64..).map(|clash| Expr::named(&format!("${:x}`{clash}", part.hash_code())));
        names.find(|name| self.0.entry(name.clone()).or_insert_with(|| part.clone()) == part).unwrap_or(ZERO)
    }

    pub fn is_stand_in(symbol: &Expr) -> bool {
        symbol.symbol_name().is_some_and(|name| name.contains('`'))
    }

    pub fn thaw(&self, expr: &Expr) -> Result<Expr> {
        if self.0.is_empty() { Ok(expr.clone()) } else { expr.substitute(&self.0) }
    }
}
