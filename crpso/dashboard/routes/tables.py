"""The exports' tables, trimmed to fit beside the map."""

from dataclasses import replace
from typing import Any

from crpso.dashboard.notices import caption
from crpso.dashboard.routes.row_list import Look, show_rows
from crpso.dashboard.routes.state import RoutesState
from crpso.dashboard.routes.wording import timing_remarks
from crpso.exports.table import Column, Table
from crpso.exports.tables import timetable, unserved_table, vehicle_table, yard_table
from crpso.model.units import format_distance
from crpso.solvers.replanning import detours
from crpso.solvers.replanning.waits import LONG_WAIT
from crpso.views.text import counted

MOST_ROWS = 300
CAPTION_HEIGHT = 32
LINE_HEIGHT = 22


def vehicles(state: RoutesState, height: int) -> None:
    table, chosen = vehicle_table(state.plan).without("broken"), state.vehicle
    if pins := {pin.vehicle: "Route" if pin.whole else counted(len(pin.stops), "stop") for pin in state.problem.pins}:
        table = _with_column(table, Column("pinned", "Pinned"), [pins.get(row["vehicle"]) for row in table.rows], 1)

    def look(row: dict[str, Any]) -> Look:
        return Look(vehicle=row["vehicle"], chosen=row["vehicle"] == chosen, broken=bool(row["broken"]))

    remarks = timing_remarks(state.plan)
    show_rows(
        table,
        look,
        state.choose,
        key="routes-vehicles",
        height=height - CAPTION_HEIGHT * bool(remarks) - LINE_HEIGHT * (len(remarks) > 1),
    )
    if remarks:
        caption("\n".join(remarks))


def calls(state: RoutesState, height: int) -> None:
    table, chosen = _as_calls(timetable(state.plan, state.vehicle)), state.stop

    def look(row: dict[str, Any]) -> Look:
        stop = row["id"] if row["kind"] == "customer" else None
        broken = bool(stop and row["broken"])
        flagged = ["spare"] * bool(row.get("short")) + ["wait"] * ((row.get("wait") or 0) >= LONG_WAIT)
        is_chosen = bool(stop) and stop == chosen
        return Look(vehicle=row["vehicle"], stop=stop, chosen=is_chosen, broken=broken, flagged=flagged)

    if state.vehicle or len(table.rows) <= MOST_ROWS:
        show_rows(table, look, state.choose, key="routes-timetable", height=height)
        return
    first = replace(table, rows=table.rows[:MOST_ROWS])
    show_rows(first, look, state.choose, key="routes-timetable", height=height - CAPTION_HEIGHT)
    caption(f"The first {MOST_ROWS} of {len(table.rows):,} rows. Choose a vehicle, or download the workbook.")


def yards(state: RoutesState, height: int) -> None:
    table, found = brief(yard_table(state.plan)), detours(state.plan)
    chosen = next((route.yard for route in state.plan.routes if route.vehicle == state.vehicle), None)
    if found:
        away = [[detour for detour in found if detour.yard == row["id"]] for row in table.rows]
        extra = [sum(detour.distance for detour in some) or None for some in away]
        at = next(index for index, column in enumerate(table.columns) if column.key == "vehicles") + 1
        table = _with_column(table, Column("away", "Turned away", "count"), [len(some) or None for some in away], at)
        table = _with_column(table, Column("further", "Extra distance", "distance"), extra, at + 1)

    def look(row: dict[str, Any]) -> Look:
        return Look(chosen=row["id"] == chosen, broken=row["used"] > row["slots"])

    show_rows(table, look, state.choose, key="routes-yards", height=height - CAPTION_HEIGHT)
    further = format_distance(sum(detour.distance for detour in found), state.problem.geographic)
    passing = f"Driving past full yards adds {further} to these routes." if found else "No vehicle passes a full yard."
    caption(f"{passing} “What if” finds what full yards cost in all.")


def unserved(state: RoutesState, height: int) -> None:
    table, chosen = brief(unserved_table(state.plan)), state.stop
    first = replace(table, rows=table.rows[:MOST_ROWS])

    def look(row: dict[str, Any]) -> Look:
        return Look(stop=row["id"], chosen=row["id"] == chosen)

    show_rows(first, look, state.choose, key="routes-unserved", height=height - CAPTION_HEIGHT)
    more = f" These are the first {MOST_ROWS}; the workbook has all." if len(table.rows) > MOST_ROWS else ""
    caption(f"{counted(len(table.rows), 'stop')} left out. Click one to put it on a vehicle by hand.{more}")


def brief(table: Table) -> Table:
    """Without positions, and with one column that names each place."""
    title = "Name" if any(column.key == "name" for column in table.columns) else "Id"
    columns = [
        Column("name", title) if column.key == "id" else column for column in table.without("name", "x", "y").columns
    ]
    return replace(table, columns=columns, rows=[row | {"name": row["place"].label} for row in table.rows])


def _as_calls(day: Table) -> Table:
    """A further order at one address hangs under the first, with no arrival of its own."""
    table, rows, last = brief(day).without("kind", "broken", "call", "short", "driver"), [], None
    for row in table.rows:
        call = (row["vehicle"], row["call"]) if row["kind"] == "customer" else None
        if call and call == last:
            row = row | {
                "name": f"↳ same call: {row['name']}",
                "arrival": None,
                "leg": None,
                "wait": row["wait"] or None,
            }
        elif row["kind"] == "reload":
            row = row | {"name": f"Reload at {row['name']}"}
        rows.append(row)
        last = last if row["kind"] == "break" else call
    return replace(table, rows=rows)


def _with_column(table: Table, column: Column, values: list[Any], at: int) -> Table:
    rows = [row | {column.key: value} for row, value in zip(table.rows, values, strict=True)]
    return replace(table, columns=[*table.columns[:at], column, *table.columns[at:]], rows=rows)
