"""Compares rational functions, as any of the systems prints them, at random points modulo a prime."""

import random
import re
import sys

PRIME = 2**61 - 1
sys.set_int_max_str_digits(0)


class _Reader:
    def __init__(self, text: str, seed: int) -> None:
        self.tokens = [""] + re.findall(r"\d+|[a-z]\w*|\S", text.replace("**", "^"))[::-1]
        self.seed = seed
        self.values: dict[str, int] = {}

    def take(self, token: str) -> bool:
        return self.tokens[-1] == token and bool(self.tokens.pop())

    def sum(self) -> int:
        total = self.product()
        while self.tokens[-1] in ("+", "-"):
            total += self.product()
        return total % PRIME

    def product(self) -> int:
        value = self.factor()
        while self.tokens[-1] not in ("+", "-", ")", ",", ""):
            exponent = -1 if not self.take("*") and self.take("/") else 1
            value = value * pow(self.factor(), exponent, PRIME) % PRIME
        return value

    def factor(self) -> int:
        token = self.tokens.pop()
        if token in ("+", "-"):
            return self.factor() * (-1 if token == "-" else 1)
        if token == "(":
            value = self.sum()
            self.tokens.pop()
        elif token.isdigit():
            value = int(token)
        else:
            if token not in self.values:
                self.values[token] = random.Random(f"{self.seed} {token}").randrange(PRIME)
            value = self.values[token]
        if not self.take("^"):
            return value
        exponent = self.factor() % PRIME
        return pow(value, exponent if exponent < PRIME // 2 else exponent - PRIME, PRIME)


SEEDS = (1, 2)


def values(text: str, seed: int) -> list[int]:
    """Of a formula, or of the entries of nested lists."""
    reader = _Reader(re.sub(r"[][{}]", "", text), seed)
    found = [reader.sum()]
    while reader.take(","):
        found.append(reader.sum())
    return found


def fingerprint(text: str) -> tuple[int, ...]:
    return tuple(value for seed in SEEDS for value in values(text, seed))


def eliminated(rows: list[list[int]]) -> list[int]:
    """The determinant of a square matrix, or the solution if the right side is one more column."""
    determinant = 1
    for k in range(len(rows)):
        determinant = determinant * rows[k][k] % PRIME
        pivot = [entry * pow(rows[k][k], -1, PRIME) % PRIME for entry in rows[k]]
        rows = [[(a - row[k] * b) % PRIME for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    return [determinant] if len(rows) == len(rows[0]) else [row[-1] for row in rows]
