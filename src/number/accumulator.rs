use super::Number;
use crate::limits;

/// Combines long exact numbers in a balanced tree, which keeps a sum or product of many quasi-linear.
pub(crate) struct Accumulator<F> {
    current: Option<Number>,
    earlier: Vec<Number>,
    identity: Number,
    combine: F,
}

impl<F: Fn(&Number, &Number) -> Number> Accumulator<F> {
    pub fn new(identity: Number, combine: F) -> Self {
        Self { current: None, earlier: Vec::new(), identity, combine }
    }

    #[inline]
    pub fn push(&mut self, number: &Number) {
        let mut current =
            self.current.take().map_or_else(|| number.clone(), |so_far| (self.combine)(&so_far, number));
        if !matches!(current, Number::Big(_) | Number::Ratio(_)) || current.bits() <= 4096 || limits::failed()
        {
            self.current = Some(current);
            return;
        }
        while let Some(smaller) =
            self.earlier.pop_if(|last| last.bits() <= current.bits() + current.bits() / 2)
        {
            current = (self.combine)(&current, &smaller);
        }
        self.earlier.push(current);
    }

    #[inline]
    pub fn total(self) -> Number {
        let last = self.current.unwrap_or(self.identity);
        self.earlier.iter().rev().fold(last, |total, number| (self.combine)(&total, number))
    }
}
