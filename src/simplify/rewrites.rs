//! Rewrites that change the kernels, so that a normal form can then see more.

use super::search::{Candidates, Search};
use super::{constants, gamma, inverses, logarithms};
use crate::algebra::{self, Domain};
use crate::assume::{Facts, Reach, Signs};
use crate::expr::{B, E, Expr, HALF, ONE, PI, ZERO, times};
use crate::functions::{algebraic_value, is_shown_nonzero};
use crate::limits::Result;
use crate::trig;
use rustc_hash::FxHashMap;

/// Kernels of one kind beyond this many are not compared in pairs.
const MAX_ALIKE: usize = 24;
const MANY_DENOMINATORS: usize = 4;

type Needs = fn(B) -> bool;
type Rewrite = fn(&mut Search, &Expr) -> Result<Expr>;

/// Each with the heads that it needs. In this order they lead towards one normal form.
const CANONICAL: [(&str, Needs, Rewrite); 11] = [
    (
        "Conjugates",
        |f| matches!(f, B::Re | B::Im | B::Abs | B::Sign | B::Conjugate),
        |_, e| through_conjugates(e),
    ),
    (
        "InverseFunctions",
        |f| f.is_inverse_trigonometric() || f == B::Log,
        |search, e| if search.settings.trig { trig::through_inverses(e) } else { Ok(e.clone()) },
    ),
    ("InverseRelations", B::is_inverse_trigonometric, |search, e| inverses::standardize(e, search.facts)),
    ("Denest", |f| f == B::Power, |_, e| constants::denest(e)),
    ("Denest", |f| f == B::Power, |search, e| denest_by_facts(e, search.facts)),
    ("Assumptions", |f| f == B::Power || f.is_function(), |search, e| search.facts.refine(e, Reach::Split)),
    ("Rationalize", |f| f == B::Power, |_, e| rationalize_each(e)),
    ("Bases", |f| f == B::Power, |_, e| through_logarithms(e)),
    ("Logarithms", |f| f == B::Log, |_, e| logarithms::over_coprime_basis(e)),
    ("Exponents", |f| f == B::Power, |_, e| open_exponents(e)),
    ("EqualArguments", |f| f != B::Plus && f != B::Times, |search, e| search.unify_kernels(e)),
];

/// Writes symbolic powers of constants as `E^(a Log[b])`, if the logarithms may be related to each other or to Pi.
fn through_logarithms(expr: &Expr) -> Result<Expr> {
    let is_chosen = |part: &Expr| {
        let (base, exponent) = part.base_exponent();
        !exponent.is_constant()
            && base.is_constant()
            && *base != E
            && base.rational().is_none_or(|n| n.is_negative())
    };
    let powers = expr.find_all(is_chosen);
    let differ = powers.iter().any(|power| power.base_exponent().0 != powers[0].base_exponent().0);
    if !differ && (powers.is_empty() || !expr.contains(&PI)) {
        return Ok(expr.clone());
    }
    let logarithms = Expr::list(powers.iter().map(|power| power.base_exponent().0.apply(B::Log)));
    let logarithms = logarithms::over_coprime_basis(&logarithms)?;
    let exponential = |(power, log): (&Expr, &Expr)| (power.clone(), log.mul(power.base_exponent().1).exp());
    expr.substitute(&powers.iter().zip(logarithms.args()).map(exponential).collect())
}

/// Multiplies out exponents, and writes `E^(a Log[b])` as `b^a`, which is its definition.
fn open_exponents(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&mut |part| {
        let Some((base, exponent)) = part.binary(B::Power).filter(|(_, exponent)| !exponent.is_atom()) else {
            return Ok(None);
        };
        let factor =
            |term: &Expr| match term.factors().iter().find(|factor| factor.argument_of(B::Log).is_some()) {
                _ if *base != E && term.factors().contains(&base.apply(B::Log).recip()) => {
                    Some(term.mul(&base.apply(B::Log)).exp())
                }
                Some(log) if *base == E => Some(log.args()[0].pow(&term.div(log))),
                // `a^Log[b] = b^Log[a]` unless a base is zero, where the expression is then undefined.
                Some(log) if log.args()[0] < *base && expr.contains(&base.apply(B::Log)) => {
                    Some(log.args()[0].pow(&term.div(log).mul(&base.apply(B::Log))))
                }
                _ => None,
            };
        // The other terms stay together, since one alone may be negative where the base is zero.
        let (mut factors, mut others) = (Vec::new(), Vec::new());
        for term in algebra::expand(exponent)?.terms() {
            factor(term).map_or_else(|| others.push(term.clone()), |power| factors.push(power));
        }
        factors.extend((!others.is_empty()).then(|| base.pow(&crate::expr::plus(others))));
        Ok(Some(times(factors)))
    })
}

/// Clears the roots from each denominator on its own, where a common one would have too many.
fn rationalize_each(expr: &Expr) -> Result<Expr> {
    let is_root = |part: &Expr| part.base_exponent().1.rational().is_some_and(|n| !n.is_integer());
    let reciprocals = expr.find_all(|part| {
        let (base, exponent) = part.base_exponent();
        exponent.as_i64() == Some(-1) && base.is(B::Plus) && base.size() < 40 && base.any(&is_root)
    });
    let mut cleared = FxHashMap::default();
    for reciprocal in reciprocals.iter().filter(|_| reciprocals.len() >= MANY_DENOMINATORS) {
        cleared.insert(reciprocal.clone(), algebra::together(reciprocal, &Domain::AUTOMATIC)?);
    }
    expr.substitute(&cleared)
}

/// `Sqrt[p + q + 2 Sqrt[p q]] = Sqrt[p] + Sqrt[q]` for `p` and `q` that are not negative.
fn denest_by_facts(expr: &Expr, facts: &mut Facts) -> Result<Expr> {
    let is_root = |factor: &Expr| *factor.base_exponent().1 == HALF && !factor.is_constant();
    if facts.is_empty() {
        return Ok(expr.clone());
    }
    expr.rewrite(&mut |part| {
        let (radicand, exponent) = part.base_exponent();
        let inner = radicand.terms().iter().find(|term| term.factors().iter().any(is_root));
        let Some(inner) = inner.filter(|_| radicand.is(B::Plus) && exponent.add(&HALF).is_integer()) else {
            return Ok(None);
        };
        let sum = radicand.sub(inner);
        let square =
            algebra::factor(&algebra::expand(&sum.powi(2).sub(&inner.powi(2)))?, &Domain::Rationals)?;
        // PowerExpand only proposes the root.
        let gap = algebra::power_expand(&square.sqrt())?;
        if !algebra::is_zero(&gap.powi(2).sub(&square))? || !facts.keeps_defined(part, &gap)? {
            return Ok(None);
        }
        let [p, q] = [sum.add(&gap), sum.sub(&gap)].map(|twice| algebra::expand(&twice.mul(&HALF)));
        let (p, q) = (p?, q?);
        if gap.any(&is_root)
            || !facts.proves(&p, Signs::NON_NEGATIVE)?
            || !facts.proves(&q, Signs::NON_NEGATIVE)?
        {
            return Ok(None);
        }
        let root = match facts.signs(inner)? {
            signs if signs.within(Signs::NON_NEGATIVE) => p.sqrt().add(&q.sqrt()),
            signs if signs.within(Signs::NON_POSITIVE) && facts.proves(&gap, Signs::NON_NEGATIVE)? => {
                p.sqrt().sub(&q.sqrt())
            }
            signs if signs.within(Signs::NON_POSITIVE) && facts.proves(&gap, Signs::NON_POSITIVE)? => {
                q.sqrt().sub(&p.sqrt())
            }
            _ => return Ok(None),
        };
        Ok(Some(root.pow(&exponent.mul(&2.into()))))
    })
}

/// Writes `Re`, `Im`, `Sign` times `Abs` and even powers of `Abs` through `Conjugate`, where that may cancel.
fn through_conjugates(expr: &Expr) -> Result<Expr> {
    let count = expr
        .find_all(|part| part.head_is(|f| matches!(f, B::Re | B::Im | B::Abs | B::Sign | B::Conjugate)))
        .len();
    expr.rewrite(&mut |part| {
        let (base, exponent) = part.base_exponent();
        let signed = part
            .factors()
            .iter()
            .filter_map(|factor| factor.argument_of(B::Sign))
            .find(|z| part.factors().contains(&z.apply(B::Abs)));
        Ok(match (base.unary(), signed) {
            _ if count < 2 => None,
            (_, Some(z)) => {
                Some(times([part.clone(), z.clone(), z.apply(B::Sign).recip(), z.apply(B::Abs).recip()]))
            }
            (Some((B::Abs, z)), _) if exponent.number().is_some_and(|n| n.is_even()) => {
                Some(z.mul(&z.apply(B::Conjugate)).pow(&exponent.div(&2.into())))
            }
            (Some((B::Re, z)), _) if exponent.is_one() => Some(z.add(&z.apply(B::Conjugate)).div(&2.into())),
            (Some((B::Im, z)), _) if exponent.is_one() => {
                Some(z.sub(&z.apply(B::Conjugate)).div(&Expr::i().mul(&2.into())))
            }
            _ => None,
        })
    })
}

fn is_only_powers_of_symbols(expr: &Expr) -> bool {
    !expr.any(&|part| {
        !part.is_atom()
            && !part.is(B::Plus)
            && !part.is(B::Times)
            && !part.binary(B::Power).is_some_and(|(_, n)| n.is_integer())
    })
}

impl Search<'_> {
    /// Makes kernels identical whose arguments are equal but written differently.
    fn unify_kernels(&mut self, expr: &Expr) -> Result<Expr> {
        let argument = |part: &Expr| match part.args() {
            [base, exponent] if part.is(B::Power) && !exponent.is_integer() => Some(base.clone()),
            [only] if !part.head_is(B::is_trigonometric) => Some(only.clone()),
            _ => None,
        };
        let kernels =
            expr.find_all(|part| argument(part).is_some_and(|arg| arg.has_call(|head| head == B::Plus)));
        let mut replacements = FxHashMap::default();
        for (at, kernel) in kernels.iter().enumerate().filter(|_| kernels.len() <= MAX_ALIKE) {
            for other in kernels[..at].iter().filter(|other| {
                other.call_head() == kernel.call_head() && other.args()[0] != kernel.args()[0]
            }) {
                if !replacements.contains_key(other)
                    && self.is_zero(&kernel.args()[0].sub(&other.args()[0]))?
                {
                    replacements.insert(
                        kernel.clone(),
                        kernel.with_args(
                            other.args()[..1].iter().chain(&kernel.args()[1..]).cloned().collect(),
                        ),
                    );
                    break;
                }
            }
        }
        expr.substitute(&replacements)
    }

    /// The exact test for zero, for an expression that enclosures have not shown to be otherwise.
    pub fn vanishes(&mut self, expr: &Expr) -> Result<bool> {
        let test = |search: &Self, form: &Expr| {
            if search.settings.trig { trig::is_zero(form) } else { algebra::is_zero(form) }
        };
        if test(self, expr)? {
            return Ok(true);
        }
        let mut form = expr.clone();
        for (_, needs, rewrite) in CANONICAL {
            form = if form.has_call(needs) {
                self.attempt(expr, |search| rewrite(search, &form))?.unwrap_or(form)
            } else {
                form
            };
        }
        form = gamma::over_common_arguments(&form, self.facts)?;
        if form != *expr && test(self, &form)? {
            return Ok(true);
        }

        let sum = algebra::expand(&form)?;
        let mut joined = if sum.has_call(|head| head == B::Log) {
            logarithms::joined(&sum, self.facts)?
        } else {
            Vec::new()
        };
        if self.settings.trig && sum.has_call(B::is_inverse_trigonometric) {
            joined.extend(inverses::joined(&sum, self.facts)?);
        }
        for form in joined {
            let is_one = |x: &Expr| -> Result<bool> {
                Ok(!is_shown_nonzero(&x.sub(&ONE))? && algebra::is_zero(&x.sub(&ONE))?)
            };
            let form = form.replace(&mut |part| {
                Ok(part.argument_of(B::Log).map_or(Ok(false), is_one)?.then_some(ZERO))
            })?;
            if test(self, &form)? {
                return Ok(true);
            }
        }
        let logarithmic = inverses::as_logarithms(&form)?;
        Ok(logarithmic != form && test(self, &logarithmic)?
            || algebraic_value(&form)?.is_some_and(|value| value.is_zero()))
    }

    /// Short forms of an algebraic number. Past the degree of a minimal polynomial, its digits propose them.
    fn constant_forms(&mut self, found: &mut Candidates, start: usize) -> Result<()> {
        let expr = found.form(start);
        let mut forms = self.attempt(&expr, |_| constants::forms(&expr))?.unwrap_or_default();
        if forms.is_empty() && expr.head_is(B::is_arithmetic) {
            for guess in constants::guesses(&expr)? {
                if guess.complexity() < expr.complexity() && self.is_zero(&expr.sub(&guess))? {
                    forms.push(guess);
                }
            }
        }
        if expr.contains(&B::Degree.into()) && !expr.contains(&PI) {
            let straight = Expr::from(B::Degree).mul(&180.into());
            forms = forms.iter().map(|form| form.substitute_one(&PI, &straight)).collect::<Result<_>>()?;
        }
        forms.into_iter().try_for_each(|form| self.offer(found, start, "AlgebraicNumber", form).map(drop))
    }

    /// Offers the rewritten forms, and returns those that deserve their normal forms.
    pub fn rewrites(&mut self, found: &mut Candidates, start: usize) -> Result<Vec<usize>> {
        let expr = found.form(start);
        let mut starts = vec![start];
        if !is_only_powers_of_symbols(&expr) {
            let refined = self.transform(found, start, "Assumptions", |search, form| {
                search.facts.refine(form, Reach::Refine).map(Some)
            })?;
            if refined != start && !self.facts.is_empty() {
                found.favour(refined);
            }
            let mut last = refined;
            for (name, needs, rewrite) in CANONICAL {
                if found.form(last).has_call(needs) && !self.is_done(found) {
                    last =
                        self.transform(found, last, name, |search, form| rewrite(search, form).map(Some))?;
                }
            }
            starts.push(last);
            if expr.has_call(|f| matches!(f, B::Gamma | B::Factorial | B::Binomial)) {
                for form in
                    self.attempt(&expr, |search| gamma::forms(&expr, search.facts))?.unwrap_or_default()
                {
                    self.offer(found, start, "Factorials", form)?;
                }
            }
            if expr.has_call(B::is_inverse_trigonometric)
                && (expr.has_call(|f| f == B::Log) || expr.contains(&E))
            {
                starts.push(self.transform(found, start, "TrigToExp", |_, form| {
                    inverses::as_logarithms(form).map(Some)
                })?);
            }
            if expr.is_constant() && !self.is_done(found) {
                self.constant_forms(found, start)?;
            }
        }
        let zeros = self.facts.zeros();
        if zeros.iter().any(|zero| zero.symbol_filter() & expr.symbol_filter() != 0) {
            let mut reduced =
                vec![self.transform(found, start, "Equations", |search, form| {
                    search.facts.solved(form).map(Some)
                })?];
            let orders = if self.level == 0 { 8 } else { 2 };
            for form in self
                .attempt(&expr, |_| algebra::reductions(&expr, &zeros, orders))?
                .flatten()
                .unwrap_or_default()
            {
                reduced.push(self.offer(found, start, "Equations", form)?);
            }
            reduced.sort_by(|&a, &b| found.score(a).total_cmp(&found.score(b)));
            starts.splice(0..0, reduced.into_iter().take(2));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        starts.retain(|at| seen.insert(*at));
        Ok(starts)
    }
}
