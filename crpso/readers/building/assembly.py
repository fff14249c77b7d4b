"""Puts the rows of a file, any second files and the user's options together as a problem."""

import math
from collections.abc import Sequence
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Coordinates, Customer, Depot, Problem, Travel, VehicleType
from crpso.model.problem import MOST_STOPS
from crpso.readers.building import row_types, side_files
from crpso.readers.building.fleet_size import enough_vehicles
from crpso.readers.building.night_shifts import across_midnight
from crpso.readers.building.position_outliers import position_outliers
from crpso.readers.building.problem_warnings import ASSUMED_SLOTS, problem_warnings
from crpso.readers.building.stated_rules import with_stated_rules
from crpso.readers.columns.column_sniffing import holds_numbers
from crpso.readers.columns.layout import Layout
from crpso.readers.columns.preambles import stated_fleet
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, listed
from crpso.readers.rows.parsed_rows import Entries, Entry, entries_of
from crpso.travel import GreatCircles, StraightLines

LEAST_SLOTS = 3  # the paper's yards


def problem_of(layout: Layout, options: ReadOptions, name: str = "") -> Problem:
    report = Report(list(layout.notes))
    entries = entries_of(layout, options, report)
    coordinates, rows = entries.coordinates, list(entries.rows)
    benchmark = coordinates == "planar" and layout.is_benchmark
    depot = _depot(rows, layout, coordinates, options, report)
    yard_rows = _yard_rows(rows, layout, coordinates, benchmark, options, report)
    if len(rows) > MOST_STOPS:
        raise InputError(f"The file has {len(rows):,} stops. Split it into lists of at most {MOST_STOPS:,}.")
    customers = row_types.customers_of(rows, report)
    if not customers:
        raise InputError("The file has no customers: its rows are all depots or yards.")
    travel = _travel(coordinates, options, report)

    fleet = _listed_fleet(layout, coordinates, options, report)
    customers = with_loads(customers, layout, fleet, report)
    problem = Problem(name=name, coordinates=coordinates, travel=travel, depot=depot, customers=tuple(customers))
    if fleet is None:
        # The size of the fleet depends on which day the windows fall on.
        fleet = _equal_fleet(across_midnight(problem, Report()), layout, entries, benchmark, options, report)
    if options.max_shift is not None:
        fleet = [replace(kind, max_shift=min(kind.max_shift, options.max_shift)) for kind in fleet]
    vehicles = sum(kind.count for kind in fleet) or options.vehicles or 0
    yards = row_types.yards_of(yard_rows, slots_of(yard_rows, vehicles, options.slots, report), report)

    end = options.end or ("yard" if yards else "open")
    problem = across_midnight(replace(problem, yards=tuple(yards), fleet=tuple(fleet), end=end), report)
    problem = with_stated_rules(problem, layout.table.grid.stated, options, report)
    return replace(problem, notes=(*position_outliers(problem), *report.notes, *problem_warnings(problem)))


def default_slots(vehicles: int, yards: int) -> int:
    return max(LEAST_SLOTS, math.ceil(vehicles / max(1, yards)))


def _depot(
    rows: list[Entry], layout: Layout, coordinates: Coordinates, options: ReadOptions, report: Report
) -> Depot | None:
    typed = side_files.typed_position(options.depot, coordinates)
    source = None if typed or isinstance(options.depot, tuple) else options.depot
    ids = {label for row in rows for label in (row.id, row.name)}
    sheet = layout.side_sheets.get("depot") if options.depot is None and options.depot_row not in ids else None
    for_main = replace(options, depot=(0, 0), depot_row=None) if source is not None or sheet else options
    row = row_types.take_depot(rows, for_main, coordinates == "planar", report)
    if row and (typed or source is not None or sheet):
        report.note(f"The depot that was given takes the place of {row.label}.")
    if (apart := source if source is not None else sheet) is not None:
        row = side_files.read_depot(apart, coordinates, options, report)
    depot = row_types.depot_of(row, report) if row else None
    if typed:
        depot = replace(depot, x=typed[0], y=typed[1]) if depot else Depot(id="depot", x=typed[0], y=typed[1])
    return depot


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


def _travel(coordinates: Coordinates, options: ReadOptions, report: Report) -> Travel:
    given = {name: value for name in ("speed", "detour") if (value := getattr(options, name)) is not None}
    if coordinates == "geographic":
        if options.rounding not in (None, "none"):
            report.note("Only legs on a plane are rounded, so the rounding is not used.")
        return GreatCircles(**given)
    if given:
        report.note("Speed and detour are not used on a plane, where time equals distance.")
    return StraightLines(options.rounding or "none")


def with_loads(
    customers: list[Customer], layout: Layout, fleet: Sequence[VehicleType] | None, report: Report
) -> list[Customer]:
    has_volume = any(customer.volume for customer in customers)
    volume_is_limited = any(math.isfinite(kind.volume) for kind in fleet or ())
    if has_volume and not volume_is_limited:
        if "demand" not in layout.roles:
            report.note(
                "There is no demand but the volume, so the capacity limits the volume (--column demand=HEADER)."
            )
            return [replace(customer, demand=customer.volume, volume=0.0) for customer in customers]
    elif "demand" not in layout.roles and not has_volume:
        report.note("No column gives a demand, so every load counts as 0 (--column demand=HEADER).")
    return customers


def _listed_fleet(
    layout: Layout, coordinates: Coordinates, options: ReadOptions, report: Report
) -> list[VehicleType] | None:
    equal = options.vehicles is not None or options.capacity is not None
    if options.fleet is not None and equal:
        raise InputError("The fleet is given twice. Give either its types, or a number of vehicles and their capacity.")
    if isinstance(options.fleet, list | tuple):
        return list(options.fleet)
    source = options.fleet if options.fleet is not None else layout.side_sheets.get("fleet")
    if source is None or (isinstance(source, Sequence) and not isinstance(source, str | bytes)):
        return None
    if equal:
        report.note("The workbook's sheet of vehicles is not used, since the fleet was given.")
        return None
    return side_files.read_fleet(source, coordinates, options, report)


def _equal_fleet(
    problem: Problem, layout: Layout, entries: Entries, benchmark: bool, options: ReadOptions, report: Report
) -> list[VehicleType]:
    table = layout.table
    largest = max(entry.demand or 0.0 for entry in entries.rows)
    stated = stated_fleet(table.preamble, len(table.rows), largest, benchmark, Report() if options.capacity else report)
    capacity = options.capacity or table.grid.capacity or entries.capacity or stated.capacity
    count = options.vehicles or table.grid.vehicles or entries.vehicles or stated.vehicles
    if capacity is None and not _may_have_loads(layout):
        capacity = math.inf
    if capacity is None:
        return []
    kind = VehicleType(count=count or 0, capacity=capacity, max_shift=options.max_shift or math.inf)
    quarter = math.ceil((len(entries.rows) - 1) / 4)  # Solomon's own fleets
    return [kind if count else enough_vehicles(problem, kind, report, usual=quarter if benchmark else 0)]


def _may_have_loads(layout: Layout) -> bool:
    """A column of numbers that nothing explains might be the demand under a strange name."""
    unexplained = [column for column in layout.table.columns if column not in layout.roles.values()]
    return bool(layout.roles.keys() & {"demand", "volume"}) or any(map(holds_numbers, unexplained))
