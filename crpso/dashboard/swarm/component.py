"""The component in `static/`, in which stepping, dragging and replay happen."""

from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from crpso.dashboard.maps import leaflet_url
from crpso.dashboard.operator import operator
from crpso.dashboard.swarm.state import ProblemState, View
from crpso.views.folium_map import drawing_script, drawing_style, map_script


def show_component(view: View, shown: ProblemState, problem: str, scene: str, answered_batch: str = "") -> None:
    """`problem` and `scene` are JSON from `views/swarm`."""
    component = declare_component("component", path=Path(__file__).with_name("static"))
    leaflet_url()  # static/index.html links to it
    element, script = map_script(shown.problem.geographic, operator().tiles)
    base_map: dict[str, Any] = {
        "element": element,
        "script": script,
        "library": drawing_script(),
        "style": drawing_style(),
    }
    # A frame keeps its first problem, and a replayed run may have depots that the paper's method leaves out.
    key = _key(view, shown) + ("" if problem is shown.problem_scene else "-full")
    with st.container(key="swarm-component"):
        component(key=key, view=view, problem=problem, scene=scene, acknowledged=answered_batch, **base_map)


def latest_batch(shown: ProblemState) -> dict[str, Any] | None:
    """The last changes that the browser sent: their `batch` name, the `particle` they are for, and the `changes`."""
    return st.session_state.get(_key("particle", shown))


def _key(view: View, shown: ProblemState) -> str:
    return f"swarm-{view}-{shown.token}"
