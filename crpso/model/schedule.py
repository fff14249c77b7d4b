"""Works out when a vehicle is where. It leaves as late as it can without finishing later."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from crpso.model.places import Depot, Window, Yard
from crpso.model.plan import Route, Schedule, Visit
from crpso.model.problem import Problem

TOLERANCE = 1e-6
ANY_TIME = (Window(-math.inf, math.inf),)


class _Call(NamedTuple):
    """A drive, then a stay that must start inside a window. The route's end is a call too."""

    drive: float
    windows: Sequence[Window]
    service: float


def schedule(problem: Problem, route: Route) -> Schedule:
    """The route's timetable, whether or not it keeps the rules. Its ids must be the problem's."""
    depot, vehicle_type = problem.origin, problem.vehicles[route.vehicle - 1]
    customers = [problem.customer_by_id[stop] for stop in route.stops]
    end = _end_of(problem, route)
    places = [depot, *customers, end or customers[-1]]
    legs, drives = (values.tolist() for values in problem.travel.legs(places[:-1], places[1:]))
    if end is None:
        legs[-1] = drives[-1] = 0.0

    calls = [_Call(drive, c.windows or ANY_TIME, c.service) for drive, c in zip(drives, customers, strict=False)]
    calls.append(_Call(drives[-1], [Window(end.open, end.close)] if end else ANY_TIME, 0.0))
    leave = _departure(calls, depot.open, vehicle_type.max_shift)
    times = _drive(calls, leave)

    load = on_board = math.fsum(customer.demand for customer in customers)
    visits = []
    for customer, leg, (arrival, start) in zip(customers, legs, times, strict=False):
        on_board = max(0.0, round(on_board - customer.demand, 9))
        visits.append(Visit(customer, leg, arrival, start, start + customer.service, on_board))
    volume = math.fsum(customer.volume for customer in customers)
    arrival, finish = times[-1]
    return Schedule(
        route, vehicle_type, depot, leave, tuple(visits), end, legs[-1], arrival, finish, sum(legs), load, volume
    )


def _end_of(problem: Problem, route: Route) -> Yard | Depot | None:
    if problem.end == "depot":
        return problem.depot
    return problem.yard_by_id.get(route.yard or "") if problem.end == "yard" else None


def _departure(calls: list[_Call], opens: float, max_shift: float) -> float:
    """The latest departure among those that finish soonest and keep the shift."""
    work = sum(call.drive + call.service for call in calls)
    earliest, first_choice = opens, None
    # Each further round moves some stop into its second window, which can save a long wait.
    for _ in calls:
        times = _drive(calls, earliest)
        if not all(_on_time(call, start) for call, (_, start) in zip(calls, times, strict=True)):
            break
        finish = times[-1][1]
        leave = max(earliest, _latest_departure(calls, finish))
        if finish - leave <= max_shift + TOLERANCE:
            return leave
        first_choice = leave if first_choice is None else first_choice
        if work > max_shift + TOLERANCE:
            break
        earliest = finish - max_shift
    return opens if first_choice is None else first_choice


def _on_time(call: _Call, start: float) -> bool:
    return math.isfinite(start) and start <= call.windows[-1].close + TOLERANCE


def _drive(calls: list[_Call], leave: float) -> list[tuple[float, float]]:
    """The arrival and the start at each call."""
    times, clock = [], leave
    for drive, windows, service in calls:
        arrival = clock + drive
        window = windows[0] if arrival <= windows[0].close + TOLERANCE else windows[-1]
        start = max(arrival, window.open)
        times.append((arrival, start))
        clock = start + service
    return times


def _latest_departure(calls: list[_Call], finish: float) -> float:
    clock = finish
    for drive, windows, service in reversed(calls):
        start = clock - service
        window = windows[-1] if start >= windows[-1].open - TOLERANCE else windows[0]
        clock = min(start, window.close) - drive
    return clock
