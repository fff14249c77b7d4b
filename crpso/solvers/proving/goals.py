"""The entries of `model.ranking.rank`, each as a number to be made least."""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model import Plan, Problem
from crpso.model.diagnosis import impossible_stops
from crpso.model.ranking import unavoidable_shortfalls
from crpso.model.rules import rules_used
from crpso.model.travel import Floats

Mask = NDArray[np.bool_]


class Goal(NamedTuple):
    entry: Literal["unserved", "shortfall", "vehicles", "cost", "calls", "shifts", "capacity"]
    priority: float = 0.0

    def of(self, plan: Plan) -> float:
        left_out = {stop.id for stop in plan.unserved}
        charged = self.charges(plan.problem)[[stop.id in left_out for stop in plan.problem.customers]].sum()
        sizes = capacities(plan.problem)
        by_route = {
            "unserved": lambda driven: 0,
            "shortfall": lambda driven: driven.shortfall,
            "vehicles": lambda driven: 1,
            "cost": lambda driven: driven.cost,
            "calls": lambda driven: len(driven.calls),
            "shifts": lambda driven: driven.shift,
            "capacity": lambda driven: sizes[driven.vehicle_type.capacity],
        }
        return float(charged + sum(map(by_route[self.entry], plan.schedules)))

    def charges(self, problem: Problem) -> Floats:
        """What leaving out each customer adds. One that no plan can serve does not count as unserved."""
        stops = problem.customers
        if self.entry == "unserved":
            return servable(problem) * np.array(
                [float(c.penalty is None and c.priority == self.priority) for c in stops]
            )
        if self.entry == "shortfall":
            return np.array([unavoidable_shortfalls(problem).get(stop.id, 0.0) for stop in stops])
        return np.array([(stop.penalty or 0.0) * (self.entry == "cost") for stop in stops], dtype=float)


SHORTFALL, VEHICLES, COST = Goal("shortfall"), Goal("vehicles"), Goal("cost")
TIES = (VEHICLES, Goal("calls"), Goal("shifts"), Goal("capacity"))

# The most that a plan may have of each earlier goal.
Limits = Mapping[Goal, float]


def goals_before_cost(problem: Problem) -> list[Goal]:
    priorities = sorted({stop.priority for stop in problem.customers if stop.penalty is None}, reverse=True)
    return [
        *(Goal("unserved", priority) for priority in priorities),
        *([SHORTFALL] if "margin" in rules_used(problem) else []),
        *([VEHICLES] if problem.aim == "vehicles" else []),
    ]


def servable(problem: Problem) -> Mask:
    impossible = impossible_stops(problem)
    return np.array([stop.id not in impossible for stop in problem.customers])


def required(problem: Problem, limits: Limits) -> Mask:
    """The customers that every plan within the limits serves."""
    needed = np.zeros(len(problem.customers), dtype=bool)
    for goal, most in limits.items():
        if goal.entry == "unserved":
            needed |= goal.charges(problem) > most
    return needed


def capacities(problem: Problem) -> dict[float, float]:
    """Each capacity's size in a tie. No limit counts for more than all the limits together."""
    unlimited = 1 + sum(kind.capacity * kind.count for kind in problem.fleet if kind.capacity < math.inf)
    return {kind.capacity: min(kind.capacity, unlimited) for kind in problem.fleet}
