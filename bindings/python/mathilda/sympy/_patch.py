"""Puts our functions where SymPy's methods and modules look for theirs."""

from __future__ import annotations

import sys
from typing import Any

import sympy

from ._functions import inv, simplify, trigsimp

_THEIRS = {"simplify": sympy.simplify, "trigsimp": sympy.trigsimp}
_OURS = {"simplify": simplify, "trigsimp": trigsimp}
_THEIR_INV = sympy.MatrixBase.inv


_in_force: set[Patch] = set()
_patched_modules: set[str] = set()


def _rebind(name: str, old: dict[str, Any], new: dict[str, Any]) -> None:
    """A module that has imported a function by name has a reference of its own."""
    names = getattr(sys.modules.get(name), "__dict__", {})
    for function in old:
        if names.get(function) is old[function]:
            names[function] = new[function]
            _patched_modules.add(name)


class Patch:
    """In force from the start. It ends with `undo`, or with its `with` block, once no other is in force."""

    def __init__(self) -> None:
        _in_force.add(self)
        for name in list(sys.modules):
            _rebind(name, _THEIRS, _OURS)
        sympy.MatrixBase.inv = inv

    def undo(self) -> None:
        _in_force.discard(self)
        if not _in_force:
            # A user's module that imports ours by its own choice keeps it.
            for name in list(sys.modules):
                if name in _patched_modules or name.partition(".")[0] == "sympy":
                    _rebind(name, _OURS, _THEIRS)
            _patched_modules.clear()
            sympy.MatrixBase.inv = _THEIR_INV

    def __enter__(self) -> Patch:
        return self

    def __exit__(self, *_: object) -> None:
        self.undo()


def patch() -> Patch:
    """Makes `simplify` and `trigsimp`, as SymPy's functions and methods, and `Matrix.inv` use Mathilda."""
    return Patch()
