//! Ways to group the terms of a sum, with each group simplified on its own.

use super::Turn;
use super::products::tidy;
use crate::expr::{B, Expr, plus, times};
use crate::functions::differentiate;
use crate::limits::Result;
use crate::number::Number;
use crate::ring::Domain;
use crate::simplify::search::Search;
use crate::{algebra, trig};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A power is completed in at most this many variables.
const MAX_COMPLETED: usize = 3;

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
    let is_exact = terms.iter().all(|term| term.coefficient().is_rational());
    let content =
        terms.iter().filter(|_| is_exact).fold(Number::ZERO, |common, term| common.gcd(term.coefficient()));
    if content.is_integer() && content > Number::ONE {
        shared.retain(|known| known.0.number() != Some(&content));
        shared.insert(shared.len().min(1), (content.into(), (0..terms.len()).collect()));
    }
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
        let mut joined = (term.find_all(Expr::is_user_symbol), vec![term.clone()]);
        let linked = |group: &mut (Vec<Expr>, Vec<Expr>)| {
            group.0.iter().any(|symbol| term.contains(symbol))
                || group.0.is_empty() && term.symbol_filter() == 0
        };
        for (symbols, members) in groups.extract_if(.., linked).collect::<Vec<_>>() {
            joined.0.extend(symbols.into_iter().filter(|symbol| !term.contains(symbol)));
            joined.1.extend(members);
        }
        groups.push(joined);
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
    for variable in
        algebra::variables(sum).iter().filter(|variable| variable.is_user_symbol()).take(MAX_COMPLETED)
    {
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

/// The sum of the groups, each simplified on its own and multiplied by its factor.
fn sum_of_groups(turn: &mut Turn, groups: impl IntoIterator<Item = (Expr, Expr)>) -> Result<Expr> {
    let simplified = |(factor, sum): (Expr, Expr)| Ok(tidy(&factor.mul(&turn.group(&sum)?)));
    groups.into_iter().map(simplified).collect::<Result<Vec<_>>>().map(plus)
}

fn offer_groups(turn: &mut Turn, groups: impl IntoIterator<Item = Expr>) -> Result<()> {
    if turn.is_over() {
        return Ok(());
    }
    let form = sum_of_groups(turn, groups.into_iter().map(|group| (1.into(), group)))?;
    turn.offer(form)
}

pub(super) fn each_term(turn: &mut Turn, sum: &Expr) -> Result<()> {
    let each = sum.map(|term| turn.part(term))?;
    turn.offer(each)
}

/// Takes a shared factor out of the terms that have it.
pub(super) fn collected(turn: &mut Turn, sum: &Expr) -> Result<()> {
    let (terms, bounds) = (sum.terms(), turn.bounds);
    let width = if turn.level <= bounds.dear_level {
        bounds.collected_factors
    } else {
        1 + usize::from(terms.len() <= bounds.few_terms)
    };
    for (factor, positions) in shared_factors(terms).into_iter().take(width) {
        if turn.is_over() {
            break;
        }
        let (members, rest) = split(terms, &positions);
        let cofactor = plus(members.iter().map(|term| term.div(&factor)));
        let form = sum_of_groups(turn, [(factor, cofactor), (1.into(), rest)])?;
        turn.offer(form)?;
    }
    Ok(())
}

pub(super) fn may_split(search: &Search, form: &Expr) -> bool {
    form.is(B::Plus) && (3..=search.bounds.grouped_terms).contains(&form.terms().len())
}

/// Groups the terms that are linked by variables, and tries the constant with each group.
pub(super) fn by_variables(turn: &mut Turn, sum: &Expr) -> Result<()> {
    let parts = components(sum.terms());
    if parts.len() > 1 && parts.len() < sum.terms().len() {
        offer_groups(turn, parts.clone())?;
    }
    let (constant, varying): (Vec<_>, Vec<_>) = parts.into_iter().partition(|part| part.symbol_filter() == 0);
    let ([constant], [_, _, ..]) = (&constant[..], &varying[..]) else { return Ok(()) };
    for part in varying.iter().take(turn.bounds.few_terms) {
        if part.is(B::Plus)
            || part.has_call(B::is_trigonometric)
            || part.base_exponent().1.is_negative_number()
        {
            let group = part.add(constant);
            offer_groups(turn, [sum.sub(&group), group])?;
        }
    }
    Ok(())
}

pub(super) fn with_completed_power(turn: &mut Turn, sum: &Expr) -> Result<()> {
    let Some(completed) = turn.attempt(sum, |_| completed_power(sum))?.flatten() else { return Ok(()) };
    turn.offer(completed.clone())?;
    let grouped =
        sum_of_groups(turn, components(completed.terms()).into_iter().map(|group| (1.into(), group)))?;
    turn.then("Group", grouped)
}

fn is_more_than_polynomial(term: &Expr) -> bool {
    term.has_call(B::is_function)
        || term.any(&|part| part.is(B::Power) && !part.args()[1].as_i64().is_some_and(i64::is_positive))
}

/// The polynomial part against the rest, all the terms but one, and pairs of terms that may combine.
pub(super) fn subsets(turn: &mut Turn, sum: &Expr) -> Result<()> {
    let terms = sum.terms();
    let (special, plain): (Vec<Expr>, Vec<Expr>) = terms.iter().cloned().partition(is_more_than_polynomial);
    if special.len() > 1 && plain.len() > 1 {
        offer_groups(turn, [plus(special), plus(plain)])?;
    }
    if terms.len() > turn.bounds.few_terms {
        return Ok(());
    }
    for (at, a) in terms.iter().enumerate() {
        offer_groups(turn, [sum.sub(a), a.clone()])?;
        // Of three terms, each pair is all but one.
        for b in terms[at + 1..].iter().filter(|_| terms.len() > 3) {
            let is_linked = a.is_number() || a.symbol_filter() & b.symbol_filter() != 0;
            if is_linked && (is_more_than_polynomial(a) || is_more_than_polynomial(b)) {
                let pair = a.add(b);
                turn.level += 1;
                let joined = turn.group(&pair);
                turn.level -= 1;
                turn.offer(sum.sub(&pair).add(&joined?))?;
            }
        }
    }
    Ok(())
}

pub(super) fn has_inverse_angles(search: &Search, form: &Expr) -> bool {
    search.settings.trig && form.is(B::Plus) && form.has_call(B::is_inverse_trigonometric)
}

/// A sine and a cosine of one angle as a single function with a phase.
pub(super) fn phases(turn: &mut Turn, sum: &Expr) -> Result<()> {
    let circular = sum.terms().iter().filter(|term| turn.settings.trig && term.has_call(B::is_circular));
    let circular: Vec<&Expr> = circular.take(turn.bounds.few_terms).collect();
    for (at, a) in circular.iter().enumerate() {
        for b in &circular[..at] {
            turn.offer_all(
                trig::phase_form(a, b).map(|single| plus([sum.clone(), a.neg(), b.neg(), single])),
            )?;
        }
    }
    Ok(())
}

/// Takes out the factors that all terms have, if that ends the search: `a b + a c` as `a (b + c)`.
pub(super) fn plain_multiple(turn: &mut Turn, sum: &Expr) -> Result<()> {
    const LARGEST_SUM: u64 = 200;
    let Some((first, others)) = sum.terms().split_first().filter(|_| sum.size() <= LARGEST_SUM) else {
        return Ok(());
    };
    let is_common = |factor: &&Expr| others.iter().all(|term| term.factors().contains(factor));
    let common: Vec<Expr> = first.factors().iter().filter(is_common).cloned().collect();
    if common.is_empty() {
        return Ok(());
    }
    let rest = |term: &Expr| times(term.factors().iter().filter(|factor| !common.contains(factor)).cloned());
    let form = times(common.iter().cloned().chain([plus(sum.terms().iter().map(rest))]));
    if turn.is_final(&form) && form.complexity() < sum.complexity() { turn.offer(form) } else { Ok(()) }
}
