"""usage: python_peer.py sympy|symengine Plus|Expand|Cancel|Together|Det FILE"""

import importlib
import re
import sys
import time
from pathlib import Path

name, head, path = sys.argv[1:]
system = importlib.import_module(name)
sys.setrecursionlimit(1_000_000)
sys.set_int_max_str_digits(0)
body = Path(path).read_text().replace("^", "**")
start = time.perf_counter()
if head == "Det":
    rows = [[system.sympify(entry) for entry in row.split(",")] for row in body[2:-2].split("},{")]
    result = system.expand(system.Matrix(rows).det())
else:
    result = system.sympify(body)
if head not in ("Plus", "Det"):
    result = system.expand(result) if head == "Expand" else system.cancel(result)
print(time.perf_counter() - start)
print(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0], flush=True)
print(result)
