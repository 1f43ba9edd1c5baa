"""An operation on every scalar in SymPy's containers, and inside the parts that we do not know."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import sympy
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from .._drop_in import Translation
from .._expr import Expr
from ._serving import require

Scalars = Callable[[list[Any]], list[Any]]
_SECANTS = (sympy.sec, sympy.csc, sympy.sech, sympy.csch)


def _is_from(value: Any, package: str) -> bool:
    return (type(value).__module__ or "").startswith(package)


def on_scalars(value: Any, operation: Scalars) -> Any:
    """The operation gets many scalars at once, so that they share their conversion."""

    def entered(part: Any) -> Any:
        return on_scalars(part, operation)

    if type(value) in (sympy.Add, sympy.Mul, sympy.Pow):
        return operation([value])[0]
    if type(value) in (list, tuple):
        return type(value)(map(entered, value))
    if isinstance(value, sympy.MatrixBase):
        entries = list({entry: None for entry in value.values() if not entry.is_Atom})
        require(all(isinstance(entry, sympy.Expr) and not entry.is_Matrix for entry in entries), "blocks")
        results = dict(zip(entries, operation(entries), strict=True))
        return value.applyfunc(lambda entry: results.get(entry, entry)).as_immutable()
    if isinstance(value, sympy.NDimArray) or _is_from(value, "sympy.physics.vector"):
        require(hasattr(value, "applyfunc"), type(value).__name__)
        return value.applyfunc(entered)
    value = sympy.sympify(value)
    if isinstance(value, sympy.Tuple | sympy.FiniteSet):
        return value.func(*map(entered, value.args))
    if _is_from(value, "sympy.vector") and hasattr(value, "components"):
        return sum((entered(scalar) * base for base, scalar in value.components.items()), value.zero)
    is_scalar = isinstance(value, sympy.Expr | Boolean) and not getattr(value, "is_Matrix", False)
    require(is_scalar and not _is_from(value, "sympy.tensor.tensor"), type(value).__name__)
    return value if value.is_Atom else operation([value])[0]


def is_plain_derivative(part: Any) -> bool:
    if not isinstance(part, sympy.Derivative) or not isinstance(part.expr, AppliedUndef):
        return False
    return all(arg.is_Symbol for arg in part.expr.args) and set(part.variables) <= set(part.expr.args)


def with_insides(part: Any, operation: Callable[[Any], Any]) -> Any:
    """A part with the operation applied to what it contains."""
    if isinstance(part, sympy.Lambda):
        return sympy.Lambda(part.signature, operation(part.expr))
    if isinstance(part, ExprWithLimits):
        return part.func(operation(part.function), *part.limits)
    if isinstance(part, sympy.Derivative) and not is_plain_derivative(part):
        return part.func(operation(part.expr), *part.variable_count)
    if isinstance(part, sympy.Function) or part.is_Mul or part.is_Pow:
        args = tuple(operation(arg) if isinstance(arg, sympy.Expr) and arg.args else arg for arg in part.args)
        return part if args == part.args else part.func(*args)
    return part


def _is_sorted(part: Any) -> bool:
    """A sum or product that was made with `evaluate=False` may not be, and then equals no other."""
    return not (part.is_Add or part.is_Mul) or all(a.compare(b) < 0 for a, b in pairwise(part.args))


class Entering(Translation):
    """Applies an operation inside each part that a variable stands for."""

    def __init__(
        self, values: list[Any], inside: Callable[[Any], Any] | None, *, keeps_floats: bool = True
    ) -> None:
        self._inside = inside
        # SymPy writes 1/cos(x), unless its user has written sec(x).
        self._has_secants = False
        self._is_in_result = False
        super().__init__(values, keeps_floats=keeps_floats)

    def keeps(self, part: Any) -> bool:
        self._has_secants |= isinstance(part, _SECANTS)
        return super().keeps(part)

    def note(self, part: Any, ours: Expr, our_args: list[Expr]) -> None:
        """A part that our evaluation leaves as it is need not be built again, which SymPy does slowly."""
        if self._inside is None or not isinstance(part, sympy.Expr):
            return
        # With `exp`, our power has the base too.
        kept_args = ours.args[1:] if isinstance(part, sympy.exp) else ours.args
        if sorted(map(Expr._hash, kept_args)) != sorted(map(Expr._hash, our_args)):
            return
        for theirs, arg in zip(part.args, our_args, strict=True):
            if not theirs.is_Rational and self._exported.get(arg) != theirs:
                return
        if _is_sorted(part):
            self._exported[ours] = part

    def stand_in(self, part: Any) -> Expr:
        if self._inside is None or part.is_Atom or self._is_in_result:
            return super().stand_in(part)
        changed = self._inside(part)
        if changed == part:
            return super().stand_in(part)
        # A result is not entered again: `doit` of a sum may give a term and a new sum, without end.
        self._is_in_result = True
        try:
            return self.ours(changed)
        finally:
            self._is_in_result = False
