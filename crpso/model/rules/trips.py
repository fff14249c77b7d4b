"""Between trips a vehicle reloads at its depot, which must still be open."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Rule, Stage, broken, drivable, fleet_gives
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_time


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for reload in (trip.reload for trip in schedule.trips if trip.reload and drivable(schedule)):
        if reload.start > schedule.depot.close + TOLERANCE:
            at, closes = (format_time(time, problem.geographic) for time in (reload.start, schedule.depot.close))
            yield broken("reload", schedule, f"reloads at {schedule.depot.label} at {at}, after it closes at {closes}")


RULE = Rule(label="several trips", used=fleet_gives("max_trips"), stage=Stage.END, route_violations=_violations)
