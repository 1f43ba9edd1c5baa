"""Simplification and the forms of fractions, with SymPy's meanings."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy
from sympy.concrete.expr_with_limits import ExprWithLimits

from .._context import current_context
from .._expr import Expr, build, symbol
from ._entering import Entering, is_plain_derivative, with_insides
from ._expansion import expanded
from ._serving import require, require_scalar

_SIMPLIFY = symbol("Simplify")
_BY_OPERATIONS = build("Rule", symbol("ComplexityFunction"), symbol("OperationCount"))


def _simplified_by(translation: Entering, values: list[Any]) -> list[Any]:
    given = [translation.ours(value) for value in values]
    results = current_context().call(_SIMPLIFY, given, translation.facts(), _BY_OPERATIONS).args
    # Where we find nothing, the user's way of writing may be the shorter one.
    return [
        _shorter(value, translation.theirs(result)) if result == expr else translation.theirs(result)
        for value, expr, result in zip(values, given, results, strict=True)
    ]


def _shorter(old: Any, new: Any) -> Any:
    return old if old != new and sympy.count_ops(old) < sympy.count_ops(new) else new


def _with_one_polar_factor(product: Any) -> Any:
    """We have no Riemann surface of the logarithm, on which these multiply."""
    polar, others = sympy.sift(product.args, lambda factor: isinstance(factor, sympy.exp_polar), binary=True)
    if len(polar) < 2:
        return product
    return sympy.Mul(*others, sympy.exp_polar(sympy.Add(*(factor.exp for factor in polar))))


def simplified(values: list[Any], *, doit: bool) -> list[Any]:
    def inside(part: Any) -> Any:
        if is_plain_derivative(part):
            return part
        part = with_insides(part, lambda inner: simplified([inner], doit=doit)[0])
        is_pending = isinstance(part, sympy.Derivative | sympy.Subs | sympy.Limit | ExprWithLimits)
        return part.doit() if doit and is_pending else part

    # A float is first a constant, so that it makes nothing else inexact. As a number it may cancel more.
    translation = Entering(values, inside)
    if translation.is_given(sympy.exp_polar):
        values = [value.replace(lambda part: part.is_Mul, _with_one_polar_factor) for value in values]
    results = _simplified_by(translation, values)
    if not translation.has_floats():
        return results
    inexact = _simplified_by(Entering(values, inside, keeps_floats=False), values)
    return [min(pair, key=sympy.count_ops) for pair in zip(results, inexact, strict=True)]


def _fraction(value: Any, *, keeps_floats: bool = False) -> tuple[Entering, Expr]:
    require_scalar(value)
    translation = Entering([value], None, keeps_floats=keeps_floats)
    return translation, translation.ours(value)


def _on_sides(value: Any, operation: Callable[[Any], Any]) -> Any:
    return value.func(*map(operation, value.args)) if value.is_Relational else operation(value)


def cancelled(value: Any) -> Any:
    """One fraction of two expanded polynomials."""
    translation, expr = _fraction(value)
    fraction = current_context().together(expr)
    parts = [
        translation.theirs(build(part, fraction), factored=False) for part in ("Numerator", "Denominator")
    ]
    numerator, denominator = expanded(parts)
    if denominator.could_extract_minus_sign():
        numerator, denominator = -numerator, -denominator
    return numerator / denominator


def joined(value: Any) -> Any:
    """One fraction, with its denominator in factors."""

    def operation(side: Any) -> Any:
        translation, expr = _fraction(side, keeps_floats=True)
        fraction = current_context().together(expr)
        numerator = current_context().call("Numerator", fraction)
        denominator = current_context().factor(build("Denominator", fraction))
        forms = [current_context().factor(numerator), build("FactorTerms", numerator)]
        return translation.theirs(
            min(forms, key=lambda form: int(build("OperationCount", form))) / denominator
        )

    return _on_sides(value, operation)


def _is_root_of_sum(part: Any) -> bool:
    return bool(part.is_Pow and part.base.is_Add and part.exp.is_Rational and not part.exp.is_Integer)


def factored(value: Any) -> Any:
    def operation(side: Any) -> Any:
        translation, expr = _fraction(
            side.replace(_is_root_of_sum, lambda root: operation(root.base) ** root.exp)
        )
        return translation.theirs(current_context().factor(expr))

    return _on_sides(value, operation)


def in_partial_fractions(value: Any, variable: Any) -> Any:
    translation, expr = _fraction(value)
    if variable is None:
        require(len(value.free_symbols) == 1, "apart with no variable named")
        (variable,) = value.free_symbols
    require(variable.is_Symbol and value.is_rational_function(variable), "what is no rational function")
    x = translation.ours(variable)
    whole = current_context().apart(expr, x)
    terms = whole.args if whole.head == symbol("Plus") else [whole]
    return sympy.Add(*(translation.theirs(current_context().factor(term), factored=False) for term in terms))
