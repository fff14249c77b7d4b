"""Positions, windows and row types under headers that say nothing that we know."""

import re

from crpso.readers.columns import column_sniffing
from crpso.readers.columns.column_roles import ELSEWHERE, POSITION_ROLES, SURE, WINDOW_ROLES, has_position, roles_of
from crpso.readers.columns.table import Column, Roles
from crpso.readers.columns.words import UNKNOWN, meanings_of
from crpso.readers.values.positions import parse_angle
from crpso.readers.values.times import parse_moment

_TELLING = ELSEWHERE | {"shift", "vehicle", "vehicles", "done", "loading", "ready"}


def roles_by_values(free: list[Column], roles: Roles) -> Roles:
    # Coordinates or times under a header that we do know are something else, such as a price or a lunch break.
    open_to_guess = [c for c in free if not _TELLING & set(meanings_of(c.header))]
    found: Roles = {}
    if not has_position(set(roles)):
        found |= _position_by_values(open_to_guess, roles)
    if not roles.keys() & set(WINDOW_ROLES[0]):
        found |= _window_by_values(open_to_guess)
    elif len(sides := roles.keys() & set(WINDOW_ROLES[0])) == 1 and "window" not in sides:
        unnamed = [c for c in open_to_guess if set(meanings_of(c.header)) <= {UNKNOWN, "time", "filler"}]
        (side,) = sides
        both = _window_by_values([roles[side], *unnamed] if side == "open" else [*unnamed, roles[side]])
        found |= {role: column for role, column in both.items() if role != "window"}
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
    if len(times) != 2 or (times is not named and any(map(_may_be_a_record, times))):
        return {}
    spans = [(parse_moment(a), parse_moment(b)) for a, b in zip(times[0].cells[:200], times[1].cells, strict=False)]
    in_order = [start.value < end.value for start, end in spans if start and end]
    return {"open": times[0], "close": times[1]} if in_order and sum(in_order) > 0.8 * len(in_order) else {}


def _may_be_a_record(column: Column) -> bool:
    dated = any((moment := parse_moment(cell)) and moment.date for cell in column.sample)
    of_an_event = {"order", "pickup", "origin"} & set(meanings_of(column.header))
    return dated or bool(of_an_event) or column_sniffing.holds_timestamps(column)
