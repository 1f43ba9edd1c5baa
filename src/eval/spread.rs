//! Evaluates the members of a list, or the terms of a sum, on several threads.
//!
//! That is done only for a closed expression: one that neither reads nor changes its context. Each
//! thread can then use a new context of its own.

use super::Context;
use super::definitions::assumptions_symbol;
use crate::expr::{Args, B, Expr, TRUE};
use crate::limits::{self, Pile, Result};
use std::sync::atomic::{AtomicU64, Ordering};

/// Plain formulas are worth spreading from this many, with this size in all.
const MANY_FORMULAS: usize = 32;
const LARGE: u64 = 4096;

/// These call no function of the user's unless an option names it, and an option is not closed.
const OPERATIONS: &[B] = &[
    B::Together,
    B::Cancel,
    B::Factor,
    B::Expand,
    B::ExpandAll,
    B::Apart,
    B::MultivariateApart,
    B::PolynomialGCD,
    B::PolynomialLCM,
    B::Resultant,
    B::Discriminant,
    B::TrigExpand,
    B::TrigReduce,
    B::TrigFactor,
    B::D,
    B::N,
    B::Simplify,
    B::FullSimplify,
];

impl Context {
    #[inline]
    pub(super) fn can_spread_arguments(&self, call: &Expr) -> bool {
        self.has_threads()
            && is_worth_spreading(call)
            && !call.is_mostly_shared()
            && self.has_no_assumptions()
            && self.is_closed(call)
    }

    /// The values of the arguments of a closed call.
    pub(super) fn spread_arguments(&self, call: &Expr) -> Result<Args> {
        let (args, size) = (call.args(), AtomicU64::new(0));
        let values = limits::build_in_ranges(args.len(), |range| {
            let (mut context, mut values) = (Self::new(), Pile(Vec::with_capacity(range.len())));
            (context.recursion, context.frames) = (self.recursion, self.frames);
            for arg in &args[range] {
                limits::tick()?;
                let value = context.value(arg)?;
                limits::check_size((size.fetch_add(value.size(), Ordering::Relaxed) + value.size()) as f64)?;
                values.0.push(value);
            }
            Ok(values)
        })?;
        Ok(values.into())
    }

    fn has_no_assumptions(&self) -> bool {
        self.definitions.get(&assumptions_symbol()).is_some_and(|definition| definition.value == Some(TRUE))
    }

    fn is_closed(&self, expr: &Expr) -> bool {
        if expr.is_settled() && !self.definitions.may_affect(expr) {
            return true;
        }
        let Some(head) = expr.call_head() else { return self.definitions.get(expr).is_none() };
        let is_closed_head = match head.as_builtin() {
            _ if self.definitions.get(head).is_some() => false,
            Some(builtin) => {
                builtin.is_mathematical() || builtin.is_container() || OPERATIONS.contains(&builtin)
            }
            None => head.is_user_symbol() && head.symbol_name().and_then(B::from_name).is_none(),
        };
        is_closed_head
            && !limits::failed()
            && expr.descend(|| expr.args().iter().all(|arg| self.is_closed(arg)))
    }
}

fn is_worth_spreading(call: &Expr) -> bool {
    let pending = || call.args().iter().filter(|arg| !arg.is_settled());
    let has_operations = || {
        pending().flat_map(Expr::factors).filter(|arg| arg.head_is(|head| OPERATIONS.contains(&head))).count()
            > 1
    };
    (call.is(B::List) || call.is(B::Plus))
        && (call.size() >= LARGE && pending().count() >= MANY_FORMULAS || has_operations())
        && limits::is_parallel()
}
