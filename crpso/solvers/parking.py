"""Matches routes to yard slots exactly. In a cheapest matching no vehicle passes a nearer free yard."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from crpso.model import Problem, Route
from crpso.model.rules import keeps_rules
from crpso.model.schedule import schedule
from crpso.model.travel import Floats

ALMOST_NEVER = 1e9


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
    last_legs = np.minimum(problem.travel.table(last_stops, yards).distance, ALMOST_NEVER)
    slots = [yard.slots for yard in yards]
    if sum(slots) < len(used):
        slots = [count + len(used) - sum(slots) for count in slots]
    # Most pairs never come into question, so each is scheduled only once a matching has chosen it.
    tried: set[tuple[int, int]] = set()
    while True:
        chosen = list(enumerate(match_slots(last_legs, slots).tolist()))
        parked = tuple(replace(used[row], yard=yards[column].id) for row, column in chosen)
        broken = [pair for pair in set(chosen) - tried if not keeps_rules(problem, schedule(problem, parked[pair[0]]))]
        if not broken:
            return parked
        tried.update(chosen)
        for pair in broken:
            last_legs[pair] += ALMOST_NEVER
