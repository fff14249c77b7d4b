"""Takes strings of neighbouring stops out of their routes (SISR: Christiaens and Vanden Berghe, 2020)."""

import numpy as np

from crpso.solvers.kernels.compiling import inlined, unsigned
from crpso.solvers.kernels.instance import Instance, Rules
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.search_state import Search, note_fresh, offer, touch
from crpso.solvers.kernels.tours import Tours, connect, empty_route, unassign

LONGEST_STRING = 10.0
BY_TIME_TOO = 0.5  # how often neighbours must also be near in time
SPLIT_RATE = 0.5  # how often a string spares some stops in its midst
SPLIT_ENDS = 0.1  # the chance, at each spared stop, that it is the last
MOST_SKIPPED_OFFERED = 16


@inlined
def remove_strings(
    instance: Instance,
    neighbours: Neighbours,
    tours: Tours,
    search: Search,
    centre: int,
    mean: float,
    scale: float,
) -> None:
    """About `mean` stops from two routes or more. `scale` multiplies that and the longest string."""
    tally, random = search.tally[0], search.random
    longest = max(1.0, min(scale * LONGEST_STRING, tally["served"] / max(1, tally["active"])))
    strings = 2 + int(uniform(random) * max(0.0, 4 * scale * mean / (1 + longest) - 3))
    for customer in neighbours.related[centre] if uniform(random) < BY_TIME_TOO else neighbours.nearest[centre]:
        if tally["touched"] >= strings:
            break
        vehicle = tours.links[customer]["vehicle"]
        if vehicle < 0 or search.is_touched[vehicle] or instance.vehicles[vehicle]["frozen"]:
            continue
        size = tours.routes[vehicle]["size"]
        length = min(size, 1 + int(uniform(random) * min(size, longest)))
        spared = 0
        if 1 < length < size and uniform(random) < SPLIT_RATE:
            spared = 1
            while length + spared < size and uniform(random) > SPLIT_ENDS:
                spared += 1
        touch(search, unsigned(vehicle))
        search.gaps[tally["touched"] - 1] = _remove_string(instance, tours, search, customer, length, spared)


@inlined
def _remove_string(instance: Instance, tours: Tours, search: Search, around: int, length: int, spared: int) -> int:
    """Remove `length` stops near one, but for `spared` in their midst. Returns the link before them."""
    links, span = tours.links, length + spared
    first = last = unsigned(around)
    covered, backwards = 1, below(search.random, span)
    while covered <= backwards and links[first]["previous"] < instance.customers:
        first, covered = links[first]["previous"], covered + 1
    while covered < span and links[last]["next"] < instance.customers:
        last, covered = links[last]["next"], covered + 1
    for _ in range(span - covered):
        first = links[first]["previous"]

    gap = kept = links[first]["previous"]
    stop, spare_from = first, 1 + below(search.random, length - 1)
    for index in range(span):
        following = links[stop]["next"]
        if spare_from <= index < spare_from + spared:
            if index == spare_from:
                connect(instance.rules, instance, tours, kept, stop)
            kept = stop
        else:
            take_out(instance.rules, instance, tours, search, stop)
        stop = following
    connect(instance.rules, instance, tours, kept, stop)
    note_fresh(search, gap, True)
    note_fresh(search, kept, kept != gap)
    return gap


@inlined
def take_out(rules: Rules | None, instance: Instance, tours: Tours, search: Search, customer: int) -> None:
    """A reload before it passes to the next stop. Its neighbours are left to be connected."""
    link = tours.links[customer]
    if rules is not None and link["reloads"] and link["next"] < instance.customers:
        tours.links[link["next"]]["reloads"] = True
    unassign(tours, customer)
    offer(search, customer)


@inlined
def remove_route(instance: Instance, tours: Tours, search: Search, vehicle: int) -> None:
    touch(search, vehicle)
    stop = tours.links[instance.customers + vehicle]["next"]
    while stop < instance.customers:
        unassign(tours, stop)
        offer(search, stop)
        stop = tours.links[stop]["next"]
    empty_route(instance, tours, vehicle)


@inlined
def offer_skipped(instance: Instance, neighbours: Neighbours, search: Search, centre: int) -> None:
    """Stops near the centre that are left out at a penalty get another chance."""
    room = 1 + below(search.random, MOST_SKIPPED_OFFERED)
    row = neighbours.related[centre] if uniform(search.random) < BY_TIME_TOO else neighbours.nearest[centre]
    for rank in range(len(row)):
        customer = row[rank]
        if room == 0 or (rank and customer == centre):
            break
        if search.kept_links[customer]["vehicle"] < 0 and instance.places[customer]["penalty"] < np.inf:
            offer(search, customer)
            room -= 1
