//! The common divisor of two polynomials that each have it within a tolerance.
//!
//! Euclid's remainders propose divisors, and Gauss and Newton's method fits each with its cofactors. One
//! is accepted only if its products are back within the tolerance of every coefficient.

use crate::limits::{self, Result};
use crate::number::{Number, Precision};

/// Ascending coefficients.
pub(super) type Dense = Vec<Number>;

const FITTING_ROUNDS: usize = 5;
/// A proposal whose products miss by more than so many leading bits is not fitted.
const PROMISING_BITS: f64 = 8.0;

pub(super) fn derivative(polynomial: &[Number]) -> Dense {
    (1..).zip(&polynomial[1..]).map(|(n, coefficient): (i64, _)| coefficient * &n.into()).collect()
}

pub(super) fn value(polynomial: &[Number], x: &Number) -> Number {
    polynomial.iter().rev().fold(Number::ZERO, |sum, coefficient| &(&sum * x) + coefficient)
}

/// The quotient and the remainder by a monic divisor.
fn divide(dividend: &[Number], divisor: &[Number]) -> (Dense, Dense) {
    let (mut rest, mut quotient) = (dividend.to_vec(), Vec::new());
    while let Some(digit) = (rest.len() >= divisor.len()).then(|| rest.pop()).flatten() {
        let offset = rest.len() + 1 - divisor.len();
        rest[offset..].iter_mut().zip(divisor).for_each(|(slot, entry)| *slot = &*slot - &(&digit * entry));
        quotient.insert(0, digit);
    }
    while rest.pop_if(|last| last.is_zero()).is_some() {}
    (quotient, rest)
}

fn monic(polynomial: &[Number]) -> Dense {
    polynomial.iter().map(|coefficient| coefficient / &polynomial[polynomial.len() - 1]).collect()
}

/// The binary size at which each coefficient matters: its own, or that between its larger neighbours.
fn scales(polynomial: &[Number]) -> Vec<f64> {
    let sizes: Vec<(f64, f64)> = (0..)
        .zip(polynomial)
        .filter(|entry| !entry.1.is_zero())
        .map(|(at, entry): (u32, _)| (at.into(), entry.abs().log2()))
        .collect();
    let scale = |at: usize| {
        let at = at as f64;
        let chords = sizes
            .iter()
            .flat_map(|a| sizes.iter().map(move |b| (a, b)))
            .filter(|(a, b)| a.0 <= at && at <= b.0);
        chords
            .map(|(a, b)| if a.0 == b.0 { a.1 } else { a.1 + (b.1 - a.1) * (at - a.0) / (b.0 - a.0) })
            .reduce(f64::max)
            .unwrap_or(sizes[0].1)
    };
    (0..polynomial.len()).map(scale).collect()
}

/// Solves the normal equations of rows that end in their right-hand side. `None` if they are singular.
fn least_squares(rows: &[Dense]) -> Result<Option<Dense>> {
    let count = rows[0].len() - 1;
    limits::spend((rows.len() * count * count) as u64)?;
    let product = |i: usize, j: usize| {
        rows.iter().filter(|row| !row[i].is_zero()).fold(Number::ZERO, |sum, row| &sum + &(&row[i] * &row[j]))
    };
    let mut normal: Vec<Dense> = (0..count).map(|i| (0..=count).map(|j| product(i, j)).collect()).collect();
    for at in 0..count {
        if normal[at][at].is_zero() {
            return Ok(None);
        }
        let pivot: Dense = normal[at].iter().map(|entry| entry / &normal[at][at]).collect();
        for row in &mut normal {
            let multiple = row[at].clone();
            row.iter_mut()
                .zip(&pivot)
                .skip(at)
                .for_each(|(slot, number)| *slot = &*slot - &(&multiple * number));
        }
        normal[at] = pivot;
    }
    Ok(Some(normal.into_iter().filter_map(|mut row| row.pop()).collect()))
}

pub(super) struct Work {
    /// That of the arithmetic here, far above the tolerance.
    pub precision: Precision,
    /// The leading bits in which coefficients must agree.
    pub tolerance: f64,
}

impl Work {
    /// One scaled equation for each coefficient, in the corrections to the divisor and then to the cofactors.
    fn equations(targets: [&[Number]; 2], divisor: &[Number], cofactors: &[Dense; 2]) -> Vec<Dense> {
        let (degree, mut rows) = (divisor.len() - 1, Vec::new());
        let count = degree + cofactors[0].len() + cofactors[1].len();
        for (side, offset) in [(0, degree), (1, degree + cofactors[0].len())] {
            for (at, scale) in scales(targets[side]).into_iter().enumerate() {
                let mut row = vec![Number::ZERO; count + 1];
                row[count] = targets[side][at].clone();
                for (i, number) in divisor.iter().enumerate().take(at + 1) {
                    let Some(other) = cofactors[side].get(at - i) else { continue };
                    row[count] = &row[count] - &(number * other);
                    row[offset + at - i] = number.clone();
                    if i < degree {
                        row[i] = other.clone();
                    }
                }
                let weight = Number::from(2).powi(-scale.round() as i64);
                rows.push(row.iter().map(|entry| entry * &weight).collect());
            }
        }
        rows
    }

    fn fitted(&self, targets: [&[Number]; 2], mut divisor: Dense) -> Result<Option<[Dense; 2]>> {
        let mut cofactors = targets.map(|target| divide(target, &divisor).0);
        let misfit = |rows: &[Dense]| {
            rows.iter()
                .filter_map(|row| row.last())
                .filter(|gap| !gap.is_zero())
                .map(|gap| gap.abs().log2())
                .fold(f64::MIN, f64::max)
        };
        for round in 0..FITTING_ROUNDS {
            let rows = Self::equations(targets, &divisor, &cofactors);
            // Long division from the top can be far off at the bottom, which the first round mends.
            if round > 1 && misfit(&rows) > -PROMISING_BITS {
                return Ok(None);
            }
            let Some(corrections) = least_squares(&rows)? else { return Ok(None) };
            let (degree, [first, second]) = (divisor.len() - 1, &mut cofactors);
            for (unknown, correction) in
                divisor[..degree].iter_mut().chain(first).chain(second).zip(&corrections)
            {
                *unknown = &*unknown + correction;
            }
        }
        let fits = misfit(&Self::equations(targets, &divisor, &cofactors)) <= -self.tolerance;
        Ok(fits.then(|| cofactors.map(|cofactor| self.without_noise(cofactor))))
    }

    fn without_noise(&self, polynomial: Dense) -> Dense {
        let is_noise =
            |entry: &Number, scale: f64| entry.is_zero() || entry.abs().log2() < scale - self.tolerance;
        scales(&polynomial)
            .into_iter()
            .zip(polynomial)
            .map(|(scale, entry)| if is_noise(&entry, scale) { Number::ZERO } else { entry })
            .collect()
    }

    /// Each polynomial over their common divisor of the highest degree, if they have one.
    pub fn cofactors(&self, a: &[Number], b: &[Number]) -> Result<Option<[Dense; 2]>> {
        let [a, b] = [a, b].map(|entry| {
            entry.iter().map(|coefficient| coefficient.inexact(self.precision)).collect::<Dense>()
        });
        let (mut high, mut low) =
            if a.len() >= b.len() { (a.clone(), b.clone()) } else { (b.clone(), a.clone()) };
        while low.len() > 1 {
            let divisor = monic(&low);
            if let Some(cofactors) = self.fitted([&a, &b], divisor.clone())? {
                return Ok(Some(cofactors));
            }
            (low, high) = (divide(&high, &divisor).1, divisor);
        }
        Ok(None)
    }
}
