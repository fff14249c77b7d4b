"""A file as rows of text, before anything is known of their meaning."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from crpso.model.problem import MOST_STOPS
from crpso.readers.formats.stated import StatedRules

MOST_ROWS = MOST_STOPS + 1_500  # the stops, with room for yards and titles
LONGEST_VALUE = 200  # no number, time or position is longer, so no pattern is tried on more
SPACES = " "  # as a separator: any run of spaces and tabs

_PADDING = " \t\n\r\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u202a\u202c\ufeff"
_BLANKS = {"", "-", "--", "–", "—", "n/a", "n.a.", "na", "nan", "nat", "null", "none", "\\n", "<na>", "k.a.", "s/d"}


class Exact(str):
    """The text of a value that its file stored as a number, so that a point in it is a decimal point."""


class Row(NamedTuple):
    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        return " ".join(self.filled)


@dataclass
class Grid:
    """The rows that are not empty. Formats that state their fleet or their layout fill in the last fields."""

    rows: list[Row]
    name: str = ""
    separator: str = ""
    hidden: bool = False
    notes: list[str] = field(default_factory=list)
    header_first: bool = False
    benchmark: bool = False
    vehicles: int | None = None
    capacity: float | None = None
    stated: StatedRules | None = None

    @property
    def too_long(self) -> bool:
        return len(self.rows) > MOST_ROWS


def rows_from(numbered: Iterable[tuple[int, list[str]]], most: int = MOST_ROWS) -> list[Row]:
    """Trim the cells and leave out empty rows. One row past the limit is enough to refuse a file."""
    rows = (Row(number, [trimmed(cell) for cell in cells]) for number, cells in numbered if any(cells))
    return list(islice((row for row in rows if any(row.cells)), most + 1))


def trimmed(cell: str) -> str:
    if isinstance(cell, Exact):
        return cell
    cell = cell.strip(_PADDING)
    # Exports write ="007" so that a spreadsheet keeps the zeros.
    return cell[2:-1] if cell.startswith('="') and re.fullmatch(r'="[^"]*"', cell) else cell


def exact(number: float) -> Exact:
    return Exact(int(number) if abs(number) < 1e18 and number % 1 == 0 else f"{number:.15g}")


def is_blank(cell: str) -> bool:
    return len(cell) < 5 and cell.lower() in _BLANKS
