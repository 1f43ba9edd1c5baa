//! A product laid out as a fraction, as all the printers show it.

use crate::expr::{B, Expr};
use crate::number::Number;
use smallvec::SmallVec;

#[derive(Default)]
pub(crate) struct Layout {
    pub negative: bool,
    pub above: SmallVec<[Expr; 8]>,
    pub below: SmallVec<[Expr; 4]>,
}

/// The factor as it stands below the line, if it belongs there.
fn inverted(factor: &Expr) -> Option<Expr> {
    let (base, exponent) = factor.binary(B::Power)?;
    let exponent = -exponent.rational().filter(|exponent| exponent.is_negative())?;
    Some(if exponent.is_one() { base.clone() } else { Expr::call(B::Power, [base.clone(), exponent.into()]) })
}

/// Whether a number is written with a leading minus sign that covers all of it.
pub(crate) fn is_negated(number: &Number) -> bool {
    number.sign().is_lt() && (number.is_real() || number.is_exact() && number.is_imaginary())
}

impl Layout {
    /// Whether the expression is a product, a quotient or an exact number with parts.
    pub fn applies(expr: &Expr) -> bool {
        let compound = |n: &Number| {
            n.is_exact() && !n.is_integer() && (n.is_real() || n.is_imaginary()) && *n != Number::i()
        };
        expr.is(B::Times) && expr.args().len() > 1
            || expr
                .binary(B::Power)
                .is_some_and(|(_, exponent)| exponent.rational().is_some_and(Number::is_negative))
            || expr.number().is_some_and(compound)
    }

    pub fn of(product: &Expr) -> Self {
        let (coefficient, factors) = product.split_coefficient();
        let mut layout = Self { negative: is_negated(coefficient), ..Self::default() };
        let coefficient = if layout.negative { -coefficient } else { coefficient.clone() };
        if coefficient.is_exact() && (coefficient.is_real() || coefficient.is_imaginary()) {
            let size = if coefficient.is_real() { &coefficient } else { coefficient.im() };
            let unless_one = |n: Number| (!n.is_one()).then(|| Expr::from(n));
            layout.above.extend(unless_one(size.numerator()));
            layout.above.extend((!coefficient.is_real()).then(Expr::i));
            layout.below.extend(unless_one(size.denominator()));
        } else {
            layout.above.push(coefficient.into());
        }
        for factor in factors {
            match inverted(factor) {
                Some(divisor) => layout.below.push(divisor),
                None => layout.above.push(factor.clone()),
            }
        }
        layout
    }
}

/// The terms of a sum or of a complex number, with a complex number in two parts.
pub(crate) fn summands(expr: &Expr) -> impl Iterator<Item = Expr> + '_ {
    expr.terms()
        .iter()
        .flat_map(|term| match term.number().filter(|number| has_two_parts(number)) {
            Some(number) if number.is_exact() => {
                [Some(number.re().into()), Some((number - number.re()).into())]
            }
            Some(number) => {
                [Some(number.re().into()), Some(Expr::call(B::Times, [number.im().into(), Expr::i()]))]
            }
            None => [Some(term.clone()), None],
        })
        .flatten()
}

pub(crate) fn has_two_parts(number: &Number) -> bool {
    !(number.is_real() || number.is_exact() && number.is_imaginary())
}

pub(crate) fn is_sum(expr: &Expr) -> bool {
    expr.is(B::Plus) && expr.args().len() > 1 || expr.number().is_some_and(has_two_parts)
}

/// Whether a term follows a minus sign in a sum.
pub(crate) fn is_subtracted(term: &Expr) -> bool {
    (term.is_number() || term.args().len() > 1) && is_negated(term.coefficient())
}

/// The digits of an inexact real's magnitude with their point, and a power of ten if one is needed.
pub(crate) fn decimal(number: &Number) -> (String, Option<i64>) {
    let (digits, exponent) = number.decimal_digits();
    match exponent {
        _ if number.is_zero() => ("0.".into(), None),
        -5..0 => (format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)), None),
        0..6 => {
            let digits = format!("{digits:0<width$}", width = exponent as usize + 1);
            let (whole, fraction) = digits.split_at(exponent as usize + 1);
            (format!("{whole}.{fraction}"), None)
        }
        _ => (format!("{}.{}", &digits[..1], &digits[1..]), Some(exponent)),
    }
}
