"""Ruin and recreate under simulated annealing."""

import math
from typing import NamedTuple

import numpy as np

from crpso.solvers.kernels.chains import insert_chain
from crpso.solvers.kernels.compiling import inlined, inner, kernel, signed, unsigned
from crpso.solvers.kernels.fleet_moves import choose_other_kind, remove_routes
from crpso.solvers.kernels.instance import NOBODY, Instance, Rules
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import below, uniform
from crpso.solvers.kernels.recreate import find_insertion, sort_removed
from crpso.solvers.kernels.refresh import insert, refresh
from crpso.solvers.kernels.route_log import RouteLog, log_routes
from crpso.solvers.kernels.ruin import offer_skipped, remove_route, remove_strings
from crpso.solvers.kernels.search_state import (
    Search,
    cost_change,
    keep_as_best,
    keep_step,
    note_fresh,
    offer,
    touch,
    undo_step,
)
from crpso.solvers.kernels.tours import Tours, take_slot
from crpso.solvers.kernels.two_opt_star import choose_gaps, swap_tails
from crpso.solvers.kernels.yard_loans import easiest_to_move, lend_slot

NEAR_UNSERVED_RATE = 0.3
TAIL_SWAP_RATE = 0.25
LARGE_RUIN = 2.5
CHAIN_RATE = 0.25
BOLD_RATE = 0.3  # how often stops with a penalty are put in even at a loss, which the next ones may make good
NOISE = 1e-9


class Stretch(NamedTuple):
    """One stretch of annealing."""

    steps: int
    first: float  # temperatures
    last: float
    log_below: float = -np.inf  # the routes of cheaper plans are logged
    urgency_growth: float = 0.0  # of an unserved customer, in temperatures for each step that offers it
    most_offered: int = 4
    saves_vehicle: bool = False  # it ends once all are served, and may leave more out on the way
    mean_removed: float = 10.0
    large_ruin_rate: float = 0.0
    unserved_price: float = np.inf  # a finite one lets the search pass through plans that leave stops out
    route_removal_rate: float = 0.0
    kind_change_rate: float = 0.0
    focus: int = 0  # ruins start at one of the first so many of `search.focus`; 0 for anywhere


@kernel
def anneal(
    instance: Instance, neighbours: Neighbours, tours: Tours, search: Search, log: RouteLog, stretch: Stretch
) -> int:
    """Returns the number of steps made."""
    rules, tally = instance.rules, search.tally[0]
    temperature, cooling = stretch.first, (stretch.last / stretch.first) ** (1 / stretch.steps)
    for step in range(stretch.steps):
        temperature *= cooling
        allowance = -temperature * math.log(1.0 - uniform(search.random))
        offered = _offer_unserved(search, stretch.most_offered, stretch.urgency_growth * temperature)
        near_unserved = offered > 0 and uniform(search.random) < NEAR_UNSERVED_RATE
        centre = unsigned(below(search.random, stretch.focus or instance.customers))
        centre = search.removed[0] if near_unserved else search.focus[centre] if stretch.focus else centre
        lender, serves_more = lend_slot(instance, tours, search, centre), False
        if _ruin(rules, instance, neighbours, tours, search, centre, stretch):
            serves_more, allowance = _recreate(rules, instance, neighbours, tours, search, offered, allowance, stretch)
        else:
            allowance = -np.inf
        if lender != NOBODY:
            tours.free_slots[lender] -= 1
            if allowance > 0 and tours.free_slots[lender] < 0:
                allowance -= _push_out(instance, tours, search, lender)
        if not allowance > 0:
            undo_step(instance, tours, search)
            continue
        cost_before = tally["cost"]
        keep_step(rules, instance, tours, search, offered)
        better = (tally["unserved"], tally["cost"] + NOISE) < (tally["best_unserved"], tally["best_cost"])
        if better or (serves_more and not stretch.saves_vehicle):
            keep_as_best(tours, search)
        if tally["unserved"] == 0:
            if stretch.saves_vehicle:
                return step + 1
            if tally["cost"] < stretch.log_below and abs(tally["cost"] - cost_before) > NOISE:
                log_routes(instance, tours, log, tally["cost"])
    return stretch.steps


@inlined
def _offer_unserved(search: Search, most: int, growth: float) -> int:
    """Move a few unserved customers, at random, to the end of their list and into this step."""
    unserved, count = search.unserved, search.tally[0]["unserved"]
    offered = min(count, 1 + below(search.random, most)) if count else 0
    search.tally[0]["removed"], search.tally[0]["fresh"], search.tally[0]["favoured"] = 0, 0, NOBODY
    for index in range(offered):
        chosen, last = below(search.random, count - index), count - index - 1
        unserved[chosen], unserved[last] = unserved[last], unserved[chosen]
        offer(search, unserved[last])
        search.urgency[unserved[last]] += growth
    return offered


@inner
def _push_out(instance: Instance, tours: Tours, search: Search, yard: int) -> float:
    """What it costs to move one vehicle from an overfull yard."""
    found = easiest_to_move(instance, tours, yard)
    if found == NOBODY:
        return np.inf
    vehicle = unsigned(found)
    touch(search, vehicle)
    before = tours.routes[vehicle]["cost"]
    take_slot(tours, vehicle, unsigned(instance.nowhere))
    return tours.routes[vehicle]["cost"] - before if refresh(instance.rules, instance, tours, vehicle) else np.inf


@inlined
def _ruin(
    rules: Rules | None,
    instance: Instance,
    neighbours: Neighbours,
    tours: Tours,
    search: Search,
    centre: int,
    stretch: Stretch,
) -> bool:
    """Returns whether what is left keeps the rules."""
    tally, random = search.tally[0], search.random
    if uniform(random) < stretch.route_removal_rate:
        remove_routes(instance, neighbours, tours, search, centre)
    scale = LARGE_RUIN if uniform(random) < stretch.large_ruin_rate else 1.0
    remove_strings(instance, neighbours, tours, search, centre, stretch.mean_removed, scale)
    chained = False
    if rules is not None:
        if rules.optional:
            offer_skipped(instance, neighbours, search, centre)
        chained = rules.chains and uniform(random) < CHAIN_RATE
        if chained:
            insert_chain(instance, tours, search)

    # One loop refreshes the ruined routes and then the two that swap, so that `refresh` is compiled into it once.
    ruined, swapped, turn = tally["touched"], (unsigned(0), unsigned(0)), 0
    while turn < ruined + 2:
        if turn == ruined:
            if chained:
                break
            one, other = _choose_swap(rules, instance, tours, search, stretch)
            if one == NOBODY:
                break
            swapped = unsigned(tours.links[one]["vehicle"]), unsigned(tours.links[other]["vehicle"])
            swap_tails(instance, tours, search, unsigned(one), unsigned(other))
        vehicle = search.touched[turn] if turn < ruined else swapped[turn - ruined]
        if not refresh(rules, instance, tours, vehicle):
            if turn >= ruined:
                return False
            if rules is not None and chained:
                _spare_chain(tours, search, vehicle)
            remove_route(instance, tours, search, vehicle)
        turn += 1
    return True


@inlined
def _spare_chain(tours: Tours, search: Search, vehicle: int) -> None:
    """A chain's stops are on the list of the removed already, and must not be there twice."""
    tally, kept = search.tally[0], 0
    for customer in search.removed[: tally["removed"]]:
        search.removed[kept] = customer
        kept += tours.links[customer]["vehicle"] != vehicle
    tally["removed"] = kept


@inlined
def _choose_swap(
    rules: Rules | None, instance: Instance, tours: Tours, search: Search, stretch: Stretch
) -> tuple[int, int]:
    chance = uniform(search.random)
    if chance < TAIL_SWAP_RATE:
        return choose_gaps(instance, tours, search)
    if rules is not None and chance < TAIL_SWAP_RATE + stretch.kind_change_rate:
        return choose_other_kind(instance, tours, search)
    return signed(NOBODY), signed(NOBODY)


@inlined
def _recreate(
    rules: Rules | None,
    instance: Instance,
    neighbours: Neighbours,
    tours: Tours,
    search: Search,
    offered: int,
    allowance: float,
    stretch: Stretch,
) -> tuple[bool, float]:
    """Whether more are served, and what is left of the allowance for a rise in cost. It gives up once that is spent."""
    tally, top, bold = search.tally[0], signed(NOBODY), False
    allowance -= cost_change(tours, search)
    priced = stretch.unserved_price < np.inf
    pressing = offered > 0 and not priced  # any price is then worth paying to serve one more
    for customer in search.unserved[tally["unserved"] - offered : tally["unserved"]]:
        top = max(top, instance.places[customer]["priority"])
    for priority in range(top + 1):
        search.balance[priority] = 0
    for customer in search.unserved[tally["unserved"] - offered : tally["unserved"]]:
        search.balance[instance.places[customer]["priority"]] += 1
        allowance += search.urgency[customer] + (stretch.unserved_price if priced else 0.0)
    if rules is not None and rules.optional:
        bold = uniform(search.random) < BOLD_RATE
        for customer in search.removed[: tally["removed"]]:
            if search.kept_links[customer]["vehicle"] < 0 and instance.places[customer]["penalty"] < np.inf:
                allowance += instance.places[customer]["penalty"]

    sort_removed(rules, instance, search, offered > 0)
    for customer in search.removed[: tally["removed"]]:
        place, limit, optional = instance.places[customer], np.inf if pressing else allowance, False
        if rules is not None:
            if tours.links[customer]["vehicle"] != NOBODY:
                continue
            optional = place["penalty"] < np.inf
            if optional and not bold:
                limit = min(limit, place["penalty"])
        insertion = find_insertion(
            rules, instance, neighbours, tours, search, customer, limit, pressing and not optional
        )
        if insertion[1] != NOBODY:
            after = unsigned(insertion[1])
            note_fresh(search, after, tours.links[after]["next"] == search.kept_links[after]["next"])
            note_fresh(search, customer, True)
            touch(search, unsigned(tours.links[after]["vehicle"]))
            insert(rules, instance, tours, customer, insertion)
            allowance -= insertion[0]
        elif optional:
            allowance -= place["penalty"]
        elif priced and place["pinned_to"] == NOBODY:
            allowance -= search.urgency[customer] + stretch.unserved_price
        elif place["priority"] > top or place["pinned_to"] != NOBODY:
            return False, -np.inf
        else:
            allowance -= search.urgency[customer]
            search.balance[place["priority"]] -= 1
            if search.balance[top] < 0 and not (stretch.saves_vehicle and allowance > 0):
                return False, -np.inf
        if allowance <= 0 and not pressing:
            return False, -np.inf
    for priority in range(top if pressing else -1, -1, -1):
        if search.balance[priority] > 0:
            return True, np.inf
        if search.balance[priority] < 0 and not stretch.saves_vehicle:
            return False, -np.inf
    return False, allowance
