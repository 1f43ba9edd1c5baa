//! Rewrites that change the kernels, so that a normal form can then see more.

use super::Turn;
use crate::algebra::{self, Domain};
use crate::assume::{Facts, Reach, Signs};
use crate::expr::{B, E, Expr, HALF, PI, times};
use crate::limits::Result;
use crate::simplify::search::Search;
use crate::simplify::{constants, inverses, logarithms};
use rustc_hash::FxHashMap;

/// Kernels of one kind beyond this many are not compared in pairs.
const MAX_ALIKE: usize = 24;
/// From this many on, denominators lose their roots one by one, if each has at most that size.
const MANY_DENOMINATORS: usize = 4;
const SMALL_DENOMINATOR: u64 = 40;
/// The orders of the variables in which equations are used: on the whole, and on groups.
const VARIABLE_ORDERS: [usize; 2] = [8, 2];

/// What the facts justify is better than another form of its size.
pub(super) fn refined(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let form = turn.facts.refine(expr, Reach::Refine)?;
    if turn.facts.is_empty() { turn.offer(form) } else { turn.prefer(form) }
}

pub(super) fn has_conjugates(_: &Search, form: &Expr) -> bool {
    form.has_call(|f| matches!(f, B::Re | B::Im | B::Abs | B::Sign | B::Conjugate))
}

pub(super) fn has_arguments(_: &Search, form: &Expr) -> bool {
    form.has_call(|head| head == B::Arg)
}

/// Beside `Arg`: `ArcTan[x, y] = Arg[x + I y]` for real `x` and `y`, and `Log[z] = Log[Abs[z]] + I Arg[z]`.
pub(super) fn through_arguments(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let form = expr.replace(&mut |part| match (part.builtin_head(), part.args()) {
        (Some(B::ArcTan), [x, y]) if turn.facts.is_real(x)? && turn.facts.is_real(y)? => {
            Ok(Some(x.add(&y.mul(&Expr::i())).apply(B::Arg)))
        }
        (Some(B::Log), [z]) if expr.contains(&z.apply(B::Arg)) => {
            Ok(Some(z.apply(B::Abs).apply(B::Log).add(&z.apply(B::Arg).mul(&Expr::i()))))
        }
        _ => Ok(None),
    })?;
    turn.offer(form)
}

pub(super) fn has_inverse_in_angle(search: &Search, form: &Expr) -> bool {
    search.settings.trig && form.has_call(|f| f.is_inverse_trigonometric() || f == B::Log)
}

pub(super) fn mixes_inverses(_: &Search, form: &Expr) -> bool {
    form.has_call(B::is_inverse_trigonometric) && (form.has_call(|f| f == B::Log) || form.contains(&E))
}

pub(super) fn standard_inverses(turn: &mut Turn, expr: &Expr) -> Result<()> {
    turn.offer_with(|facts| inverses::standardize(expr, facts))
}

pub(super) fn denested_by_facts(turn: &mut Turn, expr: &Expr) -> Result<()> {
    turn.offer_with(|facts| denest_by_facts(expr, facts))
}

/// Writes symbolic powers of constants as `E^(a Log[b])`, if the logarithms may be related to each other or to Pi.
pub(super) fn through_logarithms(expr: &Expr) -> Result<Expr> {
    let is_chosen = |part: &Expr| {
        let (base, exponent) = part.base_exponent();
        exponent.rational().is_none()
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
pub(super) fn open_exponents(expr: &Expr) -> Result<Expr> {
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
pub(super) fn rationalize_each(expr: &Expr) -> Result<Expr> {
    let is_root = |part: &Expr| part.base_exponent().1.rational().is_some_and(|n| !n.is_integer());
    // The conjugates of higher roots of variables are long.
    let is_dear =
        |part: &Expr| is_root(part) && !part.is_constant() && !part.base_exponent().1.add(&HALF).is_integer();
    let reciprocals = expr.find_all(|part| {
        let (base, exponent) = part.base_exponent();
        exponent.as_i64() == Some(-1)
            && base.is(B::Plus)
            && base.size() < SMALL_DENOMINATOR
            && base.any(&is_root)
            && !base.any(&is_dear)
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
pub(super) fn through_conjugates(expr: &Expr) -> Result<Expr> {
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

/// Makes kernels identical whose first arguments are equal but written differently.
pub(super) fn unified(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let has_compound_argument = |part: &Expr| match part.args() {
        [base, exponent] if part.is(B::Power) => {
            !exponent.is_integer() && base.has_call(|head| head == B::Plus)
        }
        [only] => !part.head_is(B::is_trigonometric) && only.has_call(|head| head == B::Plus),
        _ => false,
    };
    let kernels = expr.find_all(has_compound_argument);
    if kernels.len() > MAX_ALIKE {
        return Ok(());
    }
    let mut replacements = FxHashMap::default();
    for (at, kernel) in kernels.iter().enumerate() {
        let (first, rest) = (&kernel.args()[0], &kernel.args()[1..]);
        for other in kernels[..at]
            .iter()
            .filter(|other| other.call_head() == kernel.call_head() && other.args()[0] != *first)
        {
            if !replacements.contains_key(other) && turn.is_zero(&first.sub(&other.args()[0]))? {
                replacements.insert(
                    kernel.clone(),
                    kernel.with_args(other.args()[..1].iter().chain(rest).cloned().collect()),
                );
                break;
            }
        }
    }
    turn.offer(expr.substitute(&replacements)?)
}

pub(super) fn is_compound_constant(search: &Search, form: &Expr) -> bool {
    form.is_constant() && (super::has_kernels(search, form) || form.contains(&B::Degree.into()))
}

/// Short forms of an algebraic number. Past the degree of a minimal polynomial, its digits propose them.
pub(super) fn constant_forms(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let degree = Expr::from(B::Degree);
    let mut forms = turn.attempt(expr, |_| constants::forms(expr))?.unwrap_or_default();
    if forms.is_empty() && expr.head_is(B::is_arithmetic) {
        for guess in constants::guesses(expr)? {
            if guess.complexity() < expr.complexity() && turn.is_zero(&expr.sub(&guess))? {
                forms.push(guess);
            }
        }
    }
    if expr.head_is(|head| head.is_inverse_trigonometric() && !head.is_inverse_circular()) {
        let logarithms = inverses::as_logarithms(expr, turn.facts)?;
        forms.extend(logarithms::joined(&logarithms, turn.facts)?);
        forms.push(logarithms);
    }
    if expr.contains(&degree) {
        let straight = degree.mul(&180.into());
        if !expr.contains(&PI) {
            forms = forms.iter().map(|form| form.substitute_one(&PI, &straight)).collect::<Result<_>>()?;
        }
        forms.push(expr.substitute_one(&PI, &straight)?);
    }
    turn.offer_all(forms)
}

pub(super) fn meets_equations(search: &Search, form: &Expr) -> bool {
    search.facts.zeros().iter().any(|zero| zero.symbol_filter() & form.symbol_filter() != 0)
}

pub(super) fn reduced_by_equations(turn: &mut Turn, expr: &Expr) -> Result<()> {
    let solved = turn.attempt(expr, |search| search.facts.solved(expr))?;
    turn.offer_all(solved)?;
    let (zeros, orders) = (turn.facts.zeros(), VARIABLE_ORDERS[usize::from(turn.level > 0)]);
    let reduced = turn.attempt(expr, |_| algebra::reductions(expr, &zeros, orders))?;
    turn.offer_all(reduced.flatten().unwrap_or_default())
}
