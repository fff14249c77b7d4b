"""Picks the cheapest set of logged routes that serves every customer once (set partitioning, on HiGHS)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from crpso.model.travel import Floats
from crpso.solvers.highs import Highs
from crpso.solvers.hybrid.candidate import Candidate, in_use, vehicles_of
from crpso.solvers.kernels.instance import Instance, Records
from crpso.solvers.kernels.route_log import RELOADS, RouteLog
from crpso.solvers.solution import Solution, solution_from

MOST_WHOLE_COLUMNS = 300
COLUMNS_A_ROUTE = 5  # of the leader's, if that makes more
MOST_REGRETS = 2
MOST_NODES = 80  # a limit on work, not on time, so that a seed gives one plan


class Cover(NamedTuple):
    solution: Solution
    whole: bool  # otherwise it is rounded, and leaves some customers out


def best_cover(
    instance: Instance, pool: RouteLog, leader: Candidate, stopped: Callable[[], bool], rounding: bool = False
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
    relaxed = _relaxation(instance, matrix, needed, costs)
    room = to_beat - relaxed.getObjectiveValue()
    if relaxed.getModelStatus() != highspy.HighsModelStatus.kOptimal or room <= 0:
        return None
    # A route whose reduced cost is above the room left is in no cheaper plan.
    solution = relaxed.getSolution()
    reduced_costs = np.array(solution.col_dual) - np.array(solution.col_value)
    most = max(MOST_WHOLE_COLUMNS, COLUMNS_A_ROUTE * int(in_use(leader.solution).sum()))
    promising = np.argsort(reduced_costs, kind="stable")[: min(most, int((reduced_costs < room).sum()))]
    if not len(promising):
        return None
    chosen = _dive(_relaxation(instance, matrix[:, promising], needed, costs[promising]), to_beat, stopped)
    if chosen is not None:
        return Cover(_solution(instance, pool, entries[promising[chosen]]), whole=True)
    if rounding:
        return Cover(_solution(instance, pool, entries[_rounded(instance, matrix, solution.col_value)]), whole=False)
    return None


def _rounded(instance: Instance, matrix: sparse.csc_array, shares: Sequence[float]) -> list[int]:
    """The routes with the largest shares that fit together. They leave some customers out."""
    room, chosen = _limits(instance), []
    for route in np.argsort(shares, kind="stable")[::-1][: np.count_nonzero(np.greater(shares, 1e-6))].tolist():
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


def _dive(highs: Highs, to_beat: float, stopped: Callable[[], bool]) -> NDArray[np.bool_] | None:
    """Fix the route with the largest share until all are whole, and take back only a few such choices.

    HiGHS's own search may spend seconds on cuts at the root, and has no limit on that work.
    """
    best, nodes = None, 0

    def branch(regrets: int) -> None:
        nonlocal best, nodes, to_beat
        nodes += 1
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal or highs.getObjectiveValue() >= to_beat:
            return
        shares = np.array(highs.getSolution().col_value)
        split = np.abs(shares - shares.round()) > 1e-6
        if not split.any():
            best, to_beat = shares > 0.5, highs.getObjectiveValue() - 1e-6
            highs.setOptionValue("objective_bound", to_beat)
            return
        route = int(np.where(split, shares, 0).argmax())
        for share in (1, 0) if regrets else (1,):
            if nodes < MOST_NODES and not stopped():
                highs.changeColBounds(route, share, share)
                branch(regrets - 1 + share)
        highs.changeColBounds(route, 0, np.inf)

    highs.setOptionValue("objective_bound", to_beat)
    branch(MOST_REGRETS)
    return best


def _constraints(instance: Instance, pool: RouteLog, entries: Records) -> sparse.csc_array:
    """A row for each customer, each yard and each vehicle type, and a column for each route."""
    columns, sizes = np.arange(len(entries)), entries["size"]
    stops = (pool.stops[: pool.used[1]] % RELOADS)[
        np.repeat(entries["start"] - (sizes.cumsum() - sizes), sizes) + np.arange(sizes.sum())
    ]
    rows = np.concatenate([stops, entries["yard"], instance.depot + entries["kind"]])
    shape = (instance.depot + instance.vehicles["kind"].max() + 1, len(entries))
    return sparse.csc_array(
        (np.ones(len(rows)), (rows, np.concatenate([np.repeat(columns, sizes), columns, columns]))), shape
    )


def _relaxation(instance: Instance, matrix: sparse.csc_array, needed: NDArray[np.bool_], costs: Floats) -> Highs:
    """Solved."""
    n, model = instance.customers, highspy.HighsLp()
    model.num_row_, model.num_col_ = matrix.shape
    model.col_cost_, model.col_lower_, model.col_upper_ = (
        costs.copy(),
        np.zeros(len(costs)),
        np.full(len(costs), np.inf),
    )
    model.row_lower_ = np.concatenate([needed, np.zeros(matrix.shape[0] - n)])
    model.row_upper_ = _limits(instance)
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
    highs = Highs(presolve="off")
    highs.passModel(model)
    highs.run()
    return highs


def _solution(instance: Instance, pool: RouteLog, chosen: Records) -> Solution:
    kinds = instance.vehicles["kind"]
    free = {kind: iter(np.flatnonzero(kinds == kind).tolist()) for kind in np.unique(chosen["kind"])}
    logged = [pool.stops[entry["start"] : entry["start"] + entry["size"]].tolist() for entry in chosen]
    routes = [
        (next(free[entry["kind"]]), [stop % RELOADS for stop in stops], entry["yard"])
        for entry, stops in zip(chosen, logged, strict=True)
    ]
    return solution_from(instance, routes, [stop - RELOADS for stops in logged for stop in stops if stop >= RELOADS])
