"""Swaps the tails of two routes at the gaps that a ruin left, which reinsertion alone would hardly ever do."""

from crpso.solvers.kernels.compiling import inlined, signed, unsigned
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.search_state import Search, touch
from crpso.solvers.kernels.tours import Tours, connect

SPLIT_RATE = 0.2


@inlined
def cross_tails(instance: Instance, tours: Tours, search: Search) -> tuple[int, int]:
    """The two vehicles whose routes now need retiming, or (-1, -1).

    The partner may be an unused vehicle, which splits a route or moves all of it to another type.
    """
    ruined, random, links = search.tally[0]["touched"], search.random, tours.links
    if ruined == 0:
        return -1, -1
    chosen = below(random, ruined)
    one = search.gaps[chosen]
    if ruined == 1 or uniform(random) < SPLIT_RATE:
        other = unsigned(instance.customers + below(random, len(tours.routes)))
        if tours.routes[links[other]["vehicle"]]["size"] or links[one]["next"] >= instance.customers:
            return -1, -1
        if _can_cross(instance, tours, one, other):
            return _cross(instance, tours, search, one, other)
        return -1, -1
    for offset in range(1, ruined):
        other = search.gaps[(chosen + offset) % ruined]
        if _can_cross(instance, tours, one, other):
            return _cross(instance, tours, search, one, other)
    return -1, -1


@inlined
def _can_cross(instance: Instance, tours: Tours, one: int, other: int) -> bool:
    a, b = tours.links[one], tours.links[other]
    first, second = a["vehicle"], b["vehicle"]
    if first == second or instance.vehicles[first]["pinned"] or instance.vehicles[second]["pinned"]:
        return False
    if a["departure"] + instance.duration[a["place"], b["next_place"]] > b["deadline"]:
        return False
    if b["departure"] + instance.duration[b["place"], a["next_place"]] > a["deadline"]:
        return False
    moved = _tail_load(instance, tours, one) - _tail_load(instance, tours, other)
    return (
        tours.routes[first]["load"] - moved <= instance.vehicles[first]["capacity"]
        and tours.routes[second]["load"] + moved <= instance.vehicles[second]["capacity"]
    )


@inlined
def _tail_load(instance: Instance, tours: Tours, link: int) -> float:
    load, stop = 0.0, tours.links[link]["next"]
    while stop < instance.customers:
        load, stop = load + instance.places[stop]["demand"], tours.links[stop]["next"]
    return load


@inlined
def _cross(instance: Instance, tours: Tours, search: Search, one: int, other: int) -> tuple[int, int]:
    links, n = tours.links, instance.customers
    first, second = signed(links[one]["vehicle"]), signed(links[other]["vehicle"])
    touch(search, second)
    tails = ((links[other]["next"], links[n + second]["previous"]), (links[one]["next"], links[n + first]["previous"]))
    tours.routes[first]["yard"], tours.routes[second]["yard"] = (
        tours.routes[second]["yard"],
        tours.routes[first]["yard"],
    )
    for side in range(2):
        head, start = (other, n + second) if side else (one, n + first)
        tail_first, tail_last = tails[side]
        if tail_first < n:
            connect(instance, tours, head, tail_first)
        connect(instance, tours, tail_last if tail_first < n else head, start)
    return first, second
