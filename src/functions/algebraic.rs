//! The exact value of a constant that is built from radicals, `Root`, roots of unity and rational angles.

use super::in_one_root::as_polynomial_in_root;
use super::{pi_shift, shown_real};
use crate::expr::{B, E, Expr, PI};
use crate::flint::{Algebraic, ordered_roots};
use crate::limits::{self, Error, Result};
use crate::number::Number;

/// `None` if the constant is not of that kind, or its degree is too high.
pub(crate) fn algebraic_value(expr: &Expr) -> Result<Option<Algebraic>> {
    if expr.is(B::Plus)
        && expr.is_constant()
        && expr.any(&Expr::is_root)
        && super::is_zero_by_separation(expr)?
    {
        return Ok(Some(Algebraic::rational(&Number::ZERO)));
    }
    if expr.is_constant() && expr.is_exact() { limits::attempt(u64::MAX, || value(expr)) } else { Ok(None) }
}

/// `None` for anything but a `Root` that is a number.
pub(super) fn root_value(expr: &Expr) -> Result<Option<Algebraic>> {
    let Some((coefficients, index)) = expr.as_root() else { return Ok(None) };
    Ok(Some(ordered_roots(&coefficients)?[index].clone()))
}

fn not_algebraic() -> Error {
    Error::argument("not an algebraic number")
}

fn turns_of(angle: &Expr) -> Result<Number> {
    if matches!(angle.split_coefficient(), (_, [unit]) if unit.is_symbol(B::Degree)) {
        return Ok(angle.coefficient() / &180.into());
    }
    Some(pi_shift(angle)).filter(|turns| PI.scale(turns) == *angle).ok_or_else(not_algebraic)
}

fn value(expr: &Expr) -> Result<Algebraic> {
    let rational = |p, q| Algebraic::rational(&Number::ratio(p, q));
    let i = || Algebraic::on_unit_circle(&Number::ratio(1, 2), false);
    if let Some(number) = expr.number() {
        let re = Algebraic::rational(number.re());
        return if number.is_real() { Ok(re) } else { re.add(&Algebraic::rational(number.im()).mul(&i()?)?) };
    }
    if expr.is_symbol(B::GoldenRatio) {
        return Algebraic::on_unit_circle(&Number::ratio(1, 5), true)?.mul(&rational(2, 1));
    }
    if let Some(root) = root_value(expr)? {
        return Ok(root);
    }
    if let Some(value) = as_polynomial_in_root(expr)? {
        return Ok(value);
    }
    limits::nested(|| match (expr.builtin_head().ok_or_else(not_algebraic)?, expr.args()) {
        (B::Plus, terms) => terms.iter().try_fold(rational(0, 1), |sum, term| sum.add(&value(term)?)),
        (B::Times, factors) => {
            factors.iter().try_fold(rational(1, 1), |product, factor| product.mul(&value(factor)?))
        }
        (B::Power, [base, exponent]) if *base == E => {
            let turns = Some(turns_of(exponent)?).filter(Number::is_imaginary).ok_or_else(not_algebraic)?;
            Algebraic::on_unit_circle(turns.im(), false)
        }
        (B::Power, [base, exponent]) => value(base)?.pow(exponent.rational().ok_or_else(not_algebraic)?),
        (f, [angle]) if f.is_circular() => circular(f, angle),
        (f @ (B::Conjugate | B::Re | B::Im | B::Abs | B::CubeRoot), [inner]) => {
            let z = value(inner)?;
            match f {
                B::Conjugate => Ok(z.conjugate()),
                B::Re => z.add(&z.conjugate())?.mul(&rational(1, 2)),
                B::Im => z.add(&z.conjugate().mul(&rational(-1, 1))?)?.mul(&i()?)?.mul(&rational(-1, 2)),
                B::Abs => z.mul(&z.conjugate())?.pow(&Number::ratio(1, 2)),
                _ if z.is_real() => {
                    let sign = rational(z.compare_real(&rational(0, 1)) as i64, 1);
                    z.mul(&sign)?.pow(&Number::ratio(1, 3))?.mul(&sign)
                }
                _ => Err(not_algebraic()),
            }
        }
        _ => Err(not_algebraic()),
    })
}

/// `E^(I angle)`, for a rational combination of Pi and of real angles with algebraic sines.
fn rotation(angle: &Expr) -> Result<Algebraic> {
    angle.terms().iter().try_fold(Algebraic::rational(&Number::ONE), |product, term| {
        let (multiple, unit) = (term.coefficient(), term.without_coefficient());
        let is_arc = unit.head_is(B::is_inverse_trigonometric) && shown_real(&unit);
        let point = is_arc.then(|| unit.apply(B::Cos).add(&unit.apply(B::Sin).mul(&Expr::i())));
        product.mul(&match point {
            _ if !multiple.is_rational() => return Err(not_algebraic()),
            // A real inverse circular function lies above -Pi, so it is the principal argument of its point.
            Some(point) if !point.contains(&unit) => value(&point)?.pow(multiple)?,
            _ => Algebraic::on_unit_circle(&turns_of(term)?, false)?,
        })
    })
}

fn circular(f: B, angle: &Expr) -> Result<Algebraic> {
    let turns = turns_of(angle).ok().filter(Number::is_real);
    match (f, f.reciprocal_partner(), turns) {
        (_, Some(partner), _) => circular(partner, angle)?.pow(&(-1).into()),
        (B::Cos, _, Some(turns)) => Algebraic::on_unit_circle(&turns, true),
        (B::Cos, ..) => {
            let point = rotation(angle)?;
            point.add(&point.conjugate())?.mul(&Algebraic::rational(&Number::ratio(1, 2)))
        }
        (B::Sin, _, Some(turns)) => Algebraic::on_unit_circle(&(&Number::ratio(1, 2) - &turns), true),
        (B::Sin, ..) => circular(B::Cos, &PI.div(&2.into()).sub(angle)),
        _ => circular(B::Sin, angle)?.mul(&circular(B::Sec, angle)?),
    }
}
