"""The kernels' distances and durations: as matrices, or worked out on demand where matrices would be huge."""

import math
from collections.abc import Sequence

import numpy as np

from crpso.model import Place, Problem
from crpso.model.rules import rules_used
from crpso.model.travel import Floats
from crpso.solvers.kernels.computed_legs import ComputedLegs
from crpso.solvers.kernels.instance import NO_ROAD, Indices
from crpso.travel.estimates import EARTH_RADIUS_KM, GreatCircles, ProjectedLines, StraightLines, positions

ROWS_AT_ONCE = 256


def can_be_computed(problem: Problem) -> bool:
    estimate = isinstance(problem.travel, StraightLines | GreatCircles | ProjectedLines) and problem.travel.metric
    return estimate and "deliveries_first" not in rules_used(problem)


def matrices(
    problem: Problem, customers: Sequence[Place], yards: Sequence[Place], call_price: float
) -> tuple[Floats, Floats]:
    """No leg leaves a yard, so where yards are many their rows are never worked out, and take no memory."""
    n, ends, everywhere = len(customers), len(yards), _everywhere(problem, customers, yards)
    distance, duration = _leaving(problem, everywhere, n, ends)
    for table in (distance, duration):
        for rows in (table[:n], table[n + ends :]):
            rows[:, -1] = 0.0
            if problem.end == "open":
                rows[:, n : n + ends] = 0.0
    if "deliveries_first" in rules_used(problem):
        collects = np.array([problem.customer_by_id[stop.id].pickup > 0 for stop in customers])
        pickups, deliveries = np.flatnonzero(collects), np.flatnonzero(~collects)
        for table in (distance, duration):
            table[n + ends :, pickups] = table[np.ix_(pickups, deliveries)] = NO_ROAD
    spots: dict[tuple[float, float], list[int]] = {}
    for index, place in enumerate(customers if call_price else ()):
        spots.setdefault((place.x, place.y), []).append(index)
    if call_price and len(spots) < n:
        distance = distance.copy() if distance is duration else distance
        for together in (np.ix_(group, group) for group in spots.values() if len(group) > 1):
            distance[together] -= call_price
    return distance, duration


def _leaving(problem: Problem, everywhere: Sequence[Place], customers: int, ends: int) -> tuple[Floats, Floats]:
    size = len(everywhere)
    distance, duration = np.zeros((size, size)), np.zeros((size, size))
    blocks = [slice(row, min(row + ROWS_AT_ONCE, customers)) for row in range(0, customers, ROWS_AT_ONCE)]
    for rows in (*blocks, slice(customers + ends, size)):
        legs = problem.travel.table(everywhere[rows], everywhere)
        if legs.distance is legs.duration:
            duration = distance
        distance[rows], duration[rows] = legs
        if not math.isfinite(legs.distance.max() + legs.duration.max()):
            missing = ~(np.isfinite(legs.distance) & np.isfinite(legs.duration))
            distance[rows][missing] = duration[rows][missing] = NO_ROAD
    return distance, duration


def computed(
    problem: Problem, customers: Sequence[Place], yards: Sequence[Place], call_price: float
) -> tuple[ComputedLegs, ComputedLegs]:
    travel, n, (x, y) = problem.travel, len(customers), positions(_everywhere(problem, customers, yards)).T
    points, length, pace = np.column_stack([x, y, 0 * x]), 1.0, 1.0
    if isinstance(travel, GreatCircles):
        east, north = np.radians(x), np.radians(y)
        points = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]) / 2
        length, pace = 2 * EARTH_RADIUS_KM * travel.detour, 60 / travel.speed
    elif isinstance(travel, ProjectedLines):
        length, pace = travel.unit_km * travel.detour, 60 / travel.speed
    factors, on_sphere = np.full(len(points), length), isinstance(travel, GreatCircles)
    factors[-1] = 0.0
    if problem.end == "open":
        factors[n] = 0.0
    return ComputedLegs(points, on_sphere, factors, n, -call_price), ComputedLegs(
        points, on_sphere, factors * pace, n, 0.0
    )


def yards_by_distance(
    problem: Problem, customers: Sequence[Place], ends: Sequence[Place], distance: Floats | ComputedLegs
) -> Indices:
    n = len(customers)
    nearest = np.empty((n, len(ends)), np.uint32)
    for rows in (slice(row, min(row + ROWS_AT_ONCE, n)) for row in range(0, n, ROWS_AT_ONCE)):
        if isinstance(distance, ComputedLegs):
            legs = problem.travel.table(customers[rows], ends).distance
        else:
            legs = distance[rows, n : n + len(ends)]
        nearest[rows] = np.argsort(legs, axis=1, kind="stable") + n
    return nearest


def _everywhere(problem: Problem, customers: Sequence[Place], yards: Sequence[Place]) -> list[Place]:
    return [*customers, *yards, *problem.depots, problem.origin]
