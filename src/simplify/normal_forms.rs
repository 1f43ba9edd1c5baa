//! The forms that are read off the rational and the trigonometric normal form.

use super::search::{Candidates, Search};
use crate::algebra::{self, Domain, Frozen, Ring, Style};
use crate::expr::{B, E, Expr, PI, plus};
use crate::limits::Result;
use crate::trig::{self, NormalForm};

/// Factoring is tried up to this many terms and this degree.
const MAX_FACTORED_TERMS: usize = 3000;
const MAX_FACTORED_DEGREE: u64 = 200;
/// A power of a sum up to this exponent may always be multiplied out.
const LOW_POWER: f64 = 8.0;

/// A bound on the total degree in the kernels, of numerators and denominators together.
fn degree(expr: &Expr, ignored: &Expr) -> f64 {
    match (expr.builtin_head(), expr.args()) {
        _ if expr.is_number() || expr.base_exponent().0 == ignored => 0.0,
        (Some(B::Plus), terms) => {
            expr.descend(|| terms.iter().map(|term| degree(term, ignored)).fold(0.0, f64::max))
        }
        (Some(B::Times), factors) => {
            expr.descend(|| factors.iter().map(|factor| degree(factor, ignored)).sum())
        }
        (Some(B::Power), [base, exponent]) if exponent.is_number() => {
            exponent.coefficient().to_f64().abs() * expr.descend(|| degree(base, ignored))
        }
        _ => 1.0,
    }
}

/// Hides each sum whose power is so high that nothing else in the expression could cancel its terms.
fn with_high_powers_frozen(expr: &Expr, frozen: &mut Frozen) -> Result<Expr> {
    let height = |power: &Expr| power.base_exponent().1.coefficient().to_f64().abs();
    let powers = expr.find_all(|part| {
        part.binary(B::Power)
            .is_some_and(|(base, n)| base.is(B::Plus) && n.is_integer() && height(part) > LOW_POWER)
    });
    powers.iter().take(16).try_fold(expr.clone(), |masked, power| {
        let base = power.base_exponent().0;
        let is_alone = degree(expr, base) * 2.0 < height(power)
            || powers.iter().all(|other| {
                other.base_exponent().0 == base || other.symbol_filter() & base.symbol_filter() == 0
            }) && (expr.size() as f64) < height(power);
        if is_alone && !base.is_constant() && !base.has_call(B::is_trigonometric) {
            masked.substitute_one(base, &frozen.freeze(base))
        } else {
            Ok(masked)
        }
    })
}

fn rational_forms(expr: &Expr) -> Result<Vec<(&'static str, Expr)>> {
    let mut frozen = Frozen::default();
    let masked = with_high_powers_frozen(expr, &mut frozen)?;
    let mut ring = Ring::new([&masked], Style::ALGEBRAIC)?;
    let fraction = ring.convert(&masked)?;
    let fraction = ring.lowest_terms(&fraction)?;
    let merged = ring.multiplied_out(&fraction)?;
    let mut forms = Vec::new();
    for fraction in if merged == fraction { vec![fraction] } else { vec![merged, fraction] } {
        forms.push(("Together", ring.factored_expr(&fraction)?));
        if ring.is_within(&fraction, MAX_FACTORED_TERMS, MAX_FACTORED_DEGREE) {
            let factored = ring.factor_over_rationals(&fraction)?;
            forms.push(("Factor", ring.factored_expr(&factored)?));
        }
        let limit = 200 + 20 * expr.size();
        forms.extend(
            crate::limits::attempt(limit, || ring.quotient_expr(&fraction))?.map(|form| ("Together", form)),
        );
        if fraction.ids(-1).all(|id| ring.is_generator(id)) {
            forms.extend(
                crate::limits::attempt(limit, || algebra::expand(&ring.expanded_expr(&fraction)?))?
                    .map(|form| ("Expand", form)),
            );
        }
    }
    forms.into_iter().map(|(name, form)| Ok((name, frozen.thaw(&form)?))).collect()
}

/// The angle's multiples that the addition formulas would have to produce.
fn angle_weight(expr: &Expr) -> f64 {
    let weight = |f: &Expr| {
        f.args()
            .iter()
            .flat_map(Expr::terms)
            .map(|term| term.coefficient().numerator().to_f64().abs())
            .sum::<f64>()
    };
    expr.find_all(|part| part.head_is(B::is_trigonometric)).iter().map(weight).fold(0.0, f64::max)
}

impl Search<'_> {
    pub fn normal_forms(&mut self, found: &mut Candidates, start: usize) -> Result<()> {
        let expr = found.form(start);
        let has_trig = self.settings.trig
            && (expr.has_call(B::is_trigonometric)
                || expr.any(&|part| part.base_exponent().0 == &E && part.is(B::Power)));
        let is_kernel =
            !expr.head_is(B::is_arithmetic) || expr.binary(B::Power).is_some_and(|(_, n)| !n.is_integer());
        if is_kernel && !self.settings.customized {
            return Ok(());
        }
        if has_trig && !expr.is_constant() {
            self.trigonometric_forms(found, start)?;
        }
        if self.is_done(found) {
            return Ok(());
        }
        for (name, form) in self.attempt(&expr, |_| rational_forms(&expr))?.unwrap_or_default() {
            let at = self.offer(found, start, name, form)?;
            if has_trig {
                self.transform(found, at, "TrigQuotients", |_, form| {
                    Ok(Some(plus(form.terms().iter().map(trig::fold_quotients))))
                })?;
            }
        }
        if has_trig && expr.is_constant() && !self.is_done(found) {
            self.trigonometric_forms(found, start)?;
        }
        if has_trig && !self.is_done(found) {
            self.with_free_angles(found, start)?;
        }
        let best = found.form(found.best());
        if self.is_done(found) || self.level > 1 && !self.settings.thorough || best.size() > 400 {
            return Ok(());
        }
        if self.settings.trig && best.has_call(B::is_trigonometric) && best.has_call(|head| head == B::Plus) {
            self.pythagorean_forms(found, start)?;
        }
        let divides = |part: &Expr| {
            part.binary(B::Power)
                .is_some_and(|(base, n)| base.is(B::Plus) && n.as_i64().is_some_and(|n| (-8..0).contains(&n)))
        };
        if best.any(&divides) && !best.is_constant() && best.size() > 8 && degree(&best, &E) <= 24.0 {
            self.transform(found, found.best(), "Apart", |search, form| {
                let parts = algebra::apart(form, None, &Domain::Rationals)?;
                Ok(search.facts.keeps_defined(form, &parts)?.then_some(parts))
            })?;
        }
        if self.settings.customized {
            self.transform(found, start, "TrigExpand", |_, form| trig::trig_expand(form).map(Some))?;
            self.transform(found, start, "TrigToExp", |_, form| trig::trig_to_exp(form).map(Some))?;
            self.transform(found, start, "ExpToTrig", |_, form| trig::exp_to_trig(form).map(Some))?;
        }
        Ok(())
    }

    fn trigonometric_forms(&mut self, found: &mut Candidates, start: usize) -> Result<()> {
        let expr = found.form(start);
        let Some(mut normal) = self.attempt(&expr, |_| NormalForm::new(&expr))? else { return Ok(()) };
        let limit = 600 + 30 * expr.size();
        if normal.is_within(MAX_FACTORED_TERMS.min(limit as usize), MAX_FACTORED_DEGREE) {
            for form in self.attempt(&expr, |_| normal.factored_forms())?.unwrap_or_default() {
                self.offer(found, start, "TrigFactor", form)?;
            }
        }
        if !self.is_done(found) {
            if let Some(form) = self.bounded(limit, |_| normal.linear_form())? {
                let at = self.offer(found, start, "TrigReduce", form)?;
                self.transform(found, at, "TrigQuotients", |_, form| Ok(over_each_term(form)))?;
            }
            if expr.has_call(B::is_hyperbolic)
                || expr.contains(&E)
                || found.form(found.best()).contains(&Expr::i())
            {
                for form in self.bounded(limit, |_| normal.exponential_forms())?.unwrap_or_default() {
                    self.offer(found, start, "TrigToExp", form)?;
                }
            }
        }
        Ok(())
    }

    /// Takes `Pi` and `Degree` in angles as variables, so that `Sin[Pi/7]` joins in the addition formulas.
    /// What holds for all their values holds for the true ones, as these forms bring in no pole.
    fn with_free_angles(&mut self, found: &mut Candidates, start: usize) -> Result<()> {
        let (expr, units) = (found.form(start), [PI, B::Degree.into()]);
        let is_fixed = |part: &Expr| {
            part.head_is(B::is_circular) && part.is_constant() && units.iter().any(|unit| part.contains(unit))
        };
        if !expr.any(&is_fixed) {
            return Ok(());
        }
        let mut frozen = Frozen::default();
        let variables = units.iter().map(|unit| (unit.clone(), frozen.freeze(unit))).collect();
        let forms = self.attempt(&expr, |_| {
            let mut normal = NormalForm::new(&expr.substitute(&variables)?)?;
            let is_small = normal.is_within(MAX_FACTORED_TERMS / 10, MAX_FACTORED_DEGREE);
            let mut forms = if is_small { normal.factored_forms()? } else { Vec::new() };
            forms.push(normal.linear_form()?);
            forms.iter().map(|form| frozen.thaw(form)).collect::<Result<Vec<_>>>()
        })?;
        forms
            .into_iter()
            .flatten()
            .try_for_each(|form| self.offer(found, start, "TrigFactor", form).map(drop))
    }

    /// Polynomials in the sines and cosines of single angles, with the squares of one kind removed.
    fn pythagorean_forms(&mut self, found: &mut Candidates, start: usize) -> Result<()> {
        let expr = found.form(start);
        let sides = self.attempt(&expr, |_| {
            let single = if angle_weight(&expr) <= 4.0 { trig::expand_angles(&expr)? } else { expr.clone() };
            algebra::together(&trig::in_sines_and_cosines(&single)?, &Domain::Rationals)
                .map(|quotient| algebra::split_quotient(&quotient))
        })?;
        let Some((above, below)) = sides else { return Ok(()) };
        for removed in [[B::Sin, B::Sinh], [B::Cos, B::Cosh]] {
            let reduce = |side: &Expr| {
                side.factors()
                    .iter()
                    .map(|factor| {
                        let (base, exponent) = factor.base_exponent();
                        if base.is(B::Plus) {
                            Ok(trig::pythagorean(base, &|f, _| removed.contains(&f))?.pow(exponent))
                        } else {
                            Ok(factor.clone())
                        }
                    })
                    .collect::<Result<Vec<_>>>()
                    .map(crate::expr::times)
            };
            let at = self.transform(found, start, "Pythagoras", |_, _| {
                Ok(Some(trig::fold_quotients(&reduce(&above)?.div(&reduce(&below)?))))
            })?;
            if at != start && found.score(at) <= 3.0 * found.score(found.best()) {
                self.transform(found, at, "Factor", |_, form| {
                    Ok(Some(trig::fold_quotients(&algebra::factor(form, &Domain::Rationals)?)))
                })?;
                self.transform(found, at, "TrigQuotients", |_, form| Ok(over_each_term(form)))?;
            }
        }
        Ok(())
    }
}

/// Distributes a product over its one sum, as in `Sec[x] + Tan[x]` for `Sec[x] (1 + Sin[x])`.
pub(super) fn over_each_term(product: &Expr) -> Option<Expr> {
    let mut sums = product.factors().iter().filter(|factor| factor.is(B::Plus) && product.is(B::Times));
    let sum = sums.next().filter(|_| sums.next().is_none())?;
    let others = crate::expr::times(product.factors().iter().filter(|factor| *factor != sum).cloned());
    Some(plus(sum.terms().iter().map(|term| trig::fold_quotients(&term.mul(&others)))))
}
