"""The arrays of the labelling, and the steps that take a label one leg further.

A label is a path from the depot, or backwards from an end. Going backwards, every resource has its sign turned, so
that one code serves both directions: values only rise, and two halves fit if their values add up to 0 or less.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from crpso.solvers.kernels.compiling import inlined

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Bits = NDArray[np.int64]

lowest_bit = cast(Callable[[int], int], trailing_zeros)

BUCKETS = 64
EARLIEST, PAUSES, RESUMES, LATEST = range(4)
SETTLED = np.dtype([("cost", "f8"), ("value", "f8"), ("remembers", "i8"), ("label", "i8")])
WAITING = np.dtype([("value", "f8"), ("cost", "f8"), ("label", "i8")])


class Graph(NamedTuple):
    """One direction of a network. The leg from i to j is at i * tail_stride + j * head_stride."""

    starts: Ints
    successors: Ints
    degrees: Ints
    costs: Floats  # by leg
    prizes: Floats  # by node
    uses: Floats  # by leg and resource; the first resource orders the labels
    windows: Floats  # by node, resource and EARLIEST to LATEST
    tail_stride: int
    head_stride: int
    first_end: int
    lowest: float  # of the first resource
    buckets_a_unit: float


class Neighbourhoods(NamedTuple):
    """A path remembers a customer, and cannot return to it, while it stays among nodes whose neighbour that is.

    These are ng-routes (Baldacci, Mingozzi and Roberti, 2011). A node is its own first neighbour.
    """

    neighbours: Ints
    sizes: Ints
    place: NDArray[np.int8]  # of the column's node among the row's neighbours, or -1


class Penalties(NamedTuple):
    """The subset-row cuts, as a bit each. A route pays a cut's `amount` at every second member in its memory."""

    members: Bits  # by node and word
    memory: Bits
    amounts: Floats


class Labels(NamedTuple):
    node: Ints
    parent: Ints
    stops: Ints
    cost: Floats
    remembers: Bits  # a bit for each neighbour of its node
    values: Floats  # by label and resource
    begun: Bits  # by label and word: the cuts of which it has met an odd number of members


class Side(NamedTuple):
    """The labels of one direction. Those that no other beats are `settled` at their node, the cheapest last."""

    labels: Labels
    settled: NDArray[np.void]
    counts: Ints
    floors: Floats  # by node and bucket: the least cost of a settled label up to that bucket


def penalties_of(cuts: Sequence[tuple[NDArray[np.bool_], NDArray[np.bool_], float]], nodes: int) -> Penalties:
    width = -(-len(cuts) // 64) * 64
    members, memory = np.zeros((2, nodes, width), dtype=bool)
    for bit, (inside, remembered, _) in enumerate(cuts):
        members[:, bit], memory[:, bit] = inside, remembered
    words = (np.packbits(bits, axis=1, bitorder="little").view(np.int64) for bits in (members, memory))
    return Penalties(next(words), next(words), np.array([amount for _, _, amount in cuts], dtype=float))


def new_labels(room: int, resources: int, words: int) -> Labels:
    node, parent, stops = np.empty((3, room), np.int32)
    values, begun = np.empty((room, resources)), np.empty((room, words), np.int64)
    return Labels(node, parent, stops, np.empty(room), np.empty(room, np.int64), values, begun)


@inlined
def bucket(graph: Graph, value: float) -> int:
    return int(min(max((value - graph.lowest) * graph.buckets_a_unit, 0.0), BUCKETS - 1.0))


@inlined
def start(graph: Graph, labels: Labels, label: int, node: int) -> None:
    labels.node[label], labels.parent[label], labels.stops[label] = node, -1, 0
    labels.cost[label], labels.remembers[label] = -graph.prizes[node], 0
    for resource in range(labels.values.shape[1]):
        labels.values[label, resource] = graph.windows[node, resource, EARLIEST]
    for word in range(labels.begun.shape[1]):
        labels.begun[label, word] = 0


@inlined
def drive(graph: Graph, labels: Labels, label: int, new: int, leg: int, head: int) -> bool:
    """Give the new label its values at the head, and say whether they are within the windows there."""
    for resource in range(labels.values.shape[1]):
        value = max(labels.values[label, resource] + graph.uses[leg, resource], graph.windows[head, resource, EARLIEST])
        if value > graph.windows[head, resource, PAUSES]:
            value = max(value, graph.windows[head, resource, RESUMES])
        if value > graph.windows[head, resource, LATEST]:
            return False
        labels.values[new, resource] = value
    return True


@inlined
def charged(penalties: Penalties, word: int, cuts: int) -> float:
    total = 0.0
    while cuts:
        total += penalties.amounts[64 * word + lowest_bit(cuts)]
        cuts &= cuts - 1
    return total


@inlined
def serve(graph: Graph, penalties: Penalties, labels: Labels, label: int, new: int, head: int, cost: float) -> None:
    """Complete the new label, which has come to the head at this cost."""
    for word in range(labels.begun.shape[1]):
        begun = labels.begun[label, word] & penalties.memory[head, word]
        cost += charged(penalties, word, begun & penalties.members[head, word])
        labels.begun[new, word] = begun ^ penalties.members[head, word]
    labels.node[new], labels.parent[new], labels.stops[new] = head, label, labels.stops[label] + 1
    labels.cost[new] = cost - graph.prizes[head]


@inlined
def completion(
    other: Side, penalties: Penalties, labels: Labels, label: int, new: int, head: int, below: float, any_will_do: bool
) -> tuple[int, float]:
    """The other side's cheapest label at the head that fits a label driven there, and what it adds; or -1."""
    best, value, remembers = -1, labels.values[new, 0], labels.remembers[new]
    for index in range(other.counts[head] - 1, -1, -1):
        half = other.settled[head, index]
        if half.cost >= below:
            break
        if half.value + value > 0 or half.remembers & remembers:
            continue
        cost = half.cost
        for resource in range(1, other.labels.values.shape[1]):
            if other.labels.values[half.label, resource] + labels.values[new, resource] > 0:
                cost = np.inf
        for word in range(labels.begun.shape[1]):
            cost += charged(penalties, word, labels.begun[label, word] & other.labels.begun[half.label, word])
        if cost < below:
            best, below = half.label, cost
            if any_will_do:
                break
    return best, below
