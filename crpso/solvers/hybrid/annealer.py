"""Runs the compiled search on one instance: a whole problem, or a territory of a large one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.hybrid.candidate import Candidate, Integers
from crpso.solvers.hybrid.knobs import D
from crpso.solvers.kernels.anneal import Heat, anneal
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.loading import load
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import RandomState
from crpso.solvers.kernels.route_log import RouteLog
from crpso.solvers.kernels.search_state import new_search
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.layout import Layout, layout_of

STEPS_BETWEEN_STOP_CHECKS = 5_000


class Annealed(NamedTuple):
    last: Candidate
    best: Candidate
    steps: int


class Annealer:
    def __init__(self, instance: Instance, random: RandomState) -> None:
        self.instance = instance
        self._tours, self._search = empty_tours(instance), new_search(instance, random)
        self._search.tally["knobs"][0, :10] = list(D.values())[:10]

    @property
    def urgency(self) -> Floats:
        return self._search.urgency

    def load(self, layout: Layout, order: Integers | None = None) -> Candidate:
        """Go on from this layout. Routes that break a rule are dissolved, and the customers in `order` placed."""
        load(self.instance, self._tours, self._search, *layout, np.zeros(0, np.int64) if order is None else order)
        return self._best()

    def anneal(self, neighbours: Neighbours, log: RouteLog, heat: Heat, stopped: Callable[[], bool]) -> Annealed:
        done, fall = 0, heat.last / heat.first
        while done < heat.steps and not stopped():
            steps = min(STEPS_BETWEEN_STOP_CHECKS, heat.steps - done)
            first, last = (heat.first * fall ** (step / heat.steps) for step in (done, done + steps))
            stretch = heat._replace(steps=steps, first=first, last=last)
            anneal(self.instance, neighbours, self._tours, self._search, log, stretch)
            done += steps
        tally = self._search.tally[0]
        return Annealed(
            Candidate(int(tally["waiting"]), float(tally["cost"]), layout_of(self._tours)), self._best(), done
        )

    def _best(self) -> Candidate:
        search, tally = self._search, self._search.tally[0]
        layout = Layout(search.best_following.copy(), search.best_yards.copy())
        return Candidate(int(tally["best_waiting"]), float(tally["best_cost"]), layout)
