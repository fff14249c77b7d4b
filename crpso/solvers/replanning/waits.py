"""The waits that a planner would want to hear of."""

from collections.abc import Iterator
from typing import NamedTuple

from crpso.model import Place, Plan, Schedule
from crpso.model.rules._rule import drivable

LONG_WAIT = 30  # minutes


class Wait(NamedTuple):
    """`minutes` leaves out a break that is taken meanwhile."""

    minutes: float
    vehicle: int
    place: Place
    start: float


def long_waits(plan: Plan) -> list[Wait]:
    """For a window, for goods or at a yard's gate. The longest comes first."""
    waits = (wait for driven in plan.schedules if drivable(driven) for wait in _waits(driven))
    return sorted((wait for wait in waits if wait.minutes >= LONG_WAIT), key=lambda wait: -wait.minutes)


def _waits(driven: Schedule) -> Iterator[Wait]:
    spans: list[tuple[Place, float, float]] = [(visit.customer, visit.arrival, visit.start) for visit in driven.visits]
    spans += [(driven.depot, trip.reload.end, trip.leave) for trip in driven.trips if trip.reload]
    spans += [(driven.end, driven.arrival, driven.finish)] if driven.end else []
    for place, start, end in spans:
        resting = max(0.0, min(end, driven.rest.end) - max(start, driven.rest.start)) if driven.rest else 0.0
        yield Wait(end - start - resting, driven.route.vehicle, place, start)
