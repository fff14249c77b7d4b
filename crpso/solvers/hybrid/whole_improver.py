"""One iteration's local search for every particle, on the whole problem."""

import numpy as np

from crpso.solvers.hybrid.annealer import LENIENT_EVERY, Annealed, Annealer, Prepare
from crpso.solvers.hybrid.fleet_reduction import FleetReduction
from crpso.solvers.hybrid.heats import Heats
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import random_states
from crpso.solvers.kernels.route_log import RouteLog
from crpso.solvers.run import Run

SETTLING_HEAT = 4.0
REDUCTION_EFFORT = 3.0  # steps spent on saving a vehicle, for each that the swarm makes meanwhile


class WholeImprover:
    def __init__(self, run: Run, annealers: list[Annealer], neighbours: Neighbours, logs: list[RouteLog]) -> None:
        self._run, self._annealers, self._logs = run, annealers, logs
        instance, prices = annealers[0].instance, annealers[0].prices
        self._neighbours, self._rounds = neighbours, 0
        self._heats = Heats(len(annealers), prices.typical)
        random = random_states(np.random.default_rng([run.settings.seed, 2]), 1)[0]
        self._reduction = FleetReduction(Annealer(instance, prices, random), self._neighbours)

    def improve(self, prepare: Prepare, stretch: Stretch, saves_vehicles: bool) -> dict[int, Annealed]:
        cools = stretch.first > stretch.last  # the opening rounds are cold throughout

        def improve_particle(particle: int) -> Annealed:
            prepare(particle)
            annealer = self._annealers[particle]
            lenient = (particle + self._rounds) % LENIENT_EVERY == 0 and cools
            own = self._heats.stretch(particle, stretch)
            return annealer.anneal(self._neighbours, self._logs[particle], own, lambda: self._run.over, lenient)

        self._rounds += 1
        outcomes = self._run.map(improve_particle, range(len(self._annealers)))
        if cools:
            for particle, outcome in outcomes.items():
                self._heats.land(particle, outcome.last.solution)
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
