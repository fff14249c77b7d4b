"""Closes the gap once every route of a better plan has been listed: more cuts, and then the integer problem."""

import time
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from crpso.model.rules import keeps_rules
from crpso.model.schedule import schedule
from crpso.model.travel import Floats
from crpso.solvers.bound.attempt import Attempt
from crpso.solvers.bound.cuts import Cut, subset_row_cuts
from crpso.solvers.bound.kernels.enumeration import add_duals
from crpso.solvers.bound.master import NEGLIGIBLE, Master, Prices
from crpso.solvers.bound.relaxation import SCALE, Columns, Relaxation
from crpso.solvers.proving.goals import COST

NEW_COLUMNS = 200
FEW_ROUTES = 300  # are left to branching at once
MOST_WHOLE_ROUTES = 10_000
LEAST_GAIN = 0.02  # of the gap, for a round of cuts
SLOW_ROUNDS = 3


class Pool:
    """Routes that a network only estimates are put to the checker before they are used."""

    def __init__(self, relaxation: Relaxation, columns: Columns) -> None:
        self._relaxation, self.columns = relaxation, columns
        whole_days = np.array([network.kind.max_trips == 1 for network in relaxation.networks])
        self._estimated = whole_days[columns.networks] & (not relaxation.exact)

    def reduced_costs(self, prices: Prices) -> Floats:
        reduced = self.columns.costs.copy()
        add_duals(self.columns.networks, self.columns.paths, prices.prizes, prices.tolls, prices.penalties, reduced)
        return reduced

    def keep(self, kept: NDArray[np.intp]) -> None:
        self.columns, self._estimated = self.columns.only(kept), self._estimated[kept]

    def checked(self, chosen: NDArray[np.intp]) -> Columns:
        """Those of them that keep every rule, at their true cost."""
        relaxation, problem = self._relaxation, self._relaxation.problem
        for index in chosen[self._estimated[chosen]]:
            for route in relaxation.routes(self.columns.only(np.array([index]))) or ():
                driven = schedule(problem, route)
                if not keeps_rules(problem, driven):
                    self.columns.costs[index] = np.inf
                elif relaxation.goal == COST:
                    self.columns.costs[index] = driven.cost * relaxation.scale
        self._estimated[chosen] = False
        return self.columns.only(chosen[np.isfinite(self.columns.costs[chosen])])


def close_gap(attempt: Attempt, pool: Pool, cuts: Sequence[Cut], prices: Prices, valid_to: float) -> None:
    """The pool holds the routes of every plan that costs up to `valid_to`."""
    relaxation, master = attempt.relaxation, Master(attempt.relaxation)
    # No labelling is left to slow down, so the cuts may remember everything.
    whole = {
        cut.members.tobytes(): cut._replace(memory=np.ones_like(cut.members)) for cut in cuts if cut.memory is not None
    }
    master.add_cuts([*(cut for cut in cuts if cut.memory is None), *whole.values()])
    master.add(pool.checked(np.argsort(pool.reduced_costs(prices), kind="stable")[: 5 * NEW_COLUMNS]))
    bound, slow_rounds = -np.inf, 0
    while solved := _solve_over_pool(attempt, pool, master):
        before, (bound, reduced) = bound, solved
        attempt.prove(min(bound, valid_to))
        gap = min(valid_to, relaxation.target) - bound
        if gap < 0 or not attempt.goes_on:
            return
        promising = np.flatnonzero(reduced <= gap + NEGLIGIBLE)
        pool.keep(promising[np.argsort(reduced[promising], kind="stable")])
        slow_rounds += bound - before < LEAST_GAIN * gap
        used = np.flatnonzero(master.shares > NEGLIGIBLE)
        new = subset_row_cuts(relaxation, master.columns.paths[used], master.shares[used], [], limited=False)
        master.drop_idle_cuts()
        if not new or len(promising) <= FEW_ROUTES or slow_rounds == SLOW_ROUNDS:
            _branch(attempt, pool, master.cuts, bound + np.sort(reduced[promising]), valid_to)
            return
        master.add_cuts(new)


def _solve_over_pool(attempt: Attempt, pool: Pool, master: Master) -> tuple[float, Floats] | None:
    """The bound, and every route's reduced cost."""
    while attempt.goes_on and master.solve():
        attempt.proof.steps += 1
        attempt.offer_if_whole(master)
        master.thin_out(10 * NEW_COLUMNS)
        reduced = pool.reduced_costs(master.prices(master.duals))
        wanted = np.flatnonzero(reduced < -2 * NEGLIGIBLE)
        if not len(wanted):
            least = np.full(len(attempt.relaxation.networks), reduced.min(initial=0.0))
            return attempt.relaxation.lagrangian(master.duals, master.limits, least), reduced
        master.add(pool.checked(wanted[np.argsort(reduced[wanted], kind="stable")[:NEW_COLUMNS]]), NEW_COLUMNS)
    return None


def _branch(attempt: Attempt, pool: Pool, cuts: Sequence[Cut], floors: Floats, valid_to: float) -> None:
    """`floors` rise: the least cost of a plan with each route. The first few routes often hold the best plan."""
    relaxation, count = attempt.relaxation, 2 * FEW_ROUTES
    while attempt.goes_on and attempt.bound < valid_to:
        count = min(count, int((floors <= relaxation.target + NEGLIGIBLE).sum()))
        limit = min(valid_to, floors[count] if count < len(floors) else np.inf)
        master = Master(relaxation)
        master.add(pool.checked(np.arange(count)))
        master.add_cuts(cuts)
        lowest = [np.inf]

        def on_bound(bound: float, limit: float = limit, lowest: list[float] = lowest) -> bool:
            attempt.prove(min(bound, limit))
            lowest[0] = bound
            return attempt.goes_on

        master.branch(relaxation.target, attempt.deadline - time.perf_counter(), on_bound, attempt.offer)
        if lowest[0] < limit or limit >= min(valid_to, SCALE) or count >= MOST_WHOLE_ROUTES:
            return
        count *= 4
