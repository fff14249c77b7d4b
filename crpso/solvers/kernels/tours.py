"""Routes as rings of links, with the times that let an insertion be checked in constant time.

Link c < n is customer c, and link n + v is vehicle v at the depot. Each link describes the leg that leaves it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.solvers.kernels.compiling import inlined, inner, kernel, signed, unsigned
from crpso.solvers.kernels.instance import NOBODY, Indices, Instance, Records

LINK = np.dtype(
    [
        ("leg", "f8"),  # minus infinity while the customer is on no route, so that no insertion follows it
        ("drive", "f8"),
        ("departure", "f8"),  # the earliest
        ("deadline", "f8"),  # the latest arrival at the next place
        ("yard_lock", "f8"),  # 0 on a route's last leg, whose yard may change, else infinity
        ("next", "u4"),
        ("previous", "u4"),
        ("place", "u4"),
        ("next_place", "u4"),
        ("vehicle", "i4"),
    ],
    align=True,
)
ROUTE = np.dtype([("load", "f8"), ("volume", "f8"), ("cost", "f8"), ("size", "i4"), ("yard", "u4")], align=True)


class Tours(NamedTuple):
    links: Records
    routes: Records
    free_slots: NDArray[np.int32]  # by place
    path: Indices  # scratch space for one route


def empty_tours(instance: Instance) -> Tours:
    customers, vehicles = instance.customers, len(instance.vehicles)
    tours = Tours(
        np.zeros(customers + vehicles, LINK),
        np.zeros(vehicles, ROUTE),
        np.zeros(len(instance.places), np.int32),
        np.zeros(customers + 2, np.uint32),
    )
    clear(instance, tours)
    return tours


@kernel
def clear(instance: Instance, tours: Tours) -> None:
    for place in range(len(instance.places)):
        tours.free_slots[place] = instance.places[place]["slots"]
    for customer in range(instance.customers):
        tours.links[customer]["place"] = customer
        unassign(tours, customer)
    for vehicle in range(len(instance.vehicles)):
        start, route = instance.customers + vehicle, tours.routes[vehicle]
        route["load"], route["volume"], route["cost"], route["size"] = 0.0, 0.0, 0.0, 0
        route["yard"] = instance.nowhere
        link = tours.links[start]
        link["place"], link["vehicle"] = instance.depot, vehicle
        link["departure"] = instance.places[instance.depot]["open"]
        link["deadline"] = instance.places[instance.nowhere]["close"]
        connect(instance, tours, start, start)


@inlined
def unassign(tours: Tours, customer: int) -> None:
    tours.links[customer]["vehicle"] = NOBODY
    tours.links[customer]["leg"] = -np.inf


@inlined
def connect(instance: Instance, tours: Tours, before: int, after: int) -> None:
    link = tours.links[before]
    ends = after >= instance.customers
    place = tours.routes[after - instance.customers]["yard"] if ends else unsigned(after)
    link["next"], link["next_place"] = after, place
    link["leg"] = instance.distance[link["place"], place]
    link["drive"] = instance.duration[link["place"], place]
    link["yard_lock"] = 0.0 if ends else np.inf
    tours.links[after]["previous"] = before


@inlined
def take_slot(tours: Tours, vehicle: int, yard: int) -> None:
    route = tours.routes[vehicle]
    tours.free_slots[route["yard"]] += 1
    tours.free_slots[yard] -= 1
    route["yard"] = yard


@inlined
def service_start(instance: Instance, place: Any, arrival: float) -> float:
    if instance.second_windows and arrival > place["first_close"]:
        return max(arrival, place["second_open"])
    return max(arrival, place["open"])


@inlined
def latest_arrival(instance: Instance, place: Any, latest_departure: float) -> float:
    start = latest_departure - place["service"]
    if instance.second_windows and start < place["second_open"]:
        return min(start, place["first_close"])
    return min(start, place["close"])


@inlined
def has_room(instance: Instance, tours: Tours, vehicle: int, customer: int) -> bool:
    route, limits, order = tours.routes[vehicle], instance.vehicles[vehicle], instance.places[customer]
    return (
        (route["load"] + order["demand"] <= limits["capacity"])
        & (route["volume"] + order["volume"] <= limits["volume"])
        & (route["size"] < limits["max_stops"])
    )


@inlined
def departure_after(instance: Instance, link: Any, customer: int) -> float:
    """When the vehicle would leave the customer if it went there from the link; infinity if it came too late."""
    place = instance.places[customer]
    arrival = link["departure"] + instance.duration[link["place"], customer]
    return service_start(instance, place, arrival) + place["service"] if arrival <= place["close"] else np.inf


@inlined
def insert(instance: Instance, tours: Tours, customer: int, after: int, yard: int) -> float:
    """Make an insertion that is known to keep the rules, and return what it adds to the cost."""
    links, places = tours.links, instance.places
    before, new = links[after], links[customer]
    vehicle = new["vehicle"] = before["vehicle"]
    route, following = tours.routes[vehicle], before["next"]
    added = (instance.vehicles[vehicle]["fixed_cost"] if route["size"] == 0 else 0.0) - before["leg"]
    new["deadline"] = before["deadline"]
    if following >= instance.customers:
        take_slot(tours, vehicle, yard)
        new["deadline"] = places[yard]["close"]
    connect(instance, tours, customer, following)
    connect(instance, tours, after, customer)
    added += before["leg"] + new["leg"]
    route["load"] += places[customer]["demand"]
    route["volume"] += places[customer]["volume"]
    route["size"] += 1
    route["cost"] += added
    _spread_times(instance, tours, customer)
    return added


@inlined
def _spread_times(instance: Instance, tours: Tours, customer: int) -> None:
    """Departures forwards and deadlines backwards from a new stop, as far as they change."""
    links, places = tours.links, instance.places
    stop = unsigned(customer)
    arrival = links[links[stop]["previous"]]["departure"] + links[links[stop]["previous"]]["drive"]
    while stop < instance.customers:
        departure = service_start(instance, places[stop], arrival) + places[stop]["service"]
        if departure == links[stop]["departure"] and stop != customer:
            break
        links[stop]["departure"] = departure
        arrival, stop = departure + links[stop]["drive"], links[stop]["next"]
    stop = unsigned(customer)
    deadline = links[stop]["deadline"]
    while stop < instance.customers:
        deadline = latest_arrival(instance, places[stop], deadline - links[stop]["drive"])
        stop = links[stop]["previous"]
        if deadline == links[stop]["deadline"]:
            break
        links[stop]["deadline"] = deadline


@inner
def keeps_shift(instance: Instance, tours: Tours, vehicle: int, customer: int, after: int, yard: int) -> bool:
    """Whether some departure keeps the longest shift, with the customer put after a link (NOBODY: as it is)."""
    length, link = 0, instance.customers + vehicle
    for _ in range(tours.routes[vehicle]["size"] + 1):
        tours.path[length] = tours.links[link]["place"]
        length += 1
        if link == after:
            tours.path[length] = customer
            length += 1
        link = tours.links[link]["next"]
    tours.path[length] = yard

    path, max_shift = tours.path, instance.vehicles[vehicle]["max_shift"]
    leave = instance.places[instance.depot]["open"]
    # Each further round leaves late enough to move some stop into its second window.
    for _ in range(length):
        finish, work = leave, 0.0
        for index in range(length):
            place, drive = instance.places[path[index + 1]], instance.duration[path[index], path[index + 1]]
            if finish + drive > place["close"]:
                return False
            finish = service_start(instance, place, finish + drive) + place["service"]
            work += drive + place["service"]
        if work > max_shift:
            return False
        latest = finish + 1e-9
        for index in range(length, 0, -1):
            latest = (
                latest_arrival(instance, instance.places[path[index]], latest)
                - instance.duration[path[index - 1], path[index]]
            )
        if finish - max(latest, leave) <= max_shift:
            return True
        leave = finish - max_shift
    return False


@inlined
def fits_shift(instance: Instance, tours: Tours, vehicle: int, customer: int, after: int, yard: int) -> bool:
    if not instance.shifts or instance.vehicles[vehicle]["max_shift"] == np.inf:
        return True
    return keeps_shift(instance, tours, signed(vehicle), signed(customer), signed(after), signed(yard))


@inlined
def can_end_at(instance: Instance, tours: Tours, vehicle: int, yard: int) -> bool:
    last = tours.links[tours.links[instance.customers + vehicle]["previous"]]
    in_time = last["departure"] + instance.duration[last["place"], yard] <= instance.places[yard]["close"]
    return in_time and fits_shift(instance, tours, vehicle, NOBODY, NOBODY, yard)
