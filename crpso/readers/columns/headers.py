"""Finds the header among titles and preambles. It may take two rows, or be missing."""

import re
from collections import Counter
from dataclasses import replace
from statistics import median_high
from typing import NamedTuple

from crpso.errors import InputError
from crpso.readers.columns.column_roles import address_role, has_position, roles_of
from crpso.readers.columns.words import UNKNOWN, meanings_of
from crpso.readers.formats.cells import SPACES, Grid, Row
from crpso.readers.values.numbers import parse_number
from crpso.readers.values.positions import parse_pair
from crpso.readers.values.times import parse_moment

_ROWS_SEARCHED = 60
_SECOND_WORD = re.compile(r"no\.?|nr\.?|id|time|date|coord\.?|[(\[].*[)\]]", re.IGNORECASE)
_UNITS = {"minutes", "hours", "seconds", "mass unit", "volume unit", "length unit", "time", "per", "filler"}


class Parts(NamedTuple):
    header: Row | None
    preamble: list[Row]
    body: list[Row]


def find_header(grid: Grid, header_row: int | None = None) -> Parts:
    """`header_row` is the user's choice, where 0 means that there is none."""
    rows = grid.rows
    if grid.header_first:
        return Parts(rows[0], [], rows[1:])
    if header_row:
        at = next((index for index, row in enumerate(rows) if row.number == header_row), None)
        if at is None:
            raise InputError(f"Row {header_row} is empty, so it cannot be the header. Choose another (--header-row).")
        return Parts(_glued(rows[at], rows[at + 1 :], grid), rows[:at], rows[at + 1 :])
    parts = (_by_words(grid) if header_row is None else None) or _by_shape(rows, header_row is None)
    if parts.header and grid.separator == SPACES and _is_unlabelled_solomon(parts):
        return Parts(None, parts.preamble, parts.body)
    return parts


def with_units_row(grid: Grid, header: Row) -> Grid:
    """The grid with a row of units, if one stands just under the header, made part of it."""
    at = grid.rows.index(header)
    below = grid.rows[at + 1 : at + 2]
    if not below or not all(set(meanings_of(cell)) <= _UNITS | {"cost", "pieces"} for cell in below[0].filled):
        return grid
    if any(re.search(r"(?<![^\W\d])\d", cell) for cell in below[0].filled):
        return grid
    units = dict(enumerate(below[0].cells))
    # A currency would make a cost of any column, and says nothing that a rate's header does not.
    cells = [
        f"{cell} ({units[n]})" if units.get(n) and "cost" not in meanings_of(units[n])[-1:] else cell
        for n, cell in enumerate(header.cells)
    ]
    return replace(grid, rows=[*grid.rows[:at], Row(header.number, cells), *grid.rows[at + 2 :]])


def _by_words(grid: Grid) -> Parts | None:
    rows, best, most = grid.rows, None, 0
    for index, row in enumerate(rows[:_ROWS_SEARCHED]):
        if _holds_values(row):
            continue
        candidates = [(_glued(row, rows[index + 1 : index + 20], grid), index + 1)]
        below = rows[index + 1] if index + 1 < len(rows) else None
        if below and not _holds_values(below) and len(row.filled) > 1 and grid.separator != SPACES:
            only_units = all(set(meanings_of(cell)) <= _UNITS for cell in below.filled)
            candidates.insert(0 if only_units else 1, (_stacked(row, below), index + 2))
        for header, end in candidates:
            roles = [roles_of(cell) for cell in header.filled]
            placed = has_position({role for scores in roles for role in scores})
            placed = placed or (any(roles) and any(map(_is_address_header, header.filled)))
            # A title above the header, stacked on it, must not pass for a better one.
            count = sum(max(scores.values(), default=0) > 6 for scores in roles) * 2 - (end > index + 1)
            count += 2 * (end > index + 1 and candidates[0][1] == end)
            if placed and count > most and len(header.filled) >= _usual_width(rows[end : end + 20]) / 2:
                best, most = Parts(header, rows[:index], rows[end:]), count
    return best


def _is_address_header(cell: str) -> bool:
    return address_role(cell) == "address" and UNKNOWN not in meanings_of(cell) and not re.match(r"\d", cell)


def _by_shape(rows: list[Row], header_wanted: bool) -> Parts:
    """The table starts at the first wide row of values, and its header is a wide row of words just above."""
    wide = 0.6 * _usual_width(rows[-200:])
    start = next((i for i, row in enumerate(rows) if len(row.filled) >= wide and _holds_values(row)), None)
    if start is None:
        start = next(i for i, row in enumerate(rows) if len(row.filled) >= wide) + header_wanted
    if rows[start:] and rows[start].filled[:5] == list("01234"):  # a data frame's own column numbers
        return Parts(None, rows[:start], rows[start + 1 :])
    if header_wanted and start and len(rows[start - 1].filled) >= wide:
        return Parts(rows[start - 1], rows[: start - 1], rows[start:])
    return Parts(None, rows[:start], rows[start:])


def _is_unlabelled_solomon(parts: Parts) -> bool:
    """Seven values a row, under words that cannot be matched to them."""
    return parts.header is not None and _usual_width(parts.body[:20]) == 7 != len(parts.header.cells)


def _holds_values(row: Row) -> bool:
    cells = [cell for cell in row.filled[:100] if re.search(r"\d", cell)]
    values = sum(bool(parse_moment(cell)) or 2 * bool(parse_pair(cell)) for cell in cells)
    labels = sum(bool(roles_of(cell)) for cell in row.filled[:100])
    return (values > 0 and labels < max(2, 1.5 * values)) or any(parse_pair(cell) for cell in cells)


def _usual_width(rows: list[Row]) -> int:
    return median_high([len(row.filled) for row in rows]) if rows else 0


def _glued(header: Row, body: list[Row], grid: Grid) -> Row:
    """Put READY and TIME together again, where spaces parted them."""
    numeric = [len(row.filled) for row in body[:20] if all(parse_number(cell) is not None for cell in row.filled)]
    if grid.separator != SPACES and not (numeric and {"TIME", "DATE"} & {cell.upper() for cell in header.cells}):
        return header
    width = Counter(len(row.filled) for row in body[:20]).most_common(1)[0][0] if body else 0
    if len(header.filled) <= width:
        return header
    words: list[str] = []
    for word in header.filled[header.filled[0] == "#" :]:
        if words and _SECOND_WORD.fullmatch(word):
            words[-1] += f" {word}"
        else:
            words.append(word)
    if len(words) != width:
        return header
    places = [index for index, cell in enumerate(next(r for r in body if len(r.filled) == width).cells) if cell]
    titles = dict(zip(places, words, strict=True))
    return Row(header.number, [titles.get(index, "") for index in range(places[-1] + 1)])


def _stacked(upper: Row, lower: Row) -> Row:
    """A merged cell of the upper row spans the lower cells to its right."""
    cells, group = [], ""
    for index in range(max(len(upper.cells), len(lower.cells))):
        above, below = (row.cells[index] if index < len(row.cells) else "" for row in (upper, lower))
        group = above or (group if below else "")
        cells.append(f"{group} {below}".strip())
    return Row(upper.number, cells)
