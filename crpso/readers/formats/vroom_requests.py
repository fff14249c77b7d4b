"""A request to VROOM, or to openrouteservice, which takes the same. Longitude comes first, and times are seconds."""

import math
from typing import Any

from crpso.readers.formats.cells import Grid
from crpso.readers.formats.request_fields import Fields
from crpso.readers.formats.request_matrices import RequestMatrices, Spot, square
from crpso.readers.formats.requests import Job, Request, Vehicle, grid_of_request, refuse_shipments
from crpso.readers.report import Report

_USUAL_PER_HOUR = 3600


def is_vroom(document: dict[str, Any]) -> bool:
    vehicles = document.get("vehicles")
    first = vehicles[0] if isinstance(vehicles, list) and vehicles and isinstance(vehicles[0], dict) else {}
    placed = any(isinstance(first.get(key), list) or f"{key}_index" in first for key in ("start", "end"))
    return placed and bool({"jobs", "shipments"} & document.keys())


def grid_of_vroom(document: dict[str, Any]) -> Grid:
    fields, report = Fields(document), Report()
    refuse_shipments(len(fields.items("shipments")))
    fields.skip("options")
    drivers = fields.children("vehicles")
    profiles = list(dict.fromkeys(vehicle.text("profile", "car") for vehicle in drivers))
    priced = any("costs" in vehicle for vehicle in drivers)
    vehicles = [_vehicle(vehicle, priced, report) for vehicle in drivers]
    jobs = [_job(job, number, report) for number, job in enumerate(fields.children("jobs"), 1)]
    matrices = _matrices(fields, profiles[0], report)
    if len(profiles) > 1:
        report.note("All vehicles drive the same legs here, whatever their profile.")
    request = Request(
        tool="VROOM", jobs=jobs, vehicles=vehicles, matrices=matrices, untaken=fields.untaken(), report=report
    )
    return grid_of_request(request)


def _spot(fields: Fields, key: str) -> Spot | None:
    point = fields.numbers(key, 2, least=-180)
    row = int(fields.number(f"{key}_index")) if f"{key}_index" in fields else None
    return Spot((point[0], point[1]) if point else None, row) if point or row is not None else None


def _windows(fields: Fields) -> list[tuple[float, float]]:
    pairs = (fields.checked("time_windows[]", window, 2) for window in fields.items("time_windows"))
    return [(opens, _or_never(closes)) for opens, closes in pairs]


def _or_never(time: float) -> float:
    return math.inf if time >= 2**32 - 1 else time


def _job(job: Fields, number: int, report: Report) -> Job:
    if setup := job.number("setup"):
        report.note("A job's setup is added to its service, even where the stop before is at the same place.")
    return Job(
        id=job.text("id", str(number)),
        name=job.text("description"),
        spot=_spot(job, "location") or Spot(None),
        delivery=job.numbers("delivery") or job.numbers("amount"),
        pickup=job.numbers("pickup"),
        service=job.number("service") + setup,
        windows=_windows(job),
        rules={"skills": job.words("skills"), "priority": job.number("priority")},
    )


def _vehicle(vehicle: Fields, priced: bool, report: Report) -> Vehicle:
    start, end = _spot(vehicle, "start"), _spot(vehicle, "end")
    if not start:
        report.note("A vehicle with no start is planned from its end.")
    if not (start := start or end):
        raise vehicle.fault("start", "given")
    rules: dict[str, Any] = {
        "skills": frozenset(vehicle.words("skills")),
        "speed_factor": vehicle.number("speed_factor", 1),
        "max_distance": vehicle.number("max_distance", math.inf) / 1000,
        "max_stops": int(most) if (most := vehicle.number("max_tasks", math.inf)) < math.inf else None,
    }
    if priced:
        costs = vehicle.child("costs")
        rules["fixed_cost"], rules["cost_per_km"] = costs.number("fixed"), costs.number("per_km")
        rules["cost_per_hour"] = costs.number("per_hour", _USUAL_PER_HOUR)
        if rules["cost_per_hour"]:
            report.note("The cost per_hour is paid for the whole shift here, and not only for driving.")
    times = {}
    if hours := vehicle.numbers("time_window", 2):
        times = {"earliest_start": hours[0], "latest_end": _or_never(hours[1])}
    breaks = vehicle.children("breaks")
    for rest in breaks[:1]:
        rest.skip("id", "description")
        windows = _windows(rest)
        if windows and windows[0][1] < math.inf:
            times["break_from"], times["break_until"] = windows[0]
            rules["break_minutes"] = rest.number("service") / 60
        if len(breaks) > 1 or len(windows) != 1:
            report.note("A vehicle takes one break, inside one time window, so its other breaks are not planned.")
    for rest in breaks[1:]:
        rest.skip("id", "description", "time_windows", "service")
    vehicle.skip("id")
    name = vehicle.text("description") or vehicle.text("type", "Vehicle")
    return Vehicle(name=name, start=start, end=end, capacity=vehicle.numbers("capacity"), times=times, rules=rules)


def _matrices(fields: Fields, profile: str, report: Report) -> RequestMatrices | None:
    if "matrix" in fields:
        return RequestMatrices(square(fields.take("matrix"), "matrix", report), None)
    given = fields.child("matrices").child(profile)
    if "durations" not in given:
        return None
    seconds, metres = (
        square(given.take(key), f"{given.path}.{key}", report) if key in given else None
        for key in ("durations", "distances")
    )
    return None if seconds is None else RequestMatrices(seconds, metres)
