"""Finds where a customer adds least: it lists the links that are worth a look, and asks the evaluator about those."""

from typing import Any

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inlined, signed, unsigned
from crpso.solvers.kernels.evaluator import Insertion, best_insertion_after, no_insertion
from crpso.solvers.kernels.instance import NOBODY, Indices, Instance, Rules
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.search_state import Search
from crpso.solvers.kernels.tours import Tours, free_vehicle, may_open_route, to_free_yard

BLINK_RATE = 0.01
DEPOT_LEG_RATE = 0.5  # how often the first or the last legs of all routes are looked at
RUINED, NEARBY, ANYWHERE = range(3)


@inlined
def sort_removed(rules: Rules | None, instance: Instance, search: Search, urgent_first: bool) -> None:
    """In 13 steps: 4 at random, 2 by demand, 3 by distance from the depot and 4 by time window."""
    removed, keys, choice, count = search.removed, search.keys, below(search.random, 13), search.tally[0]["removed"]
    for index in range(count):
        customer = search.candidates[index] = removed[index]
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
        keys[index] = key
    # Counting those ahead takes no branch, which for a dozen stops is quicker than sorting.
    for index in range(count):
        customer, rank = search.candidates[index], 0
        for other in range(count):
            ahead = (keys[other] < keys[index]) | ((keys[other] == keys[index]) & (other < index))
            if rules is not None and urgent_first:
                lead = instance.places[search.candidates[other]]["priority"] - instance.places[customer]["priority"]
                ahead = (lead > 0) | ((lead == 0) & ahead)
            rank += ahead
        removed[unsigned(rank)] = customer


@inlined
def find_insertion(
    rules: Rules | None,
    instance: Instance,
    neighbours: Neighbours,
    tours: Tours,
    search: Search,
    customer: int,
    limit: float,
    insists: bool,
) -> Insertion:
    """The cheapest below `limit` that is near by. If there is none and the step `insists`, anywhere."""
    best = no_insertion(limit)
    # One loop, so that the evaluator is compiled into it once.
    for reach in range(RUINED if instance.places[customer]["pinned_to"] == NOBODY else ANYWHERE, ANYWHERE + 1):
        if reach == RUINED:
            count = _list_ruined(rules, instance, neighbours, tours, search, customer, limit)
        else:
            if reach == NEARBY:
                count = _list_nearby(rules, instance, neighbours, tours, search, customer, best[0])
            else:
                count = list_anywhere(instance, tours, search, customer)
            count = list_new_routes(instance, tours, search, customer, count, best[0])
        best = cheapest_listed(instance, tours, search, customer, count, best)
        if reach == NEARBY and (best[1] != NOBODY or not insists):
            break
    return best


@inlined
def _list_ruined(
    rules: Rules | None,
    instance: Instance,
    neighbours: Neighbours,
    tours: Tours,
    search: Search,
    customer: int,
    limit: float,
) -> int:
    """The links that this step has made, and its routes' ends, where the customer might add less than `limit`.

    Most customers go there, so what they would add rules out nearly every other link. Returns their number.
    """
    links, tally, inbound, outbound = (
        tours.links,
        search.tally[0],
        neighbours.inbound[customer],
        instance.distance[customer],
    )
    count = _list_after(rules, instance, inbound, tours, search, customer, search.fresh[: tally["fresh"]], limit)
    for index in range(tally["touched"]):
        start = unsigned(instance.customers + search.touched[index])
        for after in (start, links[start]["previous"]):
            link = links[after]
            added = inbound[link["place"]] + outbound[link["next_place"]] - link["leg"]
            count = _note(rules, search, count, after, link, added, limit if link["next"] != after else -np.inf)
    return count


@inlined
def _list_nearby(
    rules: Rules | None,
    instance: Instance,
    neighbours: Neighbours,
    tours: Tours,
    search: Search,
    customer: int,
    limit: float,
) -> int:
    """The same for the links beside a neighbour or a depot."""
    links, inbound, outbound = tours.links, neighbours.inbound[customer], instance.distance[customer]
    count = _list_after(rules, instance, inbound, tours, search, customer, neighbours.before[customer], limit)
    for following in neighbours.after[customer]:
        after = links[following]["previous"]
        link = links[after]
        added = inbound[link["place"]] + outbound[following] - min(link["leg"], links[following]["leg"] + 1e300)
        count = _note(rules, search, count, after, link, added, limit)
    # Long legs pass stops that are near neither end.
    chance = uniform(search.random)
    for vehicle in search.active[: search.tally[0]["active"] if chance < DEPOT_LEG_RATE else 0]:
        start = unsigned(instance.customers + vehicle)
        after = start if instance.real_yards or chance < DEPOT_LEG_RATE / 2 else links[start]["previous"]
        link = links[after]
        added = inbound[link["place"]] + outbound[link["next_place"]] - link["leg"]
        count = _note(rules, search, count, after, link, added, limit if link["next"] != after else -np.inf)
        if rules is not None and rules.reloads:
            to_free = to_free_yard(instance, tours, customer)
            while link["next"] < instance.customers:
                after = links[link["next"]]["trip_last"]
                link = links[after]
                added = inbound[after] + min(outbound[link["next_place"]], to_free + link["yard_lock"]) - link["leg"]
                count = _note(rules, search, count, after, link, added, limit)
    return count


@inlined
def _list_after(
    rules: Rules | None,
    instance: Instance,
    inbound: Floats,
    tours: Tours,
    search: Search,
    customer: int,
    stops: Indices,
    limit: float,
) -> int:
    """Begins the list. Only where there are yards can a new last stop change its route's end."""
    links, outbound, count = tours.links, instance.distance[customer], signed(0)
    if instance.real_yards:
        to_free = to_free_yard(instance, tours, customer)
        for after in stops:
            link = links[after]
            added = inbound[after] + min(outbound[link["next_place"]], to_free + link["yard_lock"]) - link["leg"]
            count = _note(rules, search, count, after, link, added, limit)
    else:
        for after in stops:
            link = links[after]
            added = inbound[after] + outbound[link["next_place"]] - link["leg"]
            count = _note(rules, search, count, after, link, added, limit)
    return count


@inlined
def _note(rules: Rules | None, search: Search, count: int, after: int, link: Any, added: float, limit: float) -> int:
    """List a link if it is cheap enough. It takes no branch."""
    if rules is not None:
        added *= link["rate"]
    search.candidates[unsigned(count)], search.keys[unsigned(count)] = after, added
    return count + (added < limit)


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
                count = _note(instance.rules, search, count, after, link, added, np.inf)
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
    instance: Instance, tours: Tours, search: Search, customer: int, count: int, best: Insertion
) -> Insertion:
    """The cheapest insertion, if it beats the `best` so far. Now and then one is overlooked (SISR's blink)."""
    for index in range(_screen(instance, tours, search, customer, count)):
        if search.keys[index] < best[0]:
            found = best_insertion_after(instance.rules, instance, tours, customer, search.candidates[index], best[0])
            if found[1] != NOBODY and (best[0] == np.inf or uniform(search.random) >= BLINK_RATE):
                best = found
    return best


@inlined
def _screen(instance: Instance, tours: Tours, search: Search, customer: int, count: int) -> int:
    """Drop the links that plainly lack the time or the room, and put the most promising first."""
    place, candidates, keys = instance.places[customer], search.candidates, search.keys
    close, ready = place["close"], -np.inf if instance.timed_yards else place["open"] + place["service"]
    demand, kept, first, least = place["demand"], signed(0), signed(0), np.inf
    for index in range(count):
        after, key = candidates[index], keys[index]
        link = tours.links[after]
        has_room = demand <= tours.routes[unsigned(link["vehicle"])]["room"]
        fits = has_room & (link["departure"] <= close) & (ready <= link["deadline"])
        candidates[unsigned(kept)], keys[unsigned(kept)] = after, key
        leads = fits & (key < least)
        first, least, kept = first + leads * (kept - first), min(least, key + (1 - fits) * 1e300), kept + fits
    candidates[0], candidates[first], keys[0], keys[first] = candidates[first], candidates[0], keys[first], keys[0]
    return kept
