"""How hot each particle searches."""

import zlib

import numpy as np

from crpso.solvers.hybrid.candidate import sides_of
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.solution import Solution

# How hot a problem should be searched differs tenfold between problems, so each particle has a heat of its own.
COOLEST, HOTTEST = 0.25, 2.5
WARMING, EASING, MOST_REHEATING = 2.0, 1.2, 30.0
HOTTEST_REHEATED = 5.0  # times the cost of a typical change


class Heats:
    """A particle that lands on a plan which the swarm has had before learns nothing there, so it is reheated."""

    def __init__(self, particles: int, typical: float) -> None:
        self._heats: list[float] = np.geomspace(COOLEST, HOTTEST, 2 * particles + 1)[1::2].tolist()
        self._reheating, self._ceiling = [1.0] * particles, HOTTEST_REHEATED * typical
        self._seen: set[int] = set()

    def stretch(self, particle: int, common: Stretch) -> Stretch:
        first = max(common.last, common.first * self._heats[particle])
        return common._replace(first=max(first, min(first * self._reheating[particle], self._ceiling)))

    def land(self, particle: int, solution: Solution) -> None:
        plan, reheating = zlib.crc32(sides_of(solution).tobytes()), self._reheating[particle]
        reheating = reheating * WARMING if plan in self._seen else reheating / EASING
        self._reheating[particle] = min(max(1.0, reheating), MOST_REHEATING)
        self._seen.add(plan)
