"""A problem and its plan as a scene: plain data that `static/route_map.js` draws on a folium map.

One layer of data costs a fraction of one folium object for each stop, and a live map can swap it without redrawing.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from crpso.model import Customer, Depot, Plan, Problem, Schedule, Yard
from crpso.model.units import format_amount, format_distance, format_hours, format_time
from crpso.views.map_shapes import Layer, Point
from crpso.views.palette import route_colour
from crpso.views.text import counted

Scene = dict[str, Any]


def route_map(
    problem: Problem,
    plan: Plan | None = None,
    *,
    reference_points: Mapping[int, Point] | None = None,
    highlight: int | None = None,
    marked: Collection[str] = (),
    layers: Sequence[Layer] = (),
) -> Scene:
    """The problem may be incomplete. `highlight` is a vehicle number, and `marked` stops (by id) get a ring."""
    index = {customer.id: at for at, customer in enumerate(problem.customers)}
    parked = plan.parked if plan else None
    return {
        "geographic": problem.geographic,
        "depot": _depot(problem.depot, problem.geographic) if problem.depot else None,
        "stops": [[stop.x, stop.y, stop.id, _stop_tip(stop, problem.geographic)] for stop in problem.customers],
        "yards": [_yard(yard, parked, problem.geographic) for yard in problem.yards],
        "routes": [_route(problem, trip, index) for trip in plan.schedules] if plan else [],
        "unserved": [[index[stop.id], stop.reason] for stop in plan.unserved] if plan else [],
        "references": [
            {"vehicle": vehicle, "point": [float(x), float(y)], "colour": route_colour(vehicle)}
            for vehicle, (x, y) in (reference_points or {}).items()
        ],
        "highlight": highlight,
        "marked": [index[stop] for stop in marked if stop in index],
        "layers": [asdict(layer) for layer in layers],
        "warning": f"This plan breaks {counted(len(plan.violations), 'rule')}" if plan and plan.violations else "",
    }


def _lines(*lines: str) -> str:
    return "\n".join(filter(None, lines))


def _stop_tip(stop: Customer, geographic: bool) -> str:
    windows = " or ".join(format_hours(*window, geographic) for window in stop.windows)
    return _lines(stop.label, f"Load {format_amount(stop.demand)} · {windows or 'any time'}")


def _depot(depot: Depot, geographic: bool) -> dict[str, Any]:
    tip = _lines(depot.label, f"Depot {format_hours(depot.open, depot.close, geographic)}".strip())
    return {"id": depot.id, "point": [depot.x, depot.y], "tip": tip}


def _yard(yard: Yard, parked: Mapping[str, int] | None, geographic: bool) -> dict[str, Any]:
    used = parked.get(yard.id, 0) if parked else 0
    slots = f"Yard: {used} of {counted(yard.slots, 'slot')} used"
    return {
        "id": yard.id,
        "point": [yard.x, yard.y],
        "used": used,
        "slots": yard.slots,
        "tip": _lines(yard.label, slots, format_hours(yard.open, yard.close, geographic)),
    }


def _route(problem: Problem, trip: Schedule, index: Mapping[str, int]) -> dict[str, Any]:
    vehicle, clock = trip.route.vehicle, problem.geographic
    driven = trip.places[: len(trip.visits) + 1]
    summary = f"{counted(len(trip.visits), 'stop')} · {format_distance(trip.distance, clock)}"
    return {
        "vehicle": vehicle,
        "colour": route_colour(vehicle),
        "stops": [index[stop] for stop in trip.route.stops],
        "times": [format_time(visit.start, clock) for visit in trip.visits],
        "line": _rounded(problem.travel.shape(driven)),
        "lastLeg": _rounded(problem.travel.shape(trip.places[-2:])) if trip.end else [],
        "parks": isinstance(trip.end, Yard),
        "tip": _lines(f"Vehicle {vehicle}", summary, f"Ends at {trip.end.label}" if trip.end else ""),
    }


def _rounded(line: Sequence[Point]) -> list[list[float]]:
    return np.round(line, 6).tolist()
