//! Ways to rearrange the factors of a product.

use super::Turn;
use crate::algebra::expand;
use crate::assume::{Facts, Signs};
use crate::expr::{B, Expr, MINUS_ONE, plus, times};
use crate::limits::Result;
use crate::number::{Number, valuation};
use crate::simplify::search::Search;
use crate::trig;

/// A product of more factors than this is not rearranged pair by pair.
const MAX_FACTORS: usize = 16;
/// Two sums are multiplied out if that takes at most this many products of terms.
const MAX_PRODUCTS: usize = 64;
/// A product is distributed over its sum if that costs at most this many nodes, which later moves may win back.
const SPREAD_MARGIN: u64 = 4;
/// A power of an integer is taken as a new base up to this many bits.
const MAX_BASE_BITS: f64 = 20.0;
/// Monomials move in and out of sums of at most this many terms.
const MAX_ABSORBING_TERMS: usize = 12;

fn shorter(a: Expr, b: Expr) -> Expr {
    if b != a && b.complexity() < a.complexity() { b } else { a }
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
            .position(|other| other == factor)
            .filter(|_| base.is(B::Plus) && exponent.is_integer())?;
        Some(replaced(product.factors(), &[at], [base.neg().pow(exponent), MINUS_ONE.pow(exponent)]))
    };
    let is_shorter_negated = |factor: &&Expr| {
        let sum = factor.base_exponent().0;
        sum.is(B::Plus)
            && sum.terms().iter().any(|term| !term.coefficient().is_positive())
            && sum.neg().complexity() < sum.complexity()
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
        return product.clone();
    }
    let (best, folded) = (with_best_signs(product), trig::fold_quotients(product));
    if folded == *product { best } else { shorter(best, with_best_signs(&folded)) }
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
        && p.args().len() * q.args().len() <= MAX_PRODUCTS;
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
        let raised =
            (multiple.to_f64() * number.log2() < MAX_BASE_BITS).then(|| base.pow(&(&multiple).into()));
        if let Some(raised) = raised.filter(Expr::is_integer) {
            let whole = exponent.distribute(&multiple.recip().into());
            best = shorter(best, product.div(factor).mul(&raised.pow(&whole)));
        }
    }
    best
}

/// `a^p b^p = (a b)^p` if `a` is not negative, or if `a + b` is positive, since the arguments of
/// `a` and `b` then have opposite signs. `a^p/b^p = (a/b)^p` if `b` is not negative, or if `b - a` is positive.
fn joined_powers(search: &mut Search, a: &Expr, b: &Expr) -> Result<Option<Expr>> {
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
        (search.facts.proves(p, Signs::NON_NEGATIVE)?, search.facts.proves(q, Signs::NON_NEGATIVE)?);
    let (base, exponent) = match m == n {
        true if first || second || p.add(q).is_positive_constant() || search.facts.is_integer(m)? => {
            (p.mul(q), m)
        }
        false if search.facts.is_integer(m)? || second && (!first || !m.looks_negative()) => (p.div(q), m),
        false if first => (q.div(p), n),
        false if q.sub(p).is_positive_constant() => (p.div(q), m),
        false if p.sub(q).is_positive_constant() => (q.div(p), n),
        _ => return Ok(None),
    };
    // A base that moves into a denominator must not be zero.
    if !search.facts.keeps_defined(&a.mul(b), &base.pow(exponent))? {
        return Ok(None);
    }
    Ok(Some(search.part(&base)?.pow(exponent)))
}

/// Distributes a product over its one sum, as in `Sec[x] + Tan[x]` for `Sec[x] (1 + Sin[x])`.
pub(super) fn over_each_term(product: &Expr) -> Option<Expr> {
    let mut sums = product.factors().iter().filter(|factor| factor.is(B::Plus) && product.is(B::Times));
    let sum = sums.next().filter(|_| sums.next().is_none())?;
    let others = times(product.factors().iter().filter(|factor| *factor != sum).cloned());
    Some(plus(sum.terms().iter().map(|term| trig::fold_quotients(&term.mul(&others)))))
}

/// Simplifies each factor, and then merges those that are shorter together.
pub(super) fn rearranged(turn: &mut Turn, product: &Expr) -> Result<()> {
    let simplified = |factor: &Expr| match factor.binary(B::Power) {
        Some((base, exponent)) if exponent.is_integer() => Ok(turn.part(base)?.pow(exponent)),
        _ if factor.is(B::Plus) => turn.part(factor),
        _ => Ok(factor.clone()),
    };
    let mut form = times(product.factors().iter().map(simplified).collect::<Result<Vec<_>>>()?);
    turn.offer(form.clone())?;
    form = tidy(&form);
    turn.then("Signs", form.clone())?;
    form = turn.attempt(&form, |_| Ok(tidy(&merge_pairs(&form, multiplied)?)))?.unwrap_or(form);
    turn.then("Expand", form.clone())?;
    if form.factors().iter().any(|factor| !factor.base_exponent().1.is_integer()) {
        form = merge_pairs(&numeric_powers(&form), |a, b| joined_powers(turn, a, b))?;
        turn.then("Powers", form.clone())?;
    }
    if form.has_call(|head| head == B::Abs) {
        form = merge_pairs(&form, |a, b| with_sign(a, b, turn.facts))?;
        turn.then("Sign", form.clone())?;
    }
    match over_each_term(&form).filter(|spread| spread.complexity() <= form.complexity() + SPREAD_MARGIN) {
        Some(spread) => turn.then("Expand", spread),
        None => Ok(()),
    }
}

/// What may move into the sum in `sum^n`: each other factor's `n`-th root, where that is an integer power.
fn absorbable(factors: &[Expr], at: usize, n: i64) -> Vec<Expr> {
    let root = |factor: &Expr| {
        let (base, exponent) = factor.base_exponent();
        match factor.number() {
            Some(number) if number.is_imaginary() => Some(Expr::i()),
            Some(number) => Some(Expr::from(number.content()).pow(&Expr::ratio(1, n)))
                .filter(|root| root.is_number() && !root.is_one()),
            None if base.is(B::Plus) => None,
            None if n.abs() == 1 && exponent.is_number() => Some(factor.powi(n)),
            None => exponent.as_i64().filter(|whole| whole % n == 0).map(|whole| base.powi(whole / n)),
        }
    };
    let mut roots: Vec<Expr> =
        factors.iter().enumerate().filter(|entry| entry.0 != at).filter_map(|entry| root(entry.1)).collect();
    if roots.len() > 1 {
        roots.push(times(roots.clone()));
    }
    roots
}

/// Moves a monomial into a sum, as in `(a + a x)^2` for `a^2 (1 + x)^2` and `a + b/x` for `(b + a x)/x`.
pub(super) fn absorbed(turn: &mut Turn, product: &Expr) -> Result<()> {
    let factors = product.factors();
    for (at, factor) in factors.iter().enumerate().take(MAX_FACTORS) {
        let (sum, exponent) = factor.base_exponent();
        let Some(n) =
            exponent.as_i64().filter(|_| sum.is(B::Plus) && sum.terms().len() <= MAX_ABSORBING_TERMS)
        else {
            continue;
        };
        for monomial in absorbable(factors, at, n) {
            let spread = plus(sum.terms().iter().map(|term| trig::fold_quotients(&term.mul(&monomial))));
            let form = tidy(&replaced(factors, &[at], [spread.powi(n), monomial.powi(-n)]));
            // In a denominator, a monomial that divides has poles where the product has zeros.
            if form.complexity() <= product.complexity()
                && (n > 0 || turn.facts.keeps_defined(product, &monomial)?)
            {
                turn.offer(form)?;
            }
        }
    }
    Ok(())
}

/// Simplifies the factors in the same variables together.
pub(super) fn by_variables(turn: &mut Turn, product: &Expr) -> Result<()> {
    let factors = product.factors();
    for (index, factor) in factors.iter().enumerate().filter(|_| factors.len() <= MAX_FACTORS) {
        let alike: Vec<usize> = (0..factors.len())
            .filter(|&other| factors[other].symbol_filter() == factor.symbol_filter())
            .collect();
        let with_number = alike.len() + usize::from(factors[0].is_number() && !factor.is_constant());
        if alike[0] == index && alike.len() > 1 && with_number < factors.len() && !turn.is_over() {
            let part = turn.group(&times(alike.iter().map(|&other| factors[other].clone())))?;
            turn.offer(tidy(&replaced(factors, &alike, [part])))?;
        }
    }
    Ok(())
}
