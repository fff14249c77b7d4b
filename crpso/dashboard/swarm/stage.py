"""The component in `static/`, in which stepping, dragging and replay happen."""

from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from crpso.dashboard.maps import map_arguments
from crpso.dashboard.swarm.study import Study, View


def show_stage(view: View, study: Study, scene: str, answered_batch: str = "") -> None:
    component = declare_component("stage", path=Path(__file__).with_name("static"))
    base_map: dict[str, Any] = map_arguments(study.problem.geographic)
    with st.container(key="swarm-stage"):
        component(
            key=_key(view, study), view=view, ground=study.ground, scene=scene, acknowledged=answered_batch, **base_map
        )


def latest_batch(study: Study) -> dict[str, Any] | None:
    """The last changes that the browser sent: their `batch` name, the `particle` they are for, and the `changes`."""
    return st.session_state.get(_key("particle", study))


def _key(view: View, study: Study) -> str:
    return f"swarm-{view}-{study.token}"
