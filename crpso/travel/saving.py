"""Any source of travel as plain data for JSON, and back. No server's address is ever written or read."""

import base64
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crpso.errors import InputError
from crpso.model.places import Place
from crpso.model.travel import Travel
from crpso.travel.estimates import GreatCircles, ProjectedLines, StraightLines
from crpso.travel.matrices import Matrices, Point
from crpso.travel.roads import Roads

NUMBER_TYPES = {"float32": "<f4", "float64": "<f8"}


def travel_to_dict(travel: Travel, paths: Iterable[Sequence[Place]] = ()) -> dict[str, Any]:
    """The streets along `paths` (each schedule's `places`) are kept too, so that they draw with no server."""
    if isinstance(travel, StraightLines):
        # A kind of its own, so that a version without rounding refuses it.
        rounded = {"kind": "rounded_lines", "rounding": travel.rounding}
        return {"kind": "straight_lines"} if travel.rounding == "none" else rounded
    if isinstance(travel, GreatCircles):
        return {"kind": "great_circles", "speed": travel.speed, "detour": travel.detour}
    if isinstance(travel, ProjectedLines):
        return {"kind": "projected_lines", "speed": travel.speed, "detour": travel.detour, "unit_km": travel.unit_km}
    if not isinstance(travel, Matrices):
        raise InputError(f"Distances from {type(travel).__name__} cannot be saved. Give them as Matrices.")
    matrices = {
        "places": [list(point) for point in travel.points],
        "distance": _pack(travel.distance),
        "duration": _pack(travel.duration),
    }
    if not isinstance(travel, Roads):
        return {"kind": "matrices", "source": travel.description, **matrices}
    lines = {leg: line for path in paths for leg, line in travel.streets_along(path).items()}
    streets = [[*leg, line.tolist()] for leg, line in lines.items()]
    return {"kind": "roads", "fetched": travel.fetched, "snaps": travel.snaps.tolist(), "streets": streets, **matrices}


def travel_from_dict(data: Mapping[str, Any]) -> Travel:
    try:
        if data["kind"] == "straight_lines":
            return StraightLines()
        if data["kind"] == "rounded_lines":
            return StraightLines(data["rounding"])
        if data["kind"] == "great_circles":
            return GreatCircles(float(data["speed"]), float(data["detour"]))
        if data["kind"] == "projected_lines":
            return ProjectedLines(float(data["speed"]), float(data["detour"]), float(data["unit_km"]))
        if data["kind"] in ("matrices", "roads"):
            points = [Point(str(kind), str(name), float(x), float(y)) for kind, name, x, y in data["places"]]
            distance, duration = (_unpack(data[name], len(points)) for name in ("distance", "duration"))
            if data["kind"] == "matrices":
                return Matrices(points, distance, duration, str(data["source"]))
            roads = Roads(points, distance, duration, data["snaps"], float(data["fetched"]))
            for origin, destination, line in data["streets"]:
                roads.streets[int(origin), int(destination)] = np.asarray_chkfinite(line, np.float64).reshape(-1, 2)
            return roads
    except (KeyError, TypeError, ValueError, OverflowError, zlib.error) as error:
        raise InputError("The saved distances are damaged. Open another copy of the plan.") from error
    raise InputError("The saved distances are of a kind that this version does not know. Update crpso.")


def _pack(matrix: NDArray[np.floating]) -> dict[str, str]:
    """Row by row, little-endian, deflated, in base64: exact, and far quicker than millions of JSON numbers."""
    raw = matrix.astype(NUMBER_TYPES[matrix.dtype.name], copy=False).tobytes()
    return {"type": matrix.dtype.name, "data": base64.b64encode(zlib.compress(raw, 1)).decode()}


def _unpack(packed: Mapping[str, str], size: int) -> NDArray[np.floating]:
    number = np.dtype(NUMBER_TYPES[packed["type"]])
    raw = zlib.decompressobj().decompress(base64.b64decode(packed["data"]), size * size * number.itemsize + 1)
    return np.frombuffer(raw, number).reshape(size, size)
