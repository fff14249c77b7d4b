"""Gathers the routes of good plans, and recombines them."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from crpso.solvers.hybrid.annealer import Annealer
from crpso.solvers.hybrid.beam_search import beam_search
from crpso.solvers.hybrid.candidate import Candidate
from crpso.solvers.hybrid.dive import dive
from crpso.solvers.hybrid.recombination import Cover, CoverSearch, best_cover
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.route_log import RouteLog, new_route_log, pour
from crpso.solvers.run import Run
from crpso.solvers.solution import Solution

LOG_ENTRIES = 2**12
POOL_ENTRIES = 2**15
MOST_LANDED_ROUTES, MOST_PASSED_ROUTES = 1_500, 3_000
MARGIN = 0.05  # of the leader's running cost
STEPS_BETWEEN = 300  # for each customer
BEAM_WORK = 50  # for each step since the last recombination
MOST_PATIENCE = 4  # times as many steps between
RECENT_PLANS = 12
MOST_RECENT_ROUTES = 1_500


class Pool:
    """What an iteration asks of a pool. This one keeps nothing."""

    def __init__(self, instance: Instance, particles: int, entries: int = 1) -> None:
        # Each particle writes to a log of its own, so that threads share nothing.
        self.logs = [new_route_log(entries, instance.customers) for _ in range(particles)]

    def threshold(self, leader: Candidate) -> float:
        """The cost below which local search logs a plan's routes."""
        return -np.inf

    def begin(self, leader: Candidate, steps: int, last_chance: bool = False) -> None:
        """Called before the particles are improved."""

    def recombined(self, leader: Candidate, landed: Sequence[Candidate]) -> Solution | None:
        """Called after that. Returns a plan that may beat the leader."""
        return None


class NearBestPool(Pool):
    """The routes of plans that came close to the leader. Now and then they are recombined beside the search.

    Those that particles landed on are few and fit together well, so they are tried before all that were passed.
    """

    def __init__(self, run: Run, annealer: Annealer, particles: int) -> None:
        customers = annealer.instance.customers
        super().__init__(annealer.instance, particles, LOG_ENTRIES)
        self._run, self._annealer = run, annealer
        self._landed, self._passed, self._spare = (new_route_log(POOL_ENTRIES, customers) for _ in range(3))
        self._interval = STEPS_BETWEEN * customers
        self._last, self._patience = -self._interval // 2, 1
        self._cover: Callable[[], Cover | None] | None = None

    def threshold(self, leader: Candidate) -> float:
        return leader.cost + MARGIN * leader.running_cost

    def begin(self, leader: Candidate, steps: int, last_chance: bool = False) -> None:
        self._cover = None
        self._annealer.log_routes(leader, self._passed)
        for log in self.logs:
            pour(log, self._passed, self.threshold(leader))
        if (
            (steps < self._last + self._patience * self._interval and not last_chance)
            or leader.missed
            or not self._passed.used[0]
        ):
            return
        work, self._last = BEAM_WORK * (steps - self._last), steps
        self._annealer.log_routes(leader, self._landed)
        self._landed = self._best_of(self._landed, MOST_LANDED_ROUTES)
        self._passed = self._best_of(self._passed, MOST_PASSED_ROUTES)
        self._cover = self._run.meanwhile(partial(self._best_cover, leader, partial(beam_search, work)))

    def recombined(self, leader: Candidate, landed: Sequence[Candidate]) -> Solution | None:
        cover = self._cover() if self._cover else None  # first, since it reads the logs on another thread
        for plan in landed:
            if not plan.missed:
                self._annealer.log_routes(plan, self._landed)
        if self._cover:
            # Where the routes will not fit together, as with tight loads, the time is better spent on the search.
            self._patience = 1 if cover and cover.whole else min(MOST_PATIENCE, 2 * self._patience)
        return cover.solution if cover else None

    def _best_of(self, routes: RouteLog, most: int) -> RouteLog:
        """About so many, from the cheapest plans. The log that is given becomes the spare one."""
        kept, self._spare = self._spare, routes
        pour(routes, kept, np.sort(routes.entries["plan_cost"][: routes.used[0]])[:most].max(initial=-np.inf))
        return kept

    def _best_cover(self, leader: Candidate, search: CoverSearch) -> Cover | None:
        among = partial(
            best_cover, self._annealer.instance, leader=leader, search=search, stopped=lambda: self._run.over
        )
        return among(self._landed) or among(self._passed, rounding=True)


class RecentPool(Pool):
    """The routes of the last few plans. A large plan is rarely better as a whole, but often is somewhere."""

    def __init__(self, run: Run, annealer: Annealer, particles: int) -> None:
        super().__init__(annealer.instance, particles)
        self._run, self._annealer = run, annealer
        self._recent: deque[Candidate] = deque(maxlen=RECENT_PLANS)

    def recombined(self, leader: Candidate, landed: Sequence[Candidate]) -> Solution | None:
        self._recent.extendleft(sorted(landed, key=lambda plan: plan[:2], reverse=True))
        routes = new_route_log(LOG_ENTRIES, self._annealer.instance.customers)
        for plan in (leader, *self._recent):
            if routes.used[0] < MOST_RECENT_ROUTES:
                self._annealer.log_routes(plan, routes)
        cover = best_cover(self._annealer.instance, routes, leader, dive, lambda: self._run.over)
        return cover.solution if cover else None
