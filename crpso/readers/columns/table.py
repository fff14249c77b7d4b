"""A grid as columns under their headers, with titles, totals and comments set aside."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from crpso.errors import InputError
from crpso.model.problem import MOST_STOPS
from crpso.readers.columns.headers import find_header
from crpso.readers.columns.totals import is_total
from crpso.readers.formats.cells import SPACES, Grid, Row, is_blank
from crpso.readers.report import BadCell, Report, listed, quoted, rows_named
from crpso.readers.values.numbers import parse_number

MOST_COLUMNS = 500
_SAMPLE = 60


@dataclass(eq=False)
class Column:
    """`number` counts from 1. `rows` holds each cell's row number in the file."""

    number: int
    header: str
    cells: list[str]
    rows: list[int]

    @property
    def title(self) -> str:
        return " ".join(self.header.split()) or f"column {self.number}"

    @cached_property
    def sample(self) -> list[str]:
        return list(islice((cell for cell in self.cells if not is_blank(cell)), _SAMPLE))

    @property
    def first_values(self) -> tuple[str, ...]:
        return tuple(str(cell) for cell in dict.fromkeys(self.sample))[:3]

    def bad(self, index: int, problem: str) -> BadCell:
        return BadCell(self.rows[index], self.number, self.title, self.cells[index], problem)


@dataclass
class Table:
    grid: Grid
    columns: list[Column]
    rows: list[int]
    header_row: int | None
    preamble: list[Row]
    misfits: list[BadCell] = field(default_factory=list)

    def without(self, rows: set[int]) -> "Table":
        kept = [index for index, row in enumerate(self.rows) if row not in rows]
        numbers = [self.rows[index] for index in kept]
        columns = [replace(c, cells=[c.cells[index] for index in kept], rows=numbers) for c in self.columns]
        return replace(self, columns=columns, rows=numbers, misfits=[m for m in self.misfits if m.row not in rows])


Roles = dict[str, Column]


def narrowed(table: Table, roles: Roles, without: set[int]) -> tuple[Table, Roles]:
    """The table without those rows, and its roles on the shorter columns."""
    table = table.without(without)
    columns = {column.number: column for column in table.columns}
    return table, {role: columns[column.number] for role, column in roles.items()}


def by_title(columns: list[Column]) -> dict[str, Column]:
    """Columns that share a title are told apart by their numbers."""
    repeats = Counter(column.title for column in columns)
    return {column.title + f" ({column.number})" * (repeats[column.title] > 1): column for column in columns}


def table_of(grid: Grid, header_row: int | None, report: Report) -> Table:
    if grid.too_long:
        raise InputError(f"The file has more than {MOST_STOPS:,} stops. Split it into lists of at most that many.")
    if not grid.rows:
        raise InputError("The file is empty: it has no customers.")
    if any(any(row.cells[MOST_COLUMNS:]) for row in grid.rows):
        raise InputError(f"The table has more than {MOST_COLUMNS} columns. It needs one row for each stop.")
    header, preamble, body = find_header(grid, header_row)
    if unread := [row.number for row in preamble if _may_be_a_stop(row)]:
        report.note(f"The table starts below {rows_named(unread)}, whose values were not read as stops (--header-row).")
    body = body if grid.header_first else _data_rows(body, header, report)
    misfits = _misfits(body, header, grid.separator, report)
    wrong = {misfit.row for misfit in misfits}
    body = [row for row in body if row.number not in wrong]

    headers, numbers = header.cells if header else [], [row.number for row in body]
    columns = []
    for index in range(min(MOST_COLUMNS, max([len(headers), *(len(row.cells) for row in body)]))):
        title = headers[index] if index < len(headers) else ""
        cells = [row.cells[index] if index < len(row.cells) else "" for row in body]
        if title or any(cells):
            columns.append(Column(index + 1, title, cells, numbers))
    return Table(grid, columns, numbers, header.number if header else None, preamble, misfits)


def _may_be_a_stop(row: Row) -> bool:
    text = " ".join(row.filled)[:2000]
    return (len(re.findall(r"\d[.,]\d\d", text)) >= 2 and len(row.filled) > 1) or _all_numbers(text)


def _data_rows(rows: list[Row], header: Row | None, report: Report) -> list[Row]:
    kept: list[Row] = []
    set_aside: list[Row] = []
    for row in rows:
        filled = row.filled
        if all(re.fullmatch(r"[-=_:+*]+", cell) for cell in filled):
            continue  # a ruled line
        repeats_header = header is not None and (filled == header.filled or row.text == header.text)
        (set_aside if repeats_header or _is_remark(filled) or is_total(row, header, kept) else kept).append(row)
    if len(kept) > 1 and _is_end_mark(kept[-1].filled):
        report.note(f"Row {kept.pop().number} holds only an end mark and zeros, so the table ends there.")
    if set_aside:
        shown = listed([f"{row.number} ({quoted(row.text, 30)})" for row in set_aside], 10)
        report.note(f"These rows hold only a heading, a name or a total, and were left out: {shown}.")
    return kept


def _is_remark(filled: list[str]) -> bool:
    first = filled[0]
    if first.startswith(("# ", "//")) or first == "#":
        return sum(parse_number(cell) is not None for cell in filled) < 2
    if len(filled) == 1:
        # A lone text with several numbers is a row that lost its separators.
        return parse_number(first) is None and len(re.findall(r"\d+[.,]\d+", first)) < 2 and not _all_numbers(first)
    return False


def _all_numbers(text: str) -> bool:
    return len(re.findall(r"(?<![^\s,;])\d+(?![^\s,;])", text)) > 3


def _is_end_mark(filled: list[str]) -> bool:
    numbers = [parse_number(cell) for cell in filled]
    return numbers[0] in (999, 9999, -1) and all(number == 0 for number in numbers[1:])


def _misfits(rows: list[Row], header: Row | None, separator: str, report: Report) -> list[BadCell]:
    """Rows of a text file whose cells have slipped, so that none of them can be trusted."""
    if not separator or not rows:
        return []
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    width = len(header.cells) if header else usual
    misfits, padded = [], []
    for row in rows:
        count, line = len(row.cells), separator.join(row.cells)
        if separator == SPACES and count != width:
            problem = f"has {count} values instead of {width}: {quoted(row.text)}. Add or remove one"
        elif any(row.cells[width:]):
            problem = f"has more cells than the {width} columns: {quoted(line)}. Put quotes around text or "
            problem += f"numbers that hold a {quoted(separator) if separator.strip() else 'tab'}"
        elif any(_swallowed_rows(cell, separator, width) for cell in row.cells if "\n" in cell):
            problem = "opens a quotation mark that runs on into the next rows. Close or remove it"
        else:
            padded += [row.number] * (count > max(width, usual))
            continue
        misfits.append(BadCell(row.number, 0, "", line, problem))
    if padded:
        report.note(f"There are more separators than columns in {rows_named(padded)}. Check that no value has slipped.")
    return misfits


def _swallowed_rows(cell: str, separator: str, width: int) -> bool:
    return any(line.count(separator) >= max(2, width - 2) and re.search(r"\d", line) for line in cell.split("\n"))
