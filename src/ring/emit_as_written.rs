//! Writes a fraction so that it keeps the shape of the input it came from.

use super::{Fraction, Ring};
use crate::expr::{B, Expr, times};
use crate::limits::Result;
use crate::number::{Number, valuation};

/// The sums that a product raises to integer powers.
fn written_sums(product: &Expr) -> impl Iterator<Item = (&Expr, i64)> {
    product
        .factors()
        .iter()
        .map(Expr::base_exponent)
        .filter_map(|(base, exponent)| Some((base, exponent.as_i64().filter(|_| base.is(B::Plus))?)))
}

/// Whether a sum is written with a variable denominator, which it may be although its value is a polynomial.
fn has_denominator(sum: &Expr) -> bool {
    let mut found = false;
    sum.walk(&mut |part| match part.binary(B::Power) {
        Some((base, exponent)) => {
            found |= exponent.is_negative_number() && !base.is_constant();
            exponent.is_integer() && !base.is_atom()
        }
        None => part.is(B::Plus) || part.is(B::Times),
    });
    found
}

/// How many times a polynomial divides another by their factors as stored, up to `most`.
fn multiplicity(whole: &Fraction, part: &Fraction, most: i64) -> i64 {
    let content = part.scale.abs();
    let by_content = if content.is_one() { most } else { valuation(&whole.scale, &content) };
    part.powers
        .iter()
        .map(|&(id, exponent)| whole.exponent(id) / exponent)
        .chain([most, by_content])
        .min()
        .unwrap_or(0)
        .max(0)
}

/// The factors of a result, and the part of the fraction that they do not yet account for.
struct Draft {
    factors: Vec<Expr>,
    rest: Fraction,
}

impl Draft {
    fn take(&mut self, base: &Expr, value: &Fraction, exponent: i64) -> Result<()> {
        self.factors.push(base.powi(exponent));
        self.rest = self.rest.times(&value.pow(-exponent)?);
        Ok(())
    }
}

impl Ring {
    /// Keeps as many powers of a written sum as survive, and returns how many did not.
    fn keep_written(&mut self, draft: &mut Draft, base: &Expr, exponent: i64) -> Result<i64> {
        let value = self.convert(base)?;
        let is_sum = value.is_polynomial()
            && value.scale.is_integer()
            && value.ids(1).any(|id| !self.is_generator(id));
        let kept = if is_sum { multiplicity(&draft.rest.side(exponent), &value, exponent.abs()) } else { 0 };
        if kept == 0 || has_denominator(base) {
            return Ok(exponent.abs());
        }
        draft.take(base, &value, kept * exponent.signum())?;
        Ok(exponent.abs() - kept)
    }

    /// Splits a polynomial into what is multiplied out, and powers that stay: of sums that the input
    /// raised to a power, and of radicals.
    fn split_powers(&self, polynomial: &Fraction) -> Result<(Fraction, Fraction)> {
        if self.powered.is_empty() && self.radicals().is_empty() {
            return Ok((polynomial.clone(), Fraction::one()));
        }
        let powered = self.pool.resolve(Fraction::new(Number::ONE, self.powered.clone()));
        let staying = polynomial.select(|id, exponent| match self.is_generator(id) {
            true => self.radicals().iter().any(|relation| relation.variable == id),
            false => exponent > 1 && powered.exponent(id) > 0,
        });
        Ok((polynomial.times(&staying.recip()?), staying))
    }

    /// Takes a polynomial from one side of the draft, multiplied out, with a positive leading term.
    fn take_expanded(
        &mut self,
        draft: &mut Draft,
        polynomial: &Fraction,
        exponent: i64,
        signed: bool,
    ) -> Result<()> {
        if polynomial.ids(1).all(|id| self.is_generator(id)) {
            return Ok(());
        }
        let (expanded, staying) = self.split_powers(polynomial)?;
        if !staying.powers.is_empty() {
            let (sign, bases) = self.factor_exprs(&staying, true)?;
            draft.factors.extend(bases.iter().map(|(base, count)| base.powi(count * exponent)));
            draft.rest = draft.rest.times(&staying.scaled(&sign).pow(-exponent)?);
        }
        if expanded.ids(1).all(|id| self.is_generator(id)) {
            return Ok(());
        }
        let mut poly = self.pool.expand(&expanded)?;
        let mut value = expanded;
        let flips = if signed {
            draft.rest.scale.is_negative() != value.scale.is_negative()
        } else {
            self.leads_negative(&poly, true)
        };
        if flips {
            (poly, value) = (poly.scale(&(-1).into()), value.neg());
        }
        let (reduced, multiplier) = self.reduced_poly(&poly)?;
        let value = value.times(&multiplier.recip()?);
        draft.take(&self.poly_expr(&reduced)?, &value, exponent)
    }

    /// Multiplies out the rest of the denominator, then the rest of the numerator with the sign.
    fn finish(&mut self, mut draft: Draft) -> Result<Expr> {
        let below = draft.rest.denominator();
        self.take_expanded(&mut draft, &below, -1, false)?;
        let above = draft.rest.numerator();
        self.take_expanded(&mut draft, &above, 1, true)?;
        let (scale, powers) = self.factor_exprs(&draft.rest, false)?;
        let powers = powers.iter().map(|(base, exponent)| base.powi(*exponent));
        Ok(times(powers.chain(draft.factors).chain([scale.into()])))
    }

    /// A multiplied-out numerator over a multiplied-out denominator.
    pub fn quotient_expr(&mut self, fraction: &Fraction) -> Result<Expr> {
        self.finish(Draft { factors: Vec::new(), rest: self.pool.resolve(fraction.clone()) })
    }

    /// For Cancel: each written sum stays, or is replaced by what survives of it.
    pub fn like_product(&mut self, fraction: &Fraction, product: &Expr) -> Result<Expr> {
        let mut draft = Draft { factors: Vec::new(), rest: self.pool.resolve(fraction.clone()) };
        let mut changed = Vec::new();
        for (base, exponent) in written_sums(product).filter(|_| !fraction.is_zero()) {
            let lost = self.keep_written(&mut draft, base, exponent)?;
            if lost > 0 {
                let value = self.convert(base)?;
                changed.extend([
                    (value.numerator(), exponent.signum(), lost),
                    (value.denominator(), -exponent.signum(), lost),
                ]);
            }
        }
        changed.sort_by_key(|&(_, side, _)| side);
        let last = changed.iter().rposition(|(value, side, _)| {
            *side > 0 && value.ids(1).any(|id| !self.is_generator(id) && draft.rest.exponent(id) > 0)
        });
        for (at, (value, side, mut lost)) in changed.into_iter().enumerate() {
            while lost > 0 {
                let available = draft.rest.side(side);
                let shared =
                    value.powers.iter().map(|&(id, exponent)| (id, exponent.min(available.exponent(id))));
                let piece = Fraction::new(value.scale.gcd(&available.scale), shared.collect());
                if piece.ids(1).all(|id| self.is_generator(id)) {
                    break;
                }
                let count = multiplicity(&available, &piece, lost);
                self.take_expanded(&mut draft, &piece, side * count, count == 1 && Some(at) == last)?;
                lost -= count;
            }
        }
        self.finish(draft)
    }

    /// The denominator of a term that is already the common one.
    pub fn written_denominator(
        &mut self,
        fraction: &Fraction,
        sum: &Expr,
    ) -> Result<Option<Vec<(Expr, i64)>>> {
        let wanted = self.pool.resolve(fraction.denominator());
        let sums = wanted.select(|id, _| !self.is_generator(id));
        for term in sum.terms().iter().filter(|_| !sums.powers.is_empty()) {
            let mut parts = vec![Fraction::from(term.coefficient().denominator())];
            for factor in
                term.factors().iter().filter(|factor| factor.base_exponent().1.coefficient().is_negative())
            {
                parts.push(self.convert(factor)?.recip()?);
            }
            let divisor = Fraction::product(&parts);
            if divisor.powers == wanted.powers && divisor.scale.abs() == wanted.scale {
                return Ok(Some(
                    written_sums(term)
                        .filter(|sum| sum.1 < 0)
                        .map(|(base, exponent)| (base.clone(), exponent))
                        .collect(),
                ));
            }
        }
        Ok(None)
    }

    /// For Together of a sum.
    pub fn like_sum(&mut self, fraction: &Fraction, sum: &Expr) -> Result<Expr> {
        let kept = self.written_denominator(fraction, sum)?.unwrap_or_else(|| {
            let mut powers: Vec<_> = sum
                .terms()
                .iter()
                .flat_map(written_sums)
                .filter(|sum| sum.1 < -1)
                .map(|(base, n)| (base.clone(), n))
                .collect();
            powers.sort_by_key(|power| power.1);
            let mut seen = rustc_hash::FxHashSet::default();
            powers.retain(|power| seen.insert(power.0.clone()));
            powers
        });
        let mut draft = Draft { factors: Vec::new(), rest: self.pool.resolve(fraction.clone()) };
        for (base, exponent) in kept.iter().filter(|_| !fraction.is_zero()) {
            // A power that has shrunk to the first is multiplied out with the others.
            let value = self.convert(base)?;
            if *exponent == -1
                || value.is_polynomial()
                    && value.scale.is_integer()
                    && !value.is_zero()
                    && multiplicity(&draft.rest.denominator(), &value, 2) == 2
            {
                self.keep_written(&mut draft, base, *exponent)?;
            }
        }
        self.finish(draft)
    }
}
