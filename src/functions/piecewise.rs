//! Values that are chosen by conditions. The first branch whose condition holds gives the value.

use crate::expr::{B, Expr, FALSE, ONE, TRUE, ZERO};

/// A value and its condition.
pub(crate) type Branch = (Expr, Expr);

/// The canonical Piecewise: no branch is decided, and the last one differs from the default.
pub(crate) fn of(branches: Vec<Branch>, mut default: Expr) -> Expr {
    let mut kept: Vec<Branch> = Vec::new();
    for (value, condition) in branches.into_iter().filter(|branch| branch.1 != FALSE) {
        if condition == TRUE {
            default = value;
            break;
        }
        match kept.last_mut() {
            Some(last) if last.0 == value => {
                last.1 = Expr::call(
                    B::Or,
                    last.1.operands(B::Or).iter().chain(condition.operands(B::Or)).cloned(),
                );
            }
            _ => kept.push((value, condition)),
        }
    }
    kept.pop_if(|last| last.0 == default);
    if kept.is_empty() {
        return default;
    }
    Expr::call(
        B::Piecewise,
        [Expr::list(kept.into_iter().map(|(value, condition)| Expr::list([value, condition]))), default],
    )
}

/// The branches and the default of a well-formed Piecewise or Boole.
pub(crate) fn written(expr: &Expr) -> Option<(Vec<Branch>, Expr)> {
    match (expr.builtin_head()?, expr.args()) {
        (B::Boole, [condition]) => Some((vec![(ONE, condition.clone())], ZERO)),
        (B::Piecewise, [list, default @ ..]) if list.is(B::List) && default.len() <= 1 => {
            let pair = |pair: &Expr| {
                pair.binary(B::List).map(|(value, condition)| (value.clone(), condition.clone()))
            };
            Some((
                list.args().iter().map(pair).collect::<Option<_>>()?,
                default.first().cloned().unwrap_or(ZERO),
            ))
        }
        _ => None,
    }
}

/// The same for any function that has a formula for each case, wherever that function is defined.
pub(crate) fn branches(expr: &Expr) -> Option<(Vec<Branch>, Expr)> {
    let test = |head: B, a: &Expr, b: &Expr| Expr::call(head, [a.clone(), b.clone()]);
    let single = |value: &Expr, condition: Expr, default: &Expr| {
        Some((vec![(value.clone(), condition)], default.clone()))
    };
    match (expr.builtin_head()?, expr.args()) {
        (B::UnitStep, [x]) => single(&ONE, test(B::GreaterEqual, x, &ZERO), &ZERO),
        (B::Ramp, [x]) => single(x, test(B::GreaterEqual, x, &ZERO), &ZERO),
        (B::KroneckerDelta, [x, other @ ..]) => {
            single(&ONE, test(B::Equal, x, other.first().unwrap_or(&ZERO)), &ZERO)
        }
        (f @ (B::Max | B::Min), [first, last]) => {
            let (high, low) = if f == B::Max { (last, first) } else { (first, last) };
            single(high, test(B::GreaterEqual, last, first), low)
        }
        (f @ (B::Max | B::Min), [others @ .., last]) if !others.is_empty() => {
            let beats = if f == B::Max { B::GreaterEqual } else { B::Less };
            let beats_all = Expr::call(B::And, others.iter().map(|other| test(beats, last, other)));
            single(last, beats_all, &super::call(f, others.iter().cloned()))
        }
        (B::Clip, [x, bounds @ ..]) => {
            let unit = Expr::list([(-1).into(), ONE]);
            let (low, high) =
                bounds.first().unwrap_or(&unit).binary(B::List).filter(|_| bounds.len() <= 1)?;
            Some((
                vec![(low.clone(), test(B::Less, x, low)), (high.clone(), test(B::Greater, x, high))],
                x.clone(),
            ))
        }
        _ => written(expr),
    }
}

/// The canonical form of a Piecewise or Boole whose arguments have been rewritten.
pub(super) fn settled(call: Expr) -> Expr {
    match written(&call) {
        Some((branches, default))
            if call.is(B::Piecewise) || branches[0].1.is_atom() && !branches[0].1.is_user_symbol() =>
        {
            of(branches, default)
        }
        _ => call,
    }
}
