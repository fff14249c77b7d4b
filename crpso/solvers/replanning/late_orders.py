"""Adds orders to a plan without moving any stop that is already in it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count

from crpso.errors import InputError
from crpso.model import Customer, Problem
from crpso.solvers.replanning.parking import passing_free_slots, settle
from crpso.solvers.replanning.placing import place_stops
from crpso.solvers.replanning.record import changed
from crpso.solvers.result import Result
from crpso.travel import extended

MOST_LATE_ORDERS = 200


def add_orders(result: Result, orders: Sequence[Customer]) -> Result:
    """Put each order where it adds least and breaks no rule. The most urgent choose first.

    One that fits nowhere, or adds more than its penalty, is listed as unserved.
    On roads, the legs of the new stops are fetched from the server that gave the others.
    """
    require_few(orders)
    plan, old = result.plan, result.plan.problem
    problem = extended(replace(old, customers=(*old.customers, *orders)))
    routes = place_stops(problem, plan.routes, orders)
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
