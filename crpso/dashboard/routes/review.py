"""The top of the page: the downloads, the map, and the views beside it. All of them show the one chosen vehicle."""

from pathlib import Path

import streamlit as st

from crpso.dashboard.charts import show_chart
from crpso.dashboard.data.widgets import FILE_STYLE
from crpso.dashboard.downloads import download_buttons
from crpso.dashboard.frame import heading
from crpso.dashboard.maps import map_event, show_map
from crpso.dashboard.routes import late_orders, tables
from crpso.dashboard.routes.choices import following_list
from crpso.dashboard.routes.desk import Desk
from crpso.model.units import format_distance
from crpso.views.gantt import gantt
from crpso.views.route_map import route_map
from crpso.views.text import counted

MAP = "routes-map"
MAP_HEIGHT = 404
VIEW_HEIGHT = MAP_HEIGHT - 48


def header(desk: Desk) -> None:
    plan, problem = desk.plan, desk.problem
    st.html(FILE_STYLE)
    st.html(Path(__file__).with_name("page.css"))
    facts = [
        format_distance(plan.distance, problem.geographic),
        counted(len(plan.schedules), "vehicle"),
        f"{plan.served:,} of {counted(len(problem.customers), 'stop')}",
        *([f"breaks {counted(len(plan.violations), 'rule')}"] if plan.violations else []),
    ]
    title, downloads = st.container(key="routes-header").columns(2, vertical_alignment="center")
    with title:
        heading(" · ".join(facts), " · ".join(filter(None, (problem.name, problem.travel.description))))
    with downloads, st.container(key="routes-downloads"):
        download_buttons(desk.result)


def review(desk: Desk) -> None:
    _take_click(desk)
    left, right = st.columns([5, 8])
    with left:
        marked = [*(stop for pin in desk.problem.pins if not pin.whole for stop in pin.stops), desk.stop or ""]
        scene = route_map(
            desk.problem, desk.plan, highlight=desk.vehicle, marked=marked, layers=late_orders.preview(desk)
        )
        show_map(scene, MAP, height=MAP_HEIGHT, events=("map", "stop", "route"))
    with right, st.container(gap="xsmall"):
        views = {"Vehicles": tables.vehicles, "Timeline": _timeline, "Timetable": tables.calls}
        if desk.problem.end == "yard":
            views["Yards"] = tables.yards
        if desk.plan.unserved:
            views["Unserved"] = tables.unserved
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            view = st.segmented_control(
                "View", list(views), default="Vehicles", required=True, key="routes-view",
                label_visibility="collapsed", persist_state="session",
            )  # fmt: skip
            _vehicle_choice(desk)
        views.get(view or "", tables.vehicles)(desk, VIEW_HEIGHT)


def _take_click(desk: Desk) -> None:
    event = map_event(MAP)
    if event is None:
        return
    if late_orders.is_open():
        late_orders.place_at(desk, event.x, event.y)
    elif event.kind == "stop":
        desk.choose(stop=str(event.id))
    else:
        desk.choose(int(event.id or 0) if event.kind == "route" else None)


def _vehicle_choice(desk: Desk) -> None:
    following_list(
        "Highlighted vehicle",
        [0, *(route.vehicle for route in desk.plan.routes)],
        desk.vehicle or 0,
        lambda number: desk.choose(number or None),
        format_func=lambda number: f"Vehicle {number}" if number else "All vehicles",
        label_visibility="collapsed",
        width=150,
    )


def _timeline(desk: Desk, height: int) -> None:
    figure = gantt(desk.plan, desk.vehicle, least_height=height - 30)
    # The chosen vehicle is drawn first, so a new box, which is not scrolled, brings it into sight.
    with st.container(height=height, border=False, gap=None, key=f"routes-day-{desk.vehicle}"):
        if figure.layout.meta < len(desk.plan.schedules):
            st.caption(f"{figure.layout.meta} of {len(desk.plan.schedules):,} vehicles. Choose any other to see it.")
        click = show_chart(figure, f"routes-timeline-{desk.vehicle}", clicks=True)
        if not desk.vehicle:
            st.caption("Click a vehicle's bar to see its stops against their windows.")
    if click and click.get("customdata"):
        vehicle, stop = click["customdata"]
        desk.choose(vehicle, stop if vehicle == desk.vehicle else None)
        st.rerun()
