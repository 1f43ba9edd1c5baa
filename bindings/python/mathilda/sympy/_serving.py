"""The choice between our function and SymPy's own."""

from __future__ import annotations

import contextlib
import contextvars
from collections.abc import Callable, Iterator
from typing import Any

import sympy

from .._engine import warnings_raise
from .._errors import ArgumentError, EvaluationWarning, LimitError


class UnsupportedError(ArgumentError):
    """An option or an object that only SymPy's own function serves."""


_is_strict = contextvars.ContextVar("is_strict", default=False)
_is_in_sympy = contextvars.ContextVar("is_in_sympy", default=False)


@contextlib.contextmanager
def strict() -> Iterator[None]:
    """Inside this, a call that would go to SymPy's own function raises UnsupportedError."""
    token = _is_strict.set(True)
    try:
        yield
    finally:
        _is_strict.reset(token)


def require(condition: object, what: str) -> None:
    if not condition:
        raise UnsupportedError(f"only SymPy's own function takes {what}")


def require_scalar(value: object) -> None:
    require(isinstance(value, sympy.Expr) and value.is_commutative, "what is no commuting scalar")


def require_defaults(options: dict[str, Any], **defaults: Any) -> None:
    for name, value in options.items():
        require(name in defaults and value == defaults[name], f"{name}={value!r}")


def served(ours: Callable[[], Any], theirs: Callable[..., Any], /, *args: Any, **options: Any) -> Any:
    """What SymPy calls meanwhile stays with SymPy, so that patched functions cannot loop."""
    if _is_in_sympy.get():
        return theirs(*args, **options)
    entered = _is_in_sympy.set(True)
    try:
        # A warning means that a call stayed as it was, or that a value is not finite.
        raising = warnings_raise.set(True)
        try:
            return ours()
        except (ArgumentError, LimitError, EvaluationWarning, sympy.SympifyError, RecursionError) as reason:
            if _is_strict.get():
                raise UnsupportedError(str(reason)) from reason
        finally:
            warnings_raise.reset(raising)
        return theirs(*args, **options)
    finally:
        _is_in_sympy.reset(entered)
