"""The best plan for each number of vehicles: its distance, hours and cost."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from crpso.model import Plan
from crpso.model.objective import has_costs
from crpso.views.palette import ACCENT, GOOD, SECOND
from crpso.views.text import counted

GAP = 0.07


def fleet_chart(plans: Sequence[Plan], chosen: Plan | None, height: int = 300) -> go.Figure:
    """The plans are of one problem. A click gives the number of vehicles as x, and `chosen` is marked."""
    problem, vehicles = plans[0].problem, [len(plan.routes) for plan in plans]
    rows = {
        "Distance (km)" if problem.geographic else "Distance": [plan.distance for plan in plans],
        "Hours": [sum(schedule.shift for schedule in plan.schedules) / 60 for plan in plans],
    } | ({"Cost": [plan.cost for plan in plans]} if has_costs(problem) else {})
    hovers = [
        "<br>".join([f"<b>{counted(count, 'vehicle')}</b>", *(f"{name}: {row[at]:,.1f}" for name, row in rows.items())])
        for at, count in enumerate(vehicles)
    ]
    share, traces = (1 + GAP) / len(rows), []
    layout: dict[str, Any] = {"template": {}, "height": height, "showlegend": False, "hoverdistance": 60}
    for number, ((title, values), colour) in enumerate(zip(rows.items(), (ACCENT, SECOND, GOOD), strict=False), 1):
        top, room = 1 - (number - 1) * share, 0.3 * (max(values) - min(values)) or 1
        layout[f"yaxis{number}"] = {
            "title": {"text": title},
            "domain": [max(0, top - share + GAP), top],
            "range": [min(values) - room / 2, max(values) + 1.5 * room],
            "tickformat": ",~f",
            "nticks": 4,
            "fixedrange": True,
        }
        points = {"x": vehicles, "y": values, "yaxis": f"y{number}", "cliponaxis": False}
        marker = {"size": [15 if plan is chosen else 9 for plan in plans], "color": colour, "opacity": 1}
        labels = {"text": [f"{v:,.{0 if v >= 1000 else 1}f}" for v in values], "textposition": "top center"}
        traces.append(
            points
            | labels
            | {"name": title, "mode": "lines+markers+text", "marker": marker, "line": {"color": colour}}
            | {"hovertext": hovers, "hoverinfo": "text", "textfont": {"size": 11}}
        )
    layout["xaxis"] = {
        "title": {"text": "Vehicles"},
        "anchor": f"y{len(rows)}",
        "tickvals": vehicles,
        "range": [min(vehicles) - 0.6, max(vehicles) + 0.6],
        "showgrid": False,
        "showline": True,
        "fixedrange": True,
    }
    if chosen:
        edges = {"x0": len(chosen.routes) - 0.35, "x1": len(chosen.routes) + 0.35, "y0": 0, "y1": 1, "yref": "paper"}
        layout["shapes"] = [{"type": "rect", "fillcolor": ACCENT, "opacity": 0.1, "line": {"width": 0}, **edges}]
    return go.Figure(traces, layout)
