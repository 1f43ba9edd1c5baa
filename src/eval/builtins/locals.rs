//! Local constants and variables.

use super::is_not;
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::scope::{Bindings, Names, instantiate};
use crate::eval::table::{Entry, Outcome, builtin};
use crate::expr::{B, Expr};
use crate::limits::{Error, Result};
use crate::syntax::brief;
use rustc_hash::FxHashSet;

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::With, 2, 2, with).with(A::HOLD_ALL),
    builtin(B::Module, 2, 2, module).with(A::HOLD_ALL),
    builtin(B::Block, 2, 2, block).with(A::HOLD_ALL),
];

fn with(context: &mut Context, args: &[Expr]) -> Outcome {
    if !args[0].is(B::List) {
        return Err(is_not(&args[0], "a list of assignments"));
    }
    let mut bindings = Vec::new();
    for local in args[0].args() {
        let (name, value) = local
            .binary(B::Set)
            .filter(|(name, _)| name.is_user_symbol())
            .ok_or_else(|| is_not(local, "an assignment to a symbol"))?;
        bindings.push((name.clone(), context.value(value)?));
    }
    instantiate(&args[1], &bindings).map(Some)
}

/// The names in `{x, y = value}`, with their first values, which are computed outside the scope.
fn declarations(context: &mut Context, list: &Expr) -> Result<Vec<(Expr, Option<Expr>)>> {
    if !list.is(B::List) {
        return Err(is_not(list, "a list of local variables"));
    }
    let mut written: Vec<(&Expr, Option<&Expr>)> = Vec::new();
    let mut seen = FxHashSet::default();
    for local in list.args() {
        let (name, value) = local.binary(B::Set).map_or((local, None), |(name, value)| (name, Some(value)));
        if !name.is_user_symbol() {
            return Err(is_not(local, "a symbol or an assignment to one"));
        }
        if !seen.insert(name) {
            return Err(Error::argument(format!("{} is declared twice", brief(name))));
        }
        written.push((name, value));
    }
    let evaluated = |(name, value): (&Expr, Option<&Expr>)| {
        Ok((name.clone(), value.map(|value| context.value(value)).transpose()?))
    };
    written.into_iter().map(evaluated).collect()
}

/// Names such as `t$3`, which the context and the Module do not use.
fn fresh_names(context: &mut Context, locals: &[&Expr], module: &[Expr]) -> Vec<Expr> {
    loop {
        let mut fresh = |local: &&Expr| loop {
            context.module_count += 1;
            let name =
                Expr::named(&format!("{}${}", local.symbol_name().unwrap_or_default(), context.module_count));
            if context.definitions.get(&name).is_none() {
                break name;
            }
        };
        let names: Vec<Expr> = locals.iter().map(&mut fresh).collect();
        let set = Names::new(&names);
        if !module.iter().any(|part| set.occur_in(part)) {
            return names;
        }
    }
}

/// The locals get new names. Their definitions are dropped at the end, unless something still refers to one.
fn module(context: &mut Context, args: &[Expr]) -> Outcome {
    let declared = declarations(context, &args[0])?;
    let written: Vec<&Expr> = declared.iter().map(|(name, _)| name).collect();
    let locals = fresh_names(context, &written, args);
    let renaming: Bindings = written.into_iter().cloned().zip(locals.iter().cloned()).collect();
    let body = instantiate(&args[1], &renaming)?;
    for (local, (_, value)) in locals.iter().zip(declared) {
        context.definitions.edit(local, |definition| definition.value = value);
    }
    let start = context.definitions.clock();
    let outcome = context.value(&body);
    let locals = Names::new(&locals);
    let is_returned = outcome.as_ref().is_ok_and(|value| locals.occur_in(value));
    if !is_returned && !context.definitions.others_mention(&locals, start) {
        locals.iter().for_each(|local| _ = context.definitions.edit(local, std::mem::take));
    }
    outcome.map(Some)
}

/// The symbols lose their definitions while the body is evaluated, and get them back whatever happens.
fn block(context: &mut Context, args: &[Expr]) -> Outcome {
    let mut saved = Vec::new();
    for (name, value) in declarations(context, &args[0])? {
        let old = context.definitions.edit(&name, |definition| {
            let old = std::mem::take(definition);
            definition.value = value;
            old
        });
        saved.push((name, old));
    }
    let outcome = context.value(&args[1]);
    for (name, old) in saved {
        context.definitions.edit(&name, |definition| *definition = old);
    }
    outcome.map(Some)
}
