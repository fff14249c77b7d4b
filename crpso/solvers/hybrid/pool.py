"""Gathers the routes of plans that came close to the leader, to be recombined now and then."""

from collections.abc import Callable
from functools import partial

import numpy as np

from crpso.solvers.hybrid.candidate import Candidate
from crpso.solvers.hybrid.cover import best_cover
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.route_log import new_route_log, pour
from crpso.solvers.layout import Layout

LOG_ENTRIES = 2**11
POOL_ENTRIES = 2**15
MOST_ROUTES = 1_500
MARGIN = 0.012  # above the leader's cost
BETWEEN_LARGE = 130
STEPS_BETWEEN = 1_100  # for each customer; recombining then takes about a tenth of the time


class Pool:
    """Each particle writes to a log of its own, so that threads share nothing."""

    def __init__(self, instance: Instance, particles: int, whole: bool, in_use: bool) -> None:
        self._instance, self._in_use = instance, in_use
        self.logs = [new_route_log(LOG_ENTRIES if in_use else 1) for _ in range(particles)]
        self._routes, self._spare = (new_route_log(POOL_ENTRIES if in_use else 1) for _ in range(2))
        self._interval = (STEPS_BETWEEN if whole else BETWEEN_LARGE) * instance.customers
        self._due = self._interval // 2

    def threshold(self, leader: Candidate) -> float:
        """The cost below which a plan's routes are logged."""
        return leader.cost * (1 + MARGIN) if self._in_use else 0.0

    def recombination(
        self, leader: Candidate, steps: int, stopped: Callable[[], bool]
    ) -> Callable[[], Layout | None] | None:
        """Empty the logs into the pool. If it is time to recombine, returns that work, which any thread may do."""
        if not self._in_use:
            return None
        for log in self.logs:
            pour(log, self._routes, self.threshold(leader))
        if steps < self._due or self._routes.used[0] == 0:
            return None
        self._due = steps + self._interval
        plan_costs = np.sort(self._routes.entries["plan_cost"][: self._routes.used[0]])
        pour(self._routes, self._spare, plan_costs[:MOST_ROUTES][-1])
        self._routes, self._spare = self._spare, self._routes
        return partial(best_cover, self._instance, self._routes, leader, stopped)
