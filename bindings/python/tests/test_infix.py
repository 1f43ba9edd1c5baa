import math
import random

import pytest
import sympy

import mathilda


def test_any_name_is_a_variable():
    k, e = mathilda.variable("k_on"), mathilda.variable("E")
    assert mathilda.parse_infix("k_on*E", ["k_on", "E"]) == k * e
    assert mathilda.eval(str(k * e)) == k * e and (e * 2.0).free_symbols == {e}
    with pytest.raises(mathilda.ParseError, match="column 3"):
        mathilda.parse_infix("1+k_off", [])


def formula(rng, depth):
    if not depth:
        names = sympy.symbols("x k_on gamma N lambda")
        return rng.choice([*names, sympy.pi, sympy.I, sympy.Rational(rng.randint(-9, 9) or 1, 4)])
    a, b = formula(rng, depth - 1), formula(rng, depth - 1)
    return rng.choice([a + b, a - b, a * b, a / (b + 7), a**b, sympy.sin(a), sympy.sqrt(a), sympy.exp(-a)])


def test_values_survive_the_way_from_sympy_and_back():
    rng = random.Random(1)
    for _ in range(150):
        theirs = formula(rng, 2)
        ours = mathilda.parse_infix(str(theirs))
        assert mathilda.parse_infix(ours.infix_form()) == ours
        point = {name: rng.uniform(0.5, 2) for name in sorted(theirs.free_symbols, key=str)}
        back = sympy.sympify(ours.infix_form())
        assert complex(back.subs(point)) == pytest.approx(complex(theirs.subs(point))), theirs


def test_a_described_function_outlives_its_context():
    context, x = mathilda.Context(), mathilda.variable("x")
    context.describe("my_exp", derivatives=[mathilda.variable("g")], numeric=lambda t: math.exp(t))
    call = context.parse_infix("my_exp(2*x)")
    assert context.differentiate(call, x) == context.parse_infix("2*g(2*x)")
    compiled = context.compile(call, [x])
    del context
    assert compiled(0.5) == pytest.approx(math.e)
