"""The columns that the user has chosen for roles."""

from collections.abc import Collection, Mapping

from crpso.errors import InputError
from crpso.readers.columns.column_roles import SKILL, UNIT
from crpso.readers.columns.load_headers import FURTHER_LOAD
from crpso.readers.columns.table import Column, Table
from crpso.readers.options import NONE
from crpso.readers.report import listed, quoted

_ALIASES = {"lat": "latitude", "lon": "longitude", "lng": "longitude"}


def chosen_columns(
    table: Table, choices: Mapping[str, str | int | None] | None, known: Collection[str]
) -> dict[str, Column | None]:
    """None is the choice that no column has the role."""
    chosen = {_role(role, known): _column(table, choice) for role, choice in (choices or {}).items()}
    for column in filter(None, chosen.values()):
        both = [role for role, other in chosen.items() if other is column]
        if len(both) > 1 and not set(both) <= {"id", "name", "address"}:
            raise InputError(f"Column {quoted(column.title)} is chosen as {listed(both)}. Choose it for one of them.")
    return chosen


def _role(name: str, known: Collection[str]) -> str:
    role = _ALIASES.get(name.strip().lower(), name.strip().lower())
    kind, _, rest = role.partition(":")
    is_named = kind + ":" in (FURTHER_LOAD, SKILL, UNIT) and rest and role not in ("load:demand", "load:volume")
    if role not in known and not is_named:
        raise InputError(
            f"A column cannot be the {quoted(name)}. It can be: {', '.join(known)}, load:NAME, skill:NAME."
        )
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
