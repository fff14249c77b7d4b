"""The tabs for the stops, the depot, the yards and the fleet."""

import streamlit as st

from crpso.dashboard.data import supplies
from crpso.dashboard.data.draft import edit
from crpso.dashboard.data.editors import show_editor
from crpso.dashboard.data.tables import fleet_editor, stops_editor, yards_editor
from crpso.dashboard.data.typed import position_text, typed_hours, typed_position, windows_text
from crpso.dashboard.data.uploads import set_yard_split, yard_split
from crpso.dashboard.data.widgets import changing, show_refusal, upload_button
from crpso.dashboard.state import Workspace
from crpso.model import End

ENDS: dict[End, str] = {"yard": "At a yard", "open": "At the last stop", "depot": "At the depot"}


def stops_section(space: Workspace) -> None:
    lacking = len(space.problem.missing.keys() & {"depot", "fleet"})
    show_editor(space, stops_editor(space.problem), most_rows=(16, 11, 9)[lacking])
    st.caption("Double-click a cell to change it. Add a stop in the last row; tick rows at the left to delete them.")


def depot_section(space: Workspace) -> None:
    depot, clock = space.problem.depot, space.problem.geographic
    shown = ("", "", "")
    if depot:
        shown = depot.name, position_text(depot, clock), windows_text([(depot.open, depot.close)], clock)
    with st.form(f"data-depot-{space.revision}", border=False):
        left, middle, right = st.columns(3)
        name = left.text_input("Name", shown[0])
        position = middle.text_input("Latitude, longitude" if clock else "x, y", shown[1])
        hint = "Vehicles leave once it opens. Its closing time binds only routes that end here."
        hours = right.text_input("Hours", shown[2], placeholder="06:00-18:00" if clock else "0-1000", help=hint)
        given = st.form_submit_button("Save depot")
    if given:
        with changing():
            x, y = (depot.x, depot.y) if depot and position == shown[1] else typed_position(position, clock)
            supplies.place_depot(space, x, y, None if hours == shown[2] else typed_hours(hours, clock), name.strip())
    _from_file("depot", "Or click it on the map, or take it from a file with its position.", space)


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
    _from_file("yards", "Type a yard in the last row, click it on the map, or replace them all from a file.", space)


def fleet_section(space: Workspace) -> None:
    show_editor(space, fleet_editor(space.problem), most_rows=12)
    _from_file("fleet", "Empty is no limit. A fleet file has name, count and capacity, and may have the rest.", space)


def _from_file(part: str, hint: str, space: Workspace) -> None:
    load = {"depot": supplies.load_depot, "yards": supplies.load_yards, "fleet": supplies.load_fleet}[part]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(hint)
        upload_button(part, f"{part.capitalize()} file", lambda _, content: load(space, content))
    show_refusal(part)
