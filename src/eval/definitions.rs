//! What a context knows about its symbols.

use super::Context;
use super::attributes::Attributes;
use super::rules::Rule;
use super::scope::Names;
use crate::expr::Expr;
use crate::limits::Result;
use once_cell::sync::Lazy;
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub(super) type HostFunction = Arc<dyn Fn(&mut Context, &[Expr]) -> Result<Option<Expr>> + Send + Sync>;

pub(super) struct Definition {
    pub value: Option<Expr>,
    /// Rules with no pattern, such as `f[0] = 1`.
    pub exact: FxHashMap<Expr, Expr>,
    /// In the order in which they are tried.
    pub rules: Arc<Vec<Rule>>,
    pub host: Option<HostFunction>,
    /// For `Derivative[...][f]`, and for its calls.
    pub derivatives: Arc<Vec<Rule>>,
    pub description: Option<Arc<super::FunctionDescription>>,
    pub attributes: Attributes,
    /// The clock of `Definitions` at the last change.
    pub changed_at: u64,
}

impl Default for Definition {
    /// Each step of an iterator makes one, so it allocates nothing.
    fn default() -> Self {
        static NO_RULES: Lazy<Arc<Vec<Rule>>> = Lazy::new(Arc::default);
        Self {
            value: None,
            exact: FxHashMap::default(),
            rules: NO_RULES.clone(),
            host: None,
            derivatives: NO_RULES.clone(),
            description: None,
            attributes: Attributes::NONE,
            changed_at: 0,
        }
    }
}

impl Definition {
    fn mentions(&self, symbols: &Names) -> bool {
        let exact = self.exact.iter().flat_map(|(target, value)| [target, value]);
        let rules =
            self.rules.iter().chain(self.derivatives.iter()).flat_map(|rule| [&rule.pattern, &rule.body]);
        self.value.iter().chain(exact).chain(rules).any(|part| symbols.occur_in(part))
    }

    pub fn affects_calls(&self) -> bool {
        !self.exact.is_empty()
            || !self.rules.is_empty()
            || self.host.is_some()
            || !self.derivatives.is_empty()
            || self.description.is_some()
            || self.attributes != Attributes::NONE
    }
}

pub(super) struct Definitions {
    symbols: FxHashMap<Expr, Definition>,
    /// How many symbols have each bit of the symbol filter, and the bits that any has.
    counts: [u32; 32],
    filter: u32,
    /// Counts the changes.
    clock: u64,
}

pub(super) fn assumptions_symbol() -> Expr {
    Expr::named("$Assumptions")
}

impl Default for Definitions {
    fn default() -> Self {
        let mut definitions = Self { symbols: FxHashMap::default(), counts: [0; 32], filter: 0, clock: 0 };
        definitions.edit(&assumptions_symbol(), |definition| definition.value = Some(crate::expr::TRUE));
        definitions
    }
}

impl Definitions {
    /// False only if none of the expression's symbols has a definition.
    #[inline]
    pub fn may_affect(&self, expr: &Expr) -> bool {
        self.may_affect_any(expr.symbol_filter())
    }

    #[inline]
    pub fn may_affect_any(&self, symbol_filter: u32) -> bool {
        symbol_filter & self.filter != 0
    }

    pub fn get(&self, symbol: &Expr) -> Option<&Definition> {
        self.may_affect(symbol).then(|| self.symbols.get(symbol))?
    }

    /// Changes the definition of a user symbol. One that ends up empty is dropped.
    pub fn edit<T>(&mut self, symbol: &Expr, change: impl FnOnce(&mut Definition) -> T) -> T {
        let before = self.symbols.len();
        let definition = self.symbols.entry(symbol.clone()).or_default();
        let outcome = change(definition);
        self.clock += 1;
        definition.changed_at = self.clock;
        if definition.value.is_none() && !definition.affects_calls() {
            self.symbols.remove(symbol);
        }
        let bit = symbol.symbol_filter();
        if let Some(count) = self.counts.get_mut(bit.trailing_zeros() as usize) {
            *count = count.wrapping_add(self.symbols.len().wrapping_sub(before) as u32);
            self.filter = if *count > 0 { self.filter | bit } else { self.filter & !bit };
        }
        outcome
    }

    pub fn clock(&self) -> u64 {
        self.clock
    }

    /// Whether the definition of another symbol has come to mention one of these since a time.
    pub fn others_mention(&self, symbols: &Names, since: u64) -> bool {
        let mut recent = self
            .symbols
            .iter()
            .filter(|(owner, definition)| definition.changed_at > since && !symbols.occur_in(owner));
        recent.any(|(_, definition)| definition.mentions(symbols))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.symbols.keys().filter_map(Expr::symbol_name)
    }
}

impl Context {
    /// Runs `work` with a symbol's value changed, and puts the old one back whatever happens.
    pub(super) fn with_value<T>(
        &mut self,
        symbol: &Expr,
        value: Expr,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let old = self.definitions.edit(symbol, |definition| definition.value.replace(value));
        let outcome = work(self);
        self.definitions.edit(symbol, |definition| definition.value = old);
        outcome
    }
}

/// The symbol that a definition for this left side belongs to.
pub(super) fn owner(mut expr: &Expr) -> &Expr {
    while let Some(head) = expr.call_head() {
        expr = head;
    }
    expr
}
