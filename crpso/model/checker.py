"""The one checker. It shares no code with the search, and every plan is made here."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from crpso.errors import InputError
from crpso.model.diagnosis import explain_unserved
from crpso.model.plan import Plan, Route, Schedule, Violation
from crpso.model.problem import Problem, YardRule
from crpso.model.rules import keeps_rules, route_violations, rules_used
from crpso.model.schedule import TOLERANCE, schedule


def check(problem: Problem, routes: Iterable[Route], yard_rule: YardRule = "nearest") -> Plan:
    """Schedule the routes, and list each rule that they break and each customer that they leave out.

    Routes without stops are dropped. Under the `reference` rule a vehicle may pass a nearer yard.
    """
    used = sorted((route for route in routes if route.stops), key=lambda route: route.vehicle)
    for route in used:
        _require_known(problem, route)
    schedules = tuple(schedule(problem, route) for route in used)
    violations = [
        *(violation for each in schedules for violation in route_violations(problem, each)),
        *(violation for rule in rules_used(problem).values() for violation in rule.plan_violations(problem, schedules)),
        *(_passed_yards(problem, schedules) if yard_rule == "nearest" and problem.end == "yard" else ()),
    ]
    return Plan(problem, schedules, explain_unserved(problem, used), tuple(violations), yard_rule)


def can_end_at(problem: Problem, driven: Schedule, yard: str) -> bool:
    """Whether a yard is open to a vehicle: its route could end there, keep every rule and lose no margin."""
    other = schedule(problem, replace(driven.route, yard=yard))
    return keeps_rules(problem, other) and other.shortfall <= driven.shortfall + TOLERANCE


def _require_known(problem: Problem, route: Route) -> None:
    if not 1 <= route.vehicle <= len(problem.vehicles):
        raise InputError(f"There is no vehicle {route.vehicle}: the fleet has {len(problem.vehicles)}.")
    for stop in route.stops:
        if stop not in problem.customer_by_id:
            raise InputError(f"Vehicle {route.vehicle} visits {stop}, which is not among the customers.")
    if route.yard is not None and route.yard not in problem.yard_by_id:
        raise InputError(f"Vehicle {route.vehicle} parks at {route.yard}, which is not among the yards.")


def _passed_yards(problem: Problem, schedules: Sequence[Schedule]) -> Iterator[Violation]:
    parked = Counter(driven.route.yard for driven in schedules)
    free = [yard for yard in problem.yards if parked[yard.id] < yard.slots]
    if not free or not schedules:
        return
    distances = problem.travel.table([driven.visits[-1].customer for driven in schedules], free).distance
    for driven, row in zip(schedules, distances, strict=True):
        nearer = np.flatnonzero(row < driven.last_leg - TOLERANCE)
        if len(nearer) and _broken_at_any_yard(problem, driven):
            continue
        for yard in (free[index] for index in nearer[np.argsort(row[nearer])]):
            if can_end_at(problem, driven, yard.id):
                number = driven.route.vehicle
                yield Violation("nearer", f"Vehicle {number} passes {yard.label}, nearer and with a free slot.", number)
                break


def _broken_at_any_yard(problem: Problem, driven: Schedule) -> bool:
    rules = (rule for rule in rules_used(problem).values() if not rule.depends_on_end)
    return any(any(rule.route_violations(problem, driven)) for rule in rules)
