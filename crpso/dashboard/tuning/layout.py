"""The page's heading, and the switch between its two views."""

from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from crpso.dashboard.frame import heading
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning.paper_view import show_experiment
from crpso.dashboard.tuning.sweep_view import show_sweep
from crpso.views.text import counted

SWEEP, EXPERIMENT = "Sweep", "The paper's experiment"


@dataclass
class Shown:
    view: str = SWEEP


def show_page(space: Workspace) -> None:
    st.html(Path(__file__).with_name("page.css"))
    shown, problem = space.page_state(Shown), space.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        title = st.container()
        shown.view = st.segmented_control(
            "View",
            (SWEEP, EXPERIMENT),
            default=shown.view,
            required=True,
            key="tuning-view",
            label_visibility="collapsed",
        )
    if shown.view == SWEEP:
        with title:
            heading(problem.name, f"{counted(len(problem.customers), 'stop')} · {problem.travel.description}")
        show_sweep(space)
    else:
        with title:
            heading("Do the reference points pay?", "Plain PSO against CRPSO, and CRPSO with local search")
        show_experiment(space)
