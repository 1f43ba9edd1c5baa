"""Determinants and a linear system, beside the plain methods on FLINT and the peers' own."""

import itertools
import random
from collections.abc import Iterator
from functools import partial

from checking import SEEDS, eliminated, values
from inputs import Workload
from systems import Measurement, Systems, in_turns
from tables import Row, at_most, our_cell, peer_cell

HEADER = ["input", "Mathilda", "bare FLINT", "GiNaC", "SymEngine", "Maxima", "our time"]
Matrix = list[list[str]]


def affine(draw: random.Random, names: str) -> str:
    return "+".join(f"{draw.randint(1, 9)}{factor}" for factor in ["", *(f"*{name}" for name in names)])


def grid_admittances(columns: int, lines: int) -> Matrix:
    """Each branch of the grid has its own conductance, and each node has `s` to the ground."""
    nodes = list(itertools.product(range(lines), range(columns)))
    branches = [
        {a, b} for a, b in itertools.combinations(nodes, 2) if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1
    ]

    def entry(a: tuple[int, int], b: tuple[int, int]) -> str:
        touching = [f"g{k}" for k, branch in enumerate(branches) if {a, b} <= branch]
        return "+".join(["s", *touching]) if a == b else "-".join(["0", *touching])

    return [[entry(a, b) for b in nodes] for a in nodes]


def band_with_right_side(draw: random.Random, size: int) -> Matrix:
    def line(i: int) -> list[str]:
        return [affine(draw, "ds") if abs(i - j) in (0, 1, 4) else "0" for j in range(size)]

    return [[*line(i), affine(draw, "d")] for i in range(size)]


def braced(entries: list[str]) -> str:
    return "{" + ",".join(entries) + "}"


def calls(matrix: Matrix) -> tuple[str, str]:
    """In our syntax and in Maxima's."""
    size = len(matrix)
    square = [braced(row[:size]) for row in matrix]
    if len(matrix[0]) == size:
        listed = ",".join(square).translate(str.maketrans("{}", "[]"))
        return f"Det[{braced(square)}]", f"block([ratmx: true], determinant(matrix({listed})))"
    unknowns = [f"u{k}" for k in range(size)]
    equations = ["+".join(f"({row[k]})*u{k}" for k in range(size)) + f"={row[size]}" for row in matrix]
    return (
        f"LinearSolve[{braced(square)},{braced([row[size] for row in matrix])}]",
        f"map(rhs, linsolve([{','.join(equations)}], [{','.join(unknowns)}]))",
    )


def rows(systems: Systems, seed: int) -> Iterator[Row]:
    draw = random.Random(seed)
    for name, method, matrix in (
        ("det_dense", "bareiss", [[affine(draw, "xyz") for _ in range(14)] for _ in range(14)]),
        ("det_circuit", "minors", grid_admittances(4, 3)),
        ("solve_banded", "solve", band_with_right_side(draw, 24)),
    ):
        workload = Workload("LinearSolve" if method == "solve" else "Det", braced(list(map(braced, matrix))))
        expected = tuple(
            value for at in SEEDS for value in eliminated([values(braced(row), at) for row in matrix])
        )
        source, in_maxima = calls(matrix)
        ours, flint = in_turns(
            partial(systems.ours, "eval", source), partial(systems.flint_on_list, method, workload.body)
        )
        peers = [
            flint,
            systems.ginac(workload),
            systems.python("symengine")(workload),
            systems.maxima_call(in_maxima),
        ]
        verdict = at_most(ours.seconds / flint.seconds, 1) if isinstance(flint, Measurement) else []
        cells = [peer_cell(peer, ours, expected) for peer in peers]
        yield [name, our_cell(name, ours, expected), *cells, " of FLINT; ".join(verdict)]
