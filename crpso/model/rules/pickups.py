"""What is collected stays on board until the next reload or the route's end, and must fit after every stop."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, Total, broken, stops_give
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_load


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    capacity, unit = schedule.vehicle_type.capacity, problem.units.get("demand")
    for trip in schedule.trips:
        for visit in trip.visits:
            if visit.customer.pickup and visit.load > capacity + TOLERANCE:
                carried = f"{format_load(visit.load, unit)} after the pickup at {visit.customer.label}"
                above = f"above its capacity of {format_load(capacity, unit)}"
                yield broken("pickup", schedule, f"carries {carried}, {above}", visit.customer.id)
                break


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    pickup, capacity, unit = alone.visits[0].customer.pickup, alone.vehicle_type.capacity, problem.units.get("demand")
    if pickup <= capacity + TOLERANCE:
        return None
    cause = f"its pickup of {format_load(pickup, unit)} is above the largest capacity, {format_load(capacity, unit)}"
    return Obstacle(f"{cause}. Split the pickup, or add a larger vehicle.", pickup - capacity)


def _totals(problem: Problem) -> Iterator[Total]:
    needed = sum(stop.pickup for stop in problem.customers if stop.penalty is None)
    yield Total("pickups of {}", needed, lambda kind: kind.capacity * kind.max_trips)


RULE = Rule(
    label="pickups",
    used=stops_give("pickup"),
    stage=Stage.OTHER_LOADS,
    totals=_totals,
    route_violations=_violations,
    keeps_out=_keeps_out,
)
