"""The networks of all vehicle types as one list of legs, each of which is a binary x or Y of the model."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from crpso.model import Problem, Route
from crpso.model.travel import Floats
from crpso.solvers.proving.goals import Mask
from crpso.solvers.proving.network import Network, networks_of, path_of, routes_along

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Arcs:
    """A vehicle of the network at index `kind` drives from `tail` to `head`."""

    problem: Problem
    networks: list[Network]
    kind: Indices
    tail: Indices
    head: Indices

    @property
    def nodes(self) -> int:
        return len(self.networks[0].possible)

    @property
    def first_end(self) -> int:
        return len(self.problem.customers) + 1

    @property
    def starts(self) -> Mask:
        return self.tail == 0

    @property
    def ends(self) -> Mask:
        return self.head >= self.first_end

    @property
    def between_customers(self) -> Mask:
        return ~self.starts & ~self.ends

    @cached_property
    def busy(self) -> Floats:
        return self.each(lambda network: network.busy)

    @cached_property
    def elapsed(self) -> Floats:
        return self.each(lambda network: network.elapsed)

    @cached_property
    def costs(self) -> Floats:
        """With the waiting that cannot be avoided, and no other."""
        return self.each(lambda network: network.costs(network.elapsed))

    def each(self, table: Callable[[Network], Floats]) -> Floats:
        return np.array([table(network) for network in self.networks])[self.kind, self.tail, self.head]

    def by_kind(self, field: str) -> Floats:
        return np.array([getattr(network.kind, field) for network in self.networks], dtype=float)

    def loads(self) -> list[tuple[Floats, Floats]]:
        """What each node takes of each load, and each type's limit."""
        by_load = zip(*(network.loads for network in self.networks), strict=True)
        return [(loads[0].amounts, np.array([load.limit for load in loads], dtype=float)) for loads in by_load]

    def keeping(self, chosen: Mask) -> "Arcs":
        return replace(self, kind=self.kind[chosen], tail=self.tail[chosen], head=self.head[chosen])

    def driven_by(self, routes: Iterable[Route]) -> Mask:
        kinds = [network.kind for network in self.networks]
        driven = np.zeros((len(kinds), self.nodes, self.nodes), dtype=bool)
        for route in routes:
            for tail, head in pairwise(path_of(self.problem, route.stops, route.yard)):
                driven[kinds.index(self.problem.vehicles[route.vehicle - 1]), tail, head] = True
        return driven[self.kind, self.tail, self.head]

    def routes(self, driven: Mask) -> list[Route]:
        """The paths that leave the depot."""
        successor = dict(zip(self.tail[driven].tolist(), self.head[driven].tolist(), strict=True))
        paths = []
        for arc in np.flatnonzero(driven & self.starts):
            path = [0, int(self.head[arc])]
            while path[-1] < self.first_end:
                path.append(successor[path[-1]])
            paths.append((self.networks[self.kind[arc]].kind, path))
        return routes_along(self.problem, paths)


def arcs_of(problem: Problem, margins: Floats | None = None) -> Arcs:
    networks = networks_of(problem, margins)
    return Arcs(problem, networks, *np.nonzero([network.possible for network in networks]))
