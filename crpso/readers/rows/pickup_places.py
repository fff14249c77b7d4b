"""Orders that name where they are collected. One place for all is the depot; a place for each is another problem."""

from crpso.readers.columns.column_roles import roles_of
from crpso.readers.columns.column_sniffing import holds_degrees, holds_numbers, holds_positions
from crpso.readers.columns.table import Column, Roles, Table
from crpso.readers.columns.words import meanings_of
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.report import ColumnsNeededError, quoted
from crpso.readers.values.positions import parse_angle

_AXES = {"latitude", "longitude", "x", "y"}


def shared_origin(table: Table, roles: Roles, options: ReadOptions) -> tuple[float, float] | None:
    """The (longitude, latitude) that all orders come from, if their columns give one."""
    if any(_says_origin(roles[role]) for role in (*_AXES, "position") if role in roles) and options.columns:
        return None  # the user plans the collections themselves
    unused = [column for column in table.columns if column not in roles.values() and not options.ignores(column.title)]
    origin: dict[str, float] = {}
    for column in unused:
        said = set(meanings_of(column.header))
        if not _is_place(column, said):
            continue
        values = {cell.casefold(): row for row, cell in zip(column.rows[::-1], column.cells[::-1], strict=True)}
        rows = sorted(row for cell, row in values.items() if not is_blank(cell))
        if len(rows) > 1 and _says_origin(column):
            raise ColumnsNeededError(
                f"Row {rows[1]}, column {quoted(column.title)}: the orders each have their own pickup address, and a "
                "pickup tied to a delivery elsewhere is not planned. If all goods are loaded at the depot, remove "
                "the pickup's columns or mark them as no rule (--ignore HEADER)."
            )
        if len(rows) == 1 and (_says_origin(column) or "depot" in said) and (angle := parse_angle(column.sample[0])):
            origin |= dict.fromkeys(roles_of(column.header), angle.value)
    if abs(origin.get("latitude", 91)) <= 90 and abs(origin.get("longitude", 181)) <= 180:
        return origin["longitude"], origin["latitude"]
    return None


def _says_origin(column: Column) -> bool:
    said = set(meanings_of(column.header))
    return (
        bool(said & {"pickup", "origin"} or (said & {"from"} and said & (_AXES | {"address"}))) and "depot" not in said
    )


def _is_place(column: Column, said: set[str]) -> bool:
    if not column.sample:
        return False
    if said & _AXES:
        return holds_degrees(column) or holds_numbers(column)
    return "address" in said or holds_positions(column) or said == {"pickup", "position"}
