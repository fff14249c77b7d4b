"""Rows that have an address in place of a position."""

from crpso.readers.columns.column_roles import ADDRESS_ROLES, POSITION_ROLES, has_position
from crpso.readers.columns.table import Roles, Table, narrowed
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report
from crpso.readers.rows.amounts import Amounts
from crpso.readers.rows.locations import Locations, locations_of


def locations_with_addresses(
    table: Table, roles: Roles, amounts: Amounts, options: ReadOptions, report: Report
) -> Locations:
    """A position in the file always comes before the address beside it."""
    if options.locate is None or "address" not in roles:
        return locations_of(roles, amounts, options, report, table.grid.benchmark)
    every, has_columns = range(len(table.rows)), has_position(set(roles))
    columns = [roles[role] for form in POSITION_ROLES for role in form if role in roles and has_columns]
    lacking = [at for at in every if all(is_blank(column.cells[at]) for column in columns)]
    points = dict.fromkeys(every, (0.0, 0.0))
    if len(lacking) < len(every):
        rest, own_roles = narrowed(table, roles, {table.rows[at] for at in lacking})
        given = locations_of(own_roles, amounts, options, report, table.grid.benchmark)
        if not lacking:
            return given
        if given.coordinates == "planar":
            return locations_of(roles, amounts, options, report, table.grid.benchmark)
        index = {row: at for at, row in enumerate(table.rows)}
        points.update(zip((index[row] for row in rest.rows), given.points, strict=True))

    street = roles["address"]
    addresses = {at: _address(roles, at) for at in lacking if not is_blank(street.cells[at])}
    outcomes = dict(zip(addresses, options.locate(list(addresses.values())), strict=True)) if addresses else {}
    for at in lacking:
        outcome = outcomes.get(at, "gives no address, and the row has no position. Give one of them")
        if isinstance(outcome, str):
            report.bad_cells.append(street.bad(at, outcome)._replace(value=addresses.get(at, "")))
        else:
            points[at] = outcome
    which = "The" if len(lacking) == len(every) else f"{len(lacking):,} of the"
    report.note(f"{which} positions come from the addresses, with map data © OpenStreetMap contributors.")
    return Locations("geographic", list(points.values()))


def _address(roles: Roles, at: int) -> str:
    street, number, postcode, city = (
        "" if role not in roles or is_blank(roles[role].cells[at]) else str(roles[role].cells[at])
        for role in ADDRESS_ROLES
    )
    if city and "," in street and street.casefold().endswith(city.casefold()):
        return street  # which is the whole address already
    return ", ".join(filter(None, [f"{street} {number}".strip(), f"{postcode} {city}".strip()]))
