//! Relations and logic, as far as they are decided with no assumptions.

use super::{done, is_not};
use crate::eval::Context;
use crate::eval::attributes::Attributes as A;
use crate::eval::table::{ANY, Entry, Outcome, builtin};
use crate::expr::{B, Expr, FALSE, TRUE, ZERO};
use crate::functions::{compare, comparisons};

const CONNECTIVE: A = A::FLAT.with(A::HOLD_ALL).with(A::ONE_IDENTITY);

pub(super) static ENTRIES: &[Entry] = &[
    builtin(B::And, 0, ANY, |context, args| connective(context, B::And, args)).with(CONNECTIVE),
    builtin(B::Or, 0, ANY, |context, args| connective(context, B::Or, args)).with(CONNECTIVE),
    builtin(B::Not, 1, 1, |_, args| Ok(crate::assume::negation(&args[0]))),
    builtin(B::Implies, 2, 2, implies),
    builtin(B::Xor, 0, ANY, exclusive_or).with(A::FLAT).with(A::ONE_IDENTITY).with(A::ORDERLESS),
    builtin(B::TrueQ, 1, 1, |_, args| done(args[0] == TRUE)),
    builtin(B::SameQ, 0, ANY, |_, args| done(args.iter().all(|arg| *arg == args[0]))),
    builtin(B::UnsameQ, 0, ANY, |_, args| {
        done(args.iter().collect::<rustc_hash::FxHashSet<_>>().len() == args.len())
    }),
    builtin(B::Equal, 0, ANY, |_, args| relation(B::Equal, args)),
    builtin(B::Unequal, 0, ANY, |_, args| relation(B::Unequal, args)),
    builtin(B::Less, 0, ANY, |_, args| relation(B::Less, args)),
    builtin(B::LessEqual, 0, ANY, |_, args| relation(B::LessEqual, args)),
    builtin(B::Greater, 0, ANY, |_, args| relation(B::Greater, args)),
    builtin(B::GreaterEqual, 0, ANY, |_, args| relation(B::GreaterEqual, args)),
    builtin(B::Inequality, 3, ANY, |_, args| relation(B::Inequality, args)),
    builtin(B::Positive, 1, 1, |_, args| sign_test(B::Greater, &args[0])).with(A::LISTABLE),
    builtin(B::Negative, 1, 1, |_, args| sign_test(B::Less, &args[0])).with(A::LISTABLE),
    builtin(B::NonNegative, 1, 1, |_, args| sign_test(B::GreaterEqual, &args[0])).with(A::LISTABLE),
    builtin(B::NonPositive, 1, 1, |_, args| sign_test(B::LessEqual, &args[0])).with(A::LISTABLE),
    builtin(B::Element, 2, 2, element).unfolding(),
];

/// Evaluates from the left, and stops at the operand that decides.
fn connective(context: &mut Context, head: B, args: &[Expr]) -> Outcome {
    let (neutral, decisive) = if head == B::And { (TRUE, FALSE) } else { (FALSE, TRUE) };
    let mut kept = Vec::new();
    for arg in args {
        match context.value(arg)? {
            value if value == decisive => return done(decisive),
            value if value == neutral => {}
            value => kept.extend_from_slice(value.operands(head)),
        }
    }
    done(if kept.len() > 1 { Expr::call(head, kept) } else { kept.pop().unwrap_or(neutral) })
}

fn implies(_: &mut Context, args: &[Expr]) -> Outcome {
    Ok(match (args[0].as_builtin(), args[1].as_builtin()) {
        (Some(B::False), _) | (_, Some(B::True)) => Some(TRUE),
        (Some(B::True), _) => Some(args[1].clone()),
        (_, Some(B::False)) => Some(Expr::call(B::Not, [args[0].clone()])),
        _ => None,
    })
}

fn exclusive_or(_: &mut Context, args: &[Expr]) -> Outcome {
    let flips = args.iter().filter(|arg| **arg == TRUE).count() % 2 == 1;
    let mut open: Vec<Expr> = args.iter().filter(|arg| **arg != TRUE && **arg != FALSE).cloned().collect();
    let rest = if open.len() > 1 { Expr::call(B::Xor, open) } else { open.pop().unwrap_or(FALSE) };
    done(if flips { Expr::call(B::Not, [rest]) } else { rest })
}

fn relation(head: B, args: &[Expr]) -> Outcome {
    let whole = Expr::call(head, args.iter().cloned());
    let Some(links) = comparisons(&whole) else { return Ok(None) };
    let mut undecided = false;
    for (head, left, right) in links {
        let ordered = !matches!(head, B::Equal | B::Unequal);
        if let Some(side) = [left, right]
            .into_iter()
            .find(|side| ordered && side.number().is_some_and(|number| !number.is_real()))
        {
            return Err(is_not(side, "real, so it has no order"));
        }
        match compare(head, left, right)? {
            Some(false) => return done(false),
            verdict => undecided |= verdict.is_none(),
        }
    }
    Ok((!undecided).then_some(TRUE))
}

fn sign_test(head: B, x: &Expr) -> Outcome {
    if x.number().is_some_and(|number| !number.is_real()) {
        done(false)
    } else {
        Ok(compare(head, x, &ZERO)?.map(Expr::from))
    }
}

/// The domains with a sign, in the order of the comparisons with zero that they stand for.
const SIGNED_DOMAINS: [(B, [B; 4]); 3] = [
    (B::Integers, [B::PositiveIntegers, B::NonNegativeIntegers, B::NegativeIntegers, B::NonPositiveIntegers]),
    (
        B::Rationals,
        [B::PositiveRationals, B::NonNegativeRationals, B::NegativeRationals, B::NonPositiveRationals],
    ),
    (B::Reals, [B::PositiveReals, B::NonNegativeReals, B::NegativeReals, B::NonPositiveReals]),
];
const SIGNS: [B; 4] = [B::Greater, B::GreaterEqual, B::Less, B::LessEqual];

fn in_signed_domain(subject: &Expr, domain: B) -> Option<Expr> {
    let (whole, at) = SIGNED_DOMAINS
        .iter()
        .find_map(|(whole, parts)| Some((*whole, parts.iter().position(|&part| part == domain)?)))?;
    let signs = crate::assume::members(subject)
        .into_iter()
        .map(|member| Expr::call(SIGNS[at], [member.clone(), ZERO]));
    Some(Expr::call(
        B::And,
        [Expr::call(B::Element, [subject.clone(), whole.into()])].into_iter().chain(signs),
    ))
}

fn element(_: &mut Context, args: &[Expr]) -> Outcome {
    if let Some(statement) = args[1].as_builtin().and_then(|domain| in_signed_domain(&args[0], domain)) {
        return done(statement);
    }
    let domain = args[1]
        .as_builtin()
        .filter(|domain| matches!(domain, B::Integers | B::Rationals | B::Reals | B::Complexes));
    let domain = domain.ok_or_else(|| is_not(&args[1], "Integers, Rationals, Reals or Complexes"))?;
    let mut undecided = false;
    for member in crate::assume::members(&args[0]) {
        match crate::assume::constant_in(member, domain)? {
            Some(false) => return done(false),
            verdict => undecided |= verdict.is_none(),
        }
    }
    Ok((!undecided).then_some(TRUE))
}
