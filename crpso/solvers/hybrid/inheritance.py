"""A particle inherits a sector of neighbouring routes from a guide, and repairs the seams before it is judged.

This is the selective route exchange of Nagata and Kobayashi (2010), with the sector grown from one route.
"""

from collections.abc import Callable

import numpy as np

from crpso.solvers.hybrid.annealer import Annealer
from crpso.solvers.hybrid.candidate import NOISE, Candidate, Integers, in_use, numbering_like, sides_of, vehicles_of
from crpso.solvers.hybrid.cooling import Cooling
from crpso.solvers.hybrid.pool import Pool
from crpso.solvers.hybrid.start import broken_pins
from crpso.solvers.hybrid.swarm import Flight
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.takeover import claim_routes
from crpso.solvers.run import Run
from crpso.solvers.solution import Solution

MOST_ROUTES = 6  # in a sector, and at most half of the plan's
GUIDE_FIRST_RATE = 0.7  # how often a stop that both plans would serve goes with the guide's route


class Inheritance:
    def __init__(
        self, run: Run, annealers: list[Annealer], neighbours: Callable[[], Neighbours], pool: Pool, cooling: Cooling
    ) -> None:
        self._run, self._annealers, self._neighbours, self._pool, self._cooling = (
            run,
            annealers,
            neighbours,
            pool,
            cooling,
        )
        self._randoms = np.random.default_rng([run.settings.seed, 3]).spawn(len(annealers))

    def inherit(self, particle: int, flight: Flight, log_below: float) -> tuple[Candidate, int]:
        """The plan with those of the offered sectors that make it better, and the steps that their repairs took."""
        annealer, random, plan, steps = self._annealers[particle], self._randoms[particle], flight.plan, 0
        instance, order = annealer.instance, flight.order
        for guide, stop in (flight.offers[index] for index in random.permutation(len(flight.offers))):
            if self._run.over or _cost_the_same(guide, plan):
                continue
            guide = guide.renumbered(numbering_like(instance, guide.solution, plan.solution))
            # A stop that the plan skips at a penalty stays out, unless it comes with a route.
            to_place = order[(instance.places["priority"][order] >= 0) | (plan.solution.following[order] != order)]
            child = annealer.load(with_sector(instance, plan.solution, guide.solution, stop, random), to_place)
            changed = changed_stops(child.solution, plan.solution)
            if not len(changed) or broken_pins(instance, child.solution, plan.solution):
                continue
            repair, log = self._cooling.repair(len(changed), log_below), self._pool.logs[particle]
            child, done = annealer.anneal_around(changed, self._neighbours(), log, repair, lambda: self._run.over)
            steps += done
            # A copy of the guide would leave the swarm nothing to exchange.
            if child.beats(plan) and not _cost_the_same(child, guide):
                plan = child
        return plan, steps


def _cost_the_same(one: Candidate, other: Candidate) -> bool:
    return one.missed == other.missed and abs(one.cost - other.cost) <= NOISE


def with_sector(instance: Instance, own: Solution, guide: Solution, stop: int, random: np.random.Generator) -> Solution:
    """With the guide's routes around this stop. The two are numbered alike. Some stops may be left on no route."""
    sector = _sector(instance, own, guide, stop, random)
    rest = in_use(own)
    rest[sector] = False
    child = Solution(np.arange(len(own.following), dtype=np.uint32), own.yards.copy(), np.zeros_like(own.reloads))
    child.yards[sector] = guide.yards[sector]
    parts = [(guide, sector), (own, np.flatnonzero(rest))]
    for parent, vehicles in parts if random.random() < GUIDE_FIRST_RATE else reversed(parts):
        claim_routes(parent.following, parent.reloads, vehicles, child.following, child.reloads)
    return child


def changed_stops(one: Solution, other: Solution) -> Integers:
    """Those whose neighbours along the route differ, whichever way it is driven."""
    return np.flatnonzero((sides_of(one) != sides_of(other)).any(axis=0))


def _sector(instance: Instance, own: Solution, guide: Solution, stop: int, random: np.random.Generator) -> Integers:
    """It grows by the vehicle that exchanges most stops with it, which leaves the fewest to repair."""
    ours, theirs, vehicles = vehicles_of(own), vehicles_of(guide), len(own.yards)
    moved = (ours != theirs) & (ours >= 0) & (theirs >= 0)
    ends, other_ends = np.concatenate([ours[moved], theirs[moved]]), np.concatenate([theirs[moved], ours[moved]])
    sector, exchanged = [int(theirs[stop])], np.where(instance.vehicles["pinned"], -np.inf, 0.0)
    for _ in range(random.integers(max(1, min(MOST_ROUTES, int(in_use(own).sum()) // 2)))):
        exchanged += np.bincount(other_ends[ends == sector[-1]], minlength=vehicles)
        exchanged[sector[-1]] = -np.inf
        if exchanged.max() <= 0:
            break
        sector.append(int((exchanged * random.uniform(0.5, 1, vehicles)).argmax()))
    return np.array(sector, np.int64)
