"""One particle, opened up."""

import pandas as pd
import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.notices import caption, showing_errors
from crpso.dashboard.swarm.choice import choose
from crpso.dashboard.swarm.component import latest_batch, show_component
from crpso.dashboard.swarm.paper_run import RUN, run_button, start_run
from crpso.dashboard.swarm.state import ProblemState, SwarmState
from crpso.solvers.trace import Decoding
from crpso.views.swarm import decoding_scene, yard_rankings
from crpso.views.text import script_json

YARD_RULES = {"nearest": "Yard nearest the last stop", "reference": "Yard nearest the reference point"}
MOST_COLUMNS = 50


@st.fragment
def show_particle(state: SwarmState, shown: ProblemState) -> None:
    """A fragment, since it runs again for every move of a drag."""
    _take_changes(state, shown)
    with st.container():
        if not jobs.watch(RUN):
            _controls(state, shown)
    edited = shown.edited
    with showing_errors():
        decoding = edited.decode(shown.yard_rule)
        scene = decoding_scene(edited.particle, decoding, edited.first_plan) | {
            "particle": edited.token,
            "origin": edited.origin + (", with your changes" if edited.changed else ""),
            "remark": "" if edited.changed else edited.remark,
        }
        show_component("particle", shown, shown.problem_scene, script_json(scene), state.answered_batch)
        caption(f"{shown.problem.travel.description}.")
        _matrices(decoding)


def _take_changes(state: SwarmState, shown: ProblemState) -> None:
    sent = latest_batch(shown)
    if sent and sent["batch"] != state.answered_batch:
        state.answered_batch = sent["batch"]
        if sent["particle"] == shown.edited.token:
            shown.edited.change(sent["changes"])


def _controls(state: SwarmState, shown: ProblemState) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if shown.example:
            st.button("Made-up particle", on_click=shown.open_example)
        st.button("Random particle", icon=":material/casino:", on_click=shown.open_random)
        run = not shown.example and not shown.has_papers_best and run_button()
        if shown.has_best:
            st.button("Best of the run", icon=":material/trophy:", on_click=shown.open_best)
        st.button("Undo changes", icon=":material/undo:", on_click=shown.edited.undo, disabled=not shown.edited.changed)
        if shown.problem.end == "yard":
            st.space("stretch")
            choose(shown, "yard_rule", "Yard rule", YARD_RULES)
    if run:
        start_run(state, shown)


def _matrices(decoding: Decoding) -> None:
    section = st.expander("The two priority matrices in full", key="swarm-matrices", on_change="rerun")
    if not section.open:
        return
    problem, order = decoding.plan.problem, decoding.order
    vehicles = pd.DataFrame(
        decoding.vehicle_priority[order, :MOST_COLUMNS] + 1,
        pd.Index([problem.customers[index].label for index in order], name="Customer"),
    )
    rankings = {vehicle: row for vehicle, row in enumerate(yard_rankings(decoding, MOST_COLUMNS), 1) if row}
    yards = pd.DataFrame(
        [[problem.yards[index].label for index in row] for row in rankings.values()],
        pd.Index(list(rankings), name="Vehicle"),
    )
    start = "last stop" if decoding.plan.yard_rule == "nearest" else "point"
    for column, matrix, meaning in zip(
        section.columns(2),
        (vehicles, yards),
        (
            "Each customer's vehicles, nearest reference point first",
            f"Each vehicle's yards, nearest to its {start} first",
        ),
        strict=True,
    ):
        if not matrix.empty:
            column.caption(meaning + (f" (the first {MOST_COLUMNS})" if matrix.shape[1] == MOST_COLUMNS else ""))
            column.dataframe(matrix.rename(columns=lambda rank: f"Choice {rank + 1}"))
