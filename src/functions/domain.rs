//! Where an expression is defined, as conditions on its parts. `assume::Defined` reasons with them.

use super::table::row_of;
use crate::expr::{B, Expr};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Requirement {
    NonZero(Expr),
    Real(Expr),
    /// Neither 0 nor a negative integer, where Gamma has its poles.
    NotPole(Expr),
    /// The base is not zero, or the exponent has a positive real part.
    Power {
        base: Expr,
        exponent: Expr,
    },
}

/// What a call needs of its arguments for a value, and whether it has none without that.
pub(crate) fn requirements(call: &Expr) -> (Vec<Requirement>, bool) {
    if let Some((base, exponent)) = call.binary(B::Power) {
        let needs = match exponent.number() {
            Some(number) if number.re().is_positive() => Vec::new(),
            Some(_) => vec![Requirement::NonZero(base.clone())],
            None => vec![Requirement::Power { base: base.clone(), exponent: exponent.clone() }],
        };
        return (needs, true);
    }
    if let Some(links) = super::comparisons(call) {
        let ordered = links.iter().filter(|link| link.0.is_order()).flat_map(|link| [link.1, link.2]);
        // One false link of a chain decides it, whatever the others are.
        return (
            ordered.filter(|side| side.is_finite()).cloned().map(Requirement::Real).collect(),
            links.len() == 1,
        );
    }
    if call.is(B::Clip) {
        return (
            call.args()
                .iter()
                .flat_map(|arg| arg.operands(B::List))
                .cloned()
                .map(Requirement::Real)
                .collect(),
            false,
        );
    }
    row_of(call).map_or((Vec::new(), true), |row| ((row.domain)(call.args()), row.domain_is_exact))
}

/// Whether a call may have a value although an argument has none.
pub(crate) fn has_guards(call: &Expr) -> bool {
    let is_chain =
        call.head_is(|head| head.is_comparison() || head == B::Inequality) && call.args().len() > 2;
    is_chain
        || call.head_is(|head| matches!(head, B::And | B::Or | B::Implies | B::List | B::Piecewise))
        || !call.is_transparent()
}

/// The argument of Gamma, if this is a negative integer power of Gamma or of a factorial. That is zero at the poles.
pub(crate) fn reciprocal_gamma_argument(expr: &Expr) -> Option<Expr> {
    let (base, _) = expr.binary(B::Power).filter(|(_, n)| n.is_integer() && n.is_negative_number())?;
    match base.unary()? {
        (B::Gamma, x) => Some(x.clone()),
        (B::Factorial, x) => Some(x.add(&1.into())),
        _ => None,
    }
}

/// Whether the value is real wherever it is defined and all symbols are real.
pub(crate) fn is_real_by_form(expr: &Expr) -> bool {
    let all_real = || expr.descend(|| expr.args().iter().all(is_real_by_form));
    match (expr.builtin_head(), expr.args()) {
        (None, _) => expr.number().is_none_or(|number| number.is_real()),
        (Some(B::Abs | B::Re | B::Im | B::Arg), _) => true,
        _ if expr.is_constant() => super::shown_real(expr),
        (Some(B::Power), [base, exponent]) => {
            (exponent.is_integer() || base.is_positive_constant() || base.is(B::Abs)) && all_real()
        }
        (Some(B::Sqrt), _) => false,
        _ => row_of(expr).is_none_or(|row| row.keeps_real) && all_real(),
    }
}
