"""What delay would do to the plan, and the margin that would mend it."""

import math
from functools import partial
from typing import NamedTuple

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.change_wording import consequences
from crpso.dashboard.jobs import Job
from crpso.dashboard.notices import caption, notice
from crpso.dashboard.routes.background import finish, start, watched_by
from crpso.dashboard.routes.state import JOB, RoutesState, is_open
from crpso.model import Problem
from crpso.model.units import format_duration
from crpso.solvers.replanning import Delays, Remedy, find_margin, simulate_delays
from crpso.solvers.replanning.delays import DAYS
from crpso.views.text import counted

TITLE = "Delays"
USUAL_PERCENT = 20
FEW_LATE_STOPS = 0.05
_PERCENT = "routes-variation"


class Offer(NamedTuple):
    """With the revision of the plan and the variation that it is about."""

    revision: int
    variation: float
    remedy: Remedy | None


def can_be_late(problem: Problem) -> bool:
    return any(stop.windows and stop.windows[-1].close < math.inf for stop in problem.customers)


def chances(state: RoutesState) -> dict[str, float] | None:
    """Each stop's chance of being on time, for the map and the timeline while this tool is open."""
    return _simulated(state).on_time if is_open(TITLE) and can_be_late(state.problem) else None


def ask(state: RoutesState) -> None:
    delays = _simulated(state)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.slider(
            "Suppose that legs vary by", 5, 50, USUAL_PERCENT, 5, "%d%%", _PERCENT, width=230, persist_state="session"
        )
        pressed = st.button("Find a margin", type="primary", disabled=state.busy or delays.late_stops < FEW_LATE_STOPS)
        caption(
            f"On an average day {delays.late_stops:,.1f} of {counted(len(delays.on_time), 'stop')} would be late. "
            "The map and the timeline show each stop's chance.\n"
            f"The variation is your assumption, not measured traffic. It was drawn for each leg of {DAYS:,} days."
        )
    if pressed:
        start(state, "Finding a margin", partial(_work, state, _variation()))
    job = None if state.busy else jobs.current(JOB)
    if job and isinstance(job.result, Offer) and job.result[:2] == (state.revision, _variation()):
        _show(state, job, job.result.remedy, delays)


def _variation() -> float:
    return st.session_state.get(_PERCENT, USUAL_PERCENT) / 100


def _simulated(state: RoutesState) -> Delays:
    return state.worked_out(simulate_delays, _variation())


def _work(state: RoutesState, variation: float, job: Job) -> Offer:
    return Offer(state.revision, variation, find_margin(state.result, variation, **watched_by(job)))


def _show(state: RoutesState, job: Job, remedy: Remedy | None, as_is: Delays) -> None:
    if remedy is None:
        notice("warning", "No margin was found that helps. Widen the tightest windows, or add a vehicle.")
        return
    plan = remedy.result.plan
    margin = format_duration(plan.problem.margin, plan.problem.geographic)
    late = f"{remedy.delays.late_stops:,.1f} stops would be late in place of {as_is.late_stops:,.1f}"
    with st.container(horizontal=True, wrap=False, key="routes-answer"):
        notice("info", f"With a margin of {margin}, {late}. {consequences(state.plan, plan)}")
        if st.button("Use this plan", help="Later searches keep the margin too. You can undo it."):
            finish(state, job, remedy.result)
            st.rerun()
