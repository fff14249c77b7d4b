"""Finds where one more stop fits, leaving all the others in their order. The search's route evaluator does the sums."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from crpso.model import Customer, Problem, Route, Schedule
from crpso.model.rules import keeps_rules, route_violations
from crpso.model.schedule import schedule
from crpso.solvers.replanning.parking import parked_at_best
from crpso.solvers.solving import warm_up_evaluator

STOPS_AT_ONCE = 150  # the evaluator is given matrices for just so many


def insert(problem: Problem, route: Route, position: int, stop: str, routes: Sequence[Route]) -> Schedule:
    """The route with the stop at this index, whatever that breaks, with or without a reload on either side."""
    sides = [False, True] if problem.vehicles[route.vehicle - 1].max_trips > 1 or route.reloads else [False]
    options = (_with_stop(problem, route, position, stop, reloads, routes) for reloads in product(sides, sides))
    return min(options, key=lambda longer: _badness(problem, longer))


def least_bad_insertion(problem: Problem, route: Route, stop: str, routes: Sequence[Route]) -> Schedule:
    """The cheapest of the insertions into this route that break the fewest rules."""
    for _, longer in _fitting(problem, problem.customer_by_id[stop], [route], routes):
        return longer
    options = (insert(problem, route, position, stop, routes) for position in range(len(route.stops) + 1))
    return min(options, key=lambda longer: _badness(problem, longer))


def cheapest_insertions(
    problem: Problem, customer: Customer, schedules: Sequence[Schedule], spare: Sequence[int]
) -> dict[int, Schedule]:
    """The best new route of each vehicle, among `schedules` and the `spare` ones, that can take it. Best first."""
    routes = [driven.route for driven in schedules]
    batches = _batches(problem, customer, schedules, spare)
    found = [option for _, batch in batches for option in _fitting(problem, customer, batch, routes)]
    return {longer.route.vehicle: longer for _, longer in sorted(found, key=lambda option: option[0])}


def cheapest_insertion(
    problem: Problem, customer: Customer, schedules: Sequence[Schedule], spare: Sequence[int]
) -> Schedule | None:
    """The best of those."""
    routes, best, lowest = [driven.route for driven in schedules], None, math.inf
    for least, batch in _batches(problem, customer, schedules, spare):
        if least >= lowest:
            break
        added, longer = next(_fitting(problem, customer, batch, routes), (math.inf, None))
        if added < lowest:
            best, lowest = longer, added
    return best


def _fitting(
    problem: Problem, customer: Customer, batch: Sequence[Route], routes: Sequence[Route]
) -> Iterator[tuple[float, Schedule]]:
    """Each route's best insertion, cheapest first, once the checker agrees."""
    warm_up_evaluator(problem)
    from crpso.solvers.insertion_prices import priced_insertions

    prices, by_vehicle = priced_insertions(problem, customer, batch, routes), {route.vehicle: route for route in batch}
    for (added, position, *reloads), vehicle in sorted((price, v) for v, own in prices.items() for price in own):
        if vehicle in by_vehicle:
            longer = _with_stop(problem, by_vehicle[vehicle], position, customer.id, reloads, routes)
            if keeps_rules(problem, longer):
                del by_vehicle[vehicle]
                yield added, longer


def _batches(
    problem: Problem, customer: Customer, schedules: Sequence[Schedule], spare: Sequence[int]
) -> Iterator[tuple[float, list[Route]]]:
    """The routes that may take stops, the nearest first, each batch with the least that the customer could add."""
    closed = {pin.vehicle for pin in problem.pins if pin.whole}
    nearest = [(_least_added(problem, customer, s), s.route) for s in schedules if s.route.vehicle not in closed]
    batch, least, stops = [Route(vehicle, ()) for vehicle in spare], -math.inf, 0
    for bound, route in sorted(nearest, key=lambda option: option[0]):
        if stops >= STOPS_AT_ONCE:
            yield least, batch
            batch, least, stops = [], bound, 0
        batch.append(route)
        stops += len(route.stops)
    if batch:
        yield least, batch


def _least_added(problem: Problem, customer: Customer, driven: Schedule) -> float:
    stops = [visit.customer for visit in driven.visits]
    to_it = problem.travel.table([driven.depot, *stops], [customer]).distance[:, 0]
    from_it = problem.travel.table([customer], stops).distance[0]
    legs = [
        visit.leg + (trip.reload.leg if trip.reload and visit is trip.visits[0] else 0.0)
        for trip in driven.trips
        for visit in trip.visits
    ]
    with np.errstate(invalid="ignore"):
        added = (to_it + np.append(from_it, 0.0) - [*legs, driven.last_leg]) * driven.vehicle_type.cost_per_km
    return float(np.nan_to_num(added, nan=-math.inf).min())


def _with_stop(
    problem: Problem, route: Route, position: int, stop: str, reloads: Sequence[bool], routes: Sequence[Route]
) -> Schedule:
    """A new last stop chooses its yard again, among those that `routes` leave."""
    following = route.stops[position : position + 1]
    starts_trip = {*route.reloads} - {*following} | {*[stop] * reloads[0], *following * reloads[1]}
    longer = replace(route, stops=(*route.stops[:position], stop, *route.stops[position:]), reloads=tuple(starts_trip))
    if not following or route.yard is None:
        return parked_at_best(problem, longer, routes)
    return schedule(problem, longer)


def _badness(problem: Problem, longer: Schedule) -> tuple[float, ...]:
    return len(list(route_violations(problem, longer))), round(longer.shortfall, 6), longer.cost, len(longer.trips)
