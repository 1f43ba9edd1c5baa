"""The package in a process that ends, forks or recurses, and pickles of the first release."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import mathilda

RELEASED = Path(__file__).parents[3] / "tests" / "released"


def output_of(source):
    done = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_a_finalizer_computes_at_exit():
    source = """
import mathilda
class Report:
    def __del__(self, context=mathilda.Context()):
        print(context.eval("Cancel[(x^2 - 1)/(x - 1)]"))
mathilda.eval("1")
report = Report()
"""
    assert output_of(source) == "1 + x\n"


def test_a_daemon_thread_is_inside_a_function_at_exit():
    source = """
import mathilda, threading, time
inside = threading.Event()
def wait():
    inside.set()
    time.sleep(0.0001)
def work():
    context = mathilda.Context()
    context.define("wait", wait)
    context.eval("Do[wait[], {10^7}]")
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
slow = Slow()
threading.Thread(target=work, daemon=True).start()
inside.wait()
"""
    assert output_of(source) == ""


def test_a_forked_child_has_its_own_count_of_workers():
    source = """
import mathilda, os
context = mathilda.Context(timeout=0.02)
for _ in range(100):
    try:
        context.eval("Factor[x^5000 + x + 1, Modulus -> 2^127 - 1]")
    except mathilda.TimeLimitError:
        continue
    except mathilda.LimitError:
        break
if os.fork() == 0:
    print(mathilda.eval("N[Pi, 10^5] > 3"), flush=True)
    os._exit(0)
os.wait()
"""
    assert output_of(source) == "True\n"


def test_a_function_recurses_deeply_inside_a_deep_evaluation():
    def recurse(depth):
        return 1 if depth == 0 else next(map(recurse, [depth - 1]))

    context = mathilda.Context()
    context.define("host", lambda: recurse(450))
    assert context.eval("f[0] = 0; f[n_] := host[] + Identity[f[n - 1]]; f[4000]") == 4000


def test_a_falsy_exception_is_raised():
    class Empty(Exception):
        def __bool__(self):
            return False

    def fail():
        raise Empty

    context = mathilda.Context()
    context.define("fail", fail)
    with pytest.raises(Empty):
        context.eval("fail[]")


def test_print_goes_to_a_printer(capsys):
    context, lines = mathilda.Context(), []
    context.eval('Print["a", 1]')
    context.set_printer(lines.append)
    context.eval("Print[x^2]")
    assert (capsys.readouterr().out, lines) == ("a1\n", ["x^2"])


def test_pickles_of_the_first_release_load():
    full_forms = [line.split("\t")[1] for line in (RELEASED / "printed.tsv").read_text().splitlines()]
    assert [expr.full_form() for expr in pickle.loads((RELEASED / "all.pickle").read_bytes())] == full_forms
