"""Runs' curves as numbers to draw: where each report lies along the axis, and several seeds lined up."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers import CurvePoint, Result

Against = Literal["iteration", "evaluations", "seconds"]
MOST_POINTS = 300
BAND_POINTS = 100


class Descent(NamedTuple):
    """One run's curve, and its swarm's spread by the number of evaluations made."""

    curve: Sequence[CurvePoint]
    spread: Sequence[tuple[int, float]] = ()

    @classmethod
    def of(cls, result: Result) -> "Descent":
        return cls(result.curve, [(frame.evaluations, frame.diversity) for frame in result.history])


def kept_indexes(length: int, most: int = MOST_POINTS) -> list[int]:
    """Both ends, and more of the beginning, where most happens."""
    if length <= most:
        return list(range(length))
    return np.unique((np.linspace(0, 1, most) ** 2 * (length - 1)).round().astype(int)).tolist()


def thinned(curve: Sequence[CurvePoint], most: int = MOST_POINTS) -> list[CurvePoint]:
    return [curve[index] for index in kept_indexes(len(curve), most)]


def along(curve: Sequence[CurvePoint], against: Against) -> Floats:
    """A report from inside an iteration lies as far through it as its share of that iteration's evaluations."""
    if against != "iteration":
        return np.array([getattr(point, against) for point in curve], dtype=float)
    ends = {point.iteration: point.evaluations for point in curve}
    places = []
    for point in curve:
        began, ended = ends.get(point.iteration - 1, 0), ends[point.iteration]
        still_to_do = (ended - point.evaluations) / (ended - began) if point.iteration and ended > began else 0
        places.append(point.iteration - still_to_do)
    return np.array(places, dtype=float)


def aligned(curves: Sequence[Sequence[CurvePoint]], against: Against) -> tuple[Floats, Floats]:
    """Shared steps from when every run has a plan until the last ends, and a row of best costs for each run."""
    xs = [along(curve, against) for curve in curves]
    steps = np.unique(np.concatenate(xs))
    steps = steps[steps >= max(x[0] for x in xs)]
    steps = steps[kept_indexes(len(steps), BAND_POINTS)]
    costs = [
        np.array([point.best for point in curve])[np.searchsorted(x, steps, side="right") - 1]
        for x, curve in zip(xs, curves, strict=True)
    ]
    return steps, np.array(costs)
