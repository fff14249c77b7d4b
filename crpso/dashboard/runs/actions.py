"""The buttons that save, rename, reopen, rerun, replay and delete runs."""

import streamlit as st

from crpso.dashboard.frame import go_to
from crpso.dashboard.notices import showing_errors
from crpso.dashboard.runs.repeat import settings_to_repeat
from crpso.dashboard.runs.state import RunsState, label, unsaved_result
from crpso.dashboard.solving import save, start_solve
from crpso.dashboard.state import Workspace
from crpso.dashboard.swarm.state import SwarmState
from crpso.solvers import Result
from crpso.store import LONGEST_NAME, History, SavedRun
from crpso.views.text import counted, markdown_text


def save_button(space: Workspace, runs: list[SavedRun]) -> str:
    """Offered while the plan on screen is not in the history. Returns a warning if saving fails."""
    result = unsaved_result(space, runs)
    if result and st.button("Save the plan on screen", icon=":material/save:"):
        if warning := save(space, result):
            return warning
        state = space.page_state(RunsState)
        state.ticked, state.clicked = [], None
        st.rerun()
    return ""


def open_buttons(space: Workspace, result: Result) -> None:
    reopen = st.button(
        "Open", type="primary", icon=":material/folder_open:", key="runs-open", help="Make this the plan on every page"
    )
    rerun = st.button("Rerun", icon=":material/replay:", help="Solve its data again with its settings")
    replay = bool(result.history) and st.button(
        "Replay", icon=":material/play_circle:", help="Open it, and play its swarm's search on the Swarm page"
    )
    if not (reopen or rerun or replay):
        return
    with showing_errors():
        _keep_plan_on_screen(space)
        space.settings = settings_to_repeat(result)
        space.set_result(result)
        if rerun:
            start_solve()
        if replay:
            swarm = space.page_state(SwarmState)
            swarm.view, swarm.subject = "replay", "own"
        go_to("swarm" if replay else "plan")


def delete_button(space: Workspace, runs: list[SavedRun]) -> None:
    what = label(runs[0]) if len(runs) == 1 else counted(len(runs), "run")
    key = "-".join(str(run.id) for run in runs)
    with st.popover("Delete" if len(runs) == 1 else f"Delete {what}", icon=":material/delete:", key=f"delete-{key}"):
        st.text(f"Delete {what}? This cannot be undone.")
        if st.button("Yes, delete", type="primary"):
            with showing_errors():
                History(space.owner).delete(*(run.id for run in runs))
                st.rerun()


def rename_button(space: Workspace, run: SavedRun) -> None:
    key = f"rename-{run.id}-{hash(run.name)}"
    with st.popover("Rename", icon=":material/edit:", key=key), st.form(f"{key}-form", border=False, width=320):
        name = st.text_input("Name", run.name, max_chars=LONGEST_NAME)
        if st.form_submit_button("Save name", type="primary"):
            with showing_errors():
                History(space.owner).rename(run.id, name)
                st.rerun()


def _keep_plan_on_screen(space: Workspace) -> None:
    """It may hold changes that exist nowhere else. One whose run the planner has deleted stays deleted."""
    result = unsaved_result(space, History(space.owner).runs())
    if result and space.page_state(RunsState).saved_revision != space.revision and (warning := save(space, result)):
        st.toast(markdown_text(warning))
