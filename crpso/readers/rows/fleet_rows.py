"""A fleet's rows as vehicle types, with their load limits apart until they meet the list's loads."""

import math
from dataclasses import dataclass, replace
from typing import Any

from crpso.errors import InputError
from crpso.model import VehicleType
from crpso.model.fields import fields_of
from crpso.readers.columns.fleet_layout import NEEDED, FleetLayout
from crpso.readers.columns.statuses import rows_left_out
from crpso.readers.columns.table import Column, Roles, narrowed
from crpso.readers.columns.unplanned_columns import ask_about
from crpso.readers.columns.words import meanings_of
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.report import BadCell, ColumnsNeededError, Report, listed, quoted
from crpso.readers.rows.amounts import Amounts, Values
from crpso.readers.rows.fleet_numbers import fleet_numbers
from crpso.readers.rows.fleet_times import fleet_times
from crpso.readers.rows.quantities import Quantity, is_load_role, load_of
from crpso.readers.rows.stop_rules import skills_of


@dataclass
class ListedFleet:
    """`kinds` hold any load so far. `limits` go by role, and `chosen` are the roles that the user gave."""

    layout: FleetLayout
    kinds: list[VehicleType]
    limits: dict[str, Quantity]
    chosen: frozenset[str] = frozenset()


def listed_fleet(layout: FleetLayout, options: ReadOptions, on_earth: bool, report: Report) -> ListedFleet:
    table, roles = layout.table, layout.roles
    report.notes += layout.notes
    if not table.rows and not table.misfits:
        raise InputError(f"It has no rows. {NEEDED}")
    if not any(map(is_load_role, roles)):
        titles = listed([quoted(column.title) for column in table.columns], 20)
        raise ColumnsNeededError(
            f"It has no capacity among its columns, {titles}. Add one with what a vehicle carries, or say which it is "
            "(--fleet-column capacity=HEADER)."
        )
    if "status" in roles:
        table, roles = narrowed(table, roles, rows_left_out(roles["status"], options, report, of_fleet=True))
    roles = _without_untimed_break(roles, options, report)
    if unused := [column for column in table.columns if column not in roles.values() and column.sample]:
        report.note(f"Not used: {listed([quoted(column.title) for column in unused], 20)}.")
        ask_about(unused, options, report, of_fleet=True)
    if "count" not in roles:
        report.note("It has no count, so each row is one vehicle.")

    report.bad_cells += table.misfits
    amounts = Amounts(roles.values(), table.grid.separator, options, report)
    limits = {role: load_of(role, roles, amounts, options.fleet_units, report) for role in roles if is_load_role(role)}
    fields: dict[str, Any] = fleet_numbers(roles, amounts, on_earth, options, report)
    fields |= fleet_times(roles, on_earth, options, report)
    _settle_break_ends(fields, roles, report)
    _require_values(fields, limits, roles, report)
    for role in ("name", "driver", "depot"):
        if role in roles:
            fields[role] = [None if is_blank(cell) else str(cell) for cell in roles[role].cells]
    if skills := skills_of(roles, report):
        fields["skills"] = skills
    damaged = {cell.row for cell in report.bad_cells}
    kinds = [_vehicle_type(fields, roles, at, row, report) for at, row in enumerate(table.rows) if row not in damaged]
    report.raise_bad_cells()
    chosen = frozenset(role for role, column in (options.fleet_columns or {}).items() if column)
    return ListedFleet(replace(layout, table=table, roles=roles), list(filter(None, kinds)), limits, chosen)


def _without_untimed_break(roles: Roles, options: ReadOptions, report: Report) -> Roles:
    """A rest with no column for when it is taken cannot be planned. Under our own header, that is the user's slip."""
    length = roles.get("break_minutes")
    if not length or roles.keys() & {"break_from", "break_until", "break_window", "break_end"}:
        return roles
    if length.header.lower() == "break_minutes" or (options.fleet_columns or {}).get("break_minutes"):
        return roles
    report.note(f"To plan {quoted(length.title)} as a break, add when it may start, as break_from and break_until.")
    return {role: column for role, column in roles.items() if column is not length}


def _settle_break_ends(fields: dict[str, Values], roles: Roles, report: Report) -> None:
    """The model wants the break's length and its latest start, where people may write when it begins and ends."""
    starts, ends = fields.get("break_from"), fields.pop("break_end", None)
    if starts is None:
        return
    if "break_minutes" not in fields and (until := ends or fields.get("break_until")):
        latest = roles.get("break_until")
        if not ends and latest and (latest.header.lower() == "break_until" or "latest" in meanings_of(latest.header)):
            report.note(
                f"No column gives the break's length, so {quoted(latest.title)} is not used. Add break_minutes."
            )
            return
        spans = zip(starts, until, strict=True)
        fields["break_minutes"] = [None if start is None or end is None else end - start for start, end in spans]
        fields["break_until"] = starts
        report.note("No column gives the break's length, so it lasts from its first time to its second.")
    elif ends and "break_until" not in fields:
        rows = zip(starts, ends, fields["break_minutes"], strict=True)
        fields["break_until"] = [end and end - (length or 0) for _, end, length in rows]
        report.note(f"The break is over by {quoted(roles['break_end'].title)} (--fleet-column break_until=HEADER).")
    elif "break_until" not in fields and roles["break_from"].header.lower() != "break_from":
        fields["break_until"] = starts
        report.note(f"The break starts at {quoted(roles['break_from'].title)} exactly, since no latest start is given.")


def _require_values(fields: dict[str, Values], limits: dict[str, Quantity], roles: Roles, report: Report) -> None:
    named = {cell.row for cell in report.bad_cells}
    first = next(role for role in ("capacity", *limits) if role in limits)
    for index, row in enumerate(roles[first].rows):
        if row not in named and all(limit.values[index] is None for limit in limits.values()):
            report.bad_cells.append(roles[first].bad(index, "is empty. Give the capacity"))
        if row not in named and "count" in fields and fields["count"][index] is None:
            report.bad_cells.append(roles["count"].bad(index, "is empty. Give the count"))
    declared = fields_of(VehicleType)
    for role, values in (fields | {role: limit.values for role, limit in limits.items()}).items():
        for index, value in enumerate(values if role in declared else ()):
            if value is None or not (fault := declared[role].fault(value)):
                continue
            remedy = "Give the capacity" if role == "capacity" else "Leave it empty for no limit"
            is_limit = value == 0 and role != "speed_factor"
            problem = f"allows nothing. {remedy}" if is_limit else f"cannot be used: {fault}. Correct it"
            report.bad_cells.append(_column_of(role, roles).bad(index, problem))


def _vehicle_type(fields: dict[str, Any], roles: Roles, index: int, row: int, report: Report) -> VehicleType | None:
    given: dict[str, Any] = {role: values[index] for role, values in fields.items() if values[index] is not None}
    given |= {role: int(given[role]) for role in ("count", "max_stops", "max_trips") if role in given}
    given = {"name": f"Type {index + 1}", "count": 1, "capacity": math.inf, **given}
    try:
        return VehicleType(**given)
    except InputError as error:
        reason = str(error).removeprefix(f"Vehicle type {given['name']}: ").rstrip(".")
    column = _column_of("break_from" if "break" in reason else "latest_end", roles)
    report.bad_cells.append(BadCell(row, column.number, column.title, column.cells[index], f"cannot be used: {reason}"))
    return None


def _column_of(field: str, roles: Roles) -> Column:
    """The column that gave a field, which may have come from one of another role."""
    instead = {"latest_end": ("hours",), "speed_factor": ("speed",)}
    breaks = ("break_window", "break_end", "break_from", "break_minutes")
    return next(roles[role] for role in (field, *instead.get(field, breaks), *roles) if role in roles)
