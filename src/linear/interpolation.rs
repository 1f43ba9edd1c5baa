//! Determinants of polynomials in few variables, from their values modulo primes.
//!
//! The exponents that a determinant can have are closed downwards. On the grid points with those indices,
//! Newton's interpolation works one variable at a time. Bounds on the degrees and on the coefficients
//! fix the points and the primes in advance, so the result is certain.

use crate::flint::modular::WordPrime;
use crate::flint::{Poly, PolyBuilder};
use crate::limits::{self, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;

const MAX_VARIABLES: usize = 4;
const MAX_POINTS: usize = 60_000;
/// Below this order, or with more points than this for each term that a row has, minors are cheaper.
const LEAST_ORDER: usize = 5;
const MAX_DEGREE_PER_TERM: u64 = 4;
const PRIME_BITS: u32 = 61;

type Residues = Vec<Vec<u64>>;

/// Brings the leading square to the identity. Returns the rank, and the determinant if it is regular.
fn eliminate(prime: WordPrime, rows: &mut Residues, solves: bool) -> (usize, u64) {
    let (mut rank, mut determinant) = (0, 1);
    for column in 0..if solves { rows.len() } else { rows[0].len() } {
        let Some(found) = (rank..rows.len()).find(|&at| rows[at][column] != 0) else { continue };
        rows.swap(rank, found);
        let mut pivot = std::mem::take(&mut rows[rank]);
        determinant =
            prime.mul(determinant, if found == rank { pivot[column] } else { prime.neg(pivot[column]) });
        let divide = prime.multiplier(prime.inverse(pivot[column]).unwrap_or(0));
        pivot[column..].iter_mut().for_each(|entry| *entry = divide(*entry));
        let first = if solves { 0 } else { rank + 1 };
        for row in rows[first..].iter_mut().filter(|row| row.get(column).is_some_and(|&entry| entry != 0)) {
            let times = prime.multiplier(prime.neg(row[column]));
            row[column..]
                .iter_mut()
                .zip(&pivot[column..])
                .for_each(|(entry, &residue)| *entry = prime.add(*entry, times(residue)));
        }
        rows[rank] = pivot;
        rank += 1;
    }
    (rank, if rank == rows.len() { determinant } else { 0 })
}

/// The first of a variable's values. They then go up by 1.
fn offset(prime: WordPrime, variable: usize) -> u64 {
    prime.pow(0x9e37_79b9, 7 + variable as u64 * variable as u64)
}

pub(super) fn rank_at_a_point(rows: &[Vec<Poly>]) -> Result<usize> {
    let prime = WordPrime::MERSENNE;
    let point: Vec<u64> = (0..rows[0][0].variables().count()).map(|at| offset(prime, at)).collect();
    limits::spend((rows.len() * rows.len() * rows[0].len() / 64) as u64)?;
    let mut values =
        rows.iter().map(|row| row.iter().map(|entry| prime.evaluate(entry, &point)).collect()).collect();
    Ok(eliminate(prime, &mut values, false).0)
}

struct Grid {
    /// In lexicographic order.
    points: Vec<Vec<u64>>,
    /// For each variable, the runs of points that differ only in it.
    lines: Vec<Vec<Vec<usize>>>,
}

impl Grid {
    /// `None` if it is too large.
    fn new(rows: &[Vec<Poly>]) -> Option<Self> {
        let highest = |degree: &dyn Fn(&Poly) -> u64| {
            rows.iter()
                .map(|row| row.iter().filter(|entry| !entry.is_zero()).map(degree).max().unwrap_or(0))
                .fold(0, u64::saturating_add)
        };
        let total =
            highest(&|entry| entry.terms().map(|(_, exponents)| exponents.iter().sum()).max().unwrap_or(0));
        if total > MAX_DEGREE_PER_TERM * rows.iter().flatten().map(|entry| entry.len() as u64).sum::<u64>() {
            return None;
        }
        let mut points: Vec<Vec<u64>> = vec![Vec::new()];
        for variable in 0..rows[0][0].variables().count() {
            let most = highest(&|entry| entry.degree(variable));
            let extend = |point: &Vec<u64>| {
                (0..=most.min(total - point.iter().sum::<u64>()))
                    .map(|n| [&point[..], &[n]].concat())
                    .collect::<Vec<_>>()
            };
            points = points.iter().flat_map(extend).take(MAX_POINTS + 1).collect();
        }
        let lines = |variable: usize| {
            let mut runs: FxHashMap<Vec<u64>, Vec<usize>> = FxHashMap::default();
            for (at, point) in points.iter().enumerate() {
                runs.entry([&point[..variable], &point[variable + 1..]].concat()).or_default().push(at);
            }
            runs.into_values().collect()
        };
        (points.len() <= MAX_POINTS)
            .then(|| Self { lines: (0..points[0].len()).map(lines).collect(), points: points.clone() })
    }

    /// Turns the values at each point into the coefficients of the monomial with that point's indices.
    fn interpolate(&self, prime: WordPrime, values: &mut Residues) -> Result<()> {
        let longest = self.lines.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let dividers: Vec<_> =
            (0..longest as u64).map(|step| prime.multiplier(prime.inverse(step).unwrap_or(0))).collect();
        let mut update = |target: usize, source: usize, change: &dyn Fn(u64, u64) -> u64| {
            let mut value = std::mem::take(&mut values[target]);
            value.iter_mut().zip(&values[source]).for_each(|(entry, &other)| *entry = change(*entry, other));
            values[target] = value;
        };
        for line in self.lines.iter().flatten() {
            limits::spend((line.len() * line.len()) as u64)?;
            for (step, divide) in dividers.iter().enumerate().take(line.len()).skip(1) {
                for at in (step..line.len()).rev() {
                    update(line[at], line[at - 1], &|value, below| {
                        divide(prime.add(value, prime.neg(below)))
                    });
                }
            }
        }
        for (variable, lines) in self.lines.iter().enumerate() {
            let nodes: Vec<_> = (0..longest as u64)
                .map(|step| prime.multiplier(prime.neg(prime.add(offset(prime, variable), step))))
                .collect();
            for line in lines {
                limits::tick()?;
                for step in (0..line.len() - 1).rev() {
                    for at in step..line.len() - 1 {
                        update(line[at], line[at + 1], &|value, above| prime.add(value, nodes[step](above)));
                    }
                }
            }
        }
        Ok(())
    }

    /// At each point the determinant, and then the numerators by rows. `None` if a system is singular at one.
    fn values(&self, prime: WordPrime, rows: &[Vec<Poly>]) -> Result<Option<Residues>> {
        let (order, modulus) = (rows.len(), Number::from(prime.value() as i64));
        let mut monomials = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::default();
        let mut terms = Vec::new();
        for (i, j) in (0..order).flat_map(|i| (0..rows[0].len()).map(move |j| (i, j))) {
            for (coefficient, exponents) in rows[i][j].terms() {
                let residue = coefficient.modulo(&modulus).as_i64().unwrap_or(0) as u64;
                terms.push((i, j, monomials.insert_full(exponents).0, prime.multiplier(residue)));
            }
        }
        let offsets: Vec<u64> = (0..self.lines.len()).map(|variable| offset(prime, variable)).collect();
        let solves = rows[0].len() > order;
        let at_point = |point: &Vec<u64>| {
            limits::spend((terms.len() + order * order * order / 16) as u64)?;
            let power =
                |(variable, &n): (usize, &u64)| prime.pow(prime.add(offsets[variable], point[variable]), n);
            let powers: Vec<u64> = monomials
                .iter()
                .map(|degrees| degrees.iter().enumerate().map(power).fold(1, |a, b| prime.mul(a, b)))
                .collect();
            let mut matrix = vec![vec![0; rows[0].len()]; order];
            terms.iter().for_each(|(i, j, monomial, times)| {
                matrix[*i][*j] = prime.add(matrix[*i][*j], times(powers[*monomial]))
            });
            let determinant = eliminate(prime, &mut matrix, solves).1;
            let numerators =
                matrix.iter().flat_map(|row| &row[order..]).map(|&unknown| prime.mul(unknown, determinant));
            Ok((determinant != 0 || !solves).then(|| [determinant].into_iter().chain(numerators).collect()))
        };
        if at_point(&self.points[0])?.is_none() {
            return Ok(None);
        }
        Ok(limits::map_items(&self.points, 0, at_point)?.into_iter().collect())
    }
}

/// No coefficient of a minor has more bits: on the unit circles, Hadamard's inequality bounds its values.
fn coefficient_bits(rows: &[Vec<Poly>]) -> f64 {
    let norm = |entry: &Poly| entry.terms().fold(Number::ZERO, |sum, term| &sum + &term.0.abs());
    rows.iter()
        .map(|row| row.iter().fold(Number::ONE, |sum, entry| &sum + &norm(entry).powi(2)).log2() / 2.0)
        .sum()
}

/// The determinant of the leading square, and its products with the solutions for the further columns.
pub(super) fn cramer(rows: &[Vec<Poly>]) -> Result<Option<(Poly, Vec<Vec<Poly>>)>> {
    let (order, variables) = (rows.len(), rows[0][0].variables());
    let grid =
        (order >= LEAST_ORDER && variables.count() <= MAX_VARIABLES).then(|| Grid::new(rows)).flatten();
    let Some(grid) = grid else { return Ok(None) };
    let (count, bits) = (1 + order * (rows[0].len() - order), coefficient_bits(rows) + 2.0);
    limits::check_size((count * grid.points.len()) as f64 * (1.0 + bits / 256.0))?;
    let (mut coefficients, mut modulus) = (vec![vec![Number::ZERO; count]; grid.points.len()], Number::ONE);
    for prime in
        (1 << PRIME_BITS..).filter_map(WordPrime::new).take((bits / f64::from(PRIME_BITS)).ceil() as usize)
    {
        let Some(mut values) = grid.values(prime, rows)? else { return Ok(None) };
        grid.interpolate(prime, &mut values)?;
        let word = Number::from(prime.value() as i64);
        let residue = |number: &Number| number.modulo(&word).as_i64().unwrap_or(0) as u64;
        let divide = prime.multiplier(prime.inverse(residue(&modulus)).unwrap_or(0));
        for (known, value) in coefficients.iter_mut().flatten().zip(values.into_iter().flatten()) {
            // The digit of least size keeps the coefficient the one of least size.
            let digit = divide(prime.add(value, prime.neg(residue(known))));
            let digit =
                if digit > prime.value() / 2 { digit as i64 - prime.value() as i64 } else { digit as i64 };
            *known = &*known + &(&modulus * &digit.into());
        }
        modulus = &modulus * &word;
    }
    let poly = |at: usize| {
        let mut builder = PolyBuilder::new(variables);
        grid.points
            .iter()
            .zip(&coefficients)
            .rev()
            .filter(|row| !row.1[at].is_zero())
            .for_each(|(point, row)| builder.push(&row[at], point));
        builder.finish()
    };
    let columns = rows[0].len() - order;
    Ok(Some((
        poly(0),
        (0..order).map(|i| (0..columns).map(|j| poly(1 + i * columns + j)).collect()).collect(),
    )))
}
