//! Eigenvalues and eigenvectors of exact matrices.

use super::{Matrix, dot};
use crate::algebra;
use crate::expr::{Expr, ZERO, plus};
use crate::functions::{Rounding, enclose, made_exact, numeric};
use crate::limits::{self, Result};
use crate::number::{Number, Precision};
use crate::zero::{CoprimePieces, Decimals, Zero, ZeroTest};

/// Up to this degree an eigenvalue is put into the matrix, whose null space then has short entries.
const MOST_DEGREE_FOR_ELIMINATION: usize = 2;

/// An irreducible factor of the characteristic polynomial.
pub(super) struct Factor {
    pub polynomial: Expr,
    pub multiplicity: usize,
    pub roots: Vec<Expr>,
}

/// An eigenvalue, and its vector if that is asked for.
pub(super) type Pair = (Expr, Option<Expr>);

/// The variable of the characteristic polynomial. No input can spell it.
pub(super) fn variable() -> Expr {
    Expr::named("λ`")
}

/// By descending modulus, then by ascending real part, and with the upper of two conjugates first.
pub(super) fn sort(pairs: &mut Vec<Pair>) -> Result<()> {
    let (precision, mut keyed) = (Precision::from_digits(20.0)?, Vec::new());
    for pair in pairs.iter() {
        let Some(ball) = enclose(&pair.0, 256)? else {
            pairs.sort_by_key(|(value, _)| (value.is_zero(), value.clone()));
            return Ok(());
        };
        let key =
            [ball.abs().neg(), ball.re(), ball.im().neg()].map(|part| Expr::from(part.to_number(precision)));
        keyed.push((key, pair.clone()));
    }
    keyed.sort_by(|(a, _), (b, _)| a.cmp(b));
    *pairs = keyed.into_iter().map(|(_, pair)| pair).collect();
    Ok(())
}

impl Matrix {
    /// No two factors have a root in common.
    pub(super) fn characteristic_factors(&self, test: &ZeroTest) -> Result<Vec<Factor>> {
        let x = variable();
        let characteristic = self.characteristic_polynomial(&x, test)?;
        let mut factors = algebra::irreducible_factors(&characteristic, &x)?;
        if !algebra::has_free_kernels(&characteristic) || test.may_know_about(&characteristic) {
            let (polynomials, counts): (Vec<Expr>, Vec<i64>) =
                std::mem::take(&mut factors).into_iter().unzip();
            for (piece, exponents) in
                CoprimePieces::new(&polynomials, &x, &Decimals::default(), test)?.pieces()
            {
                let count: i64 =
                    exponents.iter().zip(&counts).map(|(exponent, count)| exponent * count).sum();
                factors.extend(
                    algebra::irreducible_factors(piece, &x)?
                        .into_iter()
                        .map(|(factor, n)| (factor, n * count)),
                );
            }
        }
        let with_roots = |(polynomial, count): (Expr, i64)| {
            Ok(Factor {
                roots: algebra::roots_of_factor(&polynomial, &x)?,
                polynomial,
                multiplicity: count as usize,
            })
        };
        factors.into_iter().map(with_roots).collect()
    }

    /// Runs an exact method on the numbers that the decimals stand for.
    pub(super) fn through_exact(&self, method: impl FnOnce(&Self) -> Result<Expr>) -> Result<Expr> {
        let given = self.to_expr();
        let Some(precision) = given.precision() else { return method(self) };
        let (result, rounding) =
            (method(&Self::read(&made_exact(&given)?)?)?, Rounding::of(&given).into_all_kernels());
        result.thread(&|entry| {
            if entry.is_constant() { numeric(entry, precision) } else { rounding.restore(entry) }
        })
    }

    /// The values, each as often as its multiplicity, and the vectors. Those that a defective matrix lacks are zero.
    pub fn eigensystem(&self, with_vectors: bool, test: &ZeroTest) -> Result<Expr> {
        let as_lists = |mut pairs: Vec<Pair>| {
            sort(&mut pairs)?;
            let (values, vectors): (Vec<Expr>, Vec<Option<Expr>>) = pairs.into_iter().unzip();
            Ok(Expr::list([Expr::list(values), Expr::list(vectors.into_iter().flatten())]))
        };
        match self.decimal_precision() {
            Some(precision) => as_lists(self.numeric_pairs(with_vectors, precision, test)?),
            None => self.through_exact(|exact| as_lists(exact.exact_pairs(with_vectors, test)?)),
        }
    }

    pub(super) fn zero_vector(&self) -> Expr {
        Expr::list(vec![self.computed_zero(); self.height()])
    }

    fn exact_pairs(&self, with_vectors: bool, test: &ZeroTest) -> Result<Vec<Pair>> {
        let mut pairs = Vec::new();
        for factor in self.characteristic_factors(test)? {
            let is_high = factor.roots.len() > MOST_DEGREE_FOR_ELIMINATION;
            let general =
                if with_vectors && is_high { self.general_vectors(&factor, test)? } else { Vec::new() };
            for root in &factor.roots {
                let mut vectors =
                    if with_vectors { self.vectors_at(root, &general, test)? } else { Vec::new() }
                        .into_iter();
                for _ in 0..factor.multiplicity {
                    pairs.push((
                        root.clone(),
                        with_vectors.then(|| vectors.next().unwrap_or_else(|| self.zero_vector())),
                    ));
                }
            }
        }
        Ok(pairs)
    }

    fn vectors_at(&self, value: &Expr, general: &[Expr], test: &ZeroTest) -> Result<Vec<Expr>> {
        let vectors: Vec<Expr> =
            general.iter().map(|vector| vector.substitute_one(&variable(), value)).collect::<Result<_>>()?;
        // An identity may have split a factor that looked irreducible.
        let mut are_sure = !vectors.is_empty() && self.is_rational();
        if let ([vector], false) = (&vectors[..], are_sure) {
            for entry in vector.args() {
                are_sure = are_sure || test.decide(entry)? == Zero::No;
            }
        }
        if are_sure {
            return Ok(vectors);
        }
        self.shifted(value)?.null_space(test.into())?.args().iter().map(tidied).collect()
    }

    /// Independent eigenvectors for any root of a factor `p`, as polynomials in that. If `p(m) w = 0`, then
    /// `p(m)/(m - λ) w` is one. It takes no division by an algebraic number.
    fn general_vectors(&self, factor: &Factor, test: &ZeroTest) -> Result<Vec<Expr>> {
        if factor.multiplicity > 1 && !self.is_rational() {
            return Ok(Vec::new());
        }
        let (x, matrix) = (variable(), self.to_expr());
        let coefficients = algebra::coefficient_list(&factor.polynomial, std::slice::from_ref(&x))?;
        let (coefficients, degree) = (coefficients.args(), factor.roots.len());
        let times_matrix = |right: &Expr| algebra::expand(&dot(&matrix, right)?);
        let mut kernel = Self::identity(self.height())?.to_expr();
        if degree < self.height() {
            let mut value = Self::from_fn(self.height(), self.height(), |_, _| ZERO)?;
            for coefficient in coefficients.iter().rev() {
                value = Self::read(&times_matrix(&value.to_expr())?)?.shifted(&coefficient.neg())?;
            }
            kernel = value.null_space(test.into())?;
        }
        let (mut spanned, mut vectors) = (Vec::new(), Vec::new());
        for start in kernel.args() {
            let mut images = vec![tidied(start)?];
            for power in 1..degree {
                images.push(times_matrix(&images[power - 1])?);
            }
            let joined = Expr::list(spanned.iter().chain(&images).cloned());
            if !spanned.is_empty() && Self::read(&joined)?.rank(test.into())? == spanned.len() {
                continue;
            }
            limits::check_size((self.height() * degree * degree) as f64)?;
            let entry = |row: usize| {
                let of_power = |j: usize| {
                    plus(
                        images.iter().zip(&coefficients[j + 1..]).map(|(image, c)| c.mul(&image.args()[row])),
                    )
                };
                algebra::expand(&plus((0..degree).map(|j| of_power(j).mul(&x.powi(j as i64)))))
            };
            vectors.push(Expr::list((0..self.height()).map(entry).collect::<Result<Vec<_>>>()?));
            spanned.extend(images);
            if vectors.len() == factor.multiplicity {
                break;
            }
        }
        Ok(vectors)
    }
}

/// A vector of rationals is scaled to integers.
fn tidied(vector: &Expr) -> Result<Expr> {
    let rationals: Option<Vec<&Number>> = vector.args().iter().map(Expr::rational).collect();
    let common =
        rationals.into_iter().flatten().fold(Number::ONE, |common, entry| common.lcm(&entry.denominator()));
    vector.map(|entry| Ok(entry.scale(&common)))
}
