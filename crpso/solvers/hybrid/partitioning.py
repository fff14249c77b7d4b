"""The set partitioning problem of a pool's routes, and its linear relaxation on HiGHS."""

from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from crpso.model.travel import Floats
from crpso.solvers.highs import Highs
from crpso.solvers.hybrid.candidate import Integers


class Partitioning(NamedTuple):
    """A row for each customer, each yard and each vehicle type, and a column for each route."""

    matrix: sparse.csc_array
    costs: Floats
    limits: Floats
    needed: NDArray[np.bool_]  # for each customer; the others may be left out

    def among(self, routes: Integers) -> "Partitioning":
        return self._replace(matrix=self.matrix[:, routes], costs=self.costs[routes])

    def relaxed(self) -> Highs:
        """Solved."""
        matrix, model = self.matrix, highspy.HighsLp()
        model.num_row_, model.num_col_ = matrix.shape
        model.col_cost_ = self.costs.copy()
        model.col_lower_, model.col_upper_ = np.zeros(len(self.costs)), np.full(len(self.costs), np.inf)
        model.row_lower_ = np.concatenate([self.needed, np.zeros(len(self.limits) - len(self.needed))])
        model.row_upper_ = self.limits
        columns = model.a_matrix_
        columns.start_, columns.index_, columns.value_ = matrix.indptr, matrix.indices, matrix.data
        highs = Highs(presolve="off")
        highs.passModel(model)
        highs.run()
        return highs


class Relaxation(NamedTuple):
    cost: float
    shares: Floats
    reduced_costs: Floats
    skipping: Floats  # the reduced cost of leaving each customer out


def relax(partitioning: Partitioning) -> Relaxation | None:
    highs = partitioning.relaxed()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    solution = highs.getSolution()
    skipping = -np.array(solution.row_dual[: len(partitioning.needed)])
    return Relaxation(highs.getObjectiveValue(), np.array(solution.col_value), np.array(solution.col_dual), skipping)
