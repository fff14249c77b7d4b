"""The legs that a vehicle type could drive, and when it could serve each customer.

Node 0 is its depot, nodes 1 to n are the customers, and the rest are the ends: the yards, the depot again, or, for
open routes, one end that is no way off. Where vehicles reload, a last end stands for that. Nothing here assumes the
triangle inequality, and no leg or time is ruled out that a plan within the rules could use.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from crpso.model import Legs, Problem, Route, VehicleType, Window
from crpso.model.rules import rules_used
from crpso.model.schedule import TOLERANCE
from crpso.model.travel import Floats
from crpso.solvers.proving.goals import Mask, servable

SLACK = 10 * TOLERANCE  # wider than the checker's, so that no rounding loses a route that it would pass


class Load(NamedTuple):
    """Something that adds up over a trip's stops: what each node takes of it, and the limit."""

    amounts: Floats
    limit: float


class Times(NamedTuple):
    """When service can start at each node. It cannot between `pauses` and `resumes`."""

    earliest: Floats
    pauses: Floats
    resumes: Floats
    latest: Floats


@dataclass(frozen=True, eq=False)
class Network:
    """For a vehicle's last trip, or with `reloads` for an earlier one. Legs that are not `possible` hold 0."""

    kind: VehicleType
    reloads: bool
    possible: Mask
    distance: Floats
    busy: Floats  # the service at one node and the drive on to the next
    elapsed: Floats  # the same, with the waiting that cannot be avoided
    times: Times
    loads: tuple[Load, ...]  # the problem's measures, then the pickups, then the stops

    def costs(self, minutes: Floats | float) -> Floats:
        """Equation 4, with the last leg and the rates. w_k, or the reload, is on the leg out of the depot."""
        kind = self.kind
        costs = kind.cost_per_km * self.distance + kind.cost_per_hour / 60 * minutes
        costs[0] += kind.cost_per_hour / 60 * kind.reload_minutes if self.reloads else kind.fixed_cost
        return costs


def kinds_of(problem: Problem) -> list[VehicleType]:
    return list(dict.fromkeys(kind for kind in problem.fleet if kind.count))


def slots_by_end(problem: Problem) -> list[int]:
    """How many trips may finish at each end."""
    any_number = len(problem.customers)
    slots = [yard.slots for yard in problem.yards] if problem.end == "yard" else [any_number]
    return slots + [any_number] * ("trips" in rules_used(problem))


def networks_of(problem: Problem, margins: Floats | None = None) -> list[Network]:
    """With `margins`, service starts so long before each customer's windows close."""
    yards = problem.yards if problem.end == "yard" else ()
    margins = np.zeros(len(problem.customers)) if margins is None else margins
    networks = []
    for depot in problem.depots:
        kinds = [kind for kind in kinds_of(problem) if problem.depot_of(kind) is depot]
        places = [depot, *problem.customers, *(yards or [depot]), *[depot] * ("trips" in rules_used(problem))]
        legs = problem.travel.table(places, places)
        for kind in kinds:
            networks += [_network(problem, kind, reloads, legs, margins) for reloads in {False, kind.max_trips > 1}]
    return networks


def routes_along(problem: Problem, paths: Iterable[tuple[VehicleType, Sequence[int]]]) -> list[Route]:
    """Each path of nodes, from the depot to an end, takes the next free vehicle of its type."""
    routes, numbers = [], dict[VehicleType, int]()
    for kind, (_, *nodes, end) in paths:
        numbers[kind] = problem.vehicles.index(kind, numbers.get(kind, 0)) + 1
        yard = problem.yards[end - len(problem.customers) - 1].id if problem.end == "yard" else None
        routes.append(Route(numbers[kind], tuple(problem.customers[node - 1].id for node in nodes), yard))
    return routes


def path_of(problem: Problem, stops: Sequence[str], yard: str | None) -> tuple[int, ...]:
    nodes = {stop.id: node for node, stop in enumerate(problem.customers, 1)}
    end = problem.yards.index(problem.yard_by_id[yard]) if yard else 0
    return 0, *(nodes[stop] for stop in stops), len(nodes) + 1 + end


def _network(problem: Problem, kind: VehicleType, reloads: bool, legs: Legs, margins: Floats) -> Network:
    customers, first_end, nodes = problem.customers, len(problem.customers) + 1, len(legs.distance)
    distance, drive = legs.distance.copy(), legs.duration / kind.speed_factor
    if problem.end == "open":
        distance[:, first_end] = drive[:, first_end] = 0.0

    def by_node(values: Iterable[float]) -> Floats:
        return np.array([0.0, *values, *[0.0] * (nodes - first_end)])

    limited = [(by_node(c.load_of(measure) for c in customers), kind.limit_of(measure)) for measure in problem.measures]
    limited += [(by_node(c.pickup for c in customers), kind.capacity)]
    limited += [(by_node(1 for _ in customers), kind.max_stops or math.inf)]
    loads = tuple(Load(amounts, min(limit, amounts.sum())) for amounts, limit in limited)
    busy = by_node(c.service for c in customers)[:, None] + drive
    possible = _legs_allowed(problem, kind, reloads) & np.isfinite(distance + drive)
    possible &= (busy <= kind.max_shift + SLACK) & (distance <= kind.max_distance + SLACK)
    for amounts, limit in loads:
        possible &= amounts[:, None] + amounts <= limit + SLACK
    ready = np.array([-math.inf if stop.ready is None else stop.ready for stop in customers])
    busy[~possible] = np.inf
    times = _start_times(
        busy, _windows(problem, kind, margins), ready + busy[:, 1:first_end].min(axis=0).clip(max=1e18)
    )
    usable = times.earliest <= times.latest + SLACK
    times = Times(*(np.where(usable, each, times.earliest[0]) for each in times))
    possible &= (times.earliest[:, None] + busy <= times.latest + SLACK) & usable & usable[:, None]
    elapsed = np.maximum(busy, times.earliest - times.latest[:, None] - SLACK)
    possible &= elapsed <= kind.max_shift + SLACK
    distance, busy, elapsed = (np.where(possible, table, 0.0) for table in (distance, busy, elapsed))
    # No trip need run past this horizon, which stands in for the paper's M.
    horizon = max(times.earliest.max(), times.resumes.max()) + busy.max(axis=1).sum()
    latest = np.maximum(times.earliest, times.latest.clip(max=horizon))
    times = times._replace(pauses=times.pauses.clip(max=horizon), latest=latest)
    return Network(kind, reloads, possible, distance, busy, elapsed, times, loads)


def _legs_allowed(problem: Problem, kind: VehicleType, reloads: bool) -> Mask:
    customers, depot = problem.customers, problem.depot_of(kind)
    others = {stop for pin in problem.pins if problem.vehicles[pin.vehicle - 1] != kind for stop in pin.stops}
    takes = servable(problem) & [
        stop.skills <= kind.skills and (stop.depot or depot.id) == depot.id and stop.id not in others
        for stop in customers
    ]
    ends = np.array(slots_by_end(problem)) > 0
    if "trips" in rules_used(problem):
        ends &= (np.arange(len(ends)) == len(ends) - 1) == reloads
    allowed = np.outer([True, *takes, *np.zeros_like(ends)], [False, *takes, *ends])
    first_end = len(customers) + 1
    allowed[0, first_end:] = False
    np.fill_diagonal(allowed, False)
    if problem.deliveries_first:
        collects = np.array([bool(stop.pickup) for stop in customers])
        allowed[0, 1:first_end] &= ~collects
        allowed[1:first_end, 1:first_end] &= ~np.outer(collects, ~collects)
    return allowed


def _windows(problem: Problem, kind: VehicleType, margins: Floats) -> Times:
    depot = problem.depot_of(kind)
    opens = depot.open if kind.earliest_start is None else max(depot.open, kind.earliest_start)
    any_time, home = Window(opens), Window(opens, depot.close)
    windows: list[Sequence[Window]] = [[any_time]]
    for stop, margin in zip(problem.customers, margins.tolist(), strict=True):
        shrunk = [Window(window.open, window.close - margin) for window in stop.windows or [any_time]]
        windows.append([window for window in shrunk if window.open <= window.close + SLACK] or shrunk[:1])
    ends = {"yard": [Window(yard.open, yard.close) for yard in problem.yards], "depot": [home], "open": [any_time]}
    for end in (*ends[problem.end], *[home] * ("trips" in rules_used(problem))):
        windows.append([Window(end.open, min(end.close, kind.latest_end))])
    return Times(*np.array([(*own[0], *own[-1]) for own in windows], dtype=float).T)


def _start_times(busy: Floats, windows: Times, not_before: Floats) -> Times:
    """Shortest paths forward from the depot, and back from the ends."""
    (opens, pauses, resumes, closes), first_end = windows, len(not_before) + 1
    opens = np.maximum(opens, [opens[0], *not_before, *opens[first_end:]])
    earliest, latest = np.full(len(opens), np.inf), np.full(len(opens), -np.inf)
    earliest[0], latest[first_end:] = opens[0], closes[first_end:]
    for _ in range(first_end + 1):
        before = earliest, latest
        starts = np.maximum(opens, (earliest[:, None] + busy).min(axis=0))
        starts = np.where(starts > pauses + SLACK, np.maximum(starts, resumes), starts)
        earliest = np.minimum(earliest, np.where(starts <= closes + SLACK, starts, np.inf))
        onward = np.subtract(latest, busy, out=np.full(busy.shape, -np.inf), where=np.isfinite(busy))
        starts = np.minimum(closes, onward.max(axis=1))
        starts = np.where(starts < resumes - SLACK, np.minimum(starts, pauses), starts)
        latest = np.maximum(latest, np.where(starts >= opens - SLACK, starts, -np.inf))
        if np.array_equal(before, (earliest, latest)):
            break
    unreached = np.isinf(earliest)
    return Times(earliest, pauses, resumes, np.where(unreached, -np.inf, latest))
