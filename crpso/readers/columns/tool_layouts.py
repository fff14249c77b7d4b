"""Other tools' column layouts, where a header means something that its words do not say."""

import re
from dataclasses import replace
from typing import NamedTuple

from crpso.readers.columns.table import Column, Table

_SEVERAL_AMOUNTS = re.compile(r"[\d.,]+( +[\d.,]+)+")
_ARCGIS_LISTS = ("deliveryquantities", "pickupquantities", "capacities")


class ToolLayout(NamedTuple):
    """A table is the tool's if it has all of `signs` and one of `hints`. `roles` go by header."""

    name: str
    signs: frozenset[str]
    hints: frozenset[str]
    roles: dict[str, str]
    service_unit: str | None


_LAYOUTS = (
    ToolLayout(
        "Route4Me",
        frozenset({"time"}),
        frozenset({"alias", "time_window_start"}),
        {"time": "service", "alias": "name"},
        "seconds",
    ),
)


def tool_of(table: Table) -> ToolLayout | None:
    headers = {column.header.lower() for column in table.columns}
    return next((tool for tool in _LAYOUTS if tool.signs <= headers and tool.hints & headers), None)


def with_quantities_apart(table: Table) -> Table:
    """ArcGIS keeps all of an order's or a route's loads in one cell, with spaces between them."""
    columns, last = [], max((column.number for column in table.columns), default=0)
    for column in table.columns:
        if column.header.lower() not in _ARCGIS_LISTS or not any(map(_SEVERAL_AMOUNTS.fullmatch, column.cells)):
            columns.append(column)
            continue
        parts = [cell.split(None, 8) for cell in column.cells]
        for at in range(max(map(len, parts))):
            cells = [amounts[at] if at < len(amounts) else "" for amounts in parts]
            last += at > 0
            header = f"{column.header} {at + 1}" if at else column.header
            columns.append(Column(last if at else column.number, header, cells, column.rows))
    return replace(table, columns=columns)
