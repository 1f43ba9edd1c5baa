"""Series, and collection by powers."""

from __future__ import annotations

from typing import Any

import sympy

from .._context import current_context
from .._expr import build, symbol
from ._entering import Entering
from ._serving import require, require_scalar


def truncated_series(value: Any, x: Any, point: Any, order: int) -> Any:
    """For a series of whole powers with no logarithm, which is the same from both sides."""
    require_scalar(value)
    require(isinstance(x, sympy.Symbol) and point.is_finite and not point.has(x), "such a point")
    translation = Entering([value, x, point], None, keeps_floats=False)
    expr, variable, centre = map(translation.ours, (value, x, point))
    require(not translation.hides(x), "series of functions that we lack")
    # SymPy writes no O term after a result that is exact.
    require(not value.is_rational_function(x) or _has_pole_elsewhere(value, x, point), "an exact series")
    found = current_context().call("Series", expr, [variable, centre, order - 1])
    require(
        found.head == symbol("SeriesData") and found.args[5] == 1 and found.args[4] == order, "this series"
    )
    coefficients, lowest = found.args[2], int(found.args[3])
    require(build("FreeQ", coefficients, variable), "series with logarithms or branches")
    powers = enumerate(coefficients.args, start=lowest)
    terms = [translation.theirs(entry, factored=False) * (x - point) ** power for power, entry in powers]
    return sympy.Add(*terms, sympy.Order((x - point) ** order, (x, point)))


def _has_pole_elsewhere(value: Any, x: Any, point: Any) -> bool:
    denominator = sympy.denom(sympy.cancel(value.subs(x, x + point)))
    return len(sympy.Poly(denominator, x).terms()) > 1


def collected(value: Any, x: Any) -> Any:
    """For a sum whose terms are each a whole power of a symbol, times what is free of it."""
    require(
        isinstance(value, sympy.Expr) and value.is_commutative and isinstance(x, sympy.Symbol),
        "such arguments",
    )
    powers = (term.as_independent(x, as_Add=False)[1] for term in sympy.Add.make_args(value))
    is_expanded = all(
        power in (1, x) or (power.is_Pow and power.base == x and power.exp.is_Integer) for power in powers
    )
    require(is_expanded, "what is no expanded polynomial")
    translation = Entering([value, x], None)
    result = current_context().call("Collect", translation.ours(value), translation.ours(x))
    return translation.theirs(result, factored=False)
