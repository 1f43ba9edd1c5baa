"""Contexts, and the operations that compute in one."""

from __future__ import annotations

import enum
import threading
import weakref
from collections.abc import Callable, Mapping, Sequence
from ctypes import byref, c_int32, c_void_p, string_at
from typing import Any, NamedTuple

from ._abi import CompiledHandle, ExprHandle, HostFunction, Printer, lib
from ._compiled import Compiled
from ._engine import Engine
from ._errors import ArgumentError
from ._expr import Expr, ExprLike, array, symbol, terminated, wrap

_STATUS_INTERNAL = 6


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


def _optional(value: ExprLike | None) -> Expr | None:
    return None if value is None else Expr(value)


class Context:
    """Definitions and limits. Threads that share one take turns."""

    def __init__(self, *, timeout: float | None = None, threads: int | None = None) -> None:
        self._engine = Engine()
        self.set_limits(timeout=timeout)
        self.set_printer(print)
        if threads is not None:
            self._engine.run(lib.mathilda_context_set_threads, min(max(threads, 0), 1 << 31), warn=False)

    def set_limits(
        self,
        *,
        timeout: float | None = None,
        depth: int | None = None,
        recursion: int | None = None,
        iterations: int | None = None,
        integer_bits: int | None = None,
        size: int | None = None,
    ) -> None:
        """Changes the limits that are given. The timeout is in seconds."""
        if timeout is not None:
            self._engine.run(lib.mathilda_context_set_timeout, timeout, warn=False)
        for limit, value in enumerate((depth, recursion, iterations, integer_bits, size)):
            if value is not None:
                self._engine.run(
                    lib.mathilda_context_set_limit, limit, min(max(value, 0), 2**64 - 1), warn=False
                )

    def set_printer(self, printer: Callable[[str], object]) -> None:
        """Hands each line of `Print` to a function, which at first is `print`."""
        owner = weakref.proxy(self._engine)

        def dispatch(line: int, length: int, data: None) -> int:
            try:
                printer(string_at(line, length).decode())
            except BaseException as error:
                owner.raised = error
                return _STATUS_INTERNAL
            return 0

        callback = Printer(dispatch)
        self._engine.functions.append(callback)
        self._engine.run(lib.mathilda_context_set_printer, callback, None, None, warn=False)

    def interrupt(self) -> None:
        """Makes the running call raise CancelledError. Any thread may call this."""
        lib.mathilda_context_cancel(self._engine.handle)

    def _compute(self, function: Any, *arguments: Any) -> Expr:
        return wrap(self._engine.produce(function, *arguments, long=True))

    def eval(self, source: str) -> Expr:
        """Reads and evaluates text in the Wolfram syntax."""
        encoded = source.encode(errors="surrogatepass")
        return self._compute(lib.mathilda_eval_n, encoded, len(encoded))

    def parse(self, source: str) -> Expr:
        """Reads text, and evaluates nothing."""
        encoded = source.encode(errors="surrogatepass")
        return self._compute(lib.mathilda_parse_n, encoded, len(encoded))

    def evaluate(self, expr: ExprLike) -> Expr:
        return self._compute(lib.mathilda_evaluate, Expr(expr))

    def call(self, head: str | Expr, /, *args: ExprLike, **options: ExprLike) -> Expr:
        """Any function of the language, as in `call("Factor", p, Modulus=5)`."""
        rules = [self.call("Rule", symbol(name), value) for name, value in options.items()]
        function = symbol(head) if isinstance(head, str) else Expr(head)
        return self._compute(lib.mathilda_call, function, array([*args, *rules]), len(args) + len(rules))

    def together(self, expr: ExprLike) -> Expr:
        return self._compute(lib.mathilda_together, Expr(expr))

    def cancel(self, expr: ExprLike) -> Expr:
        return self._compute(lib.mathilda_cancel, Expr(expr))

    def expand(self, expr: ExprLike) -> Expr:
        return self._compute(lib.mathilda_expand, Expr(expr))

    def factor(self, expr: ExprLike) -> Expr:
        return self._compute(lib.mathilda_factor, Expr(expr))

    def simplify(self, expr: ExprLike, assumptions: ExprLike | None = None) -> Expr:
        return self._compute(lib.mathilda_simplify, Expr(expr), _optional(assumptions))

    def differentiate(self, expr: ExprLike, variable: Expr) -> Expr:
        return self._compute(lib.mathilda_differentiate, Expr(expr), Expr(variable))

    def substitute(self, expr: ExprLike, values: Mapping[Expr, ExprLike]) -> Expr:
        """Replaces the keys by their values, all at once."""
        old, new = array(list(values)), array(list(values.values()))
        return self._compute(lib.mathilda_substitute, Expr(expr), old, new, len(values))

    def check_equal(self, a: ExprLike, b: ExprLike, assumptions: ExprLike | None = None) -> Equality:
        verdict, rules = c_int32(), ExprHandle()
        arguments = Expr(a), Expr(b), _optional(assumptions), byref(verdict), byref(rules)
        self._engine.run(lib.mathilda_check_equal, *arguments, long=True)
        point = {rule.args[0]: rule.args[1] for rule in wrap(rules).args} if rules.value else None
        return Equality(Verdict(verdict.value), point)

    def compile(self, expr: ExprLike, variables: Sequence[Expr]) -> Compiled:
        """An expression, or a list of them, as a function of NumPy arrays."""
        value, handle = self.evaluate(expr), CompiledHandle()
        self._engine.run(
            lib.mathilda_compile, value, array(variables), len(variables), byref(handle), long=True
        )
        return Compiled(handle, value.head == symbol("List"))

    def define(self, name: str, function: Callable[..., ExprLike | None]) -> None:
        """Makes a function callable as `name[...]`. It returns None to leave the call as it is.

        What it raises ends the evaluation, and is raised again. It may run on another thread.
        """
        owner = weakref.proxy(self._engine)

        def dispatch(context: int, arguments: Any, count: int, data: None, result: Any) -> int:
            try:
                value = function(*(_copied(arguments[at]) for at in range(count)))
                return 0 if value is None else int(lib.mathilda_expr_clone(Expr(value), result))
            except BaseException as error:
                owner.raised = error
                return _STATUS_INTERNAL

        if not callable(function):
            raise ArgumentError(f"the function for {name} is not callable")
        callback = HostFunction(dispatch)
        self._engine.functions.append(callback)
        self._engine.run(lib.mathilda_register_function, terminated(name), callback, None, None, warn=False)


def _copied(address: int) -> Expr:
    handle = ExprHandle()
    lib.mathilda_expr_clone(c_void_p(address), byref(handle))
    return wrap(handle)


class _Current(threading.local):
    def __init__(self) -> None:
        self.context = Context()


_current = _Current()


def current_context() -> Context:
    """The calling thread's own context, in which the functions of this package compute."""
    return _current.context
