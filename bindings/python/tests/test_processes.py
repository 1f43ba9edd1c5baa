"""Finalizers, other interpreters, forks and memory. Each program runs in a process of its own."""

import subprocess
import sys

import pytest

import mathilda

FINALIZERS = """
import gc, warnings
warnings.simplefilter("ignore")
x = m.symbol("x")
class Cycle:
    def __init__(self): self.me = self
    def __del__(self): x + 1
for threshold in range(1, 40):
    gc.set_threshold(threshold)
    for _ in range(200):
        Cycle()
        x / 0
"""

SUBINTERPRETER = """
import importlib
name = "_interpreters" if sys.version_info >= (3, 13) else "_xxsubinterpreters"
interpreters = importlib.import_module(name)
other = interpreters.create("legacy") if name == "_interpreters" else interpreters.create(isolated=False)
interpreters.run_string(other, "try: import mathilda\\nexcept ImportError: pass")
assert isinstance(m.expand((m.symbol("x") + 1)**2), m.Expr)
"""

FORK = """
import threading, warnings
warnings.simplefilter("ignore")
context, inside, done = m.Context(), threading.Event(), threading.Event()
context.define("wait", lambda: inside.set() or done.wait())
threading.Thread(target=context.eval, args=["wait[]"]).start()
inside.wait()
if os.fork() == 0:
    try: context.eval("1 + 1")
    except m.ArgumentError: os._exit(int(m.eval("1 + 1") != 2))
    os._exit(1)
done.set()
assert os.wait()[1] == 0
"""

# With the wrong headers, None would lose a reference at each call, and the printer would get a wrong length.
STABLE_ABI = """
context, lines = m.Context(), []
context.set_printer(lines.append)
context.eval("Print[12]")
before = sys.getrefcount(None)
for _ in range(100000): context.interrupt()
assert lines == ["12"] and sys.getrefcount(None) > before - 1000
"""


@pytest.mark.parametrize(
    "program", [FINALIZERS, SUBINTERPRETER, FORK, STABLE_ABI], ids=lambda text: text[:20]
)
def test_the_program_ends_well(program):
    source = "import os, sys, mathilda as m" + program
    subprocess.run([sys.executable, "-c", source], check=True, timeout=300)


def test_the_memory_limit():
    context = mathilda.Context(memory=5 << 20)
    with pytest.raises(mathilda.LimitError, match="memory limit"):
        context.eval("Table[f[k, g[k]], {k, 10^5}]")
    context.set_limits(memory=1 << 30)
    assert context.eval("Length[Table[f[k, g[k]], {k, 10^5}]]") == 10**5
