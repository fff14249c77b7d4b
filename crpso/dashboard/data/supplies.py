"""The ways to supply a depot, yards or a fleet that are not rows of a table."""

from dataclasses import replace
from itertools import count

from crpso.dashboard.data.draft import adopt, edit, has_edited_stops, source_of
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model import Depot, VehicleType, Window, Yard
from crpso.readers.building import row_types, side_files
from crpso.readers.building.assembly import default_slots, slots_of
from crpso.readers.building.fleet_size import enough_vehicles
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report


def place_depot(space: Workspace, x: float, y: float, hours: Window | None = None, name: str | None = None) -> None:
    """What is not given stays as it was."""
    depot = space.problem.depot or Depot(id="depot", x=x, y=y)
    opens, closes = hours or (depot.open, depot.close)
    edit(space, depot=replace(depot, x=x, y=y, open=opens, close=closes, name=depot.name if name is None else name))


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
    depot = row_types.depot_of(side_files.read_depot(content, space.problem.coordinates, ReadOptions(), report), report)
    edit(space, depot=depot, notes=tuple(report.notes))


def load_yards(space: Workspace, content: bytes) -> None:
    report, problem = Report(), space.problem
    rows = side_files.read_yards(content, problem.coordinates, ReadOptions(), report)
    yards = row_types.yards_of(rows, slots_of(rows, len(problem.vehicles), None, report), report)
    edit(space, yards=tuple(yards), notes=tuple(report.notes))


def load_fleet(space: Workspace, content: bytes) -> None:
    report = Report()
    fleet = side_files.read_fleet(content, space.problem.coordinates, ReadOptions(), report)
    edit(space, fleet=tuple(fleet), notes=tuple(report.notes))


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
        depot=problem.depot and replace(problem.depot, x=problem.depot.y, y=problem.depot.x),
        customers=tuple(replace(stop, x=stop.y, y=stop.x) for stop in problem.customers),
        yards=tuple(replace(yard, x=yard.y, y=yard.x) for yard in problem.yards),
    )
