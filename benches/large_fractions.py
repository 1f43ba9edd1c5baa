"""Apart, Factor, Collect and Simplify on inputs like those of multi-loop calculations."""

import re
from collections.abc import Iterator
from functools import reduce

from checking import fingerprint
from inputs import Generator, product, written
from systems import Measurement, Outcome, Systems, names_in
from tables import Row, our_cell, peer_cell

HEADER = ["input", "Mathilda", "bare FLINT", "Maxima", "FORM"]
CANNOT = "cannot"
FACTORS = ["s", "t", "s+t", "d-3", "d-4", "2*d-7", "s-4*m", "t-m", "s+t-m", "s*t-m^2"]
# A numerator and a denominator.
Fraction = tuple[str, str]


def row(systems: Systems, name: str, call: str, body: str, peers: list[Outcome]) -> Row:
    ours, expected = systems.ours("eval", call.replace("#", body)), fingerprint(body)
    return [name, our_cell(name, ours, expected), *(peer_cell(peer, ours, expected) for peer in peers)]


def partial_fractions(systems: Systems, make: Generator) -> Iterator[Row]:
    body = "(1+x)/(" + "*".join(f"({k + 1}*x-a{k}+b)^{make.random.randint(1, 3)}" for k in range(8)) + ")"
    yield row(
        systems,
        "apart_linear",
        "Apart[#, x]",
        body,
        [CANNOT, systems.maxima_call(f"partfrac({body}, x)"), CANNOT],
    )
    body = "+".join(f"{k + 1}/({denominator(make, 3)})" for k in range(30))
    yield row(
        systems, "apart_multivariate", "MultivariateApart[Together[#], {d, s, t, m}]", body, [CANNOT] * 3
    )


def many_small_factors(systems: Systems, make: Generator) -> Row:
    body = written(reduce(product, (make.polynomial(2, 4, 1 + k % 2, 9) for k in range(40))), "dz")
    factors = "#do k = 1, `$n'\n#write \"*(%$)\", $f[`k']\n#enddo"
    form = systems.form(
        f"Symbols d, z;\n#$f = {body};\n#factdollar $f\n#$n = $f[0];", f'#write "1"\n{factors}'
    )
    peers = [systems.flint_on_list("factor", body), systems.maxima_call(f"factor({body})"), form]
    return row(systems, "factor_small_factors", "Factor[#]", body, peers)


def denominator(make: Generator, count: int) -> str:
    return "*".join(
        f"({factor})^{make.random.randint(1, 3)}" for factor in make.random.sample(FACTORS, count)
    )


def coefficient(make: Generator) -> list[Fraction]:
    """Two fractions with a pole that their sum does not have."""
    below, pole = denominator(make, 4), make.random.choice(FACTORS)
    kept, cancelled = (written(make.polynomial(4, 12, 3, 99), "dstm") for _ in range(2))
    return [(top, f"{below}*({pole})") for top in (f"({kept})*({pole})-({cancelled})", cancelled)]


def with_kernels(outcome: Outcome) -> Outcome:
    """A list of coefficients, as the sum that it stands for."""
    if not isinstance(outcome, Measurement):
        return outcome
    entries = re.sub(r"[][]", "", outcome.result).split(",")
    return outcome._replace(result="+".join(f"({entry})*j{k}" for k, entry in enumerate(entries)))


def amplitude(systems: Systems, make: Generator, count: int) -> Iterator[Row]:
    coefficients = [coefficient(make) for _ in range(count)]
    terms = [(top, bottom, f"j{k}") for k, own in enumerate(coefficients) for top, bottom in own]
    make.random.shuffle(terms)
    body = "+".join(f"({top})*{kernel}/({bottom})" for top, bottom, kernel in terms)
    grouped = ",".join("+".join(f"({top})/({bottom})" for top, bottom in own) for own in coefficients)
    in_form = "+".join(f"rat({top},{bottom})*{kernel}" for top, bottom, kernel in terms)
    peers = [
        with_kernels(systems.flint_on_list("factor", grouped)),
        with_kernels(systems.maxima_call(f"map(factor, [{grouped}])")),
        systems.form(
            f"Symbols {','.join(names_in(body))};\nCFunction rat;\nPolyRatFun rat;\nLocal F = {in_form};"
        ),
    ]
    kernels = ",".join(f"j{k}" for k in range(count))
    yield row(
        systems, f"amplitude_{count}, Collect with Factor", f"Collect[#, {{{kernels}}}, Factor]", body, peers
    )
    yield row(systems, f"amplitude_{count}, Simplify", "Simplify[#]", body, peers)


def rows(systems: Systems, seed: int) -> Iterator[Row]:
    make = Generator(seed)
    yield from partial_fractions(systems, make)
    yield many_small_factors(systems, make)
    for count in (100, 1000):
        yield from amplitude(systems, make, count)
