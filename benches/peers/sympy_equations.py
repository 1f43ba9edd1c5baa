"""usage: sympy_equations.py FILE, with a kind of problem and its input in JSON. Prints a count."""

import json
import re
import sys
import time
from pathlib import Path

import sympy

kind, given = json.loads(Path(sys.argv[1]).read_text())
start = time.perf_counter()
if kind == "roots":
    solutions = [[root] for root in sympy.solve(sympy.sympify(given))]
elif kind == "system":
    equations = sympy.sympify(given)

    solutions = [list(solution.values()) for solution in sympy.solve(equations, dict=True)]
else:
    solutions = [[value] for value in sympy.Matrix(given).eigenvals(multiple=True)]
values = [[value.evalf() for value in solution] for solution in solutions]
print(time.perf_counter() - start)
print(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0], flush=True)
print(len(values))
