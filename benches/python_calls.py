"""What the Python package adds to a call, and what it saves in a script that uses SymPy."""

import importlib.util
import time
import timeit
from collections.abc import Callable, Iterator
from typing import Any

import mathilda

from systems import Systems
from tables import Row, at_most, duration


def best(statement: str, **names: Any) -> float:
    count = 2000
    return min(timeit.repeat(statement, number=count, repeat=25, globals=names)) / count


def with_sympy(simplify: Callable[[Any], Any]) -> float:
    """The example of the README."""
    import sympy

    r, t, p = sympy.symbols("r t p", positive=True)
    place = r * sympy.Matrix([sympy.sin(t) * sympy.cos(p), sympy.sin(t) * sympy.sin(p), sympy.cos(t)])
    jacobian = place.jacobian([r, t, p])
    metric = jacobian.T * jacobian
    sympy.core.cache.clear_cache()
    start = time.perf_counter()
    result = simplify(metric)
    seconds = time.perf_counter() - start
    if result != sympy.diag(1, r**2, r**2 * sympy.sin(t) ** 2):
        raise SystemExit(f"the metric came out as {result}")
    return seconds


def rows(systems: Systems) -> Iterator[Row]:
    x, y = mathilda.symbols("x y")
    if importlib.util.find_spec("symengine"):
        import symengine

        theirs = symengine.symbols("x y")
        for statement in ("x + y", "x * y", "x**2"):
            ours = best(statement, x=x, y=y)
            ratio = ours / best(statement, x=theirs[0], y=theirs[1])
            yield [f"`{statement}` ({duration(ours)}), over SymEngine's time", *at_most(ratio, 1.5)]
    source = "Cancel[(x^2 - 1)/(x - 1)]"
    ratio = best("eval(source)", eval=mathilda.eval, source=source) / systems.ours("repeat", source).seconds
    yield [f"`{source}`, over the time from C", *at_most(ratio, 2)]

    import sympy

    seconds = [
        min(with_sympy(simplify) for _ in range(5)) for simplify in (mathilda.simplify, sympy.simplify)
    ]
    label = f"`simplify` of the README's SymPy matrix ({duration(seconds[0])}), over SymPy's time"
    yield [label, *at_most(seconds[0] / seconds[1], 1)]
