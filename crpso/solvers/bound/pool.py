"""Every route that a better plan could use."""

from copy import copy

import numpy as np
from numpy.typing import NDArray

from crpso.model.rules import keeps_rules
from crpso.model.schedule import schedule
from crpso.model.travel import Floats
from crpso.solvers.bound.kernels.enumeration import add_duals
from crpso.solvers.bound.master import Prices
from crpso.solvers.bound.relaxation import Columns, Relaxation
from crpso.solvers.proving.goals import COST, Mask


class Pool:
    """Routes that a network only estimates are put to the checker before they are used."""

    def __init__(self, relaxation: Relaxation, columns: Columns) -> None:
        self._relaxation, self.columns = relaxation, columns
        whole_days = np.array([network.kind.max_trips == 1 for network in relaxation.networks])
        self._estimated = whole_days[columns.networks] & (not relaxation.exact)

    def reduced_costs(self, prices: Prices) -> Floats:
        reduced = self.columns.costs.copy()
        add_duals(self.columns.networks, self.columns.paths, prices.prizes, prices.tolls, prices.penalties, reduced)
        return reduced

    def only(self, kept: Mask) -> "Pool":
        part = copy(self)
        part.columns, part._estimated = self.columns.only(kept), self._estimated[kept]
        return part

    def checked(self, chosen: NDArray[np.intp]) -> Columns:
        """Those of them that keep every rule, at their true cost."""
        relaxation, problem = self._relaxation, self._relaxation.problem
        for index in chosen[self._estimated[chosen]]:
            for route in relaxation.routes(self.columns.only(np.array([index]))) or ():
                driven = schedule(problem, route)
                if not keeps_rules(problem, driven):
                    self.columns.costs[index] = np.inf
                elif relaxation.goal == COST:
                    self.columns.costs[index] = driven.cost * relaxation.scale
        self._estimated[chosen] = False
        return self.columns.only(chosen[np.isfinite(self.columns.costs[chosen])])
