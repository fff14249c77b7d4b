"""The Runs page from top to bottom."""

import streamlit as st

from crpso.dashboard.frame import heading, link_to
from crpso.dashboard.notices import notice
from crpso.dashboard.operator import operator
from crpso.dashboard.runs.actions import delete_button, save_button
from crpso.dashboard.runs.comparison import MOST_COMPARED, show_comparison
from crpso.dashboard.runs.listing import choose_runs, is_arriving
from crpso.dashboard.runs.single import show_run
from crpso.dashboard.runs.state import RunsState
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning.saved_sweeps import saved_sweeps_menu
from crpso.store import History, SavedRun, StoreError
from crpso.views.text import counted


def show_page(space: Workspace) -> None:
    history, state = History(space.owner), space.page_state(RunsState)
    try:
        runs, damage = history.runs(), history.damage()
    except StoreError as error:
        notice("warning", str(error))
        return
    if damage:
        notice("warning", damage)
    state.follow(runs, arriving=is_arriving())
    _heading(space, runs)
    if not runs:
        link_to("plan", "Solve on the Plan page")
        return

    chosen = choose_runs(runs, state)
    try:
        results = [state.open(history, run) for run in chosen[-MOST_COMPARED:]]
    except StoreError as error:
        notice("warning", str(error))
        delete_button(space, chosen)
        return
    if len(chosen) == 1:
        show_run(space, chosen[0], results[0])
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        heading(f"{len(results)} runs side by side", "The newest of those ticked." * (len(chosen) > len(results)))
        delete_button(space, chosen)
    show_comparison(chosen[-MOST_COMPARED:], results)


def _heading(space: Workspace, runs: list[SavedRun]) -> None:
    whose = "Only this browser sees them." if operator().shared else "They are kept on this computer."
    hint = "Click one to see it, or tick several to compare them." if runs else "Finished and stopped runs appear here."
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            heading(counted(len(runs), "saved run") if runs else "No saved runs yet", f"{hint} {whose}")
            saved_sweeps_menu(space, elsewhere=True)
            warning = save_button(space, runs)
        if warning:
            notice("warning", warning)
