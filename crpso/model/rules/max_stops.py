"""A vehicle makes no more than its most stops in the day."""

import math
from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Rule, Stage, Total, broken, fleet_gives


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    stops, limit = len(schedule.visits), schedule.vehicle_type.max_stops
    if limit is not None and stops > limit:
        yield broken("stops", schedule, f"has {stops} stops, above its limit of {limit}")


def _totals(problem: Problem) -> Iterator[Total]:
    needed = sum(stop.penalty is None for stop in problem.customers)
    yield Total("{} stops", needed, lambda kind: kind.max_stops or math.inf)


RULE = Rule(
    label="a limit on stops",
    used=fleet_gives("max_stops"),
    stage=Stage.OTHER_LOADS,
    totals=_totals,
    route_violations=_violations,
)
