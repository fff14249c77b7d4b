"""Holds a swarm back between its reports, so that a person can follow it. The search's clock stops meanwhile."""

import threading
import time
from dataclasses import dataclass
from typing import Literal

from crpso.dashboard.state import kept
from crpso.model import Problem
from crpso.solvers import Progress, Settings

Pace = Literal["full", "watch", "slow", "step"]

WATCH_SECONDS = 10.0  # a quick run is spread over at most this long
ITERATION_SECONDS = 0.05
VISIBLE_FALL = 0.98
MOST_STOPS_HELD = 300  # the opening fall of a larger problem is slow enough by itself
UNWATCHED_SECONDS = 5.0
POLL_SECONDS = 0.01
STEP_PATIENCE_SECONDS = 0.5


@kept("pace")
@dataclass
class PaceChoice:
    pace: Pace = "watch"


class Pacer:
    """For one run. The search calls `hold`, and the page `seen` and `step`. Only stepping holds an unwatched run."""

    def __init__(self, choice: PaceChoice, problem: Problem, settings: Settings) -> None:
        self._choice, self._small = choice, len(problem.customers) <= MOST_STOPS_HELD
        iterations = settings.for_problem(problem).iterations
        self._dwell = min(ITERATION_SECONDS, WATCH_SECONDS / iterations) if iterations else 0.0
        self._looked = self._released = time.monotonic()
        self._drawn: Progress | None = None
        self._shown_cost = float("inf")
        self._may_step, self._arrived = threading.Event(), threading.Event()

    def hold(self, progress: Progress, stop: threading.Event) -> None:
        self._arrived.set()
        point = progress.point
        if progress.fraction >= 1 and point.iteration > 1:
            return
        falls = self._small and point.iteration <= 1 and point.best < VISIBLE_FALL * self._shown_cost
        self._shown_cost = point.best if falls else self._shown_cost
        while self._must_wait(progress, point.iteration <= 1, falls) and not stop.wait(POLL_SECONDS):
            pass
        self._may_step.clear()
        self._released = time.monotonic()

    def seen(self, progress: Progress | None) -> None:
        self._drawn, self._looked = progress, time.monotonic()

    def step(self) -> None:
        """Waits briefly for the next report, so that the same click can show it."""
        self._arrived.clear()
        self._may_step.set()
        self._arrived.wait(STEP_PATIENCE_SECONDS)

    def _must_wait(self, progress: Progress, opening: bool, falls: bool) -> bool:
        pace, now = self._choice.pace, time.monotonic()
        if pace == "step":
            return not self._may_step.is_set()
        if pace == "full" or now - self._looked > UNWATCHED_SECONDS:
            return False
        if pace == "slow" or falls:
            return self._drawn is not progress
        return not opening and now < self._released + self._dwell
