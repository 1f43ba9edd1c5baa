//! The words in which a tower's fraction can be written, and where each may stand.

use super::product::{Vocabulary, Word};
use super::singularities::Singularities;
use super::spelling::Spelling;
use super::{Tower, walk_skeleton};
use crate::expr::{B, Expr, ONE, ZERO};
use crate::limits::{self, Result};
use crate::number::Number;
use crate::ring::Fraction;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Sums of the input serve as words up to this size and this count.
const MAX_SUM_SIZE: u64 = 48;
const MAX_SUMS: usize = 32;
/// Factors are multiplied out together only if the product is sure to have at most so many terms.
const MAX_MERGED_TERMS: f64 = 600.0;
/// Up to this many factors are also multiplied out in pairs.
const MAX_PAIRED: usize = 6;
const FACTORING_SIZE: u64 = 20_000;

/// The fractional and symbolic powers of each base: a symbolic part and a rational one.
type Carried = IndexMap<Expr, (Expr, Number), FxBuildHasher>;

/// The sums with `-I` for `I`, where that gives a new one.
fn conjugates_of<'a>(sums: impl Iterator<Item = &'a Expr> + Clone) -> Result<Vec<Expr>> {
    let mut conjugates = Vec::new();
    for sum in sums.clone().filter(|sum| sum.terms().iter().any(|term| !term.coefficient().is_real())) {
        let mirrored =
            sum.map(|term| Ok(term.scale(&(&term.coefficient().conjugate() / term.coefficient()))))?;
        if sums.clone().all(|known| *known != mirrored) {
            conjugates.push(mirrored);
        }
    }
    Ok(conjugates)
}

impl Tower {
    pub(super) fn factored(&mut self, value: &Fraction) -> Result<Fraction> {
        self.ring.factor_over_rationals(value)
    }

    pub(super) fn value_of(&mut self, expr: &Expr) -> Result<Option<Fraction>> {
        let value = self.ring.convert_if_known(expr)?.filter(|value| !value.is_zero());
        value.map(|value| self.factored(&value)).transpose()
    }

    /// A word that is made here, and so may have poles of its own.
    fn new_word(&mut self, base: Expr, value: &Fraction, singular: &Singularities) -> Result<Word> {
        let value = self.factored(value)?;
        let (may_stand, may_divide) =
            (self.is_singular(&value, -1, singular)?, self.is_singular(&value, 1, singular)?);
        Ok(Word { may_stand, may_divide, ..Word::new(base, value) })
    }

    /// `new_word` for a sum of quotients, which is undefined at each zero of their divisor.
    fn spelled_word(&mut self, spelling: Spelling, singular: &Singularities) -> Result<Word> {
        let word = self.new_word(spelling.written, &spelling.value, singular)?;
        let Some(divisor) = spelling.divisor else { return Ok(word) };
        let divisor = self.factored(&divisor)?;
        let is_excused = self.is_singular(&divisor, 1, singular)?;
        Ok(Word { may_stand: word.may_stand && is_excused, ..word })
    }

    fn sums_of_input(&self) -> Vec<Expr> {
        let mut sums = indexmap::IndexSet::<&Expr, FxBuildHasher>::default();
        walk_skeleton(&self.input, &mut |part| {
            if part.is(B::Plus) && part.size() <= MAX_SUM_SIZE && !part.is_same(&self.input) {
                sums.insert(part);
            }
        });
        let mut sums: Vec<Expr> = sums.into_iter().cloned().collect();
        sums.sort_by_key(Expr::size);
        sums.truncate(MAX_SUMS);
        sums
    }

    /// The terms in the factors that have radicals or `I` in them.
    fn algebraic_length(&self, value: &Fraction) -> usize {
        self.ring.algebraic_sums(value).powers.iter().map(|power| self.ring.poly(power.0).len()).sum()
    }

    /// Factoring cannot see such factors, so the input's own are divided out for as long as that shortens them.
    fn divide_out_algebraic(&mut self, sum: &Expr, value: &Fraction, carried: &mut Carried) -> Result<()> {
        for direction in [1, -1] {
            let mut count = 0;
            while self.algebraic_length(&self.fraction) > 0 {
                let product = self.ring.mul(&self.fraction.clone(), &value.pow(-direction)?)?;
                let shorter = self.ring.with_rational_denominator(&product)?;
                let Some(shorter) = shorter.filter(|candidate| {
                    self.algebraic_length(candidate) < self.algebraic_length(&self.fraction)
                }) else {
                    break;
                };
                (self.fraction, count) = (shorter, count + direction);
            }
            if count != 0 {
                let entry = carried.entry(sum.clone()).or_insert((ZERO, Number::ZERO));
                entry.1 = &entry.1 + &count.into();
                break;
            }
        }
        Ok(())
    }

    /// Moves the radicals and the symbolic powers from the fraction to their bases.
    fn carry_powers(&mut self, carried: &mut Carried) -> Result<()> {
        for (id, generator) in self.ring.generators().iter().enumerate() {
            let exponent = &generator.step * &self.fraction.exponent(id).into();
            let is_carried = generator.is_radical() || !generator.unit.is_one();
            if is_carried && !generator.base.is_constant() {
                let entry = carried.entry(generator.base.clone()).or_insert((ZERO, Number::ZERO));
                match generator.unit.is_one() {
                    true => entry.1 = &entry.1 + &exponent,
                    false => entry.0 = entry.0.add(&generator.unit.scale(&exponent)),
                }
                self.fraction = self.fraction.select(|other, _| other != id).scaled(&self.fraction.scale);
            }
        }
        Ok(())
    }

    /// Gives a word the powers of its base that were taken from the fraction.
    fn carrying(&self, word: Word, carried: &mut Carried) -> Word {
        let Some((symbolic, shift)) = carried.swap_remove(&word.base) else { return word };
        let mut shifts = Vec::new();
        walk_skeleton(&self.input, &mut |part| {
            let power_of_base = part.binary(B::Power).filter(|(base, _)| **base == word.base);
            shifts
                .extend(power_of_base.and_then(|(_, exponent)| exponent.sub(&symbolic).rational().cloned()));
        });
        let least_shift = shifts.into_iter().min().filter(|_| !symbolic.is_zero()).unwrap_or(Number::ZERO);
        let symbolic_size = if symbolic.is_zero() { 0 } else { symbolic.complexity() };
        Word { symbolic, shift, least_shift, symbolic_size, may_stand: true, ..word }
    }

    /// The words of one angle: those that are basic for the factors of `t Q Cos`, and optional ones.
    fn angle_words(&mut self, at: usize, singular: &Singularities, words: &mut Vocabulary) -> Result<()> {
        let angle = &self.angles[at];
        let (t, is_circular) = (angle.tangent.clone(), angle.is_circular);
        let function = |f: B, halves: i64| -> Result<(Expr, Expr)> {
            Ok((angle.function(f, &Number::ratio(halves, 2)), angle.in_tangents(f, halves, &Number::ZERO)?))
        };
        let shifted = |(written, value): &(Expr, Expr), sign: i64| {
            (ONE.add(&written.mul(&sign.into())), ONE.add(&value.mul(&sign.into())))
        };
        let with_inverse = |word: &(Expr, Expr), halves: i64, inverse: B| {
            (word.clone(), Some(angle.function(inverse, &Number::ratio(halves, 2))))
        };
        let (sine, cosine, tangent) = (function(B::Sin, 2)?, function(B::Cos, 2)?, function(B::Tan, 2)?);
        let (secant, cosecant) = (function(B::Sec, 2)?, function(B::Csc, 2)?);
        let mut basic = Vec::new();
        if is_circular {
            basic.push((ONE.sub(&t), with_inverse(&cosine, 2, B::Sec)));
            let raised = shifted(&sine, 1);
            basic.push((ONE.add(&t), ((raised.0.add(&cosine.0), raised.1.add(&cosine.1)), None)));
        } else {
            basic.push((ONE.add(&t.powi(2)), with_inverse(&cosine, 2, B::Sec)));
        }
        basic.push((t.clone(), with_inverse(&sine, 2, B::Csc)));
        basic
            .push((if is_circular { angle.denominator() } else { ONE.add(&t) }, (shifted(&cosine, 1), None)));
        let exponential = (angle.value.exp(), angle.exponential(1));
        if !is_circular {
            basic.push((ONE.sub(&t), ((ONE.add(&exponential.0), ONE.add(&exponential.1)), None)));
        }
        let mut optional = vec![with_inverse(&tangent, 2, B::Cot)];
        for (f, halves, inverse) in
            [(B::Sin, 4, B::Csc), (B::Cos, 4, B::Sec), (B::Tan, 4, B::Cot), (B::Tan, 1, B::Cot)]
        {
            optional.push(with_inverse(&function(f, halves)?, halves, inverse));
        }
        optional.push((shifted(&cosine, -1), None));
        for word in [&sine, &secant, &cosecant] {
            optional.extend([(shifted(word, 1), None), (shifted(word, -1), None)]);
        }
        let mut quotients = Vec::new();
        if is_circular {
            for (first, second, below) in [(cosecant, function(B::Cot, 2)?, sine), (secant, tangent, cosine)]
            {
                quotients.push((first.0.add(&second.0), first.1.add(&second.1), below.1));
            }
        }
        if !is_circular {
            optional.push((exponential, None));
        }
        for (factor, ((written, value), inverse)) in basic {
            let (factor, value) = (self.ring.convert(&factor)?, self.ring.convert(&value)?);
            words
                .basic
                .push((factor.powers[0].0, Word { inverse, ..self.new_word(written, &value, singular)? }));
        }
        for ((written, value), inverse) in optional {
            // The tangent of the half angle needs no root.
            if let Some(value) = self.ring.convert_if_known(&value)? {
                words.optional.push(Word { inverse, ..self.new_word(written, &value, singular)? });
            }
        }
        for (written, value, divisor) in quotients {
            let (value, divisor) = (self.ring.convert(&value)?, self.ring.convert(&divisor)?);
            words
                .optional
                .push(self.spelled_word(Spelling { written, value, divisor: Some(divisor) }, singular)?);
        }
        Ok(())
    }

    /// Products of the fraction's factors that may be shorter multiplied out, as `x^2 - 1` is.
    fn merged_factors(&self, factors: &Fraction) -> Vec<Fraction> {
        let length = |group: &Fraction| {
            group.powers.iter().map(|power| self.ring.poly(power.0).len() as f64).product::<f64>()
        };
        let once = |ids: Vec<usize>| Fraction::new(Number::ONE, ids.into_iter().map(|id| (id, 1)).collect());
        let mut groups = Vec::new();
        for &(id, exponent) in &factors.powers {
            let is_alike = |other: usize| {
                let (degrees, others) = (self.ring.poly(id).degrees(), self.ring.poly(other).degrees());
                degrees.iter().zip(&others).all(|(a, b)| (*a > 0) == (*b > 0))
            };
            groups.push(once(
                factors.select(|_, degrees| degrees == exponent).ids(exponent.signum()).collect(),
            ));
            groups.push(once(factors.ids(exponent.signum()).filter(|&other| is_alike(other)).collect()));
            if factors.powers.len() <= MAX_PAIRED {
                let partners = factors.ids(exponent.signum()).filter(|&other| other < id && is_alike(other));
                groups.extend(partners.map(|other| once(vec![id, other])));
            }
        }
        let mut distinct: Vec<Fraction> = Vec::new();
        for group in groups {
            if group.powers.len() > 1 && length(&group) <= MAX_MERGED_TERMS && !distinct.contains(&group) {
                distinct.push(group);
            }
        }
        distinct
    }

    fn spelled_words(&mut self, factor: &Fraction, singular: &Singularities) -> Result<Vec<Word>> {
        let mut words: Vec<Word> = Vec::new();
        for spelling in self.spellings(factor)? {
            let word = self.spelled_word(spelling, singular)?;
            match words.iter_mut().find(|known| known.value.powers == word.value.powers) {
                Some(known) if (!word.may_stand, word.size) < (!known.may_stand, known.size) => *known = word,
                Some(_) => {}
                None => words.push(word),
            }
        }
        Ok(words)
    }

    /// `None` if factoring passes its limit.
    pub(super) fn vocabulary(&mut self) -> Result<Option<Vocabulary>> {
        let (singular, mut carried, mut sums) = (self.singularities()?, Carried::default(), Vec::new());
        for sum in self.sums_of_input() {
            let Some(value) = self.value_of(&sum)? else { continue };
            if self.algebraic_length(&value) > 0 && !sum.is_constant() {
                self.divide_out_algebraic(&sum, &value, &mut carried)?;
            }
            sums.push((sum, value));
        }
        self.carry_powers(&mut carried)?;
        let Some(target) = limits::attempt(FACTORING_SIZE + 20 * self.input.size(), || {
            self.factored(&self.fraction.clone())
        })?
        else {
            return Ok(None);
        };
        let mut words = Vocabulary { target, basic: Vec::new(), optional: Vec::new() };
        for at in 0..self.angles.len() {
            self.angle_words(at, &singular, &mut words)?;
        }
        let is_basic = |id: usize| words.basic.iter().any(|entry| entry.0 == id);
        let factors = words.target.select(|id, _| !self.ring.is_generator(id) && !is_basic(id));
        for id in (0..self.ring.generators().len()).filter(|&id| !is_basic(id)).collect::<Vec<_>>() {
            let generator = &self.ring.generators()[id];
            let is_plain = generator.unit.is_one() && !generator.is_radical();
            let (base, unit) = if is_plain {
                (generator.base.clone(), generator.step.clone())
            } else {
                (generator.expr.clone(), Number::ONE)
            };
            words.basic.push((id, Word { unit, ..self.new_word(base, &Fraction::power(id, 1), &singular)? }));
        }
        // A radicand can trade its powers for those of its factors, even of one that the fraction lacks.
        let mut ids: indexmap::IndexSet<usize, FxBuildHasher> =
            factors.powers.iter().map(|power| power.0).collect();
        for base in carried.keys() {
            let powers = self.value_of(base)?.map_or(Vec::new(), |value| value.powers.to_vec());
            let powers: Vec<_> = powers
                .into_iter()
                .filter(|power| self.algebraic_length(&Fraction::power(power.0, 1)) == 0)
                .collect();
            ids.extend(
                powers
                    .iter()
                    .map(|power| power.0)
                    .filter(|id| words.basic.iter().all(|entry| entry.0 != *id)),
            );
        }
        for id in ids {
            let mut spelled = self.spelled_words(&Fraction::power(id, 1), &singular)?;
            words.basic.insert(0, (id, spelled.remove(0)));
            words.optional.extend(spelled);
        }
        for group in self.merged_factors(&factors) {
            words.optional.extend(self.spelled_words(&group, &singular)?);
        }
        let conjugates = conjugates_of(sums.iter().map(|entry| &entry.0))?;
        for (sum, value) in sums {
            let word = Word { may_stand: true, ..self.new_word(sum, &value, &singular)? };
            self.add_sum(word, &mut words)?;
        }
        for conjugate in conjugates {
            if let Some(value) = self.value_of(&conjugate)? {
                let word = self.new_word(conjugate, &value, &singular)?;
                self.add_sum(word, &mut words)?;
            }
        }
        self.give_carried(&mut words, carried, &singular)?;
        Ok(Some(words))
    }

    /// A sum with an algebraic factor becomes the basic word for it. Its conjugate is then the norm over that factor.
    fn add_sum(&mut self, mut word: Word, words: &mut Vocabulary) -> Result<()> {
        let algebraic = self.ring.algebraic_sums(&word.value);
        let is_new = |id: usize| words.basic.iter().all(|entry| entry.0 != id);
        let Some(&(id, _)) = algebraic
            .powers
            .first()
            .filter(|pair| algebraic.powers.len() == 1 && pair.1 == 1 && is_new(pair.0))
        else {
            words.optional.push(word);
            return Ok(());
        };
        for other in words.basic.iter().map(|entry| Fraction::power(entry.0, 1)).collect::<Vec<_>>() {
            if self.algebraic_length(&other) > 0 {
                let norm = self.ring.flatten(&other.times(&Fraction::power(id, 1)))?;
                if !norm.is_zero() && self.algebraic_length(&norm) == 0 {
                    word.value = word
                        .value
                        .times(&Fraction::power(id, -1))
                        .times(&self.factored(&norm)?)
                        .times(&other.recip()?);
                    words.optional.push(word);
                    return Ok(());
                }
            }
        }
        let is_spanned = word.value.powers.iter().all(|pair| pair.0 == id || !is_new(pair.0));
        if is_spanned {
            words.basic.insert(0, (id, word))
        } else {
            words.optional.push(word)
        }
        Ok(())
    }

    /// Gives each carried power to the word that has its base, or to a new one.
    fn give_carried(
        &mut self,
        words: &mut Vocabulary,
        mut carried: Carried,
        singular: &Singularities,
    ) -> Result<()> {
        for word in words.basic.iter_mut().map(|entry| &mut entry.1).chain(&mut words.optional) {
            if carried.contains_key(&word.base) {
                *word = self.carrying(word.clone(), &mut carried);
            }
        }
        while let Some(base) = carried.keys().next().cloned() {
            let Some(value) = self.value_of(&base)? else {
                let fixed = Word { may_divide: false, ..Word::new(base, Fraction::one()) };
                words.optional.push(self.carrying(fixed, &mut carried));
                continue;
            };
            let word = self.new_word(base.clone(), &value, singular)?;
            let mut word = self.carrying(word, &mut carried);
            if let Some(angle) = self.angles.iter().find(|angle| angle.half_cosine_squared() == base) {
                let [cosine, secant] = [B::Cos, B::Sec].map(|f| angle.function(f, &Number::ratio(1, 2)));
                let (unit, shift) = (Number::from(2), &word.shift * &2.into());
                word = Word {
                    size: cosine.complexity(),
                    base: cosine,
                    inverse: Some(secant),
                    unit,
                    shift,
                    ..word
                };
            }
            words.optional.push(word);
        }
        Ok(())
    }
}
