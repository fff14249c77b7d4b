"""Where the places of a request are: at positions, at rows of its own matrices, or both."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from crpso.errors import InputError
from crpso.model.travel import Floats
from crpso.readers.formats.stated import StatedMatrices, sketch_positions
from crpso.readers.matrices.no_road import without_stand_ins
from crpso.readers.report import Report, quoted
from crpso.travel import GreatCircles


class Spot(NamedTuple):
    point: tuple[float, float] | None  # longitude, latitude
    row: int | None = None


class RequestMatrices(NamedTuple):
    seconds: Floats
    metres: Floats | None


class Placed(NamedTuple):
    geographic: bool
    points: dict[str, tuple[float, float]]
    matrices: StatedMatrices | None


def square(values: Any, path: str, report: Report) -> Floats:
    """A null is a leg with no road."""
    try:
        matrix = np.array(values, dtype=float)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"In the request, {path} must be a square of numbers. Correct it.")
    return without_stand_ins(np.where(np.isnan(matrix), np.inf, matrix), f"In the request, {path}", report)


def placed(given: RequestMatrices | None, spots: Mapping[str, Spot], report: Report) -> Placed:
    points = {id: spot.point for id, spot in spots.items() if spot.point}
    if given is None:
        for id in (id for id in spots if id not in points):
            raise InputError(f"In the request, {quoted(id)} has no position. Give its longitude and latitude.")
        return Placed(True, points, None)
    rows = {id: spot.row for id, spot in spots.items() if spot.row is not None and spot.row < len(given.seconds)}
    for id in (id for id in spots if id not in rows):
        raise InputError(f"In the request, {quoted(id)} has no row in the matrices. Correct its index or its id.")
    if given.metres is not None and given.metres.shape != given.seconds.shape:
        raise InputError("The request's two matrices differ in size. Correct one of them.")

    minutes, speed = given.seconds / 60, GreatCircles().speed
    km = minutes * speed / 60 if given.metres is None else given.metres / 1000
    if given.metres is None:
        report.note(f"The request has durations but no distances, so those are what {speed:g} km/h would cover.")
    matrices = StatedMatrices(rows, km, minutes, "The request's own matrices")
    if len(points) == len(spots):
        return Placed(True, points, matrices)
    report.note("Not every place has a position, so the map is a sketch made from the matrix, and times are minutes.")
    sketch = sketch_positions(km)
    return Placed(False, {id: (sketch[row, 0], sketch[row, 1]) for id, row in rows.items()}, matrices)
