"""An algebra engine that never changes a value.

>>> import mathilda
>>> x = mathilda.symbol("x")
>>> mathilda.cancel((x**2 - 1) / (x - 1))
1 + x
>>> mathilda.eval("Simplify[2 Tan[x]/(1 + Tan[x]^2)]")
Sin[2 x]
"""

from ._abi import lib as _lib
from ._compiled import Compiled
from ._context import Context, Equality, Verdict, current_context
from ._errors import (
    ArgumentError,
    CancelledError,
    Error,
    EvaluationWarning,
    InternalError,
    LimitError,
    ParseError,
    TimeLimitError,
)
from ._expr import Expr, Kind, string, symbol, symbols
from ._functions import (
    call,
    cancel,
    check_equal,
    differentiate,
    expand,
    factor,
    parse,
    simplify,
    substitute,
    together,
)
from ._functions import compile as compile
from ._functions import eval as eval
from ._sympy import from_sympy, to_sympy

__version__: str = _lib.mathilda_version().decode()

# `eval` and `compile` are left out, so that `import *` does not hide Python's own.
__all__ = [
    "ArgumentError",
    "CancelledError",
    "Compiled",
    "Context",
    "Equality",
    "Error",
    "EvaluationWarning",
    "Expr",
    "InternalError",
    "Kind",
    "LimitError",
    "ParseError",
    "TimeLimitError",
    "Verdict",
    "call",
    "cancel",
    "check_equal",
    "current_context",
    "differentiate",
    "expand",
    "factor",
    "from_sympy",
    "parse",
    "simplify",
    "string",
    "substitute",
    "symbol",
    "symbols",
    "to_sympy",
    "together",
]
