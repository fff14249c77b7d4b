"""A vehicle leaves no earlier than its earliest start, and finishes by its latest end."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, drivable, fleet_gives
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_time


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    if schedule.finish > schedule.vehicle_type.latest_end + TOLERANCE and drivable(schedule):
        at, ends = (
            format_time(time, problem.geographic) for time in (schedule.finish, schedule.vehicle_type.latest_end)
        )
        yield broken("working_hours", schedule, f"finishes at {at}, after its working hours end at {ends}")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    (visit,), kind = alone.visits, alone.vehicle_type
    # It starts too late only if it would have been in time from when its depot opens.
    delay = alone.leave - alone.depot.open if alone.leave == kind.earliest_start else 0.0
    excess = max(alone.finish - kind.latest_end, -visit.spare if -visit.spare <= delay else 0.0)
    if excess <= TOLERANCE:
        return None
    cause = "no vehicle that could take it can serve it within its working hours"
    return Obstacle(f"{cause}. Extend a vehicle's hours, or move its window.", excess)


RULE = Rule(
    label="working hours",
    used=fleet_gives("earliest_start", "latest_end"),
    stage=Stage.START,
    depends_on_end=True,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
