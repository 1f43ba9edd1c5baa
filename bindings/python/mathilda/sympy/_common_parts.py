"""SymPy's `cse`, from a straight-line program."""

from __future__ import annotations

import collections
from typing import Any

import sympy

from .._context import current_context
from .._expr import symbol
from ._entering import Entering
from ._serving import require


def common_parts(values: list[Any]) -> tuple[list[tuple[Any, Any]], list[Any]]:
    """Only a step that is used more than once keeps a name."""
    groups = [value.flat() if isinstance(value, sympy.MatrixBase) else [value] for value in values]
    scalars = [scalar for group in groups for scalar in group]
    require(all(isinstance(each, sympy.Expr) and each.is_commutative for each in scalars), "such values")
    whole = sympy.Tuple(*scalars)
    require(not whole.has(sympy.Piecewise, sympy.Order), "conditions or O terms")
    translation = Entering(scalars, None)
    program = current_context().call("StraightLineProgram", translation.ours(whole))
    require(program.head == symbol("List"), "this program")
    steps = [rule.args for rule in program.args[0].args]
    outputs = program.args[1].args
    uses = collections.Counter(
        name for part in [*(step[1] for step in steps), *outputs] for name in part.free_symbols
    )

    names = sympy.numbered_symbols(exclude=whole.atoms(sympy.Symbol))
    replacements = []
    for name, operation in steps:
        value = translation.theirs(operation, factored=False)
        if uses[name] > 1 and not value.is_Atom:
            replacements.append((next(names), value))
            value = replacements[-1][0]
        translation.let(name, value)

    reduced = (translation.theirs(output, factored=False) for output in outputs)
    results = []
    for value, group in zip(values, groups, strict=True):
        entries = [next(reduced) for _ in group]
        results.append(
            type(value)(*value.shape, entries) if isinstance(value, sympy.MatrixBase) else entries[0]
        )
    return replacements, results
