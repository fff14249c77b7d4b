"""Convergence curves."""

from collections.abc import Sequence
from typing import Literal

import plotly.graph_objects as go

from crpso.solvers import CurvePoint
from crpso.views.palette import ACCENT, GOOD, MUTED, SECOND, translucent
from crpso.views.text import plotly_text

Against = Literal["iteration", "evaluations", "seconds"]
MOST_POINTS = 400
CLIFF = 1.05
FEW_ITERATIONS = 8  # plotly would put ticks between them


def without_cliff(curve: Sequence[CurvePoint]) -> Sequence[CurvePoint]:
    """Leaves out a random start that is so far above the first iteration that it would flatten all the rest."""
    return curve[1:] if len(curve) > 1 and curve[0].iteration == 0 and curve[0].best > CLIFF * curve[1].best else curve


def thinned(curve: Sequence[CurvePoint], most: int = MOST_POINTS) -> list[CurvePoint]:
    """At most `most` evenly spaced points, from the first that is worth drawing to the last."""
    curve = without_cliff(curve)
    if len(curve) <= most:
        return list(curve)
    return [curve[step * (len(curve) - 1) // (most - 1)] for step in range(most)]


def convergence(
    curve: Sequence[CurvePoint],
    earlier: Sequence[tuple[str, Sequence[CurvePoint]]] = (),
    *,
    against: Against = "iteration",
    y_title: str = "Distance",
    show_mean: bool = True,
    height: int = 300,
) -> go.Figure:
    """The best and the swarm's mean, a lower bound if there is one, and named `earlier` runs, oldest first."""
    points = thinned(curve)
    traces = [
        _trace(thinned(old), against, "best", name, translucent(MUTED, 0.85 ** (len(earlier) - age) * 0.8), 1.5)
        | {"showlegend": False}
        for age, (name, old) in enumerate(earlier)
    ]
    if traces:
        traces.append({"x": [None], "y": [None], "name": "Earlier runs", "mode": "lines", "line": traces[-1]["line"]})
    if show_mean:
        traces.append(_trace(points, against, "mean", "Swarm mean", SECOND, 1.6))
    if any(point.lower_bound is not None for point in points):
        traces.append(_trace(points, against, "lower_bound", "Lower bound", GOOD, 2))
    traces.append(_trace(points, against, "best", "Best plan", ACCENT, 2.8))
    layout = {
        "template": {},
        "height": height,
        "hovermode": "x unified",
        "showlegend": True,
        "legend": {"orientation": "h", "traceorder": "reversed", "x": 0, "y": 1, "yanchor": "bottom"},
        "xaxis": {"title": {"text": against.capitalize()}, "showgrid": False, "showline": True, "rangemode": "tozero"},
        "yaxis": {"title": {"text": y_title}, "tickformat": ",~f", "hoverformat": ",.2f"},
    }
    figure, runs = go.Figure(traces, layout), [points, *(old for _, old in earlier)]
    if against == "iteration" and 0 < max((run[-1].iteration for run in runs if run), default=0) < FEW_ITERATIONS:
        figure.update_layout(xaxis_dtick=1)
    if not any(runs):
        figure.update_layout(xaxis_showticklabels=False, yaxis_showticklabels=False, showlegend=False)
        hint = "The distance falls here as the search runs"
        figure.add_annotation(text=hint, x=0.5, y=0.55, xref="paper", yref="paper", showarrow=False, font_color=MUTED)
    return figure


def _trace(points: Sequence[CurvePoint], x: str, y: str, name: str, colour: str, width: float) -> dict[str, object]:
    return {
        "x": [getattr(point, x) for point in points],
        "y": [getattr(point, y) for point in points],
        "name": plotly_text(name),
        "mode": "lines" if len(points) != 1 else "markers",
        "line": {"color": colour, "width": width},
        "hoverlabel": {"namelength": -1},
    }
