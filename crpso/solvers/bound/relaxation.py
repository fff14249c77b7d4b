"""One goal as a choice among routes. Every plan within the limits is such a choice, and at no higher a cost."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model import Plan, Problem, Route
from crpso.model.rules import unsupported
from crpso.model.travel import Floats
from crpso.solvers.proving.goals import COST, VEHICLES, Goal, Limits, required
from crpso.solvers.proving.margins import margins_kept
from crpso.solvers.proving.network import Network, networks_of, path_of, routes_along, slots_by_end
from crpso.solvers.proving.proof import PRECISION

# The rules that a path through a network keeps in full. Any other rule can only forbid it or make it dearer.
PRICED = frozenset({
    "windows", "second_windows", "end_hours", "working_hours", "margin", "volume", "further_loads", "max_stops",
    "max_distance", "fixed_costs", "distance_rates", "speeds", "depots", "goods_at_depot", "skills",
    "deliveries_first", "priorities", "penalties", "fewest_vehicles",
})  # fmt: skip
SCALE = 1_000.0  # what the first plan costs here, so that tolerances mean the same in any currency
UNITS = (1.0, 0.1, 0.01, 0.001)

Paths = NDArray[np.int16]  # a row for each, from the depot to an end and then filled with zeros


class Columns(NamedTuple):
    """Routes: each is a path through the network at its index."""

    networks: NDArray[np.intp]
    paths: Paths
    costs: Floats

    def only(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Columns":
        return Columns(self.networks[chosen], self.paths[chosen], self.costs[chosen])


def joined(parts: Sequence[Columns]) -> Columns:
    width = max(int(part.paths.any(axis=0).sum()) for part in parts) + 1
    paths = np.zeros((sum(len(part.paths) for part in parts), max(width, 3)), np.int16)
    first = 0
    for part in parts:
        paths[first : first + len(part.paths), : min(width, part.paths.shape[1])] = part.paths[:, :width]
        first += len(part.paths)
    return Columns(np.concatenate([p.networks for p in parts]), paths, np.concatenate([p.costs for p in parts]))


def nodes_of(path: Paths) -> list[int]:
    return [0, *filter(None, path.tolist())]


class Relaxation:
    """There is a row for each node (the depot's counts vehicles), then for each network, then for each limit.

    A customer's row is an equation, and every other is at most its entry in `limits`.
    """

    def __init__(self, problem: Problem, goal: Goal, limits: Limits, value: float) -> None:
        self.problem, self.goal, self.scale = problem, goal, SCALE / value
        self.networks = networks_of(problem, margins_kept(problem, limits))
        self.exact = not unsupported(problem, PRICED)
        self.first_end, self.nodes = len(problem.customers) + 1, len(self.networks[0].possible)
        self.customers = slice(1, self.first_end)
        costs, charges = [self._costs(network) for network in self.networks], goal.charges(problem)
        self.required = required(problem, limits) | (charges > value * (1 + PRECISION))
        self.unit = self.scale * _unit([*costs, charges]) if self.exact or goal != COST else 0.0
        self.costs, self.charges = [each * self.scale for each in costs], charges * self.scale
        self.ceiling = SCALE

        slots, stops = slots_by_end(problem), len(problem.customers)
        vehicles = min(len(problem.vehicles), stops, sum(slots), limits.get(VEHICLES, math.inf))
        quotas = [
            (other.charges(problem), most) for other, most in limits.items() if other.entry == "unserved" and most
        ]
        counts = [min(problem.vehicles.count(network.kind), vehicles) for network in self.networks]
        own = [0 if network.reloads else count for network, count in zip(self.networks, counts, strict=True)]
        self.limits = np.array([vehicles, *[1] * stops, *slots, *own, *(most for _, most in quotas)], dtype=float)
        self.left_out = np.zeros((len(self.limits), stops))  # the column of leaving out each customer
        self.left_out[self.customers] = np.eye(stops)
        for row, (counted, _) in enumerate(quotas, self.nodes + len(own)):
            self.left_out[row] = counted
        self.departures = np.zeros((len(self.limits), len(own)))  # what a route of each network adds to each row
        self.most_routes = np.array(counts, dtype=float)
        for index, network in enumerate(self.networks):
            self.departures[0, index], self.departures[self.nodes + index, index] = not network.reloads, 1
            if network.reloads:
                # The network before is that of the same type's last trips, each of which allows so many others.
                earlier = min(network.kind.max_trips, stops) - 1
                self.departures[self.nodes + index, index - 1] = -earlier
                self.most_routes[index] = min(stops, counts[index] * earlier)
        self._most_in_all = min(stops, vehicles * max(network.kind.max_trips for network in self.networks))

    @property
    def target(self) -> float:
        """The most that a choice can cost and still be cheaper than the ceiling."""
        if not self.unit:
            return self.ceiling * (1 - PRECISION / 2)
        return self.rounded_up(self.ceiling) - self.unit + SCALE * PRECISION / 2

    def rounded_up(self, bound: float) -> float:
        if not self.unit or not math.isfinite(bound):
            return bound
        return max(bound, math.ceil((bound - SCALE * PRECISION / 4) / self.unit) * self.unit)

    def lagrangian(self, duals: Floats, limits: Floats, least: Floats, routes: float = math.inf) -> float:
        """A bound for any duals of the right signs, given each network's least reduced cost and the most routes."""
        leaving_out = (self.charges - np.einsum("r,rc->c", duals[: len(self.limits)], self.left_out))[~self.required]
        least = least.clip(max=0)
        driving = max(float(least @ self.most_routes), float(least.min()) * min(routes, self._most_in_all))
        return float(duals @ limits + leaving_out.clip(max=0).sum()) + driving

    def columns(self, index: int, paths: Paths) -> Columns:
        costs = np.where(paths[:, 1:] > 0, self.costs[index][paths[:, :-1], paths[:, 1:]], 0.0).sum(axis=1)
        return Columns(np.full(len(paths), index), paths, costs)

    def columns_of(self, plan: Plan) -> list[Columns]:
        indices = {(network.kind, network.reloads): index for index, network in enumerate(self.networks)}
        columns = []
        for driven in plan.schedules:
            for trip in driven.route.trips:
                *path, end = path_of(self.problem, trip, driven.route.yard)
                reloads = trip[-1] != driven.route.stops[-1]
                paths = np.array([[*path, self.nodes - 1 if reloads else end]], np.int16)
                columns.append(self.columns(indices[driven.vehicle_type, reloads], paths))
        return columns

    def routes(self, columns: Columns) -> list[Route] | None:
        """None if there are trips to be shared out among the vehicles."""
        networks = [self.networks[index] for index in columns.networks]
        if any(network.reloads for network in networks):
            return None
        return routes_along(self.problem, zip((n.kind for n in networks), map(nodes_of, columns.paths), strict=True))

    def _costs(self, network: Network) -> Floats:
        if self.goal == COST:
            return network.costs(network.elapsed) * network.possible
        costs = np.zeros(network.possible.shape)
        costs[0] = self.goal == VEHICLES and not network.reloads
        return costs


def _unit(amounts: Sequence[Floats]) -> float:
    """Of which every cost is a multiple, or 0."""
    whole = (u for u in UNITS if all(np.allclose(each / u, np.rint(each / u), rtol=1e-13, atol=0) for each in amounts))
    return next(whole, 0.0)
