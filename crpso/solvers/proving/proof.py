"""Takes the goals in their order, and keeps the best plan and a floor under each goal."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable

import numpy as np

from crpso.model import Plan, Route, check
from crpso.model.ranking import rank
from crpso.solvers.proving.goals import COST, Goal, Limits, goals_before_cost
from crpso.solvers.ties import settle_ties

PRECISION = 1e-7  # of a goal's value, or of 10 if that is more
FIRST_SHARE = 0.3  # of the time left, for each goal before the cost, so that the cost gets a bound in any case

# Raises the goal's floor over the plans within the limits, and offers the plans that it finds, until the deadline.
Minimise = Callable[["Proof", Goal, Limits, float], None]


class Proof:
    """Another thread may read `plan`, `lower_bound` and `steps` while `run` works, and may `halt` it."""

    def __init__(self, plan: Plan, minimise: Minimise) -> None:
        self.plan, self.problem, self.steps = plan, plan.problem, 0
        self.halted = np.zeros(1, dtype=np.bool_)  # an array, so that kernels can see it
        self._minimise, self._goals = minimise, goals_before_cost(plan.problem)
        self._floors = defaultdict[Goal, float](float)
        self._values: tuple[Plan, dict[Goal, float]] = plan, {}

    @property
    def lower_bound(self) -> float:
        """No plan costs less that is at least as good in all that comes before cost."""
        return self.plan.cost if self.settled(COST) else self._floors[COST]

    @property
    def optimal(self) -> bool:
        return all(self.settled(goal) for goal in (*self._goals, COST))

    def value(self, goal: Goal) -> float:
        plan, values = self._values
        if goal not in values:
            values[goal] = goal.of(plan)
        return values[goal]

    def settled(self, goal: Goal) -> bool:
        return self._floors[goal] >= self.value(goal) - PRECISION * max(self.value(goal), 10)

    def raise_floor(self, goal: Goal, bound: float) -> None:
        self._floors[goal] = max(self._floors[goal], float(bound))

    def offer(self, routes: Iterable[Route]) -> None:
        plan = settle_ties(check(self.problem, routes))
        if not plan.violations and rank(plan) < rank(self.plan):
            self.plan, self._values = plan, (plan, {})

    def halt(self) -> None:
        self.halted[0] = True

    def has_time(self, deadline: float) -> bool:
        return not self.halted[0] and time.perf_counter() < deadline

    def run(self, deadline: float) -> None:
        limits = self._limits(deadline, FIRST_SHARE)
        self.work_on(COST, limits, deadline)
        if (tighter := self._limits(deadline, 1.0)) != limits:
            self.work_on(COST, tighter, deadline)

    def work_on(self, goal: Goal, limits: Limits, deadline: float) -> None:
        if not self.settled(goal) and self.has_time(deadline):
            self._minimise(self, goal, limits, deadline)

    def limits(self) -> dict[Goal, float]:
        """Those of an optimal plan, with its cost."""
        return {goal: self.value(goal) for goal in (*self._goals, COST)}

    def _limits(self, deadline: float, share: float) -> Limits:
        """A plan that is better in one goal may be worse in all later ones, so they end at the first that is open."""
        limits: dict[Goal, float] = {}
        for goal in self._goals:
            self.work_on(goal, limits, part_way(deadline, share))
            limits[goal] = self.value(goal)
            if not self.settled(goal):
                break
        return limits


def part_way(deadline: float, share: float) -> float:
    now = time.perf_counter()
    return now + share * (deadline - now)
