"""Simplify beside SymPy's simplify, on the cases that have no assumptions and no options."""

import contextlib
import re
import signal
import time
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import mathilda
from mathilda import Expr, Kind

from systems import ROOT, TIME_LIMIT


class Case(NamedTuple):
    source: str
    reference: str | None

    def subject(self) -> Expr | None:
        call = mathilda.parse(self.source)
        return call.args[0] if str(call.head) == "Simplify" and len(call.args) == 1 else None

    def is_right(self, result: Expr) -> bool:
        """Whether no point shows a changed value, and the result is no larger than the reference."""
        subject = self.subject()
        assert subject is not None
        if mathilda.check_equal(subject, result).verdict is mathilda.Verdict.REFUTED:
            return False
        return self.reference is None or size(result) <= size(mathilda.eval(self.reference))


def read_cases(name: str) -> list[Case]:
    lines = (ROOT / "tests" / "cases" / f"{name}.cases").read_text().splitlines()
    parts = (re.split(r"  (?:==>|<=>)  ", line) for line in lines if line and not line.startswith("#"))
    return [Case(part[0], part[1] if part[1:] else None) for part in parts]


def size(expr: Expr) -> int:
    if expr.kind in (Kind.RATIONAL, Kind.COMPLEX):
        return 1 + sum(map(size, expr.number_parts()))
    return len(str(expr)) if expr.kind is Kind.INTEGER else 1 + sum(map(size, expr.args))


@contextlib.contextmanager
def time_limit() -> Iterator[None]:
    def expire(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, expire)
    signal.alarm(TIME_LIMIT)
    try:
        yield
    finally:
        signal.alarm(0)


def with_sympy(case: Case) -> tuple[float, bool]:
    """Seconds for simplify alone, with an empty cache, and whether its result is right."""
    import sympy

    subject = case.subject()
    assert subject is not None
    formula = mathilda.to_sympy(subject)
    sympy.core.cache.clear_cache()
    start = time.perf_counter()
    try:
        with time_limit():
            result = sympy.simplify(formula)
        seconds = time.perf_counter() - start
        with warnings.catch_warnings(action="ignore"):
            return seconds, case.is_right(mathilda.from_sympy(result))
    except (TimeoutError, TypeError, mathilda.ArgumentError):
        return time.perf_counter() - start, False
