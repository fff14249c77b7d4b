"""A route has a yard just when routes end at yards, and a yard takes no more vehicles than it has slots."""

from collections import Counter
from collections.abc import Iterator, Sequence

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Rule, always


def _violations(problem: Problem, schedules: Sequence[Schedule]) -> Iterator[Violation]:
    for route in (schedule.route for schedule in schedules):
        if (route.yard is None) == (problem.end == "yard"):
            fault = "has no yard" if route.yard is None else "has a yard, but routes do not end at yards"
            yield Violation("yard", f"Vehicle {route.vehicle} {fault}.", route.vehicle)
    parked = Counter(schedule.route.yard for schedule in schedules)
    for yard in problem.yards:
        if parked[yard.id] > yard.slots:
            message = f"Yard {yard.label} has slots for {yard.slots} but takes {parked[yard.id]}."
            yield Violation("slots", message, yard=yard.id)


RULE = Rule(label="yards", used=always, plan_violations=_violations)
