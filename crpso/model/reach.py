"""The best case for a stop: each vehicle type serves it alone, by the shortest and quickest way there and on."""

from collections.abc import Iterator, Sequence

import numpy as np

from crpso.model.places import Customer, Depot, Yard
from crpso.model.plan import Route, Schedule
from crpso.model.problem import Problem, once_for_each_problem
from crpso.model.schedule import schedule_along
from crpso.model.travel import Floats, Legs


class Reach:
    """With `via_others`, ways may pass other stops and depots, which can be the only way or a quicker one."""

    def __init__(self, problem: Problem, customers: Sequence[Customer], via_others: bool = False) -> None:
        self._problem, self._customers, self._ends = problem, customers, _ends(problem)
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
        problem, stops = self._problem, (self._customers[row].id,)
        (out, out_drive), (on, on_drive) = ([table[row].tolist() for table in legs] for legs in (self._out, self._on))
        for number, depot in self._vehicles:
            route = Route(number, stops)
            if problem.end == "open":
                yield schedule_along(problem, route, None, (out[depot], 0.0), (out_drive[depot], 0.0))
                continue
            for end in sorted(range(len(on)), key=on.__getitem__) if problem.end == "yard" else (depot,):
                legs, drives = (out[depot], on[end]), (out_drive[depot], on_drive[end])
                yield schedule_along(problem, route, self._ends[end], legs, drives)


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
