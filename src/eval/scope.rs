//! Substitution of values for names and slots.

use crate::expr::{Args, B, Expr};
use crate::limits::{self, Error, Result};

pub(super) type Bindings = Vec<(Expr, Expr)>;

pub(super) fn spliced(args: &[Expr]) -> Args {
    args.iter().flat_map(|arg| arg.operands(B::Sequence)).cloned().collect()
}

/// Maps over the head and the arguments, and leaves the result unevaluated.
pub(super) fn map_parts(expr: &Expr, mut change: impl FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    let Some(head) = expr.call_head() else { return Ok(expr.clone()) };
    let new_head = limits::nested(|| change(head))?;
    Ok(match expr.changed_args(&mut change)? {
        None if new_head.is_same(head) => expr.clone(),
        args => Expr::node(new_head, args.unwrap_or_else(|| expr.args().into()), false),
    })
}

/// The name in a local declaration, `x` or `x = value`.
fn declared_name(local: &Expr) -> &Expr {
    local.args().first().unwrap_or(local)
}

/// The names that a `Function`, a `With` or a `Module` binds.
fn local_names(expr: &Expr) -> Vec<&Expr> {
    match (expr.builtin_head(), expr.args()) {
        (Some(B::Function), [parameters, _]) => parameters.operands(B::List).iter().collect(),
        (Some(B::With | B::Module), [locals, _]) => locals.args().iter().map(declared_name).collect(),
        _ => Vec::new(),
    }
}

/// Replaces free names. A local name hides a binding, and is renamed if it would capture a value.
pub(super) fn instantiate(expr: &Expr, bindings: &[(Expr, Expr)]) -> Result<Expr> {
    if bindings.iter().all(|binding| expr.symbol_filter() & binding.0.symbol_filter() == 0) {
        return Ok(expr.clone());
    }
    if expr.is_atom() {
        return Ok(bindings
            .iter()
            .find(|binding| binding.0 == *expr)
            .map_or(expr, |binding| &binding.1)
            .clone());
    }
    let locals = local_names(expr);
    if locals.is_empty() {
        return map_parts(expr, |part| instantiate(part, bindings)).map(splice_sequences);
    }
    let mut inner: Bindings =
        bindings.iter().filter(|binding| !locals.contains(&&binding.0)).cloned().collect();
    let captures = |name: &Expr| bindings.iter().any(|binding| binding.1.contains(name));
    for (local, name) in
        locals.iter().filter(|local| captures(local)).filter_map(|local| Some((local, local.symbol_name()?)))
    {
        let mut fresh = (1..).map(|marks| Expr::named(&format!("{name}{}", "$".repeat(marks))));
        inner.extend(
            fresh
                .find(|fresh| !captures(fresh) && !expr.contains(fresh))
                .map(|fresh| ((*local).clone(), fresh)),
        );
    }
    let declarations = match !expr.is(B::Function) {
        false => instantiate(&expr.args()[0], &inner)?,
        true => expr.args()[0].map_raw(|local| match local.args() {
            [name, value] => {
                Ok(Expr::call(local.head(), [instantiate(name, &inner)?, instantiate(value, bindings)?]))
            }
            _ => instantiate(local, &inner),
        })?,
    };
    Ok(Expr::call(expr.head(), [declarations, limits::nested(|| instantiate(&expr.args()[1], &inner))?]))
}

fn splice_sequences(expr: Expr) -> Expr {
    if expr.args().iter().any(|arg| arg.is(B::Sequence)) {
        Expr::node(expr.head(), spliced(expr.args()), false)
    } else {
        expr
    }
}

pub(super) fn apply_function(function: &Expr, args: &[Expr]) -> Result<Expr> {
    match function.args() {
        [body] => fill_slots(body, function, args),
        [parameters, body] => {
            let parameters = parameters.operands(B::List);
            if parameters.len() > args.len() || !parameters.iter().all(Expr::is_user_symbol) {
                return Err(Error::argument("each parameter must be a symbol, and have an argument"));
            }
            instantiate(body, &parameters.iter().cloned().zip(args.iter().cloned()).collect::<Bindings>())
        }
        _ => Err(Error::argument("takes 1 or 2 arguments")),
    }
}

fn fill_slots(body: &Expr, function: &Expr, args: &[Expr]) -> Result<Expr> {
    let missing = || Error::argument(format!("{} has no argument to stand for", crate::syntax::brief(body)));
    let position = |index: &Expr| {
        index.as_i64().and_then(|index| usize::try_from(index).ok()?.checked_sub(1)).ok_or_else(missing)
    };
    match body.unary() {
        Some((B::Function, _)) => Ok(body.clone()),
        Some((B::Slot, index)) if index.is_zero() => Ok(function.clone()),
        Some((B::Slot, index)) => args.get(position(index)?).cloned().ok_or_else(missing),
        Some((B::SlotSequence, index)) => {
            Ok(Expr::call(B::Sequence, args.get(position(index)?..).ok_or_else(missing)?.iter().cloned()))
        }
        _ => map_parts(body, |part| fill_slots(part, function, args)).map(splice_sequences),
    }
}
