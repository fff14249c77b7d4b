"""Swaps the tails of two routes at the gaps that a ruin left, which reinsertion alone would hardly ever do."""

from crpso.solvers.kernels.compiling import inlined, signed, unsigned
from crpso.solvers.kernels.evaluator import can_join
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.search_state import Search, touch
from crpso.solvers.kernels.tours import Tours, connect, free_vehicle, may_open_route

SPLIT_RATE = 0.2


@inlined
def choose_gaps(instance: Instance, tours: Tours, search: Search) -> tuple[int, int]:
    """Two links whose tails could be swapped, or NOBODY. One may be an unused vehicle's, which splits a route."""
    ruined, random, links = search.tally[0]["touched"], search.random, tours.links
    if ruined == 0:
        return NOBODY, NOBODY
    chosen = below(random, ruined)
    one = search.gaps[chosen]
    splits = ruined == 1 or uniform(random) < SPLIT_RATE
    for offset in range(1, 2 if splits else ruined):
        other = search.gaps[(chosen + offset) % ruined]
        if splits:
            spare = free_vehicle(tours, below(random, len(tours.spares)))
            if spare == NOBODY or links[one]["next"] >= instance.customers or not may_open_route(instance, tours):
                break
            other = unsigned(instance.customers + spare)
        first, second = links[one]["vehicle"], links[other]["vehicle"]
        if first < 0 or second < 0 or first == second:
            continue
        movable = not (instance.vehicles[first]["pinned"] or instance.vehicles[second]["pinned"])
        if movable and can_join(instance, tours, one, other) and can_join(instance, tours, other, one):
            return signed(one), signed(other)
    return NOBODY, NOBODY


@inlined
def swap_tails(instance: Instance, tours: Tours, search: Search, one: int, other: int) -> None:
    """Both routes must then be refreshed."""
    links, routes, n = tours.links, tours.routes, instance.customers
    first, second = unsigned(links[one]["vehicle"]), unsigned(links[other]["vehicle"])
    touch(search, second)
    tails = ((links[other]["next"], links[n + second]["previous"]), (links[one]["next"], links[n + first]["previous"]))
    routes[first]["yard"], routes[second]["yard"] = routes[second]["yard"], routes[first]["yard"]
    for side in range(2):
        head, start = (other, unsigned(n + second)) if side else (one, unsigned(n + first))
        tail_first, tail_last = tails[side]
        if tail_first < n:
            connect(instance.rules, instance, tours, head, tail_first)
        connect(instance.rules, instance, tours, tail_last if tail_first < n else head, start)
