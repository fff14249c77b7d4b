"""Chooses the view and the problem, and shows them."""

import streamlit as st

from crpso import solvers
from crpso.dashboard import jobs
from crpso.dashboard.frame import link_to
from crpso.dashboard.notices import caption, notice
from crpso.dashboard.solving import COMPILING
from crpso.dashboard.state import Workspace
from crpso.dashboard.swarm.choice import choose
from crpso.dashboard.swarm.paper_problem import left_out
from crpso.dashboard.swarm.paper_run import RUN
from crpso.dashboard.swarm.particle_view import show_particle
from crpso.dashboard.swarm.replay_view import show_replay
from crpso.dashboard.swarm.state import SwarmState
from crpso.views.text import markdown_text

VIEWS = {"particle": "Open a particle", "replay": "Replay a run"}
LONGEST_NAME = 24


def show_swarm(space: Workspace) -> None:
    state, problem = space.page_state(SwarmState), space.problem
    name = problem.name if len(problem.name) <= LONGEST_NAME else f"{problem.name[: LONGEST_NAME - 1]}…"
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        choose(state, "view", "View", VIEWS)
        own = f"Your data: {markdown_text(name)}" if name else "Your data"
        choose(state, "subject", "Data", {"example": "Small example", "own": own})

    if state.subject == "own" and problem.missing:
        notice("info", "Your data is not complete yet:", problem.missing.values())
        link_to("data", "Complete it on the Data page")
        return
    shown = state.example if state.subject == "example" else state.state_of(problem)
    shown.follow("plan", space.result)
    if job := jobs.current(RUN):
        shown.follow(RUN, job.result)

    if state.subject == "own" and (rules := left_out(problem)):
        named = " and ".join(filter(None, [", ".join(rules[:-1]), rules[-1]]))
        start = f" Every vehicle starts at {problem.origin.label}." if problem.other_depots else ""
        caption(f"The paper's method leaves out {named}, so its plans here do too.{start} Your own plan is unchanged.")
    if state.view == "replay":
        show_replay(state, shown)
        return
    if not solvers.is_warm("crpso"):
        with st.spinner(COMPILING):
            solvers.warm_up("crpso")
    show_particle(state, shown)
