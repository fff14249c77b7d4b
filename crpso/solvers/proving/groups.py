"""Finds the few of equation 10's sets that a fractional solution breaks."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.proving.goals import Mask
from crpso.solvers.proving.network import SLACK, Network

GROUPS_A_ROUND = 40
LEAST_EXCESS = 0.02

Group = tuple[Mask, int]  # a set of nodes, and the most legs that may run inside it


def overfull_groups(flows: Floats, networks: Sequence[Network], customers: NDArray[np.intp]) -> list[Group]:
    """A set S that needs r trips holds at most |S| - r legs. Grow one from each customer, by the strongest tie."""
    nodes, ties = len(flows), flows + flows.T
    # With an order above every limit, leaving it out could lower r by more than it lowers |S|.
    by_load = zip(*(network.loads for network in networks), strict=True)
    shares = np.array([own[0].amounts / (max(load.limit for load in own) + SLACK) for own in by_load]).T.clip(max=1)
    seeds, newest = np.arange(len(customers)), customers
    inside, pull = np.zeros((len(seeds), nodes), dtype=bool), np.zeros((len(seeds), nodes))
    legs, load = np.zeros(len(seeds)), np.zeros((len(seeds), shares.shape[1]))
    found: dict[int, tuple[float, Group]] = {}
    for size in range(1, len(customers) + 1):
        legs += pull[seeds, newest]
        load += shares[newest]
        inside[seeds, newest] = True
        pull += ties[newest]
        most = size - np.ceil(load.max(axis=1) - 1e-9).clip(min=1)
        for seed in np.flatnonzero(legs - most > LEAST_EXCESS).tolist():
            # A small set makes a sparse row.
            worth = (legs[seed] - most[seed]) / size**0.5
            if seed not in found or worth > found[seed][0]:
                found[seed] = worth, (inside[seed].copy(), int(most[seed]))
        newest = customers[np.where(inside, -1, pull)[:, customers].argmax(axis=1)]
    distinct = {group[0].tobytes(): group for _, group in sorted(found.values(), key=lambda pair: -pair[0])}
    return list(distinct.values())[:GROUPS_A_ROUND]
