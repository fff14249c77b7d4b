"""What the rules on the entries of the load vector share."""

from collections.abc import Iterator

from crpso.model.plan import Schedule
from crpso.model.problem import Problem
from crpso.model.rules._rule import Total
from crpso.model.timetable import TOLERANCE


def overloads(problem: Problem, schedule: Schedule, measure: str) -> Iterator[tuple[float, float, str]]:
    """For each trip that sets out with too much: the amount, the limit, and the words that name the trip."""
    entry, limit = problem.measures.index(measure), schedule.vehicle_type.limit_of(measure)
    for number, trip in enumerate(schedule.trips, 1):
        if trip.loads[entry] > limit + TOLERANCE:
            yield trip.loads[entry], limit, f" on trip {number}" if len(schedule.trips) > 1 else ""


def total(problem: Problem, measure: str, what: str) -> Total:
    needed = sum(stop.load_of(measure) for stop in problem.customers if stop.penalty is None)
    return Total(what, needed, lambda kind: kind.limit_of(measure) * kind.max_trips)
