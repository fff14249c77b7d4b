"""Service starts inside a window. A vehicle that is early waits."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, drivable, stops_give
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_time


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for visit in schedule.visits:
        if visit.spare < -TOLERANCE and drivable(schedule):
            stop = visit.customer
            at, closes = (format_time(time, problem.geographic) for time in (visit.start, stop.windows[-1].close))
            late = f"reaches {stop.label} at {at}, after its window closes at {closes}"
            yield broken("window", schedule, late, stop.id)


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    (visit,) = alone.visits
    if visit.spare >= -TOLERANCE:
        return None
    closes, soonest = (format_time(at, problem.geographic) for at in (visit.customer.windows[-1].close, visit.start))
    slow = " Or add a faster vehicle." if alone.vehicle_type.speed_factor < 1 else ""
    cause = f"its window closes at {closes}, but no vehicle arrives before {soonest}"
    return Obstacle(f"{cause}. Widen it, or leave earlier.{slow}", -visit.spare)


RULE = Rule(
    label="time windows",
    used=stops_give("windows"),
    stage=Stage.WINDOW,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
