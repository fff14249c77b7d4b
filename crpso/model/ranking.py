"""Which of two plans is better."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from crpso.model.plan import Plan, Schedule, Visit
from crpso.model.problem import Problem, once_for_each_problem
from crpso.model.reach import Reach
from crpso.model.rules import keeps_rules, rules_used
from crpso.model.rules._rule import Stage
from crpso.model.timetable import TOLERANCE

DIGITS = 6


class Rank(NamedTuple):
    """Lower is better, and each entry counts only where all before it are equal."""

    unserved: tuple[int, ...]  # for each priority, the most urgent first; stops with a penalty are not counted
    shortfall: float  # of the margin, with the `unavoidable_shortfalls` of the stops left out
    vehicles_first: int  # 0 unless the aim is the fewest vehicles
    cost: float
    vehicles: int
    calls: int
    shifts: float
    sizes: tuple[float, ...]  # for each measure, how many vehicles have no limit, and the sum of the others' limits


def rank(plan: Plan) -> Rank:
    """Comparable between plans of one problem. Broken rules are not looked at."""
    problem, schedules = plan.problem, plan.schedules
    left_out = [problem.customer_by_id[stop.id] for stop in plan.unserved]
    counts = Counter(stop.priority for stop in left_out if stop.penalty is None)
    limits = [[schedule.vehicle_type.limit_of(measure) for schedule in schedules] for measure in problem.measures]
    unavoidable = sum(unavoidable_shortfalls(problem).get(stop.id, 0.0) for stop in left_out)
    return Rank(
        tuple(counts[priority] for priority in sorted({stop.priority for stop in problem.customers}, reverse=True)),
        round(unavoidable + sum(schedule.shortfall for schedule in schedules), DIGITS - 2),
        len(schedules) if problem.aim == "vehicles" else 0,
        round(plan.cost, DIGITS),
        len(schedules),
        sum(len(schedule.calls) for schedule in schedules),
        round(sum(schedule.shift for schedule in schedules), DIGITS),
        tuple(size for row in limits for size in (row.count(math.inf), sum(filter(math.isfinite, row)))),
    )


@once_for_each_problem
def reachable_margins(problem: Problem) -> list[float]:
    """How much of the margin each customer could have, served by the quickest way and with the nearest open yard."""
    reach, margins = Reach(problem, problem.customers, via_others=not problem.travel.metric), []
    rules = [rule for rule in rules_used(problem).values() if rule.stage < Stage.PLAN]
    for row, stop in enumerate(problem.customers):
        lacking = problem.margin
        for endings in reach.by_vehicle(row) if stop.windows else ():
            possible = (alone for alone in endings if not any(rule.keeps_out(problem, alone) for rule in rules))
            lacking = min(lacking, next((alone.shortfall for alone in possible), lacking))
            if not lacking:
                break
        margins.append(problem.margin - lacking)
    return margins


@once_for_each_problem
def unavoidable_shortfalls(problem: Problem) -> dict[str, float]:
    """What each stop with a penalty lacks of the margin even if it is served alone, by id.

    It counts when the stop is left out too, or the margin would cost a served stop.
    """
    optional = [stop for stop in problem.customers if stop.penalty is not None and stop.windows]
    if not optional or "margin" not in rules_used(problem) or problem.missing:
        return {}
    reach = Reach(problem, optional)
    return {stop.id: _least_shortfall(problem, reach.alone(row)) for row, stop in enumerate(optional)}


def _least_shortfall(problem: Problem, options: Iterable[Schedule]) -> float:
    least = math.inf
    for alone in options:
        if keeps_rules(problem, alone):
            least = min(least, alone.shortfall)
        if not least:
            break  # there may be a thousand yards still to try
    return least if least < math.inf else 0.0


def short_of_margin(plan: Plan) -> list[Visit]:
    """The visits that have less time to spare than the margin asks."""
    margin = plan.problem.margin
    return [v for schedule in plan.schedules for v in schedule.visits if margin and v.spare < margin - TOLERANCE]
