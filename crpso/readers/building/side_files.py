"""The depots, the yards and the fleet, where they come from a second file or another sheet."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from crpso.errors import InputError
from crpso.model import Coordinates
from crpso.readers.building.row_types import take_depots
from crpso.readers.columns.fleet_layout import FleetLayout, fleet_layout_of
from crpso.readers.columns.layout import layout_of
from crpso.readers.formats.cells import Grid
from crpso.readers.formats.grids import content_of, grids_of
from crpso.readers.options import ReadOptions, Source
from crpso.readers.report import Report, quoted
from crpso.readers.rows.fleet_rows import ListedFleet, listed_fleet
from crpso.readers.rows.parsed_rows import Entry, entries_of
from crpso.readers.values.positions import parse_pair

_MAIN_FLAGS = re.compile(r" \(--(?!fleet-|depot-row|decimal|keep|leave-out)[a-z][^()]*\)")


def read_depots(source: Source | Grid, coordinates: Coordinates, options: ReadOptions, report: Report) -> list[Entry]:
    with _speaking_of(_title(source, "depot"), report) as own:
        rows = _rows(_grids(source, "depot", report), "depot", coordinates, options, own)
        for row in rows:
            row.kind = "depot"
        depots = take_depots(rows, ReadOptions(depot_row=options.depot_row if len(rows) > 1 else None), False, own)
        if not depots:
            raise InputError("No row is the depot.")
        return depots


def read_yards(source: Source | Grid, coordinates: Coordinates, options: ReadOptions, report: Report) -> list[Entry]:
    with _speaking_of(_title(source, "yard"), report) as own:
        return _rows(_grids(source, "yards", report), "yard", coordinates, options, own)


def fleet_layout(source: Source | Grid, options: ReadOptions, report: Report | None = None) -> FleetLayout:
    title = _title(source, "fleet")
    with _speaking_of(title, Report()):
        return replace(fleet_layout_of(_grids(source, "fleet", report or Report()), options), source=title)


def read_fleet(layout: FleetLayout, on_earth: bool, options: ReadOptions, report: Report) -> ListedFleet:
    """`on_earth` says that times and distances are real ones, not a plane's plain numbers."""
    with _speaking_of(layout.source, report) as own:
        return listed_fleet(layout, options, on_earth, own)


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
    shared = ReadOptions(
        coordinates=coordinates, decimal=options.decimal, time_unit=options.time_unit, units=options.units
    )
    layout = layout_of(grids, shared, kind)
    if "latitude" in layout.roles and coordinates == "planar":
        raise InputError("It has latitudes and longitudes, but the customers lie on a plane. Give x and y.")
    report.notes += layout.notes
    swap = options.swap and "x" in layout.roles
    rows = entries_of(layout, replace(shared, swap=swap, locate=options.locate), report, kind).rows
    wanted = [row for row in rows if row.kind == kind]
    if wanted and len(wanted) < len(rows):
        report.note(f"Only its rows marked as {kind} were read.")
    return wanted or rows


def _title(source: Source | Grid, subject: str) -> str:
    return f"The sheet {quoted(source.name)}" if isinstance(source, Grid) else f"The {subject} file"


def _grids(source: Source | Grid, flag: str, report: Report) -> list[Grid]:
    if not isinstance(source, Grid):
        return grids_of(content_of(source))
    report.note(f"{_title(source, flag)} gives the {flag} (--{flag}).")
    return [source]


@contextmanager
def _speaking_of(title: str, report: Report) -> Iterator[Report]:
    """Whatever is said of a second file names it, and leaves out the flags that are for the main file only."""

    def told(text: str) -> str:
        return f"{title}: {_MAIN_FLAGS.sub('', text)}"

    own = Report()
    try:
        yield own
    except InputError as error:
        raise InputError(told(str(error).replace("no customers", "no rows", 1))) from None
    for note in own.notes:
        report.note(told(note))
    report.questions += [question._replace(note=told(question.note)) for question in own.questions if question.of_fleet]
