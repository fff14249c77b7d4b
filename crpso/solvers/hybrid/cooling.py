"""How long and how hot each iteration searches."""

import numpy as np

from crpso.solvers.hybrid.decomposition import is_large
from crpso.solvers.kernels.anneal import Heat
from crpso.solvers.kernels.instance import NO_ROAD, Instance
from crpso.solvers.settings import Settings

# Multiples of the mean distance to the fifth-nearest neighbour, so that units do not matter.
HOT = 2.5
WARM = 0.25
COLD = 0.06
# A large plan keeps only the parts of an iteration that gained, so it can stay hot for most of the run.
LARGE_DELAY = 4
LARGE_COLD = 0.1

IMPATIENCE = 0.02
SAMPLED_CUSTOMERS = 500
MOST_STEPS = 50_000  # in an iteration, unless the problem is so large that each customer would get too few
STEPS_A_SECOND = 8_000  # an iteration's most, for each second of a time limit, which leaves room for about a dozen


class Cooling:
    """Each iteration anneals down to cold. The temperature that it starts from falls over the run."""

    def __init__(self, instance: Instance, settings: Settings) -> None:
        n = instance.customers
        rank = min(5, n - 1)
        spacing = np.partition(instance.distance[: n : 1 + n // SAMPLED_CUSTOMERS, :n], rank, axis=1)[:, rank]
        spacing = spacing[(spacing > 0) & (spacing < NO_ROAD)]
        self._scale = float(spacing.mean()) if len(spacing) else 1.0
        self._delay, self._cold = (LARGE_DELAY, LARGE_COLD) if is_large(n) else (1, COLD)
        self._steps = max(15 * n, min(n * n // 6, MOST_STEPS))
        if settings.time_limit and not settings.iterations:
            share = STEPS_A_SECOND * settings.time_limit / (settings.particles or 1)
            self._steps = min(self._steps, max(10 * n, int(share)))

    def heat(self, fraction: float, log_below: float) -> Heat:
        first = HOT * (WARM / HOT) ** fraction**self._delay
        # Pressing to serve the waiting costs distance, so the second half of the run is left to distance.
        impatience = IMPATIENCE if fraction < 0.5 else 0.0
        return Heat(self._steps, first * self._scale, self._cold * self._scale, impatience, log_below)
