"""The street lines that stand in for tiles, where an OpenStreetMap extract covers the map."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from crpso.geocoding.streets import Street, streets_among
from crpso.views.map_shapes import Point

STEPS_A_DEGREE = 100_000  # about a metre; static/background.js divides by the same


@dataclass(frozen=True, eq=False)
class _Found:
    """`streets_among` gives the very same tuple again, which is far quicker to recognise than to compare."""

    streets: Sequence[Street]

    def __hash__(self) -> int:
        return id(self.streets)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Found) and other.streets is self.streets


def packed_streets(points: Sequence[Point]) -> str:
    """JSON in which a street is its rank, its first point and then its steps, in whole numbers. None is empty text."""
    streets = streets_among(points)
    return _packed(_Found(streets)) if streets else ""


@lru_cache(maxsize=8)
def _packed(found: _Found) -> str:
    lines = ((street.rank, np.rint(np.multiply(street.line, STEPS_A_DEGREE)).astype(int)) for street in found.streets)
    steps = [[rank, *np.diff(line, axis=0, prepend=0).ravel().tolist()] for rank, line in lines]
    return json.dumps(steps, separators=(",", ":"))
