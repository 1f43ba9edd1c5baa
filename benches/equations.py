"""Polynomial equations and eigenvalues, beside SymPy and Maxima."""

import json
import random
import sys
from collections.abc import Iterator
from functools import partial

from systems import PEERS, Measurement, Outcome, Systems, in_turns, measure
from tables import Row, at_least, duration

HEADER = ["input", "Mathilda", "SymPy", "Maxima", "our speed over the quicker"]
KATSURA = [
    "a + 2*b + 2*c + 2*d - 1",
    "a^2 + 2*b^2 + 2*c^2 + 2*d^2 - a",
    "2*a*b + 2*b*c + 2*c*d - b",
    "b^2 + 2*a*c + 2*b*d - c",
]
DEGREE, ORDER = 50, 30
LEAST_SPEED = 10


def row(systems: Systems, label: str, count: int, calls: tuple[str, str, str]) -> Row:
    """Each system finds the solutions exactly, if it can, and then their values. It gives their count."""
    source, sympy_call, maxima_call = calls
    ours, maxima = in_turns(
        partial(systems.ours, "eval", f"Length[N[{source}]]"),
        partial(systems.maxima_call, f"length({maxima_call})"),
    )
    if int(ours.result) != count:
        sys.exit(f"{label}: {ours.result} solutions")
    peers: list[Outcome] = [
        measure([sys.executable, str(PEERS / "sympy_equations.py"), systems.file(sympy_call)]),
        maxima,
    ]
    cells, speeds = [], []
    for peer in peers:
        if not isinstance(peer, Measurement):
            cells.append(peer)
        elif peer.result.strip() != str(count):
            cells.append("not solved")
        else:
            speeds.append(peer.seconds / ours.seconds)
            cells.append(f"{speeds[-1]:.1f}×")
    verdict = "; ".join(at_least(min(speeds), LEAST_SPEED)) if speeds else ""
    return [label, duration(ours.seconds), *cells, verdict]


def rows(systems: Systems, seed: int) -> Iterator[Row]:
    chance = random.Random(seed)
    coefficients = [chance.randint(1, 9) * chance.choice((1, -1)) for _ in range(DEGREE + 1)]
    polynomial = " + ".join(f"({coefficient})*x^{n}" for n, coefficient in enumerate(coefficients))
    calls = (
        f"Solve[{polynomial} == 0, x]",
        json.dumps(["roots", polynomial]),
        f"float(solve({polynomial}, x))",
    )
    yield row(systems, f"a polynomial of degree {DEGREE}", DEGREE, calls)

    system = ", ".join(KATSURA)
    calls = (
        f"Solve[{{{system}}} == 0, {{a, b, c, d}}]",
        json.dumps(["system", KATSURA]),
        f"float(solve([{system}], [a, b, c, d]))",
    )
    yield row(systems, "Katsura's system in 4 unknowns", 8, calls)

    matrix = [[chance.randint(-9, 9) for _ in range(ORDER)] for _ in range(ORDER)]
    calls = (
        f"Eigenvalues[{str(matrix).replace('[', '{').replace(']', '}')}]",
        json.dumps(["eigenvalues", matrix]),
        f"first(append(eigenvalues(matrix({str(matrix)[1:-1]})), [[]]))",
    )
    yield row(systems, f"the eigenvalues of a {ORDER} × {ORDER} integer matrix", ORDER, calls)
