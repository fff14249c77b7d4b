"""JSON: a request to another route planner, or any document that holds lists of records."""

import json
from collections import defaultdict
from typing import Any

from crpso.errors import InputError
from crpso.readers.columns.column_roles import has_position, roles_of
from crpso.readers.columns.words import meanings_of
from crpso.readers.formats.cells import Grid
from crpso.readers.formats.graphhopper_requests import grid_of_graphhopper, is_graphhopper
from crpso.readers.formats.json_records import grid_of_items, text_of
from crpso.readers.formats.vroom_requests import grid_of_vroom, is_vroom
from crpso.readers.report import listed, quoted

Records = list[dict[str, Any]]
MOST_LISTS = 50
_DESCRIPTIVE = {"type", "name", "crs", "bbox", "title", "description", "comment", "version", "id", "generator"}
_FLEET = {"vehicle", "capacity", "count", "id", "max"}
_PLAIN_KEYS = {"start": "depot", "origin": "depot", "base": "depot", "home": "depot", "fleet": "vehicles"}
_STOP_KEYS = {"stops", "orders", "customers", "deliveries", "jobs", "locations", "points", "visits"}


def grids_of_json(text: str) -> list[Grid]:
    """A grid for each list, named by its key as a sheet would be. Row 1 is its first record."""
    try:
        return _grids(json.loads(text))
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is damaged at line {error.lineno}, column {error.colno}. Export it again."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError, OverflowError):
        raise InputError("The JSON is nested too deeply or holds an impossible value. Export it again.") from None


def _grids(document: Any) -> list[Grid]:
    if isinstance(document, dict):
        if {"routes", "solution"} & document.keys() and "features" not in document:
            raise InputError(
                "This is a saved plan or solution, not a list of stops. Upload it in the dashboard to open it."
            )
        if is_vroom(document):
            return [grid_of_vroom(document)]
        if is_graphhopper(document):
            return [grid_of_graphhopper(document)]
        document = [document] if document.get("type") == "Feature" else document
    found = _Found()
    found.visit("", document)
    if not found.lists:
        raise InputError("This JSON is neither GeoJSON points nor a list with a record for each stop.")
    if len(found.lists) > MOST_LISTS:
        raise InputError(f"This JSON has more than {MOST_LISTS} different lists. Export only the stops.")
    grids = []
    for name, records in found.lists.items():
        grid = grid_of_items(records)
        grid.name = name if len(found.lists) > 1 else ""
        grid.vehicles, grid.capacity = int(found.fleet.get("vehicles", 0)) or None, found.fleet.get("capacity")
        if found.unused and not _is_beside_the_stops(name):
            grid.notes.append(f"These parts of the JSON were not used: {listed([*map(quoted, found.unused)], 20)}.")
        grids.append(grid)
    return grids


class _Found:
    def __init__(self) -> None:
        self.lists: dict[str, Records] = defaultdict(list)
        self.fleet: dict[str, float] = {}
        self.unused: dict[str, None] = {}

    def visit(self, key: str, value: Any) -> None:
        if key.lower() in _DESCRIPTIVE:
            return
        name = _PLAIN_KEYS.get(key.lower(), text_of(key)) if isinstance(value, dict) else text_of(key)
        said = set(meanings_of(name[:100]))
        if (records := _records(value)) is not None:
            if _are_groups(records):
                for record in records:
                    self.visit("", record)
            else:
                self.lists[name] += records
        elif isinstance(value, dict) and _is_beside_the_stops(name) and not any(map(_is_list, value.values())):
            self.lists[name].append(value)
        elif isinstance(value, dict):
            for inner, each in value.items():
                self.visit(inner, each)
        elif "depot" in said and isinstance(value, list) and len(value) == 2:
            self.lists[name].append({"id": "depot", "coordinates": value})
        elif type(value) in (int, float) and 0 < value < 1e12 and said & {"vehicle", "capacity"} and said <= _FLEET:
            self.fleet["capacity" if "capacity" in said else "vehicles"] = value
        elif value not in (None, [], ""):
            self.unused[name] = None


def _are_groups(records: Records) -> bool:
    """Such as regions, each with its stops. A customer with a position and a list of orders is no group."""
    inner = [value[0] for key, value in records[0].items() if key.lower() in _STOP_KEYS and _is_list(value)]
    headers = grid_of_items(inner[:1]).rows[:1] if inner else []
    return any(has_position({role for cell in header.cells for role in roles_of(cell)}) for header in headers)


def _is_beside_the_stops(name: str) -> bool:
    return bool({"depot", "yard", "vehicle"} & set(meanings_of(name[:100])))


def _is_list(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _records(value: Any) -> Records | None:
    """From a list of objects, an object of them by id, or an object of equally long columns."""
    if _is_list(value):
        return list(value)
    parts = list(value.values()) if isinstance(value, dict) else []
    if len(parts) < 2:
        return None
    if _is_list(parts) and not any(map(_is_beside_the_stops, value)) and len(set.intersection(*map(set, parts))) > 1:
        if all(key.isdecimal() for key in parts[0]):  # a data frame's columns, by row number
            return [{name: column.get(row) for name, column in value.items()} for row in parts[0]]
        return [{"id": id, **record} for id, record in value.items()]
    columns = all(isinstance(part, list) and len(part) == len(parts[0]) and not _is_list(part) for part in parts)
    if columns and parts[0] and {"latitude", "y"} & {meaning for key in value for meaning in meanings_of(key[:100])}:
        return [dict(zip(value, row, strict=True)) for row in zip(*parts, strict=True)]
    return None
