"""A button for each export. A file is made only when its button is pressed."""

import re
from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from crpso.dashboard.operator import operator
from crpso.dashboard.private_links import only_for
from crpso.dashboard.visitor import visitor_key
from crpso.exports import export
from crpso.solvers import Result

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_BUTTONS = {
    ".html": ("Driver sheets", "text/html", "One HTML file with the map and a page to print for each driver"),
    ".xlsx": (
        "Workbook",
        WORKBOOK,
        "Summary, timetable, yards and unserved stops, for Excel",
    ),
    ".csv": ("CSV", "text/csv", "Every stop in one table"),
    ".geojson": ("GeoJSON", "application/geo+json", "Routes and stops, for mapping programs"),
    ".json": ("Plan file", "application/json", "JSON with the data, the settings and the plan, to open here again"),
}


def download_buttons(result: Result, name: str = "", key: str = "download") -> None:
    """`name` is the files' name without a suffix. Two rows of buttons on one page need different keys."""
    stem = name or file_stem(result.plan.problem.name) + ("-breaks-rules" if result.plan.violations else "-plan")
    with st.container(horizontal=True):
        for suffix, (label, mime, tip) in _BUTTONS.items():
            download_button(label, partial(export, result, suffix), stem + suffix, mime, tip, f"{key}{suffix}")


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


def file_stem(name: str) -> str:
    """Letters, digits and dashes only, which every disk and every shell takes as they are."""
    return "-".join(re.findall(r"\w+", name))[:50].strip("-") or "crpso"
