//! Equations and inequalities.

use super::search::{Candidates, Search};
use crate::algebra::{self, Domain};
use crate::assume::Signs;
use crate::expr::{B, Expr, plus, times};
use crate::limits::Result;
use crate::number::Number;

/// The comparison that holds where `difference` has one of the signs, with each term on the side
/// where it is positive. A single varying term is solved for.
pub(super) fn balanced(difference: &Expr, signs: Signs) -> Vec<Expr> {
    let (constant, varying): (Vec<Expr>, Vec<Expr>) =
        difference.terms().iter().cloned().partition(Expr::is_constant);
    let relation = |signs: Signs, left: Expr, right: Expr| {
        signs.comparison().map(|head| Expr::call(head, [left, right]))
    };
    let Some(lead) =
        varying.first().map(Expr::coefficient).filter(|lead| lead.is_real() || signs.negated() == signs)
    else {
        return relation(signs, difference.clone(), 0.into()).into_iter().collect();
    };
    let signs = if lead.is_negative() { signs.negated() } else { signs };
    let exact = difference.terms().iter().all(|term| term.coefficient().is_rational());
    let content = difference
        .terms()
        .iter()
        .filter(|_| exact)
        .fold(Number::ZERO, |common, term| common.gcd(term.coefficient()));
    let unit = if exact { &content * &(lead.sign() as i64).into() } else { lead.clone() };
    let scaled = |terms: &[Expr], by: &Number| plus(terms.iter().map(|term| term.scale(&by.recip())));
    let (negative, positive): (Vec<Expr>, Vec<Expr>) = scaled(difference.terms(), &unit)
        .terms()
        .iter()
        .cloned()
        .partition(|term| term.coefficient().is_negative());
    let solved = (varying.len() == 1).then(|| (scaled(&varying, lead), scaled(&constant, &-lead)));
    let sides = solved.into_iter().chain([
        (plus(positive), plus(negative).neg()),
        (scaled(&varying, &unit), scaled(&constant, &-&unit)),
    ]);
    sides.filter_map(|(left, right)| relation(signs, left, right)).collect()
}

impl Search<'_> {
    /// Divides a product by what does not affect whether it has one of the signs.
    fn without_known_factors(&mut self, product: &Expr, mut signs: Signs) -> Result<(Expr, Signs)> {
        let is_equation = signs == Signs::ZERO || signs == Signs::NON_ZERO;
        let mut kept = Vec::new();
        for factor in product.factors() {
            let (base, exponent) = factor.base_exponent();
            let own = self.facts.signs(factor)?;
            let power = exponent.rational().filter(|power| power.is_positive());
            if is_equation && own.allows(Signs::ZERO) {
                let base = if power.is_some() { base } else { factor };
                kept.push(base.argument_of(B::Abs).or(base.argument_of(B::Sign)).unwrap_or(base).clone());
            } else if own.is_strict() {
                signs = if is_equation { signs } else { signs.times(own) };
            } else if !is_equation {
                let is_odd = power.is_some_and(|power| power.is_integer() && !power.is_even());
                kept.push(if is_odd && self.facts.is_real(base)? { base } else { factor }.clone());
            }
        }
        Ok((times(kept), signs))
    }

    /// The real `a` and `b` in `f[a]` and `f[b]`, for a strictly increasing `f`.
    fn arguments_in_same_order(&mut self, left: &Expr, right: &Expr) -> Result<Option<(Expr, Expr)>> {
        let (a, b) = match (left.builtin_head().filter(|&head| right.is(head)), left.args(), right.args()) {
            (Some(B::Power), [base, a], [other, b])
                if base == other && self.facts.proves(&base.sub(&1.into()), Signs::POSITIVE)? =>
            {
                (a, b)
            }
            (
                Some(B::Log | B::Sinh | B::Tanh | B::ArcSin | B::ArcTan | B::ArcSinh | B::CubeRoot),
                [a],
                [b],
            ) => (a, b),
            _ => return Ok(None),
        };
        for value in [a, b, left, right] {
            if !self.facts.is_real(value)? {
                return Ok(None);
            }
        }
        Ok(Some((a.clone(), b.clone())))
    }

    pub fn comparison(&mut self, found: &mut Candidates, head: B, left: &Expr, right: &Expr) -> Result<()> {
        let sides = Expr::call(head, [self.part(left)?, self.part(right)?]);
        let parent = self.offer(found, 0, "Parts", sides)?;
        let is_value = |side: &Expr| {
            side.is_finite()
                && !side.head_is(B::is_container)
                && side.as_str().is_none()
                && side.as_builtin().is_none_or(|name| name.is_constant() || name.yields())
        };
        if !is_value(left) || !is_value(right) {
            return Ok(());
        }
        if let Some((a, b)) = self.arguments_in_same_order(left, right)? {
            let inner = self.part(&Expr::call(head, [a, b]))?;
            self.offer(found, parent, "Monotone", inner)?;
        }
        let difference = self.part(&left.sub(right))?;
        let factored = self
            .attempt(&difference, |_| algebra::factor(&difference, &Domain::Rationals))?
            .unwrap_or_else(|| difference.clone());
        let stated = Signs::of_comparison(head);
        let (mut core, mut signs) = self.without_known_factors(&factored, stated)?;
        // Of a value that cannot be negative, `> 0` only says that it is not zero.
        let possible = self.facts.signs(&core)?;
        if let Some(simpler) = [Signs::ZERO, Signs::NON_ZERO]
            .into_iter()
            .find(|other| *other & possible == signs & possible && *other != signs)
            && possible.within(Signs::REAL)
            && (core.is(B::Abs) || core.is(B::Power))
        {
            (core, signs) = self.without_known_factors(&core, simpler)?;
        }
        for (form, signs) in [(core, signs), (difference, stated)] {
            let Some(head) = signs.comparison() else { continue };
            if let Some(verdict) = self.facts.decide(&Expr::call(head, [form.clone(), 0.into()]))? {
                return self.offer(found, parent, "Decide", verdict.into()).map(drop);
            }
            let expanded =
                self.attempt(&form, |_| algebra::expand(&form))?.filter(|expanded| *expanded != form);
            for relation in expanded.iter().chain([&form]).flat_map(|difference| balanced(difference, signs))
            {
                // A real difference need not have real terms.
                if !self.facts.keeps_defined(&found.form(0), &relation)? {
                    continue;
                }
                let relation = relation.map(|side| self.part(side))?;
                let at = self.offer(found, parent, "Balance", relation)?;
                if left.is_constant() && at != parent && found.score(at) == found.score(parent) {
                    found.favour(at);
                }
            }
        }
        Ok(())
    }
}
