"""One vehicle's day as rows: the depot, each order, each reload, the break, and the route's end."""

import math
from collections.abc import Iterator
from typing import ClassVar

from crpso.exports.columns import Row, order_row
from crpso.model import Place, Plan, Schedule, Violation
from crpso.model.ranking import short_of_margin
from crpso.model.units import format_hours


class Pause(Place):
    """Stands for the break, which is taken wherever the vehicle then is."""

    kind: ClassVar[str] = "break"


def day_rows(plan: Plan, schedules: list[Schedule]) -> Iterator[Row]:
    short = {id(visit) for visit in short_of_margin(plan)}
    for schedule in schedules:
        rows = list(_places(plan, schedule, short))
        if rest := schedule.rest:
            # After a reload's row if it falls in the wait for the goods, and otherwise before the place that follows.
            next_row = rows[rest.before] if rest.before < len(rows) else {}
            at = rest.before + (next_row.get("kind") == "reload" and rest.start > next_row["start"])
            pause = {"place": Pause(id="Break", x=0, y=0), "x": None, "y": None, "trip": rows[at - 1]["trip"]}
            rows.insert(at, pause | {"start": rest.start, "departure": rest.end})
        for row in rows:
            yield row | {"vehicle": schedule.route.vehicle, "driver": schedule.vehicle_type.driver}


def is_first_row(row: Row) -> bool:
    """Of its vehicle's day."""
    return row.get("kind") == "depot" and "departure" in row


def violations_of(plan: Plan, schedule: Schedule) -> list[Violation]:
    """Those that concern this vehicle, with those that it shares with others."""
    route = schedule.route
    return [
        broken
        for broken in plan.violations
        if broken.vehicle == route.vehicle
        or (broken.vehicle is None and (broken.yard == route.yard if broken.yard else broken.stop in route.stops))
    ]


def _places(plan: Plan, schedule: Schedule, short: set[int]) -> Iterator[Row]:
    """A row for each of `schedule.places`."""
    problem, violations = plan.problem, violations_of(plan, schedule)
    calls = {id(visit): call for call, visits in enumerate(schedule.calls, 1) for visit in visits}
    position = 0
    for number, trip in enumerate(schedule.trips, 1):
        loading: Row = {"place": schedule.depot, "trip": number, "departure": trip.leave, "load": trip.loads[0]}
        if reload := trip.reload:
            wait = _wait(schedule, reload.arrival, trip.leave) - (reload.end - reload.start)
            times = {"arrival": reload.arrival, "start": reload.start, "wait": round(wait, 6) or None}
            yield loading | times | {"kind": "reload", "leg": reload.leg}
        else:
            yield loading | {"broken": " ".join(broken.message for broken in violations)}
        for index, visit in enumerate(trip.visits):
            position += 1
            yield order_row(problem, visit.customer) | {
                "trip": number,
                "stop": position,
                "call": calls[id(visit)],
                "loading": len(trip.visits) - index,
                "arrival": visit.arrival,
                "wait": _wait(schedule, visit.arrival, visit.start),
                "start": visit.start,
                "departure": visit.departure,
                "spare": visit.spare,
                "short": "yes" if id(visit) in short else None,
                "load": visit.load,
                "leg": visit.leg,
                "broken": " ".join(broken.message for broken in violations if broken.stop == visit.customer.id),
            }
    if end := schedule.end:
        yield {
            "place": end,
            "trip": len(schedule.trips),
            "window": format_hours(end.open, end.close, problem.geographic),
            "arrival": schedule.arrival,
            "wait": _wait(schedule, schedule.arrival, schedule.finish) or None,
            "leg": schedule.last_leg,
        }


def _wait(schedule: Schedule, since: float, until: float) -> float:
    """Less the part of it that is the break."""
    rest = schedule.rest
    if not rest or not math.isfinite(until):
        return until - since
    return round(until - since - max(0.0, min(until, rest.end) - max(since, rest.start)), 6)
