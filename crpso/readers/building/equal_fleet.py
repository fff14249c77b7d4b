"""A fleet of equal vehicles, from the options or from what the list says in passing."""

import math
from collections import Counter
from dataclasses import replace

from crpso.model import Problem, VehicleType
from crpso.readers.building.fleet_size import enough_vehicles
from crpso.readers.building.problem_warnings import ASSUMED_VEHICLES
from crpso.readers.columns.column_sniffing import holds_numbers
from crpso.readers.columns.layout import Layout
from crpso.readers.columns.load_headers import measure_in
from crpso.readers.columns.preambles import stated_fleet
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, listed, quoted
from crpso.readers.rows.parsed_rows import Entries
from crpso.readers.values.measures import converted, measure_of


def equal_fleet(
    problem: Problem, layout: Layout, entries: Entries, benchmark: bool, options: ReadOptions, report: Report
) -> list[VehicleType]:
    table = layout.table
    largest = max(entry.demand or 0.0 for entry in entries.rows)
    stated = stated_fleet(table.preamble, len(table.rows), largest, benchmark, Report() if options.capacity else report)
    capacity = options.capacity or table.grid.capacity or _in_list(problem, layout, entries, report) or stated.capacity
    count = options.vehicles or table.grid.vehicles or entries.vehicles or stated.vehicles
    if capacity is None and not _may_have_loads(layout, entries):
        capacity = math.inf
    if capacity is None:
        return []
    kind = VehicleType(count=count or 0, capacity=capacity, max_shift=options.max_shift or math.inf)
    if problem.other_depots:
        return spread_over_depots(problem, kind, report)
    quarter = math.ceil((len(entries.rows) - 1) / 4)  # Solomon's own fleets
    return [kind if count else enough_vehicles(problem, kind, report, usual=quarter if benchmark else 0)]


def spread_over_depots(problem: Problem, kind: VehicleType, report: Report) -> list[VehicleType]:
    """In proportion to the stops that each depot holds the goods for, or is nearest to. A count of 0 means enough."""
    depots = problem.depots
    nearest = problem.travel.table(depots, problem.customers).distance.argmin(axis=0)
    homes = [stop.depot or depots[at].id for stop, at in zip(problem.customers, nearest, strict=True)]
    counts: Counter[str] = Counter()
    if kind.count:
        stops = Counter(homes)
        for _ in range(kind.count):
            counts[max(stops, key=lambda home: (not counts[home], stops[home] / (counts[home] + 0.5)))] += 1
    for depot in () if kind.count else depots:
        if own := tuple(
            replace(s, depot=None) for s, home in zip(problem.customers, homes, strict=True) if home == depot.id
        ):
            alone = replace(problem, depot=depot, other_depots=(), customers=own)
            counts[depot.id] = enough_vehicles(alone, kind, Report()).count
    shares = listed([f"{counts[depot.id]} at {quoted(depot.label)}" for depot in depots], 10)
    start = "The vehicles are shared among the depots" if kind.count else f"{ASSUMED_VEHICLES}, so some are assumed"
    report.note(f"{start}: {shares}. To place them yourself, give the fleet a column depot (--fleet FILE).")
    return [
        replace(kind, name=f"Vehicle at {depot.label}", count=counts[depot.id], depot=depot.id)
        for depot in depots
        if counts[depot.id]
    ]


def _in_list(problem: Problem, layout: Layout, entries: Entries, report: Report) -> float | None:
    """The capacity in a column of the list, in the demand's unit."""
    if entries.capacity is None:
        return None
    column, unit = layout.roles["capacity"], problem.units.get("demand", "")
    own = measure_in(column.header).unit
    if own and unit and measure_of(own) != measure_of(unit):
        report.note(f"{quoted(column.title)} is not used, since the orders are in {unit} (--capacity).")
        return None
    return converted(entries.capacity, own, unit)


def _may_have_loads(layout: Layout, entries: Entries) -> bool:
    """A column of numbers that nothing explains might be the demand under a strange name."""
    unexplained = [column for column in layout.table.columns if column not in layout.roles.values()]
    return bool(entries.measures) or any(map(holds_numbers, unexplained))
