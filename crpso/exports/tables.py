"""A plan as tables of plain rows, for the workbook, the CSV, the driver sheets and the dashboard."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from crpso.exports.table import Column, Table
from crpso.model import Place, Plan, Problem, Schedule
from crpso.model.units import format_hours

Row = dict[str, Any]


def vehicle_table(plan: Plan) -> Table:
    """One row for each vehicle that is used."""
    problem = plan.problem
    columns = [
        Column("vehicle", "Vehicle", "count"),
        *_only_if(len(problem.fleet) > 1, Column("type", "Vehicle type")),
        Column("stops", "Stops", "count"),
        Column("distance", "Distance", "distance"),
        Column("leave", "Leaves", "time"),
        Column("finish", "Finishes", "time"),
        Column("shift", "Hours" if problem.geographic else "Shift", "hours"),
        Column("load", "Load", "amount"),
        Column("load_used", "Load used", "share"),
        *_only_if(_has_volume(problem), Column("volume", "Volume", "amount")),
        *_only_if(problem.end == "yard", Column("yard", "Yard")),
        *_only_if(plan.violations, Column("broken", "Broken rules")),
    ]
    rows = [
        {
            "vehicle": trip.route.vehicle,
            "type": trip.vehicle_type.name,
            "stops": len(trip.visits),
            "distance": trip.distance,
            "leave": trip.leave,
            "finish": trip.finish,
            "shift": trip.shift,
            "load": trip.load,
            "load_used": trip.load / trip.vehicle_type.capacity if trip.vehicle_type.capacity < math.inf else None,
            "volume": trip.volume,
            "yard": trip.end.label if trip.end else None,
            "broken": " ".join(broken_rules(plan, trip)),
        }
        for trip in plan.schedules
    ]
    return Table(columns, rows, problem.geographic)


def timetable(plan: Plan, vehicle: int | None = None) -> Table:
    """One row for the depot, each stop and the route's end: of one vehicle, or of all."""
    problem = plan.problem
    trips = [trip for trip in plan.schedules if vehicle in (None, trip.route.vehicle)]
    columns = [
        Column("vehicle", "Vehicle", "count"),
        Column("stop", "Stop", "count"),
        Column("kind", "Type"),
        *_naming(problem.places),
        Column("window", "Window"),
        Column("arrival", "Arrival", "time"),
        Column("wait", "Wait", "minutes"),
        Column("start", "Start", "time"),
        Column("departure", "Departure", "time"),
        *_quantities(problem),
        Column("load", "On board", "amount"),
        Column("leg", "Leg", "distance"),
        *_only_if(plan.violations, Column("broken", "Broken rules")),
    ]
    return _with_places(problem, columns, [row for trip in trips for row in _calls(plan, trip)])


def yard_table(plan: Plan) -> Table:
    problem = plan.problem
    columns = [
        *_naming(problem.yards),
        Column("slots", "Slots", "count"),
        Column("used", "Used", "count"),
        Column("free", "Free", "count"),
        Column("vehicles", "Vehicles"),
        *_only_if(any(yard.open or yard.close < math.inf for yard in problem.yards), Column("window", "Hours")),
    ]
    parked: dict[str | None, list[str]] = {yard.id: [] for yard in problem.yards}
    for route in plan.routes:
        parked.setdefault(route.yard, []).append(str(route.vehicle))
    rows = [
        {
            "place": yard,
            "slots": yard.slots,
            "used": len(parked[yard.id]),
            "free": max(0, yard.slots - len(parked[yard.id])),
            "vehicles": ", ".join(parked[yard.id]),
            "window": format_hours(yard.open, yard.close, problem.geographic),
        }
        for yard in problem.yards
    ]
    return _with_places(problem, columns, rows)


def unserved_table(plan: Plan) -> Table:
    problem = plan.problem
    columns = [
        *_naming(problem.customers),
        Column("window", "Window"),
        *_quantities(problem),
        Column("reason", "Reason"),
    ]
    rows = [_order(problem, left.id) | {"reason": left.reason} for left in plan.unserved]
    return _with_places(problem, columns, rows)


def broken_rules(plan: Plan, trip: Schedule) -> list[str]:
    """The messages that concern this vehicle, with those that it shares with others."""
    route = trip.route
    return [
        broken.message
        for broken in plan.violations
        if broken.vehicle == route.vehicle
        or (broken.vehicle is None and (broken.yard == route.yard if broken.yard else broken.stop in route.stops))
    ]


def _calls(plan: Plan, trip: Schedule) -> Iterator[Row]:
    problem, number = plan.problem, trip.route.vehicle
    yield {
        "vehicle": number,
        "place": trip.depot,
        "departure": trip.leave,
        "load": trip.load,
        "broken": " ".join(broken_rules(plan, trip)),
    }
    at_stops = [broken for broken in plan.violations if broken.stop and broken.vehicle in (None, number)]
    for position, visit in enumerate(trip.visits, 1):
        yield _order(problem, visit.customer.id) | {
            "vehicle": number,
            "stop": position,
            "arrival": visit.arrival,
            "wait": visit.wait,
            "start": visit.start,
            "departure": visit.departure,
            "load": visit.load,
            "leg": visit.leg,
            "broken": " ".join(broken.message for broken in at_stops if broken.stop == visit.customer.id),
        }
    if trip.end:
        yield {
            "vehicle": number,
            "place": trip.end,
            "window": format_hours(trip.end.open, trip.end.close, problem.geographic),
            "arrival": trip.arrival,
            "wait": trip.finish - trip.arrival or None,
            "leg": trip.last_leg,
        }


def _order(problem: Problem, stop: str) -> Row:
    customer = problem.customer_by_id[stop]
    window = " or ".join(format_hours(*window, problem.geographic) for window in customer.windows)
    return {"place": customer, "window": window, "demand": customer.demand, "volume": customer.volume}


def _naming(places: Iterable[Place]) -> list[Column]:
    return [Column("id", "Id"), *_only_if(any(place.name for place in places), Column("name", "Name"))]


def _quantities(problem: Problem) -> list[Column]:
    return [Column("demand", "Demand", "amount"), *_only_if(_has_volume(problem), Column("volume", "Volume", "amount"))]


def _with_places(problem: Problem, columns: Sequence[Column], rows: list[Row]) -> Table:
    """Adds what each row's place says of itself: the user's own columns, then its position."""
    for row in rows:
        place = row["place"]
        row.update(kind=place.kind, id=place.id, name=place.name, x=place.x, y=place.y)
        row.update({f"extra:{title}": text for title, text in place.extra.items()})
    titles = dict.fromkeys(title for row in sorted(rows, key=_customers_first) for title in row["place"].extra)
    extras = [Column(f"extra:{title}", title, "extra") for title in titles]
    axes = (("y", "Latitude"), ("x", "Longitude")) if problem.geographic else (("x", "X"), ("y", "Y"))
    return Table([*columns, *extras, *(Column(*axis, "position") for axis in axes)], rows, problem.geographic)


def _customers_first(row: Row) -> bool:
    return row["kind"] != "customer"


def _has_volume(problem: Problem) -> bool:
    return any(customer.volume for customer in problem.customers)


def _only_if(needed: object, column: Column) -> list[Column]:
    return [column] if needed else []
