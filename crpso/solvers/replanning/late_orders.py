"""Adds orders to a plan without moving any stop that is already in it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Customer, Problem, Schedule, Travel
from crpso.model.schedule import schedule
from crpso.solvers.replanning.insertion import cheapest_insertion
from crpso.solvers.replanning.parking import passing_free_slots, settle
from crpso.solvers.replanning.record import changed, counted
from crpso.solvers.result import Result

MOST_LATE_ORDERS = 200


def add_orders(result: Result, orders: Sequence[Customer], travel: Travel | None = None) -> Result:
    """Put each order where it adds least and breaks no rule. One that fits nowhere is listed as unserved.

    Give `travel` if the plan's own distances do not cover the new stops.
    """
    if not 1 <= len(orders) <= MOST_LATE_ORDERS:
        raise InputError(f"Add 1 to {MOST_LATE_ORDERS} late orders. For more, solve the whole list again.")
    plan, old = result.plan, result.plan.problem
    problem = replace(old, customers=(*old.customers, *orders), travel=travel or old.travel)
    trips = {route.vehicle: schedule(problem, route) for route in plan.routes}
    for order in sorted(orders, key=_hardest_first):
        if trip := cheapest_insertion(problem, order, list(trips.values()), _spare_vehicles(problem, trips)):
            trips[trip.route.vehicle] = trip
    routes = [trip.route for trip in trips.values()]
    fitted = settle(problem, routes, plan.yard_rule, passing_free_slots(plan))
    what = f"the late order {orders[0].label}" if len(orders) == 1 else counted(len(orders), "late order")
    return changed(result, fitted, f"Added {what}.")


def _hardest_first(order: Customer) -> tuple[float, float]:
    return sum(close - opens for opens, close in order.windows) if order.windows else math.inf, -order.demand


def _spare_vehicles(problem: Problem, trips: dict[int, Schedule]) -> list[int]:
    """One unused vehicle of each type, if it would find a slot."""
    if problem.end == "yard" and len(trips) >= sum(yard.slots for yard in problem.yards):
        return []
    numbered = reversed(list(enumerate(problem.vehicles, 1)))
    return sorted({kind: number for number, kind in numbered if number not in trips}.values())
