"""Sets of customers that no vehicle can serve in one go, so that routes enter them twice (Kohl et al., 1999)."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.bound.relaxation import Relaxation
from crpso.solvers.proving.goals import Mask
from crpso.solvers.proving.groups import grown_sets
from crpso.solvers.proving.network import SLACK, Network

MOST_MEMBERS = 16
MOST_SETS = 60
MOST_STEPS = 1_500  # in looking for an order; then the set is taken to have one
ENTRIES = 1.02, 1.9  # between these, a set is worth a look


def sets_entered_twice(relaxation: Relaxation, flows: Floats) -> Iterator[Mask]:
    largest: dict[int, tuple[float, Mask]] = {}
    for size, inside, legs in grown_sets(flows, 1 + np.flatnonzero(relaxation.required)):
        if size > MOST_MEMBERS:
            break
        for seed in np.flatnonzero((size - legs > ENTRIES[0]) & (size - legs < ENTRIES[1])).tolist():
            largest[seed] = size - legs[seed], inside[seed].copy()
    distinct = {members.tobytes(): members for _, members in sorted(largest.values(), key=lambda pair: pair[0])}
    for members in list(distinct.values())[:MOST_SETS]:
        if not any(might_serve_in_one_go(network, members) for network in relaxation.networks):
            yield members


def might_serve_in_one_go(network: Network, members: Mask) -> bool:
    """Depth first, the most urgent first. Two windows count as one that spans them."""
    nodes = np.flatnonzero(members)
    nodes = nodes[np.argsort(network.times.latest[nodes], kind="stable")]
    busy = np.where(network.possible, network.busy, np.inf)[np.ix_(nodes, nodes)]
    opens, closes = network.times.earliest[nodes].tolist(), (network.times.latest[nodes] + SLACK).tolist()
    ways_in, legs = busy.min(axis=0).tolist(), busy.tolist()
    everyone = (1 << len(nodes)) - 1
    waiting = [(everyone ^ 1 << first, first, opens[first]) for first in reversed(range(len(nodes)))]
    soonest: dict[tuple[int, int], float] = {}
    for _ in range(MOST_STEPS):
        if not waiting:
            return False
        left, here, clock = waiting.pop()
        if not left:
            return True
        others = [other for other in range(len(nodes)) if left >> other & 1]
        # Those that close first must all be reached by the time that the last of them closes.
        needed = accumulate(ways_in[other] for other in others)
        if any(clock + time > closes[other] for other, time in zip(others, needed, strict=True)):
            continue
        for other in reversed(others):
            start, state = max(clock + legs[here][other], opens[other]), (left ^ 1 << other, other)
            if start <= closes[other] and start < soonest.get(state, np.inf):
                soonest[state] = start
                waiting.append((*state, start))
    return True
