"""The hybrid's iterations: fly, improve, recombine, report."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from crpso.model import Route
from crpso.solvers.hybrid.annealer import Annealed, Annealer
from crpso.solvers.hybrid.candidate import Candidate, numbering_like, numbering_without_gaps
from crpso.solvers.hybrid.flock import Flock
from crpso.solvers.hybrid.knobs import D
from crpso.solvers.hybrid.pooling import best_cover
from crpso.solvers.hybrid.start import starting_plan
from crpso.solvers.hybrid.territories import Territory, divide, territory_count
from crpso.solvers.kernels.anneal import Heat
from crpso.solvers.kernels.decoder import decode, no_log
from crpso.solvers.kernels.flight import Pulls
from crpso.solvers.kernels.instance import NO_ROAD, build_instance
from crpso.solvers.kernels.neighbours import find_neighbours
from crpso.solvers.kernels.randomness import RandomState, random_states
from crpso.solvers.kernels.route_log import new_route_log, pour
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.layout import Layout, layout_of, routes_of
from crpso.solvers.parking import match_slots, repark
from crpso.solvers.result import Result
from crpso.solvers.run import Best, Run
from crpso.solvers.space import Space, pulls_at


def search_hybrid(run: Run, start: Sequence[Route] | None) -> Result:
    return _Hybrid(run, start).search()


class _Hybrid:
    def __init__(self, run: Run, start: Sequence[Route] | None) -> None:
        self.run, self.settings, problem = run, run.settings, run.problem
        self.instance, self.space = build_instance(problem), Space(problem)
        self.particles = range(self.settings.particles or 1)
        self.swarm = self.space.random_swarm(len(self.particles), self.settings.seed)
        self.random = np.random.default_rng([self.settings.seed, 1])
        self.annealers = [Annealer(self.instance, self.swarm.random[p]) for p in self.particles]
        self.whole = territory_count(self.instance.customers) == 1
        self.neighbours = find_neighbours(self.instance) if self.whole else None
        self.pooling = self.settings.pooling and self.whole and not problem.pins
        self.logs = [new_route_log(2048 if self.pooling else 1) for _ in self.particles]
        self.pool = new_route_log(2**15 if self.pooling else 1)
        self.fresh = start is None and not problem.pins
        if self.fresh:
            plans = run.map(self.first_plan, self.particles)
        else:
            plans = [starting_plan(problem, self.annealers[0], start or ())] * len(self.particles)
        self.flock = Flock(self.instance, self.space, self.swarm, plans)
        n = self.instance.customers
        sample = self.instance.distance[: n : 1 + n // 500, : self.instance.depot + 1][:, :n]
        fifth = np.partition(sample, min(5, n - 1), axis=1)[:, min(5, n - 1)]
        self.scale = float(fifth[fifth < NO_ROAD].mean()) or 1.0
        self.steps = int(D["S"] * n)

    def first_plan(self, particle: int) -> Candidate:
        tours, position = empty_tours(self.instance), self.swarm.position[particle]
        decode(self.instance, self.space.encoding, position, tours, no_log())
        return self.annealers[particle].load(layout_of(tours), np.argsort(position[: self.instance.customers]))

    def search(self) -> Result:
        run, flock = self.run, self.flock
        evaluations, best, pooled = 0, None, 0
        for iteration, fraction in run.iterations():
            pulls = pulls_at(self.settings, fraction)
            first = D["hot"] * (D["end"] / D["hot"]) ** fraction
            last = D["cold"] if D["quench"] else first
            heat = Heat(
                self.steps,
                first * self.scale,
                last * self.scale,
                D["imp"] if fraction < 0.5 else 0.0,
                flock.leader.cost * (1 + D["logm"]) if self.pooling else 0.0,
            )
            if self.whole:
                outcomes = run.map(partial(self.improve_whole, pulls, heat, iteration), self.particles)
            else:
                outcomes = self.improve_territories(pulls, heat, iteration)
            leader = flock.leader
            for particle, outcome in enumerate(outcomes):
                flock.land(particle, outcome.last, outcome.best)
                evaluations += outcome.steps
                leader = outcome.best if outcome.best.beats(leader) else leader
            if self.pooling:
                for log in self.logs:
                    pour(log, self.pool, leader.cost * (1 + D["logm"]))
                due = int((fraction + 0.07) * D["pools"])
                if due > pooled and not run.over:
                    pooled = due
                    if cover := best_cover(self.instance, self.pool, leader, lambda: run.over):
                        cover = self.annealers[0].load(cover)
                        leader = cover if cover.beats(leader) else leader
            if leader is not flock.leader or best is None:
                leader = self.matched(0, leader)
                leader = leader.renumbered(numbering_like(self.instance, leader.layout, flock.leader.layout))
                if self.fresh:
                    leader = leader.renumbered(numbering_without_gaps(self.instance, leader.layout))
                flock.lead(leader)
                routes = routes_of(run.problem, leader.layout)
                if self.instance.timed_yards:
                    routes = repark(run.problem, routes)
                best = Best(leader.unserved, leader.cost, routes, self.space.particle(self.swarm.leader))
            run.report(iteration, evaluations, self.space, self.swarm, pulls.inertia, best)
        assert best is not None
        return run.result(best)

    def flown(self, pulls: Pulls, iteration: int, particle: int) -> Candidate:
        annealer, before = self.annealers[particle], self.flock.plans[particle]
        if iteration > 1:
            plan = annealer.load(*self.flock.fly(particle, pulls))
            if plan.unserved <= before.unserved:
                return plan
        return annealer.load(before.layout)

    def matched(self, particle: int, plan: Candidate) -> Candidate:
        instance, n = self.instance, self.instance.customers
        following, yards = plan.layout
        last = np.flatnonzero(following[:n] >= n)
        if not instance.real_yards or len(last) == 0:
            return plan
        vehicles = following[last] - n
        chosen = n + match_slots(
            instance.distance[last, n : instance.depot], instance.places["slots"][n : instance.depot]
        )
        if (chosen == yards[vehicles]).all():
            return plan
        yards = yards.copy()
        yards[vehicles] = chosen
        other = self.annealers[particle].load(Layout(following, yards))
        return other if other[:2] <= (plan.unserved, plan.cost + 1e-7) else plan

    def improve_whole(self, pulls: Pulls, heat: Heat, iteration: int, particle: int) -> Annealed:
        self.flown(pulls, iteration, particle)
        if not heat.impatience:
            self.annealers[particle].urgency[:] = 0
        outcome = self.annealers[particle].anneal(self.neighbours, self.logs[particle], heat, lambda: self.run.over)
        last = self.matched(particle, outcome.last)
        best = self.matched(particle, outcome.best)
        return Annealed(last, last if last.beats(best) else best, outcome.steps)

    def improve_territories(self, pulls: Pulls, heat: Heat, iteration: int) -> list[Annealed]:
        plans = self.run.map(partial(self.flown, pulls, iteration), self.particles)
        points = self.space.encoding.positions * (self.space.encoding.x_scale, 1)
        tasks = [
            (p, t, random_states(self.random, 1)[0])
            for p in self.particles
            for t in divide(self.instance, plans[p].layout, points, self.random)
        ]

        def improve(task: tuple[int, Territory, RandomState]) -> Annealed:
            particle, territory, random = task
            instance, layout = territory.cut_out(self.instance, plans[particle].layout)
            annealer = Annealer(instance, random)
            annealer.load(layout)
            if heat.impatience:
                annealer.urgency[:] = self.annealers[particle].urgency[territory.customers]
            share = heat._replace(steps=max(1, heat.steps // territory_count(self.instance.customers)))
            outcome = annealer.anneal(find_neighbours(instance), self.logs[particle], share, lambda: self.run.over)
            self.annealers[particle].urgency[territory.customers] = annealer.urgency
            return outcome

        parts = self.run.map(improve, tasks)
        outcomes = []
        for particle, plan in enumerate(plans):
            own = [(task[1], part) for task, part in zip(tasks, parts, strict=True) if task[0] == particle]
            merged = []
            for side in range(2):
                layout = Layout(plan.layout.following.copy(), plan.layout.yards.copy())
                for territory, part in own:
                    territory.put_back(self.instance, part[side].layout, layout)
                merged.append(self.matched(particle, self.annealers[particle].load(layout)))
            outcomes.append(Annealed(*merged, sum(part.steps for _, part in own)))
        return outcomes
