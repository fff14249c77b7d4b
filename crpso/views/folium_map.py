"""The folium map under a scene: as a script for the dashboard, and as one HTML file that needs no network."""

import base64
from functools import cache
from pathlib import Path
from typing import NamedTuple

import folium
from folium.template import Template
from xstatic.pkg import leaflet

from crpso.views.route_map import Scene
from crpso.views.text import html_text, script_json

LEAFLET_FOLDER = Path(leaflet.BASE_DIR)
STATIC_FOLDER = Path(__file__).with_name("static")
_SCRIPTS = (LEAFLET_FOLDER / "leaflet.js", *(STATIC_FOLDER / f"{name}.js" for name in ("symbols", "legend", "scene")))
_STYLES = (LEAFLET_FOLDER / "leaflet.css", STATIC_FOLDER / "route_map.css")


class Tiles(NamedTuple):
    url: str
    attribution: str


class _SceneLayer(folium.MacroElement):
    _template = Template("""
        {% macro script(this, kwargs) %}
            window.routeMap = new RouteMap({{ this._parent.get_name() }});
            {% if this.scene %}routeMap.show({{ this.scene }});{% endif %}
        {% endmacro %}
    """)

    def __init__(self, scene: Scene | None) -> None:
        super().__init__()
        self.scene = script_json(scene) if scene else ""


def map_html(scene: Scene, tiles: Tiles | None = None) -> str:
    """A whole page that the map fills, with Leaflet inside it. Embed it with `<iframe srcdoc=...>`."""
    page = _base_map(scene["geographic"], tiles)
    page.add_child(_SceneLayer(scene))
    page.default_js = [(path.name, _data_uri(path, "text/javascript")) for path in _SCRIPTS]
    page.default_css = [(path.name, _data_uri(path, "text/css")) for path in _STYLES]
    return page.get_root().render()


@cache
def map_script(geographic: bool, tiles: Tiles | None) -> tuple[str, str]:
    """The id of the element that the map fills, and the script that makes an empty `routeMap` there."""
    page = _base_map(geographic, tiles).add_child(_SceneLayer(None))
    figure = page.get_root()
    assert isinstance(figure, folium.Figure)
    figure.render()
    return page.get_name(), figure.script.render()


def _base_map(geographic: bool, tiles: Tiles | None) -> folium.Map:
    page = folium.Map(
        tiles=None,
        crs="EPSG3857" if geographic else "Simple",
        font_size="12px",
        minZoom=1 if geographic else -30,
        maxZoom=19 if geographic else 30,
        zoomSnap=0.05,
        zoomDelta=0.75,
        attributionControl=bool(geographic and tiles),
    )
    page.glyphicons_css = ""
    if geographic and tiles:
        folium.TileLayer(tiles.url, attr=html_text(tiles.attribution), max_zoom=19).add_to(page)
    return page


@cache
def _data_uri(path: Path, media_type: str) -> str:
    return f"data:{media_type};charset=utf-8;base64,{base64.b64encode(path.read_bytes()).decode()}"
