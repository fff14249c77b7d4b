"""For each customer, the few others that are worth looking at."""

from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inlined, inner, kernel
from crpso.solvers.kernels.instance import Indices, Instance

ADJACENT = 32
CANDIDATES, TIMED_CANDIDATES = 18, 24
# What a forced wait counts for against a drive as long, for insertions and for ruins.
WAIT_WEIGHT = 0.1
RELATED_WEIGHT = 0.3


class Neighbours(NamedTuple):
    """Rows that are not full are padded with the customer itself."""

    nearest: Indices  # itself, then the nearest, whatever their windows
    related: Indices  # itself, then the nearest in place and time
    before: Indices  # those that could come just before it, the most fitting first
    after: Indices
    inbound: Floats  # distances transposed, so that the legs into one customer lie side by side


def find_neighbours(instance: Instance) -> Neighbours:
    n = instance.customers
    candidates = TIMED_CANDIDATES if instance.timed else CANDIDATES
    nearest, related = np.empty((2, n, min(n, ADJACENT)), np.uint32)
    before, after = np.empty((2, n, min(n, candidates)), np.uint32)
    # One table instead of two in the processor's cache, where that is possible.
    inbound = instance.distance if instance.symmetric else instance.distance.T.copy()
    neighbours = Neighbours(nearest, related, before, after, inbound)
    _rank(instance, neighbours, np.empty((3, n)), np.empty(max(ADJACENT, candidates)))
    return neighbours


@kernel
def _rank(instance: Instance, neighbours: Neighbours, scores: Floats, kept: Floats) -> None:
    n, (into, out_of, either) = instance.customers, (scores[0], scores[1], scores[2])
    for customer in range(n):
        for other in range(n):
            either[other] = min(instance.distance[customer, other], neighbours.inbound[customer, other])
        either[customer] = -1.0
        nearest = neighbours.nearest[customer]
        _keep_lowest(either, nearest, kept, customer)
        if instance.symmetric and not instance.timed:  # then one ranking serves for all
            for rank in range(len(nearest)):
                neighbours.related[customer, rank] = nearest[rank]
            for rank in range(neighbours.before.shape[1]):
                neighbours.before[customer, rank] = neighbours.after[customer, rank] = nearest[(rank + 1) % n]
            continue
        for other in range(n):
            inbound, outbound = neighbours.inbound[customer, other], instance.distance[customer, other]
            wait_before, wait_after = (
                _wait(instance, other, customer, inbound),
                _wait(instance, customer, other, outbound),
            )
            into[other], out_of[other] = inbound + WAIT_WEIGHT * wait_before, outbound + WAIT_WEIGHT * wait_after
            either[other] = min(inbound + RELATED_WEIGHT * wait_before, outbound + RELATED_WEIGHT * wait_after)
        into[customer], out_of[customer], either[customer] = np.inf, np.inf, -1.0
        _keep_lowest(into, neighbours.before[customer], kept, customer)
        _keep_lowest(out_of, neighbours.after[customer], kept, customer)
        _keep_lowest(either, neighbours.related[customer], kept, customer)


@inner
def _keep_lowest(scores: Floats, lowest: Indices, kept: Floats, padding: int) -> None:
    last = len(lowest) - 1
    for rank in range(len(lowest)):
        lowest[rank], kept[rank] = padding, np.inf
    for index in range(len(scores)):
        if scores[index] < kept[last]:
            rank = last
            while rank > 0 and kept[rank - 1] > scores[index]:
                lowest[rank], kept[rank] = lowest[rank - 1], kept[rank - 1]
                rank -= 1
            lowest[rank], kept[rank] = index, scores[index]


@inlined
def _wait(instance: Instance, first: int, second: int, distance: float) -> float:
    """The wait that a leg forces, as the distance that could be driven meanwhile; infinity if it is never in time."""
    origin, destination = instance.places[first], instance.places[second]
    drive = instance.duration[first, second]
    wait = max(0.0, destination["open"] - (origin["close"] + origin["service"] + drive)) * distance / max(drive, 1e-9)
    return wait if origin["open"] + origin["service"] + drive <= destination["close"] else np.inf
