"""One table of numbers between places, put into the order of a problem's places."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import dropwhile

import numpy as np

from crpso.errors import InputError
from crpso.model import Place, Problem
from crpso.model.travel import Floats
from crpso.readers.formats.cells import Grid, Row, is_blank
from crpso.readers.matrices import no_road
from crpso.readers.matrices.leg_lists import MOST_LEGS, LegList, leg_list
from crpso.readers.report import BadCell, Report, listed, quoted
from crpso.readers.values.numbers import decimal_mark, parse_number
from crpso.travel import GreatCircles, StraightLines
from crpso.travel.matrices import name_some

NEAR_KM = 0.25  # places this close may share a point on the road
SAMPLE_ROWS = 40
MOST_CELLS = 30_000_000


def labels_of(places: Sequence[Place]) -> list[str]:
    """Each place's id, with its kind in front where two kinds share it."""
    uses = Counter(place.id for place in places)
    return [place.id if uses[place.id] == 1 else f"{place.kind} {place.id}" for place in places]


def table_rows(grid: Grid) -> list[Row]:
    """Without any title."""
    return list(dropwhile(lambda row: len(row.filled) == 1 and parse_number(row.text) is None, grid.rows))


def matrix_from(grid: Grid, problem: Problem, what: str, report: Report) -> Floats:
    """Rows are where a leg starts. `what` is "distance" or "duration"."""
    rows, places, title = table_rows(grid), problem.places, f"the {what} table"
    if len(rows) < 2:
        raise InputError("It holds no table. Give a row and a column for each place, headed by their ids.")
    if len(grid.rows) > MOST_LEGS:
        raise InputError(f"It has more than {MOST_LEGS:,} rows. Give a row and a column for each place instead.")
    legs = leg_list(rows)
    matrix = _from_legs(legs, places, what, report) if legs else _from_square(rows, places, what, report)
    np.fill_diagonal(matrix, 0.0)
    straight = (GreatCircles(detour=1) if problem.geographic else StraightLines()).table(places, places).distance
    near = NEAR_KM if problem.geographic else 0.05 * float(np.median(straight))
    matrix = no_road.without_stand_ins(matrix, title, report, straight)
    matrix = no_road.without_false_zeros(matrix, straight, near, title, report)
    return _completed(matrix, what, report)


def _from_legs(legs: LegList, places: Sequence[Place], what: str, report: Report) -> Floats:
    column = legs.column_for(what)
    if column is None:
        raise InputError(f"It has a row for each leg, but no column of numbers headed {what}. Add one.")
    if not legs.headers:
        report.note(
            f"the {what} table has no header, so it is read as: from, to, and the {what} in column {column + 1}."
        )
    origins, destinations, cells = (
        [row.cells[at] if at < len(row.cells) else "" for row in legs.rows]
        for at in (legs.origin, legs.destination, column)
    )
    decimal = decimal_mark(cells[:2000]) or "."
    numbers = _plain_numbers(cells, decimal)
    if numbers is None:
        header = legs.headers[column] if column < len(legs.headers) else f"column {column + 1}"
        pairs = zip(legs.rows, cells, strict=True)
        numbers = np.array(
            [_number(BadCell(r.number, column + 1, header, cell, ""), decimal, report) for r, cell in pairs]
        )
        report.raise_bad_cells()
    labels = list(dict.fromkeys([*origins, *destinations]))
    node_of = dict.fromkeys(labels, -1) | {
        labels[at]: n for n, at in enumerate(_find(places, labels, "leg", what, report))
    }
    starts, ends = (np.array([node_of[label] for label in side]) for side in (origins, destinations))
    used = np.flatnonzero((starts >= 0) & (ends >= 0) & ~np.isnan(numbers))
    matrix = np.full((len(places), len(places)), np.nan)
    matrix[starts[used], ends[used]] = numbers[used]
    for at in used[matrix[starts[used], ends[used]] != numbers[used]][:1]:
        leg = f"from {quoted(origins[at])} to {quoted(destinations[at])}"
        raise InputError(f"Row {legs.rows[at].number} and a later one give different numbers {leg}. Keep one of them.")
    for node, place in enumerate(places):
        if (
            place.kind == "yard"
            and node not in starts
            and (~np.isnan(matrix) & ~np.isnan(matrix.T)).sum() > len(places)
        ):
            matrix[node] = np.inf  # no leg starts at a yard
    return matrix


def _from_square(rows: list[Row], places: Sequence[Place], what: str, report: Report) -> Floats:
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
        return _numbers(rows, labels_of(places), 0, report)

    header, body = rows[0], rows[1:]
    width = max(map(_width, body))
    # A table may lack the corner cell, or the ids down its side.
    no_side = bool(header.cells[0]) and _width(header) == len(body) >= width
    no_corner = no_side or (bool(header.cells[0]) and _width(header) < width and _width(header) == len(body))
    across = header.cells[0 if no_corner else 1 : _width(header)]
    down = across if no_side else [row.cells[0] for row in body]
    values = _numbers(body, across, 0 if no_side else 1, report)
    origins, destinations = _find(places, down, "row", what, report), _find(places, across, "column", what, report)
    return np.where((origins >= 0)[:, None], values[np.ix_(origins, destinations)], np.inf)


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
    if len(rows) * len(headers) > MOST_CELLS:
        raise InputError(f"It has {len(rows):,} rows and {len(headers):,} columns. Keep those of the places only.")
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
            target[at] = _number(BadCell(row.number, first + at + 1, headers[at], cell, ""), decimal, report)
    report.raise_bad_cells()
    return values


def _number(cell: BadCell, decimal: str, report: Report) -> float:
    if cell.value.lower() in no_road.WORDS:
        return math.inf
    plain = _plain_numbers([cell.value], decimal)
    number = parse_number(cell.value, decimal) if plain is None else float(plain[0])
    if number is not None and (number >= 0 or no_road.is_negative_stand_in(number)):
        return number
    if not is_blank(cell.value):
        report.bad_cells.append(cell._replace(problem="is not a number, 0 or more (leave it empty for no road)"))
    return math.nan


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
        lacking += [own] if not matches and (side != "row" or place.kind != "yard") else []
    if lacking:
        raise InputError(f"It has no {side} for {listed(list(map(quoted, lacking)))}. Add them, headed by those ids.")
    if unused := [quoted(label) for at, label in enumerate(labels) if at not in found]:
        report.note(f"the {what} table also has {listed(unused)}, which match no place and are not used.")
    return np.array(order)


def _completed(matrix: Floats, what: str, report: Report) -> Floats:
    empty, given = np.isnan(matrix), np.isfinite(matrix) & ~np.eye(len(matrix), dtype=bool)
    if len(matrix) > 1 and not given.any():
        raise InputError("It has no numbers. Fill in the cell of each leg, from its row to its column.")
    if empty.any() and not (given & given.T).any():
        report.note(f"the {what} table gives each pair once, so it is taken to be the same both ways.")
        matrix = np.where(given.T, matrix.T, matrix)
    if count := int(np.isnan(matrix).sum()):
        report.note(f"empty cells of the {what} table ({count:,}) are taken as legs with no road.")
    return np.where(np.isnan(matrix), np.inf, matrix)
