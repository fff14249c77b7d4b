"""Routes as rings of links.

Link c < n is customer c, and link n + v is vehicle v at its depot. Each link describes the leg that leaves it.
A reload is a leg that goes by way of the depot, marked on the customer that follows.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inlined, kernel, unsigned
from crpso.solvers.kernels.instance import HORIZON, NOBODY, Indices, Instance, Records, Rules

_LINK_FIELDS = [
    ("leg", "f8"),  # minus infinity while the customer is on no route, so that no insertion follows it
    ("drive", "f8"),
    ("departure", "f8"),  # the earliest
    ("deadline", "f8"),  # the latest arrival at the next place
    ("yard_lock", "f4"),  # 0 on a route's last leg, whose yard may change, else infinity
    ("delivered", "f4"),  # up to here, when the route was last refreshed
    ("next", "u4"),
    ("previous", "u4"),
    ("place", "u4"),
    ("next_place", "u4"),
    ("vehicle", "i4"),
    ("reloads", "?"),
]
# `segments.py` explains work, soonest and latest.
_SEGMENT_FIELDS = [
    ("rate", "f8"),  # its vehicle's, for each unit of distance
    # From the route's start up to leaving here.
    ("work", "f8"),
    ("latest", "f8"),
    # From the trip's start up to leaving here.
    ("trip_work", "f8"),
    ("trip_latest", "f8"),
    ("ready", "f8"),
    ("peak", "f8"),
    ("collected", "f8"),
    # From arriving here up to leaving the route's last stop.
    ("rest_work", "f8"),
    ("rest_soonest", "f8"),
    ("rest_latest", "f8"),
    # From here to the trip's end.
    ("rest_ready", "f8"),
    ("rest_peak", "f8"),
    ("rest_demand", "f8"),
    ("trip_last", "u4"),
]
PLAIN_LINK = np.dtype(_LINK_FIELDS, align=True)
FULL_LINK = np.dtype(_LINK_FIELDS + _SEGMENT_FIELDS, align=True)
ROUTE = np.dtype(
    [
        ("load", "f8"),  # the most that is on board
        ("room", "f8"),  # no more demand than this fits, wherever it is put in
        ("cost", "f8"),
        ("distance", "f8"),  # up to the last stop
        ("shortfall", "f8"),  # of the margin, when it was last refreshed
        ("logged_at", "f8"),  # the cost of the plan in which it was last logged
        ("size", "i4"),
        ("trips", "i4"),
        ("yard", "u4"),
    ],
    align=True,
)
MOST_WAYS = 24


class Tours(NamedTuple):
    links: Records
    routes: Records
    most_routes: NDArray[np.int64]  # one number
    free_slots: NDArray[np.int32]  # by place; "nowhere" counts the routes
    spares: Indices  # for each kind, a vehicle that is likely to be free
    next_of_kind: Indices  # rings of vehicles
    loads: Floats  # (links, 2, measures): sums that `load_vector.py` keeps
    scratch: Floats  # rows for `walk.py`


def empty_tours(instance: Instance) -> Tours:
    rules, kinds = instance.rules, instance.vehicles["kind"]
    links = instance.customers + len(kinds)
    in_order = np.argsort(kinds, kind="stable")
    firsts = np.flatnonzero(np.diff(kinds[in_order], prepend=-1))
    following = np.roll(in_order, -1)
    following[np.roll(firsts, -1) - 1] = in_order[firsts]
    tours = Tours(
        np.zeros(links, FULL_LINK if rules else PLAIN_LINK),
        np.zeros(len(kinds), ROUTE),
        np.array([len(kinds)], np.int64),
        np.zeros(len(instance.places), np.int32),
        in_order[firsts].astype(np.uint32),
        following[np.argsort(in_order)].astype(np.uint32),
        np.zeros((links, 2, rules.loads.shape[1] if rules else 0)),
        np.zeros((2 * MOST_WAYS + 3 * instance.customers + 1 if rules and rules.segments else 0, 7)),
    )
    clear(instance, tours)
    return tours


@kernel
def clear(instance: Instance, tours: Tours) -> None:
    for place in range(len(instance.places)):
        tours.free_slots[place] = instance.places[place]["slots"]
    for customer in range(instance.customers):
        tours.links[customer]["place"] = customer
        unassign(tours, unsigned(customer))
    for vehicle in range(len(instance.vehicles)):
        link, limits = tours.links[instance.customers + vehicle], instance.vehicles[vehicle]
        link["place"], link["vehicle"] = instance.depot + limits["depot"], vehicle
        link["departure"] = limits["earliest_start"]
        _begin_segments(instance.rules, link)
        tours.routes[vehicle]["yard"] = instance.nowhere
        empty_route(instance, tours, unsigned(vehicle))


@inlined
def _begin_segments(rules: Rules | None, link: Any) -> None:
    if rules is not None:
        link["latest"], link["trip_latest"], link["ready"] = HORIZON, HORIZON, -HORIZON


@inlined
def empty_route(instance: Instance, tours: Tours, vehicle: int) -> None:
    start, route = unsigned(instance.customers + vehicle), tours.routes[vehicle]
    route["load"], route["cost"], route["distance"], route["shortfall"] = 0.0, 0.0, 0.0, 0.0
    route["size"], route["trips"], route["logged_at"] = 0, 1, np.inf
    route["room"] = instance.vehicles[vehicle]["capacity"]
    for measure in range(tours.loads.shape[2]):
        tours.loads[start, 0, measure] = 0.0
    take_slot(tours, vehicle, unsigned(instance.nowhere))
    tours.links[start]["deadline"] = HORIZON
    connect(instance.rules, instance, tours, start, start)


@inlined
def unassign(tours: Tours, customer: int) -> None:
    link = tours.links[customer]
    link["vehicle"], link["leg"], link["reloads"] = NOBODY, -np.inf, False


@inlined
def connect(rules: Rules | None, instance: Instance, tours: Tours, before: int, after: int) -> None:
    link = tours.links[before]
    ends = after >= instance.customers
    place = tours.routes[after - instance.customers]["yard"] if ends else unsigned(after)
    link["next"], link["next_place"] = after, place
    link["leg"] = instance.distance[link["place"], place]
    link["drive"] = instance.duration[link["place"], place]
    link["yard_lock"] = 0.0 if ends else np.inf
    tours.links[after]["previous"] = before
    if rules is not None:
        limits = instance.vehicles[unsigned(link["vehicle"])]
        link["rate"], link["drive"] = limits["distance_rate"], link["drive"] * limits["pace"]
        if before >= instance.customers:
            tours.links[after]["reloads"] = False
        elif tours.links[after]["reloads"]:
            depot = unsigned(instance.depot + limits["depot"])
            link["leg"] = instance.distance[link["place"], depot] + instance.distance[depot, place]
            by_depot = instance.duration[link["place"], depot] + instance.duration[depot, place]
            link["drive"] = by_depot * limits["pace"] + limits["reload"]


@inlined
def take_slot(tours: Tours, vehicle: int, yard: int) -> None:
    route = tours.routes[vehicle]
    tours.free_slots[route["yard"]] += 1
    tours.free_slots[yard] -= 1
    route["yard"] = yard


@inlined
def free_vehicle(tours: Tours, kind: int) -> int:
    """One of the kind at this index of `spares`, or NOBODY."""
    vehicle = first = tours.spares[kind]
    while tours.routes[vehicle]["size"]:
        vehicle = tours.next_of_kind[vehicle]
        if vehicle == first:
            return NOBODY
    tours.spares[kind] = vehicle
    return vehicle


@inlined
def may_open_route(instance: Instance, tours: Tours) -> bool:
    return tours.free_slots[instance.nowhere] < tours.most_routes[0]


@inlined
def to_free_yard(instance: Instance, tours: Tours, customer: int) -> float:
    """The distance to the nearest yard with a free slot."""
    for yard in instance.nearest_yards[customer]:
        if tours.free_slots[yard] > 0:
            return instance.distance[customer, yard]
    return np.inf


@inlined
def service_start(rules: Rules | None, place: Any, arrival: float) -> float:
    if rules is not None and arrival > place["first_close"]:
        return max(arrival, place["second_open"])
    return max(arrival, place["open"])


@inlined
def latest_arrival(rules: Rules | None, place: Any, latest_departure: float) -> float:
    start = latest_departure - place["service"]
    if rules is not None and start < place["second_open"]:
        return min(start, place["first_close"])
    return min(start, place["close"])


@inlined
def drive_time(rules: Rules | None, instance: Instance, limits: Any, origin: int, destination: int) -> float:
    if rules is None:
        return instance.duration[origin, destination]
    return instance.duration[origin, destination] * limits["pace"]


@inlined
def closing_time(rules: Rules | None, instance: Instance, limits: Any, yard: int) -> float:
    """The latest that this vehicle may reach the yard; minus infinity if it may not end there."""
    place = instance.places[yard]
    if rules is None:
        return place["close"]
    foreign = limits["end"] != NOBODY and yard != instance.customers + limits["end"]
    return -np.inf if foreign or place["open"] > limits["latest_end"] else min(place["close"], limits["latest_end"])
