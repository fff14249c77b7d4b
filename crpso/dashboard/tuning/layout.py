"""The page's heading, and the switch between its two views."""

from functools import partial
from pathlib import Path

import streamlit as st

from crpso.dashboard.binding import bound
from crpso.dashboard.frame import heading
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning.paper_view import show_experiment
from crpso.dashboard.tuning.saved_sweeps import saved_sweeps_menu
from crpso.dashboard.tuning.sweep_view import show_sweep
from crpso.dashboard.tuning.view_choice import EXPERIMENT, SWEEP, Shown
from crpso.views.text import counted


def show_page(space: Workspace) -> None:
    st.html(Path(__file__).with_name("page.css"))
    shown, problem = space.page_state(Shown), space.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        title = st.container()
        with st.container(width="content"):
            saved_sweeps_menu(space)
        chosen = bound("tuning-view", shown.view, partial(setattr, shown, "view"), "default")
        st.segmented_control("View", (SWEEP, EXPERIMENT), required=True, label_visibility="collapsed", **chosen)
    if shown.view == SWEEP:
        with title:
            heading(problem.name, f"{counted(len(problem.customers), 'stop')} · {problem.travel.description}")
        show_sweep(space)
    else:
        with title:
            heading("Do the reference points pay?", "Plain PSO against CRPSO, and CRPSO with local search")
        show_experiment(space)
