"""Puts stops on routes one by one, and moves no stop that is on one already."""

import math
from collections.abc import Collection, Iterable
from typing import NamedTuple

from crpso.model import Customer, Problem, Route, Schedule
from crpso.model.ranking import DIGITS, unavoidable_shortfalls
from crpso.model.schedule import schedule
from crpso.solvers.replanning.fleets import spare_vehicles
from crpso.solvers.replanning.insertion import cheapest_insertion


class Addition(NamedTuple):
    """What a stop adds to a route, in the order in which `ranking.rank` compares plans."""

    shortfall: float
    vehicles_first: int
    cost: float


def addition(problem: Problem, before: Schedule | None, after: Schedule) -> Addition:
    """`before` is None for a vehicle that was not in use."""
    shortfall, cost = (before.shortfall, before.cost) if before else (0.0, 0.0)
    hired = problem.aim == "vehicles" and before is None
    return Addition(round(after.shortfall - shortfall, DIGITS - 2), int(hired), round(after.cost - cost, DIGITS))


def price_of_leaving_out(problem: Problem, stop: Customer) -> Addition:
    shortfall = unavoidable_shortfalls(problem).get(stop.id, 0.0) if stop.penalty is not None else 0.0
    return Addition(round(shortfall, DIGITS - 2), 0, stop.penalty or 0.0)


def place_stops(
    problem: Problem, routes: Iterable[Route], stops: Iterable[Customer], resting: Collection[int] = ()
) -> list[Route]:
    """The routes with each stop that fits and is worth its place. The `resting` vehicles are not called on."""
    schedules = {route.vehicle: schedule(problem, route) for route in routes if route.stops}
    for stop in sorted(stops, key=urgent_and_hard_first):
        spare = spares_with_a_slot(problem, schedules, resting)
        if longer := cheapest_insertion(problem, stop, list(schedules.values()), spare):
            added = addition(problem, schedules.get(longer.route.vehicle), longer)
            if stop.penalty is None or added <= price_of_leaving_out(problem, stop):
                schedules[longer.route.vehicle] = longer
    return [driven.route for driven in schedules.values()]


def spares_with_a_slot(problem: Problem, used: Collection[int], resting: Collection[int] = ()) -> list[int]:
    if problem.end == "yard" and len(used) >= sum(yard.slots for yard in problem.yards):
        return []
    return spare_vehicles(problem, {*used, *resting})


def urgent_and_hard_first(stop: Customer) -> tuple[float, ...]:
    hours = sum(close - opens for opens, close in stop.windows) if stop.windows else math.inf
    urgency = (0, -stop.priority) if stop.penalty is None else (1, -stop.penalty)
    return *urgency, -len(stop.skills), hours, -max(stop.demand, stop.pickup)
