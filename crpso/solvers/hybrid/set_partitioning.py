"""Picks the cheapest set of logged routes that serves every customer once (set partitioning, on HiGHS)."""

from collections.abc import Callable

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
MOST_NODES = 30  # a limit on work, not on time, so that a seed gives one plan


def best_cover(instance: Instance, pool: RouteLog, leader: Candidate, stopped: Callable[[], bool]) -> Solution | None:
    """A plan of the pool's routes that serves the leader's customers more cheaply, if one is found."""
    if stopped() or not pool.used[0]:
        return None
    entries, n = pool.entries[: pool.used[0]], instance.customers
    matrix, optional = _constraints(instance, pool, entries), instance.places["penalty"][:n] < np.inf
    needed = (vehicles_of(leader.solution) >= 0) & ~optional
    # A route earns the penalties that it avoids.
    penalties = np.where(optional, instance.places["penalty"][:n], 0.0)
    costs, to_beat = entries["cost"] - penalties @ matrix[:n], leader.cost - penalties.sum() - 1e-6
    relaxed = _solve(instance, matrix, needed, costs, None, stopped)
    room = to_beat - relaxed.getObjectiveValue()
    if relaxed.getModelStatus() != highspy.HighsModelStatus.kOptimal or room <= 0:
        return None
    solution = relaxed.getSolution()
    shares, reduced_costs = np.array(solution.col_value), np.array(solution.col_dual)
    if np.abs(shares - shares.round()).max() > 1e-6:
        # A route whose reduced cost is above the room left is in no cheaper plan.
        most = max(MOST_WHOLE_COLUMNS, COLUMNS_A_ROUTE * int(in_use(leader.solution).sum()))
        promising = np.argsort(reduced_costs, kind="stable")[: min(most, int((reduced_costs < room).sum()))]
        entries = entries[promising]
        exact = _solve(instance, matrix[:, promising], needed, costs[promising], to_beat, stopped)
        if not exact.getSolution().value_valid or exact.getObjectiveValue() >= to_beat:
            return None
        shares = np.array(exact.getSolution().col_value)
    return _solution(instance, pool, entries[shares > 0.5])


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


def _solve(
    instance: Instance,
    matrix: sparse.csc_array,
    needed: NDArray[np.bool_],
    costs: Floats,
    whole_below: float | None,
    stopped: Callable[[], bool],
) -> highspy.Highs:
    """The linear relaxation, or with `whole_below` the integer problem under that cost."""
    n, model = instance.customers, highspy.HighsLp()
    model.num_row_, model.num_col_ = matrix.shape
    model.col_cost_, model.col_lower_, model.col_upper_ = (
        costs.copy(),
        np.zeros(len(costs)),
        np.full(len(costs), np.inf),
    )
    model.row_lower_ = np.concatenate([needed, np.zeros(matrix.shape[0] - n)])
    limits = [np.ones(n), instance.places["slots"][n : instance.depot], np.bincount(instance.vehicles["kind"])]
    model.row_upper_ = np.concatenate(limits)
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
    options: dict[str, bool | int | float | str] = {"presolve": "off"}
    if whole_below is not None:
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(costs)
        options |= {"objective_bound": whole_below, "mip_max_nodes": MOST_NODES, "mip_rel_gap": 0.0}
        options |= {
            f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
        }
        options |= {"mip_allow_restart": False, "mip_detect_symmetry": False, "mip_pscost_minreliable": 0}
    highs = Highs(**options)
    if whole_below is not None:
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stopped()))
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
