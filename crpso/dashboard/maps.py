"""Shows a route map through `st_folium`. The base map never changes, so each new scene keeps the pan and the zoom."""

import threading
from collections.abc import Collection
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Literal, NamedTuple

import folium
import streamlit as st
from streamlit.components.v1 import declare_component

from crpso.dashboard.operator import operator
from crpso.views.folium_map import LEAFLET_FOLDER, Code, base_map, drawing_script, drawing_style
from crpso.views.route_map import Scene
from crpso.views.text import script_json

EventKind = Literal["map", "depot", "stop", "yard", "route", "reference", "dot", "hold", "drop"]


class MapEvent(NamedTuple):
    """A click, or the start ("hold") or end ("drop") of a stop's drag. `id` is a place's, a dot's or a vehicle's.

    A drop names the `vehicle`, the `trip` from 0, and the `position` among the route's other stops. Without a
    position, the stop is to go where it fits best.
    """

    kind: EventKind
    id: str | int | None
    x: float
    y: float
    vehicle: int | None = None
    position: int | None = None
    trip: int | None = None


def show_map(scene: Scene, key: str, *, height: int = 480, events: Collection[EventKind] = ()) -> MapEvent | None:
    """Draw the scene. Only the kinds in `events` rerun the page, and each event is returned once."""
    # Its component is served only if it is first imported while a page runs.
    from streamlit_folium import st_folium

    base = base_map(scene["geographic"], operator().tiles, leaflet_url()).add_child(Code(*_frame_code()))
    message = script_json({"scene": scene, "events": list(events)})
    layer = folium.FeatureGroup(control=False).add_child(Code(f"liveMap.receive({message});"))
    with st.container(key=key, height=height, border=False):
        # Its own return values tell neither which stop was clicked nor of a drag, so the frame sends its own.
        st_folium(base, key, height, width=None, returned_objects=[], feature_group_to_add=layer, render=False)
    return map_event(key)


def map_event(key: str) -> MapEvent | None:
    """Take the map's new event before drawing it, so that the scene can already show the effect."""
    event = st.session_state.get(key)
    if not event or event["serial"] == st.session_state.get(f"{key}-handled"):
        return None
    st.session_state[f"{key}-handled"] = event["serial"]
    target = (event.get(name) for name in ("vehicle", "position", "trip"))
    return MapEvent(event["kind"], event["id"], float(event["x"]), float(event["y"]), *target)


def preload_maps() -> None:
    """st_folium imports all of folium's plugins. Have that done while the browser loads its first page."""
    threading.Thread(target=import_module, args=("folium.plugins",), name="crpso-preload", daemon=True).start()


def leaflet_url() -> str:
    """Serve Leaflet from its Python package, and give its address as seen from a component's frame."""
    return f"../{declare_component('leaflet', path=LEAFLET_FOLDER).name}/leaflet.js"


@cache
def _frame_code() -> tuple[str, str]:
    """Sent with the map and not linked, since st_folium would fetch the files one after another."""
    script, style = ((Path(__file__).with_name("static") / f"live_map.{kind}") for kind in ("js", "css"))
    return drawing_script() + script.read_text(encoding="utf-8"), drawing_style() + style.read_text(encoding="utf-8")
