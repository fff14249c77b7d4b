"""Streets as a map's background, from any extract that has been indexed on this machine."""

import math
import sqlite3
from collections.abc import Sequence
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from crpso.geocoding.indexing import FORMAT, STEPS_A_DEGREE, index_folder, opened
from crpso.model import Place

CREDIT = "© OpenStreetMap contributors"
LICENCE_URL = "https://www.openstreetmap.org/copyright"
LEAST_MARGIN = 0.005  # degrees around the places
_IN_BOX = """FROM street_boxes JOIN streets USING (id)
    WHERE east >= ? AND west <= ? AND north >= ? AND south <= ? AND lowest_rank = ?"""

Box = tuple[float, float, float, float]  # west, east, south, north


class Street(NamedTuple):
    """`rank` is 0 for a main road, 1 for a secondary one and 2 for the rest. `name` is outside text."""

    rank: int
    name: str
    line: list[list[float]]


def streets_around(places: Sequence[Place], most_points: int = 30_000) -> tuple[Street, ...]:
    """The places must be geographic. Where there are too many streets, the lesser ranks are left out."""
    return streets_among([(place.x, place.y) for place in places], most_points)


def streets_among(points: Sequence[tuple[float, float]], most_points: int = 30_000) -> tuple[Street, ...]:
    indexes = tuple(sorted(index_folder().glob(f"{FORMAT}-*.sqlite")))
    if not indexes or not points:
        return ()
    across, up = zip(*points, strict=True)
    return _streets(indexes, (*_widened(across), *_widened(up)), most_points)


def _widened(values: Sequence[float]) -> tuple[float, float]:
    """Rounded outwards, so that most edits leave the box, and the cached streets, as they are."""
    low, high = min(values), max(values)
    step = LEAST_MARGIN * 2 ** max(0, math.ceil(math.log2(max(high - low, 1e-9) / 8 / LEAST_MARGIN)))
    return (math.floor(low / step) - 1) * step, (math.ceil(high / step) + 1) * step


@lru_cache(maxsize=32)
def _streets(indexes: tuple[Path, ...], box: Box, most_points: int) -> tuple[Street, ...]:
    return max((_from_index(index, box, most_points) for index in indexes), key=len)


def _from_index(index: Path, box: Box, most_points: int) -> tuple[Street, ...]:
    streets: list[Street] = []
    tolerance = max(box[1] - box[0], box[3] - box[2]) / 4_000
    with suppress(sqlite3.Error), closing(opened(index)) as database:
        for rank in range(3):
            of_rank = []
            for name, steps in database.execute(f"SELECT name, line {_IN_BOX}", (*box, rank)):
                of_rank.append(Street(rank, name, _thinned(steps, tolerance)))
                most_points -= len(of_rank[-1].line)
                if most_points < 0:
                    return tuple(streets)
            streets += of_rank
    return tuple(streets)


def _thinned(steps: bytes, tolerance: float) -> list[list[float]]:
    line = np.frombuffer(steps, "<i4").reshape(-1, 2) / STEPS_A_DEGREE
    kept = np.r_[True, np.diff(line // tolerance, axis=0).any(axis=1)]
    kept[-1] = True
    return line[kept].round(5).tolist()
