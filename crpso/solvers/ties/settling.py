"""Tries each kind of move in turn, and parks the outcome."""

from dataclasses import replace

import numpy as np

from crpso.model import Plan, check
from crpso.model.checker import can_end_at
from crpso.model.ranking import rank
from crpso.solvers.ties.draft import Draft
from crpso.solvers.ties.stop_moves import drop_reloads, gather_orders, reorder
from crpso.solvers.ties.vehicle_moves import join_routes, swap_vehicles, take_free_vehicles

MOST_ROUNDS = 8


def settle_ties(plan: Plan, keep_vehicles: bool = False) -> Plan:
    """The same stops at no higher cost, with fewer vehicles, fewer calls, shorter shifts and smaller vehicles.

    A vehicle that passes a nearer open yard is first moved there, whatever that costs. A plan that breaks any other
    rule is changed no further. With `keep_vehicles`, every stop stays on its vehicle.
    """
    plan = _park_nearer(plan)
    if plan.violations:
        return plan
    draft = Draft(plan, keep_vehicles)
    moves = [gather_orders, drop_reloads, reorder]
    if not keep_vehicles:
        moves = [join_routes, *moves, take_free_vehicles, swap_vehicles]
    for _ in range(MOST_ROUNDS):
        before = draft.changes
        for move in moves:
            draft.make(move)
        if draft.changes == before:
            break
    if not draft.changes:
        return plan
    # A new last stop or a freed slot can oblige a vehicle to wait at a nearer yard, which may cost more.
    settled = _park_nearer(check(plan.problem, [each.route for each in draft.schedules.values()], plan.yard_rule))
    no_worse = not settled.violations and rank(settled) <= rank(plan) and rank(settled).cost <= rank(plan).cost
    return settled if no_worse else plan


def _park_nearer(plan: Plan) -> Plan:
    problem = plan.problem
    while passing := {violation.vehicle for violation in plan.violations if violation.rule == "nearer"}:
        parked, routes = plan.parked, []
        for driven in plan.schedules:
            route = driven.route
            if route.vehicle in passing:
                free = [yard for yard in problem.yards if parked[yard.id] < yard.slots]
                legs = problem.travel.table([driven.visits[-1].customer], free).distance[0]
                nearer = (free[index].id for index in np.argsort(legs, kind="stable") if legs[index] < driven.last_leg)
                route = replace(route, yard=next((y for y in nearer if can_end_at(problem, driven, y)), route.yard))
                parked.update([route.yard or ""])
                parked.subtract([driven.route.yard or ""])
            routes.append(route)
        if tuple(routes) == plan.routes:
            break
        plan = check(problem, routes, plan.yard_rule)
    return plan
