"""The map of what was read, which also takes clicks, and what the planner should know before solving."""

import html
from collections.abc import Sequence

import streamlit as st

from crpso.dashboard.data import needs, supplies
from crpso.dashboard.data.address_sources import MOVING
from crpso.dashboard.data.draft import source_of
from crpso.dashboard.data.placing import correct
from crpso.dashboard.data.questions import open_questions, order_question
from crpso.dashboard.data.widgets import changing
from crpso.dashboard.maps import EventKind, map_event, show_map
from crpso.dashboard.notices import notice
from crpso.dashboard.plan_changes import show_last_change
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.readers.report import without_flags
from crpso.views.route_map import route_map

MOST_LISTED = 200
_MAP, _CLICK = "data-map", "data-click"


def take_click(space: Workspace) -> None:
    """Call it before anything is drawn, so that the whole page shows the effect."""
    event, action = map_event(_MAP), _action(space)
    if not event or not action:
        return
    x, y = supplies.clicked_point(event, geographic=space.problem.geographic)
    try:
        if action == "address" and (source := source_of(space)):
            correct(space, source, st.session_state[MOVING], (x, y))
            st.session_state[MOVING] = None
        elif action == "depot":
            (supplies.add_depot if space.problem.other_depots else needs.place_depot)(space, x, y)
        elif action == "yard":
            supplies.add_yard(space, x, y)
    except InputError as error:
        notice("error", str(error))
    if action == "depot":
        st.session_state[_CLICK] = None


def overview(space: Workspace) -> None:
    problem, source = space.problem, source_of(space)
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
        swap = (
            not chosen
            and not (source and source.addresses)
            and st.button(label, icon=":material/swap_horiz:", type="tertiary")
        )
    if swap:
        with changing():
            supplies.swap_axes(space)
    impossible = impossible_stops(problem)
    events: tuple[EventKind, ...] = ("map", "stop", "yard", "depot") if _action(space) else ()
    show_map(route_map(problem, marked=impossible, marked_as="Cannot be served"), _MAP, height=370, events=events)
    order_question(space)
    show_last_change(space)
    obstacles = [f"{problem.customer_by_id[stop].label}: {why}" for stop, why in impossible.items()]
    _listing("Not every stop can be served", [*shortages(problem), *obstacles], "alert")
    asked = {without_flags(question.note) for question in open_questions(space)}
    _listing("How the file was read", [note for note in problem.notes if note not in asked])


def _action(space: Workspace) -> str | None:
    if st.session_state.get(MOVING):
        return "address"
    return st.session_state.get(_CLICK) or ("depot" if space.problem.depot is None else None)


def _listing(title: str, sentences: Sequence[str], style: str = "") -> None:
    if not sentences:
        return
    lines = [*sentences[:MOST_LISTED], *[f"and {len(sentences) - MOST_LISTED:,} more"] * (len(sentences) > MOST_LISTED)]
    items = "".join(f"<li>{html.escape(line)}</li>" for line in lines)
    st.html(f'<div class="findings {style}"><h2>{title}</h2><ul tabindex="0">{items}</ul></div>')
