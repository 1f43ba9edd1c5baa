"""Writes values.tsv: each function at complex points and on its cuts, by mpmath.

usage: python3 generate.py > values.tsv
"""

import itertools
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import mpmath as mp

mp.mp.dps = 40
Function = Callable[..., Any]
Point = tuple[Fraction, Fraction]


def points(text: str) -> list[Point]:
    pairs = (word.partition(",") for word in text.split())
    return [(Fraction(real), Fraction(imaginary or 0)) for real, _, imaginary in pairs]


# Both axes hold the cuts.
REAL = points("-7/3 -2/5 3/7 12/5")
COMPLEX = REAL + points("0,9/4 0,-9/4 0,3/8 0,-3/8 4/3,2/3 -5/3,-6/7")
ORDERS = points("2 -1/3 3/4,1/2")
PARAMETERS = points("2/5 -3/2 5/2 1/3,1/2")
AMPLITUDES = points("2/5 -7/5 9/2 1/2,2/3")


def floor(z: Any) -> Any:
    return mp.mpc(mp.floor(mp.re(z)), mp.floor(mp.im(z)))


def real_root(x: Any, n: Any) -> Any:
    return mp.sign(x) * abs(x) ** (1 / n)


def unary() -> dict[str, Function]:
    functions: dict[str, Function] = {}
    for name, ending in itertools.product(("Sin", "Cos", "Tan", "Cot", "Sec", "Csc"), ("", "h")):
        functions[name + ending] = getattr(mp, name.lower() + ending)
        functions["Arc" + name + ending] = getattr(mp, "a" + name.lower() + ending)
    for name in ["Log", "Log10", "Sign", "Re", "Im", "Arg", "Gamma", "LogGamma", "Factorial", "Zeta", "Sinc"]:
        functions[name] = getattr(mp, name.lower())
    for name in ["Erf", "Erfc", "Erfi", "FresnelS", "FresnelC"]:
        functions[name] = getattr(mp, name.lower())
    functions |= {
        "Abs": abs,
        "Conjugate": mp.conj,
        "Floor": floor,
        "Ceiling": lambda z: -floor(-z),
        "Round": mp.nint,
    }
    functions |= {"Log2": lambda z: mp.log(z, 2), "PolyGamma": mp.digamma, "ProductLog": mp.lambertw}
    functions |= {"ExpIntegralEi": mp.ei, "LogIntegral": mp.li, "SinIntegral": mp.si, "CosIntegral": mp.ci}
    functions |= {
        "SinhIntegral": mp.shi,
        "CoshIntegral": mp.chi,
        "EllipticK": mp.ellipk,
        "EllipticE": mp.ellipe,
    }
    return functions | {"KroneckerDelta": lambda z: int(z == 0)}


def table() -> Iterator[tuple[str, Function, list[list[Point]]]]:
    for name, function in unary().items():
        yield name, function, [COMPLEX]
    yield "CubeRoot", lambda x: real_root(x, mp.mpf(3)), [REAL]
    yield "UnitStep", lambda x: int(x >= 0), [[*REAL, *points("0")]]
    yield "Ramp", lambda x: max(x, 0), [REAL]
    yield "Surd", real_root, [REAL, points("5 -3")]
    yield "Max", max, [REAL, REAL]
    yield "Min", min, [REAL, REAL]
    yield "ArcTan", lambda x, y: mp.atan2(y, x), [REAL, REAL]
    yield "KroneckerDelta", lambda a, b: int(a == b), [points("1 2"), points("1 2")]
    yield "Round", lambda z, step: step * mp.nint(z / step), [COMPLEX, points("2/11")]
    yield "Quotient", lambda a, b: floor(a / b), [COMPLEX, points("5/11 -2")]
    yield "Mod", lambda a, b: a - b * floor(a / b), [COMPLEX, points("5/11 -2")]
    yield "PolyGamma", lambda n, z: mp.psi(int(n), z), [points("0 1 4"), COMPLEX]
    yield "StieltjesGamma", lambda n: mp.stieltjes(int(n)), [points("1 2 3 7")]
    with_order: dict[str, Function] = {"Log": lambda base, z: mp.log(z) / mp.log(base), "Gamma": mp.gammainc}
    with_order |= {"Beta": mp.beta, "Binomial": mp.binomial, "Pochhammer": mp.rf, "ExpIntegralE": mp.expint}
    with_order |= {f"Bessel{kind}": getattr(mp, f"bessel{kind.lower()}") for kind in "JYIK"}
    for name, function in with_order.items():
        yield name, function, [ORDERS, COMPLEX]
    yield "PolyLog", mp.polylog, [points("2 3 -2 5/2"), COMPLEX]
    yield "EllipticF", mp.ellipf, [AMPLITUDES, PARAMETERS]
    yield "EllipticE", mp.ellipe, [AMPLITUDES, PARAMETERS]
    yield "EllipticPi", mp.ellippi, [points("1/3 -2 1/2,1/4"), PARAMETERS]
    yield "EllipticPi", mp.ellippi, [points("1/3 -2"), AMPLITUDES, PARAMETERS]
    yield "Hypergeometric2F1", mp.hyp2f1, [points("1/3 2"), points("1 -3/4,1"), points("5/2"), COMPLEX]


def value(point: Point) -> Any:
    real, imaginary = (mp.mpf(part.numerator) / part.denominator for part in point)
    return mp.mpc(real, imaginary) if imaginary else real


def main() -> None:
    for name, function, axes in table():
        for arguments in itertools.product(*axes):
            written = ", ".join(
                f"{real} + {imaginary} I" if imaginary else str(real) for real, imaginary in arguments
            )
            result = mp.mpc(function(*map(value, arguments)))
            print(f"{name}[{written}]\t{float(result.real)!r}\t{float(result.imag)!r}")


if __name__ == "__main__":
    main()
