"""A stop whose goods are held at a depot is served by a vehicle of that depot."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, stops_give


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for stop in (visit.customer for visit in schedule.visits):
        if stop.depot and stop.depot != schedule.depot.id:
            elsewhere = f"loads at {schedule.depot.label}, but the goods for {stop.label} are at {stop.depot}"
            yield broken("depot", schedule, elsewhere, stop.id)


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    if not any(_violations(problem, alone)):
        return None
    depot = alone.visits[0].customer.depot
    return Obstacle(f"its goods are at depot {depot}, which has no vehicle. Base one there, or move the goods.")


RULE = Rule(
    label="goods held at a depot",
    used=lambda problem: bool(problem.other_depots) and stops_give("depot")(problem),
    stage=Stage.VEHICLE,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
