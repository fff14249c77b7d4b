"""A trip sets out with no more than the vehicle's capacity."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._loads import overloads, total
from crpso.model.rules._rule import Obstacle, Rule, Stage, always, broken
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_load


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for amounts in overloads(problem, schedule, "demand"):
        load, limit = (format_load(amount, problem.units.get("demand")) for amount in amounts[:2])
        yield broken("capacity", schedule, f"carries {load}{amounts[2]}, above its capacity of {limit}")


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    excess, unit = alone.trips[0].loads[0] - alone.vehicle_type.capacity, problem.units.get("demand")
    if excess <= TOLERANCE:
        return None
    demand, capacity = format_load(alone.trips[0].loads[0], unit), format_load(alone.vehicle_type.capacity, unit)
    cause = f"its demand of {demand} is above the largest capacity, {capacity}"
    return Obstacle(f"{cause}. Split the order, or add a larger vehicle.", excess)


RULE = Rule(
    label="capacities",
    used=always,
    stage=Stage.CAPACITY,
    totals=lambda problem: [total(problem, "demand", "a load of {}")],
    route_violations=_violations,
    keeps_out=_keeps_out,
)
