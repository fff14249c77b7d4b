"""The top of the page: the downloads, the map, and the views beside it. All of them show the one chosen vehicle."""

from pathlib import Path

import streamlit as st

from crpso.dashboard.data.widgets import FILE_STYLE
from crpso.dashboard.downloads import download_buttons
from crpso.dashboard.frame import heading
from crpso.dashboard.maps import EventKind, map_event, show_map
from crpso.dashboard.routes import by_hand, delays, late_orders, order_fields, tables
from crpso.dashboard.routes.choices import following_list
from crpso.dashboard.routes.costs import costs
from crpso.dashboard.routes.loads import loads
from crpso.dashboard.routes.state import RoutesState, is_open
from crpso.dashboard.routes.timeline import timeline
from crpso.model.objective import has_costs
from crpso.model.units import format_distance
from crpso.views.map_shapes import Hints
from crpso.views.punctuality import punctuality_shading
from crpso.views.route_map import route_map
from crpso.views.text import counted

MAP = "routes-map"
MAP_HEIGHT = 404
VIEW_HEIGHT = MAP_HEIGHT - 48


def header(state: RoutesState) -> None:
    plan, problem = state.plan, state.problem
    st.html(FILE_STYLE)
    st.html(Path(__file__).with_name("page.css"))
    facts = [
        *([f"Cost {plan.cost:,.2f}"] if has_costs(problem) else []),
        format_distance(plan.distance, problem.geographic),
        counted(len(plan.schedules), "vehicle"),
        f"{plan.served:,} of {counted(len(problem.customers), 'stop')}",
        *([f"breaks {counted(len(plan.violations), 'rule')}"] if plan.violations else []),
    ]
    title, downloads = st.container(key="routes-header").columns(2, vertical_alignment="center")
    with title:
        heading(" · ".join(facts), " · ".join(filter(None, (problem.name, problem.travel.description))))
    with downloads, st.container(key="routes-downloads"):
        download_buttons(state.result)


def review(state: RoutesState) -> None:
    order_fields.clear_if_added(state.problem)
    _take_event(state)
    left, right = st.columns([5, 8])
    with left:
        _map(state)
    with right, st.container(gap="xsmall"):
        views = {"Vehicles": tables.vehicles, "Timeline": timeline, "Timetable": tables.calls, "Loads": loads}
        if has_costs(state.problem):
            views["Costs"] = costs
        if state.problem.end == "yard":
            views["Yards"] = tables.yards
        if state.plan.unserved:
            views["Unserved"] = tables.unserved
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            view = st.segmented_control(
                "View", list(views), default="Vehicles", required=True, key="routes-view",
                label_visibility="collapsed", persist_state="session",
            )  # fmt: skip
            _vehicle_choice(state)
        views.get(view or "", tables.vehicles)(state, VIEW_HEIGHT)


def _map(state: RoutesState) -> None:
    chances, hints = delays.chances(state), by_hand.shown_hints(state)
    scene = route_map(
        state.problem,
        state.plan,
        highlight=state.vehicle,
        zoom_to_highlight=True,
        marked=[*(stop for pin in state.problem.pins if not pin.whole for stop in pin.stops), state.stop or ""],
        marked_as="Pinned or chosen" if state.problem.pins else "Chosen",
        layers=late_orders.preview(),
        shading=punctuality_shading(chances) if chances else None,
        hints=Hints(state.stop, hints) if state.stop and hints else None,
    )
    dragging: tuple[EventKind, ...] = () if state.busy else ("hold", "drop")
    show_map(scene, MAP, height=MAP_HEIGHT, events=("map", "stop", "route", *dragging))


def _take_event(state: RoutesState) -> None:
    event = map_event(MAP)
    if event is None:
        return
    if event.kind == "hold":
        state.hold(str(event.id))
    elif event.kind == "drop" and event.vehicle:
        by_hand.drop(state, str(event.id), event.vehicle, event.position, event.trip)
        if state.space.revision != state.revision:
            st.rerun()
    elif is_open(late_orders.TITLE):
        late_orders.place_at(state, event.x, event.y)
    elif event.kind == "stop":
        state.choose(stop=str(event.id))
    else:
        state.choose(int(event.id or 0) if event.kind == "route" else None)


def _vehicle_choice(state: RoutesState) -> None:
    following_list(
        "Highlighted vehicle",
        [0, *(route.vehicle for route in state.plan.routes)],
        state.vehicle or 0,
        lambda number: state.choose(number or None),
        format_func=lambda number: f"Vehicle {number}" if number else "All vehicles",
        label_visibility="collapsed",
        width=150,
    )
