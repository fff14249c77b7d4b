"""The linear program over the routes found so far, on HiGHS."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import highspy
import numpy as np
from scipy import sparse

from crpso.model.travel import Floats
from crpso.solvers.bound.cuts import Cut, coefficients
from crpso.solvers.bound.kernels.labels import Penalties, penalties_of
from crpso.solvers.bound.relaxation import SCALE, Columns, Relaxation, joined
from crpso.solvers.highs import Highs
from crpso.solvers.proving.goals import Mask

NEGLIGIBLE = 1e-6
PRIMAL_SIMPLEX, DUAL_SIMPLEX = 4, 1
Status = highspy.HighsModelStatus


class Prices(NamedTuple):
    """Duals, as a route meets them. Its reduced cost is its cost with `tolls` and `penalties`, less `prizes`."""

    prizes: Floats  # by network and node
    tolls: Floats  # by leg
    penalties: Penalties


class Master:
    """Its first columns are no routes: one stands for any whole plan at a high cost, so that there is always a
    solution; then, for each customer, one leaves it out, and two keep its dual inside a box."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self.limits, self.cuts = relaxation, relaxation.limits, list[Cut]()
        self.columns = relaxation.columns(0, np.zeros((0, 3), np.int16))
        self.value, self.duals, self.shares, self.leans_on_box = 0.0, np.zeros(0), np.zeros(0), False
        self._highs = Highs(presolve="off", simplex_scale_strategy=0)
        self._stops, self._simplex = relaxation.first_end - 1, PRIMAL_SIMPLEX
        self._first_route = 1 + 3 * self._stops
        lower = np.full(len(self.limits), -np.inf)
        lower[relaxation.customers] = 1
        self._add_rows(sparse.csr_array((len(lower), 0)), lower, self.limits)
        visits = np.eye(len(lower), self._stops, -1)
        self._add_columns(np.array([1.01 * SCALE]), visits.sum(axis=1, keepdims=True), 1)
        self._add_columns(
            np.where(relaxation.required, 0, relaxation.charges), relaxation.left_out, ~relaxation.required
        )
        self._add_columns(np.zeros(2 * self._stops), np.hstack([visits, -visits]), 0)

    def solve(self) -> bool:
        self._highs.setOptionValue("simplex_strategy", self._simplex)
        self._highs.run()
        if self._highs.getModelStatus() != Status.kOptimal:
            self._highs.clearSolver()
            self._highs.setOptionValue("simplex_strategy", DUAL_SIMPLEX)
            self._highs.run()
        self._simplex = PRIMAL_SIMPLEX
        if self._highs.getModelStatus() != Status.kOptimal:
            return False
        solution, customers = self._highs.getSolution(), self.relaxation.customers
        values, duals = np.array(solution.col_value), np.array(solution.row_dual)
        self.value, self.duals, self.shares = (
            self._highs.getObjectiveValue(),
            duals.clip(max=0),
            values[self._first_route :],
        )
        self.duals[customers] = duals[customers]
        self.leans_on_box = values[1 + self._stops : self._first_route].max() > NEGLIGIBLE
        return True

    def box(self, centre: Floats, width: float) -> None:
        """Keep the customers' duals within this width of the centre's (Marsten, Hogan and Blankenship, 1975)."""
        count, middle = 2 * self._stops, centre[self.relaxation.customers]
        indices = np.arange(1 + self._stops, self._first_route, dtype=np.int32)
        self._highs.changeColsCost(count, indices, np.concatenate([middle + width, width - middle]))
        self._highs.changeColsBounds(count, indices, np.zeros(count), np.full(count, np.inf))

    def prices(self, duals: Floats) -> Prices:
        relaxation, first_cut = self.relaxation, len(self.relaxation.limits)
        prizes = np.tile(duals[: relaxation.nodes], (len(relaxation.networks), 1))
        prizes[:, 0] = duals[:first_cut] @ relaxation.departures
        binding = [(cut, dual) for cut, dual in zip(self.cuts, duals[first_cut:].tolist(), strict=True) if dual]
        tolls = np.zeros((relaxation.nodes, relaxation.nodes))
        for cut, dual in binding:
            if cut.memory is None:
                tolls[:, cut.members] += dual * ~cut.members[:, None]
        rows = [(cut.members, cut.memory, -dual) for cut, dual in binding if cut.memory is not None]
        return Prices(prizes, tolls, penalties_of(rows, relaxation.nodes))

    def add(self, columns: Columns, most: int | None = None) -> int:
        """All of them, or at `most` so many of those that would lower the last solution's cost. Gives the number."""
        matrix = self._matrix(columns)
        if most is not None:
            reduced = columns.costs - np.einsum("r,rc->c", self.duals, matrix)
            best = np.argsort(reduced, kind="stable")[: min(most, int((reduced < -NEGLIGIBLE).sum()))]
            columns, matrix = columns.only(best), matrix[:, best]
        if len(columns.costs):
            self._add_columns(columns.costs, matrix, np.inf)
            self.columns = joined([self.columns, columns])
            self.shares = np.concatenate([self.shares, np.zeros(len(columns.costs))])
        return len(columns.costs)

    def keep(self, kept: Mask) -> None:
        if not kept.all():
            dropped = (self._first_route + np.flatnonzero(~kept)).astype(np.int32)
            self._highs.deleteCols(len(dropped), dropped)
            self.columns, self.shares = self.columns.only(kept), self.shares[kept]

    def thin_out(self, most: int) -> None:
        """Just after a solution: if there are more routes, keep the half with the lowest reduced costs."""
        if len(self.shares) > most:
            reduced = np.array(self._highs.getSolution().col_dual)[self._first_route :]
            self.keep(reduced <= max(np.partition(reduced, most // 2)[most // 2], NEGLIGIBLE))

    def add_cuts(self, cuts: Sequence[Cut]) -> None:
        limits = np.array([cut.limit for cut in cuts], dtype=float)
        matrix = np.zeros((len(cuts), self._first_route + len(self.columns.costs)))
        matrix[:, 0], matrix[:, self._first_route :] = limits.clip(max=0), coefficients(cuts, self.columns.paths)
        self._add_rows(sparse.csr_array(matrix), np.full(len(cuts), -np.inf), limits)
        self.cuts, self.limits = [*self.cuts, *cuts], np.concatenate([self.limits, limits])
        self.duals, self._simplex = np.concatenate([self.duals, np.zeros(len(cuts))]), DUAL_SIMPLEX

    def drop_idle_cuts(self) -> None:
        """Just after a solution."""
        first_cut = len(self.relaxation.limits)
        idle = np.array(self._highs.getSolution().row_value) < self.limits - 1e-3
        idle[:first_cut] = False
        self._highs.deleteRows(int(idle.sum()), np.flatnonzero(idle).astype(np.int32))
        self.cuts = [cut for cut, slack in zip(self.cuts, idle[first_cut:], strict=True) if not slack]
        self.limits, self.duals = self.limits[~idle], self.duals[~idle]

    def choose_whole(self, most: float, seconds: float, go_on: Callable[[], bool]) -> tuple[float, Columns | None]:
        """A bound on the choices of whole routes that cost up to `most`, and the best one found."""
        highs, count = self._highs, self._highs.getNumCol()
        highs.changeColBounds(0, 0, 0)
        whole = np.full(count, highspy.HighsVarType.kInteger.value, np.uint8)
        highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), whole)
        options = {"objective_bound": most, "time_limit": max(0.0, seconds), "mip_rel_gap": 0.0}
        options |= {
            f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
        }
        for name, value in options.items():
            highs.setOptionValue(name, value)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(not go_on()))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible and info.objective_function_value <= most
        choice = (
            self.columns.only(np.array(highs.getSolution().col_value)[self._first_route :] > 0.5) if found else None
        )
        if status in (Status.kInfeasible, Status.kObjectiveBound) or (status == Status.kOptimal and not found):
            return np.inf, None
        trusted = status in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt)
        return min(info.mip_dual_bound, most) if trusted else -np.inf, choice

    def _matrix(self, columns: Columns) -> Floats:
        matrix = self.relaxation.departures[:, columns.networks]
        routes, places = np.nonzero(columns.paths)
        np.add.at(matrix, (columns.paths[routes, places], routes), 1)
        return np.vstack([matrix, coefficients(self.cuts, columns.paths)])

    def _add_columns(self, costs: Floats, matrix: Floats, upper: float | Mask) -> None:
        columns, rows = np.nonzero(matrix.T)
        starts = np.searchsorted(columns, np.arange(len(costs))).astype(np.int32)
        bounds = np.zeros(len(costs)), np.full(len(costs), upper, dtype=float)
        self._highs.addCols(len(costs), costs, *bounds, len(rows), starts, rows.astype(np.int32), matrix[rows, columns])

    def _add_rows(self, matrix: sparse.csr_array, lower: Floats, upper: Floats) -> None:
        starts, indices = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        self._highs.addRows(len(lower), lower, upper, matrix.nnz, starts, indices, matrix.data)
