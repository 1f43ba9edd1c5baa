"""Counts of operations beside FORM's and SymPy's, and the compiled evaluator beside SymEngine's LLVM code."""

import importlib.util
import re
import time
import timeit
from collections.abc import Iterator
from functools import partial

import numpy

import mathilda
from mathilda import Expr

from systems import Systems, names_in
from tables import Row, at_most, duration

HIGH_EFFORT = 48
COUNTS_HEADER = ["input", "Mathilda", f"with `Effort -> {HIGH_EFFORT}`", "peers"]
# The position of the tip, from the Denavit-Hartenberg matrices of a general arm with right-angled twists.
ARM = """link[q_, d_, a_, s_] :=
        {{Cos[q], 0, s Sin[q], a Cos[q]}, {Sin[q], 0, -s Cos[q], a Sin[q]}, {0, s, 0, d}, {0, 0, 0, 1}};
    pose = link[q1, d1, a1, 1] . link[q2, d2, a2, -1] . link[q3, d3, a3, 1] .
        link[q4, d4, a4, -1] . link[q5, d5, a5, 1] . link[q6, d6, a6, -1];
    Flatten[D[pose[[1 ;; 3, 4]], {{q1, q2, q3, q4, q5, q6}}]]"""
KERR = """w = r^2 + a^2 Cos[h]^2; v = 2 m r a Sin[h]^2/w; x = {t, r, h, p};
    g = {{2 m r/w - 1, 0, 0, -v}, {0, w/(r^2 - 2 m r + a^2), 0, 0},
        {0, 0, w, 0}, {-v, 0, 0, (r^2 + a^2 + a v) Sin[h]^2}};
    up = Simplify[Inverse[g]];
    lower[l_, j_, k_] := (D[g[[l, j]], x[[k]]] + D[g[[l, k]], x[[j]]] - D[g[[j, k]], x[[l]]])/2;
    Flatten[Table[Sum[up[[i, l]] lower[l, j, k], {l, 4}], {i, 4}, {j, 4}, {k, j}]]"""


def evaluated(source: str) -> Expr:
    return mathilda.Context().eval(source)


def resultant(degree: int) -> Expr:
    first, second = (
        "+".join(f"{name}{k} x^{k}" for k in range(n + 1)) for name, n in (("a", 7), ("b", degree))
    )
    return evaluated(f"Expand[Resultant[{first}, {second}, x]]")


def our_count(formulas: Expr, effort: int) -> str:
    context, call = mathilda.Context(), mathilda.parse(f"StraightLineProgram[#, Effort -> {effort}] &")
    start = time.perf_counter()
    assignments = context.call(call, formulas).args[0]
    return f"{len(assignments.args):,} in {duration(time.perf_counter() - start)}"


def forms_count(systems: Systems, polynomial: Expr, level: int) -> str:
    body = re.sub(r"(?<=\w) (?=\w)", "*", str(polynomial))
    statements = (
        f"Symbols {','.join(names_in(body))};\nLocal F = {body};\n.sort\nFormat O{level};\n#optimize F"
    )
    outcome = systems.form(statements, '#write "`optimvalue_\'"', seconds=120)
    shown = outcome if isinstance(outcome, str) else f"{int(outcome.result):,} in {duration(outcome.seconds)}"
    return f"FORM O{level}: {shown}"


def sympys_count(formulas: Expr) -> str:
    import sympy

    theirs, counts = [mathilda.to_sympy(formula) for formula in formulas.args], []
    for optimizations in (None, "basic"):
        assignments, outputs = sympy.cse(theirs, optimizations=optimizations)
        counts.append(sympy.count_ops([value for _, value in assignments] + outputs))
    return f"SymPy's `cse`: {min(counts)}"


def counts(systems: Systems) -> Iterator[Row]:
    for degree in (4, 5):
        polynomial = resultant(degree)
        ours = [our_count(polynomial, effort) for effort in (1, HIGH_EFFORT)]
        yield [
            f"resultant of degrees 7 and {degree}",
            *ours,
            "; ".join(forms_count(systems, polynomial, level) for level in (2, 3)),
        ]
    for name, source in (
        ("Jacobian of a six-joint arm", ARM),
        ("Christoffel symbols of the Kerr metric", KERR),
    ):
        formulas = evaluated(source)
        yield [name, *(our_count(formulas, effort) for effort in (1, HIGH_EFFORT)), sympys_count(formulas)]


def evaluator() -> Iterator[Row]:
    if not importlib.util.find_spec("symengine"):
        yield ["SymEngine's Lambdify", "missing", ""]
        return
    import symengine

    for name, formula in {
        "the resultant of degrees 7 and 4": resultant(4),
        "a polynomial of 56 terms": evaluated("Expand[(1 + x + y + z)^5]"),
        "elementary functions": evaluated("D[E^(-x y) Sin[x + z]/Sqrt[1 + x^2 + y^2] + Log[x + z], x, y]"),
    }.items():
        symbolic = symengine.sympify(mathilda.to_sympy(formula))
        names = sorted(map(str, symbolic.free_symbols))
        points = numpy.random.default_rng(1).uniform(0.5, 2, (200_000, len(names)))
        ours = partial(mathilda.compile(formula, list(map(mathilda.parse, names))), *points.T)
        theirs = partial(
            symengine.Lambdify(symengine.symbols(names), [symbolic], backend="llvm", cse=True), points
        )
        if not numpy.allclose(ours(), theirs().ravel(), atol=1e-6):
            raise SystemExit(f"{name}: the compiled values differ")
        seconds = [min(timeit.repeat(side, number=1, repeat=5)) for side in (ours, theirs)]
        yield [f"On {name}, over the time of SymEngine's LLVM code", *at_most(seconds[0] / seconds[1], 1)]
