"""Chooses what stays as it is, and solves the rest again."""

from collections.abc import Sequence

import streamlit as st

from crpso.dashboard.routes.desk import Desk
from crpso.dashboard.routes.searching import search_again
from crpso.dashboard.routes.wording import place_name
from crpso.solvers.replanning import with_pins


def choose_pins(desk: Desk) -> None:
    problem, plan = desk.problem, desk.plan
    used = [route.vehicle for route in plan.routes]
    routes = [pin.vehicle for pin in problem.pins if pin.whole and pin.vehicle in used]
    loose = [stop for route in plan.routes if route.vehicle not in routes for stop in route.stops]
    stops = sorted({stop for pin in problem.pins for stop in pin.stops}.intersection(loose))
    routes_key, stops_key = desk.key("pinned-routes"), desk.key("pinned-stops")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Keep these routes as they are", used, routes, format_func="Vehicle {}".format, placeholder="None",
            key=routes_key, on_change=lambda: _pin(desk, st.session_state[routes_key], stops), select_all=False,
        )  # fmt: skip
        st.multiselect(
            "Keep these stops on their vehicles",
            loose,
            stops,
            format_func=lambda stop: place_name(problem.customer_by_id[stop]),
            placeholder="None",
            key=stops_key,
            on_change=lambda: _pin(desk, routes, st.session_state[stops_key]),
            select_all=False,
        )
        if desk.stop and desk.stop in loose and desk.stop not in stops:
            st.button(
                "Pin the chosen stop", icon=":material/keep:", on_click=_pin, args=(desk, routes, [*stops, desk.stop])
            )
        if desk.vehicle and desk.vehicle not in routes:
            label = f"Pin route {desk.vehicle}"
            st.button(label, icon=":material/keep:", on_click=_pin, args=(desk, [*routes, desk.vehicle], stops))
        pressed = st.button("Solve the rest again", type="primary", disabled=not problem.pins)
    if pressed:
        search_again(desk)


def _pin(desk: Desk, routes: Sequence[int], stops: Sequence[str]) -> None:
    pinned = with_pins(desk.result, routes=routes, stops=stops)
    if pinned is not desk.result:
        desk.change(pinned, pinned.changes[-1] + " Every search keeps the pins." * bool(routes or stops))
