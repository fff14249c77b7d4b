"""A plan as three small arrays, which is how the solvers keep and pass plans among themselves."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from crpso.errors import SolverError
from crpso.model import Plan, Problem, Route, YardRule, check
from crpso.solvers.kernels.instance import Flags, Indices, Instance
from crpso.solvers.kernels.tours import Tours


class Solution(NamedTuple):
    following: Indices  # the link after each link; an unserved customer follows itself
    yards: Indices  # by vehicle
    reloads: Flags  # by customer: its vehicle reloads just before it

    def copy(self) -> "Solution":
        return Solution(self.following.copy(), self.yards.copy(), self.reloads.copy())


def solution_of(tours: Tours) -> Solution:
    links = tours.links
    following = np.where(links["vehicle"] < 0, links["place"], links["next"])
    return Solution(following, tours.routes["yard"].copy(), links["reloads"][: -len(tours.routes)].copy())


def solution_from(
    instance: Instance, routes: Iterable[tuple[int, Sequence[int], int]], reloads: Collection[int] = ()
) -> Solution:
    """From (vehicle, customers, yard), and the customers that start a further trip, all by index."""
    following = np.arange(instance.customers + len(instance.vehicles), dtype=np.uint32)
    yards = np.full(len(instance.vehicles), instance.nowhere, np.uint32)
    for vehicle, stops, yard in routes:
        if stops:
            start = instance.customers + vehicle
            following[[start, *stops]], yards[vehicle] = [*stops, start], yard
    flags = np.zeros(instance.customers, np.bool_)
    flags[list(reloads)] = True
    return Solution(following, yards, flags)


def solution_for(problem: Problem, instance: Instance, routes: Sequence[Route]) -> Solution:
    """The inverse of `routes_of`. A route without a yard gets one when it is loaded."""
    customer = {place.id: index for index, place in enumerate(problem.customers)}
    yard = {place.id: index for index, place in enumerate(problem.yards, instance.customers) if instance.real_yards}
    indexed = [
        (r.vehicle - 1, [customer[s] for s in r.stops], yard.get(r.yard or "", instance.nowhere)) for r in routes
    ]
    return solution_from(instance, indexed, [customer[stop] for route in routes for stop in route.reloads])


def stops_of(solution: Solution) -> dict[int, list[int]]:
    """The customers of each vehicle that has any, by index."""
    following, customers = solution.following.tolist(), len(solution.reloads)
    routes: dict[int, list[int]] = {}
    for vehicle, stop in enumerate(following[customers:]):
        if stop < customers:
            stops = routes[vehicle] = []
            while stop < customers:
                stops.append(stop)
                stop = following[stop]
    return routes


def routes_of(problem: Problem, solution: Solution) -> tuple[Route, ...]:
    customers, reloads = problem.customers, set(np.flatnonzero(solution.reloads).tolist())
    return tuple(
        Route(
            vehicle + 1,
            tuple(customers[stop].id for stop in stops),
            problem.yards[solution.yards[vehicle] - len(customers)].id if problem.end == "yard" else None,
            tuple(customers[stop].id for stop in reloads.intersection(stops)),
        )
        for vehicle, stops in stops_of(solution).items()
    )


def checked_plan(problem: Problem, routes: tuple[Route, ...], yard_rule: YardRule = "nearest") -> Plan:
    """No search may hand out a plan that breaks a rule."""
    plan = check(problem, routes, yard_rule)
    if plan.violations:
        raise SolverError(
            f"The search made a plan that breaks a rule, so it is not shown. {plan.violations[0].message}"
        )
    return plan
