"""A stop's vehicle has every skill that the stop needs."""

from collections.abc import Iterator, Sequence

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, stops_give


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for stop in (visit.customer for visit in schedule.visits):
        if lacking := sorted(stop.skills - schedule.vehicle_type.skills):
            yield broken("skills", schedule, f"lacks {_named(lacking)}, which {stop.label} needs", stop.id)


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    needed = alone.visits[0].customer.skills
    if needed <= alone.vehicle_type.skills:
        return None
    nowhere = needed.difference(*(kind.skills for kind in problem.fleet if kind.count))
    named = sorted(nowhere or needed)
    has = "no vehicle has it" if len(named) == 1 else "no vehicle has them all"
    if any(needed <= kind.skills for kind in problem.fleet if kind.count):
        has = "no vehicle at the depot of its goods has that"
    return Obstacle(f"it needs {_named(named)}, and {has}. Add a vehicle that has, or take the skill off the stop.")


def _named(skills: Sequence[str]) -> str:
    return " and ".join(f"“{skill}”" for skill in skills)


RULE = Rule(
    label="skills", used=stops_give("skills"), stage=Stage.VEHICLE, route_violations=_violations, keeps_out=_keeps_out
)
