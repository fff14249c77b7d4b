"""A vehicle that leaves before `break_from` and finishes after `break_until` starts a break between the two."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, drivable, fleet_gives
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_duration, format_time


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    kind, rest = schedule.vehicle_type, schedule.rest
    if not kind.break_minutes or kind.break_from is None or kind.break_until is None or not drivable(schedule):
        return
    owed = schedule.leave < kind.break_from - TOLERANCE and schedule.finish > kind.break_until + TOLERANCE
    if owed and not (rest and kind.break_from - TOLERANCE <= rest.start <= kind.break_until + TOLERANCE):
        since, until = (format_time(time, problem.geographic) for time in (kind.break_from, kind.break_until))
        length = format_duration(kind.break_minutes, problem.geographic)
        yield broken("break", schedule, f"has no time for its break of {length}, to start from {since} to {until}")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    if not any(_violations(problem, alone)):
        return None
    return Obstacle("serving it leaves no time for the driver's break. Widen its window, or the break's.")


RULE = Rule(
    label="breaks",
    used=fleet_gives("break_minutes"),
    stage=Stage.DAY,
    depends_on_end=True,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
