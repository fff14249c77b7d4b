"""A button for each export. A file is made only when its button is pressed."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from crpso.dashboard.operator import operator
from crpso.dashboard.private_links import only_for
from crpso.dashboard.visitor import visitor_key
from crpso.exports import export, export_for_driver
from crpso.exports.summary import NOT_WGS_84, driver_stem, file_stem
from crpso.solvers import Result

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
GPX = "application/gpx+xml"
_BUTTONS = {
    ".html": ("Driver sheets", "text/html", "One HTML file with the map and a page to print for each driver"),
    ".xlsx": ("Workbook", WORKBOOK, "Summary, timetable, yards and unserved stops, for Excel"),
    ".csv": ("CSV", "text/csv", "Every stop in one table"),
    ".geojson": ("GeoJSON", "application/geo+json", "Routes and stops, for mapping programs"),
    ".json": ("Plan file", "application/json", "JSON with the data, the settings and the plan, to open here again"),
}


def download_buttons(result: Result, name: str = "", key: str = "download") -> None:
    """`name` is the files' name without a suffix. Two rows of buttons on one page need different keys."""
    plan = result.plan
    stem = name or file_stem(plan.problem.name) + ("-breaks-rules" if plan.violations else "-plan")
    with st.container(horizontal=True):
        with st.popover("For phones", icon=":material/smartphone:", disabled=not plan.routes, key=f"{key}-phones"):
            _for_phones(result, stem, key)
        for suffix, (label, mime, tip) in _BUTTONS.items():
            if suffix == ".geojson" and not plan.problem.geographic:
                label, tip = "GeoJSON (x, y)", NOT_WGS_84
            download_button(label, partial(export, result, suffix), stem + suffix, mime, tip, f"{key}{suffix}")


@st.fragment
def _for_phones(result: Result, stem: str, key: str) -> None:
    plan = result.plan
    schedules = {schedule.route.vehicle: schedule for schedule in plan.schedules}
    st.caption("Each driver's page holds their own stops only, and opens with no network.")
    with st.container(horizontal=True):
        files = partial(export, result, ".zip")
        download_button("Every driver's files", files, f"{stem}-drivers.zip", "application/zip", key=f"{key}.zip")
        if plan.problem.geographic:
            download_button("GPX of all routes", partial(export, result, ".gpx"), f"{stem}.gpx", GPX, key=f"{key}.gpx")
    names = {number: f"Vehicle {number} {each.vehicle_type.driver}".strip() for number, each in schedules.items()}
    vehicle = st.selectbox("Or one driver", list(names), format_func=names.__getitem__, key=f"{key}-driver")
    if vehicle is None:
        return
    own = driver_stem(schedules[vehicle])
    with st.container(horizontal=True):
        page = partial(export_for_driver, result, vehicle, ".html")
        download_button("Their page", page, f"{own}.html", "text/html", key=f"{key}-driver.html")
        if plan.problem.geographic:
            route = partial(export_for_driver, result, vehicle, ".gpx")
            download_button("Their GPX", route, f"{own}.gpx", GPX, key=f"{key}-driver.gpx")


def download_button(
    label: str,
    make: Callable[[], bytes],
    file_name: str,
    mime: str,
    tip: str | None = None,
    key: str | None = None,
    kind: Literal["secondary", "tertiary"] = "secondary",
) -> None:
    """For any file that holds a visitor's data. On a shared server, its link works in no other browser."""
    data = only_for(visitor_key(), make, mime, file_name) if operator().shared else make
    st.download_button(label, data, file_name, mime, key, tip, type=kind, icon=":material/download:", on_click="ignore")
