import random

import pytest
import sympy
from sympy import I, Matrix, O, cos, exp, log, sin, sqrt

import mathilda
from mathilda import sympy as ours

x, y, z = sympy.symbols("x y z")
f = sympy.Function("f")
ONE = sin(x) ** 2 + cos(x) ** 2


@pytest.fixture(autouse=True)
def nothing_goes_to_sympy(request):
    if "falls_back" in request.node.name:
        yield
    else:
        with ours.strict():
            yield


def formula(rng, depth):
    if not depth:
        return rng.choice([x, y, x + 1, y - 2, sympy.Rational(2, 3), I, sympy.Float(0.25), sqrt(x), sin(y)])
    a, b = formula(rng, depth - 1), formula(rng, depth - 1)
    return rng.choice([a + b, a - b, a * b, a * b, a / (b + 3), a**2, exp(a) * b, sqrt(a + 5)])


@pytest.mark.parametrize("name", ["simplify", "expand", "cancel", "together", "factor"])
def test_values_are_kept(name):
    rng = random.Random(name)
    for _ in range(40):
        given = formula(rng, 3)
        result = getattr(ours, name)(given)
        for point in ({x: -0.7, y: -1.3}, {x: 0.4 - 0.6j, y: -0.2 + 0.9j}):
            assert complex(result.subs(point)) == pytest.approx(complex(given.subs(point)), abs=1e-9), given


@pytest.mark.parametrize(
    ("name", "args"),
    [
        ("simplify", (3,)),
        ("simplify", (sympy.Array([ONE, x]),)),
        ("simplify", (f(x * ONE) + sympy.Heaviside(x),)),
        ("simplify", (sin(f(x)).diff(x, evaluate=False) / cos(f(x)),)),
        ("simplify", (y / (x * z + x * y * z),)),
        ("trigsimp", (sympy.Symbol("A", commutative=False) * ONE,)),
        ("simplify", (sympy.Add(x, x, evaluate=False),)),
        ("simplify", (sympy.Add(y, x, evaluate=False),)),
        ("simplify", (Matrix([ONE, x]),)),
        ("apart", (Matrix([1 / (x**2 + x)]),)),
        ("together", (x * y + x,)),
        ("cancel", (1 / (y - x),)),
        ("cancel", (1 / x + 1 / (x + y),)),
        ("expand", ((x + 2 * I) ** 3 / (y * (y + 1) ** 2) + exp(x + y) * sqrt(x + 1) ** 3,)),
        ("expand", (sympy.Eq(f(x * (x + 1)), (y + 1) ** 2),)),
        ("expand", ((1 + x + O(x**2)) ** 2 - (1 - x + O(x**2)) ** 2,)),
        ("factor", (x**4 - y**4,)),
        ("apart", (1 / (x**2 + x),)),
        ("collect", (x * y + x * z + x**2, x)),
        ("series", (sin(x) / x**3, x, 0, 3)),
        ("series", (log(x), x, 1, 3)),
        ("det", (Matrix([[x, 1], [y, z]]),)),
        ("linsolve", ([x + y + z - 1, x - y], [x, y, z])),
        ("linsolve", ((Matrix([[1], [1]]), Matrix([1, 2])), x)),
    ],
    ids=str,
)
def test_results_are_sympys(name, args):
    result, expected = getattr(ours, name)(*args), getattr(sympy, name)(*args)
    assert result == expected and type(result) is type(expected)


def test_common_parts_give_the_values_back():
    given = [sin(x + y) ** 2 + sympy.Symbol("x0"), Matrix([sin(x + y) * z, x + y])]
    replacements, reduced = ours.cse(given)
    assert replacements and [each.subs(replacements[::-1]) for each in reduced] == given


def test_what_we_lack_falls_back():
    assert ours.expand(sin(2 * x), trig=True) == 2 * sin(x) * cos(x)
    assert ours.series(sqrt(x + x**2), x, 0, 2) == sympy.series(sqrt(x + x**2), x, 0, 2)
    with pytest.raises(ValueError, match="invertible"):
        ours.inv(Matrix([[ONE, 1], [1, 1]]))
    with ours.strict(), pytest.raises(ours.UnsupportedError, match="trig"):
        ours.expand(x, trig=True)


def test_a_patch_reaches_methods_and_ends():
    matrix, theirs = Matrix([[x, 1], [1, y]]), sympy.simplify
    with ours.patch():
        assert sympy.simplify is ours.simplify and ONE.simplify() == 1
        assert (matrix.inv() * matrix).applyfunc(sympy.cancel) == sympy.eye(2)
        for call in (lambda: ONE.simplify(ratio=1), lambda: matrix.inv(method="CH")):
            with pytest.raises(ours.UnsupportedError):
                call()
    assert sympy.simplify is theirs and ONE.simplify(ratio=1) == 1


def test_the_top_of_the_package_has_no_wrong_answers():
    assert x / mathilda.simplify(3) == x / 3
    assert mathilda.expand((1 + O(x)) ** 2 - (2 + O(x)) ** 2) == -3 + O(x)
    assert mathilda.simplify(sympy.Heaviside(x) * ONE) == sympy.Heaviside(x)
    assert mathilda.simplify(sympy.polygamma(-1, x) * ONE) == sympy.polygamma(-1, x)


def test_factor_enters_roots():
    assert ours.factor(sympy.sqrt(x**2 - 1)) == sympy.factor(sympy.sqrt(x**2 - 1))


def test_polar_numbers_multiply():
    assert ours.simplify(sympy.exp_polar(x) * sympy.exp_polar(2)) == sympy.exp_polar(x + 2)


def test_a_sum_that_doit_leaves_open_ends():
    n, k = sympy.symbols("n k", integer=True, positive=True)
    total = sympy.Sum(sympy.binomial(n - k, k), (k, 0, sympy.floor(n / 2)))
    assert ours.simplify(total).subs(n, 6).doit() == 13


def test_a_part_is_reused_only_if_nothing_in_it_has_changed():
    f = sympy.Function("f")
    assert ours.simplify(y * sympy.sin(f(ONE)) + x) == y * sympy.sin(f(1)) + x
    assert ours.simplify(y * sympy.exp(sympy.sin(x) / sympy.cos(x))) == y * sympy.exp(sympy.tan(x))


def test_declared_facts_of_functions_and_indexed_symbols_hold():
    for part in sympy.Function("f", negative=True)(x), sympy.IndexedBase("a", negative=True)[1]:
        assert ours.simplify(sympy.sqrt(part**2 * ONE + 1 - 2 * part)) == 1 - part


def test_algebraic_numbers_are_radicals():
    assert ours.simplify(
        sympy.AlgebraicNumber((7 + 5 * sympy.sqrt(2)) ** sympy.Rational(1, 3))
    ) == 1 + sympy.sqrt(2)
