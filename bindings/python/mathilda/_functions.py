"""The methods of Context as functions, which compute in the calling thread's own context.

Those that SymPy has under the same name also take its expressions and matrices, and then return such.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, overload

from ._compiled import Compiled
from ._context import Equality, current_context
from ._drop_in import is_sympy, through_sympy
from ._expr import Expr, ExprLike, build


def eval(source: str) -> Expr:
    return current_context().eval(source)


def parse(source: str) -> Expr:
    return current_context().parse(source)


def parse_infix(source: str, names: Sequence[str] | None = None) -> Expr:
    return current_context().parse_infix(source, names)


def call(head: str | Expr, /, *args: ExprLike, **options: ExprLike) -> Expr:
    return current_context().call(head, *args, **options)


@overload
def together(expr: ExprLike) -> Expr: ...
@overload
def together(expr: Any) -> Any: ...
def together(expr: Any) -> Any:
    operation = current_context().together
    return through_sympy(operation, expr) if is_sympy(expr) else operation(expr)


@overload
def cancel(expr: ExprLike) -> Expr: ...
@overload
def cancel(expr: Any) -> Any: ...
def cancel(expr: Any) -> Any:
    operation = current_context().cancel
    return through_sympy(operation, expr) if is_sympy(expr) else operation(expr)


@overload
def expand(expr: ExprLike) -> Expr: ...
@overload
def expand(expr: Any) -> Any: ...
def expand(expr: Any) -> Any:
    operation = current_context().expand
    return through_sympy(operation, expr) if is_sympy(expr) else operation(expr)


@overload
def factor(expr: ExprLike) -> Expr: ...
@overload
def factor(expr: Any) -> Any: ...
def factor(expr: Any) -> Any:
    operation = current_context().factor
    return through_sympy(operation, expr) if is_sympy(expr) else operation(expr)


@overload
def apart(expr: ExprLike, variable: Expr | None = None) -> Expr: ...
@overload
def apart(expr: Any, variable: Any = None) -> Any: ...
def apart(expr: Any, variable: Any = None) -> Any:
    operation = current_context().apart
    return through_sympy(operation, expr, variable) if is_sympy(expr) else operation(expr, variable)


@overload
def simplify(expr: ExprLike, assumptions: ExprLike | None = None) -> Expr: ...
@overload
def simplify(expr: Any, assumptions: Any = None) -> Any: ...
def simplify(expr: Any, assumptions: Any = None) -> Any:
    operation = current_context().simplify
    return (
        through_sympy(operation, expr, assumptions, with_facts=True)
        if is_sympy(expr)
        else operation(expr, assumptions)
    )


def diff(expr: ExprLike, *variables: ExprLike) -> Expr:
    return Expr(expr).diff(*variables)


def N(expr: ExprLike, digits: int | None = None) -> Expr:
    return Expr(expr).evalf(digits)


def Eq(a: ExprLike, b: ExprLike) -> Expr:
    return build("Equal", a, b)


def Ne(a: ExprLike, b: ExprLike) -> Expr:
    return build("Unequal", a, b)


def Rational(numerator: int, denominator: int = 1) -> Expr:
    return Expr(numerator) / denominator


def differentiate(expr: ExprLike, variable: Expr) -> Expr:
    return current_context().differentiate(expr, variable)


def substitute(expr: ExprLike, values: Mapping[Expr, ExprLike]) -> Expr:
    return current_context().substitute(expr, values)


def check_equal(a: ExprLike, b: ExprLike, assumptions: ExprLike | None = None) -> Equality:
    return current_context().check_equal(a, b, assumptions)


def compile(expr: ExprLike, variables: Sequence[Expr]) -> Compiled:
    return current_context().compile(expr, variables)
