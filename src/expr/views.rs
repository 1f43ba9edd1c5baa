//! Ways to look into an expression.

use super::{Args, B, Expr, Memo, ONE, View};
use crate::limits::{self, Result, Tally};
use crate::number::{Number, Precision};
use std::slice;

impl Expr {
    pub(crate) fn ratio(numerator: i64, denominator: i64) -> Self {
        Number::ratio(numerator, denominator).into()
    }

    pub(crate) fn i() -> Self {
        Number::i().into()
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::settled(B::List, items)
    }

    /// The head of a call, or the type of an atom: `Integer`, `Rational`, `Real`, `Complex`,
    /// `Symbol` or `String`.
    pub fn head(&self) -> Self {
        match self.view() {
            View::Call(head, _) => return head.clone(),
            View::Symbol(_) => B::Symbol,
            View::Text(_) => B::String,
            View::Number(number) if number.is_integer() => B::Integer,
            View::Number(number) if number.is_rational() => B::Rational,
            View::Number(number) if number.is_real() => B::Real,
            View::Number(_) => B::Complex,
        }
        .into()
    }

    /// The name, if this is a symbol.
    pub fn symbol_name(&self) -> Option<&str> {
        if let View::Symbol(name) = self.view() { Some(name) } else { None }
    }

    /// The text, if this is a string.
    pub fn as_str(&self) -> Option<&str> {
        if let View::Text(text) = self.view() { Some(text) } else { None }
    }

    /// The value, if this is an integer that fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.number()?.as_i64()
    }

    pub(crate) fn rational(&self) -> Option<&Number> {
        self.number().filter(|number| number.is_rational())
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.number().is_some_and(Number::is_integer)
    }

    pub(crate) fn is_number(&self) -> bool {
        self.number().is_some()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.number().is_some_and(Number::is_zero)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.as_i64() == Some(1)
    }

    pub(crate) fn is_negative_number(&self) -> bool {
        self.number().is_some_and(Number::is_negative)
    }

    pub(crate) fn is_atom(&self) -> bool {
        self.call_head().is_none()
    }

    pub(crate) fn is_symbol(&self, symbol: B) -> bool {
        self.as_builtin() == Some(symbol)
    }

    /// Whether this is a call of the builtin.
    #[inline]
    pub(crate) fn is(&self, head: B) -> bool {
        self.builtin_head() == Some(head)
    }

    pub(crate) fn head_is(&self, test: impl FnOnce(B) -> bool) -> bool {
        self.builtin_head().is_some_and(test)
    }

    pub(crate) fn unary(&self) -> Option<(B, &Self)> {
        if let [arg] = self.args() { Some((self.builtin_head()?, arg)) } else { None }
    }

    pub(crate) fn argument_of(&self, head: B) -> Option<&Self> {
        self.unary().filter(|(found, _)| *found == head).map(|(_, arg)| arg)
    }

    #[inline]
    pub(crate) fn binary(&self, head: B) -> Option<(&Self, &Self)> {
        match self.args() {
            [left, right] if self.is(head) => Some((left, right)),
            _ => None,
        }
    }

    /// The arguments if this is a call of `head`, and otherwise the expression alone.
    #[inline]
    pub(crate) fn operands(&self, head: B) -> &[Self] {
        if self.is(head) { self.args() } else { slice::from_ref(self) }
    }

    #[inline]
    pub(crate) fn terms(&self) -> &[Self] {
        self.operands(B::Plus)
    }

    #[inline]
    pub(crate) fn factors(&self) -> &[Self] {
        self.operands(B::Times)
    }

    #[inline]
    pub(crate) fn base_exponent(&self) -> (&Self, &Self) {
        self.binary(B::Power).unwrap_or((self, &ONE))
    }

    /// The numeric coefficient of a term, and its other factors.
    #[inline]
    pub(crate) fn split_coefficient(&self) -> (&Number, &[Self]) {
        let factors = self.factors();
        factors
            .first()
            .and_then(Self::number)
            .map_or((&Number::ONE, factors), |number| (number, &factors[1..]))
    }

    pub(crate) fn coefficient(&self) -> &Number {
        self.split_coefficient().0
    }

    pub(crate) fn without_coefficient(&self) -> Self {
        match self.split_coefficient() {
            (coefficient, _) if coefficient.is_one() => self.clone(),
            (_, rest) => Self::product_of(rest.iter().cloned().collect()),
        }
    }

    /// The product of factors that are already combined and in order.
    pub(crate) fn product_of(factors: Args) -> Self {
        Self::joined(B::Times, factors, 1)
    }

    /// The sum of terms that are already combined and in order.
    pub(crate) fn sum_of(terms: Args) -> Self {
        Self::joined(B::Plus, terms, 0)
    }

    fn joined(head: B, mut operands: Args, identity: i64) -> Self {
        if operands.len() > 1 {
            Self::node(head.into(), operands, true)
        } else {
            operands.pop().unwrap_or(identity.into())
        }
    }

    /// Whether a minus sign should be taken out. Of a non-zero `e` and `-e`, exactly one says so.
    pub(crate) fn looks_negative(&self) -> bool {
        let varying = self.terms().iter().any(|term| !term.is_constant());
        let signs = || {
            let deciding = self.terms().iter().filter(|term| !varying || !term.is_constant());
            deciding.map(|term| term.coefficient().sign() as i64)
        };
        match signs().sum::<i64>() {
            0 => signs().next() == Some(-1),
            balance => balance < 0,
        }
    }

    /// Whether any subexpression or head passes the test.
    pub(crate) fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        self.any_within(&|_| true, &test)
    }

    /// `any`, which skips the parts that cannot have one that passes.
    pub(crate) fn any_within(
        &self,
        may_have: &impl Fn(&Self) -> bool,
        test: &impl Fn(&Self) -> bool,
    ) -> bool {
        fn search(
            expr: &Expr,
            may_have: &impl Fn(&Expr) -> bool,
            test: &impl Fn(&Expr) -> bool,
            memo: &mut Memo<bool>,
        ) -> bool {
            // Most parts are atoms, which are not worth a call.
            let in_parts = |memo: &mut Memo<bool>| {
                let mut passes = |part: &Expr| {
                    may_have(part)
                        && if part.is_atom() { test(part) } else { search(part, may_have, test, memo) }
                };
                expr.call_head().is_some_and(&mut passes) || expr.args().iter().any(passes)
            };
            memo.of(expr, |memo| test(expr) || expr.descend(|| in_parts(memo)))
        }
        if self.is_atom() {
            return may_have(self) && test(self);
        }
        may_have(self) && search(self, may_have, test, &mut Memo::for_reading(self))
    }

    /// False only if the part does not occur.
    #[inline]
    pub(crate) fn may_contain(&self, part: &Self) -> bool {
        self.symbol_filter() & part.symbol_filter() == part.symbol_filter() && self.depth() >= part.depth()
    }

    pub(crate) fn contains(&self, part: &Self) -> bool {
        self.may_contain(part) && self.any_within(&|inner| inner.may_contain(part), &|inner| inner == part)
    }

    pub(crate) fn has_call(&self, test: impl Fn(B) -> bool) -> bool {
        self.any(&|part| part.head_is(&test))
    }

    /// Visits subexpressions from the top, and may skip a repeated one. The visitor says whether to look at the
    /// arguments.
    pub(crate) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self) -> bool) {
        fn step<'a>(expr: &'a Expr, visit: &mut dyn FnMut(&'a Expr) -> bool, memo: &mut Memo<()>) {
            memo.of(expr, |memo| {
                if visit(expr) {
                    expr.descend(|| expr.args().iter().for_each(|arg| step(arg, visit, memo)));
                }
            });
        }
        step(self, visit, &mut Memo::for_reading(self));
    }

    /// What is left, from left to right, when the nested calls that pass the test are opened. Past a limit, the
    /// failure is recorded.
    pub(crate) fn flattened(&self, opens: impl Fn(&Self) -> bool) -> Vec<&Self> {
        const FEW: usize = 64;
        let (mut members, mut pending, mut opened) = (Vec::new(), vec![self], 0);
        while let Some(part) = pending.pop() {
            if !opens(part) {
                members.push(part);
                continue;
            }
            opened += 1 + part.args().len();
            if opened > FEW
                && (limits::check_size(members.len() as f64).map_err(limits::fail).is_err()
                    || limits::failed())
            {
                break;
            }
            pending.extend(part.args().iter().rev());
        }
        members
    }

    /// The distinct subexpressions that pass the test, in canonical order.
    pub(crate) fn find_all(&self, test: impl Fn(&Self) -> bool) -> Vec<Self> {
        self.all_that_pass(&test)
    }

    fn all_that_pass(&self, test: &dyn Fn(&Self) -> bool) -> Vec<Self> {
        let mut found = rustc_hash::FxHashSet::default();
        self.walk(&mut |part| !test(part) || found.insert(part));
        let mut found: Vec<Self> = found.into_iter().cloned().collect();
        super::sort(&mut found);
        found
    }

    /// The changed arguments, or `None` if `change` returns each as it is.
    pub(crate) fn changed_args(&self, change: &mut dyn FnMut(&Self) -> Result<Self>) -> Result<Option<Args>> {
        let mut changed: Option<Args> = None;
        let mut tally = Tally::new();
        for (at, arg) in self.args().iter().enumerate() {
            limits::tick()?;
            let new = self.descend(|| change(arg))?;
            if changed.is_none() && !new.is_same(arg) {
                changed
                    .insert(Args::with_capacity(self.args().len()))
                    .extend(self.args()[..at].iter().cloned());
            }
            if let Some(args) = &mut changed {
                new.count_in(&mut tally)?;
                args.push(new);
            }
        }
        Ok(changed)
    }

    /// Maps over the arguments, and leaves the result unevaluated.
    pub(crate) fn map_raw(&self, mut change: impl FnMut(&Self) -> Result<Self>) -> Result<Self> {
        Ok(self
            .changed_args(&mut change)?
            .map_or_else(|| self.clone(), |args| Self::node(self.head(), args, false)))
    }

    /// The least precision among the inexact numbers inside.
    pub(crate) fn precision(&self) -> Option<Precision> {
        let mut least = None;
        self.walk(&mut |part| {
            least = least.into_iter().chain(part.number().and_then(Number::precision)).min();
            !part.is_exact()
        });
        least
    }

    /// The sum over the leaves of the tree, in which all but numbers weigh 1.
    fn weight(&self, of_number: fn(&Number) -> u64, memo: &mut Memo<u64>) -> u64 {
        let of_atom = |atom: &Self| atom.number().map_or(1, of_number);
        let Some(head) = self.call_head() else { return of_atom(self) };
        let add = |memo: &mut Memo<u64>| {
            let mut of_part =
                |part: &Self| if part.is_atom() { of_atom(part) } else { part.weight(of_number, memo) };
            let of_head = of_part(head);
            self.args().iter().map(of_part).fold(of_head, u64::saturating_add)
        };
        memo.of(self, |memo| self.descend(|| add(memo)))
    }

    pub(crate) fn leaf_count(&self) -> u64 {
        fn of_number(number: &Number) -> u64 {
            match number {
                _ if !number.is_real() => 1 + of_number(number.re()) + of_number(number.im()),
                _ if number.is_rational() && !number.is_integer() => 3,
                _ => 1,
            }
        }
        self.weight(of_number, &mut Memo::for_reading(self))
    }

    /// The default measure of Simplify: leaves, with an integer counted by its digits and sign.
    pub(crate) fn complexity(&self) -> u64 {
        fn of_number(number: &Number) -> u64 {
            match number {
                _ if number.is_integer() => number.digit_count() + u64::from(number.is_negative()),
                _ if number.is_rational() => {
                    1 + of_number(&number.numerator()) + of_number(&number.denominator())
                }
                _ if number.is_real() => 2,
                _ => 1 + of_number(number.re()) + of_number(number.im()),
            }
        }
        self.weight(of_number, &mut Memo::for_reading(self))
    }
}
