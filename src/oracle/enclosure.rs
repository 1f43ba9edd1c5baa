//! A ball, as the tests see it.

use super::Point;
use crate::expr::Expr;
use crate::flint::Ball;
use crate::functions;
use crate::number::Number;

/// Each method is that of `Ball`.
#[derive(Clone)]
pub struct Enclosure(pub(super) Ball);

/// `None` if the expression is not numeric. Where it is undefined, the ball is infinite.
pub fn enclose(expr: &Expr, bits: u32) -> Option<Enclosure> {
    functions::enclose(expr, bits).expect("tests give it small formulas").map(Enclosure)
}

/// `enclose` at a point, with each decimal of the expression as wide as its precision.
pub fn enclose_loosely_at(expr: &Expr, point: &Point, bits: u32) -> Option<Enclosure> {
    let exact = |value: &Expr| {
        let number = value.number().expect("a point has numbers");
        Number::complex(number.re().exact_value(), number.im().exact_value())
    };
    let point = point.iter().map(|(symbol, value)| (symbol.clone(), exact(value))).collect();
    functions::enclose_loosely_at(expr, &point, bits).expect("tests give it small formulas").map(Enclosure)
}

impl Enclosure {
    pub fn plus(&self, n: i64) -> Self {
        Self(self.0.add(&self.0.int(n)))
    }

    pub fn sub(&self, other: &Self) -> Self {
        Self(self.0.sub(&other.0))
    }

    pub fn div(&self, other: &Self) -> Self {
        Self(self.0.div(&other.0))
    }

    pub fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    pub fn im(&self) -> Self {
        Self(self.0.im())
    }

    pub fn is_finite(&self) -> bool {
        self.0.is_finite()
    }

    pub fn is_real(&self) -> bool {
        self.0.is_real()
    }

    pub fn excludes_zero(&self) -> bool {
        self.0.excludes_zero()
    }

    pub fn accuracy_bits(&self) -> i64 {
        self.0.accuracy_bits()
    }

    pub fn magnitude(&self) -> i64 {
        self.0.magnitude()
    }

    pub fn midpoint(&self) -> f64 {
        self.0.midpoint()
    }
}
