"""A plan being changed, which takes a change only if it ranks better at no higher cost."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from crpso.model import Plan, Route, Schedule
from crpso.model.rules import keeps_rules
from crpso.model.schedule import TOLERANCE, schedule

# New routes by vehicle; one without stops stays at home. An empty change only counts against the allowance.
Change = Mapping[int, Route]
Move = Callable[["Draft"], Iterator[Change]]

# Stops that one kind of move may have scheduled: a limit on work, not on time, so that a seed gives one plan.
ALLOWANCE = 250
ALLOWANCE_A_STOP = 1
ROUNDING = 1e-12  # of the cost


class Draft:
    def __init__(self, plan: Plan, keep_vehicles: bool) -> None:
        self.problem, self.keep_vehicles = plan.problem, keep_vehicles
        self.schedules = {driven.route.vehicle: driven for driven in plan.schedules}
        self.changes = 0
        self.in_order: set[Route] = set()
        self._pins = {pin.vehicle: pin for pin in plan.problem.pins}
        self._allowance = ALLOWANCE + ALLOWANCE_A_STOP * plan.served
        self._spent = Counter[Move]()
        self._refused: set[tuple[Route, ...]] = set()

    def make(self, move: Move) -> None:
        """A move sees each change that is taken before it proposes the next."""
        for change in move(self) if self._spent[move] < self._allowance else ():
            old = [self.schedules[vehicle] for vehicle in change if vehicle in self.schedules]
            key = (*(driven.route for driven in old), *change.values())
            if not change or key not in self._refused:
                self._spent[move] += 1 + sum(len(route.stops) for route in change.values())
                if not self._take(old, change):
                    self._refused.add(key)
            if self._spent[move] >= self._allowance:
                return

    def is_current(self, *schedules: Schedule) -> bool:
        return all(self.schedules.get(driven.route.vehicle) is driven for driven in schedules)

    def free_vehicles(self) -> list[int]:
        """The first unused vehicle of each type."""
        free, first = [], 1
        for kind in self.problem.fleet:
            numbers = (number for number in range(first, first + kind.count) if number not in self.schedules)
            if number := next(numbers, None):
                free.append(number)
            first += kind.count
        return free

    def _take(self, old: Sequence[Schedule], change: Change) -> bool:
        if not change or not all(self._keeps_pin(route) for route in change.values()):
            return False
        new = [schedule(self.problem, route) for route in change.values() if route.stops]
        if not (self._better(new, old) and all(keeps_rules(self.problem, driven) for driven in new)):
            return False
        for driven in old:
            del self.schedules[driven.route.vehicle]
        self.schedules |= {driven.route.vehicle: driven for driven in new}
        self.changes += 1
        return True

    def _keeps_pin(self, route: Route) -> bool:
        pin = self._pins.get(route.vehicle)
        return not pin or (route.stops == tuple(pin.stops) if pin.whole else set(pin.stops) <= set(route.stops))

    def _better(self, new: Sequence[Schedule], old: Sequence[Schedule]) -> bool:
        if not sum(driven.cost for driven in new) <= sum(driven.cost for driven in old) * (1 + ROUNDING):
            return False
        for after, before in zip(self._score(new), self._score(old), strict=True):
            if abs(after - before) > TOLERANCE:
                return after < before
        return False

    def _score(self, schedules: Sequence[Schedule]) -> Iterable[float]:
        """These routes' share of `model.ranking.rank`, and last their trips."""
        yield sum(driven.shortfall for driven in schedules)
        yield sum(driven.cost for driven in schedules)
        yield len(schedules)
        yield sum(len(driven.calls) for driven in schedules)
        yield sum(driven.shift for driven in schedules)
        for measure in self.problem.measures:
            limits = [driven.vehicle_type.limit_of(measure) for driven in schedules]
            yield from (limits.count(math.inf), sum(filter(math.isfinite, limits)))
        yield sum(len(driven.trips) for driven in schedules)
