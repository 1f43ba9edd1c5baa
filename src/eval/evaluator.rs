//! The evaluation loop.

use super::attributes::Attributes;
use super::definitions::owner;
use super::iteration::collect_within_limit;
use super::{Context, pure_functions, scope, table};
use crate::expr::{Args, B, Expr, NULL, TRUE, plus_all, sort};
use crate::limits::{self, Error, ErrorKind, Limits, Result, warn};
use crate::syntax::{advice_on_unknown_function, brief};
use crate::{functions, series};

/// Recursion and nesting multiply; this bounds the stack that they take together.
const MAX_FRAMES: u64 = 3 * Limits::MAX_DEPTH;

enum Step {
    Done(Expr),
    /// To be evaluated again.
    Rewritten(Expr),
    /// To be evaluated again, as the body of a definition or function.
    Entered(Expr),
}

impl Context {
    /// Whether evaluation is known to leave the expression as it is.
    #[inline]
    pub(super) fn is_value(&self, expr: &Expr) -> bool {
        expr.is_settled() && !self.definitions.may_affect(expr) || expr.is_number()
    }

    #[inline]
    pub(super) fn value(&mut self, expr: &Expr) -> Result<Expr> {
        if self.is_value(expr) {
            return Ok(expr.clone());
        }
        let recursion = self.recursion;
        self.frames += 1;
        let outcome = limits::nested(|| self.once(expr, Self::fixed_point));
        (self.recursion, self.frames) = (recursion, self.frames - 1);
        outcome
    }

    pub(super) fn call_value(
        &mut self,
        function: &Expr,
        args: impl IntoIterator<Item = Expr>,
    ) -> Result<Expr> {
        self.value(&Expr::call(function.clone(), args))
    }

    pub(super) fn holds_for(&mut self, test: &Expr, subject: &Expr) -> Result<bool> {
        Ok(self.call_value(test, [subject.clone()])? == TRUE)
    }

    fn fixed_point(&mut self, start: &Expr) -> Result<Expr> {
        let outer = self.recursion;
        let (mut current, mut has_entered) = (None, false);
        for iteration in 0.. {
            let expr = current.as_ref().unwrap_or(start);
            let next = match self.sharing_values(expr, Self::step)? {
                Step::Done(value) if has_entered && value.is(B::Return) => {
                    return Ok(value.args().first().cloned().unwrap_or(NULL));
                }
                Step::Done(value) => return Ok(value),
                Step::Rewritten(next) => next,
                Step::Entered(next) => {
                    self.enter(outer)?;
                    has_entered = true;
                    next
                }
            };
            if next.is_settled() && !self.definitions.may_affect(&next) {
                return Ok(next);
            }
            if iteration >= limits::current().iterations {
                break;
            }
            limits::tick()?;
            current = Some(next);
        }
        Err(iteration_limit(start))
    }

    fn enter(&mut self, outer: u64) -> Result<()> {
        self.recursion = outer + 1;
        let limit = limits::current().recursion;
        if self.recursion > limit || self.frames > MAX_FRAMES {
            return Err(Error::limit(format!(
                "definitions are applied deeper than the recursion limit of {limit}"
            )));
        }
        Ok(())
    }

    pub(super) fn attributes(&self, head: &Expr) -> Attributes {
        match self.definitions.get(head) {
            Some(definition) => definition.attributes,
            None => head.as_builtin().map_or(Attributes::NONE, |builtin| table::entry(builtin).attributes),
        }
    }

    /// The head as this context reads it: a definition hides a builtin that yields its name.
    #[inline]
    fn read_head(&self, head: Expr) -> Expr {
        match yielded_name(&head) {
            Some(_) if self.definitions.get(&head).is_some() => head.without_meaning(),
            Some(builtin) if head.as_builtin().is_none() => builtin.into(),
            _ => head,
        }
    }

    fn step(&mut self, expr: &Expr) -> Result<Step> {
        let Some(written_head) = expr.call_head() else {
            let value = self.definitions.get(expr).and_then(|definition| definition.value.clone());
            return Ok(value
                .filter(|value| value != expr)
                .map_or_else(|| Step::Done(expr.clone()), Step::Entered));
        };
        let head = self.value(written_head)?;
        let head = self.read_head(head);
        let keeps_head = head.is_same(written_head) && head.as_builtin() == written_head.as_builtin();
        let attributes = self.attributes(&head);
        let changed = self.arguments(expr, attributes)?;
        let is_plain = |context: &Self| {
            !context.definitions.get(owner(&head)).is_some_and(|definition| definition.affects_calls())
        };
        if changed.is_none() && expr.is_settled() && keeps_head && is_plain(self) {
            return Ok(Step::Done(expr.clone()));
        }
        let args = changed.as_deref().unwrap_or(expr.args());
        // Terms are added without a copy. A lone term is its own sum, and is not collected again.
        if head.is_symbol(B::Plus) && args.len() > 1 && args.iter().all(is_plain_term) {
            return Ok(Step::Done(plus_all(args)));
        }
        if let Some(builtin) = head.as_builtin().filter(|builtin| builtin.accepts(args.len()))
            && args.iter().any(series::is_series_operand)
            && !args.iter().any(|arg| arg.is(B::List))
        {
            return self.combine_series(builtin, args);
        }
        let count = args.len();
        // These builtins go through a list themselves, which lets them use several threads.
        let threads_itself = matches!(head.as_builtin(), Some(B::Together | B::Cancel | B::Factor));
        if attributes.has(Attributes::LISTABLE) && !threads_itself && args.iter().any(|arg| arg.is(B::List)) {
            return thread_over_lists(&head, args);
        }
        let unchanged = changed.is_none() && keeps_head;
        let args = || changed.unwrap_or_else(|| expr.args().into());
        if let Some(builtin) = head.as_builtin().filter(|builtin| builtin.accepts(count)) {
            return Ok(Step::Done(functions::canonical_call(builtin, args())));
        }
        // A call that hides a builtin is evaluated again, since the definition may have gone.
        let settles = match head.as_builtin() {
            Some(builtin) => matches!(builtin, B::List | B::Subscript),
            None => head.is_user_symbol() && yielded_name(&head).is_none(),
        };
        let call =
            match unchanged && !settles && attributes.without(Attributes::PROTECTED) == Attributes::NONE {
                true => expr.clone(),
                false => normalized(head, args(), attributes, settles),
            };
        limits::with_stack(call.depth(), || self.apply(call))
    }

    /// What has no series stays as it is written, since like terms that are series must not cancel.
    fn combine_series(&mut self, head: B, args: &[Expr]) -> Result<Step> {
        let call = Expr::call(head, args.iter().cloned());
        let combined = table::unfolding(&call, || {
            limits::with_stack(call.depth(), || series::combined(head, args, &self.zero_test()?))
        });
        match combined {
            // The factor of a symbolic power stays in front.
            Ok(product) if product.is(B::Times) => {
                Ok(Step::Done(product.map_raw(|factor| self.value(factor))?))
            }
            Ok(series) => Ok(Step::Rewritten(series)),
            Err(error) if error.kind() == ErrorKind::Argument => {
                warn(format!("{}: {error}", head.name()));
                Ok(Step::Done(call))
            }
            Err(error) => Err(error),
        }
    }

    /// Evaluates the arguments that are not held, and splices sequences. `None` if nothing changes.
    pub(super) fn arguments(&mut self, call: &Expr, attributes: Attributes) -> Result<Option<Args>> {
        let mut position = 0;
        let changed = if self.can_spread_arguments(call) {
            Some(self.spread_arguments(call)?)
        } else {
            call.changed_args(&mut |arg| {
                position += 1;
                if attributes.holds(position - 1) && !arg.is(B::Evaluate) {
                    Ok(arg.clone())
                } else {
                    self.value(arg)
                }
            })?
        };
        let args = changed.as_deref().unwrap_or(call.args());
        let keeps_sequences =
            call.head_is(|head| matches!(head, B::Set | B::SetDelayed | B::Rule | B::RuleDelayed));
        Ok(if !keeps_sequences && args.iter().any(|arg| arg.is(B::Sequence)) {
            Some(scope::spliced(args))
        } else {
            changed
        })
    }

    fn apply(&mut self, call: Expr) -> Result<Step> {
        let head = call.head();
        let outcome = match (head.as_builtin(), owner(&head).as_builtin()) {
            (Some(builtin), _) => {
                table::entry(builtin).apply(self, &call).map(|result| result.map(Step::Rewritten))
            }
            _ if head.is(B::Function) => {
                pure_functions::apply_function(&head, call.args()).map(|body| Some(Step::Entered(body)))
            }
            (_, Some(B::Derivative)) => self.derivative_value(&call).map(|value| value.map(Step::Entered)),
            _ => self.apply_definitions(&call).map(|body| body.map(Step::Entered)),
        };
        match outcome {
            Ok(Some(Step::Rewritten(same) | Step::Entered(same))) if same == call => Ok(Step::Done(call)),
            Ok(step) => Ok(step.unwrap_or(Step::Done(call))),
            Err(error) if error.kind() == ErrorKind::Argument => {
                warn(format!("{}: {error}", brief(owner(&head))));
                Ok(Step::Done(Expr::call(head, call.args().iter().cloned())))
            }
            Err(error) => Err(error),
        }
    }

    fn apply_definitions(&mut self, call: &Expr) -> Result<Option<Expr>> {
        let symbol = owner(call);
        let Some(definition) = self.definitions.get(symbol) else {
            if let Some(advice) = symbol.symbol_name().and_then(advice_on_unknown_function) {
                warn(advice);
            }
            return Ok(None);
        };
        if let Some(value) = definition.exact.get(call) {
            return Ok(Some(value.clone()));
        }
        let (rules, host) = (definition.rules.clone(), definition.host.clone());
        let outer = self.recursion;
        // A condition or a host function may come back to this definition.
        self.enter(outer)?;
        let mut value = self.first_match(&rules, call)?;
        if let (None, Some(host), true) = (&value, host, call.call_head() == Some(symbol)) {
            self.effects += 1;
            value = limits::with_host_stack(|| host(self, call.args()))?;
            limits::poll()?;
        }
        self.recursion = outer;
        Ok(value.or_else(|| self.value_on_doubles(call)))
    }
}

/// The builtin that yields its name to this symbol, whether or not the symbol carries the meaning.
#[inline]
fn yielded_name(symbol: &Expr) -> Option<B> {
    let name = symbol.is_user_symbol().then(|| symbol.symbol_name())??;
    name.starts_with(|first: char| first.is_ascii_uppercase()).then(|| B::from_name(name))?
}

/// One test for all that a sum must look out for, as a long one outgrows the cache.
fn is_plain_term(term: &Expr) -> bool {
    term.is_exact() && !term.is(B::List) && !series::is_series_operand(term)
}

pub(super) fn iteration_limit(expr: &Expr) -> Error {
    let limit = limits::current().iterations;
    Error::limit(format!("{} is still changing at the iteration limit of {limit}", brief(expr)))
}

pub(super) fn normalized(head: Expr, mut args: Args, attributes: Attributes, settled: bool) -> Expr {
    if attributes.has(Attributes::FLAT) {
        while args.iter().any(|arg| arg.call_head() == Some(&head)) && !limits::failed() {
            let operands = |arg| {
                if Expr::call_head(arg) == Some(&head) { arg.args() } else { std::slice::from_ref(arg) }
            };
            args = args.iter().flat_map(operands).cloned().collect();
        }
    }
    if attributes.has(Attributes::ORDERLESS) {
        sort(&mut args);
    }
    Expr::node(head, args, settled)
}

fn thread_over_lists(head: &Expr, args: &[Expr]) -> Result<Step> {
    let lists = || args.iter().filter(|arg| arg.is(B::List));
    let length = lists().next().map_or(0, |list| list.args().len());
    let call = || Expr::call(head.clone(), args.iter().cloned());
    if lists().any(|list| list.args().len() != length) {
        warn(format!("{}: lists of unequal length cannot be combined", brief(head)));
        return Ok(Step::Done(call()));
    }
    limits::check_size(length as f64 * args.len() as f64)?;
    let operands =
        |at: usize| args.iter().map(move |arg| if arg.is(B::List) { &arg.args()[at] } else { arg });
    let arithmetic = head.as_builtin().filter(|head| matches!(head, B::Plus | B::Times));
    let row = |at: usize| match arithmetic {
        // The operands are values already, so this is what evaluating the call would give.
        Some(head) if operands(at).all(|operand| operand.is_settled() && !operand.is(B::List)) => {
            functions::call(head, operands(at).cloned())
        }
        _ => Expr::call(head.clone(), operands(at).cloned()),
    };
    Ok(Step::Rewritten(Expr::list(collect_within_limit((0..length).map(|at| Ok(row(at))))?)))
}
