"""Travel worked out from positions alone."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from crpso.errors import InputError
from crpso.model.places import Place
from crpso.model.travel import Floats, Legs, Travel

EARTH_RADIUS_KM = 6371.0088
ROWS_AT_ONCE = 128  # keeps the temporaries of a large table small

Rounding = Literal["none", "round", "dimacs", "exact"]
_ROUNDED = {"round": "to whole numbers", "dimacs": "down to one decimal", "exact": "to three decimals"}


class _Estimate(Travel):
    @property
    def metric(self) -> bool:
        return True

    @abstractmethod
    def _distance(self, origins: Floats, destinations: Floats) -> Floats:
        """Between arrays that broadcast, whose last axis is (x, y)."""

    @abstractmethod
    def _duration(self, distance: Floats) -> Floats: ...

    def legs(self, origins: Sequence[Place], destinations: Sequence[Place]) -> Legs:
        distance = self._distance(positions(origins), positions(destinations))
        return Legs(distance, self._duration(distance))

    def table(self, origins: Sequence[Place], destinations: Sequence[Place]) -> Legs:
        starts, ends = positions(origins)[:, None], positions(destinations)[None]
        distance = np.empty((len(origins), len(destinations)))
        for row in range(0, len(origins), ROWS_AT_ONCE):
            distance[row : row + ROWS_AT_ONCE] = self._distance(starts[row : row + ROWS_AT_ONCE], ends)
        return Legs(distance, self._duration(distance))


@dataclass(frozen=True)
class StraightLines(_Estimate):
    """Euclidean distance on a plane, with time equal to distance. Benchmarks round each leg, each set its own way."""

    rounding: Rounding = "none"

    def __post_init__(self) -> None:
        if self.rounding not in get_args(Rounding):
            raise InputError(f"The rounding must be one of: {', '.join(get_args(Rounding))}.")

    @property
    def description(self) -> str:
        rounded = "" if self.rounding == "none" else f" rounded {_ROUNDED[self.rounding]}"
        return f"Straight lines{rounded}, with time equal to distance"

    @property
    def metric(self) -> bool:
        return self.rounding == "none"  # two legs rounded down can be shorter than the direct one

    def _distance(self, origins: Floats, destinations: Floats) -> Floats:
        length = np.sqrt((origins[..., 0] - destinations[..., 0]) ** 2 + (origins[..., 1] - destinations[..., 1]) ** 2)
        if self.rounding == "dimacs":
            return np.floor(10 * length) / 10
        if self.rounding == "exact":
            return np.rint(1000 * length) / 1000
        return np.rint(length) if self.rounding == "round" else length

    def _duration(self, distance: Floats) -> Floats:
        return distance


@dataclass(frozen=True)
class GreatCircles(_Estimate):
    """Kilometres as the crow flies times `detour`, and minutes at `speed` km/h."""

    speed: float = 40.0
    detour: float = 1.3

    def __post_init__(self) -> None:
        if not 0 < self.speed < math.inf:
            raise InputError("The speed must be above 0 km/h.")
        if not 1 <= self.detour < math.inf:
            raise InputError("The detour factor must be 1 or more: no road is shorter than the straight line.")

    @property
    def description(self) -> str:
        return f"Estimate: straight-line distance × {self.detour:g}, at {self.speed:g} km/h"

    def _distance(self, origins: Floats, destinations: Floats) -> Floats:
        start, end = np.radians(origins), np.radians(destinations)
        north = np.sin((end[..., 1] - start[..., 1]) / 2) ** 2
        east = np.sin((end[..., 0] - start[..., 0]) / 2) ** 2
        haversine = north + np.cos(start[..., 1]) * np.cos(end[..., 1]) * east
        return 2 * EARTH_RADIUS_KM * self.detour * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))

    def _duration(self, distance: Floats) -> Floats:
        return distance * (60 / self.speed)


@dataclass(frozen=True)
class ProjectedLines(_Estimate):
    """As `GreatCircles`, on a national grid or UTM, where one unit of x or y is `unit_km` kilometres."""

    speed: float = GreatCircles.speed
    detour: float = GreatCircles.detour
    unit_km: float = 0.001

    def __post_init__(self) -> None:
        GreatCircles(self.speed, self.detour)  # which checks both
        if not 0 < self.unit_km < math.inf:
            raise InputError("A unit of a projected map must be longer than 0 km.")

    @property
    def description(self) -> str:
        return f"Estimate: km on a projected map × {self.detour:g}, at {self.speed:g} km/h, with times in minutes"

    def _distance(self, origins: Floats, destinations: Floats) -> Floats:
        east, north = origins[..., 0] - destinations[..., 0], origins[..., 1] - destinations[..., 1]
        return np.hypot(east, north) * (self.unit_km * self.detour)

    def _duration(self, distance: Floats) -> Floats:
        return distance * (60 / self.speed)


def positions(places: Sequence[Place]) -> Floats:
    """One (x, y) row for each place."""
    return np.array([(place.x, place.y) for place in places], dtype=np.float64).reshape(-1, 2)
