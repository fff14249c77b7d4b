"""The tabs for the stops, the depot, the yards and the fleet."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from crpso.dashboard.data import supplies
from crpso.dashboard.data.added_columns import add_column_menu, added_columns
from crpso.dashboard.data.draft import edit
from crpso.dashboard.data.editors import show_editor
from crpso.dashboard.data.tables import depots_editor, fleet_editor, stops_editor, yards_editor
from crpso.dashboard.data.typed import position_text, typed_hours, windows_text
from crpso.dashboard.data.uploads import set_yard_split, yard_split
from crpso.dashboard.data.widgets import changing, show_refusal, upload_button
from crpso.dashboard.downloads import download_button
from crpso.dashboard.examples import fleet_template
from crpso.dashboard.state import Workspace
from crpso.model import Customer, End, VehicleType

ENDS: dict[End, str] = {"yard": "At a yard", "open": "At the last stop", "depot": "At the depot"}


def stops_section(space: Workspace) -> None:
    lacking = len(space.problem.missing.keys() & {"depot", "fleet"})
    editor = stops_editor(space.problem, added_columns(space))
    show_editor(space, editor, most_rows=(16, 11, 9)[lacking])
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(
            "Double-click a cell to change it. Add a stop in the last row; tick rows at the left to delete them."
        )
        add_column_menu(space, Customer, editor)


def depot_section(space: Workspace) -> None:
    if space.problem.other_depots:
        show_editor(space, depots_editor(space.problem), most_rows=12)
        hint = "Under Fleet, say where each vehicle loads: at the first depot, if nowhere else."
    else:
        _one_depot(space)
        hint = "Or click it on the map, or take it from a file with its position."
    with _beside(hint):
        if space.problem.depot:
            _another_depot(space)
        _file_button("depot", space)
    show_refusal("depot")


def _another_depot(space: Workspace) -> None:
    clock, key = space.problem.geographic, f"data-another-depot-{len(space.problem.depots)}"
    with st.popover("Add a depot", icon=":material/add:", key=key), st.form(f"{key}-form", border=False, width=340):
        name = st.text_input("Name of the new depot")
        position = st.text_input("Its address, or latitude, longitude" if clock else "Its x, y")
        if st.form_submit_button("Add this depot", type="primary"):
            with changing():
                supplies.add_depot(space, *supplies.position_of(space, position), name.strip())


def _one_depot(space: Workspace) -> None:
    depot, clock = space.problem.depot, space.problem.geographic
    shown = ("", "", "")
    if depot:
        shown = depot.name, position_text(depot, clock), windows_text([(depot.open, depot.close)], clock)
    with st.form(f"data-depot-{space.revision}", border=False):
        left, middle, right = st.columns(3)
        name = left.text_input("Name", shown[0])
        position = middle.text_input("Latitude, longitude, or address" if clock else "x, y", shown[1])
        hint = "Vehicles leave once it opens. Its closing time binds only routes that end here."
        hours = right.text_input("Hours", shown[2], placeholder="06:00-18:00" if clock else "0-1000", help=hint)
        given = st.form_submit_button("Save depot")
    if given:
        with changing():
            x, y = (depot.x, depot.y) if depot and position == shown[1] else supplies.position_of(space, position)
            supplies.place_depot(space, x, y, None if hours == shown[2] else typed_hours(hours, clock), name.strip())


def yards_section(space: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        end = st.segmented_control(
            "Routes end",
            list(ENDS),
            default=space.problem.end,
            format_func=ENDS.__getitem__,
            required=True,
            key=f"data-end-{space.revision}",
        )
        split = yard_split()
        wanted = split
        if split is not None:
            key = f"data-split-{space.revision}"
            wanted = st.number_input("Last rows that are yards", 0, value=split, key=key, width=190)
    if end != space.problem.end:
        with changing():
            edit(space, end=end)
    if wanted is not None and wanted != split:
        with changing():
            set_yard_split(wanted)
    show_editor(space, yards_editor(space.problem), most_rows=12)
    with _beside("Type a yard in the last row, click it on the map, or replace them all from a file."):
        _file_button("yards", space)
    show_refusal("yards")


def fleet_section(space: Workspace) -> None:
    editor = fleet_editor(space.problem, added_columns(space))
    show_editor(space, editor, most_rows=12)
    with _beside("Empty is no limit. A fleet file has name, count and capacity."):
        download_button(
            "Template", fleet_template, "fleet.csv", "text/csv", "A fleet file with every column", kind="tertiary"
        )
        add_column_menu(space, VehicleType, editor)
        _file_button("fleet", space)
    show_refusal("fleet")


def _beside(hint: str) -> DeltaGenerator:
    row = st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall")
    row.caption(hint)
    return row


def _file_button(part: str, space: Workspace) -> None:
    load = {"depot": supplies.load_depot, "yards": supplies.load_yards, "fleet": supplies.load_fleet}[part]
    upload_button(part, f"{part.capitalize()} file", lambda _, content: load(space, content))
