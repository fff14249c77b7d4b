"""Cuts the last iterations to fit a time limit. One that is broken off while it is hot is wasted."""

import math

from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.run import Run

NEAR = 2.2  # iterations
SHORTEST, SAFETY = 0.15, 0.85


class Deadline:
    def __init__(self, run: Run) -> None:
        self._run, self._began, self._usual_seconds, self._iterations_left = run, math.nan, 0.0, math.inf
        self.last_chance = False  # this iteration is the last that is sure to end in time

    def fitted(self, stretch: Stretch) -> Stretch:
        """Call it as each iteration begins. A run with a number of iterations must not depend on the clock."""
        run, was_far = self._run, self._iterations_left >= NEAR
        if run.settings.iterations:
            return stretch
        if was_far and not math.isnan(self._began):
            self._usual_seconds = run.seconds - self._began
        self._began = run.seconds
        self._iterations_left = run.seconds_left / self._usual_seconds if self._usual_seconds else math.inf
        self.last_chance = was_far and self._iterations_left < NEAR
        share = min(1.0, max(SHORTEST, SAFETY * self._iterations_left))
        return stretch._replace(steps=max(1, int(stretch.steps * share)))
