"""The position columns as x and y, and whether those are degrees."""

from statistics import median
from typing import NamedTuple

from crpso.errors import InputError
from crpso.model import Coordinates
from crpso.readers.columns.column_sniffing import holds_clock_times
from crpso.readers.columns.load_headers import length_unit_in, unit_named
from crpso.readers.columns.table import Column, Roles
from crpso.readers.columns.words import meanings_of, terms_of
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import NONE, ReadOptions
from crpso.readers.questions import Choice, Question
from crpso.readers.report import Report, quoted
from crpso.readers.rows.amounts import Amounts
from crpso.readers.values.measures import units_of
from crpso.readers.values.positions import Angle, parse_angle, parse_pair

Pairs = list[tuple[Angle, Angle] | None]
_MISSING = "gives no position. Geocode the row, or remove it"
_LARGE = 20_000  # beyond any made-up plane
_EAST_IN = {"German", "Dutch"}
_WEST_IN = {"French", "Spanish", "Portuguese", "Italian"}


class Locations(NamedTuple):
    """A row with a bad cell is at 0, 0. `unit` is that of a plane which is a projected map."""

    coordinates: Coordinates
    points: list[tuple[float, float]]
    unit: str | None = None


def locations_of(roles: Roles, amounts: Amounts, options: ReadOptions, report: Report, benchmark: bool) -> Locations:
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
        is_plane = across is roles.get("x") and (bool(length_unit_in(across.header)) or not _are_degrees(pairs))

    is_plane |= benchmark and options.rounding not in (None, "none")
    if (options.coordinates or ("planar" if is_plane else "geographic")) == "planar":
        if across is up:
            points = [(pair[0].value, pair[1].value) if pair else (0.0, 0.0) for pair in pairs]
        else:
            points = list(zip(_plane(across, amounts, report), _plane(up, amounts, report), strict=True))
        unit = None if benchmark else _projected_unit(points, roles, across, options, report)
        return Locations("planar", [point[::-1] if options.swap else point for point in points], unit)

    swap = options.swap
    if across is roles.get("x"):
        if _beyond_the_poles(pairs) > len(pairs) / 2 and not swap:
            swap = True
        first, second = ("latitude", "longitude") if swap else ("longitude", "latitude")
        if not options.coordinates or swap != options.swap:
            note = (
                f"{quoted(across.title)} and {quoted(up.title)} look like degrees, and were read as {first} and "
                f"{second} (--swap, or --coordinates planar)."
            )
            _ask_order(note, across, report, is_open=not swap)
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


def _ask_order(note: str, column: Column, report: Report, *, is_open: bool) -> None:
    choices = (Choice("It is right", {"coordinates": "geographic"}), Choice("Swap them", {"swap": True}))
    if is_open:
        report.ask(Question("order", note, choices, column.title, column.first_values))
    else:
        report.note(note)


def _projected_unit(
    points: list[tuple[float, float]], roles: Roles, across: Column, options: ReadOptions, report: Report
) -> str | None:
    """A national grid or UTM: the header says so, or the points huddle far from the origin, or there is a clock."""
    if chosen := (options.units or {}).get("position"):
        if chosen != NONE and unit_named(chosen) not in units_of("length"):
            raise InputError(f"The unit of the positions must be one of: {', '.join(units_of('length'))}, {NONE}.")
        return None if chosen == NONE else unit_named(chosen)
    values = [abs(value) for point in points if any(point) for value in point] or [0.0]
    spread = max(max(axis) - min(axis) for axis in zip(*points, strict=True)) if points else 0
    has_clock = any(holds_clock_times(roles[role]) for role in ("open", "close") if role in roles) or "window" in roles
    named = {"easting", "northing", "grid"} & set(meanings_of(across.header))
    seems = not options.coordinates and max(values) > _LARGE and (max(values) > 3 * spread or has_clock)
    unit = length_unit_in(across.header) or ("m" if seems or (named and max(values) > 1000) else None)
    if unit or (not options.coordinates and max(values) > _LARGE):
        read_as = f"as {unit} on a projected map" if unit else "on a plane, with time equal to distance"
        note = f"Positions were read {read_as}. For a street map and clock times, give degrees (--unit position=UNIT)."
        labels = {"m": "Metres", "km": "Kilometres", "ft": "Feet", NONE: "A plane, with time equal to distance"}
        names = dict.fromkeys([unit or NONE, *labels])
        choices = tuple(Choice(labels.get(name, name), {"units": {"position": name}}) for name in names)
        if length_unit_in(across.header):
            report.note(note)
        else:
            report.ask(Question("unit", note, choices, across.title, across.first_values))
    return unit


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
    longitude_first = axes[0] in ("longitude", "x") if axes else bool(plain) and _is_longitude_first(column, plain[0])
    if plain and not axes:
        order = "longitude, latitude" if longitude_first != options.swap else "latitude, longitude"
        note = f"{quoted(column.title)} was read as {order} (--swap)."
        is_open = not options.coordinates and not options.swap and all(abs(a.value) <= 90 for a in plain[0])
        _ask_order(note, column, report, is_open=is_open)
    return [
        pair and (pair if pair[0].is_longitude or (longitude_first and not pair[0].letter) else (pair[1], pair[0]))
        for pair in pairs
    ]


def _is_longitude_first(column: Column, pair: tuple[Angle, Angle]) -> bool:
    """A JSON array has it first, as in GeoJSON, and people write it second."""
    return abs(pair[0].value) > 90 or (column.sample[0].startswith("[") and abs(pair[1].value) <= 90)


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
    languages = {term.language for other in roles.values() for term in terms_of(other.header)}
    german = bool(languages & _EAST_IN)
    if german == bool(languages & _WEST_IN):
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
