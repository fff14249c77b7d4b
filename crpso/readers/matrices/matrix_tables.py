"""One table of numbers between places, put into the order of a problem's places."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import dropwhile

import numpy as np

from crpso.errors import InputError
from crpso.model import Place
from crpso.model.travel import Floats
from crpso.readers.formats.cells import Grid, Row, is_blank
from crpso.readers.report import BadCell, Report, listed, quoted
from crpso.readers.values.numbers import decimal_mark, parse_number
from crpso.travel.matrices import name_some

NO_ROAD = {"inf", "infinity", "∞", "x"}
SAMPLE_ROWS = 40


def labels_of(places: Sequence[Place]) -> list[str]:
    """Each place's id, with its kind in front where two kinds share it."""
    uses = Counter(place.id for place in places)
    return [place.id if uses[place.id] == 1 else f"{place.kind} {place.id}" for place in places]


def matrix_from(grid: Grid, places: Sequence[Place], what: str, report: Report) -> Floats:
    """Rows are where a leg starts. `what` is "distance" or "duration"."""
    rows = list(dropwhile(lambda row: len(row.filled) == 1 and parse_number(row.text) is None, grid.rows))
    if len(rows) < 2:
        raise InputError("It holds no table. Give a row and a column for each place, headed by their ids.")
    numbered = len(rows) > len(places) and set(labels_of(places)) <= set(rows[0].cells)
    if _is_bare(rows) and not numbered:
        if len(rows) != len(places):
            raise InputError(
                f"It has {len(rows):,} rows without ids, but there are {len(places):,} places, depot and yards "
                "included. Head its rows and columns with their ids."
            )
        report.note(
            f"the {what} table has no ids, so its order is taken as: the depot, the customers as listed, the yards. "
            "Head its rows and columns with ids to be sure."
        )
        return _completed(_numbers(rows, labels_of(places), 0, report), what, report)

    header, body = rows[0], rows[1:]
    width = max(map(_width, body))
    # A table may lack the corner cell, or the ids down its side.
    no_side = bool(header.cells[0]) and _width(header) == len(body) >= width
    no_corner = no_side or (bool(header.cells[0]) and _width(header) < width and _width(header) == len(body))
    across = header.cells[0 if no_corner else 1 : _width(header)]
    down = across if no_side else [row.cells[0] for row in body]
    values = _numbers(body, across, 0 if no_side else 1, report)
    origins, destinations = _find(places, down, "row", what, report), _find(places, across, "column", what, report)
    matrix = np.where((origins >= 0)[:, None], values[np.ix_(origins, destinations)], np.inf)
    return _completed(matrix, what, report)


def _width(row: Row) -> int:
    return next(at + 1 for at in reversed(range(len(row.cells))) if row.cells[at])


def _is_bare(rows: list[Row]) -> bool:
    """A square of numbers with zeros down its diagonal, from the very corner."""
    if max(map(_width, rows)) != len(rows) or any(len(row.cells) <= at for at, row in enumerate(rows)):
        return False
    return all(parse_number(row.cells[at]) == 0 for at, row in enumerate(rows))


def _numbers(rows: list[Row], headers: list[str], first: int, report: Report) -> Floats:
    """Not-a-number stands for an empty cell."""
    decimal = decimal_mark(cell for row in rows[:SAMPLE_ROWS] for cell in row.cells[first:]) or "."
    values = np.full((len(rows), len(headers)), np.nan)
    for row, target in zip(rows, values, strict=True):
        cells = row.cells[first : _width(row)]
        if len(cells) > len(headers):
            report.bad_cells.append(BadCell(row.number, 0, "", "", "has more cells than there are places at the top"))
            continue
        if (plain := _plain_numbers(cells, decimal)) is not None:
            target[: len(cells)] = plain
            continue
        for at, cell in enumerate(cells):
            number = math.inf if cell.lower() in NO_ROAD else parse_number(cell, decimal)
            if number is not None and number >= 0:
                target[at] = number
            elif not is_blank(cell):
                fault = "is not a number, 0 or more (leave it empty for no road)"
                report.bad_cells.append(BadCell(row.number, first + at + 1, headers[at], cell, fault))
    report.raise_bad_cells()
    return values


def _plain_numbers(cells: list[str], decimal: str) -> Floats | None:
    """The quick way, for a row that needs no thought."""
    text = "".join(cells)
    if "_" in text or (decimal == "," and "." in text):
        return None
    try:
        numbers = np.array([float(cell.replace(decimal, ".")) for cell in cells])
    except ValueError:
        return None
    return numbers if (numbers >= 0).all() else None


def _find(places: Sequence[Place], labels: list[str], side: str, what: str, report: Report) -> np.ndarray:
    """Where each place stands among the labels. A yard needs no row, since no leg starts there: it gets -1."""
    positions: dict[str | tuple[str, str], list[int]] = defaultdict(list)
    for at, label in enumerate(labels):
        positions[label].append(at)
        positions[label.casefold(), "any case"].append(at)
    found: dict[int, Place] = {}
    order, lacking = [], []
    for place, own in zip(places, labels_of(places), strict=True):
        names = [own, f"{place.kind} {place.id}", place.name, *(["depot"] if place.kind == "depot" else [])]
        keys: list[str | tuple[str, str]]
        keys = [key for name in names if name for key in (name, (name.casefold(), "any case"))]
        matches = next((positions[key] for key in keys if key in positions), [])
        if len(matches) > 1:
            raise InputError(f"{len(matches)} {side}s are headed {quoted(labels[matches[0]])}. Keep one of them.")
        if matches and (other := found.setdefault(matches[0], place)) is not place:
            both = name_some([other, place])
            raise InputError(f"The {side} {quoted(labels[matches[0]])} fits both of {both}. Head each with its id.")
        order.append(matches[0] if matches else -1)
        lacking += [own] if not matches and (side == "column" or place.kind != "yard") else []
    if lacking:
        raise InputError(f"It has no {side} for {listed(list(map(quoted, lacking)))}. Add them, headed by those ids.")
    if unused := [quoted(label) for at, label in enumerate(labels) if at not in found]:
        report.note(f"the {what} table also has {listed(unused)}, which match no place and are not used.")
    return np.array(order)


def _completed(matrix: Floats, what: str, report: Report) -> Floats:
    np.fill_diagonal(matrix, 0.0)
    empty, given = np.isnan(matrix), np.isfinite(matrix) & ~np.eye(len(matrix), dtype=bool)
    if len(matrix) > 1 and not given.any():
        raise InputError("It has no numbers. Fill in the cell of each leg, from its row to its column.")
    if empty.any() and not (given & given.T).any():
        report.note(f"the {what} table gives each pair once, so it is taken to be the same both ways.")
        matrix = np.where(given.T, matrix.T, matrix)
    if count := int(np.isnan(matrix).sum()):
        report.note(f"empty cells of the {what} table ({count:,}) are taken as legs with no road.")
    return np.where(np.isnan(matrix), np.inf, matrix)
