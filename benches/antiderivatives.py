"""Simplify on the derivatives of known antiderivatives, beside SymPy's simplify.

A line of the file is an integrand, its variable and an antiderivative, with tabs between them.
"""

import contextlib
import re
import resource
import signal
import statistics
import subprocess
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import mathilda
from mathilda import Expr, Kind

SYMPY_PROBLEMS = 100
SYMPY_SECONDS = 5
ELEMENTARY = re.compile(r"Sqrt|Log|Exp|Abs|(Arc)?(Sin|Cos|Tan|Cot|Sec|Csc)h?")


class Problem(NamedTuple):
    integrand: str
    derivative: str


class Outcome(NamedTuple):
    """The result's size over the integrand's, whether the difference became 0, and Simplify's seconds."""

    ratio: float
    is_zero: bool
    is_wrong: bool
    seconds: float


def read_problems(path: Path) -> list[Problem]:
    problems = []
    for line in path.read_text().splitlines():
        integrand, variable, antiderivative = line.split("\t")
        if all(ELEMENTARY.fullmatch(head) for head in re.findall(r"([\w$']+|\])\[", line)):
            problems.append(Problem(integrand, f"D[{antiderivative}, {variable}]"))
    return problems


def size(expr: Expr) -> int:
    if expr.kind in (Kind.RATIONAL, Kind.COMPLEX):
        return 1 + sum(map(size, expr.number_parts()))
    return len(str(expr)) if expr.kind is Kind.INTEGER else 1 + sum(map(size, expr.args))


def outcome(problem: Problem, result: Expr, is_zero: bool, seconds: float) -> Outcome:
    verdict = mathilda.check_equal(mathilda.eval(problem.derivative), result).verdict
    ratio = size(result) / size(mathilda.eval(problem.integrand))
    return Outcome(ratio, is_zero, verdict is mathilda.Verdict.REFUTED, seconds)


def run(command: str, source: str) -> tuple[str, float]:
    """The output and the CPU time of a whole command."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = subprocess.run([command, "-e", source], capture_output=True, text=True, check=True).stdout
    return output.strip(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def ours(command: str, problem: Problem) -> Outcome:
    result, seconds = run(command, f"Simplify[{problem.derivative}]")
    difference, _ = run(command, f"Simplify[{problem.derivative} - ({problem.integrand})]")
    return outcome(problem, mathilda.eval(result), difference in ("0", "0."), seconds)


@contextlib.contextmanager
def time_limit() -> Iterator[None]:
    def expire(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, SYMPY_SECONDS, 0.1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def by_sympy(formula: Expr) -> tuple[Expr, float]:
    """The formula itself, if SymPy fails or runs out of time."""
    import sympy

    theirs = mathilda.to_sympy(formula)
    sympy.core.cache.clear_cache()
    start = time.perf_counter()
    with contextlib.suppress(Exception), warnings.catch_warnings(action="ignore"):
        with time_limit():
            theirs = sympy.simplify(theirs)
        formula = mathilda.from_sympy(theirs)
    return formula, time.perf_counter() - start


def sympys(problem: Problem) -> Outcome:
    derivative = mathilda.eval(problem.derivative)
    result, seconds = by_sympy(derivative)
    difference, _ = by_sympy(derivative - mathilda.eval(problem.integrand))
    return outcome(problem, result, str(difference) == "0", seconds)


def summary(name: str, outcomes: list[Outcome]) -> list[str]:
    def share(count: int) -> str:
        return f"{100 * count / len(outcomes):.1f} %"

    return [
        f"{name}, {len(outcomes)} problems",
        share(sum(own.ratio <= 1 for own in outcomes)),
        share(sum(own.ratio > 2 for own in outcomes)),
        share(sum(own.is_zero for own in outcomes)),
        str(sum(own.is_wrong for own in outcomes)),
        f"{1000 * statistics.median(own.seconds for own in outcomes):.3g} ms",
    ]


HEADER = ["system", "no larger", "over twice", "difference 0", "refuted", "median time", "over Together"]


def rows(command: str, path: Path) -> Iterator[list[str]]:
    problems = read_problems(path)
    outcomes = [ours(command, problem) for problem in problems]
    together = sum(run(command, f"Together[{problem.derivative}]")[1] for problem in problems)
    yield [*summary("Mathilda", outcomes), f"{sum(own.seconds for own in outcomes) / together:.2f}"]
    yield [*summary("Mathilda", outcomes[:SYMPY_PROBLEMS]), ""]
    yield [*summary("SymPy", list(map(sympys, problems[:SYMPY_PROBLEMS]))), ""]
