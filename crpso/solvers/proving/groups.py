"""Finds the few of equation 10's sets that a fractional solution breaks."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.proving.goals import Mask
from crpso.solvers.proving.network import SLACK, Network

GROUPS_A_ROUND = 40
LEAST_EXCESS = 0.02
MOST_MEMBERS = 200

Group = tuple[Mask, int]  # a set of nodes, and the most legs that may run inside it


def grown_sets(flows: Floats, customers: NDArray[np.intp]) -> Iterator[tuple[int, Mask, Floats]]:
    """Grow a set from each customer, by the strongest tie. For each size: each set (row), and the flow inside it."""
    ties, seeds, newest = flows + flows.T, np.arange(len(customers)), customers
    inside = np.zeros((len(seeds), len(flows)), dtype=bool)
    pull, legs = np.zeros(inside.shape), np.zeros(len(seeds))
    for size in range(1, len(customers) + 1):
        legs += pull[seeds, newest]
        inside[seeds, newest] = True
        pull += ties[newest]
        yield size, inside, legs
        newest = customers[np.where(inside, -1, pull)[:, customers].argmax(axis=1)]


def overfull_groups(flows: Floats, networks: Sequence[Network], customers: NDArray[np.intp]) -> list[Group]:
    """A set S that needs r trips holds at most |S| - r legs."""
    by_load = zip(*(network.loads for network in networks), strict=True)
    # With an order above every limit, leaving it out could lower r by more than it lowers |S|.
    shares = np.array([own[0].amounts / (max(load.limit for load in own) + SLACK) for own in by_load]).clip(max=1)
    shares = shares[shares.sum(axis=1) > 1]
    found: dict[int, tuple[float, Group]] = {}
    for size, inside, legs in islice(grown_sets(flows, customers), MOST_MEMBERS):
        most = size - np.ceil(np.einsum("sn,ln->sl", inside, shares).max(axis=1, initial=1) - 1e-9)
        for seed in np.flatnonzero(legs - most > LEAST_EXCESS).tolist():
            # A small set makes a sparse row.
            worth = (legs[seed] - most[seed]) / size**0.5
            if seed not in found or worth > found[seed][0]:
                found[seed] = worth, (inside[seed].copy(), int(most[seed]))
    distinct = {group[0].tobytes(): group for _, group in sorted(found.values(), key=lambda pair: -pair[0])}
    return list(distinct.values())[:GROUPS_A_ROUND]
