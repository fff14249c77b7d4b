"""The hybrid's iterations: fly, improve, recombine, report."""

from collections.abc import Sequence

from crpso.errors import InputError
from crpso.model import Route, check
from crpso.solvers.hybrid.candidate import Candidate, numbering_like, numbering_without_gaps
from crpso.solvers.hybrid.deadline import Deadline
from crpso.solvers.hybrid.engine import Engine, require_room
from crpso.solvers.hybrid.start import starting_plan
from crpso.solvers.hybrid.swarm import PlanSwarm
from crpso.solvers.hybrid.whole_improver import WholeImprover
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.kernels.flight import Pulls
from crpso.solvers.particle_space import ParticleSpace, pulls_at
from crpso.solvers.result import Result
from crpso.solvers.run import Best, Run
from crpso.solvers.solution import Solution, routes_of, solution_for
from crpso.solvers.solving import warm_up_fully
from crpso.solvers.ties import settle_ties

# Shares of the run.
SAVING_VEHICLES_UNTIL = 0.3
FULL_MARGIN_UNTIL = 0.3


class Hybrid:
    def __init__(self, run: Run, start: Sequence[Route] | None) -> None:
        problem, particles = run.problem, run.settings.particles or 1
        require_room(len(problem.customers), len(problem.vehicles), particles)
        self._run, self._space, self._keeps_numbers, self._steps = run, ParticleSpace(problem), start is not None, 0
        self._particles = self._space.random_swarm(particles, run.settings.seed)
        self._engine = Engine(run, self._space, self._particles, "kept margin")
        if start is None and not problem.pins:
            decoded = run.map(self._engine.decoded_plan, range(particles))
            self._begin_with([decoded.get(particle, decoded[0]) for particle in range(particles)])
        else:
            self._begin_with([self._starting_plan(start or ())] * particles)

    def search(self) -> Result:
        run, deadline, iteration, inertia = self._run, Deadline(self._run), 0, self._run.settings.inertia_start
        self._report(0, inertia)
        for stretch in self._engine.cooling.descent():
            if not run.over:
                self._improve(None, stretch, 0.0, saves_vehicles=False)
                self._report(1, inertia)
        for iteration, fraction in run.iterations():
            if fraction >= FULL_MARGIN_UNTIL or run.settings.iterations == 1:
                self._put_stops_before_the_margin()
            engine, pulls = self._engine, pulls_at(run.settings, fraction)
            stretch = deadline.fitted(engine.cooling.stretch(fraction, engine.pool.threshold(self._swarm.leader)))
            engine.pool.begin(self._swarm.leader, self._steps, deadline.last_chance)
            self._improve(pulls if iteration > 1 else None, stretch, fraction, fraction < SAVING_VEHICLES_UNTIL)
            if cover := engine.pool.recombined(self._swarm.leader, self._swarm.plans):
                self._take_up(cover, stretch)
            inertia = pulls.inertia
            self._report(iteration, inertia)
        reported = self._best.routes
        self._put_stops_before_the_margin()
        self._settle_ties()
        if self._best.routes != reported:
            self._report(iteration, inertia)
        return run.result(self._best)

    def _begin_with(self, plans: list[Candidate]) -> None:
        engine = self._engine
        self._swarm = PlanSwarm(engine.instance, self._space, self._particles, engine.without_the_impossible(plans))
        self._best = self._crowned(self._swarm.leader)

    def _starting_plan(self, start: Sequence[Route]) -> Candidate:
        """Routes and pins that lack some of the margin are kept all the same."""
        problem = self._run.problem
        if self._engine.keeps_margin:
            try:
                (plan,) = self._engine.without_the_impossible(
                    [starting_plan(problem, self._engine.annealers[0], start)]
                )
            except InputError:
                pass
            else:
                if not plan.missed and plan.unserved <= len(problem.customers) - sum(len(r.stops) for r in start):
                    return plan
            self._price_the_margin()
        return starting_plan(problem, self._engine.annealers[0], start)

    def _put_stops_before_the_margin(self) -> None:
        """The margin never costs a served stop. If some are left out, it only has a price from here on."""
        if self._engine.keeps_margin and self._swarm.leader.missed:
            plans = (self._swarm.leader, *self._swarm.plans[1:])
            self._price_the_margin()
            self._begin_with([self._engine.completed(plan.solution) for plan in plans])

    def _price_the_margin(self) -> None:
        with self._run.paused():
            warm_up_fully()
        self._engine = Engine(self._run, self._space, self._particles, "priced margin")

    def _improve(self, pulls: Pulls | None, stretch: Stretch, fraction: float, saves_vehicles: bool) -> None:
        flown: dict[int, tuple[Candidate, int]] = {}

        def prepare(particle: int) -> Candidate:
            flown[particle] = self._fly(particle, pulls, stretch, fraction)
            return self._engine.annealers[particle].load(flown[particle][0].solution)

        bests = []
        for particle, outcome in self._engine.improver.improve(prepare, stretch, saves_vehicles).items():
            inherited, steps = flown[particle]
            bests.append(inherited if inherited.beats(outcome.best) else outcome.best)
            self._swarm.land(particle, outcome.last, bests[-1])
            self._steps += steps + outcome.steps
        if bests:
            self._challenge(min(bests, key=lambda plan: plan[:2]))

    def _fly(self, particle: int, pulls: Pulls | None, stretch: Stretch, fraction: float) -> tuple[Candidate, int]:
        """The plan that its local search starts from, and the steps spent on that."""
        before = self._swarm.plans[particle]
        if before.missed and not stretch.urgency_growth:
            self._engine.annealers[particle].urgency[:] = 0.0
        if not pulls:
            return before, 0
        flight = self._swarm.fly(particle, pulls, fraction)
        return self._engine.inheritance.inherit(particle, flight, stretch.log_below)

    def _take_up(self, cover: Solution, stretch: Stretch) -> None:
        """A recombined plan is completed if it lacks stops, and may become the worst particle's."""
        improver, plans = self._engine.improver, self._swarm.plans
        worst = max(range(len(plans)), key=lambda particle: plans[particle][:2])
        last = best = self._engine.completed(cover, worst)
        if isinstance(improver, WholeImprover) and not self._run.over:
            last, best, steps = improver.settle(worst, stretch)
            self._steps += steps
        if last.beats(plans[worst]):
            self._swarm.land(worst, last, best)
        self._challenge(best)

    def _challenge(self, plan: Candidate) -> None:
        if plan.beats(self._swarm.leader):
            self._best = self._crowned(plan)

    def _crowned(self, leader: Candidate) -> Best:
        """Routes keep their numbers, and so their colours, from one leader to the next."""
        instance = self._engine.instance
        leader = leader.renumbered(numbering_like(instance, leader.solution, self._swarm.leader.solution))
        if not self._keeps_numbers:
            leader = leader.renumbered(numbering_without_gaps(instance, leader.solution))
        self._swarm.lead(leader)
        routes = routes_of(self._run.problem, leader.solution)
        return Best(leader.unserved, leader.plan_cost, routes, self._space.particle(self._particles.leader))

    def _settle_ties(self) -> None:
        problem = self._run.problem
        plan = settle_ties(check(problem, self._best.routes), keep_vehicles=self._keeps_numbers)
        if plan.routes != self._best.routes:
            solution = solution_for(problem, self._engine.instance, plan.routes)
            self._best = self._crowned(self._swarm.leader._replace(solution=solution, plan_cost=plan.cost))

    def _report(self, iteration: int, inertia: float) -> None:
        self._run.report(iteration, self._steps, self._space, self._particles, inertia, self._best)
