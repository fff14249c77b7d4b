"""Distances and durations that came from OSRM, and the streets to draw."""

import time
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crpso.errors import RoutingError
from crpso.model.places import Place
from crpso.model.travel import Floats, Legs
from crpso.travel.matrices import Matrices, Point
from crpso.travel.osrm import OsrmServer, Position

OFF_THE_MAP_METRES = 5_000
LEGS_A_REQUEST = 100
MOST_KEPT_LEGS = 30_000
QUIET_SECONDS = 30

Leg = tuple[int, int]


class Roads(Matrices):
    """Looked up by position alone. A place that is far off the server's map has no road to or from it.

    `server` is only ever one that this user named. Without it, legs that are not in `streets` are drawn straight.
    """

    _remedy = "Fetch the roads again, or go back to the estimate."

    def __init__(
        self,
        places: Sequence[Place | Point],
        distance: ArrayLike,
        duration: ArrayLike,
        snaps: ArrayLike,
        fetched: float,
        server: OsrmServer | None = None,
    ) -> None:
        super().__init__(places, distance, duration, "Roads: distances and driving times from OSRM")
        self.snaps: Floats = np.asarray_chkfinite(snaps, dtype=np.float64).reshape(len(places), 3)
        self.fetched = fetched
        self.server = server
        self.streets: dict[Leg, Floats] = {}
        self._quiet_until = 0.0

    @property
    def positions(self) -> list[Position]:
        return [(point.x, point.y) for point in self.points]

    def metres_off(self, places: Sequence[Place]) -> Floats:
        """How far each place is from the spot on a road that stands for it."""
        return self.snaps[self._indices(places), 2]

    def shape(self, places: Sequence[Place]) -> list[tuple[float, float]]:
        if len(places) < 2 or self.gap(places):
            return super().shape(places)
        lines = self.streets_along(places)
        line = [(places[0].x, places[0].y)]
        for leg, place in zip(pairwise(self._indices(places).tolist()), places[1:], strict=True):
            line += [(x, y) for x, y in lines[leg].tolist()] if leg in lines else []
            line.append((place.x, place.y))
        return line

    def streets_along(self, places: Sequence[Place]) -> dict[Leg, Floats]:
        """The line of each leg, by its two rows, as far as it is kept or the server gives it now."""
        rows = self._indices(places)
        legs = list(pairwise(rows.tolist()))
        lines = {leg: line for leg in legs if (line := self.streets.get(leg)) is not None}
        has_road = np.isfinite(self._look_up(rows[:-1], rows[1:]).distance)
        # One leg without a road would fail the whole request, so each unbroken stretch is asked for by itself.
        for drivable, group in groupby(zip(legs, has_road, strict=True), key=lambda pair: pair[1]):
            stretch = [leg for leg, _ in group]
            lacking = [at for at, leg in enumerate(stretch) if drivable and leg not in lines and leg[0] != leg[1]]
            for at in range(lacking[0], lacking[-1] + 1, LEGS_A_REQUEST) if lacking else ():
                lines |= self._fetch_streets(stretch[at : min(at + LEGS_A_REQUEST, lacking[-1] + 1)])
        return lines

    def _fetch_streets(self, legs: list[Leg]) -> dict[Leg, Floats]:
        if self.server is None or time.monotonic() < self._quiet_until:
            return {}
        stops = self.snaps[[legs[0][0], *(row for _, row in legs)], :2].tolist()
        try:
            lines = dict(zip(legs, self.server.streets([(x, y) for x, y in stops]), strict=True))
        except RoutingError:
            # Only the drawing suffers, and a server that is down must not hold up every route of every map.
            self._quiet_until = time.monotonic() + QUIET_SECONDS
            return {}
        self.streets = self.streets if len(self.streets) < MOST_KEPT_LEGS else {}
        self.streets.update(lines)
        return lines

    @staticmethod
    def _key(place: Place | Point) -> Position:
        return place.x, place.y

    def _look_up(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Legs:
        legs = super()._look_up(rows, columns)
        off_the_map = self.snaps[:, 2] > OFF_THE_MAP_METRES
        if off_the_map.any():
            no_road = (off_the_map[rows] | off_the_map[columns]) & (rows != columns)
            legs.distance[no_road] = legs.duration[no_road] = np.inf
        return legs
