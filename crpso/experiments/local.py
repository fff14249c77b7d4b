"""Trials in worker processes on this machine."""

import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor

from crpso.experiments.trial import Outcome, Trial
from crpso.experiments.worker import Worker


class LocalPool:
    """Our methods share warm workers. A peer gets a fresh one, so that no library is timed beside another."""

    def __init__(self, workers: int, background: bool) -> None:
        self._threads = ThreadPoolExecutor(workers, thread_name_prefix="crpso-trial")
        self._background = background
        self._lock = threading.Lock()
        self._workers: set[Worker] = set()
        self._idle: list[Worker] = []
        self._closed = False

    def submit(self, trials: Sequence[Trial]) -> list[Future[Outcome]]:
        return [self._threads.submit(self._run, trial) for trial in trials]

    def outcome(self, future: Future[Outcome]) -> Outcome:
        return future.result()

    def require_workers(self) -> None:
        """Nothing to check: a worker that dies fails its trial and is replaced."""

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._workers:
                worker.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()

    def _run(self, trial: Trial) -> Outcome:
        with self._lock:
            if self._closed:
                raise CancelledError
            worker = self._idle.pop() if self._idle and not trial.peer else Worker(self._background)
            self._workers.add(worker)
        outcome = worker.run(trial)
        with self._lock:
            if worker.alive and not trial.peer:
                self._idle.append(worker)
            else:
                self._workers.remove(worker)
                worker.close()
        return outcome
