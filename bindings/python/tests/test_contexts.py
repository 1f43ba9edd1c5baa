import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import mathilda

x = mathilda.symbol("x")
ENDLESS = "Do[Do[1, {10^7}], {10^7}]"


def test_operations():
    root = mathilda.eval("Sqrt[x^2]")
    assert mathilda.factor(mathilda.expand((x + 1) ** 2)) == (1 + x) ** 2
    assert mathilda.cancel((x**2 - 1) / (x - 1)) == x + 1 and mathilda.together(1 / x + 1) == (1 + x) / x
    assert mathilda.simplify(root, x < 0) == -x
    assert mathilda.substitute(mathilda.differentiate(x**3, x), {x: 2}) == 12
    assert mathilda.call("Factor", x**2 + 1, Modulus=2) == (1 + x) ** 2
    assert mathilda.check_equal(root, x, x > 0)
    assert mathilda.check_equal(root, x) == (mathilda.Verdict.REFUTED, {x: -2})


def test_errors_and_warnings_leave_the_context_whole():
    context = mathilda.Context(timeout=0.05)
    context.eval("kept = 1")
    for source, error, text in [
        ("f[", mathilda.ParseError, "column 3"),
        ("9^9^9^9", mathilda.LimitError, "integer size"),
        (ENDLESS, TimeoutError, "time limit"),
    ]:
        with pytest.raises(error, match=text):
            context.eval(source)
    context.set_limits(timeout=100)
    with pytest.warns(mathilda.EvaluationWarning, match="division by zero"):
        assert str(context.eval("kept/0")) == "ComplexInfinity"
    assert str(mathilda.eval("kept")) == "kept"


def test_functions_of_the_host():
    context = mathilda.Context()
    context.define("half", lambda n: context.eval("1/2") * int(n))
    assert context.eval("half[half[12]]") == 3
    with pytest.raises(TypeError):
        context.eval("half[x]")
    assert context.eval("half[4]") == 2


def endless_until(action):
    """Runs `action` on another thread while the call is running, which needs the GIL to be free."""
    context = mathilda.Context(timeout=60)
    context.define("begin", lambda: threading.Timer(0.05, action, [context]).start())
    try:
        context.eval(f"kept = 2; begin[]; {ENDLESS}")
    finally:
        assert context.eval("kept") == 2


def test_another_thread_interrupts():
    with pytest.raises(mathilda.CancelledError):
        endless_until(mathilda.Context.interrupt)


def test_ctrl_c_interrupts():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        endless_until(lambda _: os.kill(os.getpid(), signal.SIGINT))
    signal.signal(signal.SIGINT, previous)


def test_a_forked_child_computes():
    mathilda.expand(x)
    child = os.fork()
    if not child:
        os._exit(int(mathilda.eval("3 + 4")))
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7


@pytest.mark.parametrize(
    ("script", "ending"),
    [
        ("demo.py", "(2 x)/(-1 + x^2)\n[-0.    0.75]\n"),
        ("dask_coefficients.py", "1000 2000/((-1000 + d) (1000 + d))\n"),
    ],
)
def test_examples(script, ending):
    path = Path(__file__).parents[3] / "examples" / script
    assert subprocess.check_output([sys.executable, path], text=True, timeout=300).endswith(ending)
