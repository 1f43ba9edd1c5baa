//! Ways to group the terms of a sum, with each group simplified on its own.

use super::search::{Candidates, Search};
use super::{inverses, logarithms};
use crate::algebra::{self, Domain};
use crate::expr::{B, Expr, plus};
use crate::functions::differentiate;
use crate::limits::Result;
use crate::number::Number;
use crate::trig;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Up to this many terms, pairs and all but one are tried.
const FEW_TERMS: usize = 6;

/// A factor, and the positions of the terms that have it.
type Shared = (Expr, Vec<usize>);

/// The factors that several terms have, those that save the most first.
fn shared_factors(terms: &[Expr]) -> Vec<Shared> {
    let mut bases: IndexMap<(Expr, bool), (Number, Vec<usize>), FxBuildHasher> = IndexMap::default();
    for (at, term) in terms.iter().enumerate() {
        let coefficient = Some(term.coefficient())
            .filter(|c| c.is_exact())
            .map(|c| Expr::from(c.content()))
            .filter(|c| !c.is_one());
        let unit = term.coefficient().is_imaginary().then(Expr::i);
        for factor in term.split_coefficient().1.iter().chain(&coefficient).chain(&unit) {
            let (base, exponent) = factor.base_exponent();
            let (base, power) = exponent
                .rational()
                .filter(|_| !base.is_number())
                .map_or((factor, &Number::ONE), |power| (base, power));
            let (least, positions) = bases
                .entry((base.clone(), power.is_negative()))
                .or_insert_with(|| (power.clone(), Vec::new()));
            *least = if power.abs() < least.abs() { power.clone() } else { least.clone() };
            positions.push(at);
        }
    }
    let shared = bases.into_iter().filter(|entry| entry.1.1.len() > 1);
    let mut shared: Vec<Shared> =
        shared.map(|((base, _), (least, positions))| (base.pow(&least.into()), positions)).collect();
    shared.sort_by_key(|(factor, positions)| {
        std::cmp::Reverse(((positions.len() as u64 - 1) * (factor.complexity() + 1), !factor.is_number()))
    });
    shared
}

fn split(terms: &[Expr], chosen: &[usize]) -> (Vec<Expr>, Expr) {
    let rest =
        plus((0..terms.len()).filter(|at| chosen.binary_search(at).is_err()).map(|at| terms[at].clone()));
    (chosen.iter().map(|&at| terms[at].clone()).collect(), rest)
}

/// The sums of the terms that are linked by shared variables. Constants form one more.
fn components(terms: &[Expr]) -> Vec<Expr> {
    let mut groups: Vec<(Vec<Expr>, Vec<Expr>)> = Vec::new();
    for term in terms {
        let mut own = (term.find_all(Expr::is_user_symbol), vec![term.clone()]);
        let linked = |group: &mut (Vec<Expr>, Vec<Expr>)| {
            group.0.iter().any(|symbol| term.contains(symbol))
                || group.0.is_empty() && term.symbol_filter() == 0
        };
        for (symbols, members) in groups.extract_if(.., linked).collect::<Vec<_>>() {
            own.0.extend(symbols.into_iter().filter(|symbol| !term.contains(symbol)));
            own.1.extend(members);
        }
        groups.push(own);
    }
    groups.into_iter().map(|group| plus(group.1)).collect()
}

/// `c (x + s)^n + r`, where the power has the two leading coefficients and `r` is much shorter than the sum.
fn leading_power_apart(sum: &Expr, variable: &Expr) -> Result<Option<Expr>> {
    let mut powers = algebra::powers_of(sum, variable)?;
    powers.sort();
    let [.., (below, second), (degree, lead)] = &powers[..] else { return Ok(None) };
    if !degree.sub(below).is_one() || powers.len() < 4 || lead.is(B::Plus) {
        return Ok(None);
    }
    let shift = algebra::expand(&second.div(&lead.mul(degree)))?;
    let scale = Expr::from(
        shift.terms().iter().fold(Number::ONE, |common, term| common.lcm(&term.coefficient().denominator())),
    );
    let power = lead.mul(&variable.add(&shift).distribute(&scale).pow(degree)).div(&scale.pow(degree));
    let rest = algebra::expand(&sum.sub(&power))?;
    Ok((algebra::is_polynomial(&shift, &algebra::variables(&shift))
        && 2 * rest.terms().len() < sum.terms().len())
    .then(|| power.add(&rest)))
}

/// `c f^n + r`, if the derivative of the polynomial has a factor `f^(n - 1)` and `r` is free of the variable.
fn completed_power(sum: &Expr) -> Result<Option<Expr>> {
    for variable in algebra::variables(sum).iter().filter(|variable| variable.is_user_symbol()).take(3) {
        let varying = sum.terms().iter().filter(|term| term.contains(variable)).count();
        if varying < 2 || !algebra::is_polynomial(sum, std::slice::from_ref(variable)) {
            continue;
        }
        if let Some(form) = leading_power_apart(sum, variable)? {
            return Ok(Some(form));
        }
        let slope = algebra::factor_square_free(&differentiate(sum, variable)?)?;
        let repeated = slope
            .factors()
            .iter()
            .map(Expr::base_exponent)
            .filter(|(base, n)| base.is(B::Plus) && base.contains(variable) && !n.is_negative_number());
        let Some((base, exponent)) = repeated.max_by_key(|(_, exponent)| exponent.as_i64()) else { continue };
        let power = base.pow(&exponent.add(&1.into()));
        if let Some((quotient, remainder)) =
            algebra::quotient_remainder(&[sum.clone(), power.clone()], variable)?.binary(B::List)
            && !quotient.is_zero()
            && !remainder.contains(variable)
            && algebra::split_quotient(&algebra::together(quotient, &Domain::Rationals)?).1.is_number()
        {
            return Ok(Some(quotient.mul(&power).add(remainder)));
        }
    }
    Ok(None)
}

impl Search<'_> {
    fn grouped(
        &mut self,
        found: &mut Candidates,
        parent: usize,
        name: &'static str,
        groups: &[(Expr, Expr)],
    ) -> Result<()> {
        if !self.has_effort() || self.is_done(found) {
            return Ok(());
        }
        self.level += 1;
        let parts = groups
            .iter()
            .map(|(factor, sum)| Ok(super::products::tidy(&factor.mul(&self.part(sum)?))))
            .collect::<Result<Vec<_>>>();
        self.level -= 1;
        self.offer(found, parent, name, plus(parts?)).map(drop)
    }

    fn apart_from_rest(
        &mut self,
        found: &mut Candidates,
        parent: usize,
        group: Expr,
        rest: Expr,
    ) -> Result<()> {
        self.grouped(found, parent, "Group", &[(1.into(), group), (1.into(), rest)])
    }

    pub fn regroup(&mut self, found: &mut Candidates, at: usize) -> Result<()> {
        let sum = found.form(at);
        let terms = sum.terms();
        let each = sum.map(|term| self.part(term))?;
        let each = self.offer(found, at, "Parts", each)?;
        if found.score(at) > found.score(each) && !self.settings.thorough && terms.len() > FEW_TERMS {
            return Ok(());
        }
        self.join_functions(found, at)?;
        let shallow = self.level == 0 || self.settings.thorough && self.level == 1;
        let width = if shallow { 3 } else { 1 + usize::from(terms.len() <= FEW_TERMS) };
        for (factor, positions) in shared_factors(terms).into_iter().take(width) {
            let (members, rest) = split(terms, &positions);
            let cofactor = plus(members.iter().map(|term| term.div(&factor)));
            self.grouped(found, at, "Collect", &[(factor, cofactor), (1.into(), rest)])?;
        }
        if terms.len() < 3 || terms.len() > 200 {
            return Ok(());
        }
        let parts = components(terms);
        let (constant, varying): (Vec<_>, Vec<_>) =
            parts.iter().cloned().partition(|part| part.symbol_filter() == 0);
        if parts.len() > 1 && parts.len() < terms.len() {
            self.grouped(
                found,
                at,
                "Group",
                &parts.iter().map(|part| (1.into(), part.clone())).collect::<Vec<_>>(),
            )?;
        }
        for part in varying.iter().filter(|_| !constant.is_empty() && varying.len() > 1).take(4) {
            let group = part.add(&constant[0]);
            if part.is(B::Plus)
                || part.has_call(B::is_trigonometric)
                || part.base_exponent().1.is_negative_number()
            {
                self.apart_from_rest(found, at, group.clone(), sum.sub(&group))?;
            }
        }
        if self.level <= 1 && !self.is_done(found) {
            let completed = self.transform(found, at, "CompletePower", |_, sum| completed_power(sum))?;
            if completed != at {
                self.grouped(
                    found,
                    completed,
                    "Group",
                    &components(found.form(completed).terms())
                        .into_iter()
                        .map(|part| (1.into(), part))
                        .collect::<Vec<_>>(),
                )?;
            }
        }
        if shallow && !self.is_done(found) {
            self.subsets(found, at)?;
        }
        Ok(())
    }

    /// Pairs of terms that may combine, and all the terms but one.
    fn subsets(&mut self, found: &mut Candidates, at: usize) -> Result<()> {
        let sum = found.form(at);
        let terms = sum.terms();
        let is_special = |term: &Expr| {
            term.has_call(B::is_function)
                || term
                    .any(&|part| part.is(B::Power) && !part.args()[1].as_i64().is_some_and(i64::is_positive))
        };
        let (special, plain): (Vec<usize>, Vec<usize>) =
            (0..terms.len()).partition(|&at| is_special(&terms[at]));
        if special.len() > 1 && plain.len() > 1 {
            let (members, rest) = split(terms, &special);
            self.apart_from_rest(found, at, plus(members), rest)?;
        }
        for first in (0..terms.len()).filter(|_| terms.len() <= FEW_TERMS) {
            self.apart_from_rest(found, at, sum.sub(&terms[first]), terms[first].clone())?;
            for second in (first + 1..terms.len()).filter(|_| terms.len() > 3) {
                let (a, b) = (&terms[first], &terms[second]);
                if (is_special(a) || is_special(b))
                    && (a.is_number() || a.symbol_filter() & b.symbol_filter() != 0)
                {
                    let pair = a.add(b);
                    self.level += 2;
                    let joined = self.part(&pair);
                    self.level -= 2;
                    self.offer(found, at, "Group", sum.sub(&pair).add(&joined?))?;
                }
            }
        }
        Ok(())
    }

    /// Sums of logarithms, of inverse tangents, and of a sine and a cosine.
    pub fn join_functions(&mut self, found: &mut Candidates, at: usize) -> Result<()> {
        let sum = found.form(at);
        if sum.has_call(|head| head == B::Log) {
            for form in
                self.attempt(&sum, |search| logarithms::joined(&sum, search.facts))?.unwrap_or_default()
            {
                self.offer(found, at, "Logarithms", form)?;
            }
        }
        if sum.has_call(B::is_inverse_trigonometric) && self.settings.trig {
            self.transform(found, at, "ArcTanSum", |search, sum| inverses::joined(sum, search.facts))?;
            self.transform(found, at, "ConstantAngle", Self::with_constant_angle)?;
        }
        let circular: Vec<&Expr> = sum
            .terms()
            .iter()
            .filter(|term| self.settings.trig && term.has_call(B::is_circular))
            .take(FEW_TERMS)
            .collect();
        for (a, b) in
            circular.iter().enumerate().flat_map(|(at, a)| circular[..at].iter().map(move |b| (a, b)))
        {
            if let Some(single) = trig::phase_form(a, b) {
                self.offer(found, at, "Phase", plus([sum.clone(), a.neg(), b.neg(), single]))?;
            }
        }
        Ok(())
    }
}
