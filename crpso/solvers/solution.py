"""A plan as two small arrays, which is how the solvers keep and pass plans among themselves."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from crpso.errors import SolverError
from crpso.model import Plan, Problem, Route, YardRule, check
from crpso.solvers.kernels.instance import Indices, Instance
from crpso.solvers.kernels.tours import Tours


class Solution(NamedTuple):
    """The link that follows each link (an unserved customer follows itself), and each vehicle's yard."""

    following: Indices
    yards: Indices


def solution_of(tours: Tours) -> Solution:
    links = tours.links
    following = np.where(links["vehicle"] < 0, links["place"], links["next"])
    return Solution(following, tours.routes["yard"].copy())


def solution_from(instance: Instance, routes: Iterable[tuple[int, Sequence[int], int]]) -> Solution:
    """From (vehicle, customers, yard), all by index."""
    following = np.arange(instance.customers + len(instance.vehicles), dtype=np.uint32)
    yards = np.full(len(instance.vehicles), instance.nowhere, np.uint32)
    for vehicle, stops, yard in routes:
        if stops:
            start = instance.customers + vehicle
            following[[start, *stops]], yards[vehicle] = [*stops, start], yard
    return Solution(following, yards)


def stops_of(solution: Solution) -> dict[int, list[int]]:
    """The customers of each vehicle that has any, by index."""
    following = solution.following.tolist()
    customers = len(following) - len(solution.yards)
    routes: dict[int, list[int]] = {}
    for vehicle, stop in enumerate(following[customers:]):
        if stop < customers:
            stops = routes[vehicle] = []
            while stop < customers:
                stops.append(stop)
                stop = following[stop]
    return routes


def routes_of(problem: Problem, solution: Solution) -> tuple[Route, ...]:
    customers = problem.customers
    return tuple(
        Route(
            vehicle + 1,
            tuple(customers[stop].id for stop in stops),
            problem.yards[solution.yards[vehicle] - len(customers)].id if problem.end == "yard" else None,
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
