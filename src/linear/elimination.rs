//! Gaussian elimination on sparse rows, in all readings of the decimals at once. The test for zero picks the pivots.

use super::{Echelon, Row};
use crate::expr::Expr;
use crate::limits::{self, Result, warn};
use crate::syntax::brief;
use crate::zero::{WRITTEN, Zero, ZeroTest};
use smallvec::SmallVec;

/// Arithmetic for each reading.
pub(super) trait Field {
    type Value: Clone;

    fn readings(&self) -> usize;
    fn zero(&self) -> Self::Value;
    fn is_plainly_zero(&self, value: &Self::Value) -> bool;
    fn div(&mut self, reading: usize, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;
    /// `a - b c`.
    fn subtract_product(
        &mut self,
        reading: usize,
        a: &Self::Value,
        b: &Self::Value,
        c: &Self::Value,
    ) -> Result<Self::Value>;
    /// The row with the least of these is the best to pivot on its first entry.
    fn pivot_cost(&self, row: &Row<Entry<Self::Value>>) -> (f64, usize);
    fn to_expr(&mut self, reading: usize, value: &Self::Value) -> Result<Expr>;
    /// Whether an exact value that is not plainly zero is not zero.
    fn decides_zero(&self) -> bool;
}

#[derive(Clone)]
pub(super) struct Entry<T> {
    pub readings: SmallVec<[T; 1]>,
    /// Whether no decimal has gone into it.
    pub is_exact: bool,
}

pub(super) fn decide<F: Field>(field: &mut F, entry: &Entry<F::Value>, test: &ZeroTest) -> Result<Zero> {
    let is_plainly_zero = field.is_plainly_zero(&entry.readings[WRITTEN]);
    if is_plainly_zero || entry.is_exact && field.decides_zero() {
        return Ok(is_plainly_zero.into());
    }
    let count = if entry.is_exact { 1 } else { entry.readings.len() };
    let readings = (0..count).map(|reading| field.to_expr(reading, &entry.readings[reading]));
    test.decide_readings(&readings.collect::<Result<Vec<_>>>()?)
}

/// An echelon form whose pivots were divided out, and what they were.
pub(super) struct Triangle<T> {
    pub form: Echelon<Entry<T>>,
    pub divisors: Vec<T>,
    /// The row of the input that each row comes from.
    sources: Vec<usize>,
}

impl<T> Triangle<T> {
    /// Whether the rows of a regular square were put in an odd permutation.
    pub fn is_odd(&self) -> bool {
        let (mut places, mut is_odd) = (self.sources.clone(), false);
        for at in 0..places.len() {
            while places[at] != at {
                let place = places[at];
                places.swap(at, place);
                is_odd = !is_odd;
            }
        }
        is_odd
    }
}

/// `row - multiple other`.
fn subtract_multiple<F: Field>(
    field: &mut F,
    row: impl Iterator<Item = (usize, Entry<F::Value>)>,
    multiple: &Entry<F::Value>,
    other: &Row<Entry<F::Value>>,
) -> Result<Row<Entry<F::Value>>> {
    limits::spend((1 + other.len() * field.readings()) as u64)?;
    let (mut row, mut difference) = (row.peekable(), Row::with_capacity(other.len()));
    for (column, subtracted) in other {
        while let Some(earlier) = row.next_if(|(at, _)| at < column) {
            difference.push(earlier);
        }
        let mut entry = match row.next_if(|(at, _)| at == column) {
            Some((_, entry)) => entry,
            None => Entry { readings: smallvec::smallvec![field.zero(); field.readings()], is_exact: true },
        };
        for (reading, value) in entry.readings.iter_mut().enumerate() {
            *value = field.subtract_product(
                reading,
                value,
                &multiple.readings[reading],
                &subtracted.readings[reading],
            )?;
        }
        entry.is_exact &= multiple.is_exact && subtracted.is_exact;
        if !entry.readings.iter().all(|value| field.is_plainly_zero(value)) {
            difference.push((*column, entry));
        }
    }
    difference.extend(row);
    Ok(difference)
}

/// The rows that are not yet used, with their places in the input, by the column of their first entry.
struct Open<T>(Vec<Vec<(usize, Row<Entry<T>>)>>);

impl<T> Open<T> {
    fn file(&mut self, source: usize, row: Row<Entry<T>>) {
        if let Some((column, _)) = row.first() {
            self.0[*column].push((source, row));
        }
    }
}

type NumberedRow<V> = (usize, Row<Entry<V>>);

/// Takes the pivot's row out of a column's rows. Those whose first entry turns out to be zero lose it.
fn take_pivot<F: Field>(
    field: &mut F,
    open: &mut Open<F::Value>,
    column: usize,
    test: &ZeroTest,
) -> Result<Option<NumberedRow<F::Value>>> {
    let mut candidates: Vec<_> = std::mem::take(&mut open.0[column])
        .into_iter()
        .map(|(source, row)| (field.pivot_cost(&row), source, row))
        .collect();
    candidates.sort_by(|(a, ..), (b, ..)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut pivot = None;
    for (_, source, mut row) in candidates {
        if pivot.is_some() {
            open.file(source, row);
            continue;
        }
        match decide(field, &row[0].1, test)? {
            Zero::No => pivot = Some((source, row)),
            Zero::Unknown => open.file(source, row),
            Zero::Yes => {
                row.remove(0);
                open.file(source, row);
            }
        }
    }
    if pivot.is_some() || open.0[column].is_empty() {
        return Ok(pivot);
    }
    let (source, row) = open.0[column].remove(0);
    let doubtful = field.to_expr(WRITTEN, &row[0].1.readings[WRITTEN])?;
    warn(format!("the pivot {} is not shown to differ from zero, and is taken to", brief(&doubtful)));
    Ok(Some((source, row)))
}

pub(super) fn triangle<F: Field>(
    field: &mut F,
    rows: Vec<Row<Entry<F::Value>>>,
    width: usize,
    test: &ZeroTest,
) -> Result<Triangle<F::Value>> {
    let mut open = Open(vec![Vec::new(); width]);
    rows.into_iter().enumerate().for_each(|(source, row)| open.file(source, row));
    let form = Echelon { rows: Vec::new(), pivots: Vec::new() };
    let mut triangle = Triangle { form, divisors: Vec::new(), sources: Vec::new() };
    for column in 0..width {
        limits::tick()?;
        let Some((source, mut row)) = take_pivot(field, &mut open, column, test)? else { continue };
        let (_, divisor) = row.remove(0);
        for (_, entry) in &mut row {
            limits::tick()?;
            for (reading, value) in entry.readings.iter_mut().enumerate() {
                *value = field.div(reading, value, &divisor.readings[reading])?;
            }
            entry.is_exact &= divisor.is_exact;
        }
        for (source, below) in std::mem::take(&mut open.0[column]) {
            let mut entries = below.into_iter();
            if let Some((_, multiple)) = entries.next() {
                open.file(source, subtract_multiple(field, entries, &multiple, &row)?);
            }
        }
        triangle.form.rows.push(row);
        triangle.form.pivots.push(column);
        triangle.divisors.push(divisor.readings[WRITTEN].clone());
        triangle.sources.push(source);
    }
    Ok(triangle)
}

/// The reduced form. It has no entry that is shown to be zero.
pub(super) fn reduced<F: Field>(
    field: &mut F,
    rows: Vec<Row<Entry<F::Value>>>,
    width: usize,
    test: &ZeroTest,
) -> Result<Echelon<Entry<F::Value>>> {
    let Echelon { mut rows, pivots } = triangle(field, rows, width, test)?.form;
    for at in (0..rows.len()).rev() {
        let (mut free, mut multiples) = (Row::new(), Vec::new());
        for (column, entry) in std::mem::take(&mut rows[at]) {
            match pivots.binary_search(&column) {
                Ok(lower) => multiples.push((lower, entry)),
                Err(_) => free.push((column, entry)),
            }
        }
        for (lower, multiple) in multiples {
            free = subtract_multiple(field, free.into_iter(), &multiple, &rows[lower])?;
        }
        rows[at] = free;
    }
    for row in &mut rows {
        for (column, entry) in std::mem::take(row) {
            if decide(field, &entry, test)? != Zero::Yes {
                row.push((column, entry));
            }
        }
    }
    Ok(Echelon { rows, pivots })
}
