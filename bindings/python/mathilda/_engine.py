"""Calls into one context of the C ABI: locking, errors, warnings and Ctrl-C."""

import os
import queue
import sys
import threading
import warnings
from collections.abc import Callable
from ctypes import byref
from typing import Any

from ._abi import ContextHandle, ExprHandle, lib
from ._errors import BY_STATUS, EvaluationWarning, InternalError

Job = Callable[[], None]


class _Deputy:
    """Computes for the main thread, which runs signal handlers only while it is outside C."""

    def __init__(self) -> None:
        self.forget()
        os.register_at_fork(after_in_child=self.forget)

    def forget(self) -> None:
        self._jobs: queue.SimpleQueue[Job] | None = None

    def submit(self, job: Job) -> None:
        if self._jobs is None:
            jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
            threading.Thread(target=self._serve, args=(jobs,), name="mathilda", daemon=True).start()
            self._jobs = jobs
        self._jobs.put(job)

    @staticmethod
    def _serve(jobs: "queue.SimpleQueue[Job]") -> None:
        while True:
            jobs.get()()


_deputy = _Deputy()


def _warn(message: str) -> None:
    """Attributes a warning to the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EvaluationWarning, stacklevel=level)


class Engine:
    def __init__(self) -> None:
        self.handle = ContextHandle(lib.mathilda_context_new())
        # What a function of the host raised, to be raised again once C has unwound.
        self.raised: BaseException | None = None
        self.functions: list[Any] = []
        self._lock = threading.RLock()

    def _call(self, function: Any, arguments: tuple[Any, ...]) -> tuple[BaseException | None, list[str]]:
        with self._lock:
            status = function(self.handle, *arguments)
            messages: list[str] = []
            while (message := lib.mathilda_warning(self.handle, len(messages))) is not None:
                messages.append(message.decode())
            error, self.raised = self.raised, None
            if status and error is None:
                error = BY_STATUS.get(status, InternalError)(lib.mathilda_error_message(self.handle).decode())
            return error, messages

    def _call_interruptibly(
        self, function: Any, arguments: tuple[Any, ...]
    ) -> tuple[BaseException | None, list[str]]:
        outcome: list[tuple[BaseException | None, list[str]]] = []
        finished = threading.Lock()
        finished.acquire()

        def job() -> None:
            try:
                outcome.append(self._call(function, arguments))
            except BaseException as error:
                outcome.append((error, []))
            finished.release()

        _deputy.submit(job)
        try:
            # A signal that another thread receives does not end the wait, so it is taken in slices.
            while not finished.acquire(timeout=0.02):
                pass
        finally:
            # Cancelling has no effect before the call has begun, so it is repeated.
            while not outcome:
                lib.mathilda_context_cancel(self.handle)
                finished.acquire(timeout=0.005)
        return outcome[0]

    def run(self, function: Any, *arguments: Any, long: bool = False, warn: bool = True) -> None:
        """Calls a C function on the context. If it may be `long`, Ctrl-C stops it."""
        # At exit the helper thread no longer runs.
        on_main = long and not sys.is_finalizing() and threading.current_thread() is threading.main_thread()
        error, messages = (self._call_interruptibly if on_main else self._call)(function, arguments)
        for message in messages if warn else ():
            _warn(message)
        if error is not None:
            raise error

    def produce(self, function: Any, *arguments: Any, long: bool = False, warn: bool = True) -> ExprHandle:
        result = ExprHandle()
        self.run(function, *arguments, byref(result), long=long, warn=warn)
        return result


class _Scratch(threading.local):
    """For each thread, a context with no definitions in which whatever exists already fits."""

    def __init__(self) -> None:
        self.engine = Engine()
        for limit, most in ((0, 100_000), (3, 2_000_000_000), (4, 2_000_000_000)):
            self.engine.run(lib.mathilda_context_set_limit, limit, most)


class _Arithmetic(threading.local):
    """For each thread, the context of the operators, which has no definitions."""

    def __init__(self) -> None:
        self.engine = Engine()


scratch, arithmetic = _Scratch(), _Arithmetic()
