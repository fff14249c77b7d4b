"""Which customers a path remembers. They start as the nearest, and grow wherever the solution runs in a circle."""

from collections.abc import Iterator

import numpy as np

from crpso.solvers.bound.kernels.labels import Neighbourhoods
from crpso.solvers.bound.relaxation import Paths, Relaxation, nodes_of
from crpso.solvers.proving.goals import Mask

FIRST_SIZE = 8
MOST_SIZE = 32


def nearest_neighbourhoods(relaxation: Relaxation) -> Neighbourhoods:
    nodes, customers = relaxation.nodes, relaxation.customers
    near = Neighbourhoods(
        np.zeros((nodes, MOST_SIZE), np.int32), np.zeros(nodes, np.int32), np.full((nodes, nodes), -1, np.int8)
    )
    apart = np.min([np.where(n.possible, n.distance, np.inf) for n in relaxation.networks], axis=0)
    apart = np.minimum(apart, apart.T)[customers, customers]
    np.fill_diagonal(apart, -1)
    for node, nearest in enumerate(1 + np.argsort(apart, axis=1, kind="stable")[:, :FIRST_SIZE], 1):
        for neighbour in nearest.tolist():
            _remember(near, node, neighbour)
    return near


def forbid_circles(near: Neighbourhoods, paths: Paths) -> bool:
    """The shortest circles of each path. Says whether any neighbourhood grew."""
    before = near.sizes.sum()
    for path in paths[has_circle(paths)]:
        circles = sorted(_circles(nodes_of(path)), key=lambda circle: len(circle[1]))
        for customer, between in circles:
            if len(between) <= max(5, len(circles[0][1])) and near.sizes[between].max() < MOST_SIZE:
                for node in between:
                    _remember(near, node, customer)
    return bool(near.sizes.sum() > before)


def allowed(near: Neighbourhoods, paths: Paths) -> Mask:
    """The paths that come back to a customer only once it is forgotten."""
    kept = np.ones(len(paths), dtype=bool)
    for row in np.flatnonzero(has_circle(paths)):
        kept[row] = all(near.place[between, customer].min() < 0 for customer, between in _circles(nodes_of(paths[row])))
    return kept


def has_circle(paths: Paths) -> Mask:
    ordered = np.sort(paths, axis=1)
    return ((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] > 0)).any(axis=1)


def _circles(nodes: list[int]) -> Iterator[tuple[int, list[int]]]:
    seen: dict[int, int] = {}
    for index, node in enumerate(nodes):
        if node in seen:
            yield node, nodes[seen[node] + 1 : index]
        seen[node] = index


def _remember(near: Neighbourhoods, node: int, customer: int) -> None:
    if near.place[node, customer] < 0:
        near.neighbours[node, near.sizes[node]], near.place[node, customer] = customer, near.sizes[node]
        near.sizes[node] += 1
