"""The day on a time axis: driving, waiting and service, and for one vehicle each stop against its windows."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from crpso.model import Plan, Schedule, Visit
from crpso.model.schedule import TOLERANCE
from crpso.model.units import format_time
from crpso.views.palette import ALERT, GOOD, MUTED, route_colour, translucent
from crpso.views.text import plotly_text

ROW_HEIGHT = 22
HEADER_HEIGHT = 60
LONGEST_LABEL = 22
MOST_TICKS = 9
CLOCK_STEPS = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
# In drawing order, each with its thickness as a share of a row.
THICKNESS = {"Window": 0.86, "Driving": 0.2, "Waiting": 0.4, "Service": 0.62, "Late": 0.62}
OWN_COLOURS = {"Window": translucent(GOOD, 0.2), "Waiting": translucent(MUTED, 0.45), "Late": ALERT}


class _Bar(NamedTuple):
    kind: str
    start: float
    end: float
    about: str
    stop: str | None = None


class _Row(NamedTuple):
    label: str
    vehicle: int
    bars: list[_Bar]


def gantt(plan: Plan, highlight: int | None = None, *, most_stops: int = 400, least_height: int = 0) -> go.Figure:
    """A row for each vehicle, up to about `most_stops` in all. The highlighted one is first, with a row for each stop.

    A bar's `customdata` is its vehicle and its stop's id. `layout.meta` is the number of vehicles drawn.
    """
    trips = _first_trips(sorted(plan.schedules, key=lambda trip: trip.route.vehicle != highlight), most_stops)
    late = {broken.stop for broken in plan.violations if broken.rule == "window"}
    finite = [time for trip in trips for time in _times(trip) if math.isfinite(time)] or [0.0]
    margin = 0.03 * (max(finite) - min(finite)) or 1.0
    span = (min(finite) - margin, max(finite) + margin)
    rows = [row for trip in trips for row in _rows(trip, trip.route.vehicle == highlight, late)]
    clock = plan.problem.geographic
    layout = {
        "template": {},
        "meta": len(trips),
        "height": max(least_height, HEADER_HEIGHT + ROW_HEIGHT * len(rows)),
        "barmode": "overlay",
        "dragmode": False,
        "hovermode": "closest",
        "margin": {"t": HEADER_HEIGHT - 8},
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "top", "yref": "container", "itemclick": False},
        "xaxis": {"range": span, "side": "top", "showgrid": True, **(_clock_ticks(*span) if clock else {})},
        "yaxis": {
            "range": [max(len(rows), 6) - 0.5, -0.5],
            "tickvals": list(range(len(rows))),
            "ticktext": [row.label for row in rows],
            "showgrid": False,
        },
    }
    traces = [trace for kind in THICKNESS for trace in _traces(kind, rows, highlight, clock, span)]
    return go.Figure(traces, layout)


def _first_trips(trips: Sequence[Schedule], most_stops: int) -> Sequence[Schedule]:
    for index, trip in enumerate(trips):
        most_stops -= len(trip.visits)
        if most_stops < 0:
            return trips[: max(1, index)]
    return trips


def _times(trip: Schedule) -> list[float]:
    return [trip.leave, *(visit.departure for visit in trip.visits), trip.finish]


def _rows(trip: Schedule, opened: bool, late: set[str | None]) -> Iterator[_Row]:
    vehicle, departures = trip.route.vehicle, _times(trip)
    calls = [
        _call(left, visit, visit.customer.id in late) for left, visit in zip(departures, trip.visits, strict=False)
    ]
    ending = []
    if trip.end:
        ending.append(_Bar("Driving", departures[-2], trip.arrival, f"to {trip.end.label}"))
        ending.append(_Bar("Waiting", trip.arrival, trip.finish, f"at {trip.end.label}"))
    label = f"<b>Vehicle {vehicle}</b>" if opened else f"Vehicle {vehicle}"
    yield _Row(label, vehicle, [*(bar for call in calls for bar in call), *ending])
    if not opened:
        return
    for call, visit in zip(calls, trip.visits, strict=True):
        stop = visit.customer
        windows = [_Bar("Window", *window, f"of {stop.label}", stop.id) for window in stop.windows]
        yield _Row(_short(stop.label), vehicle, [*windows, *call])
    if trip.end:
        yield _Row(_short(trip.end.label), vehicle, ending)


def _call(left: float, visit: Visit, late: bool) -> list[_Bar]:
    stop = visit.customer
    return [
        _Bar("Driving", left, visit.arrival, f"to {stop.label}", stop.id),
        _Bar("Waiting", visit.arrival, visit.start, f"at {stop.label}", stop.id),
        _Bar("Late" if late else "Service", visit.start, visit.departure, f"at {stop.label}", stop.id),
    ]


def _traces(
    kind: str, rows: Sequence[_Row], highlight: int | None, clock: bool, span: tuple[float, float]
) -> list[dict[str, Any]]:
    """The bars of one kind, and a legend entry that takes no one route's colour."""
    is_moment = kind in ("Service", "Late", "Window")  # these show even when they take no time
    found = [
        (index, row.vehicle, bar)
        for index, row in enumerate(rows)
        for bar in row.bars
        if bar.kind == kind and math.isfinite(bar.start) and (is_moment or TOLERANCE < bar.end - bar.start < math.inf)
    ]
    if not found:
        return []
    thinnest = (span[1] - span[0]) / 300 if is_moment else 0.0
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": kind,
        "showlegend": False,
        "width": THICKNESS[kind],
        "y": [index for index, _, _ in found],
        "base": [bar.start for _, _, bar in found],
        "x": [max(thinnest, min(bar.end, span[1]) - bar.start) for _, _, bar in found],
        "customdata": [[vehicle, bar.stop] for _, vehicle, bar in found],
        "hovertext": [_tip(bar, clock) for _, _, bar in found],
        "hoverinfo": "text",
        "marker": {
            "color": OWN_COLOURS.get(kind) or [route_colour(vehicle) for _, vehicle, _ in found],
            "opacity": [1.0 if highlight in (None, vehicle) else 0.35 for _, vehicle, _ in found],
            "line": {"width": 0},
        },
    }
    look = {"color": OWN_COLOURS.get(kind, MUTED)}
    if kind == "Driving":
        return [bars, {"x": [None], "y": [None], "name": kind, "mode": "lines", "line": look | {"width": 4}}]
    marker = look | {"symbol": "square", "size": 16 * math.sqrt(THICKNESS[kind])}
    return [bars, {"x": [None], "y": [None], "name": kind, "mode": "markers", "marker": marker}]


def _tip(bar: _Bar, clock: bool) -> str:
    start, end = format_time(bar.start, clock), format_time(bar.end, clock)
    return f"{bar.kind} {plotly_text(bar.about)}<br>{f'{start}–{end}' if end else f'from {start}'}"


def _short(label: str) -> str:
    return plotly_text(label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 1] + "…")


def _clock_ticks(first: float, last: float) -> dict[str, Any]:
    least = (last - first) / MOST_TICKS
    step = next((step for step in CLOCK_STEPS if step >= least), CLOCK_STEPS[-1] * math.ceil(least / CLOCK_STEPS[-1]))
    ticks = list(range(math.ceil(first / step) * step, math.floor(last) + 1, step))
    return {"tickvals": ticks, "ticktext": [format_time(tick, True) for tick in ticks], "tickangle": 0}
