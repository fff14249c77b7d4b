"""A stop's loads and its rules beyond the window, column by column."""

from collections.abc import Sequence
from typing import Any

from crpso.errors import InputError
from crpso.readers.columns.column_roles import SKILL
from crpso.readers.columns.load_headers import FURTHER_LOAD
from crpso.readers.columns.table import Roles
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, quoted
from crpso.readers.rows.amounts import Amounts
from crpso.readers.rows.priorities import priorities_of
from crpso.readers.rows.quantities import Quantity, is_load_role, load_of
from crpso.readers.values.cell_words import parse_flag, parse_skills
from crpso.readers.values.measures import converted


def loads_of(roles: Roles, amounts: Amounts, options: ReadOptions, report: Report) -> dict[str, Quantity]:
    """By the model's names: demand, volume, each further measure, and the pickup, in the demand's unit."""
    loads = {
        role.removeprefix(FURTHER_LOAD): load_of(role, roles, amounts, options.units, report)
        for role in roles
        if (is_load_role(role) and role != "capacity") or role == "pickup"
    }
    pickup = loads.get("pickup")
    if pickup is None or not pickup.measure.name:
        return loads
    twin = next(
        (name for name, load in loads.items() if name != "pickup" and load.measure.name == pickup.measure.name), None
    )
    demand = loads.get("demand")
    if twin and twin != "demand":
        # The model carries pickups in the demand's measure, so that is the one that they share.
        loads["demand"] = loads.pop(twin)
        if demand:
            loads[demand.measure.name or demand.title.casefold()] = demand
    elif demand and demand.measure.name and not twin:
        raise InputError(
            f"{quoted(pickup.title)} is in {pickup.measure.name}, but {quoted(demand.title)} in {demand.measure.name}. "
            "Give both in one measure, or do not plan the pickups (--column pickup=none)."
        )
    unit = loads["demand"].measure.unit if "demand" in loads else ""
    values = [value and converted(value, pickup.measure.unit, unit) for value in pickup.values]
    return loads | {"pickup": pickup._replace(values=values)}


def rules_of(roles: Roles, amounts: Amounts, options: ReadOptions, report: Report) -> dict[str, Sequence[Any]]:
    """Each row's value for the fields of `Customer` that the list has a column for."""
    rules: dict[str, Sequence[Any]] = {}
    if "depot" in roles:
        rules["depot"] = [None if is_blank(cell) else str(cell) for cell in roles["depot"].cells]
    if "priority" in roles:
        rules["priority"] = priorities_of(roles["priority"], options.urgent, report)
    if "penalty" in roles:
        rules["penalty"] = amounts.read(roles["penalty"], range(len(roles["penalty"].cells)), money=True)
    if skills := skills_of(roles, report):
        rules["skills"] = skills
    return rules


def skills_of(roles: Roles, report: Report) -> list[frozenset[str]]:
    """From the column of words, and from each column of yes and no."""
    columns = []
    for role, column in roles.items():
        if role == "skills":
            if any(cell.startswith("#") for cell in column.cells):
                errors = (index for index, cell in enumerate(column.cells) if cell.startswith("#"))
                report.bad_cells += [column.bad(index, "is an error, not a skill. Correct it") for index in errors]
            parsed = {cell: frozenset() if is_blank(cell) else parse_skills(cell) for cell in set(column.cells)}
            columns.append([parsed[cell] for cell in column.cells])
        elif role.startswith(SKILL):
            flags = [False if is_blank(cell) else parse_flag(cell) for cell in column.cells]
            unread = (index for index, flag in enumerate(flags) if flag is None)
            report.bad_cells += [column.bad(index, "is neither yes nor no. Write one of them") for index in unread]
            columns.append([frozenset([role.removeprefix(SKILL)] if flag else []) for flag in flags])
    return [frozenset().union(*row) for row in zip(*columns, strict=True)]
