"""Summaries of each route's prefixes and suffixes, which join in constant time (Vidal, Crainic, Gendreau, Prins 2013).

A stretch of a route that is entered at t, no later than `latest`, is left at max(t + work, soonest). So its shortest
length is max(work, soonest - latest). Second windows count as one wide window here, and the break is left out:
where either matters, the result is a lower bound and `walk.py` has the last word.
"""

from typing import Any

import numpy as np

from crpso.solvers.kernels.compiling import inlined, unsigned
from crpso.solvers.kernels.instance import HORIZON, Instance, Rules
from crpso.solvers.kernels.tours import Tours, closing_time, service_start

Segment = tuple[float, float, float]  # work, soonest, latest; soonest is infinite once something is late

RELOAD_BEFORE, RELOAD_AFTER = 1, 2


@inlined
def join(first: Segment, drive: float, second: Segment) -> Segment:
    arrival = first[1] + drive
    soonest = max(arrival + second[0], second[1]) if arrival <= second[2] else np.inf
    return first[0] + drive + second[0], soonest, min(first[2], second[2] - first[0] - drive)


@inlined
def stay(place: Any) -> Segment:
    return place["service"], place["open"] + place["service"], place["close"]


@inlined
def reload(instance: Instance, limits: Any, ready: float) -> Segment:
    return limits["reload"], ready, instance.places[instance.depot + limits["depot"]]["close"]


@inlined
def to_yard(rules: Rules, instance: Instance, limits: Any, so_far: Segment, last: int, yard: int) -> Segment:
    gate = 0.0, instance.places[yard]["open"], closing_time(rules, instance, limits, yard)
    return join(so_far, instance.duration[last, yard] * limits["pace"], gate)


@inlined
def summarise_prefixes(rules: Rules, instance: Instance, tours: Tours, vehicle: int, after: int) -> bool:
    """For every link behind this one. Returns whether the stops are all in time."""
    links, limits = tours.links, instance.vehicles[vehicle]
    link, depot, in_time = links[after], unsigned(instance.depot + limits["depot"]), True
    work, soonest, latest = link["work"], link["departure"], link["latest"]
    trip_work, trip_latest, ready = link["trip_work"], link["trip_latest"], link["ready"]
    peak, collected = link["peak"], link["collected"]
    while link["next"] < instance.customers:
        stop, drive, origin = link["next"], link["drive"], link["place"]
        link, place = links[stop], instance.places[stop]
        if link["reloads"]:
            back = instance.duration[origin, depot] * limits["pace"]
            work, soonest, latest = join((work, soonest, latest), back, reload(instance, limits, -HORIZON))
            drive = instance.duration[depot, stop] * limits["pace"]
            trip_work, trip_latest, ready, peak, collected = 0.0, HORIZON, -HORIZON, 0.0, 0.0
        ready = max(ready, place["ready"])
        arrival = max(soonest, ready + trip_work) + drive
        latest = min(latest, place["close"] - work - drive)
        trip_latest = min(trip_latest, place["close"] - trip_work - drive)
        in_time &= (arrival <= place["close"]) & (ready <= trip_latest)
        soonest = service_start(rules, place, arrival) + place["service"]
        work, trip_work = work + drive + place["service"], trip_work + drive + place["service"]
        collected += place["pickup"]
        peak = max(peak + place["demand"], collected)
        link["work"], link["departure"], link["latest"] = work, soonest, latest
        link["trip_work"], link["trip_latest"], link["ready"] = trip_work, trip_latest, ready
        link["peak"], link["collected"] = peak, collected
    return in_time


@inlined
def summarise_suffixes(instance: Instance, tours: Tours, vehicle: int, stop: int) -> None:
    """For this customer and every one before it."""
    links, limits = tours.links, instance.vehicles[vehicle]
    depot = unsigned(instance.depot + limits["depot"])
    while stop < instance.customers:
        link, place = links[stop], instance.places[stop]
        rest, ready, peak, demand, last = stay(place), -HORIZON, 0.0, 0.0, stop
        if link["next"] < instance.customers:
            behind, drive = links[link["next"]], link["drive"]
            if behind["reloads"]:
                back = instance.duration[stop, depot] * limits["pace"]
                rest = join(rest, back, reload(instance, limits, behind["rest_ready"]))
                drive = instance.duration[depot, link["next"]] * limits["pace"]
            else:
                ready, peak, demand = behind["rest_ready"], behind["rest_peak"], behind["rest_demand"]
                last = behind["trip_last"]
            rest = join(rest, drive, _rest(behind))
        link["rest_work"], link["rest_soonest"], link["rest_latest"] = rest
        link["rest_ready"], link["rest_demand"] = max(ready, place["ready"]), demand + place["demand"]
        link["rest_peak"], link["trip_last"] = max(link["rest_demand"], peak + place["pickup"]), last
        stop = link["previous"]


@inlined
def _rest(link: Any) -> Segment:
    return link["rest_work"], link["rest_soonest"], link["rest_latest"]


@inlined
def peak_with(instance: Instance, tours: Tours, customer: int, after: int, reloads: int) -> float:
    """The most that is on board on the customer's trip, if it follows this link."""
    link, place = tours.links[after], instance.places[customer]
    peak, collected = (0.0, 0.0) if reloads & RELOAD_BEFORE else (link["peak"], link["collected"])
    behind, rest_peak, rest_demand = tours.links[link["next"]], 0.0, 0.0
    if link["next"] < instance.customers and not reloads & RELOAD_AFTER:
        rest_peak, rest_demand = behind["rest_peak"], behind["rest_demand"]
    return max(peak + place["demand"] + rest_demand, collected + place["pickup"] + rest_peak)


@inlined
def times_with(instance: Instance, tours: Tours, customer: int, after: int, reloads: int) -> Segment:
    """The route up to leaving its last stop, if the customer follows this link."""
    link, place = tours.links[after], instance.places[customer]
    limits, behind = instance.vehicles[unsigned(link["vehicle"])], tours.links[link["next"]]
    is_last, pace, depot = (
        link["next"] >= instance.customers,
        limits["pace"],
        unsigned(instance.depot + limits["depot"]),
    )
    ready = place["ready"] if is_last or reloads & RELOAD_AFTER else max(place["ready"], behind["rest_ready"])
    route, origin = (link["work"], link["departure"], link["latest"]), link["place"]
    if reloads & RELOAD_BEFORE:
        route, origin = join(route, instance.duration[origin, depot] * pace, reload(instance, limits, ready)), depot
    else:
        soonest = max(route[1], ready + link["trip_work"]) if ready <= link["trip_latest"] else np.inf
        route = route[0], soonest, route[2]
    route, origin = join(route, instance.duration[origin, customer] * pace, stay(place)), customer
    if is_last:
        return route
    if reloads & RELOAD_AFTER:
        at_depot = reload(instance, limits, behind["rest_ready"])
        route, origin = join(route, instance.duration[customer, depot] * pace, at_depot), depot
    return join(route, instance.duration[origin, link["next"]] * pace, _rest(behind))
