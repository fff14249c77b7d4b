"""The depot, the yards and the fleet, where they come from a second file or another sheet."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from crpso.errors import InputError
from crpso.model import Coordinates, VehicleType
from crpso.readers.building.fleets import fleet_of
from crpso.readers.building.row_types import take_depot
from crpso.readers.columns.layout import layout_of
from crpso.readers.formats.cells import Grid
from crpso.readers.formats.grids import content_of, grids_of
from crpso.readers.options import ReadOptions, Source
from crpso.readers.report import Report, quoted, without_flags
from crpso.readers.rows.parsed_rows import Entry, entries_of
from crpso.readers.values.positions import parse_pair


def read_depot(source: Source | Grid, coordinates: Coordinates, options: ReadOptions, report: Report) -> Entry:
    with _opened(source, "depot", report) as (grids, own):
        rows = _rows(grids, "depot", coordinates, options, own)
        for row in rows:
            row.kind = "depot"
        depot = take_depot(rows, ReadOptions(depot_row=options.depot_row if len(rows) > 1 else None), False, own)
        if depot is None:
            raise InputError("No row is the depot.")
        return depot


def read_yards(source: Source | Grid, coordinates: Coordinates, options: ReadOptions, report: Report) -> list[Entry]:
    with _opened(source, "yard", report) as (grids, own):
        return _rows(grids, "yard", coordinates, options, own)


def read_fleet(
    source: Source | Grid, coordinates: Coordinates, options: ReadOptions, report: Report
) -> list[VehicleType]:
    with _opened(source, "fleet", report) as (grids, own):
        return fleet_of(grids, options, coordinates == "geographic", own)


def typed_position(depot: object, coordinates: Coordinates) -> tuple[float, float] | None:
    """(x, y) from a typed latitude and longitude, or x and y on a plane. None means that a file was named."""
    if isinstance(depot, tuple | list) and len(depot) == 2:
        first, second = map(float, depot)
        return (second, first) if coordinates == "geographic" else (first, second)
    if not isinstance(depot, str):
        return None
    if pair := parse_pair(depot):
        x, y = pair if pair[0].is_longitude or coordinates == "planar" else pair[::-1]
        return x.value, y.value
    if not re.search(r"[^\W\d]{2}", depot) and not Path(depot[:200].replace("\0", "")).exists():
        raise InputError(f"The depot's position {quoted(depot)} cannot be read. Write it as 52.09,5.12.")
    return None


def _rows(grids: list[Grid], kind: str, coordinates: Coordinates, options: ReadOptions, report: Report) -> list[Entry]:
    shared = ReadOptions(coordinates=coordinates, decimal=options.decimal, time_unit=options.time_unit)
    layout = layout_of(grids, shared, kind)
    if "latitude" in layout.roles and coordinates == "planar":
        raise InputError("It has latitudes and longitudes, but the customers lie on a plane. Give x and y.")
    report.notes += layout.notes
    rows = entries_of(layout, replace(shared, swap=options.swap and "x" in layout.roles), report, kind).rows
    wanted = [row for row in rows if row.kind == kind]
    if wanted and len(wanted) < len(rows):
        report.note(f"Only its rows marked as {kind} were read.")
    return wanted or rows


@contextmanager
def _opened(source: Source | Grid, subject: str, report: Report) -> Iterator[tuple[list[Grid], Report]]:
    """Whatever is said of a second file names it. The flags that overrule columns are for the main file only."""
    where = f"The sheet {quoted(source.name)}" if isinstance(source, Grid) else f"The {subject} file"
    own = Report()
    try:
        yield [source] if isinstance(source, Grid) else grids_of(content_of(source)), own
    except InputError as error:
        message = str(error) if "--depot-row" in str(error) else without_flags(str(error))
        raise InputError(f"{where}: {message.replace('no customers', 'no rows', 1)}") from None
    if isinstance(source, Grid):
        report.note(f"{where} gives the {subject}{'s' * (subject == 'yard')} (--{subject}{'s' * (subject == 'yard')}).")
    for note in own.notes:
        report.note(f"{where}: {without_flags(note)}")
