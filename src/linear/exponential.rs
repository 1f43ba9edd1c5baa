//! MatrixExp, as the sum of the residues of `E^x adj(x - m)/χ(x)`. For all roots of one factor of `χ` a residue is
//! `E^x` times one polynomial in `x`, which is computed modulo that factor. No eigenvector is needed.

use super::Matrix;
use super::eigen::{Factor, variable};
use crate::algebra;
use crate::expr::{B, E, Expr, HALF, plus};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Domain, Fraction, Ring, Style, Univariate};
use crate::zero::ZeroTest;

type Square = Vec<Vec<Fraction>>;

/// The coefficient of `h^order` in `f(x + h)`.
fn taylor_coefficient(f: &[Fraction], order: usize) -> Univariate {
    let (mut binomial, mut coefficients) = (Number::ONE, Vec::new());
    for (exponent, coefficient) in (0..).zip(f.iter().skip(order)) {
        coefficients.push(coefficient.scaled(&binomial));
        binomial = &binomial * &Number::ratio(order as i64 + exponent + 1, exponent + 1);
    }
    coefficients
}

struct Residues {
    ring: Ring,
    /// Monic.
    characteristic: Univariate,
    /// The coefficients of `adj(x - m)`, from the constant one.
    adjugate: Vec<Square>,
}

impl Residues {
    fn new(matrix: &Matrix, factors: &[Factor]) -> Result<Self> {
        let x = variable();
        let polynomials = factors.iter().map(|factor| &factor.polynomial);
        let mut ring = Ring::new(matrix.entries().chain(polynomials).chain([&x]), Style::ALGEBRAIC)?;
        let order = matrix.height();
        limits::check_size((order as f64).powi(3) * 4.0)?;
        let entries: Square = matrix
            .0
            .iter()
            .map(|row| row.iter().map(|entry| ring.convert(entry)).collect())
            .collect::<Result<_>>()?;
        // By Faddeev and LeVerrier: `B(k - 1) = m B(k) + c(k)`, where `c(k)` makes the trace that of `χ'`.
        let unit =
            |i: usize| (0..order).map(|j| if i == j { Fraction::one() } else { Fraction::zero() }).collect();
        let (mut characteristic, mut adjugate) =
            (vec![Fraction::one()], vec![(0..order).map(unit).collect::<Square>()]);
        for step in 1..=order {
            let mut product = Square::new();
            for row in &entries {
                let column = |j: usize| {
                    adjugate[step - 1].iter().rev().map(|other| other[j].clone()).collect::<Vec<_>>()
                };
                product.push((0..order).map(|j| ring.convolved(row, &column(j))).collect::<Result<_>>()?);
            }
            let trace = ring.sum((0..order).map(|at| product[at][at].clone()).collect())?;
            let coefficient = trace.scaled(&Number::ratio(-1, step as i64));
            for (at, row) in product.iter_mut().enumerate() {
                row[at] = ring.add(&row[at], &coefficient)?;
            }
            characteristic.push(coefficient);
            adjugate.push(product);
        }
        adjugate.pop();
        adjugate.reverse();
        characteristic.reverse();
        Ok(Self { ring, characteristic, adjugate })
    }

    /// `a - b c` modulo a polynomial.
    fn subtract_product(
        &mut self,
        a: &[Fraction],
        b: &[Fraction],
        c: &[Fraction],
        modulus: &[Fraction],
    ) -> Result<Univariate> {
        let difference = self.ring.subtract_product(a, b, c)?;
        Ok(self.ring.divide(&difference, modulus)?.1)
    }

    /// The first terms in `h` of `-E^h h^multiplicity/χ(x + h)`, at a root `x` of the modulus.
    fn weights(&mut self, modulus: &[Fraction], multiplicity: usize) -> Result<Vec<Univariate>> {
        let mut below = Vec::new();
        for order in multiplicity..2 * multiplicity {
            below.push(self.ring.divide(&taylor_coefficient(&self.characteristic, order), modulus)?.1);
        }
        let [common, inverse, _] = self.ring.bezout(&below[0], modulus)?;
        if common.len() != 1 {
            return Err(Error::argument("the multiplicity of an eigenvalue is not known"));
        }
        let negated: Univariate = inverse.iter().map(Fraction::neg).collect();
        let (mut weights, mut factorial) = (Vec::<Univariate>::new(), Number::ONE);
        for order in 0..multiplicity {
            factorial = &factorial * &Number::Int(order.max(1) as i64);
            let mut rest = vec![Fraction::from(-&factorial.recip())];
            for (weight, divisor) in weights.iter().rev().zip(&below[1..]) {
                rest = self.subtract_product(&rest, weight, divisor, modulus)?;
            }
            weights.push(self.subtract_product(&[], &rest, &negated, modulus)?);
        }
        Ok(weights)
    }

    /// The part of each entry that the roots of a factor give.
    fn part(&mut self, factor: &Factor) -> Result<Vec<Vec<Expr>>> {
        let x =
            self.ring.position(&variable()).ok_or_else(|| Error::internal("a ring lacks its variable"))?;
        let polynomial = self.ring.convert(&factor.polynomial)?;
        let modulus = self.ring.coefficients(&polynomial, x)?;
        let weights = self.weights(&modulus, factor.multiplicity)?;
        let order = self.adjugate.len();
        let mut entry = |i: usize, j: usize| {
            let above: Univariate = self.adjugate.iter().map(|matrix| matrix[i][j].clone()).collect();
            let mut residue = Univariate::new();
            for (order, weight) in weights.iter().rev().enumerate() {
                residue =
                    self.subtract_product(&residue, weight, &taylor_coefficient(&above, order), &modulus)?;
            }
            let mut coefficients = Vec::new();
            for coefficient in &residue {
                let reduced = self.ring.lowest_terms(coefficient)?;
                coefficients.push(self.ring.quotient_expr(&reduced)?);
            }
            sum_over_roots(&coefficients, &factor.roots)
        };
        (0..order).map(|i| (0..order).map(|j| entry(i, j)).collect()).collect()
    }
}

fn shortest(value: &Expr) -> Result<Expr> {
    let forms = [algebra::expand(value)?, algebra::together(value, &Domain::Rationals)?];
    Ok(forms.into_iter().min_by_key(Expr::complexity).unwrap_or_else(|| value.clone()))
}

/// Of `E^x` times a polynomial. Two roots `a ± I b` give a sine and a cosine.
fn sum_over_roots(coefficients: &[Expr], roots: &[Expr]) -> Result<Expr> {
    let value_at = |x: &Expr| {
        plus((0..).zip(coefficients).map(|(n, c)| if n == 0 { c.clone() } else { c.mul(&x.powi(n)) }))
    };
    if let [first, second] = roots {
        let (centre, offset) =
            (shortest(&first.add(second).mul(&HALF))?, shortest(&first.sub(second).mul(&HALF))?);
        if offset.coefficient().is_imaginary() {
            let slope = coefficients.get(1).cloned().unwrap_or(0.into());
            let even = shortest(&value_at(&centre).mul(&2.into()))?.mul(&offset.apply(B::Cosh));
            let odd = shortest(&slope.mul(&offset).mul(&2.into()))?.mul(&offset.apply(B::Sinh));
            return Ok(E.pow(&centre).mul(&even.add(&odd)));
        }
    }
    let term = |root: &Expr| {
        let value = if root.any(&Expr::is_root) { value_at(root) } else { shortest(&value_at(root))? };
        Ok(value.mul(&E.pow(root)))
    };
    roots.iter().map(term).collect::<Result<Vec<_>>>().map(plus)
}

impl Matrix {
    pub fn exponential(&self, test: &ZeroTest) -> Result<Expr> {
        if let Some(precision) = self.decimal_precision() {
            return self.numeric_exponential(precision);
        }
        self.through_exact(|exact| {
            let factors = exact.characteristic_factors(test)?;
            let mut residues = Residues::new(exact, &factors)?;
            let parts: Vec<_> = factors.iter().map(|factor| residues.part(factor)).collect::<Result<_>>()?;
            let entry = |i: usize, j: usize| plus(parts.iter().map(|part| part[i][j].clone()));
            Ok(Self::from_fn(exact.height(), exact.height(), entry)?.to_expr())
        })
    }
}
