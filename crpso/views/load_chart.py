"""What a vehicle has on board along its route, against what it holds."""

import math
from collections.abc import Iterator
from typing import Any

import plotly.graph_objects as go

from crpso.model import Problem, Schedule
from crpso.model.units import format_load
from crpso.views.palette import ALERT, MUTED, route_colour
from crpso.views.text import plotly_text

GAP = 0.07  # between two measures' charts, as a share of the width


def load_chart(problem: Problem, schedule: Schedule, height: int) -> go.Figure:
    """A chart for each measure that the vehicle carries, with a bar for the load on leaving each place."""
    carried = [m for entry, m in enumerate(problem.measures) if any(trip.loads[entry] for trip in schedule.trips)]
    measures = list(dict.fromkeys(["demand"] * bool(schedule.load or not carried) + carried))
    traces: list[dict[str, Any]] = []
    layout: dict[str, Any] = {"template": {}, "height": height, "dragmode": False, "showlegend": False, "bargap": 0.12}
    layout |= {"margin": {"t": 24}, "shapes": [], "annotations": []}
    for index, measure in enumerate(measures):
        suffix = str(index + 1) if index else ""
        unit, limit = problem.units.get(measure), schedule.vehicle_type.limit_of(measure)
        ticks, places, loads = zip(*_on_leaving(problem, schedule, measure), strict=True)
        colours = [ALERT if load > limit + 1e-6 else route_colour(schedule.route.vehicle) for load in loads]
        tips = [plotly_text(f"{format_load(load, unit)} on leaving {p}") for p, load in zip(places, loads, strict=True)]
        axes = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        traces.append(
            {"type": "bar", "y": loads, "marker": {"color": colours}, "hovertext": tips, "hoverinfo": "text"} | axes
        )
        left, step = index * (1 + GAP) / len(measures), math.ceil(len(ticks) * len(measures) / 24)
        shown = [at for at, tick in enumerate(ticks) if at % step == 0 or not tick.isdigit()]
        layout[f"xaxis{suffix}"] = {
            "domain": [left, min(1.0, left + (1 + GAP) / len(measures) - GAP)],
            "anchor": f"y{suffix}",
            "tickvals": shown,
            "ticktext": [ticks[at] for at in shown],
            "tickangle": 0,
        }
        top = max(*loads, limit if math.isfinite(limit) else 0.0) or 1.0
        layout[f"yaxis{suffix}"] = {"anchor": f"x{suffix}", "range": [0, 1.05 * top], "nticks": 4}
        name = {"demand": "On board", "volume": "Volume"}.get(measure, measure.capitalize())
        title = name + (f" ({unit})" if unit and unit != measure else "")
        if math.isfinite(limit):
            title += f" · dashed: limit {format_load(limit, None)}"
            line = {"color": MUTED, "dash": "dash", "width": 1.5}
            layout["shapes"].append(
                {
                    "type": "line",
                    "xref": f"x{suffix} domain",
                    "yref": f"y{suffix}",
                    "x0": 0,
                    "x1": 1,
                    "y0": limit,
                    "y1": limit,
                    "line": line,
                }
            )
        layout["annotations"].append(
            {
                "text": plotly_text(title),
                "xref": "paper",
                "yref": "paper",
                "x": left,
                "y": 1,
                "xanchor": "left",
                "yanchor": "bottom",
                "showarrow": False,
            }
        )
    return go.Figure(traces, layout)


def _on_leaving(problem: Problem, schedule: Schedule, measure: str) -> Iterator[tuple[str, str, float]]:
    """Each place's mark on the axis, its name and the load. Stops are numbered through the day."""
    number = 0
    for trip in schedule.trips:
        load = trip.loads[problem.measures.index(measure)]
        yield "⌂", schedule.depot.label, load
        for visit in trip.visits:
            number += 1
            load = visit.load if measure == "demand" else max(0.0, load - visit.customer.load_of(measure))
            yield str(number), visit.customer.label, load
