"""An algebra engine that never changes a value.

>>> import mathilda
>>> x = mathilda.symbol("x")
>>> mathilda.cancel((x**2 - 1) / (x - 1))
1 + x
>>> mathilda.eval("Simplify[2 Tan[x]/(1 + Tan[x]^2)]")
Sin[2 x]
"""

from . import _native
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
from ._expr import variable as variable
from ._functions import Eq as Eq
from ._functions import N as N
from ._functions import Ne as Ne
from ._functions import Rational as Rational
from ._functions import apart as apart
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
from ._functions import diff as diff
from ._functions import eval as eval
from ._functions import parse_infix as parse_infix
from ._mathematics import *  # noqa: F403
from ._operations import *  # noqa: F403
from ._sympy import from_sympy, to_sympy

__version__: str = _native.VERSION

# `eval`, `compile` and the mathematical names are left out, so that `import *` hides none of the user's.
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
