"""Closes the gap once every route of a better plan is listed: more cuts, and then branch and bound."""

import heapq
import time
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.bound.attempt import Attempt
from crpso.solvers.bound.cuts import Cut, subset_row_cuts
from crpso.solvers.bound.master import NEGLIGIBLE, Master, Prices
from crpso.solvers.bound.pool import Pool
from crpso.solvers.bound.relaxation import Paths
from crpso.solvers.proving.goals import Mask

NEW_COLUMNS = 200
FEW_ROUTES = 150  # are left to HiGHS's own branching
LEAST_GAIN = 0.03  # of the gap, for a further round of cuts
MOST_KEPT = 30_000_000  # nodes of the paths in all open branches


class Decision(NamedTuple):
    """Two customers share a route, or do not (Ryan and Foster, 1981)."""

    one: int
    other: int
    together: bool

    def allows(self, paths: Paths) -> Mask:
        one, other = (paths == self.one).any(axis=1), (paths == self.other).any(axis=1)
        return one == other if self.together else ~(one & other)


class Branch(NamedTuple):
    bound: float
    number: int
    decisions: tuple[Decision, ...]
    pool: Pool  # before the last decision


def close_gap(attempt: Attempt, pool: Pool, cuts: Sequence[Cut], prices: Prices) -> None:
    master, numbers = Master(attempt.relaxation), count()
    # No labelling is left to slow down, so the cuts may remember everything.
    triples = {cut.members.tobytes(): cut.members for cut in cuts if cut.memory is not None}
    master.add_cuts(
        [cut for cut in cuts if cut.memory is None] + [Cut(m, np.ones_like(m), 1) for m in triples.values()]
    )
    master.add(pool.checked(np.argsort(pool.reduced_costs(prices), kind="stable")[: 5 * NEW_COLUMNS]))
    branches = [Branch(attempt.bound, next(numbers), (), pool)]
    while branches and attempt.goes_on and sum(branch.pool.columns.paths.size for branch in branches[1:]) < MOST_KEPT:
        bound, _, decisions, pool = heapq.heappop(branches)
        others = branches[0].bound if branches else np.inf
        for decision in decisions:
            master.keep(decision.allows(master.columns.paths))
        narrowed = pool.only(decisions[-1].allows(pool.columns.paths)) if decisions else pool
        if (solved := _cut(attempt, narrowed, master, bound, others)) is None:
            return
        bound, pool = solved
        if bound <= attempt.relaxation.target:
            parts = list(_decisions(master)) if len(pool.columns.costs) > FEW_ROUTES else []
            if not parts and not _solve_whole(attempt, pool, master.cuts, others):
                return
            for decision in parts:
                heapq.heappush(branches, Branch(bound, next(numbers), (*decisions, decision), pool))
        attempt.prove(branches[0].bound if branches else np.inf)


def _cut(attempt: Attempt, pool: Pool, master: Master, bound: float, others: float) -> tuple[float, Pool] | None:
    """A branch's bound, and the routes that its better plans could use. Cuts hold in every branch."""
    relaxation, before = attempt.relaxation, -np.inf
    while solved := _solve_over_pool(attempt, pool, master):
        reached, reduced = solved
        bound, gap = max(bound, reached), relaxation.target - reached
        attempt.prove(min(bound, others))
        pool = pool.only(reduced <= gap + NEGLIGIBLE)
        if len(pool.columns.costs) <= FEW_ROUTES or reached - before < LEAST_GAIN * gap:
            return bound, pool
        used = np.flatnonzero(master.shares > NEGLIGIBLE)
        new = subset_row_cuts(relaxation, master.columns.paths[used], master.shares[used], [], limited=False)
        if not new:
            return bound, pool
        master.drop_idle_cuts()
        master.add_cuts(new)
        before = reached
    return None


def _solve_over_pool(attempt: Attempt, pool: Pool, master: Master) -> tuple[float, Floats] | None:
    """The bound, and every route's reduced cost."""
    while attempt.goes_on and master.solve():
        attempt.proof.steps += 1
        attempt.offer_if_whole(master)
        master.thin_out(6 * NEW_COLUMNS)
        reduced = pool.reduced_costs(master.prices(master.duals))
        wanted = np.flatnonzero(reduced < -2 * NEGLIGIBLE)
        if not len(wanted):
            least = np.full(len(attempt.relaxation.networks), reduced.min(initial=0.0))
            return attempt.relaxation.lagrangian(master.duals, master.limits, least), reduced
        master.add(pool.checked(wanted[np.argsort(reduced[wanted], kind="stable")[:NEW_COLUMNS]]), NEW_COLUMNS)
    return None


def _decisions(master: Master) -> Iterator[Decision]:
    """Both ways for the pair that is most evenly together and apart, if any is."""
    used = np.flatnonzero(master.shares > NEGLIGIBLE)
    visits = np.zeros((master.relaxation.nodes, len(used)))
    visits[master.columns.paths[used], np.arange(len(used))[:, None]] = 1
    visits = visits[master.relaxation.customers]
    together = np.einsum("ir,jr->ij", visits * master.shares[used], visits)
    evenness = np.minimum(together, (together.diagonal() + together.diagonal()[:, None]) / 2 - together)
    # Of even pairs, one that lies far apart changes most.
    apart = np.max([n.distance + n.distance.T for n in master.relaxation.networks], axis=0)
    apart = apart[master.relaxation.customers, master.relaxation.customers]
    one, other = np.unravel_index((evenness * (1 + apart / (1 + apart.max()))).argmax(), evenness.shape)
    if evenness[one, other] > 10 * NEGLIGIBLE:
        yield from (Decision(int(one) + 1, int(other) + 1, together) for together in (True, False))


def _solve_whole(attempt: Attempt, pool: Pool, cuts: Sequence[Cut], others: float) -> bool:
    """Whether the branch is done with: it holds no plan that is better than ours now is."""
    master = Master(attempt.relaxation)
    master.add(pool.checked(np.arange(len(pool.columns.costs))))
    master.add_cuts(cuts)
    seconds = attempt.deadline - time.perf_counter()
    bound, choice = master.choose_whole(attempt.relaxation.target, seconds, lambda: attempt.goes_on)
    if choice is not None:
        attempt.offer(choice)
    attempt.prove(min(bound, others))
    return bound > attempt.relaxation.target
