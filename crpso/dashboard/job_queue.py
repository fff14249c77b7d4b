"""One bounded queue for all background work. It knows nothing of Streamlit."""

import gc
import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from crpso.errors import CrpsoError, InputError
from crpso.store.checkpoint import Checkpoint

State = Literal["waiting", "running", "done", "failed", "cancelled"]
PATROL_SECONDS = 0.25
_log = logging.getLogger(__name__)


@dataclass(eq=False)
class Job:
    """`work(job)` runs on a thread of its own, must not call Streamlit, and should return soon after `stop` is set.

    What it returns becomes `result`. `wanted` says whether anyone is still there to see it. A search that
    notes its progress in a `checkpoint` loses only its last moments if the server is killed.
    """

    label: str
    work: Callable[["Job"], Any] | None
    most_seconds: float
    abandon_seconds: float
    wanted: Callable[[], bool] = lambda: True
    stop: threading.Event = field(default_factory=threading.Event)
    state: State = "waiting"
    fraction: float = 0.0
    note: str = ""
    partial: Any = None
    checkpoint: Checkpoint | None = None
    result: Any = None
    error: str = ""
    warning: str = ""
    started: float | None = None
    last_wanted: float = field(default_factory=time.monotonic)

    @property
    def active(self) -> bool:
        return self.state in ("waiting", "running")

    def report(self, fraction: float, note: str = "", partial: Any = None) -> None:
        """Tell the page how far the work is. `note` is plain text, and `partial` is anything to draw meanwhile."""
        self.fraction, self.note = min(1.0, max(0.0, fraction)), note
        if partial is not None:
            self.partial = partial


class JobQueue:
    """Runs `workers` jobs at once, first come first served, and stops those that overrun or are abandoned."""

    def __init__(self, workers: int, most_waiting: int) -> None:
        self._workers, self._most_waiting = workers, most_waiting
        self._waiting: list[Job] = []
        self._running: list[Job] = []
        self._lock = threading.RLock()
        self._patrolling = self._closed = False
        self._job_ended = threading.Condition(self._lock)

    @property
    def load(self) -> int:
        return len(self._running) + len(self._waiting)

    def add(self, job: Job) -> None:
        with self._lock:
            if self._closed:
                raise InputError("The server is stopping. Try again once it is back.")
            if len(self._waiting) >= self._most_waiting:
                raise InputError(f"The server is busy: its queue of {self._most_waiting} is full. Try again shortly.")
            self._waiting.append(job)
            self._advance()
            if not self._patrolling:
                self._patrolling = True
                threading.Thread(target=self._patrol, name="crpso-patrol", daemon=True).start()

    def place(self, job: Job) -> int:
        """1 for the job that starts next; 0 for one that is not waiting."""
        with self._lock:
            return self._waiting.index(job) + 1 if job in self._waiting else 0

    def stop(self, job: Job) -> None:
        with self._lock:
            job.stop.set()
            if job in self._waiting:
                self._waiting.remove(job)
                job.work, job.state = None, "cancelled"

    def close(self) -> None:
        """Stop every job, and take no more."""
        with self._lock:
            self._closed = True
            for job in [*self._waiting, *self._running]:
                self.stop(job)

    def wait(self, seconds: float) -> bool:
        """Whether every job ended within this time."""
        with self._job_ended:
            return self._job_ended.wait_for(lambda: not self._running, seconds)

    def _advance(self) -> None:
        while self._waiting and len(self._running) < self._workers:
            job = self._waiting.pop(0)
            job.state, job.started = "running", time.monotonic()
            self._running.append(job)
            threading.Thread(target=self._run, args=(job,), name="crpso-job", daemon=True).start()

    def _run(self, job: Job) -> None:
        state: State = "failed"
        try:
            assert job.work is not None
            job.result = job.work(job)
            state = "done"
        except CrpsoError as error:
            job.error = str(error)
        except MemoryError:
            job.error = "The server ran out of memory. Your data is unchanged. Try fewer stops or a smaller swarm."
        except Exception:
            _log.exception("A job failed")
            job.error = "The run failed through a fault in crpso. Your data is unchanged. The server's log has details."
        finally:
            with self._lock:
                job.work, job.checkpoint, job.state = None, None, state
                self._running.remove(job)
                self._job_ended.notify_all()
                self._advance()
        gc.collect()  # a search's tables can be large, yet too few objects to set off a collection

    def _patrol(self) -> None:
        while True:
            time.sleep(PATROL_SECONDS)
            with self._lock:
                self._patrolling = bool(self.load)
                if not self._patrolling:
                    return
                for job in [*self._waiting, *self._running]:
                    if not job.stop.is_set() and (reason := _reason_to_stop(job)):
                        job.warning = reason
                        self.stop(job)


def _reason_to_stop(job: Job) -> str:
    now = time.monotonic()
    if job.wanted():
        job.last_wanted = now
    if now - job.last_wanted > job.abandon_seconds:
        return "The run was stopped because its page had been closed."
    if job.started is not None and now - job.started > job.most_seconds:
        return f"The run was stopped at this server's limit of {job.most_seconds:,g} seconds."
    return ""
