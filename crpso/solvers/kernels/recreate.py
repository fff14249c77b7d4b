"""Puts customers back, each where it adds least. A new last stop may move its route to another yard."""

import numpy as np

from crpso.solvers.kernels.compiling import inlined
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import RandomState, below, uniform
from crpso.solvers.kernels.search_state import Search
from crpso.solvers.kernels.tours import Tours, departure_after, fits_shift, has_room

BLINK_RATE = 0.01

# What it adds to the cost, the link to follow (NOBODY if there is none), and the route's yard afterwards.
Insertion = tuple[float, int, int]


@inlined
def sort_removed(instance: Instance, search: Search) -> None:
    """At random, or by one of demand, distance from the depot and time window."""
    removed, keys, choice = search.removed, search.sort_keys, below(search.random, int(search.tally[0]["knobs"][8]))
    for index in range(search.tally[0]["removed"]):
        customer = removed[index]
        place, key = instance.places[customer], uniform(search.random)
        if 4 <= choice < 6:
            key = key * 1e-6 - place["demand"]
        elif 6 <= choice < 8:
            key = -instance.distance[instance.depot, customer]
        elif choice == 8:
            key = instance.distance[instance.depot, customer]
        elif 9 <= choice < 11:
            key += place["close"] - place["open"]
        elif choice == 11:
            key += place["open"]
        elif choice == 12:
            key -= place["close"]
        rank = index
        while rank > 0 and keys[rank - 1] > key:
            removed[rank], keys[rank] = removed[rank - 1], keys[rank - 1]
            rank -= 1
        removed[rank], keys[rank] = customer, key


@inlined
def cheapest_nearby(
    instance: Instance, neighbours: Neighbours, tours: Tours, search: Search, customer: int, limit: float
) -> Insertion:
    """The cheapest insertion below `limit`: beside a neighbour, as a first stop, or on a new route."""
    links, inbound, outbound = tours.links, neighbours.inbound[customer], instance.distance[customer]
    to_free_yard, best = _to_free_yard(instance, tours, customer), (limit, NOBODY, 0)
    for after in neighbours.before[customer]:
        link = links[after]
        if inbound[after] + min(outbound[link["next_place"]], to_free_yard + link["yard_lock"]) - link["leg"] < best[0]:
            best = _better(instance, tours, search.random, customer, after, best)
    for following in neighbours.after[customer]:
        after = links[following]["previous"]
        link = links[after]
        if inbound[link["place"]] + outbound[following] - link["leg"] < best[0] and links[following]["vehicle"] >= 0:
            best = _better(instance, tours, search.random, customer, after, best)
    from_depot = inbound[instance.depot]
    for vehicle in search.active[: search.tally[0]["active"]]:
        start = np.uint32(instance.customers + vehicle)
        link = links[start]
        if from_depot + outbound[link["next_place"]] - link["leg"] < best[0] and link["next"] != start:
            best = _better(instance, tours, search.random, customer, start, best)
    if from_depot + to_free_yard < best[0]:
        best = _better_alone(instance, tours, search.random, customer, best)
    return best


@inlined
def cheapest_anywhere(instance: Instance, tours: Tours, random: RandomState, customer: int, limit: float) -> Insertion:
    """The cheapest of all insertions below `limit`; for a pinned customer, of those on its own vehicle."""
    pinned_to, best = instance.places[customer]["pinned_to"], (limit, NOBODY, 0)
    to_free_yard = _to_free_yard(instance, tours, customer)
    for vehicle in range(max(0, pinned_to), len(tours.routes) if pinned_to == NOBODY else pinned_to + 1):
        if tours.routes[vehicle]["size"] and has_room(instance, tours, vehicle, customer):
            after = np.uint32(instance.customers + vehicle)
            for _ in range(tours.routes[vehicle]["size"] + 1):
                link = tours.links[after]
                onward = min(instance.distance[customer, link["next_place"]], to_free_yard + link["yard_lock"])
                if instance.distance[link["place"], customer] + onward - link["leg"] < best[0]:
                    best = _better(instance, tours, random, customer, after, best)
                after = link["next"]
    return _better_alone(instance, tours, random, customer, best)


@inlined
def _to_free_yard(instance: Instance, tours: Tours, customer: int) -> float:
    for yard in instance.nearest_yards[customer]:
        if tours.free_slots[yard] > 0:
            return instance.distance[customer, yard]
    return np.inf


@inlined
def _better(
    instance: Instance, tours: Tours, random: RandomState, customer: int, after: int, best: Insertion
) -> Insertion:
    """The insertion after a link, if it keeps the rules and beats the best. Now and then it is overlooked."""
    link = tours.links[after]
    vehicle, onward = np.uint32(link["vehicle"]), np.int64(link["next_place"])
    departure = departure_after(instance, link, customer)
    in_time = departure + instance.duration[customer, onward] <= link["deadline"] + _unlocked(link["yard_lock"])
    if not (in_time & has_room(instance, tours, vehicle, customer)):
        return best
    yard = np.int64(tours.routes[vehicle]["yard"])
    if onward >= instance.customers:
        yard = onward = _yard_after(instance, tours, vehicle, customer, after, departure)
    elif not fits_shift(instance, tours, vehicle, customer, after, yard):
        return best
    if yard == NOBODY:
        return best
    added = instance.distance[link["place"], customer] + instance.distance[customer, onward] - link["leg"]
    return (added, np.int64(after), yard) if added < best[0] and uniform(random) >= BLINK_RATE else best


@inlined
def _unlocked(yard_lock: float) -> float:
    return 1e16 if yard_lock == 0.0 else 0.0


@inlined
def _yard_after(instance: Instance, tours: Tours, vehicle: int, customer: int, after: int, departure: float) -> int:
    """The nearest yard, its own or a free one, for a route that gets this new last stop."""
    own = tours.routes[vehicle]["yard"]
    for yard in instance.nearest_yards[customer]:
        if yard == own or tours.free_slots[yard] > 0:
            in_time = departure + instance.duration[customer, yard] <= instance.places[yard]["close"]
            if in_time and fits_shift(instance, tours, vehicle, customer, after, yard):
                return np.int64(yard)
            if not instance.timed_yards:
                break
    return NOBODY


@inlined
def _better_alone(instance: Instance, tours: Tours, random: RandomState, customer: int, best: Insertion) -> Insertion:
    """A new route, if one beats the best. Equally cheap types take turns at random."""
    vehicles, pinned_to = len(tours.routes), instance.places[customer]["pinned_to"]
    vehicle, tried_kind = below(random, vehicles) if pinned_to == NOBODY else pinned_to, NOBODY
    for _ in range(vehicles if pinned_to == NOBODY else 1):
        limits, start = instance.vehicles[vehicle], instance.customers + vehicle
        if tours.routes[vehicle]["size"] == 0 and limits["kind"] != tried_kind:
            tried_kind, departure = limits["kind"], departure_after(instance, tours.links[start], customer)
            if departure < np.inf and has_room(instance, tours, vehicle, customer):
                yard = _yard_after(instance, tours, vehicle, customer, start, departure)
                if yard != NOBODY:
                    added = instance.distance[instance.depot, customer] + instance.distance[customer, yard]
                    if added + limits["fixed_cost"] < best[0]:
                        best = (added + limits["fixed_cost"], start, yard)
        vehicle = vehicle + 1 if vehicle + 1 < vehicles else 0
    return best
