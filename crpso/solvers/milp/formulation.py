"""The paper's model (§3.2), mended, with an index for the vehicle type in place of the vehicle."""

from collections.abc import Sequence

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.milp.arcs import Arcs, Indices
from crpso.solvers.milp.program import Program, Term
from crpso.solvers.proving.goals import COST, Goal, Limits, Mask, capacities, required
from crpso.solvers.proving.groups import Group
from crpso.solvers.proving.network import slots_by_end

LEEWAY = 4e-7  # on a limit, for the rounding in a sum


class Formulation(Program):
    """The routing rows alone, as a linear program whose first columns are the arcs.

    `waiting` is each type's beyond what its legs make certain, and `lacking` each node's shortfall of the margin.
    """

    def __init__(self, arcs: Arcs, goal: Goal, limits: Limits, seed: int) -> None:
        super().__init__(seed)
        self.arcs, self.goals = arcs, {goal, *limits}
        problem, kind, tail, head, starts, visits = (
            arcs.problem,
            arcs.kind,
            arcs.tail,
            arcs.head,
            arcs.starts,
            ~arcs.ends,
        )
        kinds, first_end, slots = len(arcs.networks), arcs.first_end, slots_by_end(problem)
        x = self.x = self.columns(len(kind), 0, 1)
        self.left_out = self.columns(first_end - 1, 0, ~required(problem, limits))
        self.waiting, self.lacking = self.columns(kinds, 0, np.inf), self.columns(first_end, 0, problem.margin)

        # Equations 5 and 6, but a customer may be left out; and the slots, which the paper's model lacks.
        once: list[Term] = [(head[visits] - 1, x[visits], 1), (np.arange(first_end - 1), self.left_out, 1)]
        self.rows(first_end - 1, *once, lower=1, upper=1)
        self.rows(len(slots), (head[arcs.ends] - first_end, x[arcs.ends], 1), upper=slots)
        # Equation 8, at customers only. So each route ends on a leg to a yard (19 and 20).
        arriving, leaving = (kind * first_end + head)[visits], (kind * first_end + tail)[~starts]
        self.rows(kinds * first_end, (arriving, x[visits], 1), (leaving, x[~starts], -1), lower=0, upper=0)
        # Equations 7 and 18.
        self.rows(kinds, (kind[starts], x[starts], 1), upper=[problem.vehicles.count(n.kind) for n in arcs.networks])
        # Equation 9, the shift and the range, summed over the vehicles of a type. They only tighten the bound.
        totals = [(amounts[head], most) for amounts, most in arcs.loads()]
        totals += [(arcs.elapsed, arcs.by_kind("max_shift"))]
        totals += [(arcs.each(lambda network: network.distance), arcs.by_kind("max_distance"))]
        for amounts, most in totals:
            bound = np.isfinite(most)[kind]
            self.rows(kinds, (kind[bound], x[bound], (amounts - np.where(starts, most[kind], 0))[bound]), upper=0)

        columns = np.arange(self.highs.getNumCol())
        self.highs.changeColsCost(len(columns), columns.astype(np.int32), self._weights(goal))
        for earlier, limit in limits.items():
            self.rows(1, (0, columns, self._weights(earlier)), upper=limit + LEEWAY * max(1, limit / 1e6))

    @property
    def counts_waiting(self) -> bool:
        return Goal("shifts") in self.goals or (COST in self.goals and any(self.arcs.by_kind("cost_per_hour")))

    def limit_arcs_within(self, groups: Sequence[Group]) -> None:
        """Equation 10, for chosen sets of nodes: at most so many arcs run inside each."""
        tail, head = self.arcs.tail, self.arcs.head
        terms = [(row, self.x[inside[tail] & inside[head]], 1) for row, (inside, _) in enumerate(groups)]
        self.rows(len(groups), *terms, upper=[most for _, most in groups])

    def if_driven(self, chosen: Mask, later: Indices, sooner: Indices, by: Floats, least: Floats) -> None:
        """later - sooner >= `by` if the leg is driven, by any type. Otherwise it is at `least` this: the smallest M."""
        chosen = chosen & (by > least)
        legs = (self.arcs.tail * self.arcs.nodes + self.arcs.head)[chosen]
        _, first, row = np.unique(legs, return_index=True, return_inverse=True)
        rows = np.arange(len(first))
        terms: list[Term] = [(rows, later[chosen][first], 1), (rows, sooner[chosen][first], -1)]
        self.rows(len(rows), *terms, (row, self.x[chosen], (least - by)[chosen]), lower=least[chosen][first])

    def _weights(self, goal: Goal) -> Floats:
        arcs, problem, weights = self.arcs, self.arcs.problem, np.zeros(self.highs.getNumCol())
        weights[self.left_out] = goal.charges(problem)
        match goal.entry:
            case "shortfall":
                weights[self.lacking] = 1
            case "vehicles":
                weights[self.x] = arcs.starts
            case "cost":
                weights[self.x], weights[self.waiting] = arcs.costs, arcs.by_kind("cost_per_hour") / 60
            case "calls":
                at = np.full(arcs.nodes, np.nan, dtype=complex)
                at[1 : arcs.first_end] = [complex(stop.x, stop.y) for stop in problem.customers]
                weights[self.x] = ~arcs.ends & (at[arcs.tail] != at[arcs.head])
            case "shifts":
                weights[self.x], weights[self.waiting] = arcs.elapsed, 1
            case "capacity":
                sizes = np.array([capacities(problem)[network.kind.capacity] for network in arcs.networks])
                weights[self.x] = arcs.starts * sizes[arcs.kind]
        return weights
