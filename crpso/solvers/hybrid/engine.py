"""All that one run searches with: the problem as arrays, an annealer for each particle, the pool and the schedule."""

from functools import cache, partial

import numpy as np

from crpso.errors import InputError
from crpso.model.diagnosis import impossible_among
from crpso.model.rules import rules_used
from crpso.solvers.arrays import Arrays, Purpose
from crpso.solvers.hybrid.annealer import Annealer
from crpso.solvers.hybrid.candidate import Candidate, Integers, vehicles_of
from crpso.solvers.hybrid.cooling import Cooling
from crpso.solvers.hybrid.decomposition import is_large
from crpso.solvers.hybrid.inheritance import Inheritance
from crpso.solvers.hybrid.pool import NearBestPool, Pool, RecentPool
from crpso.solvers.hybrid.territory_improver import TerritoryImprover
from crpso.solvers.hybrid.whole_improver import WholeImprover
from crpso.solvers.kernels.decoder import decode, no_log
from crpso.solvers.kernels.flight import Swarm
from crpso.solvers.kernels.neighbours import find_neighbours
from crpso.solvers.kernels.route_log import new_route_log
from crpso.solvers.kernels.takeover import write_position
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.leg_tables import can_be_computed
from crpso.solvers.particle_space import ParticleSpace
from crpso.solvers.run import Run
from crpso.solvers.solution import Solution, solution_of

LARGEST_WITH_MATRICES = 2_500  # customers
MOST_LINKS = 600_000  # of all particles together, which keeps their working memory under half a gigabyte


def require_room(customers: int, vehicles: int, particles: int) -> None:
    if particles > (most := max(1, MOST_LINKS // (customers + vehicles))):
        raise InputError(f"A problem this large allows a swarm of {most:,} at most.")


class Engine:
    def __init__(self, run: Run, space: ParticleSpace, particles: Swarm, purpose: Purpose) -> None:
        problem, self._space, self._particles = run.problem, space, particles
        self.arrays = arrays = Arrays(problem, purpose)
        self.keeps_margin = purpose == "kept margin" and "margin" in rules_used(problem)
        large = is_large(arrays.customers)
        on_demand = large and arrays.customers > LARGEST_WITH_MATRICES and can_be_computed(problem)
        if on_demand:
            with run.paused():
                self._compile_for_legs_on_demand()
        self.instance, self.cooling = arrays.instance(on_demand=on_demand), Cooling(arrays, run.settings)
        self.annealers = [Annealer(self.instance, arrays.prices, random) for random in particles.random]
        self.pool = Pool(self.instance, len(self.annealers))
        if run.settings.pooling and not problem.pins:
            self.pool = (RecentPool if large else NearBestPool)(run, self.annealers[0], len(self.annealers))
        points = space.encoding.positions * (space.encoding.x_scale, 1)
        # A large problem's first plans should not wait for these.
        neighbours = cache(partial(find_neighbours, self.instance))
        self.inheritance = Inheritance(run, self.annealers, neighbours, self.pool, self.cooling)
        self.improver = (
            TerritoryImprover(run, arrays, self.annealers, points)
            if large
            else WholeImprover(run, self.annealers, neighbours(), self.pool.logs)
        )

    def decoded_plan(self, particle: int) -> Candidate:
        """The paper's decoding, and then a place for those whom the load limits left out."""
        tours, position = empty_tours(self.instance), self._particles.position[particle]
        # Which yards a route can reach is left to the parking, since asking it at each insertion is slow.
        decode(self.instance._replace(timed_yards=False), self._space.encoding, position, tours, no_log())
        annealer, order = self.annealers[particle], np.argsort(position[: self.instance.customers])
        return annealer.park_exactly(annealer.load(solution_of(tours), order))

    def completed(self, solution: Solution, particle: int = 0) -> Candidate:
        """Loaded into a particle's annealer, with the stops put in that must be served and can be."""
        annealer, priorities = self.annealers[particle], self.instance.places["priority"][: self.instance.customers]
        needed: Integers = np.argsort(-priorities, kind="stable")[: np.count_nonzero(priorities >= 0)]
        return annealer.park_exactly(annealer.load(solution, needed))

    def without_the_impossible(self, plans: list[Candidate]) -> list[Candidate]:
        """Stops that no plan can serve are set aside, so that they neither slow the search nor stop the pooling."""
        problem, left_out = self.arrays.problem, np.flatnonzero(vehicles_of(plans[0].solution) < 0).tolist()
        impossible = impossible_among(problem, [problem.customers[index] for index in left_out])
        if not impossible:
            return plans
        for places in (self.arrays.places, self.instance.places):
            places["impossible"][left_out] = [problem.customers[index].id in impossible for index in left_out]
        return [self.annealers[0].load(plan.solution) for plan in plans]

    def _compile_for_legs_on_demand(self) -> None:
        """On one customer, so that the run's clock need not count it."""
        instance, position = self.arrays.instance(np.arange(1), on_demand=True), self._particles.position[0].copy()
        tours, annealer = (
            empty_tours(instance),
            Annealer(instance, self.arrays.prices, self._particles.random[0].copy()),
        )
        decode(instance, self._space.encoding, position, tours, no_log())
        annealer.log_routes(annealer.park_exactly(annealer.load(solution_of(tours))), new_route_log(1, 1))
        write_position(instance, self._space.encoding.positions, solution_of(tours).following, position)
