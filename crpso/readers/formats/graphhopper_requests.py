"""A request to GraphHopper's route optimisation. Times are seconds, and distances metres."""

import math
from typing import Any

from crpso.readers.formats.cells import Grid
from crpso.readers.formats.request_fields import Fields
from crpso.readers.formats.request_matrices import RequestMatrices, Spot, square
from crpso.readers.formats.requests import Job, Request, Vehicle, grid_of_request, refuse_shipments
from crpso.readers.formats.stated import site_skills
from crpso.readers.report import Report

_NORMAL_PRIORITY = 2  # and 1 is the most urgent
_RATES = {
    "cost_per_activation": ("fixed_cost", 1),
    "cost_per_meter": ("cost_per_km", 1000),
    "cost_per_second": ("cost_per_hour", 3600),
}
Rows = dict[str, int]  # of the matrices, by location_id


def is_graphhopper(document: dict[str, Any]) -> bool:
    vehicles = document.get("vehicles")
    first = vehicles[0] if isinstance(vehicles, list) and vehicles and isinstance(vehicles[0], dict) else {}
    return bool({"start_address", "shifts"} & first.keys() and {"services", "shipments"} & document.keys())


def grid_of_graphhopper(document: dict[str, Any]) -> Grid:
    fields, report = Fields(document), Report()
    refuse_shipments(len(fields.items("shipments")))
    types = {kind.text("type_id"): kind for kind in fields.children("vehicle_types")}
    profiles = list(dict.fromkeys(kind.text("profile", "car") for kind in types.values()))
    matrices, rows = _matrices(fields, profiles, report)
    by_distance_or_time = any(key in kind for kind in types.values() for key in _RATES if key != "cost_per_activation")
    drivers, services = fields.children("vehicles"), fields.children("services")
    vehicles = [_vehicle(vehicle, types, rows, by_distance_or_time, report) for vehicle in drivers]
    jobs = [_job(service, number, rows, report) for number, service in enumerate(services, 1)]

    ids = [vehicle.text("vehicle_id") for vehicle in drivers]
    servers = {}
    for job, service in zip(jobs, services, strict=True):
        allowed, barred = service.words("allowed_vehicles"), service.words("disallowed_vehicles")
        if allowed or barred:
            servers[job.id] = [at for at, id in enumerate(ids) if id in (allowed or ids) and id not in barred]
    needed, held = site_skills(servers, len(vehicles))
    for job in (job for job in jobs if job.id in needed):
        job.rules["skills"].append(needed[job.id])
    for vehicle, skills in zip(vehicles, held, strict=True):
        vehicle.rules["skills"] |= skills

    aims = [f"{aim.text('type', 'min')} {aim.text('value')}" for aim in fields.children("objectives")]
    if others := [aim[:40] for aim in aims if aim != "min vehicles"]:
        report.note(
            f"The plan has the lowest cost, and the objectives {', '.join(others[:5])} are not planned (--aim)."
        )
    if len(profiles) > 1:
        report.note("All vehicles drive the same legs here, whatever their profile.")
    fields.child("configuration").child("routing").skip("calc_points", "return_snapped_waypoints", "fail_fast")
    request = Request(
        tool="GraphHopper", jobs=jobs, vehicles=vehicles, matrices=matrices, untaken=fields.untaken(),
        fewest_vehicles="min vehicles" in aims, report=report,
    )  # fmt: skip
    return grid_of_request(request)


def _spot(address: Fields, rows: Rows) -> Spot:
    address.skip("name", "street_hint")
    point = (address.number("lon", least=-180), address.number("lat", least=-180))
    return Spot(point if "lon" in address and "lat" in address else None, rows.get(address.text("location_id")))


def _job(service: Fields, number: int, rows: Rows, report: Report) -> Job:
    address, size, collects = service.child("address"), service.numbers("size"), service.text("type") == "pickup"
    if preparation := service.number("preparation_time"):
        report.note("A preparation_time is added to the service, even where the stop before is at the same place.")
    windows = service.children("time_windows")
    return Job(
        id=service.text("id", str(number)),
        name=service.text("name") or address.text("name"),
        spot=_spot(address, rows),
        delivery=[] if collects else size,
        pickup=size if collects else [],
        service=service.number("duration") + preparation,
        windows=[(window.number("earliest"), window.number("latest", math.inf)) for window in windows],
        rules={
            "skills": service.words("required_skills"),
            "priority": _NORMAL_PRIORITY - service.number("priority", _NORMAL_PRIORITY),
        },
    )


def _vehicle(vehicle: Fields, types: dict[str, Fields], rows: Rows, priced: bool, report: Report) -> Vehicle:
    if (type_id := vehicle.text("type_id")) and type_id not in types and type_id != "default-type":
        raise vehicle.fault("type_id", "one of the vehicle_types")
    kind, shifts = types.get(type_id, Fields({})), vehicle.children("shifts")
    if len(shifts) > 1:
        report.note("A plan is for one day, so only the first of a vehicle's shifts is planned.")
    day = shifts[0] if shifts else vehicle
    day.skip("shift_id")
    start = _spot((day if "start_address" in day else vehicle).child("start_address"), rows)
    returns = day.take("return_to_depot", vehicle.take("return_to_depot", True))
    end = _spot(day.child("end_address"), rows) if "end_address" in day else start
    most = vehicle.number("max_jobs", math.inf)
    rules: dict[str, Any] = {
        "skills": set(vehicle.words("skills")),
        "speed_factor": kind.number("speed_factor", 1),
        "max_distance": vehicle.number("max_distance", math.inf) / 1000,
        "max_stops": int(most) if most < math.inf else None,
        **{name: kind.number(key) * scale for key, (name, scale) in _RATES.items() if key in kind},
    }
    if priced and ("cost_per_meter" in kind) != ("cost_per_second" in kind):
        rules.setdefault("cost_per_km", 0.0)
    times = {"latest_end": day.number("latest_end", math.inf)}
    if "earliest_start" in day:
        times["earliest_start"] = day.number("earliest_start")
    rest = day.child("break")
    if "earliest" in rest and "latest" in rest:
        times["break_from"], times["break_until"] = rest.number("earliest"), rest.number("latest")
        rules["break_minutes"] = rest.number("duration") / 60
    capacity = kind.numbers("capacity")
    return Vehicle(
        name=type_id or "Vehicle",
        start=start,
        end=end if returns else None,
        capacity=capacity,
        times=times,
        rules=rules,
    )


def _matrices(fields: Fields, profiles: list[str], report: Report) -> tuple[RequestMatrices | None, Rows]:
    given = fields.children("cost_matrices")
    if not given:
        return None, {}
    chosen = next((matrix for matrix in given if [matrix.text("profile")] == profiles[:1]), given[0])
    chosen.skip("type")
    data = chosen.child("data")
    data.skip("info")
    metres = square(data.take("distances"), f"{data.path}.distances", report) if "distances" in data else None
    rows = {id: row for row, id in enumerate(chosen.words("location_ids"))}
    return RequestMatrices(square(data.take("times"), f"{data.path}.times", report), metres), rows
