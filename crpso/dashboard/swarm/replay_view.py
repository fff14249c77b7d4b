"""A recorded run, and a way to record one."""

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.notices import caption
from crpso.dashboard.swarm.component import show_component
from crpso.dashboard.swarm.paper_run import RUN, run_button, start_run
from crpso.dashboard.swarm.state import ProblemState, SwarmState
from crpso.solvers import METHOD_NAMES, Result
from crpso.solvers.settings import STRONGEST_PULL
from crpso.views.text import counted

PULLS = {
    "Cp": "The pull towards each particle's own best position.",
    "Cg": "The pull towards the best position of the whole swarm.",
}


def show_replay(state: SwarmState, shown: ProblemState) -> None:
    scene = shown.replay()
    with st.container():
        if not jobs.watch(RUN):
            _controls(state, shown, has_run=bool(scene))
    if scene and shown.run:
        problem = shown.full_problem_scene if shown.run_keeps_more else shown.problem_scene
        show_component("replay", shown, problem, scene)
        caption(_description(shown.run, shown.run_keeps_more))
    else:
        st.info("No run of this data is recorded yet. Run the paper's CRPSO, and watch its swarm draw together.")


def _controls(state: SwarmState, shown: ProblemState, *, has_run: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        run = run_button(primary=not has_run)
        for name, meaning in PULLS.items():
            st.markdown(name, help=meaning, width="content")
            state.pulls[name] = st.number_input(
                name, 0.0, float(STRONGEST_PULL), state.pulls[name], 0.5, "%g",
                key=f"swarm-{name}", label_visibility="collapsed", width=130,
            )  # fmt: skip
    if run:
        start_run(state, shown)


def _description(run: Result, keeps_more: bool) -> str:
    settings, drawn = run.settings, len(run.history[0].reference_points)
    swarm = counted(settings.particles or drawn, "particle")
    sentences = [
        f"{METHOD_NAMES[settings.method]}: {swarm}, Cp {settings.cp:g}, Cg {settings.cg:g}, seed {settings.seed}.",
        settings.method == "hybrid" and "Local search improves each plan, and moves its points to its routes' centres.",
        keeps_more and "This run kept every rule of your data.",
        settings.method != "pso" and drawn < (settings.particles or 0) and f"Only {drawn} particles are drawn.",
        settings.yard_rule == "reference" and "Yards go by reference point.",
        bool(run.changes) and "Your plan has been changed since.",
        "Spread and velocity are shares of the search range.",
        f"{run.plan.problem.travel.description}.",
    ]
    return " ".join(sentence for sentence in sentences if isinstance(sentence, str))
