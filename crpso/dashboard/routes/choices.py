"""Drop-down lists for the chosen vehicle and stop, which the map and the tables can change too."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

from crpso.dashboard.routes.state import RoutesState
from crpso.dashboard.routes.wording import place_name

Option = TypeVar("Option")


def following_list(
    label: str, options: Sequence[Option], chosen: Option | None, on_choose: Callable[[Any], None], **look: Any
) -> None:
    """The key holds the choice, so a browser that lags behind cannot send back an older one."""
    key = f"routes-{label}-{chosen}"
    index = None if chosen is None else options.index(chosen)
    st.selectbox(label, options, index, key=key, on_change=lambda: on_choose(st.session_state[key]), **look)


def stop_choice(state: RoutesState, label: str) -> str | None:
    stops = state.problem.customer_by_id
    following_list(
        label,
        list(stops),
        state.stop,
        lambda stop: state.choose(state.vehicle, stop),
        format_func=lambda stop: place_name(stops[stop]),
        placeholder="Type a name, or click the map",
        width=290,
    )
    return state.stop


def vehicle_choice(state: RoutesState) -> int | None:
    used = [route.vehicle for route in state.plan.routes]
    following_list(
        "Vehicle", used, state.vehicle, state.choose, format_func="Vehicle {}".format, placeholder="Choose", width=200
    )
    return state.vehicle
