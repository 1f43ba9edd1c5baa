//! The field of fractions over the generators of some expressions, and conversion into it.

use super::extension::{Relation, Splitting};
use super::fraction::Powers;
use super::kernels::{Generator, Kernels, is_skeleton};
use super::pool::Pool;
use super::{Aliases, Domain, Fraction, Style};
use crate::expr::{B, Expr};
use crate::flint::{Poly, PolyBuilder, Variables};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) struct Ring {
    pub style: Style,
    pub kernels: Kernels,
    pub pool: Pool,
    /// Each relation mentions only the generators of earlier ones. Those of constants come first.
    pub relations: Vec<Relation>,
    /// The factors of the sums that the input raises to a power.
    pub powered: Powers,
    pub splittings: Vec<Splitting>,
    known: FxHashMap<Expr, Fraction>,
}

impl Ring {
    pub fn new<'a>(exprs: impl IntoIterator<Item = &'a Expr>, style: Style) -> Result<Self> {
        Self::with_aliases(exprs, style, Aliases::default())
    }

    pub fn with_aliases<'a>(
        exprs: impl IntoIterator<Item = &'a Expr>,
        style: Style,
        aliases: Aliases,
    ) -> Result<Self> {
        let kernels = Kernels::of(exprs, style, aliases)?;
        let pool = Pool::new(Variables::new(kernels.generators.len()));
        let (relations, powered, splittings, known) = Default::default();
        let mut ring = Self { style, kernels, pool, relations, powered, splittings, known };
        ring.relate_generators()?;
        Ok(ring)
    }

    pub fn over<'a>(
        domain: &'a Domain,
        exprs: impl IntoIterator<Item = &'a Expr>,
        style: Style,
    ) -> Result<Self> {
        match domain {
            Domain::Extension(numbers) => {
                Self::new(exprs.into_iter().chain(numbers), Style { algebraic: true, ..style })
            }
            _ => Self::new(exprs, style),
        }
    }

    pub fn generators(&self) -> &[Generator] {
        &self.kernels.generators
    }

    /// The position of a generator.
    pub fn position(&self, generator: &Expr) -> Option<usize> {
        self.generators().iter().position(|candidate| candidate.expr == *generator)
    }

    pub fn variables(&self) -> &Variables {
        &self.pool.variables
    }

    /// The same fraction over the finest factors that are known by now.
    pub fn resolved(&self, fraction: &Fraction) -> Fraction {
        self.pool.resolve(fraction.clone())
    }

    pub fn is_generator(&self, id: usize) -> bool {
        self.pool.is_generator(id)
    }

    pub fn poly(&self, id: usize) -> Poly {
        self.pool.poly(id)
    }

    /// This and the next two make no polynomial of a generator, since that would have a place for each variable.
    pub fn term_count(&self, id: usize) -> usize {
        if self.is_generator(id) { 1 } else { self.poly(id).len() }
    }

    pub fn has_variable(&self, id: usize, variable: usize) -> bool {
        if self.is_generator(id) { id == variable } else { self.poly(id).degree(variable) > 0 }
    }

    pub fn variables_of(&self, id: usize) -> Vec<usize> {
        if self.is_generator(id) {
            return vec![id];
        }
        let degrees = self.poly(id).degrees();
        (0..degrees.len()).filter(|&at| degrees[at] > 0).collect()
    }

    /// Reduces by the relations.
    pub fn of_poly(&mut self, poly: &Poly) -> Result<Fraction> {
        let (reduced, multiplier) = self.reduce(poly)?;
        let fraction = self.pool.intern(&reduced);
        multiplier
            .map_or_else(|| Ok(fraction.clone()), |multiplier| self.pool.cancel(fraction.times(&multiplier)))
    }

    /// A polynomial reduced by the relations, and the multiplier that restores its value.
    pub fn reduced_poly(&self, poly: &Poly) -> Result<(Poly, Fraction)> {
        self.reduce(poly).map(|(reduced, multiplier)| (reduced, multiplier.unwrap_or_else(Fraction::one)))
    }

    /// The numerator multiplied out, not reduced.
    pub fn numerator_poly(&self, fraction: &Fraction) -> Result<Poly> {
        self.pool.expand(&fraction.numerator())
    }

    /// The same fraction with its numerator multiplied out and reduced.
    pub fn flatten(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let numerator = self.of_poly(&self.numerator_poly(fraction)?)?;
        self.pool.cancel(numerator.times(&fraction.denominator().recip()?))
    }

    pub fn product<'a>(&mut self, factors: impl IntoIterator<Item = &'a Fraction>) -> Result<Fraction> {
        let (mut scale, mut powers) = (Number::ONE, Powers::new());
        for factor in factors {
            scale = &scale * &factor.scale;
            powers.extend_from_slice(&factor.powers);
        }
        self.reduced_product(scale, powers)
    }

    fn reduced_product(&mut self, scale: Number, powers: Powers) -> Result<Fraction> {
        let product = self.reduce_powers(Fraction::new(scale, powers))?;
        self.pool.cancel(product)
    }

    pub fn mul(&mut self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.product([a, b])
    }

    pub fn div(&mut self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.product([a, &b.recip()?])
    }

    /// The expression must be part of those that the ring was made for.
    pub fn convert(&mut self, expr: &Expr) -> Result<Fraction> {
        if let Some(number) = expr.rational() {
            return Ok(number.clone().into());
        }
        if !self.kernels.aliases.is_empty()
            && let Some(meaning) = self.kernels.aliases.get(expr).cloned()
        {
            return self.convert_once(expr, |ring| ring.convert(&meaning));
        }
        if !is_skeleton(expr, self.style, &self.kernels.aliases) {
            return self.of_factor(expr);
        }
        limits::tick()?;
        expr.descend(|| match (expr.builtin_head(), expr.args()) {
            (Some(B::Power), [base, exponent]) => self.of_power(base, exponent.coefficient()),
            (Some(B::Times), factors) => {
                let (mut scale, mut powers) = (Number::ONE, Powers::new());
                for factor in factors {
                    let factor = self.convert(factor)?;
                    scale = &scale * &factor.scale;
                    powers.extend_from_slice(&factor.powers);
                }
                self.reduced_product(scale, powers)
            }
            _ => self.convert_once(expr, |ring| ring.of_sum(expr.terms())),
        })
    }

    /// `convert` for an expression that may have kernels which the ring lacks.
    pub fn convert_if_known(&mut self, expr: &Expr) -> Result<Option<Fraction>> {
        let mut is_known = true;
        expr.walk(&mut |part| {
            let is_alias = self.kernels.aliases.contains_key(part);
            let opens = !is_alias && is_skeleton(part, self.style, &self.kernels.aliases);
            is_known &= is_alias || opens || self.kernels.decomposed(part).is_some();
            is_known &=
                part.number().is_none_or(|number| number.is_real() || self.imaginary_unit().is_some());
            opens
        });
        is_known.then(|| self.convert(expr)).transpose()
    }

    fn convert_once(
        &mut self,
        expr: &Expr,
        convert: impl FnOnce(&mut Self) -> Result<Fraction>,
    ) -> Result<Fraction> {
        if let Some(known) = self.known.get(expr) {
            return Ok(self.pool.resolve(known.clone()));
        }
        let fraction = convert(self)?;
        self.known.insert(expr.clone(), fraction.clone());
        Ok(fraction)
    }

    fn of_power(&mut self, base: &Expr, exponent: &Number) -> Result<Fraction> {
        limits::check_degree(exponent.to_f64().abs())?;
        let (base, exponent) = (self.convert(base)?, exponent.as_i64().unwrap_or(0));
        if exponent.abs() > 1 {
            self.powered.extend(base.powers.iter().map(|power| (power.0, 1)));
        }
        self.reduce_powers(base.pow(exponent)?)
    }

    fn of_factor(&mut self, factor: &Expr) -> Result<Fraction> {
        let decomposed =
            self.kernels.decomposed(factor).ok_or_else(|| Error::internal("a kernel is not in its ring"))?;
        let mut product = Fraction::new(Number::ONE, Powers::from_slice(&decomposed.powers));
        for (base, exponent) in decomposed.whole.clone() {
            product = product.times(&self.of_power(&base, &exponent)?);
        }
        self.reduce_powers(product)
    }

    /// Appends a term's powers of generators, if it is a number times such powers.
    fn push_monomial(&self, term: &Expr, powers: &mut Powers) -> bool {
        let (coefficient, factors) = term.split_coefficient();
        let usable = |&(variable, exponent): &(usize, i64)| {
            exponent > 0 || self.relations.iter().all(|r| r.variable != variable)
        };
        coefficient.is_exact()
            && factors.iter().all(|factor| match self.kernels.decomposed(factor) {
                Some(decomposed) if decomposed.whole.is_empty() && decomposed.powers.iter().all(usable) => {
                    powers.extend_from_slice(&decomposed.powers);
                    true
                }
                _ => false,
            })
    }

    /// Monomials go straight into one polynomial, shifted so that no exponent is negative.
    fn of_sum(&mut self, terms: &[Expr]) -> Result<Fraction> {
        let (mut powers, mut monomials, mut fractions) =
            (Powers::new(), SmallVec::<[_; 4]>::with_capacity(terms.len()), Vec::new());
        let mut denominator = Number::ONE;
        for term in terms {
            limits::tick()?;
            let start = powers.len();
            if self.push_monomial(term, &mut powers) {
                monomials.push((term.coefficient(), start..powers.len()));
                if !term.coefficient().is_integer() {
                    denominator = denominator.lcm(&term.coefficient().denominator());
                }
            } else {
                powers.truncate(start);
                fractions.push(self.convert(term)?);
            }
        }
        let variables = self.pool.variables.clone();
        limits::check_size(
            monomials.len() as f64 * (variables.count() as f64 / 32.0 + denominator.bits() as f64 / 512.0),
        )?;
        let mut shift = variables.zero_exponents();
        for (_, range) in
            monomials.iter().filter(|(_, range)| powers[range.clone()].iter().any(|power| power.1 < 0))
        {
            let monomial = Fraction::new(Number::ONE, Powers::from_slice(&powers[range.clone()]));
            for &(variable, exponent) in monomial.powers.iter().filter(|power| power.1 < 0) {
                shift[variable] = shift[variable].max(exponent.unsigned_abs());
            }
        }
        let (mut builder, mut exponents) = (PolyBuilder::new(&variables), shift.clone());
        for (coefficient, range) in monomials {
            limits::tick()?;
            exponents.copy_from_slice(&shift);
            powers[range].iter().for_each(|&(variable, exponent)| {
                exponents[variable] = exponents[variable].wrapping_add_signed(exponent)
            });
            builder.push(&(coefficient.re() * &denominator), &exponents);
            if let Some(i) = (!coefficient.is_real()).then(|| self.imaginary_unit()).flatten() {
                exponents[i] += 1;
                builder.push(&(coefficient.im() * &denominator), &exponents);
            }
        }
        let mut polynomial = self.of_poly(&builder.finish())?;
        if !denominator.is_one() || shift.iter().any(|&exponent| exponent > 0) {
            let powers = shift.iter().map(|&exponent| -(exponent as i64)).enumerate().collect();
            polynomial = polynomial.times(&Fraction::new(denominator.recip(), powers));
        }
        if fractions.is_empty() {
            return Ok(polynomial);
        }
        fractions.push(polynomial);
        self.sum(fractions)
    }

    /// Whether a fraction that is not zero here is not zero as a function either.
    pub fn decides_zero(&self) -> bool {
        let is_free = |(at, generator): (usize, &Generator)| {
            let is_variable = generator.base.is_user_symbol()
                || generator.base.is_unknown_call() && generator.base.args().iter().all(Expr::is_atom);
            self.is_number_variable(at) || is_variable && generator.unit.is_one()
        };
        self.generators().iter().enumerate().all(is_free)
    }

    /// Whether no relation ties the generators.
    pub fn is_free(&self) -> bool {
        self.relations.is_empty()
    }

    /// `Σ a[i] b[last - i]`.
    pub fn convolved(&mut self, a: &[Fraction], b: &[Fraction]) -> Result<Fraction> {
        limits::spend(1 + a.len().min(b.len()) as u64)?;
        let pairs = a.iter().zip(b.iter().rev()).filter(|(left, right)| !left.is_zero() && !right.is_zero());
        let terms = pairs.map(|(left, right)| self.mul(left, right)).collect::<Result<_>>()?;
        self.sum(terms)
    }

    /// The least product by which each of the fractions becomes a polynomial with integer coefficients.
    pub fn common_denominator(&mut self, fractions: &[Fraction]) -> Result<Fraction> {
        self.pool.make_coprime(fractions.iter().flat_map(|fraction| fraction.ids(-1)))?;
        let raised = |common: Fraction, fraction: &Fraction| {
            common.times(&self.resolved(fraction).times(&common).denominator())
        };
        Ok(fractions.iter().fold(Fraction::one(), raised))
    }

    pub fn imaginary_unit(&self) -> Option<usize> {
        self.generators().iter().rposition(|generator| generator.expr.number() == Some(&Number::i()))
    }

    /// Whether each factor has at most so many terms, and at most that degree in each generator.
    pub fn is_within(&self, fraction: &Fraction, terms: usize, degree: u64) -> bool {
        let is_small =
            |poly: Poly| poly.len() <= terms && poly.degrees().iter().all(|&found| found <= degree);
        fraction.powers.iter().all(|power| self.is_generator(power.0) || is_small(self.poly(power.0)))
    }

    /// The same fraction with irreducible factors over the rationals.
    pub fn factor_over_rationals(&mut self, fraction: &Fraction) -> Result<Fraction> {
        self.pool.factor(fraction)
    }
}
