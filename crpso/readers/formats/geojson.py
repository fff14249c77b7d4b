"""GeoJSON points, or a JSON list of records, as rows of text."""

import json
from collections.abc import Iterator
from typing import Any

from crpso.errors import InputError
from crpso.readers.formats.cells import MOST_ROWS, Grid, exact, rows_from
from crpso.readers.report import listed

MOST_PROPERTIES = 500


def grid_of_json(text: str) -> Grid:
    """Row 1 is the first feature."""
    try:
        return _grid(json.loads(text))
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is damaged at line {error.lineno}, column {error.colno}. Export it again."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError, OverflowError):
        raise InputError("The JSON is nested too deeply or holds an impossible value. Export it again.") from None


def _grid(document: Any) -> Grid:
    if isinstance(document, dict) and "routes" in document and "features" not in document:
        raise InputError(
            "This is a saved plan or solution, not a list of stops. Upload it in the dashboard to open it."
        )
    if isinstance(document, dict):
        document = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(document, list) or not all(isinstance(item, dict) for item in document):
        raise InputError("This JSON is neither GeoJSON points nor a list with a record for each stop.")

    records, shapes = {}, []
    for number, item in enumerate(document[: MOST_ROWS + 1], 1):
        geometry = item.get("geometry")
        if isinstance(geometry, dict) and geometry.get("type") not in ("Point", "MultiPoint"):
            shapes.append(number)
        else:
            records[number] = _feature(item) if "geometry" in item else dict(_flattened(item))
    if shapes and not records:
        raise InputError("This GeoJSON has lines or areas, but no points. Give each stop as a Point.")
    headers = list(dict.fromkeys(key for record in records.values() for key in record))
    if len(headers) > MOST_PROPERTIES:
        raise InputError(f"The records have more than {MOST_PROPERTIES} different properties. Export fewer.")
    rows = [(number, [record.get(key, "") for key in headers]) for number, record in records.items()]
    notes = [f"Only points are stops, so these features were left out: {listed(shapes)}."] if shapes else []
    if len(document) > MOST_ROWS:
        rows = [(number, ["too many"]) for number in range(len(document))]
    return Grid(rows_from([(0, headers), *rows]), header_first=True, notes=notes)


def _feature(feature: dict[str, Any]) -> dict[str, str]:
    geometry, properties = feature["geometry"], feature.get("properties")
    point = geometry.get("coordinates") if isinstance(geometry, dict) else None
    if isinstance(point, list) and len(point) == 1:
        point = point[0]
    is_point = isinstance(point, list) and len(point) >= 2 and None not in point[:2]
    position = f"POINT({_text(point[0])} {_text(point[1])})" if point and is_point else json.dumps(point)
    record = dict(_flattened(properties)) if isinstance(properties, dict) else {}
    if "id" in feature and "id" not in record:
        record["feature id"] = _text(feature["id"])
    return record | {"geometry": position}


def _flattened(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key} ")
        else:
            yield _text(prefix + key), _text(value)


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        parts = [_text(item) for item in value]
        if len(parts) < 2:
            return parts[0] if parts else ""
        return f"[{', '.join(parts)}]"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return exact(value)
    return str(value).encode("utf-8", "replace").decode()  # JSON can spell half a character
