"""Takes strings of neighbouring stops out of their routes (SISR: Christiaens and Vanden Berghe, 2020)."""

from crpso.solvers.kernels.compiling import inlined, unsigned
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.search_state import Search, touch
from crpso.solvers.kernels.tours import Tours, connect, unassign

MEAN_REMOVED = 13
LONGEST_STRING = 10.0
BY_TIME_TOO = 0.5  # how often neighbours must also be near in time
SPLIT_RATE = 0.5  # how often a string spares some stops in its midst
SPLIT_ENDS = 0.1  # the chance, at each spared stop, that it is the last


@inlined
def remove_strings(instance: Instance, neighbours: Neighbours, tours: Tours, search: Search, centre: int) -> None:
    tally, random = search.tally[0], search.random
    longest = max(1.0, min(LONGEST_STRING, (instance.customers - tally["waiting"]) / max(1, tally["active"])))
    strings = 1 + int(uniform(random) * (4 * MEAN_REMOVED / (1 + longest) - 1))
    for customer in neighbours.related[centre] if uniform(random) < BY_TIME_TOO else neighbours.nearest[centre]:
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
        touch(search, vehicle)
        search.gaps[tally["touched"] - 1] = _remove_string(instance, tours, search, customer, length, spared)
        if tally["touched"] == strings:
            break


@inlined
def _remove_string(instance: Instance, tours: Tours, search: Search, around: int, length: int, spared: int) -> int:
    """Remove `length` stops near one, but for `spared` in their midst. Returns the link before them."""
    links, tally, span = tours.links, search.tally[0], length + spared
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
                connect(instance, tours, kept, stop)
            kept = stop
        else:
            unassign(tours, stop)
            search.removed[tally["removed"]] = stop
            tally["removed"] += 1
        stop = following
    connect(instance, tours, kept, stop)
    return gap
