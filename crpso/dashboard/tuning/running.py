"""Takes trials through the job queue: first a brief timing, then the trials themselves."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.downloads import download_button
from crpso.dashboard.jobs import Job
from crpso.dashboard.notices import notice, showing_errors
from crpso.dashboard.operator import operator
from crpso.dashboard.solving import warm_up
from crpso.errors import InputError
from crpso.experiments.estimate import describe_wait, estimate_seconds, measure_pace
from crpso.experiments.executor import Executor, cores
from crpso.experiments.tables import csv_table
from crpso.experiments.trial import Outcome, Trial
from crpso.model import Problem
from crpso.solvers import Method
from crpso.views.text import counted, markdown_text

TIMING = "timing"
KINDS = ("sweep", "experiment")
RUNS_DRAWN_A_SECOND = 1_000  # a large batch refreshes less often, which leaves the server time for other pages


@dataclass
class Batch:
    """Trials, and their outcomes by index. The job replaces `outcomes` whole, so a page may read it at any time."""

    trials: Sequence[Trial]
    outcomes: dict[int, Outcome] = field(default_factory=dict)

    @property
    def missing(self) -> list[int]:
        return [index for index in range(len(self.trials)) if index not in self.outcomes]


@dataclass
class Timing:
    """The pace of each method on one problem."""

    problem: Problem | None = None
    paces: dict[Method, float] = field(default_factory=dict)
    tried: set[Method] = field(default_factory=set)


def require_allowed(trials: Sequence[Trial]) -> None:
    most = operator().most_sweep_runs
    if len(trials) > most:
        raise InputError(f"That is {len(trials):,} runs, and this server allows {most:,} at a time. Ask for fewer.")


def is_running() -> bool:
    """A visitor has one sweep or experiment at a time, so that a worker of the queue stays free for solving."""
    return any(map(jobs.running, KINDS))


def start(
    kind: str, batch: Batch, *, extend: Callable[[], bool] = lambda: False, finish: Callable[[], str] = lambda: ""
) -> None:
    """Queue the trials that have no outcome yet.

    When they are done, `extend` may add more to the batch, and says whether it did. `finish` comes last, even after
    a stop or a failure, and returns any warning.
    """
    executor = _executor()

    def work(job: Job) -> None:
        kinds = {(trial.settings.method, id(trial.problem)): trial for trial in batch.trials}
        for trial in () if executor.scheduler else kinds.values():
            warm_up(job, trial.settings.method, trial.problem)  # once here, and the workers load it from the cache
        try:
            while not job.stop.is_set() and (batch.missing or extend()):
                _run_missing(job, batch, executor)
        finally:
            job.warning = finish() or job.warning

    jobs.submit(kind, kind.capitalize(), work)


def watch(kind: str, batch: Batch, draw: Callable[[], None], resume: Callable[[], None]) -> None:
    """Progress or shortfalls, and then the results, which keep their place when the job ends: no click is lost."""
    job = jobs.running(kind)

    @st.fragment(run_every=1 + len(batch.trials) / RUNS_DRAWN_A_SECOND if job else None)
    def refresh() -> None:
        with st.container(key=f"status-{kind}", gap="xsmall"):
            if job:
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.progress(job.fraction, markdown_text(jobs.describe(job)))
                    st.button(
                        "Stop", key=f"stop-{kind}", icon=":material/stop:", on_click=jobs.queue().stop, args=(job,)
                    )
            else:
                jobs.show_outcome(jobs.current(kind))
                _show_shortfalls(kind, batch, resume)
        draw()
        if job and not job.active:  # last, so that a click that came with this refresh has had its effect
            st.rerun()

    refresh()


def _run_missing(job: Job, batch: Batch, executor: Executor) -> None:
    began, before, missing = time.monotonic(), len(batch.outcomes), batch.missing

    def keep(index: int, outcome: Outcome) -> None:
        batch.outcomes = {**batch.outcomes, missing[index]: outcome}
        done, total = len(batch.outcomes), len(batch.trials)
        left = (time.monotonic() - began) / (done - before) * (total - done)
        steady = done - before >= 2 * executor.local_workers
        job.report(done / total, f"{done:,} of {total:,} runs" + f" · {describe_wait(left)} left" * steady)

    job.report(before / len(batch.trials), f"Starting {counted(len(missing), 'run')}…")
    executor.run([batch.trials[index] for index in missing], keep, job.stop)


def estimate(trials: Sequence[Trial], timing: Timing) -> str:
    """A sentence on how long they would take. If the methods must first be timed, the page reruns once they are."""
    runs = counted(len(trials), "run")
    largest = max((trial.problem for trial in trials), key=lambda problem: len(problem.customers))
    if timing.problem is not largest:
        timing.problem, timing.paces, timing.tried = largest, {}, set()
    methods = {trial.settings.method for trial in trials}
    if not methods <= timing.paces.keys():
        return f"{runs}; estimating the time…" if _timing_under_way(timing, largest, methods) else f"{runs}."
    limits, workers = operator(), _executor().local_workers
    if limits.scheduler:
        return f"{runs}, {describe_wait(estimate_seconds(trials, timing.paces, 1))} of work to share on the cluster."
    seconds = estimate_seconds(trials, timing.paces, workers)
    sentence = f"{runs}, {describe_wait(seconds)} on {counted(workers, 'core')}."
    if seconds > limits.most_seconds:
        sentence += f" This server stops it after {limits.most_seconds:,g} seconds, and keeps the finished runs."
    return sentence


def _show_shortfalls(kind: str, batch: Batch, resume: Callable[[], None]) -> None:
    """Failed runs, and for a stopped batch the way to finish it."""
    failures = [outcome.failure for outcome in batch.outcomes.values() if outcome.failure]
    if failures:
        notice("error", f"{counted(len(failures), 'run')} failed, and no mean counts them:", dict.fromkeys(failures))
    if batch.missing and not is_running():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"Stopped after {len(batch.outcomes):,} of {len(batch.trials):,} runs.", width="content")
            if st.button("Run the rest", key=f"{kind}-resume", icon=":material/resume:"):
                with showing_errors():
                    resume()
                    st.rerun()


def csv_button(name: str, rows: Callable[[], Sequence[Mapping[str, object]]]) -> None:
    download_button("CSV", lambda: csv_table(rows()), f"{name}.csv", "text/csv", "A row for each run.")


def _executor() -> Executor:
    """On a server shared with others, a job takes only its share of the cores."""
    limits = operator()
    if limits.scheduler:
        return Executor(scheduler=limits.scheduler)
    return Executor(workers=max(1, cores() // limits.workers) if limits.shared else None, background=True)


def _timing_under_way(timing: Timing, problem: Problem, methods: set[Method]) -> bool:
    if jobs.running(TIMING):
        return True
    if untried := methods - timing.tried:
        paces = timing.paces
        with suppress(InputError):  # with the queue full, there is just no estimate
            jobs.submit(TIMING, "Estimating", lambda _: paces.update({m: measure_pace(problem, m) for m in untried}))
            timing.tried |= untried
            st.rerun()  # so that the page's frame sees the job, and reruns again when it ends
    return False
