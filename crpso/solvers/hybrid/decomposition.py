"""Cuts a large plan into groups of neighbouring routes, which are improved apart and put together again.

A territory's matrices fit the processor's cache, and territories share nothing, so threads need not meet.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.arrays import Arrays
from crpso.solvers.hybrid.candidate import Integers, in_use, vehicles_of
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.solution import Solution, stops_of

LARGEST_WHOLE = 300
LARGEST_TERRITORY = 300
LARGEST_INHERITING = 1_500  # a repair needs every customer's neighbours in the whole problem
SPARE_VEHICLES = 8  # of each type, beyond one for each unserved customer


class Territory(NamedTuple):
    """Indices into the whole instance, and the slots that the territory may use at each yard."""

    customers: Integers
    vehicles: Integers
    slots: Integers

    def cut_out(self, arrays: Arrays, whole: Solution) -> tuple[Instance, Solution]:
        instance, links = arrays.instance(self.customers, self.vehicles, self._yards), self._links(whole)
        instance.places["slots"][instance.customers : instance.depot] = self.slots[self._yards]
        own_link = np.zeros_like(whole.following)
        own_link[links] = np.arange(len(links))
        places = np.searchsorted(self._yards, whole.yards[self.vehicles] - arrays.customers) + instance.customers
        yards = np.where(places < instance.depot, places, instance.nowhere).astype(np.uint32)
        return instance, Solution(own_link[whole.following[links]], yards, whole.reloads[self.customers])

    def put_back(self, part: Solution, whole: Solution) -> None:
        links = self._links(whole)
        whole.following[links], whole.reloads[self.customers] = links[part.following], part.reloads
        # Behind the yards, both have the same depots and "nowhere".
        yards, left_out = part.yards - len(self.customers), len(self.slots) - len(self._yards)
        in_whole = np.where(yards < len(self._yards), self._yards.take(yards, mode="clip"), yards + left_out)
        whole.yards[self.vehicles] = in_whole + len(whole.reloads)

    @property
    def _yards(self) -> Integers:
        """Those in which it has slots. There may be a thousand others."""
        return np.flatnonzero(self.slots) if self.slots.any() else np.arange(1)

    def _links(self, whole: Solution) -> Integers:
        return np.concatenate([self.customers, self.vehicles + len(whole.reloads)])


def is_large(customers: int) -> bool:
    return customers > LARGEST_WHOLE


def inherits_sectors(customers: int) -> bool:
    return customers <= LARGEST_INHERITING


def territory_count(customers: int) -> int:
    """An even number, which two threads share equally."""
    return 2 * math.ceil(customers / LARGEST_TERRITORY / 2)


def divide(instance: Instance, solution: Solution, points: Floats, random: np.random.Generator) -> list[Territory]:
    """Share out routes, unserved customers and free slots by where they are; `points` ends with the depot's."""
    n, vehicle_of, used = instance.customers, vehicles_of(solution), in_use(solution)
    possible = ~instance.places["impossible"][:n]
    routes, unserved, served = np.flatnonzero(used), np.flatnonzero((vehicle_of < 0) & possible), vehicle_of >= 0
    sizes = np.bincount(vehicle_of[served], minlength=len(used))[routes]
    centres = np.stack(
        [np.bincount(vehicle_of[served], axis[served], len(used))[routes] / sizes for axis in points[:n].T], 1
    )
    slots = instance.places["slots"][n : instance.depot]

    def parked(vehicles: Integers) -> Integers:
        return np.bincount(solution.yards[vehicles] - n, minlength=len(slots))

    free = np.repeat(np.arange(len(slots)), slots - parked(routes)) if instance.real_yards else np.zeros(0, np.int64)
    where = np.concatenate([centres, points[unserved], points[n + free]]) - points[-1]
    weights = np.concatenate([sizes, np.ones(len(unserved)), np.zeros(len(free))], dtype=np.float64)
    groups = [g for g in _halve(np.arange(len(where)), where, weights, territory_count(n), random) if weights[g].sum()]
    kinds = instance.vehicles["kind"]
    spares = [random.permutation(np.flatnonzero(~used & (kinds == kind))) for kind in np.unique(kinds[~used])]

    stops, territories = stops_of(solution), []
    for turn, index in enumerate(random.permutation(len(groups))):
        group = np.sort(groups[index])
        own_routes, own_unserved, own_free = np.split(
            group, np.searchsorted(group, [len(routes), len(routes) + len(unserved)])
        )
        vehicles = routes[own_routes]
        # In route order, stops that are looked up together lie together in memory.
        customers = np.array([stop for vehicle in vehicles.tolist() for stop in stops[vehicle]], np.int64)
        customers = np.concatenate([customers, unserved[own_unserved - len(routes)]])
        extra = [
            spare[(turn + shift) % len(groups) :: len(groups)][: SPARE_VEHICLES + len(own_unserved)]
            for shift, spare in enumerate(spares)
        ]
        if not len(vehicles) + sum(map(len, extra)):
            continue
        own_slots = parked(vehicles) + np.bincount(free[own_free - len(routes) - len(unserved)], minlength=len(slots))
        territories.append(
            Territory(
                customers, np.sort(np.concatenate([vehicles, *extra])), own_slots if instance.real_yards else slots
            )
        )
    return territories


def _halve(
    items: Integers, where: Floats, weights: Floats, parts: int, random: np.random.Generator
) -> Iterator[Integers]:
    """Cut by equal weight, along a straight line or into sectors around the depot, in a random direction."""
    if parts == 1 or len(items) < 2:
        yield items
        return
    x, y = where[items].T
    angle = random.uniform(0, 2 * math.pi)
    if random.random() < 0.5:
        key = (np.arctan2(y, x) + angle) % (2 * math.pi)
    else:
        key = x * math.cos(angle) + y * math.sin(angle)
    ordered = items[np.argsort(key, kind="stable")]
    running = np.cumsum(weights[ordered]) - weights[ordered] / 2
    cut = np.searchsorted(running, weights[ordered].sum() * (parts // 2) / parts)
    yield from _halve(ordered[:cut], where, weights, parts // 2, random)
    yield from _halve(ordered[cut:], where, weights, parts - parts // 2, random)
