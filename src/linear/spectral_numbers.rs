//! Eigensystems and exponentials of matrices of decimals, by Arb at a higher precision.

use super::Matrix;
use super::eigen::Pair;
use crate::expr::{Expr, ZERO};
use crate::flint::{Ball, BallFunction, ball_matrix};
use crate::functions::{agreeing_bits, compare, enclose, made_exact};
use crate::limits::{self, Error, Result};
use crate::number::Precision;
use crate::zero::ZeroTest;

const GUARD_BITS: u32 = 64;
/// The working precision is doubled so many times at most. A Jordan block of order `k` takes `k` times the digits.
const MOST_DOUBLINGS: u32 = 7;

fn parts(ball: &Ball) -> [Ball; 2] {
    [ball.re(), ball.im()]
}

/// Whether a ball is below 2^exponent.
fn is_below(ball: &Ball, exponent: i64) -> bool {
    ball.is_zero() || ball.upper_magnitude() < exponent
}

/// Drops a real or an imaginary part that is below 2^floor.
fn rounded(ball: &Ball, floor: i64, precision: Precision) -> Expr {
    let kept = match parts(ball).map(|part| is_below(&part, floor)) {
        [true, true] => ball.int(0),
        [false, true] => ball.re(),
        [true, false] => ball.im().mul(&ball.like(&crate::number::Number::i())),
        [false, false] => ball.clone(),
    };
    kept.to_number(precision).into()
}

fn inner_product(a: &[Ball], b: &[Ball]) -> Ball {
    a.iter().zip(b).fold(a[0].int(0), |sum, (a, b)| sum.add(&a.conjugate().mul(b)))
}

/// Of length 1, at right angles to the earlier vectors, and with its last entry that counts real and positive.
fn normalized(mut vector: Vec<Ball>, earlier: &[Vec<Ball>], floor: i64) -> Vec<Ball> {
    for other in earlier {
        let overlap = inner_product(other, &vector);
        vector = vector.iter().zip(other).map(|(entry, along)| entry.sub(&along.mul(&overlap))).collect();
    }
    let length = inner_product(&vector, &vector).re().apply(BallFunction::Sqrt);
    let unit: Vec<Ball> = vector.iter().map(|entry| entry.div(&length)).collect();
    let Some(last) = unit.iter().rfind(|entry| !is_below(entry, floor)) else { return unit };
    let phase = last.abs().div(last);
    unit.iter().map(|entry| entry.mul(&phase)).collect()
}

impl Matrix {
    /// The least precision of a matrix of constants with a decimal among them.
    pub(super) fn decimal_precision(&self) -> Option<Precision> {
        self.entries().filter_map(Expr::precision).min().filter(|_| self.entries().all(Expr::is_constant))
    }

    fn balls(&self, bits: u32) -> Result<ball_matrix::Rows> {
        let ball = |entry: &Expr| {
            let ball = enclose(&made_exact(entry)?, bits)?.filter(Ball::is_finite);
            ball.ok_or_else(|| {
                Error::argument(format!("the entry {} has no value", crate::syntax::brief(entry)))
            })
        };
        self.0.iter().map(|row| row.iter().map(ball).collect()).collect()
    }

    pub(super) fn numeric_exponential(&self, precision: Precision) -> Result<Expr> {
        let wanted = i64::from(precision.bits());
        for doublings in 0..=MOST_DOUBLINGS {
            let bits = (precision.bits() + GUARD_BITS) << doublings;
            let rows = ball_matrix::exponential(self.balls(bits)?, bits)?;
            // An entry that is zero shows no digit at any precision.
            let is_settled = |entry: &Ball| {
                entry.is_finite()
                    && (entry.accuracy_bits() > wanted || is_below(entry, -wanted - f64::MAX_EXP as i64))
            };
            if rows.iter().flatten().all(is_settled) {
                return Ok(Self::from_fn(rows.len(), rows.len(), |i, j| {
                    rows[i][j].to_number(precision).into()
                })?
                .to_expr());
            }
        }
        Err(Error::argument("the exponential has no value within the limit on extra precision"))
    }

    /// The eigenvalues and the matrix of vectors, once two precisions agree on the values. Also the exponent below which
    /// a part of a value is noise.
    fn settled_system(
        &self,
        with_vectors: bool,
        precision: Precision,
    ) -> Result<(Vec<Ball>, ball_matrix::Rows, i64)> {
        let (wanted, mut bits) = (i64::from(precision.bits()) + 8, precision.bits() + GUARD_BITS);
        let entries = self.balls(bits)?;
        let sizes = || entries.iter().flatten().filter(|entry| !entry.is_zero()).map(Ball::upper_magnitude);
        let (least, most) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
        // Far below what the smallest entry can add to an eigenvalue.
        let floor = least - (most - least) - wanted;
        bits += (2 * (most - least)).min(1 << 16) as u32;
        let mut coarse = ball_matrix::eigensystem(self.balls(bits)?, false, bits)?.0;
        for _ in 0..MOST_DOUBLINGS {
            bits *= 2;
            let (values, vectors) = ball_matrix::eigensystem(self.balls(bits)?, with_vectors, bits)?;
            let is_confirmed = |value: &Ball| {
                let tolerance = if is_below(value, floor) { floor } else { value.upper_magnitude() - wanted };
                coarse.iter().any(|other| is_below(&value.sub(other), tolerance))
            };
            if values.iter().all(is_confirmed) {
                return Ok((values, vectors, floor));
            }
            coarse = values;
        }
        Err(Error::argument("the eigenvalues do not settle within the limit on extra precision"))
    }

    pub(super) fn numeric_pairs(
        &self,
        with_vectors: bool,
        precision: Precision,
        test: &ZeroTest,
    ) -> Result<Vec<Pair>> {
        let (balls, columns, floor) = self.settled_system(with_vectors, precision)?;
        let wanted = i64::from(precision.bits());
        let noise =
            |ball: &Ball| if ball.is_zero() { floor } else { floor.max(ball.upper_magnitude() - wanted - 8) };
        let values: Vec<Expr> = balls.iter().map(|ball| rounded(ball, noise(ball), precision)).collect();
        if !with_vectors {
            return Ok(values.into_iter().map(|value| (value, None)).collect());
        }
        let (mut pairs, mut open) = (Vec::new(), Vec::from_iter(0..values.len()));
        while let Some(&first) = open.first() {
            limits::spend(open.len() as u64)?;
            let tolerance = noise(&balls[first]) + wanted + 8 - agreeing_bits(precision) as i64;
            let is_equal = |at: &usize| {
                values[*at] == values[first]
                    || !values[first].is_zero() && is_below(&balls[*at].sub(&balls[first]), tolerance)
            };
            let equal: Vec<usize>;
            (equal, open) = open.into_iter().partition(is_equal);
            let mut vectors = if equal.len() > 1 {
                self.eigenspace(&values[first], balls[first].bits(), test)?
            } else {
                Vec::new()
            };
            if vectors.is_empty() {
                vectors.push(columns.iter().map(|row| row[first].clone()).collect());
            }
            let mut orthonormal = Vec::new();
            for vector in vectors {
                orthonormal.push(normalized(vector, &orthonormal, -wanted / 2));
            }
            let written = |vector: &Vec<Ball>| {
                Expr::list(vector.iter().map(|entry| rounded(entry, -2 * wanted, precision)))
            };
            let padded = orthonormal.iter().map(written).chain(std::iter::repeat(self.zero_vector()));
            pairs.extend(equal.iter().zip(padded).map(|(&at, vector)| (values[at].clone(), Some(vector))));
        }
        Ok(pairs)
    }

    /// The iteration gives one vector for each eigenvalue, and they need not span the space of a multiple one.
    fn eigenspace(&self, value: &Expr, bits: u32, test: &ZeroTest) -> Result<Vec<Vec<Ball>>> {
        let mut shifted = self.shifted(value)?;
        for at in 0..self.height() {
            if compare(crate::expr::B::Equal, &self.0[at][at], value)? == Some(true) {
                shifted.0[at][at] = ZERO;
            }
        }
        let space = shifted.null_space(test.into())?;
        if space.args().is_empty() { Ok(Vec::new()) } else { Self::read(&space)?.balls(bits) }
    }
}
