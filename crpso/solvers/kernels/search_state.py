"""The working memory of one ruin-and-recreate search, and how a step is kept or undone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inlined, inner, unsigned
from crpso.solvers.kernels.instance import Flags, Indices, Instance, Records, Rules
from crpso.solvers.kernels.load_vector import sum_loads
from crpso.solvers.kernels.randomness import RandomState
from crpso.solvers.kernels.tours import Tours, unassign

TALLY = np.dtype(
    [
        ("cost", "f8"),  # with the penalties of skipped stops
        ("best_cost", "f8"),
        ("best_unserved", "i8"),
        ("served", "i8"),
        ("favoured", "i8"),  # the kind that new routes take in this step, if any
        # How much of each list is in use.
        ("unserved", "i8"),
        ("removed", "i8"),
        ("touched", "i8"),
        ("active", "i8"),
        ("fresh", "i8"),
    ],
    align=True,
)


class Search(NamedTuple):
    tally: Records  # one record
    random: RandomState
    kept_links: Records  # the plan before this step
    kept_routes: Records
    best_following: Indices
    best_yards: Indices
    best_reloads: Flags
    unserved: Indices  # customers on no route that must be served, and could be
    urgency: Floats  # by customer: grows while it is unserved
    balance: NDArray[np.int32]  # by priority: how many more are served after this step
    removed: Indices  # customers to insert in this step
    candidates: Indices  # links that a customer might follow
    keys: Floats  # what each candidate adds at least, or what the removed are sorted by
    touched: Indices  # vehicles changed in this step
    is_touched: Flags
    gaps: Indices  # for each touched vehicle, the link before its removed string
    active: Indices  # vehicles with stops
    fresh: Indices  # customers whose onward legs this step has made
    focus: Indices  # customers around which a repair works


def new_search(instance: Instance, tours: Tours, random: RandomState) -> Search:
    n, m = instance.customers, len(instance.vehicles)
    candidates = 3 * n + 5 * m + 1

    def indices(size: int) -> Indices:
        return np.zeros(size, np.uint32)

    return Search(
        np.zeros(1, TALLY), random, tours.links.copy(), tours.routes.copy(), indices(n + m), indices(m),
        np.zeros(n, np.bool_), indices(n), np.zeros(n), np.zeros(instance.places["priority"].max() + 1, np.int32),
        indices(n), indices(candidates), np.zeros(candidates), indices(m), np.zeros(m, np.bool_), indices(m),
        indices(m + 1), indices(3 * n + 2 * m + 1), indices(n),
    )  # fmt: skip


@inner
def begin(instance: Instance, tours: Tours, search: Search) -> None:
    """Take the tours as the plan to go on from, and as the best so far."""
    tally = search.tally[0]
    tally["cost"], tally["unserved"], tally["touched"], tally["served"], tally["fresh"] = 0.0, 0, 0, 0, 0
    for link in range(len(tours.links)):
        search.kept_links[link] = tours.links[link]
        if tours.links[link]["vehicle"] < 0:
            place = instance.places[link]
            if place["penalty"] < np.inf:
                tally["cost"] += place["penalty"]
            elif not place["impossible"]:
                search.unserved[tally["unserved"]] = link
                tally["unserved"] += 1
    for vehicle in range(len(tours.routes)):
        route = search.kept_routes[vehicle] = tours.routes[vehicle]
        search.is_touched[vehicle] = False
        tally["cost"] += route["cost"]
        tally["served"] += route["size"]
    _list_active(tours, search)
    keep_as_best(tours, search)


@inlined
def _list_active(tours: Tours, search: Search) -> None:
    count = 0
    for vehicle in range(len(tours.routes)):
        search.active[count] = vehicle
        count += tours.routes[vehicle]["size"] > 0
    search.tally[0]["active"] = count


@inlined
def keep_as_best(tours: Tours, search: Search) -> None:
    tally = search.tally[0]
    tally["best_cost"], tally["best_unserved"] = tally["cost"], tally["unserved"]
    for link in range(len(tours.links)):
        search.best_following[link] = tours.links[link]["next"] if tours.links[link]["vehicle"] >= 0 else link
    for customer in range(len(search.best_reloads)):
        search.best_reloads[customer] = tours.links[customer]["reloads"]
    for vehicle in range(len(tours.routes)):
        search.best_yards[vehicle] = tours.routes[vehicle]["yard"]


@inlined
def touch(search: Search, vehicle: int) -> None:
    """Its gap is the route's start, until a string is taken out."""
    if not search.is_touched[vehicle]:
        tally = search.tally[0]
        search.is_touched[vehicle] = True
        search.touched[tally["touched"]], search.gaps[tally["touched"]] = vehicle, len(search.removed) + vehicle
        tally["touched"] += 1


@inlined
def offer(search: Search, customer: int) -> None:
    search.removed[search.tally[0]["removed"]] = customer
    search.tally[0]["removed"] += 1


@inlined
def note_fresh(search: Search, link: int, is_fresh: bool) -> None:
    tally = search.tally[0]
    search.fresh[unsigned(tally["fresh"])] = link
    tally["fresh"] += is_fresh & (link < len(search.removed))


@inlined
def cost_change(tours: Tours, search: Search) -> float:
    change = 0.0
    for vehicle in search.touched[: search.tally[0]["touched"]]:
        change += tours.routes[vehicle]["cost"] - search.kept_routes[vehicle]["cost"]
    return change


@inlined
def _copy_ring(source: Records, target: Records, start: int, size: int) -> None:
    link = unsigned(start)
    for _ in range(size + 1):
        target[link] = source[link]
        link = source[link]["next"]


@inlined
def keep_step(rules: Rules | None, instance: Instance, tours: Tours, search: Search, offered: int) -> None:
    """`offered` customers from the end of the list of the unserved took part in the step."""
    tally, fleet_changed = search.tally[0], False
    tally["unserved"] -= offered
    for customer in search.removed[: tally["removed"]]:
        left_out, penalty = tours.links[customer]["vehicle"] < 0, instance.places[customer]["penalty"]
        if rules is not None and penalty < np.inf:
            tally["cost"] += penalty * (left_out - (search.kept_links[customer]["vehicle"] < 0))
        elif left_out:
            search.unserved[tally["unserved"]] = customer
            tally["unserved"] += 1
        if left_out:
            search.kept_links[customer]["vehicle"] = tours.links[customer]["vehicle"]
    for vehicle in search.touched[: tally["touched"]]:
        route, kept = tours.routes[vehicle], search.kept_routes[vehicle]
        tally["cost"] += route["cost"] - kept["cost"]
        tally["served"] += route["size"] - kept["size"]
        fleet_changed |= (route["size"] == 0) != (kept["size"] == 0)
        route["logged_at"] = np.inf
        _copy_ring(tours.links, search.kept_links, instance.customers + vehicle, route["size"])
        search.kept_routes[vehicle] = route
        search.is_touched[vehicle] = False
    tally["touched"] = 0
    if fleet_changed:
        _list_active(tours, search)


@inlined
def undo_step(instance: Instance, tours: Tours, search: Search) -> None:
    tally = search.tally[0]
    for vehicle in search.touched[: tally["touched"]]:
        kept = search.kept_routes[vehicle]
        tours.free_slots[tours.routes[vehicle]["yard"]] += 1
        tours.free_slots[kept["yard"]] -= 1
        _copy_ring(search.kept_links, tours.links, instance.customers + vehicle, kept["size"])
        kept["logged_at"] = tours.routes[vehicle]["logged_at"] if tours.routes[vehicle]["size"] else np.inf
        tours.routes[vehicle] = kept
        search.is_touched[vehicle] = False
        sum_loads(instance.rules, instance, tours, vehicle)
    tally["touched"] = 0
    for customer in search.removed[: tally["removed"]]:
        if search.kept_links[customer]["vehicle"] < 0:
            unassign(tours, customer)
