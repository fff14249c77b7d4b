"""Backhauls: a trip starts with a delivery, and makes all its deliveries before any pickup."""

from collections.abc import Iterator

from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.rules._rule import Rule, broken, stops_give


def _violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for trip in schedule.trips:
        collects = [bool(visit.customer.pickup) for visit in trip.visits]
        if collects[0] or collects != sorted(collects):
            stop = trip.visits[collects.index(True)].customer
            when = "before it has delivered anything" if collects[0] else "before its last delivery"
            yield broken("backhaul", schedule, f"collects at {stop.label} {when}", stop.id)


RULE = Rule(
    label="deliveries before pickups",
    used=lambda problem: problem.deliveries_first and stops_give("pickup")(problem),
    route_violations=_violations,
)
