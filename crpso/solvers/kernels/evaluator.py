"""The one route evaluator: what an insertion or another yard would cost, and whether two routes can be joined.

Its answers take constant time, but for `walk`, which is asked only about a candidate that would be the best so far.
An infinite cost means that a rule would be broken. `refresh.py` keeps up what the answers are read from.
"""

from typing import Any

import numpy as np

from crpso.solvers.kernels.compiling import inlined, signed, unsigned
from crpso.solvers.kernels.instance import NO_ROAD, NOBODY, Instance, Rules
from crpso.solvers.kernels.load_vector import loads_fit
from crpso.solvers.kernels.segments import RELOAD_AFTER, RELOAD_BEFORE, Segment, peak_with, times_with, to_yard
from crpso.solvers.kernels.tours import Tours, closing_time, drive_time, service_start
from crpso.solvers.kernels.walk import walk

# What it adds to the cost, the link to follow (NOBODY if there is none), the route's yard, and the reloads beside it.
Insertion = tuple[float, int, int, int]


@inlined
def no_insertion(limit: float) -> Insertion:
    return limit, signed(NOBODY), signed(0), signed(0)


@inlined
def best_insertion_after(
    rules: Rules | None, instance: Instance, tours: Tours, customer: int, after: int, limit: float
) -> Insertion:
    """The cheapest below `limit`, with or without reloads. A new last stop takes the nearest yard that it can."""
    link, best = tours.links[after], no_insertion(limit)
    vehicle, is_last = unsigned(link["vehicle"]), link["next"] >= instance.customers
    own, choices, tries_many = tours.routes[vehicle]["yard"], 1, is_last and instance.timed_yards
    if rules is not None:
        if not admits(rules, instance, tours, vehicle, customer):
            return best
        choices = 4 if instance.vehicles[vehicle]["max_trips"] > 1 else 1
    for reloads in range(choices):
        if rules is not None and _trips_with(tours, link, reloads) > instance.vehicles[vehicle]["max_trips"]:
            continue
        # Where a yard may be out of reach, "nowhere" is tried first: what fails there fails at every yard.
        for turn in range(-1 if tries_many else 0, instance.nearest_yards.shape[1] if is_last else 1):
            yard = (
                unsigned(instance.nowhere) if turn < 0 else instance.nearest_yards[customer, turn] if is_last else own
            )
            if turn < 0 or yard == own or (tours.free_slots[yard] > 0 and _is_its_own(rules, instance, vehicle, yard)):
                wanted = np.inf if tries_many and turn >= 0 else best[0]
                added = insertion_cost(rules, instance, tours, customer, after, reloads, yard, wanted)
                if turn < 0:
                    if added < best[0]:
                        continue
                    break
                if added < best[0]:
                    best = (added, signed(after), signed(yard), reloads)
                if added < np.inf or not instance.timed_yards:
                    break
    return best


@inlined
def _trips_with(tours: Tours, link: Any, reloads: int) -> int:
    added = (reloads & RELOAD_BEFORE) + reloads // RELOAD_AFTER - tours.links[link["next"]]["reloads"]
    return tours.routes[unsigned(link["vehicle"])]["trips"] + added


@inlined
def _is_its_own(rules: Rules | None, instance: Instance, vehicle: int, yard: int) -> bool:
    return rules is None or instance.real_yards or yard == instance.customers + instance.vehicles[vehicle]["end"]


@inlined
def admits(rules: Rules, instance: Instance, tours: Tours, vehicle: int, customer: int) -> bool:
    limits = instance.vehicles[vehicle]
    return rules.allowed[customer, limits["kind"]] & (tours.routes[vehicle]["size"] < limits["max_stops"])


@inlined
def insertion_cost(
    rules: Rules | None,
    instance: Instance,
    tours: Tours,
    customer: int,
    after: int,
    reloads: int,
    yard: int,
    limit: float,
) -> float:
    """What a customer adds after this link, on a route that then ends at this yard. From `limit` up it may give up."""
    link = tours.links[after]
    vehicle, is_last = unsigned(link["vehicle"]), link["next"] >= instance.customers
    route, limits, onward = tours.routes[vehicle], instance.vehicles[vehicle], yard if is_last else link["next"]
    if rules is not None and rules.segments:
        return _cost_by_segments(rules, instance, tours, customer, after, reloads, yard, limit)
    departure, full = (
        departure_after(rules, instance, link, customer),
        instance.places[customer]["demand"] > route["room"],
    )
    deadline = closing_time(rules, instance, limits, yard) if is_last else link["deadline"]
    if full | (departure + drive_time(rules, instance, limits, customer, onward) > deadline):
        return np.inf
    added = instance.distance[link["place"], customer] + instance.distance[customer, onward] - link["leg"]
    if rules is not None:
        distance = route["distance"] + _last_leg(instance, tours, vehicle) + added
        if distance > limits["max_distance"] or not loads_fit(rules, tours, customer, after, reloads):
            return np.inf
        added *= limits["distance_rate"]
    return added if route["size"] else added + limits["fixed_cost"]


@inlined
def _last_leg(instance: Instance, tours: Tours, vehicle: int) -> float:
    return tours.links[tours.links[instance.customers + vehicle]["previous"]]["leg"]


@inlined
def departure_after(rules: Rules | None, instance: Instance, link: Any, customer: int) -> float:
    """When the vehicle would leave the customer if it went there from the link; infinity if it came too late."""
    place, limits = instance.places[customer], instance.vehicles[unsigned(link["vehicle"])]
    arrival = link["departure"] + drive_time(rules, instance, limits, link["place"], customer)
    return service_start(rules, place, arrival) + place["service"] if arrival <= place["close"] else np.inf


@inlined
def _cost_by_segments(
    rules: Rules, instance: Instance, tours: Tours, customer: int, after: int, reloads: int, yard: int, limit: float
) -> float:
    link, table = tours.links[after], instance.distance
    vehicle, following = unsigned(link["vehicle"]), link["next"]
    route, limits, is_last = tours.routes[vehicle], instance.vehicles[vehicle], following >= instance.customers
    depot, before, behind = unsigned(instance.depot + limits["depot"]), reloads & RELOAD_BEFORE, reloads // RELOAD_AFTER
    if (before and after >= instance.customers) or (behind and is_last):
        return np.inf
    distance = route["distance"]
    distance += table[link["place"], depot] + table[depot, customer] if before else table[link["place"], customer]
    last = customer if is_last else tours.links[instance.customers + vehicle]["previous"]
    if not is_last:
        distance += table[customer, depot] + table[depot, following] if behind else table[customer, following]
        distance -= link["leg"]
    distance += table[last, yard]
    added = limits["fixed_cost"] + limits["distance_rate"] * distance - route["cost"]
    if added >= limit or peak_with(instance, tours, customer, after, reloads) > limits["capacity"]:
        return np.inf
    if distance > limits["max_distance"] or not loads_fit(rules, tours, customer, after, reloads):
        return np.inf
    day = to_yard(rules, instance, limits, times_with(instance, tours, customer, after, reloads), last, yard)
    shift, exact = _least_shift(rules, limits, day)
    if shift > limits["max_shift"] or added + limits["time_rate"] * shift >= limit:
        return np.inf
    shortfall = 0.0
    if not exact:
        shift, shortfall = walk(rules, instance, tours, vehicle, signed(customer), signed(after), reloads, yard)
    return added + limits["time_rate"] * shift + rules.shortfall_price * shortfall if shift < np.inf else np.inf


@inlined
def _least_shift(rules: Rules, limits: Any, day: Segment) -> tuple[float, bool]:
    """A lower bound, which is above any longest shift if something is late, and whether it is exact."""
    work, finish, latest = day
    may_owe = finish > limits["break_until"] and limits["earliest_start"] < limits["break_from"]
    if may_owe and latest < limits["break_from"]:
        work += limits["break_length"]
    return min(max(work, finish - latest), NO_ROAD), not (may_owe or rules.second_windows or rules.shortfall_price)


@inlined
def cost_to(rules: Rules | None, instance: Instance, tours: Tours, vehicle: int, yard: int) -> tuple[float, float]:
    """What a route with stops would cost if it ended at this yard, and its shortfall of the margin."""
    last, limits = tours.links[instance.customers + vehicle]["previous"], instance.vehicles[vehicle]
    link, distance = tours.links[last], tours.routes[vehicle]["distance"] + instance.distance[last, yard]
    arrival = link["departure"] + drive_time(rules, instance, limits, last, yard)
    if arrival > closing_time(rules, instance, limits, yard):
        return np.inf, 0.0
    if rules is None:
        return limits["fixed_cost"] + distance, 0.0
    shift, shortfall = 0.0, 0.0
    if rules.segments:
        day = to_yard(rules, instance, limits, (link["work"], link["departure"], link["latest"]), last, yard)
        shift, exact = _least_shift(rules, limits, day)
        if shift <= limits["max_shift"] and not exact:
            shift, shortfall = walk(rules, instance, tours, vehicle, signed(NOBODY), signed(NOBODY), signed(0), yard)
    if shift > limits["max_shift"] or distance > limits["max_distance"]:
        return np.inf, 0.0
    rates = limits["distance_rate"] * distance + limits["time_rate"] * shift + rules.shortfall_price * shortfall
    return limits["fixed_cost"] + rates, shortfall


@inlined
def can_join(instance: Instance, tours: Tours, head: int, tail: int) -> bool:
    """Whether one refreshed route, up to a link, has the time and room for what follows a link of another.

    The other rules, and the yard, are settled when the joined route is refreshed.
    """
    own, other = tours.links[head], tours.links[tail]
    limits = instance.vehicles[unsigned(own["vehicle"])]
    drive = drive_time(instance.rules, instance, limits, own["place"], other["next_place"])
    last = tours.links[tours.links[instance.customers + other["vehicle"]]["previous"]]
    load = own["delivered"] + last["delivered"] - other["delivered"]
    fits = load <= limits["capacity"] * (1 + 1e-6) or limits["max_trips"] > 1
    return fits and own["departure"] + drive <= other["deadline"]
