//! Linear inequalities over the rationals, decided by the simplex method.
//!
//! The tableau holds integers over one denominator, and Bland's rule keeps it from cycling. A strict
//! inequality is a weak one with an infinitesimal to spare, so each row ends in a constant and a
//! coefficient of that infinitesimal, compared in this order.

use super::interval::{Bound, Interval, end};
use crate::limits::{self, Result};
use crate::number::{Number, exact_quotient};
use std::cmp::Ordering;

/// `constant + sum of coefficient * variable` is positive if `strict`, and otherwise not negative.
pub(crate) struct Constraint {
    pub terms: Vec<(usize, Number)>,
    pub constant: Number,
    pub strict: bool,
}

/// Labels below `variables` are the free variables; the others are slacks, which are not negative.
#[derive(Default)]
pub(crate) struct Polyhedron {
    variables: usize,
    rows: Vec<Vec<Number>>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    denominator: Option<Number>,
}

/// A word `2^shift m` with the inverse of the odd `m` modulo 2^64, which turns exact division into a product.
#[derive(Clone, Copy)]
struct WordDivisor {
    value: i64,
    shift: u32,
    inverse: i64,
}

impl WordDivisor {
    fn new(divisor: &Number) -> Option<Self> {
        let Number::Int(value @ (..=-1 | 1..)) = *divisor else { return None };
        let shift = value.trailing_zeros();
        let odd = value >> shift;
        // An odd number is its own inverse to 3 bits, and each of Newton's steps doubles them.
        let inverse = (0..5).fold(odd, |x, _| x.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(x))));
        Some(Self { value, shift, inverse })
    }

    /// The quotient, if it is an integer that fits a word.
    #[inline]
    fn divide(self, wide: i128) -> Option<i64> {
        let quotient = ((wide >> self.shift) as i64).wrapping_mul(self.inverse);
        (i128::from(quotient) * i128::from(self.value) == wide).then_some(quotient)
    }
}

/// Replaces each entry `a` of a row by `(a p - b c)/d`, with `c` from the pivot's row. That is an integer.
fn eliminate(row: &mut [Number], pivot_row: &[Number], p: &Number, b: &Number, d: &Number) {
    let words = match (p, b, WordDivisor::new(d)) {
        (Number::Int(p), Number::Int(b), Some(d)) => Some((i128::from(*p), i128::from(*b), d)),
        _ => None,
    };
    for (a, c) in row.iter_mut().zip(pivot_row) {
        if let (Number::Int(a), Number::Int(c), Some((p, b, d))) = (&mut *a, c, words)
            && let Some(quotient) =
                (i128::from(*a) * p).checked_sub(b * i128::from(*c)).and_then(|wide| d.divide(wide))
        {
            *a = quotient;
            continue;
        }
        *a = exact_quotient(&(&(&*a * p) - &(b * c)), d);
    }
}

fn common_denominator<'a>(numbers: impl Iterator<Item = &'a Number>) -> Number {
    numbers.fold(Number::ONE, |common, number| common.lcm(&number.denominator()))
}

impl Polyhedron {
    /// `None` if no point satisfies the constraints.
    pub fn new(variables: usize, constraints: &[Constraint]) -> Result<Option<Self>> {
        limits::check_size((variables + 2) as f64 * constraints.len() as f64)?;
        let row = |constraint: &Constraint| {
            let scale =
                common_denominator(constraint.terms.iter().map(|term| &term.1).chain([&constraint.constant]));
            let mut row = vec![Number::ZERO; variables];
            constraint.terms.iter().for_each(|(at, coefficient)| row[*at] = coefficient * &scale);
            row.extend([&constraint.constant * &scale, Number::from(-i64::from(constraint.strict))]);
            row
        };
        let (basic, nonbasic) =
            ((variables..variables + constraints.len()).collect(), (0..variables).collect());
        let mut tableau = Self {
            variables,
            rows: constraints.iter().map(row).collect(),
            basic,
            nonbasic,
            denominator: None,
        };
        for column in 0..variables {
            let entries = |row: usize| tableau.rows[row].iter().filter(|entry| !entry.is_zero()).count();
            if let Some(row) = tableau
                .slack_rows()
                .filter(|&row| !tableau.rows[row][column].is_zero())
                .min_by_key(|&row| entries(row))
            {
                tableau.pivot(row, column)?;
            }
        }
        let is_violated = |row: &[Number]| row[variables].sign().then(row[variables + 1].sign()).is_lt();
        while let Some(row) = tableau
            .slack_rows()
            .filter(|&row| is_violated(&tableau.rows[row]))
            .min_by_key(|&row| tableau.basic[row])
        {
            let Some(column) = tableau.raising_column(row) else { return Ok(None) };
            tableau.pivot(row, column)?;
        }
        Ok(Some(tableau))
    }

    fn denominator(&self) -> &Number {
        self.denominator.as_ref().unwrap_or(&Number::ONE)
    }

    fn slack_rows(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.basic.len()).filter(|&row| self.basic[row] >= self.variables)
    }

    fn raising_column(&self, row: usize) -> Option<usize> {
        (0..self.variables)
            .filter(|&column| self.rows[row][column].is_positive())
            .min_by_key(|&column| self.nonbasic[column])
    }

    fn pivot(&mut self, row: usize, column: usize) -> Result<()> {
        limits::poll()?;
        let mut pivot_row = std::mem::take(&mut self.rows[row]);
        let (pivot, old) = (pivot_row[column].clone(), self.denominator().clone());
        let sign = Number::from(pivot.sign() as i64);
        let divisor = &old * &sign;
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = other[column].clone();
            if !factor.is_zero() || pivot != divisor {
                eliminate(other, &pivot_row, &pivot, &factor, &divisor);
                other[column] = &factor * &sign;
            }
        }
        pivot_row.iter_mut().for_each(|entry| *entry = &*entry * &-&sign);
        pivot_row[column] = divisor;
        (self.rows[row], self.denominator) = (pivot_row, Some(pivot.abs()));
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        Ok(())
    }

    /// The supremum of a linear form. The tableau moves, and stays feasible.
    fn maximum(&mut self, form: &[(usize, Number)]) -> Result<Bound> {
        let (n, scale) = (self.variables, common_denominator(form.iter().map(|term| &term.1)));
        let mut objective = vec![Number::ZERO; n + 2];
        for (variable, coefficient) in form {
            let coefficient = coefficient * &scale;
            if let Some(row) = self.basic.iter().position(|label| label == variable) {
                objective
                    .iter_mut()
                    .zip(&self.rows[row])
                    .for_each(|(sum, entry)| *sum = &*sum + &(entry * &coefficient));
            } else if let Some(column) = self.nonbasic.iter().position(|label| label == variable) {
                objective[column] = &objective[column] + &(self.denominator() * &coefficient);
            }
        }
        if (0..n).any(|column| self.nonbasic[column] < n && !objective[column].is_zero()) {
            return Ok(None);
        }
        self.rows.push(objective);
        let bounded = self.climb();
        let objective = self.rows.pop().unwrap_or_default();
        Ok(bounded?
            .then(|| end(&objective[n] / &(self.denominator() * &scale), objective[n + 1].is_negative()))
            .flatten())
    }

    /// Raises the last row as far as it goes, and says whether that is finite.
    fn climb(&mut self) -> Result<bool> {
        while let Some(column) = self.raising_column(self.rows.len() - 1) {
            let tighter = |&a: &usize, &b: &usize| -> Ordering {
                let ratio = |at: usize| {
                    (&self.rows[b][at] * &self.rows[a][column])
                        .cmp(&(&self.rows[a][at] * &self.rows[b][column]))
                };
                ratio(self.variables)
                    .then_with(|| ratio(self.variables + 1))
                    .then(self.basic[a].cmp(&self.basic[b]))
            };
            let Some(row) =
                self.slack_rows().filter(|&row| self.rows[row][column].is_negative()).min_by(tighter)
            else {
                return Ok(false);
            };
            self.pivot(row, column)?;
        }
        Ok(true)
    }

    pub fn range(&mut self, form: &[(usize, Number)]) -> Result<Interval> {
        let negated: Vec<_> = form.iter().map(|(variable, coefficient)| (*variable, -coefficient)).collect();
        let low = Interval { low: None, high: self.maximum(&negated)? }.neg().low;
        Ok(Interval { low, high: self.maximum(form)? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elimination_agrees_with_big_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut word = || Number::from(rng.i64(..) >> rng.u32(..64) << rng.u32(..4).pow(3));
        for _ in 0..20_000 {
            // With `d` a factor of both `p` and `b`, the quotient is known.
            let [a, c, u, v, d] = [(); 5].map(|()| word());
            if !d.is_zero() {
                let mut row = [a.clone()];
                eliminate(&mut row, std::slice::from_ref(&c), &(&u * &d), &(&v * &d), &d);
                assert!(row[0] == &(&a * &u) - &(&c * &v));
            }
        }
    }

    #[test]
    fn a_quotient_is_found_whenever_it_fits_a_word() {
        let edges = [i64::MIN, i64::MIN + 1, -12, -1, 1, 7, 1 << 40, i64::MAX];
        for (d, quotient) in edges.into_iter().flat_map(|d| edges.map(|quotient| (d, quotient))) {
            let divisor = WordDivisor::new(&d.into()).unwrap();
            assert_eq!(divisor.divide(i128::from(d) * i128::from(quotient)), Some(quotient));
            assert_eq!(divisor.divide(i128::from(d) << 63), None);
        }
    }
}
