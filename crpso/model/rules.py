"""The rules that one route keeps or breaks by itself."""

import math
from collections.abc import Iterator

from crpso.model.plan import Rule, Schedule, Violation
from crpso.model.problem import Problem
from crpso.model.schedule import TOLERANCE
from crpso.model.units import format_amount, format_duration, format_time


def route_violations(problem: Problem, trip: Schedule) -> Iterator[Violation]:
    kind, number, clock = trip.vehicle_type, trip.route.vehicle, problem.geographic

    def broken(rule: Rule, predicate: str, stop: str | None = None) -> Violation:
        return Violation(rule, f"Vehicle {number} {predicate}.", number, stop)

    if trip.load > kind.capacity + TOLERANCE:
        carried = f"{format_amount(trip.load)}, above its capacity of {format_amount(kind.capacity)}"
        yield broken("capacity", f"carries {carried}")
    if trip.volume > kind.volume + TOLERANCE:
        carried = f"{format_amount(trip.volume)}, above its limit of {format_amount(kind.volume)}"
        yield broken("volume", f"carries a volume of {carried}")
    if kind.max_stops is not None and len(trip.visits) > kind.max_stops:
        yield broken("stops", f"has {len(trip.visits)} stops, above its limit of {kind.max_stops}")
    if not math.isfinite(trip.distance + trip.finish):
        yield broken("road", "has a leg with no road")
        return
    for visit in trip.visits:
        customer = visit.customer
        if customer.windows and visit.start > customer.windows[-1].close + TOLERANCE:
            at, closes = format_time(visit.start, clock), format_time(customer.windows[-1].close, clock)
            yield broken(
                "window", f"reaches {customer.label} at {at}, after its window closes at {closes}", customer.id
            )
    if trip.end and trip.arrival > trip.end.close + TOLERANCE:
        at, closes = format_time(trip.arrival, clock), format_time(trip.end.close, clock)
        yield broken("hours", f"reaches {trip.end.kind} {trip.end.label} at {at}, after it closes at {closes}")
    if trip.shift > kind.max_shift + TOLERANCE:
        works, limit = format_duration(trip.shift, clock), format_duration(kind.max_shift, clock)
        yield broken("shift", f"works {works}, above its longest shift of {limit}")


def keeps_rules(problem: Problem, trip: Schedule) -> bool:
    return next(route_violations(problem, trip), None) is None
