"""Where a stop could go: for each vehicle, whether it fits and what it would add."""

import math
from typing import NamedTuple

from crpso.model import Customer, Plan, Problem, Route, Schedule
from crpso.model.rules import keeps_rules, rules_used
from crpso.model.schedule import schedule
from crpso.solvers.replanning.fleets import spare_vehicles
from crpso.solvers.replanning.insertion import cheapest_insertions, least_bad_insertion
from crpso.solvers.replanning.parking import parked_at_best
from crpso.solvers.replanning.placing import Addition, addition, price_of_leaving_out, spares_with_a_slot

MOST_EXPLAINED = 12  # finding what is in the way takes a schedule for each position


class Fit(NamedTuple):
    """`added` is the change to the whole plan, with what the stop's own vehicle saves.

    It is None where the stop does not fit, and `obstacle` may then name a rule that is in the way.
    """

    vehicle: int
    added: Addition | None
    obstacle: str = ""


def fits(plan: Plan, stop: str) -> list[Fit]:
    """For each vehicle in use and one spare of each type: the best first, then the nearest that cannot take it."""
    problem, customer = plan.problem, plan.problem.customer_by_id[stop]
    schedules = {driven.route.vehicle: driven for driven in plan.schedules}
    saved, emptied = price_of_leaving_out(problem, customer), []
    if own := next((driven for driven in plan.schedules if stop in driven.route.stops), None):
        number, route = own.route.vehicle, own.route.without({stop})
        if not route.stops:
            del schedules[number]
            emptied.append(number)
        elif own.route.stops[-1] == stop:
            schedules[number] = parked_at_best(problem, route, plan.routes)
        else:
            schedules[number] = schedule(problem, route)
        saved = addition(problem, schedules.get(number), own)

    spares = [*emptied, *spares_with_a_slot(problem, schedules, emptied)]
    found = cheapest_insertions(problem, customer, list(schedules.values()), spares)
    if own and own.route.vehicle not in found:  # its route is pinned, or breaks a rule without it
        back = least_bad_insertion(problem, own.route.without({stop}), stop, plan.routes)
        found |= {own.route.vehicle: back} if keeps_rules(problem, back) else {}
    added = {number: addition(problem, schedules.get(number), longer) for number, longer in found.items()}
    fitting = [
        Fit(
            number,
            Addition(
                more.shortfall - saved.shortfall, more.vehicles_first - saved.vehicles_first, more.cost - saved.cost
            ),
        )
        for number, more in sorted(added.items(), key=lambda item: (item[1], item[0] not in schedules, item[0]))
    ]
    others = {*schedules, *emptied, *spare_vehicles(problem, {*schedules, *emptied})} - found.keys()
    nearest = sorted(others, key=lambda number: (_gap(customer, schedules.get(number)), number))
    routes = {number: driven.route for number, driven in schedules.items()}
    return fitting + [
        Fit(number, None, _obstacle(problem, stop, number, routes) if place < MOST_EXPLAINED else "")
        for place, number in enumerate(nearest)
    ]


def _gap(customer: Customer, driven: Schedule | None) -> float:
    return (
        min(math.hypot(place.x - customer.x, place.y - customer.y) for place in driven.places) if driven else math.inf
    )


def _obstacle(problem: Problem, stop: str, vehicle: int, routes: dict[int, Route]) -> str:
    longer = least_bad_insertion(problem, routes.get(vehicle, Route(vehicle, ())), stop, list(routes.values()))
    for rule in rules_used(problem).values():
        if any(rule.route_violations(problem, longer)):
            return rule.label
    return "a pinned route" if any(pin.whole and pin.vehicle == vehicle for pin in problem.pins) else "yard slots"
