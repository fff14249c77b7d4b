"""Columns that give each row's unit, beside the column with the amounts."""

from crpso.readers.columns.column_roles import UNIT
from crpso.readers.columns.load_headers import FURTHER_LOAD, measure_in, unit_named
from crpso.readers.columns.table import Column, Roles
from crpso.readers.columns.words import meanings_of
from crpso.readers.values.measures import MINUTES_IN, UNITS, measure_of

_AMOUNTS = ("demand", "volume", "pickup", "capacity")
_DURATIONS = ("service", "max_shift", "break_minutes", "reload_minutes")


def unit_columns(free: list[Column], roles: Roles) -> Roles:
    found = {}
    for column in free:
        said = set(meanings_of(column.header))
        if not column.sample or ("unit" not in said and not said <= {"unknown", "pieces"}):
            continue
        # The amount usually stands just before its unit.
        fitting = [role for role in roles if _is_unit_of(column, role, roles[role], "unit" in said)]
        if fitting:
            found[UNIT + min(fitting, key=lambda role: abs(column.number - 0.6 - roles[role].number))] = column
    return found


def duration_unit_named(cell: str) -> str | None:
    return next((meaning for meaning in meanings_of(cell) if meaning in MINUTES_IN), None)


def _is_unit_of(column: Column, role: str, amounts: Column, says_unit: bool) -> bool:
    if role in _DURATIONS:
        return says_unit and all(map(duration_unit_named, column.sample))
    units = {unit_named(cell) for cell in column.sample}
    measures = {measure_of(unit) for unit in units & UNITS.keys()}
    if role == "max_distance":
        return measures == {"length"}
    is_load = role in _AMOUNTS or role.startswith(FURTHER_LOAD)
    if not is_load or not measures or "length" in measures or not (says_unit or units <= UNITS.keys()):
        return False
    measure = measure_in(amounts.header)
    return measure.name in measures or (not measure.name and (says_unit or measures <= {"weight", "volume"}))
