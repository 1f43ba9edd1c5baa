"""Operations on SymPy's expressions, which give SymPy's expressions back."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from ._expr import Expr, build, symbol
from ._sympy import exported, imported

_DOMAINS = {"integer": "Integers", "rational": "Rationals", "real": "Reals"}
_SIGNS = {
    "positive": "Greater",
    "negative": "Less",
    "nonnegative": "GreaterEqual",
    "nonpositive": "LessEqual",
}


def is_sympy(value: object) -> bool:
    """SymPy is not imported for this: without it, nothing is SymPy's."""
    sympy = None if type(value) is Expr else sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase))


def _facts(part: Any, name: Expr) -> list[Expr]:
    """What SymPy knows of a symbol, or of an indexed one or an undefined function."""
    import sympy

    if not isinstance(part, (sympy.Symbol, sympy.Indexed, sympy.core.function.AppliedUndef)):
        return []
    narrowest = next((ours for theirs, ours in _DOMAINS.items() if getattr(part, f"is_{theirs}")), None)
    facts = [build("Element", name, symbol(narrowest))] if narrowest else []
    facts += [build(ours, name, 0) for theirs, ours in _SIGNS.items() if getattr(part, f"is_{theirs}")]
    if part.is_zero is False and not (part.is_positive or part.is_negative):
        facts.append(build("Unequal", name, 0))
    if part.is_even or part.is_odd:
        facts.append(build("Equal", build("Mod", name, 2), int(bool(part.is_odd))))
    if part.is_imaginary:
        facts.append(build("Equal", build("Re", name), 0))
    return facts


class Translation:
    """Gives each symbol, and each part with no counterpart, a variable that stands for it."""

    def __init__(self, value: Any) -> None:
        import sympy

        self._names: dict[Any, Expr] = {}
        # The order of the variables decides signs, and the default variable of `apart`.
        for own in sorted(value.free_symbols, key=sympy.default_sort_key):
            self._name(own)

    def _name(self, part: Any) -> Expr:
        if part not in self._names:
            self._names[part] = symbol(f"sympy${len(self._names):07}")
        return self._names[part]

    def ours(self, value: Any) -> Expr:
        return imported(value, self._name)

    def facts(self) -> list[Expr]:
        return [fact for part, name in self._names.items() for fact in _facts(part, name)]

    def theirs(self, expr: Expr) -> Any:
        return exported(expr, {name.text: part for part, name in self._names.items()}, keeps_factors=True)


def through_sympy(operation: Callable[..., Expr], value: Any, *others: Any, with_facts: bool = False) -> Any:
    """With facts, the operation gets one more argument: those, and the other arguments, as a list."""
    import sympy

    is_matrix = isinstance(value, sympy.MatrixBase)
    translation = Translation(value)
    expr = translation.ours(sympy.Tuple(*value.flat()) if is_matrix else value)
    rest = [translation.ours(other) for other in others if other is not None]
    result = operation(expr, [*rest, *translation.facts()]) if with_facts else operation(expr, *rest)
    theirs = translation.theirs(result)
    return type(value)(*value.shape, list(theirs)) if is_matrix else theirs
