"""The problem's name, and the ways to get another: an example, an upload, or a template to fill in."""

from dataclasses import replace

import streamlit as st

from crpso.dashboard.data import load_upload
from crpso.dashboard.examples import EXAMPLES, example, list_template
from crpso.dashboard.frame import go_to, heading
from crpso.dashboard.notices import notice
from crpso.dashboard.plan.fleet_menu import fleet_menu
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model import Problem
from crpso.model.units import format_duration
from crpso.solvers.replanning import with_pins
from crpso.views.text import counted

_UPLOADS = "plan-uploads"
_UPLOAD_ERROR = "plan-upload-error"


def data_bar(space: Workspace) -> None:
    with st.container(key="plan-data", horizontal=True, vertical_alignment="center", gap="xsmall"):
        heading(space.problem.name or "Your stops", _details(space.problem))
        with st.container(key="plan-unpin", width="content"):  # always there, so that the uploader keeps its place
            _unpin_button(space)
        fleet_menu(space)
        if chosen := st.menu_button("Examples", list(EXAMPLES), icon=":material/map:"):
            space.set_problem(example(chosen))
            st.rerun()
        st.download_button(
            "Template",
            list_template(),
            "crpso-template.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
            help="A CSV file to fill in with your own stops. The empty columns at its end are optional.",
        )
        _uploader(space)
    with st.container(key="plan-upload-error"):
        revision, message = st.session_state.get(_UPLOAD_ERROR, (None, ""))
        if revision == space.revision:
            notice("error", message)


def _unpin_button(space: Workspace) -> None:
    def unpin() -> None:
        if space.result:
            space.set_result(with_pins(space.result))
        else:
            space.set_problem(replace(space.problem, pins=()))

    if pinned := sum(len(pin.stops) for pin in space.problem.pins):
        explanation = "Solve keeps pinned stops on their vehicles. Only CRPSO + local search can do that."
        st.button(f"Unpin {counted(pinned, 'stop')}", icon=":material/keep_off:", help=explanation, on_click=unpin)


def _uploader(space: Workspace) -> None:
    # A new key empties the uploader, which frees the file and lets the same one be given again.
    uploads = st.session_state.get(_UPLOADS, 0)
    with st.container(key="plan-upload", width="content"):
        file = st.file_uploader("Upload your stops", key=f"plan-file-{uploads}", label_visibility="collapsed")
    if file is None:
        return
    needs_help = False
    try:
        needs_help = load_upload(file.name, file.getvalue())
    except InputError as error:
        st.session_state[_UPLOAD_ERROR] = space.revision, f"{file.name} was not loaded. {error}"
    # Last, so that a run which a click cuts short leaves the file to the next.
    st.session_state[_UPLOADS] = uploads + 1
    if needs_help:
        go_to("data")
    st.rerun()


def _details(problem: Problem) -> str:
    ends = {"yard": counted(len(problem.yards), "yard"), "open": "open routes", "depot": "back to the depot"}
    stops = counted(len(problem.customers), "stop")
    margin = f"margin {format_duration(problem.margin, problem.geographic)}" if problem.margin else ""
    return " · ".join(filter(None, (stops, ends[problem.end], margin, problem.travel.description)))
