"""Asks for exactly what a problem still lacks."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from crpso.dashboard.data import supplies
from crpso.dashboard.data.typed import typed_hours, typed_position
from crpso.dashboard.data.widgets import changing, show_refusal, upload_button
from crpso.dashboard.notices import caption
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model.units import format_amount

_OPENS = "data-need-opens"
_WHERE = {
    "customers": "Add them under Stops.",
    "yards": "Add them under Yards, or let routes end elsewhere.",
    "travel": "See Distances.",
}


def needs_panel(space: Workspace) -> None:
    missing = space.problem.missing
    if not missing:
        return
    with st.container(key="data-needs", border=True, gap="xsmall"):
        st.markdown("**Needed before you can solve**")
        # The place stays when the depot is given, or the fleet's boxes would be replaced while they are typed in.
        with st.container(key="data-needs-depot", gap="xsmall"):
            if "depot" in missing:
                _depot(space)
        if "fleet" in missing:
            _fleet(space)
        for need, sentence in missing.items():
            if need in _WHERE:
                caption(f"{sentence} {_WHERE[need]}")


def place_depot(space: Workspace, x: float, y: float) -> None:
    """A first depot gets the hours that are typed in the panel."""
    hours = None if space.problem.depot else typed_hours(st.session_state.get(_OPENS, ""), space.problem.geographic)
    supplies.place_depot(space, x, y, hours)


def _depot(space: Workspace) -> None:
    geographic = space.problem.geographic
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        # Outside the form, so that a click on the map gets it too.
        usual = "08:00" if geographic and not _has_windows(space) else ""
        st.text_input("Depot opens", usual, placeholder="any time", key=_OPENS, width=100)
        with st.form("data-need-depot", border=False), _fields():
            label = "Depot: click the map, or type its position"
            position = st.text_input(label, placeholder="latitude, longitude" if geographic else "x, y")
            given = st.form_submit_button("Set depot", width=120)
        upload_button("need-depot", "Depot file", lambda _, content: supplies.load_depot(space, content))
    show_refusal("need-depot")
    if given:
        with changing():
            place_depot(space, *typed_position(position, geographic))


def _fleet(space: Workspace) -> None:
    demands = [stop.demand for stop in space.problem.customers]
    orders = f"orders: {format_amount(sum(demands))} in all, up to {format_amount(max(demands, default=0))}"
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        with st.form("data-need-fleet", border=False), _fields():
            vehicles = st.number_input("Vehicles", 1, value=None, placeholder="enough", width=100)
            capacity = st.number_input("Capacity of a vehicle", 0.0, value=None, format="%g", placeholder=orders)
            given = st.form_submit_button("Set vehicles", width=120)
        upload_button("need-fleet", "Fleet file", lambda _, content: supplies.load_fleet(space, content))
    show_refusal("need-fleet")
    if given:
        with changing():
            if not capacity:
                raise InputError("Give the load that one vehicle carries, in the unit of the orders.")
            supplies.set_equal_fleet(space, capacity, vehicles)


def _fields() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False)


def _has_windows(space: Workspace) -> bool:
    return any(stop.windows for stop in space.problem.customers)
