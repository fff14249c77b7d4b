"""A shift, from leaving to finishing, is no longer than the vehicle's longest."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, drivable, fleet_gives
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_duration


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    if schedule.shift > schedule.vehicle_type.max_shift + TOLERANCE and drivable(schedule):
        works, limit = _lengths(problem, schedule)
        yield broken("shift", schedule, f"works {works}, above its longest shift of {limit}")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    excess = alone.shift - alone.vehicle_type.max_shift
    if excess <= TOLERANCE:
        return None
    takes, limit = _lengths(problem, alone)
    return Obstacle(f"the trip takes {takes}, above the longest shift of {limit}. Allow a longer shift.", excess)


def _lengths(problem: Problem, schedule: Schedule) -> list[str]:
    return [format_duration(time, problem.geographic) for time in (schedule.shift, schedule.vehicle_type.max_shift)]


RULE = Rule(
    label="a longest shift",
    used=fleet_gives("max_shift"),
    stage=Stage.DAY,
    depends_on_end=True,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
