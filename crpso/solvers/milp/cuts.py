"""Tightens the linear relaxation with the few of equation 10's sets that matter."""

import time
from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.milp.arcs import Arcs
from crpso.solvers.milp.formulation import Formulation
from crpso.solvers.proving.groups import LEAST_EXCESS, Group, overfull_groups

MOST_ROUNDS = 60


class Relaxation(NamedTuple):
    """A plan that drives an arc costs at least `bound` and that arc's `surcharge` (its reduced cost)."""

    bound: float
    surcharge: Floats
    groups: list[Group]


def relax(model: Formulation, deadline: float, go_on: Callable[[float], bool]) -> Relaxation | None:
    """Solve and cut in turn. `go_on` hears each bound. None if not even the first round was solved in time."""
    highs, relaxation, groups = model.highs, None, list[Group]()
    first_cut = highs.getNumRow()
    for _ in range(MOST_ROUNDS):
        # The limit on a linear program counts all the runs of one instance.
        highs.setOptionValue("time_limit", highs.getRunTime() + max(0.0, deadline - time.perf_counter()))
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        solution = highs.getSolution()
        idle = np.array(solution.row_value[first_cut:]) < np.array([most for _, most in groups]) - LEAST_EXCESS
        groups = [group for group, slack in zip(groups, idle, strict=True) if not slack]
        relaxation = Relaxation(highs.getObjectiveValue(), np.array(solution.col_dual)[model.x], groups)
        broken = _overfull_groups(model.arcs, np.array(solution.col_value)[model.x])
        if not (go_on(relaxation.bound) and broken):
            break
        highs.deleteRows(int(idle.sum()), (first_cut + np.flatnonzero(idle)).astype(np.int32))
        model.limit_arcs_within(broken)
        groups = groups + broken
    return relaxation


def _overfull_groups(arcs: Arcs, x: Floats) -> list[Group]:
    flows = np.zeros((arcs.nodes, arcs.nodes))
    np.add.at(flows, (arcs.tail, arcs.head), x)
    return overfull_groups(flows, arcs.networks, np.arange(1, arcs.first_end))
