"""What requests to other route planners have in common, and how that becomes a table with stated rules."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, groupby
from typing import Any

from crpso.errors import InputError
from crpso.model import Depot, End, VehicleType
from crpso.model.places import MOST_WINDOWS
from crpso.readers.formats.cells import MOST_ROWS, Grid, exact, rows_from
from crpso.readers.formats.request_matrices import RequestMatrices, Spot, placed
from crpso.readers.formats.stated import StatedRules, further_loads
from crpso.readers.report import Report, listed, quoted

DAY = 86_400
_TIMESTAMPS = 100_000_000  # seconds; later times count from 1970


@dataclass(kw_only=True)
class Job:
    """Times are seconds. `rules` are further fields of `Customer`."""

    id: str
    name: str
    spot: Spot
    delivery: list[float]
    pickup: list[float]
    service: float
    windows: list[tuple[float, float]]
    rules: dict[str, Any]


@dataclass(kw_only=True)
class Vehicle:
    """`times` are fields of `VehicleType` that hold a time of day, in seconds, and `rules` its other fields."""

    name: str
    start: Spot
    end: Spot | None
    capacity: list[float]
    times: dict[str, float]
    rules: dict[str, Any]


@dataclass(kw_only=True)
class Request:
    tool: str
    jobs: list[Job]
    vehicles: list[Vehicle]
    untaken: Counter[str]
    matrices: RequestMatrices | None = None
    fewest_vehicles: bool = False
    report: Report = field(default_factory=Report)


def refuse_shipments(shipments: int) -> None:
    if shipments:
        raise InputError(
            f"The request has {shipments:,} shipments, each with its own pickup address, which cannot be planned. "
            "Remove them, or write those that start at the depot as plain deliveries."
        )


def grid_of_request(request: Request) -> Grid:
    """Row 1 is the first job. The depot and any yards follow the last."""
    jobs, report = request.jobs, request.report
    if len(jobs) > MOST_ROWS:
        return Grid(rows_from((0, [job.id]) for job in jobs))
    for repeated, times in Counter(job.id for job in jobs).most_common(1):
        if times > 1:
            raise InputError(f"{times} stops of the request have the id {quoted(repeated)}. Give each its own.")
    end, slots = _ends(request.vehicles, report)
    taken = {job.id for job in jobs}
    depots = dict(zip(dict.fromkeys(each.start for each in request.vehicles), _ids("depot", taken), strict=False))
    yards = dict(zip(slots, _ids("yard", taken), strict=False))
    spots = {job.id: job.spot for job in jobs} | {id: spot for ids in (depots, yards) for spot, id in ids.items()}
    geographic, points, matrices = placed(request.matrices, spots, report)

    midnight = _midnight(request)
    fleet = tuple(_fleet(request.vehicles, depots, midnight))
    opens = {
        id: min(
            each.times.get("earliest_start", midnight) - midnight for each in request.vehicles if each.start == spot
        )
        for spot, id in depots.items()
    }
    stops = {job.id: _stop_rules(job, midnight, report) for job in jobs}
    rows: list[list[Any]] = [
        [job.id, job.name, "customer", *points[job.id], *(job.delivery or [0])[:1], job.service / 60, *window]
        for job in jobs
        for window in stops[job.id]["windows"][:1] or [()]
    ]
    first, *others = depots.values()
    rows.append([first, "", "depot", *points[first], "", "", opens[first] / 60 or ""])
    rows += [[id, "", "yard", *points[id], "", "", "", "", slots[spot]] for spot, id in yards.items()]
    header = ["id", "name", "type", *(("longitude", "latitude") if geographic else "xy"), "demand", "service (min)"]
    header += ["open (min)", "close (min)", *["slots"] * bool(yards)]
    cells = [[c if isinstance(c, str) else "" if c == math.inf else exact(c) for c in row] for row in [header, *rows]]

    if unplanned := [f"{path} ({times})" if times > 1 else path for path, times in request.untaken.items()]:
        report.note(f"These parts of the {request.tool} request are not planned: {listed(unplanned, 20)}.")
    stated = StatedRules(
        fleet=fleet,
        other_depots=tuple(Depot(id=id, x=points[id][0], y=points[id][1], open=opens[id] / 60) for id in others),
        stops=stops,
        matrices=matrices,
        end=end,
        aim_is_vehicles=request.fewest_vehicles,
    )
    grid = Grid(rows_from(enumerate(cells)), notes=report.notes, header_first=True, stated=stated)
    grid.vehicles, grid.capacity = len(request.vehicles), max(kind.capacity for kind in fleet)
    return grid


def _ids(kind: str, taken: set[str]) -> Iterator[str]:
    return (id for number in count(1) if (id := kind if number == 1 else f"{kind} {number}") not in taken)


def _ends(vehicles: list[Vehicle], report: Report) -> tuple[End, Counter[Spot]]:
    """All routes end in one way here. Places where they end, other than their own depots, become yards."""
    if all(vehicle.end is None for vehicle in vehicles):
        return "open", Counter()
    if any(vehicle.end is None for vehicle in vehicles):
        report.note("All routes end in one way, so vehicles with no end are planned as if they returned (--end).")
    if all(vehicle.end in (None, vehicle.start) for vehicle in vehicles):
        return "depot", Counter()
    slots = Counter(vehicle.end or vehicle.start for vehicle in vehicles)
    if len(slots) > 1:
        report.note("The vehicles' ends are yards here, so each takes the nearest that is free, and not its own.")
    return "yard", slots


def _midnight(request: Request) -> float:
    times = [time for job in request.jobs for window in job.windows for time in window]
    times += [time for vehicle in request.vehicles for time in vehicle.times.values()]
    first = min((time for time in times if _TIMESTAMPS < time < math.inf), default=0)
    if first:
        request.report.note("The request's times are timestamps, so the clock is in UTC, from its first day.")
    return first - first % DAY


def _stop_rules(job: Job, midnight: float, report: Report) -> dict[str, Any]:
    windows: list[tuple[float, float]] = []
    for opens, closes in sorted((max(0, a - midnight) / 60, (b - midnight) / 60) for a, b in job.windows):
        if windows and opens <= windows[-1][1]:
            opens, closes = windows[-1][0], max(closes, windows.pop()[1])
        windows.append((opens, closes))
    if len(windows) > MOST_WINDOWS:
        report.note(f"A stop has at most {MOST_WINDOWS} windows here, so its later time_windows are not used.")
    if any(job.pickup[1:]):
        report.note("A pickup counts only in the first measure, so its further amounts are not planned.")
    loads = further_loads(job.delivery) if any(job.delivery[1:]) else {}
    return {"windows": windows[:MOST_WINDOWS], "loads": loads, "pickup": sum(job.pickup[:1]), **job.rules}


def _fleet(vehicles: list[Vehicle], depots: dict[Spot, str], midnight: float) -> Iterator[VehicleType]:
    def fields(vehicle: Vehicle) -> dict[str, Any]:
        times = {name: max(0, time - midnight) / 60 for name, time in vehicle.times.items()}
        depot = None if vehicle.start == vehicles[0].start else depots[vehicle.start]
        capacity = vehicle.capacity[0] if vehicle.capacity else math.inf
        # A vehicle that may carry nothing in the first measure is still allowed.
        loads = {"capacity": capacity or 1e-9, "loads": further_loads(vehicle.capacity)}
        return {"name": vehicle.name, "depot": depot, **loads, **times, **vehicle.rules}

    return (VehicleType(count=len(list(same)), **kind) for kind, same in groupby(map(fields, vehicles)))
