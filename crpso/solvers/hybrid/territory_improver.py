"""One iteration's local search for every particle of a large problem, territory by territory."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.arrays import Arrays
from crpso.solvers.hybrid.annealer import LENIENT_EVERY, Annealed, Annealer, Prepare
from crpso.solvers.hybrid.candidate import Candidate
from crpso.solvers.hybrid.decomposition import Territory, divide, territory_count
from crpso.solvers.hybrid.fleet_reduction import FleetReduction
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.kernels.neighbours import find_neighbours
from crpso.solvers.kernels.randomness import RandomState, random_states
from crpso.solvers.kernels.route_log import new_route_log
from crpso.solvers.run import Run
from crpso.solvers.solution import Solution


class _Task(NamedTuple):
    particle: int
    territory: Territory
    solution: Solution
    random: RandomState


class TerritoryImprover:
    def __init__(self, run: Run, arrays: Arrays, annealers: list[Annealer], points: Floats) -> None:
        self._run, self._arrays, self._annealers, self._points = run, arrays, annealers, points
        self._instance = annealers[0].instance
        self._random = np.random.default_rng([run.settings.seed, 1])

    def improve(self, prepare: Prepare, stretch: Stretch, saves_vehicles: bool) -> dict[int, Annealed]:
        plans = self._run.map(prepare, range(len(self._annealers)))
        tasks = [
            _Task(particle, territory, plan.solution, random_states(self._random, 1)[0])
            for particle, plan in plans.items()
            if not self._run.over
            for territory in divide(self._instance, plan.solution, self._points, self._random)
        ]
        share = stretch._replace(steps=max(1, stretch.steps // territory_count(self._instance.customers)))
        parts: dict[int, list[tuple[Territory, Annealed]]] = {}
        for index, part in self._run.map(partial(self._improve_territory, share, saves_vehicles), tasks).items():
            parts.setdefault(tasks[index].particle, []).append((tasks[index].territory, part))
        return {particle: self._join(particle, plans[particle].solution, own) for particle, own in parts.items()}

    def _improve_territory(self, stretch: Stretch, saves_vehicles: bool, task: _Task) -> Annealed:
        instance, solution = task.territory.cut_out(self._arrays, task.solution)
        whole, neighbours = self._annealers[task.particle], find_neighbours(instance)
        annealer, steps = Annealer(instance, whole.prices, task.random), 0
        plan = before = annealer.load(solution)
        if saves_vehicles and (reduction := FleetReduction(annealer, neighbours)).is_worth_trying(plan):
            fewer, steps = reduction.reduce(plan, stretch, lambda: self._run.over)
            plan = annealer.load((fewer or plan).solution)
        annealer.urgency[:] = whole.urgency[task.territory.customers]
        lenient = task.random[0] % LENIENT_EVERY == 0 and stretch.first > stretch.last
        log = new_route_log(1, instance.customers)
        outcome = annealer.anneal(neighbours, log, stretch, lambda: self._run.over, bool(lenient))
        whole.urgency[task.territory.customers] = annealer.urgency
        if plan is not before and before.beats(outcome.best):
            outcome = Annealed(before, before, outcome.steps)
        return outcome._replace(steps=outcome.steps + steps)

    def _join(self, particle: int, before: Solution, parts: list[tuple[Territory, Annealed]]) -> Annealed:
        annealer = self._annealers[particle]

        def joined(pick: Callable[[Annealed], Candidate]) -> Candidate:
            solution = before.copy()
            for territory, part in parts:
                territory.put_back(pick(part).solution, solution)
            return annealer.park_exactly(annealer.load(solution))

        last, best = joined(lambda part: part.last), joined(lambda part: part.best)
        return Annealed(last, last if last.beats(best) else best, sum(part.steps for _, part in parts))
