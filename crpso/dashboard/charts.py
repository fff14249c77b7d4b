"""Shows plotly figures. `st.plotly_chart` remounts whenever its figure changes, so it flickers and loses zoom."""

from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from plotly.graph_objects import Figure
from plotly.io.json import to_json_plotly
from streamlit.components.v1 import declare_component

from crpso.views.palette import ROUTE_COLOURS

DEFAULT_HEIGHT = 320
_SCRIPT = (Path(__file__).with_name("static") / "chart.js").read_text(encoding="utf-8")
_chart = st.components.v2.component("crpso_chart", js=_SCRIPT, isolate_styles=False)


def show_chart(figure: Figure, key: str, *, clicks: bool = False) -> dict[str, Any] | None:
    """Draw the figure at its layout's height, in the page's theme. Change `layout.uirevision` to reset the zoom.

    With `clicks`, a click on a point returns its `x`, `y`, `customdata` and `trace` number, once.
    """
    library = declare_component("plotly", path=Path(plotly.__file__).with_name("package_data"))
    content = figure.to_plotly_json()
    content["layout"].pop("template", None)
    data = {
        "plotly": f"component/{library.name}/plotly.min.js",
        "figure": to_json_plotly(content),
        "height": figure.layout.height or DEFAULT_HEIGHT,
        "colours": ROUTE_COLOURS,
        "clicks": clicks,
    }
    return _chart(key=key, data=data, on_click_change=lambda: None).get("click")
