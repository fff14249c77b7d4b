"""Searches on from the plan: for a better one, or for more even workloads."""

from dataclasses import replace

import streamlit as st

from crpso.dashboard.change_wording import consequences
from crpso.dashboard.jobs import Job
from crpso.dashboard.notices import caption
from crpso.dashboard.operator import operator
from crpso.dashboard.routes.background import finish, start, watched_by
from crpso.dashboard.routes.state import RoutesState
from crpso.dashboard.routes.wording import moved_stops, workload_range
from crpso.solvers.replanning import Measure, even_out, keep_searching
from crpso.solvers.replanning.balance import is_even
from crpso.solvers.replanning.search import usual_effort
from crpso.store.checkpoint import Checkpoint
from crpso.views.text import counted

DURATIONS = {5: "5 seconds", 30: "30 seconds", 120: "2 minutes", 600: "10 minutes"}
MEASURES: tuple[Measure, ...] = ("stops", "hours")
EVEN_ALREADY = {False: "That is even already.", True: "The routes that are not pinned are even already."}


def search_longer(state: RoutesState) -> None:
    allowed = [seconds for seconds in DURATIONS if seconds <= operator().most_seconds] or [min(DURATIONS)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = st.segmented_control(
            "Search for", allowed, default=allowed[0], format_func=DURATIONS.__getitem__, required=True,
            key="routes-seconds", persist_state="session",
        )  # fmt: skip
        pressed = st.button("Search", type="primary", disabled=state.busy)
        caption("It starts from this plan and mends any broken rule. Changes by hand stay only if you pin them.")
    if pressed:
        search_again(state, seconds)


def search_again(state: RoutesState, seconds: float | None = None) -> None:
    def work(job: Job) -> None:
        settings = replace(usual_effort(state.result), time_limit=seconds)
        job.checkpoint = Checkpoint(state.problem, settings)
        found = keep_searching(state.result, settings, **watched_by(job))
        if found.plan.routes == state.plan.routes:
            finish(state, job, found, f"{found.changes[-1]} It found nothing better than this plan.")
        else:
            moved = counted(len(moved_stops(state.plan, found.plan)), "stop")
            finish(
                state,
                job,
                found,
                f"{found.changes[-1]} {consequences(state.plan, found.plan)} {moved} changed vehicle.",
            )

    start(state, "Searching", work)


def even_workloads(state: RoutesState) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        by = st.segmented_control(
            "Even out by", MEASURES, default="stops", format_func=str.capitalize, required=True,
            key="routes-even-by", persist_state="session",
        )  # fmt: skip
        even = is_even(state.plan, by)
        pressed = st.button("Even out", type="primary", disabled=even or state.busy)
        outlook = EVEN_ALREADY[bool(state.problem.pins)] if even else "You will see what it costs, and can undo it."
        caption(f"Drivers now have {workload_range(state.plan, by)}. {outlook}")

    def work(job: Job) -> None:
        evened = even_out(state.result, by, **watched_by(job))
        if evened is state.result:
            job.warning = f"No plan with more even {by} was found for these vehicles, so nothing has changed."
            return
        ranges = f"Drivers now have {workload_range(evened.plan, by)} (before: {workload_range(state.plan, by)})."
        finish(state, job, evened, f"{evened.changes[-1]} {ranges} {consequences(state.plan, evened.plan)}")

    if pressed:
        start(state, "Evening out", work)
