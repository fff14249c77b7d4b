"""Every leg that is driven has a road."""

import math
from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, always, broken, drivable


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    if not drivable(schedule):
        yield broken("road", schedule, "has a leg with no road")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    if drivable(alone):
        return None
    there = math.isfinite(alone.visits[0].leg + alone.visits[0].arrival)
    way = f"from it to {'the depot' if problem.end == 'depot' else 'a yard'}" if there else "to it from the depot"
    return Obstacle(f"no road leads {way}. Check its position.", not there)


RULE = Rule(
    label="legs with no road",
    used=always,
    stage=Stage.ROAD,
    depends_on_end=True,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
