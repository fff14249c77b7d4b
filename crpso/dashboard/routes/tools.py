"""The bottom of the page: one tab for each way to change the plan, and what the last change did."""

from collections.abc import Callable

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.notices import notice, show_violations, showing_errors
from crpso.dashboard.routes import by_hand, late_orders, pins, searching, what_if
from crpso.dashboard.routes.desk import JOB, TOOL, Desk
from crpso.views.text import counted


def tools(desk: Desk) -> None:
    panels: dict[str, Callable[[Desk], None]] = {
        "Move a stop": by_hand.move_a_stop,
        **({"Change yard": by_hand.change_yard} if desk.problem.end == "yard" else {}),
        "Pin": pins.choose_pins,
        late_orders.TITLE: late_orders.add_late_orders,
        "Even out": searching.even_workloads,
        "Keep searching": searching.search_longer,
        "What if": what_if.ask,
    }
    busy = jobs.running(JOB)
    with st.container(key="routes-tools", gap="xsmall"):
        for tab, panel in zip(st.tabs(list(panels), key=TOOL, on_change="rerun"), panels.values(), strict=True):
            if tab.open:
                with tab, showing_errors():
                    if busy:
                        jobs.watch(JOB)
                    else:
                        panel(desk)
        with st.container(key="routes-outcome", gap="xsmall"):
            if busy:
                return
            if desk.memory.job_revision == desk.revision:
                jobs.show_outcome(jobs.current(JOB))
            _last_change(desk)


def _last_change(desk: Desk) -> None:
    """In one box with the broken rules, so that both stay in sight."""
    if not desk.memory.steps:
        show_violations(desk.plan)
        return
    step, broken = desk.memory.steps[-1], [violation.message for violation in desk.plan.violations]
    with st.container(horizontal=True, wrap=False):
        if broken:
            notice(
                "error", f"{step.summary} This plan breaks {counted(len(broken), 'rule')}:", [*broken, *step.details]
            )
        else:
            notice("info", step.summary, step.details)
        st.button("Undo", icon=":material/undo:", on_click=desk.undo, key="routes-undo")
