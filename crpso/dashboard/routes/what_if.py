"""Asks what a change to the yards or the fleet would do. The plan stays as it is until the answer is taken up."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.change_wording import price_change
from crpso.dashboard.frame import figures
from crpso.dashboard.jobs import Job
from crpso.dashboard.maps import show_map
from crpso.dashboard.notices import caption, notice, show_violations
from crpso.dashboard.routes.background import finish, start, watched_by
from crpso.dashboard.routes.state import JOB, RoutesState
from crpso.dashboard.routes.wording import moved_stops, place_name, verdict
from crpso.model.objective import has_costs
from crpso.model.units import format_distance
from crpso.solvers import replanning
from crpso.solvers.replanning import Answer, Scenario
from crpso.solvers.replanning.search import is_better
from crpso.views.route_map import route_map
from crpso.views.text import counted

CLOSES, GAINS, FEWER, NEVER_FULL = "a yard closes", "a yard gains a slot", "one vehicle fewer", "no yard is ever full"


class Asked(NamedTuple):
    """An answer, with the revision of the plan that it is about. Yards that never fill are not `real`."""

    revision: int
    answer: Answer
    real: bool


def ask(state: RoutesState) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        question, label = FEWER, "What if there is one vehicle fewer?"
        if state.problem.end == "yard":
            label = "Find out"
            question = st.segmented_control(
                "What if…", [CLOSES, GAINS, NEVER_FULL, FEWER], default=CLOSES, format_func=str.capitalize,
                required=True, key="routes-question", persist_state="session",
            )  # fmt: skip
        scenario = _details(state, question)
        pressed = st.button(label, type="primary", disabled=state.busy)
    if pressed:
        start(state, "Comparing", partial(_work, state, scenario(), question != NEVER_FULL))
    job = None if state.busy else jobs.current(JOB)
    if job and isinstance(job.result, Asked) and job.result.revision == state.revision:
        _show(state, job, job.result)


def _details(state: RoutesState, question: str) -> Callable[[], Scenario]:
    plan, yards, parked = state.plan, state.problem.yard_by_id, state.plan.parked
    if question == NEVER_FULL:
        return partial(replanning.yards_never_fill, plan)
    if question == FEWER:
        pinned = {pin.vehicle for pin in state.problem.pins}
        schedules = sorted(plan.schedules, key=lambda each: (each.route.vehicle not in pinned, -len(each.visits)))
        lightest = {each.vehicle_type.name: each.route.vehicle for each in schedules}
        kind = st.selectbox("Of which type", sorted(lightest), width=200) if len(lightest) > 1 else ""
        return partial(replanning.one_vehicle_fewer, plan, lightest.get(kind))
    yard = st.selectbox(
        "Which yard",
        sorted(yards, key=lambda yard: (-parked[yard], yards[yard].slots)),
        format_func=lambda yard: f"{place_name(yards[yard])} · {parked[yard]}/{yards[yard].slots}",
        key=f"routes-which-yard-{state.selection.origin}",
        persist_state="session",
        width=290,
    )
    return partial(replanning.yard_closes if question == CLOSES else replanning.yard_gains_slot, plan, yard)


def _work(state: RoutesState, scenario: Scenario, real: bool, job: Job) -> Asked:
    return Asked(state.revision, replanning.what_if(state.result, scenario, **watched_by(job)), real)


def _show(state: RoutesState, job: Job, asked: Asked) -> None:
    answer = asked.answer
    before, after, clock = answer.baseline, answer.result.plan, state.problem.geographic
    moved = moved_stops(state.plan, after)
    with st.container(key="routes-answer"):
        notice("warning" if after.served < before.served else "info", verdict(answer, real=asked.real))
        show_violations(after)
        words, picture = st.columns(2)
    with words:
        cost = "Cost", f"{after.cost:,.2f}", f"from {before.cost:,.2f}"
        figures(
            *([cost] if has_costs(after.problem) else []),
            ("Distance", format_distance(after.distance, clock), f"from {format_distance(before.distance, clock)}"),
            ("Vehicles", f"{len(after.schedules):,}", f"from {len(before.schedules):,}"),
            ("Served", f"{after.served:,}", f"from {before.served:,}"),
            alert="Served" if after.served < before.served else "",
        )
        if answer.result.stopped:
            notice("warning", "The search was stopped early, so this answer is rough.")
        caption("Both sides were searched equally long, from your plan. They are the best plans found, not proofs.")
        if is_better(before, state.plan) and price_change(state.plan, before) != "unchanged":
            caption(
                f"Without any change, that search alone changed your plan by {price_change(state.plan, before)}. "
                "This is not counted above: “Keep searching” can get it for you."
            )
        caption(f"Against your plan, {counted(len(moved), 'stop')} would change vehicle (ringed on this map).")
        if asked.real and st.button("Use this plan", help="The yard or the fleet changes too. You can undo it."):
            finish(state, job, answer.result)
            st.rerun()
    with picture:
        show_map(
            route_map(after.problem, after, marked=moved, marked_as="Changes vehicle"), "routes-answer-map", height=340
        )
