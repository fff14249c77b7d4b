"""Trials on a Dask cluster. Problems travel over its connections, so workers need crpso but no shared disk."""

import hashlib
import pickle
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from crpso.errors import InputError, SolverError
from crpso.experiments.trial import Outcome, Trial, run_trial
from crpso.experiments.worker import Worker

if TYPE_CHECKING:
    from distributed import Future

CONNECT_SECONDS = 5
NO_WORKER_SECONDS = 60
ROLL_CALL_SECONDS = 2


class ClusterPool:
    """The scheduler runs the trials of a lost worker again on another."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("A scheduler needs Dask. Install it with: pip install 'crpso[cluster]'") from None
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                f"No Dask scheduler answers at {address}. Start one with 'dask scheduler', "
                "and give its address as tcp://HOST:PORT."
            ) from None
        self._address = address
        self._last_roll_call = self._last_worker_seen = time.monotonic()

    def submit(self, trials: Sequence[Trial]) -> list["Future"]:
        # Each problem is a task of its own: it is sent once, and unlike scattered data it survives a lost worker.
        problems = {id(trial.problem): trial.problem for trial in trials}
        sent = {key: self._client.submit(bytes, pickle.dumps(problem), pure=False) for key, problem in problems.items()}
        run = _on_this_version()
        return [
            self._client.submit(
                run, sent[id(trial.problem)], pickle.dumps((trial.settings, trial.peer)), pure=False, priority=-index
            )
            for index, trial in enumerate(trials)
        ]

    def outcome(self, future: "Future") -> Outcome:
        try:
            outcome: Outcome | str = future.result()
        except Exception as error:
            self._require_scheduler()
            return Outcome(failure=f"The cluster could not run it. {type(error).__name__}: {error}")
        if isinstance(outcome, str):
            raise InputError(
                f"A Dask worker has another version of crpso, {outcome}, and this is {exact_version()}. "
                "Install the same one on every worker, and start them again."
            )
        return outcome

    def require_workers(self) -> None:
        """Raise rather than wait for ever on a cluster that has lost its scheduler or all its workers."""
        self._require_scheduler()
        now = time.monotonic()
        if now - self._last_roll_call < ROLL_CALL_SECONDS:
            return
        self._last_roll_call = now
        try:
            has_workers = bool(self._client.nthreads())
        except OSError:
            raise self._lost() from None
        if has_workers:
            self._last_worker_seen = now
        elif now - self._last_worker_seen > NO_WORKER_SECONDS:
            raise SolverError(
                f"The Dask scheduler at {self._address} has had no workers for {NO_WORKER_SECONDS} seconds. "
                f"Start some with 'dask worker {self._address}'."
            )

    def close(self) -> None:
        self._client.close()

    def _require_scheduler(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _lost(self) -> SolverError:
        return SolverError(f"The connection to the Dask scheduler at {self._address} was lost.")


@cache
def exact_version() -> str:
    """The release, and a digest of the source that plans, since installs from git share a release's number."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    sources = (
        path for part in ("model", "travel", "solvers", "experiments") for path in (package / part).rglob("*.py")
    )
    for path in sorted(sources, key=Path.as_posix):
        digest.update(path.read_text(encoding="utf-8").encode())
    return f"{version('crpso')}+{digest.hexdigest()[:8]}"


def _on_this_version() -> Callable[[bytes, bytes], Outcome | str]:
    """A nested function is sent as code, so even a release that knows no such check makes it, at every trial."""
    ours = exact_version()

    def run(problem: bytes, entrant: bytes) -> "Outcome | str":
        from crpso.experiments import cluster

        theirs = cluster.exact_version() if hasattr(cluster, "exact_version") else "an earlier one"
        return cluster._run(problem, entrant) if theirs == ours else theirs

    return run


def _run(problem: bytes, entrant: bytes) -> Outcome:
    """The arguments are bytes so that Dask does not walk through every customer in search of futures."""
    trial = Trial(pickle.loads(problem), *pickle.loads(entrant))
    if not trial.peer:
        return run_trial(trial)
    with closing(Worker()) as worker:
        return worker.run(trial)
