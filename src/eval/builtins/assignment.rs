//! Definitions and attributes.

use super::{done, is_not};
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::definitions::{Definition, owner};
use crate::eval::described::differentiated;
use crate::eval::evaluator::normalized;
use crate::eval::rules::{Rule, unconditional};
use crate::eval::scope::renamed;
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr, NULL};
use crate::limits::{self, Error, Result, warn};
use crate::syntax::brief;
use std::sync::Arc;

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Set, 2, 2, |context, args| {
        assign(context, B::Set, &args[0], &args[1]).map(|()| Some(args[1].clone()))
    })
    .with(A::HOLD_FIRST),
    builtin(B::SetDelayed, 2, 2, |context, args| {
        assign(context, B::SetDelayed, &args[0], &args[1]).map(|()| Some(NULL))
    })
    .with(A::HOLD_ALL),
    builtin(B::AddTo, 2, 2, |context, args| update(&args[0], B::Plus, &args[1], context)).with(A::HOLD_FIRST),
    builtin(B::SubtractFrom, 2, 2, |context, args| update(&args[0], B::Subtract, &args[1], context))
        .with(A::HOLD_FIRST),
    builtin(B::TimesBy, 2, 2, |context, args| update(&args[0], B::Times, &args[1], context))
        .with(A::HOLD_FIRST),
    builtin(B::DivideBy, 2, 2, |context, args| update(&args[0], B::Divide, &args[1], context))
        .with(A::HOLD_FIRST),
    builtin(B::AppendTo, 2, 2, |context, args| update(&args[0], B::Append, &args[1], context))
        .with(A::HOLD_FIRST),
    builtin(B::PrependTo, 2, 2, |context, args| update(&args[0], B::Prepend, &args[1], context))
        .with(A::HOLD_FIRST),
    builtin(B::PreIncrement, 1, 1, |context, args| update(&args[0], B::Plus, &1.into(), context))
        .with(A::HOLD_FIRST),
    builtin(B::Increment, 1, 1, |context, args| update_after(&args[0], B::Plus, context)).with(A::HOLD_FIRST),
    builtin(B::Decrement, 1, 1, |context, args| update_after(&args[0], B::Subtract, context))
        .with(A::HOLD_FIRST),
    builtin(B::Unset, 1, 1, unset).with(A::HOLD_FIRST),
    builtin(B::Clear, 0, ANY, |context, args| clear(context, args, false)).with(A::HOLD_ALL),
    builtin(B::ClearAll, 0, ANY, |context, args| clear(context, args, true)).with(A::HOLD_ALL),
    builtin(B::Attributes, 1, 1, attributes).with(A::HOLD_ALL).with(A::LISTABLE),
    builtin(B::SetAttributes, 2, 2, |context, args| change_attributes(context, args, A::with))
        .with(A::HOLD_FIRST),
    builtin(B::ClearAttributes, 2, 2, |context, args| change_attributes(context, args, A::without))
        .with(A::HOLD_FIRST),
];

fn check_writable(context: &Context, symbol: &Expr) -> Result<()> {
    limits::poll()?;
    if context.attributes(symbol).has(A::PROTECTED) {
        let hint = if symbol.as_builtin().is_some_and(B::is_arithmetic) {
            "; an equation is written with =="
        } else {
            ""
        };
        return Err(Error::argument(format!("{} is protected{hint}", brief(symbol))));
    }
    if symbol.is_user_symbol() { Ok(()) } else { Err(is_not(symbol, "a symbol")) }
}

/// The left side with its arguments evaluated.
fn evaluated_target(context: &mut Context, target: &Expr) -> Result<Expr> {
    match (target.call_head(), target.binary(B::Condition)) {
        (_, Some((inner, test))) => {
            Ok(Expr::call(B::Condition, [limits::nested(|| evaluated_target(context, inner))?, test.clone()]))
        }
        (Some(head), _) if !target.is(B::HoldPattern) => {
            let attributes = context.attributes(head);
            let args = context.arguments(target, attributes)?.unwrap_or_else(|| target.args().into());
            Ok(normalized(head.clone(), args, attributes, false))
        }
        _ => Ok(target.clone()),
    }
}

/// The pattern with its names replaced by their positions, so that `f[x_]` and `f[y_]` are alike.
fn anonymous(pattern: &Expr) -> Result<Expr> {
    let mut names: Vec<(Expr, Expr)> = Vec::new();
    pattern.walk(&mut |part| {
        if let Some((name, _)) =
            part.binary(B::Pattern).filter(|(name, _)| names.iter().all(|known| known.0 != **name))
        {
            names.push((name.clone(), Expr::call(B::Slot, [Expr::int(names.len() as i64)])));
        }
        true
    });
    renamed(pattern, &names)
}

fn assign_part(context: &mut Context, variable: &Expr, indices: &[Expr], value: &Expr) -> Result<()> {
    let indices = indices.iter().map(|index| context.value(index)).collect::<Result<Vec<_>>>()?;
    if let ([inner, first @ ..], true) = (variable.args(), variable.is(B::Part)) {
        let changed = super::lists::with_part(&context.value(variable)?, &indices, value)?;
        return limits::nested(|| assign_part(context, inner, first, &changed));
    }
    check_writable(context, variable)?;
    let current = context.definitions.get(variable).and_then(|definition| definition.value.clone());
    let changed = super::lists::with_part(
        &current.ok_or_else(|| is_not(variable, "a variable with a value"))?,
        &indices,
        value,
    )?;
    limits::poll()?;
    context.definitions.edit(variable, |definition| definition.value = Some(changed));
    Ok(())
}

/// A value at a point is tried before the formulas, and a later formula before an earlier one.
fn define_derivative(context: &mut Context, function: &Expr, rule: Rule) -> Result<()> {
    check_writable(context, function)?;
    let is_at_point = |rule: &Rule| rule.is_literal() && rule.form().head().head().call_head().is_some();
    context.definitions.edit(function, |definition| {
        let rules = Arc::make_mut(&mut definition.derivatives);
        rules.retain(|old| old.pattern != rule.pattern);
        rules.insert(0, rule);
        rules.sort_by_key(|rule| !is_at_point(rule));
    });
    Ok(())
}

/// `target = operation[target, operand]`.
fn update(target: &Expr, operation: B, operand: &Expr, context: &mut Context) -> Outcome {
    let old = context.value(target)?;
    if old == *target {
        return Err(is_not(target, "a variable with a value"));
    }
    done(Expr::call(B::Set, [target.clone(), Expr::call(operation, [old, operand.clone()])]))
}

/// As `update`, with the old value as the result.
fn update_after(target: &Expr, operation: B, context: &mut Context) -> Outcome {
    let old = context.value(target)?;
    Ok(update(target, operation, &1.into(), context)?
        .map(|set| Expr::call(B::CompoundExpression, [set, old])))
}

fn assign(context: &mut Context, head: B, target: &Expr, value: &Expr) -> Result<()> {
    if target.is(B::List) && head == B::Set {
        if !value.is(B::List) || value.args().len() != target.args().len() {
            return Err(is_not(value, "a list of the same shape as the left side"));
        }
        return target
            .args()
            .iter()
            .zip(value.args())
            .try_for_each(|(target, value)| limits::nested(|| assign(context, head, target, value)));
    }
    if let ([variable, indices @ ..], true) = (target.args(), target.is(B::Part)) {
        return assign_part(context, variable, indices, value);
    }
    if let Some(function) = differentiated(unconditional(target)) {
        return define_derivative(context, function, Rule::new(target, value));
    }
    let symbol = owner(unconditional(target));
    check_writable(context, symbol)?;
    if target.is_atom() {
        context.definitions.edit(symbol, |definition| definition.value = Some(value.clone()));
        return Ok(());
    }
    let rule = Rule::new(&evaluated_target(context, target)?, value);
    limits::poll()?;
    if rule.form().is_atom() {
        return Err(Error::argument("the value of a symbol cannot have a condition"));
    }
    if rule.is_literal() && !context.attributes(symbol).has(A::FLAT) {
        context.definitions.edit(symbol, |definition| definition.exact.insert(rule.pattern, rule.body));
        return Ok(());
    }
    let shape = anonymous(&rule.left_side())?;
    let mut rules = rules_without(context, symbol, &rule.left_side())?;
    let mut position = rules.len();
    for (at, old) in rules.iter().enumerate().rev() {
        if is_more_general(context, old, &rule)? {
            position = at;
        }
    }
    let replaced = context
        .definitions
        .get(symbol)
        .and_then(|old| old.rules.iter().position(|old| anonymous(&old.left_side()).as_ref() == Ok(&shape)));
    rules.insert(replaced.unwrap_or(position).min(rules.len()), rule);
    context.definitions.edit(symbol, |definition| definition.rules = Arc::new(rules));
    Ok(())
}

fn rules_without(context: &Context, symbol: &Expr, pattern: &Expr) -> Result<Vec<Rule>> {
    let (rules, shape) =
        (context.definitions.get(symbol).map(|definition| definition.rules.to_vec()), anonymous(pattern)?);
    Ok(rules
        .unwrap_or_default()
        .into_iter()
        .filter(|old| anonymous(&old.left_side()).as_ref() != Ok(&shape))
        .collect())
}

/// Whether `old` covers all that `new` does and more, so that `new` must be tried first.
fn is_more_general(context: &mut Context, old: &Rule, new: &Rule) -> Result<bool> {
    let has_tests =
        |rule: &Rule| rule.left_side().has_call(|head| matches!(head, B::Condition | B::PatternTest));
    let has_sequences = |rule: &Rule| {
        rule.pattern.has_call(|head| matches!(head, B::BlankSequence | B::BlankNullSequence | B::Optional))
    };
    if has_tests(old)
        || has_sequences(new) && !has_sequences(old)
        || !context.matches(&old.pattern, new.form())?
    {
        return Ok(false);
    }
    Ok(has_tests(new)
        || has_sequences(old) && !has_sequences(new)
        || !context.matches(&new.pattern, old.form())?)
}

fn unset(context: &mut Context, args: &[Expr]) -> Outcome {
    let symbol = owner(unconditional(&args[0]));
    check_writable(context, symbol)?;
    let target = evaluated_target(context, &args[0])?;
    let rules = Arc::new(rules_without(context, symbol, &target)?);
    context.definitions.edit(symbol, |definition| {
        definition.value.take_if(|_| target.is_atom());
        definition.exact.remove(&target);
        definition.rules = rules;
    });
    done(NULL)
}

fn clear(context: &mut Context, symbols: &[Expr], with_attributes: bool) -> Outcome {
    for symbol in symbols {
        match check_writable(context, symbol) {
            Err(error) if error.kind() == limits::ErrorKind::Argument => warn(format!("Clear: {error}")),
            outcome => outcome.map(|()| {
                context.definitions.edit(symbol, |definition| {
                    *definition = Definition {
                        attributes: if with_attributes { A::NONE } else { definition.attributes },
                        ..Definition::default()
                    };
                });
            })?,
        }
    }
    done(NULL)
}

fn attributes(context: &mut Context, args: &[Expr]) -> Outcome {
    args[0].symbol_name().ok_or_else(|| is_not(&args[0], "a symbol"))?;
    done(Expr::list(context.attributes(&args[0]).names().map(Expr::from)))
}

fn change_attributes(context: &mut Context, args: &[Expr], change: fn(A, A) -> A) -> Outcome {
    let read = |all: A, name: &Expr| {
        name.as_builtin()
            .and_then(A::from_name)
            .map(|one| all.with(one))
            .ok_or_else(|| is_not(name, "an attribute"))
    };
    let attributes = args[1].operands(B::List).iter().try_fold(A::NONE, read)?;
    let symbols = args[0].operands(B::List);
    if let Some(symbol) = symbols.iter().find(|symbol| !symbol.is_user_symbol()) {
        return Err(is_not(symbol, "a symbol whose attributes can change"));
    }
    for symbol in symbols {
        context
            .definitions
            .edit(symbol, |definition| definition.attributes = change(definition.attributes, attributes));
    }
    done(NULL)
}
