//! Matrices over one ring of fractions.

use super::elimination::{self, Field};
use super::{Echelon, Matrix, by_squaring, interpolation, minors};
use crate::algebra::{Fraction, Ring, Style};
use crate::expr::{Expr, ZERO};
use crate::flint::Poly;
use crate::limits::{self, Result, warn};
use crate::number::Number;
use crate::simplify::decide_zero;
use crate::syntax::brief;

/// Cramer's rule takes a determinant for each entry of a solution, so it is for up to this many.
const MAX_CRAMER_ENTRIES: usize = 100;

type Rows = Vec<Vec<Fraction>>;

pub(super) struct Fractions {
    ring: Ring,
    rows: Rows,
    /// The terms of all that elimination has made, which the ring keeps.
    terms: usize,
}

impl Fractions {
    pub fn new(matrix: &Matrix) -> Result<Self> {
        let mut ring = Ring::new(matrix.entries(), Style::ALGEBRAIC)?;
        let rows = matrix
            .0
            .iter()
            .map(|row| row.iter().map(|entry| ring.convert(entry)).collect())
            .collect::<Result<_>>()?;
        Ok(Self { ring, rows, terms: 0 })
    }

    fn length(&self, value: &Fraction) -> usize {
        value
            .powers
            .iter()
            .map(|power| if self.ring.is_generator(power.0) { 1 } else { self.ring.poly(power.0).len() })
            .sum()
    }

    /// With the relations among the kernels. `None` if it is not known.
    fn vanishes(&mut self, value: &Fraction) -> Result<Option<bool>> {
        if value.is_zero() || self.ring.decides_zero() {
            return Ok(Some(value.is_zero()));
        }
        decide_zero(&self.ring.factored_expr(&value.numerator())?)
    }

    fn written(&mut self, value: &Fraction) -> Result<Expr> {
        if self.vanishes(value)? == Some(true) {
            return Ok(ZERO);
        }
        let value = self.ring.lowest_terms(value)?;
        let value = self.ring.multiplied_out(&value)?;
        self.ring.quotient_expr(&value)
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
        for row in &self.rows {
            let common = self.ring.common_denominator(row)?;
            rows.push(
                row.iter()
                    .map(|entry| self.ring.numerator_poly(&self.ring.resolved(&entry.times(&common))))
                    .collect::<Result<_>>()?,
            );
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
        let value = match found {
            Some(poly)
                if self.ring.is_free() && self.ring.decides_zero() && denominator.powers.is_empty() =>
            {
                return self.ring.scaled_expr(&poly, &denominator.scale.recip());
            }
            Some(poly) => self.ring.of_poly(&poly).and_then(|above| self.ring.div(&above, &denominator))?,
            None => self.product_of_pivots()?,
        };
        self.written(&value)
    }

    fn product_of_pivots(&mut self) -> Result<Fraction> {
        let rows = self.rows.clone();
        let triangle = elimination::triangle(self, rows)?;
        let sign = if triangle.divisors.len() < self.rows.len() {
            Number::ZERO
        } else {
            Number::from(-1).powi(triangle.swaps as i64)
        };
        triangle.divisors.iter().try_fold(sign.into(), |product, divisor| self.ring.mul(&product, divisor))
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
        let Some(determinant) = determinant.filter(|own| !own.is_zero()) else { return Ok(None) };
        let numerators = (0..order)
            .map(|column| (order..width).map(|by| replaced(column, by)).collect())
            .collect::<Result<Option<_>>>()?;
        Ok(numerators.map(|numerators| (determinant, numerators)))
    }

    /// The echelon form, if the leading square is shown to be regular.
    fn by_cramer(&mut self) -> Result<Option<Echelon<Fraction>>> {
        let order = self.rows.len();
        if self.rows[0].len() < order {
            return Ok(None);
        }
        let Some((determinant, numerators)) = Self::cramer(&self.polynomials()?.0)? else { return Ok(None) };
        let determinant = self.ring.of_poly(&determinant)?;
        if self.vanishes(&determinant)? != Some(false) {
            return Ok(None);
        }
        let mut rows = Vec::new();
        for (at, own) in numerators.iter().enumerate() {
            let mut row = vec![Fraction::zero(); order];
            row[at] = Fraction::one();
            for numerator in own {
                let numerator = self.ring.of_poly(numerator)?;
                row.push(self.ring.div(&numerator, &determinant)?);
            }
            rows.push(row);
        }
        Ok(Some(Echelon { rows, pivots: (0..order).collect() }))
    }

    pub fn echelon(mut self) -> Result<Echelon> {
        let rows = self.rows.clone();
        let Echelon { rows, pivots } =
            self.by_cramer()?.map_or_else(|| elimination::reduced(&mut self, rows), Ok)?;
        Ok(Echelon { rows: self.written_rows(&rows)?, pivots })
    }

    pub fn rank(mut self) -> Result<usize> {
        let most = self.rows.len().min(self.rows[0].len());
        // The rank at a point is no higher than the general one.
        if self.ring.is_free()
            && self.ring.decides_zero()
            && interpolation::rank_at_a_point(&self.polynomials()?.0)? == most
        {
            return Ok(most);
        }
        let rows = self.rows.clone();
        Ok(elimination::triangle(&mut self, rows)?.divisors.len())
    }

    pub fn power(mut self, exponent: u64) -> Result<Matrix> {
        let order = self.rows.len();
        let multiply = |a: &Rows, b: &Rows| -> Result<Rows> {
            let reversed: Rows =
                (0..order).map(|j| b.iter().rev().map(|row| row[j].clone()).collect()).collect();
            a.iter()
                .map(|row| reversed.iter().map(|column| self.ring.convolved(row, column)).collect())
                .collect()
        };
        match by_squaring(self.rows.clone(), exponent, multiply)? {
            Some(power) => self.written_rows(&power).map(Matrix),
            None => Matrix::identity(order),
        }
    }
}

impl Field for Fractions {
    type Entry = Fraction;

    fn zero(&self) -> Fraction {
        Fraction::zero()
    }

    fn is_zero(&self, entry: &Fraction) -> bool {
        entry.is_zero()
    }

    fn div(&mut self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let quotient = self.ring.div(a, b)?;
        self.ring.lowest_terms(&quotient)
    }

    fn subtract_product(&mut self, a: &Fraction, b: &Fraction, c: &Fraction) -> Result<Fraction> {
        let product = self.ring.mul(b, &c.neg())?;
        let difference = self.ring.add(a, &product)?;
        self.terms += self.length(&difference);
        limits::check_size(self.terms as f64).map(|()| difference)
    }

    /// The row with the fewest entries, and then the shortest pivot, which keeps the fill low.
    fn pivot(&mut self, rows: &[Vec<Fraction>], column: usize) -> Result<Option<usize>> {
        let mut candidates: Vec<usize> = (0..rows.len()).filter(|&at| !rows[at][column].is_zero()).collect();
        candidates.sort_by_cached_key(|&at| {
            (rows[at].iter().filter(|entry| !entry.is_zero()).count(), self.length(&rows[at][column]))
        });
        let mut undecided = None;
        for at in candidates {
            match self.vanishes(&rows[at][column])? {
                Some(false) => return Ok(Some(at)),
                Some(true) => {}
                None => undecided = undecided.or(Some(at)),
            }
        }
        if let Some(at) = undecided {
            warn(format!(
                "the pivot {} is not shown to differ from zero, and is taken to",
                brief(&self.ring.factored_expr(&rows[at][column])?)
            ));
        }
        Ok(undecided)
    }
}
