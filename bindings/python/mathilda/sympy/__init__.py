"""SymPy's functions, computed by Mathilda. They take and return only SymPy's objects.

>>> from sympy.abc import x
>>> from mathilda.sympy import cancel
>>> cancel(x / (x + 1) + 1 / (x + 1))
1
"""

from ._functions import (
    apart,
    cancel,
    collect,
    cse,
    det,
    expand,
    factor,
    inv,
    linsolve,
    series,
    simplify,
    together,
    trigsimp,
)
from ._patch import Patch, patch
from ._serving import UnsupportedError, strict

__all__ = [
    "Patch",
    "UnsupportedError",
    "apart",
    "cancel",
    "collect",
    "cse",
    "det",
    "expand",
    "factor",
    "inv",
    "linsolve",
    "patch",
    "series",
    "simplify",
    "strict",
    "together",
    "trigsimp",
]
