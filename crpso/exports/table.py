"""Rows whose columns know what they hold, so that each format can show times and distances in its own way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from crpso.model.units import format_duration, format_time

Kind = Literal["text", "extra", "count", "amount", "money", "distance", "time", "minutes", "hours", "share", "position"]
Cell = str | int | float | None

_GEOGRAPHIC_UNITS = {"distance": " (km)", "minutes": " (min)"}
_DECIMALS = {"amount": 3, "money": 2, "distance": 2, "time": 2, "minutes": 2, "hours": 2, "position": 7}


class Column(NamedTuple):
    """An `extra` column is one of the user's own."""

    key: str
    title: str
    kind: Kind = "text"


@dataclass(frozen=True)
class Table:
    """Rows hold unrounded values by column key, with times and durations in the problem's own unit."""

    columns: Sequence[Column]
    rows: Sequence[dict[str, Any]]
    geographic: bool

    @property
    def titles(self) -> list[str]:
        """With units, and all different, even where one of the user's columns is named like one of ours."""
        titles: dict[Column, str] = {}
        for column in sorted(self.columns, key=lambda column: column.kind == "extra"):
            unit = _GEOGRAPHIC_UNITS.get(column.kind, "") if self.geographic else ""
            title = column.title + (" (%)" if column.kind == "share" else unit)
            while title.casefold() in map(str.casefold, titles.values()):
                title += " (yours)"
            titles[column] = title
        return [titles[column] for column in self.columns]

    def records(self) -> list[dict[str, Cell]]:
        """Each row by title, as a planner reads it. An empty cell is None."""
        titled = list(zip(self.titles, self.columns, strict=True))
        return [{title: self.shown(row, column) for title, column in titled} for row in self.rows]

    def shown(self, row: dict[str, Any], column: Column) -> Cell:
        """Rounded, and in clock time where the data is geographic."""
        value = row.get(column.key)
        if value is None or isinstance(value, str):
            return value or None
        if not math.isfinite(value):
            return None
        if self.geographic and column.kind == "time":
            return format_time(value, True)
        if self.geographic and column.kind == "minutes":
            return round(value)
        if self.geographic and column.kind == "hours":
            value /= 60
        if column.kind == "share":
            return round(100 * value)
        rounded = round(float(value), _DECIMALS.get(column.kind, 0))
        return int(rounded) if rounded % 1 == 0 else rounded

    def text(self, row: dict[str, Any], column: Column) -> str:
        """For a page, where a shift reads 2 h 23 min and a column's decimals line up."""
        cell = self.shown(row, column)
        if cell is None or isinstance(cell, str):
            return cell or ""
        if self.geographic and column.kind == "hours":
            return format_duration(row[column.key], True)
        return f"{cell:,.2f}" if column.kind in ("distance", "money", "hours", "time") else str(cell)

    def without(self, *keys: str) -> "Table":
        return replace(self, columns=[column for column in self.columns if column.key not in keys])

    def without_blanks(self) -> "Table":
        """Without the columns in which no row has anything."""
        return self.without(
            *(column.key for column in self.columns if not any(row.get(column.key) for row in self.rows))
        )
