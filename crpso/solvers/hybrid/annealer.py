"""Runs the compiled search on one instance: a whole problem, or a territory of a large one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.hybrid.candidate import Candidate, Integers, in_use
from crpso.solvers.kernels.anneal import Stretch, anneal
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.loading import list_end_costs, load
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.randomness import RandomState
from crpso.solvers.kernels.route_log import RouteLog, log_routes
from crpso.solvers.kernels.search_state import new_search
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.parking import match_slots
from crpso.solvers.prices import Prices
from crpso.solvers.solution import Solution, solution_of

STEPS_BETWEEN_STOP_CHECKS = 5_000
LENIENT_EVERY = 2
LENIENT_PRICE, STOP_COSTS = 3.0, 2.0
LENIENT_URGENCY_GROWTH = 0.05
REPAIR_STEPS = 100
REPAIR_ROUNDS = 8
_NOBODY_TO_PLACE = np.zeros(0, np.int64)


class Annealed(NamedTuple):
    last: Candidate
    best: Candidate
    steps: int


# Loads a particle's plan for this iteration into its annealer.
Prepare = Callable[[int], Candidate]


class Annealer:
    def __init__(self, instance: Instance, prices: Prices, random: RandomState) -> None:
        self.instance, self.prices = instance, prices
        self._tours = empty_tours(instance)
        self._search = new_search(instance, self._tours, random)
        # The part of the fixed costs that no choice among vehicles bears on may be huge, as under the aim `vehicles`.
        fixed = instance.vehicles["fixed_cost"]
        self._common_fixed_cost = max(0.0, float(fixed.min() - np.ptp(fixed)))
        self._cost_of_a_stop = 0.0

    @property
    def urgency(self) -> Floats:
        return self._search.urgency

    def load(self, solution: Solution, order: Integers | None = None, most_routes: int | None = None) -> Candidate:
        """Go on from this solution. Routes that break a rule are dissolved, and the customers in `order` placed."""
        self._tours.most_routes[0] = len(solution.yards) if most_routes is None else most_routes
        load(self.instance, self._tours, self._search, *solution, _NOBODY_TO_PLACE if order is None else order)
        loaded = self._loaded()
        self._cost_of_a_stop = loaded.running_cost / max(1, self.instance.customers - loaded.unserved)
        return loaded

    def anneal(
        self,
        neighbours: Neighbours,
        log: RouteLog,
        stretch: Stretch,
        stopped: Callable[[], bool],
        lenient: bool = False,
    ) -> Annealed:
        """Go on from the plan that is loaded.

        A `lenient` search may leave stops out for a while, at a price, which opens ways between tight plans. Where only
        the load binds, that gains nothing.
        """
        lenient = lenient and self.serves_all and (self.instance.timed or self.instance.rules is not None)
        if lenient:
            stretch = self._lenient(stretch)
        done = self.run(neighbours, log, stretch, stopped)
        repair = stretch._replace(steps=REPAIR_STEPS, first=stretch.last)
        for _ in range(REPAIR_ROUNDS if lenient else 0):
            repair = repair._replace(unserved_price=2 * repair.unserved_price)
            done += self.run(neighbours, log, repair, lambda: self.serves_all)
        best = self.best_solution()
        ended = best if lenient and not self.serves_all else solution_of(self._tours)
        last = self.park_exactly(self.load(ended))
        found = last if np.array_equal(ended.following, best.following) else self.park_exactly(self.load(best))
        return Annealed(last, last if last.beats(found) else found, done)

    def anneal_around(
        self, stops: Integers, neighbours: Neighbours, log: RouteLog, stretch: Stretch, stopped: Callable[[], bool]
    ) -> tuple[Candidate, int]:
        """The best plan that ruins near these stops lead to, and the steps made."""
        self._search.focus[: len(stops)] = stops
        done = self.run(neighbours, log, stretch._replace(focus=len(stops)), stopped)
        return self.park_exactly(self.load(self.best_solution())), done

    def _lenient(self, stretch: Stretch) -> Stretch:
        """Leaving a stop out must cost more than serving one usually does."""
        self._search.urgency[:] *= 0.5
        price = LENIENT_PRICE * self.prices.typical + STOP_COSTS * self._cost_of_a_stop
        return stretch._replace(
            unserved_price=price, urgency_growth=LENIENT_URGENCY_GROWTH, most_offered=max(8, stretch.most_offered)
        )

    def run(self, neighbours: Neighbours, log: RouteLog, stretch: Stretch, stopped: Callable[[], bool]) -> int:
        """Just the steps. Returns how many were made."""
        done, fall = 0, stretch.last / stretch.first
        while done < stretch.steps and not stopped():
            steps = min(STEPS_BETWEEN_STOP_CHECKS, stretch.steps - done)
            first, last = (stretch.first * fall ** (step / stretch.steps) for step in (done, done + steps))
            part = stretch._replace(steps=steps, first=first, last=last)
            done += anneal(self.instance, neighbours, self._tours, self._search, log, part)
            if stretch.saves_vehicle and self.serves_all:
                break
        return done

    @property
    def serves_all(self) -> bool:
        return not self._search.tally[0]["unserved"]

    def best_solution(self) -> Solution:
        search = self._search
        return Solution(search.best_following, search.best_yards, search.best_reloads).copy()

    def park_exactly(self, loaded: Candidate) -> Candidate:
        """The plan that is loaded, with its routes matched to yard slots in the best way."""
        instance, vehicles = self.instance, np.flatnonzero(in_use(loaded.solution))
        slots = instance.places["slots"][instance.customers : instance.depot]
        if not instance.real_yards or len(slots) == 1 or len(vehicles) == 0:
            return loaded
        costs = np.empty((len(vehicles), len(slots)))
        list_end_costs(instance, self._tours, vehicles, costs)
        yards = loaded.solution.yards.copy()
        yards[vehicles] = instance.customers + match_slots(costs, slots)
        if (yards == loaded.solution.yards).all():
            return loaded
        # The cheapest yards may not be the nearest, which loading then insists on.
        parked = self.load(loaded.solution._replace(yards=yards))
        return self.load(loaded.solution) if loaded.beats(parked) else parked

    def log_routes(self, plan: Candidate, log: RouteLog) -> None:
        self.load(plan.solution)
        log_routes(self.instance, self._tours, log, plan.cost)

    def _loaded(self) -> Candidate:
        search, routes, solution = self._search, self._tours.routes, self.best_solution()
        tally, used = search.tally[0], int(search.tally[0]["active"])
        priorities = self.instance.places["priority"][search.unserved[: tally["unserved"]]]
        shortfall = self.prices.shortfall and self.prices.shortfall * float(routes["shortfall"].sum())
        return Candidate(
            missed=tuple(sorted(priorities.tolist(), reverse=True)),
            cost=float(tally["cost"]),
            solution=solution,
            unserved=self.instance.customers - int(tally["served"]),
            plan_cost=float(tally["cost"]) - used * self.prices.vehicle - shortfall,
            running_cost=float(routes["cost"].sum()) - used * self._common_fixed_cost - shortfall,
        )
