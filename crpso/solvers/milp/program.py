"""A sparse linear program, built from arrays, and its hand-over to HiGHS."""

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from crpso.errors import InputError
from crpso.model.travel import Floats
from crpso.solvers.highs import Highs
from crpso.solvers.milp.arcs import Indices

Term = tuple[ArrayLike, ArrayLike, ArrayLike]  # rows, columns and coefficients, which broadcast
REFUSED = highspy.HighsStatus.kError
OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-7,
    # These searches cannot be interrupted, and the first plan is already a good one.
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Program:
    def __init__(self, seed: int = 0) -> None:
        self.highs = Highs(**OPTIONS, random_seed=seed % 2**31)

    def columns(self, count: int, lower: ArrayLike, upper: ArrayLike, cost: ArrayLike = 0.0) -> Indices:
        first, nothing = self.highs.getNumCol(), np.zeros(0, np.int32)
        cost, lower, upper = (np.full(count, values, dtype=np.float64) for values in (cost, lower, upper))
        self.highs.addCols(count, cost, lower, upper, 0, nothing, nothing, np.zeros(0))
        return np.arange(first, first + count)

    def make_whole(self, columns: Indices) -> None:
        whole = np.full(len(columns), highspy.HighsVarType.kInteger.value, np.uint8)
        self.highs.changeColsIntegrality(len(columns), columns.astype(np.int32), whole)

    def solution_with(self, columns: Indices, values: Floats) -> highspy.HighsSolution:
        """A whole solution in which these binary columns have these values."""
        count, indices = len(columns), columns.astype(np.int32)
        self.highs.changeColsBounds(count, indices, values, values)
        self.highs.run()
        solution = self.highs.getSolution()
        self.highs.changeColsBounds(count, indices, np.zeros(count), np.ones(count))
        return solution

    def rows(self, count: int, *terms: Term, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> None:
        """Add `count` rows, numbered from 0 in the terms. Coefficients that meet in one cell add up."""
        if not count:
            return
        cells = zip(*(np.broadcast_arrays(*map(np.atleast_1d, term)) for term in terms), strict=True)
        rows, columns, values = map(np.concatenate, cells)
        matrix = csr_array((values.astype(np.float64), (rows, columns)), shape=(count, self.highs.getNumCol()))
        matrix.eliminate_zeros()
        lower, upper = (np.full(count, bound, dtype=np.float64) for bound in (lower, upper))
        starts, indices = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        if self.highs.addRows(count, lower, upper, matrix.nnz, starts, indices, matrix.data) == REFUSED:
            raise InputError("These numbers are too large for the exact model. Use larger units, or the method hybrid.")
