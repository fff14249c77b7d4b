"""The one interface to distances and durations. The sources behind it are in `crpso.travel`."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.places import Place

Floats = NDArray[np.float64]


class Legs(NamedTuple):
    """Distances and durations of the same shape. Infinity marks a leg that cannot be driven."""

    distance: Floats
    duration: Floats


class Travel(ABC):
    """A source of distances and durations, which may be asymmetric and break the triangle inequality."""

    @property
    @abstractmethod
    def description(self) -> str:
        """The source in a planner's words, for every page and export."""

    @property
    def metric(self) -> bool:
        """Known to be the same in both directions, and never shorter or quicker by way of a third place."""
        return False

    @abstractmethod
    def legs(self, origins: Sequence[Place], destinations: Sequence[Place]) -> Legs:
        """From each origin to the destination at the same index."""

    @abstractmethod
    def table(self, origins: Sequence[Place], destinations: Sequence[Place]) -> Legs:
        """From every origin (rows) to every destination (columns), in new arrays. The two may be one array."""

    def gap(self, places: Sequence[Place]) -> str | None:
        """Why some of these places cannot be looked up, with the remedy; None if all can."""
        return None

    def shape(self, places: Sequence[Place]) -> list[tuple[float, float]]:
        """The (x, y) line to draw through these places."""
        return [(place.x, place.y) for place in places]
