"""The Data page as a whole."""

from functools import partial
from pathlib import Path

import streamlit as st

from crpso.dashboard.data import sections
from crpso.dashboard.data.address_sources import addresses_section
from crpso.dashboard.data.choices import other_choices, other_fleet_choices
from crpso.dashboard.data.column_choices import column_choices, fleet_column_choices
from crpso.dashboard.data.distances import distances_section
from crpso.dashboard.data.draft import adopt, discard_waiting, source_of, waiting_file
from crpso.dashboard.data.needs import needs_panel
from crpso.dashboard.data.overview import overview, take_click
from crpso.dashboard.data.placing import with_known_addresses
from crpso.dashboard.data.questions import questions_panel
from crpso.dashboard.data.set_up_menu import set_up_menu
from crpso.dashboard.data.uploads import open_file
from crpso.dashboard.data.waiting import waiting_view
from crpso.dashboard.data.widgets import FILE_STYLE, changing, show_refusal, upload_button
from crpso.dashboard.frame import go_to, heading
from crpso.dashboard.state import Workspace
from crpso.model import Problem
from crpso.model.units import format_hours, format_load
from crpso.views.text import counted


def data_page(space: Workspace) -> None:
    st.html(FILE_STYLE)
    st.html(Path(__file__).with_name("data.css"))
    take_click(space)
    with space.lock:
        if (waiting := waiting_file(space)) and (known := with_known_addresses(space, waiting)) is not waiting:
            adopt(space, known, again=True)
        waiting = waiting_file(space)
    with st.container(key="data-bar", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if waiting:
            heading(waiting.name, "Not loaded yet. Your current work stays in place until it is.")
            st.button("Discard this file", icon=":material/close:", on_click=discard_waiting, args=(space,))
        else:
            heading(space.problem.name or "Your stops", _summary(space.problem))
            set_up_menu(space)
        _paste(space)
        upload_button("stops", "Upload your stops", lambda name, content: open_file(space, name, content))
        ready = not space.problem.missing
        if not waiting and st.button("Go to Plan", icon=":material/route:", type="primary", disabled=not ready):
            go_to("plan")
    show_refusal("stops")
    if waiting:
        # Once the file can be read, its other columns are the next thing to choose.
        st.session_state["data-first-tab"] = (
            "Columns" if waiting.options.columns and not (waiting.addresses or waiting.set_up) else "Stops"
        )
        waiting_view(space, waiting)
        return
    with st.container(key="data-body"):
        left, right = st.columns([7, 5])
        with left:
            with st.container(key="data-needs-place"):
                needs_panel(space)
            with st.container(key="data-questions-place"):
                questions_panel(space)
            _tabs(space)
        with right, st.container(gap="xsmall"):
            overview(space)


def _paste(space: Workspace) -> None:
    key = f"data-paste-{st.session_state.get('data-pastes', 0)}"
    with (
        st.popover("Paste rows", icon=":material/content_paste:", key=key),
        st.form(f"{key}-form", border=False, width=520),
    ):
        text = st.text_area("Copy rows with their header from a spreadsheet, and paste them here", height=200)
        if st.form_submit_button("Read these rows", type="primary"):
            with changing():
                open_file(space, "Pasted rows", text.encode("utf-8", "replace"))
                st.session_state["data-pastes"] = st.session_state.get("data-pastes", 0) + 1


def _tabs(space: Workspace) -> None:
    contents = {
        "Stops": sections.stops_section,
        "Columns": _columns,
        "Depot": sections.depot_section,
        "Yards": sections.yards_section,
        "Fleet": sections.fleet_section,
        "Distances": distances_section,
    }
    if space.problem.geographic:
        contents["Addresses"] = addresses_section
    if first := st.session_state.pop("data-first-tab", None):
        st.session_state["data-tab"] = first
    for tab, content in zip(st.tabs(list(contents), key="data-tab", on_change="rerun"), contents.values(), strict=True):
        if tab.open:
            with tab:
                content(space)


def _columns(space: Workspace) -> None:
    source = source_of(space)
    if source is None:
        st.caption(
            "This problem came from a saved plan, so it has no columns to choose. Upload the list itself for that."
        )
        return
    use = partial(adopt, space, again=True)
    column_choices(source, use)
    other_choices(source, use)
    if source.fleet_layout:
        st.markdown("**The fleet's columns**")
        st.caption("A change here reads the fleet again, which undoes your edits to it.")
        fleet_column_choices(source, use)
        other_fleet_choices(source, use)


def _summary(problem: Problem) -> str:
    load = format_load(sum(stop.demand for stop in problem.customers), problem.units.get("demand"))
    counts = [counted(len(problem.customers), "stop"), f"load {load}", counted(len(problem.yards), "yard")]
    counts += [counted(len(problem.vehicles), "vehicle")] * bool(problem.vehicles)
    if problem.other_depots:
        counts.append(counted(len(problem.depots), "depot"))
    elif problem.depot and (hours := format_hours(problem.depot.open, problem.depot.close, problem.geographic)):
        counts.append(f"depot open {hours}")
    return " · ".join([*counts, problem.travel.description])
