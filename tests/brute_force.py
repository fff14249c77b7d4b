"""The optimum of a tiny problem, by trying everything. It shares no logic with `crpso.model`."""

from collections import defaultdict
from functools import cache
from itertools import pairwise
from operator import add
from typing import NamedTuple

from crpso.model import Route
from tests.brute_force_routes import SLACK, Driver


class Optimum(NamedTuple):
    served: int
    cost: float
    routes: tuple[Route, ...]
    unserved: tuple[int, ...]  # for each priority, the most urgent first; stops with a penalty are not counted
    shortfall: float
    vehicles: int
    calls: int
    shifts: float
    capacity: float


class _Option(NamedTuple):
    """A route for one vehicle. It may park where it does only if the yards that it `passes` are full."""

    score: tuple[float, ...]  # shortfall, vehicles if they are the aim, cost, vehicles, calls, shift, capacity
    trips: tuple
    yard: str | None
    passes: frozenset[str]


def brute_force(problem):
    """The best plan: unserved stops by priority, the margin, the aim, the cost, and then the ties.

    Quick up to 6 customers, or 5 where vehicles reload. None if no plan keeps the pins.
    """
    yards = problem.yards if problem.end == "yard" else ()
    levels = sorted({customer.priority for customer in problem.customers}, reverse=True)
    pins = {pin.vehicle: pin for pin in problem.pins}
    drivers = {kind: Driver(problem, kind) for kind in problem.vehicles}
    options = {kind: _options(driver, driver.candidates()) for kind, driver in drivers.items()}
    unavoidable = {c.id: _shortfall_alone(drivers.values(), c) for c in problem.customers if c.penalty is not None}

    def left_out(waiting):
        stops = [problem.customer_by_id[stop] for stop in waiting]
        counts = [sum(stop.priority == level and stop.penalty is None for stop in stops) for level in levels]
        lacking = sum(unavoidable.get(stop, 0) for stop in waiting)
        return (*counts, lacking, 0, sum(stop.penalty or 0 for stop in stops), 0, 0, 0, 0)

    @cache
    def choices(vehicle):
        kind, pin = problem.vehicles[vehicle - 1], pins.get(vehicle)
        if pin and pin.whole:
            fixed = [each for each in drivers[kind].candidates() if _ids(each.trips) == tuple(pin.stops)]
            return _options(drivers[kind], fixed)
        return [(group, option) for group, option in options[kind] if not pin or group >= set(pin.stops)]

    @cache
    def best(vehicle, waiting, slots, passed):
        free = {yard.id for yard, left in zip(yards, slots, strict=True) if left}
        if vehicle > len(problem.vehicles):
            return None if passed & free else (left_out(waiting), ())
        plans = [] if vehicle in pins and pins[vehicle].stops else [best(vehicle + 1, waiting, slots, passed)]
        for group, (score, trips, yard, passes) in choices(vehicle):
            if group <= waiting and (yard is None or yard in free):
                left = tuple(count - (other.id == yard) for other, count in zip(yards, slots, strict=True))
                if rest := best(vehicle + 1, waiting - group, left, (passed | passes) & free):
                    total = (*rest[0][: len(levels)], *map(add, rest[0][len(levels) :], score))
                    plans.append((total, ((vehicle, trips, yard), *rest[1])))
        return min(filter(None, plans), key=lambda plan: _rounded(plan[0]), default=None)

    found = best(1, frozenset(problem.customer_by_id), tuple(yard.slots for yard in yards), frozenset())
    if found is None:
        return None
    routes = tuple(Route(number, _ids(trips), yard, [t[0].id for t in trips[1:]]) for number, trips, yard in found[1])
    *unserved, shortfall, _, cost, vehicles, calls, shifts, capacity = found[0]
    served = sum(len(route.stops) for route in routes)
    return Optimum(served, cost, routes, tuple(unserved), shortfall, vehicles, calls, shifts, capacity)


def drivable(problem, route):
    """Whether one route keeps every rule that concerns it alone."""
    driver, trips, end = _spelt_out(problem, route)
    return driver.can_carry(trips) and driver.distance(trips, end) <= driver.range and bool(driver.day(trips, end))


def working_day(problem, route):
    """The route's `Day`, or None if it cannot keep its times."""
    driver, trips, end = _spelt_out(problem, route)
    return driver.day(trips, end)


def _spelt_out(problem, route):
    driver, trips = Driver(problem, problem.vehicles[route.vehicle - 1]), []
    for stop in route.stops:
        if not trips or stop in route.reloads:
            trips.append(())
        trips[-1] += (problem.customer_by_id[stop],)
    return driver, tuple(trips), problem.yard_by_id[route.yard] if problem.end == "yard" else driver.ends[0]


def _options(driver, candidates):
    """For each set of customers and each end, the routes that no other beats."""
    kind, at_yards = driver.kind, driver.problem.end == "yard"
    # Where only distance is paid, a nearer yard is cheaper, so no optimum passes one.
    tempted = at_yards and (kind.cost_per_hour or not kind.cost_per_km)
    kept = defaultdict(list)
    for least_cost, trips, end, distance in sorted(candidates, key=lambda candidate: candidate.least_cost):
        rivals = kept[frozenset(_ids(trips)), end.id if at_yards else None]
        if any(not rival.passes and not rival.score[0] and rival.score[2] < least_cost - SLACK for rival in rivals):
            continue
        if day := driver.day(trips, end):
            shift = day.finish - day.leave
            cost = kind.fixed_cost + kind.cost_per_km * distance + kind.cost_per_hour * shift / 60
            calls = len(trips) + sum((a.x, a.y) != (b.x, b.y) for trip in trips for a, b in pairwise(trip))
            score = (day.shortfall, driver.problem.aim == "vehicles", cost, 1, calls, shift, kind.capacity)
            passes = driver.nearer_open_yards(trips, end, day) if tempted else frozenset()
            new = _Option(score, trips, end.id if at_yards else None, passes)
            if not any(_beats(rival, new) for rival in rivals):
                rivals[:] = [*(rival for rival in rivals if not _beats(new, rival)), new]
    return [(group, option) for (group, _), rivals in kept.items() for option in rivals]


def _beats(one, other):
    return one.passes <= other.passes and _rounded(one.score) <= _rounded(other.score)


def _shortfall_alone(drivers, customer):
    """The margin never costs a served stop, so leaving one out does not mend what it would lack even alone."""
    trips = ((customer,),)
    days = [
        driver.day(trips, end)
        for driver in drivers
        for end in driver.ends
        if driver.can_carry(trips) and driver.distance(trips, end) <= driver.range
    ]
    return min((day.shortfall for day in days if day), default=0)


def _ids(trips):
    return tuple(stop.id for trip in trips for stop in trip)


def _rounded(score):
    return [round(entry, 6) for entry in score]
