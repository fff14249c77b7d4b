"""Chooses what stays as it is, and solves the rest again."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from crpso.dashboard.routes.searching import search_again
from crpso.dashboard.routes.state import RoutesState
from crpso.dashboard.routes.wording import place_name
from crpso.solvers.replanning import with_pins


def choose_pins(state: RoutesState) -> None:
    problem, plan = state.problem, state.plan
    used = [route.vehicle for route in plan.routes]
    routes = [pin.vehicle for pin in problem.pins if pin.whole and pin.vehicle in used]
    loose = [stop for route in plan.routes if route.vehicle not in routes for stop in route.stops]
    stops = sorted({stop for pin in problem.pins for stop in pin.stops}.intersection(loose))
    routes_key, stops_key = state.key("pinned-routes"), state.key("pinned-stops")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Keep these routes as they are", used, routes, format_func="Vehicle {}".format, placeholder="None",
            key=routes_key, on_change=lambda: _pin(state, st.session_state[routes_key], stops),
            select_all=False, disabled=state.busy,
        )  # fmt: skip
        st.multiselect(
            "Keep these stops on their vehicles",
            loose,
            stops,
            format_func=lambda stop: place_name(problem.customer_by_id[stop]),
            placeholder="None",
            key=stops_key,
            on_change=lambda: _pin(state, routes, st.session_state[stops_key]),
            select_all=False,
            disabled=state.busy,
        )
        pin = partial(st.button, icon=":material/keep:", on_click=_pin, disabled=state.busy)
        if state.stop and state.stop in loose and state.stop not in stops:
            pin("Pin the chosen stop", args=(state, routes, [*stops, state.stop]))
        if state.vehicle and state.vehicle not in routes:
            pin(f"Pin route {state.vehicle}", args=(state, [*routes, state.vehicle], stops))
        pressed = st.button("Solve the rest again", type="primary", disabled=state.busy or not problem.pins)
    if pressed:
        search_again(state)


def _pin(state: RoutesState, routes: Sequence[int], stops: Sequence[str]) -> None:
    pinned = with_pins(state.result, routes=routes, stops=stops)
    if pinned is not state.result:
        state.change(pinned, pinned.changes[-1] + " Every search keeps the pins." * bool(routes or stops))
