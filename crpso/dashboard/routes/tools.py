"""The bottom of the page: one tab for each way to change the plan, and what the last change did."""

from collections.abc import Callable

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.notices import show_violations, showing_errors
from crpso.dashboard.plan_changes import show_step
from crpso.dashboard.routes import by_hand, delays, late_orders, pins, searching, taking_out, what_if
from crpso.dashboard.routes.state import JOB, TOOL, RoutesState


def tools(state: RoutesState) -> None:
    panels: dict[str, Callable[[RoutesState], None]] = {
        by_hand.TITLE: by_hand.move_a_stop,
        **({"Change yard": by_hand.change_yard} if state.problem.end == "yard" else {}),
        "Pin": pins.choose_pins,
        late_orders.TITLE: late_orders.add_late_orders,
        "Cancel": taking_out.take_out,
        "Even out": searching.even_workloads,
        "Keep searching": searching.search_longer,
        **({delays.TITLE: delays.ask} if delays.can_be_late(state.problem) else {}),
        "What if": what_if.ask,
    }
    with st.container(key="routes-tools", gap="xsmall"):
        for tab, panel in zip(st.tabs(list(panels), key=TOOL, on_change="rerun"), panels.values(), strict=True):
            if tab.open:
                with tab, showing_errors():
                    panel(state)
        with st.container(key="routes-outcome", gap="xsmall"):
            with st.container(key="routes-job"):
                if state.busy:
                    jobs.watch(JOB)
                elif state.selection.job_revision == state.revision:
                    jobs.show_outcome(jobs.current(JOB))
            if state.last_step:
                show_step(state.space, state.last_step, state.plan, disabled=state.busy)
            else:
                show_violations(state.plan)
