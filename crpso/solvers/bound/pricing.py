"""Finds the routes that the duals undervalue, and rules out those that no better plan can use."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.bound.graphs import Graphs
from crpso.solvers.bound.kernels import labelling
from crpso.solvers.bound.kernels.enumeration import Listing, list_routes
from crpso.solvers.bound.kernels.labelling import DROP, ENDLESS, JOIN, PRUNE, Findings, Queue, Task
from crpso.solvers.bound.kernels.labels import BUCKETS, SETTLED, WAITING, Graph, Labels, Side, new_labels
from crpso.solvers.bound.master import Prices
from crpso.solvers.bound.neighbourhoods import allowed, forbid_circles, nearest_neighbourhoods
from crpso.solvers.bound.relaxation import Columns, Paths, Relaxation, joined
from crpso.solvers.proving.goals import Mask
from crpso.solvers.proving.network import SLACK

MOST_LABELS = 1_500_000  # in one direction
MOST_SETTLED = 10_000  # at one node
SLOTS = 499
ROUTES_A_NETWORK = 150
FEW_LEGS = 10  # into and out of each node


class Effort(IntEnum):
    QUICK = 0  # few labels, over few legs
    FAIR = 1  # all labels, over few legs
    EXACT = 2


class Priced(NamedTuple):
    columns: Columns
    least: Floats  # each network's least reduced cost, or 0
    exact: bool


class Pricing:
    def __init__(self, relaxation: Relaxation, halted: Mask) -> None:
        self.relaxation, self._halted = relaxation, halted
        self.graphs = [Graphs(network, relaxation.first_end) for network in relaxation.networks]
        self.near = nearest_neighbourhoods(relaxation)
        self.labels = 0  # made in all, as a measure of work
        self._room = min(MOST_LABELS, 2_000 * relaxation.nodes**2)
        self._heap = np.empty(self._room, WAITING)
        self._settled = np.empty((2, relaxation.nodes, min(MOST_SETTLED, self._room // relaxation.nodes)), SETTLED)
        self._stores: dict[tuple[int, int], list[Labels]] = {}

    def price(self, prices: Prices, effort: Effort) -> Priced:
        parts = [self._price(index, prices, effort) for index in range(len(self.graphs))]
        columns, least, exact = zip(*parts, strict=True)
        return Priced(joined(columns), np.concatenate(least), all(exact))

    def tighten(self, used: Columns) -> bool:
        """Forbid what these routes do that no real route can. Says whether anything changed."""
        tracked = [graphs.track_what_binds(used.paths[used.networks == i]) for i, graphs in enumerate(self.graphs)]
        return forbid_circles(self.near, used.paths) or any(tracked)

    def allows(self, columns: Columns) -> Mask:
        kept = allowed(self.near, columns.paths)
        for index, graphs in enumerate(self.graphs):
            kept[columns.networks == index] &= graphs.allow(columns.paths[columns.networks == index])
        return kept

    def narrow(self, prices: Prices, below: float, room: int) -> Columns | None:
        """Every route with a reduced cost `below`, if their paths fit the `room`. Other legs are dropped for good."""
        parts = []
        for index, graphs in enumerate(self.graphs):
            costs = self.relaxation.costs[index] + prices.tolls
            forward, backward = graphs.both_ways(costs, prices.prizes[index], graphs.possible)
            (outward, homeward), found = self._sides(forward, prices), self._findings()
            # Each sweep is pruned by the one before. The last marks every leg that is on such a route.
            sweeps = (
                (backward, homeward, forward, outward, DROP, SLACK - graphs.middle),
                (forward, outward, backward, homeward, PRUNE, graphs.middle),
                (backward, homeward, forward, outward, PRUNE, -np.inf),
            )
            for graph, side, other_graph, other, action, middle in sweeps:
                found.useful[:] = False
                task = Task(action, float(middle), float(below), True, self._halted)
                made = self._sweep(graph, side, other_graph, other, prices, task, found)
                if made == ENDLESS:
                    graphs.track_stops()
                    return self.narrow(prices, below, room)
                if made < 0:
                    return None
            graphs.possible = found.useful.reshape(costs.shape)
            if room > 0:
                forward, _ = graphs.both_ways(costs, prices.prizes[index], graphs.possible, in_full=True)
                paths, labels = self._list(index, forward, homeward, backward, prices, below, room)
                room = room - labels if labels >= 0 else 0
                parts += [self.relaxation.columns(index, paths)] if labels >= 0 else []
        return joined(parts) if len(parts) == len(self.graphs) else None

    def _price(self, index: int, prices: Prices, effort: Effort) -> Priced:
        graphs, costs, prizes = self.graphs[index], self.relaxation.costs[index] + prices.tolls, prices.prizes[index]
        legs = graphs.possible if effort == Effort.EXACT else self._few_legs(graphs.possible, costs, prizes)
        forward, backward = graphs.both_ways(costs, prizes, legs)
        (outward, homeward), found = self._sides(forward, prices), self._findings()
        task = Task(DROP, float(SLACK - graphs.middle), 0.0, effort > Effort.QUICK, self._halted)
        back = out = self._sweep(backward, homeward, forward, outward, prices, task, found)
        if back >= 0:
            task = task._replace(action=JOIN, middle=float(graphs.middle))
            out = self._sweep(forward, outward, backward, homeward, prices, task, found)
        if out == ENDLESS:
            graphs.track_stops()
            return self._price(index, prices, effort)
        if effort > Effort.QUICK:
            graphs.balance(0 if back < 0 else self._room if out < 0 else out, self._room if back < 0 else back)
        best = np.argsort(found.costs, kind="stable")[: min(ROUTES_A_NETWORK, int((found.costs < 0).sum()))]
        paths = _paths(outward.labels, found.halves[best, 0], homeward.labels, found.halves[best, 1])
        exact = effort == Effort.EXACT and out >= 0
        return Priced(self.relaxation.columns(index, paths), found.costs.min(keepdims=True), exact)

    def _few_legs(self, possible: Mask, costs: Floats, prizes: Floats) -> Mask:
        customers = self.relaxation.customers
        reduced = np.where(possible, costs - (prizes + prizes[:, None]) / 2, np.inf)[customers, customers]
        few, kept = min(FEW_LEGS, len(reduced) - 1), possible.copy()
        best_out, best_in = np.partition(reduced, few, axis=1)[:, [few]], np.partition(reduced, few, axis=0)[few]
        kept[customers, customers] &= (reduced <= best_out) | (reduced <= best_in)
        return kept

    def _sides(self, graph: Graph, prices: Prices) -> list[Side]:
        shape, nodes = (graph.uses.shape[1], prices.penalties.members.shape[1]), self.relaxation.nodes
        if shape not in self._stores:
            self._stores = {shape: [new_labels(self._room, *shape) for _ in range(2)]}
        return [
            Side(labels, settled, np.zeros(nodes, np.int32), np.empty((nodes, BUCKETS)))
            for labels, settled in zip(self._stores[shape], self._settled, strict=True)
        ]

    def _findings(self) -> Findings:
        return Findings(np.zeros(SLOTS), np.zeros((SLOTS, 2), np.int32), np.zeros(self.relaxation.nodes**2, dtype=bool))

    def _sweep(
        self, graph: Graph, side: Side, other_graph: Graph, other: Side, prices: Prices, task: Task, found: Findings
    ) -> int:
        side.counts[:], side.floors[:] = 0, np.inf
        queue = Queue(self._heap, np.full(side.floors.shape, -1, np.int32))
        made = labelling.sweep(graph, self.near, prices.penalties, side, other, other_graph, queue, task, found)
        self.labels += self._room if made == labelling.OVERFLOW else max(made, 0)
        return made

    def _list(
        self, index: int, graph: Graph, ends: Side, ends_graph: Graph, prices: Prices, below: float, room: int
    ) -> tuple[Paths, int]:
        nodes, costs = self.relaxation.nodes, self.relaxation.costs[index].ravel()
        room = min(room, self._room) + nodes + 1
        labels = new_labels(room, graph.uses.shape[1], prices.penalties.members.shape[1])
        visited, chains = np.zeros((room, nodes // 64 + 1), np.int64), np.full(1 << room.bit_length(), -1, np.int32)
        listing = Listing(labels, visited, np.zeros(room), np.zeros(room, np.int64), chains, np.empty(room, np.int32))
        made = list_routes(
            graph, costs, self.near, prices.penalties, ends, ends_graph, listing, float(below), self.relaxation.exact,
            self._halted,
        )  # fmt: skip
        whole = (labels.node[: max(made, 0)] >= graph.first_end) & (listing.paid[: max(made, 0)] < np.inf)
        return _paths(labels, np.flatnonzero(whole)), made


def _paths(
    outward: Labels,
    heads: NDArray[np.integer],
    homeward: Labels | None = None,
    tails: NDArray[np.integer] | None = None,
) -> Paths:
    """The nodes up to each of the `heads`, and then on from each of the `tails`."""
    middles = outward.stops[heads]
    lengths = middles + 1 if homeward is None else middles + 2 + homeward.stops[tails]
    paths = np.zeros((len(heads), lengths.max(initial=3)), np.int16)
    for labels, at, places, step in ((outward, heads, middles, -1), (homeward, tails, middles + 1, 1)):
        rows = np.arange(len(heads))
        while labels is not None and at is not None and len(at):
            paths[rows, places] = labels.node[at]
            on = labels.parent[at] >= 0
            rows, at, places = rows[on], labels.parent[at][on], places[on] + step
    return paths
