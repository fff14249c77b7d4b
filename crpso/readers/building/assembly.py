"""Puts the rows of a file, any second files and the user's options together as a problem."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from crpso.errors import InputError
from crpso.model import Coordinates, Customer, Problem, Travel, VehicleType
from crpso.model.problem import MOST_STOPS
from crpso.readers.building import row_types, side_files
from crpso.readers.building.depots import take_all_depots, with_their_depots
from crpso.readers.building.equal_fleet import equal_fleet
from crpso.readers.building.fleets import with_fleet
from crpso.readers.building.load_matching import units_in
from crpso.readers.building.night_shifts import across_midnight
from crpso.readers.building.position_outliers import position_outliers
from crpso.readers.building.problem_warnings import ASSUMED_SLOTS, NO_SERVICE, problem_warnings
from crpso.readers.building.stated_rules import with_stated_rules
from crpso.readers.columns.fleet_layout import FleetLayout
from crpso.readers.columns.layout import Layout
from crpso.readers.columns.load_headers import Measure
from crpso.readers.columns.shared_columns import roles_beside, shared_roles
from crpso.readers.columns.table import Roles
from crpso.readers.options import ReadOptions
from crpso.readers.questions import Question
from crpso.readers.report import Report, listed
from crpso.readers.rows.parsed_rows import Entries, Entry, entries_of
from crpso.readers.values.measures import UNITS
from crpso.travel import GreatCircles, StraightLines
from crpso.travel.estimates import ProjectedLines

LEAST_SLOTS = 3  # the paper's yards


class Reading(NamedTuple):
    """`fleet` is the layout of a fleet's file or sheet, if there was one."""

    problem: Problem
    questions: tuple[Question, ...]
    fleet: FleetLayout | None
    roles: Roles


def problem_of(layout: Layout, options: ReadOptions, name: str = "") -> Problem:
    return reading_of(layout, options, name).problem


def reading_of(layout: Layout, options: ReadOptions, name: str = "", usual: Problem | None = None) -> Reading:
    """The list may name the depots, skills and loads of the `usual` day."""
    report = Report(list(layout.notes), questions=list(layout.questions))
    if fleet_layout := _fleet_layout(layout, options, report):
        roles, fleet_layout.roles = shared_roles(layout, fleet_layout, options)
        layout = replace(layout, roles=roles)
    elif usual:
        layout = replace(layout, roles=roles_beside(layout, usual, options))
    entries = entries_of(layout, options, report)
    coordinates, rows = entries.coordinates, list(entries.rows)
    on_earth = coordinates == "geographic" or entries.position_unit is not None
    benchmark = not on_earth and layout.is_benchmark
    depots = take_all_depots(rows, layout, entries, options, report)
    if usual and usual.other_depots and usual.coordinates == coordinates:
        own, known = {depot.id for depot in depots}, {depot.id for depot in usual.depots}
        depots += [depot for depot in usual.depots if depot.id not in own and own <= known]
    yard_rows = _yard_rows(rows, layout, coordinates, benchmark, options, report)
    if len(rows) > MOST_STOPS:
        raise InputError(f"The file has {len(rows):,} stops. Split it into lists of at most {MOST_STOPS:,}.")
    with_their_depots(rows, layout, depots, options, report)
    customers = row_types.customers_of(rows, options.service, report)
    if not customers:
        raise InputError("The file has no customers: its rows are all depots or yards.")

    given = list(options.fleet) if isinstance(options.fleet, list | tuple) else None
    measures = dict(entries.measures)
    if not fleet_layout and not any(math.isfinite(kind.volume) for kind in given or ()):
        customers = _with_a_demand(customers, measures, report)
    if not measures:
        report.note("No column gives a demand, so every load counts as 0 (--column demand=HEADER).")
    problem = Problem(
        name=name,
        coordinates=coordinates,
        travel=_travel(entries, options, report),
        depot=depots[0] if depots else None,
        other_depots=tuple(depots[1:]),
        customers=tuple(customers),
        units=units_in(measures),
    )
    if fleet_layout:
        problem = with_fleet(problem, side_files.read_fleet(fleet_layout, on_earth, options, report), report, measures)
        given = list(problem.fleet)
    elif given is None:
        # The size of the fleet depends on which day the windows fall on.
        given = equal_fleet(across_midnight(problem, Report()), layout, entries, benchmark, options, report)
    problem = across_midnight(_with_ends(problem, given, yard_rows, options, report), report)
    problem = with_aim(with_stated_rules(problem, layout.table.grid.stated, options, report), options)
    warnings = problem_warnings(problem)
    if options.service is not None:
        warnings = [warning for warning in warnings if warning != NO_SERVICE]
    questions = (*report.questions, *[Question("service", NO_SERVICE)] * (NO_SERVICE in warnings))
    notes = (*position_outliers(problem), *report.notes, *warnings)
    return Reading(replace(problem, notes=notes), questions, fleet_layout, layout.roles)


def with_aim(problem: Problem, options: ReadOptions) -> Problem:
    """The aim and the margin, where the options give them."""
    given = {name: value for name in ("aim", "margin") if (value := getattr(options, name)) is not None}
    return replace(problem, **given) if given else problem


def _with_ends(
    problem: Problem, fleet: list[VehicleType], yard_rows: list[Entry], options: ReadOptions, report: Report
) -> Problem:
    if options.max_shift is not None:
        fleet = [replace(kind, max_shift=min(kind.max_shift, options.max_shift)) for kind in fleet]
    vehicles = sum(kind.count for kind in fleet) or options.vehicles or 0
    yards = row_types.yards_of(yard_rows, slots_of(yard_rows, vehicles, options.slots, report), report)
    return replace(problem, yards=tuple(yards), fleet=tuple(fleet), end=options.end or ("yard" if yards else "open"))


def default_slots(vehicles: int, yards: int) -> int:
    return max(LEAST_SLOTS, math.ceil(vehicles / max(1, yards)))


def _yard_rows(
    rows: list[Entry], layout: Layout, coordinates: Coordinates, benchmark: bool, options: ReadOptions, report: Report
) -> list[Entry]:
    """Remove the yards' rows from `rows`, and return those that are to be used."""
    marked = [row for row in rows if row.kind == "yard"]
    rows[:] = [row for row in rows if row.kind != "yard"]
    source = options.yards if options.yards is not None else layout.side_sheets.get("yard")
    if isinstance(source, str) and source.strip().lstrip("-").isdecimal() and len(source) < 10:
        source = replace(options, yards=int(source)).yards
    if source is not None and not isinstance(source, int):
        if marked:
            report.note(f"The {len(marked)} yards in the list itself are used too.")
        return marked + side_files.read_yards(source, coordinates, options, report)
    if marked:
        if source is not None and source < len(marked):
            report.note(f"Only {source} of the {len(marked)} rows marked as yards are used, as asked.")
        elif source is not None and source > len(marked):
            raise InputError(f"{source} yards are asked for, but the file marks {len(marked)}. Add their rows.")
        return marked[:source]
    count = source if source is not None else len(rows) // 10 if benchmark else 0
    if count >= len(rows) > 0:
        raise InputError(
            f"{count} yards would leave none of the {len(rows)} rows as customers. Ask for fewer (--yards)."
        )
    if not count:
        return []
    report.note(f"The last {count} rows are yards, so their demand and windows are not used (--yards).")
    yards, rows[-count:] = rows[-count:], []
    return [replace(row, windows=()) for row in yards]


def slots_of(yards: list[Entry], vehicles: int, asked: int | None, report: Report) -> list[int]:
    if asked is not None:
        return [asked] * len(yards)
    usual = default_slots(vehicles, len(yards))
    if lacking := sum(yard.slots is None for yard in yards):
        which = "each yard" if lacking == len(yards) else listed([yard.label for yard in yards if yard.slots is None])
        report.note(f"{ASSUMED_SLOTS}, so {usual} are assumed for {which} (--slots).")
    return [usual if yard.slots is None else int(yard.slots) for yard in yards]


def _travel(entries: Entries, options: ReadOptions, report: Report) -> Travel:
    given = {name: value for name in ("speed", "detour") if (value := getattr(options, name)) is not None}
    if entries.coordinates == "geographic" or entries.position_unit:
        if options.rounding not in (None, "none"):
            report.note("Only legs on a plane are rounded, so the rounding is not used.")
        if entries.position_unit:
            return ProjectedLines(unit_km=UNITS[entries.position_unit].size, **given)
        return GreatCircles(**given)
    if given:
        report.note("Speed and detour are not used on a plane, where time equals distance.")
    return StraightLines(options.rounding or "none")


def _with_a_demand(customers: list[Customer], measures: dict[str, Measure], report: Report) -> list[Customer]:
    """A plain capacity limits the only load there is."""
    if "demand" in measures or not any(customer.volume for customer in customers):
        return customers
    report.note("There is no demand but the volume, so the capacity limits the volume (--column demand=HEADER).")
    measures["demand"] = measures.pop("volume")
    return [replace(customer, demand=customer.volume, volume=0.0) for customer in customers]


def _fleet_layout(layout: Layout, options: ReadOptions, report: Report) -> FleetLayout | None:
    equal = options.vehicles is not None or options.capacity is not None
    if options.fleet is not None and equal:
        raise InputError("The fleet is given twice. Give either its types, or a number of vehicles and their capacity.")
    source = options.fleet if options.fleet is not None else layout.side_sheets.get("fleet")
    if source is None or (isinstance(source, Sequence) and not isinstance(source, str | bytes)):
        return None
    if equal:
        report.note("The workbook's sheet of vehicles is not used, since the fleet was given.")
        return None
    return side_files.fleet_layout(source, options, report)
