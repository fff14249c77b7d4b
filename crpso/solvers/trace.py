"""Opens up one decoding: what the compiled decoder asked, what it was answered, and what it chose."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model import Plan, Problem, YardRule
from crpso.model.rules import require_support
from crpso.solvers.arrays import build_instance
from crpso.solvers.kernels import decoder
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.particle_space import ParticleSpace
from crpso.solvers.result import Particle
from crpso.solvers.solution import checked_plan, routes_of, solution_of
from crpso.solvers.support import supported_rules

REASONS = {
    decoder.LOAD_LIMIT: "it would pass its load limit",
    decoder.VOLUME: "it has no room for the volume",
    decoder.MOST_STOPS: "it already has its most stops",
    decoder.NO_SLOT: "no yard slot is left for another vehicle",
    decoder.WINDOWS: "no position keeps every time window",
    decoder.SHIFT_OR_HOURS: "it could not finish within its shift or the yards' hours",
}


class Refusal(NamedTuple):
    vehicle: int
    reason: str


class Placement(NamedTuple):
    """A customer (by index) went to a vehicle (by number), at a position counted from 0 in its route so far."""

    customer: int
    refusals: tuple[Refusal, ...]
    vehicle: int | None
    position: int


class Parking(NamedTuple):
    """`dropped` are last stops that the vehicle gave up in order to reach a free yard in time."""

    vehicle: int
    passed: tuple[tuple[str, Literal["full", "closed"]], ...]
    yard: str | None
    dropped: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Decoding:
    """The matrices hold indices, from 0, and each row runs from the nearest to the farthest."""

    plan: Plan
    order: NDArray[np.int64]
    vehicle_priority: NDArray[np.int64]
    yard_priority: NDArray[np.int64]
    placements: tuple[Placement, ...]
    parkings: tuple[Parking, ...]


def random_particle(problem: Problem, seed: int) -> Particle:
    space = ParticleSpace(problem)
    return space.particle(space.random_swarm(1, seed).position[0])


def trace(problem: Problem, particle: Particle, yard_rule: YardRule = "nearest") -> Decoding:
    require_support("The paper's decoder", problem, supported_rules("crpso"))
    instance = build_instance(problem)
    space = ParticleSpace(problem, yard_rule, has_points=len(particle.reference_points) > 0)
    n, m, tours = space.customers, space.vehicles, empty_tours(instance)
    log = decoder.Log(np.zeros((n, m), np.int32), np.zeros(n, np.int32), np.zeros((m, instance.depot), np.int32))
    decoder.decode(instance, space.encoding, space.position(particle), tours, log)
    plan = checked_plan(problem, routes_of(problem, solution_of(tours)), yard_rule)

    order = np.argsort(particle.priorities, kind="stable")
    positions = space.encoding.positions[:-1]
    points = particle.reference_points if space.encoding.has_points else np.zeros((m, 2))
    east = (positions[:, None, 0] - points[:, 0]) * space.encoding.x_scale
    apart = east**2 + (positions[:, None, 1] - points[:, 1]) ** 2
    vehicle_priority = np.argsort(apart[:n], axis=1, kind="stable")
    yard_priority = np.argsort(apart[n:].T, axis=1, kind="stable")
    built: dict[int, list[int]] = {}
    placements = tuple(_placements(log, order, vehicle_priority, built))
    parkings = tuple(_parkings(plan, instance, log, yard_priority, built)) if instance.real_yards else ()
    return Decoding(plan, order, vehicle_priority, yard_priority, placements, parkings)


def _placements(
    log: decoder.Log, order: NDArray[np.int64], priority: NDArray[np.int64], built: dict[int, list[int]]
) -> Iterator[Placement]:
    """Replays the log, and leaves each vehicle's stops in `built`."""
    refusal_of = {(v, code): Refusal(v + 1, text) for v in range(priority.shape[1]) for code, text in REASONS.items()}
    for customer in order.tolist():
        taker, asked = int(log.takers[customer]), priority[customer].tolist()
        refused = asked if taker == NOBODY else asked[: asked.index(taker)]
        refusals = tuple(
            refusal_of[pair] for pair in zip(refused, log.answers[customer, refused].tolist(), strict=True)
        )
        if taker == NOBODY:
            yield Placement(customer, refusals, None, 0)
            continue
        stops, after = built.setdefault(taker, []), int(log.answers[customer, taker])
        position = stops.index(after) + 1 if after < len(order) else 0
        stops.insert(position, customer)
        yield Placement(customer, refusals, taker + 1, position)


def _parkings(
    plan: Plan, instance: Instance, log: decoder.Log, priority: NDArray[np.int64], built: dict[int, list[int]]
) -> Iterator[Parking]:
    problem, n = plan.problem, instance.customers
    routes = {route.vehicle - 1: route for route in plan.routes}
    for vehicle, stops in sorted(built.items()):
        route = routes.get(vehicle)
        kept = len(route.stops) if route else 0
        ranking = (
            priority[vehicle] + n if plan.yard_rule == "reference" else instance.nearest_yards[stops[max(kept, 1) - 1]]
        )
        passed: list[tuple[str, Literal["full", "closed"]]] = []
        for yard in ranking.tolist():
            if not (refusal := log.passed_yards[vehicle, yard]):
                break
            passed.append((problem.yards[yard - n].id, "full" if refusal == decoder.YARD_FULL else "closed"))
        dropped = tuple(problem.customers[stop].id for stop in stops[kept:])
        yield Parking(vehicle + 1, tuple(passed), route.yard if route else None, dropped)
