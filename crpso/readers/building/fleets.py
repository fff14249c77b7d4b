"""A fleet file: one row for each type of vehicle."""

from typing import Any

from crpso.errors import InputError
from crpso.model import VehicleType
from crpso.readers.columns.column_sniffing import holds_numbers
from crpso.readers.columns.layout import subject_of
from crpso.readers.columns.table import Column, table_of
from crpso.readers.columns.vocabulary import PLURAL_VEHICLES
from crpso.readers.columns.words import meanings_of, words_of
from crpso.readers.formats.cells import Grid
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, listed, quoted
from crpso.readers.rows.amounts import Amounts, Values

_NEEDED = "It needs the columns name, count and capacity; volume, fixed_cost, max_shift and max_stops are optional."


def fleet_of(grids: list[Grid], options: ReadOptions, geographic: bool, report: Report) -> list[VehicleType]:
    grids = [grid for grid in grids if grid.rows]
    if not grids:
        raise InputError(f"It is empty. {_NEEDED}")
    grid = max(grids, key=lambda grid: subject_of(grid) == "fleet")
    header = next((row for row in grid.rows[:60] if len(row.filled) > 1 and "capacity" in map(_role, row.filled)), None)
    table = table_of(grid, (header or grid.rows[0]).number, report)
    roles: dict[str, Column] = {}
    for column in table.columns:
        role = _role(column.header)
        if role == "count or name":
            role = "count" if holds_numbers(column) else "name"
        if role and role not in roles:
            roles[role] = column
    if "capacity" not in roles or not (table.rows or table.misfits):
        raise InputError(f"It has no {'rows' if 'capacity' in roles else 'capacity'}. {_NEEDED}")
    if unused := [quoted(column.title) for column in table.columns if column not in roles.values()]:
        report.note(f"Not used: {listed(unused, 20)}.")
    if "count" not in roles:
        report.note("It has no count, so each row is one vehicle.")

    report.bad_cells += table.misfits
    amounts, every = Amounts(roles.values(), grid.separator, options, report), range(len(table.rows))
    values: dict[str, Values] = {
        role: amounts.read(column, every, whole=role in ("count", "max_stops"))
        for role, column in roles.items()
        if role not in ("name", "max_shift")
    }
    if "max_shift" in roles:
        values["max_shift"] = amounts.durations(roles["max_shift"], every, None if geographic else "minutes", "shift")
    named = {cell.row for cell in report.bad_cells}
    for role, found in values.items():
        for index, value in enumerate(found):
            if value is None and role in ("count", "capacity") and table.rows[index] not in named:
                report.bad_cells.append(roles[role].bad(index, f"is empty. Give the {role}"))
            elif value == 0 and role not in ("count", "fixed_cost"):
                remedy = "Give the capacity" if role == "capacity" else "Leave it empty for no limit"
                report.bad_cells.append(roles[role].bad(index, f"allows nothing. {remedy}"))
    report.raise_bad_cells()
    return [_vehicle_type(roles.get("name"), values, index) for index in every]


def _vehicle_type(names: Column | None, values: dict[str, Values], index: int) -> VehicleType:
    given: dict[str, Any] = {role: value for role, found in values.items() if (value := found[index]) is not None}
    stops = given.pop("max_stops", None)
    return VehicleType(
        name=str((names and names.cells[index]) or f"Type {index + 1}"),
        count=int(given.pop("count", 1)),
        max_stops=None if stops is None else int(stops),
        **given,
    )


def _role(header: str) -> str | None:
    said, words = set(meanings_of(header)), set(words_of(header))
    if "cost" in said:
        return None if said & {"other", "hours", "minutes", "time"} or "variable" in words else "fixed_cost"
    if said & {"volume", "volume unit"}:
        return "volume"
    if said & {"capacity", "load", "weight", "mass unit"}:
        return "capacity"
    if said & {"open", "close", "earliest", "latest", "from", "to"} or (
        "other" in said and not words & {"route", "tour", "tournee", "ruta"}
    ):
        return None
    if said & {"shift", "duration"} or ("max" in said and said & {"time", "hours", "minutes"}):
        return "max_shift"
    if said & {"customer", "delivery"}:
        return "max_stops"
    if said & {"count", "quantity", "pieces", "amount"} or words in (
        {"number"},
        {"available"},
        {"n"},
        {"nb"},
        {"numero"},
    ):
        return "count"
    if words & (PLURAL_VEHICLES | {"nombre"}):
        return "count or name"  # nombre is a count in French and a name in Spanish
    return "name" if said & {"name", "type", "vehicle", "id"} else None
