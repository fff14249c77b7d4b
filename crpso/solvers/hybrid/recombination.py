"""Picks a cheaper set of logged routes that serves every customer once (set partitioning)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crpso.model.travel import Floats
from crpso.solvers.hybrid.candidate import Candidate, Integers, vehicles_of
from crpso.solvers.hybrid.partitioning import Partitioning, Relaxation, relax
from crpso.solvers.kernels.instance import Instance, Records
from crpso.solvers.kernels.route_log import RELOADS, RouteLog
from crpso.solvers.solution import Solution, solution_from

# Returns the routes of a cover that costs less than the given cost, if it finds one before it is stopped.
CoverSearch = Callable[[Partitioning, Relaxation, float, Callable[[], bool]], Integers | None]


class Cover(NamedTuple):
    solution: Solution
    whole: bool  # otherwise it is rounded, and leaves some customers out


def best_cover(
    instance: Instance,
    pool: RouteLog,
    leader: Candidate,
    search: CoverSearch,
    stopped: Callable[[], bool],
    rounding: bool = False,
) -> Cover | None:
    """A plan of the pool's routes that serves the leader's customers more cheaply, if one is found.

    Failing that, `rounding` gives the routes that the linear relaxation likes best, which may lead somewhere new.
    """
    if stopped() or not pool.used[0]:
        return None
    entries, n = pool.entries[: pool.used[0]], instance.customers
    matrix, optional = _constraints(instance, pool, entries), instance.places["penalty"][:n] < np.inf
    needed = (vehicles_of(leader.solution) >= 0) & ~optional
    # A route earns the penalties that it avoids.
    penalties = np.where(optional, instance.places["penalty"][:n], 0.0)
    costs, to_beat = entries["cost"] - penalties @ matrix[:n], leader.cost - penalties.sum() - 1e-6
    partitioning = Partitioning(matrix, costs, _limits(instance), needed)
    relaxation = relax(partitioning)
    if relaxation is None or relaxation.cost >= to_beat:
        return None
    chosen = search(partitioning, relaxation, to_beat, stopped)
    if chosen is not None:
        return Cover(_solution(instance, pool, entries[chosen]), whole=True)
    if rounding:
        return Cover(_solution(instance, pool, entries[_rounded(partitioning, relaxation.shares)]), whole=False)
    return None


def _rounded(partitioning: Partitioning, shares: Floats) -> list[int]:
    """The routes with the largest shares that fit together. They leave some customers out."""
    matrix, room, chosen = partitioning.matrix, partitioning.limits.copy(), []
    for route in np.argsort(shares, kind="stable")[::-1][: np.count_nonzero(shares > 1e-6)].tolist():
        rows = matrix.indices[matrix.indptr[route] : matrix.indptr[route + 1]]
        if room[rows].all():
            room[rows] -= 1
            chosen.append(route)
    return chosen


def _limits(instance: Instance) -> Floats:
    n = instance.customers
    return np.concatenate(
        [np.ones(n), instance.places["slots"][n : instance.depot], np.bincount(instance.vehicles["kind"])]
    )


def _constraints(instance: Instance, pool: RouteLog, entries: Records) -> sparse.csc_array:
    columns, sizes = np.arange(len(entries)), entries["size"]
    stops = (pool.stops[: pool.used[1]] % RELOADS)[
        np.repeat(entries["start"] - (sizes.cumsum() - sizes), sizes) + np.arange(sizes.sum())
    ]
    rows = np.concatenate([stops, entries["yard"], instance.depot + entries["kind"]])
    shape = (instance.depot + instance.vehicles["kind"].max() + 1, len(entries))
    return sparse.csc_array(
        (np.ones(len(rows)), (rows, np.concatenate([np.repeat(columns, sizes), columns, columns]))), shape
    )


def _solution(instance: Instance, pool: RouteLog, chosen: Records) -> Solution:
    kinds = instance.vehicles["kind"]
    free = {kind: iter(np.flatnonzero(kinds == kind).tolist()) for kind in np.unique(chosen["kind"])}
    logged = [pool.stops[entry["start"] : entry["start"] + entry["size"]].tolist() for entry in chosen]
    routes = [
        (next(free[entry["kind"]]), [stop % RELOADS for stop in stops], entry["yard"])
        for entry, stops in zip(chosen, logged, strict=True)
    ]
    return solution_from(instance, routes, [stop - RELOADS for stops in logged for stop in stops if stop >= RELOADS])
