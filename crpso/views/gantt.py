"""The day on a time axis: driving, waiting, service, reloads and breaks, and one vehicle's stops in their windows."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from crpso.model import Plan, Schedule
from crpso.model.schedule import TOLERANCE
from crpso.model.units import format_time
from crpso.solvers.replanning.waits import long_waits
from crpso.views.map_shapes import Hint
from crpso.views.palette import ALERT, GOOD, MUTED, SECOND, route_colour, translucent
from crpso.views.punctuality import BANDS
from crpso.views.text import plotly_text
from crpso.views.timeline_rows import Bar, Marks, Row, call_rows, day_row

ROW_HEIGHT = 22
HEADER_HEIGHT = 60
NOTES_WIDTH = 140
LONGEST_LABEL = 22
MOST_TICKS = 9
CLOCK_STEPS = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
CHANCES = {f"On time {name}": colour for name, (_, colour) in BANDS.items()}
AT_STOPS = ("Service", "Late", *CHANCES)
# In drawing order, each with its thickness as a share of a row.
THICKNESS = {"Window": 0.86, "Driving": 0.2, "Waiting": 0.4, "Long wait": 0.4, "Break": 0.62, "Reload": 0.62}
THICKNESS |= dict.fromkeys(AT_STOPS, 0.62)
OWN_COLOURS = {"Window": translucent(GOOD, 0.2), "Waiting": translucent(MUTED, 0.45), "Late": ALERT, **CHANCES}
OWN_COLOURS |= {"Long wait": translucent(SECOND, 0.45), "Break": MUTED, "Reload": MUTED}
# Every colour is some route's, so these differ by pattern.
PATTERNS = {"Long wait": ".", "Break": "/", "Reload": "x"}


def gantt(
    plan: Plan,
    highlight: int | None = None,
    *,
    on_time: Mapping[str, float] | None = None,
    hints: Sequence[Hint] = (),
    most_stops: int = 400,
    least_height: int = 0,
) -> go.Figure:
    """A row for each vehicle, up to about `most_stops` in all. The highlighted one is first, with a row for each call.

    Stops are coloured by their chance of being `on_time`, and `hints`, best first, stand beside their vehicles.
    A bar's `customdata` is its vehicle and its stop's id, and the traces of the stops have `meta` "stops".
    `layout.meta` has the number of `vehicles` drawn, and the vehicle and stops of each of the `rows`.
    """
    clock = plan.problem.geographic
    schedules = _first_few(sorted(plan.schedules, key=lambda each: each.route.vehicle != highlight), most_stops)
    late = {broken.stop for broken in plan.violations if broken.rule == "window"}
    marks = Marks(clock, late, {(wait.vehicle, wait.start) for wait in long_waits(plan)}, on_time or {})
    rows, labels, notes = [], [], []
    for schedule in schedules:
        calls, opened = call_rows(schedule, marks), schedule.route.vehicle == highlight
        day, shown = day_row(schedule, calls, marks), calls if opened else []
        rows += [day, *shown]
        labels += [f"<b>{day.label}</b>" if opened else day.label, *(_short(row.label) for row in shown)]
        notes += [_hint(day.vehicle, hints) if hints else (day.note, MUTED), *((row.note, MUTED) for row in shown)]
    times = [time for row in rows for bar in row.bars if bar.kind != "Window" for time in (bar.start, bar.end)]
    finite = [*filter(math.isfinite, times)] or [0.0]
    margin = 0.03 * (max(finite) - min(finite)) or 1.0
    span = (min(finite) - margin, max(finite) + margin)
    beside = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 6, "showarrow": False}
    layout = {
        "template": {},
        "meta": {"vehicles": len(schedules), "rows": [[row.vehicle, list(row.stops)] for row in rows]},
        "height": max(least_height, HEADER_HEIGHT + ROW_HEIGHT * len(rows)),
        "barmode": "overlay",
        "dragmode": False,
        "hovermode": "closest",
        "margin": {"t": HEADER_HEIGHT - 8, "r": NOTES_WIDTH},
        "showlegend": True,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "top",
            "xref": "container",
            "yref": "container",
            "itemclick": False,
            "font": {"size": 12},
        },
        "xaxis": {"range": span, "side": "top", "showgrid": True, **(_clock_ticks(*span) if clock else {})},
        "yaxis": {
            "range": [max(len(rows), 6) - 0.5, -0.5],
            "tickvals": list(range(len(rows))),
            "ticktext": labels,
            "showgrid": False,
        },
        "annotations": [
            beside | {"y": index, "text": text, "font": {"size": 12, "color": colour}}
            for index, (text, colour) in enumerate(notes)
            if text
        ],
    }
    traces = [trace for kind in THICKNESS for trace in _traces(kind, rows, highlight, clock, span)]
    return go.Figure(traces, layout)


def _first_few(schedules: Sequence[Schedule], most_stops: int) -> Sequence[Schedule]:
    for index, schedule in enumerate(schedules):
        most_stops -= len(schedule.visits)
        if most_stops < 0:
            return schedules[: max(1, index)]
    return schedules


def _hint(vehicle: int, hints: Sequence[Hint]) -> tuple[str, str]:
    for place, hint in enumerate(hints, 1):
        if hint.vehicle == vehicle:
            return (f"<b>{place}.</b> {_short(hint.text)}", GOOD) if hint.fits else (f"✕ {_short(hint.text)}", ALERT)
    return "", MUTED


def _traces(
    kind: str, rows: Sequence[Row], highlight: int | None, clock: bool, span: tuple[float, float]
) -> list[dict[str, Any]]:
    """The bars of one kind, and a legend entry that takes no one route's colour."""
    is_moment = kind in (*AT_STOPS, "Reload", "Window")  # these show even when they take no time
    found = [
        (index, row.vehicle, bar)
        for index, row in enumerate(rows)
        for bar in row.bars
        if bar.kind == kind and math.isfinite(bar.start) and (is_moment or TOLERANCE < bar.end - bar.start < math.inf)
    ]
    if not found:
        return []
    thinnest = (span[1] - span[0]) / 300 if is_moment else 0.0
    marker = {
        "color": OWN_COLOURS.get(kind) or [route_colour(vehicle) for _, vehicle, _ in found],
        "opacity": [1.0 if highlight in (None, vehicle) else 0.35 for _, vehicle, _ in found],
        "line": {"width": 0},
    }
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": kind,
        "meta": "stops" if kind in AT_STOPS else None,
        "showlegend": kind in PATTERNS,
        "width": THICKNESS[kind],
        "y": [index for index, _, _ in found],
        "base": [bar.start for _, _, bar in found],
        "x": [max(thinnest, min(bar.end, span[1]) - bar.start) for _, _, bar in found],
        "customdata": [[vehicle, bar.stop] for _, vehicle, bar in found],
        "hovertext": [_tip(bar, clock) for _, _, bar in found],
        "hoverinfo": "text",
        "marker": marker,
    }
    if kind in PATTERNS:
        pattern = {
            "shape": PATTERNS[kind],
            "size": 5,
            "solidity": 0.4,
            "fillmode": "overlay",
            "fgcolor": "white",
            "fgopacity": 0.9,
        }
        return [bars | {"marker": marker | {"pattern": pattern}}]
    look = {"color": OWN_COLOURS.get(kind, MUTED)}
    if kind == "Driving":
        return [bars, {"x": [None], "y": [None], "name": kind, "mode": "lines", "line": look | {"width": 4}}]
    square = look | {"symbol": "square", "size": 16 * math.sqrt(THICKNESS[kind])}
    return [bars, {"x": [None], "y": [None], "name": kind, "mode": "markers", "marker": square}]


def _tip(bar: Bar, clock: bool) -> str:
    start, end = format_time(bar.start, clock), format_time(bar.end, clock)
    what = "Service" if bar.kind in CHANCES else bar.kind
    lines = (f"{what} {plotly_text(bar.about)}", f"{start}–{end}" if end else f"from {start}", plotly_text(bar.remark))
    return "<br>".join(filter(None, lines))


def _short(label: str) -> str:
    return plotly_text(label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 1] + "…")


def _clock_ticks(first: float, last: float) -> dict[str, Any]:
    least = (last - first) / MOST_TICKS
    step = next((step for step in CLOCK_STEPS if step >= least), CLOCK_STEPS[-1] * math.ceil(least / CLOCK_STEPS[-1]))
    ticks = list(range(math.ceil(first / step) * step, math.floor(last) + 1, step))
    return {"tickvals": ticks, "ticktext": [format_time(tick, True) for tick in ticks], "tickangle": 0}
