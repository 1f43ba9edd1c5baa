//! Level specifications: `n`, `{n}`, `{m, n}` and `Infinity`. A negative level counts from the leaves.

use crate::expr::{B, Expr, Memo};
use crate::limits::{Error, Result};
use crate::syntax::brief;

#[derive(Clone, Copy)]
pub(super) struct Levels(i64, i64);

pub(super) fn depth(expr: &Expr) -> i64 {
    fn measured(expr: &Expr, memo: &mut Memo<i64>) -> i64 {
        memo.of(expr, |memo| {
            1 + expr.descend(|| expr.args().iter().map(|arg| measured(arg, memo)).max().unwrap_or(0))
        })
    }
    measured(expr, &mut Memo::for_reading(expr))
}
impl Levels {
    pub fn read(spec: Option<&Expr>, default: i64) -> Result<Self> {
        let Some(spec) = spec else { return Ok(Self(default, default)) };
        let bound = |level: &Expr| level.as_i64().or((level.real_infinity() == Some(1)).then_some(i64::MAX));
        let levels = match (spec.is(B::List), spec.args()) {
            (true, [only]) => bound(only).zip(bound(only)),
            (true, [low, high]) => bound(low).zip(bound(high)),
            _ if spec.is_symbol(B::All) => Some((0, i64::MAX)),
            _ => bound(spec).map(|high| (1, high)),
        };
        levels
            .map(|(low, high)| Self(low, high))
            .ok_or_else(|| Error::argument(format!("{} is not a level specification", brief(spec))))
    }

    /// Changes the parts at these levels, from the leaves up, and leaves the result unevaluated.
    pub fn map(self, expr: &Expr, change: &mut dyn FnMut(Expr) -> Result<Expr>) -> Result<Expr> {
        self.map_from(0, expr, change)
    }

    fn map_from(self, level: i64, expr: &Expr, change: &mut dyn FnMut(Expr) -> Result<Expr>) -> Result<Expr> {
        let inner = if self.reaches(level + 1) {
            expr.map_raw(|arg| self.map_from(level + 1, arg, change))?
        } else {
            expr.clone()
        };
        if self.has(level, expr) { change(inner) } else { Ok(inner) }
    }

    /// Whether a part so far down can be at one of these levels.
    pub fn reaches(self, level: i64) -> bool {
        self.1 < 0 || level <= self.1
    }

    pub fn has(self, level: i64, part: &Expr) -> bool {
        let measure = |bound: i64| if bound < 0 { -depth(part) } else { level };
        measure(self.0) >= self.0 && measure(self.1) <= self.1
    }
}
