//! Binds each builtin name to its attributes, argument counts and implementation.

use super::Context;
use super::attributes::Attributes;
use super::builtins;
use crate::expr::{B, Expr};
use crate::limits::{self, Counting, Error, Result};
use crate::series::has_series;
use once_cell::sync::Lazy;

/// `None` leaves the call as it is. An argument error does so too, with a warning.
pub(super) type Outcome = Result<Option<Expr>>;
pub(super) type Implementation = fn(&mut Context, &[Expr]) -> Outcome;

pub(super) const ANY: usize = usize::MAX;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub name: B,
    pub attributes: Attributes,
    least: usize,
    most: usize,
    implementation: Implementation,
    /// Whether it goes through each occurrence of a shared part. `None` leaves that to its group.
    unfolds: Option<bool>,
    /// What becomes of a call with a series in it. If this gives nothing, the implementation runs.
    on_series: Option<fn(&Expr) -> Outcome>,
}

pub(super) const fn builtin(name: B, least: usize, most: usize, implementation: Implementation) -> Entry {
    Entry { name, attributes: Attributes::NONE, least, most, implementation, unfolds: None, on_series: None }
}

/// A head that only carries its arguments.
pub(super) const fn inert(name: B) -> Entry {
    builtin(name, 0, ANY, |_, _| Ok(None))
}

impl Entry {
    pub const fn with(mut self, attributes: Attributes) -> Self {
        self.attributes = self.attributes.with(attributes);
        self
    }

    /// It takes time by the distinct nodes of its arguments.
    pub const fn on_graphs(self) -> Self {
        Self { unfolds: Some(false), ..self }
    }

    pub const fn on_series(self, rewrite: fn(&Expr) -> Outcome) -> Self {
        Self { on_series: Some(rewrite), ..self }
    }

    pub const fn unfolding(self) -> Self {
        Self { unfolds: Some(true), ..self }
    }

    pub fn apply(&self, context: &mut Context, call: &Expr) -> Outcome {
        let (count, least, most) = (call.args().len(), self.least, self.most);
        if (least..=most).contains(&count) {
            if let Some(rewrite) = self.on_series.filter(|_| call.args().iter().any(has_series))
                && let Some(rewritten) = rewrite(call)?
            {
                return Ok(Some(rewritten));
            }
            let mut run = || (self.implementation)(context, call.args());
            return if self.unfolds == Some(true) { unfolding(call, run) } else { run() };
        }
        let wanted = match most {
            ANY => format!("at least {least}"),
            _ if most == least => least.to_string(),
            _ => format!("{least} to {most}"),
        };
        let noun = if most == 1 || most == ANY && least == 1 { "argument" } else { "arguments" };
        Err(Error::argument(format!("takes {wanted} {noun}, not {count}")))
    }
}

/// Runs work that takes its input as a tree, and so is bounded by that.
pub(super) fn unfolding<T>(input: &Expr, work: impl FnOnce() -> Result<T>) -> Result<T> {
    limits::check_unfolded(input.parts().map(Expr::size).max().unwrap_or(0))?;
    limits::counting(Counting::Trees, work)
}

/// The evaluator builds these calls itself when the count of arguments fits.
fn mathematical(name: B) -> Entry {
    let (least, most) = name.counts().unwrap_or((0, ANY));
    let numeric = builtin(name, least, most, |_, _| Ok(None)).with(Attributes::NUMERIC);
    let associative = Attributes::FLAT.with(Attributes::ONE_IDENTITY).with(Attributes::ORDERLESS);
    match name {
        B::Min | B::Max => numeric.with(associative),
        B::Plus | B::Times => numeric.with(associative).with(Attributes::LISTABLE),
        B::Power => numeric.with(Attributes::LISTABLE).with(Attributes::ONE_IDENTITY),
        _ => numeric.with(Attributes::LISTABLE),
    }
}

static TABLE: Lazy<Vec<Entry>> = Lazy::new(|| {
    let mut table: Vec<Entry> = B::ALL
        .iter()
        .map(|&name| if name.is_mathematical() { mathematical(name) } else { inert(name) })
        .collect();
    builtins::GROUPS.iter().copied().flatten().for_each(|entry| table[entry.name as usize] = *entry);
    for entry in builtins::ALGEBRAIC_GROUPS.iter().copied().flatten() {
        let on_series = entry.on_series.or(Some(builtins::series::refused));
        table[entry.name as usize] = Entry { unfolds: entry.unfolds.or(Some(true)), on_series, ..*entry };
    }
    for entry in table.iter_mut().filter(|entry| !entry.name.yields()) {
        *entry = entry.with(Attributes::PROTECTED);
    }
    table
});

pub(super) fn entry(name: B) -> &'static Entry {
    &TABLE[name as usize]
}
