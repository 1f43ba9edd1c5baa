//! Matrices of inexact numbers. The pivot is the entry that is largest within its row.

use super::elimination::{self, Field};
use super::{Echelon, Matrix};
use crate::expr::{Expr, ONE, ZERO};
use crate::functions::{agreeing_bits, numeric};
use crate::limits::Result;
use crate::number::{Number, Precision};

/// A value, with two binary sizes that tell where its digits turn into noise.
#[derive(Clone)]
struct Entry {
    value: Number,
    /// The largest term that went into it.
    scale: f64,
    /// That, or more if the factors of a term had lost digits themselves. It is not passed on through
    /// products: a strict bound doubles with every few pivots, and would make any large matrix singular.
    noise: f64,
}

fn size(value: &Number) -> f64 {
    value.re().abs().max(value.im().abs()).log2()
}

struct Decimals(Precision);

impl Decimals {
    fn is_noise(&self, entry: &Entry) -> bool {
        entry.value.is_zero() || size(&entry.value) < entry.noise - agreeing_bits(self.0)
    }

    /// The field and the entries, if all are numeric and some inexact.
    fn of(matrix: &Matrix) -> Result<Option<(Self, Vec<Vec<Entry>>)>> {
        let precision = matrix
            .entries()
            .filter_map(Expr::precision)
            .min()
            .filter(|_| matrix.entries().all(Expr::is_constant));
        let Some(precision) = precision else { return Ok(None) };
        let entry = |own: &Expr| {
            Ok(numeric(own, precision)?.number().map(|value| Entry {
                value: value.clone(),
                scale: size(value),
                noise: size(value),
            }))
        };
        let rows =
            matrix.0.iter().map(|row| row.iter().map(entry).collect()).collect::<Result<Option<_>>>()?;
        Ok(rows.map(|rows| (Self(precision), rows)))
    }
}

impl Field for Decimals {
    type Entry = Entry;

    fn zero(&self) -> Entry {
        Entry { value: Number::ZERO, scale: f64::NEG_INFINITY, noise: f64::NEG_INFINITY }
    }

    fn is_zero(&self, entry: &Entry) -> bool {
        entry.value.is_zero()
    }

    fn div(&mut self, a: &Entry, b: &Entry) -> Result<Entry> {
        let (value, lost_in_divisor) = (&a.value / &b.value, b.scale - size(&b.value));
        let scale = (a.scale - size(&b.value)).max(size(&value) + lost_in_divisor);
        Ok(Entry { value, scale, noise: scale })
    }

    fn subtract_product(&mut self, a: &Entry, b: &Entry, c: &Entry) -> Result<Entry> {
        let product = &b.value * &c.value;
        let noise = a.noise.max(b.scale + size(&c.value)).max(size(&b.value) + c.scale);
        Ok(Entry { value: &a.value - &product, scale: a.scale.max(size(&product)), noise })
    }

    fn pivot(&mut self, rows: &[Vec<Entry>], column: usize) -> Result<Option<usize>> {
        // The columns of a right side do not count towards the size of a row.
        let weight = |row: &[Entry]| {
            size(&row[column].value)
                - row[column..].iter().take(rows.len()).map(|own| own.scale).fold(f64::MIN, f64::max)
        };
        let usable = (0..rows.len()).filter(|&at| !self.is_noise(&rows[at][column]));
        Ok(usable.map(|at| (at, weight(&rows[at]))).max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0))
    }
}

pub(super) fn determinant(square: &Matrix) -> Result<Option<Expr>> {
    let Some((mut field, rows)) = Decimals::of(square)? else { return Ok(None) };
    let triangle = elimination::triangle(&mut field, rows)?;
    let start = if triangle.divisors.len() < square.height() {
        Number::ZERO
    } else {
        Number::from(-1).powi(triangle.swaps as i64)
    };
    Ok(Some(
        triangle
            .divisors
            .iter()
            .fold(start, |product, divisor| &product * &divisor.value)
            .inexact(field.0)
            .into(),
    ))
}

pub(super) fn echelon(matrix: &Matrix) -> Result<Option<Echelon>> {
    let Some((mut field, rows)) = Decimals::of(matrix)? else { return Ok(None) };
    let Echelon { rows, pivots } = elimination::reduced(&mut field, rows)?;
    let written = |(row, &pivot): (&Vec<Entry>, &usize)| {
        let entry = |(at, own): (usize, &Entry)| match pivots.binary_search(&at) {
            Ok(_) => {
                if at == pivot {
                    ONE
                } else {
                    ZERO
                }
            }
            Err(_) => own.value.inexact(field.0).into(),
        };
        row.iter().enumerate().map(entry).collect()
    };
    Ok(Some(Echelon { rows: rows.iter().zip(&pivots).map(written).collect(), pivots }))
}
