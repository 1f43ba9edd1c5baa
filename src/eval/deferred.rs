//! Long sums and products that a host builds one operand at a time.
//!
//! The operands are only noted. They are combined when the value is read, or when there are several times as many as
//! were combined before, so each takes amortised logarithmic time.

use super::Context;
use crate::api::without_context;
use crate::expr::{B, Expr};
use crate::functions::call;
use crate::limits::{self, Limits, Result};
use parking_lot::Mutex;
use std::sync::{Arc, OnceLock};

/// A shorter sum is copied faster than an operand is noted.
const LONG: usize = 32;
const GROWTH: usize = 4;
/// Larger numbers are left to a call with a deadline, and so are those that could overflow.
const MAX_BITS: u64 = 128;

/// A value as a host holds it.
#[derive(Clone)]
pub(crate) enum Operand {
    Ready(Expr),
    Deferred(Arc<Deferred>),
}

pub(crate) struct Deferred {
    head: B,
    /// The long operand, and then the others. Later values share the list, and this one has the first `count`.
    operands: Arc<Mutex<Vec<Expr>>>,
    count: usize,
    /// How many more operands may be noted.
    room: usize,
    size: u64,
    symbol_filter: u32,
    value: OnceLock<Expr>,
}

impl Deferred {
    fn starting_with(head: B, long: &Expr) -> Self {
        Self {
            head,
            operands: Arc::new(Mutex::new(vec![long.clone()])),
            count: 1,
            room: GROWTH * long.args().len(),
            size: long.size(),
            symbol_filter: long.symbol_filter(),
            value: OnceLock::new(),
        }
    }

    fn with(&self, next: Expr) -> Self {
        let (size, symbol_filter) = (self.size + next.size(), self.symbol_filter | next.symbol_filter());
        let mut list = self.operands.lock();
        let operands = if list.len() == self.count {
            list.push(next);
            self.operands.clone()
        } else {
            Arc::new(Mutex::new([&list[..self.count], &[next]].concat()))
        };
        let (count, room) = (self.count + 1, self.room - 1);
        Self { head: self.head, operands, count, room, size, symbol_filter, value: OnceLock::new() }
    }

    fn combined(&self) -> Expr {
        let operands = self.operands.lock()[..self.count].to_vec();
        // The operands have passed the limits, and combining them makes nothing larger.
        without_context(self.size, || Ok(limits::with_stack(0, || call(self.head, operands))))
            .unwrap_or_else(|_| Expr::overflow())
    }
}

impl From<Expr> for Operand {
    fn from(value: Expr) -> Self {
        Self::Ready(value)
    }
}

impl Operand {
    #[inline]
    pub fn value(&self) -> &Expr {
        match self {
            Self::Ready(value) => value,
            Self::Deferred(deferred) => deferred.value.get_or_init(|| deferred.combined()),
        }
    }

    #[inline]
    fn is_long(&self, head: B) -> bool {
        match self {
            Self::Ready(value) => value.is(head) && value.args().len() >= LONG,
            Self::Deferred(deferred) => deferred.head == head,
        }
    }
}

/// Whether the operand combines with others in a way that does not depend on how they are grouped.
fn can_wait(head: B, operand: &Expr) -> bool {
    let is_plain_term = |term: &Expr| {
        let (coefficient, factors) = term.split_coefficient();
        // A multiple of a sum is opened if its coefficient comes to be 1 or -1.
        let is_multiple_of_sum = matches!(factors, [sum] if sum.is(B::Plus));
        let is_moderate = coefficient.is_exact() || coefficient.log2().abs() <= MAX_BITS as f64;
        coefficient.bits() <= MAX_BITS && is_moderate && !is_multiple_of_sum
    };
    let is_plain_factor = |factor: &Expr| match factor.number() {
        Some(number) => number.is_rational() && !number.is_zero() && number.bits() <= MAX_BITS,
        None => factor.base_exponent().1.as_i64().is_some(),
    };
    operand.is_finite()
        && !operand.is(B::List)
        && !operand.is(B::Sequence)
        && operand
            .operands(head)
            .iter()
            .all(|part| if head == B::Plus { is_plain_term(part) } else { is_plain_factor(part) })
}

impl Context {
    /// `a + b` or `a b`, by the head.
    pub(crate) fn accumulate(&mut self, head: B, a: &Operand, b: &Operand) -> Result<Operand> {
        let (long, other) = if b.is_long(head) && !a.is_long(head) { (b, a) } else { (a, b) };
        if let Some(deferred) = self.deferred(head, long, other.value())? {
            return Ok(deferred);
        }
        let combine = if head == B::Plus { Self::add } else { Self::multiply };
        combine(self, a.value(), b.value()).map(Operand::Ready)
    }

    /// `a - b`.
    pub(crate) fn deduct(&mut self, a: &Operand, b: &Operand) -> Result<Operand> {
        if a.is_long(B::Plus) && self.is_value(b.value()) && can_wait(B::Plus, b.value()) {
            let negated = self.multiply(b.value(), &(-1).into())?;
            return self.accumulate(B::Plus, a, &Operand::Ready(negated));
        }
        self.subtract(a.value(), b.value()).map(Operand::Ready)
    }

    /// `None` if the operation must be done now.
    fn deferred(&mut self, head: B, long: &Operand, next: &Expr) -> Result<Option<Operand>> {
        if !long.is_long(head) || !self.is_value(next) || !can_wait(head, next) {
            return Ok(None);
        }
        let started;
        let so_far = match long {
            Operand::Deferred(deferred) if deferred.value.get().is_none() => &**deferred,
            _ if long.value().is(head) && self.is_value(long.value()) && long.value().is_finite() => {
                started = Deferred::starting_with(head, long.value());
                &started
            }
            _ => return Ok(None),
        };
        // Like terms that are joined get a coefficient, which adds a level.
        let limits = self.limits();
        let is_within_limits = so_far.size + 2 * next.size() <= limits.size
            && u64::from(next.depth()) + 2 <= limits.depth
            && limits.integer_bits >= Limits::default().integer_bits;
        if so_far.room == 0 || !is_within_limits || self.definitions.may_affect_any(so_far.symbol_filter) {
            return Ok(None);
        }
        self.run(|_| Ok(Some(Operand::Deferred(Arc::new(so_far.with(next.clone()))))))
    }
}
