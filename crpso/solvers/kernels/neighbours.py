"""For each customer, the few others that are worth looking at."""

from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inner, kernel
from crpso.solvers.kernels.instance import Indices, Instance

ADJACENT = 48
CANDIDATES = 24
WAIT_WEIGHT = 0.2


class Neighbours(NamedTuple):
    """Rows that are not full are padded with the customer itself."""

    adjacent: Indices  # the nearest, whatever their windows: where a ruin spreads
    before: Indices  # those that could come just before it, the most fitting first
    after: Indices
    inbound: Floats  # distances transposed, so that the legs into one customer lie side by side


def find_neighbours(instance: Instance) -> Neighbours:
    n = instance.customers
    adjacent, before, after = (np.empty((n, min(n, size)), np.uint32) for size in (ADJACENT, CANDIDATES, CANDIDATES))
    inbound = np.ascontiguousarray(instance.distance.T)
    if np.array_equal(inbound[:n, : instance.nowhere][:, :n], instance.distance[:n, :n]) and np.array_equal(
        inbound[:n, instance.depot], instance.distance[:n, instance.depot]
    ):
        inbound = instance.distance
    neighbours = Neighbours(adjacent, before, after, inbound)
    _rank(instance, neighbours, np.empty(n), np.empty(max(ADJACENT, CANDIDATES)), WAIT_WEIGHT)
    return neighbours


@kernel
def _rank(instance: Instance, neighbours: Neighbours, scores: Floats, kept: Floats, wait_weight: float) -> None:
    n = instance.customers
    for customer in range(n):
        for other in range(n):
            scores[other] = min(instance.distance[customer, other], neighbours.inbound[customer, other])
        scores[customer] = -1.0
        _keep_lowest(scores, neighbours.adjacent[customer], kept, customer)
        for other in range(n):
            scores[other] = _misfit(instance, other, customer, wait_weight)
        _keep_lowest(scores, neighbours.before[customer], kept, customer)
        for other in range(n):
            scores[other] = _misfit(instance, customer, other, wait_weight)
        _keep_lowest(scores, neighbours.after[customer], kept, customer)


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


@inner
def _misfit(instance: Instance, first: int, second: int, wait_weight: float) -> float:
    """The leg's distance, stretched by the wait that it forces; infinity if it is never in time."""
    origin, destination = instance.places[first], instance.places[second]
    distance, drive = instance.distance[first, second], instance.duration[first, second]
    if first == second or origin["open"] + origin["service"] + drive > destination["close"]:
        return np.inf
    wait = max(0.0, destination["open"] - (origin["close"] + origin["service"] + drive))
    return distance + wait_weight * wait * (distance / drive if drive > 0 else 0.0)
