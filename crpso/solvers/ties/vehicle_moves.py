"""Changes to the vehicles that go out: fewer, quicker and smaller ones."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from crpso.model import Route, Schedule, Trip, VehicleType, Window
from crpso.model.schedule import TOLERANCE
from crpso.solvers.ties.draft import Change, Draft

MOST_ROUTES_JOINED = 1_500  # every pair of them is looked at
_LONG_AGO = -1e18


def join_routes(draft: Draft) -> Iterator[Change]:
    """One vehicle drives two routes, straight on or by way of a reload."""
    schedules = list(draft.schedules.values())
    if not 1 < len(schedules) <= MOST_ROUTES_JOINED:
        return
    for first, second, distance, reloads in _pairs_to_join(draft, schedules):
        if not draft.is_current(first, second):
            continue
        yield {}
        ceiling, yard = first.cost + second.cost, second.route.yard
        trips = [*first.trips, *second.trips]
        orders = [trips, sorted(trips, key=lambda trip: trip.leave)] if reloads else [trips]
        load = max(first.load, second.load, 0 if reloads else first.trips[-1].loads[0] + second.trips[0].loads[0])
        for vehicle in (first.route.vehicle, second.route.vehicle, *draft.free_vehicles()):
            kind = draft.problem.vehicles[vehicle - 1]
            if len(trips) - (not reloads) > kind.max_trips or not _might_take(kind, load, distance, ceiling):
                continue
            for order in orders:
                route = _route_of(vehicle, order, yard, None if reloads else second.route.stops[0])
                at_home = {driven.route.vehicle: Route(driven.route.vehicle, ()) for driven in (first, second)}
                if draft.is_current(first, second):
                    yield at_home | {vehicle: route}


def _pairs_to_join(draft: Draft, schedules: Sequence[Schedule]) -> Iterator[tuple[Schedule, Schedule, float, bool]]:
    """With the distance once joined and whether by a reload, the best saving first. Most others could not work."""
    fleet, travel = [kind for kind in draft.problem.fleet if kind.count], draft.problem.travel
    lasts, firsts = ([driven.visits[at].customer for driven in schedules] for at in (-1, 0))
    heads = np.array([driven.distance - driven.last_leg for driven in schedules])[:, None]
    tails = np.array([driven.distance - driven.visits[0].leg for driven in schedules])
    on = travel.table(lasts, firsts)
    done = np.array([(stop.windows or [Window(_LONG_AGO)])[0].open + stop.service for stop in lasts])[:, None]
    due = np.array([(stop.windows or [Window()])[-1].close for stop in firsts])
    in_time = done + on.duration / max(kind.speed_factor for kind in fleet) <= due + TOLERANCE
    last_loads, first_loads = (np.array([driven.trips[at].loads[0] for driven in schedules]) for at in (-1, 0))
    fits = last_loads[:, None] + first_loads <= max(kind.capacity for kind in fleet) + TOLERANCE
    distances = [np.where(in_time & fits, heads + on.distance + tails, np.inf)]
    if any(kind.max_trips > 1 for kind in fleet):
        back = travel.legs(lasts, [driven.depot for driven in schedules]).distance[:, None]
        distances.append(heads + back + np.array([driven.distance for driven in schedules]))
    distance, costs = np.array(distances), np.array([driven.cost for driven in schedules])
    depots = np.array([draft.problem.depots.index(driven.depot) for driven in schedules])
    distance[:, np.eye(len(schedules), dtype=bool) | (depots != depots[:, None])] = np.inf
    with np.errstate(invalid="ignore"):
        least = min(kind.fixed_cost for kind in fleet) + min(kind.cost_per_km for kind in fleet) * distance
    added = least - costs[:, None] - costs
    pairs = np.argwhere(added <= TOLERANCE)
    for reloads, first, second in pairs[np.argsort(added[tuple(pairs.T)], kind="stable")]:
        yield schedules[first], schedules[second], float(distance[reloads, first, second]), bool(reloads)


def _route_of(vehicle: int, trips: Sequence[Trip], yard: str | None, straight_on_to: str | None) -> Route:
    stops = tuple(visit.customer.id for trip in trips for visit in trip.visits)
    firsts = (trip.visits[0].customer.id for trip in trips)
    return Route(vehicle, stops, yard, tuple(stop for stop in firsts if stop != straight_on_to))


def take_free_vehicles(draft: Draft) -> Iterator[Change]:
    """The lightest routes choose first, which may free a vehicle for a heavier one."""
    problem = draft.problem
    if len(problem.fleet) == 1:
        return
    free = draft.free_vehicles()
    for driven in sorted(draft.schedules.values(), key=lambda driven: driven.load):
        own = driven.vehicle_type
        for vehicle in sorted(free, key=lambda vehicle: problem.vehicles[vehicle - 1].capacity):
            kind = problem.vehicles[vehicle - 1]
            smaller = any(kind.limit_of(measure) < own.limit_of(measure) for measure in problem.measures)
            if (smaller or _terms(kind) != _terms(own)) and _might_drive(draft, kind, driven, driven.cost):
                left = Route(driven.route.vehicle, ())
                yield {left.vehicle: left, vehicle: replace(driven.route, vehicle=vehicle)}
                if not draft.is_current(driven):
                    free = draft.free_vehicles()
                    break


def swap_vehicles(draft: Draft) -> Iterator[Change]:
    by_terms: dict[tuple[object, ...], list[Schedule]] = {}
    for driven in draft.schedules.values():
        by_terms.setdefault(_terms(driven.vehicle_type), []).append(driven)
    for ones, others in combinations(by_terms.values(), 2):
        for one, other in ((one, other) for one in ones for other in others if draft.is_current(one, other)):
            ceiling = one.cost + other.cost - _least_cost(one.vehicle_type, other.distance)
            if _might_drive(draft, other.vehicle_type, one, ceiling) and _might_drive(draft, one.vehicle_type, other):
                pairs = ((one.route, other.route.vehicle), (other.route, one.route.vehicle))
                yield {vehicle: replace(route, vehicle=vehicle) for route, vehicle in pairs}
            else:
                yield {}


def _terms(kind: VehicleType) -> tuple[object, ...]:
    """Vehicles of one depot that agree in these drive a route in the same time and at the same cost."""
    hours = kind.earliest_start, kind.latest_end, kind.break_minutes, kind.break_from, kind.break_until
    rates = kind.fixed_cost, kind.cost_per_km, kind.cost_per_hour
    return kind.speed_factor, kind.reload_minutes, hours, rates


def _might_drive(draft: Draft, kind: VehicleType, driven: Schedule, ceiling: float = np.inf) -> bool:
    return (
        draft.problem.depot_of(kind) is driven.depot
        and _might_take(kind, driven.load, driven.distance, ceiling)
        and all(visit.customer.skills <= kind.skills for visit in driven.visits)
    )


def _might_take(kind: VehicleType, load: float, distance: float, ceiling: float) -> bool:
    return load <= kind.capacity + TOLERANCE and _least_cost(kind, distance) <= ceiling + TOLERANCE


def _least_cost(kind: VehicleType, distance: float) -> float:
    return kind.fixed_cost + kind.cost_per_km * distance
