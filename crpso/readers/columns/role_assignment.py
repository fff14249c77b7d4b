"""Gives each column of the list its role: by the user's choice, then by its header, then by its values."""

from crpso.readers.columns import column_sniffing
from crpso.readers.columns.chosen_columns import chosen_columns
from crpso.readers.columns.column_roles import POSITION_ROLES, ROLES, WINDOW_ROLES, address_role, roles_of
from crpso.readers.columns.load_headers import FURTHER_LOAD, measure_in
from crpso.readers.columns.role_candidates import LOAD_ROLES, candidates_in, is_understood
from crpso.readers.columns.role_doubts import note_doubts
from crpso.readers.columns.roles_by_values import roles_by_values
from crpso.readers.columns.row_kinds import kind_of
from crpso.readers.columns.statuses import tells_status
from crpso.readers.columns.table import Column, Roles, Table
from crpso.readers.columns.unit_columns import unit_columns
from crpso.readers.columns.words import meanings_of, words_of
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, listed
from crpso.readers.values.cell_words import parse_flag

SOLOMON_ORDER = ("id", "x", "y", "demand", "open", "close", "service")


def assign_roles(table: Table, options: ReadOptions, report: Report) -> Roles:
    chosen = chosen_columns(table, options.columns, ROLES)
    roles = {role: column for role, column in chosen.items() if column}
    closed = set(chosen) | displaced_by(set(roles))
    columns = [column for column in table.columns if not options.ignores(column.title)]

    def take(role: str, column: Column) -> bool:
        free = role not in roles and role not in closed and column not in roles.values()
        if free:
            roles[role] = column
        return free

    if _is_in_solomon_order(table):
        order = zip(SOLOMON_ORDER, table.columns, strict=True)
        if taken := [f"{column.number} as {role}" for role, column in order if take(role, column)]:
            report.note(f"No header names the columns, so they were read as Solomon's: {listed(taken, 7)} (--column).")
    if table.header_row is None:
        return roles

    settled = {*chosen, *roles}
    for column in _bare_house_numbers(columns):
        take("house_number", column)
    candidates = candidates_in(table, columns)
    for _, role, column in candidates:
        if not take(role, column) and role in WINDOW_ROLES[0] and _twins(roles.get(role), column):
            take(role + "2", column)
    _keep_one_position(roles)
    _reconsider(roles, closed)
    free = [column for column in columns if column not in roles.values()]
    guessed = [role for role, column in roles_by_values(free, roles).items() if take(role, column)]
    _keep_one_form_of_window(roles, set(chosen))
    for _, role, column in candidates:
        measured = {measure_in(roles[load].header).name for load in LOAD_ROLES if load in roles} | {""}
        name = measure_in(column.header).name
        if (
            role == "demand"
            and name not in measured
            and is_understood(column)
            and column_sniffing.holds_amounts(column)
        ):
            take(FURTHER_LOAD + name if "demand" in roles else role, column)
    for column in sorted(free, key=lambda column: not is_understood(column)):
        if tells_status(column):
            take("status", column)
        if column.sample and (part := address_role(column.header)):
            take(part, column)
    for role, column in unit_columns([column for column in free if column not in roles.values()], roles).items():
        take(role, column)
    note_doubts({role: roles[role] for role in roles if role not in settled}, roles, candidates, guessed, report)
    return roles


def _bare_house_numbers(columns: list[Column]) -> list[Column]:
    """Nr is no id where it stands beside streets that lack their numbers, unless it opens the table."""
    parts = [address_role(column.header) for column in columns]
    if "address" not in parts or "house_number" in parts:
        return []
    at = parts.index("address")
    streets = columns[at].sample
    if sum(any(map(str.isdigit, cell)) for cell in streets) > len(streets) / 4:
        return []
    beside = [*columns[at + 1 : at + 2], *columns[max(1, at - 1) : at]]
    bare = [c for c in beside if meanings_of(c.header) == ["id"] and words_of(c.header)[0].startswith("n")]
    return [column for column in bare if column.sample and all(len(cell) < 8 for cell in column.sample)]


def _reconsider(roles: Roles, closed: set[str]) -> None:
    """Two headers mean one thing or another by their company."""
    if "open" in roles and not closed & {"open", "ready"} and "ready" not in roles:
        ready, closes = roles["open"].header, roles["close"].header.lower() if "close" in roles else None
        if "ready" in roles_of(ready) and (closes is None or (ready.lower(), closes) == ("ready", "close")):
            roles["ready"] = roles.pop("open")
    if roles.keys() >= {"is_depot", "type"} and not closed & {"is_depot", "depot"} and "depot" not in roles:
        marked = {
            row for row, cell in zip(roles["type"].rows, roles["type"].cells, strict=True) if kind_of(cell) == "depot"
        }
        flags = zip(roles["is_depot"].rows, roles["is_depot"].cells, strict=True)
        if (
            marked
            and marked != {row for row, cell in flags if parse_flag(cell)}
            and len(words_of(roles["is_depot"].header)) == 1
        ):
            roles["depot"] = roles.pop("is_depot")  # the depots' ids only look like yes and no


def _is_in_solomon_order(table: Table) -> bool:
    """Seven columns of numbers, under no header or under a paper's symbols."""
    if len(table.columns) != len(SOLOMON_ORDER) or not all(map(column_sniffing.holds_numbers, table.columns)):
        return False
    headers = [column.header.lower() for column in table.columns]
    symbols = headers[1:3] == ["x", "y"] and all(len(header.replace("_", "")) <= 2 for header in headers[3:])
    return table.header_row is None or symbols


def displaced_by(chosen: set[str]) -> set[str]:
    """Choosing one way to give a position or a window rules out the others."""
    forms = [[set(form) for form in POSITION_ROLES]]
    forms += [[{opens, closes}, {both}] for opens, closes, both in WINDOW_ROLES]
    return {
        role for ways in forms if any(way & chosen for way in ways) for way in ways if not way & chosen for role in way
    }


def _twins(first: Column | None, second: Column) -> bool:
    """The same header twice, perhaps numbered, as in From, To, From, To."""

    def stem(column: Column) -> list[str]:
        return [word for word in words_of(column.header) if word not in ("0", "1")]

    return first is not None and first is not second and stem(first) == stem(second)


def _keep_one_position(roles: Roles) -> None:
    complete = [form for form in POSITION_ROLES if all(role in roles and roles[role].sample for role in form)]
    if "position" in roles and roles["position"].header == "geometry":
        complete = [("position",)]
    for form in POSITION_ROLES if complete else ():
        for role in form if form != complete[0] else ():
            roles.pop(role, None)


def _keep_one_form_of_window(roles: Roles, chosen: set[str]) -> None:
    for opens, closes, both in WINDOW_ROLES:
        lone = [role for role in (opens, closes) if role in roles and role not in chosen]
        only = roles[lone[0]] if len(lone) == 1 and not roles.keys() >= {opens, closes} else None
        if only and len(only.header) <= 2 and not column_sniffing.holds_clock_times(only):
            del roles[lone[0]]  # A, alone and over numbers, is not the French for "to"
        if both in roles and (opens in roles or closes in roles):
            for role in [both] if opens in roles and closes in roles else [opens, closes]:
                roles.pop(role, None)
