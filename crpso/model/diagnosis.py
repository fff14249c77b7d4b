"""Says what cannot work before solving, and why a customer was left out afterwards."""

from collections.abc import Iterator, Sequence

from crpso.model.places import Customer
from crpso.model.plan import Route, Schedule, Unserved
from crpso.model.problem import Problem, once_for_each_problem
from crpso.model.reach import Reach
from crpso.model.rules import rules_used
from crpso.model.rules._rule import Rule, Stage
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_amount


@once_for_each_problem
def impossible_stops(problem: Problem) -> dict[str, str]:
    """The customers that no plan can serve, by id, each with the cause and a remedy."""
    return impossible_among(problem, problem.customers)


def shortages(problem: Problem) -> list[str]:
    """Sentences on totals that the fleet, or the part of it that can park, cannot carry."""
    if problem.missing:
        return []
    usable = min(len(problem.vehicles), _slots(problem))
    who, remedy = f"the fleet of {usable}", "Add vehicles, or use larger ones."
    if usable < len(problem.vehicles):
        who, remedy = f"the {usable} that the yards have slots for", "Add slots, or use larger vehicles."
    return [
        f"The orders add up to {what.replace('{}', format_amount(needed), 1)}, but {who} can take "
        f"{format_amount(room)}. {remedy}"
        for rule in rules_used(problem).values()
        for what, needed, room_of in rule.totals(problem)
        if needed > (room := sum(sorted(map(room_of, problem.vehicles), reverse=True)[:usable])) + TOLERANCE
    ]


def explain_unserved(problem: Problem, routes: Sequence[Route]) -> tuple[Unserved, ...]:
    served = {stop for route in routes for stop in route.stops}
    left_out = [customer for customer in problem.customers if customer.id not in served]
    if not left_out:
        return ()
    impossible = impossible_among(problem, left_out)
    reach = None if problem.missing or not _slots(problem) else Reach(problem, left_out)
    return tuple(
        Unserved(stop.id, f"Impossible even alone: {impossible[stop.id]}", True)
        if stop.id in impossible
        else Unserved(
            stop.id, _why_left_out(problem, stop, routes, reach.by_vehicle(row) if reach else iter(())), False
        )
        for row, stop in enumerate(left_out)
    )


def impossible_among(problem: Problem, customers: Sequence[Customer]) -> dict[str, str]:
    if problem.missing or not customers:
        return {}
    if not _slots(problem):
        return {customer.id: "no yard has a slot. Add slots." for customer in customers}
    causes = _causes(problem, customers, Reach(problem, customers))
    if causes and not problem.travel.metric:
        doubted = [problem.customer_by_id[stop] for stop in causes]
        causes = _causes(problem, doubted, Reach(problem, doubted, via_others=True))
    return causes


def possible_only_together(problem: Problem) -> bool:
    """Whether some stop cannot be served alone, but might be by way of others."""
    if not _slots(problem):
        return False
    doubted = [
        problem.customer_by_id[stop] for stop in _causes(problem, problem.customers, Reach(problem, problem.customers))
    ]
    return len(impossible_among(problem, doubted)) < len(doubted)


def _causes(problem: Problem, customers: Sequence[Customer], reach: Reach) -> dict[str, str]:
    rules = [rule for rule in rules_used(problem).values() if rule.stage < Stage.PLAN]
    causes = (_cause(problem, rules, reach.alone(row)) for row in range(len(customers)))
    return {customer.id: cause for customer, cause in zip(customers, causes, strict=True) if cause}


def _cause(problem: Problem, rules: Sequence[Rule], options: Iterator[Schedule]) -> str | None:
    """The obstacle of the vehicle that gets furthest, unless one meets none."""
    obstacles = []
    for alone in options:
        for turn, rule in enumerate(rules):
            if found := rule.keeps_out(problem, alone):
                obstacles.append((-turn, found.excess, found.reason))
                break
        else:
            return None
    return min(obstacles)[2]


def _why_left_out(
    problem: Problem, stop: Customer, routes: Sequence[Route], options: Iterator[Iterator[Schedule]]
) -> str:
    if stop.penalty is not None:
        return (
            f"Left out at its penalty of {format_amount(stop.penalty)}. Raise or remove the penalty to have it served."
        )
    return f"Did not fit this plan: {_crowded_out(problem, stop, routes, options)}"


def _crowded_out(
    problem: Problem, stop: Customer, routes: Sequence[Route], options: Iterator[Iterator[Schedule]]
) -> str:
    outranked = "priorities" in rules_used(problem) and stop.priority < _highest_priority(problem)
    first = "stops of a higher priority came first, and " if outranked else ""
    if len(routes) >= _slots(problem):
        more = "." if len(routes) < len(problem.vehicles) else " and a vehicle."
        return f"{first}every yard slot is taken. Add a slot{more}"
    used = {route.vehicle for route in routes}
    rules = [rule for rule in rules_used(problem).values() if rule.stage <= Stage.OTHER_LOADS]
    for alone in map(next, options):
        number = alone.route.vehicle
        spare = not used.issuperset(range(number, number + alone.vehicle_type.count))
        if spare and not any(rule.keeps_out(problem, alone) for rule in rules):
            limits = "".join(
                f", or ease {rule.label}" for rule in rules_used(problem).values() if rule.stage == Stage.DAY
            )
            return f"no free vehicle took it. Search for longer{limits}, or widen its window."
    skills = f" with {' and '.join(f'“{skill}”' for skill in sorted(stop.skills))}" if stop.skills else ""
    at = f" at depot {stop.depot}" if stop.depot and problem.other_depots else ""
    trips = " allow more trips," if "trips" in rules_used(problem) else ""
    return f"{first}every vehicle{skills}{at} that could carry it is in use. Add a vehicle,{trips} or widen its window."


@once_for_each_problem
def _highest_priority(problem: Problem) -> float:
    return max(stop.priority for stop in problem.customers if stop.penalty is None)


def _slots(problem: Problem) -> int:
    return sum(yard.slots for yard in problem.yards) if problem.end == "yard" else len(problem.vehicles) + 1
