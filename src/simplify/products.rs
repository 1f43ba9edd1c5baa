//! Ways to rearrange the factors of a product.

use super::normal_forms::over_each_term;
use super::search::{Candidates, Search};
use crate::algebra::expand;
use crate::assume::{Facts, Signs};
use crate::expr::{B, Expr, MINUS_ONE, plus, times};
use crate::limits::Result;
use crate::number::{Number, valuation};
use crate::trig;

const MAX_FACTORS: usize = 16;

fn shorter(a: Expr, b: Expr) -> Expr {
    if b.complexity() < a.complexity() { b } else { a }
}

fn replaced(factors: &[Expr], removed: &[usize], added: impl IntoIterator<Item = Expr>) -> Expr {
    times((0..factors.len()).filter(|at| !removed.contains(at)).map(|at| factors[at].clone()).chain(added))
}

/// Negates the sums for which that pays, and puts the sign that is left where it costs least.
fn with_best_signs(product: &Expr) -> Expr {
    let flip = |product: &Expr, factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        let at = product
            .factors()
            .iter()
            .position(|own| own == factor)
            .filter(|_| base.is(B::Plus) && exponent.is_integer())?;
        Some(replaced(product.factors(), &[at], [base.neg().pow(exponent), MINUS_ONE.pow(exponent)]))
    };
    let is_shorter_negated = |factor: &&Expr| {
        factor.base_exponent().0.is(B::Plus)
            && factor.base_exponent().0.neg().complexity() < factor.base_exponent().0.complexity()
    };
    let factors = &product.factors()[..product.factors().len().min(MAX_FACTORS)];
    let each_best = factors
        .iter()
        .filter(is_shorter_negated)
        .fold(product.clone(), |so_far, factor| flip(&so_far, factor).unwrap_or(so_far));
    let singles = each_best
        .factors()
        .iter()
        .take(MAX_FACTORS)
        .filter(|_| each_best.coefficient().sign().is_lt())
        .filter_map(|factor| flip(&each_best, factor));
    singles.fold(shorter(product.clone(), each_best.clone()), shorter)
}

/// Cheap and always valid touches to a product that was just built.
pub(super) fn tidy(product: &Expr) -> Expr {
    if product.is(B::Plus) {
        product.clone()
    } else {
        shorter(with_best_signs(product), with_best_signs(&trig::fold_quotients(product)))
    }
}

/// Tries a rule on each pair of factors, for as long as one makes the product shorter.
fn merge_pairs(product: &Expr, mut rule: impl FnMut(&Expr, &Expr) -> Result<Option<Expr>>) -> Result<Expr> {
    let mut best = product.clone();
    'again: while best.factors().len() <= MAX_FACTORS {
        let current = best.clone();
        let factors = current.factors();
        for (i, j) in (0..factors.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            if let Some(form) =
                rule(&factors[i], &factors[j])?.map(|merged| replaced(factors, &[i, j], [merged]))
                && form.complexity() < best.complexity()
            {
                best = form;
                continue 'again;
            }
        }
        break;
    }
    Ok(best)
}

/// `(x - 1) (x + 1)` as `x^2 - 1`.
fn multiplied(a: &Expr, b: &Expr) -> Result<Option<Expr>> {
    let ((p, m), (q, n)) = (a.base_exponent(), b.base_exponent());
    let related = p.symbol_filter() == q.symbol_filter()
        && p.is(B::Plus)
        && q.is(B::Plus)
        && p.args().len() * q.args().len() <= 64;
    let common = m
        .as_i64()
        .zip(n.as_i64())
        .filter(|(m, n)| related && m.signum() == n.signum())
        .map(|(m, n)| m.signum() * m.abs().min(n.abs()));
    common
        .map(|k| Ok(times([expand(&p.mul(q))?.powi(k), a.mul(&p.powi(-k)), b.mul(&q.powi(-k))])))
        .transpose()
}

/// `z/Abs[z] = Sign[z]`, and for real `z` also `Abs[z]/z` and `z^2/Abs[z] = Abs[z]`.
fn with_sign(a: &Expr, b: &Expr, facts: &mut Facts) -> Result<Option<Expr>> {
    for (modulus, other) in [(a, b), (b, a)] {
        let ((base, m), (z, n)) = (modulus.base_exponent(), other.base_exponent());
        let Some((m, n)) = m.as_i64().zip(n.as_i64()).filter(|_| base.argument_of(B::Abs) == Some(z)) else {
            continue;
        };
        // One of the two is in a denominator, so `z` is not zero.
        if m.signum() != n.signum() {
            let turns = if facts.is_real(z)? { n.rem_euclid(2) } else { n };
            return Ok(Some(z.apply(B::Sign).powi(turns).mul(&base.powi(m + n))));
        }
    }
    Ok(None)
}

/// Moves numbers into the exponent of an integer base, or out of it into the base.
fn numeric_powers(product: &Expr) -> Expr {
    let (coefficient, mut best) = (product.coefficient(), product.clone());
    for factor in product.factors().iter().filter(|factor| !factor.is_constant()) {
        let (base, exponent) = factor.base_exponent();
        let Some(number) =
            base.number().filter(|n| n.is_integer() && n.is_positive() && coefficient.is_exact())
        else {
            continue;
        };
        let root = product
            .factors()
            .iter()
            .find(|other| other.is(B::Power) && other.is_constant() && other.base_exponent().0 == base);
        let count = Expr::int(valuation(&coefficient.content(), number))
            .add(root.map_or(&crate::expr::ZERO, |root| root.base_exponent().1));
        best = shorter(
            best,
            times([product.div(factor), base.pow(&count.neg()), base.pow(&exponent.add(&count))]),
        );
        let multiple = exponent.terms().iter().fold(Number::ZERO, |common, term| {
            if term.coefficient().is_rational() { common.gcd(term.coefficient()) } else { Number::ONE }
        });
        let raised = (multiple.to_f64() * number.log2() < 20.0).then(|| base.pow(&(&multiple).into()));
        if let Some(raised) = raised.filter(Expr::is_integer) {
            let whole = exponent.distribute(&multiple.recip().into());
            best = shorter(best, product.div(factor).mul(&raised.pow(&whole)));
        }
    }
    best
}

impl Search<'_> {
    /// `a^p b^p = (a b)^p` if `a` is not negative, or if `a + b` is positive, since the arguments of
    /// `a` and `b` then have opposite signs.
    fn joined_powers(&mut self, a: &Expr, b: &Expr) -> Result<Option<Expr>> {
        let ((p, m), (q, n)) = (a.base_exponent(), b.base_exponent());
        // An integer power may take the sign of a root's base.
        for ((whole, k), (root, exponent)) in [((p, m), (q, n)), ((q, n), (p, m))] {
            if k.is_integer() && !exponent.is_integer() && whole.neg() == *root {
                return Ok(Some(k.minus_one_to().mul(&root.pow(&exponent.add(k)))));
            }
        }
        if a.is_number() || m.is_integer() || n.is_integer() || *m != *n && *m != n.neg() {
            return Ok(None);
        }
        let (first, second) =
            (self.facts.proves(p, Signs::NON_NEGATIVE)?, self.facts.proves(q, Signs::NON_NEGATIVE)?);
        let (base, exponent) = match m == n {
            true if first || second || p.add(q).is_positive_constant() || self.facts.is_integer(m)? => {
                (p.mul(q), m)
            }
            false if self.facts.is_integer(m)? || second && (!first || !m.looks_negative()) => (p.div(q), m),
            false if first => (q.div(p), n),
            _ => return Ok(None),
        };
        // A base that moves into a denominator must not be zero.
        if !self.facts.keeps_defined(&a.mul(b), &base.pow(exponent))? {
            return Ok(None);
        }
        Ok(Some(self.part(&base)?.pow(exponent)))
    }

    pub fn rearrange_product(&mut self, found: &mut Candidates, at: usize) -> Result<()> {
        let product = found.form(at);
        if !product.is(B::Times) && !product.is(B::Power) {
            return Ok(());
        }
        let mut simplified = |factor: &Expr| match factor.binary(B::Power) {
            Some((base, exponent)) if exponent.is_integer() => Ok(self.part(base)?.pow(exponent)),
            _ if factor.is(B::Plus) => self.part(factor),
            _ => Ok(factor.clone()),
        };
        let each = times(product.factors().iter().map(&mut simplified).collect::<Result<Vec<_>>>()?);
        let at = self.offer(found, at, "Parts", each)?;
        let mut last = self.transform(found, at, "Signs", |_, form| Ok(Some(tidy(form))))?;
        last =
            self.transform(found, last, "Expand", |_, form| Ok(Some(tidy(&merge_pairs(form, multiplied)?))))?;
        if product.factors().iter().any(|factor| !factor.base_exponent().1.is_integer()) {
            let form = found.form(last);
            let joined = merge_pairs(&numeric_powers(&form), |a, b| self.joined_powers(a, b))?;
            last = self.offer(found, last, "Powers", joined)?;
        }
        if product.has_call(|head| head == B::Abs) {
            last = self.transform(found, last, "Sign", |search, form| {
                merge_pairs(form, |a, b| with_sign(a, b, search.facts)).map(Some)
            })?;
        }
        let form = found.form(last);
        if let Some(spread) =
            over_each_term(&form).filter(|spread| spread.complexity() <= form.complexity() + 4)
        {
            self.offer(found, last, "Expand", spread)?;
        }
        self.subproducts(found, last)?;
        if form.has_call(|head| head == B::Log) { self.join_functions(found, last) } else { Ok(()) }
    }

    /// Simplifies the factors in the same variables together, and takes numbers into or out of sums.
    fn subproducts(&mut self, found: &mut Candidates, at: usize) -> Result<()> {
        let product = found.form(at);
        let factors = product.factors();
        for (index, factor) in factors.iter().enumerate().filter(|_| factors.len() <= MAX_FACTORS) {
            let (base, exponent) = factor.base_exponent();
            if base.is(B::Plus)
                && exponent.as_i64().is_some_and(|n| n.abs() == 1)
                && !product.coefficient().is_one()
            {
                let moved = Expr::from(product.coefficient().pow(exponent.coefficient()));
                let spread = plus(base.terms().iter().map(|term| term.mul(&moved))).pow(exponent);
                self.offer(found, at, "Expand", replaced(factors, &[0, index], [spread]))?;
            }
            let alike: Vec<usize> = (0..factors.len())
                .filter(|&other| factors[other].symbol_filter() == factor.symbol_filter())
                .collect();
            let is_proper = alike.len() > 1
                && alike.len() + usize::from(factors[0].is_number() && !factor.is_constant()) < factors.len();
            if alike[0] == index && is_proper && self.level == 0 && self.has_effort() {
                self.level += 1;
                let part = self.part(&times(alike.iter().map(|&other| factors[other].clone())));
                self.level -= 1;
                self.offer(found, at, "Group", tidy(&replaced(factors, &alike, [part?])))?;
            }
        }
        Ok(())
    }
}
