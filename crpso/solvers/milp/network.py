"""The legs that each vehicle type could drive, and when each customer could be served.

Node 0 is the depot, nodes 1 to n are the customers, and the rest are the ends: the yards, the depot again, or, for
open routes, one end that is no way off. Nothing here assumes the triangle inequality.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model import Problem, Route, VehicleType, Window
from crpso.model.schedule import TOLERANCE
from crpso.model.travel import Floats

Indices = NDArray[np.intp]


class Arcs(NamedTuple):
    """One for each binary x or Y of the model: a vehicle of type `kind` drives from `tail` to `head`."""

    kind: Indices
    tail: Indices
    head: Indices


class Resource(NamedTuple):
    """Something that adds up along a route: what each node takes of it, and each type's limit."""

    amounts: Floats
    limits: Floats


@dataclass(frozen=True)
class Network:
    """`busy[i, j]` is the service at i and the drive on to j. `earliest` and `latest` bound the start at a node."""

    problem: Problem
    kinds: tuple[VehicleType, ...]
    distance: Floats
    busy: Floats
    earliest: Floats
    latest: Floats
    resources: tuple[Resource, ...]
    arcs: Arcs

    @property
    def first_end(self) -> int:
        return len(self.problem.customers) + 1

    @property
    def costs(self) -> Floats:
        """Equation 4, with the last leg, and with w_k on the leg out of the depot."""
        kind, tail, head = self.arcs
        return self.distance[tail, head] + (tail == 0) * np.array([k.fixed_cost for k in self.kinds])[kind]

    def keeping(self, chosen: NDArray[np.bool_]) -> "Network":
        return replace(self, arcs=Arcs(*(values[chosen] for values in self.arcs)))

    def driven_by(self, routes: Iterable[Route]) -> NDArray[np.bool_]:
        node_of = {customer.id: node for node, customer in enumerate(self.problem.customers, 1)}
        end_of: dict[str | None, int] = {yard.id: end for end, yard in enumerate(self.problem.yards, self.first_end)}
        driven = np.zeros((len(self.kinds), *self.distance.shape), dtype=bool)
        for route in routes:
            kind = self.kinds.index(self.problem.vehicles[route.vehicle - 1])
            for tail, head in pairwise([0, *map(node_of.get, route.stops), end_of.get(route.yard, self.first_end)]):
                driven[kind, tail, head] = True
        return driven[self.arcs]

    def routes(self, driven: NDArray[np.bool_]) -> list[Route]:
        """The paths that leave the depot. Each takes the next free vehicle of its type."""
        problem, arcs = self.problem, list(zip(*(values[driven].tolist() for values in self.arcs), strict=True))
        successor = {tail: head for _, tail, head in arcs}
        free = [[k for k, its in enumerate(problem.vehicles, 1) if its == kind] for kind in self.kinds]
        routes = []
        for kind, node in ((kind, head) for kind, tail, head in arcs if tail == 0):
            stops = []
            while node < self.first_end:
                stops.append(problem.customers[node - 1].id)
                node = successor[node]
            yard = problem.yards[node - self.first_end].id if problem.end == "yard" else None
            routes.append(Route(free[kind].pop(0), tuple(stops), yard))
        return routes


def network_of(problem: Problem) -> Network:
    depot, customers = problem.origin, problem.customers
    ends = problem.yards if problem.end == "yard" else (depot,)
    first_end, places = len(customers) + 1, [depot, *customers, *ends]
    distance, duration = (matrix.copy() for matrix in problem.travel.table(places, places))
    any_time = (Window(depot.open),)
    windows = [any_time, *(c.windows or any_time for c in customers), *((Window(e.open, e.close),) for e in ends)]
    if problem.end == "open":
        distance[:, -1] = duration[:, -1] = 0.0
        windows[-1] = any_time

    def by_node(values: Iterable[float]) -> Floats:
        return np.array([0.0, *values, *[0.0] * len(ends)])

    busy = by_node(c.service for c in customers)[:, None] + duration
    busy[first_end:] = busy[:, 0] = busy[0, first_end:] = busy[np.isinf(distance)] = np.inf
    np.fill_diagonal(busy, np.inf)
    if problem.end == "yard":
        busy[:, [end for end, yard in enumerate(problem.yards, first_end) if not yard.slots]] = np.inf
    earliest, latest = _start_times(busy, windows, first_end)

    kinds = tuple(dict.fromkeys(kind for kind in problem.fleet if kind.count))
    limited = (
        Resource(by_node(c.demand for c in customers), np.array([kind.capacity for kind in kinds], dtype=float)),
        Resource(by_node(c.volume for c in customers), np.array([kind.volume for kind in kinds], dtype=float)),
        Resource(by_node(1 for _ in customers), np.array([kind.max_stops or math.inf for kind in kinds], dtype=float)),
    )
    resources = tuple(Resource(amounts, np.minimum(limits, amounts.sum())) for amounts, limits in limited)
    servable = earliest <= latest + TOLERANCE
    in_time = (earliest[:, None] + busy <= latest + TOLERANCE) & servable & servable[:, None]
    possible = np.array([in_time & (busy <= kind.max_shift + TOLERANCE) for kind in kinds])
    for amounts, limits in resources:
        possible &= amounts[:, None] + amounts <= limits[:, None, None] + TOLERANCE
    earliest = np.where(servable, earliest, depot.open)
    latest = np.where(servable, np.maximum(earliest, latest), depot.open)
    return Network(problem, kinds, distance, busy, earliest, latest, resources, Arcs(*np.nonzero(possible)))


def _start_times(busy: Floats, windows: list[tuple[Window, ...]], first_end: int) -> tuple[Floats, Floats]:
    """Shortest paths forward from the depot and back from the ends. The horizon stands in for the paper's M."""
    opens, pauses, resumes, closes = np.array([(*own[0], *own[-1]) for own in windows], dtype=float).T
    closes = np.minimum(closes, resumes.max() + np.where(np.isfinite(busy), busy, 0).max(axis=1).sum())
    earliest, latest = np.full(len(opens), np.inf), np.full(len(opens), -np.inf)
    earliest[0], latest[first_end:] = opens[0], closes[first_end:]
    for _ in range(first_end):
        before = earliest, latest
        starts = np.maximum(opens, (earliest[:, None] + busy).min(axis=0))
        starts = np.where(starts > pauses + TOLERANCE, np.maximum(starts, resumes), starts)
        earliest = np.minimum(earliest, np.where(starts <= closes + TOLERANCE, starts, np.inf))
        starts = np.minimum(closes, (latest - busy).max(axis=1))
        starts = np.where(starts < resumes - TOLERANCE, np.minimum(starts, pauses), starts)
        latest = np.maximum(latest, np.where(starts >= opens - TOLERANCE, starts, -np.inf))
        if np.array_equal(before, (earliest, latest)):
            break
    return earliest, latest
