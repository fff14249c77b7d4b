"""A vehicle drives no further in the day than its range."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, drivable, fleet_gives
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_distance


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    if schedule.distance > schedule.vehicle_type.max_distance + TOLERANCE and drivable(schedule):
        drives, limit = _lengths(problem, schedule)
        yield broken("range", schedule, f"drives {drives}, above its range of {limit}")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    excess = alone.distance - alone.vehicle_type.max_distance
    if excess <= TOLERANCE:
        return None
    drives, limit = _lengths(problem, alone)
    return Obstacle(f"the trip is {drives}, above the range of {limit}. Add a vehicle with a longer range.", excess)


def _lengths(problem: Problem, schedule: Schedule) -> list[str]:
    return [format_distance(way, problem.geographic) for way in (schedule.distance, schedule.vehicle_type.max_distance)]


RULE = Rule(
    label="a range",
    used=fleet_gives("max_distance"),
    stage=Stage.DAY,
    depends_on_end=True,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
