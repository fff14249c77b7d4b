"""One route in the pixels of a small drawing, with north at the top and the streets behind it."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from crpso.geocoding.streets import streets_among
from crpso.model import Problem, Schedule
from crpso.model.travel import Floats

SIZE = np.array([300, 170])
MARGIN = 14


class Sketch(NamedTuple):
    """Lines are SVG paths. `streets` has one for each rank of street, the main roads first."""

    size: list[int]
    line: str
    legs_back: str
    streets: list[str]
    position: Callable[[float, float], list[float]]


def sketch(problem: Problem, schedule: Schedule, most_street_points: int) -> Sketch:
    trips = [[schedule.depot, *(visit.customer for visit in trip.visits)] for trip in schedule.trips]
    ends = [(trip[-1], following[0]) for trip, following in pairwise(trips)]
    ends += [(trips[-1][-1], schedule.end)] if schedule.end else []
    lines, legs_back = ([problem.travel.shape(places) for places in part] for part in (trips, ends))

    stretch = np.array([max(0.01, math.cos(math.radians(schedule.depot.y))) if problem.geographic else 1.0, -1.0])
    every = np.vstack([*lines, *legs_back]) * stretch
    low, high = every.min(axis=0), every.max(axis=0)
    middle, scale = (low + high) / 2, ((SIZE - 2 * MARGIN) / np.maximum(high - low, 1e-9)).min()

    def pixels(points: ArrayLike) -> Floats:
        return ((np.array(points) * stretch - middle) * scale + SIZE / 2).round(1)

    streets: list[list[Floats]] = [[], [], []]
    if problem.geographic:
        corners = [tuple((middle + side * SIZE / 2 / scale) / stretch) for side in (-1, 1)]
        for street in streets_among(corners, most_street_points):
            line = pixels(street.line)
            if (line.max(axis=0) >= 0).all() and (line.min(axis=0) <= SIZE).all():
                streets[street.rank].append(line)
    return Sketch(
        SIZE.tolist(),
        _path(map(pixels, lines)),
        _path(map(pixels, legs_back)),
        [_path(rank) for rank in streets] if any(streets) else [],
        lambda x, y: pixels([x, y]).tolist(),
    )


def _path(lines: Iterable[Floats]) -> str:
    return "".join("M" + " ".join(f"{x:g},{y:g}" for x, y in line.tolist()) for line in lines)
