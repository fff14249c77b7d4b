"""The second half of reading: each row's values, before it is known which rows are the depot and the yards."""

from dataclasses import dataclass, replace

from crpso.model import Coordinates, Window
from crpso.readers.columns import column_sniffing
from crpso.readers.columns.layout import Layout
from crpso.readers.columns.role_assignment import Roles
from crpso.readers.columns.table import Column, Table, by_title
from crpso.readers.columns.vocabulary import YES
from crpso.readers.columns.words import meanings_of, unaccented
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.report import BadCellsError, Report, listed, quoted, rows_named
from crpso.readers.rows.amounts import Amounts, Values
from crpso.readers.rows.locations import locations_of
from crpso.readers.rows.windows import windows_of

_NUMERIC = ("latitude", "longitude", "x", "y", "demand", "volume", "service")


@dataclass(kw_only=True)
class Entry:
    """One row. `kind` is what the file itself marks it as, if anything."""

    row: int
    id: str
    name: str
    kind: str | None
    x: float
    y: float
    demand: float | None
    volume: float | None
    service: float | None
    slots: float | None
    windows: tuple[Window, ...]
    extra: dict[str, str]

    @property
    def label(self) -> str:
        return f"{quoted(self.name or self.id)} in row {self.row}"


@dataclass
class Entries:
    """`vehicles` and `capacity` are what columns of the list say about the fleet."""

    rows: list[Entry]
    coordinates: Coordinates
    vehicles: int | None
    capacity: float | None


def entries_of(layout: Layout, options: ReadOptions, report: Report, only: str | None = None) -> Entries:
    """`only` (depot or yard) is the kind of the rows that the file does not mark."""
    layout.require_position()
    attempt = Report(bad_cells=list(layout.table.misfits))
    entries = _entries(layout.table, layout.roles, options, attempt, only)
    bad_rows = sorted({cell.row for cell in attempt.bad_cells})
    table = layout.table.without(set(bad_rows)) if bad_rows and options.skip_bad_rows else None
    if table and table.rows:
        report.note(f"Left out as asked, because of cells that cannot be read: {rows_named(bad_rows, 100)}.")
        columns = {column.number: column for column in table.columns}
        roles = {role: columns[column.number] for role, column in layout.roles.items()}
        return entries_of(replace(layout, table=table, roles=roles), options, report, only)
    if bad_rows:
        raise BadCellsError(attempt.bad_cells)
    report.notes += attempt.notes
    return entries


def _entries(table: Table, roles: Roles, options: ReadOptions, report: Report, only: str | None) -> Entries:
    count = len(table.rows)
    amounts = Amounts([roles[role] for role in _NUMERIC if role in roles], table.grid.separator, options, report)
    coordinates, points = locations_of(roles, amounts, options, report)
    geographic = coordinates == "geographic"
    windows = windows_of(roles, table.rows, geographic, options.time_unit, report)
    every, blank = range(count), [None] * count

    def numbers(role: str, wanted: range | list[int] = every, whole: bool = False) -> Values:
        return amounts.read(roles[role], wanted, whole=whole) if role in roles else list(blank)

    demands, volumes = numbers("demand"), numbers("volume")
    kinds = _kinds(roles.get("type"), demands, report)
    service: Values = list(blank)
    if "service" in roles:
        unit = options.service_unit or (None if geographic else "minutes")
        service = amounts.durations(roles["service"], every, unit, windows.unit)
    yards = [index for index, kind in enumerate(kinds) if (kind or only) == "yard"]
    slots = numbers("slots" if "slots" in roles else "capacity", yards, whole=True)
    if "slots" not in roles and any(slots):
        report.note(f"A yard's {quoted(roles['capacity'].title)} was read as its slots (--slots).")
    others = sorted(set(every) - set(yards)) if only is None else []
    fleet = {
        role: _one_value(roles, role, numbers(role, others, role == "vehicles"), report)
        for role in ("vehicles", "capacity")
    }

    used = [column for role, column in roles.items() if fleet.get(role, True) or (role == "capacity" and any(slots))]
    unused = [column for column in table.columns if column not in used and column.sample]
    _note_unused(unused, roles, report)
    if "type" in roles and any(kind is None and cell for kind, cell in zip(kinds, roles["type"].cells, strict=True)):
        unused.append(roles["type"])
    extras = by_title(unused)

    names = roles["name"].cells if "name" in roles else [""] * count
    ids = roles["id"].cells if "id" in roles else names if "name" in roles else [str(n + 1) for n in every]
    rows = [
        Entry(
            row=row,
            id=str(ids[index] or names[index] or f"row {row}"),
            name=str(names[index]),
            kind=kinds[index],
            x=points[index][0],
            y=points[index][1],
            demand=demands[index],
            volume=volumes[index],
            service=service[index],
            slots=slots[index],
            windows=windows.of_row[index],
            extra={title: str(column.cells[index]) for title, column in extras.items() if column.cells[index]},
        )
        for index, row in enumerate(table.rows)
    ]
    return Entries(rows, coordinates, int(fleet["vehicles"]) if fleet["vehicles"] else None, fleet["capacity"])


def _kinds(column: Column | None, demands: Values, report: Report) -> list[str | None]:
    if column is None:
        return [None] * len(demands)
    said = set(meanings_of(column.header)) & {"depot", "yard"}
    if said and column_sniffing.is_flag(column):
        return [min(said) if unaccented(cell) in YES else "customer" for cell in column.cells]
    kinds = {cell: column_sniffing.kind_of(cell) for cell in dict.fromkeys(column.cells)}
    for index, cell in enumerate(column.cells):
        if kinds[cell] == "pickup":
            report.bad_cells.append(column.bad(index, "is a pickup, and only deliveries are planned. Remove the row"))
    if unknown := [quoted(cell, 30) for cell, kind in kinds.items() if kind is None and not is_blank(cell)]:
        report.note(
            f"Rows whose {quoted(column.title)} is {listed(unknown)} are customers. Write depot or yard for those."
        )
    # A warehouse or a car park that has ordered something is a customer.
    trades = {cell for cell, kind in kinds.items() if kind in ("depot", "yard") and kind not in unaccented(cell)}
    return [
        None if demand and cell in trades else kinds[cell] for cell, demand in zip(column.cells, demands, strict=True)
    ]


def _one_value(roles: Roles, role: str, values: Values, report: Report) -> float | None:
    """A fact about the fleet, written once or repeated on every row."""
    found = {value for value in values if value}
    if len(found) != 1:
        return None
    if roles[role].header.lower() != role:
        what = "the number of vehicles" if role == "vehicles" else "each vehicle's capacity"
        report.note(f"{quoted(roles[role].title)} was read as {what} (--{role}).")
    return found.pop()


def _note_unused(unused: list[Column], roles: Roles, report: Report) -> None:
    if unused:
        titles = listed([quoted(column.title) for column in unused], 40)
        report.note(f"Not used in planning, but kept for the downloads: {titles} (--column).")
    has_window = "window" in roles or roles.keys() >= {"open", "close"}
    for column in unused[:40]:
        said, title = set(meanings_of(column.header)), quoted(column.title)
        is_times = column_sniffing.holds_clock_times(column) or column_sniffing.holds_clock_ranges(column)
        if "window" in said or (is_times and (not has_window or said & {"third", "other"})):
            report.note(f"{title} seems to hold times, but does not limit any window (--column).")
        if "date" in said and said <= {"date", "delivery", "filler"} and (days := len(set(column.cells) - {""})) > 1:
            report.note(f"{title} has {days} different days, but all rows are planned together.")
