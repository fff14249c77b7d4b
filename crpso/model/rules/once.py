"""A customer is served at most once, and a vehicle drives at most one route."""

from collections import Counter
from collections.abc import Iterator, Sequence

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Rule, always


def _violations(problem: Problem, schedules: Sequence[Schedule]) -> Iterator[Violation]:
    for stop, times in Counter(stop for schedule in schedules for stop in schedule.route.stops).items():
        if times > 1:
            yield Violation("once", f"{problem.customer_by_id[stop].label} is served {times} times.", stop=stop)
    for vehicle, times in Counter(schedule.route.vehicle for schedule in schedules).items():
        if times > 1:
            yield Violation("vehicle", f"Vehicle {vehicle} has {times} routes.", vehicle)


RULE = Rule(label="single visits", used=always, plan_violations=_violations)
