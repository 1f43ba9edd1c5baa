//! Applying rules.

use super::Context;
use super::attributes::Attributes;
use super::pattern::is_pattern_head;
use super::scope::{instantiate, map_parts};
use crate::expr::{B, Expr, FALSE, Memo};
use crate::limits::{Error, Result};
use crate::syntax::brief;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(super) struct Rule {
    pub pattern: Expr,
    pub body: Expr,
}

impl Rule {
    /// A condition on the right side becomes one on the left.
    pub fn new(pattern: &Expr, body: &Expr) -> Self {
        let mut rule = Self { pattern: pattern.clone(), body: body.clone() };
        while let Some((body, test)) = rule.body.binary(B::Condition) {
            rule = Self {
                pattern: Expr::call(B::Condition, [rule.pattern.clone(), test.clone()]),
                body: body.clone(),
            };
        }
        rule
    }

    pub fn of(expr: &Expr) -> Option<Self> {
        expr.binary(B::Rule).or(expr.binary(B::RuleDelayed)).map(|(pattern, body)| Self::new(pattern, body))
    }

    pub fn list(rules: &Expr) -> Result<Vec<Self>> {
        rules
            .operands(B::List)
            .iter()
            .map(|rule| {
                Self::of(rule).ok_or_else(|| Error::argument(format!("{} is not a rule", brief(rule))))
            })
            .collect()
    }

    /// The left side without its conditions.
    pub fn form(&self) -> &Expr {
        unconditional(&self.pattern)
    }

    pub fn is_literal(&self) -> bool {
        !self.pattern.has_call(is_pattern_head) && local_condition(&self.body).is_none()
    }

    /// The pattern, with any condition among the local variables of the body. Definitions differ by this.
    pub fn left_side(&self) -> Expr {
        match local_condition(&self.body) {
            Some(test) => Expr::call(B::Condition, [self.pattern.clone(), test.clone()]),
            None => self.pattern.clone(),
        }
    }
}

/// Whether the value of a call is that of its last argument.
fn ends_in_its_value(expr: &Expr) -> bool {
    let has_locals =
        expr.head_is(|head| matches!(head, B::Module | B::With | B::Block)) && expr.args().len() == 2;
    has_locals || expr.is(B::CompoundExpression) && !expr.args().is_empty()
}

/// The test of `Module[{...}, ...; value /; test]`, or of the like with With or Block.
fn local_condition(body: &Expr) -> Option<&Expr> {
    let mut end = Some(body).filter(|body| !body.is(B::CompoundExpression) && ends_in_its_value(body))?;
    while ends_in_its_value(end) {
        end = end.args().last()?;
    }
    end.binary(B::Condition).map(|(_, test)| test)
}

/// A body with a local condition, with that condition and its value replaced.
fn with_end(body: &Expr, end: &dyn Fn(&Expr, &Expr) -> Expr) -> Expr {
    match (body.binary(B::Condition), body.args().split_last()) {
        (Some((value, test)), _) => end(value, test),
        (None, Some((last, others))) => {
            Expr::call(body.head(), others.iter().cloned().chain([body.descend(|| with_end(last, end))]))
        }
        _ => body.clone(),
    }
}

pub(super) fn unconditional(mut pattern: &Expr) -> &Expr {
    while let (Some(B::Condition), [inner, _]) | (Some(B::HoldPattern), [inner]) =
        (pattern.builtin_head(), pattern.args())
    {
        pattern = inner;
    }
    pattern
}

impl Context {
    pub(super) fn first_match(&mut self, rules: &[Rule], subject: &Expr) -> Result<Option<Expr>> {
        for rule in rules {
            let mut result = self.apply_rule(rule, subject)?;
            if result.is_none() {
                result = self
                    .widened(rule, subject)?
                    .map_or(Ok(None), |wider| self.apply_rule(&wider, subject))?;
            }
            if result.is_some() {
                return Ok(result);
            }
        }
        Ok(None)
    }

    pub(super) fn apply_rule(&mut self, rule: &Rule, subject: &Expr) -> Result<Option<Expr>> {
        let mut result = None;
        self.match_whole(&rule.pattern, subject, &mut |context, bindings| {
            let body = instantiate(&rule.body, bindings)?;
            result = if local_condition(&rule.body).is_some() {
                context.value_if_condition_holds(&body)?
            } else {
                Some(body)
            };
            Ok(result.is_some())
        })?;
        Ok(result)
    }

    /// The body is evaluated now, since only its local variables can tell whether the rule applies.
    fn value_if_condition_holds(&mut self, body: &Expr) -> Result<Option<Expr>> {
        fn chosen(value: &Expr, test: &Expr) -> Expr {
            let kept = match value.binary(B::Condition) {
                Some((inner, inner_test)) => value.descend(|| chosen(inner, inner_test)),
                None => Expr::call(B::List, [value.clone()]),
            };
            Expr::call(B::If, [Expr::call(B::TrueQ, [test.clone()]), kept, FALSE])
        }
        let outcome = self.value(&with_end(body, &chosen))?;
        Ok(match outcome.args() {
            _ if !outcome.is(B::List) => None,
            [value] => Some(value.clone()),
            values => Some(Expr::call(B::Sequence, values.iter().cloned())),
        })
    }

    /// Under a Flat head a rule also applies to some of the arguments: `a + b` is part of `a + b + c`.
    fn widened(&self, rule: &Rule, subject: &Expr) -> Result<Option<Rule>> {
        let form = rule.form();
        let Some(head) =
            form.call_head().filter(|head| subject.call_head() == Some(head) && subject.args().len() > 1)
        else {
            return Ok(None);
        };
        let attributes = self.attributes(head);
        if !attributes.has(Attributes::FLAT) {
            return Ok(None);
        }
        let (before, after) = (Expr::named("$before`"), Expr::named("$after`"));
        let any = |name: &Expr| Expr::call(B::Pattern, [name.clone(), Expr::call(B::BlankNullSequence, [])]);
        let before = (!attributes.has(Attributes::ORDERLESS)).then_some(before);
        let wide = Expr::call(
            head.clone(),
            before.iter().map(any).chain(form.args().iter().cloned()).chain([any(&after)]),
        );
        fn with_form(pattern: &Expr, form: &Expr, wide: &Expr) -> Result<Expr> {
            if pattern == form {
                Ok(wide.clone())
            } else {
                pattern.map_raw(|part| {
                    if part.is_same(&pattern.args()[0]) {
                        with_form(part, form, wide)
                    } else {
                        Ok(part.clone())
                    }
                })
            }
        }
        let among_rest =
            |value: &Expr| Expr::call(head.clone(), before.iter().chain([value, &after]).cloned());
        let body = match local_condition(&rule.body) {
            Some(_) => with_end(&rule.body, &|value, test| {
                Expr::call(B::Condition, [among_rest(value), test.clone()])
            }),
            None => among_rest(&rule.body),
        };
        Ok(Some(Rule { pattern: with_form(&rule.pattern, form, &wide)?, body }))
    }

    /// Rewrites the outermost parts that match, and leaves the result unevaluated.
    pub(super) fn replace_all(&mut self, expr: &Expr, rules: &[Rule]) -> Result<Expr> {
        let is_flat = |rule: &Rule| {
            rule.pattern
                .any(&|part| part.call_head().is_some_and(|head| self.attributes(head).has(Attributes::FLAT)))
        };
        if rules.iter().all(|rule| rule.is_literal() && !is_flat(rule)) {
            let values = rules.iter().rev().map(|rule| (&rule.pattern, &rule.body)).collect();
            return replace_literals(expr, &values, &mut Memo::for_building(expr));
        }
        self.replace_matches(expr, rules, &mut Memo::for_building(expr))
    }

    /// A condition that does something, such as to count its calls, runs at each occurrence of a part.
    fn replace_matches(&mut self, expr: &Expr, rules: &[Rule], memo: &mut Memo<Expr>) -> Result<Expr> {
        if let Some(known) = memo.get(expr) {
            return Ok(known.clone());
        }
        let stamp = self.stamp();
        let replaced = match self.first_match(rules, expr)? {
            Some(replaced) => replaced,
            None => map_parts(expr, |part| self.replace_matches(part, rules, memo))?,
        };
        if self.stamp() == stamp {
            memo.insert(expr, &replaced);
        }
        Ok(replaced)
    }
}

fn replace_literals(
    expr: &Expr,
    values: &FxHashMap<&Expr, &Expr>,
    memo: &mut Memo<Result<Expr>>,
) -> Result<Expr> {
    match values.get(expr) {
        Some(&value) => Ok(value.clone()),
        None if expr.is_atom() => Ok(expr.clone()),
        None => memo.of(expr, |memo| map_parts(expr, |part| replace_literals(part, values, memo))),
    }
}
