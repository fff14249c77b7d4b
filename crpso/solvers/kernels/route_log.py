"""A hash table of the routes seen in good plans: the cheapest order for each set of stops, yard and vehicle type."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.solvers.kernels.compiling import inlined, kernel, signed, unsigned
from crpso.solvers.kernels.instance import Indices, Instance, Records
from crpso.solvers.kernels.randomness import scramble
from crpso.solvers.kernels.tours import Tours

ENTRY = np.dtype(
    [
        ("key", "u8"),
        ("cost", "f8"),
        ("plan_cost", "f8"),  # of the best plan that it was part of
        ("start", "i4"),
        ("size", "i4"),
        ("yard", "i4"),
        ("kind", "i4"),
    ],
    align=True,
)
STOPS_AN_ENTRY = 24
RELOADS = 2**31  # added to a logged stop that starts a further trip
RELOG_GAIN = 0.999  # a route that has not changed is logged again only in a plan that is this much cheaper


class RouteLog(NamedTuple):
    """Once full, it takes no new routes."""

    entries: Records
    buckets: NDArray[np.int32]  # an entry's index plus one, or 0
    stops: Indices
    used: NDArray[np.int64]  # entries, stops
    path: Indices  # scratch space for one route


def new_route_log(entries: int, customers: int) -> RouteLog:
    """`entries` is a power of two."""
    stops, path = np.zeros(entries * STOPS_AN_ENTRY, np.uint32), np.zeros(customers, np.uint32)
    return RouteLog(np.zeros(entries, ENTRY), np.zeros(2 * entries, np.int32), stops, np.zeros(2, np.int64), path)


@inlined
def _entry_for(log: RouteLog, key: np.uint64, size: int) -> int:
    mask = len(log.buckets) - 1
    bucket = signed(key >> np.uint64(32)) & mask
    while log.buckets[bucket]:
        if log.entries[log.buckets[bucket] - 1]["key"] == key:
            return log.buckets[bucket] - 1
        bucket = (bucket + 1) & mask
    index = log.used[0]
    if index == len(log.entries) or log.used[1] + size > len(log.stops):
        return -1
    entry = log.entries[index]
    entry["key"], entry["cost"], entry["plan_cost"], entry["start"], entry["size"] = (
        key,
        np.inf,
        np.inf,
        log.used[1],
        size,
    )
    log.buckets[bucket] = index + 1
    log.used[0], log.used[1] = index + 1, log.used[1] + size
    return index


@kernel
def log_routes(instance: Instance, tours: Tours, log: RouteLog, plan_cost: float) -> None:
    for vehicle in range(len(tours.routes)):
        route, kind = tours.routes[vehicle], instance.vehicles[vehicle]["kind"]
        if route["size"] == 0 or plan_cost > RELOG_GAIN * route["logged_at"]:
            continue
        route["logged_at"] = plan_cost
        key, stop = scramble(np.uint64((kind + 1) * 2**32 + route["yard"])), unsigned(instance.customers + vehicle)
        for position in range(route["size"]):
            stop = tours.links[stop]["next"]
            log.path[position] = stop + RELOADS * tours.links[stop]["reloads"]
            key += scramble(np.uint64(stop + 1))
        index = _entry_for(log, key, route["size"])
        if index >= 0:
            _improve_entry(log, index, log.path, route["cost"], plan_cost, route["yard"], kind)


@inlined
def _improve_entry(
    log: RouteLog, index: int, stops: Indices, cost: float, plan_cost: float, yard: int, kind: int
) -> None:
    entry = log.entries[index]
    entry["plan_cost"] = min(entry["plan_cost"], plan_cost)
    if cost < entry["cost"]:
        entry["cost"], entry["yard"], entry["kind"] = cost, yard, kind
        for position in range(entry["size"]):
            log.stops[entry["start"] + position] = stops[position]


@kernel
def pour(source: RouteLog, target: RouteLog, plan_cost_limit: float) -> None:
    """Move the routes of good enough plans to another log, and empty this one."""
    for entry in source.entries[: source.used[0]]:
        index = _entry_for(target, entry["key"], entry["size"]) if entry["plan_cost"] <= plan_cost_limit else -1
        if index >= 0:
            stops = source.stops[entry["start"] :]
            _improve_entry(target, index, stops, entry["cost"], entry["plan_cost"], entry["yard"], entry["kind"])
    source.used[0] = source.used[1] = 0
    for bucket in range(len(source.buckets)):
        source.buckets[bucket] = 0
