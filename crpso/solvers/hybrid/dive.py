"""Looks for a cheaper cover by fixing one route after another in the relaxation. It suits plans of many routes.

HiGHS's own search may spend seconds on cuts at the root, and has no limit on that work.
"""

from collections.abc import Callable

import highspy
import numpy as np

from crpso.solvers.hybrid.candidate import Integers
from crpso.solvers.hybrid.partitioning import Partitioning, Relaxation

MOST_COLUMNS = 300
COLUMNS_A_ROUTE = 5  # of the relaxation's, if that makes more
MOST_REGRETS = 2
MOST_NODES = 80  # a limit on work, not on time, so that a seed gives one plan


def dive(
    partitioning: Partitioning, relaxation: Relaxation, to_beat: float, stopped: Callable[[], bool]
) -> Integers | None:
    """Fix the route with the largest share until all are whole, and take back only a few such choices."""
    reduced_costs = relaxation.reduced_costs - relaxation.shares
    most = max(MOST_COLUMNS, COLUMNS_A_ROUTE * round(relaxation.shares.sum()))
    # A route whose reduced cost is above the gap is in no cheaper plan.
    useful = int((reduced_costs < to_beat - relaxation.cost).sum())
    promising = np.argsort(reduced_costs, kind="stable")[: min(most, useful)]
    if not len(promising):
        return None
    highs, best, nodes = partitioning.among(promising).relaxed(), None, 0

    def branch(regrets: int) -> None:
        nonlocal best, nodes, to_beat
        nodes += 1
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal or highs.getObjectiveValue() >= to_beat:
            return
        shares = np.array(highs.getSolution().col_value)
        split = np.abs(shares - shares.round()) > 1e-6
        if not split.any():
            best, to_beat = promising[shares > 0.5], highs.getObjectiveValue() - 1e-6
            highs.setOptionValue("objective_bound", to_beat)
            return
        route = int(np.where(split, shares, 0).argmax())
        for share in (1, 0) if regrets else (1,):
            if nodes < MOST_NODES and not stopped():
                highs.changeColBounds(route, share, share)
                branch(regrets - 1 + share)
        highs.changeColBounds(route, 0, np.inf)

    highs.setOptionValue("objective_bound", to_beat)
    branch(MOST_REGRETS)
    return best
