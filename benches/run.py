"""Measures Mathilda beside its peers, checks the results, and prints the tables of docs/performance.md."""

import argparse
import itertools
import re
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

import mathilda

import antiderivatives
import equations
import generated_code
import graphs_and_series
import large_fractions
import matrices
import python_calls
import sympy_calls
from checking import fingerprint
from inputs import Generator, Workload, workloads
from systems import ROOT, Measurement, Systems, in_turns
from tables import Row, at_least, at_most, duration, our_cell, peer_cell, table

# The most that our time may be, as a multiple of a peer's.
TARGETS = {
    "plus_200k": ("GiNaC", 1 / 3),
    "expand_15": ("FLINT", 2),
    "expand_fateman": ("FLINT", 2),
    "cancel_dense": ("FLINT", 1.5),
    "cancel_sparse": ("FLINT", 1.5),
    "together_harmonic": ("FLINT", 1),
    "together_lewis_wester": ("FLINT", 1.5),
    "together_shared_100": ("FLINT", 1 / 2),
    "together_shared_1000": ("FLINT", 1 / 3),
}


def against_peers(systems: Systems, inputs: dict[str, Workload]) -> Iterator[Row]:
    peers = {"FLINT": systems.flint, "GiNaC": systems.ginac, "SymEngine": systems.python("symengine")}
    peers |= {"Maxima": systems.maxima, "SymPy": systems.python("sympy")}
    for name, workload in inputs.items():
        peer, bound = TARGETS.get(name, ("", 0))
        paired, expected = peer or "FLINT", fingerprint(workload.body)
        ours, reference = in_turns(
            partial(systems.ours, "eval", workload.source()), partial(peers[paired], workload)
        )

        outcomes = [reference if system == paired else run(workload) for system, run in peers.items()]
        cells, verdict = [peer_cell(outcome, ours, expected) for outcome in outcomes], ""
        if peer and isinstance(reference, Measurement):
            verdict = f" of {peer}; ".join(at_most(ours.seconds / reference.seconds, bound))
        yield [name, our_cell(name, ours, expected), *cells, verdict]


def small_calls(systems: Systems) -> Iterator[Row]:
    for workload in (Workload("Cancel", "(x^2 - 1)/(x - 1)"), Workload("Together", "a/b + c/d")):
        ours, ginac = in_turns(
            partial(systems.ours, "repeat", workload.source()), partial(systems.ginac, workload, "repeat")
        )
        verdict = [ginac, ""] if isinstance(ginac, str) else at_most(ours.seconds / ginac.seconds, 1 / 3)
        yield [f"`{workload.source()}` ({duration(ours.seconds)}), over GiNaC's time", *verdict]
    yield ["A new context", *at_most(systems.ours("context", "").seconds, 50e-6, duration)]
    start = partial(subprocess.run, [systems.command, "-e", "1"], stdout=subprocess.DEVNULL, check=True)
    yield [
        "The command, start to exit",
        *at_most(statistics.median(timeit.repeat(start, number=1, repeat=51)), 5e-3, duration),
    ]


def read_cases(name: str) -> list[str]:
    lines = (ROOT / "tests" / "cases" / f"{name}.cases").read_text().splitlines()
    return [re.split(r"  (?:==>|<=>)  ", line)[0] for line in lines if line and not line.startswith("#")]


def simplify(systems: Systems) -> Iterator[Row]:
    def times(sources: Iterable[str]) -> list[float]:
        return [seconds for seconds, _ in systems.our_lines(list(sources))]

    facts = Generator(1).linear_facts(20, 50)
    questions = (
        "Sqrt[(x3 - x17)^2] + Abs[x5]",
        "x20 + x19 > x1 + x2",
        "Log[x1 x2] - Log[x2] + Sqrt[x4^2 x5] + Sign[x7 - x3]",
    )
    slowest = max(times(f"Simplify[{question}, {facts}]" for question in questions))
    yield ["Slowest of three with 50 facts over 20 variables", *at_most(slowest, 0.01, duration)]
    setup = Generator(1).over_a_quartic_field()
    [(seconds, shorter)] = systems.our_lines(
        [f"{setup}; Length[Numerator[Cancel[top/bottom, Extension -> Automatic]]] <= 64"]
    )
    if shorter != "True":
        sys.exit("the factor over the extension was not cancelled")
    yield [
        "Cancel over a field of degree 4, with building its 3-variable input",
        *at_most(seconds, 1, duration),
    ]


def growth(systems: Systems, inputs: dict[str, Workload]) -> Iterator[Row]:
    sums, fractions = ("plus_20k", "plus_200k"), ("together_shared_100", "together_shared_1000")
    for label, mode, names in (
        ("sums", "eval", sums),
        ("parsing", "parse", sums),
        ("printing", "print", sums),
        ("together_shared", "eval", fractions),
    ):
        small, large = in_turns(*(partial(systems.ours, mode, inputs[name].source()) for name in names))
        yield [f"Ten times the input, {label}: time", *at_most(large.seconds / small.seconds, 13)]
        yield [f"Ten times the input, {label}: peak memory", *at_most(large.peak_kib / small.peak_kib, 13)]

    idle, ratios = systems.ours("eval", "Cancel[(x^2 - 1)/(x - 1)]").peak_kib, {}
    for name, workload in inputs.items():
        own = sum(map(float, systems.our_output("sizes", workload.source()).split()))
        flint = systems.flint(workload)
        allowed = 3 * own + (flint.peak_kib if isinstance(flint, Measurement) else 0)
        ratios[name] = (systems.ours("eval", workload.source()).peak_kib - idle) / allowed
    worst = max(ratios, key=ratios.__getitem__)
    yield [
        f"Peak memory above idle, over 3 × (input + result) + FLINT's; worst is {worst}",
        *at_most(ratios[worst], 1),
    ]


def threads(systems: Systems, inputs: dict[str, Workload]) -> Iterator[Row]:
    members = ",".join(Generator(seed).shared_denominators(30).body for seed in range(40))
    calls = map(mathilda.parse, read_cases("textbook"))
    formulas = [call.args[0] for call in calls if str(call.head) == "Simplify" and len(call.args) == 1]
    sources = {
        "Simplify on a list of the textbook cases": f"Simplify[{mathilda.Expr(formulas)}]",
        "Together on a list of 40 sums": f"Together[{{{members}}}]",
        "Together mapped over that list": f"Together /@ {{{members}}}",
        "together_shared_1000": inputs["together_shared_1000"].source(),
    }
    for label, source in sources.items():
        one, two = in_turns(*(partial(systems.ours, "eval", source, count) for count in (1, 2)))
        if one.result != two.result:
            sys.exit(f"{label}: the result depends on the thread count")
        yield [f"Speed-up with two threads, {label}", *at_least(one.seconds / two.seconds, 1.6)]


def deadlines() -> Iterator[Row]:
    def lateness(source: str) -> float:
        start = time.perf_counter()
        try:
            mathilda.Context(timeout=0.5).eval(source)
        except TimeoutError:
            return time.perf_counter() - start - 0.5
        sys.exit(f"{source} ended before its deadline")

    sources = [
        "Do[Do[1, {10^7}], {10^7}]",
        "Table[f[k]^k, {k, 4 10^6}]",
        "Sum[x[k] y, {k, 3 10^6}]",
        "Sum[1/k, {k, 3 10^6}]",
    ]
    sources += [
        "Expand[(a + b + c + d + e)^70]",
        "Cancel[(x^4000000 - 1)/(x - 1)]",
        "Together[Sum[1/(x + k), {k, 5000}]]",
        "N[Pi, 3 10^6]",
    ]
    yield [
        f"Latest return after a deadline, of {len(sources)} computations",
        *at_most(max(map(lateness, sources)), 0.1, duration),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", nargs="?", type=int, default=1)
    parser.add_argument("--problems", type=Path, help="a file of integrands and antiderivatives")
    parser.add_argument(
        "--calls", type=Path, help="a file of recorded calls of SymPy, which is trusted as code"
    )
    parser.add_argument("--only", default="", help="a word in the titles of the tables to make")
    options = parser.parse_args()
    inputs, header = workloads(options.seed), ["measure", "value", "target"]
    peers = ["input", "Mathilda", "bare FLINT", "GiNaC", "SymEngine", "Maxima", "SymPy", "our time"]
    with tempfile.TemporaryDirectory() as folder:
        systems = Systems(Path(folder))
        others = itertools.chain(threads(systems, inputs), deadlines())
        tables: list[tuple[str, Row, Iterable[Row]]] = [
            ("Large inputs", peers, against_peers(systems, inputs)),
            ("Small calls", header, small_calls(systems)),
            ("Facts and extensions", header, simplify(systems)),
            ("Growth and memory", header, growth(systems, inputs)),
            ("Threads and deadlines", header, others),
            ("Large fractions", large_fractions.HEADER, large_fractions.rows(systems, options.seed)),
            ("Matrices", matrices.HEADER, matrices.rows(systems, options.seed)),
            ("Operations in generated code", generated_code.COUNTS_HEADER, generated_code.counts(systems)),
            ("The compiled evaluator", header, generated_code.evaluator()),
            ("Calls from Python", header, python_calls.rows(systems)),
            ("Graphs and series", header, graphs_and_series.rows(systems)),
            ("Equations", equations.HEADER, equations.rows(systems, options.seed)),
        ]
        if options.problems:
            rows = antiderivatives.rows(systems.command, options.problems)
            tables.append(("Simplify on derivatives", antiderivatives.HEADER, rows))
        if options.calls:
            tables.append(("Calls of SymPy", header, sympy_calls.rows(options.calls)))
        for title, columns, lines in tables:
            if options.only in title:
                table(title, columns, lines)


if __name__ == "__main__":
    main()
