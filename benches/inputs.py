"""Seeded inputs. A body has only + - * / ^ and parentheses, so that every peer reads the same text."""

import random
from collections import Counter
from typing import NamedTuple

Polynomial = Counter[tuple[int, ...]]


class Workload(NamedTuple):
    head: str
    body: str

    def source(self) -> str:
        return f"{self.head}[{self.body}]"


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def polynomial(self, variables: int, terms: int, degree: int, height: int) -> Polynomial:
        drawn: Polynomial = Counter()
        for _ in range(terms):
            monomial = tuple(self.random.choices(range(degree + 1), k=variables))
            drawn[monomial] = self.random.randrange(-height, height) or height
        return drawn

    def repeated_terms(self, count: int) -> Workload:
        """Each distinct term comes four times on average."""
        names = range(round(count**0.5 / 2))
        pick = self.random.choice
        return Workload(
            "Plus", "+".join(f"{pick(range(1, 100))}*a{pick(names)}*b{pick(names)}" for _ in range(count))
        )

    def planted_factor(self, names: str, terms: int, degree: int) -> Workload:
        planted = self.polynomial(len(names), terms, degree, 999)
        sides = (product(planted, self.polynomial(len(names), terms, degree, 999)) for _ in range(2))
        return Workload("Cancel", "/".join(f"({written(side, names)})" for side in sides))

    def shared_denominators(self, count: int) -> Workload:
        factors = ["s", "t", "s+t", "d-3", "d-4", "2*d-7", "3*d-10", "s-4*m", "t-m", "s+t-m"]
        fractions = []
        for _ in range(count):
            below = "*".join(
                f"({factor})^{self.random.randint(1, 3)}" for factor in self.random.sample(factors, 4)
            )
            fractions.append(f"({written(self.polynomial(4, 12, 3, 99), 'dstm')})/({below})")
        return Workload("Together", "+".join(fractions))

    def over_a_quartic_field(self) -> str:
        """Wolfram text that sets `top` and `bottom`, each of about 200 monomials in three variables."""

        def factor() -> str:
            support = self.polynomial(3, 16, 5, 1)
            parts = (Counter({monomial: self.random.randint(1, 9) for monomial in support}) for _ in range(4))
            roots = ("1", "Sqrt[2]", "Sqrt[3]", "Sqrt[6]")
            return "+".join(
                f"{root}*({written(part, 'xyz')})" for root, part in zip(roots, parts, strict=True)
            )

        return f"g = {factor()}; top = Expand[g ({factor()})]; bottom = Expand[g ({factor()})]"

    def linear_facts(self, variables: int, count: int) -> str:
        """Inequalities that hold where each x_k is k."""
        facts = ["x1 > 0", *(f"x{k + 1} > x{k}" for k in range(1, variables))]
        while len(facts) < count:
            terms = [
                (self.random.randint(1, 5) * sign, k)
                for sign, k in zip((1, -1, 1), self.random.sample(range(1, variables + 1), 3), strict=True)
            ]
            bound = sum(c * k for c, k in terms) + self.random.randint(1, 9)
            facts.append(" ".join(f"{c:+} x{k}" for c, k in terms) + f" < {bound}")
        return " && ".join(facts)


def product(left: Polynomial, right: Polynomial) -> Polynomial:
    result: Polynomial = Counter()
    for m, a in left.items():
        for n, b in right.items():
            result[tuple(map(sum, zip(m, n, strict=True)))] += a * b
    return result


def written(polynomial: Polynomial, names: str) -> str:
    def term(monomial: tuple[int, ...]) -> str:
        powers = (f"*{name}" + f"^{n}" * (n > 1) for name, n in zip(names, monomial, strict=True) if n)
        return f"{polynomial[monomial]:+}" + "".join(powers)

    return "".join(term(monomial) for monomial in polynomial if polynomial[monomial]).removeprefix("+")


def workloads(seed: int) -> dict[str, Workload]:
    make = Generator(seed)
    return {
        "plus_20k": make.repeated_terms(20_000),
        "plus_200k": make.repeated_terms(200_000),
        "expand_15": Workload("Expand", "(x+y+z+w)^15*((x+y+z+w)^15+w)"),
        "expand_fateman": Workload("Expand", "(1+x+y+z+t)^15*((1+x+y+z+t)^15+1)"),
        "cancel_dense": make.planted_factor("xyz", 600, 9),
        "cancel_sparse": make.planted_factor("abcpqrst", 60, 8),
        "together_harmonic": Workload("Together", "+".join(f"1/(x+{k + 1})" for k in range(1000))),
        "together_weighted": Workload("Together", "+".join(f"{k % 97 + 1}/(x+{k + 1})" for k in range(1000))),
        "together_lewis_wester": Workload(
            "Together", "+".join(f"{k}*y*t^{k}/(y+{k}*t)^{k}" for k in range(1, 21))
        ),
        "together_shared_100": make.shared_denominators(100),
        "together_shared_1000": make.shared_denominators(1000),
    }
