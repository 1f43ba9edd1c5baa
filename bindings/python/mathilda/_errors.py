"""One exception for each status of the C ABI."""


class Error(Exception):
    """A failed call. The context keeps its definitions and stays usable."""


class ArgumentError(Error, ValueError):
    """An argument is outside what the function accepts."""


class ParseError(Error, ValueError):
    """The source text is not valid input."""


class LimitError(Error):
    """A limit on depth, iteration, size or memory was reached."""


class TimeLimitError(Error, TimeoutError):
    """The time limit passed."""


class CancelledError(Error):
    """Context.interrupt stopped the call."""


class InternalError(Error):
    """A fault in the library."""


class EvaluationWarning(UserWarning):
    """A call succeeded, but met a division by zero or a misused function."""


BY_STATUS: dict[int, type[Error]] = dict(
    enumerate([ArgumentError, ParseError, LimitError, TimeLimitError, CancelledError, InternalError], start=1)
)
