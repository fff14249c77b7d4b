"""The first half of reading: which sheet, which rows and which columns hold the stops."""

from dataclasses import dataclass, field, replace

from crpso.errors import InputError
from crpso.readers.columns.column_roles import address_role, has_position, roles_of
from crpso.readers.columns.column_sniffing import holds_degrees, holds_numbers
from crpso.readers.columns.headers import find_header
from crpso.readers.columns.role_assignment import assign_roles
from crpso.readers.columns.table import Roles, Table, narrowed, table_of
from crpso.readers.columns.tool_layouts import with_quantities_apart
from crpso.readers.columns.words import meanings_of
from crpso.readers.formats.cells import Grid
from crpso.readers.options import ReadOptions
from crpso.readers.questions import Question
from crpso.readers.report import ColumnsNeededError, Report, listed, quoted
from crpso.readers.values.numbers import parse_number

_SHEET_SUBJECTS = {"depot": "depot", "yard": "yard", "vehicle": "fleet", "vehicles": "fleet"}


@dataclass
class Layout:
    """`side_sheets` are a workbook's sheets named for the depot, the yards or the fleet."""

    table: Table
    roles: Roles
    notes: list[str]
    sheets: list[str] = field(default_factory=list)
    side_sheets: dict[str, Grid] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)

    def without(self, rows: set[int]) -> "Layout":
        table, roles = narrowed(self.table, self.roles, rows)
        return replace(self, table=table, roles=roles)

    @property
    def is_benchmark(self) -> bool:
        """Solomon's columns over numbered points, with no row marked as anything."""
        roles = self.roles
        numbered = "name" not in roles and ("id" not in roles or holds_numbers(roles["id"]))
        solomon = roles.keys() >= {"demand", "open", "close"} and numbered and "type" not in roles
        return self.table.grid.benchmark or solomon

    def require_position(self, *, can_locate: bool = False) -> None:
        table = self.table
        if not table.rows and not table.misfits:
            raise InputError("The file has no customers: there are no rows under its header.")
        if has_position(set(self.roles)) or (can_locate and "address" in self.roles):
            return
        if not table.rows:
            Report(bad_cells=table.misfits).raise_bad_cells()
        if _is_pickup_and_delivery(table):
            raise InputError(
                "These are pickup-and-delivery pairs (Li and Lim). A pickup tied to a delivery is not planned."
            )
        raise ColumnsNeededError(_what_is_needed(table, self.roles))


def layout_of(grids: list[Grid], options: ReadOptions, subject: str | None = None) -> Layout:
    """`subject` (depot or yard) says which sheet to prefer, where this is not the main file."""
    filled = [grid for grid in grids if grid.rows]
    if not filled:
        raise InputError("The file is empty: it has no customers.")
    grid = _named(filled, options.sheet) if options.sheet else max(filled, key=lambda grid: _promise(grid, subject))
    others = [other for other in filled if other is not grid]
    sides = {about: other for other in reversed(others) if not other.hidden and (about := subject_of(other))}
    report = Report(list(grid.notes))
    if unused := [quoted(other.name) for other in others if not any(other is side for side in sides.values())]:
        report.note(f"The sheet {quoted(grid.name)} was read, and not {listed(unused)} (--sheet).")
    table = with_quantities_apart(table_of(grid, options.header_row, report))
    roles = assign_roles(table, options, report)
    return Layout(table, roles, report.notes, [grid.name for grid in filled if grid.name], sides, report.questions)


def subject_of(grid: Grid) -> str | None:
    said = set(meanings_of(grid.name))
    subjects = {subject for meaning, subject in _SHEET_SUBJECTS.items() if meaning in said}
    return subjects.pop() if len(subjects) == 1 and not said & {"customer", "stop", "order", "delivery"} else None


def _named(grids: list[Grid], sheet: str) -> Grid:
    for grid in grids:
        if grid.name.strip().casefold() == sheet.strip().casefold():
            return grid
    names = [quoted(grid.name) for grid in grids if grid.name]
    others = f"The sheets with data are {listed(names, 20)}." if names else "The file is not a workbook."
    raise InputError(f"There is no sheet {quoted(sheet)}. {others}")


def _promise(grid: Grid, subject: str | None) -> tuple[int, ...]:
    header, _, body = find_header(grid)
    roles = {role for cell in (header.filled if header else []) for role in roles_of(cell)}
    numeric = bool(body) and sum(parse_number(cell) is not None for cell in body[-1].filled) >= 2
    placed = bool(body) and (has_position(roles) or (header is None and numeric))
    addressed = bool(body) and header is not None and "address" in map(address_role, header.filled)
    about = subject_of(grid) == subject
    return placed or addressed, about, placed, not grid.hidden, "demand" in roles, numeric, len(body)


def _is_pickup_and_delivery(table: Table) -> bool:
    columns = table.columns
    return len(columns) == 9 and all(map(holds_numbers, columns)) and any(c[:1] == "-" for c in columns[3].sample)


def _what_is_needed(table: Table, roles: Roles) -> str:
    shown = [
        f"{quoted(c.header, 30) if c.header else c.number}: {quoted(c.sample[0], 24)}"
        for c in table.columns
        if c.sample
    ]
    columns = f"The columns start with {'; '.join(shown[:15])}{'; …' * (len(shown) > 15)}."
    if table.header_row is None:
        degrees = [column.number for column in table.columns if holds_degrees(column)]
        hint = f" Columns {listed(degrees)} look like degrees." if len(degrees) == 2 else ""
        return (
            "The file has no header. Add one, or say which columns hold the latitude, the longitude, the demand and "
            f"the window (--column latitude=N --column longitude=N --column demand=N ...).{hint} {columns}"
        )
    half = next((role for role in ("latitude", "longitude", "x", "y") if role in roles), None)
    found = f"Only half a position was found, the {half}." if half else "No latitude and longitude were found."
    return (
        f"{found} If the file has them, say which columns they are (--column latitude=HEADER --column "
        f"longitude=HEADER). Addresses must be geocoded, into a latitude and a longitude "
        f"(--map REGION.osm.pbf, or --geocoder URL). {columns}"
    )
