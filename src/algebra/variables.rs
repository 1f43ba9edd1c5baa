//! Variables and PolynomialQ.

use crate::expr::{B, Expr};

/// The kernels that are not constant, in canonical order.
pub(crate) fn variables(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.walk(&mut |part| {
        let opens = match part.binary(B::Power) {
            Some((_, exponent)) => exponent.rational().is_some(),
            None => part.head_is(|head| head.is_arithmetic() || head.is_container()),
        };
        if !opens && !part.is_constant() && part.as_builtin().is_none_or(B::yields) && !part.is_exceptional()
        {
            found.push(part.clone());
        }
        opens
    });
    crate::expr::sort(&mut found);
    found.dedup();
    found
}

pub(crate) fn is_polynomial(expr: &Expr, variables: &[Expr]) -> bool {
    let all = |parts: &[Expr]| expr.descend(|| parts.iter().all(|part| is_polynomial(part, variables)));
    match (expr.builtin_head(), expr.args()) {
        (Some(head), _) if head.is_container() => false,
        _ if variables.contains(expr) || !variables.iter().any(|variable| expr.contains(variable)) => true,
        (Some(B::Plus | B::Times), parts) => all(parts),
        (Some(B::Power), [_, exponent]) => {
            exponent.is_integer() && !exponent.is_negative_number() && all(&expr.args()[..1])
        }
        _ => false,
    }
}

/// Whether no identity can tie the kernels: they are symbols, or unknown calls on atoms.
pub(crate) fn has_free_kernels(expr: &Expr) -> bool {
    let mut are_free = true;
    expr.walk(&mut |part| {
        let is_integer_power = part.binary(B::Power).is_some_and(|(_, exponent)| exponent.is_integer());
        let opens = is_integer_power || part.head_is(|head| matches!(head, B::Plus | B::Times | B::List));
        let is_free_call = part.is_unknown_call() && part.args().iter().all(Expr::is_atom);
        are_free &= opens || part.is_number() || part.is_user_symbol() || is_free_call;
        opens
    });
    are_free
}

pub(crate) fn is_ring_operation(expr: &Expr) -> bool {
    expr.is(B::Plus) || expr.is(B::Times) || expr.binary(B::Power).is_some_and(|(_, n)| n.is_integer())
}

/// Whether the form is a rational function of symbols.
pub(crate) fn is_rational(form: &Expr) -> bool {
    !form.any(&|part| !part.is_atom() && !is_ring_operation(part))
}
