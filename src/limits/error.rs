use std::fmt;

/// Why a call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is outside what the function accepts.
    Argument,
    /// The source text is not valid input.
    Syntax,
    /// A limit on depth, iteration, size or memory was reached.
    Limit,
    /// The time limit passed.
    Timeout,
    /// Another thread cancelled the call.
    Cancelled,
    /// A fault in the library.
    Internal,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    General,
    OutOfMemory,
    ZeroDenominator,
    EndOfInput,
}

/// The result of a fallible call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error for a host function to return.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), cause: Cause::General }))
    }

    pub(crate) fn argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Argument, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, message)
    }

    pub(crate) fn zero_denominator() -> Self {
        let mut error = Self::argument("a denominator is zero");
        error.0.cause = Cause::ZeroDenominator;
        error
    }

    /// Unlike other limits, this one ends optional work too: whether that is reached depends on more than the input.
    pub(crate) fn out_of_memory(message: impl Into<String>) -> Self {
        let mut error = Self::limit(message);
        error.0.cause = Cause::OutOfMemory;
        error
    }

    pub(crate) fn is_out_of_memory(&self) -> bool {
        self.0.cause == Cause::OutOfMemory
    }

    pub(crate) fn at_end_of_input(mut self) -> Self {
        self.0.cause = Cause::EndOfInput;
        self
    }

    pub(crate) fn is_zero_denominator(&self) -> bool {
        self.0.cause == Cause::ZeroDenominator
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// One line for the user.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Whether this is a syntax error that more text could mend, such as an open bracket.
    pub fn is_incomplete_input(&self) -> bool {
        self.0.cause == Cause::EndOfInput
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}
