//! Inequalities in one real variable, from derivatives and enclosures.
//!
//! A function that is not negative at one end of an interval, and does not fall away from it, is not negative
//! inside. If it is also analytic and somewhere positive, it is positive throughout. Any other interval is split.

use crate::assume::facts::case::Case;
use crate::assume::{Defined, Facts, Signs};
use crate::expr::{B, Expr, HALF, ONE, ZERO};
use crate::functions::{constant_sign, differentiate, enclose};
use crate::limits::{self, Result};

/// The intervals that one proof may look at, and the derivatives that it may take in a row.
const MAX_INTERVALS: u32 = 80;
const MAX_ORDER: u32 = 6;
const MAX_SIZE: u64 = 200;
const BITS: u32 = 128;

/// An open interval with constant ends.
#[derive(Clone)]
struct Span {
    low: Option<Expr>,
    high: Option<Expr>,
}

fn is_below(a: &Expr, b: &Expr) -> bool {
    constant_sign(&a.sub(b)).is_some_and(|sign| sign.is_lt())
}

impl Span {
    fn contains(&self, point: &Expr) -> bool {
        self.low.iter().all(|low| is_below(low, point)) && self.high.iter().all(|high| is_below(point, high))
    }

    /// Where functions usually touch, or else the middle.
    fn inner_point(&self) -> Expr {
        let further = |end: &Expr| end.mul(&2.into());
        [ZERO, ONE, ONE.neg()].into_iter().find(|point| self.contains(point)).unwrap_or_else(|| {
            match (&self.low, &self.high) {
                (Some(low), Some(high)) => low.add(high).distribute(&HALF),
                (end, other) => end.iter().chain(other).map(further).next().unwrap_or(ZERO),
            }
        })
    }

    fn facts(&self, x: &Expr) -> Result<Facts> {
        let bounds = [(B::Greater, &self.low), (B::Less, &self.high)].into_iter();
        let bounds = bounds.filter_map(|(head, end)| Some(Expr::call(head, [x.clone(), end.clone()?])));
        Facts::new(&Expr::call(B::And, bounds.chain([Expr::call(B::Element, [x.clone(), B::Reals.into()])])))
    }
}

/// Whether each function in it is continuous on its real domain, and analytic where its derivative is defined.
fn is_smooth(function: &Expr) -> bool {
    let is_smooth = |head: B| {
        let is_inverse = head.is_inverse_trigonometric() && head.reciprocal_partner().is_none();
        head.is_arithmetic()
            || head.is_trigonometric()
            || is_inverse
            || matches!(head, B::Log | B::Erf | B::Erfc)
    };
    !function.any(&|part| {
        !part.is_atom()
            && !part.is_constant()
            && !(part.head_is(is_smooth) && (part.args().len() == 1 || part.head_is(B::is_arithmetic)))
    })
}

struct Prover<'a> {
    x: &'a Expr,
    intervals_left: u32,
}

impl Prover<'_> {
    /// `ANY` if some part is undefined there.
    fn sign_at(&self, function: &Expr, point: &Expr) -> Result<Signs> {
        let raw = raw_substitution(function, self.x, point)?;
        if !enclose(&raw, BITS)?.is_some_and(|ball| ball.is_finite()) {
            return Ok(Signs::ANY);
        }
        let value = function.substitute_one(self.x, point)?;
        Ok(constant_sign(&value).map_or(Signs::ANY, |sign| Signs::of_number(&(sign as i64).into())))
    }

    fn is_analytic(function: &Expr, slope: &Expr, facts: &mut Facts) -> Result<bool> {
        for part in function.find_all(|part| !part.is_constant()) {
            let (base, exponent) = part.base_exponent();
            if !facts.is_real(&part)? || !exponent.is_integer() && !facts.proves(base, Signs::POSITIVE)? {
                return Ok(false);
            }
        }
        Defined::default().covers(facts, &Expr::list([function.clone(), slope.clone()]))
    }

    /// `POSITIVE`, `NON_NEGATIVE`, or `ANY` for no proof.
    fn lower_bound(&mut self, function: &Expr, span: &Span, order: u32) -> Result<Signs> {
        let point = span.inner_point();
        let inside = self.sign_at(function, &point)?;
        if self.intervals_left == 0 || !span.contains(&point) || !inside.within(Signs::NON_NEGATIVE) {
            return Ok(Signs::ANY);
        }
        self.intervals_left -= 1;
        let mut facts = span.facts(self.x)?;
        let plain = facts.signs(function)?;
        if plain == Signs::POSITIVE || plain.within(Signs::NON_NEGATIVE) && order > 0 {
            return Ok(plain);
        }
        let slope = differentiate(function, self.x)?;
        if inside == Signs::POSITIVE
            && order < MAX_ORDER
            && slope.size() <= MAX_SIZE
            && Self::is_analytic(function, &slope, &mut facts)?
        {
            for (end, rise) in [(&span.low, slope.clone()), (&span.high, slope.neg())] {
                let Some(end) = end else { continue };
                if self.sign_at(function, end)?.within(Signs::NON_NEGATIVE)
                    && self.lower_bound(&rise, span, order + 1)?.within(Signs::NON_NEGATIVE)
                {
                    return Ok(Signs::POSITIVE);
                }
            }
        }
        if plain.within(Signs::NON_NEGATIVE) {
            return Ok(plain);
        }
        let left = self.lower_bound(function, &Span { high: Some(point.clone()), ..span.clone() }, order)?;
        if left == Signs::ANY {
            return Ok(left);
        }
        Ok(left | inside | self.lower_bound(function, &Span { low: Some(point), ..span.clone() }, order)?)
    }
}

/// Substitutes without evaluating, so that an undefined part stays visible.
fn raw_substitution(expr: &Expr, x: &Expr, value: &Expr) -> Result<Expr> {
    if expr == x { Ok(value.clone()) } else { expr.map_raw(|arg| raw_substitution(arg, x, value)) }
}

impl Case {
    /// The interval that the linear facts give a variable, and those of its ends that belong to it.
    fn span_of(&self, x: &Expr) -> (Span, Vec<Expr>) {
        let (mut span, mut excluded) = (Span { low: None, high: None }, Vec::new());
        for (atom, signs) in self.atoms.iter().filter(|atom| atom.1.within(Signs::REAL)) {
            let (constant, varying): (Vec<Expr>, Vec<Expr>) =
                atom.terms().iter().cloned().partition(Expr::is_constant);
            let [term] = &varying[..] else { continue };
            if term.without_coefficient() != *x || !term.coefficient().is_rational() {
                continue;
            }
            let end = crate::expr::plus(constant).distribute(&(-&term.coefficient().recip()).into());
            let sides = signs.times(Signs::of_number(term.coefficient()));
            if constant_sign(&end).is_none() {
                continue;
            }
            if !sides.allows(Signs::NEGATIVE) && span.low.iter().all(|low| is_below(low, &end)) {
                span.low = Some(end.clone());
            }
            if !sides.allows(Signs::POSITIVE) && span.high.iter().all(|high| is_below(&end, high)) {
                span.high = Some(end.clone());
            }
            if !sides.allows(Signs::ZERO) {
                excluded.push(end);
            }
        }
        let ends = span.low.iter().chain(&span.high).filter(|end| !excluded.contains(end)).cloned().collect();
        (span, ends)
    }

    pub fn by_calculus(&mut self, function: &Expr) -> Result<Signs> {
        let [x] = &function.find_all(Expr::is_user_symbol)[..] else { return Ok(Signs::ANY) };
        let is_rational =
            !function.any(&|part| part.head_is(B::is_function) || !part.base_exponent().1.is_integer());
        if is_rational || function.size() > MAX_SIZE || !is_smooth(function) || !self.is_real(x)? {
            return Ok(Signs::ANY);
        }
        let (span, ends) = self.span_of(x);
        for direction in [Signs::POSITIVE, Signs::NEGATIVE] {
            let mut prover = Prover { x, intervals_left: MAX_INTERVALS };
            let rising = if direction == Signs::POSITIVE { function.clone() } else { function.neg() };
            let prove = || {
                ends.iter().try_fold(prover.lower_bound(&rising, &span, 0)?, |signs, end| {
                    Ok(signs | prover.sign_at(&rising, end)?)
                })
            };
            if let Some(signs) =
                limits::attempt(u64::MAX, prove)?.filter(|signs| signs.within(Signs::NON_NEGATIVE))
            {
                return Ok(signs.times(direction));
            }
        }
        Ok(Signs::ANY)
    }
}
