"""Puts several stops in at once. Where legs are missing or slow, some stops are possible only by way of others."""

import numpy as np

from crpso.solvers.kernels.compiling import inner, unsigned
from crpso.solvers.kernels.instance import NO_ROAD, NOBODY, Instance
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.search_state import Search, touch
from crpso.solvers.kernels.tours import Tours, connect, free_vehicle, may_open_route, to_free_yard

END_RATE = 0.4  # at each stop from which a road leads back into the route
RELOAD_RATE = 0.3


@inner
def insert_chain(instance: Instance, tours: Tours, search: Search) -> None:
    """A random walk over removed stops, from a gap or on a new route. Only the refresh will tell if it is any good."""
    tally, random, links = search.tally[0], search.random, tours.links
    spare = free_vehicle(tours, below(random, len(tours.spares))) if may_open_route(instance, tours) else NOBODY
    if spare != NOBODY and (tally["touched"] == 0 or uniform(random) < 0.5):
        last = unsigned(instance.customers + spare)
    elif tally["touched"]:
        last = search.gaps[below(random, tally["touched"])]
    else:
        return
    vehicle, following, greed = unsigned(links[last]["vehicle"]), links[last]["next"], uniform(random)
    touch(search, vehicle)
    while True:
        chosen, least = NOBODY, np.inf
        for customer in search.removed[: tally["removed"]]:
            drive = instance.duration[links[last]["place"], customer]
            key = (1e-9 + drive * greed * greed) * uniform(random) if greed > 0.5 else uniform(random)
            if links[customer]["vehicle"] == NOBODY and drive < NO_ROAD and key < least:
                chosen, least = customer, key
        if chosen == NOBODY:
            break
        stop = unsigned(chosen)
        links[stop]["vehicle"] = vehicle
        links[stop]["reloads"] = instance.vehicles[vehicle]["max_trips"] > 1 and uniform(random) < RELOAD_RATE
        connect(instance.rules, instance, tours, last, stop)
        last, ends = stop, following >= instance.customers
        onward = to_free_yard(instance, tours, stop) if ends else instance.distance[stop, following]
        if onward < NO_ROAD and uniform(random) < END_RATE:
            break
    connect(instance.rules, instance, tours, last, following)
