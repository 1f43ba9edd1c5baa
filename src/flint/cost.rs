//! The costs of operations on polynomials.

use super::Poly;
use crate::limits::{Cost, Permit, Result, check_size};

/// FLINT sorts terms by a recursion on the bits of their exponents, with frames of under this many bytes.
pub(super) const STACK_PER_BIT: f64 = 160.0;

pub(super) struct Estimate {
    pub degree: f64,
    pub terms: f64,
    pub bits: f64,
    /// Term operations.
    pub steps: f64,
}

impl Estimate {
    /// Passes the gate, for a result over the same variables as `like`.
    pub fn run<T: Send + 'static>(
        &self,
        like: &Poly,
        work: impl FnMut(&Permit) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.cost(like).run(work)
    }

    pub fn is_too_large(&self, like: &Poly) -> bool {
        check_size(self.cost(like).size).is_err()
    }

    fn cost(&self, like: &Poly) -> Cost {
        let (words, variables) = (1.0 + self.bits / 64.0, like.variables().count() as f64);
        let exponent_bits = (self.degree + 2.0).log2().max(like.raw().bits as f64) + 1.0;
        let exponent_words = variables * exponent_bits / 64.0;
        Cost {
            degree: self.degree,
            size: self.terms * (1.0 + words / 4.0 + exponent_words / 8.0),
            bits: self.bits,
            work: self.steps * (words * words.min(32.0).sqrt() + exponent_words),
            // Algorithms may pack exponents more widely than their input has them.
            stack: 2.0 * variables * exponent_bits * STACK_PER_BIT,
        }
    }
}

/// Where the exponents of a polynomial lie, which bounds the terms of its products.
pub(super) struct Support {
    /// Per variable: the spread of the exponents and the GCD of their differences.
    ranges: Vec<(f64, u64)>,
    total_degrees: (f64, f64),
}

pub(super) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub(super) fn binomial(n: f64, k: f64) -> f64 {
    let k = k.min(n - k);
    if k > 2000.0 {
        f64::INFINITY
    } else {
        (0..k as u32).map(|i| (n - f64::from(i)) / f64::from(i + 1)).product()
    }
}

impl Support {
    pub fn of(poly: &Poly) -> Self {
        let first = poly.exponents(0);
        let (low, high, current) = (&mut first.clone()[..], &mut first.clone()[..], &mut first.clone()[..]);
        let first = &first[..];
        let strides = &mut poly.variables().zero_exponents()[..];
        let mut total_degrees = (f64::INFINITY, 0.0f64);
        for term in 0..poly.len() {
            poly.read_exponents(term, current);
            for (at, &exponent) in current.iter().enumerate() {
                (low[at], high[at]) = (low[at].min(exponent), high[at].max(exponent));
                if strides[at] != 1 && exponent != first[at] {
                    strides[at] = gcd(strides[at], exponent.abs_diff(first[at]));
                }
            }
            let total: f64 = current.iter().map(|&exponent| exponent as f64).sum();
            total_degrees = (total_degrees.0.min(total), total_degrees.1.max(total));
        }
        Self {
            ranges: (0..first.len()).map(|at| ((high[at] - low[at]) as f64, strides[at])).collect(),
            total_degrees,
        }
    }

    pub fn times(mut self, other: &Self) -> Self {
        for (range, other) in self.ranges.iter_mut().zip(&other.ranges) {
            *range = (range.0 + other.0, gcd(range.1, other.1));
        }
        self.total_degrees.0 += other.total_degrees.0;
        self.total_degrees.1 += other.total_degrees.1;
        self
    }

    pub fn power(mut self, exponent: f64) -> Self {
        self.ranges.iter_mut().for_each(|range| range.0 *= exponent);
        self.total_degrees = (self.total_degrees.0 * exponent, self.total_degrees.1 * exponent);
        self
    }

    fn widths(&self) -> impl Iterator<Item = f64> + '_ {
        self.ranges.iter().map(|&(spread, stride)| 1.0 + spread / stride.max(1) as f64)
    }

    /// The lattice points in the bounding box, or in the slab of total degrees if that has fewer.
    pub fn capacity(&self) -> f64 {
        let used = self.ranges.iter().filter(|range| range.0 > 0.0).count() as f64;
        let (low, high) = self.total_degrees;
        let layers = if used == self.ranges.len() as f64 { high - low + 1.0 } else { high + 1.0 };
        let slab =
            binomial(high + used, used).min(layers * binomial(high + used - 1.0, (used - 1.0).max(0.0)));
        self.widths().product::<f64>().min(slab)
    }
}

/// For GCDs, quotients and factors of non-zero polynomials. Their terms can fill the gaps between
/// the exponents that occur, as in `(x^n - 1)/(x - 1)`; `order` is the algorithm's power of the degree.
pub(super) fn of_division(polys: &[&Poly], order: f64) -> Estimate {
    let length: f64 = polys.iter().map(|poly| poly.len() as f64).sum();
    let bits = polys.iter().map(|poly| poly.height_bits()).fold(0.0, f64::max);
    // The most terms that any could have with its degrees, and the highest of those.
    let (mut dense, mut degree) = (0.0_f64, 0.0_f64);
    for poly in polys {
        let degrees = poly.degrees();
        dense = dense.max(degrees.iter().map(|&degree| degree as f64 + 1.0).product());
        degree = degrees.iter().fold(degree, |top, &degree| top.max(degree as f64));
    }
    if dense < 256.0 {
        return Estimate { degree, terms: length.max(dense), bits, steps: 8.0 * dense.powf(order) };
    }
    let mut support =
        polys[1..].iter().fold(Support::of(polys[0]), |all, poly| all.times(&Support::of(poly)));
    if order > 2.0 {
        // A polynomial in `x^k` has factors that are not.
        support.ranges.iter_mut().for_each(|range| range.1 = 1);
    }
    let gaps: f64 = support.widths().map(|width| (width / length.max(64.0)).max(1.0)).product();
    let widest = support.widths().fold(0.0, f64::max);
    let terms = length * gaps;
    // FLINT's algorithms recurse on the variables, and go through all terms at each level.
    let variables = polys[0].variables().count() as f64;
    let steps =
        (terms * terms.sqrt() * widest.min(1e3)).max(widest.powf(order)).max(terms * variables * variables);
    Estimate { degree, terms, bits, steps }
}
