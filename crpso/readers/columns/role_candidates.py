"""The roles that each column's header offers and its values bear out."""

from typing import NamedTuple

from crpso.readers.columns import column_sniffing
from crpso.readers.columns.column_roles import (
    POSITION_ROLES,
    SURE,
    WINDOW_ROLES,
    roles_of,
)
from crpso.readers.columns.load_headers import measure_in
from crpso.readers.columns.table import Column, Table
from crpso.readers.columns.tool_layouts import tool_of
from crpso.readers.columns.words import UNKNOWN, meanings_of, words_of

LOAD_ROLES = ("demand", "volume")
_TIMES = (*WINDOW_ROLES[0], *WINDOW_ROLES[1])


class Candidate(NamedTuple):
    score: float
    role: str
    column: Column


def candidates_in(table: Table, columns: list[Column]) -> list[Candidate]:
    """The best first."""
    found = [
        Candidate(score + (role in POSITION_ROLES[0] and column_sniffing.holds_degrees(column)) / 2, role, column)
        for column in columns
        for role, score in roles_of(column.header).items()
        if column_sniffing.fits(role, column, score)
    ]
    found += [Candidate(SURE + 2, "open", c) for c in _minimums(table) if column_sniffing.fits("open", c, 0)]
    if tool := tool_of(table):
        named = ((tool.roles.get(column.header.lower()), column) for column in columns)
        found += [Candidate(SURE, role, c) for role, c in named if role and column_sniffing.fits(role, c, 0)]
    has_load = any(role in LOAD_ROLES and is_understood(column) and column.sample for _, role, column in found)
    sides = {role for _, role, _ in found}
    trusted = [candidate for candidate in found if _is_trusted(candidate, has_load, sides, table)]
    return sorted(trusted, key=lambda candidate: -candidate.score + 5 * (not candidate.column.sample))


def is_understood(column: Column) -> bool:
    return UNKNOWN not in meanings_of(column.header)


def _is_trusted(candidate: Candidate, has_load: bool, sides: set[str], table: Table) -> bool:
    """A word that we do not know may change a header's meaning, so the table must bear the role out."""
    _, role, column = candidate
    said = set(meanings_of(column.header))
    if role in LOAD_ROLES:
        has_own_unit = role == "volume" and measure_in(column.header).unit
        understood = is_understood(column) or not has_load or bool(has_own_unit)
        return understood and not column_sniffing.is_running_total(column, table.columns)
    if role in _TIMES and "depot" in said and len(column.sample) > 2 and len(set(column.sample)) == 1:
        return len(table.rows) < 4 or all("depot" in meanings_of(c.header) for c in table.columns[:1])
    if is_understood(column) or role not in (*_TIMES, "service"):
        return True
    if role == "service":
        return "service" in said and bool(said & {"time", "duration", "minutes", "seconds", "hours"})
    paired = role.startswith("window") or sides >= {"open", "close"}
    return "window" in said or (paired and not column_sniffing.holds_timestamps(column))


def _minimums(table: Table) -> list[Column]:
    """Min means minutes, unless a column with max in its place closes the window."""
    closing = {words_of(column.header) for column in table.columns if "close" in roles_of(column.header)}
    as_maximums = ((c, tuple("max" if word == "min" else word for word in words_of(c.header))) for c in table.columns)
    return [column for column, words in as_maximums if words in closing and words != words_of(column.header)]
