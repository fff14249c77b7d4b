"""One particle, opened up."""

import pandas as pd
import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.notices import caption, showing_errors
from crpso.dashboard.swarm.choice import choose
from crpso.dashboard.swarm.paper_run import RUN, run_button, start_run
from crpso.dashboard.swarm.stage import latest_batch, show_stage
from crpso.dashboard.swarm.study import Study, SwarmState, as_text
from crpso.solvers.trace import Decoding
from crpso.views.swarm import decoding_scene

YARD_RULES = {"nearest": "Yard nearest the last stop", "reference": "Yard nearest the reference point"}
MOST_COLUMNS = 50


@st.fragment
def show_particle(state: SwarmState, study: Study) -> None:
    """A fragment, since it runs again for every move of a drag."""
    _take_changes(state, study)
    with st.container():
        if not jobs.watch(RUN):
            _controls(state, study)
    specimen = study.specimen
    with showing_errors():
        decoding = specimen.decode(study.yard_rule)
        scene = decoding_scene(specimen.particle, decoding, specimen.first_plan) | {
            "particle": specimen.token,
            "origin": specimen.origin + (", with your changes" if specimen.changed else ""),
            "remark": "" if specimen.changed else specimen.remark,
        }
        show_stage("particle", study, as_text(scene), state.answered_batch)
        caption(f"{study.problem.travel.description}.")
        _matrices(decoding)


def _take_changes(state: SwarmState, study: Study) -> None:
    sent = latest_batch(study)
    if sent and sent["batch"] != state.answered_batch:
        state.answered_batch = sent["batch"]
        if sent["particle"] == study.specimen.token:
            study.specimen.change(sent["changes"])


def _controls(state: SwarmState, study: Study) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if study.example:
            st.button("Made-up particle", on_click=study.open_example)
        st.button("Random particle", icon=":material/casino:", on_click=study.open_random)
        run = not study.example and not study.has_papers_best and run_button()
        if study.has_best:
            st.button("Best of the run", icon=":material/trophy:", on_click=study.open_best)
        st.button(
            "Undo changes", icon=":material/undo:", on_click=study.specimen.undo, disabled=not study.specimen.changed
        )
        if study.problem.end == "yard":
            st.space("stretch")
            choose(study, "yard_rule", "Yard rule", YARD_RULES)
    if run:
        start_run(state, study)


def _matrices(decoding: Decoding) -> None:
    section = st.expander("The two priority matrices in full", key="swarm-matrices", on_change="rerun")
    if not section.open:
        return
    problem, order = decoding.plan.problem, decoding.order
    vehicles = pd.DataFrame(
        decoding.vehicle_priority[order, :MOST_COLUMNS] + 1,
        pd.Index([problem.customers[index].label for index in order], name="Customer"),
    )
    yards = pd.DataFrame(
        [[problem.yards[index].label for index in row] for row in decoding.yard_priority[:, :MOST_COLUMNS]],
        pd.RangeIndex(1, len(problem.vehicles) + 1, name="Vehicle"),
    )
    for column, matrix, meaning in zip(
        section.columns(2),
        (vehicles, yards),
        ("Each customer's vehicles, nearest reference point first", "Each vehicle's yards, nearest to its point first"),
        strict=True,
    ):
        if not matrix.empty:
            column.caption(meaning + (f" (the first {MOST_COLUMNS})" if matrix.shape[1] == MOST_COLUMNS else ""))
            column.dataframe(matrix.rename(columns=lambda rank: f"Choice {rank + 1}"))
