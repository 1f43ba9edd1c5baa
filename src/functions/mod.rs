//! The mathematical functions, and the building of canonical calls.

mod algebraic;
mod comparison;
mod derivative;
mod domain;
mod enclosure;
mod gamma;
mod gradient;
mod in_one_root;
mod inexact;
mod inverse;
mod logarithm;
mod numeric;
mod parts;
pub(crate) mod piecewise;
mod rounding;
mod rows;
mod separation;
mod table;
mod trigonometric;

pub(crate) use algebraic::algebraic_value;
pub(crate) use comparison::{agreeing_bits, compare, comparisons};
pub(crate) use derivative::{differentiate, partial};
pub(crate) use domain::{Requirement, has_guards, is_real_by_form, reciprocal_gamma_argument, requirements};
pub(crate) use enclosure::{
    Point, constant_sign, enclose, enclose_generically_at, enclose_loosely_at, is_shown_nonzero,
    is_shown_nonzero_with, shown_real,
};
pub(crate) use gradient::gradients;
pub(crate) use inexact::{chop, rationalize};
pub(crate) use numeric::{numeric, numeric_with};
pub(crate) use rounding::{Rounding, keeps_its_decimals, made_exact, with_exact_numbers};
pub(crate) use rows::{Place, as_remainder, bernoulli, gauss_polynomial, gauss_power};
pub(crate) use separation::is_zero_by_separation;
pub(crate) use table::{Machine, Row, all_rows, row, row_of};
pub(crate) use trigonometric::{counterpart, pi_shift};

use crate::expr::{Args, B, Expr, INDETERMINATE, Memo, plus, times};
use crate::limits::{self, Result};
use rustc_hash::FxHashMap;

/// The canonical call of an arithmetic or mathematical function on canonical arguments.
///
/// Callers reserve no stack by the depth of those, since a new stack for each step of a host's loop would cost more
/// than the step. So every recursion beneath this grows the stack itself, by `descend`, `nested` or `rewriting`.
pub(crate) fn call(head: B, args: impl IntoIterator<Item = Expr>) -> Expr {
    canonical_call(head, args.into_iter().collect())
}

pub(crate) fn canonical_call(head: B, mut args: Args) -> Expr {
    if !head.accepts(args.len()) {
        return Expr::call(head, args);
    }
    if args.iter().any(|arg| !arg.is_exact())
        && let Some(value) = spread_inexactness(head, &mut args)
    {
        return value;
    }
    match (head, &args[..]) {
        (B::Plus, _) => {
            // Like terms may cancel to an inexact number, which has not yet spread.
            let is_spread = args.iter().all(Expr::is_exact);
            let sum = plus(args);
            let mut terms: Args =
                if is_spread || !sum.terms()[0].is_number() { return sum } else { sum.terms().into() };
            spread_inexactness(head, &mut terms);
            if terms[..] == *sum.terms() { sum } else { plus(terms) }
        }
        (B::Times, _) => times(args),
        (B::Power, [base, exponent]) => base.pow(exponent),
        (B::Sqrt, [x]) => x.sqrt(),
        (B::Exp, [_]) => call(B::Power, [crate::expr::E, args.swap_remove(0)]),
        _ if args.contains(&INDETERMINATE) => INDETERMINATE,
        _ if args.iter().any(|arg| arg.is(B::Overflow)) => Expr::overflow(),
        _ => {
            let exact = limits::rewriting(|| row(head, args.len())?.evaluate(&args));
            exact.unwrap_or_else(|| Expr::settled(head, args))
        }
    }
}

/// Makes constants inexact beside an inexact number, and gives the value of a function of numbers.
fn spread_inexactness(head: B, args: &mut Args) -> Option<Expr> {
    let operands = args.iter().flat_map(|arg| if head == B::Plus { arg.terms() } else { arg.factors() });
    let precision = operands.filter_map(|operand| operand.number()?.precision()).min()?;
    let approximate = |arg: &Expr| match arg.is_constant() && !arg.is_number() {
        true => numeric(arg, precision).map_err(limits::fail).unwrap_or_else(|()| arg.clone()),
        false => arg.clone(),
    };
    match head {
        B::Plus | B::Times => {
            *args = args.iter().flat_map(|arg| arg.operands(head)).map(approximate).collect()
        }
        B::Floor
        | B::Ceiling
        | B::Round
        | B::Mod
        | B::Quotient
        | B::UnitStep
        | B::Ramp
        | B::KroneckerDelta
        | B::Surd
        | B::Min
        | B::Max
        | B::Sign
        | B::Re
        | B::Im
        | B::Conjugate
        | B::Sqrt
        | B::Exp => {}
        _ if !args.iter().all(Expr::is_constant) => {}
        B::Power if args.iter().all(Expr::is_number) => {}
        _ => {
            return numeric::value(&Expr::call(head, args.clone()), precision)
                .map_err(limits::fail)
                .ok()
                .flatten();
        }
    }
    None
}

/// What becomes of a part, which must not depend on where the part stands.
type Rule<'a> = dyn FnMut(&Expr) -> Result<Option<Expr>> + 'a;

impl Expr {
    pub(crate) fn apply(&self, function: B) -> Self {
        call(function, [self.clone()])
    }

    /// Whether the arguments are values that may be rewritten, unlike those of `Hold` or a pattern.
    pub(crate) fn is_transparent(&self) -> bool {
        let open = |head: B| {
            head.is_arithmetic()
                || head.is_function()
                || head.is_container()
                || matches!(head, B::Rule | B::Element | B::Piecewise | B::Boole | B::Clip)
        };
        self.is_unknown_call() || self.call_head().and_then(Self::as_builtin).is_some_and(open)
    }

    /// Whether this is a call that jumps, so that the exact numbers in it must stay exact.
    pub(crate) fn jumps(&self) -> bool {
        row_of(self).is_some_and(|row| row.jumps) || self.is(B::Boole)
    }

    /// The canonical call of the same head on other arguments.
    pub(crate) fn with_args(&self, args: Args) -> Self {
        match self.builtin_head() {
            Some(head) if head.is_arithmetic() || head.is_function() => canonical_call(head, args),
            Some(head @ (B::Piecewise | B::Boole)) => piecewise::settled(Self::call(head, args)),
            head => Self::node(
                self.head(),
                args,
                head == Some(B::List) || self.is_unknown_call() && self.is_settled(),
            ),
        }
    }

    /// Maps over the arguments of a transparent call.
    pub(crate) fn map(&self, mut change: impl FnMut(&Self) -> Result<Self>) -> Result<Self> {
        let args = if self.is_transparent() { self.changed_args(&mut change)? } else { None };
        Ok(args.map_or_else(|| self.clone(), |args| self.with_args(args)))
    }

    /// Applies a rule to every subexpression, from the leaves up.
    pub(crate) fn rewrite(&self, rule: &mut Rule) -> Result<Self> {
        fn step(expr: &Expr, rule: &mut Rule, memo: &mut Memo<Result<Expr>>) -> Result<Expr> {
            memo.of(expr, |memo| {
                let inner = expr.map(|arg| step(arg, rule, memo))?;
                Ok(rule(&inner)?.unwrap_or(inner))
            })
        }
        step(self, rule, &mut Memo::for_building(self))
    }

    /// Replaces the outermost subexpressions for which the rule has a value.
    pub(crate) fn replace(&self, rule: &mut Rule) -> Result<Self> {
        fn step(expr: &Expr, rule: &mut Rule, memo: &mut Memo<Result<Expr>>) -> Result<Expr> {
            memo.of(expr, |memo| rule(expr)?.map_or_else(|| expr.map(|arg| step(arg, rule, memo)), Ok))
        }
        step(self, rule, &mut Memo::for_building(self))
    }

    pub(crate) fn substitute(&self, values: &FxHashMap<Self, Self>) -> Result<Self> {
        self.replace(&mut |part| Ok(values.get(part).cloned()))
    }

    pub(crate) fn substitute_one(&self, old: &Self, new: &Self) -> Result<Self> {
        self.replace(&mut |part| {
            Ok(if part == old { Some(new.clone()) } else { (!part.may_contain(old)).then(|| part.clone()) })
        })
    }

    /// Applies an operation to each member of nested lists, relations and logical combinations.
    pub(crate) fn thread(&self, operation: &(dyn Fn(&Self) -> Result<Self> + Sync)) -> Result<Self> {
        match self.builtin_head() {
            Some(B::List) => {
                limits::map_items(self.args(), self.depth(), |item| item.thread(operation)).map(Self::list)
            }
            Some(head) if head.is_container() => self.map(|member| member.thread(operation)),
            _ => operation(self),
        }
    }
}
