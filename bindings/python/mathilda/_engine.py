"""A context of the C ABI, with its failures as exceptions and its warnings as Python's."""

import os
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Any

from . import _deputy, _native
from ._errors import BY_STATUS, EvaluationWarning, InternalError


def _warn(message: str) -> None:
    """Attributes a warning to the first caller outside this package."""
    thread = threading.current_thread()
    if isinstance(thread, _deputy.Deputy):
        thread.notes.append(message)
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EvaluationWarning, stacklevel=level)


class Engine(_native.Engine):
    def __init__(self, *, warns: bool = True) -> None:
        self._warns = warns
        # C only borrows these, so that the collector can see a cycle through one.
        self.callbacks: list[Callable[..., object]] = []

    def compute(self, *request: Any) -> Any:
        """`run` for a call that may be long. An exception from a signal handler cancels it."""
        if not _deputy.is_needed():
            return self.run_watched(*request)
        deputy = _deputy.Deputy(lambda: self.run(*request))
        try:
            return deputy.outcome(self.cancel)
        finally:
            for note in deputy.notes:
                _warn(note)

    def report(self, status: int, message: str, notes: list[str]) -> None:
        """The extension calls this after a call that failed or warned."""
        for note in notes if self._warns else ():
            _warn(note)
        if status:
            raise BY_STATUS.get(status, InternalError)(message)


class _Scratch(threading.local):
    """For each thread, a context with no definitions in which whatever exists already fits."""

    def __init__(self) -> None:
        self.engine = Engine(warns=False)
        for limit, most in ((0, 100_000), (3, 2_000_000_000), (4, 2_000_000_000)):
            self.engine.run(_native.SET_LIMIT, limit, most)


class _Arithmetic(threading.local):
    """For each thread, the context of the operators, which has no definitions."""

    def __init__(self) -> None:
        self.engine = Engine()


def _note_main_thread() -> None:
    _native.set_main_thread(threading.main_thread().ident or 0)


scratch, arithmetic = _Scratch(), _Arithmetic()
_note_main_thread()
os.register_at_fork(after_in_child=_note_main_thread)
