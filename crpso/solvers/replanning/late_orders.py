"""Adds orders to a plan without moving any stop that is already in it."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count

from crpso.errors import InputError
from crpso.model import Customer, Problem, Schedule
from crpso.model.schedule import schedule
from crpso.solvers.replanning.fleets import spare_vehicles
from crpso.solvers.replanning.insertion import cheapest_insertion
from crpso.solvers.replanning.parking import passing_free_slots, settle
from crpso.solvers.replanning.record import changed
from crpso.solvers.result import Result
from crpso.travel import extended

MOST_LATE_ORDERS = 200


def add_orders(result: Result, orders: Sequence[Customer]) -> Result:
    """Put each order where it adds least and breaks no rule. One that fits nowhere is listed as unserved.

    On roads, the legs of the new stops are fetched from the server that gave the others.
    """
    require_few(orders)
    plan, old = result.plan, result.plan.problem
    problem = extended(replace(old, customers=(*old.customers, *orders)))
    trips = {route.vehicle: schedule(problem, route) for route in plan.routes}
    for order in sorted(orders, key=_hardest_first):
        if trip := cheapest_insertion(problem, order, list(trips.values()), _spares_with_a_slot(problem, trips)):
            trips[trip.route.vehicle] = trip
    routes = [trip.route for trip in trips.values()]
    fitted = settle(problem, routes, plan.yard_rule, passing_free_slots(plan))
    what = f"a late order, {orders[0].label}" if len(orders) == 1 else f"{len(orders)} late orders"
    return changed(result, fitted, f"Added {what}.")


def require_few(orders: Sequence[Customer]) -> None:
    if not 1 <= len(orders) <= MOST_LATE_ORDERS:
        raise InputError(f"Add 1 to {MOST_LATE_ORDERS} late orders. For more, solve the whole list again.")


def new_orders(problem: Problem, listed: Problem) -> tuple[list[Customer], list[str]]:
    """The customers of another list that the problem lacks, and sentences on those left out or given a new id."""
    orders, known, renamed = [], [], []
    taken = {place.id for place in (*problem.customers, *listed.customers)}
    for order in listed.customers:
        namesake = problem.customer_by_id.get(order.id)
        if namesake is None:
            orders.append(order)
        elif order == namesake:
            known.append(order.id)
        elif (order.x, order.y) == (namesake.x, namesake.y):
            raise InputError(
                f"Stop {order.id} is in the plan already, with other details. "
                "Give a further order its own id, or change the stop on the Data page."
            )
        else:
            orders.append(replace(order, id=unused_id(f"{order.id} late", taken)))
            taken.add(orders[-1].id)
            renamed.append(f"The id {order.id} is in use, so the new stop is {orders[-1].id}.")
    if not orders:
        raise InputError("This list has no stop that is not in the plan already.")
    return orders, [*([f"Stops in the plan already, and not added again: {len(known):,}."] if known else []), *renamed]


def unused_id(stem: str, taken: Collection[str]) -> str:
    return next(name for name in (f"{stem} {number}" for number in count(1)) if name not in taken)


def _hardest_first(order: Customer) -> tuple[float, float]:
    return sum(close - opens for opens, close in order.windows) if order.windows else math.inf, -order.demand


def _spares_with_a_slot(problem: Problem, trips: dict[int, Schedule]) -> list[int]:
    if problem.end == "yard" and len(trips) >= sum(yard.slots for yard in problem.yards):
        return []
    return spare_vehicles(problem, trips)
