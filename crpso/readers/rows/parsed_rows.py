"""The second half of reading: each row's values, before it is known which rows are the depots and the yards."""

from dataclasses import dataclass, field
from typing import Any

from crpso.model import Coordinates, Window
from crpso.readers.columns.column_roles import ADDRESS_ROLES, has_position
from crpso.readers.columns.layout import Layout
from crpso.readers.columns.load_headers import Measure
from crpso.readers.columns.statuses import rows_left_out
from crpso.readers.columns.table import Column, Roles, Table, by_title
from crpso.readers.columns.tool_layouts import tool_of
from crpso.readers.columns.unplanned_columns import ask_about
from crpso.readers.options import ReadOptions
from crpso.readers.report import BadCellsError, Report, listed, quoted, rows_named
from crpso.readers.rows.addresses import locations_with_addresses
from crpso.readers.rows.amounts import Amounts, Values
from crpso.readers.rows.marked_kinds import marked_kinds
from crpso.readers.rows.pickup_places import shared_origin
from crpso.readers.rows.quantities import is_load_role, minutes_of
from crpso.readers.rows.stop_rules import loads_of, rules_of
from crpso.readers.rows.windows import windows_of

_NUMERIC = ("latitude", "longitude", "x", "y", "service", "pickup", "penalty")


@dataclass(kw_only=True)
class Entry:
    """One row. `kind` is what the file itself marks it as, if anything. `rules` are further fields of `Customer`."""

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
    rules: dict[str, Any] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return f"{quoted(self.name or self.id)} in row {self.row}"

    @property
    def has_load(self) -> bool:
        return bool(self.demand or self.volume or self.rules.get("pickup") or self.rules.get("loads"))


@dataclass
class Entries:
    """`vehicles` and `capacity` are what columns of the list say about the fleet, and `origin` about the depot.

    `measures` are those of the demand, the volume and each further load that has a column.
    `position_unit` is set where a plane is a projected map.
    """

    rows: list[Entry]
    coordinates: Coordinates
    vehicles: int | None
    capacity: float | None
    measures: dict[str, Measure]
    position_unit: str | None
    origin: tuple[float, float] | None = None


def entries_of(layout: Layout, options: ReadOptions, report: Report, only: str | None = None) -> Entries:
    """`only` (depot or yard) is the kind of the rows that the file does not mark."""
    layout.require_position(can_locate=options.locate is not None)
    if "status" in layout.roles and only is None:
        layout = layout.without(rows_left_out(layout.roles["status"], options, report, of_fleet=False))
    origin = shared_origin(layout.table, layout.roles, options) if only is None else None
    while True:
        attempt = Report(bad_cells=list(layout.table.misfits), questions=list(report.questions))
        entries = _entries(layout.table, layout.roles, options, attempt, only)
        if not attempt.bad_cells:
            break
        bad_rows = sorted({cell.row for cell in attempt.bad_cells})
        layout = layout.without(set(bad_rows))
        if not options.skip_bad_rows or not layout.table.rows:
            raise BadCellsError(attempt.bad_cells)
        report.note(f"Left out as asked, because of cells that cannot be read: {rows_named(bad_rows, 100)}.")
    report.notes += attempt.notes
    report.questions = attempt.questions
    entries.origin = origin
    return entries


def _entries(table: Table, roles: Roles, options: ReadOptions, report: Report, only: str | None) -> Entries:
    count = len(table.rows)
    numeric = [column for role, column in roles.items() if role in _NUMERIC or is_load_role(role)]
    amounts = Amounts(numeric, table.grid.separator, options, report)
    coordinates, points, position_unit = locations_with_addresses(table, roles, amounts, options, report)
    on_earth = coordinates == "geographic" or position_unit is not None
    windows = windows_of(roles, table.rows, on_earth, options.time_unit, report)
    every, blank = range(count), [None] * count

    def numbers(role: str, wanted: list[int], whole: bool = False) -> Values:
        return amounts.read(roles[role], wanted, whole=whole) if role in roles else list(blank)

    loads = loads_of(roles, amounts, options, report)
    measures = {name: load.measure for name, load in loads.items()}
    if (collected := measures.pop("pickup", None)) is not None:
        measures.setdefault("demand", collected)
    kinds = marked_kinds(roles, [any(load.values[at] for load in loads.values()) for at in every], report)
    demands, volumes = (loads.pop(name).values if name in loads else blank for name in ("demand", "volume"))
    rules = rules_of(roles, amounts, options, report) | ({"ready": windows.ready} if "ready" in roles else {})
    if "pickup" in loads:
        rules["pickup"] = loads.pop("pickup").values
    if loads:
        rules["loads"] = [
            {name: value for name, load in loads.items() if (value := load.values[at])} or None for at in every
        ]
    service: Values = list(blank)
    if "service" in roles:
        service = minutes_of(
            "service", roles, amounts, _service_unit(table, roles, on_earth, options, report), windows.unit
        )
    yards = [index for index, kind in enumerate(kinds) if (kind or only) == "yard"]
    slots = numbers("slots" if "slots" in roles else "capacity", yards, whole=True)
    if "slots" not in roles and any(slots):
        report.note(f"A yard's {quoted(roles['capacity'].title)} was read as its slots (--slots).")
    others = sorted(set(every) - set(yards)) if only is None else []
    fleet = {
        role: _one_value(roles, role, numbers(role, others, role == "vehicles"), report)
        for role in ("vehicles", "capacity")
    }

    idle = [*ADDRESS_ROLES, *(role for role in fleet if not fleet[role] and not (role == "capacity" and any(slots)))]
    extras = by_title(_own_columns(table, roles, idle, kinds, options, report, only))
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
            rules={name: values[index] for name, values in rules.items() if values[index] is not None},
        )
        for index, row in enumerate(table.rows)
    ]
    _collect_at_pickups(rows, roles, report)
    vehicles = int(fleet["vehicles"]) if fleet["vehicles"] else None
    return Entries(rows, coordinates, vehicles, fleet["capacity"], measures, position_unit)


def _service_unit(table: Table, roles: Roles, on_earth: bool, options: ReadOptions, report: Report) -> str | None:
    tool = tool_of(table)
    if not options.service_unit and tool and tool.roles.get(roles["service"].header.lower()) == "service":
        title = quoted(roles["service"].title)
        report.note(
            f"These are {tool.name}'s columns, so {title} is the service in {tool.service_unit} (--service-unit)."
        )
        return tool.service_unit
    return options.service_unit or (None if on_earth else "minutes")


def _collect_at_pickups(rows: list[Entry], roles: Roles, report: Report) -> None:
    """The amount in a row of the type pickup is collected there."""
    delivered = {row.id for row in rows if row.kind != "pickup"} if "id" in roles else set()
    for index, row in enumerate(rows):
        if row.kind != "pickup":
            continue
        if row.id in delivered:
            problem = "is a pickup tied to the delivery with the same id, which is not planned. Remove it"
            report.bad_cells.append(
                roles["type"].bad(index, problem + ", or give it its own id if it goes to the depot")
            )
        if not row.rules.get("pickup"):
            row.rules["pickup"], row.demand, row.volume = row.demand or 0.0, 0.0, 0.0
            row.rules.pop("loads", None)
        row.kind = "customer"
        report.note("In rows of the type pickup, the demand is collected, and carried to the next reload or the end.")


def _one_value(roles: Roles, role: str, values: Values, report: Report) -> float | None:
    """A fact about the fleet, written once or repeated on every row."""
    found = {value for value in values if value}
    if len(found) != 1:
        return None
    if roles[role].header.lower() != role:
        what = "the number of vehicles" if role == "vehicles" else "each vehicle's capacity"
        report.note(f"{quoted(roles[role].title)} was read as {what} (--{role}).")
    return found.pop()


def _own_columns(
    table: Table,
    roles: Roles,
    idle: list[str],
    kinds: list[str | None],
    options: ReadOptions,
    report: Report,
    only: str | None,
) -> list[Column]:
    """Those that travel with the stops into the downloads. `idle` are roles that shape no plan."""
    used = [column for role, column in roles.items() if role not in idle]
    unused = [column for column in table.columns if column not in used and column.sample]
    placing = [] if has_position(set(roles)) else [roles.get(role) for role in ADDRESS_ROLES]
    if titles := listed([quoted(column.title) for column in unused if column not in placing], 40):
        report.note(f"Not used in planning, but kept for the downloads: {titles} (--column).")
    if only is None:
        ask_about(unused, options, report, of_fleet=False)
    if "type" in roles and any(kind is None and cell for kind, cell in zip(kinds, roles["type"].cells, strict=True)):
        unused.append(roles["type"])
    return unused + ([roles["status"]] if "status" in roles else [])
