"""A VRPLIB instance as rows of text."""

import re
from typing import Any

from crpso.errors import InputError
from crpso.readers.formats.cells import MOST_ROWS, Grid, exact, rows_from
from crpso.readers.report import listed

_SECTIONS = {
    "node_coord": ["x", "y"],
    "demand": ["demand"],
    "time_window": ["open", "close"],
    "service_time": ["service"],
}
_KNOWN = {*_SECTIONS, "name", "comment", "type", "dimension", "vehicles", "capacity", "depot", "edge_weight_type"}
_EUCLIDEAN = ("EUC_2D", "FLOOR_2D", "CEIL_2D", "EXACT_2D")


def is_vrplib(text: str) -> bool:
    return bool(re.search(r"^[ \t]*(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION", text, re.MULTILINE))


def grid_of_vrplib(text: str) -> Grid:
    """Row 1 is the first node."""
    from vrplib.parse import parse_vrplib

    if re.search(r"PICKUP\w*_SECTION|BACKHAUL_SECTION", text):
        raise InputError("This instance has pickups. Only deliveries from one depot can be planned.")
    metric = re.search(r"EDGE_WEIGHT_TYPE\s*:\s*(\w+)", text)
    if "EDGE_WEIGHT_SECTION" in text or (metric and metric[1] not in _EUCLIDEAN):
        raise InputError(
            "This VRPLIB instance does not use straight lines between x and y positions. "
            "Give its nodes as a list, and its distances as a matrix file."
        )
    ids = _node_ids(text)
    if len(ids) > MOST_ROWS:
        return Grid(rows_from((0, [node]) for node in ids))
    try:
        return _grid(parse_vrplib(text, compute_edge_weights=False), ids)
    except InputError:
        raise
    except (ValueError, RuntimeError, TypeError, IndexError, OverflowError):
        raise InputError(
            "This VRPLIB file is damaged. It needs its KEY : VALUE lines first, and then sections of numbers."
        ) from None


def _node_ids(text: str) -> list[str]:
    """The library drops the node numbers, and trusts each section to list the same nodes in the same order."""
    parts = re.split(r"^[ \t]*(\w+)_SECTION.*|^[ \t]*EOF.*", text, flags=re.MULTILINE)
    nodes = {
        name: re.findall(r"^[ \t]*([^\s#]+)", body, re.MULTILINE)
        for name, body in zip(parts[1::2], parts[2::2], strict=True)
        if name and name.lower() in _SECTIONS
    }
    if not nodes.get("NODE_COORD"):
        raise InputError("This VRPLIB file has no positions. Add a NODE_COORD_SECTION.")
    for name, ids in nodes.items():
        if ids != nodes["NODE_COORD"]:
            raise InputError(f"{name}_SECTION must list the same nodes as NODE_COORD_SECTION, in the same order.")
    return nodes["NODE_COORD"]


def _grid(instance: dict[str, Any], ids: list[str]) -> Grid:
    if instance.get("dimension", len(ids)) != len(ids):
        raise InputError(f"DIMENSION is {instance['dimension']}, but {len(ids)} nodes are listed. Correct one of them.")
    depots = {str(node + 1) for node in instance.get("depot", [])}
    if depots - set(ids):
        raise InputError(f"DEPOT_SECTION names node {min(depots - set(ids))}, which has no position. Correct it.")
    headers, rows = ["id", "type"], [[node, "depot" if node in depots else ""] for node in ids]
    for section, names in _SECTIONS.items():
        if section not in instance:
            continue
        headers += names
        values = instance[section]
        if isinstance(values, str | int | float):
            values = [0 if node in depots else values for node in ids]
        for row, value in zip(rows, values.tolist() if hasattr(values, "tolist") else values, strict=True):
            cells = value if isinstance(value, list) else [value]
            if len(cells) != len(names):
                raise InputError(f"In {section.upper()}_SECTION, node {row[0]} needs {listed(names)}, and no more.")
            row += [cell if isinstance(cell, str) else exact(cell) for cell in cells]

    grid = Grid(rows_from(enumerate([headers, *rows])), header_first=True, benchmark=True)
    grid.notes.append("Distances are straight lines and are not rounded, whatever EDGE_WEIGHT_TYPE says.")
    unused = [key.upper() for key in instance if key not in _KNOWN]
    if isinstance(capacity := instance.get("capacity"), int | float):
        grid.capacity = float(capacity)
    elif capacity is not None:
        unused.append("CAPACITY")
    if isinstance(vehicles := instance.get("vehicles"), int):
        grid.vehicles = vehicles
    elif vehicles is not None:
        unused.append("VEHICLES")
    if unused:
        grid.notes.append(f"These parts of the file were not used: {listed(unused, 20)}.")
    return grid
