"""A trip sets out with no more than the vehicle's volume."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._loads import overloads, total
from crpso.model.rules._rule import Obstacle, Rule, Stage, broken, fleet_gives, stops_give
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_load


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for amounts in overloads(problem, schedule, "volume"):
        load, limit = (format_load(amount, problem.units.get("volume")) for amount in amounts[:2])
        yield broken("volume", schedule, f"carries a volume of {load}{amounts[2]}, above its limit of {limit}")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    if alone.volume <= alone.vehicle_type.volume + TOLERANCE:
        return None
    volume = format_load(alone.volume, problem.units.get("volume"))
    cause = f"no vehicle with the capacity for its demand takes its volume of {volume}"
    return Obstacle(f"{cause}. Split the order, or add a larger vehicle.")


RULE = Rule(
    label="volumes",
    used=lambda problem: fleet_gives("volume")(problem) and stops_give("volume")(problem),
    stage=Stage.OTHER_LOADS,
    totals=lambda problem: [total(problem, "volume", "a volume of {}")],
    route_violations=_violations,
    keeps_out=_keeps_out,
)
