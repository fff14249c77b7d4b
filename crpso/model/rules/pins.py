"""Pinned stops stay on their vehicle, and a pinned route stays as it is."""

from collections.abc import Iterator, Sequence

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Rule


def _violations(problem: Problem, schedules: Sequence[Schedule]) -> Iterator[Violation]:
    stops_of = {schedule.route.vehicle: schedule.route.stops for schedule in schedules}
    for pin in problem.pins:
        stops = stops_of.get(pin.vehicle, ())
        if pin.whole and stops != tuple(pin.stops):
            yield Violation("pin", f"The pinned route of vehicle {pin.vehicle} has changed.", pin.vehicle)
        elif not pin.whole:
            for stop in sorted(set(pin.stops) - set(stops)):
                label = problem.customer_by_id[stop].label
                yield Violation("pin", f"{label} is pinned to vehicle {pin.vehicle} but not on it.", pin.vehicle, stop)


RULE = Rule(label="pinned stops", used=lambda problem: bool(problem.pins), plan_violations=_violations)
