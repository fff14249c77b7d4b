"""The convergence of several runs in one figure."""

from collections.abc import Mapping

import plotly.graph_objects as go

from crpso.solvers import Result
from crpso.views.curves import thinned
from crpso.views.palette import ROUTE_COLOURS
from crpso.views.text import plotly_text


def curves_together(results: Mapping[str, Result]) -> go.Figure:
    """The best plan of each run. Iterations of different methods are not alike, so those meet on seconds."""
    against = "iteration" if len({result.settings.method for result in results.values()}) == 1 else "seconds"
    traces = [
        {
            "x": [getattr(point, against) for point in points],
            "y": [point.best for point in points],
            "name": plotly_text(name),
            "mode": "lines" if len(points) != 1 else "markers",
            "line": {"color": colour, "width": 2.4},
            "hoverlabel": {"namelength": -1},
        }
        for (name, result), colour in zip(results.items(), ROUTE_COLOURS, strict=False)
        for points in [thinned(result.curve)]
    ]
    fixed_costs = any(result.plan.cost != result.plan.distance for result in results.values())
    layout = {
        "template": {},
        "height": 300,
        "uirevision": repr(list(results)),
        "hovermode": "x unified",
        "showlegend": True,
        "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
        "xaxis": {"title": {"text": against.capitalize()}, "showgrid": False, "showline": True, "rangemode": "tozero"},
        "yaxis": {"title": {"text": "Best distance" + " + fixed costs" * fixed_costs}, "hoverformat": ",.2f"},
    }
    return go.Figure(traces, layout)
