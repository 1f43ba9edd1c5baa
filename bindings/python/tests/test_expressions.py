import copy
import doctest
import math
import pickle
from fractions import Fraction
from pathlib import Path

import numpy
import pytest

import mathilda
from mathilda import Expr, Kind

x, y = mathilda.symbols("x, y")

# Made by the first release. Every later one must load it.
STORED = (
    b"cmathilda._expr\n_unpickle\np0\n(I1\n"
    b"VList[Times[Rational[1, 2], x], Complex[0., 0.1], f[Plus[1, 1]]]\np1\ntp2\nRp3\n."
)


def test_the_package_is_typed_and_its_example_holds():
    assert Path(mathilda.__file__).with_name("py.typed").exists()
    assert doctest.testmod(mathilda) == (0, 4)


def test_operators():
    assert str((1 - x) * 2 / y**2 + abs(-x)) == "(2 (1 - x))/y^2 + Abs[x]"
    assert str((x > 0) & ~(y <= 1)) == "x > 0 && y > 1"
    assert 2**x == mathilda.eval("2^x") and x + 0.5j == mathilda.eval("x + 0.5 I")
    with pytest.raises(TypeError, match="not known"):
        bool(x > 0)
    with pytest.raises(TypeError):
        x + "y"


@pytest.mark.parametrize(
    "value", [0, -(2**63), 2**63, -(7**20000), Fraction(-(3**9000), 2**70)], ids=range(5)
)
def test_exact_numbers_cross_unchanged(value):
    expr = Expr(value)
    assert expr.as_fraction() == value and int(expr) == int(value)
    assert expr == value and hash(expr) == hash(value)


def test_inspection():
    expr = mathilda.eval('f[1.5, "a"]')
    assert (expr.kind, expr.head.text, float(expr.args[0]), expr.args[1].text) == (Kind.CALL, "f", 1.5, "a")
    assert complex(mathilda.eval("Sqrt[-2]")) == 2**0.5 * 1j and int(mathilda.eval("-Pi")) == -3
    assert (x / 2)._repr_latex_() == r"$\displaystyle \frac{x}{2}$" and (x / 2).c_form() == "x/2.0"
    assert x.compare(y) == -1 and copy.deepcopy(x) is x
    with pytest.raises(TypeError, match="not a real number"):
        float(x)


def test_text_is_never_read_by_accident():
    assert mathilda.call("Head", mathilda.string("1 + 1")).text == "String"
    with pytest.raises(TypeError, match="use eval"):
        mathilda.simplify("x + x")
    for name in ("x + 1", "x\0"):
        with pytest.raises(mathilda.ArgumentError):
            mathilda.symbol(name)


def test_pickles_load_without_evaluating():
    mathilda.eval("loaded = 0")
    for source in ("loaded = 1", '{1 + 1, 0.1, 1.5`40, 10^50/3, "a\\n\\"", α, FullForm[x], -Infinity}'):
        for expr in (mathilda.parse(source), mathilda.Context().eval(source)):
            assert pickle.loads(pickle.dumps(expr)) == expr
    assert mathilda.eval("loaded") == 0


def test_stored_pickles():
    assert str(pickle.loads(STORED)) == "{x/2, 0. + 0.1 I, f[1 + 1]}"
    assert pickle.dumps(pickle.loads(STORED), protocol=0) == STORED
    with pytest.raises(pickle.UnpicklingError, match="newer"):
        pickle.loads(STORED.replace(b"I1\n", b"I3\n"))


def test_compiled_functions_broadcast():
    column, row = numpy.arange(3).reshape(3, 1), numpy.linspace(0, 1, 70_000)[::-1]
    assert numpy.allclose(
        mathilda.compile(x**2 + mathilda.call("Sin", y), [x, y])(column, row), column**2 + numpy.sin(row)
    )
    assert mathilda.compile([x, 2], [x])([5, 6]).tolist() == [[5, 2], [6, 2]]
    with pytest.raises(TypeError, match="real"):
        mathilda.compile(x, [x])(1j)
    with pytest.raises(mathilda.ArgumentError, match="y"):
        mathilda.compile(x + y, [x])


def test_a_graph_is_pickled_and_inspected_by_its_distinct_parts():
    a, b = mathilda.symbols("a b")
    graph = a
    for _ in range(300):
        graph = mathilda.sin(graph) + b * mathilda.cos(graph) / 3
    stored = pickle.dumps(graph)
    assert len(stored) < 50_000 and pickle.loads(stored) == graph
    assert graph.free_symbols == {a, b}
    with pytest.raises(mathilda.LimitError, match="StraightLineProgram"):
        str(graph)


def test_sums_and_products_that_grow_stay_values():
    names = [mathilda.symbol(f"v{k}") for k in range(90)]
    terms = [(k % 7 - 3) * names[k * k % 90] + k for k in range(600)]
    totals = [mathilda.Expr(0)]
    for term in terms:
        totals.append(totals[-1] + term)
    for count in (600, 599, 300, 40):
        assert totals[count] - names[0] == mathilda.call("Plus", *terms[:count], -names[0])
        assert totals[count] == mathilda.call("Plus", *terms[:count])
    assert math.prod([*names, 2, *(1 / name for name in names[1:])]) == 2 * names[0]


def test_the_rows_of_pickle_format_2():
    rows = ["f", "x", (0, 1, 1), (0, 2, 2)]
    assert str(mathilda._expr._unpickle(2, rows)) == "f[f[x, x], f[x, x]]"
