"""How long and how hot each iteration searches, and with which moves."""

from collections.abc import Iterator

import numpy as np

from crpso.solvers.arrays import Arrays
from crpso.solvers.hybrid.decomposition import is_large
from crpso.solvers.hybrid.fleet_reduction import vehicles_are_dear
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.settings import Settings
from crpso.solvers.variants import step_slowness

# Multiples of the cost of a typical change.
HOT = 2.5
WARM = 0.25
COLD = 0.06
REPAIRING = 0.25
# A large plan keeps only the parts of an iteration that gained, so it can stay hot for most of the run.
LARGE_DELAY = 4
LARGE_COLD = 0.1
TIGHT_FLEET = 2.5  # times as hot: where no vehicle is to spare, good plans lie far apart


URGENCY_GROWTH = 0.02
FEWEST_STEPS = 300  # in an iteration
MOST_STEPS = 50_000  # unless the problem is so large that each customer would get too few
STEPS_A_SECOND = 8_000  # an iteration's most, for each second of a time limit, which leaves room for about a dozen
MOST_LENGTHENING, MOST_LENGTHENED = 4, 100_000  # times and steps, so that a long run still reports often
REPAIR_STEPS = 12  # for each stop that an inherited sector has moved
MOST_OFFERED_TO_CHAINS = 40
ROUTE_REMOVAL_RATE = 0.03
KIND_CHANGE_RATE = 0.2
LARGE_RUIN_RATE = 0.1


class Cooling:
    """Each iteration anneals down to cold. The temperature that it starts from falls over the run."""

    def __init__(self, arrays: Arrays, settings: Settings) -> None:
        n, rules, vehicles = arrays.customers, arrays.rules, arrays.vehicles
        self._customers, self._typical = n, arrays.prices.typical
        self._delay, cold = (LARGE_DELAY, LARGE_COLD) if is_large(n) else (1, COLD)
        slowness = step_slowness(arrays.problem)
        steps = max(min(FEWEST_STEPS, 40 * n), 15 * n, min(n * n // 6, MOST_STEPS // slowness))
        if settings.time_limit and not settings.iterations:
            share = STEPS_A_SECOND * settings.time_limit / (settings.particles or 1) / slowness
            # More time goes half into longer iterations, and half into more of them.
            longest = min(MOST_LENGTHENING * steps, max(steps, MOST_LENGTHENED // slowness))
            steps = int(min(longest, (steps * share) ** 0.5, max(10 * n, share)))
        mixed = bool(np.ptp(vehicles["kind"]))
        whole_routes_matter = mixed or vehicles["fixed_cost"].min() > self._typical or bool(rules and rules.optional)
        self._hot = HOT * (TIGHT_FLEET if vehicles_are_dear(vehicles, self._typical) else 1.0)
        self._stretch = Stretch(
            steps=int(steps),
            first=cold * self._typical,
            last=cold * self._typical,
            most_offered=MOST_OFFERED_TO_CHAINS if rules and rules.chains else 4,
            route_removal_rate=ROUTE_REMOVAL_RATE if whole_routes_matter else 0.0,
            kind_change_rate=KIND_CHANGE_RATE if mixed else 0.0,
            large_ruin_rate=LARGE_RUIN_RATE,
        )

    def stretch(self, fraction: float, log_below: float) -> Stretch:
        return self._stretch._replace(
            first=self._hot * (WARM / HOT) ** fraction**self._delay * self._typical,
            log_below=log_below,
            # Pressing to serve the unserved costs distance, so the second half of the run is left to distance.
            urgency_growth=URGENCY_GROWTH if fraction < 0.5 else 0.0,
        )

    def repair(self, stops: int, log_below: float) -> Stretch:
        return self._stretch._replace(steps=REPAIR_STEPS * stops, first=REPAIRING * self._typical, log_below=log_below)

    def descent(self) -> Iterator[Stretch]:
        """Short cold rounds, each longer than the last, in which the decoded plans make most of their fall."""
        steps, growth = max(2, self._customers // 30), 3 if is_large(self._customers) else 2
        while steps <= min(self._stretch.steps // 3, 4 * self._customers):
            yield self._stretch._replace(steps=steps)
            steps *= growth
