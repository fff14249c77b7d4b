"""Works out when a vehicle is where, and what it has on board."""

import math
from collections.abc import Iterator, Sequence

from crpso.model.fleet import VehicleType
from crpso.model.places import Customer, Depot, Place, Window, Yard
from crpso.model.plan import Break, Reload, Route, Schedule, Trip, Visit
from crpso.model.problem import Problem
from crpso.model.timetable import ANY_TIME, TOLERANCE, Call, timetable

__all__ = ["ANY_TIME", "TOLERANCE", "schedule", "schedule_along"]


def schedule(problem: Problem, route: Route) -> Schedule:
    """The route's timetable, whether or not it keeps the rules. Its ids must be the problem's."""
    depot = problem.depot_of(problem.vehicles[route.vehicle - 1])
    end = (
        depot if problem.end == "depot" else problem.yard_by_id.get(route.yard or "") if problem.end == "yard" else None
    )
    places: list[Place] = [p for trip in route.trips for p in (depot, *(problem.customer_by_id[s] for s in trip))]
    legs, drives = (values.tolist() for values in problem.travel.legs(places, [*places[1:], end or places[-1]]))
    if end is None:
        legs[-1] = drives[-1] = 0.0
    return schedule_along(problem, route, end, legs, drives)


def schedule_along(
    problem: Problem, route: Route, end: Yard | Depot | None, legs: Sequence[float], drives: Sequence[float]
) -> Schedule:
    """The same with each leg's distance and duration given, the last one too."""
    kind = problem.vehicles[route.vehicle - 1]
    depot, stops = problem.depot_of(kind), [[problem.customer_by_id[stop] for stop in trip] for trip in route.trips]
    opens = max(depot.open, _ready(stops[0]), -math.inf if kind.earliest_start is None else kind.earliest_start)
    calls = list(_calls(problem, kind, depot, stops, end, iter(drives)))
    leave, times, rest, shortfall = timetable(calls, opens, kind, problem.departure)

    trips: list[Trip] = []
    next_time, next_leg = iter(times).__next__, iter(legs).__next__
    for customers in stops:
        reload, leaves = None, leave
        if trips:
            (arrival, start, _), (_, leaves, _) = next_time(), next_time()
            reload = Reload(next_leg(), arrival, start, start + kind.reload_minutes)
        loads = tuple(math.fsum([stop.load_of(measure) for stop in customers]) for measure in problem.measures)
        visits, on_board = [], loads[0]
        for stop in customers:
            on_board = max(0.0, round(on_board - stop.demand + stop.pickup, 9))
            arrival, start, closes = next_time()
            visits.append(Visit(stop, next_leg(), arrival, start, start + stop.service, on_board, closes - start))
        trips.append(Trip(reload, leaves, tuple(visits), loads))

    all_visits = tuple(visit for trip in trips for visit in trip.visits)
    load = max(trip.loads[0] for trip in trips)
    load = max([load, *(visit.load for visit in all_visits if visit.customer.pickup)])
    arrival, finish, _ = times[-1]
    return Schedule(
        route, kind, depot, leave, all_visits, end, legs[-1], arrival, finish, sum(legs), load,
        max(trip.loads[1] for trip in trips), tuple(trips), rest and _break(*rest, kind, stops), shortfall,
    )  # fmt: skip


def _ready(customers: Sequence[Customer]) -> float:
    return max([stop.ready for stop in customers if stop.ready is not None], default=-math.inf)


def _calls(
    problem: Problem,
    kind: VehicleType,
    depot: Depot,
    trips: Sequence[Sequence[Customer]],
    end: Yard | Depot | None,
    drives: Iterator[float],
) -> Iterator[Call]:
    speed = kind.speed_factor
    for number, customers in enumerate(trips):
        if number:
            yield Call(next(drives) / speed, [Window(-math.inf, depot.close)], kind.reload_minutes)
            yield Call(0.0, [Window(_ready(customers))], 0.0)
        for stop in customers:
            yield Call(next(drives) / speed, stop.windows or ANY_TIME, stop.service, problem.margin)
    opens, closes = (end.open, end.close) if end else ANY_TIME[0]
    yield Call(next(drives) / speed, [Window(opens, min(closes, kind.latest_end))], 0.0)


def _break(start: float, call: int, kind: VehicleType, trips: Sequence[Sequence[Customer]]) -> Break:
    """A reload is one place but two calls, since the break may fall before it or in the wait for the goods."""
    place_of_call, place = [], 0
    for number, customers in enumerate(trips):
        place_of_call += [place] * 2 * bool(number) + list(range(place + 1, place + 1 + len(customers)))
        place += 1 + len(customers)
    return Break(start, start + kind.break_minutes, [*place_of_call, place][call])
