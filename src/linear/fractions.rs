//! Matrices over a ring of fractions.

use super::elimination::{self, Entry, Field};
use super::{Echelon, Matrix, Row, System, by_squaring, interpolation, minors};
use crate::expr::{Expr, ZERO};
use crate::flint::Poly;
use crate::functions::Rounding;
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring, Style};
use crate::zero::{WRITTEN, Zero, ZeroTest};
use rustc_hash::FxHashSet;

/// Cramer's rule takes a determinant for each entry of a solution, so it is for up to this many.
const MAX_CRAMER_ENTRIES: usize = 100;
/// With decimals, elimination keeps exact entries apart and drops noise. From this order on it is too slow.
const LEAST_INEXACT_CRAMER_ORDER: usize = 5;

/// In a larger number field the reciprocal of a number is too long, so the numbers stay in the denominators.
const MOST_FIELD_DEGREE: f64 = 256.0;
/// From this order on, a matrix with a denominator of its own in most entries is first tried by elimination.
const LEAST_FACTORED_ORDER: usize = 4;
/// The size that this try may reach, for each entry.
const FACTORED_SIZE_PER_ENTRY: u64 = 4000;

type Rows = Vec<Vec<Fraction>>;

/// One reading of a system.
pub(super) struct Fractions<'a> {
    ring: Ring,
    rows: Vec<Row<Fraction>>,
    width: usize,
    test: &'a ZeroTest,
    /// Whether no identity and no fact can make a value zero.
    decides_zero: bool,
    /// Whether results are written as the products that elimination finds.
    keeps_factors: bool,
}

impl<'a> Fractions<'a> {
    pub fn new(system: &System, reading: usize, test: &'a ZeroTest) -> Result<Self> {
        let read = |(column, masked): &(usize, Expr)| Ok((*column, system.decimals.read(masked, reading)?));
        let rows = system
            .rows
            .iter()
            .map(|row| row.iter().map(read).collect())
            .collect::<Result<Vec<Row<Expr>>>>()?;
        let entries = || rows.iter().flatten().map(|(_, entry)| entry);
        // Several `Root`s stay unrelated, since each would have to be factored over the field of the others.
        let roots: FxHashSet<Expr> = entries().flat_map(|entry| entry.find_all(Expr::is_root)).collect();
        let field = match roots.len() {
            0 | 1 => limits::unless_too_large(|| Ring::new(entries(), Style::ALGEBRAIC))?,
            _ => None,
        };
        let mut ring = match field.filter(|ring| ring.field_degree() <= MOST_FIELD_DEGREE) {
            Some(ring) => ring,
            None => Ring::new(entries(), Style::default())?,
        };
        let decides_zero =
            ring.style.algebraic && ring.decides_zero() && !entries().any(|entry| test.may_know_about(entry));
        let mut convert = |(column, entry): &(usize, Expr)| Ok((*column, ring.convert(entry)?));
        let rows = rows.iter().map(|row| row.iter().map(&mut convert).collect()).collect::<Result<_>>()?;
        Ok(Self { ring, rows, width: system.width, test, decides_zero, keeps_factors: false })
    }

    fn dense_rows(&self) -> Rows {
        self.rows.iter().map(|row| super::dense(row, self.width, Fraction::zero())).collect()
    }

    /// Clearing so many denominators in so many variables gives huge polynomials. Elimination keeps them apart, and
    /// for a matrix such as Cauchy's its numerators stay products too.
    fn has_many_denominators(&self) -> bool {
        let (order, entries) = (self.rows.len(), self.rows.iter().flatten());
        let sums = entries.flat_map(|(_, entry)| entry.ids(-1)).filter(|&id| !self.ring.is_generator(id));
        let count = sums.collect::<FxHashSet<_>>().len();
        order >= LEAST_FACTORED_ORDER && 2 * count > order * order && self.ring.generators().len() >= order
    }

    /// Runs a method that keeps factors on a copy of the system, as long as it stays small.
    fn try_factored<T>(&self, system: &System, method: impl FnOnce(Self) -> Result<T>) -> Result<Option<T>> {
        if system.decimals.count() > 1 || !self.decides_zero || !self.has_many_denominators() {
            return Ok(None);
        }
        let size = FACTORED_SIZE_PER_ENTRY * (self.rows.len() * self.width) as u64;
        limits::attempt(size, || {
            method(Self { keeps_factors: true, ..Self::new(system, WRITTEN, self.test)? })
        })
    }

    fn length(&self, value: &Fraction) -> usize {
        let length =
            |&(id, _): &(usize, i64)| if self.ring.is_generator(id) { 1 } else { self.ring.poly(id).len() };
        value.powers.iter().map(length).sum()
    }

    fn decide(&mut self, value: &Fraction) -> Result<Zero> {
        if value.is_zero() || self.decides_zero {
            return Ok(value.is_zero().into());
        }
        self.test.decide(&self.ring.factored_expr(&value.numerator())?)
    }

    fn in_lowest_terms(&mut self, value: &Fraction) -> Result<Expr> {
        let value = self.ring.lowest_terms(value)?;
        if self.keeps_factors {
            let factored = self.ring.pool.factor(&value)?;
            return self.ring.factored_expr(&factored);
        }
        let value = self.ring.multiplied_out(&value)?;
        self.ring.quotient_expr(&value)
    }

    fn written(&mut self, value: &Fraction) -> Result<Expr> {
        if self.decide(value)? == Zero::Yes { Ok(ZERO) } else { self.in_lowest_terms(value) }
    }

    fn written_rows(&mut self, rows: &Rows) -> Result<Vec<Vec<Expr>>> {
        let mut size = 0;
        let mut entry = |value: &Fraction| {
            let written = self.written(value)?;
            size += written.size();
            limits::check_size(size as f64).map(|()| written)
        };
        rows.iter().map(|row| row.iter().map(&mut entry).collect()).collect()
    }

    /// Each row times its common denominator, and the product of those.
    fn polynomials(&mut self) -> Result<(Vec<Vec<Poly>>, Fraction)> {
        let (mut rows, mut product) = (Vec::new(), Fraction::one());
        for row in self.dense_rows() {
            let common = self.ring.common_denominator(&row)?;
            let cleared =
                |entry: &Fraction| self.ring.numerator_poly(&self.ring.resolved(&entry.times(&common)));
            rows.push(row.iter().map(cleared).collect::<Result<_>>()?);
            product = product.times(&common);
        }
        Ok((rows, product))
    }

    pub fn determinant(mut self) -> Result<Expr> {
        let (rows, denominator) = self.polynomials()?;
        let found = match interpolation::cramer(&rows)? {
            Some((determinant, _)) => Some(determinant),
            None => minors::determinant(&rows)?,
        };
        let Some(poly) = found else { return Readings::new(vec![self]).product_of_pivots() };
        if self.ring.is_free() && self.decides_zero && denominator.powers.is_empty() {
            return self.ring.scaled_expr(&poly, &denominator.scale.recip());
        }
        let above = self.ring.of_poly(&poly)?;
        let value = self.ring.div(&above, &denominator)?;
        self.written(&value)
    }

    /// The determinant of the leading square, and for each further column those with it in place of each own one.
    fn cramer(rows: &[Vec<Poly>]) -> Result<Option<(Poly, Vec<Vec<Poly>>)>> {
        let (order, width) = (rows.len(), rows[0].len());
        if let Some(found) = interpolation::cramer(rows)? {
            return Ok(Some(found));
        }
        let replaced = |column: usize, by: usize| {
            let square: Vec<Vec<Poly>> = rows
                .iter()
                .map(|row| (0..order).map(|at| row[if at == column { by } else { at }].clone()).collect())
                .collect();
            minors::determinant(&square)
        };
        let determinant = if order * (width - order) <= MAX_CRAMER_ENTRIES { replaced(0, 0)? } else { None };
        let Some(determinant) = determinant.filter(|value| !value.is_zero()) else { return Ok(None) };
        let numerators = (0..order)
            .map(|column| (order..width).map(|by| replaced(column, by)).collect())
            .collect::<Result<Option<_>>>()?;
        Ok(numerators.map(|numerators| (determinant, numerators)))
    }

    /// The echelon form, if the leading square is shown to be regular.
    fn by_cramer(&mut self) -> Result<Option<Echelon>> {
        let order = self.rows.len();
        let Some((determinant, numerators)) = Self::cramer(&self.polynomials()?.0)? else { return Ok(None) };
        let determinant = self.ring.of_poly(&determinant)?;
        if self.decide(&determinant)? != Zero::No {
            return Ok(None);
        }
        let mut solutions = Vec::new();
        for row in &numerators {
            let quotient = |numerator| {
                self.ring.of_poly(numerator).and_then(|above| self.ring.div(&above, &determinant))
            };
            solutions.push(row.iter().map(quotient).collect::<Result<_>>()?);
        }
        let sparse = |row: Vec<Expr>| (order..).zip(row).filter(|(_, entry)| !entry.is_zero()).collect();
        let rows = self.written_rows(&solutions)?.into_iter().map(sparse).collect();
        Ok(Some(Echelon { rows, pivots: (0..order).collect() }))
    }

    pub fn power(mut self, exponent: u64) -> Result<Matrix> {
        let (order, base) = (self.rows.len(), self.dense_rows());
        let multiply = |a: &Rows, b: &Rows| -> Result<Rows> {
            let reversed: Rows =
                (0..order).map(|j| b.iter().rev().map(|row| row[j].clone()).collect()).collect();
            a.iter()
                .map(|row| reversed.iter().map(|column| self.ring.convolved(row, column)).collect())
                .collect()
        };
        match by_squaring(base, exponent, multiply)? {
            Some(power) => self.written_rows(&power).map(Matrix),
            None => Matrix::identity(order),
        }
    }
}

/// All readings of a system, as one field.
struct Readings<'a> {
    each: Vec<Fractions<'a>>,
    /// The terms of all that elimination has made, which the rings keep.
    terms: usize,
}

impl<'a> Readings<'a> {
    fn new(each: Vec<Fractions<'a>>) -> Self {
        Self { each, terms: 0 }
    }

    /// `is_exact` is asked about each entry by its row and its place in that.
    fn rows(&self, is_exact: impl Fn(usize, usize) -> bool) -> Vec<Row<Entry<Fraction>>> {
        let entry = |row: usize, place: usize| Entry {
            readings: self.each.iter().map(|reading| reading.rows[row][place].1.clone()).collect(),
            is_exact: is_exact(row, place),
        };
        let row = |(at, row): (usize, &Row<Fraction>)| {
            row.iter().enumerate().map(|(place, (column, _))| (*column, entry(at, place))).collect()
        };
        self.each[WRITTEN].rows.iter().enumerate().map(row).collect()
    }

    fn product_of_pivots(mut self) -> Result<Expr> {
        let (rows, order, test) = (self.rows(|_, _| true), self.each[WRITTEN].width, self.each[WRITTEN].test);
        let triangle = elimination::triangle(&mut self, rows, order, test)?;
        if triangle.divisors.len() < order {
            return Ok(ZERO);
        }
        let (written, sign) = (&mut self.each[WRITTEN], Number::from(if triangle.is_odd() { -1 } else { 1 }));
        let product = written.ring.product(&triangle.divisors)?.scaled(&sign);
        written.in_lowest_terms(&product)
    }
}

impl Field for Readings<'_> {
    type Value = Fraction;

    fn readings(&self) -> usize {
        self.each.len()
    }

    fn zero(&self) -> Fraction {
        Fraction::zero()
    }

    fn is_plainly_zero(&self, value: &Fraction) -> bool {
        value.is_zero()
    }

    fn div(&mut self, reading: usize, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let ring = &mut self.each[reading].ring;
        let quotient = ring.div(a, b)?;
        ring.lowest_terms(&quotient)
    }

    fn subtract_product(
        &mut self,
        reading: usize,
        a: &Fraction,
        b: &Fraction,
        c: &Fraction,
    ) -> Result<Fraction> {
        let fractions = &mut self.each[reading];
        let product = fractions.ring.mul(b, &c.neg())?;
        let difference = fractions.ring.add(a, &product)?;
        self.terms += fractions.length(&difference);
        limits::check_size(self.terms as f64).map(|()| difference)
    }

    /// The row with the fewest entries, and then the shortest pivot, which keeps the fill low.
    fn pivot_cost(&self, row: &Row<Entry<Fraction>>) -> (f64, usize) {
        (row.len() as f64, self.each[WRITTEN].length(&row[0].1.readings[WRITTEN]))
    }

    fn to_expr(&mut self, reading: usize, value: &Fraction) -> Result<Expr> {
        self.each[reading].ring.factored_expr(value)
    }

    fn decides_zero(&self) -> bool {
        self.each[WRITTEN].decides_zero
    }
}

/// The determinant of a square system, which is zero if it is noise.
pub(super) fn determinant(square: &System, test: &ZeroTest) -> Result<Expr> {
    let fractions = Fractions::new(square, WRITTEN, test)?;
    if let Some(product) =
        fractions.try_factored(square, |copy| Readings::new(vec![copy]).product_of_pivots())?
    {
        return Ok(product);
    }
    let written = fractions.determinant()?;
    let mut value_in = |reading: usize| match reading {
        WRITTEN => Ok(written.clone()),
        _ => Fractions::new(square, reading, test)?.determinant(),
    };
    let is_noise = square.decimals.count() > 1 && test.decide_lazily(&mut value_in)? == Zero::Yes;
    Ok(if is_noise { ZERO } else { written })
}

fn by_cramer(system: &System, written: &mut Fractions, test: &ZeroTest) -> Result<Option<Echelon>> {
    let (order, is_exact) = (system.rows.len(), system.decimals.count() == 1);
    if system.width < order || !system.fits_densely() || !is_exact && order < LEAST_INEXACT_CRAMER_ORDER {
        return Ok(None);
    }
    if !is_exact && determinant(&system.leading_square(), test)?.is_zero() {
        return Ok(None);
    }
    written.by_cramer()
}

fn all_readings<'a>(
    system: &System,
    written: Fractions<'a>,
) -> Result<(Readings<'a>, Vec<Row<Entry<Fraction>>>)> {
    let (test, mut each) = (written.test, vec![written]);
    for reading in 1..system.decimals.count() {
        each.push(Fractions::new(system, reading, test)?);
    }
    let readings = Readings::new(each);
    let rows = readings.rows(|row, place| system.is_exact(&system.rows[row][place].1));
    Ok((readings, rows))
}

pub(super) fn echelon(system: &System, rounding: &Rounding, test: &ZeroTest) -> Result<Echelon> {
    let mut written = Fractions::new(system, WRITTEN, test)?;
    if let Some(form) = written.try_factored(system, |copy| by_elimination(system, copy, rounding))? {
        return Ok(form);
    }
    match by_cramer(system, &mut written, test)? {
        Some(form) => form.map(|entry| rounding.restore(entry)),
        None => by_elimination(system, written, rounding),
    }
}

fn by_elimination(system: &System, written: Fractions, rounding: &Rounding) -> Result<Echelon> {
    let test = written.test;
    let (mut readings, rows) = all_readings(system, written)?;
    let mut size = 0;
    elimination::reduced(&mut readings, rows, system.width, test)?.map(|entry| {
        let value = readings.each[WRITTEN].in_lowest_terms(&entry.readings[WRITTEN])?;
        size += value.size();
        limits::check_size(size as f64)?;
        if entry.is_exact { Ok(value) } else { rounding.restore(&value) }
    })
}

pub(super) fn rank(system: &System, test: &ZeroTest) -> Result<usize> {
    let (mut written, most) = (Fractions::new(system, WRITTEN, test)?, system.rows.len().min(system.width));
    // The rank at a point is no higher than the general one.
    let is_generic = system.decimals.count() == 1 && written.ring.is_free() && written.decides_zero;
    if is_generic && interpolation::rank_at_a_point(&written.polynomials()?.0)? == most {
        return Ok(most);
    }
    let (mut readings, rows) = all_readings(system, written)?;
    Ok(elimination::triangle(&mut readings, rows, system.width, test)?.divisors.len())
}
