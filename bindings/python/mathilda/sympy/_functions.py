"""SymPy's signatures. Each function says which of its options we serve."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import sympy

from . import _in_one_variable, _linear, _scalars
from ._common_parts import common_parts
from ._entering import on_scalars
from ._expansion import expanded
from ._serving import require, require_defaults, served

Function = Callable[..., Any]


def instead_of(theirs: Function) -> Callable[[Function], Function]:
    """A call that ours has no parameters for, or that it declines, goes to theirs."""

    def decorate(ours: Function) -> Function:
        @functools.wraps(theirs, assigned=("__name__",))
        def either(*args: Any, **options: Any) -> Any:
            return served(lambda: ours(*args, **options), theirs, *args, **options)

        either.__doc__ = f"SymPy's `{theirs.__name__}`, computed by Mathilda where it can be."
        return either

    return decorate


def _each(value: Any, operation: Callable[[Any], Any]) -> Any:
    return on_scalars(value, lambda scalars: list(map(operation, scalars)))


@instead_of(sympy.simplify)
def simplify(expr: Any, *more: Any, doit: bool = True, **options: Any) -> Any:
    require(not more, "a ratio")
    require_defaults(options, ratio=1.7, measure=sympy.count_ops, rational=False, inverse=False)
    return on_scalars(expr, functools.partial(_scalars.simplified, doit=doit))


@instead_of(sympy.trigsimp)
def trigsimp(expr: Any, *more: Any, **options: Any) -> Any:
    require(not any(more), "inverse=True")
    require_defaults(options, inverse=False, method="matching")
    return on_scalars(expr, functools.partial(_scalars.simplified, doit=False))


@instead_of(sympy.expand)
def expand(e: Any, *more: Any, **hints: Any) -> Any:
    require(not more, "hints by position")
    usual = dict.fromkeys(["deep", "power_base", "power_exp", "mul", "log", "multinomial", "basic"], True)
    require_defaults(hints, modulus=None, **usual)
    return on_scalars(e, expanded)


@instead_of(sympy.cancel)
def cancel(f: Any, *gens: Any, **options: Any) -> Any:
    require(
        not gens and not options and not isinstance(f, tuple | sympy.Tuple), "generators, options or a pair"
    )
    return _each(f, _scalars.cancelled)


@instead_of(sympy.together)
def together(expr: Any, *more: Any, **options: Any) -> Any:
    require(not any(more), "deep=True")
    require_defaults(options, deep=False, fraction=True)
    require(len(more) < 2, "fraction by position")
    return _each(expr, _scalars.joined)


@instead_of(sympy.factor)
def factor(f: Any, *gens: Any, **options: Any) -> Any:
    require(not gens, "generators")
    require_defaults(options, deep=False)
    return _each(f, _scalars.factored)


@instead_of(sympy.apart)
def apart(f: Any, x: Any = None, full: bool = False, **options: Any) -> Any:
    require(not full and not options, "full=True and the options of polynomials")
    result = _each(f, lambda value: _scalars.in_partial_fractions(value, x))
    # Alone among these functions of SymPy, this one keeps a matrix mutable.
    return type(f)(result) if isinstance(f, sympy.MatrixBase) else result


@instead_of(sympy.collect)
def collect(expr: Any, syms: Any, *more: Any, **options: Any) -> Any:
    require(not more and not options, "the options of collect")
    return _in_one_variable.collected(sympy.sympify(expr), syms)


@instead_of(sympy.series)
def series(expr: Any, x: Any = None, x0: Any = 0, n: Any = 6, dir: str = "+") -> Any:
    require(isinstance(n, int) and n > 0 and dir in ("+", "-"), "this order or direction")
    return _in_one_variable.truncated_series(sympy.sympify(expr), x, sympy.sympify(x0), n)


@instead_of(sympy.det)
def det(matexpr: Any) -> Any:
    return _linear.determinant(matexpr)


@instead_of(sympy.MatrixBase.inv)
def inv(self: Any, method: Any = None, *more: Any, **options: Any) -> Any:
    require(not more and method in (None, "DM", "DMNC", "GE", "LU", "ADJ"), "this method")
    require_defaults(options, try_block_diag=True)
    return _linear.inverse(self)


@instead_of(sympy.linsolve)
def linsolve(system: Any, *symbols: Any) -> Any:
    return _linear.solutions(system, symbols)


@instead_of(sympy.cse)
def cse(exprs: Any, symbols: Any = None, *more: Any, **options: Any) -> Any:
    require(symbols is None and not more, "names or optimisations")
    require_defaults(options, optimizations=None, postprocess=None, order="canonical", ignore=(), list=True)
    return common_parts(list(exprs) if isinstance(exprs, list | tuple) else [exprs])
