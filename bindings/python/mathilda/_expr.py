"""Expressions, and their conversion from and to Python's values."""

from __future__ import annotations

import enum
import functools
import math
import numbers
import pickle
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from . import _native
from ._engine import Engine, scratch
from ._errors import ArgumentError

if TYPE_CHECKING:
    from ._context import Context

ExprLike: TypeAlias = "Expr | int | float | complex | Fraction | Sequence[ExprLike]"

_TEXT_PICKLE, _GRAPH_PICKLE = 1, 2
# Up to this size a tree is handled whole. A larger one is shared with so many nodes for each distinct one.
_SMALL_TREE, _SHARING = 64, 8
_DOUBLE_BITS, _EXTENDED_BITS = 53, 64
_FORM_INPUT, _FORM_FULL, _FORM_TEX, _FORM_C, _FORM_INFIX = range(5)
_Value = TypeVar("_Value")


class Kind(enum.Enum):
    INTEGER = 0
    RATIONAL = 1
    REAL = 2
    COMPLEX = 3
    SYMBOL = 4
    STRING = 5
    CALL = 6


_KINDS = tuple(Kind)


class Expr(_native.Handle):
    """An immutable expression. `==` compares structure; `<` and the like build relations.

    `Expr(value)` converts a number, a bool, or a list or tuple of those. For text, use `eval`,
    `symbol` or `string`.
    """

    __slots__ = ()

    def __new__(cls, value: ExprLike) -> Expr:
        expr = value if type(value) is Expr else _converted(value)
        if expr is None:
            hint = "; use eval, symbol or string for text" if isinstance(value, str) else ""
            raise TypeError(f"a {type(value).__name__} is not an expression{hint}")
        return expr

    def _required(self, value: _Value | None, wanted: str) -> _Value:
        if value is None:
            raise TypeError(f"an expression with head {self.head} is not {wanted}")
        return value

    @property
    def kind(self) -> Kind:
        return _KINDS[self._kind()]

    @property
    def head(self) -> Expr:
        """The head of a call, such as Plus, or the type of an atom, such as Integer."""
        return self._head()

    @property
    def args(self) -> tuple[Expr, ...]:
        return self._args()

    @property
    def text(self) -> str:
        """The name of a symbol, or the contents of a string."""
        return self._required(self._text(), "a symbol or a string")

    @property
    def free_symbols(self) -> set[Expr]:
        """The symbols, other than heads, constants and reserved names."""
        names = (part for part in self._parts() if part.kind is Kind.SYMBOL)
        return {name for name in set(names) if not is_protected(name)}

    def _parts(self) -> Iterable[Expr]:
        """Each part at least once, and a large one only once."""
        pending, seen = [self], set[Expr]()
        while pending:
            part = pending.pop()
            if part._tree_size() > _SMALL_TREE:
                if part in seen:
                    continue
                seen.add(part)
            pending += part.args
            yield part

    def _is_mostly_shared(self) -> bool:
        return self._tree_size() > _SMALL_TREE and self._tree_size() > _SHARING * self._graph_size()

    def number_parts(self) -> tuple[Expr, Expr]:
        """The numerator and denominator of a rational, or the two parts of a complex number."""
        return self._required(self._number_parts(), "rational or complex")

    def as_fraction(self) -> Fraction:
        if self.kind not in (Kind.INTEGER, Kind.RATIONAL):
            raise TypeError(f"an expression with head {self.head} is not rational")
        numerator, denominator = self.number_parts()
        return Fraction(int(numerator), int(denominator))

    def compare(self, other: ExprLike) -> int:
        """-1, 0 or 1, by the canonical order."""
        return self._order(Expr(other))

    def __index__(self) -> int:
        if (small := self._int64()) is not None:
            return small
        if self.kind is not Kind.INTEGER:
            raise TypeError(f"an expression with head {self.head} is not an integer")
        text = str(self)
        return -_read_digits(text[1:]) if text[0] == "-" else _read_digits(text)

    def __int__(self) -> int:
        if self.kind in (Kind.INTEGER, Kind.RATIONAL):
            return self.__index__() if self.kind is Kind.INTEGER else int(self.as_fraction())
        return build("Ceiling" if self < 0 else "Floor", self).__index__()

    def _approximation(self) -> Expr:
        approximation: Expr = _native.run_alone(_native.APPROXIMATE, self)
        return approximation

    def __float__(self) -> float:
        value = self._approximation()
        return value._required(value._float(), "a real number")

    def __complex__(self) -> complex:
        value = self._approximation()
        return value._required(value._complex(), "a number")

    def __bool__(self) -> bool:
        if self.kind is Kind.CALL and self.head.kind is Kind.SYMBOL and self.head.text in _STATEMENTS:
            raise TypeError(f"the truth of {self} is not known; try simplify with assumptions")
        return not any(self == zero for zero in (False, 0, 0.0))

    def _format(self, form: int) -> str:
        # A tree exists, and so fits any limit. A graph gets the default one, which it may pass unfolded.
        run = _native.run_alone if self._is_mostly_shared() else scratch.engine.run
        return str(run(_native.FORMAT, self, form))

    def __repr__(self) -> str:
        try:
            return self._format(_FORM_INPUT)
        except ArgumentError:
            return self.full_form()

    def full_form(self) -> str:
        return self._format(_FORM_FULL)

    def tex_form(self) -> str:
        return self._format(_FORM_TEX)

    def c_form(self) -> str:
        return self._format(_FORM_C)

    def _sympy_(self) -> object:
        """SymPy calls this when it meets an Expr, and would otherwise round it to a float."""
        from ._sympy import to_sympy

        return to_sympy(self)

    def infix_form(self) -> str:
        """Text that `parse_infix` and `sympy.sympify` read."""
        return self._format(_FORM_INFIX)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.tex_form()}$"

    def __reduce__(self) -> tuple[Any, ...]:
        if self._is_mostly_shared():
            return _unpickle, (_GRAPH_PICKLE, _as_table(self))
        return _unpickle, (_TEXT_PICKLE, self.full_form())

    def __copy__(self) -> Expr:
        return self

    def __deepcopy__(self, memo: object) -> Expr:
        return self

    def __eq__(self, other: object) -> bool:
        if type(other) is Expr:
            return self._equals(other)
        expr = _converted(other) if isinstance(other, Expr | numbers.Number) else None
        if expr is None:
            return NotImplemented
        return self._equals(expr)

    __hash__ = _native.Handle.__hash__

    def _hash_as_value(self) -> int:
        """The extension calls this for what may equal one of Python's values."""
        if (small := self._int64()) is not None:
            return hash(small)
        if self.kind is Kind.SYMBOL:
            return hash(self.text == "True")
        if self.kind in (Kind.INTEGER, Kind.RATIONAL):
            return hash(self.as_fraction())
        if (number := self._complex()) is not None:
            return hash(number)
        return hash(self._hash())

    def __mod__(self, other: ExprLike) -> Expr:
        return build("Mod", self, other)

    def __rmod__(self, other: ExprLike) -> Expr:
        return build("Mod", other, self)

    def __floordiv__(self, other: ExprLike) -> Expr:
        return build("Quotient", self, other)

    def __rfloordiv__(self, other: ExprLike) -> Expr:
        return build("Quotient", other, self)

    def __matmul__(self, other: ExprLike) -> Expr:
        return build("Dot", self, other)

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

    def subs(
        self,
        old: Expr | Mapping[Expr, ExprLike] | Iterable[tuple[Expr, ExprLike]],
        new: ExprLike | None = None,
    ) -> Expr:
        """Takes `old, new`, a mapping that is applied all at once, or pairs that are applied in turn."""
        if isinstance(old, Mapping):
            return _context().substitute(self, old)
        if isinstance(old, Expr):
            if new is None:
                raise TypeError("subs needs the new value")
            return self.subs({old: new})
        result = self
        for part, value in old:
            result = result.subs(part, value)
        return result

    def diff(self, *variables: ExprLike) -> Expr:
        """By each variable in turn. An integer after one is its order. A sole variable may be left out."""
        if not variables and len(self.free_symbols) > 1:
            raise ArgumentError("diff needs a variable, since there are several")
        steps: list[ExprLike] = []
        for variable in variables or self.free_symbols or [symbol("x")]:
            steps.append([steps.pop(), variable] if isinstance(variable, int) and steps else variable)
        return _context().call("D", self, *steps)

    def evalf(self, digits: int | None = None) -> Expr:
        return _context().call("N", self) if digits is None else _context().call("N", self, digits)

    def has(self, *parts: ExprLike) -> bool:
        return not set(map(Expr, parts)).isdisjoint(self._parts())

    def equals(self, other: ExprLike) -> bool | None:
        """True if the values are proven equal, False if that is refuted, and otherwise None."""
        answer = _context().check_equal(self, other)
        return True if answer else None if answer.point is None else False

    def simplify(self, assumptions: ExprLike | None = None) -> Expr:
        return _context().simplify(self, assumptions)

    def expand(self) -> Expr:
        return _context().expand(self)

    def factor(self) -> Expr:
        return _context().factor(self)

    def cancel(self) -> Expr:
        return _context().cancel(self)

    def together(self) -> Expr:
        return _context().together(self)

    def apart(self, variable: Expr | None = None) -> Expr:
        return _context().apart(self, variable)

    def collect(self, variables: ExprLike) -> Expr:
        return _context().call("Collect", self, variables)

    def coeff(self, variable: Expr, exponent: ExprLike = 1) -> Expr:
        return _context().call("Coefficient", self, variable, exponent)

    def as_numer_denom(self) -> tuple[Expr, Expr]:
        fraction = self.together()
        return build("Numerator", fraction), build("Denominator", fraction)

    def series(self, variable: Expr, center: ExprLike = 0, order: int = 6) -> Expr:
        """The terms below the order, as a sum with no remainder."""
        return _context().call("Normal", _context().call("Series", self, [variable, center, order - 1]))


_STATEMENTS = frozenset(
    {"Equal", "Unequal", "Less", "LessEqual", "Greater", "GreaterEqual", "Inequality"}
    | {"And", "Or", "Not", "Xor", "Implies", "Element"}
)


def _context() -> Context:
    # That module needs this one.
    from ._context import current_context

    return current_context()


def _make(operation: int, *operands: object) -> Expr:
    made: Expr = scratch.engine.run(operation, *operands)
    return made


@functools.lru_cache(maxsize=1024)
def _head(name: str) -> Expr:
    return symbol(name)


def symbol(name: str) -> Expr:
    """The symbol with a name: a letter or $, then letters, digits and $."""
    return _make(_native.SYMBOL, terminated(name))


def variable(name: str) -> Expr:
    """A plain variable for any name, such as "k_on" or "E"."""
    return _make(_native.VARIABLE, terminated(name))


def symbols(names: str) -> tuple[Expr, ...]:
    """The symbols with the names that spaces or commas separate."""
    return tuple(map(symbol, names.replace(",", " ").split()))


def string(text: str) -> Expr:
    """A string. It is data, and is never read as input."""
    return _make(_native.STRING, text.encode())


def terminated(name: str) -> bytes:
    if "\0" in name:
        raise ArgumentError(f"{name!r} is not a name")
    return name.encode()


def build(head: str, *args: ExprLike) -> Expr:
    """Evaluates a call with no definitions in force."""
    operands = [arg if type(arg) is Expr else Expr(arg) for arg in args]
    value: Expr = _native.run_alone(_native.CALL, _head(head), *operands)
    return value


def is_protected(name: Expr) -> bool:
    return symbol("Protected") in build("Attributes", name).args


# Python's own conversions between integers and text are quadratic, and refuse more than 4300 digits.
def _integer(value: int) -> Expr:
    if value.bit_length() < 64:
        return _make(_native.INTEGER, value)
    if value.bit_length() < 2000:
        return _make(_native.DIGITS, b"%d" % value)
    half = value.bit_length() // 2
    high = _make(_native.MULTIPLY, _integer(value >> half), _make(_native.POWER, _integer(2), _integer(half)))
    return _make(_native.ADD, high, _integer(value & ((1 << half) - 1)))


def _read_digits(digits: str) -> int:
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    return int(_read_digits(digits[:-half]) * 10**half + _read_digits(digits[-half:]))


def _real(value: Any) -> Expr:
    """A real of a wider type than float keeps its range and its digits."""
    if isinstance(value, float) or value != value or abs(value) == math.inf or float(value) == value:
        return _make(_native.REAL, float(value))
    if hasattr(value, "_mpf_"):
        negative, mantissa, exponent, bits = value._mpf_
        exact = _integer(-int(mantissa) if negative else int(mantissa)) * Expr(2) ** exponent
        bits = getattr(value, "_prec", bits)
    elif hasattr(value, "as_integer_ratio"):
        exact, bits = Expr(Fraction(*value.as_integer_ratio())), _EXTENDED_BITS
    else:
        return _make(_native.REAL, float(value))
    return build("N", exact) if bits <= _DOUBLE_BITS else build("N", exact, int(bits * math.log10(2)))


def _converted(value: object) -> Expr | None:
    if isinstance(value, Expr):
        return value
    if isinstance(value, bool):
        return symbol(str(value))
    # The abstract classes are slow to ask.
    if isinstance(value, int):
        return _integer(int(value))
    if isinstance(value, list | tuple):
        return _make(_native.UNEVALUATED_CALL, _head("List"), *map(Expr, value))
    if isinstance(value, numbers.Integral):
        return _integer(int(value))
    if isinstance(value, numbers.Rational):
        return _make(_native.DIVIDE, _integer(int(value.numerator)), _integer(int(value.denominator)))
    if isinstance(value, numbers.Real):
        return _real(value)
    if isinstance(value, numbers.Complex):
        return symbol("I") * float(value.imag) + float(value.real)
    return None


def _as_table(expr: Expr) -> list[str | tuple[int, ...]]:
    """The distinct parts, with the whole last. Each is a FullForm, or the rows of its head and arguments."""
    rows: dict[Expr, int] = {}
    table: list[str | tuple[int, ...]] = []
    for part in parts_in_order(expr, lambda call: (call.head, *call.args)):
        rows[part] = len(table)
        if part.kind is Kind.CALL:
            table.append(tuple(rows[inner] for inner in (part.head, *part.args)))
        else:
            table.append(part.full_form())
    return table


def parts_in_order(expr: Expr, inside: Callable[[Expr], Iterable[Expr]]) -> Iterable[Expr]:
    """The distinct parts, each after those inside it. It does not recurse, so any depth will do."""
    pending, seen = [(expr, False)], set[Expr]()
    while pending:
        part, is_open = pending.pop()
        if is_open:
            yield part
        elif part not in seen:
            seen.add(part)
            pending.append((part, True))
            if part.kind is Kind.CALL:
                pending += ((inner, False) for inner in inside(part))


def _unpickle(version: int, content: Any) -> Expr:
    """Stored pickles name this function and its module, so neither can be renamed."""
    if version not in (_TEXT_PICKLE, _GRAPH_PICKLE):
        raise pickle.UnpicklingError(f"this pickle has format {version}, which needs a newer mathilda")
    parts: list[Expr] = []
    for row in [content] if version == _TEXT_PICKLE else content:
        if isinstance(row, str):
            parts.append(_make(_native.PARSE, row.encode()))
        else:
            parts.append(_make(_native.UNEVALUATED_CALL, *(parts[at] for at in row)))
    return parts[-1]


_native.connect(Expr, _converted, Engine)
