"""A button for each export. A file is made only when its button is pressed."""

import re
from functools import partial

import streamlit as st

from crpso.exports import export
from crpso.solvers import Result

_BUTTONS = {
    ".html": ("Driver sheets", "text/html", "One HTML file with the map and a page to print for each driver"),
    ".xlsx": (
        "Workbook",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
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
            st.download_button(
                label,
                partial(export, result, suffix),
                file_name=stem + suffix,
                mime=mime,
                help=tip,
                icon=":material/download:",
                on_click="ignore",
                key=f"{key}{suffix}",
            )


def file_stem(name: str) -> str:
    """Letters, digits and dashes only, which every disk and every shell takes as they are."""
    return "-".join(re.findall(r"\w+", name))[:50].strip("-") or "crpso"
