"""How two plans differ. Vehicle numbers mean little between runs, so routes are matched by the stops they share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from crpso.model import Plan, Problem, Route


class Move(NamedTuple):
    """A stop with its vehicle in each plan, by that plan's own numbers. None: the plan does not serve it."""

    stop: str
    before: int | None
    after: int | None


@dataclass(frozen=True)
class Difference:
    """Figures are after minus before. Vehicles are named by their numbers in the later plan."""

    cost: float
    distance: float
    vehicles: int
    served: int
    moves: tuple[Move, ...]  # stops that left their route's match, or are served by one plan only
    matches: dict[int, int]  # the earlier plan's number for each route that has a match
    reordered: tuple[int, ...]  # routes that visit the stops they kept in another order, or on other trips
    reparked: tuple[int, ...]  # routes that end at another yard


def difference(before: Plan, after: Plan) -> Difference:
    """The fewest moves of stops between vehicles that turn one plan into the other. Their problems may differ."""
    pairs = _match(before.routes, after.routes)
    matches = {new.vehicle: old.vehicle for old, new in pairs}
    was_on, is_on = vehicle_of(before.routes), vehicle_of(after.routes)
    moves = (
        Move(stop, was_on.get(stop), is_on.get(stop))
        for stop in was_on | is_on
        if stop not in was_on or stop not in is_on or matches.get(is_on[stop]) != was_on[stop]
    )
    return Difference(
        cost=after.cost - before.cost,
        distance=after.distance - before.distance,
        vehicles=len(after.schedules) - len(before.schedules),
        served=after.served - before.served,
        moves=tuple(moves),
        matches=matches,
        reordered=tuple(sorted(new.vehicle for old, new in pairs if _kept(old, new) != _kept(new, old))),
        reparked=tuple(sorted(new.vehicle for old, new in pairs if old.yard != new.yard)),
    )


def vehicle_of(routes: Sequence[Route]) -> dict[str, int]:
    return {stop: route.vehicle for route in routes for stop in route.stops}


def numbered_like(problem: Problem, earlier: Sequence[Route], routes: Sequence[Route]) -> list[Route]:
    """The routes, swapped among equal vehicles so that each keeps the number (and colour) of its earlier match."""
    pinned = {pin.vehicle for pin in problem.pins}
    kinds = dict(enumerate(problem.vehicles, 1))
    loose = [route for route in routes if route.vehicle not in pinned]
    offered = [route for route in earlier if route.vehicle not in pinned]
    pairs = _match(offered, loose, lambda old, new: kinds.get(old.vehicle) == kinds[new.vehicle])
    numbers = {vehicle: vehicle for vehicle in pinned} | {new.vehicle: old.vehicle for old, new in pairs}
    taken = set(numbers.values())
    for route in loose:
        if route.vehicle not in numbers:
            numbers[route.vehicle] = next(n for n in kinds if n not in taken and kinds[n] == kinds[route.vehicle])
            taken.add(numbers[route.vehicle])
    return [replace(route, vehicle=numbers[route.vehicle]) for route in routes]


def _match(
    earlier: Sequence[Route], later: Sequence[Route], allowed: Callable[[Route, Route], bool] = lambda old, new: True
) -> list[tuple[Route, Route]]:
    """The pairs that share the most stops in all. Equal numbers break ties."""
    from scipy.optimize import linear_sum_assignment  # slow to load, and most commands never need it

    row_of = {stop: row for row, route in enumerate(earlier) for stop in route.stops}
    shared = np.zeros((len(earlier), len(later)))
    for column, route in enumerate(later):
        for row in (row_of[stop] for stop in route.stops if stop in row_of):
            shared[row, column] += allowed(earlier[row], route)
    same_number = np.equal.outer([route.vehicle for route in earlier], [route.vehicle for route in later])
    rows, columns = linear_sum_assignment(shared + (shared > 0) * same_number / (len(later) + 1), maximize=True)
    return [(earlier[row], later[column]) for row, column in zip(rows, columns, strict=True) if shared[row, column]]


def _kept(route: Route, other: Route) -> tuple[tuple[str, ...], ...]:
    return route.without(set(route.stops) - set(other.stops)).trips
