"""A run of the paper's method in one click. It is saved like any other, but the planner's plan stays as it is."""

import streamlit as st

from crpso.dashboard.notices import showing_errors
from crpso.dashboard.solving import start_solve
from crpso.dashboard.state import workspace
from crpso.dashboard.swarm.state import ProblemState, SwarmState
from crpso.solvers import Settings

RUN = "swarm"
# Among the paper's 100 random particles, one usually solves eight customers before the swarm has moved.
EXAMPLE_PARTICLES, EXAMPLE_ITERATIONS = 12, 60


def run_button(*, primary: bool = False) -> bool:
    return st.button(
        "Run the paper's CRPSO",
        icon=":material/play_circle:",
        type="primary" if primary else "secondary",
        help="Your own plan stays as it is.",
    )


def start_run(state: SwarmState, shown: ProblemState) -> None:
    with showing_errors():
        settings = Settings(
            method="crpso",
            particles=EXAMPLE_PARTICLES if shown.example else None,
            iterations=EXAMPLE_ITERATIONS if shown.example else None,
            cp=state.pulls["Cp"],
            cg=state.pulls["Cg"],
            seed=workspace().settings.seed,
            yard_rule=shown.yard_rule,
        )
        start_solve(shown.problem, settings, kind=RUN)
        st.rerun()
