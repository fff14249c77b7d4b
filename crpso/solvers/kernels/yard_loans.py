"""Lets a step use a full yard on credit, and then moves on whichever of its vehicles loses least.

Without this, two routes could never swap yards, nor one push another out, in the same step as their stops change.
"""

import numpy as np

from crpso.solvers.kernels.compiling import inlined, signed
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.search_state import Search
from crpso.solvers.kernels.tours import Tours, to_free_yard

LOAN_RATE = 0.6


@inlined
def lend_slot(instance: Instance, tours: Tours, search: Search, centre: int) -> int:
    """The yard near the centre of the ruin that now has one slot more, or NOBODY."""
    yards = instance.nearest_yards[centre]
    if len(yards) == 1 or not instance.real_yards or uniform(search.random) >= LOAN_RATE:
        return NOBODY
    yard = signed(yards[below(search.random, 2)])
    if tours.free_slots[yard] > 0:
        return NOBODY
    tours.free_slots[yard] += 1
    return yard


@inlined
def easiest_to_move(instance: Instance, tours: Tours, yard: int) -> int:
    chosen, least = NOBODY, np.inf
    for vehicle in range(len(tours.routes)):
        if tours.routes[vehicle]["yard"] == yard:
            last = tours.links[instance.customers + vehicle]["previous"]
            loss = to_free_yard(instance, tours, last) - tours.links[last]["leg"]
            if loss < least:
                chosen, least = vehicle, loss
    return chosen
