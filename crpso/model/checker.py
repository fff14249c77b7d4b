"""The one checker. It shares no code with the search, and every plan is made here."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from crpso.errors import InputError
from crpso.model.diagnosis import explain_unserved
from crpso.model.plan import Plan, Route, Schedule, Violation
from crpso.model.problem import Problem, YardRule
from crpso.model.rules import keeps_rules, route_violations
from crpso.model.schedule import TOLERANCE, schedule

_RULES_OF_THE_END = ("hours", "shift", "road")  # no other can be mended by a change of yard


def check(problem: Problem, routes: Iterable[Route], yard_rule: YardRule = "nearest") -> Plan:
    """Schedule the routes, and list each rule that they break and each customer that they leave out.

    Routes without stops are dropped. Under the `reference` rule a vehicle may pass a nearer yard.
    """
    used = sorted((route for route in routes if route.stops), key=lambda route: route.vehicle)
    for route in used:
        _require_known(problem, route)
    trips = tuple(schedule(problem, route) for route in used)
    violations = [
        *_repeats(problem, used),
        *(violation for trip in trips for violation in route_violations(problem, trip)),
        *_parking(problem, used),
        *(_passed_yards(problem, trips) if yard_rule == "nearest" and problem.end == "yard" else ()),
        *_moved_pins(problem, used),
    ]
    return Plan(problem, trips, explain_unserved(problem, used), tuple(violations), yard_rule)


def _require_known(problem: Problem, route: Route) -> None:
    if not 1 <= route.vehicle <= len(problem.vehicles):
        raise InputError(f"There is no vehicle {route.vehicle}: the fleet has {len(problem.vehicles)}.")
    for stop in route.stops:
        if stop not in problem.customer_by_id:
            raise InputError(f"Vehicle {route.vehicle} visits {stop}, which is not among the customers.")
    if route.yard is not None and route.yard not in problem.yard_by_id:
        raise InputError(f"Vehicle {route.vehicle} parks at {route.yard}, which is not among the yards.")


def _repeats(problem: Problem, routes: Sequence[Route]) -> Iterator[Violation]:
    for stop, times in Counter(stop for route in routes for stop in route.stops).items():
        if times > 1:
            yield Violation("once", f"{problem.customer_by_id[stop].label} is served {times} times.", stop=stop)
    for vehicle, times in Counter(route.vehicle for route in routes).items():
        if times > 1:
            yield Violation("vehicle", f"Vehicle {vehicle} has {times} routes.", vehicle)


def _parking(problem: Problem, routes: Sequence[Route]) -> Iterator[Violation]:
    for route in routes:
        if (route.yard is None) == (problem.end == "yard"):
            fault = "has no yard" if route.yard is None else "has a yard, but routes do not end at yards"
            yield Violation("yard", f"Vehicle {route.vehicle} {fault}.", route.vehicle)
    parked = Counter(route.yard for route in routes)
    for yard in problem.yards:
        if parked[yard.id] > yard.slots:
            message = f"Yard {yard.label} has slots for {yard.slots} but takes {parked[yard.id]}."
            yield Violation("slots", message, yard=yard.id)


def _passed_yards(problem: Problem, trips: Sequence[Schedule]) -> Iterator[Violation]:
    """A nearer yard counts as open when the route could end there and keep every rule."""
    parked = Counter(trip.route.yard for trip in trips)
    free = [yard for yard in problem.yards if parked[yard.id] < yard.slots]
    if not free or not trips:
        return
    distances = problem.travel.table([trip.visits[-1].customer for trip in trips], free).distance
    for trip, row in zip(trips, distances, strict=True):
        if any(broken.rule not in _RULES_OF_THE_END for broken in route_violations(problem, trip)):
            continue
        nearer = np.flatnonzero(row < trip.last_leg - TOLERANCE)
        for yard in (free[index] for index in nearer[np.argsort(row[nearer])]):
            if keeps_rules(problem, schedule(problem, replace(trip.route, yard=yard.id))):
                number = trip.route.vehicle
                yield Violation("nearer", f"Vehicle {number} passes {yard.label}, nearer and with a free slot.", number)
                break


def _moved_pins(problem: Problem, routes: Sequence[Route]) -> Iterator[Violation]:
    stops_of = {route.vehicle: route.stops for route in routes}
    for pin in problem.pins:
        stops = stops_of.get(pin.vehicle, ())
        if pin.whole and stops != tuple(pin.stops):
            yield Violation("pin", f"The pinned route of vehicle {pin.vehicle} has changed.", pin.vehicle)
        elif not pin.whole:
            for stop in sorted(set(pin.stops) - set(stops)):
                label = problem.customer_by_id[stop].label
                yield Violation("pin", f"{label} is pinned to vehicle {pin.vehicle} but not on it.", pin.vehicle, stop)
