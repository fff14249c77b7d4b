"""Moves that choose the fleet: a route changes its kind of vehicle, or neighbouring routes are shared out anew."""

from crpso.solvers.kernels.compiling import inlined, signed, unsigned
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.ruin import remove_route, take_out
from crpso.solvers.kernels.search_state import Search, touch
from crpso.solvers.kernels.tours import Tours, connect, free_vehicle

TYPICAL_REMOVED = 12  # a longer route is removed whole only with this chance in its length
MOST_REHIRED = 60  # stops
SWAP_RATE = 0.3


@inlined
def remove_routes(instance: Instance, neighbours: Neighbours, tours: Tours, search: Search, centre: int) -> None:
    """Empty the route at the centre. In a mixed fleet, go on until there is work for a vehicle of some kind.

    New routes then take that kind, which splits a large vehicle's work among small ones, or the other way.
    """
    tally, random, wanted, row = search.tally[0], search.random, 0.0, neighbours.nearest[centre]
    if len(tours.spares) > 1:
        tally["favoured"] = below(random, len(tours.spares))
        wanted = instance.vehicles[tours.spares[tally["favoured"]]]["capacity"] * min(1.0, 1.5 * uniform(random))
    most = min(MOST_REHIRED, TYPICAL_REMOVED / (1.0 - uniform(random)))
    for turn in range(len(row) + tally["active"]):
        vehicle = tours.links[row[turn]]["vehicle"] if turn < len(row) else signed(search.active[turn - len(row)])
        if vehicle < 0 or search.is_touched[vehicle] or instance.vehicles[vehicle]["pinned"]:
            continue
        most, wanted = most - tours.routes[vehicle]["size"], wanted - tours.routes[vehicle]["load"]
        if most < 0:
            break
        remove_route(instance, tours, search, unsigned(vehicle))
        if wanted <= 0:
            break


@inlined
def choose_other_kind(instance: Instance, tours: Tours, search: Search) -> tuple[int, int]:
    """The starts of a ruined route and of a vehicle of another kind to take it over, or NOBODY.

    A vehicle in use hands its own route back. Stops that would not fit are taken out.
    """
    tally, random = search.tally[0], search.random
    if tally["touched"] == 0:
        return NOBODY, NOBODY
    one = signed(search.touched[below(random, tally["touched"])])
    other = signed(free_vehicle(tours, below(random, len(tours.spares))))
    if other == NOBODY or uniform(random) < SWAP_RATE:
        ruined = search.touched[below(random, tally["touched"])]
        other = signed(ruined if uniform(random) < 0.5 else search.active[below(random, tally["active"])])
    first, second = instance.vehicles[one], instance.vehicles[other]
    if first["kind"] == second["kind"] or first["pinned"] or second["pinned"] or not tours.routes[one]["size"]:
        return NOBODY, NOBODY
    if max(tours.routes[one]["load"] / second["capacity"], tours.routes[other]["load"] / first["capacity"]) > 2:
        return NOBODY, NOBODY
    for vehicle, capacity in ((one, second["capacity"]), (other, first["capacity"])):
        touch(search, unsigned(vehicle))
        _lighten(instance, tours, search, unsigned(vehicle), capacity)
    return instance.customers + one, instance.customers + other


@inlined
def _lighten(instance: Instance, tours: Tours, search: Search, vehicle: int, capacity: float) -> None:
    """Take out a string of stops, from a random one on, until the rest is within the capacity."""
    links, route = tours.links, tours.routes[vehicle]
    excess, kept = route["load"] - capacity, unsigned(instance.customers + vehicle)
    if excess <= 0 or route["trips"] > 1:
        return
    for _ in range(below(search.random, route["size"])):
        kept = links[kept]["next"]
    for _ in range(route["size"]):
        stop = links[kept]["next"]
        if stop >= instance.customers:
            stop, kept = kept, links[kept]["previous"]
        excess -= max(instance.places[stop]["demand"], instance.places[stop]["pickup"])
        take_out(instance.rules, instance, tours, search, stop)
        connect(instance.rules, instance, tours, kept, links[stop]["next"])
        if excess <= 0:
            break
