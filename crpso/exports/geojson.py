"""The plan as GeoJSON: a line for each route and a point for each place."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from crpso.exports.saved_plan import to_json
from crpso.exports.summary import facts, title, verdict
from crpso.exports.table import Column, Table
from crpso.exports.tables import timetable, unserved_table, vehicle_table, yard_table
from crpso.model import Plan
from crpso.solvers import Result

Feature = dict[str, Any]


def render(result: Result) -> bytes:
    plan = result.plan
    return to_json(
        {
            "type": "FeatureCollection",
            "name": title(plan),
            "summary": facts(result) | {"Plan": verdict(plan), "Coordinates": plan.problem.coordinates},
            "broken_rules": [broken.message for broken in plan.violations],
            "changes": list(result.changes),
            "features": [*_routes(plan), _depot(plan), *_points(plan)],
        }
    )


def _routes(plan: Plan) -> Iterator[Feature]:
    # Mapping programs drop what stands outside the features, so each route says these again.
    everywhere = {"Plan": verdict(plan), "Distances": plan.problem.travel.description}
    vehicles = vehicle_table(plan)
    for trip, record in zip(plan.schedules, vehicles.records(), strict=True):
        line = [[float(x), float(y)] for x, y in plan.problem.travel.shape(trip.places)]
        yield _feature("LineString", line, {"Type": "route", **record, **everywhere})


def _depot(plan: Plan) -> Feature:
    depot = plan.problem.origin
    columns = [Column("kind", "Type"), Column("id", "Id"), Column("name", "Name")]
    columns += [Column(f"extra:{heading}", heading, "extra") for heading in depot.extra]
    row = {"kind": "depot", "id": depot.id, "name": depot.name} | {f"extra:{k}": v for k, v in depot.extra.items()}
    return _feature("Point", [float(depot.x), float(depot.y)], Table(columns, [row], False).records()[0])


def _points(plan: Plan) -> Iterator[Feature]:
    calls = timetable(plan)
    served = replace(calls, rows=[row for row in calls.rows if row["kind"] == "customer"])
    for kind, table in (("customer", served), ("unserved", unserved_table(plan)), ("yard", yard_table(plan))):
        typed = replace(table, columns=[Column("kind", "Type"), *table.without("kind", "x", "y").columns])
        for row, record in zip(typed.rows, typed.records(), strict=True):
            yield _feature("Point", [float(row["x"]), float(row["y"])], record | {"Type": kind})


def _feature(shape: str, coordinates: list[Any], properties: dict[str, Any]) -> Feature:
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}
