"""The effect of a change to the plan, in a planner's words."""

import math
from collections.abc import Collection

from crpso.model import Plan
from crpso.model.objective import objective_of
from crpso.model.ranking import short_of_margin
from crpso.model.units import format_time
from crpso.views.text import counted


def signed(change: float, size: str) -> str:
    """`size` is the change as text, without a sign."""
    return ("−" if change < 0 and any(digit in size for digit in "123456789") else "+") + size


def price_change(before: Plan, after: Plan) -> str:
    """The change in cost, or where there are no costs in distance: +2.4 km (+1.1%)."""
    was, now, objective = before.cost, after.cost, objective_of(before.problem, after.problem)
    if not math.isfinite(now - was):
        return "not comparable, as a leg has no road"
    size = objective.text(abs(now - was))
    if size == objective.text(0):
        return "unchanged"
    sign = "+" if now > was else "−"
    return f"{sign}{size} ({sign}{abs(now - was) / was:.1%})" if was else sign + size


def consequences(before: Plan, after: Plan) -> str:
    """The change in price, then in vehicles, stops served and stops short of the margin where there is one."""
    vehicles, served = len(after.schedules) - len(before.schedules), after.served - before.served
    sentences = [f"{objective_of(before.problem, after.problem).name} {price_change(before, after)}."]
    if vehicles:
        sentences.append(f"{counted(abs(vehicles), 'vehicle')} {'more' if vehicles > 0 else 'fewer'}.")
    if served:
        sentences.append(f"{counted(abs(served), 'stop')} {'more' if served > 0 else 'fewer'} served.")
    if (hurried := len(short_of_margin(after)) - len(short_of_margin(before))) > 0:
        sentences.append(f"{counted(hurried, 'stop')} more short of the margin.")
    return " ".join(sentences)


def new_yards(before: Plan, after: Plan) -> list[str]:
    """For plans whose vehicle numbers mean the same."""
    parked = {(route.vehicle, route.yard) for route in before.routes}
    return [
        f"Vehicle {schedule.route.vehicle} now parks at {schedule.places[-1].label}."
        for schedule in after.schedules
        if schedule.route.yard and (schedule.route.vehicle, schedule.route.yard) not in parked
    ]


def whereabouts(plan: Plan, stops: Collection[str]) -> list[str]:
    """Where each of these stops is in the plan. Those that are left out come first."""
    by_id, no_room = plan.problem.customer_by_id, "It fits nowhere unless other stops move: try “Keep searching”."
    left_out = [
        f"{by_id[left.id].label} is not served. "
        + (left.reason if left.impossible or by_id[left.id].penalty is not None else no_room)
        for left in plan.unserved
        if left.id in stops
    ]
    return left_out + [
        f"{visit.customer.label} is stop {place} of vehicle {schedule.route.vehicle}, "
        f"at {format_time(visit.start, plan.problem.geographic)}."
        for schedule in plan.schedules
        for place, visit in enumerate(schedule.visits, 1)
        if visit.customer.id in stops
    ]
