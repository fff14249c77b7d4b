"""The ways to supply a depot, yards or a fleet that are not rows of a table."""

import re
from dataclasses import replace
from itertools import count

from crpso.dashboard.addresses import place_address
from crpso.dashboard.data.draft import adopt, edit, has_edited_stops, source_of
from crpso.dashboard.data.typed import typed_position
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model import Depot, VehicleType, Window, Yard
from crpso.readers.building import row_types, side_files
from crpso.readers.building.assembly import default_slots, slots_of
from crpso.readers.building.fleet_size import enough_vehicles
from crpso.readers.building.fleets import with_fleet
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report


def position_of(space: Workspace, text: str) -> tuple[float, float]:
    """A typed position or address, as (x, y)."""
    try:
        return typed_position(text, space.problem.geographic)
    except InputError:
        if space.problem.geographic and re.search(r"[^\W\d]{3}", text):
            return place_address(space, text)
        raise


def place_depot(space: Workspace, x: float, y: float, hours: Window | None = None, name: str | None = None) -> None:
    """What is not given stays as it was."""
    depot = space.problem.depot or Depot(id="depot", x=x, y=y)
    opens, closes = hours or (depot.open, depot.close)
    edit(space, depot=replace(depot, x=x, y=y, open=opens, close=closes, name=depot.name if name is None else name))


def add_depot(space: Workspace, x: float, y: float, name: str = "") -> None:
    """It starts with the first depot's hours."""
    depots = space.problem.depots
    label = name or next(text for n in count(2) if (text := f"Depot {n}") not in {depot.id for depot in depots})
    edit(space, depots=(*depots, Depot(id=label, x=x, y=y, open=depots[0].open, close=depots[0].close)))


def add_yard(space: Workspace, x: float, y: float) -> None:
    problem = space.problem
    label = next(label for number in count(1) if (label := f"Yard {number}") not in problem.yard_by_id)
    slots = default_slots(len(problem.vehicles) - sum(yard.slots for yard in problem.yards), 1)
    edit(space, yards=(*problem.yards, Yard(id=label, x=x, y=y, slots=slots)))


def set_equal_fleet(space: Workspace, capacity: float, vehicles: int | None) -> None:
    report, kind = Report(), VehicleType(count=vehicles or 0, capacity=capacity)
    if not vehicles and not space.problem.customers:
        raise InputError("Give the number of vehicles, or add stops first.")
    kind = kind if vehicles else enough_vehicles(space.problem, kind, report)
    edit(space, fleet=(kind,), notes=tuple(report.notes))


def load_depot(space: Workspace, content: bytes) -> None:
    report = Report()
    rows = side_files.read_depots(content, space.problem.coordinates, ReadOptions(), report)
    depot, *others = row_types.depots_of(rows, report)
    edit(space, depot=depot, other_depots=tuple(others), notes=tuple(report.notes))


def load_yards(space: Workspace, content: bytes) -> None:
    report, problem = Report(), space.problem
    rows = side_files.read_yards(content, problem.coordinates, ReadOptions(), report)
    yards = row_types.yards_of(rows, slots_of(rows, len(problem.vehicles), None, report), report)
    edit(space, yards=tuple(yards), notes=tuple(report.notes))


def load_fleet(space: Workspace, content: bytes) -> None:
    report = Report()
    problem, options = space.problem, ReadOptions()
    fleet = side_files.read_fleet(side_files.fleet_layout(content, options), problem.geographic, options, report)
    problem = with_fleet(problem, fleet, report)
    edit(space, fleet=problem.fleet, customers=problem.customers, units=problem.units, notes=tuple(report.notes))


def swap_axes(space: Workspace) -> None:
    """What the file gave is swapped. A depot or yard that was clicked or typed since is where the user meant."""
    source, problem = source_of(space), space.problem
    if source and not has_edited_stops(space):
        swapped = source.choosing(swap=not source.options.swap)
        if isinstance(swapped.outcome, InputError):
            raise InputError("They cannot be swapped: a latitude would be beyond 90°.")
        adopt(space, swapped, again=True)
        return
    edit(
        space,
        depots=tuple(replace(depot, x=depot.y, y=depot.x) for depot in problem.depots),
        customers=tuple(replace(stop, x=stop.y, y=stop.x) for stop in problem.customers),
        yards=tuple(replace(yard, x=yard.y, y=yard.x) for yard in problem.yards),
    )
