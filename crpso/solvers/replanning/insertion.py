"""Finds where one more stop fits, leaving all the others in their order."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from crpso.model import Customer, Problem, Route, Schedule
from crpso.model.rules import keeps_rules, route_violations
from crpso.model.schedule import TOLERANCE, schedule
from crpso.solvers.replanning.parking import parked_at_best


def insert(problem: Problem, route: Route, position: int, stop: str, routes: Sequence[Route]) -> Schedule:
    """The route with the stop at this index. A new last stop chooses its yard again, among those `routes` leave."""
    longer = replace(route, stops=(*route.stops[:position], stop, *route.stops[position:]))
    if position >= len(route.stops) or route.yard is None:
        return parked_at_best(problem, longer, routes)
    return schedule(problem, longer)


def least_bad_insertion(problem: Problem, route: Route, stop: str, routes: Sequence[Route]) -> Schedule:
    """The shortest of the insertions into this route that break the fewest rules."""
    options = (insert(problem, route, position, stop, routes) for position in range(len(route.stops) + 1))
    return min(options, key=lambda trip: (len(list(route_violations(problem, trip))), trip.distance))


def cheapest_insertion(
    problem: Problem, customer: Customer, trips: Sequence[Schedule], spare: Sequence[int]
) -> Schedule | None:
    """The cheapest route, among `trips` and the `spare` vehicles, that takes the customer and keeps its rules."""
    routes = [trip.route for trip in trips]
    closed = {pin.vehicle for pin in problem.pins if pin.whole}
    options = [
        (least, position, trip.route, trip)
        for trip in trips
        if trip.route.vehicle not in closed and trip.load + customer.demand <= trip.vehicle_type.capacity + TOLERANCE
        for least, position in _gaps(problem, trip, customer)
    ]
    best, lowest = None, math.inf
    for vehicle in spare:
        alone = insert(problem, Route(vehicle, ()), 0, customer.id, routes)
        if (cost := alone.distance + alone.vehicle_type.fixed_cost) < lowest and keeps_rules(problem, alone):
            best, lowest = alone, cost
    for least, position, route, trip in sorted(options, key=lambda option: option[0]):
        if least >= lowest:
            break
        longer = insert(problem, route, position, customer.id, routes)
        if (cost := longer.distance - trip.distance) < lowest and keeps_rules(problem, longer):
            best, lowest = longer, cost
    return best


def _gaps(problem: Problem, trip: Schedule, customer: Customer) -> Iterator[tuple[float, int]]:
    """Each position that the windows do not rule out at a glance, with the least distance that it can add."""
    stops = [visit.customer for visit in trip.visits]
    to_it = problem.travel.table([trip.depot, *stops], [customer]).distance[:, 0]
    from_it = problem.travel.table([customer], stops).distance[0]
    with np.errstate(invalid="ignore"):
        added = to_it + np.append(from_it, 0.0) - [*(visit.leg for visit in trip.visits), trip.last_leg]
    for position in np.flatnonzero(np.isfinite(added)).tolist():
        if (position == 0 or _may_precede(stops[position - 1], customer)) and (
            position == len(stops) or _may_precede(customer, stops[position])
        ):
            yield float(added[position]), position


def _may_precede(first: Customer, second: Customer) -> bool:
    if not first.windows or not second.windows:
        return True
    return first.windows[0].open + first.service <= second.windows[-1].close + TOLERANCE
