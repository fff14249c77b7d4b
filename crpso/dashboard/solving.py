"""Solves in the background, then shows and saves the result."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from crpso import solvers
from crpso.dashboard import jobs
from crpso.dashboard.compiling import COMPILING
from crpso.dashboard.jobs import Job
from crpso.dashboard.operator import operator
from crpso.dashboard.state import SOLVE, Workspace, workspace
from crpso.errors import InputError
from crpso.model import Problem, Route
from crpso.solvers import CurvePoint, Progress, Result, Settings
from crpso.store import History, StoreError


@dataclass
class LiveSolve:
    """The `partial` of a solve job."""

    problem: Problem
    settings: Settings
    curve: list[CurvePoint] = field(default_factory=list)
    best: Progress | None = None


def start_solve(
    problem: Problem | None = None,
    settings: Settings | None = None,
    *,
    start: Sequence[Route] | None = None,
    finish: Callable[[Result], Result] | None = None,
    kind: str = SOLVE,
) -> Job:
    """Queue a solve, by default of the workspace's problem and settings. Watch it with `jobs.watch(kind)`.

    The result passes through `finish`, is saved, and is returned by the job. That of a `SOLVE` job also becomes the
    workspace's, unless that has changed meanwhile.
    """
    space = workspace()
    live = LiveSolve(problem or space.problem, settings or space.settings)
    _require_allowed(live)

    def work(job: Job) -> Result | None:
        if not solvers.is_warm(live.settings.method):
            job.report(0, COMPILING)
            solvers.warm_up(live.settings.method)
        if job.stop.is_set():
            return None
        try:
            result = _search(job, live, start)
            result = finish(result) if finish else result
            job.warning = save(space, result) or job.warning
            space.adopt(job, result)
        finally:
            job.partial = None  # a progress report holds on to the search's tables
        return result

    return jobs.submit(kind, "Solving", work)


def save(space: Workspace, result: Result) -> str:
    """Add the result to the visitor's saved runs. Returns a warning if that fails, else nothing."""
    try:
        History(space.owner).save(result)
    except StoreError as error:
        return str(error)
    return ""


def _require_allowed(live: LiveSolve) -> None:
    if live.problem.missing:
        raise InputError(" ".join(live.problem.missing.values()) + " Complete the problem on the Data page.")
    most = operator().most_seconds
    if (live.settings.time_limit or 0) > most:
        raise InputError(f"This server allows a run at most {most:,g} seconds. Lower the time limit.")


def _search(job: Job, live: LiveSolve, start: Sequence[Route] | None) -> Result:
    def on_progress(progress: Progress) -> None:
        point = progress.point
        live.curve.append(point)
        # Keeping the report in which the best plan first appeared means that each plan is checked only once.
        if not live.best or (point.best, point.unserved) != (live.best.point.best, live.best.point.unserved):
            live.best = progress
        step = "Searching" if live.settings.method == "milp" else f"Iteration {point.iteration:,}"
        job.report(progress.fraction, f"{step} · {point.seconds:,.0f} s", live)

    # Sharing the cores keeps the pages answering. The number of threads never changes the plan.
    threads = max(1, (os.cpu_count() or 1) // max(1, jobs.queue().load))
    settings = replace(live.settings, threads=min(threads, live.settings.threads or threads))
    job.report(0, "Building the first plan…")
    result = solvers.solve(live.problem, settings, on_progress=on_progress, stop=job.stop, start=start, record=True)
    return replace(result, settings=replace(result.settings, threads=live.settings.threads))
