"""Signal handlers of the program's own run during a long call."""

import os
import signal
import threading

import pytest

import mathilda

ENDLESS = "Do[Do[1, {10^7}], {10^7}]"


class Alarm(Exception):
    pass


def ring(*_):
    raise Alarm


@pytest.fixture
def handle():
    previous = {}

    def set_handler(number, handler):
        previous[number] = signal.signal(number, handler)

    yield set_handler
    for number, handler in previous.items():
        signal.signal(number, handler)


def test_an_alarm_ends_a_call_and_the_context_goes_on(handle):
    context = mathilda.Context(timeout=600)
    context.define("arm", lambda: signal.setitimer(signal.ITIMER_REAL, 0.05)[0])
    handle(signal.SIGALRM, ring)
    with pytest.raises(Alarm):
        context.eval(f"a = 7; arm[]; {ENDLESS}; a = 8")
    assert context.eval("a") == 7


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGUSR1])
def test_a_handler_that_returns_lets_the_call_finish(handle, number):
    context, handled = mathilda.Context(), threading.Event()
    context.define("send", lambda: os.kill(os.getpid(), number) or handled.wait(60))
    handle(number, lambda *_: handled.set())
    assert context.eval("{send[], Sum[k, {k, 10^4}]}").args == (mathilda.Expr(True), 50_005_000)


def test_warnings_and_errors_reach_the_caller(handle):
    handle(signal.SIGTERM, ring)
    with pytest.warns(mathilda.EvaluationWarning) as caught:
        mathilda.eval("1/0")
    assert caught[0].filename == __file__
    with pytest.raises(mathilda.Error, match="line 1"):
        mathilda.eval("1 +")


def test_a_function_sets_a_handler_and_calls_its_context(handle):
    context = mathilda.Context()

    def host():
        handle(signal.SIGTERM, ring)
        return context.eval("1 + 2")

    context.define("host", host)
    assert context.eval("host[]") == 3


def test_a_handler_changes_neither_the_context_nor_the_thread_of_a_function(handle):
    handle(signal.SIGTERM, ring)
    context = mathilda.current_context()
    context.define("ident", threading.get_ident)
    context.define("inner", lambda: mathilda.eval("outerValue + 1"))
    assert context.eval("outerValue = 5; {ident[], inner[]}").args == (threading.get_ident(), 6)


def test_an_alarm_ends_a_function_of_the_package(handle):
    handle(signal.SIGALRM, ring)
    argument = mathilda.eval("0.5`3000 + 10^6 I")
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    with pytest.raises(Alarm):
        mathilda.zeta(argument)


def test_a_handler_may_compute_but_not_in_the_context_that_it_interrupts(handle):
    context, x, seen = mathilda.Context(timeout=600), mathilda.symbol("x"), []

    def compute(*_):
        seen.append(str(x + x))
        context.eval("1")

    handle(signal.SIGALRM, compute)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    with pytest.raises(mathilda.ArgumentError, match="middle of a call"):
        context.eval(ENDLESS)
    assert seen == ["2 x"]
    assert context.eval("1 + 1") == 2
