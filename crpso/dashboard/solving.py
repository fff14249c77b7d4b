"""Solves in the background, then shows and saves the result."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from crpso import solvers
from crpso.dashboard import jobs
from crpso.dashboard.aims import as_solved_by
from crpso.dashboard.compiling import COMPILING
from crpso.dashboard.jobs import Job
from crpso.dashboard.operator import operator
from crpso.dashboard.pace import PaceChoice, Pacer
from crpso.dashboard.state import SOLVE, Workspace, workspace
from crpso.errors import InputError
from crpso.model import Problem, Route, check
from crpso.model.rules import unsupported
from crpso.solvers import METHOD_NAMES, CurvePoint, Method, Progress, Result, Settings
from crpso.solvers.support import supported_rules
from crpso.store import History, StoreError
from crpso.store.checkpoint import Checkpoint


@dataclass
class LiveSolve:
    """The `partial` of a solve job."""

    problem: Problem
    settings: Settings
    curve: list[CurvePoint] = field(default_factory=list)
    spread: list[tuple[int, float]] = field(default_factory=list)
    best: Progress | None = None
    latest: Progress | None = None
    pacer: Pacer | None = None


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
    workspace's, unless that has changed meanwhile, and such a job keeps the visitor's pace.
    """
    space = workspace()
    live = LiveSolve(problem or space.problem, settings or space.settings)
    require_allowed(live.problem, live.settings)
    if kind == SOLVE:
        live.pacer = Pacer(space.page_state(PaceChoice), live.problem, live.settings)

    def work(job: Job) -> Result | None:
        job.partial = live
        warm_up(job, live.settings.method, as_solved_by(live.settings.method, live.problem))
        try:
            if job.stop.is_set():
                return None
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


def warm_up(job: Job, method: Method, problem: Problem) -> None:
    if not solvers.is_warm(method, problem):
        job.report(0, COMPILING)
        solvers.warm_up(method, problem)


def with_shared_cores(settings: Settings) -> Settings:
    """Sharing the cores keeps the pages answering. The number of threads never changes the plan."""
    threads = max(1, (os.cpu_count() or 1) // max(1, jobs.queue().load))
    return replace(settings, threads=min(threads, settings.threads or threads))


def refusal(method: Method, problem: Problem) -> str:
    """Why the method declines the problem, in the dashboard's words. Empty if it does not."""
    rules = unsupported(as_solved_by(method, problem), supported_rules(method))
    named = " or ".join(filter(None, [", ".join(rules[:-1]), *rules[-1:]]))
    return named and f"{METHOD_NAMES[method]} cannot keep {named}. {METHOD_NAMES['hybrid']} keeps every rule."


def require_allowed(problem: Problem, settings: Settings) -> None:
    if problem.missing:
        raise InputError(" ".join(problem.missing.values()) + " Complete the problem on the Data page.")
    if reason := refusal(settings.method, problem):
        raise InputError(reason)
    most = operator().most_seconds
    if (settings.time_limit or 0) > most:
        raise InputError(f"This server allows a run at most {most:,g} seconds. Lower the time limit.")


def _search(job: Job, live: LiveSolve, start: Sequence[Route] | None) -> Result:
    checkpoint = job.checkpoint = Checkpoint(live.problem, live.settings)

    def on_progress(progress: Progress) -> None:
        point = progress.point
        live.curve.append(point)
        if progress.frame:
            live.spread.append((point.evaluations, progress.frame.diversity))
        # Keeping the report in which the best plan first appeared means that each plan is checked only once.
        if not live.best or (point.best, point.unserved) != (live.best.point.best, live.best.point.unserved):
            live.best = progress
        live.latest = progress
        checkpoint.note(progress)
        step = "Searching" if live.settings.method == "milp" else f"Iteration {point.iteration:,}"
        job.report(progress.fraction, f"{step} · {point.seconds:,.1f} s of search")

    problem, settings = as_solved_by(live.settings.method, live.problem), with_shared_cores(live.settings)
    pace = partial(live.pacer.hold, stop=job.stop) if live.pacer else None
    job.report(0, "Building the first plan…")
    result = solvers.solve(
        problem, settings, on_progress=on_progress, stop=job.stop, start=start, record=True, pace=pace
    )
    if problem is not live.problem:  # the aim and the margin stay the planner's, for the next search
        result = replace(result, plan=check(live.problem, result.plan.routes, result.plan.yard_rule))
    return replace(result, settings=replace(result.settings, threads=live.settings.threads))
