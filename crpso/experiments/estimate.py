"""How long trials will take, from a brief run on this machine."""

import heapq
import threading
import time
from collections.abc import Mapping, Sequence

from crpso import solvers
from crpso.experiments.trial import Trial
from crpso.model import Problem
from crpso.solvers import Method, Progress, Settings

PROBE_SECONDS = 0.4
WORKER_START_SECONDS = 1.5


def measure_pace(problem: Problem, method: Method) -> float:
    """Seconds on one core for each customer, particle and iteration.

    It goes by this thread's own processor time, which a busy moment elsewhere does not stretch.
    """
    settings = Settings(method=method, threads=1).for_problem(problem)
    stop = threading.Event()
    marks: list[tuple[float, float]] = []

    def on_progress(progress: Progress) -> None:
        if method == "hybrid" and progress.point.iteration == 1:
            return  # it may come from early in that iteration
        marks.append((time.thread_time() - started, progress.fraction))
        if marks[-1][0] - marks[0][0] > PROBE_SECONDS and marks[-1][1] > marks[0][1]:
            stop.set()

    solvers.warm_up(method, problem)
    started = time.thread_time()
    solvers.solve(problem, settings, on_progress=on_progress, stop=stop)
    seconds = time.thread_time() - started
    if stop.is_set():
        (began, before), (ended, after) = marks[0], marks[-1]
        seconds = began + (ended - began) * (1 - before) / (after - before)
    return seconds / _effort(problem, settings)


def estimate_seconds(trials: Sequence[Trial], paces: Mapping[Method, float], workers: int) -> float:
    """Until the last trial ends, when each goes to the first free worker."""
    free_at = [WORKER_START_SECONDS] * workers
    for trial in trials:
        settings = trial.settings.for_problem(trial.problem)
        bounds = [paces[settings.method] * _effort(trial.problem, settings), settings.time_limit]
        heapq.heapreplace(free_at, free_at[0] + min(filter(None, bounds), default=0))
    return max(free_at)


def describe_wait(seconds: float) -> str:
    """No more exact than an estimate deserves."""
    if seconds < 90:
        return f"about {max(5, 5 * round(seconds / 5))} seconds"
    if seconds < 90 * 60:
        return f"about {round(seconds / 60)} minutes"
    return f"about {round(seconds / 3600):,} hours"


def _effort(problem: Problem, settings: Settings) -> int:
    """0 when a time limit takes the place of iterations."""
    return len(problem.customers) * (settings.particles or 0) * (settings.iterations or 0)
