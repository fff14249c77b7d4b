"""One HTML file that needs no network: the map, the summary, and a sheet to print for each driver."""

import math
from itertools import groupby
from typing import Any

import jinja2
import numpy as np

from crpso.exports import summary
from crpso.exports.tables import broken_rules, timetable, unserved_table, vehicle_table, yard_table
from crpso.model import Problem, Schedule
from crpso.model.units import format_amount, format_duration, format_time
from crpso.solvers import Result
from crpso.views.folium_map import map_html
from crpso.views.palette import route_colour
from crpso.views.route_map import route_map

SKETCH_SIZE = np.array([300, 170])
SKETCH_MARGIN = 12

_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("crpso.exports"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    finalize=lambda value: "" if value is None else value,
    trim_blocks=True,
    lstrip_blocks=True,
)


def render(result: Result) -> bytes:
    plan, problem = result.plan, result.plan.problem
    calls = timetable(plan)
    figures = [column for column in calls.columns if column.kind != "extra"]
    shown = ({"place": row["place"]} | {c.key: calls.shown(row, c) for c in figures} for row in calls.rows)
    sheets = [
        {"trip": trip, "calls": list(rows), "broken": broken_rules(plan, trip), **_heading(problem, trip)}
        for trip, (_, rows) in zip(plan.schedules, groupby(shown, lambda row: row["vehicle"]), strict=True)
    ]
    page = _templates.get_template("report.html").render(
        title=summary.title(plan),
        verdict=summary.verdict(plan),
        facts=summary.facts(result),
        plan=plan,
        problem=problem,
        changes=result.changes,
        map=map_html(route_map(problem, plan)),
        vehicles=vehicle_table(plan).without("broken"),
        yards=yard_table(plan).without("x", "y"),
        unserved=unserved_table(plan).without("x", "y"),
        sheets=sheets,
        colour=route_colour,
        duration=format_duration,
    )
    return page.encode("utf-8", "replace")


def _heading(problem: Problem, trip: Schedule) -> dict[str, Any]:
    clock, kind = problem.geographic, trip.vehicle_type
    # In whole minutes, so that the shift agrees with the two clock times beside it.
    shift = np.round(trip.finish) - np.round(trip.leave) if clock else trip.shift
    figures = {
        "Leaves": format_time(trip.leave, clock),
        "Finishes": format_time(trip.finish, clock),
        "Shift": format_duration(shift, clock) if math.isfinite(shift) else "",
        "Stops": f"{len(trip.visits):,}",
        "Distance": summary.distance_text(trip.distance, clock),
        "Load": format_amount(trip.load) + (f" of {format_amount(kind.capacity)}" if kind.capacity < math.inf else ""),
    }
    return {"figures": figures, "sketch": _sketch(problem, trip)}


def _sketch(problem: Problem, trip: Schedule) -> dict[str, Any]:
    """The route in the pixels of a small drawing, with north at the top."""
    parts = {
        "places": [(place.x, place.y) for place in trip.places],
        "line": problem.travel.shape(trip.places[: len(trip.visits) + 1]),
        "last_leg": problem.travel.shape(trip.places[-2:]) if trip.end else [],
    }
    stretch = np.array([math.cos(math.radians(trip.depot.y)) if problem.geographic else 1.0, -1.0])
    points = {name: np.reshape(part, (-1, 2)) * stretch for name, part in parts.items()}
    every = np.vstack(list(points.values()))
    low, high = every.min(axis=0), every.max(axis=0)
    scale = ((SKETCH_SIZE - 2 * SKETCH_MARGIN) / np.maximum(high - low, 1e-9)).min()
    pixels = {name: (part - (low + high) / 2) * scale + SKETCH_SIZE / 2 for name, part in points.items()}
    return {name: part.round(1).tolist() for name, part in pixels.items()} | {"size": SKETCH_SIZE.tolist()}
