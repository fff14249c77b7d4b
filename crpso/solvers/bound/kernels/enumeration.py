"""Lists every route that a better plan could use (Baldacci et al., 2008), and prices the list."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.solvers.bound.kernels.labels import (
    Bits,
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
    serve,
    start,
)
from crpso.solvers.kernels.compiling import inlined, kernel


class Listing(NamedTuple):
    """Paths that serve no customer twice. `first` and `following` chain those whose keys agree."""

    labels: Labels
    visited: Bits  # by label and word
    paid: Floats  # the cost without any dual; infinity once it is beaten
    key: Bits
    first: Ints  # its length is a power of 2
    following: Ints


@kernel
def list_routes(
    graph: Graph,
    costs: Floats,
    near: Neighbourhoods,
    penalties: Penalties,
    ends: Side,
    ends_graph: Graph,
    listing: Listing,
    below: float,
    cheapest_only: bool,
    halted: NDArray[np.bool_],
) -> int:
    """The number of labels, of which those at an end are routes; or -1 if there are too many.

    With `cheapest_only`, a path is dropped for another through the same customers that is no dearer and no later.
    """
    labels, label, made = listing.labels, -1, 1
    start(graph, labels, 0, 0)
    while label + 1 < made:
        label += 1
        tail = labels.node[label]
        if halted[0] or made + len(graph.degrees) >= len(labels.node):
            return -1
        for index in range(graph.degrees[tail] if listing.paid[label] < np.inf else 0):
            head = graph.successors[tail, index]
            leg = tail * graph.tail_stride + head
            if _has(listing, label, head) or not drive(graph, labels, label, made, leg, head):
                continue
            cost = labels.cost[label] + graph.costs[leg]
            if ends.floors[head, bucket(ends_graph, -labels.values[made, 0])] >= below - cost:
                continue
            labels.remembers[made] = 0
            for place in range(1, near.sizes[head]):
                labels.remembers[made] |= _has(listing, label, near.neighbours[head, place]) << place
            if completion(ends, penalties, labels, label, made, head, below - cost, True)[0] < 0:
                continue
            serve(graph, penalties, labels, label, made, head, cost)
            for word in range(listing.visited.shape[1]):
                listing.visited[made, word] = listing.visited[label, word]
            listing.visited[made, head >> 6] |= 1 << (head & 63)
            listing.paid[made], listing.key[made] = listing.paid[label] + costs[leg], listing.key[label] ^ _key(head)
            if not cheapest_only or _enter(listing, made, 0 if head >= graph.first_end else labels.values.shape[1]):
                made += 1
    return made


@inlined
def _has(listing: Listing, label: int, node: int) -> int:
    return listing.visited[label, node >> 6] >> (node & 63) & 1


@inlined
def _key(node: int) -> int:
    mixed = (node + 1) * 0x2545F4914F6CDD1D
    return (mixed ^ mixed >> 29) * 0x369DEA0F31A53F85 >> 20


@inlined
def _enter(listing: Listing, new: int, resources: int) -> bool:
    """Unless another path beats it. Shorter paths are extended first, so its rivals are still waiting."""
    labels = listing.labels
    slot = (listing.key[new] + labels.node[new]) & (len(listing.first) - 1)
    rival = listing.first[slot]
    while rival >= 0:
        same = labels.node[rival] == labels.node[new] and listing.paid[rival] < np.inf
        for word in range(listing.visited.shape[1]):
            same &= listing.visited[rival, word] == listing.visited[new, word]
        if same:
            wins, loses = listing.paid[new] <= listing.paid[rival], listing.paid[rival] <= listing.paid[new]
            for resource in range(resources):
                wins &= labels.values[new, resource] <= labels.values[rival, resource]
                loses &= labels.values[rival, resource] <= labels.values[new, resource]
            if loses:
                return False
            if wins:
                listing.paid[rival] = np.inf
        rival = listing.following[rival]
    listing.following[new], listing.first[slot] = listing.first[slot], new
    return True


@kernel
def add_duals(
    networks: NDArray[np.intp],
    paths: NDArray[np.int16],
    prizes: Floats,
    tolls: Floats,
    penalties: Penalties,
    costs: Floats,
) -> None:
    """Turn the paths' costs into reduced costs."""
    for row in range(len(paths)):
        cost, length = costs[row] - prizes[networks[row], 0], 1
        while length < paths.shape[1] and paths[row, length]:
            node = paths[row, length]
            cost += tolls[paths[row, length - 1], node] - prizes[networks[row], node]
            length += 1
        for word in range(penalties.members.shape[1]):
            begun = 0
            for node in paths[row, 1:length]:
                begun &= penalties.memory[node, word]
                cost += charged(penalties, word, begun & penalties.members[node, word])
                begun ^= penalties.members[node, word]
        costs[row] = cost
