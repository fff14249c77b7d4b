"""A VRPLIB instance's vehicles, in the file's order."""

import math
from itertools import groupby
from typing import Any, NamedTuple

from crpso.errors import InputError
from crpso.model import VehicleType
from crpso.model.fleet import MOST_VEHICLES
from crpso.readers.formats.stated import further_loads, site_skills
from crpso.readers.formats.vrplib_text import VrplibText
from crpso.readers.report import Report

_FIELDS = {
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "cost_per_km",
    "VEHICLES_MAX_DISTANCE": "max_distance",
    "VEHICLES_MAX_DURATION": "max_shift",
}
Vehicle = dict[str, Any]  # the fields of its type


class Fleet(NamedTuple):
    """`skills` are what each customer needs, so that only the vehicles allowed to serve it can."""

    types: tuple[VehicleType, ...]
    any_number: bool
    skills: dict[str, str]


def fleet_of(parts: VrplibText, depots: list[str], customers: list[str], report: Report) -> Fleet:
    count = parts.count("VEHICLES") or len(parts.rows("CAPACITY") or parts.rows("VEHICLES_DEPOT")) or None
    if count and count > MOST_VEHICLES:
        raise InputError(f"The fleet may have at most {MOST_VEHICLES:,} vehicles. Lower VEHICLES.")
    numbers = [str(number + 1) for number in range(count or 1)]
    vehicles: list[Vehicle] = [{"capacity": math.inf} for _ in numbers]
    for vehicle, amounts in zip(vehicles, parts.values("CAPACITY", numbers, None, "vehicle"), strict=False):
        vehicle.update(capacity=amounts[0], loads=further_loads(amounts))
    for key, name in {"DISTANCE": _limited_by_distance(parts, report), **_FIELDS}.items():
        for vehicle, (value,) in zip(vehicles, parts.values(key, numbers, of="vehicle"), strict=False):
            if value or key != "DISTANCE":  # which some files set to 0 for no limit
                vehicle[name] = min(value, vehicle.get(name, math.inf))

    homes = _nodes_of(parts, "VEHICLES_DEPOT", numbers, depots, "depot")
    if not homes and len(depots) > 1:
        if count:
            report.note(f"No VEHICLES_DEPOT_SECTION shares out the vehicles, so all load at depot {depots[0]}.")
        else:
            vehicles, homes = [dict(vehicles[0]) for _ in depots], [[depot] for depot in depots]
    for vehicle, home in zip(vehicles, homes, strict=False):
        vehicle["depot"] = home[0] if home and home[0] != depots[0] else None
    _allow_reloads(parts, vehicles, numbers, depots, len(customers), report)
    skills = _skills(_nodes_of(parts, "VEHICLES_ALLOWED_CLIENTS", numbers, customers, "customer"), vehicles, customers)

    runs = [(fields, len(list(same))) for fields, same in groupby(vehicles)]
    names = ["Vehicle"] if len(runs) == 1 else [f"Type {number + 1}" for number in range(len(runs))]
    types = (VehicleType(name=name, count=size, **fields) for name, (fields, size) in zip(names, runs, strict=True))
    return Fleet(tuple(types), count is None, skills)


def _limited_by_distance(parts: VrplibText, report: Report) -> str:
    """Christofides, Mingozzi and Toth's limit counts the service too. Without windows, that is the shift."""
    if "DISTANCE" in parts and "SERVICE_TIME" in parts and "TIME_WINDOW" not in parts:
        report.note("DISTANCE limits each route's length together with its service times, so it is the longest shift.")
        return "max_shift"
    return "max_distance"


def _nodes_of(parts: VrplibText, key: str, numbers: list[str], allowed: list[str], what: str) -> list[list[str]]:
    """The nodes in each vehicle's row. Empty without the section."""
    if key not in parts:
        return []
    rows = {row[0]: row[1:] for row in parts.rows(key)} or dict.fromkeys(numbers, parts.word(key).split())
    if rows.keys() != set(numbers):
        raise InputError(f"{key}_SECTION must list vehicles 1 to {len(numbers)}. Correct it, or VEHICLES.")
    known = set(allowed)
    for number, nodes in rows.items():
        if strangers := [node for node in nodes if node not in known]:
            raise InputError(f"{key}_SECTION, vehicle {number}: node {strangers[0][:30]} is no {what}. Correct it.")
    return [rows[number] for number in numbers]


def _allow_reloads(
    parts: VrplibText, vehicles: list[Vehicle], numbers: list[str], depots: list[str], stops: int, report: Report
) -> None:
    places = _nodes_of(parts, "VEHICLES_RELOAD_DEPOT", numbers, depots, "depot")
    limits = parts.values("VEHICLES_MAX_RELOADS", numbers, of="vehicle") or [[math.inf]] * len(places)
    for vehicle, reloads_at, (most,) in zip(vehicles, places, limits, strict=False):
        home = vehicle.get("depot") or depots[0]
        if home in reloads_at:
            vehicle["max_trips"] = min(most + 1, max(1, stops))  # a trip for each stop is no limit
        if set(reloads_at) - {home}:
            report.note("A vehicle reloads only at its own depot here, though the file allows it others.")


def _skills(allowed: list[list[str]], vehicles: list[Vehicle], customers: list[str]) -> dict[str, str]:
    servers: dict[str, list[int]] = {customer: [] for customer in customers}
    for index, nodes in enumerate(allowed):
        for node in set(nodes):
            servers[node].append(index)
    needed, held = site_skills(servers, len(allowed))
    for vehicle, skills in zip(vehicles, held, strict=False):
        vehicle["skills"] = skills
    return needed
