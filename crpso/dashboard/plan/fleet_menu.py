"""Quick changes to the fleet and the yards. The Data page has the full tables."""

from dataclasses import replace
from typing import Any

import streamlit as st

from crpso.dashboard import plan_changes
from crpso.dashboard.binding import bound
from crpso.dashboard.data import set_yard_split, yard_split
from crpso.dashboard.frame import link_to
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model import End
from crpso.readers.building.problem_warnings import after_edit
from crpso.views.text import counted

ENDS: dict[End, str] = {"yard": "At a yard", "open": "At the last stop", "depot": "At the depot"}


def fleet_menu(space: Workspace) -> None:
    with st.popover("Fleet and yards", icon=":material/local_shipping:"), st.container(width=340):
        _fleet(space)
        ending = bound("end", space.problem.end, lambda end: _edit(space, end=end), "default")
        st.segmented_control("Routes end", list(ENDS), format_func=ENDS.__getitem__, required=True, **ending)
        _yards(space)
        link_to("data", "Edit each vehicle type and yard")


def _edit(space: Workspace, **changes: Any) -> None:
    plan_changes.edit_problem(space, after_edit(space.problem, replace(space.problem, **changes)))


def _fleet(space: Workspace) -> None:
    fleet = space.problem.fleet
    if len(fleet) != 1:
        st.caption(f"{counted(len(space.problem.vehicles), 'vehicle')} of {counted(len(fleet), 'type')}")
        return

    def change(**changes: Any) -> None:
        _edit(space, fleet=(replace(space.problem.fleet[0], **changes),))

    left, right = st.columns(2)
    left.number_input("Vehicles", step=1, **bound("vehicles", fleet[0].count, lambda count: change(count=count)))
    if fleet[0].capacity < float("inf"):
        capacity = bound("capacity", float(fleet[0].capacity), lambda capacity: change(capacity=capacity))
        right.number_input("Capacity of each", step=10.0, format="%g", **capacity)


def _yards(space: Workspace) -> None:
    def change_slots(slots: int | None) -> None:
        if slots is None:
            raise InputError("Give the number of slots.")
        _edit(space, yards=tuple(replace(yard, slots=slots) for yard in space.problem.yards))

    left, right = st.columns(2)
    if (split := yard_split()) is not None:
        explanation = "How many of the Solomon file's last rows are yards."
        right.number_input("Yards", step=1, help=explanation, **bound("yards", split, set_yard_split))
    counts = {yard.slots for yard in space.problem.yards}
    if counts and space.problem.end == "yard":
        slots = bound("slots", min(counts) if len(counts) == 1 else None, change_slots)
        left.number_input("Slots at every yard", step=1, placeholder=f"{min(counts)} to {max(counts)}", **slots)
