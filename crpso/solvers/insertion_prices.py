"""Asks the search's route evaluator what one more customer would add to some routes, at each position."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crpso.model import Customer, Problem, Route
from crpso.model.problem import once_for_each_problem
from crpso.solvers.arrays import Arrays
from crpso.solvers.kernels.loading import load
from crpso.solvers.kernels.randomness import random_states
from crpso.solvers.kernels.search_state import new_search
from crpso.solvers.kernels.segments import RELOAD_AFTER, RELOAD_BEFORE
from crpso.solvers.kernels.single_insertions import price_insertions
from crpso.solvers.kernels.tours import empty_tours
from crpso.solvers.solution import solution_from


class Priced(NamedTuple):
    """`added` follows "which plan is better": it holds the search's prices for the aim and the margin."""

    added: float
    position: int
    reloads_before: bool
    reloads_after: bool


@once_for_each_problem
def _arrays(problem: Problem) -> tuple[Arrays, dict[str, int]]:
    return Arrays(problem, "priced margin"), {stop.id: index for index, stop in enumerate(problem.customers)}


def priced_insertions(
    problem: Problem, customer: Customer, routes: Sequence[Route], all_routes: Sequence[Route]
) -> dict[int, list[Priced]]:
    """For each of these routes' vehicles, the insertions that keep the rules, cheapest first.

    A route may be empty. One that breaks a rule already has none. `all_routes` say which slots are taken.
    """
    (arrays, index), routes = _arrays(problem), sorted(routes, key=lambda route: route.vehicle)
    stops = [*(stop for route in routes for stop in route.stops), customer.id]
    instance = arrays.instance(np.array([index[stop] for stop in stops]), np.array([r.vehicle - 1 for r in routes]))
    n, own = instance.customers, {stop: number for number, stop in enumerate(stops)}
    yards = {yard.id: number for number, yard in enumerate(problem.yards, n) if instance.real_yards}
    here = {route.vehicle for route in routes}
    for yard, parked in Counter(
        r.yard for r in all_routes if r.stops and r.vehicle not in here and r.yard in yards
    ).items():
        instance.places["slots"][yards[yard or ""]] -= parked
    indexed = [(v, [own[s] for s in r.stops], yards.get(r.yard or "", instance.nowhere)) for v, r in enumerate(routes)]
    solution = solution_from(instance, indexed, [own[stop] for route in routes for stop in route.reloads])
    tours = empty_tours(instance)
    search = new_search(instance, tours, random_states(np.random.default_rng(0), 1)[0])
    load(instance, tours, search, *solution, np.zeros(0, np.int64))
    added, reloads = np.empty(len(tours.links)), np.zeros(len(tours.links), np.int64)
    price_insertions(instance, tours, n - 1, added, reloads)
    return {
        routes[vehicle].vehicle: sorted(
            Priced(
                float(added[link]), position, bool(reloads[link] & RELOAD_BEFORE), bool(reloads[link] & RELOAD_AFTER)
            )
            for position, link in enumerate([n + vehicle, *links])
            if added[link] < np.inf and tours.routes[vehicle]["size"] == len(links)
        )
        for vehicle, links, _ in indexed
    }
