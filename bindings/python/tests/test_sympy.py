import random

import pytest
import sympy

import mathilda
from mathilda import from_sympy, to_sympy
from mathilda._sympy_arithmetic import power_of, product_of, sum_of

x, y = sympy.symbols("x y")
f = sympy.Function("f")


@pytest.mark.parametrize(
    "value",
    [
        sympy.Rational(-(10**40), 7) + sympy.I * x,
        sympy.sqrt(x) * sympy.exp(-y) + sympy.pi,
        sympy.atan2(y, x) + sympy.acoth(x) + sympy.log(x) + sympy.gamma(x),
        sympy.Float(0.1) * x,
        sympy.Float("1.234567890123456789012345678901", 31),
        (x > 0) & sympy.Eq(x, y),
        f(x, y).diff(x, y, y),
        sympy.Tuple(-sympy.oo, sympy.zoo),
        sum(sympy.symbols("E I N Sin x_1 a$b θ Infinity")) + sympy.Function("Cos")(x),
    ],
    ids=str,
)
def test_round_trip(value):
    assert to_sympy(from_sympy(value)) == value


@pytest.mark.parametrize(
    "source", ["ArcTan[-2, 1]", "CubeRoot[1 - Pi]", "(-8)^(1/3)", "ArcCot[-2]", "ArcSech[3]", "Sin[Degree]"]
)
def test_values_agree(source):
    expr = mathilda.parse(source)
    assert complex(to_sympy(expr)) == pytest.approx(complex(expr))


def test_symbols_with_assumptions():
    positive = sympy.Symbol("x", positive=True)
    assert to_sympy(from_sympy(positive + 1), [positive]) == positive + 1
    with pytest.raises(mathilda.ArgumentError, match="two different symbols"):
        from_sympy(positive - x)


def test_what_has_no_counterpart_is_named():
    with pytest.raises(mathilda.ArgumentError, match="airyai"):
        from_sympy(sympy.airyai(x))
    with pytest.raises(mathilda.ArgumentError, match="Hold"):
        to_sympy(mathilda.eval("Hold[x]"))


def test_distinct_names_stay_distinct():
    assert len(mathilda.to_sympy(mathilda.eval("x$41$ - xA + x$24$41$24$")).free_symbols) == 3


def test_a_wide_float_keeps_its_value():
    assert str(mathilda.Expr(sympy.Float("1e400", 15))) == "1.000000000000000`16*^400"
    assert str(mathilda.Expr(sympy.Float("0.1", 30))) == "0.1" + "0" * 30


def test_each_root_keeps_its_value():
    for polynomial in (x**5 - x - 1, x**6 + x + 3):
        for at in range(sympy.degree(polynomial)):
            theirs = sympy.CRootOf(polynomial, at)
            ours = mathilda.from_sympy(theirs)
            assert abs(complex(ours) - complex(theirs.eval_approx(15))) < 1e-12
            assert mathilda.to_sympy(ours) == theirs


def test_a_deep_formula_converts_both_ways():
    ours, theirs = mathilda.symbol("x"), sympy.Symbol("x")
    for _ in range(1500):
        ours = mathilda.call("f", ours, ours)
        theirs = f(theirs, theirs)
        # SymPy finds these by recursion, unless it knows them of the parts.
        assert hash(theirs) and theirs.is_commutative
    assert mathilda.from_sympy(theirs) == ours
    back, depth = mathilda.to_sympy(ours), 0
    while back.args:
        back, depth = back.args[0], depth + 1
    assert depth == 1500


def test_arithmetic_is_built_as_sympy_builds_it():
    rng = random.Random(1)
    numbers = [*map(sympy.Rational, ["0", "1", "-1", "2", "1/2", "-3/2"]), sympy.Float(0.5), sympy.oo]
    pool = [x, y, x + 1, f(x), f(x).diff(x), sympy.exp(x), sympy.E, sympy.pi, sympy.I, sympy.zoo]
    pool += [sympy.sqrt(2), sympy.sqrt(6), 2**x, 3**x, sympy.Abs(x), sympy.Symbol("A", commutative=False)]
    for _ in range(1500):
        operands = rng.sample(numbers, rng.randrange(2)) + rng.choices(pool, k=rng.randint(1, 3))
        power = [rng.choice(pool), rng.choice(numbers[:-1])]
        assert sum_of(operands) == sympy.Add(*operands), operands
        assert product_of(operands) == sympy.Mul(*operands), operands
        assert power_of(power) == sympy.Pow(*power), power
        made = rng.choice([sympy.Add(*operands), sympy.Mul(*operands), sympy.Pow(*power)])
        if sympy.count_ops(made) < 4 and not made.has(sympy.nan):
            pool.append(made)
    assert sum_of([x**2, sympy.O(x)]) == sympy.O(x) and product_of([x, sympy.O(x)]) == sympy.O(x**2)
