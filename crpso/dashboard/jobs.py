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

__all__ = ["Job", "current", "describe", "queue", "show_outcome", "submit", "watch"]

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


def watch(kind: str, draw: Callable[[Job], None] | None = None, *, every: float = 0.5) -> Job | None:
    """While the job is active: its progress or place in the queue, Stop, and `draw(job)`, refreshed.

    The page reruns when it ends; from then on this shows only its failure or warning, if it has one.
    """
    job = current(kind)
    if job is None or not job.active:
        show_outcome(job)
        return job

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
    return job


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
