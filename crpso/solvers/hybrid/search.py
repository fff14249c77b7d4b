"""The hybrid's iterations: fly, improve, recombine, report."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from crpso.model import Route
from crpso.solvers.hybrid.annealer import Annealer
from crpso.solvers.hybrid.candidate import Candidate, numbering_like, numbering_without_gaps
from crpso.solvers.hybrid.cooling import Cooling
from crpso.solvers.hybrid.decomposition import is_large
from crpso.solvers.hybrid.improvers import TerritoryImprover, WholeImprover
from crpso.solvers.hybrid.pool import NearBestPool, Pool, RecentPool
from crpso.solvers.hybrid.start import broken_pins, starting_plan
from crpso.solvers.hybrid.swarm import Flock
from crpso.solvers.kernels.decoder import decode, no_log
from crpso.solvers.kernels.flight import Pulls
from crpso.solvers.kernels.instance import build_instance
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.particle_space import ParticleSpace, pulls_at
from crpso.solvers.result import Result
from crpso.solvers.run import Best, Run
from crpso.solvers.solution import routes_of, solution_of


class Hybrid:
    def __init__(self, run: Run, start: Sequence[Route] | None) -> None:
        problem, particles = run.problem, run.settings.particles or 1
        self._run, self._instance, self._space = run, build_instance(problem), ParticleSpace(problem)
        self._swarm = self._space.random_swarm(particles, run.settings.seed)
        self._annealers = [Annealer(self._instance, random) for random in self._swarm.random]
        self._keeps_numbers = start is not None

        if start is None and not problem.pins:
            decoded = run.map(self._decoded_plan, range(particles))
            plans = [decoded.get(particle, decoded[0]) for particle in range(particles)]
        else:
            plans = [starting_plan(problem, self._annealers[0], start or ())] * particles
        self._flock = Flock(self._instance, self._space, self._swarm, plans)

        whole = not is_large(self._instance.customers)
        pooling, kind = run.settings.pooling and not problem.pins, NearBestPool if whole else RecentPool
        self._pool = kind(run, self._annealers[0], particles) if pooling else Pool(particles)
        points = self._space.encoding.positions * (self._space.encoding.x_scale, 1)
        self._improver = (
            WholeImprover(run, self._annealers, self._pool.logs)
            if whole
            else TerritoryImprover(run, self._annealers, points)
        )

    def search(self) -> Result:
        run, flock, cooling = self._run, self._flock, Cooling(self._instance, self._run.settings)
        best, steps = self._crown(flock.leader), 0
        run.report(0, steps, self._space, self._swarm, run.settings.inertia_start, best)
        for iteration, fraction in run.iterations():
            pulls, heat = pulls_at(run.settings, fraction), cooling.heat(fraction, self._pool.threshold(flock.leader))
            prepare = partial(self._prepare, pulls if iteration > 1 else None, bool(heat.impatience))
            leader = flock.leader
            self._pool.begin(leader, steps)
            for particle, outcome in self._improver.improve(prepare, heat).items():
                flock.land(particle, outcome.last, outcome.best)
                steps += outcome.steps
                leader = outcome.best if outcome.best.beats(leader) else leader
            if cover := self._pool.recombined(leader, flock.plans):
                recombined = self._annealers[0].park_exactly(self._annealers[0].load(cover))
                leader = recombined if recombined.beats(leader) else leader
            if leader is not flock.leader:
                best = self._crown(leader)
            run.report(iteration, steps, self._space, self._swarm, pulls.inertia, best)
        return run.result(best)

    def _decoded_plan(self, particle: int) -> Candidate:
        """The paper's decoding, and then a place for those whom the load limits left out."""
        tours, position = empty_tours(self._instance), self._swarm.position[particle]
        decode(self._instance, self._space.encoding, position, tours, no_log())
        annealer = self._annealers[particle]
        return annealer.park_exactly(
            annealer.load(solution_of(tours), np.argsort(position[: self._instance.customers]))
        )

    def _prepare(self, pulls: Pulls | None, impatient: bool, particle: int) -> Candidate:
        annealer, before = self._annealers[particle], self._flock.plans[particle]
        if not impatient:
            annealer.urgency[:] = 0.0
        if pulls:
            plan = annealer.load(*self._flock.fly(particle, pulls))
            # A flight that loses a customer is taken back: a tight plan can take long to find again.
            if plan.unserved <= before.unserved and not broken_pins(self._instance, plan.solution, before.solution):
                return plan
        return annealer.load(before.solution)

    def _crown(self, leader: Candidate) -> Best:
        """Routes keep their numbers, and so their colours, from one leader to the next."""
        leader = leader.renumbered(numbering_like(self._instance, leader.solution, self._flock.leader.solution))
        if not self._keeps_numbers:
            leader = leader.renumbered(numbering_without_gaps(self._instance, leader.solution))
        self._flock.lead(leader)
        routes = routes_of(self._run.problem, leader.solution)
        return Best(leader.unserved, leader.cost, routes, self._space.particle(self._swarm.leader))
