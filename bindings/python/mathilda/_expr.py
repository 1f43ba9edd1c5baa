"""Expressions, and their conversion from and to Python's values."""

from __future__ import annotations

import ctypes
import enum
import math
import numbers
import pickle
from collections.abc import Sequence
from ctypes import byref, c_bool, c_double, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from fractions import Fraction
from typing import Any, TypeAlias, cast

from . import _abi
from ._abi import ExprHandle, TextHandle, lib
from ._engine import arithmetic, scratch
from ._errors import ArgumentError

ExprLike: TypeAlias = "Expr | int | float | complex | Fraction | Sequence[ExprLike]"

PICKLE_VERSION = 1
_DOUBLE_BITS, _EXTENDED_BITS = 53, 64


class Kind(enum.Enum):
    INTEGER = 0
    RATIONAL = 1
    REAL = 2
    COMPLEX = 3
    SYMBOL = 4
    STRING = 5
    CALL = 6


class Expr:
    """An immutable expression. `==` compares structure; `<` and the like build relations.

    `Expr(value)` converts a number, a bool, or a list or tuple of those. For text, use `eval`,
    `symbol` or `string`.
    """

    __slots__ = ("_as_parameter_",)
    _as_parameter_: ExprHandle

    def __new__(cls, value: ExprLike) -> Expr:
        expr = _converted(value)
        if expr is None:
            hint = "; use eval, symbol or string for text" if isinstance(value, str) else ""
            raise TypeError(f"a {type(value).__name__} is not an expression{hint}")
        return expr

    def _read(self, function: Any, output: Any, *arguments: Any, wanted: str = "") -> Any:
        if function(self, *arguments, byref(output)):
            raise TypeError(f"an expression with head {self.head} is not {wanted}")
        return output

    @property
    def kind(self) -> Kind:
        return Kind(self._read(lib.mathilda_expr_kind, c_int32()).value)

    @property
    def head(self) -> Expr:
        """The head of a call, such as Plus, or the type of an atom, such as Integer."""
        return wrap(self._read(lib.mathilda_expr_head, ExprHandle()))

    @property
    def args(self) -> tuple[Expr, ...]:
        count = self._read(lib.mathilda_expr_argument_count, c_size_t()).value
        return tuple(wrap(self._read(lib.mathilda_expr_argument, ExprHandle(), at)) for at in range(count))

    @property
    def text(self) -> str:
        """The name of a symbol, or the contents of a string."""
        text = TextHandle()
        length = self._read(lib.mathilda_expr_text, c_size_t(), byref(text), wanted="a symbol or a string")
        return ctypes.string_at(text, length.value).decode()

    def number_parts(self) -> tuple[Expr, Expr]:
        """The numerator and denominator of a rational, or the two parts of a complex number."""
        first, second = (
            wrap(self._read(lib.mathilda_expr_number_part, ExprHandle(), at, wanted="rational or complex"))
            for at in (0, 1)
        )
        return first, second

    def as_fraction(self) -> Fraction:
        if self.kind not in (Kind.INTEGER, Kind.RATIONAL):
            raise TypeError(f"an expression with head {self.head} is not rational")
        numerator, denominator = self.number_parts()
        return Fraction(int(numerator), int(denominator))

    def compare(self, other: ExprLike) -> int:
        """-1, 0 or 1, by the canonical order."""
        return int(self._read(lib.mathilda_expr_compare, c_int32(), Expr(other)).value)

    def __index__(self) -> int:
        small = c_int64()
        if not lib.mathilda_expr_to_int64(self, byref(small)):
            return small.value
        if self.kind is not Kind.INTEGER:
            raise TypeError(f"an expression with head {self.head} is not an integer")
        text = str(self)
        return -_read_digits(text[1:]) if text[0] == "-" else _read_digits(text)

    def __int__(self) -> int:
        if self.kind in (Kind.INTEGER, Kind.RATIONAL):
            return self.__index__() if self.kind is Kind.INTEGER else int(self.as_fraction())
        return build("Ceiling" if self < 0 else "Floor", self).__index__()

    def _approximation(self) -> Expr:
        return wrap(arithmetic.engine.produce(lib.mathilda_approximate, self))

    def __float__(self) -> float:
        return float(
            self._approximation()._read(lib.mathilda_expr_to_double, c_double(), wanted="a real number").value
        )

    def __complex__(self) -> complex:
        re = c_double()
        im = self._approximation()._read(
            lib.mathilda_expr_to_complex, c_double(), byref(re), wanted="a number"
        )
        return complex(re.value, im.value)

    def __bool__(self) -> bool:
        if self.kind is Kind.CALL and self.head.kind is Kind.SYMBOL and self.head.text in _STATEMENTS:
            raise TypeError(f"the truth of {self} is not known; try simplify with assumptions")
        return not any(self == zero for zero in (False, 0, 0.0))

    def _format(self, form: int) -> str:
        text = TextHandle()
        scratch.engine.run(lib.mathilda_format, self, form, byref(text), warn=False)
        return ctypes.string_at(text).decode()

    def __repr__(self) -> str:
        try:
            return self._format(_abi.FORM_INPUT)
        except ArgumentError:
            return self.full_form()

    def full_form(self) -> str:
        return self._format(_abi.FORM_FULL)

    def tex_form(self) -> str:
        return self._format(_abi.FORM_TEX)

    def c_form(self) -> str:
        return self._format(_abi.FORM_C)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.tex_form()}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (PICKLE_VERSION, self.full_form())

    def __copy__(self) -> Expr:
        return self

    def __deepcopy__(self, memo: object) -> Expr:
        return self

    def __eq__(self, other: object) -> bool:
        expr = _converted(other) if isinstance(other, Expr | numbers.Number) else None
        if expr is None:
            return NotImplemented
        return bool(self._read(lib.mathilda_expr_equal, c_bool(), expr).value)

    def __hash__(self) -> int:
        # What equals one of Python's values must hash as that does.
        if self.kind in (Kind.INTEGER, Kind.RATIONAL):
            return hash(self.as_fraction())
        re, im = c_double(), c_double()
        if not lib.mathilda_expr_to_complex(self, byref(re), byref(im)):
            return hash(complex(re.value, im.value))
        if self.kind is Kind.SYMBOL and self.text in ("True", "False"):
            return hash(bool(self))
        return hash(self._read(lib.mathilda_expr_hash, c_uint64()).value)

    def __add__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_add, self, other)

    def __radd__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_add, other, self)

    def __sub__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_subtract, self, other)

    def __rsub__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_subtract, other, self)

    def __mul__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_multiply, self, other)

    def __rmul__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_multiply, other, self)

    def __truediv__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_divide, self, other)

    def __rtruediv__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_divide, other, self)

    def __pow__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_power, self, other)

    def __rpow__(self, other: ExprLike) -> Expr:
        return _operate(lib.mathilda_power, other, self)

    def __neg__(self) -> Expr:
        return self * -1

    def __pos__(self) -> Expr:
        return self

    def __abs__(self) -> Expr:
        return build("Abs", self)

    def __lt__(self, other: ExprLike) -> Expr:
        return build("Less", self, other)

    def __le__(self, other: ExprLike) -> Expr:
        return build("LessEqual", self, other)

    def __gt__(self, other: ExprLike) -> Expr:
        return build("Greater", self, other)

    def __ge__(self, other: ExprLike) -> Expr:
        return build("GreaterEqual", self, other)

    def __and__(self, other: ExprLike) -> Expr:
        return build("And", self, other)

    def __or__(self, other: ExprLike) -> Expr:
        return build("Or", self, other)

    def __invert__(self) -> Expr:
        return build("Not", self)


_STATEMENTS = frozenset(
    {"Equal", "Unequal", "Less", "LessEqual", "Greater", "GreaterEqual", "Inequality"}
    | {"And", "Or", "Not", "Xor", "Implies", "Element"}
)


def wrap(handle: ExprHandle) -> Expr:
    expr = object.__new__(Expr)
    expr._as_parameter_ = handle
    return expr


def array(values: Sequence[ExprLike]) -> Any:
    """A C array of handles, which keeps them alive."""
    exprs = [Expr(value) for value in values]
    handles: Any = (c_void_p * len(exprs))(*(expr._as_parameter_.value for expr in exprs))
    handles.owners = exprs
    return handles


def _make(function: Any, *arguments: Any) -> Expr:
    return wrap(scratch.engine.produce(function, *arguments, warn=False))


def symbol(name: str) -> Expr:
    """The symbol with a name: a letter or $, then letters, digits and $."""
    return _make(lib.mathilda_symbol, terminated(name))


def symbols(names: str) -> tuple[Expr, ...]:
    """The symbols with the names that spaces or commas separate."""
    return tuple(map(symbol, names.replace(",", " ").split()))


def string(text: str) -> Expr:
    """A string. It is data, and is never read as input."""
    encoded = text.encode()
    return _make(lib.mathilda_string, encoded, len(encoded))


def terminated(name: str) -> bytes:
    if "\0" in name:
        raise ArgumentError(f"{name!r} is not a name")
    return name.encode()


def build(head: str, *args: ExprLike) -> Expr:
    """Evaluates a call with no definitions in force."""
    return wrap(arithmetic.engine.produce(lib.mathilda_call, symbol(head), array(args), len(args)))


def _operate(function: Any, left: object, right: object) -> Expr:
    a, b = _converted(left), _converted(right)
    if a is None or b is None:
        return cast(Expr, NotImplemented)
    return wrap(arithmetic.engine.produce(function, a, b))


# Python's own conversions between integers and text are quadratic, and refuse more than 4300 digits.
def _integer(value: int) -> Expr:
    if value.bit_length() < 64:
        return _make(lib.mathilda_integer, value)
    if value.bit_length() < 2000:
        return _make(lib.mathilda_integer_from_text, b"%d" % value)
    half = value.bit_length() // 2
    high = _make(
        lib.mathilda_multiply, _integer(value >> half), _make(lib.mathilda_power, _integer(2), _integer(half))
    )
    return _make(lib.mathilda_add, high, _integer(value & ((1 << half) - 1)))


def _read_digits(digits: str) -> int:
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    return int(_read_digits(digits[:-half]) * 10**half + _read_digits(digits[-half:]))


def _real(value: Any) -> Expr:
    """A real of a wider type than float keeps its range and its digits."""
    if isinstance(value, float) or value != value or abs(value) == math.inf or float(value) == value:
        return _make(lib.mathilda_real, float(value))
    if hasattr(value, "_mpf_"):
        negative, mantissa, exponent, bits = value._mpf_
        exact = _integer(-int(mantissa) if negative else int(mantissa)) * Expr(2) ** exponent
        bits = getattr(value, "_prec", bits)
    elif hasattr(value, "as_integer_ratio"):
        exact, bits = Expr(Fraction(*value.as_integer_ratio())), _EXTENDED_BITS
    else:
        return _make(lib.mathilda_real, float(value))
    return build("N", exact) if bits <= _DOUBLE_BITS else build("N", exact, int(bits * math.log10(2)))


def _converted(value: object) -> Expr | None:
    if isinstance(value, Expr):
        return value
    if isinstance(value, bool):
        return symbol(str(value))
    if isinstance(value, numbers.Integral):
        return _integer(int(value))
    if isinstance(value, numbers.Rational):
        return _make(lib.mathilda_divide, _integer(int(value.numerator)), _integer(int(value.denominator)))
    if isinstance(value, numbers.Real):
        return _real(value)
    if isinstance(value, numbers.Complex):
        return symbol("I") * float(value.imag) + float(value.real)
    if isinstance(value, list | tuple):
        return _make(lib.mathilda_unevaluated_call, symbol("List"), array(value), len(value))
    return None


def _unpickle(version: int, full_form: str) -> Expr:
    """Stored pickles name this function and its module, so neither can be renamed."""
    if version != PICKLE_VERSION:
        raise pickle.UnpicklingError(f"this pickle has format {version}, which needs a newer mathilda")
    encoded = full_form.encode()
    return _make(lib.mathilda_parse_n, encoded, len(encoded))
