"""Amounts with a unit: in the header, in each cell, in a column beside them, or as the user says."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from crpso.errors import InputError
from crpso.readers.columns.column_roles import UNIT
from crpso.readers.columns.load_headers import FURTHER_LOAD, Measure, measure_in, unit_named
from crpso.readers.columns.table import Roles
from crpso.readers.columns.unit_columns import duration_unit_named
from crpso.readers.formats.cells import is_blank
from crpso.readers.report import Report, listed, quoted
from crpso.readers.rows.amounts import Amounts, Values
from crpso.readers.values.measures import MINUTES_IN, UNITS, converted, measure_of
from crpso.readers.values.numbers import split_unit


class Quantity(NamedTuple):
    """A column's values, all in the measure's unit."""

    values: Values
    measure: Measure
    title: str


def is_load_role(role: str) -> bool:
    return role in ("demand", "capacity", "volume") or role.startswith(FURTHER_LOAD)


def load_of(role: str, roles: Roles, amounts: Amounts, chosen: Mapping[str, str] | None, report: Report) -> Quantity:
    name, unit = measure_in(roles[role].header)
    if chosen and role in chosen:
        unit = unit_named(chosen[role])
        if name in ("weight", "volume") and measure_of(unit) != name:
            raise InputError(f"{quoted(roles[role].title)} is a {name}, so its unit cannot be {quoted(chosen[role])}.")
    values, unit = in_one_unit(role, roles, amounts, unit, report)
    if role.startswith(FURTHER_LOAD):
        name = role.removeprefix(FURTHER_LOAD)
        unit = unit or ("" if name == "weight" or name.startswith("load ") else name)
    elif unit in UNITS or not name:
        name = measure_of(unit) or ("volume" if role == "volume" else "")
    return Quantity(values, Measure(name, unit), roles[role].title)


def in_one_unit(role: str, roles: Roles, amounts: Amounts, unit: str, report: Report) -> tuple[Values, str]:
    """`unit` is that of the bare numbers, if it is known."""
    column, beside = roles[role], roles.get(UNIT + role)
    own = {
        index: unit_named(split_unit(cell)[1] or (beside.cells[index] if beside else ""))
        for index, cell in enumerate(column.cells)
        if not is_blank(cell)
    }
    values = amounts.read(column, list(own), units=True)
    counts = Counter(name for index, name in own.items() if name and values[index])
    if not counts:
        return values, unit
    commonest = counts.most_common(1)[0][0]
    bare = unit or (commonest if len(counts) == 1 and counts.total() > len(own) / 2 else "")
    keeps_unit = unit and (measure_of(unit) == measure_of(commonest) or commonest not in UNITS)
    wanted = unit if keeps_unit else "kg" if "kg" in counts else commonest
    only_stray = not bare and len(counts) == 1
    for index, name in own.items():
        if not (value := values[index]):
            continue
        if only_stray and name:
            problem = "is not a plain number. Write one such as 12.5, or give the unit in the header"
        elif not (name or bare or only_stray):
            problem = f"has no unit, while other rows are in {listed(list(counts))}. Add its unit"
        elif not only_stray and measure_of(name or bare).removesuffix("s") != measure_of(wanted).removesuffix("s"):
            problem = (
                f"is in {name or bare}, which cannot be turned into {wanted}. Use one measure, or a column for each"
            )
        else:
            values[index] = converted(value, name or bare, wanted)
            continue
        values[index] = None
        report.bad_cells.append(column.bad(index, problem))
    if others := [name for name in counts if name != wanted and name in UNITS]:
        report.note(f"In {quoted(column.title)}, amounts in {listed(others)} were turned into {wanted}.")
    return values, wanted


def minutes_of(
    role: str, roles: Roles, amounts: Amounts, unit: str | None, likely: str | None, flag: str = "--service-unit"
) -> Values:
    """`unit` is the user's word for bare numbers, and `likely` a hint: see `Amounts.durations`."""
    column, beside = roles[role], roles.get(UNIT + role)
    if unit not in (None, *MINUTES_IN):
        raise InputError(f"The unit of {quoted(column.title)} must be one of: {', '.join(MINUTES_IN)}.")
    rows: dict[str | None, list[int]] = {}
    for index in range(len(column.cells)):
        rows.setdefault((beside and duration_unit_named(beside.cells[index])) or unit, []).append(index)
    values: Values = [None] * len(column.cells)
    for own, wanted in rows.items():
        found = amounts.durations(column, wanted, own, likely, flag)
        for index in wanted:
            values[index] = found[index]
    return values
