"""The paper's model (§3.2), mended, with an index for the vehicle type in place of the vehicle."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.milp.network import Indices, Network, Resource
from crpso.solvers.milp.program import Program, Term

NEGLIGIBLE = 1e-4  # of the longest day: HiGHS's tolerances could swallow so short a leg


class Formulation(Program):
    """It starts with the routing rows alone, as a linear program whose first columns are the arcs."""

    def __init__(self, network: Network, costs: Floats, least_served: int, seed: int) -> None:
        super().__init__(seed)
        self.network = network
        self.x = self.columns(len(costs), 0, 1, costs)
        (kind, tail, head), x, problem = network.arcs, self.x, network.problem
        nodes, kinds, first_end = len(network.busy), len(network.kinds), network.first_end
        starts, visits = tail == 0, head < first_end

        # Equations 5 and 6, but a customer may be left out; and the slots, which the paper's model lacks.
        room = [yard.slots for yard in problem.yards] if problem.end == "yard" else [math.inf]
        once = int(least_served == len(np.unique(head[visits])))
        needed = np.bincount(head[visits], minlength=nodes).clip(max=once)
        self.rows(nodes, (head, x, 1), lower=needed, upper=[*[1] * first_end, *room])
        self.rows(1 - once, (0, x[visits], 1), lower=least_served)
        # Equation 8, at customers only. So each route ends on a leg to a yard (19 and 20).
        arriving, leaving = (kind * first_end + head)[visits], (kind * first_end + tail)[~starts]
        self.rows(kinds * first_end, (arriving, x[visits], 1), (leaving, x[~starts], -1), lower=0, upper=0)
        # Equations 7 and 18.
        counts = [problem.vehicles.count(its) for its in network.kinds]
        self.rows(kinds, (kind[starts], x[starts], 1), upper=counts)
        # Equation 9 and the shift, summed over the vehicles of a type. They only tighten the bound.
        for amounts, limits in network.resources:
            self.rows(kinds, (kind, x, amounts[head] - starts * limits[kind]), upper=0)
        self.shifts = np.array([its.max_shift for its in network.kinds], dtype=float)
        bound = np.isfinite(self.shifts)[kind]
        work = network.busy[tail, head] - np.where(starts, self.shifts[kind], 0)
        self.rows(kinds, (kind[bound], x[bound], work[bound]), upper=0)

    def limit_arcs_within(self, groups: Sequence[tuple[NDArray[np.bool_], int]]) -> None:
        """Equation 10, for chosen sets of nodes: at most so many arcs run inside each."""
        _, tail, head = self.network.arcs
        terms = [(row, self.x[inside[tail] & inside[head]], 1) for row, (inside, _) in enumerate(groups)]
        self.rows(len(groups), *terms, upper=[most for _, most in groups])

    def complete(self) -> None:
        """Make the arcs binary, and add the rows that follow each route."""
        network, (_, tail, head) = self.network, self.network.arcs
        self.make_whole(self.x)
        self._add_times()
        *loads, stops = network.resources
        for resource in loads:
            if resource.limits.min() < resource.amounts.sum():
                self._add_resource(resource)
        # Time rules out cycles, but for those that take none. Counting stops rules out those.
        instant = network.busy[tail, head] <= NEGLIGIBLE * np.ptp([*network.earliest, *network.latest])
        if stops.limits.min() < stops.amounts.sum():
            self._add_resource(stops)
        elif (instant & self._between_customers).any():
            self._add_resource(stops, instant)

    @property
    def _between_customers(self) -> NDArray[np.bool_]:
        return (self.network.arcs.tail > 0) & (self.network.arcs.head < self.network.first_end)

    def _add_times(self) -> None:
        """Equations 11 to 15, with the window on the start of service."""
        network, (_, tail, head) = self.network, self.network.arcs
        earliest, latest, nodes = network.earliest, network.latest, np.arange(len(network.busy))
        start, busy = self.columns(len(nodes), earliest, latest), network.busy[tail, head]
        self._if_driven(self._between_customers, start[head], start[tail], busy, earliest[head] - latest[tail])
        # The leg in puts off the earliest start, and the leg out brings the latest forward.
        delay = (earliest[tail] + busy - earliest[head]).clip(min=0) * (head < network.first_end)
        self.rows(len(nodes), (nodes, start, 1), (head, self.x, -delay), lower=earliest)
        hurry = (latest[tail] + busy - latest[head]).clip(min=0) * (tail > 0)
        self.rows(len(nodes), (nodes, start, 1), (tail, self.x, hurry), upper=latest)

        for node, customer in enumerate(network.problem.customers, 1):
            closes, reopens = (customer.windows[0].close, customer.windows[-1].open) if customer.windows else (0.0, 0.0)
            closes, reopens = max(closes, earliest[node]), min(reopens, latest[node])
            if closes < reopens:
                self.make_whole(second := self.columns(1, 0, 1))
                self.rows(1, (0, start[node], 1), (0, second, earliest[node] - reopens), lower=earliest[node])
                self.rows(1, (0, start[node], 1), (0, second, closes - latest[node]), upper=closes)
        if np.isfinite(self.shifts).any():
            self._add_shifts(start)

    def _add_shifts(self, start: Indices) -> None:
        """Each customer carries on the time at which its vehicle left the depot."""
        network, (kind, tail, head) = self.network, self.network.arcs
        earliest, latest, opens = network.earliest, network.latest, network.earliest[0]
        left, busy = self.columns(len(start), opens, np.maximum(opens, latest)), network.busy[tail, head]
        self._if_driven(tail == 0, start[head], left[head], busy, earliest[head] - latest[head])
        self._if_driven(self._between_customers, left[tail], left[head], np.zeros(len(tail)), opens - latest[head])
        for index in np.flatnonzero(np.isfinite(self.shifts)):
            ends, shift = (kind == index) & (head >= network.first_end), self.shifts[index]
            self._if_driven(ends, left[tail], start[tail], busy - shift, opens - latest[tail])
            gate = (earliest[head] - shift - opens).clip(min=0) * ends
            self.rows(len(left), (np.arange(len(left)), left, 1), (tail, self.x, -gate), lower=opens)

    def _add_resource(self, resource: Resource, only: NDArray[np.bool_] | bool = True) -> None:
        """Equation 9, by what has been delivered up to each customer."""
        (kind, tail, head), most = self.network.arcs, resource.limits.max()
        amounts, nodes = resource.amounts.clip(max=most), np.arange(len(resource.amounts))
        total = self.columns(len(nodes), amounts, most)
        self._if_driven(self._between_customers & only, total[head], total[tail], amounts[head], amounts[head] - most)
        smaller = (most - resource.limits[kind]) * (head < self.network.first_end)
        self.rows(len(nodes), (nodes, total, 1), (head, self.x, smaller), upper=most)

    def _if_driven(self, arcs: NDArray[np.bool_], later: Indices, sooner: Indices, by: Floats, least: Floats) -> None:
        """later - sooner >= `by` if the leg is driven, by any type. Otherwise it is at `least` this: the smallest M."""
        arcs = arcs & (by > least)
        _, tail, head = self.network.arcs
        legs = (tail * len(self.network.busy) + head)[arcs]
        _, first, row = np.unique(legs, return_index=True, return_inverse=True)
        rows = np.arange(len(first))
        terms: list[Term] = [(rows, later[arcs][first], 1), (rows, sooner[arcs][first], -1)]
        self.rows(len(rows), *terms, (row, self.x[arcs], (least - by)[arcs]), lower=least[arcs][first])
