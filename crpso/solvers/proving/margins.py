"""What a limit on the margin's shortfall says about each customer's windows."""

import numpy as np

from crpso.model import Problem
from crpso.model.travel import Floats
from crpso.solvers.proving.goals import SHORTFALL, Limits, required
from crpso.solvers.proving.network import SLACK, networks_of


def least_shortfalls(problem: Problem, limits: Limits) -> Floats:
    """What each customer adds to the shortfall of every plan within the limits, served or not."""
    soonest = np.min([np.where(n.possible.any(axis=0), n.times.earliest, np.inf) for n in networks_of(problem)], axis=0)
    lacking = np.zeros(len(problem.customers))
    for index, (stop, arrival) in enumerate(zip(problem.customers, soonest[1:], strict=False)):
        spare = max(
            (closes - max(opens, arrival) for opens, closes in stop.windows if arrival < np.inf), default=np.inf
        )
        lacking[index] = min(max(problem.margin - spare, 0.0), problem.margin)
    return np.where(required(problem, limits), lacking, np.minimum(lacking, SHORTFALL.charges(problem)))


def margins_kept(problem: Problem, limits: Limits) -> Floats | None:
    """How long before its window closes every plan within the limits serves each customer."""
    if SHORTFALL not in limits:
        return None
    least = least_shortfalls(problem, limits)
    return (problem.margin - least - max(0.0, limits[SHORTFALL] - least.sum()) - SLACK).clip(min=0)
