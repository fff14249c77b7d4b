"""Records with named and nested fields, as rows of text."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from crpso.errors import InputError
from crpso.readers.formats.cells import MOST_ROWS, Grid, exact, rows_from
from crpso.readers.report import listed, quoted

MOST_PROPERTIES = 500
_PAIR_KEY = re.compile(r"(^|[ _])(coord\w*|location|loc|position|pos|point|geo|gps|geolocation)$", re.IGNORECASE)
_LONGITUDE_FIRST = " (longitude, latitude)"


def grid_of_records(records: Mapping[int, Mapping[str, str]], notes: Sequence[str] = ()) -> Grid:
    """The records are keyed by their number in the file, which is their row's."""
    if len(records) > MOST_ROWS:
        return Grid(rows_from((number, ["too many"]) for number in records))
    headers = list(dict.fromkeys(key for record in records.values() for key in record))
    if len(headers) > MOST_PROPERTIES:
        raise InputError(f"The records have more than {MOST_PROPERTIES} different properties. Export fewer.")
    rows = [(number, [record.get(key, "") for key in headers]) for number, record in records.items()]
    return Grid(rows_from([(0, headers), *rows]), header_first=True, notes=list(notes))


def grid_of_items(items: Sequence[dict[str, Any]]) -> Grid:
    """GeoJSON features, ArcGIS's, or plain objects."""
    records, shapes = {}, []
    for number, item in enumerate(items[: MOST_ROWS + 1], 1):
        geometry = item.get("geometry")
        if isinstance(geometry, dict) and {"x", "y"} <= geometry.keys():
            records[number] = _own_fields(item) | {"x": text_of(geometry["x"]), "y": text_of(geometry["y"])}
        elif isinstance(geometry, dict) and geometry.keys() & {"type", "paths", "rings"}:
            if geometry.get("type") in ("Point", "MultiPoint"):
                records[number] = _feature(item)
            else:
                shapes.append(number)
        else:
            records[number] = _feature(item) if item.get("type") == "Feature" else dict(_flattened(item))
    if shapes and not records:
        raise InputError("This GeoJSON has lines or areas, but no points. Give each stop as a Point.")
    grid = grid_of_records(records, left_out(shapes, "features"))
    for index, header in enumerate(grid.rows[0].cells if grid.rows else ()):
        if header.endswith(_LONGITUDE_FIRST):
            _settle_order(grid, index)
    return grid


def left_out(numbers: Sequence[int], what: str) -> list[str]:
    return [f"Only points are stops, so these {what} were left out: {listed(numbers)}."] if numbers else []


def _settle_order(grid: Grid, column: int) -> None:
    """JSON's custom is GeoJSON's, longitude first, unless no latitude could be that large."""
    header, *rows = (row.cells for row in grid.rows)
    key = header[column].removesuffix(_LONGITUDE_FIRST)
    seconds = (float(cells[column][:-1].partition(",")[2] or 0) for cells in rows)
    if any(abs(second) > 90 for second in seconds):
        header[column] = f"{key} (latitude, longitude)"
    else:
        grid.notes.append(f"{quoted(key)} was read as longitude, latitude, as is usual in JSON (--swap).")


def _own_fields(item: dict[str, Any]) -> dict[str, str]:
    nested = item.get("properties", item.get("attributes"))
    beside = {key: value for key, value in item.items() if key not in ("geometry", "type", "bbox")}
    return dict(_flattened(nested if isinstance(nested, dict) else {} if "properties" in item else beside))


def _feature(feature: dict[str, Any]) -> dict[str, str]:
    geometry = feature.get("geometry")
    point = geometry.get("coordinates") if isinstance(geometry, dict) else None
    if isinstance(point, list) and len(point) == 1:
        point = point[0]
    is_point = isinstance(point, list) and len(point) >= 2 and None not in point[:2]
    position = f"POINT({text_of(point[0])} {text_of(point[1])})" if point and is_point else json.dumps(point)
    record = _own_fields(feature)
    if "id" in feature and "id" not in record:
        record["feature id"] = text_of(feature["id"])
    return record | {"geometry": position}


def _flattened(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            is_point = value.get("type") == "Point"
            yield from _flattened({"coordinates": value.get("coordinates")} if is_point else value, f"{prefix}{key} ")
        elif _PAIR_KEY.search(key) and _is_position(value):
            yield text_of(prefix + key) + _LONGITUDE_FIRST, text_of(value[:2])
        else:
            yield text_of(prefix + key), text_of(value)


def _is_position(value: Any) -> bool:
    numbers = isinstance(value, list) and all(type(number) in (int, float) for number in value)
    return numbers and len(value) in (2, 3) and all(abs(number) <= 180 for number in value[:2])


def text_of(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        parts = [text_of(item) for item in value]
        if len(parts) < 2:
            return parts[0] if parts else ""
        return f"[{', '.join(parts)}]"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return exact(value)
    return str(value).encode("utf-8", "replace").decode()  # JSON can spell half a character
