"""Lets the user overrule what was assumed about a file: the sheet, the units, the depot's row, the statuses."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.data.widgets import changing
from crpso.errors import InputError
from crpso.model import Problem
from crpso.readers.columns.statuses import rows_left_out
from crpso.readers.columns.table import Column, Roles
from crpso.readers.formats.workbooks import is_workbook
from crpso.readers.options import NONE
from crpso.readers.report import Report
from crpso.readers.rows.quantities import is_load_role
from crpso.readers.values.measures import UNITS, units_of
from crpso.travel.estimates import ProjectedLines
from crpso.views.text import markdown_text

Use = Callable[[SourceFile], None]  # takes the file with its new choices

_DURATIONS = {"minutes": "Minutes", "hours": "Hours", "seconds": "Seconds", "days": "Parts of a day"}
_LOADS = {unit: unit for unit, kind in UNITS.items() if kind.measure != "length"}
_LENGTHS = {unit: unit for unit in units_of("length")}
_FLEET_UNITS = {"max_distance": _LENGTHS} | dict.fromkeys(("max_shift", "reload_minutes", "break_minutes"), _DURATIONS)
_UNDONE_BY = {"sheet": ("header_row", "columns", "depot_row"), "header_row": ("columns", "depot_row")}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Windows, Western",
    "cp1250": "Windows, Central European",
    "cp1251": "Windows, Cyrillic",
    "cp1254": "Windows, Turkish",
    "mac_roman": "Mac Roman",
    "cp850": "DOS",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
}


def other_choices(source: SourceFile, use: Use, *, has_depot: bool = True) -> None:
    layout, roles = source.layout, source.roles
    labels = roles.get("id") or roles.get("name")
    rows = [cell for cell in labels.cells if cell] if labels else [str(n + 1) for n in range(len(layout.table.rows))]
    headers = [row.number for row in layout.table.grid.rows[:30]]
    is_text, has_times = not is_workbook(source.content), roles.keys() & {"open", "close", "window", "ready"}
    choices: list[tuple[object, str, str, Mapping[Any, str]]] = [
        (len(layout.sheets) > 1, "sheet", "Sheet", {name: name for name in layout.sheets}),
        (not layout.table.grid.header_first, "header_row", "Header", {0: "None"} | {n: f"Row {n}" for n in headers}),
        (has_depot, "depot_row", "The depot's row", {NONE: "None"} | {str(label): str(label) for label in rows}),
        ("x" in roles, "coordinates", "x and y are", {"planar": "On a plane", "geographic": "Degrees"}),
        (has_times, "time_unit", "Window numbers", _DURATIONS | {"hhmm": "830 is 08:30"}),
        ("service" in roles, "service_unit", "Service numbers", _DURATIONS),
        (
            "priority" in roles,
            "urgent",
            "Most urgent",
            {"highest": "The highest number", "lowest": "The lowest number"},
        ),
        (True, "decimal", "Decimal mark", {"point": "Point: 1,250.5", "comma": "Comma: 1.250,5"}),
        (is_text and not source.content.isascii(), "encoding", "Encoding", _ENCODINGS),
    ]
    with st.container(key="data-choices", horizontal=True, gap="xsmall"):
        for applies, option, label, titles in choices:
            if applies:
                _choice(source, use, option, label, titles)
        _load_units(source, use, "units", roles)
        is_projected = isinstance(source.outcome, Problem) and isinstance(source.outcome.travel, ProjectedLines)
        if is_projected or "position" in (source.options.units or {}):
            _unit(source, use, "units", "position", "x and y", _LENGTHS | {NONE: "Plain numbers"})
        if source.options.service is not None or any(question.topic == "service" for question in source.questions):
            service_choice(source, use, "chosen")
        if "status" in roles:
            _statuses(source, use, roles["status"], of_fleet=False)


def other_fleet_choices(source: SourceFile, use: Use) -> None:
    if fleet := source.fleet_layout:
        with st.container(key="data-fleet-choices", horizontal=True, gap="xsmall"):
            _load_units(source, use, "fleet_units", fleet.roles)
            for role in (role for role in _FLEET_UNITS if role in fleet.roles):
                _unit(source, use, "fleet_units", role, fleet.roles[role].title, _FLEET_UNITS[role])
            if "status" in fleet.roles:
                _statuses(source, use, fleet.roles["status"], of_fleet=True)


def service_choice(source: SourceFile, use: Use, key: str, **looks: Any) -> None:
    current, key = source.options.service, f"data-service-{key}-{source.serial}"
    label = "Service where none is given"
    minutes = st.number_input(label, 0.0, None, current, 1.0, "%g", key, placeholder="minutes", **looks)
    if minutes != current:
        read_again(use, source.choosing(service=minutes))


def read_again(use: Use, source: SourceFile) -> None:
    with changing():
        if source.layout:  # raises where no table is left to choose from
            use(source)


def _choice(source: SourceFile, use: Use, option: str, label: str, titles: Mapping[Any, str]) -> None:
    current = getattr(source.options, option)
    if (chosen := _selected(f"data-{option}-{source.serial}", label, titles, current)) != current:
        read_again(use, source.choosing(**dict.fromkeys(_UNDONE_BY.get(option, ())), **{option: chosen}))


def _load_units(source: SourceFile, use: Use, option: str, roles: Roles) -> None:
    for role in filter(is_load_role, roles):
        _unit(source, use, option, role, roles[role].title, _LOADS)


def _unit(source: SourceFile, use: Use, option: str, role: str, title: str, units: Mapping[str, str]) -> None:
    given = getattr(source.options, option) or {}
    label = markdown_text(f"Unit of {title[:40]}")
    if (chosen := _selected(f"data-{option}-{role}-{source.serial}", label, units, given.get(role))) != given.get(role):
        read_again(use, source.choosing(**{option: {**given, role: chosen}}))


def _selected(key: str, label: str, titles: Mapping[Any, str], current: Any) -> Any:
    index = list(titles).index(current) if current in titles else None
    chosen = st.selectbox(label, list(titles), index, titles.__getitem__, key=key, placeholder="Automatic")
    return current if chosen is None and index is None else chosen


def _statuses(source: SourceFile, use: Use, column: Column, *, of_fleet: bool) -> None:
    options, values, rows = (
        source.options,
        [str(cell) for cell in dict.fromkeys(column.cells) if cell],
        set(column.rows),
    )
    with suppress(InputError):  # which says that all are left out
        rows = rows_left_out(column, options, Report(), of_fleet=of_fleet)
    out = {cell for row, cell in zip(column.rows, column.cells, strict=True) if row in rows and cell}
    label, key = markdown_text(f"Left out, by {column.title[:40]}"), f"data-statuses-{of_fleet}-{source.serial}"
    chosen = st.multiselect(label, values, [value for value in values if value in out], key=key, placeholder="None")
    if set(chosen) != out:
        leave_out = (*(value for value in options.leave_out or () if value not in values), *chosen)
        keep = tuple(value for value in dict.fromkeys([*(options.keep or ()), *values]) if value not in chosen)
        read_again(use, source.choosing(leave_out=leave_out, keep=keep))
