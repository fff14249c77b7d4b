"""Keeps a route's times, loads and cost up to date, for the evaluator to read."""

import numpy as np

from crpso.solvers.kernels.compiling import inlined, unsigned
from crpso.solvers.kernels.evaluator import Insertion, cost_to
from crpso.solvers.kernels.instance import Instance, Rules
from crpso.solvers.kernels.load_vector import add_loads, sum_loads
from crpso.solvers.kernels.segments import RELOAD_AFTER, RELOAD_BEFORE, summarise_prefixes, summarise_suffixes
from crpso.solvers.kernels.tours import (
    Tours,
    closing_time,
    connect,
    empty_route,
    latest_arrival,
    service_start,
    take_slot,
)


@inlined
def refresh(rules: Rules | None, instance: Instance, tours: Tours, vehicle: int) -> bool:
    """After any change to its links. Gives it the nearest yard that it can use, and says whether it keeps the rules.

    Without the triangle inequality, even a removal can break one.
    """
    links, route, start = tours.links, tours.routes[vehicle], unsigned(instance.customers + vehicle)
    last = links[start]["previous"]
    if last == start:
        empty_route(instance, tours, vehicle)
        return True
    if not _add_up(rules, instance, tours, vehicle):
        return False
    for yard in instance.nearest_yards[last]:
        if yard == route["yard"] or tours.free_slots[yard] > 0:
            route["cost"], route["shortfall"] = cost_to(rules, instance, tours, vehicle, yard)
            if route["cost"] < np.inf:
                take_slot(tours, vehicle, yard)
                connect(rules, instance, tours, last, start)
                deadline = links[last]["deadline"] = closing_time(rules, instance, instance.vehicles[vehicle], yard)
                if rules is not None and rules.segments:
                    summarise_suffixes(instance, tours, vehicle, last)
                while last < instance.customers:
                    deadline = latest_arrival(rules, instance.places[last], deadline - links[last]["drive"])
                    last = links[last]["previous"]
                    links[last]["deadline"] = deadline
                return True
    return False


@inlined
def _add_up(rules: Rules | None, instance: Instance, tours: Tours, vehicle: int) -> bool:
    links, route, limits = tours.links, tours.routes[vehicle], instance.vehicles[vehicle]
    start = last = unsigned(instance.customers + vehicle)
    size, trips, load, distance, keeps = 0, 1, 0.0, 0.0, True
    departure, stop = links[start]["departure"], links[start]["next"]
    while stop < instance.customers:
        link, place, arrival = links[stop], instance.places[stop], departure + links[last]["drive"]
        if rules is not None:
            trips += link["reloads"]
            keeps &= rules.allowed[stop, limits["kind"]]
            if link["vehicle"] != vehicle:
                link["vehicle"] = vehicle
                connect(rules, instance, tours, stop, link["next"])
        keeps &= arrival <= place["close"]
        departure = service_start(rules, place, arrival) + place["service"]
        size, load, distance = size + 1, load + place["demand"], distance + links[last]["leg"]
        link["departure"], link["vehicle"], link["delivered"] = departure, vehicle, load
        last, stop = stop, link["next"]
    route["size"], route["trips"], route["load"], route["distance"] = size, trips, load, distance
    route["room"] = max(0.0, limits["capacity"] - load) if limits["max_trips"] == 1 else limits["capacity"]
    if rules is not None:
        keeps &= size <= limits["max_stops"] and trips <= limits["max_trips"]
        keeps = keeps and sum_loads(rules, instance, tours, vehicle)
        if keeps and rules.segments:
            keeps = summarise_prefixes(rules, instance, tours, vehicle, start)
            route["load"] = _peak(instance, tours, vehicle)
    return keeps and route["load"] <= limits["capacity"]


@inlined
def _peak(instance: Instance, tours: Tours, vehicle: int) -> float:
    link = tours.links[tours.links[instance.customers + vehicle]["previous"]]
    peak = link["peak"]
    while tours.routes[vehicle]["trips"] > 1 and link["previous"] < instance.customers:
        link = tours.links[link["previous"]]
        peak = max(peak, link["peak"])
    return peak


@inlined
def insert(rules: Rules | None, instance: Instance, tours: Tours, customer: int, insertion: Insertion) -> None:
    """Make an insertion that the evaluator has priced."""
    added, after, yard, reloads = insertion[0], unsigned(insertion[1]), unsigned(insertion[2]), insertion[3]
    links = tours.links
    before, new, vehicle = links[after], links[customer], unsigned(links[after]["vehicle"])
    route, limits, following = tours.routes[vehicle], instance.vehicles[vehicle], before["next"]
    new["vehicle"], new["deadline"] = vehicle, before["deadline"]
    is_last, old_leg = following >= instance.customers, before["leg"]
    if is_last:
        take_slot(tours, vehicle, yard)
        new["deadline"] = closing_time(rules, instance, limits, yard)
    if rules is not None:
        route["trips"] += (reloads & RELOAD_BEFORE) + reloads // RELOAD_AFTER - links[following]["reloads"]
        new["reloads"], links[following]["reloads"] = reloads & RELOAD_BEFORE > 0, reloads & RELOAD_AFTER > 0
    connect(rules, instance, tours, customer, following)
    connect(rules, instance, tours, after, customer)
    route["distance"] += before["leg"] if is_last else before["leg"] + new["leg"] - old_leg
    route["load"] += instance.places[customer]["demand"]
    route["size"] += 1
    if limits["max_trips"] == 1:
        route["room"] = max(0.0, route["room"] - instance.places[customer]["demand"])
    add_loads(rules, instance, tours, vehicle, customer)
    if rules is not None and rules.segments:
        summarise_prefixes(rules, instance, tours, vehicle, after)
        summarise_suffixes(instance, tours, vehicle, customer)
        route["load"] = _peak(instance, tours, vehicle)
    elif instance.timed:
        _spread_departures(instance, tours, customer)
    else:
        new["departure"] = before["departure"]
    if instance.timed:
        _spread_deadlines(instance, tours, customer)
    route["cost"] += added


@inlined
def _spread_departures(instance: Instance, tours: Tours, customer: int) -> None:
    """Forwards from a new stop, as far as they change."""
    links, places, stop = tours.links, instance.places, unsigned(customer)
    arrival = links[links[stop]["previous"]]["departure"] + links[links[stop]["previous"]]["drive"]
    while stop < instance.customers:
        departure = service_start(instance.rules, places[stop], arrival) + places[stop]["service"]
        if departure == links[stop]["departure"] and stop != customer:
            break
        links[stop]["departure"] = departure
        arrival, stop = departure + links[stop]["drive"], links[stop]["next"]


@inlined
def _spread_deadlines(instance: Instance, tours: Tours, customer: int) -> None:
    """Backwards from a new stop, as far as they change."""
    links, stop = tours.links, unsigned(customer)
    deadline = links[stop]["deadline"]
    while stop < instance.customers:
        deadline = latest_arrival(instance.rules, instance.places[stop], deadline - links[stop]["drive"])
        stop = links[stop]["previous"]
        if deadline == links[stop]["deadline"]:
            break
        links[stop]["deadline"] = deadline
