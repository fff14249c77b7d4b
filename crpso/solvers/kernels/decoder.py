"""Turns a particle into routes, as in §3.5 of the paper."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import allocating_kernel, inlined, inner, signed, unsigned
from crpso.solvers.kernels.evaluator import admits, cost_to, departure_after, insertion_cost
from crpso.solvers.kernels.instance import NOBODY, Instance, Rules
from crpso.solvers.kernels.load_vector import loads_fit
from crpso.solvers.kernels.refresh import insert
from crpso.solvers.kernels.tours import Tours, clear, closing_time, connect, drive_time, take_slot, unassign

# A vehicle's answer to a customer is the link to follow, or one of these refusals.
LOAD_LIMIT, VOLUME, MOST_STOPS, NO_SLOT, WINDOWS, SHIFT_OR_HOURS, NOT_ALLOWED = range(-1, -8, -1)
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
    slots, logging = encoding.slots, len(log.takers) > 0
    for index in order:
        customer = unsigned(index)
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
                answer = _answer(instance.rules, instance, tours, unsigned(vehicle), customer, limits[vehicle], slots)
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
            _place(instance, tours, unsigned(taker), customer, unsigned(after))


@inlined
def _end(instance: Instance, vehicle: int) -> int:
    """Yards are given out last, so until then a route ends nowhere."""
    return unsigned(instance.nowhere if instance.real_yards else instance.customers + instance.vehicles[vehicle]["end"])


@inlined
def _answer(
    rules: Rules | None, instance: Instance, tours: Tours, vehicle: int, customer: int, limit: float, slots: int
) -> int:
    """Steps 3b iii and iv: the shortest position that keeps every rule."""
    route, limits, end = tours.routes[vehicle], instance.vehicles[vehicle], _end(instance, vehicle)
    after = unsigned(instance.customers + vehicle)
    if route["load"] + instance.places[customer]["demand"] > min(limit + 1e-9, limits["capacity"]):
        return LOAD_LIMIT
    if rules is not None:
        if not admits(rules, instance, tours, vehicle, customer):
            return MOST_STOPS if route["size"] >= limits["max_stops"] else NOT_ALLOWED
        if not loads_fit(rules, tours, customer, after, signed(0)):
            return VOLUME
    if route["size"] == 0 and slots == 0:
        return NO_SLOT
    answer, shortest = WINDOWS, np.inf
    for _ in range(route["size"] + 1):
        link = tours.links[after]
        if link["departure"] > instance.places[customer]["close"]:
            break
        onward = link["next_place"] if route["size"] else end
        deadline = link["deadline"] if route["size"] else closing_time(rules, instance, limits, end)
        drive = drive_time(rules, instance, limits, customer, onward)
        if departure_after(rules, instance, link, customer) + drive <= deadline:
            added = instance.distance[link["place"], customer] + instance.distance[customer, onward] - link["leg"]
            if added < shortest:
                if rules is None or _can_finish(rules, instance, tours, vehicle, customer, after):
                    answer, shortest = signed(after), added
                elif answer < 0:
                    answer = SHIFT_OR_HOURS
        after = link["next"]
    return answer


@inlined
def _can_finish(rules: Rules, instance: Instance, tours: Tours, vehicle: int, customer: int, after: int) -> bool:
    """Any yard with slots will do."""
    is_last = tours.links[after]["next"] >= instance.customers
    last = customer if is_last else tours.links[instance.customers + vehicle]["previous"]
    for turn in range(instance.nearest_yards.shape[1] if instance.timed_yards else 1):
        yard = instance.nearest_yards[last, turn] if instance.timed_yards else _end(instance, vehicle)
        has_slots = instance.places[yard]["slots"] > 0 or not instance.timed_yards
        if has_slots and insertion_cost(rules, instance, tours, customer, after, signed(0), yard, np.inf) < np.inf:
            return True
    return False


@inlined
def _place(instance: Instance, tours: Tours, vehicle: int, customer: int, after: int) -> None:
    """The paper's cost: the distance, and the fixed cost of each vehicle."""
    link, end = tours.links[after], _end(instance, vehicle)
    onward = link["next"] if link["next"] < instance.customers else end
    added = (0.0 if tours.routes[vehicle]["size"] else instance.vehicles[vehicle]["fixed_cost"]) - link["leg"]
    added += instance.distance[link["place"], customer] + instance.distance[customer, onward]
    insert(instance.rules, instance, tours, customer, (added, signed(after), signed(end), signed(0)))


@inlined
def _can_end_at(instance: Instance, tours: Tours, vehicle: int, yard: int) -> bool:
    return cost_to(instance.rules, instance, tours, unsigned(vehicle), unsigned(yard))[0] < np.inf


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
            refusal = YARD_FULL if full else 0 if _can_end_at(instance, tours, vehicle, yard) else YARD_CLOSED
            if logging:
                log.passed_yards[vehicle, yard] = refusal
            if not refusal:
                chosen, to_beat = yard, rank[yard]
    last = tours.links[start]["previous"]
    if chosen == NOBODY:
        unassign(tours, last)
        last = tours.links[last]["previous"]
        route["size"], route["distance"] = route["size"] - 1, route["distance"] - tours.links[last]["leg"]
    else:
        take_slot(tours, unsigned(vehicle), unsigned(chosen))
    route["cost"] -= tours.links[last]["leg"]
    connect(instance.rules, instance, tours, last, unsigned(start))
    route["cost"] += tours.links[last]["leg"]
