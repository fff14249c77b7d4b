"""A vehicle makes no more than its most trips, which is one unless it says otherwise."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Rule, Stage, always, broken


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    trips, limit = len(schedule.trips), schedule.vehicle_type.max_trips
    if trips > limit:
        yield broken("trips", schedule, f"makes {trips} trips, above its limit of {limit}")


RULE = Rule(label="a limit on trips", used=always, stage=Stage.OTHER_LOADS, route_violations=_violations)
