//! GCDs of multivariate polynomials over a number field.
//!
//! Modulo a prime at which the field splits completely, the field is a product of copies of the
//! prime field. FLINT computes the GCD in each, a matrix inverse gives its coordinates, and rational
//! reconstruction lifts them. An exact multiplication proves the result.

use crate::flint::modular::{WordPrime, reconstruct_rational};
use crate::flint::{Poly, PolyBuilder};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use crate::ring::{Fraction, Ring};

const MAX_CANDIDATES: u64 = 4_000_000;

/// The embeddings of the field in the integers modulo a prime.
#[derive(Clone)]
pub(crate) struct Splitting {
    prime: WordPrime,
    /// Where the search for the next prime starts.
    candidate: u64,
    /// The value of each basis monomial under each embedding, and the inverse matrix.
    values: Vec<Vec<u64>>,
    inverse: Vec<Vec<u64>>,
}

type Monomial = Vec<u64>;

impl Ring {
    /// The monomials in the field's generators that form a basis over the rationals.
    fn basis(&self) -> Vec<Poly> {
        let variables = &self.pool.variables;
        let mut basis = vec![variables.zero_exponents()];
        for relation in self.constants() {
            let earlier = std::mem::take(&mut basis);
            for exponent in 0..relation.degree {
                basis.extend(earlier.iter().cloned().map(|mut monomial| {
                    monomial[relation.variable] = exponent;
                    monomial
                }));
            }
        }
        basis.iter().map(|monomial| variables.monomial(&Number::ONE, monomial)).collect()
    }

    fn coordinates(&self, poly: &Poly) -> Result<Vec<(u64, Poly)>> {
        poly.group_by(|exponents| {
            self.constants()
                .iter()
                .rev()
                .fold(0, |index, r| index * r.degree + std::mem::take(&mut exponents[r.variable]))
        })
    }

    fn embeddings(&self, prime: WordPrime, equations: &[Vec<(u64, Poly)>]) -> Option<Vec<Vec<u64>>> {
        let mut points = vec![vec![0; self.pool.variables.count()]];
        for (relation, equation) in self.constants().iter().zip(equations) {
            for mut point in std::mem::take(&mut points) {
                let mut coefficients = vec![0; relation.degree as usize + 1];
                equation
                    .iter()
                    .for_each(|(at, poly)| coefficients[*at as usize] = prime.evaluate(poly, &point));
                let roots = match coefficients[..] {
                    [constant, slope] => vec![prime.mul(prime.neg(constant), prime.inverse(slope)?)],
                    _ => prime.all_roots(&coefficients)?,
                };
                for root in roots {
                    point[relation.variable] = root;
                    points.push(point.clone());
                }
            }
        }
        Some(points)
    }

    fn splitting(&mut self, index: usize) -> Result<Splitting> {
        if let Some(known) = self.splittings.get(index) {
            return Ok(known.clone());
        }
        // Primes that are 1 modulo this have the needed roots of unity, and square roots of small integers.
        let mut stride = Number::from(8);
        let mut equations = Vec::new();
        for relation in self.constants() {
            let generator = &self.generators()[relation.variable];
            let radicand = generator.base.number().filter(|base| base.is_integer()).cloned();
            for factor in [Some(&generator.step.denominator() * &2.into()), radicand].into_iter().flatten() {
                stride = Some(stride.lcm(&factor)).filter(|wider| wider.bits() < 32).unwrap_or(stride);
            }
            equations.push(relation.equation()?.coefficients_in(relation.variable)?);
        }
        let stride = stride.to_f64() as u64;
        let start = self.splittings.last().map_or((1 << 62) / stride, |last| last.candidate);
        let basis = self.basis();
        for candidate in (start - MAX_CANDIDATES..start).rev() {
            limits::tick()?;
            let Some(prime) = WordPrime::new(candidate * stride + 1) else { continue };
            let Some(points) = self.embeddings(prime, &equations) else { continue };
            let values: Vec<Vec<u64>> =
                points.iter().map(|point| basis.iter().map(|b| prime.evaluate(b, point)).collect()).collect();
            if let Some(inverse) = prime.invert(&values) {
                self.splittings.push(Splitting { prime, candidate, values, inverse });
                return self.splitting(index);
            }
        }
        Err(Error::limit("the extension passes the limit on the size of its Galois group"))
    }

    /// The monic GCD and both cofactors modulo a prime, unless the prime is seen to be unlucky.
    fn modular_gcd(
        &self,
        inputs: &[Vec<(u64, Poly)>; 2],
        splitting: &Splitting,
    ) -> Result<Option<(Monomial, [Poly; 3])>> {
        let (prime, zero) = (splitting.prime.general(), self.pool.variables.constant(&Number::ZERO));
        let weighted = |terms: &mut dyn Iterator<Item = (&Poly, u64)>| {
            prime.reduce(
                &terms
                    .fold(zero.clone(), |sum, (poly, weight)| sum.add(&poly.scale(&(weight as i64).into()))),
            )
        };
        let mut images: Vec<[Poly; 3]> = Vec::new();
        for values in &splitting.values {
            let [a, b] = [0, 1].map(|side| {
                weighted(&mut inputs[side].iter().map(|(at, poly)| (poly, values[*at as usize])))
            });
            let keeps_lead = |image: &Poly, input: &[(u64, Poly)]| {
                !image.is_zero() && input.iter().all(|(_, poly)| poly.exponents(0) <= image.exponents(0))
            };
            if !keeps_lead(&a, &inputs[0]) || !keeps_lead(&b, &inputs[1]) {
                return Ok(None);
            }
            let image = prime.gcd_cofactors(&a, &b)?;
            if image[0].is_constant() {
                return Ok(Some((image[0].exponents(0).to_vec(), image)));
            }
            if images.first().is_some_and(|first| first[0].exponents(0) != image[0].exponents(0)) {
                return Ok(None);
            }
            images.push(image);
        }
        let mut parts = [(); 3].map(|()| zero.clone());
        for (monomial, row) in self.basis().iter().zip(&splitting.inverse) {
            for (at, part) in parts.iter_mut().enumerate() {
                *part = part.add(
                    &weighted(&mut images.iter().map(|image| &image[at]).zip(row.iter().copied()))
                        .mul(monomial)?,
                );
            }
        }
        Ok(Some((images[0][0].exponents(0).to_vec(), parts)))
    }

    fn reconstruct(&mut self, residues: &Poly, modulus: &Number) -> Result<Option<Fraction>> {
        let (mut denominator, mut terms) = (Number::ONE, Vec::new());
        for (residue, exponents) in residues.terms() {
            limits::tick()?;
            let Some(value) = reconstruct_rational(&(&residue * &denominator), modulus)? else {
                return Ok(None);
            };
            terms.push((&value / &denominator, exponents));
            denominator = &denominator * &value.denominator();
            if denominator.bits() > modulus.bits() {
                return Ok(None);
            }
        }
        let mut builder = PolyBuilder::new(residues.variables());
        terms.iter().for_each(|(value, exponents)| builder.push(&(value * &denominator), exponents));
        Ok(Some(self.pool.intern(&builder.finish()).scaled(&denominator.recip())))
    }

    /// For non-zero reduced polynomials that share a factor over the field: the GCD and both cofactors.
    pub fn field_gcd(&mut self, a: &Poly, b: &Poly) -> Result<Option<[Fraction; 3]>> {
        if !self
            .constants()
            .iter()
            .any(|relation| a.degree(relation.variable) + b.degree(relation.variable) > 0)
        {
            let (common, left, right) = a.gcd_cofactors(b)?;
            return Ok(
                (!common.is_constant()).then(|| [common, left, right].map(|poly| self.pool.intern(&poly)))
            );
        }
        self.check_field_degree()?;
        let inputs = [self.coordinates(a)?, self.coordinates(b)?];
        let mut lifted: Option<(Monomial, Number, [Poly; 3])> = None;
        // Enough primes for any factor's coefficients, with a wide margin.
        let bound =
            64.0 + self.field_degree() * (a.height_bits() + b.height_bits() + (a.len() + b.len()) as f64);
        for index in 0..bound as usize {
            let splitting = self.splitting(index)?;
            let prime = splitting.prime.general();
            let Some((lead, image)) = self.modular_gcd(&inputs, &splitting)? else { continue };
            if image[0].is_constant() {
                return Ok(None);
            }
            let (_, modulus, parts) = lifted.insert(match lifted.clone() {
                Some((least, ..)) if least < lead => continue,
                Some((least, modulus, parts)) if least == lead => {
                    let inverse = prime.residue(&modulus.recip()).unwrap_or(Number::ZERO);
                    let lift = |at: usize| {
                        parts[at]
                            .add(&prime.reduce(&image[at].sub(&parts[at]).scale(&inverse)).scale(&modulus))
                    };
                    (lead, &modulus * prime.value(), [0, 1, 2].map(lift))
                }
                _ => (lead, prime.value().clone(), image),
            });
            let Some(common) = self.reconstruct(&parts[0], modulus)? else { continue };
            let (Some(left), Some(right)) =
                (self.reconstruct(&parts[1], modulus)?, self.reconstruct(&parts[2], modulus)?)
            else {
                continue;
            };
            if self.is_product(a, &common, &left)? && self.is_product(b, &common, &right)? {
                return Ok(Some([common, left, right]));
            }
        }
        Err(Error::limit("a GCD over the extension passes the limit on primes"))
    }

    fn is_product(&mut self, poly: &Poly, a: &Fraction, b: &Fraction) -> Result<bool> {
        let product = a.times(b);
        let (reduced, multiplier) = self.reduce(&self.numerator_poly(&product)?)?;
        let scale =
            &multiplier.map_or(Number::ONE, |multiplier| multiplier.scale) / &product.scale.denominator();
        Ok(reduced.scale(&scale.numerator()) == poly.scale(&scale.denominator()))
    }
}
