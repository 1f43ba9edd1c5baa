"""usage: python_peer.py sympy|symengine Plus|Expand|Cancel|Together FILE"""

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
result = system.sympify(body)
if head != "Plus":
    result = system.expand(result) if head == "Expand" else system.cancel(result)
print(time.perf_counter() - start)
print(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0], flush=True)
print(result)
