"""The methods of Context as functions, which compute in the calling thread's own context."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ._compiled import Compiled
from ._context import Equality, current_context
from ._expr import Expr, ExprLike


def eval(source: str) -> Expr:
    return current_context().eval(source)


def parse(source: str) -> Expr:
    return current_context().parse(source)


def call(head: str | Expr, /, *args: ExprLike, **options: ExprLike) -> Expr:
    return current_context().call(head, *args, **options)


def together(expr: ExprLike) -> Expr:
    return current_context().together(expr)


def cancel(expr: ExprLike) -> Expr:
    return current_context().cancel(expr)


def expand(expr: ExprLike) -> Expr:
    return current_context().expand(expr)


def factor(expr: ExprLike) -> Expr:
    return current_context().factor(expr)


def simplify(expr: ExprLike, assumptions: ExprLike | None = None) -> Expr:
    return current_context().simplify(expr, assumptions)


def differentiate(expr: ExprLike, variable: Expr) -> Expr:
    return current_context().differentiate(expr, variable)


def substitute(expr: ExprLike, values: Mapping[Expr, ExprLike]) -> Expr:
    return current_context().substitute(expr, values)


def check_equal(a: ExprLike, b: ExprLike, assumptions: ExprLike | None = None) -> Equality:
    return current_context().check_equal(a, b, assumptions)


def compile(expr: ExprLike, variables: Sequence[Expr]) -> Compiled:
    return current_context().compile(expr, variables)
