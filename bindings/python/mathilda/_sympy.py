"""Conversion to and from SymPy, by structure and never through text."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, TypeVar

from ._errors import ArgumentError
from ._expr import Expr, Kind, build, is_protected, symbol
from ._table import ROWS

# Our names, and those in the sympy module of what means the same with the same arguments.
_CONSTANTS = {
    "Pi": "pi",
    "E": "E",
    "EulerGamma": "EulerGamma",
    "GoldenRatio": "GoldenRatio",
    "Catalan": "Catalan",
}
_CONSTANTS |= {"I": "I", "Infinity": "oo", "ComplexInfinity": "zoo", "Indeterminate": "nan"}
_CONSTANTS |= {"True": "true", "False": "false", "Integers": "Integers", "Rationals": "Rationals"}
_CONSTANTS |= {"Reals": "Reals", "Complexes": "Complexes"}
_FUNCTIONS = {"Plus": "Add", "Times": "Mul", "Power": "Pow", "List": "Tuple", "Element": "Contains"}
_FUNCTIONS |= {
    "Equal": "Eq",
    "Unequal": "Ne",
    "Less": "Lt",
    "LessEqual": "Le",
    "Greater": "Gt",
    "GreaterEqual": "Ge",
}
_FUNCTIONS |= {name: name for name in ("And", "Or", "Not", "Xor", "Implies")}
_FUNCTIONS |= {"Exp": "exp"}
_RECIPROCALS = {"Sec": "cos", "Csc": "sin", "Sech": "cosh", "Csch": "sinh"}
_BY_OUR_NAME = {(ours, count): (theirs, order) for ours, count, theirs, order in ROWS}
_BY_THEIR_NAME = {(theirs, count): (ours, order) for ours, count, theirs, order in ROWS}
_COMPARISONS = ("Equal", "Less", "LessEqual", "Greater", "GreaterEqual")


_DERIVATIVE, _LIST, _TIMES = map(symbol, ("Derivative", "List", "Times"))
# Each level takes a few frames of Python's stack.
_MOST_DEPTH = 50
_Node = TypeVar("_Node")
_Result = TypeVar("_Result")


class _TooDeep(Exception):
    """Its argument is a part that is to be converted first."""


def _at_any_depth(convert: Callable[[_Node], _Result], node: _Node) -> _Result:
    """A recursion that remembers its results starts again from a deep part, and then finds that done."""
    pending = [node]
    done: set[_Node] = set()
    while True:
        try:
            result = convert(pending[-1])
        except _TooDeep as deep:
            if deep.args[0] in done:
                raise RecursionError("a part that cannot be remembered lies too deep") from None
            pending.append(deep.args[0])
            continue
        finished = pending.pop()
        if not pending:
            return result
        done.add(finished)


def _row(
    rows: dict[tuple[str, int | None], tuple[str, str]], name: str, count: int
) -> tuple[str, list[int]] | None:
    """The other side's name of a function, and our positions in SymPy's order."""
    found = rows.get((name, count)) or rows.get((name, None))
    return found and (found[0], [int(digit) - 1 for digit in found[1]] or list(range(count)))


@functools.lru_cache(maxsize=1024)
def _is_free(name: str) -> bool:
    """Whether the name is that of a symbol with no meaning of its own."""
    try:
        named = symbol(name)
    except ArgumentError:
        return False
    return named.kind is Kind.SYMBOL and named.text == name and not is_protected(named)


def _escaped(name: str) -> str:
    """`x_1` becomes `x$5f$1`, and a symbol that is called `E` becomes `$45$`."""
    if _is_free(name) and "$" not in name:
        return name
    pattern = r"^." if name.isascii() and name.isalnum() else r"^[^A-Za-z]|[^A-Za-z0-9]"
    return re.sub(pattern, lambda found: f"${ord(found[0]):x}$", name)


def _unescaped(name: str) -> str:
    """The name that `_escaped` would turn into this one. Any other stays as it is."""
    plain = re.sub(r"\$([0-9a-f]{1,5})\$", lambda found: chr(int(found[1], 16)), name)
    return plain if plain.isprintable() and _escaped(plain) == name else name


def _same_root(theirs: Any, ours: list[Expr]) -> int:
    """The place of a CRootOf among our roots of its polynomial. The two orders differ off the real axis."""
    if theirs.is_real:
        return int(theirs.index)
    digits, near = 15, list(range(len(ours)))
    while len(near) > 1:
        value = theirs.eval_approx(digits)
        tolerance = abs(value) / 10 ** (digits - 3)
        near = [at for at in near if abs(to_sympy(build("N", ours[at], digits + 5)) - value) < tolerance]
        digits *= 2
    return near[0]


def from_sympy(value: Any) -> Expr:
    """The same value as an Expr. The assumptions on SymPy's symbols are not carried over."""
    return importer(None)(value)


@functools.cache
def _by_their_object() -> tuple[dict[Any, str], dict[Any, str]]:
    import sympy

    constants = {getattr(sympy, theirs): ours for ours, theirs in _CONSTANTS.items()}
    return constants, {getattr(sympy, theirs): ours for ours, theirs in _FUNCTIONS.items()}


class Substitutes(Protocol):
    """Variables that stand for symbols, and for parts that are to come back as they are."""

    def keeps(self, part: Any) -> bool: ...
    def stand_in(self, part: Any) -> Expr: ...
    def note(self, part: Any, ours: Expr, our_args: list[Expr]) -> None: ...


@functools.lru_cache(maxsize=256)
def _rational(numerator: int, denominator: int) -> Expr:
    return Expr(numerator) if denominator == 1 else Expr(numerator) / denominator


def importer(substitutes: Substitutes | None) -> Callable[[Any], Expr]:
    """A conversion that remembers what it has converted."""
    import sympy

    constants, functions = _by_their_object()
    stand_in = substitutes.stand_in if substitutes else None
    named: dict[str, Any] = {}
    converted: dict[Any, Expr] = {}
    order_terms = depth = 0

    def convert(node: Any) -> Expr:
        nonlocal order_terms, depth
        if node.is_Rational:
            return _rational(node.p, node.q)
        found = converted.get(node)
        if found is not None:
            return found
        if depth >= _MOST_DEPTH:
            raise _TooDeep(node)
        before = order_terms
        order_terms += node.is_Order
        depth += 1
        try:
            found = convert_anew(node)
        finally:
            depth -= 1
        # Two O terms that look alike are different functions.
        if order_terms == before:
            converted[node] = found
        return found

    def call(head: str, node: Any, args: Iterable[Any]) -> Expr:
        our_args = list(map(convert, args))
        found = build(head, *our_args)
        if substitutes:
            substitutes.note(node, found, our_args)
        return found

    def convert_anew(node: Any) -> Expr:
        if substitutes and node.is_Symbol:
            return substitutes.stand_in(node)
        if node.is_commutative and (node.is_Add or node.is_Mul or node.is_Pow) and node.func in functions:
            return call(functions[node.func], node, node.args)
        if substitutes and node.is_Float and node.is_negative:
            return -convert(-node)
        if substitutes and node.is_Mul and node.is_commutative is False and node.args[0].is_commutative:
            scalars, ordered = node.args_cnc()
            return convert(sympy.Mul(*scalars)) * convert(sympy.Mul(*ordered))
        if substitutes and substitutes.keeps(node):
            return substitutes.stand_in(node)
        if node.is_Float:
            exact = convert(sympy.Rational(node))
            return build("N", exact) if node._prec <= 53 else build("N", exact, int(node._prec * 0.30103))
        if node in constants:
            return symbol(constants[node])
        if node is sympy.S.NegativeInfinity:
            return -symbol("Infinity")
        # The two systems continue polygamma to other orders in different ways.
        if isinstance(node, sympy.polygamma) and not (
            node.args[0].is_integer and node.args[0].is_nonnegative
        ):
            if stand_in:
                return stand_in(node)
            if node.args[0] == -1:
                return convert(sympy.loggamma(node.args[1]) - sympy.log(2 * sympy.pi) / 2)
            if node.args[0].is_number:
                raise ArgumentError(f"SymPy's polygamma of order {node.args[0]} has no counterpart")
        if isinstance(node, sympy.Symbol):
            if named.setdefault(node.name, node) != node:
                raise ArgumentError(f"two different symbols are called {node.name}")
            return symbol(_escaped(node.name))
        if isinstance(node, sympy.MatrixBase):
            return Expr([[convert(entry) for entry in row] for row in node.tolist()])
        if isinstance(node, sympy.AlgebraicNumber):
            return convert(node.as_expr())
        if isinstance(node, sympy.Subs):
            inner, old, new = map(convert, node.args)
            return build(
                "ReplaceAll", inner, [build("Rule", *pair) for pair in zip(old.args, new.args, strict=True)]
            )
        if isinstance(node, sympy.Derivative):
            return build("D", *map(convert, node.args))

        if isinstance(node, sympy.Piecewise):
            return build(
                "Piecewise", [list(map(convert, pair)) for pair in node.args], symbol("Indeterminate")
            )
        if isinstance(node, sympy.CRootOf):
            polynomial = convert(node.poly.as_expr(sympy.Symbol("root")))
            roots = [build("Root", polynomial, at + 1) for at in range(node.poly.degree())]
            return roots[_same_root(node, roots)]
        if isinstance(node, sympy.hyper) and (len(node.ap), len(node.bq)) == (2, 1):
            return build("Hypergeometric2F1", *map(convert, (*node.ap, *node.bq, node.argument)))
        if isinstance(node, sympy.Heaviside):
            x, at_zero = map(convert, node.args)
            return build("UnitStep", x) + (at_zero - 1) * build("KroneckerDelta", x)
        if isinstance(node, sympy.core.function.AppliedUndef):
            return build(_escaped(node.name), *map(convert, node.args))
        row = _row(_BY_THEIR_NAME, type(node).__name__, len(node.args))
        if row and node.func is getattr(sympy, type(node).__name__):
            return call(row[0], node, (node.args[row[1].index(at)] for at in range(len(node.args))))
        if stand_in and (node.func not in functions or node.func is sympy.Contains):
            return stand_in(node)
        if node.func not in functions:
            raise ArgumentError(f"SymPy's {node.func.__name__} has no counterpart")
        return call(functions[node.func], node, node.args)

    def imported(value: Any) -> Expr:
        if isinstance(value, list | tuple):
            value = sympy.Tuple(*(sympy.sympify(item, strict=True) for item in value))
        elif not isinstance(value, sympy.Basic):
            value = sympy.sympify(value, strict=True)
        return convert(value) if depth else _at_any_depth(convert, value)

    return imported


@functools.cache
def _arithmetic() -> dict[Expr, Callable[[list[Any]], Any]]:
    from ._sympy_arithmetic import power_of, product_of, sum_of

    return {symbol("Plus"): sum_of, _TIMES: product_of, symbol("Power"): power_of}


def to_sympy(expr: Expr, symbols: Iterable[Any] = ()) -> Any:
    """The same value in SymPy. The given symbols, with their assumptions, stand for their names."""
    return exported(Expr(expr), {own.name: own for own in symbols}, {}, keeps_factors=False)


def exported(
    expr: Expr,
    given: Mapping[str, Any],
    known: dict[Expr, Any],
    *,
    keeps_factors: bool,
    has_secants: bool = True,
) -> Any:
    """`known` has the parts that need no conversion, and gets the others.

    SymPy multiplies a number into a sum, unless `keeps_factors`, which holds at the top and in lists.
    """
    import sympy

    owners: dict[str, Expr] = {}
    arithmetic, depth = _arithmetic(), 0

    def real(number: Expr) -> Any:
        text = str(number)
        mantissa, _, exponent = text.partition("*^")
        digits, mark, precision = mantissa.partition("`")
        count = int(precision) if mark else len(digits.lstrip("-0.").replace(".", ""))
        return (
            sympy.Float(f"{digits}e{exponent or 0}", count)
            if mark or count > 17
            else sympy.Float(float(number))
        )

    def atom(node: Expr) -> Any:
        if node.kind in (Kind.INTEGER, Kind.RATIONAL):
            return sympy.Rational(*(part.__index__() for part in node.number_parts()))
        if node.kind is Kind.REAL:
            return real(node)
        if node.kind is Kind.COMPLEX:
            real_part, imaginary_part = map(convert, node.number_parts())
            return real_part + imaginary_part * sympy.I
        if node.kind is Kind.STRING:
            raise ArgumentError("a string has no counterpart in SymPy")
        if node.text == "Degree":
            return sympy.pi / 180
        if node.text in _CONSTANTS:
            return getattr(sympy, _CONSTANTS[node.text])
        name = _unescaped(node.text)
        if owners.setdefault(name, node) != node:
            return sympy.Dummy(name)
        return given[name] if name in given else sympy.Symbol(name)

    def derivative(operator: Expr, args: list[Any]) -> Any:
        (function,), orders = operator.args, operator.head.args
        slots = [sympy.Symbol(f"xi{at}_") for at in range(len(args))]
        inner = sympy.Function(_unescaped(function.text))(*slots)
        outer = sympy.Derivative(inner, *zip(slots, map(convert, orders), strict=True))
        return sympy.Subs(outer, slots, args).doit()

    def root(node: Expr) -> Any:
        function, index = node.args
        polynomial = sympy.Poly(to_sympy(build("Apply", function, [symbol("x")])))
        ours = [build("Root", function, at + 1) for at in range(polynomial.degree())]
        theirs = (sympy.CRootOf(polynomial, at) for at in range(len(ours)))
        return next(each for each in theirs if _same_root(each, ours) == int(index) - 1)

    def convert(node: Expr) -> Any:
        nonlocal depth
        if (small := node._int64()) is not None:
            return sympy.Integer(small)
        found = known.get(node)
        if found is not None:
            return found
        if depth >= _MOST_DEPTH:
            raise _TooDeep(node)
        depth += 1
        try:
            found = known[node] = convert_anew(node)
        finally:
            depth -= 1
        return found

    def convert_anew(node: Expr) -> Any:
        if node.kind is not Kind.CALL:
            return atom(node)
        if operation := arithmetic.get(node.head):
            return operation(list(map(convert, node.args)))
        if node.head.head.head == _DERIVATIVE:
            return derivative(node.head, list(map(convert, node.args)))
        name = node.head.text if node.head.kind is Kind.SYMBOL else str(node.head)
        if name == "Root" and build("NumericQ", node) == symbol("True"):
            return root(node)
        if name == "Inequality":
            parts = node.args
            return sympy.And(
                *(
                    convert(build(parts[at].text, parts[at - 1], parts[at + 1]))
                    for at in range(1, len(parts), 2)
                )
            )
        match name, list(map(convert, node.args)):
            case "DirectedInfinity", args:
                return args[0] * sympy.oo if args else sympy.zoo
            case _, [x] if name in _RECIPROCALS and not has_secants:
                return 1 / getattr(sympy, _RECIPROCALS[name])(x)
            case "PolyGamma", [order, x] if order.is_negative or order.is_integer is False:
                if order != -1:
                    raise ArgumentError(f"PolyGamma of order {order} has no counterpart in SymPy")
                return sympy.loggamma(x)
            case _, args if row := _row(_BY_OUR_NAME, name, len(args)):
                return getattr(sympy, row[0])(*(args[at] for at in row[1]))
            case "Piecewise", [pairs, sympy.nan]:
                return sympy.Piecewise(*map(tuple, pairs))
            case "Piecewise", [pairs, *default]:
                return sympy.Piecewise(*map(tuple, pairs), (default[0] if default else 0, True))
            case "Boole", [condition]:
                return sympy.Piecewise((1, condition), (0, True))
            case "Clip", [x, *bounds]:
                low, high = bounds[0] if bounds else (-1, 1)
                return sympy.Piecewise((low, x < low), (high, x > high), (x, True))
            case "UnitStep", [x]:
                return sympy.Heaviside(x, 1)
            case "Ramp", [x]:
                return sympy.Max(x, 0)
            case "KroneckerDelta", [x]:
                return sympy.KroneckerDelta(x, 0)
            case "Quotient", [a, b]:
                return sympy.floor(a / b)
            case "Round", [x]:
                half = sympy.Rational(1, 2)
                return sympy.floor(x + half) - sympy.KroneckerDelta(sympy.Mod(x, 2), half)
            case "Surd", [x, n]:
                return sympy.real_root(x, n)
            case "Hypergeometric2F1", [a, b, c, z]:
                return sympy.hyper((a, b), (c,), z)
            case "Sqrt", [x]:
                return sympy.sqrt(x)
            case "CubeRoot", [x]:
                return sympy.sign(x) * sympy.cbrt(sympy.Abs(x))
            case "Element", [sympy.Tuple() as members, domain]:
                return sympy.And(*(sympy.Contains(member, domain) for member in members))
            case _, args if name in _COMPARISONS:
                return sympy.And(*map(getattr(sympy, _FUNCTIONS[name]), args, args[1:]))
            case _, args if name in _FUNCTIONS:
                return getattr(sympy, _FUNCTIONS[name])(*args)
            case _, args if _is_free(name):
                return sympy.Function(_unescaped(name))(*args)
        raise ArgumentError(f"{name} has no counterpart in SymPy")

    def factored(node: Expr) -> Any:
        head, args = node.head, node.args
        if head == _LIST:
            return sympy.Tuple(*map(factored, args))
        if head == _TIMES and len(args) == 2:
            first, second = map(convert, args)
            if first.is_Rational and first != -1 and second.is_Add:
                return sympy.Mul(first, second, evaluate=False)
        return convert(node)

    def from_the_top(node: Expr) -> Any:
        return factored(node) if keeps_factors and node is expr else convert(node)

    return _at_any_depth(from_the_top, expr)
