//! Whether two statements hold at the same points.

use crate::algebra;
use crate::assume::{Facts, points_between_roots};
use crate::expr::{B, Expr, FALSE, TRUE, ZERO};
use crate::functions::{comparisons, reciprocal_gamma_argument};
use crate::limits::{self, Result};
use crate::ring::Domain;
use rustc_hash::FxHashMap;

const FACTORING_SIZE: u64 = 20_000;
/// All truth values are tried for this many propositions.
const MAX_PROPOSITIONS: usize = 8;

pub(super) type Values = FxHashMap<Expr, Expr>;

pub(super) fn is_statement(side: &Expr) -> bool {
    side.head_is(|head| head.is_container() && head != B::List || head == B::Element)
        || *side == TRUE
        || *side == FALSE
}

/// Each equation as the alternatives that an irreducible factor is zero.
fn by_factors(statement: &Expr) -> Result<Expr> {
    statement.replace(&mut |part| {
        let (Some(head @ (B::Equal | B::Unequal)), [left, right]) = (part.builtin_head(), part.args()) else {
            return Ok(None);
        };
        let difference = left.sub(right);
        if !difference.is_finite()
            || left.is(B::List)
            || difference.any(&|inner| reciprocal_gamma_argument(inner).is_some())
        {
            return Ok(None);
        }
        let Some(product) =
            limits::attempt(FACTORING_SIZE, || algebra::factor(&difference, &Domain::Rationals))?
        else {
            return Ok(None);
        };
        let vanishing =
            product.factors().iter().filter(|factor| !factor.base_exponent().1.is_negative_number()).map(
                |factor| match factor.base_exponent() {
                    (base, exponent) if exponent.rational().is_some() => base.clone(),
                    _ => factor.clone(),
                },
            );
        let tests = vanishing.map(|factor| Expr::call(head, [factor, ZERO]));
        Ok(Some(Expr::call(if head == B::Equal { B::Or } else { B::And }, tests)))
    })
}

/// Absolute values of reals compare as their squares do.
fn with_squares(statement: &Expr, facts: &mut Facts) -> Result<Expr> {
    statement.replace(&mut |part| {
        let (Some(head), [left, right]) =
            (part.builtin_head().filter(|head| head.is_comparison()), part.args())
        else {
            return Ok(None);
        };
        let Some((a, b)) = left.argument_of(B::Abs).zip(right.argument_of(B::Abs)) else { return Ok(None) };
        Ok((facts.is_real(a)? && facts.is_real(b)?).then(|| Expr::call(head, [a.powi(2), b.powi(2)])))
    })
}

/// Whether neither can hold while the other fails.
pub(super) fn are_equivalent(a: &Expr, b: &Expr, facts: &mut Facts) -> Result<bool> {
    let factored = [by_factors(&with_squares(a, facts)?)?, by_factors(&with_squares(b, facts)?)?];
    for [a, b] in [[a.clone(), b.clone()], factored] {
        let implies = |first: &Expr, second: &Expr| {
            facts.given([first], true)?.given([second], false)?.is_shown_impossible()
        };
        if implies(&a, &b)? && implies(&b, &a)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The symbols that stand where a statement does.
pub(super) fn propositions(statement: &Expr, found: &mut Vec<Expr>) {
    if statement.head_is(B::is_logical) {
        statement.descend(|| statement.args().iter().for_each(|part| propositions(part, found)));
    } else if statement.is_user_symbol() && !found.contains(statement) {
        found.push(statement.clone());
    }
}

/// `None` unless the statement is defined at the point, and decided.
pub(super) fn truth_at(statement: &Expr, values: &Values) -> Result<Option<bool>> {
    let operands = || {
        statement
            .args()
            .iter()
            .map(|part| limits::nested(|| truth_at(part, values)))
            .collect::<Result<Option<Vec<bool>>>>()
    };
    Ok(match statement.builtin_head() {
        Some(B::And | B::List) => operands()?.map(|all| !all.contains(&false)),
        Some(B::Or) => operands()?.map(|all| all.contains(&true)),
        Some(B::Not) => operands()?.map(|all| !all.contains(&true)),
        Some(B::Xor) => operands()?.map(|all| all.into_iter().fold(false, |odd, next| odd != next)),
        Some(B::Implies) => operands()?.map(|all| all != [true, false]),
        _ => {
            let atom = statement.substitute(values)?;
            let is_defined = |&(head, left, right): &(B, &Expr, &Expr)| {
                [left, right].iter().all(|side| {
                    side.is_constant()
                        && (!head.is_order() || crate::functions::constant_sign(side).is_some())
                })
            };
            let divides_by_zero = statement
                .find_all(|part| !part.is_atom())
                .iter()
                .any(|part| part.substitute(values).is_ok_and(|value| value.is_exceptional()));
            if divides_by_zero || !comparisons(&atom).unwrap_or_default().iter().all(is_defined) {
                None
            } else {
                Facts::new(&TRUE)?.decide(&atom)?
            }
        }
    })
}

/// The point itself, and those at which one variable is moved to where some comparison changes its truth.
pub(super) fn points_near(
    point: &Values,
    statements: &Expr,
    propositions: &[Expr],
    moved: Option<&Expr>,
) -> Result<Vec<Values>> {
    let mut points = vec![point.clone()];
    if let Some(moved) = moved {
        let mut others = point.clone();
        others.remove(moved);
        let mut differences = Vec::new();
        for relation in statements.find_all(|part| comparisons(part).is_some()) {
            for (_, left, right) in comparisons(&relation).unwrap_or_default() {
                let difference = left.sub(right).substitute(&others)?;
                // A modulus changes sides where its argument, or the negative of that, does.
                for sign in [1, -1] {
                    differences
                        .push(difference.replace(&mut |part| {
                            Ok(part.argument_of(B::Abs).map(|x| x.mul(&sign.into())))
                        })?);
                }
            }
        }
        differences.dedup();
        differences.retain(|difference| difference.is_finite() && difference.contains(moved));
        let mut places: Vec<Expr> =
            points_between_roots(&differences, moved)?.into_iter().map(Expr::from).collect();
        for difference in &differences {
            places.extend(
                limits::attempt(FACTORING_SIZE, || algebra::roots(difference, moved))?.unwrap_or_default(),
            );
        }
        points.extend(
            places
                .into_iter()
                .map(|place| others.clone().into_iter().chain([(moved.clone(), place)]).collect::<Values>()),
        );
    }
    let assignments = 0..1usize << propositions.len().min(MAX_PROPOSITIONS);
    let assigned = |point: &Values, bits: usize| {
        let truths = propositions
            .iter()
            .enumerate()
            .map(|(at, name)| (name.clone(), Expr::from(at < MAX_PROPOSITIONS && bits >> at & 1 == 1)));
        point.clone().into_iter().chain(truths).collect()
    };
    Ok(assignments.flat_map(|bits| points.iter().map(move |point| assigned(point, bits))).collect())
}
