"""Recorded calls of SymPy's functions, made on SymPy and on `mathilda.sympy` in turn."""

import json
import signal
import statistics
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from tables import Row, at_least, at_most

# The others, such as `trigsimp` and `radsimp`, are compared with our `simplify`.
OWN_FUNCTIONS = ("cancel", "together", "factor", "apart", "expand")
SYMPY_SECONDS = 5
# The two sides alternate, so that a slow spell of the machine falls on both.
CALLS_IN_A_TURN = 25


class Late(BaseException):
    pass


def stop(*_: object) -> None:
    raise Late


def timed(function: Callable[..., Any], make_args: Callable[[], list[Any]]) -> tuple[float, Any]:
    """SymPy's cache holds only what making the input put there. `None` is a result that came too late."""
    import sympy

    sympy.core.cache.clear_cache()
    args = make_args()
    signal.signal(signal.SIGALRM, stop)
    signal.alarm(SYMPY_SECONDS)
    start = time.perf_counter()
    try:
        result = function(*args)
    except Late:
        result = None
    finally:
        signal.alarm(0)
    return time.perf_counter() - start, result


def rows(path: Path) -> Iterator[Row]:
    """Each line is JSON, with `operation`, `input` as `srepr` writes it, and perhaps `variable`."""
    import sympy
    from sympy.functions.elementary.piecewise import ExprCondPair
    from sympy.functions.special.hyper import TupleArg

    import mathilda.sympy

    warnings.simplefilter("ignore")
    names = vars(sympy) | {"ExprCondPair": ExprCondPair, "TupleArg": TupleArg, "Str": sympy.core.symbol.Str}
    for simplify in (sympy.simplify, mathilda.sympy.simplify):
        simplify(sympy.sin(sympy.Dummy()) + 1)
    records = list(map(json.loads, path.read_text().splitlines()))

    def replay(function: Callable[..., Any], record: dict[str, str]) -> tuple[float, Any]:
        return timed(
            function, lambda: [eval(record[key], names) for key in ("input", "variable") if key in record]
        )

    def with_sympys_answers() -> Iterator[tuple[dict[str, str], tuple[float, Any]]]:
        for start in range(0, len(records), CALLS_IN_A_TURN):
            turn = records[start : start + CALLS_IN_A_TURN]
            answers = [replay(getattr(sympy, record["operation"]), record) for record in turn]
            yield from zip(turn, answers, strict=True)

    speeds, larger, declined = [], 0, 0
    for record, (their_time, theirs) in with_sympys_answers():
        name = record["operation"] if record["operation"] in OWN_FUNCTIONS else "simplify"
        try:
            with mathilda.sympy.strict():
                our_time, ours = replay(getattr(mathilda.sympy, name), record)
        except mathilda.sympy.UnsupportedError:
            our_time, ours = their_time, theirs
            declined += 1
        speeds.append(their_time / our_time)
        larger += theirs is not None and (ours is None or sympy.count_ops(ours) > sympy.count_ops(theirs))
    percent = "{:.1%}".format
    yield [f"Median speed over SymPy's, on {len(speeds)} calls", *at_least(statistics.median(speeds), 10)]
    yield ["Results with a larger `count_ops`", *at_most(larger / len(speeds), 0.02, percent)]
    yield ["Calls that go to SymPy's own function", *at_most(declined / len(speeds), 0.03, percent)]
