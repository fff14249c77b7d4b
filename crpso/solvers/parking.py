"""Matches routes to yard slots exactly. In a cheapest matching no vehicle passes a nearer free yard."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from crpso.model import Problem, Route
from crpso.model.rules import keeps_rules
from crpso.model.schedule import TOLERANCE, schedule
from crpso.model.travel import Floats, Legs

ALMOST_NEVER = 1e9
LOST_MARGIN = 1e5  # for each minute
LEAST_SHARE = 1e-3  # of the dearest rate: a vehicle that drives for nothing must not pass a free yard either


def match_slots(last_legs: Floats, slots: Sequence[int] | NDArray[np.int32]) -> NDArray[np.int64]:
    """The yard (column) for each route (row) that gives the least total. Infinity forbids a pair."""
    nearest = last_legs.argmin(axis=1)
    if (np.bincount(nearest, minlength=len(slots)) <= slots).all():
        return nearest
    yard_of_slot = np.repeat(np.arange(len(slots)), np.minimum(slots, len(last_legs)))
    return yard_of_slot[linear_sum_assignment(last_legs[:, yard_of_slot])[1]]


def repark(problem: Problem, routes: Sequence[Route]) -> tuple[Route, ...]:
    """The same routes with their best yards. If they cannot all park, the checker will say which cannot."""
    used = [route for route in routes if route.stops]
    if problem.end != "yard" or not used:
        return tuple(replace(route, yard=None) for route in used)
    yards = problem.yards
    last_stops = [problem.customer_by_id[route.stops[-1]] for route in used]
    last_legs = _priced(problem, used, problem.travel.table(last_stops, yards))
    slots = [yard.slots for yard in yards]
    if sum(slots) < len(used):
        slots = [count + len(used) - sum(slots) for count in slots]
    # Most pairs never come into question, so each is scheduled only once a matching has chosen it.
    tried: set[tuple[int, int]] = set()
    while True:
        chosen = list(enumerate(match_slots(last_legs, slots).tolist()))
        parked = tuple(replace(used[row], yard=yards[column].id) for row, column in chosen)
        surcharges = {pair: _surcharge(problem, parked[pair[0]]) for pair in set(chosen) - tried}
        if not any(surcharges.values()):
            return parked
        tried.update(chosen)
        for pair, surcharge in surcharges.items():
            last_legs[pair] += surcharge


def _priced(problem: Problem, routes: Sequence[Route], last_legs: Legs) -> Floats:
    """Each vehicle's distances at one rate, its hours included, so that it still prefers the nearer of two yards."""
    roads = np.isfinite(last_legs.distance + last_legs.duration)
    distance, duration = (np.where(roads, table, 0.0) for table in last_legs)
    hours_per_km = duration.sum(axis=1) / np.maximum(distance.sum(axis=1), TOLERANCE) / 60
    kinds = (problem.vehicles[route.vehicle - 1] for route in routes)
    rates = np.array(
        [k.cost_per_km + k.cost_per_hour * h / k.speed_factor for k, h in zip(kinds, hours_per_km, strict=True)]
    )
    shares = np.maximum(rates / (rates.max() or 1.0), LEAST_SHARE)
    return np.where(roads, distance * shares[:, None], ALMOST_NEVER)


def _surcharge(problem: Problem, route: Route) -> float:
    """For a yard that breaks a rule, or that takes some of the margin."""
    driven = schedule(problem, route)
    if not keeps_rules(problem, driven):
        return ALMOST_NEVER
    lost = driven.shortfall and driven.shortfall - schedule(problem, replace(route, yard=None)).shortfall
    return lost * LOST_MARGIN if lost > TOLERANCE else 0.0
