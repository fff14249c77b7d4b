"""Runs the page's slow work in the shared queue."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from crpso import solvers
from crpso.dashboard import jobs
from crpso.dashboard.compiling import COMPILING
from crpso.dashboard.jobs import Job
from crpso.dashboard.routes.state import JOB, RoutesState
from crpso.dashboard.solving import save
from crpso.solvers import Progress, Result


def start(state: RoutesState, label: str, work: Callable[[Job], Any]) -> None:
    """Queue the work and rerun the page, which then shows its progress."""

    def when_ready(job: Job) -> Any:
        if not solvers.is_warm("hybrid", state.problem):
            job.report(0, COMPILING)
            solvers.warm_up("hybrid", state.problem)
        job.report(0, f"{label}…")
        return None if job.stop.is_set() else work(job)

    jobs.submit(JOB, label, when_ready)
    state.selection.job_revision = state.revision
    st.rerun()


def watched_by(job: Job) -> dict[str, Any]:
    """The arguments that tie a search to the job's progress bar and Stop button."""

    def on_progress(progress: Progress) -> None:
        job.report(progress.fraction, f"{job.label}…")
        if job.checkpoint:
            job.checkpoint.note(progress)

    return {"on_progress": on_progress, "stop": job.stop}


def finish(state: RoutesState, job: Job, result: Result, summary: str = "", details: Sequence[str] = ()) -> None:
    """Save the result among the runs, and show it unless the plan has been replaced meanwhile."""
    job.warning = save(state.space, result) or job.warning
    if not state.change(result, summary, details):
        job.warning = job.warning or "The plan was replaced during the search, so its result is on the Runs page only."
    state.selection.job_revision = state.space.revision
