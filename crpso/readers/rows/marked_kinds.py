"""What the file itself marks each row as: a depot, a yard, a customer or a pickup."""

from crpso.readers.columns.column_sniffing import is_flag
from crpso.readers.columns.row_kinds import kind_mentioned, kind_of
from crpso.readers.columns.table import Column, Roles
from crpso.readers.columns.vocabulary import unaccented
from crpso.readers.columns.words import meanings_of
from crpso.readers.formats.cells import is_blank
from crpso.readers.report import Report, listed, quoted
from crpso.readers.values.cell_words import parse_flag


def marked_kinds(roles: Roles, loaded: list[bool], report: Report) -> list[str | None]:
    """`loaded` says which rows have ordered something."""
    kinds: list[str | None] = _by_type(roles["type"], loaded, report) if "type" in roles else [None] * len(loaded)
    if "is_depot" not in roles:
        return kinds
    flags = map(parse_flag, roles["is_depot"].cells)
    return [
        "depot" if flag else kind or ("customer" if "type" not in roles or flag is False else None)
        for flag, kind in zip(flags, kinds, strict=True)
    ]


def _by_type(column: Column, loaded: list[bool], report: Report) -> list[str | None]:
    said = set(meanings_of(column.header)) & {"depot", "yard"}
    if said and is_flag(column):
        return [min(said) if parse_flag(cell) else "customer" for cell in column.cells]
    # Where nothing has a load, only the whole cell can tell a timber yard from a yard.
    trades = {cell for cell, has_load in zip(column.cells, loaded, strict=True) if has_load}
    kinds = {
        cell: kind_of(cell) or (kind_mentioned(cell) if trades and cell not in trades else None)
        for cell in dict.fromkeys(column.cells)
    }
    if unknown := [quoted(cell, 30) for cell, kind in kinds.items() if kind is None and not is_blank(cell)]:
        report.note(
            f"Rows whose {quoted(column.title)} is {listed(unknown)} are customers. Write depot or yard for those."
        )
    # A warehouse or a car park that has ordered something is a customer.
    of_trades = bool(unknown) and column.header.lower() != "type"
    places = {cell: kind for cell, kind in kinds.items() if kind in ("depot", "yard")}
    loose = {cell for cell, kind in places.items() if of_trades or kind != unaccented(cell)}
    return [
        None if has_load and cell in loose else kinds[cell] for cell, has_load in zip(column.cells, loaded, strict=True)
    ]
