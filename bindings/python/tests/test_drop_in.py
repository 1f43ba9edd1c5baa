import pytest
import sympy

import mathilda
from mathilda._table import ROWS

x, y = sympy.symbols("x y")


def test_each_operation_returns_sympys_own_objects():
    assert mathilda.cancel((x**2 - 1) / (x - 1)) == x + 1
    assert mathilda.together(1 / x + 1 / y) == (x + y) / (x * y)
    assert mathilda.expand((x + 1) ** 2) == x**2 + 2 * x + 1
    assert mathilda.factor(2 * x + 2).args == (2, x + 1)
    assert mathilda.apart(y / (x * (x + 1)), x) == y / x - y / (x + 1)
    assert mathilda.simplify(sympy.sin(x) ** 2 + sympy.cos(x) ** 2) is sympy.S.One


@pytest.mark.parametrize("kind", [sympy.Matrix, sympy.ImmutableMatrix, sympy.SparseMatrix])
def test_a_matrix_keeps_its_class_and_shape(kind):
    result = mathilda.cancel(kind([[(x**2 - 1) / (x - 1), 0, y]]))
    assert type(result) is kind and result == kind([[x + 1, 0, y]])
    assert mathilda.simplify(kind(0, 2, [])).shape == (0, 2)


def test_assumptions_become_facts():
    p, r, n = sympy.Symbol("x", positive=True), sympy.Symbol("r", real=True), sympy.Symbol("n", integer=True)
    root = sympy.sqrt(sympy.expand((p + 1) ** 2))
    assert mathilda.simplify(root + sympy.sqrt(x**2)) == p + 1 + sympy.sqrt(x**2)
    assert mathilda.simplify(sympy.sqrt(r**4 + 2 * r**2 + 1)) == r**2 + 1
    assert mathilda.simplify(sympy.sin(sympy.pi * n * (n + 1) + x) ** 2 + sympy.cos(x) ** 2) == 1
    assert mathilda.simplify(sympy.sqrt(x**2), x > 0) == x


@pytest.mark.parametrize(
    "part",
    [
        sympy.IndexedBase("a")[x],
        sympy.Integral(x * (x + 1), (x, 0, y)),
        sympy.Function("f")(x, x * (x + 1)),
        sympy.Function("f")(x).diff(x),
        sympy.Dummy("x"),
        sympy.MatrixSymbol("M", 2, 2)[0, 1],
        sympy.airyai(x),
    ],
    ids=str,
)
def test_a_part_with_no_counterpart_passes_through(part):
    assert mathilda.cancel((x * part + part) / (x + 1)) == part


def test_products_that_do_not_commute_keep_their_order():
    a, b = sympy.symbols("a b", commutative=False)
    assert mathilda.simplify(a * b - b * a) == a * b - b * a
    m, n = (sympy.MatrixSymbol(name, 2, 2) for name in "MN")
    assert mathilda.simplify(m * n - n * m) == m * n - n * m


@pytest.mark.parametrize(("name", "count"), [(row[2], row[1] or 2) for row in ROWS])
def test_each_function_has_sympys_name_and_value(name, count):
    args = [sympy.Rational(1, 4), sympy.Rational(2, 3), sympy.Rational(1, 5)][:count]
    if name in ("polygamma", "polylog"):
        args[0] = sympy.Integer(2)
    ours = getattr(mathilda, name)(*args)
    assert complex(ours) == pytest.approx(complex(getattr(sympy, name)(*args)))
    assert complex(mathilda.to_sympy(ours)) == pytest.approx(complex(ours))


def test_the_methods_that_sympy_users_know():
    a, b = mathilda.symbols("a b")
    formula = mathilda.sin(a * mathilda.pi) + a**3 / b
    assert formula.free_symbols == {a, b} and formula.has(b) and not formula.has(7)
    assert formula.subs(a, 2) == formula.subs([(a, b), (b, 2)]) * 2 / b == 8 / b
    assert (a - b).subs({a: b, b: a}) == b - a
    assert (a**3 * b).diff(a, 2, b) == mathilda.diff(3 * a**2) == 6 * a
    assert (1 / a + 1).as_numer_denom() == (a + 1, a) and ((a + 1) ** 3).coeff(a, 2) == 3
    assert mathilda.exp(a).series(a, 0, 3) == 1 + a + a**2 / 2
    assert str(mathilda.pi.evalf(20)) == "3.1415926535897932385"
    assert (a * (a + 1)).equals(a**2 + a) and mathilda.sqrt(a**2).equals(a) is False
    assert mathilda.det([[a, 1], [1, a]]).factor() == (a - 1) * (a + 1)
    assert mathilda.solve(mathilda.Eq(2 * a, b), a) == mathilda.eval("{{a -> b/2}}")
    assert "a*a" in str(mathilda.c_function(mathilda.string("f"), [a], [a**2], Effort=2))
