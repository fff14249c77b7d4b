"""Tightens the linear relaxation with the few of equation 10's sets that matter."""

import time
from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from crpso.model.schedule import TOLERANCE
from crpso.model.travel import Floats
from crpso.solvers.milp.formulation import Formulation
from crpso.solvers.milp.network import Network

MOST_ROUNDS = 60
CUTS_A_ROUND = 40
LEAST_EXCESS = 0.02

Group = tuple[NDArray[np.bool_], int]  # a set of nodes, and the most arcs that may run inside it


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
        relaxation = Relaxation(highs.getObjectiveValue(), np.array(solution.col_dual), groups)
        broken = _overfull_groups(model.network, np.array(solution.col_value))
        if not (go_on(relaxation.bound) and broken):
            break
        highs.deleteRows(int(idle.sum()), (first_cut + np.flatnonzero(idle)).astype(np.int32))
        model.limit_arcs_within(broken)
        groups = groups + broken
    return relaxation


def _overfull_groups(network: Network, x: Floats) -> list[Group]:
    """A set S that needs r vehicles holds at most |S| - r arcs. Grow one from each customer, by the strongest tie."""
    nodes, customers = len(network.busy), np.arange(1, network.first_end)
    ties = np.zeros((nodes, nodes))
    np.add.at(ties, (network.arcs.tail, network.arcs.head), x)
    ties += ties.T
    # With an order above every limit, leaving it out could lower r by more than it lowers |S|.
    shares = np.array([(amounts / (limits.max() + TOLERANCE)).clip(max=1) for amounts, limits in network.resources]).T
    seeds, newest = np.arange(len(customers)), customers
    inside, pull = np.zeros((len(seeds), nodes), dtype=bool), np.zeros((len(seeds), nodes))
    arcs, filled = np.zeros(len(seeds)), np.zeros((len(seeds), shares.shape[1]))
    found: dict[int, tuple[float, Group]] = {}
    for size in range(1, len(customers) + 1):
        arcs += pull[seeds, newest]
        filled += shares[newest]
        inside[seeds, newest] = True
        pull += ties[newest]
        most = size - np.ceil(filled.max(axis=1) - 1e-9).clip(min=1)
        for seed in np.flatnonzero(arcs - most > LEAST_EXCESS).tolist():
            # A small set makes a sparse row.
            worth = (arcs[seed] - most[seed]) / size**0.5
            if seed not in found or worth > found[seed][0]:
                found[seed] = worth, (inside[seed].copy(), int(most[seed]))
        newest = 1 + np.where(inside, -1, pull)[:, customers].argmax(axis=1)
    distinct = {group[0].tobytes(): group for _, group in sorted(found.values(), key=lambda pair: -pair[0])}
    return list(distinct.values())[:CUTS_A_ROUND]
