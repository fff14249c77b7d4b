"""Ruin and recreate under simulated annealing."""

import math
from typing import NamedTuple

import numpy as np

from crpso.solvers.kernels.compiling import inlined, inner, kernel, signed
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.recreate import cheapest_anywhere, cheapest_nearby, sort_removed
from crpso.solvers.kernels.retiming import retime
from crpso.solvers.kernels.route_log import RouteLog, log_routes
from crpso.solvers.kernels.ruin import remove_strings
from crpso.solvers.kernels.search_state import Search, cost_change, keep_as_best, keep_step, touch, undo_step
from crpso.solvers.kernels.tours import Tours, insert, take_slot
from crpso.solvers.kernels.two_opt_star import cross_tails
from crpso.solvers.kernels.yard_loans import easiest_to_move, lend_slot

MOST_OFFERED = 4
NEAR_WAITING_RATE = 0.3
CROSS_RATE = 0.25
NOISE = 1e-9
SERVES_MORE = 1e14  # an allowance that no rise in cost uses up


class Heat(NamedTuple):
    """One stretch of annealing."""

    steps: int
    first: float
    last: float
    impatience: float  # how fast a waiting customer's urgency grows, in temperatures a step
    log_below: float  # the routes of cheaper plans are logged


@kernel
def anneal(instance: Instance, neighbours: Neighbours, tours: Tours, search: Search, log: RouteLog, heat: Heat) -> None:
    tally = search.tally[0]
    temperature, cooling = heat.first, (heat.last / heat.first) ** (1 / heat.steps)
    for _ in range(heat.steps):
        temperature *= cooling
        allowance = -temperature * math.log(1.0 - uniform(search.random))
        offered = _offer_waiting(search, heat.impatience * temperature)
        near_waiting = offered > 0 and uniform(search.random) < NEAR_WAITING_RATE
        centre = signed(search.removed[0]) if near_waiting else below(search.random, instance.customers)
        lender = lend_slot(instance, tours, search, centre)
        drivable = _ruin(instance, neighbours, tours, search, centre)
        allowance = _recreate(instance, neighbours, tours, search, offered, allowance) if drivable else -np.inf
        if lender != NOBODY:
            tours.free_slots[lender] -= 1
            if allowance > 0 and tours.free_slots[lender] < 0:
                allowance -= _push_out(instance, tours, search, lender)
        if not allowance > 0:
            undo_step(instance, tours, search, offered)
            continue
        cost_before = tally["cost"]
        keep_step(instance, tours, search, offered)
        if (tally["waiting"], tally["cost"] + NOISE) < (tally["best_waiting"], tally["best_cost"]):
            keep_as_best(tours, search)
        if tally["cost"] < heat.log_below and abs(tally["cost"] - cost_before) > NOISE and tally["waiting"] == 0:
            log_routes(instance, tours, log, tally["cost"])


@inlined
def _offer_waiting(search: Search, growth: float) -> int:
    """Move a few waiting customers, at random, to the end of their list and into this step."""
    waiting, count = search.waiting, search.tally[0]["waiting"]
    offered = min(count, 1 + below(search.random, MOST_OFFERED)) if count else 0
    for index in range(offered):
        chosen, last = below(search.random, count - index), count - index - 1
        waiting[chosen], waiting[last] = waiting[last], waiting[chosen]
        search.removed[index] = waiting[last]
        search.urgency[waiting[last]] += growth
    search.tally[0]["removed"] = offered
    return offered


@inner
def _push_out(instance: Instance, tours: Tours, search: Search, yard: int) -> float:
    """What it costs to move one vehicle from an overfull yard."""
    vehicle = easiest_to_move(instance, tours, yard)
    if vehicle == NOBODY:
        return np.inf
    touch(search, vehicle)
    before = tours.routes[vehicle]["cost"]
    take_slot(tours, vehicle, instance.nowhere)
    return tours.routes[vehicle]["cost"] - before if retime(instance, tours, vehicle) else np.inf


@inlined
def _ruin(instance: Instance, neighbours: Neighbours, tours: Tours, search: Search, centre: int) -> bool:
    tally, random = search.tally[0], search.random
    remove_strings(instance, neighbours, tours, search, centre)
    for vehicle in search.touched[: tally["touched"]]:
        if not retime(instance, tours, vehicle):
            return False
    if uniform(random) < CROSS_RATE:
        for vehicle in cross_tails(instance, tours, search):
            if vehicle >= 0 and not retime(instance, tours, vehicle):
                return False
    return True


@inlined
def _recreate(
    instance: Instance, neighbours: Neighbours, tours: Tours, search: Search, offered: int, allowance: float
) -> float:
    """What is left of the allowance for a rise in cost. It gives up as soon as that is spent."""
    tally = search.tally[0]
    for customer in search.removed[:offered]:
        allowance += search.urgency[customer]
    allowance -= cost_change(tours, search)
    sort_removed(instance, search)
    left_out = 0
    for customer in search.removed[: tally["removed"]]:
        # While someone waits, any price is worth paying to serve one more.
        limit, after, yard = np.inf if offered else allowance, NOBODY, 0
        pinned = instance.places[customer]["pinned_to"] != NOBODY
        if not pinned:
            _, after, yard = cheapest_nearby(instance, neighbours, tours, search, customer, limit)
        if pinned or (after == NOBODY and offered):
            _, after, yard = cheapest_anywhere(instance, tours, search.random, customer, limit)
        if after == NOBODY:
            left_out += 1
            allowance -= search.urgency[customer]
            if pinned or left_out > offered:
                return -np.inf
        else:
            touch(search, tours.links[after]["vehicle"])
            allowance -= insert(instance, tours, customer, after, yard)
    return SERVES_MORE if left_out < offered else allowance
