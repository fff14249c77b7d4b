"""A fleet's counts, rates, durations and distances, in the model's units."""

from collections.abc import Mapping

from crpso.errors import InputError
from crpso.model.units import format_amount
from crpso.readers.columns.column_roles import time_unit_of
from crpso.readers.columns.load_headers import length_unit_in, unit_named
from crpso.readers.columns.table import Roles
from crpso.readers.columns.words import meanings_of, words_of
from crpso.readers.options import ReadOptions
from crpso.readers.questions import Choice, Question
from crpso.readers.report import Report, quoted, rows_named
from crpso.readers.rows.amounts import Amounts, Values
from crpso.readers.rows.quantities import in_one_unit, minutes_of
from crpso.readers.values.measures import MINUTES_IN, UNITS, converted, measure_of, units_of
from crpso.travel import GreatCircles

_LONGEST_DAY_KM = 5_000  # a range beyond it is in metres


def fleet_numbers(
    roles: Roles, amounts: Amounts, on_earth: bool, options: ReadOptions, report: Report
) -> dict[str, Values]:
    """By the fields of `VehicleType`. On a plane, times and distances are plain numbers."""
    units, fields = options.fleet_units or {}, {}
    for role, column in roles.items():
        every = range(len(column.cells))
        if role in ("count", "max_stops", "max_trips", "speed_factor"):
            fields[role] = amounts.read(column, every, whole=role != "speed_factor")
        elif role in ("fixed_cost", "cost_per_km", "cost_per_hour"):
            fields[role] = _scaled(amounts.read(column, every, money=True), _rate_scale(role, roles, units, report))
        elif role in ("max_shift", "reload_minutes", "break_minutes"):
            unit = units.get(role) or (None if on_earth or time_unit_of(column.header) else "minutes")
            likely = "shift" if role == "max_shift" else None
            fields[role] = minutes_of(role, roles, amounts, unit, likely, f"--fleet-unit {role}=UNIT")
        elif role == "max_distance":
            fields[role] = _range(roles, amounts, on_earth, units, report)
        elif role == "speed" and "speed_factor" not in roles:
            usual = options.speed or (GreatCircles().speed if on_earth else 60.0)
            speeds, _ = in_one_unit(role, roles, amounts, "", report)
            in_miles = "mph" in (*words_of(column.header), *words_of(column.cells[0]), units.get(role))
            fields["speed_factor"] = _scaled(speeds, (UNITS["mi"].size if in_miles else 1) / usual)
            report.note(
                f"{quoted(column.title)} was read as an average speed: {format_amount(usual)} km/h takes the usual "
                "time, and half of it twice as long (--fleet-column speed=none)."
            )
    rates = fields.get("cost_per_km", [])
    if any(rates) and (blank := [roles["cost_per_km"].rows[at] for at, rate in enumerate(rates) if rate is None]):
        report.note(f"An empty cost per km counts as 1, in {rows_named(blank)}.")
    if any(fields.get("cost_per_hour", ())) and "cost_per_km" not in roles:
        report.note("It gives no cost per km, so each km costs 1 beside the hours. Add cost_per_km, which may be 0.")
    return fields


def _scaled(values: Values, factor: float) -> Values:
    return values if factor == 1 else [value and float(f"{value * factor:.12g}") for value in values]


def _length_unit(role: str, roles: Roles, units: Mapping[str, str]) -> str:
    if role not in units:
        return length_unit_in(roles[role].header)
    if measure_of(unit := unit_named(units[role])) != "length":
        raise InputError(f"The unit of {quoted(roles[role].title)} must be one of: {', '.join(units_of('length'))}.")
    return unit


def _rate_scale(role: str, roles: Roles, units: Mapping[str, str], report: Report) -> float:
    header, title = roles[role].header, quoted(roles[role].title)
    if role == "cost_per_km" and (unit := _length_unit(role, roles, units)) not in ("", "km"):
        report.note(f"{title} is for each {unit}, and was turned into a cost per km (--fleet-unit {role}=km).")
        return 1 / UNITS[unit].size
    if role != "cost_per_hour":
        return 1
    # ArcGIS's CostPerUnitTime is by the minute.
    span = units.get(role) or time_unit_of(header) or ("minutes" if "unit" in meanings_of(header) else "hours")
    if span not in MINUTES_IN:
        raise InputError(f"The unit of {title} must be one of: {', '.join(MINUTES_IN)}.")
    if span != "hours":
        report.note(f"{title} is by the {span[:-1]}, and was turned into a cost per hour (--fleet-unit {role}=hours).")
    return 60 / MINUTES_IN[span]


def _range(roles: Roles, amounts: Amounts, on_earth: bool, units: Mapping[str, str], report: Report) -> Values:
    column = roles["max_distance"]
    values, unit = in_one_unit("max_distance", roles, amounts, _length_unit("max_distance", roles, units), report)
    if unit and measure_of(unit) != "length":
        raise InputError(f"{quoted(column.title)} is in {unit}. Give the range in km, miles or metres.")
    if on_earth and not unit and (given := [value for value in values if value]):
        unit = "m" if min(given) > _LONGEST_DAY_KM else "km"
        note = f"{quoted(column.title)} has no unit, and was read as {unit} (--fleet-unit max_distance=UNIT)."
        choices = (
            Choice(name, {"fleet_units": {"max_distance": name}}) for name in dict.fromkeys([unit, "km", "mi", "m"])
        )
        report.ask(Question("unit", note, tuple(choices), column.title, column.first_values, of_fleet=True))
    return [value and converted(value, unit, "km") for value in values] if on_earth else values
