"""A sweep's heat map, and the bars of the paper's experiment."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from crpso.views.curves import LEGEND_ON_TOP
from crpso.views.palette import ACCENT, GOOD, MUTED, SECOND, translucent
from crpso.views.text import plotly_text

# Fading into the page, so that the short plans stand out on either theme.
SHORT_TO_LONG = ((0, translucent("#0d6cb0", 1)), (1, translucent(ACCENT, 0.1)))
MOST_LABELLED = 8


class Tile(NamedTuple):
    """A cell of the heat map. Without a `value` it is grey: it cannot be compared with the others."""

    column: int
    row: int
    value: float | None
    text: str
    mark: str
    hover: Sequence[str]


class Scale(NamedTuple):
    title: str
    values: Sequence[float]


def heat_map(across: Scale, down: Scale, tiles: Sequence[Tile], chosen: Tile | None, height: int) -> go.Figure:
    """The stronger the blue, the shorter. A click gives the column as x and the row as y."""
    values = [tile.value for tile in tiles if tile.value is not None]
    least, most = min(values, default=0), max(values, default=0)
    span = (most - least) or 1
    shape = (len(down.values), len(across.values))
    shades, hovers = np.full(shape, None), np.full(shape, "Not run yet", dtype=object)
    on_strong = []
    for tile in tiles:
        shade = None if tile.value is None else (tile.value - least) / span
        shades[tile.row, tile.column] = shade
        hovers[tile.row, tile.column] = "<br>".join(map(plotly_text, tile.hover))
        if shade is not None and shade < 0.3:
            on_strong.append(tile)
    gaps = {"type": "heatmap", "xgap": 3, "ygap": 3, "showscale": False, "hoverinfo": "skip"}
    traces = [
        gaps | {"z": np.zeros(shape).tolist(), "colorscale": [(end, translucent(MUTED, 0.13)) for end in (0, 1)]},
        gaps
        | {"z": shades.tolist(), "zmin": 0, "zmax": 1, "colorscale": SHORT_TO_LONG}
        | {"text": hovers.tolist(), "hoverinfo": "text"},
        _labels(on_strong, max(shape), {"color": "#fff"}),
        _labels([tile for tile in tiles if tile not in on_strong], max(shape), {}),
    ]
    layout = {"template": {}, "height": height, "xaxis": _grid_axis(across), "yaxis": _grid_axis(down)}
    return go.Figure(traces, layout | {"showlegend": False, "shapes": [_outline(chosen)] if chosen else []})


def class_bars(classes: Sequence[str], methods: Mapping[str, Sequence[float]], title: str, height: int) -> go.Figure:
    """A group of bars for each class, with the methods in the order PSO, CRPSO, hybrid."""
    names = [plotly_text(name) for name in classes]
    traces = [
        {"type": "bar", "name": name, "x": names, "y": list(values), "marker": {"color": colour}}
        | {"hoverlabel": {"namelength": -1}}
        for (name, values), colour in zip(methods.items(), (SECOND, ACCENT, GOOD), strict=False)
    ]
    layout = {
        "template": {},
        "height": height,
        "legend": LEGEND_ON_TOP,
        "bargap": 0.3,
        "xaxis": {"type": "category", "fixedrange": True},
        "yaxis": {"title": {"text": title}, "tickformat": ",~f", "hoverformat": ",.2f", "fixedrange": True},
    }
    return go.Figure(traces, layout)


def _labels(tiles: Sequence[Tile], side: int, font: dict[str, str]) -> dict[str, Any]:
    """A large grid has room only for the marks."""
    return {
        "x": [tile.column for tile in tiles],
        "y": [tile.row for tile in tiles],
        "text": [plotly_text(f"{t.mark} {t.text}".strip() if side <= MOST_LABELLED else t.mark) for t in tiles],
        "mode": "text",
        "textfont": font | {"size": 15 if side <= 5 else 12},
        "hoverinfo": "skip",
    }


def _grid_axis(scale: Scale) -> dict[str, Any]:
    return {
        "title": {"text": scale.title},
        "tickvals": list(range(len(scale.values))),
        "ticktext": [f"{value:g}" for value in scale.values],
        "range": [-0.53, len(scale.values) - 0.47],
        "showgrid": False,
        "fixedrange": True,
    }


def _outline(tile: Tile) -> dict[str, Any]:
    corners = {"x0": tile.column - 0.49, "x1": tile.column + 0.49, "y0": tile.row - 0.49, "y1": tile.row + 0.49}
    return {"type": "rect", "line": {"color": SECOND, "width": 4}, **corners}
