"""The position columns as x and y, and whether those are degrees."""

from statistics import median
from typing import NamedTuple

from crpso.model import Coordinates
from crpso.readers.columns.role_assignment import Roles
from crpso.readers.columns.table import Column
from crpso.readers.columns.vocabulary import GERMAN, ROMANCE
from crpso.readers.columns.words import meanings_of, words_of
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, quoted
from crpso.readers.rows.amounts import Amounts
from crpso.readers.values.positions import Angle, parse_angle, parse_pair

Pairs = list[tuple[Angle, Angle] | None]
_MISSING = "gives no position. Geocode the row, or remove it"


class Locations(NamedTuple):
    """A row with a bad cell is at 0, 0."""

    coordinates: Coordinates
    points: list[tuple[float, float]]


def locations_of(roles: Roles, amounts: Amounts, options: ReadOptions, report: Report) -> Locations:
    if "position" in roles:
        across = up = roles["position"]
        pairs = _in_one_cell(across, options, report)
        said = set(meanings_of(across.header))
        is_plane = said >= {"x", "y"} and not _are_degrees(pairs)
    else:
        across, up = (
            (roles["x"], roles["y"]) if "x" in roles and "y" in roles else (roles["longitude"], roles["latitude"])
        )
        pairs = [_both(parse_angle(x), parse_angle(y)) for x, y in zip(across.cells, up.cells, strict=True)]
        is_plane = across is roles.get("x") and not _are_degrees(pairs)

    if (options.coordinates or ("planar" if is_plane else "geographic")) == "planar":
        if across is up:
            points = [(pair[0].value, pair[1].value) if pair else (0.0, 0.0) for pair in pairs]
        else:
            points = list(zip(_plane(across, amounts, report), _plane(up, amounts, report), strict=True))
        if not options.coordinates and max((abs(value) for point in points for value in point), default=0) > 20_000:
            report.note(
                "Positions are on a plane, with time equal to distance. For kilometres and clock time, give degrees."
            )
        return Locations("planar", [point[::-1] if options.swap else point for point in points])

    swap = options.swap
    if across is roles.get("x"):
        if _beyond_the_poles(pairs) > len(pairs) / 2 and not swap:
            swap = True
        first, second = ("latitude", "longitude") if swap else ("longitude", "latitude")
        if not options.coordinates or swap != options.swap:
            report.note(
                f"{quoted(across.title)} and {quoted(up.title)} look like degrees, and were read as {first} and "
                f"{second} (--swap, or --coordinates planar)."
            )
    if across is not up:
        for column in (across, up):
            for index, cell in enumerate(column.cells):
                if not pairs[index] and not parse_angle(cell):
                    problem = _MISSING if is_blank(cell) else "is not in degrees. Write a position such as 52.123456"
                    report.bad_cells.append(column.bad(index, problem))
    pairs = _with_letter_o(pairs, roles, across, report)
    return Locations(
        "geographic", [_on_earth(pair, swap, index, (across, up), report) for index, pair in enumerate(pairs)]
    )


def _both(x: Angle | None, y: Angle | None) -> tuple[Angle, Angle] | None:
    return (x, y) if x and y else None


def _plane(column: Column, amounts: Amounts, report: Report) -> list[float]:
    report.bad_cells += [column.bad(index, _MISSING) for index, cell in enumerate(column.cells) if is_blank(cell)]
    return [value or 0.0 for value in amounts.read(column, range(len(column.cells)), signed=True)]


def _in_one_cell(column: Column, options: ReadOptions, report: Report) -> Pairs:
    """As (x, y)."""
    pairs = [parse_pair(cell) for cell in column.cells]
    for index, pair in enumerate(pairs):
        if pair is None:
            problem = _MISSING if is_blank(column.cells[index]) else "is not a position. Write one such as 52.1, 5.2"
            report.bad_cells.append(column.bad(index, problem))
    axes = [meaning for meaning in meanings_of(column.header) if meaning in ("latitude", "longitude", "x", "y")]
    plain = [pair for pair in pairs if pair and not pair[0].letter]
    longitude_first = axes[0] in ("longitude", "x") if axes else any(abs(first.value) > 90 for first, _ in plain[:1])
    if plain and not axes:
        order = "longitude, latitude" if longitude_first != options.swap else "latitude, longitude"
        report.note(f"{quoted(column.title)} was read as {order} (--swap).")
    return [
        pair and (pair if pair[0].is_longitude or (longitude_first and not pair[0].letter) else (pair[1], pair[0]))
        for pair in pairs
    ]


def _are_degrees(pairs: Pairs) -> bool:
    """Decimals that huddle far from the origin, as a town does and a made-up plane does not."""
    points = [pair for pair in pairs if pair and (pair[0].value or pair[1].value)]
    if any(x.letter or y.letter for x, y in points):
        return True
    axes = [sorted(point[axis].value for point in points) for axis in (0, 1)]
    if not points or min(abs(median(axis)) for axis in axes) > 90 or max(abs(median(axis)) for axis in axes) > 180:
        return False
    spread = max(axis[-1 - len(axis) // 10] - axis[len(axis) // 10] for axis in axes)
    values = axes[0] + axes[1]
    fine = sum(round(value, 2) != value for value in values) > len(values) / 2
    broken = sum(value % 1 != 0 for value in values) > len(values) / 2
    distance = max(abs(median(axis)) for axis in axes)
    return distance > 1.5 and spread < distance / 2 and ((fine and spread < 20) or (broken and spread < 1.5))


def _beyond_the_poles(pairs: Pairs) -> int:
    return sum(abs(y.value) > 90 >= abs(x.value) for x, y in filter(None, pairs))


def _with_letter_o(pairs: Pairs, roles: Roles, column: Column, report: Report) -> Pairs:
    """O is Ost in German, but ouest or oeste. The headers' language tells."""
    marked = [index for index, pair in enumerate(pairs) if pair and pair[0].letter == "O"]
    if not marked:
        return pairs
    words = {word for other in roles.values() for word in words_of(other.header)}
    german = bool(words & GERMAN)
    if german == bool(words & ROMANCE):
        report.bad_cells += [column.bad(index, "has an O, which may be east or west. Write E or W") for index in marked]
    report.note(f"The letter O in {quoted(column.title)} was read as {'east' if german else 'west'}.")
    return [(Angle(-p[0].value, "E"), p[1]) if german and p and p[0].letter == "O" else p for p in pairs]


def _on_earth(
    pair: tuple[Angle, Angle] | None, swap: bool, index: int, columns: tuple[Column, Column], report: Report
) -> tuple[float, float]:
    if pair is None:
        return 0.0, 0.0
    (x, y), (across, up) = (pair[::-1], columns[::-1]) if swap else (pair, columns)
    in_two_cells = across is not up
    if (abs(y.value) > 90 >= abs(x.value) and abs(y.value) <= 180) or (in_two_cells and y.is_longitude):
        report.bad_cells.append(
            up.bad(index, "is no latitude. If latitude and longitude are swapped, swap them (--swap)")
        )
    elif abs(y.value) > 90 or abs(x.value) > 180 or (in_two_cells and x.is_latitude):
        column = up if abs(y.value) > 90 else across
        report.bad_cells.append(
            column.bad(index, "is not on Earth. Write degrees with a decimal mark, such as 52.1234")
        )
    else:
        return x.value, y.value
    return 0.0, 0.0
