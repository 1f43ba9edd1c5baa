//! Bounds on the real part of an expression, by linear programming and interval propagation.

use crate::assume::Signs;
use crate::assume::facts::case::Case;
use crate::assume::facts::interval::{BITS, Bound, Interval, end};
use crate::expr::{B, E, Expr, PI};
use crate::flint::{Ball, BallFunction as F};
use crate::functions::enclose;
use crate::limits::{self, Result};
use crate::number::Number;

fn unit_interval(open: bool) -> Interval {
    Interval { low: end((-1).into(), open), high: end(Number::ONE, open) }
}

impl Case {
    pub fn range(&mut self, expr: &Expr) -> Result<Interval> {
        if let Some(known) = self.known.ranges.get(expr) {
            return Ok(known.clone());
        }
        if expr.is_constant() {
            return self.structural_range(expr);
        }
        self.known.ranges.insert(expr.clone(), Interval::ALL);
        let mut range = limits::nested(|| self.linear_range(expr))?;
        // The polyhedron is exact on sums of its own variables.
        let is_variable = |term: &Expr| term.is_number() || term.without_coefficient().is_user_symbol();
        if !expr.terms().iter().all(is_variable) {
            range = range.meet(&limits::nested(|| self.structural_range(expr))?);
        }
        if self.integers.contains(expr) {
            range = range.integers();
        }
        self.known.ranges.insert(expr.clone(), range.clone());
        Ok(range)
    }

    fn linear_range(&mut self, sum: &Expr) -> Result<Interval> {
        let (mut form, mut rest) = (Vec::new(), Interval::point(&Number::ZERO));
        for term in sum.terms() {
            match self
                .monomials
                .get_index_of(&term.without_coefficient())
                .filter(|_| term.coefficient().is_rational())
            {
                Some(at) => form.push((at, term.coefficient().clone())),
                None if sum.is(B::Plus) => rest = rest.add(&self.range(term)?),
                None => return Ok(Interval::ALL),
            }
        }
        Ok(if form.is_empty() || rest == Interval::ALL {
            rest
        } else {
            self.polyhedron.range(&form)?.add(&rest)
        })
    }

    pub fn structural_range(&mut self, expr: &Expr) -> Result<Interval> {
        if let Some(number) = expr.rational() {
            return Ok(Interval::point(number));
        }
        if expr.is_constant() {
            return Ok(enclose(expr, BITS)?.map_or(Interval::ALL, |ball| Interval::of_ball(&ball)));
        }
        let (Some(head), args) = (expr.builtin_head(), expr.args()) else { return Ok(Interval::ALL) };
        if head == B::Plus {
            return args
                .iter()
                .try_fold(Interval::point(&Number::ZERO), |sum, term| Ok(sum.add(&self.range(term)?)));
        }
        if head == B::Power && self.may_meet_pole_of_gamma(expr)? {
            return Ok(Interval::ALL);
        }
        if matches!(head, B::Boole | B::UnitStep | B::KroneckerDelta) {
            return Ok(Interval::closed(Number::ZERO, Number::ONE));
        }
        if head == B::Arg {
            return Ok(self.structural_range(&PI)?.mul(&unit_interval(false)));
        }
        if head == B::Re && args.len() == 1 {
            return self.range(&args[0]);
        }
        let mut ranges = Vec::new();
        for arg in args {
            if !self.is_real(arg)? {
                return Ok(if head == B::Abs {
                    Interval::of_signs(Signs::NON_NEGATIVE)
                } else {
                    Interval::ALL
                });
            }
            let range = self.range(arg)?;
            ranges.push(if head == B::Times || head == B::Power {
                range.meet(&self.signs_so_far(arg))
            } else {
                range
            });
        }
        if !self.is_real(expr)? {
            return Ok(Interval::ALL);
        }
        let half_pi = self.structural_range(&PI.div(&2.into()))?;
        Ok(match (head, &ranges[..]) {
            (B::Times, _) => {
                ranges.iter().fold(Interval::point(&Number::ONE), |product, factor| product.mul(factor))
            }
            (B::Power, [base, exponent]) => power_range(&args[0], base, &args[1], exponent),
            (B::Quotient, [a, b]) => a.mul(&b.powi(-1)).floor(),
            (B::Mod, [_, modulus]) if modulus.signs().is_strict() => {
                let range =
                    modulus.mul(&Interval { low: end(Number::ZERO, false), high: end(Number::ONE, true) });
                if self.is_whole(expr)? { range.integers() } else { range }
            }
            (B::Max, [first, rest @ ..]) => rest.iter().fold(first.clone(), |most, next| most.max(next)),
            (B::Min, [first, rest @ ..]) => {
                rest.iter().fold(first.neg(), |most, next| most.max(&next.neg())).neg()
            }
            (_, [x]) => function_range(head, x, &half_pi),
            _ => Interval::ALL,
        })
    }

    fn signs_so_far(&self, expr: &Expr) -> Interval {
        self.known
            .signs
            .get(expr)
            .filter(|known| known.0 != Signs::NONE)
            .map_or(Interval::ALL, |known| Interval::of_signs(known.0))
    }
}

fn power_range(base: &Expr, bases: &Interval, exponent: &Expr, exponents: &Interval) -> Interval {
    let positive = Interval::of_signs(Signs::POSITIVE);
    match (exponent.as_i64(), exponent.rational()) {
        (Some(n), _) => bases.powi(n),
        _ if *base == E => exponents.through(F::Exp).meet(&positive),
        _ if base.as_i64() == Some(-1) => unit_interval(false),
        _ if !bases.signs().within(Signs::NON_NEGATIVE) => Interval::ALL,
        (_, Some(p)) => {
            let root = |ball: &Ball| {
                if p.denominator() == Number::from(2) {
                    ball.apply(F::Sqrt)
                } else {
                    ball.pow(&ball.like(&p.denominator().recip()))
                }
            };
            let roots = bases.increasing(root).meet(&Interval::of_signs(bases.signs() | Signs::POSITIVE));
            p.numerator().as_i64().map_or(Interval::ALL, |n| roots.powi(n))
        }
        _ if bases.signs() == Signs::POSITIVE => {
            bases.through(F::Log).mul(exponents).through(F::Exp).meet(&positive)
        }
        _ => Interval::of_signs(Signs::NON_NEGATIVE),
    }
}

/// The sine is monotone between its extremes, which doubles locate with a margin.
fn sine_range(x: &Interval) -> Interval {
    let (Some(low), Some(high)) = x.to_doubles() else { return unit_interval(false) };
    let turn = |angle: f64| (angle / std::f64::consts::PI + 0.5).floor();
    let (first, last) = (turn(low - 1e-6), turn(high + 1e-6));
    if low.abs().max(high.abs()) > 1e6 || last - first > 1.0 {
        return unit_interval(false);
    }
    let rising = |x: &Interval| x.through(F::Sin);
    if first == last {
        return if first % 2.0 == 0.0 {
            rising(x)
        } else {
            x.increasing(|ball| ball.apply(F::Sin).neg()).neg()
        };
    }
    let at = |bound: &Bound| bound.as_ref().map_or(Interval::ALL, |end| rising(&Interval::point(&end.value)));
    at(&x.low).hull(&at(&x.high)).hull(&Interval::point(&Number::from(if first % 2.0 == 0.0 {
        1
    } else {
        -1
    })))
}

fn function_range(f: B, x: &Interval, half_pi: &Interval) -> Interval {
    let angles = half_pi.mul(&unit_interval(false));
    let at_least = |n: i64| Interval { low: end(n.into(), false), high: None };
    match f {
        B::Abs => x.abs(),
        B::Conjugate => x.clone(),
        B::Im => Interval::point(&Number::ZERO),
        B::Sign => unit_interval(false).meet(&Interval::of_signs(x.signs())),
        B::Floor => x.floor(),
        B::Ramp => x.max(&Interval::point(&Number::ZERO)),
        B::Erf => unit_interval(true).meet(&Interval::of_signs(x.signs())),
        B::Erfc => Interval { low: end(Number::ZERO, true), high: end(2.into(), true) },
        B::Ceiling => x.neg().floor().neg(),
        B::Log => x.through(F::Log),
        B::Sin => sine_range(x).meet(&unit_interval(false)),
        B::Cos => function_range(B::Sin, &x.add(half_pi), half_pi),
        B::Tan => function_range(B::Sin, x, half_pi).mul(&function_range(B::Sec, x, half_pi)),
        B::Sinh => x.through(F::Sinh),
        B::Cosh => x.abs().through(F::Cosh).meet(&at_least(1)),
        B::Tanh => x.through(F::Tanh).meet(&unit_interval(true)),
        B::ArcSin => x.through(F::ArcSin).meet(&angles),
        B::ArcCos => half_pi.add(&function_range(B::ArcSin, x, half_pi).neg()).meet(&at_least(0)),
        B::ArcTan => x.through(F::ArcTan).meet(&angles),
        B::ArcSinh => x.through(F::ArcSinh),
        B::ArcCosh => x.through(F::ArcCosh).meet(&at_least(0)),
        B::ArcTanh => x.through(F::ArcTanh),
        _ => f
            .reciprocal_partner()
            .filter(|_| f.is_trigonometric())
            .map_or(Interval::ALL, |partner| function_range(partner, x, half_pi).powi(-1)),
    }
}
