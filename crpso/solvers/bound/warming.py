"""Compiles the bound's kernels, or loads them from the cache, before its clock starts."""

from functools import cache

import numpy as np

from crpso.model import Customer, Depot, Problem, VehicleType
from crpso.solvers.bound.cuts import subset_row_cuts
from crpso.solvers.bound.master import Master
from crpso.solvers.bound.pool import Pool
from crpso.solvers.bound.pricing import Effort, Pricing
from crpso.solvers.bound.relaxation import Relaxation
from crpso.solvers.proving.goals import COST
from crpso.travel import StraightLines


@cache
def warm_up() -> None:
    problem = Problem(
        coordinates="planar",
        travel=StraightLines(),
        depot=Depot(id="depot", x=0, y=0),
        customers=(Customer(id="stop", x=1, y=0),),
        fleet=(VehicleType(count=1, capacity=1),),
    )
    relaxation = Relaxation(problem, COST, {}, 1.0)
    pricing, master = Pricing(relaxation, np.zeros(1, dtype=np.bool_)), Master(relaxation)
    prices = master.prices(np.zeros(len(master.limits)))
    pricing.price(prices, Effort.EXACT)
    columns = pricing.narrow(prices, np.inf, 10)
    assert columns
    Pool(relaxation, columns).reduced_costs(prices)
    subset_row_cuts(relaxation, columns.paths, np.ones(1), [])
