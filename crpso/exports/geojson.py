"""The plan as GeoJSON: a line for each route and a point for each place."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from crpso.exports.columns import only_if, with_places
from crpso.exports.saved_plan import to_json
from crpso.exports.summary import NOT_WGS_84, facts, road_credit, short_stops, title, verdict
from crpso.exports.table import Column
from crpso.exports.tables import (
    LOADING,
    cost_table,
    needs_loading_lists,
    timetable,
    unserved_table,
    vehicle_table,
    yard_table,
)
from crpso.model import Plan
from crpso.model.units import format_hours
from crpso.solvers import Result

Feature = dict[str, Any]


def render(result: Result) -> bytes:
    plan = result.plan
    return to_json(
        {
            "type": "FeatureCollection",
            "name": title(plan),
            **_given(description=not plan.problem.geographic and NOT_WGS_84, attribution=road_credit(plan)),
            "summary": facts(result) | {"Plan": verdict(plan), "Coordinates": plan.problem.coordinates},
            **_given(short_of_margin=short_stops(plan)),
            "broken_rules": [broken.message for broken in plan.violations],
            "changes": list(result.changes),
            "features": [*_routes(plan), *_points(plan)],
        }
    )


def _routes(plan: Plan) -> Iterator[Feature]:
    # Mapping programs drop what stands outside the features, so each route says these again.
    problem = plan.problem
    everywhere = {"Plan": verdict(plan), "Distances": problem.travel.description}
    everywhere |= _given(Coordinates=not problem.geographic and NOT_WGS_84, Attribution=road_credit(plan))
    vehicles = vehicle_table(plan)
    vehicles = replace(vehicles, columns=list(dict.fromkeys([*vehicles.columns, *cost_table(plan).columns])))
    for schedule, record in zip(plan.schedules, vehicles.records(), strict=True):
        line = [[float(x), float(y)] for x, y in problem.travel.shape(schedule.places)]
        reloads = (trip.reload for trip in schedule.trips if trip.reload)
        hours = _given(Reloads=", ".join(format_hours(each.start, each.end, problem.geographic) for each in reloads))
        yield _feature("LineString", line, {"Type": "route", **record, **hours, **everywhere})


def _points(plan: Plan) -> Iterator[Feature]:
    day, problem = timetable(plan), plan.problem
    depots = with_places(problem, [Column("id", "Id"), Column("name", "Name")], [{"place": d} for d in problem.depots])
    served = replace(
        day,
        columns=[*day.columns, *only_if(needs_loading_lists(plan), LOADING)],
        rows=[row for row in day.rows if row["kind"] == "customer"],
    )
    tables = {"depot": depots, "customer": served, "unserved": unserved_table(plan), "yard": yard_table(plan)}
    for kind, table in tables.items():
        typed = replace(table, columns=[Column("kind", "Type"), *table.without("kind", "x", "y").columns])
        for row, record in zip(typed.rows, typed.records(), strict=True):
            yield _feature("Point", [float(row["x"]), float(row["y"])], record | {"Type": kind})


def _feature(shape: str, coordinates: list[Any], properties: dict[str, Any]) -> Feature:
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}


def _given(**members: Any) -> dict[str, Any]:
    return {name: value for name, value in members.items() if value}
