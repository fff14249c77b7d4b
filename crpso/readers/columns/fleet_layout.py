"""Which rows and columns of a fleet's file say what."""

from dataclasses import dataclass, replace

from crpso.errors import InputError
from crpso.readers.columns import column_sniffing as sniffing
from crpso.readers.columns.chosen_columns import chosen_columns
from crpso.readers.columns.fleet_roles import FLEET_ROLES, fleet_roles_of
from crpso.readers.columns.headers import with_units_row
from crpso.readers.columns.layout import subject_of
from crpso.readers.columns.load_headers import FURTHER_LOAD, measure_in
from crpso.readers.columns.statuses import tells_status
from crpso.readers.columns.table import Column, Roles, Table, table_of
from crpso.readers.columns.tool_layouts import with_quantities_apart
from crpso.readers.columns.unit_columns import unit_columns
from crpso.readers.columns.words import UNKNOWN, meanings_of
from crpso.readers.formats.cells import SPACES, Grid, Row
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report
from crpso.readers.values.numbers import parse_number
from crpso.readers.values.times import parse_moment

NEEDED = "It needs the columns name, count and capacity; the others, such as volume or fixed_cost, are optional."

_FASTEST_FACTOR = 3  # a speed above it is in km/h
_LEAST_DAY_RATE = 5  # a bare cost of 0.45 is for each kilometre, or who knows what
_EARLIEST_LUNCH = 4 * 60


@dataclass
class FleetLayout:
    """`source` names the file or the sheet, at the start of a sentence."""

    table: Table
    roles: Roles
    notes: list[str]
    source: str = "The fleet file"


def fleet_layout_of(grids: list[Grid], options: ReadOptions) -> FleetLayout:
    grids = [grid for grid in grids if grid.rows]
    if not grids:
        raise InputError(f"It is empty. {NEEDED}")
    grid = max(grids, key=lambda grid: subject_of(grid) == "fleet")
    if grid.separator == SPACES and all(len(row.cells) == 1 for row in grid.rows[1:]):
        grid = replace(grid, rows=[Row(row.number, [row.text]) for row in grid.rows])  # one column, so no separator
    header = max(
        grid.rows[:60], key=lambda row: len({role for cell in row.filled[:100] for role in _plain_roles(cell)})
    )
    grid = with_units_row(grid, header)
    report = Report(list(grid.notes))
    table = with_quantities_apart(table_of(grid, header.number, report))
    return FleetLayout(table, _roles(table, options), report.notes)


def _plain_roles(cell: str) -> list[str]:
    return list(fleet_roles_of(cell))[:1]


def _roles(table: Table, options: ReadOptions) -> Roles:
    chosen = chosen_columns(table, options.fleet_columns, FLEET_ROLES)
    roles = {role: column for role, column in chosen.items() if column}
    columns = [column for column in table.columns if not options.ignores(column.title)]

    def take(role: str, column: Column) -> bool:
        free = role not in roles and role not in chosen and column not in roles.values()
        if free:
            roles[role] = column
        return free

    candidates = [
        (score, role, column)
        for column in columns
        for role, score in fleet_roles_of(column.header).items()
        if column.header.lower() == role != "speed" or sniffing.holds_errors(column) or _fits(role, column)
    ]
    for score, role, column in sorted(candidates, key=lambda found: -found[0] + 20 * (not found[2].sample)):
        if role == "reload_minutes" and score < 9 and "max_trips" not in roles:
            continue  # the time to load in the morning
        if take(role, column) or role != "capacity" or role not in roles or UNKNOWN in meanings_of(column.header):
            continue
        if (name := measure_in(column.header).name) not in ("", measure_in(roles[role].header).name):
            take(FURTHER_LOAD + name, column)
    for column in filter(tells_status, columns):
        take("status", column)
    for role, column in unit_columns([column for column in columns if column not in roles.values()], roles).items():
        take(role, column)
    return roles


def _fits(role: str, column: Column) -> bool:
    numbers = [number for cell in column.sample if (number := parse_number(cell)) is not None]
    clock = [moment.value for cell in column.sample if (moment := parse_moment(cell)) and not moment.bare]
    is_time_of_day = bool(clock) and min(clock) >= _EARLIEST_LUNCH
    if role in ("hours", "break_window"):
        return sniffing.holds_ranges(column)
    if role == "count" and "available" in meanings_of(column.header) and sniffing.is_flag(column):
        return False
    if role == "count":
        return sniffing.holds_numbers(column) or ("available" not in meanings_of(column.header) and bool(numbers))
    if role in ("name", "driver", "depot", "skills", "status") or not column.sample:
        return role in ("name", "skills") or not clock
    if role in ("earliest_start", "latest_end", "break_until", "break_end"):
        return sniffing.holds_times(column) or bool(clock)
    if role == "break_from":
        return is_time_of_day or (sniffing.holds_times(column) and "break_minutes" not in fleet_roles_of(column.header))
    if role == "break_minutes":
        return sniffing.holds_durations(column) and not is_time_of_day and not sniffing.is_flag(column)
    if role == "max_shift":
        is_its_number = meanings_of(column.header) == ["shift"] and bool(numbers) and max(numbers) <= 3
        return sniffing.holds_durations(column) and not is_its_number
    if role == "fixed_cost" and meanings_of(column.header) == ["cost"] and numbers:
        return max(numbers) >= _LEAST_DAY_RATE or not any(number % 1 for number in numbers)
    if role == "speed":
        return sniffing.is_damaged(column) and (not numbers or max(numbers) > _FASTEST_FACTOR)
    return sniffing.is_damaged(column)
