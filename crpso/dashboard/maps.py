"""Shows a route map that keeps its pan and zoom while its scene changes, with Leaflet from our own server."""

import json
from collections.abc import Collection
from pathlib import Path
from typing import Literal, NamedTuple

import streamlit as st
from streamlit.components.v1 import declare_component

from crpso.dashboard.operator import operator
from crpso.views.folium_map import LEAFLET_FOLDER, STATIC_FOLDER, map_script
from crpso.views.route_map import Scene

EventKind = Literal["map", "depot", "stop", "yard", "route", "reference"]


class MapEvent(NamedTuple):
    """A click. `id` is a place's id or a vehicle's number."""

    kind: EventKind
    id: str | int | None
    x: float
    y: float


def show_map(scene: Scene, key: str, *, height: int = 480, events: Collection[EventKind] = ()) -> MapEvent | None:
    """Draw the scene. Only clicks of the kinds in `events` rerun the page, and each is returned once."""
    component = declare_component("map", path=Path(__file__).with_name("static") / "map")
    # NumPy's numbers become plain ones.
    text = json.dumps(scene, separators=(",", ":"), default=lambda value: value.tolist())
    base = map_arguments(scene["geographic"])
    component(key=key, scene=text, height=height, events=list(events), element=base["element"], script=base["script"])
    return map_event(key)


def map_event(key: str) -> MapEvent | None:
    """Take the map's new event before drawing it, so that the scene can already show the effect."""
    event = st.session_state.get(key)
    if not event or event["serial"] == st.session_state.get(f"{key}-handled"):
        return None
    st.session_state[f"{key}-handled"] = event["serial"]
    return MapEvent(event["kind"], event["id"], float(event["x"]), float(event["y"]))


def map_arguments(geographic: bool) -> dict[str, str]:
    """Serve the files that `static/map/index.html` links to, and return folium's `script` and its `element` id."""
    declare_component("leaflet", path=LEAFLET_FOLDER)
    declare_component("views", path=STATIC_FOLDER)
    element, script = map_script(geographic, operator().tiles)
    return {"element": element, "script": script}
