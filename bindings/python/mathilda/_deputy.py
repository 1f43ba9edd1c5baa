"""Python runs signal handlers only on the main thread, and not while that is in C.

The extension sees to Ctrl-C. If the program has handlers of its own, such as an alarm's, the main thread
hands its calls to a deputy, and waits where they can run.
"""

import importlib
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

from . import _native

_NAMES = "ALRM VTALRM PROF XCPU TERM HUP QUIT USR1 USR2"
_SIGNALS = [int(signal.Signals[f"SIG{name}"]) for name in _NAMES.split()]
_INTERRUPT = int(signal.SIGINT)
# A signal that another thread receives does not end a wait, so that is taken in slices.
_WAITING_SECONDS = 0.02
# signal.getsignal makes an enum of its answer, which takes as long as a small call.
_handler_of = importlib.import_module("_signal").getsignal


def is_needed() -> bool:
    on_interrupt = _handler_of(_INTERRUPT)
    has_own_interrupt = callable(on_interrupt) and on_interrupt is not signal.default_int_handler
    has_handlers = has_own_interrupt or any(map(callable, map(_handler_of, _SIGNALS)))
    return has_handlers and _native.is_idle_main_thread() and not sys.is_finalizing()


class Deputy(threading.Thread):
    def __init__(self, call: Callable[[], Any]) -> None:
        super().__init__(name="mathilda-deputy", daemon=True)
        self._call = call
        self._value: Any = None
        self._error: BaseException | None = None
        self._is_dismissed = False
        self._is_busy = threading.Lock()
        self._has_finished = threading.Event()
        # Warnings, which are left to the caller so that they point to its line.
        self.notes: list[str] = []

    def run(self) -> None:
        with self._is_busy:
            try:
                if not self._is_dismissed:
                    self._value = self._call()
            except BaseException as error:
                self._error = error
        self._has_finished.set()

    def outcome(self, cancel: Callable[[], None]) -> Any:
        """Makes the call. If a handler raises an exception meanwhile, the call is cancelled."""
        try:
            if not self._has_started():
                return self._call()
            while not self._has_finished.wait(_WAITING_SECONDS):
                pass
        except BaseException:
            self._dismiss(cancel)
            raise
        if self._error is not None:
            raise self._error
        return self._value

    def _has_started(self) -> bool:
        """No thread can be had when the interpreter is ending."""
        try:
            self.start()
        except RuntimeError:
            if self.ident is not None:
                raise
            return False
        return True

    def _dismiss(self, cancel: Callable[[], None]) -> None:
        self._is_dismissed = True
        # Cancelling has no effect before the call has begun, so it is repeated.
        while self._is_busy.locked():
            cancel()
            self._has_finished.wait(_WAITING_SECONDS)
