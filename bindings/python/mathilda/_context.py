"""Contexts, and the operations that compute in one."""

from __future__ import annotations

import enum
import operator
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from . import _native
from ._compiled import Compiled
from ._engine import Engine
from ._errors import ArgumentError
from ._expr import Expr, ExprLike, string, symbol, terminated


class Verdict(enum.Enum):
    UNKNOWN = 0
    PROVEN = 1
    REFUTED = 2


class Equality(NamedTuple):
    """The answer of check_equal, which is true only if proven. A refutation has a point."""

    verdict: Verdict
    point: dict[Expr, Expr] | None

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PROVEN


def _optional(value: ExprLike | None) -> list[Expr]:
    return [] if value is None else [Expr(value)]


def _count(value: int) -> int:
    """Within the range of C's integers, so that the library refuses what is too large."""
    return min(max(operator.index(value), 0), 2**63 - 1)


# A compiled expression may call one of these after its context is gone.
_numeric_functions: list[Callable[..., float]] = []


class Context:
    """Definitions and limits. Threads that share one take turns."""

    def __init__(
        self, *, timeout: float | None = None, threads: int | None = None, memory: int | None = None
    ) -> None:
        self._engine = Engine()
        self.set_limits(timeout=timeout, memory=memory)
        self.set_printer(print)
        if threads is not None:
            self._engine.run(_native.SET_THREADS, _count(threads))

    def set_limits(
        self,
        *,
        timeout: float | None = None,
        depth: int | None = None,
        recursion: int | None = None,
        iterations: int | None = None,
        integer_bits: int | None = None,
        size: int | None = None,
        memory: int | None = None,
    ) -> None:
        """Changes the limits that are given. The timeout is in seconds, and the memory in bytes."""
        if timeout is not None:
            self._engine.run(_native.SET_TIMEOUT, float(timeout))
        for limit, value in enumerate((depth, recursion, iterations, integer_bits, size, memory)):
            if value is not None:
                self._engine.run(_native.SET_LIMIT, limit, _count(value))

    def set_printer(self, printer: Callable[[str], object]) -> None:
        """Hands each line of `Print` to a function, which at first is `print`."""
        if not callable(printer):
            raise ArgumentError("the printer is not callable")
        self._engine.callbacks.append(printer)
        self._engine.run(_native.SET_PRINTER, printer)

    def interrupt(self) -> None:
        """Makes the running call raise CancelledError. Any thread may call this."""
        self._engine.cancel()

    def _compute(self, operation: int, *operands: object) -> Expr:
        result: Expr = self._engine.run(operation, *operands)
        return result

    def eval(self, source: str) -> Expr:
        """Reads and evaluates text in the Wolfram syntax."""
        return self._compute(_native.EVAL, source.encode(errors="surrogatepass"))

    def parse(self, source: str) -> Expr:
        """Reads text, and evaluates nothing."""
        return self._compute(_native.PARSE, source.encode(errors="surrogatepass"))

    def parse_infix(self, source: str, names: Sequence[str] | None = None) -> Expr:
        """Reads and evaluates a formula such as `k_on*exp(-t)`. With `names`, any other name is an error."""
        allowed = [string(terminated(name).decode()) for name in names or ()]
        text = source.encode(errors="surrogatepass")
        return self._compute(_native.PARSE_INFIX, text, int(names is not None), *allowed)

    def evaluate(self, expr: ExprLike) -> Expr:
        return self._compute(_native.EVALUATE, Expr(expr))

    def call(self, head: str | Expr, /, *args: ExprLike, **options: ExprLike) -> Expr:
        """Any function of the language, as in `call("Factor", p, Modulus=5)`."""
        rules = [self.call("Rule", symbol(name), value) for name, value in options.items()]
        function = symbol(head) if isinstance(head, str) else Expr(head)
        return self._compute(_native.CALL, function, *map(Expr, args), *rules)

    def together(self, expr: ExprLike) -> Expr:
        return self._compute(_native.TOGETHER, Expr(expr))

    def cancel(self, expr: ExprLike) -> Expr:
        return self._compute(_native.CANCEL, Expr(expr))

    def expand(self, expr: ExprLike) -> Expr:
        return self._compute(_native.EXPAND, Expr(expr))

    def factor(self, expr: ExprLike) -> Expr:
        return self._compute(_native.FACTOR, Expr(expr))

    def apart(self, expr: ExprLike, variable: Expr | None = None) -> Expr:
        return self.call("Apart", expr, *_optional(variable))

    def simplify(self, expr: ExprLike, assumptions: ExprLike | None = None) -> Expr:
        return self._compute(_native.SIMPLIFY, Expr(expr), *_optional(assumptions))

    def differentiate(self, expr: ExprLike, variable: Expr) -> Expr:
        return self._compute(_native.DIFFERENTIATE, Expr(expr), Expr(variable))

    def substitute(self, expr: ExprLike, values: Mapping[Expr, ExprLike]) -> Expr:
        """Replaces the keys by their values, all at once."""
        return self._compute(_native.SUBSTITUTE, Expr(expr), *map(Expr, [*values, *values.values()]))

    def check_equal(self, a: ExprLike, b: ExprLike, assumptions: ExprLike | None = None) -> Equality:
        verdict, rules = self._engine.run(_native.CHECK_EQUAL, Expr(a), Expr(b), *_optional(assumptions))
        point = None if rules is None else {rule.args[0]: rule.args[1] for rule in rules.args}
        return Equality(Verdict(verdict), point)

    def compile(self, expr: ExprLike, variables: Sequence[Expr]) -> Compiled:
        """An expression, or a list of them, as a function of NumPy arrays."""
        value = self.evaluate(expr)
        handle = self._engine.run(_native.COMPILE, value, *map(Expr, variables))
        return Compiled(handle, value.head == symbol("List"))

    def define(self, name: str, function: Callable[..., ExprLike | None]) -> None:
        """Makes a function callable as `name[...]`. It returns None to leave the call as it is.

        What it raises ends the evaluation, and is raised again.
        """

        def dispatch(*args: Expr) -> Expr | None:
            value = function(*args)
            return None if value is None else Expr(value)

        if not callable(function):
            raise ArgumentError(f"the function for {name} is not callable")
        self._engine.callbacks.append(dispatch)
        self._engine.run(_native.DEFINE, terminated(name), dispatch)

    def describe(
        self,
        name: str,
        *,
        derivatives: Sequence[Expr] = (),
        numeric: Callable[..., float] | None = None,
        c_name: str = "",
        tex: str = "",
    ) -> None:
        """Gives a function a derivative for each argument, such as `eval("2 #1 &")`, and its names.

        `N` and compiled expressions call `numeric` on floats. If it raises, the value is NaN.
        """
        if numeric is not None and not callable(numeric):
            raise ArgumentError(f"the function for {name} is not callable")
        functions = [] if numeric is None else [numeric]
        _numeric_functions.extend(functions)
        names = [string(terminated(text).decode()) for text in (c_name, tex)]
        self._engine.run(_native.DESCRIBE, terminated(name), *names, *map(Expr, derivatives), *functions)


class _Current(threading.local):
    def __init__(self) -> None:
        self.context = Context()


_current = _Current()


def current_context() -> Context:
    """The calling thread's own context, in which the functions of this package compute."""
    return _current.context
