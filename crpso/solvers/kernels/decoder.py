"""Turns a particle into routes, as in §3.5 of the paper."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import allocating_kernel, inlined, inner, signed, unsigned
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.kernels.tours import (
    Tours,
    can_end_at,
    clear,
    connect,
    departure_after,
    fits_shift,
    has_room,
    insert,
    service_start,
    take_slot,
    unassign,
)

# A vehicle's answer to a customer is the link to follow, or one of these refusals.
LOAD_LIMIT, VOLUME, MOST_STOPS, NO_SLOT, WINDOWS, SHIFT_OR_HOURS = range(-1, -7, -1)
YARD_FULL, YARD_CLOSED = 1, 2


class Encoding(NamedTuple):
    """A position is n priorities, then m x and m y of reference points (none in plain PSO), then m load limits."""

    has_points: bool
    yards_by_reference: bool
    x_scale: float  # the length of a degree of longitude, in degrees of latitude
    positions: Floats  # (x, y) of each customer and yard
    slots: int


class Log(NamedTuple):
    """What the decoder did. With empty arrays nothing is written."""

    answers: NDArray[np.int32]  # (n, m)
    takers: NDArray[np.int32]  # (n,)
    passed_yards: NDArray[np.int32]  # (m, places)


def no_log() -> Log:
    return Log(np.zeros((0, 0), np.int32), np.zeros(0, np.int32), np.zeros((0, 0), np.int32))


@allocating_kernel
def decode(instance: Instance, encoding: Encoding, position: Floats, tours: Tours, log: Log) -> tuple[int, float]:
    """Fill `tours`, and return how many customers are left out and the cost."""
    order = np.argsort(position[: instance.customers], kind="mergesort")  # step 1
    clear(instance, tours)
    _route_customers(instance, encoding, position, order, np.empty(len(instance.vehicles)), tours, log)
    return _park_vehicles(instance, encoding, position, np.empty(instance.depot), tours, log)


@inlined
def _squared_distance(encoding: Encoding, place: int, x: float, y: float) -> float:
    east, north = (encoding.positions[place, 0] - x) * encoding.x_scale, encoding.positions[place, 1] - y
    return east * east + north * north


@inner
def _route_customers(
    instance: Instance,
    encoding: Encoding,
    position: Floats,
    order: NDArray[np.int64],
    rank: Floats,
    tours: Tours,
    log: Log,
) -> None:
    """Step 3b: each customer goes to the first vehicle in its row of the priority matrix that accepts it."""
    n, m = instance.customers, len(instance.vehicles)
    xs, ys, limits = position[n:], position[n + m :], position[len(position) - m :]
    end = instance.nowhere if instance.real_yards else n
    slots, logging = encoding.slots, len(log.takers) > 0
    for customer in order:
        if encoding.has_points:
            for vehicle in range(m):
                rank[vehicle] = _squared_distance(encoding, customer, xs[vehicle], ys[vehicle])  # step 2b
        else:
            for vehicle in range(m):
                rank[vehicle] = vehicle
        nearest, least = 0, np.inf
        for vehicle in range(m):
            if rank[vehicle] < least:
                nearest, least = vehicle, rank[vehicle]

        # Rows are never sorted: after the nearest, only vehicles ahead of the best taker so far are asked.
        taker, after, to_beat = NOBODY, 0, np.inf
        for turn in range(-1, m):
            vehicle = nearest if turn < 0 else turn
            if rank[vehicle] < to_beat and turn != nearest:
                answer = _answer(instance, tours, vehicle, customer, limits[vehicle], slots, end)
                if logging:
                    log.answers[customer, vehicle] = answer
                if answer >= 0:
                    taker, after, to_beat = vehicle, answer, rank[vehicle]
                    if turn < 0:
                        break
        if logging:
            log.takers[customer] = taker
        if taker != NOBODY:
            slots -= tours.routes[taker]["size"] == 0
            insert(instance, tours, customer, after, end)


@inlined
def _answer(instance: Instance, tours: Tours, vehicle: int, customer: int, limit: float, slots: int, end: int) -> int:
    """Steps 3b iii and iv: the cheapest position that keeps every rule."""
    route = tours.routes[vehicle]
    if route["load"] + instance.places[customer]["demand"] > limit + 1e-9:
        return LOAD_LIMIT
    if not has_room(instance, tours, vehicle, customer):
        return MOST_STOPS if route["size"] >= instance.vehicles[vehicle]["max_stops"] else VOLUME
    if route["size"] == 0 and slots == 0:
        return NO_SLOT
    answer, cheapest, after = WINDOWS, np.inf, unsigned(instance.customers + vehicle)
    for _ in range(route["size"] + 1):
        link = tours.links[after]
        if link["departure"] > instance.places[customer]["close"]:
            break
        onward = link["next_place"] if route["size"] else unsigned(end)
        deadline = link["deadline"] if route["size"] else instance.places[end]["close"]
        if departure_after(instance, link, customer) + instance.duration[customer, onward] <= deadline:
            added = instance.distance[link["place"], customer] + instance.distance[customer, onward] - link["leg"]
            if added < cheapest:
                if instance.timed_yards:
                    can_finish = _reaches_a_yard(instance, tours, vehicle, customer, signed(after))
                else:
                    can_finish = fits_shift(instance, tours, vehicle, customer, after, end)
                if can_finish:
                    answer, cheapest = signed(after), added
                elif answer < 0:
                    answer = SHIFT_OR_HOURS
        after = link["next"]
    return answer


@inner
def _reaches_a_yard(instance: Instance, tours: Tours, vehicle: int, customer: int, after: int) -> bool:
    """Yards are given out last, so until then any yard with slots will do."""
    last, departure = customer, departure_after(instance, tours.links[after], customer)
    stop = tours.links[after]["next"]
    while stop < instance.customers:
        place = instance.places[stop]
        departure = service_start(instance, place, departure + instance.duration[last, stop]) + place["service"]
        last, stop = stop, tours.links[stop]["next"]
    for yard in instance.nearest_yards[last]:
        place = instance.places[yard]
        in_time = place["slots"] > 0 and departure + instance.duration[last, yard] <= place["close"]
        if in_time and fits_shift(instance, tours, vehicle, customer, after, yard):
            return True
    return False


@inner
def _park_vehicles(
    instance: Instance, encoding: Encoding, position: Floats, rank: Floats, tours: Tours, log: Log
) -> tuple[int, float]:
    """Step 3e: vehicles in turn take the first yard in their ranking that has a slot."""
    n, m = instance.customers, len(instance.vehicles)
    unserved, cost = n, 0.0
    for vehicle in range(m):
        route = tours.routes[vehicle]
        while route["size"] and route["yard"] == instance.nowhere:
            last = tours.links[n + vehicle]["previous"]
            for yard in range(n, instance.depot):
                if encoding.yards_by_reference:  # step 2c
                    rank[yard] = _squared_distance(encoding, yard, position[n + vehicle], position[n + m + vehicle])
                else:
                    rank[yard] = instance.distance[last, yard]
            _park_or_shorten(instance, tours, vehicle, rank, log)
        unserved -= route["size"]
        cost += route["cost"] if route["size"] else 0.0
    return unserved, cost


@inlined
def _park_or_shorten(instance: Instance, tours: Tours, vehicle: int, rank: Floats, log: Log) -> None:
    """A vehicle that reaches no free yard in time gives up its last stop."""
    route, start, logging = tours.routes[vehicle], instance.customers + vehicle, len(log.takers) > 0
    chosen, to_beat = NOBODY, np.inf
    for yard in range(instance.customers, instance.depot):
        if rank[yard] < to_beat:
            full = tours.free_slots[yard] == 0
            refusal = YARD_FULL if full else 0 if can_end_at(instance, tours, vehicle, yard) else YARD_CLOSED
            if logging:
                log.passed_yards[vehicle, yard] = refusal
            if not refusal:
                chosen, to_beat = yard, rank[yard]
    last = signed(tours.links[start]["previous"])
    if chosen == NOBODY:
        unassign(tours, last)
        last = signed(tours.links[last]["previous"])
        route["size"] -= 1
    else:
        take_slot(tours, vehicle, chosen)
    route["cost"] -= tours.links[last]["leg"]
    connect(instance, tours, last, start)
    route["cost"] += tours.links[last]["leg"]
