"""Formulas that are small only as graphs, long sums, and series, beside CasADi, GiNaC and SymEngine."""

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import mathilda

from inputs import Workload
from systems import Measurement, Systems, in_turns, measure
from tables import Row, at_most, duration

TRIES = 5
Vector = list[Any]
# Gets a module with `sin` and `cos`, and the variables.
Model = Callable[[Any, list[Any]], list[Any]]


def planar_arm(module: Any, variables: list[Any]) -> list[Any]:
    """The torques at the joints of rods with a mass at each end, from angles, speeds and accelerations."""
    heading = turning = gain = ax = 0
    ay, links = 10, []
    for angle, speed, push in zip(variables[::3], variables[1::3], variables[2::3], strict=True):
        heading, turning, gain = heading + angle, turning + speed, gain + push
        c, s = module.cos(heading), module.sin(heading)
        ax, ay = ax - gain * s - turning**2 * c, ay + gain * c - turning**2 * s
        links.append((c, s, ax, ay))
    fx = fy = 0
    torques = [0]
    for c, s, ax, ay in reversed(links):
        fx, fy = fx + ax, fy + ay
        torques.append(torques[-1] + c * fy - s * fx)
    return torques[1:]


def spatial_arm(module: Any, variables: list[Any]) -> list[Any]:
    """The same in space, with each joint's axis across the last. Vectors are in the frame of their link."""

    def total(*vectors: Vector) -> Vector:
        return [sum(column) for column in zip(*vectors, strict=True)]

    def cross(a: Vector, b: Vector) -> Vector:
        return [a[at - 2] * b[at - 1] - a[at - 1] * b[at - 2] for at in range(3)]

    def acceleration_at(place: Vector) -> Vector:
        return total(origin, cross(gain, place), cross(spin, cross(spin, place)))

    def outwards(v: Vector, c: Any, s: Any) -> Vector:
        return [c * v[1] + s * v[2], c * v[2] - s * v[1], v[0]]

    def inwards(v: Vector, c: Any, s: Any) -> Vector:
        return [v[2], c * v[0] - s * v[1], s * v[0] + c * v[1]]

    next_joint, centre, moments, mass = [4, 3, 7], [2, 5, 3], [3, 4, 6], 5
    spin, gain, origin, links = [0, 0, 0], [0, 0, 0], [0, 10, 0], []
    for angle, speed, push in zip(variables[::3], variables[1::3], variables[2::3], strict=True):
        c, s = module.cos(angle), module.sin(angle)
        origin, spin, gain = (outwards(v, c, s) for v in (acceleration_at(next_joint), spin, gain))
        gain = total(gain, [0, 0, push], cross(spin, [0, 0, speed]))
        spin = total(spin, [0, 0, speed])
        force = [mass * part for part in acceleration_at(centre)]
        momentum, change = ([m * part for m, part in zip(moments, v, strict=True)] for v in (spin, gain))
        links.append((c, s, force, total(change, cross(spin, momentum), cross(centre, force))))
    outer_force, outer_moment, torques = [0, 0, 0], [0, 0, 0], []
    for c, s, force, moment in reversed(links):
        moment = total(moment, outer_moment, cross(next_joint, outer_force))
        torques.append(moment[2])
        outer_force, outer_moment = inwards(total(force, outer_force), c, s), inwards(moment, c, s)
    return torques


def rollout(module: Any, controls: list[Any]) -> list[Any]:
    """The cost of steering a cart over hills."""
    place = speed = cost = 0
    for control in controls:
        speed = speed + (control - module.cos(3 * place)) / 20
        place = place + speed / 20
        cost = cost + (place - 1) ** 2 + control**2
    return [cost]


def chain(module: Any, variables: list[Any]) -> list[Any]:
    value, weight = variables
    for _ in range(1000):
        value = weight * module.sin(value) + module.cos(value)
    return [value]


def best(work: Callable[[], Any]) -> tuple[float, Any]:
    seconds = math.inf
    for _ in range(TRIES):
        start = time.process_time()
        result = work()
        seconds = min(seconds, time.process_time() - start)
    return seconds, result


def graph_rows(
    name: str, model: Model, count: int, most_time: float, most_operations: float
) -> Iterator[Row]:
    """Each system builds the model, its Jacobian, and the values of that at a point."""
    import casadi

    point = [0.3 + at / (2 * count) for at in range(count)]

    def ours() -> tuple[Any, float]:
        variables = [mathilda.symbol(f"v{at}") for at in range(count)]
        slopes = mathilda.call("Flatten", mathilda.call("D", model(mathilda, variables), [variables]))
        return slopes, sum(map(float, slopes.subs(dict(zip(variables, point, strict=True))).args))

    def theirs() -> tuple[Any, float]:
        variables = casadi.SX.sym("v", count)
        slopes = casadi.jacobian(casadi.vertcat(*model(casadi, casadi.vertsplit(variables))), variables)
        return slopes, float(casadi.Function("slopes", [variables], [slopes])(point).full().sum())

    (our_time, (our_slopes, our_sum)), (their_time, (their_slopes, their_sum)) = best(ours), best(theirs)
    if not math.isclose(our_sum, their_sum, rel_tol=1e-9):
        raise SystemExit(f"{name}: the Jacobians differ")
    operations = len(mathilda.call("StraightLineProgram", our_slopes).args[0].args)
    ratio = operations / (casadi.n_nodes(casadi.cse(their_slopes)) - count)
    yield [f"{name} ({duration(our_time)}), over CasADi's time", *at_most(our_time / their_time, most_time)]
    yield [f"{name} ({operations} operations), over CasADi's after `cse`", *at_most(ratio, most_operations)]


def series_row(formula: str, order: int) -> Row:
    import symengine

    x, expr = mathilda.symbol("x"), mathilda.parse_infix(formula)
    our_time, ours = best(lambda: mathilda.call("Series", expr, [x, 0, order]))
    their_time, theirs = best(
        lambda: symengine.series(symengine.S(formula), symengine.Symbol("x"), 0, order + 1)
    )
    last = theirs.coeff(symengine.Symbol("x"), order - 1)
    if str(mathilda.call("SeriesCoefficient", ours, order - 1)) != str(last):
        raise SystemExit(f"{formula}: the series differ")
    label = f"`{formula}` to order {order} ({duration(our_time)}), over SymEngine's time"
    return [label, *at_most(our_time / their_time, 1)]


def beside_ginac(systems: Systems) -> Iterator[Row]:
    def adding(system: str, count: int) -> Measurement:
        outcome = measure([str(systems.folder / "sums"), system, str(count)])
        if isinstance(outcome, str) or int(outcome.result) != count:
            raise SystemExit(f"{system} did not add {count} terms")
        return outcome

    if not (systems.folder / "sums").exists():
        yield ["Sums and the series of Gamma", "GiNaC is missing", ""]
        return
    ours, ginac = in_turns(partial(adding, "mathilda", 10_000), partial(adding, "ginac", 10_000))
    label = f"`+=` in C++ over 10,000 terms ({duration(ours.seconds)}), over GiNaC's time"
    yield [label, *at_most(ours.seconds / ginac.seconds, 0.1)]
    few, many = in_turns(partial(adding, "mathilda", 10_000), partial(adding, "mathilda", 100_000))
    yield ["The time for ten times those terms", *at_most(many.seconds / few.seconds, 13)]

    order = 12
    ours, theirs = in_turns(
        partial(systems.ours, "eval", f"Series[Gamma[x], {{x, 0, {order}}}]"),
        partial(systems.ginac, Workload("Series", "tgamma(x)"), str(order + 1)),
    )
    verdict = [theirs, ""] if isinstance(theirs, str) else at_most(ours.seconds / theirs.seconds, 1)
    yield [f"`Gamma[x]` at 0 to order {order} ({duration(ours.seconds)}), over GiNaC's time", *verdict]


def rows(systems: Systems) -> Iterator[Row]:
    yield from graph_rows("A spatial arm of 12 joints", spatial_arm, 36, 2, 1)
    yield from graph_rows("A rollout of 200 steps", rollout, 200, 5, 1.5)
    yield from graph_rows("A chain of depth 1000", chain, 2, 1, 1)
    # Its sums of angles flatten, so it shares far less. It has no target.
    for label, value, _ in graph_rows("A planar arm of 12 joints", planar_arm, 36, math.inf, math.inf):
        yield [label, value, ""]
    yield series_row("sin(x + x**2)*cos(x + x**2)", 1000)
    yield series_row("tan(x)", 400)
    yield from beside_ginac(systems)
