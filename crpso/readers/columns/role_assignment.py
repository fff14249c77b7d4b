"""Gives each column its role: by the user's choice, then by its header, then by its values."""

import re
from collections.abc import Mapping

from crpso.errors import InputError
from crpso.readers.columns import column_sniffing
from crpso.readers.columns.column_roles import POSITION_ROLES, ROLES, SURE, WINDOW_ROLES, has_position, roles_of
from crpso.readers.columns.table import Column, Table
from crpso.readers.columns.words import meanings_of, words_of
from crpso.readers.options import NONE
from crpso.readers.report import Report, listed, quoted
from crpso.readers.values.positions import parse_angle
from crpso.readers.values.times import parse_moment

Roles = dict[str, Column]

SOLOMON_ORDER = ("id", "x", "y", "demand", "open", "close", "service")
_ALIASES = {"lat": "latitude", "lon": "longitude", "lng": "longitude"}


def assign_roles(table: Table, choices: Mapping[str, str | int | None], report: Report) -> Roles:
    chosen = {_role(role): _column(table, choice) for role, choice in choices.items()}
    roles = {role: column for role, column in chosen.items() if column}
    for column in roles.values():
        if len(both := [role for role, other in roles.items() if other is column]) > 1 and set(both) != {"id", "name"}:
            raise InputError(f"Column {quoted(column.title)} is chosen as {listed(both)}. Choose it for one of them.")
    closed = set(chosen) | displaced_by(set(roles))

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
    candidates = [
        (score, role, column)
        for column in table.columns
        for role, score in roles_of(column.header).items()
        if column_sniffing.fits(role, column, score)
    ]
    candidates += [(SURE + 2, "open", column) for column in _minimums(table) if column_sniffing.fits("open", column, 0)]
    candidates.sort(key=lambda candidate: -candidate[0] + 5 * (not candidate[2].sample))
    for _, role, column in candidates:
        if not take(role, column) and role in WINDOW_ROLES[0] and _twins(roles.get(role), column):
            take(role + "2", column)
    _keep_one_position(roles)
    guessed = [role for role, column in _by_values(table, roles).items() if take(role, column)]
    _keep_one_form_of_window(roles, set(chosen))

    scores = {(role, column): score for score, role, column in candidates}
    unsure = [role for role in roles if role not in (*settled, "id", "name") and scores.get((role, roles[role]), 0) < 9]
    for role in unsure:
        why = ", going by its values" * (role in guessed)
        report.note(f"{quoted(roles[role].title)} was read as the {ROLES[role]}{why} (--column {role}=HEADER).")
    for score, role, column in candidates:
        if role in roles and role not in (*chosen, "id", "name") and column not in roles.values() and score >= 6:
            used, other = quoted(roles[role].title), quoted(column.title)
            report.note(f"The {ROLES[role]} is read from {used}, not from {other} (--column {role}=HEADER).")
    return roles


def _is_in_solomon_order(table: Table) -> bool:
    """Seven columns of numbers, under no header or under a paper's symbols."""
    if len(table.columns) != len(SOLOMON_ORDER) or not all(map(column_sniffing.holds_numbers, table.columns)):
        return False
    headers = [column.header.lower() for column in table.columns]
    symbols = headers[1:3] == ["x", "y"] and all(len(header.replace("_", "")) <= 2 for header in headers[3:])
    return table.header_row is None or symbols


def _role(name: str) -> str:
    role = _ALIASES.get(name.strip().lower(), name.strip().lower())
    if role not in ROLES:
        raise InputError(f"A column cannot be the {quoted(name)}. It can be: {', '.join(ROLES)}.")
    return role


def _column(table: Table, choice: str | int | None) -> Column | None:
    """By its header, or else by its number."""
    if choice is None:
        return None
    wanted = " ".join(str(choice).split()).casefold()
    named = [column for column in table.columns if isinstance(choice, str) and column.title.casefold() == wanted]
    found = named or [column for column in table.columns if str(column.number) == wanted]
    if not found and wanted not in (NONE, ""):
        titles = listed([quoted(column.title) for column in table.columns], 30)
        raise InputError(f"There is no column {quoted(str(choice))}. The columns are {titles}.")
    return found[0] if found else None


def displaced_by(chosen: set[str]) -> set[str]:
    """Choosing one way to give a position or a window rules out the others."""
    forms = [[set(form) for form in POSITION_ROLES]]
    forms += [[{opens, closes}, {both}] for opens, closes, both in WINDOW_ROLES]
    return {
        role for ways in forms if any(way & chosen for way in ways) for way in ways if not way & chosen for role in way
    }


def _minimums(table: Table) -> list[Column]:
    """Min means minutes, unless a column with max in its place closes the window."""
    closing = {words_of(column.header) for column in table.columns if "close" in roles_of(column.header)}
    as_maximums = ((c, tuple("max" if word == "min" else word for word in words_of(c.header))) for c in table.columns)
    return [column for column, words in as_maximums if words in closing and words != words_of(column.header)]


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


def _by_values(table: Table, roles: Roles) -> Roles:
    free = [column for column in table.columns if column not in roles.values()]
    # Coordinates or times under a header that we do know are something else, such as a price or a lunch break.
    open_to_guess = [c for c in free if not {"other", "cost", "shift", "vehicle"} & set(meanings_of(c.header))]
    found: Roles = {}
    if not has_position(set(roles)):
        found |= _position_by_values(open_to_guess, roles)
    if not roles.keys() & set(WINDOW_ROLES[0]):
        found |= _window_by_values(open_to_guess)
    if kinds := next(filter(column_sniffing.holds_kinds, free), None):
        found["type"] = kinds
    return found


def _position_by_values(free: list[Column], roles: Roles) -> Roles:
    pairs = [column for column in free if column_sniffing.holds_positions(column)]
    degrees = [column for column in free if column_sniffing.holds_degrees(column)]
    lacking = [axis for axis in POSITION_ROLES[0] if axis not in roles]
    if len(pairs) == 1 and len(lacking) == 2:
        return {"position": pairs[0]}
    if len(degrees) != len(lacking) or roles.keys() & {"x", "y"}:
        return {}
    angle = next(filter(None, map(parse_angle, degrees[0].sample)))
    if len(lacking) == 2 and (abs(angle.value) > 90 or angle.is_longitude):
        degrees.reverse()
    return dict(zip(lacking, degrees, strict=True))


def _window_by_values(free: list[Column]) -> Roles:
    ranges = [column for column in free if column_sniffing.holds_clock_ranges(column)]
    if len(ranges) == 1:
        return {"window": ranges[0]}
    named = [c for c in free if roles_of(re.sub(r"\d", "", c.header)).get("window", 0) >= SURE - 2 and c.sample]
    times = named if len(named) == 2 else [column for column in free if column_sniffing.holds_clock_times(column)]
    if len(times) != 2:
        return {}
    spans = [(parse_moment(a), parse_moment(b)) for a, b in zip(times[0].cells[:200], times[1].cells, strict=False)]
    in_order = [start.value < end.value for start, end in spans if start and end]
    return {"open": times[0], "close": times[1]} if in_order and sum(in_order) > 0.8 * len(in_order) else {}
