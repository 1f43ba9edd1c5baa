"""SymPy's `expand`. We multiply out; what a single power or function expands to is SymPy's convention."""

from __future__ import annotations

from typing import Any

import sympy

from .._context import current_context
from .._drop_in import Translation
from .._expr import Expr, build
from ._entering import is_plain_derivative, with_insides
from ._serving import require, require_scalar

# Each pass can only bring out the sums under roots, so few are ever needed.
_MOST_PASSES = 8


def _is_power_of_sum(part: Any) -> bool:
    return bool(part.is_Pow and part.base.is_Add and part.exp.is_Rational)


def _has_product_of_sum(term: Any) -> bool:
    factors = sympy.Mul.make_args(term)
    return any(part.is_Add or (_is_power_of_sum(part) and part.exp > 1) for part in factors)


class _Expansion:
    def __init__(self, *, has_order_terms: bool) -> None:
        self._has_order_terms = has_order_terms
        self._translation = Translation([])
        self._converted: dict[Any, Expr] = {}

    def _polynomial(self, node: Any, *, is_expanded: bool = False) -> Expr:
        """The node as a polynomial in expanded kernels."""
        # Each O term must get a variable of its own.
        if node not in self._converted or self._has_order_terms:
            self._converted[node] = self._convert(node, is_expanded)
        return self._converted[node]

    def _convert(self, node: Any, is_expanded: bool) -> Expr:
        if node.is_Rational:
            return self._translation.ours(node)
        if node.is_Add or node.is_Mul:
            args = [self._polynomial(arg, is_expanded=is_expanded) for arg in node.args]
            return build("Plus" if node.is_Add else "Times", *args)
        if node.is_Pow and node.exp.is_Integer and (node.exp > 0 or node.base.is_Symbol):
            return self._polynomial(node.base, is_expanded=is_expanded) ** int(node.exp)
        if node.is_Atom:
            require(node.is_finite is not False and node is not sympy.nan, "infinities")
        if is_expanded or node.is_Atom or is_plain_derivative(node):
            return self._translation.stand_in(node)
        return self._polynomial(self._kernel(node), is_expanded=True)

    def _kernel(self, node: Any) -> Any:
        if _is_power_of_sum(node) and node.exp.is_Integer:
            return 1 / self.expanded(node.base**-node.exp)
        is_entered = isinstance(node, sympy.Function | sympy.Pow) and not isinstance(node, sympy.Piecewise)
        if not is_entered or not all(isinstance(arg, sympy.Expr) for arg in node.args):
            return node.expand()
        entered = with_insides(node, self.expanded)
        has_rules = entered.is_Pow or isinstance(entered, sympy.exp | sympy.log)
        return entered.expand() if has_rules or entered.func != node.func else entered

    def _over_one_sum(self, term: Any) -> Any:
        if not term.is_Mul or not any(_is_power_of_sum(part) and part.exp.is_Integer for part in term.args):
            return term
        numerator, denominator = sympy.fraction(term)
        return numerator / self.expanded(denominator)

    def expanded(self, value: Any) -> Any:
        for _ in range(_MOST_PASSES):
            value = self._translation.theirs(
                current_context().expand(self._polynomial(value)), factored=False
            )
            terms = sympy.Add.make_args(value)
            if not any(map(_has_product_of_sum, terms)):
                joined = tuple(map(self._over_one_sum, terms))
                return value if joined == terms else sympy.Add(*joined)
        return value


def expanded(values: list[Any]) -> list[Any]:
    expansion = _Expansion(has_order_terms=any(value.has(sympy.Order) for value in values))

    def one(value: Any) -> Any:
        if value.is_Relational:
            return value.func(*map(one, value.args))
        require_scalar(value)
        return expansion.expanded(value)

    return list(map(one, values))
