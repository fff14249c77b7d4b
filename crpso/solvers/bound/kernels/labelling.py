"""Finds the routes of least reduced cost, from both ends towards a middle (Righini and Salani, 2006)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.solvers.bound.kernels.labels import (
    BUCKETS,
    Floats,
    Graph,
    Ints,
    Labels,
    Neighbourhoods,
    Penalties,
    Side,
    bucket,
    charged,
    completion,
    drive,
    lowest_bit,
    serve,
    start,
)
from crpso.solvers.kernels.compiling import inlined, kernel

# What becomes of a label that passes the middle.
DROP, JOIN, PRUNE = range(3)
# Why a sweep did not finish.
OVERFLOW, ENDLESS = -1, -2


class Task(NamedTuple):
    """Past the `middle`, a label is dropped; or joined to the other side; or kept if that gives a route `below`."""

    action: int
    middle: float
    below: float
    exact: bool  # otherwise a label is beaten on its cost and its first resource alone
    halted: NDArray[np.bool_]


class Findings(NamedTuple):
    """The cheapest join for each of some slots, over which the legs are spread; and the legs that passed pruning."""

    costs: Floats
    halves: Ints
    useful: NDArray[np.bool_]


class Queue(NamedTuple):
    heap: NDArray[np.void]
    cheapest: Ints  # by node and bucket: the cheapest label that has been queued, or -1


@kernel
def sweep(
    graph: Graph,
    near: Neighbourhoods,
    penalties: Penalties,
    side: Side,
    other: Side,
    other_graph: Graph,
    queue: Queue,
    task: Task,
    found: Findings,
) -> int:
    """Extend labels in the order of their first resource. Gives their number, or why it did not finish."""
    labels, made, waiting = side.labels, 0, 0
    for node in graph.starts:
        start(graph, labels, made, node)
        waiting, made = _push(queue.heap, waiting, labels, made), made + 1
    while waiting:
        label, waiting = _pop(queue.heap, waiting), waiting - 1
        tail = labels.node[label]
        if _beaten(side, penalties, label, task.exact):
            continue
        if task.halted[0] or side.counts[tail] == side.settled.shape[1] or made + len(side.counts) >= len(labels.node):
            return OVERFLOW
        if labels.stops[label] > graph.first_end:
            return ENDLESS
        _settle(graph, side, label)
        for index in range(graph.degrees[tail]):
            head = graph.successors[tail, index]
            leg, place = tail * graph.tail_stride + head * graph.head_stride, near.place[tail, head]
            if (place >= 0 and labels.remembers[label] >> place & 1) or not drive(
                graph, labels, label, made, leg, head
            ):
                continue
            cost, value = labels.cost[label] + graph.costs[leg], labels.values[made, 0]
            last = head == 0 or head >= graph.first_end
            past, slot = last or value > task.middle, 0
            below = task.below - cost
            if past and (task.action == DROP or other.floors[head, bucket(other_graph, -value)] >= below):
                continue
            labels.remembers[made] = _remembered(near, labels.remembers[label], tail, head)
            if past:
                if task.action == JOIN:
                    slot = leg % len(found.costs)
                    below = found.costs[slot] - cost
                half, rest = completion(other, penalties, labels, label, made, head, below, task.action == PRUNE)
                if half < 0:
                    continue
                if task.action == JOIN:
                    found.costs[slot], found.halves[slot, 0], found.halves[slot, 1] = cost + rest, label, half
                    continue
                found.useful[leg] = True
                if last:
                    continue
            labels.remembers[made] |= 1
            serve(graph, penalties, labels, label, made, head, cost)
            if _worth_queueing(graph, side, penalties, queue, made, task.exact):
                waiting, made = _push(queue.heap, waiting, labels, made), made + 1
    for node in range(len(side.counts)):
        for step in range(1, BUCKETS):
            side.floors[node, step] = min(side.floors[node, step], side.floors[node, step - 1])
    return made


@inlined
def _remembered(near: Neighbourhoods, remembers: int, tail: int, head: int) -> int:
    kept = 0
    while remembers:
        place = near.place[head, near.neighbours[tail, lowest_bit(remembers)]]
        if place >= 0:
            kept |= 1 << place
        remembers &= remembers - 1
    return kept


@inlined
def _beats(labels: Labels, penalties: Penalties, one: int, other: int) -> bool:
    """In all but the first resource and the memory of customers."""
    for resource in range(1, labels.values.shape[1]):
        if labels.values[one, resource] > labels.values[other, resource]:
            return False
    lead = labels.cost[other] - labels.cost[one]
    for word in range(labels.begun.shape[1]):
        lead -= charged(penalties, word, labels.begun[one, word] & ~labels.begun[other, word])
        if lead < 0:
            return False
    return True


@inlined
def _beaten(side: Side, penalties: Penalties, label: int, exact: bool) -> bool:
    """By a settled label, none of which is further on in the first resource."""
    labels = side.labels
    node, cost, forgotten = labels.node[label], labels.cost[label], ~labels.remembers[label]
    for index in range(side.counts[node] - 1, -1, -1):
        rival = side.settled[node, index]
        if rival.cost > cost:
            break
        if not exact or (not rival.remembers & forgotten and _beats(labels, penalties, rival.label, label)):
            return True
    return False


@inlined
def _worth_queueing(graph: Graph, side: Side, penalties: Penalties, queue: Queue, label: int, exact: bool) -> bool:
    labels = side.labels
    node, value = labels.node[label], labels.values[label, 0]
    step = bucket(graph, value)
    for earlier in range(step, max(step - 2, -1), -1):
        rival = queue.cheapest[node, earlier]
        if rival >= 0 and labels.cost[rival] <= labels.cost[label] and labels.values[rival, 0] <= value:
            fewer = not labels.remembers[rival] & ~labels.remembers[label]
            if not exact or (fewer and _beats(labels, penalties, rival, label)):
                return False
    if _beaten(side, penalties, label, exact):
        return False
    rival = queue.cheapest[node, step]
    if rival < 0 or labels.cost[label] < labels.cost[rival]:
        queue.cheapest[node, step] = label
    return True


@inlined
def _settle(graph: Graph, side: Side, label: int) -> None:
    labels = side.labels
    node, cost, value = labels.node[label], labels.cost[label], labels.values[label, 0]
    index = side.counts[node]
    side.counts[node] += 1
    while index and side.settled[node, index - 1].cost < cost:
        side.settled[node, index] = side.settled[node, index - 1]
        index -= 1
    entry = side.settled[node, index]
    entry.cost, entry.value, entry.remembers, entry.label = cost, value, labels.remembers[label], label
    step = bucket(graph, value)
    side.floors[node, step] = min(side.floors[node, step], cost)


@inlined
def _sooner(value: float, cost: float, entry: np.record) -> bool:
    return value < entry.value or (value == entry.value and cost < entry.cost)


@inlined
def _push(heap: NDArray[np.void], size: int, labels: Labels, label: int) -> int:
    index, value, cost = size, labels.values[label, 0], labels.cost[label]
    while index and _sooner(value, cost, heap[(index - 1) >> 1]):
        heap[index] = heap[(index - 1) >> 1]
        index = (index - 1) >> 1
    heap[index].value, heap[index].cost, heap[index].label = value, cost, label
    return size + 1


@inlined
def _pop(heap: NDArray[np.void], size: int) -> int:
    first, last, index = heap[0].label, heap[size - 1], 0
    while 2 * index + 1 < size - 1:
        child = 2 * index + 1
        if child + 1 < size - 1 and _sooner(heap[child + 1].value, heap[child + 1].cost, heap[child]):
            child += 1
        if not _sooner(heap[child].value, heap[child].cost, last):
            break
        heap[index] = heap[child]
        index = child
    heap[index] = last
    return first
