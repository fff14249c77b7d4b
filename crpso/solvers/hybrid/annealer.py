"""Runs the compiled search on one instance: a whole problem, or a territory of a large one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.hybrid.candidate import NOISE, Candidate, Integers, in_use
from crpso.solvers.kernels.anneal import Heat, anneal
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.loading import list_last_legs, load
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import RandomState
from crpso.solvers.kernels.route_log import RouteLog, log_routes
from crpso.solvers.kernels.search_state import new_search
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.parking import match_slots
from crpso.solvers.solution import Solution, solution_of

STEPS_BETWEEN_STOP_CHECKS = 5_000


class Annealed(NamedTuple):
    last: Candidate
    best: Candidate
    steps: int


class Annealer:
    def __init__(self, instance: Instance, random: RandomState) -> None:
        self.instance = instance
        self._tours, self._search = empty_tours(instance), new_search(instance, random)

    @property
    def urgency(self) -> Floats:
        return self._search.urgency

    def load(self, solution: Solution, order: Integers | None = None) -> Candidate:
        """Go on from this solution. Routes that break a rule are dissolved, and the customers in `order` placed."""
        load(self.instance, self._tours, self._search, *solution, np.zeros(0, np.int64) if order is None else order)
        return self._best()

    def anneal(self, neighbours: Neighbours, log: RouteLog, heat: Heat, stopped: Callable[[], bool]) -> Annealed:
        done, fall = 0, heat.last / heat.first
        while done < heat.steps and not stopped():
            steps = min(STEPS_BETWEEN_STOP_CHECKS, heat.steps - done)
            first, last = (heat.first * fall ** (step / heat.steps) for step in (done, done + steps))
            stretch = heat._replace(steps=steps, first=first, last=last)
            anneal(self.instance, neighbours, self._tours, self._search, log, stretch)
            done += steps
        tally, best = self._search.tally[0], self._best()
        ended_on_best = (tally["waiting"], tally["cost"] - NOISE) <= best[:2]
        last = self.park_exactly(Candidate(int(tally["waiting"]), float(tally["cost"]), solution_of(self._tours)))
        best = last if ended_on_best else self.park_exactly(self.load(best.solution))
        return Annealed(last, last if last.beats(best) else best, done)

    def park_exactly(self, loaded: Candidate) -> Candidate:
        """The plan that is loaded, with its routes matched to yard slots in the best way."""
        instance, vehicles = self.instance, np.flatnonzero(in_use(loaded.solution))
        slots = instance.places["slots"][instance.customers : instance.depot]
        if len(slots) == 1 or len(vehicles) == 0:
            return loaded
        legs = np.empty((len(vehicles), len(slots)))
        list_last_legs(instance, self._tours, vehicles, legs)
        yards = loaded.solution.yards.copy()
        yards[vehicles] = instance.customers + match_slots(legs, slots)
        return loaded if (yards == loaded.solution.yards).all() else self.load(loaded.solution._replace(yards=yards))

    def log_routes(self, plan: Candidate, log: RouteLog) -> None:
        self.load(plan.solution)
        log_routes(self.instance, self._tours, log, plan.cost)

    def _best(self) -> Candidate:
        search, tally = self._search, self._search.tally[0]
        solution = Solution(search.best_following.copy(), search.best_yards.copy())
        return Candidate(int(tally["best_waiting"]), float(tally["best_cost"]), solution)
