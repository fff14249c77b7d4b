"""A plan inside the search, and the renumbering of its vehicles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.takeover import list_vehicles
from crpso.solvers.solution import Solution

Integers = NDArray[np.int64]

NOISE = 1e-8


class Candidate(NamedTuple):
    """The first two fields rank it."""

    missed: tuple[int, ...]  # the priorities of the unserved that must be served and could be, the highest first
    cost: float  # with the search's own prices
    solution: Solution
    unserved: int
    plan_cost: float  # as the checker counts it
    running_cost: float  # the part that small changes bear on: no penalties, and not what any vehicle costs

    def beats(self, other: "Candidate") -> bool:
        return (self.missed, self.cost + NOISE) < (other.missed, other.cost)

    def renumbered(self, old_numbers: Integers) -> "Candidate":
        """Vehicle k takes the route of vehicle `old_numbers[k]`."""
        following, yards, reloads = self.solution
        customers = len(reloads)
        old_links = np.concatenate([np.arange(customers), old_numbers + customers])
        new_links = np.empty_like(following)
        new_links[old_links] = np.arange(len(following))
        return self._replace(solution=Solution(new_links[following[old_links]], yards[old_numbers], reloads))


def vehicles_of(solution: Solution) -> Integers:
    """Each customer's vehicle, or -1."""
    vehicle_of = np.empty(len(solution.following) - len(solution.yards), np.int64)
    list_vehicles(solution.following, vehicle_of)
    return vehicle_of


def sides_of(solution: Solution) -> Integers:
    """Each stop's two neighbours along its route, whichever vehicle drives it and whichever way."""
    customers = len(solution.reloads)
    after = np.minimum(solution.following[:customers], customers)
    before = np.full(customers + 1, customers)
    before[after] = np.arange(customers)
    return np.array([np.minimum(before[:-1], after), np.maximum(before[:-1], after)])


def in_use(solution: Solution) -> NDArray[np.bool_]:
    customers = len(solution.following) - len(solution.yards)
    return solution.following[customers:] < customers


def numbering_like(instance: Instance, solution: Solution, model: Solution) -> Integers:
    """The renumbering, within each type, that leaves the most stops on the same vehicle as in the model."""
    numbers, used = np.arange(len(solution.yards)), np.flatnonzero(in_use(solution) | in_use(model))
    own, theirs = vehicles_of(solution), vehicles_of(model)
    both = (own >= 0) & (theirs >= 0)
    pairs = np.searchsorted(used, theirs[both]) * len(used) + np.searchsorted(used, own[both])
    shared = np.bincount(pairs, minlength=len(used) ** 2).reshape(len(used), len(used))
    kinds = instance.vehicles["kind"][used]
    numbers[used] = used[linear_sum_assignment(np.where(kinds[:, None] == kinds, -shared, np.inf))[1]]
    return numbers


def numbering_without_gaps(instance: Instance, solution: Solution) -> Integers:
    """The renumbering that fills each type's first vehicles, and moves as few routes as it can."""
    numbers, used, kinds = np.arange(len(solution.yards)), in_use(solution), instance.vehicles["kind"]
    for kind in np.unique(kinds[used]):
        vehicles = np.flatnonzero(kinds == kind)
        first, rest = np.split(vehicles, [used[vehicles].sum()])
        gaps, strays = first[~used[first]], rest[used[rest]]
        numbers[gaps], numbers[strays] = strays, gaps
    return numbers
