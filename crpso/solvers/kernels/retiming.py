"""Brings a route up to date after its links were changed, and gives it a yard."""

import numpy as np

from crpso.solvers.kernels.compiling import inlined, signed, unsigned
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.tours import Tours, can_end_at, connect, latest_arrival, service_start, take_slot


@inlined
def retime(instance: Instance, tours: Tours, vehicle: int) -> bool:
    """Whether the route keeps the rules. Without the triangle inequality, even a removal can break one."""
    links, places, route, limits = tours.links, instance.places, tours.routes[vehicle], instance.vehicles[vehicle]
    start = last = unsigned(instance.customers + vehicle)
    size, load, volume, cost, late = 0, 0.0, 0.0, limits["fixed_cost"], False
    departure, stop = links[start]["departure"], links[start]["next"]
    while stop < instance.customers:
        place, arrival = places[stop], departure + links[last]["drive"]
        late |= arrival > place["close"]
        departure = service_start(instance, place, arrival) + place["service"]
        links[stop]["departure"], links[stop]["vehicle"] = departure, vehicle
        size, load, volume, cost = size + 1, load + place["demand"], volume + place["volume"], cost + links[last]["leg"]
        last, stop = stop, links[stop]["next"]
    route["size"], route["load"], route["volume"] = size, load, volume
    if late | (load > limits["capacity"]) | (volume > limits["volume"]) | (size > limits["max_stops"]):
        return False

    yard = _nearest_usable_yard(instance, tours, vehicle, last) if size else instance.nowhere
    if yard < 0:
        return False
    take_slot(tours, vehicle, yard)
    connect(instance, tours, last, start)
    route["cost"] = cost + links[last]["leg"] if size else 0.0
    deadline = links[last]["deadline"] = places[yard]["close"]
    while last < instance.customers:
        deadline = latest_arrival(instance, places[last], deadline - links[last]["drive"])
        last = links[last]["previous"]
        links[last]["deadline"] = deadline
    return True


@inlined
def _nearest_usable_yard(instance: Instance, tours: Tours, vehicle: int, last: int) -> int:
    own = tours.routes[vehicle]["yard"]
    for yard in instance.nearest_yards[last]:
        if (yard == own or tours.free_slots[yard] > 0) and can_end_at(instance, tours, vehicle, yard):
            return signed(yard)
    return -1


@inlined
def to_free_yard(instance: Instance, tours: Tours, customer: int) -> float:
    """The distance to the nearest yard with a free slot."""
    for yard in instance.nearest_yards[customer]:
        if tours.free_slots[yard] > 0:
            return instance.distance[customer, yard]
    return np.inf
