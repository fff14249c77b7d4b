"""The map of what was read, which also takes clicks, and what the planner should know before solving."""

import html
from collections.abc import Sequence

import streamlit as st

from crpso.dashboard.data import needs, supplies
from crpso.dashboard.data.widgets import changing
from crpso.dashboard.maps import EventKind, map_event, show_map
from crpso.dashboard.notices import notice
from crpso.dashboard.plan_changes import show_last_change
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.views.route_map import route_map

MOST_LISTED = 200
_MAP, _CLICK = "data-map", "data-click"


def take_click(space: Workspace) -> None:
    """Call it before anything is drawn, so that the whole page shows the effect."""
    event, action = map_event(_MAP), _action(space)
    if not event or not action:
        return
    x, y = (round(value, 6 if space.problem.geographic else 2) for value in (event.x, event.y))
    x = (x + 180) % 360 - 180 if space.problem.geographic and abs(x) > 180 else x  # the map repeats sideways
    try:
        place_depot = supplies.add_depot if space.problem.other_depots else needs.place_depot
        (place_depot if action == "depot" else supplies.add_yard)(space, x, y)
    except InputError as error:
        notice("error", str(error))
    if action == "depot":
        st.session_state[_CLICK] = None


def overview(space: Workspace) -> None:
    problem = space.problem
    actions = {"depot": "Add depot" if problem.other_depots else "Place depot", "yard": "Add yard"}
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", gap="xsmall"):
        st.segmented_control(
            "A click on the map",
            list(actions),
            format_func=lambda action: f":material/ads_click: {actions[action]}",
            key=_CLICK,
            label_visibility="collapsed",
        )
        label = "Swap latitude and longitude" if problem.geographic else "Swap x and y"
        if chosen := st.session_state.get(_CLICK):
            st.caption(f"Click the map where the {chosen} is.", width="content")
        swap = not chosen and st.button(label, icon=":material/swap_horiz:", type="tertiary")
    if swap:
        with changing():
            supplies.swap_axes(space)
    impossible = impossible_stops(problem)
    events: tuple[EventKind, ...] = ("map", "stop", "yard", "depot") if _action(space) else ()
    show_map(route_map(problem, marked=impossible, marked_as="Cannot be served"), _MAP, height=370, events=events)
    show_last_change(space)
    obstacles = [f"{problem.customer_by_id[stop].label}: {why}" for stop, why in impossible.items()]
    _listing("Not every stop can be served", [*shortages(problem), *obstacles], "alert")
    _listing("How the file was read", problem.notes)


def _action(space: Workspace) -> str | None:
    return st.session_state.get(_CLICK) or ("depot" if space.problem.depot is None else None)


def _listing(title: str, sentences: Sequence[str], style: str = "") -> None:
    if not sentences:
        return
    lines = [*sentences[:MOST_LISTED], *[f"and {len(sentences) - MOST_LISTED:,} more"] * (len(sentences) > MOST_LISTED)]
    items = "".join(f"<li>{html.escape(line)}</li>" for line in lines)
    st.html(f'<div class="findings {style}"><h2>{title}</h2><ul tabindex="0">{items}</ul></div>')
