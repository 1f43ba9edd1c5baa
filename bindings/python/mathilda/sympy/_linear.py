"""Determinants, inverses and linear systems of SymPy's matrices."""

from __future__ import annotations

from typing import Any

import sympy

from .._context import current_context
from .._expr import Expr, symbol
from ._entering import Entering
from ._serving import require


def _computed(name: str, matrix: Any) -> tuple[Entering, Expr]:
    require(isinstance(matrix, sympy.MatrixBase) and len(matrix), "what is no explicit matrix")
    entries = matrix.values()
    require(all(isinstance(entry, sympy.Expr) and entry.is_commutative for entry in entries), "such entries")
    translation = Entering(entries, None, keeps_floats=False)
    rows = [list(map(translation.ours, row)) for row in matrix.tolist()]
    # A pivot must not be taken for nonzero where only SymPy could know that it is zero.
    require(name == "Det" or not translation.has_unknown_functions(), "pivots with functions that we lack")
    result = current_context().call(name, rows)
    require(result.head != symbol(name), f"this argument of {name}")
    return translation, result


def determinant(matrix: Any) -> Any:
    translation, result = _computed("Det", matrix)
    return translation.theirs(result, factored=False)


def inverse(matrix: Any) -> Any:
    translation, result = _computed("Inverse", matrix)
    return type(matrix)(
        [[translation.theirs(entry, factored=False) for entry in row.args] for row in result.args]
    )


def solutions(system: Any, unknowns: tuple[Any, ...]) -> Any:
    """A set of one tuple, in which a free unknown stands for itself, or the empty set."""
    if len(unknowns) == 1 and isinstance(unknowns[0], list | tuple | sympy.Tuple):
        unknowns = tuple(unknowns[0])
    is_named = unknowns and all(isinstance(unknown, sympy.Symbol) for unknown in unknowns)
    require(is_named and len(set(unknowns)) == len(unknowns), "such unknowns")
    if isinstance(system, list | tuple):
        require(system, "an empty system")
        if not isinstance(system[0], sympy.MatrixBase):
            system = sympy.linear_eq_to_matrix([sympy.expand(equation) for equation in system], unknowns)
        system = system[0].row_join(system[1])
    require(isinstance(system, sympy.MatrixBase) and system.cols == len(unknowns) + 1, "this system")
    translation, reduced = _computed("RowReduce", system)
    values = list(unknowns)
    for row in reduced.args:
        *coefficients, right = (translation.theirs(entry, factored=False) for entry in row.args)
        terms = [(at, entry) for at, entry in enumerate(coefficients) if not entry.is_zero]
        if terms:
            values[terms[0][0]] = right - sum(entry * unknowns[at] for at, entry in terms[1:])
        elif not right.is_zero:
            return sympy.EmptySet
    return sympy.FiniteSet(tuple(values))
