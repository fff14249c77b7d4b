"""Travel looked up in given matrices."""

import hashlib
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crpso.errors import InputError
from crpso.model.places import Place
from crpso.model.travel import Legs, Travel


class Point(NamedTuple):
    """What a row of a matrix stands for. A customer and a yard may share an id."""

    kind: str
    id: str
    x: float
    y: float


class Matrices(Travel):
    """Square matrices whose rows (from) and columns (to) follow `places`. Infinity marks a leg with no road.

    They stay valid when places are removed or reordered, but know none that is added or moved.
    """

    _remedy = "Give matrices that include every place, or go back to the estimate."

    def __init__(
        self, places: Sequence[Place | Point], distance: ArrayLike, duration: ArrayLike, source: str = "Own matrices"
    ) -> None:
        self.points = tuple(Point(place.kind, place.id, float(place.x), float(place.y)) for place in places)
        self.distance = _checked(distance, "distance", len(places))
        self.duration = self.distance if duration is distance else _checked(duration, "duration", len(places))
        self._source = source
        self._rows = {self._key(point): row for row, point in enumerate(self.points)}

    @property
    def description(self) -> str:
        return self._source

    def gap(self, places: Sequence[Place]) -> str | None:
        unknown = list(dict.fromkeys(place for place in places if self._key(place) not in self._rows))
        if not unknown:
            return None
        return f"Distances are not known for {name_some(unknown)}, added or moved since they were set. {self._remedy}"

    def legs(self, origins: Sequence[Place], destinations: Sequence[Place]) -> Legs:
        return self._look_up(self._indices(origins), self._indices(destinations))

    def table(self, origins: Sequence[Place], destinations: Sequence[Place]) -> Legs:
        return self._look_up(self._indices(origins)[:, None], self._indices(destinations)[None, :])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrices) and (self is other or self._digest == other._digest)

    def __hash__(self) -> int:
        return hash(self._digest)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self.points)} places, {self._digest[:16]}>"

    @cached_property
    def _digest(self) -> str:
        digest = hashlib.sha256(repr((type(self).__name__, self._source, self.points)).encode())
        for matrix in (self.distance, self.duration):
            digest.update(matrix.tobytes())
        return digest.hexdigest()

    @staticmethod
    def _key(place: Place | Point) -> Hashable:
        return place.kind, place.id, place.x, place.y

    def _indices(self, places: Sequence[Place]) -> NDArray[np.intp]:
        try:
            return np.array([self._rows[self._key(place)] for place in places], dtype=np.intp)
        except KeyError:
            raise InputError(self.gap(places)) from None

    def _look_up(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Legs:
        distance = self.distance[rows, columns].astype(np.float64, copy=False)
        duration = self.duration[rows, columns].astype(np.float64, copy=False)
        no_road = np.isinf(distance) | np.isinf(duration)
        distance[no_road] = duration[no_road] = np.inf
        return Legs(distance, duration)


def name_some(places: Sequence[Place], most: int = 5) -> str:
    """The first few by name, and how many more there are."""
    names = ", ".join(map(_name, places[:most]))
    return names + (f" and {len(places) - most:,} more" if len(places) > most else "")


def _name(place: Place) -> str:
    if place.kind == "depot":
        return "the depot"
    return place.label if place.name or place.id.lower().startswith(place.kind) else f"{place.kind} {place.id}"


def _checked(values: ArrayLike, what: str, size: int) -> NDArray[np.floating]:
    # Single precision is kept where it is given: it halves the memory of a large road matrix.
    single = isinstance(values, np.ndarray) and values.dtype == np.float32
    try:
        matrix: NDArray[np.floating] = np.array(values, dtype="f4" if single else "f8", order="C")
    except (TypeError, ValueError):
        raise InputError(f"The {what} matrix must be rows of numbers, all of one length.") from None
    if matrix.shape != (size, size):
        shape = " × ".join(map(str, matrix.shape))
        raise InputError(f"The {what} matrix is {shape}, but {size} places need {size} × {size}.")
    if not (matrix >= 0).all():
        row, column = np.argwhere(~(matrix >= 0))[0] + 1
        raise InputError(f"Row {row}, column {column} of the {what} matrix must be 0 or more, or infinity for no road.")
    matrix.flags.writeable = False
    return matrix
