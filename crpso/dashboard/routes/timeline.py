"""The timeline beside the map. A stop can be dragged on it to another vehicle or place."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from crpso.dashboard.charts import show_chart
from crpso.dashboard.routes import by_hand, delays
from crpso.dashboard.routes.state import RoutesState
from crpso.model import Schedule
from crpso.views.gantt import gantt

_SCRIPT = Path(__file__).with_name("timeline_drag.js").read_text(encoding="utf-8")
_DRAG = "routes-timeline-drag"


def timeline(state: RoutesState, height: int) -> None:
    figure = gantt(
        state.plan,
        state.vehicle,
        on_time=delays.chances(state),
        hints=by_hand.shown_hints(state),
        least_height=height - 30,
    )
    drawn, used = figure.layout.meta["vehicles"], len(state.plan.schedules)
    # The chosen vehicle is drawn first, so a new box, which is not scrolled, brings it into sight.
    with st.container(height=height, border=False, gap=None, key=f"routes-day-{state.vehicle}"):
        if drawn < used:
            st.caption(f"{drawn} of {used:,} vehicles. Choose any other to see it.")
        click = show_chart(figure, f"routes-timeline-{state.vehicle}", clicks=True)
        st.caption(
            "Drag a stop to another place in the day, or onto a vehicle's name for its best place."
            + " Click a vehicle to see its windows." * (not state.vehicle)
        )
        key = f"{_DRAG}-{state.vehicle}"
        drag = st.components.v2.component("crpso_timeline_drag", js=_SCRIPT, isolate_styles=False)
        drag(
            key=key,
            data={"locked": state.busy},
            on_gesture_change=lambda: _follow(state, st.session_state[key].get("gesture")),
        )
    if click and click.get("customdata"):
        _choose(state, *click["customdata"])
        st.rerun()


def position_at(schedule: Schedule, stop: str, time: float) -> tuple[int, int]:
    """The index among its other stops, and the trip, at which a vehicle is at this time."""
    position = sum(visit.start <= time for visit in schedule.visits if visit.customer.id != stop)
    return position, sum(trip.reload.start <= time for trip in schedule.trips if trip.reload)


def time_beside(schedule: Schedule, call: Sequence[str], *, after: bool) -> float:
    starts = [visit.start for visit in schedule.visits if visit.customer.id in call]
    return starts[-1] if after else starts[0] - 1e-9


def _choose(state: RoutesState, vehicle: int, stop: str | None) -> None:
    state.choose(vehicle, stop if vehicle == state.vehicle else None)


def _follow(state: RoutesState, gesture: Mapping[str, Any] | None) -> None:
    if not gesture:
        return
    stop, vehicle = gesture["stop"], gesture.get("vehicle")
    schedule = next((each for each in state.plan.schedules if each.route.vehicle == vehicle), None)
    if gesture["kind"] == "hold":
        state.hold(stop)
    elif schedule and gesture["kind"] == "click":
        _choose(state, schedule.route.vehicle, stop)
    elif schedule:
        call = [other for other in gesture["call"] if other in schedule.route.stops]
        time = time_beside(schedule, call, after=gesture["after"]) if call else gesture["time"]
        by_hand.drop(state, stop, schedule.route.vehicle, *(() if time is None else position_at(schedule, stop, time)))
