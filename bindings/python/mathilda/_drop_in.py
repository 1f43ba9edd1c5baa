"""Operations on SymPy's expressions, which give SymPy's expressions back."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Iterable
from typing import Any

from ._expr import Expr, build, symbol
from ._sympy import exported, importer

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


@functools.lru_cache(maxsize=4096)
def _stated(holding: frozenset[tuple[str, bool]], name: Expr) -> list[Expr]:
    known = dict(holding)
    domain = next((ours for theirs, ours in _DOMAINS.items() if known.get(theirs)), None)
    comparisons = [ours for theirs, ours in _SIGNS.items() if known.get(theirs)]
    # A strict sign implies the weak one.
    if "Greater" in comparisons or "Less" in comparisons:
        comparisons = comparisons[:1]
    elif known.get("zero") is False:
        comparisons.append("Unequal")
    facts = [build("Element", name, symbol(domain))] if domain else []
    facts += [build(comparison, name, 0) for comparison in comparisons]
    if known.get("even") or known.get("odd"):
        facts.append(build("Equal", build("Mod", name, 2), int(bool(known.get("odd")))))
    if known.get("imaginary"):
        facts.append(build("Equal", build("Re", name), 0))
    return facts


def _facts(part: Any, name: Expr) -> list[Expr]:
    """What was declared of a symbol, or of an indexed one or an undefined function, and what follows."""
    import sympy

    if isinstance(part, (sympy.Symbol, sympy.Indexed)):
        return _stated(frozenset(part.assumptions0.items()), name)
    if isinstance(part, sympy.core.function.AppliedUndef):
        return _stated(frozenset(part.default_assumptions.items()), name)
    return [build("Greater", name, 0)] if part.is_Float and part.is_positive else []


@functools.lru_cache(maxsize=4096)
def _variable(number: int) -> Expr:
    return symbol(f"sympy${number:07}")


def _distinct_parts(values: Iterable[Any]) -> set[Any]:
    """Quicker than `free_symbols` and `has`, since a shared part is visited once."""
    pending, seen = list(values), set()
    while pending:
        part = pending.pop()
        if part not in seen:
            seen.add(part)
            pending += part.args
    return seen


def _place_of(symbol: Any) -> tuple[str, str, int]:
    """The order of `sort_key`, which is slow."""
    return type(symbol).__name__, symbol.name, symbol.dummy_index if symbol.is_Dummy else 0


class Translation:
    """Gives each symbol, and each part with no counterpart, a variable that stands for it."""

    _has_secants = True

    def __init__(
        self, values: Iterable[Any], *, keeps_floats: bool = False, keeps_steps: bool = True
    ) -> None:
        import sympy

        self._names: dict[Any, Expr] = {}
        self._parts: dict[Expr, Any] = {}
        self._exported: dict[Expr, Any] = {}
        self._kept: tuple[Any, ...] = (
            sympy.Symbol,
            sympy.Subs,
            sympy.Derivative,
            sympy.MatrixBase,
            sympy.Order,
        )
        self._kept += (sympy.core.function.AppliedUndef,)
        self._kept += (sympy.Float,) if keeps_floats else ()
        self._kept += (sympy.Heaviside,) if keeps_steps else ()
        self.ours = importer(self)
        # The order of the variables decides signs, and the default variable of `apart`.
        # Bound symbols do no harm.
        self._given = _distinct_parts(values)
        for own in sorted([part for part in self._given if part.is_Symbol], key=_place_of):
            self.stand_in(own)

    def is_given(self, kind: type) -> bool:
        """Whether the values have a part of this type."""
        return kind in map(type, self._given)

    def keeps(self, part: Any) -> bool:
        # With each product of non-commuting factors kept whole, none can be reordered.
        is_ordered = part.is_commutative is False and not (part.is_Add and not part.is_Matrix)
        return is_ordered or isinstance(part, self._kept)

    def stand_in(self, part: Any) -> Expr:
        """Each O term has a variable of its own, so that none cancels."""
        name = self._names.get(part)
        if name is None or part.is_Order:
            name = self._names[part] = _variable(len(self._parts))
            self._parts[name] = self._exported[name] = part
        return name

    def note(self, part: Any, ours: Expr, our_args: list[Expr]) -> None:
        """Hears of each call that is converted."""

    def let(self, name: Expr, value: Any) -> None:
        self._exported[name] = value

    def has_floats(self) -> bool:
        return any(part.is_Float for part in self._names)

    def has_unknown_functions(self) -> bool:
        """Whether there is a part that may be related to the others in ways that only SymPy knows."""
        import sympy

        free = (sympy.Symbol, sympy.Indexed, sympy.Derivative, sympy.core.function.AppliedUndef)
        return not all(isinstance(part, free) for part in self._names)

    def hides(self, own: Any) -> bool:
        """Whether a symbol occurs in a part that a variable stands for."""
        return any(part != own and part.has(own) for part in self._names)

    def facts(self) -> list[Expr]:
        return [fact for name, part in self._parts.items() for fact in _facts(part, name)]

    def theirs(self, expr: Expr, *, factored: bool = True) -> Any:
        return exported(expr, {}, self._exported, keeps_factors=factored, has_secants=self._has_secants)


def through_sympy(operation: Callable[..., Expr], value: Any, *others: Any, with_facts: bool = False) -> Any:
    """With facts, the operation gets one more argument: those, and the other arguments, as a list."""
    import sympy

    is_matrix = isinstance(value, sympy.MatrixBase)
    whole = sympy.Tuple(*value.flat()) if is_matrix else value
    given = [other for other in others if other is not None]
    # Facts may decide a Heaviside function.
    translation = Translation([whole], keeps_steps=not (with_facts and given))
    expr = translation.ours(whole)
    rest = list(map(translation.ours, given))
    result = operation(expr, [*rest, *translation.facts()]) if with_facts else operation(expr, *rest)
    theirs = translation.theirs(result)
    return type(value)(*value.shape, list(theirs)) if is_matrix else theirs
