//! Calls of `Function`.

use super::scope::{Bindings, instantiate, map_parts, splice_sequences};
use crate::expr::{B, Expr};
use crate::limits::{Error, Result};

fn may_bind_names(head: B) -> bool {
    matches!(head, B::Function | B::With | B::Module | B::Pattern)
}

pub(super) fn apply_function(function: &Expr, args: &[Expr]) -> Result<Expr> {
    match function.args() {
        [body] if !body.has_call(may_bind_names) => fill_slots(body, function, args),
        [body] => {
            // The arguments come in by name, so that no local name captures them.
            let name = |at: usize| Expr::named(&format!("$slot`{at}"));
            let names: Vec<Expr> = (1..=args.len()).map(name).collect();
            let values = std::iter::once(function).chain(args).cloned();
            instantiate(
                &fill_slots(body, &name(0), &names)?,
                &(0..).map(name).zip(values).collect::<Bindings>(),
            )
        }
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
