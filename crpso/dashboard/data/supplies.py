"""The ways to supply a depot, yards or a fleet that are not rows of a table."""

import re
from dataclasses import replace
from itertools import count

from crpso.dashboard.addresses import can_place, locator, place_address
from crpso.dashboard.data.draft import adopt, edit, has_edited_stops, source_of
from crpso.dashboard.data.set_ups import set_up_of
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.data.typed import typed_position
from crpso.dashboard.maps import MapEvent
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model import Depot, Problem, VehicleType, Window, Yard
from crpso.readers.building import row_types, side_files
from crpso.readers.building.assembly import default_slots, slots_of
from crpso.readers.building.fleet_size import enough_vehicles
from crpso.readers.building.fleets import with_fleet
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report


def position_of(space: Workspace, text: str, *, geographic: bool = False) -> tuple[float, float]:
    """A typed position or address, as (x, y). It is `geographic` if the current problem is."""
    geographic = geographic or space.problem.geographic
    try:
        return typed_position(text, geographic)
    except InputError:
        if geographic and re.search(r"[^\W\d]{3}", text):
            return place_address(space, text)
        raise


def clicked_point(event: MapEvent, *, geographic: bool) -> tuple[float, float]:
    x = (event.x + 180) % 360 - 180 if geographic and abs(event.x) > 180 else event.x  # the map repeats sideways
    return (round(x, 6), round(event.y, 6)) if geographic else (round(x, 2), round(event.y, 2))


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
    _match_named_depots(space)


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
    rows = side_files.read_depots(content, space.problem.coordinates, _options(space), report)
    depot, *others = row_types.depots_of(rows, report)
    edit(space, depot=depot, other_depots=tuple(others), notes=tuple(report.notes))
    _match_named_depots(space)


def load_yards(space: Workspace, content: bytes) -> None:
    report, problem = Report(), space.problem
    rows = side_files.read_yards(content, problem.coordinates, _options(space), report)
    yards = row_types.yards_of(rows, slots_of(rows, len(problem.vehicles), None, report), report)
    edit(space, yards=tuple(yards), notes=tuple(report.notes))


def load_fleet(space: Workspace, content: bytes) -> None:
    """Beside its list, a fleet's file can be corrected and read again."""
    problem, options, report = space.problem, ReadOptions(), Report()
    layout = side_files.fleet_layout(content, options)
    if source := source_of(space):
        source = _knowing_depots(source, problem).choosing(fleet=content, fleet_columns=None, fleet_units=None)
        set_up = source.set_up and replace(source.set_up, day=replace(source.set_up.day, fleet=()))
        adopt(space, replace(source, set_up=set_up), again=True, renewed=["fleet"])
        return
    fleet = side_files.read_fleet(layout, problem.geographic, options, report)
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


def _options(space: Workspace) -> ReadOptions:
    return ReadOptions(locate=locator(space) if can_place(space) else None)


def _knowing_depots(source: SourceFile, problem: Problem) -> SourceFile:
    return replace(
        source, by_hand=set_up_of("", replace(problem, fleet=(), pins=())).day if problem.other_depots else None
    )


def _match_named_depots(space: Workspace) -> None:
    """A column of depots becomes a rule as soon as all that it names are there."""
    source = source_of(space)
    if source and any(
        "depot" in roles for roles in (source.roles, source.fleet_layout.roles if source.fleet_layout else ())
    ):
        source = _knowing_depots(source, space.problem)
        if source.by_hand and isinstance(source.outcome, Problem):
            adopt(space, source, again=True)
