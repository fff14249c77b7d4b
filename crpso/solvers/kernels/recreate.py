"""Puts customers back, each where it adds least. A new last stop may move its route to another yard."""

from typing import Any

import numpy as np

from crpso.solvers.kernels.compiling import inlined, signed, unsigned
from crpso.solvers.kernels.instance import NO_ROAD, NOBODY, Instance
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import RandomState, below, uniform
from crpso.solvers.kernels.retiming import to_free_yard
from crpso.solvers.kernels.search_state import Search
from crpso.solvers.kernels.tours import Tours, departure_after, fits_shift, has_room

BLINK_RATE = 0.01

# What it adds to the cost, the link to follow (NOBODY if there is none), and the route's yard afterwards.
Insertion = tuple[float, int, int]


@inlined
def sort_removed(instance: Instance, search: Search) -> None:
    """In 13 steps: 4 at random, 2 by demand, 3 by distance from the depot and 4 by time window."""
    removed, keys, choice = search.removed, search.sort_keys, below(search.random, 13)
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
    to_free, best = to_free_yard(instance, tours, customer), (limit, NOBODY, 0)
    place = instance.places[customer]
    close, ready = place["close"], -np.inf if instance.timed_yards else place["open"] + place["service"]
    for after in neighbours.before[customer]:
        link = links[after]
        added = inbound[after] + min(outbound[link["next_place"]], to_free + link["yard_lock"]) - link["leg"]
        if _promise(link, close, ready, added - best[0]) < 0:
            best = _better(instance, tours, search.random, customer, after, best)
    for following in neighbours.after[customer]:
        after = links[following]["previous"]
        link = links[after]
        added = inbound[link["place"]] + outbound[following] - link["leg"]
        off_route = -1.0 - links[following]["leg"]  # infinite then, else negative
        if max(_promise(link, close, ready, added - best[0]), off_route) < 0:
            best = _better(instance, tours, search.random, customer, after, best)
    from_depot = inbound[instance.depot]
    for vehicle in search.active[: search.tally[0]["active"]]:
        start = unsigned(instance.customers + vehicle)
        link = links[start]
        added = from_depot + outbound[link["next_place"]] - link["leg"]
        if _promise(link, close, ready, added - best[0]) < 0 and link["next"] != start:
            best = _better(instance, tours, search.random, customer, start, best)
    if from_depot + to_free < best[0]:
        best = _better_alone(instance, tours, search.random, customer, best)
    return best


@inlined
def _promise(link: Any, close: float, ready: float, above_best: float) -> float:
    """Below 0 if the link is cheap enough and not plainly at the wrong time. One number makes one branch."""
    return max(above_best, max(link["departure"] - close, ready - link["deadline"]))


@inlined
def cheapest_anywhere(instance: Instance, tours: Tours, random: RandomState, customer: int, limit: float) -> Insertion:
    """The cheapest of all insertions below `limit`; for a pinned customer, of those on its own vehicle."""
    pinned_to, best = instance.places[customer]["pinned_to"], (limit, NOBODY, 0)
    to_free = to_free_yard(instance, tours, customer)
    for vehicle in range(max(0, pinned_to), len(tours.routes) if pinned_to == NOBODY else pinned_to + 1):
        if tours.routes[vehicle]["size"] and has_room(instance, tours, vehicle, customer):
            after = unsigned(instance.customers + vehicle)
            for _ in range(tours.routes[vehicle]["size"] + 1):
                link = tours.links[after]
                onward = min(instance.distance[customer, link["next_place"]], to_free + link["yard_lock"])
                if instance.distance[link["place"], customer] + onward - link["leg"] < best[0]:
                    best = _better(instance, tours, random, customer, after, best)
                after = link["next"]
    return _better_alone(instance, tours, random, customer, best)


@inlined
def _better(
    instance: Instance, tours: Tours, random: RandomState, customer: int, after: int, best: Insertion
) -> Insertion:
    """The insertion after a link, if it keeps the rules and beats the best. Now and then it is overlooked."""
    link = tours.links[after]
    vehicle, onward = unsigned(link["vehicle"]), signed(link["next_place"])
    departure = departure_after(instance, link, customer)
    is_last = onward >= instance.customers  # then the deadline depends on the yard, which is chosen below
    in_time = departure + instance.duration[customer, onward] <= (2 * NO_ROAD if is_last else link["deadline"])
    if not (in_time & has_room(instance, tours, vehicle, customer)):
        return best
    yard = signed(tours.routes[vehicle]["yard"])
    if is_last:
        yard = onward = _yard_after(instance, tours, vehicle, customer, after, departure)
    elif not fits_shift(instance, tours, vehicle, customer, after, yard):
        return best
    if yard == NOBODY:
        return best
    added = instance.distance[link["place"], customer] + instance.distance[customer, onward] - link["leg"]
    return (added, signed(after), yard) if added < best[0] and uniform(random) >= BLINK_RATE else best


@inlined
def _yard_after(instance: Instance, tours: Tours, vehicle: int, customer: int, after: int, departure: float) -> int:
    """The nearest yard, its own or a free one, for a route that gets this new last stop."""
    own = tours.routes[vehicle]["yard"]
    for yard in instance.nearest_yards[customer]:
        if yard == own or tours.free_slots[yard] > 0:
            in_time = departure + instance.duration[customer, yard] <= instance.places[yard]["close"]
            if in_time and fits_shift(instance, tours, vehicle, customer, after, yard):
                return signed(yard)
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
            if instance.one_kind:
                break
        vehicle = vehicle + 1 if vehicle + 1 < vehicles else 0
    return best
