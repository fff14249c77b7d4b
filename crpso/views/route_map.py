"""A problem and its plan as a scene: plain data that `static/route_map.js` draws on a folium map.

One layer of data costs a fraction of one folium object for each stop, and a live map can swap it without redrawing.
`static/scene.d.ts` describes the data.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from crpso.model import Plan, Problem, Schedule
from crpso.model.units import format_distance, format_time
from crpso.travel import Roads
from crpso.views.map_places import places_scene
from crpso.views.map_shapes import Hints, Layer, Point, Shading
from crpso.views.map_streets import packed_streets
from crpso.views.palette import route_colour
from crpso.views.text import counted

Scene = dict[str, Any]


def route_map(
    problem: Problem,
    plan: Plan | None = None,
    *,
    reference_points: Mapping[int, Point] | None = None,
    cloud: ArrayLike | None = None,
    colours: Mapping[int, str] | None = None,
    highlight: int | None = None,
    zoom_to_highlight: bool = False,
    focus: Sequence[Point] = (),
    marked: Collection[str] = (),
    marked_as: str = "Marked",
    shading: Shading | None = None,
    hints: Hints | None = None,
    layers: Sequence[Layer] = (),
) -> Scene:
    """The problem may be incomplete. Vehicles go by their number, and stops by their id.

    `cloud` holds every particle's reference points: particles × vehicles × (x, y). `colours` replace those of some
    vehicles. The map zooms to the `focus` whenever that changes. `marked` stops get a ring, which the legend names.
    """

    def colour(vehicle: int) -> str:
        return (colours or {}).get(vehicle) or route_colour(vehicle)

    stops = {stop.id: index for index, stop in enumerate(problem.customers)}
    yards = {yard.id: index for index, yard in enumerate(problem.yards)}
    dots = [dot.point for layer in layers for dot in layer.dots if dot.id is not None]
    return places_scene(problem) | {
        "routes": [_route(problem, s, colour(s.route.vehicle), stops, yards) for s in plan.schedules] if plan else [],
        "unserved": [[stops[stop.id], stop.reason] for stop in plan.unserved] if plan else [],
        "references": [
            {"vehicle": vehicle, "point": [float(x), float(y)], "colour": colour(vehicle)}
            for vehicle, (x, y) in (reference_points or {}).items()
        ],
        "cloud": [] if cloud is None else _cloud(cloud, colour),
        "highlight": highlight,
        "zoomToHighlight": zoom_to_highlight,
        "focus": [[float(x), float(y)] for x, y in focus],
        "marked": [stops[stop] for stop in marked if stop in stops],
        "markedAs": marked_as,
        "shading": _shading(shading, stops) if shading else None,
        "hints": _hints(hints, stops, colour) if hints and hints.stop in stops else None,
        "layers": [asdict(layer) for layer in layers],
        "streets": packed_streets([*((p.x, p.y) for p in problem.places), *dots]) if problem.geographic else "",
        "onRoads": plan is not None and isinstance(problem.travel, Roads),
        "warning": f"This plan breaks {counted(len(plan.violations), 'rule')}" if plan and plan.violations else "",
    }


def _route(
    problem: Problem, schedule: Schedule, colour: str, stops: Mapping[str, int], yards: Mapping[str, int]
) -> dict[str, Any]:
    route, clock, trips = schedule.route, problem.geographic, []
    for trip in schedule.trips:
        customers = [visit.customer for visit in trip.visits]
        end = schedule.end if trip is schedule.trips[-1] else schedule.depot
        line = problem.travel.shape([schedule.depot, *customers])
        last_leg = problem.travel.shape([customers[-1], end]) if end else []
        trips.append({"count": len(customers), "line": _rounded(line), "lastLeg": _rounded(last_leg)})
    counts = [counted(len(route.stops), "stop"), *([counted(len(trips), "trip")] if len(trips) > 1 else [])]
    tip = [
        f"Vehicle {route.vehicle}",
        " · ".join([*counts, format_distance(schedule.distance, clock)]),
        *([f"Loads at {schedule.depot.label}"] if problem.other_depots else []),
        *([f"Ends at {schedule.end.label}"] if schedule.end else []),
    ]
    return {
        "vehicle": route.vehicle,
        "colour": colour,
        "stops": [stops[stop] for stop in route.stops],
        "times": [format_time(visit.start, clock) for visit in schedule.visits],
        "trips": trips,
        "yard": yards.get(route.yard or "") if problem.end == "yard" else None,
        "tip": "\n".join(tip),
    }


def _cloud(cloud: ArrayLike, colour: Callable[[int], str]) -> list[dict[str, Any]]:
    points = np.asarray(cloud, dtype=float)
    if not points.size:
        return []
    # A ten-thousandth of the swarm's width is finer than a pixel.
    digits = 4 - int(np.floor(np.log10(np.ptp(points, axis=(0, 1)).max() or 1e-3)))
    by_vehicle = points.swapaxes(0, 1).round(digits).tolist()
    return [{"colour": colour(vehicle), "points": own} for vehicle, own in enumerate(by_vehicle, 1)]


def _shading(shading: Shading, stops: Mapping[str, int]) -> dict[str, Any]:
    bands = [
        {"label": band.label, "colour": band.colour, "stops": sorted(stops[s] for s in band.stops if s in stops)}
        for band in shading.bands
    ]
    notes = [[stops[stop], note] for stop, note in shading.notes.items() if stop in stops]
    return {"title": shading.title, "bands": bands, "notes": notes}


def _hints(hints: Hints, stops: Mapping[str, int], colour: Callable[[int], str]) -> dict[str, Any]:
    vehicles = [hint._asdict() | {"colour": colour(hint.vehicle)} for hint in hints.vehicles]
    return {"stop": stops[hints.stop], "vehicles": vehicles}


def _rounded(line: Sequence[Point]) -> list[list[float]]:
    return np.array(line).round(6).tolist()
