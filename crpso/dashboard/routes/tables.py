"""The exports' tables, trimmed to fit beside the map."""

from dataclasses import replace
from typing import Any

from crpso.dashboard.notices import caption
from crpso.dashboard.routes.desk import Desk
from crpso.dashboard.routes.row_list import Look, show_rows
from crpso.exports.table import Column, Table
from crpso.exports.tables import timetable, unserved_table, vehicle_table, yard_table
from crpso.model.units import format_distance
from crpso.solvers.replanning import detours
from crpso.views.text import counted

MOST_ROWS = 300
CAPTION_HEIGHT = 32


def vehicles(desk: Desk, height: int) -> None:
    table, chosen = vehicle_table(desk.plan).without("broken"), desk.vehicle
    if pins := {pin.vehicle: "Route" if pin.whole else counted(len(pin.stops), "stop") for pin in desk.problem.pins}:
        table = _with_column(table, Column("pinned", "Pinned"), [pins.get(row["vehicle"]) for row in table.rows], 1)

    def look(row: dict[str, Any]) -> Look:
        return Look(vehicle=row["vehicle"], chosen=row["vehicle"] == chosen, broken=bool(row["broken"]))

    show_rows(table, look, desk.choose, key="routes-vehicles", height=height)


def calls(desk: Desk, height: int) -> None:
    table, chosen = _brief(timetable(desk.plan, desk.vehicle)).without("kind", "broken"), desk.stop

    def look(row: dict[str, Any]) -> Look:
        stop = row["id"] if row["kind"] == "customer" else None
        broken = bool(stop and row["broken"])
        return Look(vehicle=row["vehicle"], stop=stop, chosen=bool(stop) and stop == chosen, broken=broken)

    if desk.vehicle or len(table.rows) <= MOST_ROWS:
        show_rows(table, look, desk.choose, key="routes-timetable", height=height)
        return
    first = replace(table, rows=table.rows[:MOST_ROWS])
    show_rows(first, look, desk.choose, key="routes-timetable", height=height - CAPTION_HEIGHT)
    caption(f"The first {MOST_ROWS} of {len(table.rows):,} rows. Choose a vehicle, or download the workbook.")


def yards(desk: Desk, height: int) -> None:
    table, found = _brief(yard_table(desk.plan)), detours(desk.plan)
    chosen = next((route.yard for route in desk.plan.routes if route.vehicle == desk.vehicle), None)
    if found:
        away = [[detour for detour in found if detour.yard == row["id"]] for row in table.rows]
        extra = [sum(detour.distance for detour in some) or None for some in away]
        at = next(index for index, column in enumerate(table.columns) if column.key == "vehicles") + 1
        table = _with_column(table, Column("away", "Turned away", "count"), [len(some) or None for some in away], at)
        table = _with_column(table, Column("further", "Extra distance", "distance"), extra, at + 1)

    def look(row: dict[str, Any]) -> Look:
        return Look(chosen=row["id"] == chosen, broken=row["used"] > row["slots"])

    show_rows(table, look, desk.choose, key="routes-yards", height=height - CAPTION_HEIGHT)
    further = format_distance(sum(detour.distance for detour in found), desk.problem.geographic)
    passing = f"Driving past full yards adds {further} to these routes." if found else "No vehicle passes a full yard."
    caption(f"{passing} “What if” finds what full yards cost in all.")


def unserved(desk: Desk, height: int) -> None:
    table, chosen = _brief(unserved_table(desk.plan)), desk.stop
    first = replace(table, rows=table.rows[:MOST_ROWS])

    def look(row: dict[str, Any]) -> Look:
        return Look(stop=row["id"], chosen=row["id"] == chosen)

    show_rows(first, look, desk.choose, key="routes-unserved", height=height - CAPTION_HEIGHT)
    more = f" These are the first {MOST_ROWS}; the workbook has all." if len(table.rows) > MOST_ROWS else ""
    caption(f"{counted(len(table.rows), 'stop')} left out. Click one to put it on a vehicle by hand.{more}")


def _brief(table: Table) -> Table:
    """Without positions, and with one column that names each place."""
    if not any(column.key == "name" for column in table.columns):
        return table.without("x", "y")
    rows = [row | {"name": row["place"].label} for row in table.rows]
    return replace(table, rows=rows).without("x", "y", "id")


def _with_column(table: Table, column: Column, values: list[Any], at: int) -> Table:
    rows = [row | {column.key: value} for row, value in zip(table.rows, values, strict=True)]
    return replace(table, columns=[*table.columns[:at], column, *table.columns[at:]], rows=rows)
