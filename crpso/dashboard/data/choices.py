"""Lets the user overrule how a file was read: each column's meaning, the sheet, the units, the depot's row."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.data.widgets import changing
from crpso.dashboard.notices import caption
from crpso.readers.columns.column_roles import ROLES, role_title
from crpso.readers.columns.role_assignment import displaced_by
from crpso.readers.columns.table import Column
from crpso.readers.formats.workbooks import is_workbook
from crpso.readers.options import NONE
from crpso.views.text import markdown_text

Use = Callable[[SourceFile], None]  # takes the file with its new choices

MOST_COLUMNS_SHOWN = 120
_UNUSED = "unused"
_TITLES = {_UNUSED: "Not used"} | {
    role: title if len(title) == 1 else title.capitalize() for role, title in ROLES.items()
}
_TITLES |= {
    "position": "Position, in one cell",
    "window": "Window, in one cell",
    "window2": "Second window, in one cell",
}
_UNITS = {"minutes": "Minutes", "hours": "Hours", "seconds": "Seconds", "days": "Parts of a day"}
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


def column_choices(source: SourceFile, use: Use) -> None:
    columns = source.layout.table.columns
    with st.container(key="data-columns", horizontal=True, gap="xsmall"):
        for column in columns[:MOST_COLUMNS_SHOWN]:
            _column(source, use, column)
    if len(columns) > MOST_COLUMNS_SHOWN:
        st.caption(f"Only the first {MOST_COLUMNS_SHOWN} of {len(columns)} columns are shown.")


def other_choices(source: SourceFile, use: Use, *, has_depot: bool = True) -> None:
    layout, roles = source.layout, source.layout.roles
    labels = roles.get("id") or roles.get("name")
    rows = [cell for cell in labels.cells if cell] if labels else [str(n + 1) for n in range(len(layout.table.rows))]
    headers = [row.number for row in layout.table.grid.rows[:30]]
    is_text = not is_workbook(source.content)
    choices: list[tuple[object, str, str, Mapping[Any, str]]] = [
        (len(layout.sheets) > 1, "sheet", "Sheet", {name: name for name in layout.sheets}),
        (not layout.table.grid.header_first, "header_row", "Header", {0: "None"} | {n: f"Row {n}" for n in headers}),
        (has_depot, "depot_row", "The depot's row", {NONE: "None"} | {str(label): str(label) for label in rows}),
        ("x" in roles, "coordinates", "x and y are", {"planar": "On a plane", "geographic": "Degrees"}),
        (roles.keys() & {"open", "close", "window"}, "time_unit", "Window numbers", _UNITS | {"hhmm": "830 is 08:30"}),
        ("service" in roles, "service_unit", "Service numbers", _UNITS),
        (True, "decimal", "Decimal mark", {"point": "Point: 1,250.5", "comma": "Comma: 1.250,5"}),
        (is_text and not source.content.isascii(), "encoding", "Encoding", _ENCODINGS),
    ]
    with st.container(key="data-choices", horizontal=True, gap="xsmall"):
        for applies, option, label, titles in choices:
            if applies:
                _choice(source, use, option, label, titles)


def _column(source: SourceFile, use: Use, column: Column) -> None:
    roles = {role: other.number for role, other in source.layout.roles.items()}
    role = next((role for role, number in roles.items() if number == column.number), _UNUSED)
    titles = _TITLES if role in _TITLES else _TITLES | {role: role_title(role).capitalize()}
    with st.container(key=f"data-column-{column.number}-{'unused' if role == _UNUSED else 'used'}", gap=None):
        chosen = st.selectbox(
            markdown_text(column.title[:60]),
            list(titles),
            list(titles).index(role),
            titles.__getitem__,
            key=f"data-role-{column.number}-{source.serial}",
        )
        caption(" · ".join(" ".join(cell[:40].split()) for cell in column.sample[:3]) or "(empty)")
    if chosen != role:
        # Every role is fixed, so that one choice never moves another column.
        kept = {other: number for other, number in roles.items() if other not in {role, *displaced_by({chosen})}}
        columns = (
            dict.fromkeys([*ROLES, role] if role != _UNUSED else ROLES)
            | kept
            | ({} if chosen == _UNUSED else {chosen: column.number})
        )
        _read_again(use, source.choosing(columns=columns))


def _choice(source: SourceFile, use: Use, option: str, label: str, titles: Mapping[Any, str]) -> None:
    current = getattr(source.options, option)
    index = list(titles).index(current) if current in titles else None
    key = f"data-{option}-{source.serial}"
    chosen = st.selectbox(label, list(titles), index, titles.__getitem__, key=key, placeholder="Automatic")
    if chosen != current and (index is not None or chosen is not None):
        _read_again(use, source.choosing(**dict.fromkeys(_UNDONE_BY.get(option, ())), **{option: chosen}))


def _read_again(use: Use, source: SourceFile) -> None:
    with changing():
        if source.layout:  # raises where no table is left to choose from
            use(source)
