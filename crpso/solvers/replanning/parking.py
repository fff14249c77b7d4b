"""Finds yards for routes that have changed, and says which vehicles drive past a full one."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from crpso.model import Plan, Problem, Route, Schedule, YardRule, check
from crpso.model.checker import can_end_at
from crpso.model.rules import route_violations
from crpso.model.schedule import TOLERANCE, schedule


class Detour(NamedTuple):
    """A vehicle that drives `distance` further because `yard`, the nearest one open to it, is full."""

    vehicle: int
    yard: str
    distance: float


def detours(plan: Plan) -> list[Detour]:
    """What the full yards add to these very routes. Other routes might gain more: see `yards_never_fill`."""
    problem, parked, found = plan.problem, plan.parked, []
    for driven in plan.schedules if problem.end == "yard" else ():
        for other in _endings(problem, driven.route, (), nearer_than=driven.last_leg - TOLERANCE):
            yard = problem.yard_by_id[other.route.yard or ""]
            if can_end_at(problem, driven, yard.id):
                if parked[yard.id] >= yard.slots:
                    found.append(Detour(driven.route.vehicle, yard.id, driven.last_leg - other.last_leg))
                break
    return found


def parked_at_best(problem: Problem, route: Route, others: Iterable[Route]) -> Schedule:
    """The route's schedule to the nearest yard with a free slot that it can use, or else to the least bad one."""
    if problem.end != "yard":
        return schedule(problem, replace(route, yard=None))
    parked = Counter(other.yard for other in others if other.vehicle != route.vehicle and other.stops)
    full = {yard.id for yard in problem.yards if parked[yard.id] >= yard.slots}
    unparked = schedule(problem, replace(route, yard=None))
    best, fewest, unavoidable = None, (np.inf, np.inf), _faults(problem, unparked)
    for driven in _endings(problem, route, full):
        if (faults := _faults(problem, driven)) < fewest:
            best, fewest = driven, faults
        if fewest <= unavoidable:
            break
    return best or next(_endings(problem, route, ()), unparked)


def within_slots(problem: Problem, routes: Iterable[Route]) -> list[Route]:
    """The routes, without the yards that this problem lacks or has no slot left in."""
    free = {yard.id: yard.slots for yard in problem.yards} if problem.end == "yard" else {}
    kept = []
    for route in routes:
        if route.yard and free.get(route.yard):
            free[route.yard] -= 1
            kept.append(route)
        else:
            kept.append(replace(route, yard=None))
    return kept


def settle(
    problem: Problem, routes: Iterable[Route], yard_rule: YardRule = "nearest", by_choice: Collection[int] = ()
) -> Plan:
    """Check the routes once those without a yard have one, and no vehicle but those `by_choice` passes a free slot."""
    current = {route.vehicle: route for route in routes if route.stops}
    unsettled = [number for number, route in current.items() if route.yard is None and problem.end == "yard"]
    tried = set()
    while True:
        for number in unsettled:
            current[number] = parked_at_best(problem, current[number], current.values()).route
        plan = check(problem, current.values(), yard_rule)
        unsettled = sorted(passing_free_slots(plan).difference(by_choice))
        if not unsettled or plan.routes in tried:
            return plan
        tried.add(plan.routes)


def passing_free_slots(plan: Plan) -> set[int]:
    return {broken.vehicle for broken in plan.violations if broken.rule == "nearer" and broken.vehicle}


def _faults(problem: Problem, driven: Schedule) -> tuple[float, float]:
    return len(list(route_violations(problem, driven))), round(driven.shortfall, 6)


def _endings(
    problem: Problem, route: Route, skipped: Collection[str], nearer_than: float | None = None
) -> Iterator[Schedule]:
    """The route's schedule to each yard that has any slots, nearest first."""
    yards = [yard for yard in problem.yards if yard.slots and yard.id not in skipped]
    if not yards:
        return
    distances = problem.travel.table([problem.customer_by_id[route.stops[-1]]], yards).distance[0]
    for index in np.argsort(distances, kind="stable"):
        if nearer_than is not None and distances[index] >= nearer_than:
            return
        yield schedule(problem, replace(route, yard=yards[index].id))
