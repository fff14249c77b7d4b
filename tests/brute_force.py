"""The optimum of a tiny problem, by trying everything. It shares no logic with `crpso.model`."""

import math
from functools import cache
from itertools import pairwise, permutations, product
from typing import NamedTuple

from crpso.model import Route

SLACK = 1e-6


class Optimum(NamedTuple):
    served: int
    cost: float
    routes: tuple[Route, ...]


def brute_force(problem):
    """The most customers served, then the least distance plus fixed costs. Quick up to 6 customers; ignores pins.

    No vehicle of an optimum passes a nearer free yard, since parking there would cost less.
    """
    yards = problem.yards if problem.end == "yard" else ()
    trips = {kind: _cheapest_trips(problem, kind) for kind in set(problem.vehicles)}

    @cache
    def best(vehicle, waiting, slots):
        if vehicle > len(problem.vehicles):
            return Optimum(0, 0.0, ())
        options = [best(vehicle + 1, waiting, slots)]
        for (group, yard), (cost, stops) in trips[problem.vehicles[vehicle - 1]].items():
            left = tuple(free - (other.id == yard) for other, free in zip(yards, slots, strict=True))
            if group <= waiting and -1 not in left:
                rest = best(vehicle + 1, waiting - group, left)
                routes = (Route(vehicle, stops, yard), *rest.routes)
                options.append(Optimum(rest.served + len(stops), rest.cost + cost, routes))
        return min(options, key=lambda option: (-option.served, option.cost))

    return best(1, frozenset(c.id for c in problem.customers), tuple(yard.slots for yard in yards))


def drivable(problem, route):
    """Whether one route keeps every rule that concerns it alone."""
    kind = problem.vehicles[route.vehicle - 1]
    customers = [problem.customer_by_id[stop] for stop in route.stops]
    return _fits(kind, customers) and working_day(problem, route) is not None


def working_day(problem, route):
    """(leave, finish): the soonest finish that keeps the windows and the shift, and the latest leave for it."""
    customers = [problem.customer_by_id[stop] for stop in route.stops]
    end = {"yard": problem.yard_by_id.get(route.yard), "depot": problem.depot, "open": None}[problem.end]
    return _day(problem, _legs(problem), customers, end, problem.vehicles[route.vehicle - 1].max_shift)


def _cheapest_trips(problem, kind):
    """For each set of customers and each yard, the cost and order of the best trip that keeps the rules."""
    legs = _legs(problem)
    ends = {"yard": problem.yards, "depot": [problem.depot], "open": [None]}[problem.end]
    trips = {}
    for size in range(1, len(problem.customers) + 1):
        for customers in permutations(problem.customers, size):
            for end in ends if _fits(kind, customers) else ():
                path = [problem.depot, *customers, *([end] if end else [])]
                cost = kind.fixed_cost + sum(legs[id(a), id(b)][0] for a, b in pairwise(path))
                stops = tuple(customer.id for customer in customers)
                key = frozenset(stops), end.id if problem.end == "yard" else None
                if cost < trips.get(key, (math.inf,))[0] and _day(problem, legs, customers, end, kind.max_shift):
                    trips[key] = cost, stops
    return trips


def _legs(problem):
    distance, duration = (matrix.tolist() for matrix in problem.travel.table(problem.places, problem.places))
    pairs = product(enumerate(problem.places), repeat=2)
    return {(id(a), id(b)): (distance[i][j], duration[i][j]) for (i, a), (j, b) in pairs}


def _fits(kind, customers):
    return (
        sum(customer.demand for customer in customers) <= kind.capacity + SLACK
        and sum(customer.volume for customer in customers) <= kind.volume + SLACK
        and len(customers) <= (kind.max_stops or math.inf)
    )


def _day(problem, legs, customers, end, max_shift):
    """Try every choice of one window for each stop."""
    path = [problem.depot, *customers, *([end] if end else [])]
    drives = [legs[id(a), id(b)][1] for a, b in pairwise(path)]
    if math.inf in drives:
        return None
    services = [customer.service for customer in customers] + [0.0] * bool(end)
    choices = [customer.windows or [(-math.inf, math.inf)] for customer in customers]
    choices += [[(end.open, end.close)]] if end else []
    days = [_day_within(problem.depot.open, drives, services, windows, max_shift) for windows in product(*choices)]
    days = [day for day in days if day]
    soonest = min((finish for _, finish in days), default=None)
    return max((day for day in days if day[1] <= soonest + SLACK), default=None)


def _day_within(opens, drives, services, windows, max_shift):
    """With the windows chosen, leaving at t finishes at max(t + work, soonest), if t is not past `latest`."""
    clock, work, latest = opens, 0.0, math.inf
    for drive, service, (first, last) in zip(drives, services, windows, strict=True):
        clock = max(clock + drive, first)
        if clock > last + SLACK:
            return None
        latest = min(latest, last - work - drive)
        clock += service
        work += drive + service
    leave = min(latest, clock - work)
    return (leave, clock) if clock - leave <= max_shift + SLACK else None
