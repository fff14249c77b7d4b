"""The clock, the threads and the reports of one search."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import partial
from itertools import count
from typing import NamedTuple, Self, TypeVar

from crpso.model import Problem, Route
from crpso.solvers.history import History, frame_of
from crpso.solvers.kernels.flight import Swarm
from crpso.solvers.particle_space import ParticleSpace
from crpso.solvers.result import CurvePoint, Particle, Progress, Result
from crpso.solvers.settings import Settings
from crpso.solvers.solution import checked_plan
from crpso.solvers.stopwatch import Stopwatch

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

MOST_CURVE_POINTS = 4_000
OPENING_POINTS = 100  # never thinned out, as most of the fall is in them


class Best(NamedTuple):
    """The best plan so far, and the particle that it came from."""

    unserved: int
    cost: float
    routes: tuple[Route, ...]
    particle: Particle


class Run:
    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        on_progress: Callable[[Progress], object] | None = None,
        stop: threading.Event | None = None,
        record: bool = False,
        pace: Callable[[Progress], object] | None = None,
    ) -> None:
        self._clock = Stopwatch()
        self.problem, self.settings = problem, settings
        self.threads = settings.threads or _cores()
        self._on_progress, self._pace, self._stop = on_progress, pace, stop or threading.Event()
        self._history = History() if record else None
        self._curve: list[CurvePoint] = []
        self._pool = ThreadPoolExecutor(max(1, self.threads - 1), "crpso-search")
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._closed = True
        self._pool.shutdown()

    @property
    def seconds(self) -> float:
        return self._clock.seconds

    @property
    def seconds_left(self) -> float:
        return (self.settings.time_limit or float("inf")) - self.seconds

    @property
    def over(self) -> bool:
        """The search has been stopped, or its time is up."""
        return self._closed or self._stop.is_set() or self.seconds_left <= 0

    def paused(self) -> AbstractContextManager[None]:
        """The clock stands still meanwhile."""
        return self._clock.paused()

    def iterations(self) -> Iterator[tuple[int, float]]:
        """Each iteration's number from 1, with the share of the run before it. There is always a first."""
        planned = self.settings.iterations
        for iteration in count(1):
            yield iteration, (iteration - 1) / max(1, planned - 1) if planned else self._share(0)
            if iteration == planned or self.over:
                return

    def map(self, work: Callable[[Item], Outcome], items: Sequence[Item]) -> dict[int, Outcome]:
        """Spread work over the threads, this one too. Once the run is over, all items but the first are skipped."""
        outcomes: dict[int, Outcome] = {}
        tickets = iter(range(len(items)))

        def take_turns() -> None:
            for ticket in tickets:
                if ticket == 0 or not self.over:
                    outcomes[ticket] = work(items[ticket])

        helpers = [self._pool.submit(take_turns) for _ in range(min(self.threads, len(items)) - 1)]
        take_turns()
        for helper in helpers:
            helper.result()
        return {ticket: outcomes[ticket] for ticket in sorted(outcomes)}

    def meanwhile(self, work: Callable[[], Outcome]) -> Callable[[], Outcome]:
        """Start work on another thread if there is one. Calling what is returned gives its outcome."""
        return self._pool.submit(work).result if self.threads > 1 else work

    def report(
        self, iteration: int, evaluations: int, space: ParticleSpace, swarm: Swarm, inertia: float, best: Best
    ) -> None:
        """Add a point to the curve. A long iteration may report several times, with rising `evaluations`."""
        mean = float(swarm.cost[swarm.cost < float("inf")].mean())
        point = CurvePoint(iteration, evaluations, self.seconds, best.cost, mean, best.unserved)
        if len(self._curve) == MOST_CURVE_POINTS:
            del self._curve[OPENING_POINTS::2]
        self._curve.append(point)
        frame = None
        if self._history is not None:
            frame = frame_of(point, space, swarm, inertia, best.routes)
            self._history.note(frame)
        make_plan = partial(checked_plan, self.problem, best.routes, self.settings.yard_rule)
        progress = Progress(point, self._share(iteration), best.particle, make_plan, frame)
        if self._on_progress:
            self._on_progress(progress)
        if self._pace and not self.over:
            with self.paused():
                self._pace(progress)

    def result(self, best: Best) -> Result:
        seconds = self.seconds
        return Result(
            plan=checked_plan(self.problem, best.routes, self.settings.yard_rule),
            settings=self.settings,
            seconds=seconds,
            curve=tuple(self._curve),
            stopped=self._stop.is_set(),
            particle=best.particle,
            history=self._history.frames() if self._history else (),
        )

    def _share(self, iteration: int) -> float:
        by_time = self.seconds / self.settings.time_limit if self.settings.time_limit else 0.0
        return min(1.0, max(by_time, iteration / self.settings.iterations if self.settings.iterations else 0.0))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
