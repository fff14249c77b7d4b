"""A network as the labelling sees it: its resources, and the legs that may still be in a better plan."""

from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.bound.kernels.labels import BUCKETS, EARLIEST, LATEST, PAUSES, RESUMES, Graph
from crpso.solvers.bound.relaxation import Paths
from crpso.solvers.proving.goals import Mask
from crpso.solvers.proving.network import SLACK, Network


class Resource(NamedTuple):
    uses: Floats  # by leg
    windows: Floats  # by node, and EARLIEST to LATEST


class Graphs:
    """Only the `tracked` resources bind a path. Most never do, and each one makes far more labels, so the tightest is
    tracked from the start, and another only once a route of the solution runs over it."""

    def __init__(self, network: Network, first_end: int) -> None:
        self.possible, self._first_end = network.possible.copy(), first_end
        self.resources = _resources(network)
        self._stops = 1
        room = [self._stops_within(resource) for resource in self.resources]
        room[0] /= 2  # windows bind more than their width shows, as they differ
        self.tracked = [int(np.argmin(room))]
        first = self.resources[self.tracked[0]].windows[self.possible.any(axis=0) | self.possible.any(axis=1)]
        self.lowest = float(first[:, EARLIEST].min()) if len(first) else 0.0
        self.highest = float(first[:, LATEST].max()) if len(first) else 1.0
        self.middle = (self.lowest + self.highest) / 2
        self._stacked: tuple[list[int], Floats, Floats] = [], np.zeros(0), np.zeros(0)

    def both_ways(self, costs: Floats, prizes: Floats, legs: Mask, in_full: bool = False) -> tuple[Graph, Graph]:
        """Forwards and backwards. `in_full` adds the resources that are not tracked."""
        chosen = self.tracked + [index for index in range(len(self.resources)) if in_full and index not in self.tracked]
        if chosen != self._stacked[0]:
            uses = np.stack([self.resources[index].uses for index in chosen], axis=-1).reshape(-1, len(chosen))
            windows = np.stack([self.resources[index].windows for index in chosen], axis=1)
            self._stacked = chosen, np.ascontiguousarray(uses), np.ascontiguousarray(windows)
        (_, uses, windows), nodes, first_end = self._stacked, len(prizes), self._first_end
        step = BUCKETS / (self.highest - self.lowest)

        def graph(starts: range, legs: Mask, windows: Floats, strides: tuple[int, int], lowest: float) -> Graph:
            successors = np.ascontiguousarray(np.argsort(~legs, axis=1, kind="stable"), np.int32)
            return Graph(
                np.array(starts, np.int32), successors, legs.sum(axis=1, dtype=np.int32), costs.ravel(), prizes, uses,
                windows, *strides, first_end, float(lowest), float(step),
            )  # fmt: skip

        turned = np.ascontiguousarray(-windows[:, :, ::-1])
        forward = graph(range(1), legs, windows, (nodes, 1), self.lowest)
        return forward, graph(range(first_end, nodes), legs.T, turned, (1, nodes), -self.highest)

    def balance(self, forward_labels: int, backward_labels: int) -> None:
        lead = (forward_labels - backward_labels) / (forward_labels + backward_labels)
        self.middle -= 0.05 * lead * (self.middle - self.lowest if lead > 0 else self.highest - self.middle)

    def track_stops(self) -> None:
        """For paths that would circle without end, at no cost in any other resource."""
        if self._stops not in self.tracked:
            self.tracked = [*self.tracked, self._stops]

    def track_what_binds(self, paths: Paths) -> bool:
        """The resource that most of these paths run over, if there is one."""
        over = [0 if i in self.tracked else (~_keep(paths, each)).sum() for i, each in enumerate(self.resources)]
        if max(over):
            self.tracked = [*self.tracked, int(np.argmax(over))]
        return bool(max(over))

    def allow(self, paths: Paths) -> Mask:
        kept = (self.possible[paths[:, :-1], paths[:, 1:]] | (paths[:, 1:] == 0)).all(axis=1)
        return np.logical_and.reduce([kept, *(_keep(paths, self.resources[index]) for index in self.tracked)])

    def _stops_within(self, resource: Resource) -> float:
        """Roughly how many stops fit into a customer's window."""
        reached = np.flatnonzero(self.possible[:, : self._first_end].any(axis=0))
        least = np.where(self.possible, resource.uses, np.inf)[:, reached].min(axis=0).sum()
        room = (resource.windows[reached, LATEST] - resource.windows[reached, EARLIEST]).sum()
        return float(room / least) if least else np.inf


def _resources(network: Network) -> list[Resource]:
    """Time, the stops, and then every other that has a limit."""
    shape, (*loads, stops), kind = network.possible.shape, network.loads, network.kind
    limited = [(stops.amounts, stops.limit), *(load for load in loads if load.limit < load.amounts.sum())]
    limited += [
        pair for pair in ((network.distance, kind.max_distance), (network.elapsed, kind.max_shift)) if pair[1] < np.inf
    ]
    slack = np.array([0, SLACK, 0, SLACK])
    resources = [Resource(network.busy, np.array(network.times).T + slack)]
    for uses, limit in limited:
        resources.append(
            Resource(np.broadcast_to(uses, shape), np.tile(slack + np.array([0, limit, 0, limit]), (shape[0], 1)))
        )
    return resources


def _keep(paths: Paths, resource: Resource) -> Mask:
    values, kept = np.full(len(paths), resource.windows[0, EARLIEST]), np.ones(len(paths), dtype=bool)
    for tails, heads in zip(paths.T, paths.T[1:], strict=False):
        windows = resource.windows[heads]
        values = np.maximum(values + resource.uses[tails, heads], windows[:, EARLIEST])
        values = np.where(values > windows[:, PAUSES], np.maximum(values, windows[:, RESUMES]), values)
        kept &= (values <= windows[:, LATEST]) | (heads == 0)
    return kept
