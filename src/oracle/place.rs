//! Values at points, by enclosures of a formula as it is written. None of the rewriting under test is used.

use super::{Enclosure, Point};
use crate::assume::Signs;
use crate::expr::{B, Expr};
use crate::flint::{Ball, BallFunction, Special};
use crate::functions::{comparisons, enclose, row};
use crate::number::Number;

const BITS: u32 = 320;
/// Values that come closer than so many bits to a simple one, without being it, are not followed.
const EXTREME: i64 = 64;

#[derive(Clone)]
pub enum Value {
    Number(Enclosure),
    Truth(bool),
}

#[derive(Clone, Copy, PartialEq)]
pub enum NoValue {
    Undefined,
    /// The enclosures do not tell.
    Unknown,
}

type Outcome<T> = Result<T, NoValue>;

/// A part whose narrow enclosure holds a multiple of 1/64 is taken to be that, so that zeros, poles,
/// jumps and cuts are met exactly.
fn snapped(ball: &Ball) -> Outcome<Ball> {
    if !ball.is_finite() {
        return Err(NoValue::Undefined);
    }
    let part = |part: Ball| {
        // Rational functions of exact points may be tiny, and are no less certain for it.
        if part.magnitude() < -EXTREME
            && part.accuracy_bits() > 3 * EXTREME
            && part.magnitude() > -16 * EXTREME
        {
            return Ok(part);
        }
        if part.sub(&part).upper_magnitude() > part.magnitude().max(0) - 2 * EXTREME {
            return Err(NoValue::Unknown);
        }
        if part.magnitude() > EXTREME / 2 {
            return Ok(part);
        }
        let near = part.like(&((part.midpoint() * 64.0).round() / 64.0).into());
        let gap = part.sub(&near);
        match gap.excludes_zero() {
            false => Ok(near),
            true if gap.magnitude() < -EXTREME => Err(NoValue::Unknown),
            true => Ok(part),
        }
    };
    if ball.is_real() {
        return part(ball.clone());
    }
    Ok(part(ball.re())?.add(&part(ball.im())?.mul(&ball.like(&Number::i()))))
}

/// A tiny part is snapped to zero in a formula that loses it among larger terms, and is kept in one that does not.
fn may_differ_by_snapping(a: &Ball, b: &Ball) -> bool {
    let is_zero_once = a.re().is_zero() != b.re().is_zero() || a.im().is_zero() != b.im().is_zero();
    is_zero_once && a.sub(b).magnitude() < -4 * EXTREME
}

pub struct Place<'a> {
    pub point: &'a Point,
    /// Whether `1/Gamma[z]` is 0 at a pole of Gamma, and not undefined.
    pub has_zero_at_poles: bool,
}

impl Place<'_> {
    fn number(&self, expr: &Expr) -> Outcome<Ball> {
        if let Value::Number(ball) = self.value(expr)? { Ok(ball.0) } else { Err(NoValue::Undefined) }
    }

    pub fn truth(&self, expr: &Expr) -> Outcome<bool> {
        if let Value::Truth(holds) = self.value(expr)? { Ok(holds) } else { Err(NoValue::Undefined) }
    }

    fn compare(&self, head: B, left: &Expr, right: &Expr) -> Outcome<bool> {
        let (left, right) = (self.number(left)?, self.number(right)?);
        if head.is_order() && !(left.is_real() && right.is_real()) {
            return Err(NoValue::Undefined);
        }
        let gap = snapped(&left.sub(&right))?;
        let sign = if gap.is_real() { Signs::of_number(&gap.midpoint().into()) } else { Signs::NON_REAL };
        Ok(Signs::of_comparison(head).allows(sign))
    }

    pub fn value(&self, expr: &Expr) -> Outcome<Value> {
        let args = expr.args();
        if let Some(links) = comparisons(expr) {
            return guarded(
                links.into_iter().map(|(head, left, right)| self.compare(head, left, right)),
                false,
            );
        }
        match expr.builtin_head() {
            None if matches!(expr.as_builtin(), Some(B::True | B::False)) => {
                Ok(Value::Truth(expr.is_symbol(B::True)))
            }
            Some(head @ (B::And | B::Or)) => guarded(args.iter().map(|part| self.truth(part)), head == B::Or),
            Some(B::Implies) => {
                guarded([self.truth(&args[0]).map(|holds| !holds), self.truth(&args[1])], true)
            }
            Some(B::Not) => Ok(Value::Truth(!self.truth(&args[0])?)),
            Some(B::Xor) => {
                args.iter().try_fold(false, |odd, part| Ok(odd != self.truth(part)?)).map(Value::Truth)
            }
            Some(B::Element) => self.is_member(&args[0], &args[1]).map(Value::Truth),
            Some(B::Boole) => self.value(&i64::from(self.truth(&args[0])?).into()),
            Some(B::Clip) => self
                .value(&Expr::call(B::Max, [(-1).into(), Expr::call(B::Min, [args[0].clone(), 1.into()])])),
            Some(B::Piecewise) => {
                for branch in args[0].args() {
                    if self.truth(&branch.args()[1])? {
                        return self.value(&branch.args()[0]);
                    }
                }
                self.value(&args[1])
            }
            _ => snapped(&self.enclosure(expr)?).map(|ball| Value::Number(Enclosure(ball))),
        }
    }

    fn is_member(&self, subject: &Expr, domain: &Expr) -> Outcome<bool> {
        subject.operands(B::List).iter().try_fold(true, |all, member| {
            let value = self.number(member)?;
            Ok(all && if domain.is_symbol(B::Integers) { value.is_integer() } else { value.is_real() })
        })
    }

    fn enclosure(&self, expr: &Expr) -> Outcome<Ball> {
        if expr.is_exceptional() {
            return Err(NoValue::Undefined);
        }
        if expr.is_atom() {
            let constant = self.point.get(expr).unwrap_or(expr);
            return enclose(constant, BITS).unwrap().ok_or(NoValue::Unknown);
        }
        if let Some((base, exponent)) =
            expr.binary(B::Power).filter(|(_, n)| n.is_integer() && n.is_negative_number())
            && let Some((f @ (B::Gamma | B::Factorial), x)) = base.unary()
            && self.has_zero_at_poles
        {
            let z = self.number(x)?;
            let reciprocal = Special::ReciprocalGamma.of(&[z.add(&z.int((f == B::Factorial).into()))]);
            return Ok(reciprocal.pow(&z.like(&-exponent.coefficient())));
        }
        let balls = expr.args().iter().map(|arg| self.number(arg)).collect::<Outcome<Vec<Ball>>>()?;
        let is_large = |ball: &Ball| ball.magnitude() > 10;
        Ok(match (expr.builtin_head().ok_or(NoValue::Unknown)?, &balls[..]) {
            (B::Plus, [first, rest @ ..]) => rest.iter().fold(first.clone(), |sum, term| sum.add(term)),
            (B::Times, [first, rest @ ..]) => {
                rest.iter().fold(first.clone(), |product, factor| product.mul(factor))
            }
            (B::Power, [base, exponent]) if !is_large(exponent) => base.pow(exponent),
            (B::Sqrt, [x]) => x.apply(BallFunction::Sqrt),
            _ if balls.iter().any(is_large) => return Err(NoValue::Unknown),
            (B::Exp, [x]) => x.apply(BallFunction::Exp),
            // The quotient is snapped, so that a jump is met exactly.
            (B::Mod, [a, b]) => a.sub(&snapped(&a.div(b))?.floor().mul(b)),
            (B::Quotient, [a, b]) => snapped(&a.div(b))?.floor(),
            (B::KroneckerDelta, [a, b]) => a.int(snapped(&a.sub(b))?.is_zero().into()),
            (head, _) => (row(head, balls.len()).ok_or(NoValue::Unknown)?.enclose)(&balls),
        })
    }

    /// Whether the two could be compared. An error says that the output has another value than the
    /// input, or has none where the input has one.
    pub fn difference(&self, input: &Expr, output: &Expr) -> Result<bool, String> {
        let Ok(expected) = self.value(input) else { return Ok(false) };
        let fault = match (expected, self.value(output)) {
            (_, Err(NoValue::Unknown)) => return Ok(false),
            (_, Err(NoValue::Undefined)) => "is undefined",
            (Value::Truth(a), Ok(Value::Truth(b))) if a == b => return Ok(true),
            (Value::Number(a), Ok(Value::Number(b))) if !a.sub(&b).excludes_zero() => return Ok(true),
            (Value::Number(a), Ok(Value::Number(b))) if may_differ_by_snapping(&a.0, &b.0) => {
                return Ok(false);
            }
            _ => "differs",
        };
        let place: Vec<_> = self.point.iter().map(|(name, value)| format!("{name} -> {value}")).collect();
        Err(format!("{output} {fault} at {}", place.join(", ")))
    }
}

/// `And` or `Or`, in which an operand that decides guards the others.
fn guarded(operands: impl IntoIterator<Item = Outcome<bool>>, decisive: bool) -> Outcome<Value> {
    let operands: Vec<_> = operands.into_iter().collect();
    if operands.contains(&Ok(decisive)) {
        return Ok(Value::Truth(decisive));
    }
    let fault =
        [NoValue::Unknown, NoValue::Undefined].into_iter().find(|&fault| operands.contains(&Err(fault)));
    fault.map_or(Ok(Value::Truth(!decisive)), Err)
}
