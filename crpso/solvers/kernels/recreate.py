"""Finds where a customer adds least: it lists the links that are worth a look, and asks the evaluator about those."""

from typing import Any

import numpy as np

from crpso.solvers.kernels.compiling import inlined, signed, unsigned
from crpso.solvers.kernels.evaluator import Insertion, best_insertion_after
from crpso.solvers.kernels.instance import NOBODY, Instance, Rules
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.search_state import Search
from crpso.solvers.kernels.tours import Tours, free_vehicle, may_open_route, to_free_yard

BLINK_RATE = 0.01
DEPOT_LEG_RATE = 0.5  # how often the first or the last legs of all routes are looked at


@inlined
def sort_removed(rules: Rules | None, instance: Instance, search: Search, urgent_first: bool) -> None:
    """In 13 steps: 4 at random, 2 by demand, 3 by distance from the depot and 4 by time window."""
    removed, keys, choice = search.removed, search.keys, below(search.random, 13)
    for index in range(search.tally[0]["removed"]):
        customer = removed[index]
        place, key = instance.places[customer], uniform(search.random)
        if 4 <= choice < 6:
            key = key * 1e-6 - place["demand"] - place["pickup"]
        elif 6 <= choice < 8:
            key = -instance.distance[customer, instance.depot]
        elif choice == 8:
            key = instance.distance[customer, instance.depot]
        elif 9 <= choice < 11:
            key += place["close"] - place["open"]
        elif choice == 11:
            key += place["open"]
        elif choice == 12:
            key -= place["close"]
        rank = index
        while rank > 0:
            ahead = keys[rank - 1] > key
            if rules is not None and urgent_first:
                other = instance.places[removed[rank - 1]]["priority"]
                ahead = place["priority"] > other or (place["priority"] == other and ahead)
            if not ahead:
                break
            removed[rank], keys[rank] = removed[rank - 1], keys[rank - 1]
            rank -= 1
        removed[rank], keys[rank] = customer, key


@inlined
def list_nearby(
    rules: Rules | None,
    instance: Instance,
    neighbours: Neighbours,
    tours: Tours,
    search: Search,
    customer: int,
    limit: float,
) -> int:
    """The links beside a neighbour or a depot where the customer might add less than `limit`. Returns their number."""
    links, inbound, outbound = tours.links, neighbours.inbound[customer], instance.distance[customer]
    place, to_free, count = instance.places[customer], to_free_yard(instance, tours, customer), signed(0)
    close, ready = place["close"], -np.inf if instance.timed_yards else place["open"] + place["service"]
    for after in neighbours.before[customer]:
        link = links[after]
        added = inbound[after] + min(outbound[link["next_place"]], to_free + link["yard_lock"]) - link["leg"]
        count = _note(rules, search, count, after, link, added, (limit, close, ready))
    for following in neighbours.after[customer]:
        after = links[following]["previous"]
        link = links[after]
        added = inbound[link["place"]] + outbound[following] - min(link["leg"], links[following]["leg"] + 1e300)
        count = _note(rules, search, count, after, link, added, (limit, close, ready))
    # Long legs pass stops that are near neither end. The ruined routes have room, so theirs are always looked at.
    tally, chance = search.tally[0], uniform(search.random)
    for index in range(tally["touched"]):
        start = unsigned(instance.customers + search.touched[index])
        if links[start]["next"] == start:
            continue
        for after in (start, links[start]["previous"]):
            link = links[after]
            added = inbound[link["place"]] + outbound[link["next_place"]] - link["leg"]
            count = _note(rules, search, count, after, link, added, (limit, close, ready))
    for vehicle in search.active[: tally["active"] if chance < DEPOT_LEG_RATE else 0]:
        start = unsigned(instance.customers + vehicle)
        if links[start]["next"] == start:
            continue
        after = start if instance.real_yards or chance < DEPOT_LEG_RATE / 2 else links[start]["previous"]
        link = links[after]
        added = inbound[link["place"]] + outbound[link["next_place"]] - link["leg"]
        count = _note(rules, search, count, after, link, added, (limit, close, ready))
        if rules is not None and rules.reloads:
            while link["next"] < instance.customers:
                after = links[link["next"]]["trip_last"]
                link = links[after]
                added = inbound[after] + min(outbound[link["next_place"]], to_free + link["yard_lock"]) - link["leg"]
                count = _note(rules, search, count, after, link, added, (limit, close, ready))
    return count


@inlined
def _note(
    rules: Rules | None,
    search: Search,
    count: int,
    after: int,
    link: Any,
    added: float,
    bounds: tuple[float, float, float],
) -> int:
    """List a link if it is cheap enough and not plainly at the wrong time. It takes no branch."""
    limit, close, ready = bounds
    if rules is not None:
        added *= link["rate"]
    search.candidates[unsigned(count)], search.keys[unsigned(count)] = after, added
    return count + ((added < limit) & (link["departure"] <= close) & (ready <= link["deadline"]))


@inlined
def list_anywhere(instance: Instance, tours: Tours, search: Search, customer: int) -> int:
    """Every link of every route that might have room; for a pinned customer, of its own vehicle."""
    place, count, to_free = instance.places[customer], signed(0), to_free_yard(instance, tours, customer)
    for vehicle in range(len(tours.routes)):
        route, limits = tours.routes[vehicle], instance.vehicles[vehicle]
        full = route["load"] + place["demand"] > limits["capacity"] and limits["max_trips"] == 1
        if route["size"] and (place["pinned_to"] == vehicle or (place["pinned_to"] == NOBODY and not full)):
            after = unsigned(instance.customers + vehicle)
            for _ in range(route["size"] + 1):
                link = tours.links[after]
                onward = min(instance.distance[customer, link["next_place"]], to_free + link["yard_lock"])
                added = instance.distance[link["place"], customer] + onward - link["leg"]
                count = _note(instance.rules, search, count, after, link, added, (np.inf, place["close"], -np.inf))
                after = link["next"]
    return count


@inlined
def list_new_routes(instance: Instance, tours: Tours, search: Search, customer: int, count: int, limit: float) -> int:
    """One free vehicle of each kind. Equally cheap kinds take turns at random, unless the step favours one."""
    kinds, to_free = len(tours.spares), to_free_yard(instance, tours, customer)
    first = below(search.random, kinds) if kinds > 1 else 0
    favoured = search.tally[0]["favoured"]
    if favoured != NOBODY:
        limits = instance.vehicles[tours.spares[favoured]]
        if limits["capacity"] >= instance.places[customer]["demand"] and free_vehicle(tours, favoured) != NOBODY:
            first, kinds = favoured, 1
    for turn in range(kinds if may_open_route(instance, tours) else 0):
        kind = first + turn if first + turn < len(tours.spares) else first + turn - kinds
        limits = instance.vehicles[tours.spares[kind]]
        distance = instance.distance[instance.depot + limits["depot"], customer] + to_free
        added = limits["fixed_cost"] + limits["distance_rate"] * distance
        if added < limit:
            vehicle = free_vehicle(tours, kind)
            search.candidates[count], search.keys[count] = instance.customers + vehicle, added
            count += vehicle != NOBODY
    return count


@inlined
def cheapest_listed(
    instance: Instance, tours: Tours, search: Search, customer: int, count: int, limit: float
) -> Insertion:
    """The cheapest insertion below `limit`. Now and then one is overlooked (a blink, in SISR's words)."""
    best = (limit, signed(NOBODY), signed(0), signed(0))
    demand = instance.places[customer]["demand"]
    for index in range(count):
        after = search.candidates[index]
        room = tours.routes[unsigned(tours.links[after]["vehicle"])]["room"]
        if search.keys[index] + max(0.0, demand - room) * 1e200 < best[0]:  # one branch for both tests
            found = best_insertion_after(instance.rules, instance, tours, customer, after, best[0])
            if found[1] != NOBODY and (best[0] == np.inf or uniform(search.random) >= BLINK_RATE):
                best = found
    return best
