"""The working memory of one ruin-and-recreate search, and how a step is kept or undone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inlined, inner, unsigned
from crpso.solvers.kernels.instance import Indices, Instance, Records
from crpso.solvers.kernels.randomness import RandomState
from crpso.solvers.kernels.tours import LINK, ROUTE, Tours, unassign

TALLY = np.dtype(
    [
        ("cost", "f8"),
        ("best_cost", "f8"),
        ("best_waiting", "i8"),
        # How much of each list is in use.
        ("waiting", "i8"),
        ("removed", "i8"),
        ("touched", "i8"),
        ("active", "i8"),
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
    waiting: Indices  # customers on no route
    urgency: Floats  # by customer: grows while it waits
    removed: Indices  # customers to insert in this step
    sort_keys: Floats
    touched: Indices  # vehicles changed in this step
    is_touched: NDArray[np.bool_]
    gaps: Indices  # for each touched vehicle, the link before its removed string
    active: Indices  # vehicles with stops


def new_search(instance: Instance, random: RandomState) -> Search:
    n, m = instance.customers, len(instance.vehicles)

    def indices(size: int) -> Indices:
        return np.zeros(size, np.uint32)

    return Search(
        np.zeros(1, TALLY), random, np.zeros(n + m, LINK), np.zeros(m, ROUTE), indices(n + m), indices(m),
        indices(n), np.zeros(n), indices(n), np.zeros(n), indices(m), np.zeros(m, np.bool_), indices(m), indices(m),
    )  # fmt: skip


@inner
def begin(instance: Instance, tours: Tours, search: Search) -> None:
    """Take the tours as the plan to go on from, and as the best so far."""
    tally = search.tally[0]
    tally["cost"], tally["waiting"], tally["touched"] = 0.0, 0, 0
    for link in range(len(tours.links)):
        search.kept_links[link] = tours.links[link]
        if tours.links[link]["vehicle"] < 0:
            search.waiting[tally["waiting"]] = link
            tally["waiting"] += 1
    for vehicle in range(len(tours.routes)):
        search.kept_routes[vehicle] = tours.routes[vehicle]
        search.is_touched[vehicle] = False
        tally["cost"] += tours.routes[vehicle]["cost"]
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
    tally["best_cost"], tally["best_waiting"] = tally["cost"], tally["waiting"]
    for link in range(len(tours.links)):
        search.best_following[link] = tours.links[link]["next"] if tours.links[link]["vehicle"] >= 0 else link
    for vehicle in range(len(tours.routes)):
        search.best_yards[vehicle] = tours.routes[vehicle]["yard"]


@inlined
def touch(search: Search, vehicle: int) -> None:
    if not search.is_touched[vehicle]:
        search.is_touched[vehicle] = True
        search.touched[search.tally[0]["touched"]] = vehicle
        search.tally[0]["touched"] += 1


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
def keep_step(instance: Instance, tours: Tours, search: Search, offered: int) -> None:
    """`offered` customers from the end of the waiting list took part in the step."""
    tally, fleet_changed = search.tally[0], False
    tally["cost"] += cost_change(tours, search)
    for vehicle in search.touched[: tally["touched"]]:
        size = tours.routes[vehicle]["size"]
        fleet_changed |= (size == 0) != (search.kept_routes[vehicle]["size"] == 0)
        _copy_ring(tours.links, search.kept_links, instance.customers + vehicle, size)
        search.kept_routes[vehicle] = tours.routes[vehicle]
        search.is_touched[vehicle] = False
    tally["touched"] = 0
    tally["waiting"] -= offered
    for customer in search.removed[: tally["removed"]]:
        if tours.links[customer]["vehicle"] < 0:
            search.waiting[tally["waiting"]] = customer
            tally["waiting"] += 1
    if fleet_changed:
        _list_active(tours, search)


@inlined
def undo_step(instance: Instance, tours: Tours, search: Search, offered: int) -> None:
    tally = search.tally[0]
    for vehicle in search.touched[: tally["touched"]]:
        kept = search.kept_routes[vehicle]
        tours.free_slots[tours.routes[vehicle]["yard"]] += 1
        tours.free_slots[kept["yard"]] -= 1
        _copy_ring(search.kept_links, tours.links, instance.customers + vehicle, kept["size"])
        tours.routes[vehicle] = kept
        search.is_touched[vehicle] = False
    tally["touched"] = 0
    for customer in search.waiting[tally["waiting"] - offered : tally["waiting"]]:
        unassign(tours, customer)
