"""A vehicle reaches its yard, or its depot if it ends there, by closing time."""

import math
from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, drivable
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_time


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    end = schedule.end
    if end and schedule.arrival > end.close + TOLERANCE and drivable(schedule):
        at, closes = (format_time(time, problem.geographic) for time in (schedule.arrival, end.close))
        yield broken("hours", schedule, f"reaches {end.kind} {end.label} at {at}, after it closes at {closes}")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    if not any(_violations(problem, alone)):
        return None
    cause = (
        f"after it, a vehicle cannot reach {'the depot' if problem.end == 'depot' else 'a yard'} before closing time"
    )
    return Obstacle(f"{cause}. Extend those hours, or move its window.")


def _used(problem: Problem) -> bool:
    ends = problem.yards if problem.end == "yard" else problem.depots if problem.end == "depot" else ()
    return any(end.close < math.inf for end in ends)


RULE = Rule(
    label="closing times",
    used=_used,
    stage=Stage.END,
    depends_on_end=True,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
