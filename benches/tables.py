"""The cells of the printed tables."""

from collections.abc import Callable, Iterable

from checking import fingerprint
from systems import Measurement, Outcome

Row = list[str]


def table(title: str, header: Row, rows: Iterable[Row]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * scale:.3g} {unit}"


def at_most(value: float, bound: float, show: Callable[[float], str] = "{:.2f}".format) -> Row:
    return [show(value), f"at most {show(bound)}" + ("" if value <= bound else ", **missed**")]


def at_least(value: float, bound: float) -> Row:
    return [f"{value:.3g}", f"at least {bound}" + ("" if value >= bound else ", **missed**")]


def our_cell(name: str, ours: Measurement, expected: tuple[int, ...]) -> str:
    if fingerprint(ours.result) != expected:
        raise SystemExit(f"{name}: our result is wrong")
    return f"{duration(ours.seconds)}, {ours.peak_kib // 1024} MiB"


def peer_cell(outcome: Outcome, ours: Measurement, expected: tuple[int, ...]) -> str:
    if isinstance(outcome, str):
        return outcome
    if fingerprint(outcome.result) != expected:
        return "wrong"
    ratio = outcome.seconds / ours.seconds
    return f"{ratio:.{2 if ratio < 10 else 0}f}×, {outcome.peak_kib // 1024} MiB"
