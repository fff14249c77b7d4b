"""One iteration's local search for every particle: on the whole problem, or territory by territory."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.arrays import Arrays
from crpso.solvers.hybrid.annealer import Annealed, Annealer
from crpso.solvers.hybrid.candidate import Candidate
from crpso.solvers.hybrid.decomposition import Territory, divide, territory_count
from crpso.solvers.hybrid.fleet_reduction import FleetReduction
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.kernels.neighbours import find_neighbours
from crpso.solvers.kernels.randomness import RandomState, random_states
from crpso.solvers.kernels.route_log import RouteLog, new_route_log
from crpso.solvers.run import Run
from crpso.solvers.solution import Solution

# Loads a particle's plan for this iteration into its annealer.
Prepare = Callable[[int], Candidate]

# How hot a problem should be searched differs tenfold between problems, so each particle has a heat of its own.
COOLEST, HOTTEST = 0.25, 2.5
LENIENT_EVERY = 2
SETTLING_HEAT = 4.0
REDUCTION_EFFORT = 3.0  # steps spent on saving a vehicle, for each that the swarm makes meanwhile


class WholeImprover:
    def __init__(self, run: Run, annealers: list[Annealer], logs: list[RouteLog]) -> None:
        self._run, self._annealers, self._logs = run, annealers, logs
        instance, prices = annealers[0].instance, annealers[0].prices
        self._neighbours = find_neighbours(instance)
        self._rounds = 0
        self._heats = np.geomspace(COOLEST, HOTTEST, 2 * len(annealers) + 1)[1::2].tolist()
        random = random_states(np.random.default_rng([run.settings.seed, 2]), 1)[0]
        self._reduction = FleetReduction(Annealer(instance, prices, random), self._neighbours)

    def improve(self, prepare: Prepare, stretch: Stretch, saves_vehicles: bool) -> dict[int, Annealed]:
        def improve_particle(particle: int) -> Annealed:
            prepare(particle)
            annealer = self._annealers[particle]
            lenient = (particle + self._rounds) % LENIENT_EVERY == 0 and stretch.first > stretch.last
            own = stretch._replace(first=max(stretch.last, stretch.first * self._heats[particle]))
            return annealer.anneal(self._neighbours, self._logs[particle], own, lambda: self._run.over, lenient)

        self._rounds += 1
        outcomes = self._run.map(improve_particle, range(len(self._annealers)))
        return self._with_fewer_vehicles(outcomes, stretch) if saves_vehicles else outcomes

    def settle(self, particle: int, stretch: Stretch) -> Annealed:
        """Search gently from the plan that is loaded."""
        gentle = stretch._replace(first=SETTLING_HEAT * stretch.last)
        return self._annealers[particle].anneal(self._neighbours, self._logs[particle], gentle, lambda: self._run.over)

    def _with_fewer_vehicles(self, outcomes: dict[int, Annealed], stretch: Stretch) -> dict[int, Annealed]:
        """A plan with fewer routes goes to the worst particle, and if it proves the best, to all."""
        ranked = sorted(outcomes, key=lambda particle: outcomes[particle].best[:2])
        best, worst = outcomes[ranked[0]].best, ranked[-1]
        effort = stretch._replace(steps=int(REDUCTION_EFFORT * stretch.steps * len(outcomes)))
        fewer, steps = self._reduction.reduce(best, effort, lambda: self._run.over)
        if fewer:
            annealer = self._annealers[worst]
            annealer.load(fewer.solution)
            found = annealer.anneal(self._neighbours, self._logs[worst], stretch, lambda: self._run.over)
            steps += found.steps
            for particle in ranked if found.best.beats(best) else [worst] if len(ranked) > 1 else []:
                own = outcomes[particle]
                outcomes[particle] = Annealed(found.last, min(own.best, found.best, key=lambda p: p[:2]), own.steps)
        outcomes[worst] = outcomes[worst]._replace(steps=outcomes[worst].steps + steps)
        return outcomes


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
