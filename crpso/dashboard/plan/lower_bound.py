"""How good is the plan? Works out a lower bound, and says how far above it the plan can be."""

import math
from functools import partial

import streamlit as st

from crpso import solvers
from crpso.dashboard import plan_changes
from crpso.dashboard.jobs import Job
from crpso.dashboard.operator import operator
from crpso.dashboard.plan import follow_ups
from crpso.dashboard.solving import save
from crpso.dashboard.state import Workspace
from crpso.solvers import Progress, Result
from crpso.views.text import markdown_text

SECONDS = 30.0


def standing(cost: float, lower_bound: float) -> str:
    """Rounded up, since it is a promise."""
    if lower_bound <= 0:
        return "No useful lower bound yet"
    tenths = math.ceil(1_000 * (cost / lower_bound - 1) - 1e-9)
    return f"At most {max(1, tenths) / 10:,.1f}% above the best possible"


def button(space: Workspace, result: Result) -> None:
    if result.optimal:
        return
    seconds, obstacle = min(SECONDS, operator().most_seconds), solvers.why_no_bound(result.plan)
    explanation = f"Spends up to {seconds:g} s on a lower bound: a figure that no plan can beat."
    if st.button(
        "How good is it?", key="plan-bound", help=markdown_text(obstacle or explanation), disabled=bool(obstacle)
    ):
        work = partial(_work, space, result, seconds)
        follow_ups.start_or_say_why_not(partial(follow_ups.submit, space, follow_ups.LOWER_BOUND, "Bounding", work))


def _work(space: Workspace, result: Result, seconds: float, job: Job) -> None:
    def report(progress: Progress) -> None:
        if space.result is not result:
            job.stop.set()
        if bound := progress.point.lower_bound:
            job.report(progress.fraction, f"{standing(progress.point.best, bound)}, so far")
        else:
            job.report(progress.fraction, "Working out a lower bound…")

    job.report(0, "Working out a lower bound…")
    bounded = solvers.with_lower_bound(result, seconds, stop=job.stop, on_progress=report)
    if bounded.lower_bound is None:
        job.warning = job.warning or "There is no lower bound: the work ended before it had one."
        return
    better = bounded.plan.routes != result.plan.routes
    if better:
        job.warning = save(space, bounded) or job.warning
    with space.lock:
        if space.jobs.get(follow_ups.LOWER_BOUND) is job:  # else a search has begun, which a new result would end
            plan_changes.change_plan(space, result, bounded, "" if better else "Worked out a lower bound.")
