"""The menu of saved sweeps, on the Tuning and Runs pages."""

import html
from datetime import timedelta

import streamlit as st

from crpso.dashboard.frame import go_to
from crpso.dashboard.notices import showing_errors
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning import running
from crpso.dashboard.tuning.sweep_run import KIND, SweepRun, SweepState
from crpso.dashboard.tuning.view_choice import SWEEP, Shown
from crpso.store import SavedSweep, StoreError, Sweeps

MOST_LISTED = 30


def saved_sweeps_menu(space: Workspace, *, elsewhere: bool = False) -> None:
    """Nothing until there is one. From `elsewhere`, opening a sweep goes to the Tuning page."""
    store = Sweeps(space.owner)
    try:
        sweeps = store.all()
    except StoreError:  # the Runs page says what is wrong with the history
        return
    if not sweeps:
        return
    key = f"sweeps-{id(space.page_state(SweepState).run)}"  # a new key closes the menu once a sweep is open
    menu = st.popover(f"Saved sweeps ({len(sweeps):,})", icon=":material/grid_view:", key=key)
    with menu, st.container(width=560, gap="xsmall"), showing_errors():
        for sweep in sweeps[:MOST_LISTED]:
            _row(space, store, sweep, elsewhere)
        if len(sweeps) > MOST_LISTED:
            st.caption(f"The newest {MOST_LISTED}. Delete some to reach the older ones.")


def _row(space: Workspace, store: Sweeps, sweep: SavedSweep, elsewhere: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        saved = sweep.saved - timedelta(minutes=st.context.timezone_offset or 0)
        name, summary = html.escape(sweep.name), html.escape(sweep.summary)
        st.html(f"<b>{name}</b> <small>{saved.day} {saved:%b %Y, %H:%M}<br>{summary}</small>")
        if st.button("Open", key=f"open-sweep-{sweep.id}", disabled=running.is_running()):
            space.page_state(SweepState).run = SweepRun.reopened(space.owner, sweep.id)
            space.page_state(Shown).view = SWEEP
            space.jobs.pop(KIND, None)  # its messages were about another sweep
            go_to("tuning") if elsewhere else st.rerun()
        if st.button("Delete", key=f"delete-sweep-{sweep.id}", type="tertiary", help="This cannot be undone."):
            store.delete(sweep.id)
            st.rerun()
