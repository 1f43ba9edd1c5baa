"""SymPy's sums, products and powers.

Its constructors ask each operand many questions, which takes longer than most of our operations. Where the
operands show that it would only sort them, that is done here.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import sympy

# These have no arithmetic of their own, as O terms, infinities and matrices do.
_PLAIN = (sympy.Symbol, sympy.Function, sympy.Derivative, sympy.Indexed, sympy.NumberSymbol)
_IN_ORDER = functools.cmp_to_key(sympy.Basic.compare)


def _number_and_others(operands: list[Any]) -> tuple[list[Any], list[Any]]:
    return (operands[:1], operands[1:]) if operands and operands[0].is_Rational else ([], operands)


def _are_unlike(operands: list[Any], kind_of: Callable[[Any], Any]) -> bool:
    """Operands of one kind combine, and one of the kind None may combine with any."""
    kinds = set(map(kind_of, operands))
    return None not in kinds and len(kinds) == len(operands)


def _kind_of_term(term: Any) -> Any:
    if not term.is_commutative:
        return None
    if term.is_Mul:
        return term.args[1:] if term.args[0].is_Number else term.args
    return (term,) if term.is_Pow or isinstance(term, _PLAIN) else None


def _kind_of_factor(factor: Any) -> Any:
    if not factor.is_commutative or factor.is_Mul:
        return None
    base, exponent = factor.as_base_exp()
    if base.is_Integer and exponent is sympy.S.Half:
        return "the square root of an integer"
    return base if base.is_Add or isinstance(base, _PLAIN) else None


def sum_of(terms: list[Any]) -> Any:
    number, others = _number_and_others(terms)
    if not _are_unlike(others, _kind_of_term) or number == [sympy.S.Zero]:
        return sympy.Add(*terms)
    return sympy.Add(*number, *sorted(others, key=_IN_ORDER), evaluate=False)


def product_of(factors: list[Any]) -> Any:
    number, others = _number_and_others(factors)
    is_distributed = len(others) == 1 and others[0].is_Add
    if is_distributed or not _are_unlike(others, _kind_of_factor) or number in ([0], [1]):
        return sympy.Mul(*factors)
    return sympy.Mul(*number, *sorted(others, key=_IN_ORDER), evaluate=False)


def power_of(operands: list[Any]) -> Any:
    base, exponent = operands
    is_of_sum = base.is_Add and exponent.is_Rational and exponent not in (0, 1) and not base.is_number
    if is_of_sum and not any(term.is_infinite for term in _coefficients(base)):
        return sympy.Pow(base, exponent, evaluate=False)
    return sympy.Pow(base, exponent)


def _coefficients(total: Any) -> list[Any]:
    """Those that are not rational."""
    leading = (term.args[0] if term.is_Mul else term for term in total.args)
    return [number for number in leading if number.is_Number and not number.is_Rational]
