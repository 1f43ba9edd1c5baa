"""A context of the C ABI, with its failures as exceptions and its warnings as Python's."""

import contextvars
import os
import sys
import threading
import warnings
from collections.abc import Callable, Sequence

from . import _native
from ._errors import BY_STATUS, EvaluationWarning, InternalError

# Unlike the filters of `warnings`, this belongs to one thread.
warnings_raise = contextvars.ContextVar("warnings_raise", default=False)


def _warn(message: str) -> None:
    """Attributes a warning to the first caller outside this package."""
    if warnings_raise.get():
        raise EvaluationWarning(message)
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EvaluationWarning, stacklevel=level)


class Engine(_native.Engine):
    def __init__(self, *, warns: bool = True) -> None:
        self._warns = warns
        # C only borrows these, so that the collector can see a cycle through one.
        self.callbacks: list[Callable[..., object]] = []

    def report(self, status: int, message: str, notes: Sequence[str]) -> None:
        """The extension calls this after a call that failed or warned."""
        for note in notes if self._warns else ():
            _warn(note)
        if status:
            raise BY_STATUS.get(status, InternalError)(message)


class _Scratch(threading.local):
    """For each thread, a context with no definitions in which whatever exists already fits."""

    def __init__(self) -> None:
        self._engine = self._new_engine()

    @staticmethod
    def _new_engine() -> Engine:
        engine = Engine(warns=False)
        for limit, most in ((0, 100_000), (3, 2_000_000_000), (4, 2_000_000_000)):
            engine.run(_native.SET_LIMIT, limit, most)
        return engine

    @property
    def engine(self) -> Engine:
        """A signal handler or a finalizer that interrupts a call gets a new one."""
        return self._new_engine() if self._engine.is_busy() else self._engine


def _note_main_thread() -> None:
    _native.set_main_thread(threading.main_thread().ident or 0)


scratch = _Scratch()
_note_main_thread()
os.register_at_fork(after_in_child=_note_main_thread)
