//! Values that depend on conditions.

use super::{done, is_not, series};
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::table::{Entry, Outcome, builtin};
use crate::expr::{B, Expr, FALSE, TRUE};
use crate::functions::{compare, piecewise};
use crate::limits::Result;
use crate::simplify;

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::Piecewise, 1, 2, chosen).with(A::HOLD_ALL),
    builtin(B::Boole, 1, 1, |_, args| {
        Ok((args[0] == TRUE || args[0] == FALSE).then(|| i64::from(args[0] == TRUE).into()))
    })
    .with(A::LISTABLE),
    builtin(B::Clip, 1, 2, clip),
    builtin(B::PiecewiseExpand, 1, 2, |context, args| {
        let (assumptions, expr) =
            (context.assumptions(args.get(1), None)?, context.with_ifs_opened(&args[0])?);
        let expand = |member: &Expr| simplify::piecewise_expand(member, &assumptions);
        if expr.is(B::List) { expr.map(expand) } else { expand(&expr) }.map(Some)
    })
    .on_series(series::on_coefficients)
    .unfolding(),
];

/// A value is evaluated only if its condition may hold.
fn chosen(context: &mut Context, args: &[Expr]) -> Outcome {
    let is_written_out = args[0].is(B::List) && args[0].args().iter().all(|pair| pair.is(B::List));
    let list = if is_written_out { args[0].clone() } else { context.value(&args[0])? };
    let call = Expr::call(B::Piecewise, [list].into_iter().chain(args.get(1).cloned()));
    let (branches, default) = piecewise::written(&call)
        .ok_or_else(|| is_not(&args[0], "a list of pairs of a value and a condition"))?;
    let mut open = Vec::new();
    for (value, condition) in branches {
        match context.value(&condition)? {
            condition if condition == TRUE => return done(piecewise::of(open, context.value(&value)?)),
            condition if condition == FALSE => {}
            condition => open.push((context.value(&value)?, condition)),
        }
    }
    done(piecewise::of(open, context.value(&default)?))
}

fn clip(_: &mut Context, args: &[Expr]) -> Outcome {
    let with_subject = |x: &Expr| Expr::call(B::Clip, [x].into_iter().chain(args.get(1)).cloned());
    if args[0].is(B::List) {
        return done(Expr::call(B::List, args[0].args().iter().map(with_subject)));
    }
    let (bounds, inside) = piecewise::branches(&with_subject(&args[0]))
        .ok_or_else(|| is_not(&args[args.len() - 1], "a pair of bounds"))?;
    for (bound, test) in bounds {
        match compare(test.builtin_head().unwrap_or(B::Less), &args[0], &bound)? {
            Some(true) => return done(bound),
            Some(false) => {}
            None => return Ok(None),
        }
    }
    done(inside)
}

/// Whether evaluating a branch only computes a value.
fn is_formula(branch: &Expr) -> bool {
    !branch.has_call(|head| {
        !head.is_mathematical()
            && !head.is_container()
            && !matches!(head, B::If | B::Which | B::Piecewise | B::Boole | B::Clip | B::Subscript)
    })
}

impl Context {
    /// Writes each undecided If between two formulas as a Piecewise, whose branches algebra can enter.
    pub(super) fn with_ifs_opened(&mut self, expr: &Expr) -> Result<Expr> {
        if !expr.has_call(|head| head == B::If || head == B::Which) {
            return Ok(expr.clone());
        }
        expr.replace(&mut |part| match part.args() {
            [test, yes, no] if part.is(B::If) && is_formula(yes) && is_formula(no) => {
                let mut opened =
                    |branch: &Expr| self.value(branch).and_then(|value| self.with_ifs_opened(&value));
                Ok(Some(piecewise::of(vec![(opened(yes)?, test.clone())], opened(no)?)))
            }
            // With no test that always holds, Which may give Null, which is no value.
            parts @ [.., last, _]
                if part.is(B::Which)
                    && *last == TRUE
                    && parts.len() % 2 == 0
                    && parts.iter().all(is_formula) =>
            {
                let mut opened =
                    |branch: &Expr| self.value(branch).and_then(|value| self.with_ifs_opened(&value));
                let branches = parts.chunks(2).map(|pair| Ok((opened(&pair[1])?, opened(&pair[0])?)));
                Ok(Some(piecewise::of(branches.collect::<Result<_>>()?, 0.into())))
            }
            _ => Ok(None),
        })
    }
}

/// Gives a result its Ifs back, if the input had no Piecewise of its own.
pub(super) fn with_ifs_closed(result: &Expr, input: &Expr) -> Result<Expr> {
    if !input.has_call(|head| head == B::If) || input.has_call(|head| head == B::Piecewise) {
        return Ok(result.clone());
    }
    result.rewrite(&mut |part| {
        let Some((branches, default)) = piecewise::written(part).filter(|_| part.is(B::Piecewise)) else {
            return Ok(None);
        };
        Ok(Some(branches.into_iter().rfold(default, |no, (yes, test)| Expr::call(B::If, [test, yes, no]))))
    })
}
