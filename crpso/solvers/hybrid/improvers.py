"""One iteration's local search for every particle: on the whole problem, or territory by territory."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.hybrid.annealer import Annealed, Annealer
from crpso.solvers.hybrid.candidate import Candidate
from crpso.solvers.hybrid.decomposition import Territory, divide, territory_count
from crpso.solvers.kernels.anneal import Heat
from crpso.solvers.kernels.neighbours import find_neighbours
from crpso.solvers.kernels.randomness import RandomState, random_states
from crpso.solvers.kernels.route_log import RouteLog, new_route_log
from crpso.solvers.run import Run
from crpso.solvers.solution import Solution

# Loads a particle's plan for this iteration into its annealer.
Prepare = Callable[[int], Candidate]


class WholeImprover:
    def __init__(self, run: Run, annealers: list[Annealer], logs: list[RouteLog]) -> None:
        self._run, self._annealers, self._logs = run, annealers, logs
        self._neighbours = find_neighbours(annealers[0].instance)

    def improve(self, prepare: Prepare, heat: Heat) -> dict[int, Annealed]:
        def improve_particle(particle: int) -> Annealed:
            prepare(particle)
            return self._annealers[particle].anneal(
                self._neighbours, self._logs[particle], heat, lambda: self._run.over
            )

        return self._run.map(improve_particle, range(len(self._annealers)))


class _Task(NamedTuple):
    particle: int
    territory: Territory
    solution: Solution
    random: RandomState


class TerritoryImprover:
    def __init__(self, run: Run, annealers: list[Annealer], points: Floats) -> None:
        self._run, self._annealers, self._points = run, annealers, points
        self._instance = annealers[0].instance
        self._random = np.random.default_rng([run.settings.seed, 1])

    def improve(self, prepare: Prepare, heat: Heat) -> dict[int, Annealed]:
        plans = self._run.map(prepare, range(len(self._annealers)))
        tasks = [
            _Task(particle, territory, plan.solution, random_states(self._random, 1)[0])
            for particle, plan in plans.items()
            if not self._run.over
            for territory in divide(self._instance, plan.solution, self._points, self._random)
        ]
        share = heat._replace(steps=heat.steps // territory_count(self._instance.customers))
        parts: dict[int, list[tuple[Territory, Annealed]]] = {}
        for index, part in self._run.map(partial(self._improve_territory, share), tasks).items():
            parts.setdefault(tasks[index].particle, []).append((tasks[index].territory, part))
        return {particle: self._join(particle, plans[particle].solution, own) for particle, own in parts.items()}

    def _improve_territory(self, heat: Heat, task: _Task) -> Annealed:
        instance, solution = task.territory.cut_out(self._instance, task.solution)
        annealer, urgency = Annealer(instance, task.random), self._annealers[task.particle].urgency
        annealer.load(solution)
        annealer.urgency[:] = urgency[task.territory.customers]
        outcome = annealer.anneal(find_neighbours(instance), new_route_log(1), heat, lambda: self._run.over)
        urgency[task.territory.customers] = annealer.urgency
        return outcome

    def _join(self, particle: int, before: Solution, parts: list[tuple[Territory, Annealed]]) -> Annealed:
        annealer = self._annealers[particle]

        def joined(pick: Callable[[Annealed], Candidate]) -> Candidate:
            solution = Solution(before.following.copy(), before.yards.copy())
            for territory, part in parts:
                territory.put_back(self._instance, pick(part).solution, solution)
            return annealer.park_exactly(annealer.load(solution))

        last, best = joined(lambda part: part.last), joined(lambda part: part.best)
        return Annealed(last, last if last.beats(best) else best, sum(part.steps for _, part in parts))
