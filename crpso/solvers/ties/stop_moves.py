"""Changes to the order of stops: one call at each position, no needless reload, and shorter shifts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from crpso.model import Route, Schedule
from crpso.model.schedule import TOLERANCE
from crpso.model.travel import Floats
from crpso.solvers.ties.draft import Change, Draft

MOST_STOPS_REORDERED = 300  # on one route, as every pair of them is looked at


class _Call(NamedTuple):
    driven: Schedule
    stops: tuple[str, ...]
    demand: float


def gather_orders(draft: Draft) -> Iterator[Change]:
    """Move a call next to another at its position. Between two full vehicles, another call goes the other way."""
    if len({(stop.x, stop.y) for stop in draft.problem.customers}) == len(draft.problem.customers):
        return
    calls_of = {vehicle: _calls_by_position(driven) for vehicle, driven in draft.schedules.items()}
    vehicles_at = defaultdict[tuple[float, float], list[tuple[int, int]]](list)
    for vehicle, calls in calls_of.items():
        for position, own in calls.items():
            vehicles_at[position] += [(vehicle, index) for index in range(len(own))]
    for position, callers in vehicles_at.items():
        for (giver, given), (taker, taken) in permutations(callers, 2):
            if giver != taker and draft.keep_vehicles:
                continue
            if given >= len(calls_of[giver].get(position, ())) or taken >= len(calls_of[taker].get(position, ())):
                continue
            moved, host = calls_of[giver][position][given], calls_of[taker][position][taken]
            shared = [(calls_of[taker][at][0], own[0]) for at, own in calls_of[giver].items() if at in calls_of[taker]]
            yield from _gatherings(draft, moved, host, [pair for pair in shared if pair[0] is not host])
            if not draft.is_current(moved.driven, host.driven):
                for vehicle in (giver, taker):
                    calls_of[vehicle] = _calls_by_position(draft.schedules.get(vehicle))


def _calls_by_position(driven: Schedule | None) -> dict[tuple[float, float], list[_Call]]:
    calls: dict[tuple[float, float], list[_Call]] = {}
    if driven is None:
        return calls
    for visits in driven.calls:
        stops = [visit.customer for visit in visits]
        call = _Call(driven, tuple(stop.id for stop in stops), sum(stop.demand for stop in stops))
        calls.setdefault((stops[0].x, stops[0].y), []).append(call)
    return calls


def _gatherings(draft: Draft, moved: _Call, host: _Call, returns: Sequence[tuple[_Call, _Call]]) -> Iterator[Change]:
    giver, taker = moved.driven, host.driven
    yield {}
    for after in (True, False):
        kept, grown = giver.route.without(moved.stops), _beside(taker.route, moved, host, after)
        if not draft.is_current(giver, taker):
            return
        if giver is taker or _has_room(taker, moved.demand):
            yield {kept.vehicle: kept, grown.vehicle: grown}
        for back, its_host in returns if giver is not taker else ():
            gained = moved.demand - back.demand
            if draft.is_current(giver, taker) and _has_room(taker, gained) and _has_room(giver, -gained):
                yield {kept.vehicle: _beside(kept, back, its_host, after), grown.vehicle: grown.without(back.stops)}


def _has_room(driven: Schedule, demand: float) -> bool:
    return min(trip.loads[0] for trip in driven.trips) + demand <= driven.vehicle_type.capacity + TOLERANCE


def _beside(route: Route, moved: _Call, host: _Call, after: bool) -> Route:
    trips = [list(trip) for trip in route.without(moved.stops).trips]
    for trip in (trip for trip in trips if host.stops[0] in trip):
        at = trip.index(host.stops[0]) + after * len(host.stops)
        trip[at:at] = moved.stops
    return replace(route, stops=tuple(stop for trip in trips for stop in trip), reloads=tuple(t[0] for t in trips))


def drop_reloads(draft: Draft) -> Iterator[Change]:
    for vehicle, driven in list(draft.schedules.items()):
        for trip, following in pairwise(driven.trips):
            if trip.loads[0] + following.loads[0] <= driven.vehicle_type.capacity + TOLERANCE:
                route, first = draft.schedules[vehicle].route, following.visits[0].customer.id
                yield {vehicle: replace(route, reloads=tuple(stop for stop in route.reloads if stop != first))}


def reorder(draft: Draft) -> Iterator[Change]:
    """Reverse a stretch of a route, or move a stop or a trip, where that adds no distance and might save time."""
    for vehicle in list(draft.schedules):
        while (driven := draft.schedules[vehicle]).route not in draft.in_order:
            draft.in_order.add(driven.route)
            for route in _reorderings(draft, driven) if 1 < len(driven.visits) <= MOST_STOPS_REORDERED else ():
                yield {vehicle: route}
                if not draft.is_current(driven):
                    break


def _reorderings(draft: Draft, driven: Schedule) -> Iterator[Route]:
    route, places = driven.route, [*driven.places, *([] if driven.end else [driven.depot])]
    legs = np.array(draft.problem.travel.table(places, places))
    if not driven.end:
        legs[:, :, -1] = 0.0
    kind, stays = driven.vehicle_type, sum(visit.customer.service for visit in driven.visits)
    work = np.trace(legs[1], 1) / kind.speed_factor + stays + kind.reload_minutes * len(route.reloads)
    could_gain = driven.shift > work + TOLERANCE or driven.shortfall > 0
    stops = [stop for trip in route.trips for stop in (None, *trip)]  # None is the depot
    with np.errstate(invalid="ignore"):
        gains = _added_legs(legs)
    promising = (gains[:, 0] <= TOLERANCE) & (could_gain | (gains.min(axis=1) < -TOLERANCE))
    for moves_one, row, column in np.argwhere(promising).tolist():
        first, last, order = row + 1, column + 1, stops.copy()
        if moves_one:
            order.insert(column + (column < first), order.pop(first))
        else:
            order[first : last + 1] = order[last:row:-1]
        reloads = tuple(stop for before, stop in pairwise(order) if stop and not before)
        yield replace(route, stops=tuple(filter(None, order)), reloads=reloads)
    for index in range(1, len(route.trips)) if could_gain else ():
        trips = list(route.trips)
        trips[index - 1 : index + 1] = trips[index], trips[index - 1]
        yield replace(route, stops=sum(trips, ()), reloads=tuple(trip[0] for trip in trips))


def _added_legs(legs: Floats) -> Floats:
    """By move, by distance and duration, by row and column: what it adds, or infinity where there is no such move.

    Move 0 reverses the places from row + 1 to column + 1. Move 1 puts the place at row + 1 after that at column.
    """
    on, back = np.diagonal(legs, 1, 1, 2), np.diagonal(legs, -1, 1, 2)
    inner = on.shape[1] - 1
    turned = np.cumsum(back - on, axis=1)[:, :-1] - (back - on)[:, :1]
    added = np.full((2, 2, inner, inner + 1), np.inf)
    added[0, :, :, :-1] = (
        legs[:, :-2, 1:-1] + legs[:, 1:-1, 2:] - (on[:, :-1] + turned)[:, :, None] - (on[:, 1:] - turned)[:, None]
    )
    saved = on[:, :-1] + on[:, 1:] - np.diagonal(legs, 2, 1, 2)
    added[1] = legs[:, :-1, 1:-1].transpose(0, 2, 1) + legs[:, 1:-1, 1:] - on[:, None] - saved[:, :, None]
    ahead = np.arange(inner + 1) - np.arange(inner)[:, None]
    # A move past one neighbour is a reversal too.
    added[0, :, ahead <= 0] = added[1, :, (ahead >= -1) & (ahead <= 2)] = np.inf
    return added
