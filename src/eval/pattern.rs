//! Pattern matching by backtracking. Each step hands what is left to do to a continuation, so a
//! later failure can try another way to match an earlier part.

use super::Context;
use super::attributes::Attributes;
use super::scope::{Bindings, instantiate};
use crate::expr::{B, Expr, ONE, TRUE, ZERO};
use crate::limits::{self, Error, Result};

pub(super) type Next<'a> = &'a mut dyn FnMut(&mut Context, &mut Bindings) -> Result<bool>;

const STEPS_PER_ITERATION: u64 = 16;

pub(super) fn is_pattern_head(head: B) -> bool {
    use B::{
        Alternatives, Blank, BlankNullSequence, BlankSequence, Condition, Except, HoldPattern, Optional,
        Pattern, PatternTest,
    };
    matches!(
        head,
        Blank
            | BlankSequence
            | BlankNullSequence
            | Pattern
            | Optional
            | Condition
            | PatternTest
            | Alternatives
            | Except
            | HoldPattern
    )
}

/// What a pattern is, under its names, tests and conditions.
fn core(mut pattern: &Expr) -> &Expr {
    loop {
        pattern = match (pattern.builtin_head(), pattern.args()) {
            (Some(B::Pattern), [_, inner]) | (Some(B::Condition | B::PatternTest), [inner, _]) => inner,
            (Some(B::HoldPattern | B::Optional), [inner, ..]) => inner,
            _ => return pattern,
        };
    }
}

fn is_sequence(pattern: &Expr) -> bool {
    matches!(core(pattern).builtin_head(), Some(B::BlankSequence | B::BlankNullSequence))
}

/// The arguments of a call that are being matched.
struct Arguments<'a> {
    head: &'a Expr,
    flat: bool,
    orderless: bool,
    items: &'a [Expr],
}

impl Arguments<'_> {
    /// How few and how many of the arguments a pattern can stand for.
    fn range(&self, pattern: &Expr) -> (usize, usize) {
        let core = core(pattern);
        let least = usize::from(!pattern.is(B::Optional) && !core.is(B::BlankNullSequence));
        let groups =
            self.flat && core.is(B::Blank) && core.args().first().is_none_or(|head| head == self.head);
        (least, if groups || is_sequence(pattern) { usize::MAX } else { 1 })
    }

    fn default(&self, optional: &Expr) -> Option<Expr> {
        optional.args().get(1).cloned().or(match self.head.as_builtin() {
            Some(B::Plus) => Some(ZERO),
            Some(B::Times | B::Power) => Some(ONE),
            _ => None,
        })
    }
}

impl Context {
    pub(super) fn matches(&mut self, pattern: &Expr, subject: &Expr) -> Result<bool> {
        self.match_whole(pattern, subject, &mut |_, _| Ok(true))
    }

    /// Starts a match, with a count of steps of its own.
    pub(super) fn match_whole(&mut self, pattern: &Expr, subject: &Expr, next: Next) -> Result<bool> {
        let outer = std::mem::take(&mut self.match_steps);
        let outcome = self.match_one(pattern, subject, &mut Bindings::new(), next);
        self.match_steps = outer;
        outcome
    }

    fn count_step(&mut self) -> Result<()> {
        self.match_steps += 1;
        let limit = limits::current().iterations.saturating_mul(STEPS_PER_ITERATION);
        if self.match_steps > limit {
            return Err(Error::limit(format!(
                "a pattern match passes the iteration limit, at {limit} steps"
            )));
        }
        Ok(())
    }

    /// The subject of a sequence pattern is a `Sequence`.
    fn match_one(
        &mut self,
        pattern: &Expr,
        subject: &Expr,
        bindings: &mut Bindings,
        next: Next,
    ) -> Result<bool> {
        self.count_step()?;
        if pattern.is_atom() || pattern.is_settled() && pattern.is_same(subject) {
            return Ok(pattern == subject && next(self, bindings)?);
        }
        let has_head = |item: &Expr| pattern.args().first().is_none_or(|head| item.head() == *head);
        limits::nested(|| match (pattern.builtin_head(), pattern.args()) {
            (Some(B::Blank), [] | [_]) => Ok(has_head(subject) && next(self, bindings)?),
            (Some(B::BlankSequence | B::BlankNullSequence), [] | [_]) => {
                Ok(subject.operands(B::Sequence).iter().all(has_head) && next(self, bindings)?)
            }
            (Some(B::Pattern), [name, inner]) => match bindings.iter().find(|binding| binding.0 == *name) {
                Some(bound) => Ok(bound.1 == *subject && self.match_one(inner, subject, bindings, next)?),
                None => bound_to(name, subject, bindings, |bindings| {
                    self.match_one(inner, subject, bindings, next)
                }),
            },
            (Some(B::HoldPattern), [inner]) | (Some(B::Optional), [inner] | [inner, _]) => {
                self.match_one(inner, subject, bindings, next)
            }
            (Some(B::Condition), [inner, test]) => {
                self.match_one(inner, subject, bindings, &mut |context, bindings| {
                    Ok(context.value(&instantiate(test, bindings)?)? == TRUE && next(context, bindings)?)
                })
            }
            (Some(B::PatternTest), [inner, test]) => {
                self.match_one(inner, subject, bindings, &mut |context, bindings| {
                    for item in subject.operands(B::Sequence) {
                        if !context.holds_for(test, item)? {
                            return Ok(false);
                        }
                    }
                    next(context, bindings)
                })
            }
            (Some(B::Alternatives), options) => {
                for option in options {
                    if self.match_one(option, subject, bindings, next)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            (Some(B::Except), [excluded, wanted @ ..]) => {
                match self.match_one(excluded, subject, bindings, &mut |_, _| Ok(true))? {
                    true => Ok(false),
                    false if wanted.is_empty() => next(self, bindings),
                    false => self.match_one(&wanted[0], subject, bindings, next),
                }
            }
            _ => self.match_call(pattern, subject, bindings, next),
        })
    }

    fn match_call(
        &mut self,
        pattern: &Expr,
        subject: &Expr,
        bindings: &mut Bindings,
        next: Next,
    ) -> Result<bool> {
        let (head, own_head) = (pattern.head(), subject.head());
        let parts =
            subject.number().filter(|_| head == own_head).and_then(|number| match head.as_builtin()? {
                B::Rational => Some([number.numerator().into(), number.denominator().into()]),
                B::Complex => Some([number.re().into(), number.im().into()]),
                _ => None,
            });
        if !subject.is_atom() || parts.is_some() {
            let items = parts.as_ref().map_or(subject.args(), |parts| parts);
            let mut with_head = |context: &mut Self, bindings: &mut Bindings| {
                context.match_arguments(&own_head, pattern.args(), items, bindings, next)
            };
            if self.match_one(&head, &own_head, bindings, &mut with_head)? {
                return Ok(true);
            }
        }
        // `x` is also `x + 0`, `1 x` and `x^1`.
        let optional = pattern.args().iter().filter(|arg| arg.is(B::Optional)).count();
        let stands_alone = optional > 0
            && (head != own_head || head.is_symbol(B::Power))
            && self.attributes(&head).has(Attributes::ONE_IDENTITY);
        Ok(stands_alone
            && self.match_arguments(&head, pattern.args(), std::slice::from_ref(subject), bindings, next)?)
    }

    fn match_arguments(
        &mut self,
        head: &Expr,
        patterns: &[Expr],
        items: &[Expr],
        bindings: &mut Bindings,
        next: Next,
    ) -> Result<bool> {
        let attributes = self.attributes(head);
        let arguments = Arguments {
            head,
            flat: attributes.has(Attributes::FLAT),
            orderless: attributes.has(Attributes::ORDERLESS),
            items,
        };
        let mut patterns: Vec<&Expr> = patterns.iter().collect();
        if arguments.orderless {
            // The patterns that exclude the most go first.
            patterns.sort_by_key(|pattern| {
                (
                    is_sequence(pattern),
                    pattern.is(B::Optional),
                    arguments.range(pattern).1,
                    core(pattern).is(B::Blank),
                )
            });
        }
        let open: Vec<usize> = (0..items.len()).collect();
        self.match_rest(&arguments, &patterns, &open, bindings, next)
    }

    fn match_rest(
        &mut self,
        arguments: &Arguments,
        patterns: &[&Expr],
        open: &[usize],
        bindings: &mut Bindings,
        next: Next,
    ) -> Result<bool> {
        let Some((&pattern, later)) = patterns.split_first() else {
            return Ok(open.is_empty() && next(self, bindings)?);
        };
        self.match_steps += (later.len() + if arguments.orderless { open.len() } else { 0 }) as u64 / 16;
        let (least, most) = arguments.range(pattern);
        let (needed, room) = later
            .iter()
            .map(|p| arguments.range(p))
            .fold((0, 0usize), |sum, r| (sum.0 + r.0, sum.1.saturating_add(r.1)));
        let Some(available) = open.len().checked_sub(needed) else { return Ok(false) };
        let (least, most) = (least.max(open.len().saturating_sub(room)), most.min(available));
        // An optional part takes its default last.
        let default_last = pattern.is(B::Optional) && least == 0;
        for count in (least + usize::from(default_last)..=most).chain(default_last.then_some(0)) {
            let mut chosen: Vec<usize> = (0..count).collect();
            loop {
                self.match_steps += count as u64 / 16;
                let mut rest = |context: &mut Self, bindings: &mut Bindings| match arguments.orderless {
                    false => context.match_rest(arguments, later, &open[count..], bindings, next),
                    true => {
                        let left: Vec<usize> = (0..open.len())
                            .filter(|at| chosen.binary_search(at).is_err())
                            .map(|at| open[at])
                            .collect();
                        context.match_rest(arguments, later, &left, bindings, next)
                    }
                };
                let items = chosen.iter().map(|&at| arguments.items[open[at]].clone());
                let found = match count {
                    0 if default_last => self.match_default(arguments, pattern, bindings, &mut rest)?,
                    _ if is_sequence(pattern) => {
                        self.match_one(pattern, &Expr::call(B::Sequence, items), bindings, &mut rest)?
                    }
                    1 => self.match_one(pattern, &arguments.items[open[chosen[0]]], bindings, &mut rest)?,
                    _ => self.match_one(
                        pattern,
                        &Expr::call(arguments.head.clone(), items),
                        bindings,
                        &mut rest,
                    )?,
                };
                if found {
                    return Ok(true);
                }
                if !arguments.orderless || !next_combination(&mut chosen, open.len()) {
                    break;
                }
            }
        }
        Ok(false)
    }

    fn match_default(
        &mut self,
        arguments: &Arguments,
        optional: &Expr,
        bindings: &mut Bindings,
        next: Next,
    ) -> Result<bool> {
        let Some(default) = arguments.default(optional) else { return Ok(false) };
        let Some((name, _)) = optional.args().first().and_then(|inner| inner.binary(B::Pattern)) else {
            return next(self, bindings);
        };
        let any = Expr::call(B::Pattern, [name.clone(), Expr::call(B::Blank, [])]);
        self.match_one(&any, &default, bindings, next)
    }
}

fn bound_to(
    name: &Expr,
    value: &Expr,
    bindings: &mut Bindings,
    work: impl FnOnce(&mut Bindings) -> Result<bool>,
) -> Result<bool> {
    bindings.push((name.clone(), value.clone()));
    let outcome = work(bindings);
    bindings.pop();
    outcome
}

/// Steps to the next ascending choice of indices below `count`.
fn next_combination(chosen: &mut [usize], count: usize) -> bool {
    let size = chosen.len();
    let Some(at) = (0..size).rev().find(|&at| chosen[at] < count - size + at) else { return false };
    let first = chosen[at] + 1;
    chosen[at..].iter_mut().zip(first..).for_each(|(slot, index)| *slot = index);
    true
}
