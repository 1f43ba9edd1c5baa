//! Elimination on numbers. With decimals, the pivot is the entry that is largest within its row.

use super::elimination::{self, Entry, Field};
use super::{Echelon, Matrix, Row, System};
use crate::expr::Expr;
use crate::functions::numeric;
use crate::limits::Result;
use crate::number::{Number, Precision};
use crate::zero::{READINGS, WRITTEN, ZeroTest, shaken};

/// The factors that stand for rounding errors. Their count is prime, so that they fall out of step with the rows.
const ROUNDING_FACTORS: i64 = 61;
/// Those change a product in so many last bits.
const ROUNDED_BITS: i64 = 5;
/// Equations are solved with so many more digits than their decimals have, so that the result is rounded once.
const GUARD_DIGITS: f64 = 30.0;

struct Numbers {
    readings: usize,
    /// The columns from here on are right sides, which do not count towards the size of a row.
    order: usize,
    /// In a shaken reading each inexact product gets one of these, as what cancels by the pattern of a
    /// matrix's zeros depends on no entry, and leaves a residue all the same.
    rounding_factors: Vec<Number>,
    products: usize,
}

impl Numbers {
    fn new(order: usize, precision: Option<Precision>) -> Self {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut rounding_factors = Vec::new();
        if let Some(precision) = precision {
            let unit = Number::from(2).powi(ROUNDED_BITS - i64::from(precision.bits()));
            for _ in 0..ROUNDING_FACTORS {
                let step = &unit * &Number::ratio(rng.i64(-1000..=1000), 1000);
                rounding_factors.push((&Number::ONE + &step).inexact(precision));
            }
        }
        Self {
            readings: if precision.is_some() { READINGS } else { 1 },
            order,
            rounding_factors,
            products: 0,
        }
    }
}

fn size(value: &Number) -> f64 {
    match value {
        Number::Machine(double) => double.abs().log2(),
        _ => value.re().abs().max(value.im().abs()).log2(),
    }
}

impl Field for Numbers {
    type Value = Number;

    fn readings(&self) -> usize {
        self.readings
    }

    fn zero(&self) -> Number {
        Number::ZERO
    }

    fn is_plainly_zero(&self, value: &Number) -> bool {
        value.is_zero()
    }

    fn div(&mut self, _: usize, a: &Number, b: &Number) -> Result<Number> {
        Ok(a / b)
    }

    fn subtract_product(&mut self, reading: usize, a: &Number, b: &Number, c: &Number) -> Result<Number> {
        let mut product = b * c;
        if reading != WRITTEN && !product.is_exact() {
            self.products += 1;
            product = &product * &self.rounding_factors[self.products % self.rounding_factors.len()];
        }
        Ok(a - &product)
    }

    fn pivot_cost(&self, row: &Row<Entry<Number>>) -> (f64, usize) {
        if self.readings == 1 {
            return (0.0, row.len());
        }
        let sizes = row
            .iter()
            .take_while(|(column, _)| *column < self.order)
            .map(|(_, entry)| size(&entry.readings[WRITTEN]));
        let first = size(&row[0].1.readings[WRITTEN]);
        (if first.is_finite() { sizes.fold(first, f64::max) - first } else { f64::INFINITY }, row.len())
    }

    fn to_expr(&mut self, _: usize, value: &Number) -> Result<Expr> {
        Ok(value.into())
    }

    fn decides_zero(&self) -> bool {
        true
    }
}

/// A matrix of constants with a decimal among them, in the arithmetic of that decimal.
pub(super) struct InexactMatrix {
    rows: Vec<Row<Entry<Number>>>,
    width: usize,
    precision: Precision,
}

impl InexactMatrix {
    pub fn of(matrix: &Matrix) -> Result<Option<Self>> {
        let Some(precision) = matrix.decimal_precision() else { return Ok(None) };
        let mut rows = Vec::new();
        for written in &matrix.0 {
            let mut row = Row::new();
            for (column, entry) in written.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
                crate::limits::spend(READINGS as u64)?;
                let value = numeric(entry, precision)?;
                let Some(value) = value.number() else { return Ok(None) };
                let readings = (0..READINGS).map(|reading| shaken(value, value, reading)).collect();
                row.push((column, Entry { readings, is_exact: false }));
            }
            rows.push(row);
        }
        Ok(Some(Self { rows, width: matrix.width(), precision }))
    }

    fn field(&self) -> Numbers {
        Numbers::new(self.rows.len(), Some(self.precision))
    }

    pub fn determinant(self, test: &ZeroTest) -> Result<Expr> {
        let triangle = elimination::triangle(&mut self.field(), self.rows, self.width, test)?;
        let sign = match triangle.divisors.len() == self.width {
            true if triangle.is_odd() => -1,
            is_regular => is_regular.into(),
        };
        let product =
            triangle.divisors.iter().fold(Number::from(sign), |product, divisor| &product * divisor);
        Ok(product.inexact(self.precision).into())
    }

    pub fn echelon(self, test: &ZeroTest) -> Result<Echelon> {
        let form = elimination::reduced(&mut self.field(), self.rows, self.width, test)?;
        form.map(|entry| Ok(entry.readings[WRITTEN].inexact(self.precision).into()))
    }
}

/// For a system whose entries are all numbers, once their decimals are read.
pub(super) fn echelon(system: &System, test: &ZeroTest) -> Result<Option<Echelon>> {
    let precision = system.decimals.precision();
    let digits =
        |precision: Precision| f64::from(precision.bits()) * std::f64::consts::LOG10_2 + GUARD_DIGITS;
    let working = precision.map(|precision| Precision::from_digits(digits(precision))).transpose()?;
    let mut field = Numbers::new(system.width - 1, working);
    let mut rows = Vec::new();
    for masked in &system.rows {
        let mut row = Row::new();
        for (column, masked) in masked {
            let is_exact = !system.decimals.occur_in(masked);
            let mut entry = Entry { readings: Default::default(), is_exact };
            for reading in 0..field.readings {
                let value = system.decimals.read(masked, reading)?;
                let Some(value) = value.number().filter(|value| value.is_exact()) else { return Ok(None) };
                entry.readings.push(
                    working.filter(|_| !is_exact).map_or(value.clone(), |working| value.inexact(working)),
                );
            }
            row.push((*column, entry));
        }
        rows.push(row);
    }
    let rounded = |entry: &Entry<Number>| {
        let value = &entry.readings[WRITTEN];
        Ok(precision
            .filter(|_| !entry.is_exact)
            .map_or(value.clone(), |precision| value.inexact(precision))
            .into())
    };
    elimination::reduced(&mut field, rows, system.width, test)?.map(rounded).map(Some)
}
