//! Options, given as rules after the other arguments.

use crate::expr::{B, Expr, FALSE, TRUE};
use crate::limits::{Error, Result};
use crate::syntax::brief;

pub(super) struct Options<'a>(Vec<(B, &'a Expr)>);

fn as_rule(expr: &Expr) -> Option<(&Expr, &Expr)> {
    expr.binary(B::Rule).or(expr.binary(B::RuleDelayed))
}

pub(super) fn bad_option(name: B, value: &Expr, wanted: &str) -> Error {
    Error::argument(format!("{} -> {} is not {wanted}", name.name(), brief(value)))
}

impl<'a> Options<'a> {
    /// Splits off the options. Of the other arguments there must be at least one, and at most `most`.
    pub fn split(args: &'a [Expr], most: usize, known: &[B]) -> Result<(&'a [Expr], Self)> {
        let is_option = |arg: &Expr| {
            !arg.args().is_empty() && arg.operands(B::List).iter().all(|item| as_rule(item).is_some())
        };
        let count = args.iter().rposition(|arg| !is_option(arg)).map_or(1, |last| last + 1).min(args.len());
        if let Some(extra) = args[..count].get(most) {
            return Err(Error::argument(format!("an option is expected in place of {}", brief(extra))));
        }
        let named = |(name, value): (&Expr, &'a Expr)| {
            let builtin = name.as_builtin().filter(|name| known.contains(name));
            builtin
                .map(|name| (name, value))
                .ok_or_else(|| Error::argument(format!("{} is not one of its options", brief(name))))
        };
        let rules = args[count..].iter().flat_map(|arg| arg.operands(B::List)).filter_map(as_rule);
        Ok((&args[..count], Self(rules.map(named).collect::<Result<_>>()?)))
    }

    pub fn get(&self, name: B) -> Option<&'a Expr> {
        self.0.iter().find(|option| option.0 == name).map(|option| option.1)
    }

    pub fn flag(&self, name: B, default: bool) -> Result<bool> {
        match self.get(name) {
            None => Ok(default),
            Some(value) if *value == TRUE || *value == FALSE => Ok(*value == TRUE),
            Some(value) => Err(bad_option(name, value, "True or False")),
        }
    }
}
