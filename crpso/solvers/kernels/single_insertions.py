"""The evaluator's answers for one customer, for changes by hand and late orders."""

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import kernel, unsigned
from crpso.solvers.kernels.evaluator import best_insertion_after
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.kernels.tours import Tours


@kernel
def price_insertions(
    instance: Instance, tours: Tours, customer: int, added: Floats, reloads: NDArray[np.int64]
) -> None:
    """For each link, what the customer would add after it, and with which reloads beside it."""
    for after in range(len(tours.links)):
        added[after] = np.inf
        if tours.links[after]["vehicle"] != NOBODY:
            found = best_insertion_after(instance.rules, instance, tours, unsigned(customer), unsigned(after), np.inf)
            added[after], reloads[after] = found[0], found[3]
