"""Runs trials side by side, and hands over each outcome as it arrives."""

import os
import threading
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import Any

from crpso.errors import InputError
from crpso.experiments.cluster import ClusterPool
from crpso.experiments.local import LocalPool
from crpso.experiments.trial import Outcome, Trial

MOST_WORKERS = 256
STOP_CHECK_SECONDS = 0.1


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class Executor:
    """Worker processes on this machine (by default one for each core), or the Dask cluster at `scheduler`."""

    workers: int | None = None
    scheduler: str | None = None
    background: bool = False

    def __post_init__(self) -> None:
        if self.workers is not None and self.scheduler:
            raise InputError("A cluster has its own workers. Give a scheduler or a number of workers, not both.")
        if self.workers is not None and not 1 <= self.workers <= MOST_WORKERS:
            raise InputError(f"The number of workers must be from 1 to {MOST_WORKERS}, not {self.workers}.")

    @property
    def local_workers(self) -> int:
        return self.workers or cores()

    def run(
        self, trials: Sequence[Trial], on_outcome: Callable[[int, Outcome], None], stop: threading.Event | None = None
    ) -> None:
        """Call `on_outcome(index, outcome)` in this thread as each trial ends. `stop` drops the unfinished ones."""
        if not trials:
            return
        stop = stop or threading.Event()
        finished: SimpleQueue[int] = SimpleQueue()
        pool = ClusterPool(self.scheduler) if self.scheduler else LocalPool(self.local_workers, self.background)
        with closing(pool):
            futures: list[Any] = pool.submit(trials)
            for index, future in enumerate(futures):
                future.add_done_callback(lambda _, index=index: finished.put(index))
            waiting = len(futures)
            while waiting and not (stop.is_set() and finished.empty()):
                try:
                    index = finished.get(timeout=STOP_CHECK_SECONDS)
                except Empty:
                    pool.require_workers()
                    continue
                on_outcome(index, pool.outcome(futures[index]))
                waiting -= 1
