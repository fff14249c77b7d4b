"""A trip sets out within the vehicle's limit for every further measure, such as pallets or crates."""

import math
from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._loads import overloads, total
from crpso.model.rules._rule import Obstacle, Rule, Stage, Total, broken
from crpso.model.units import format_amount, format_load


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for measure in problem.measures[2:]:
        for load, limit, trip in overloads(problem, schedule, measure):
            carried = format_load(load, problem.units.get(measure, measure))
            yield broken("load", schedule, f"carries {carried}{trip}, above its limit of {format_amount(limit)}")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    for measure in problem.measures[2:]:
        for load, limit, _ in overloads(problem, alone, measure):
            cause = f"no vehicle that could take it holds its {format_load(load, problem.units.get(measure, measure))}"
            return Obstacle(f"{cause}. Split the order, or add a larger vehicle.", load - limit)
    return None


def _totals(problem: Problem) -> Iterator[Total]:
    for measure in problem.measures[2:]:
        yield total(problem, measure, "{} " + problem.units.get(measure, measure))


def _used(problem: Problem) -> bool:
    return any(kind.limit_of(measure) < math.inf for measure in problem.measures[2:] for kind in problem.fleet)


RULE = Rule(
    label="further loads",
    used=_used,
    stage=Stage.OTHER_LOADS,
    totals=_totals,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
