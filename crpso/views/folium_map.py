"""The folium map under a scene: for `st_folium`, for the Swarm page, and as one HTML file that needs no network."""

import base64
import json
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import folium
from folium.template import Template
from xstatic.pkg import leaflet

from crpso.geocoding.streets import CREDIT
from crpso.views.credit import credit_html
from crpso.views.route_map import Scene
from crpso.views.text import script_json

LEAFLET_FOLDER = Path(leaflet.BASE_DIR)
STATIC_FOLDER = Path(__file__).with_name("static")


class Tiles(NamedTuple):
    url: str
    attribution: str


class _Verbatim(folium.Element):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **kwargs: Any) -> str:
        return self.text


class Code(folium.MacroElement):
    """A script and a style sheet, kept from folium's second pass of Jinja, which is slow and would read users' text."""

    # st_folium takes the script from here.
    _template = Template("{% macro script(this, kwargs) %}{{ this.script }}{% endmacro %}")

    def __init__(self, script: str, style: str = "") -> None:
        super().__init__()
        self.script, self.style = script, style

    def render(self, **kwargs: Any) -> Any:
        figure = self.get_root()
        assert isinstance(figure, folium.Figure)
        figure.script.add_child(_Verbatim(self.script), name=self.get_name())
        if self.style:
            figure.header.add_child(_Verbatim(f"<style>{self.style}</style>"), name=self.get_name())


def base_map(geographic: bool, tiles: Tiles | None, leaflet_url: str) -> folium.Map:
    """An empty map that links to nothing but Leaflet and the tiles."""
    page = folium.Map(
        tiles=None,
        crs="EPSG3857" if geographic else "Simple",
        font_size="12px",
        minZoom=1 if geographic else -30,
        maxZoom=19 if geographic else 30,
        zoomSnap=0.05,
        zoomDelta=0.75,
        attributionControl=geographic,
    )
    page.default_js, page.default_css, page.glyphicons_css = [("leaflet", leaflet_url)], [], ""
    if geographic and tiles:
        deepcopy(_tile_layer(tiles)).add_to(page)
    return page


@cache
def _tile_layer(tiles: Tiles) -> folium.TileLayer:
    """Kept, since folium first looks for the address among hundreds of providers' names."""
    return folium.TileLayer(tiles.url, attr=credit_html(tiles.attribution), max_zoom=19)


@cache
def drawing_script() -> str:
    """Defines `RouteMap`. The files share one scope, so that they also run from a downloaded page."""
    scripts = [path.read_text(encoding="utf-8") for path in sorted(STATIC_FOLDER.glob("*.js"))]
    return "\n".join([f"const STREETS_CREDIT = {json.dumps(credit_html(CREDIT))};", *scripts])


@cache
def drawing_style() -> str:
    sheets = LEAFLET_FOLDER / "leaflet.css", STATIC_FOLDER / "route_map.css"
    return "\n".join(path.read_text(encoding="utf-8") for path in sheets)


def map_html(scene: Scene, tiles: Tiles | None = None) -> str:
    """A whole page that the map fills, with Leaflet inside it. Embed it with `<iframe srcdoc=...>`."""
    page = base_map(scene["geographic"], tiles, _leaflet_inline())
    start = f"window.routeMap = new RouteMap({page.get_name()});\nrouteMap.show({script_json(scene)});"
    page.add_child(Code(drawing_script() + start, drawing_style()))
    return page.get_root().render()


@cache
def map_script(geographic: bool, tiles: Tiles | None) -> tuple[str, str]:
    """The id of the element that the map fills, and the body of a function that returns Leaflet's map there."""
    page = base_map(geographic, tiles, "")
    figure = page.get_root()
    assert isinstance(figure, folium.Figure)
    figure.render()
    return page.get_name(), f"{figure.script.render()}\nreturn {page.get_name()};"


@cache
def _leaflet_inline() -> str:
    script = (LEAFLET_FOLDER / "leaflet.js").read_bytes()
    return f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(script).decode()}"
