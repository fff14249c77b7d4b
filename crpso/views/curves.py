"""Convergence curves: one run with its swarm's mean and spread, beside any others."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from crpso.model.objective import Objective
from crpso.model.travel import Floats
from crpso.solvers import CurvePoint
from crpso.views.descents import Against, Descent, aligned, along, kept_indexes, thinned
from crpso.views.palette import ACCENT, GOOD, MUTED, ROUTE_COLOURS, SECOND, translucent
from crpso.views.stretched_axis import Stretch
from crpso.views.text import counted, plotly_text

_LOOKALIKES = ("#56b4e9", "#d55e00")  # of the best plan and the mean
OTHER_COLOURS = tuple(colour for colour in ROUTE_COLOURS if colour not in (ACCENT, SECOND, GOOD, *_LOOKALIKES))
LEGEND_ON_TOP = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}
FINE_SHARE = 0.004  # of the best cost: differences up to about this are drawn evenly
EARLY_SHARE = 0.005  # likewise of the run's length
STEEP = 1.03  # a smaller fall needs no stretching
FEW_ITERATIONS = 8  # plotly would put ticks between them
SPREAD_HEIGHT = 0.2
ALONG_TEXT: dict[Against, str] = {
    "iteration": "Iteration %{customdata[0]:,.4~r}",
    "evaluations": "%{customdata[0]:,.0f} evaluations",
    "seconds": "%{customdata[0]:,.2f} s",
}


class Series(NamedTuple):
    """One setting's runs, a seed each. Without a `colour` it is a faint line, with no band and not in the legend."""

    name: str
    runs: Sequence[Descent]
    colour: str | None = None


class _Line(NamedTuple):
    name: str
    x: Floats
    y: Floats  # a row for each seed
    colour: str | None
    width: float
    dash: str = "solid"


def convergence(
    run: Descent | None,
    others: Sequence[Series] = (),
    *,
    objective: Objective,
    against: Against = "iteration",
    name: str = "Best plan",
    seeds: Sequence[Descent] = (),
    floor: float | None = None,
    height: int = 300,
) -> go.Figure:
    """`run` is drawn on top, with its swarm's mean, the band of its setting's `seeds`, and its lower bound."""
    series = sorted((each for each in others if each.runs and all(r.curve for r in each.runs)), key=_is_coloured)
    lines = [_best_line(each, against, 2.4 if run is None else 1.7) for each in series]
    bests = [line.y[:, -1].min() for line in lines]
    if run and run.curve:
        lines += _own_lines(run, seeds, name, floor, against)
        series, bests = [*series, Series(name, [run], ACCENT)], [*bests, run.curve[-1].best]
    if not lines:
        return _empty(objective, against, height)

    xs, ys = np.concatenate([line.x for line in lines]), np.concatenate([line.y.ravel() for line in lines])
    ys, best = ys[np.isfinite(ys)], float(min(bests))
    across = Stretch(0, EARLY_SHARE * xs.max() if _falls_at_once(lines, xs.max()) else None)
    reach = max(FINE_SHARE * best, float(np.median(bests) - best))  # runs that end far apart need less stretching
    up = Stretch(best, reach if len(ys) and best > 0 and ys.max() > STEEP * best else None)
    traces = [trace for line in lines for trace in _traces(line, across, up, against, objective)]
    spreads = [_spread(each, across, against) for each in series if each.colour and each.runs[-1].spread]
    layout = _layout(objective, against, height)
    layout["xaxis"] |= across.axis([0, xs.max()], whole=against != "seconds" and xs.max() > 1)
    layout["yaxis"] |= up.axis([ys.min(), ys.max()] if len(ys) else [])
    if up.reach:
        layout["yaxis"]["title"]["text"] += "<br><sub>stretched near the best</sub>"
    if against == "iteration" and not across.reach and xs.max() < FEW_ITERATIONS:
        layout["xaxis"]["dtick"] = 1
    if spreads:
        layout["xaxis"]["anchor"], layout["yaxis"]["domain"] = "y2", [SPREAD_HEIGHT + 0.08, 1]
        share = {"tickformat": ".0%", "nticks": 3, "rangemode": "tozero", "fixedrange": True}
        layout["yaxis2"] = {"title": {"text": "Spread"}, "domain": [0, SPREAD_HEIGHT], **share}
    return go.Figure([*spreads, *traces], layout)


def _is_coloured(series: Series) -> bool:
    return series.colour is not None


def _best_line(series: Series, against: Against, width: float) -> _Line:
    curves = [thinned(run.curve) for run in series.runs]
    x, y = aligned(curves, against) if len(curves) > 1 else (along(curves[0], against), _row(curves[0], "best"))
    return _Line(series.name, x, y, series.colour, width if series.colour else 1)


def _own_lines(run: Descent, seeds: Sequence[Descent], name: str, floor: float | None, against: Against) -> list[_Line]:
    points, lines = thinned(run.curve), []
    x = along(points, against)
    if seeds:
        band = Series(f"Mean of {counted(len(seeds), 'seed')}", seeds, ACCENT)
        lines.append(_best_line(band, against, 1.4)._replace(dash="dot"))
    if any(point.mean != point.best for point in points):
        lines.append(_Line("Swarm mean", x, _row(points, "mean"), SECOND, 1.3))
    if floor is not None and floor != points[-1].lower_bound:
        lines.append(_Line("Lower bound", np.array([0, x[-1]]), np.array([[floor, floor]]), GOOD, 2, "dash"))
    elif any(point.lower_bound is not None for point in points):
        lines.append(_Line("Lower bound", x, _row(points, "lower_bound"), GOOD, 2))
    return [*lines, _Line(name, x, _row(points, "best"), ACCENT, 2.8)]


def _row(points: Sequence[CurvePoint], field: str) -> Floats:
    return np.array([[getattr(point, field) for point in points]], dtype=float)


def _falls_at_once(lines: Sequence[_Line], end: float) -> bool:
    """Whether some run has made nine tenths of a steep fall within the first tenth of the axis."""
    for line in lines:
        y = line.y.mean(axis=0)
        early = np.interp(end / 10, line.x, y)
        if line.colour != SECOND and y[0] > STEEP * y[-1] and early - y[-1] < (y[0] - y[-1]) / 10:
            return True
    return False


def _traces(line: _Line, across: Stretch, up: Stretch, against: Against, objective: Objective) -> list[dict[str, Any]]:
    x, mean, name = _listed(across.place(line.x)), line.y.mean(axis=0), plotly_text(line.name)
    traces: list[dict[str, Any]] = []
    if line.colour and len(line.y) > 1:
        outline = _listed(up.place([*line.y.min(axis=0), *line.y.max(axis=0)[::-1]]))
        band = {"fill": "toself", "fillcolor": translucent(line.colour, 0.18), "mode": "none", "hoverinfo": "skip"}
        traces.append({"x": x + x[::-1], "y": outline, "showlegend": False, "legendgroup": name} | band)
    value = f"<b>%{{customdata[1]:,.2f}} {objective.unit}</b>"
    trace = {
        "x": x,
        "y": _listed(up.place(mean)),
        "customdata": _listed(np.column_stack([line.x, mean])),
        "hovertemplate": f"{name}<br>{value} {ALONG_TEXT[against]}<extra></extra>",
        "name": name,
        "legendgroup": name,
        "mode": "lines" if len(x) > 1 else "markers",
        "line": {"color": line.colour or translucent(MUTED, 0.4), "width": line.width, "dash": line.dash},
        "showlegend": bool(line.colour),
    }
    return [*traces, trace]


def _spread(series: Series, across: Stretch, against: Against) -> dict[str, Any]:
    run, name = series.runs[-1], plotly_text(series.name)
    points = thinned(run.curve)
    evaluations, spread = np.array([run.spread[index] for index in kept_indexes(len(run.spread))]).T
    x = _listed(across.place(np.interp(evaluations, _row(points, "evaluations")[0], along(points, against))))
    return {
        "x": x,
        "y": _listed(spread),
        "yaxis": "y2",
        "name": "Spread",
        "legendgroup": name,
        "showlegend": False,
        "mode": "lines" if len(x) > 1 else "markers",
        "line": {"color": series.colour, "width": 1.6},
        "hovertemplate": "Particles lie <b>%{y:.1%}</b> of the range from their centre<extra></extra>",
    }


def _layout(objective: Objective, against: Against, height: int) -> dict[str, Any]:
    return {
        "template": {},
        "height": height,
        "margin": {"l": 84, "t": 34, "b": 46},  # plotly draws a figure twice if it has to make room
        "hovermode": "closest",
        "hoverdistance": 40,
        "showlegend": True,
        "legend": LEGEND_ON_TOP | {"traceorder": "reversed", "font": {"size": 12}},
        "xaxis": {"title": {"text": against.capitalize()}, "showgrid": False, "showline": True, "rangemode": "tozero"},
        "yaxis": {"title": {"text": objective.title}},
    }


def _empty(objective: Objective, against: Against, height: int) -> go.Figure:
    figure = go.Figure([], _layout(objective, against, height))
    figure.update_layout(xaxis_showticklabels=False, yaxis_showticklabels=False)
    hint = f"The {objective.name.lower()} falls here as the search runs"
    return figure.add_annotation(
        text=hint, x=0.5, y=0.55, xref="paper", yref="paper", showarrow=False, font_color=MUTED
    )


def _listed(values: Floats) -> list[Any]:
    return values.round(4).tolist()
