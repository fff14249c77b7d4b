"""A VRPLIB instance as a table of nodes, with the rules that it states. PyVRP's and LKH-3's sections are read too."""

import math
import re
from typing import Any, NamedTuple

import numpy as np

from crpso.errors import InputError
from crpso.model import Depot
from crpso.readers.formats.cells import MOST_ROWS, Grid, exact, rows_from
from crpso.readers.formats.stated import StatedMatrices, StatedRules, further_loads, sketch_positions
from crpso.readers.formats.vrplib_distances import distances_of
from crpso.readers.formats.vrplib_fleet import fleet_of
from crpso.readers.formats.vrplib_text import VrplibText, split_vrplib
from crpso.readers.report import Report, listed

_NOT_PLANNED = {
    "MUTUALLY_EXCLUSIVE_GROUP": "groups of customers of which only one is served",
    "PICKUP_SIBLING": "pickups tied to a delivery elsewhere",
    "DELIVERY_SIBLING": "pickups tied to a delivery elsewhere",
}
_DELIVERIES_FIRST = ("VRPB", "VRPBTW")
_AMOUNTS_NOT_PAIRS = ("VRPSPD", "VRPSPDTW", "VRPMPD", "VRPMPDTW", "MVRPB")


class _Nodes(NamedTuple):
    """Each list has a row for each node, or is empty."""

    demand: list[list[float]]
    window: list[list[float]]
    service: list[list[float]]
    pickup: list[list[float]]


def is_vrplib(text: str) -> bool:
    return bool(re.search(r"^[ \t]*(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION", text, re.MULTILINE))


def grid_of_vrplib(text: str) -> Grid:
    """Row 1 is the first node."""
    parts, report = split_vrplib(text), Report()
    for key, what in _NOT_PLANNED.items():
        if key in parts:
            raise InputError(f"This instance has {what} ({key}_SECTION), which cannot be planned.")
    positions = "NODE_COORD" if "NODE_COORD" in parts.sections else "DISPLAY_DATA"
    ids = _node_ids(parts, positions)
    if len(ids) > MOST_ROWS:
        return Grid(rows_from((0, [node]) for node in ids))
    points = parts.values(positions, ids, 2)
    distance = distances_of(parts, len(ids), np.array(points) if points else None, report)
    if distance is None:
        report.note("Legs are straight lines, rounded only if asked, whatever EDGE_WEIGHT_TYPE says (--rounding).")
    elif not points:
        points = sketch_positions(distance).tolist()
        report.note("The file has no positions, so the map is a sketch made from its distances.")

    depots = list(dict.fromkeys(parts.listed("DEPOT"))) or ids[:1]
    if strangers := set(depots) - set(ids):
        raise InputError(f"DEPOT_SECTION names node {min(strangers)[:30]}, which has no position. Correct it.")
    nodes, at = _nodes(parts, ids, depots), {node: index for index, node in enumerate(ids)}
    customers = [node for node in ids if node not in depots]
    fleet = fleet_of(parts, depots, customers, report)
    stops = _stop_rules(parts, ids, nodes, fleet.skills)
    hours = nodes.window or [[0, math.inf]] * len(ids)
    others = {node: (*points[at[node]], *hours[at[node]]) for node in depots[1:]}
    stated = StatedRules(
        fleet=fleet.types,
        any_number=fleet.any_number,
        other_depots=tuple(Depot(id=id, x=x, y=y, open=a, close=b) for id, (x, y, a, b) in others.items()),
        stops=stops,
        matrices=None if distance is None else StatedMatrices(at, distance, distance, "The instance's own distances"),
        deliveries_first=parts.word("TYPE") in _DELIVERIES_FIRST,
    )
    parts.asked |= {"DISPLAY_DATA", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE"}
    if parts.unused:
        report.note(f"These parts of the file were not used: {listed(parts.unused, 20)}.")

    columns = {("x", "y"): points, ("demand",): nodes.demand, ("open", "close"): nodes.window}
    columns = {names: values for names, values in {**columns, ("service",): nodes.service}.items() if values}
    rows = [(0, ["id", "type", *(name for names in columns for name in names)])]
    for index, node in enumerate(ids):
        cells = [value for names, values in columns.items() for value in values[index][: len(names)]]
        kind = "depot" if node == depots[0] else "customer" if node in stops else ""
        if node not in depots[1:]:
            rows.append((index + 1, [node, kind, *("" if value == math.inf else exact(value) for value in cells)]))
    grid = Grid(rows_from(rows), notes=report.notes, header_first=True, benchmark=True, stated=stated)
    grid.vehicles = None if fleet.any_number else sum(kind.count for kind in fleet.types)
    if "CAPACITY" in parts or any(
        key.startswith("VEHICLES_") or key == "DISTANCE" for key in parts.asked if key in parts
    ):
        grid.capacity = max(kind.capacity for kind in fleet.types)
    return grid


def _node_ids(parts: VrplibText, positions: str) -> list[str]:
    size = parts.count("DIMENSION")
    ids = [row[0] for row in parts.rows(positions)]
    if not ids and "EDGE_WEIGHT" in parts.sections:
        ids = [row[0] for row in parts.rows("DEMAND")] or [str(n + 1) for n in range(min(size or 0, MOST_ROWS + 1))]
    if not ids:
        raise InputError("This VRPLIB file has no positions. Add a NODE_COORD_SECTION.")
    if size not in (None, len(ids)) and len(ids) <= MOST_ROWS:
        raise InputError(f"DIMENSION is {size}, but {len(ids)} nodes are listed. Correct one of them.")
    return ids


def _nodes(parts: VrplibText, ids: list[str], depots: list[str]) -> _Nodes:
    if "PICKUP_AND_DELIVERY" in parts:  # demand, window, service, pickup and delivery
        if parts.word("TYPE") not in _AMOUNTS_NOT_PAIRS:
            raise InputError("This instance has pickups tied to a delivery elsewhere, which cannot be planned.")
        rows = parts.values("PICKUP_AND_DELIVERY", ids, 6)
        return _Nodes(*([row[first:last] for row in rows] for first, last in ((5, 6), (1, 3), (3, 4), (4, 5))))
    demand = parts.values("LINEHAUL" if "LINEHAUL" in parts and "DEMAND" not in parts else "DEMAND", ids, None)
    service = parts.values("SERVICE_TIME", ids)
    if "SERVICE_TIME" in parts.specifications:
        service = [[0] if node in depots else row for node, row in zip(ids, service, strict=True)]
    lines = parts.sections.get("BACKHAUL", [])
    if demand and lines and ((lines[-1].endswith("-1") and len(lines) <= len(ids)) or len(lines) == 1):
        collected = set(parts.listed("BACKHAUL"))  # LKH-3 lists the nodes whose demand is collected
        pickup = [row[:1] if node in collected else [0.0] for node, row in zip(ids, demand, strict=True)]
        demand = [[0.0] if node in collected else row for node, row in zip(ids, demand, strict=True)]
    else:
        pickup = parts.values("BACKHAUL" if lines else "PICKUP", ids)
    return _Nodes(demand, parts.values("TIME_WINDOW", ids, 2), service, pickup)


def _stop_rules(parts: VrplibText, ids: list[str], nodes: _Nodes, skills: dict[str, str]) -> dict[str, dict[str, Any]]:
    """A release time or a prize of 0 is none, so such a customer must be served."""
    stops: dict[str, dict[str, Any]] = {node: {"skills": skill} for node, skill in skills.items()}
    given = {"pickup": nodes.pickup, "ready": parts.values("RELEASE_TIME", ids), "penalty": parts.values("PRIZE", ids)}
    for name, rows in given.items():
        for node, (value,) in zip(ids, rows, strict=False):
            if value:
                stops.setdefault(node, {})[name] = value
    for node, amounts in zip(ids, nodes.demand, strict=False):
        if any(amounts[1:]):
            stops.setdefault(node, {})["loads"] = further_loads(amounts)
    return stops
