"""Asks for exactly what a problem still lacks."""

import math

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from crpso.dashboard.data import supplies
from crpso.dashboard.data.typed import typed_hours, windows_text
from crpso.dashboard.data.widgets import changing, show_refusal, upload_button
from crpso.dashboard.notices import caption
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model import Problem
from crpso.model.units import format_load, format_time

_OPENS, _PLACED = "data-need-opens", "data-depot-placed"
_USUAL_OPENING = 8 * 60
_WHERE = {
    "customers": "Add them under Stops.",
    "yards": "Add them under Yards, or let routes end elsewhere.",
    "travel": "See Distances.",
}


def needs_panel(space: Workspace) -> None:
    problem, missing = space.problem, space.problem.missing
    # A click places the depot before its hours are typed, so the box for those stays until they are.
    just_placed = problem.depot is not None and st.session_state.get(_PLACED) == problem.depot
    lacks_hours = just_placed and problem.geographic and not problem.origin.open
    if not missing and not lacks_hours:
        return
    with st.container(key="data-needs", border=True, gap="xsmall"):
        st.markdown("**Needed before you can solve**" if missing else "**When does the depot open?**")
        # The place stays when the depot is given, or the fleet's boxes would be replaced while they are typed in.
        with st.container(key="data-needs-depot", gap="xsmall"):
            if "depot" in missing or just_placed:
                _depot(space)
        if "fleet" in missing:
            _fleet(space)
        for need, sentence in missing.items():
            if need in _WHERE:
                caption(f"{sentence} {_WHERE[need]}")


def place_depot(space: Workspace, x: float, y: float) -> None:
    """A first depot gets the hours that are typed in the panel."""
    if space.problem.depot:
        supplies.place_depot(space, x, y)
        return
    supplies.place_depot(space, x, y, typed_hours(st.session_state.get(_OPENS, ""), space.problem.geographic))
    st.session_state[_PLACED] = space.problem.depot


def _depot(space: Workspace) -> None:
    depot, geographic = space.problem.depot, space.problem.geographic
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        # Outside the form, so that a click on the map gets it too.
        shown = windows_text([(depot.open, depot.close)], geographic) if depot else _usual_opening(space.problem)
        st.text_input(
            "Depot opens", shown, placeholder="any time", key=_OPENS, width=100, on_change=_set_hours, args=(space,)
        )
        if depot:
            caption("The depot is placed." + ("" if depot.open else " With no opening time, vans may leave at 00:00."))
        else:
            with st.form("data-need-depot", border=False), _fields():
                label = "Depot: click the map, or type its position"
                position = st.text_input(label, placeholder="latitude, longitude, or address" if geographic else "x, y")
                given = st.form_submit_button("Set depot", width=120)
            upload_button("need-depot", "Depot file", lambda _, content: supplies.load_depot(space, content))
    show_refusal("need-depot")
    if not depot and given:
        with changing():
            place_depot(space, *supplies.position_of(space, position))


def _set_hours(space: Workspace) -> None:
    if depot := space.problem.depot:
        try:
            hours = typed_hours(st.session_state[_OPENS], space.problem.geographic)
            supplies.place_depot(space, depot.x, depot.y, hours)
        except InputError as error:
            st.session_state["need-depot-refusal"] = str(error)
        st.session_state[_PLACED] = space.problem.depot


def _usual_opening(problem: Problem) -> str:
    """08:00, or the full hour that leaves time to reach an earlier window."""
    windows = (window for stop in problem.customers for window in stop.windows[:1])
    first = min((min(window.open or math.inf, window.close - 60) for window in windows), default=math.inf)
    opens = min(_USUAL_OPENING + 60, first) // 60 * 60 - 60
    return format_time(opens, True) if problem.geographic and opens > 0 else ""


def _fleet(space: Workspace) -> None:
    demands = [stop.demand for stop in space.problem.customers]
    unit = space.problem.units.get("demand")
    orders = f"orders: {format_load(sum(demands), unit)} in all, up to {format_load(max(demands, default=0), unit)}"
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
