"""Starts a visitor's background jobs and shows how they are doing. A visitor has one job of each kind."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from crpso.dashboard.job_queue import Job, JobQueue
from crpso.dashboard.notices import notice
from crpso.dashboard.operator import operator
from crpso.dashboard.state import workspace
from crpso.errors import InputError
from crpso.views.text import markdown_text

__all__ = ["Job", "current", "describe", "note_running", "queue", "running", "show_outcome", "submit", "watch"]

_RUNNING = "jobs-running"
_making_queue = threading.Lock()


def queue() -> JobQueue:
    with _making_queue:
        return _only_queue()


@cache
def _only_queue() -> JobQueue:
    return JobQueue(operator().workers, operator().most_waiting)


def submit(kind: str, label: str, work: Callable[[Job], Any]) -> Job:
    """Queue `work` in place of the visitor's finished job of this kind. `label` is like "Solving".

    Raises InputError while the last one is still going, or when the queue is full.
    """
    space, limits = workspace(), operator()
    with space.lock:
        last = space.jobs.get(kind)
        if last and last.active and not last.stop.is_set():
            raise InputError("The last run is still going. Wait for it, or stop it first.")
        job = Job(label, work, limits.most_seconds, limits.abandon_seconds, wanted=space.visitor.is_present)
        queue().add(job)
        space.jobs[kind] = job
    return job


def current(kind: str) -> Job | None:
    """The visitor's latest job of this kind, finished or not. It survives a reload."""
    return workspace().jobs.get(kind)


def note_running() -> list[Job]:
    """The visitor's active jobs. A page notes them before it reads anything that they may change."""
    active = [job for job in list(workspace().jobs.values()) if job.active]
    st.session_state[_RUNNING] = active
    return active


def running(kind: str) -> Job | None:
    """The job of this kind, unless it had ended when this run of the page began.

    Pages ask this, and not `Job.active`: after a job that ends midway, the part already drawn is out of date, and
    controls drawn to match it would lose what is entered in them.
    """
    job = current(kind)
    return job if job and (job in st.session_state.get(_RUNNING, ()) or job.active) else None


def watch(kind: str, draw: Callable[[Job], None] | None = None, *, every: float = 0.5) -> bool:
    """Whether the job is running. If so, shows its progress or place in the queue, Stop, and `draw(job)`, refreshed.

    The page reruns when it ends; from then on this shows only its failure or warning, if it has one.
    """
    job = running(kind)
    if job is None:
        show_outcome(current(kind))
        return False

    @st.fragment(run_every=every)
    def live() -> None:
        if not job.active:
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.progress(job.fraction, markdown_text(describe(job)))
            st.button("Stop", key=f"stop-{kind}", icon=":material/stop:", on_click=queue().stop, args=(job,))
        if draw:
            draw(job)

    live()
    return True


def describe(job: Job) -> str:
    if job.stop.is_set():
        return "Stopping…"
    if place := queue().place(job):
        return f"Waiting for a free worker: number {place} in the queue"
    return job.note or f"{job.label}…"


def show_outcome(job: Job | None) -> None:
    if job and job.error:
        notice("error", job.error)
    if job and job.warning:
        notice("warning", job.warning)
