//! The public methods of [`Expr`] that need more than the `expr` layer.

use crate::expr::{Expr, View};
use crate::limits::{Budget, Error, Limits, Result};
use crate::number::Number;
use crate::output::{self, Form};
use crate::syntax;
use std::fmt;

/// What an expression is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An integer of any size.
    Integer,
    /// A fraction of integers that is not an integer.
    Rational,
    /// A machine or arbitrary-precision real.
    Real,
    /// A complex number, exact or not.
    Complex,
    /// A symbol.
    Symbol,
    /// A string.
    String,
    /// A head with arguments.
    Call,
}

/// Runs work on an expression of this size, which exists already and so has passed its context's limits.
pub(crate) fn without_context<T>(size: u64, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let limits = Limits {
        depth: u64::MAX,
        size: size.saturating_mul(4).max(Limits::default().size),
        integer_bits: Limits::MAX_COUNT,
        time: std::time::Duration::MAX,
        ..Limits::default()
    };
    Budget::new(limits, None, Default::default(), None).run(work).0
}

impl Expr {
    /// The symbol with this name: a letter or `$`, then letters, digits and `$`.
    /// `I`, `Infinity` and `ComplexInfinity` give those values.
    pub fn symbol(name: &str) -> Result<Self> {
        let canonical = syntax::canonical_name(name).ok_or_else(|| {
            Error::argument(format!(
                "{} is not a name, which is a letter or $ and then letters, digits or $",
                syntax::brief(&Self::string(name))
            ))
        })?;
        Ok(Self::named(&canonical))
    }

    /// A plain variable for any text, such as `k_on` or `E`. Where [`symbol`](Self::symbol) gives one, it is that.
    pub fn variable(name: &str) -> Self {
        syntax::spelling::variable(name)
    }

    /// The variables in it, in canonical order. Heads and constants are none.
    pub fn free_symbols(&self) -> Vec<Self> {
        let found = without_context(self.size(), || Ok(self.find_all(Self::is_user_symbol)));
        found.unwrap_or_default()
    }

    /// A fraction, in lowest terms.
    pub fn fraction(numerator: i64, denominator: i64) -> Result<Self> {
        if denominator == 0 {
            Err(Error::argument("the denominator is zero"))
        } else {
            Ok(Self::ratio(numerator, denominator))
        }
    }

    /// What the expression is.
    pub fn kind(&self) -> Kind {
        match self.view() {
            View::Number(number) if number.is_integer() => Kind::Integer,
            View::Number(number) if number.is_rational() => Kind::Rational,
            View::Number(number) if number.is_real() => Kind::Real,
            View::Number(_) => Kind::Complex,
            View::Symbol(_) => Kind::Symbol,
            View::Text(_) => Kind::String,
            View::Call(..) => Kind::Call,
        }
    }

    /// The numerator and denominator of a rational, or the real and imaginary part of a complex number.
    pub fn number_parts(&self) -> Option<(Self, Self)> {
        let number = self.number()?;
        let parts = match self.kind() {
            Kind::Integer | Kind::Rational => (number.numerator(), number.denominator()),
            Kind::Complex => (number.re().clone(), number.im().clone()),
            _ => return None,
        };
        Some((parts.0.into(), parts.1.into()))
    }

    /// The nearest doubles to the real and imaginary part of a number, `Infinity` or `-Infinity`.
    /// [`Context::approximate`](crate::Context::approximate) makes a number of any other constant.
    pub fn to_complex(&self) -> Option<(f64, f64)> {
        let infinite = self.real_infinity().map(|sign| (sign as f64 * f64::INFINITY, 0.0));
        self.number().map(|number| (number.to_f64(), Number::to_f64(number.im()))).or(infinite)
    }

    /// The nearest double to a real number, `Infinity` or `-Infinity`.
    pub fn to_f64(&self) -> Option<f64> {
        self.to_complex().filter(|parts| parts.1 == 0.0).map(|parts| parts.0)
    }

    /// The nodes of the expression written out as a tree, up to 2^32 - 1, and its distinct nodes.
    pub fn sizes(&self) -> (u64, u64) {
        (self.size(), self.graph_size())
    }

    /// The expression as text. It fails for what C has no form for, and for text that passes the size limit.
    pub fn to_text(&self, form: Form) -> Result<String> {
        let size = if self.size() > Limits::default().size { self.graph_size() } else { 0 };
        without_context(size, || output::print(self, form))
    }
}

/// Writes the input form.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .to_text(Form::Input)
                .or_else(|_| self.to_text(Form::Full))
                .unwrap_or_else(|error| error.to_string()),
        )
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
