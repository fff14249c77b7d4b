"""The hybrid's iterations: fly, improve, recombine, report."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from crpso.model import Route, check
from crpso.model.diagnosis import impossible_among
from crpso.model.rules import rules_used
from crpso.solvers.arrays import Arrays, Purpose
from crpso.solvers.hybrid.annealer import Annealer
from crpso.solvers.hybrid.candidate import Candidate, numbering_like, numbering_without_gaps, vehicles_of
from crpso.solvers.hybrid.cooling import Cooling
from crpso.solvers.hybrid.decomposition import is_large
from crpso.solvers.hybrid.improvers import TerritoryImprover, WholeImprover
from crpso.solvers.hybrid.pool import NearBestPool, Pool, RecentPool
from crpso.solvers.hybrid.start import broken_pins, starting_plan
from crpso.solvers.hybrid.swarm import PlanSwarm
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.kernels.decoder import decode, no_log
from crpso.solvers.kernels.flight import Pulls
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.particle_space import ParticleSpace, pulls_at
from crpso.solvers.result import Result
from crpso.solvers.run import Best, Run
from crpso.solvers.solution import routes_of, solution_for, solution_of
from crpso.solvers.ties import settle_ties

SAVING_VEHICLES_UNTIL = 0.6  # shares of the run
FULL_MARGIN_UNTIL = 0.3


class Hybrid:
    def __init__(self, run: Run, start: Sequence[Route] | None) -> None:
        problem, particles = run.problem, range(run.settings.particles or 1)
        self._run, self._space, self._keeps_numbers, self._steps = run, ParticleSpace(problem), start is not None, 0
        self._particles = self._space.random_swarm(len(particles), run.settings.seed)
        self._set_up("kept margin")
        if start is None and not problem.pins:
            decoded = run.map(self._decoded_plan, particles)
            plans = [decoded.get(particle, decoded[0]) for particle in particles]
        else:
            if self._margin_is_kept and not self._has_margin(start or ()):
                self._price_the_margin()
            plans = [starting_plan(problem, self._annealers[0], start or ())] * len(particles)
        self._swarm = PlanSwarm(self._instance, self._space, self._particles, self._set_aside_the_impossible(plans))
        self._best = self._crowned(self._swarm.leader)

    def search(self) -> Result:
        run, iteration, inertia = self._run, 0, self._run.settings.inertia_start
        self._report(0, inertia)
        for stretch in self._cooling.descent():
            if not run.over:
                self._improve(None, stretch, saves_vehicles=False)
                self._report(1, inertia)
        for iteration, fraction in run.iterations():
            pulls = pulls_at(run.settings, fraction)
            stretch = self._cooling.stretch(fraction, self._pool.threshold(self._swarm.leader))
            if (
                self._margin_is_kept
                and self._swarm.leader.missed
                and (fraction >= FULL_MARGIN_UNTIL or run.settings.iterations == 1)
            ):
                self._give_way_on_the_margin()
            self._pool.begin(self._swarm.leader, self._steps)
            self._improve(pulls if iteration > 1 else None, stretch, fraction < SAVING_VEHICLES_UNTIL)
            if cover := self._pool.recombined(self._swarm.leader, self._swarm.plans):
                self._challenge(self._annealers[0].park_exactly(self._annealers[0].load(cover)))
            inertia = pulls.inertia
            self._report(iteration, inertia)
        before = self._best
        if self._margin_is_kept and self._swarm.leader.missed:
            self._give_way_on_the_margin()
        self._settle_ties()
        if self._best.routes != before.routes:
            self._report(iteration, inertia)
        return run.result(self._best)

    def _set_up(self, purpose: Purpose) -> None:
        run, self._arrays = self._run, Arrays(self._run.problem, purpose)
        self._margin_is_kept = purpose == "kept margin" and "margin" in rules_used(run.problem)
        self._instance, self._cooling = self._arrays.instance(), Cooling(self._arrays, run.settings)
        self._annealers = [Annealer(self._instance, self._arrays.prices, random) for random in self._particles.random]
        whole, particles = not is_large(self._instance.customers), len(self._annealers)
        pooling, kind = run.settings.pooling and not run.problem.pins, NearBestPool if whole else RecentPool
        self._pool = kind(run, self._annealers[0], particles) if pooling else Pool(self._instance, particles)
        points = self._space.encoding.positions * (self._space.encoding.x_scale, 1)
        self._improver = (
            WholeImprover(run, self._annealers, self._pool.logs)
            if whole
            else TerritoryImprover(run, self._arrays, self._annealers, points)
        )

    def _decoded_plan(self, particle: int) -> Candidate:
        """The paper's decoding, and then a place for those whom the load limits left out."""
        tours, position = empty_tours(self._instance), self._particles.position[particle]
        decode(self._instance, self._space.encoding, position, tours, no_log())
        annealer, order = self._annealers[particle], np.argsort(position[: self._instance.customers])
        return annealer.park_exactly(annealer.load(solution_of(tours), order))

    def _set_aside_the_impossible(self, plans: list[Candidate]) -> list[Candidate]:
        problem, left_out = self._run.problem, np.flatnonzero(vehicles_of(plans[0].solution) < 0).tolist()
        impossible = impossible_among(problem, [problem.customers[index] for index in left_out])
        if not impossible:
            return plans
        for places in (self._arrays.places, self._instance.places):
            places["impossible"][left_out] = [problem.customers[index].id in impossible for index in left_out]
        return [self._annealers[0].load(plan.solution) for plan in plans]

    def _has_margin(self, start: Sequence[Route]) -> bool:
        """Whether the pins, and the routes to go on from, can be loaded without giving up any of the margin."""
        try:
            plan = starting_plan(self._run.problem, self._annealers[0], start)
        except ValueError:
            return False
        return not plan.missed

    def _price_the_margin(self) -> None:
        from crpso.solvers.solving import warm_up_fully

        with self._run.paused():
            warm_up_fully()
        impossible = self._arrays.places["impossible"]
        self._set_up("priced margin")
        self._arrays.places["impossible"] = self._instance.places["impossible"] = impossible

    def _give_way_on_the_margin(self) -> None:
        """The margin never costs a served stop, so from here on it only has a price."""
        swarm, everyone = self._swarm, np.arange(self._instance.customers)
        self._price_the_margin()
        annealer, needed = self._annealers[0], everyone[self._instance.places["priority"][everyone] >= 0]
        plans = [
            annealer.park_exactly(annealer.load(plan.solution, needed)) for plan in (swarm.leader, *swarm.plans[1:])
        ]
        self._swarm = PlanSwarm(self._instance, self._space, self._particles, plans)
        self._best = self._crowned(self._swarm.leader)

    def _improve(self, pulls: Pulls | None, stretch: Stretch, saves_vehicles: bool) -> None:
        prepare = partial(self._prepare, pulls, bool(stretch.urgency_growth))
        outcomes = self._improver.improve(prepare, stretch, saves_vehicles)
        for particle, outcome in outcomes.items():
            self._swarm.land(particle, outcome.last, outcome.best)
            self._steps += outcome.steps
        if outcomes:
            self._challenge(min((outcome.best for outcome in outcomes.values()), key=lambda plan: plan[:2]))

    def _prepare(self, pulls: Pulls | None, pressing: bool, particle: int) -> Candidate:
        annealer, before = self._annealers[particle], self._swarm.plans[particle]
        if not pressing:
            annealer.urgency[:] = 0.0
        if pulls:
            plan = annealer.load(*self._swarm.fly(particle, pulls))
            # A flight that loses a customer, or takes a dear vehicle more, is taken back: a tight plan is hard to find.
            keeps = plan.missed <= before.missed and not broken_pins(self._instance, plan.solution, before.solution)
            if keeps and plan.cost - before.cost < before.running_cost / 2:
                return plan
        return annealer.load(before.solution)

    def _challenge(self, plan: Candidate) -> None:
        if plan.beats(self._swarm.leader):
            self._best = self._crowned(plan)

    def _crowned(self, leader: Candidate) -> Best:
        """Routes keep their numbers, and so their colours, from one leader to the next."""
        leader = leader.renumbered(numbering_like(self._instance, leader.solution, self._swarm.leader.solution))
        if not self._keeps_numbers:
            leader = leader.renumbered(numbering_without_gaps(self._instance, leader.solution))
        self._swarm.lead(leader)
        routes = routes_of(self._run.problem, leader.solution)
        return Best(leader.unserved, leader.plan_cost, routes, self._space.particle(self._particles.leader))

    def _settle_ties(self) -> None:
        problem = self._run.problem
        plan = settle_ties(check(problem, self._best.routes), keep_vehicles=self._keeps_numbers)
        if plan.routes != self._best.routes:
            solution = solution_for(problem, self._instance, plan.routes)
            self._best = self._crowned(self._swarm.leader._replace(solution=solution, plan_cost=plan.cost))

    def _report(self, iteration: int, inertia: float) -> None:
        self._run.report(iteration, self._steps, self._space, self._particles, inertia, self._best)
