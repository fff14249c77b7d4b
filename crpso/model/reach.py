"""The best case for a stop: each vehicle type serves it alone, by the shortest and quickest way there and on."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from crpso.model.places import Customer, Depot, Yard
from crpso.model.plan import Route, Schedule
from crpso.model.problem import Problem, once_for_each_problem
from crpso.model.rules import rules_used
from crpso.model.rules._rule import Stage
from crpso.model.schedule import schedule_along
from crpso.model.travel import Floats, Legs


class Reach:
    """With `via_others`, ways may pass other stops and depots, which can be the only way or a quicker one."""

    def __init__(self, problem: Problem, customers: Sequence[Customer], via_others: bool = False) -> None:
        self._problem, self._customers, self._ends = problem, customers, _ends(problem)
        self._rules_of_the_goods = [rule for rule in rules_used(problem).values() if rule.stage <= Stage.OTHER_LOADS]
        numbers = np.cumsum([1] + [kind.count for kind in problem.fleet]).tolist()
        self._vehicles = [
            (number, problem.depots.index(problem.depot_of(kind)))
            for number, kind in zip(numbers, problem.fleet, strict=False)
            if kind.count
        ]
        if via_others:
            index = {stop.id: row for row, stop in enumerate(problem.customers)}
            rows = [index[stop.id] for stop in customers]
            self._out, self._on = (Legs(*(table[rows] for table in legs)) for legs in _shortest_ways(problem))
        else:
            self._out = Legs(*(table.T for table in problem.travel.table(problem.depots, customers)))
            self._on = problem.travel.table(customers, self._ends or problem.depots)

    def alone(self, row: int) -> Iterator[Schedule]:
        """The schedule of each vehicle type that serves only the customer at this index, for each possible end."""
        return chain.from_iterable(self.by_vehicle(row))

    def by_vehicle(self, row: int) -> Iterator[Iterator[Schedule]]:
        """The same for one vehicle type after another, each with its nearest end first."""
        out, on = (Legs(*(table[row] for table in legs)) for legs in (self._out, self._on))
        for number, depot in self._vehicles:
            yield self._endings(Route(number, (self._customers[row].id,)), depot, out, on)

    def _endings(self, route: Route, depot: int, out: Legs, on: Legs) -> Iterator[Schedule]:
        problem, leg, drive = self._problem, float(out.distance[depot]), float(out.duration[depot])
        if problem.end == "open":
            yield schedule_along(problem, route, None, (leg, 0.0), (drive, 0.0))
            return
        for end in np.argsort(on.distance, kind="stable").tolist() if problem.end == "yard" else (depot,):
            legs, drives = (leg, float(on.distance[end])), (drive, float(on.duration[end]))
            yield (alone := schedule_along(problem, route, self._ends[end], legs, drives))
            # There may be a thousand yards, and none helps a vehicle that cannot take the goods.
            if any(rule.keeps_out(problem, alone) for rule in self._rules_of_the_goods):
                return


def _ends(problem: Problem) -> Sequence[Yard | Depot]:
    return [yard for yard in problem.yards if yard.slots] if problem.end == "yard" else problem.depots


@once_for_each_problem
def _shortest_ways(problem: Problem) -> tuple[Legs, Legs]:
    """To each customer (rows) from each depot, and from each customer to each end."""
    n, between = len(problem.customers), [*problem.customers, *problem.depots]
    inner = problem.travel.table(between, between)
    outward, onward = problem.travel.table(problem.depots, between), problem.travel.table(between, _ends(problem))
    out = (_shortest(first, table)[:, :n].T for first, table in zip(outward, inner, strict=True))
    on = (_shortest(last.T, table.T)[:, :n].T for last, table in zip(onward, inner, strict=True))
    return Legs(*out), Legs(*on)


def _shortest(direct: Floats, table: Floats) -> Floats:
    """Dijkstra's method from every source (row) at once, on a full table."""
    shortest, sources = direct.copy(), np.arange(len(direct))
    settled = np.zeros(shortest.shape)
    for _ in range(len(table)):
        nearest = (shortest + settled).argmin(axis=1)
        settled[sources, nearest] = np.inf
        np.minimum(shortest, shortest[sources, nearest][:, None] + table[nearest], out=shortest)
    return shortest
