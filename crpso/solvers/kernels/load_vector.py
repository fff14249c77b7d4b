"""The entries of the load vector after the demand: volume, pallets and so on. They are only delivered.

Where vehicles reload, each stop holds the sums of its trip up to it and from it. Otherwise a route's start holds one.
"""

from crpso.solvers.kernels.compiling import inlined, unsigned
from crpso.solvers.kernels.instance import Instance, Rules
from crpso.solvers.kernels.segments import RELOAD_AFTER, RELOAD_BEFORE
from crpso.solvers.kernels.tours import Tours

UP_TO_HERE, FROM_HERE = 0, 1


@inlined
def sum_loads(rules: Rules | None, instance: Instance, tours: Tours, vehicle: int) -> bool:
    """Bring a route's sums up to date. Returns whether every trip fits."""
    fits = True
    if rules is not None:
        links, start = tours.links, unsigned(instance.customers + vehicle)
        for measure in range(rules.loads.shape[1]):
            total, stop = 0.0, links[start]["next"]
            while stop != start:
                total = rules.loads[stop, measure] + (0.0 if links[stop]["reloads"] else total)
                fits &= total <= rules.limits[vehicle, measure]
                tours.loads[stop, UP_TO_HERE, measure], stop = total, links[stop]["next"]
            if not rules.reloads:
                tours.loads[start, UP_TO_HERE, measure] = total
                continue
            total, stop = 0.0, links[start]["previous"]
            while stop != start:
                total += rules.loads[stop, measure]
                tours.loads[stop, FROM_HERE, measure] = total
                total, stop = 0.0 if links[stop]["reloads"] else total, links[stop]["previous"]
    return fits


@inlined
def add_loads(rules: Rules | None, instance: Instance, tours: Tours, vehicle: int, customer: int) -> None:
    """After an insertion."""
    if rules is not None:
        if rules.reloads:
            sum_loads(rules, instance, tours, vehicle)
        else:
            for measure in range(rules.loads.shape[1]):
                tours.loads[instance.customers + vehicle, UP_TO_HERE, measure] += rules.loads[customer, measure]


@inlined
def loads_fit(rules: Rules | None, tours: Tours, customer: int, after: int, reloads: int) -> bool:
    fits = True
    if rules is not None:
        link = tours.links[after]
        head = after if rules.reloads else unsigned(len(rules.loads) + link["vehicle"])
        for measure in range(rules.loads.shape[1]):
            before = 0.0 if reloads & RELOAD_BEFORE else tours.loads[head, UP_TO_HERE, measure]
            behind = 0.0 if reloads & RELOAD_AFTER else tours.loads[link["next"], FROM_HERE, measure]
            fits &= before + rules.loads[customer, measure] + behind <= rules.limits[unsigned(link["vehicle"]), measure]
    return fits
