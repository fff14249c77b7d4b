from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

from crpso import Customer, Settings, VehicleType, Yard, solve
from crpso.solvers.arrays import build_instance
from crpso.solvers.hybrid import pool
from crpso.solvers.hybrid.annealer import Annealer
from crpso.solvers.hybrid.beam_search import beam_search
from crpso.solvers.hybrid.dive import dive
from crpso.solvers.hybrid.recombination import best_cover
from crpso.solvers.kernels.randomness import random_states
from crpso.solvers.kernels.route_log import new_route_log
from crpso.solvers.prices import Prices
from crpso.solvers.run import Run
from crpso.solvers.solution import solution_from, stops_of
from tests.samples import four_customers, scattered


@pytest.fixture(params=[dive, partial(beam_search, 1_000)], ids=["dive", "beam"])
def search(request):
    return request.param


def pooled(search, problem, plans):
    """The stops and the cost of the best cover of these plans' routes, each given as (customers, yard) by index."""
    instance = build_instance(problem)
    routes = [route for plan in plans for route in plan]
    log, used = new_route_log(64, instance.customers), 0
    for entry, (stops, yard) in zip(log.entries, routes, strict=False):
        entry["cost"] = sum(instance.distance[leg] for leg in pairwise([instance.depot, *stops, yard]))
        entry["start"], entry["size"], entry["yard"] = used, len(stops), yard
        log.stops[used : used + len(stops)] = stops
        used += len(stops)
    log.used[:] = len(routes), used
    annealer = Annealer(instance, Prices(), random_states(np.random.default_rng(0), 1)[0])
    loaded = [annealer.load(solution_from(instance, [(v, *route) for v, route in enumerate(plan)])) for plan in plans]
    cover = best_cover(instance, log, min(loaded, key=lambda plan: plan.cost), search, lambda: False)
    return cover and (sorted(stops_of(cover.solution).values()), annealer.load(cover.solution).cost)


def two_arms(slots):
    customers = [Customer(id=f"{x}", x=x, y=0) for x in (1, 2, -1, -2)]
    yards = [Yard(id="east", x=3, y=0, slots=slots), Yard(id="west", x=-3, y=0, slots=slots)]
    return four_customers(customers=customers, yards=yards, fleet=[VehicleType(count=4, capacity=1)])


def test_the_good_halves_of_two_plans_are_joined(search):
    good_east = [([0, 1], 4), ([2], 5), ([3], 5)]
    good_west = [([0], 4), ([1], 4), ([2, 3], 5)]
    assert pooled(search, two_arms(2), [good_east, good_west]) == ([[0, 1], [2, 3]], pytest.approx(6))


def test_nothing_is_returned_when_the_leader_is_already_the_best_cover(search):
    assert pooled(search, two_arms(2), [[([0, 1], 4), ([2, 3], 5)], [([0], 4), ([1], 4), ([2, 3], 5)]]) is None


def test_a_cover_never_overfills_a_yard(search):
    problem = two_arms(1)
    problem = replace(problem, yards=[problem.yards[0], Yard(id="far", x=50, y=0, slots=1)])
    east_parks_near, west_parks_near = [([0, 1], 4), ([2, 3], 5)], [([0, 1], 5), ([2, 3], 4)]
    assert pooled(search, problem, [east_parks_near, west_parks_near]) is None


def test_a_run_recombines_its_own_routes_alike_on_any_number_of_threads(monkeypatch):
    covers = []
    monkeypatch.setattr(pool, "STEPS_BETWEEN", 100)
    monkeypatch.setattr(pool, "MARGIN", 0.05)
    monkeypatch.setattr(pool, "best_cover", lambda *a, **k: covers.append(best_cover(*a, **k)) or covers[-1])
    one, three = (solve(scattered(150), Settings(particles=4, iterations=6, threads=threads)) for threads in (1, 3))
    assert any(covers)
    assert [point.best for point in one.curve] == [point.best for point in three.curve]


def test_a_large_run_recombines_around_a_stop_that_nobody_can_serve(monkeypatch):
    covers = []
    monkeypatch.setattr(pool, "best_cover", lambda *a, **k: covers.append(best_cover(*a, **k)) or covers[-1])
    problem = scattered(320)
    problem = replace(problem, customers=[replace(problem.customers[0], demand=1e9), *problem.customers[1:]])
    plan = solve(problem, Settings(particles=2, iterations=6)).plan
    assert any(covers)
    assert (plan.served, plan.violations) == (319, ())


def test_a_leader_that_comes_to_skip_every_stop_leaves_nothing_to_recombine():
    problem = two_arms(2)
    problem = replace(problem, customers=[replace(stop, penalty=0.1) for stop in problem.customers])
    instance = build_instance(problem)
    annealer = Annealer(instance, Prices(), random_states(np.random.default_rng(0), 1)[0])
    first, empty = (annealer.load(solution_from(instance, routes)) for routes in ([(0, [0, 1], 4)], []))
    with Run(problem, Settings(threads=1), None, None, False, None) as run:
        routes = pool.NearBestPool(run, annealer, particles=1)
        routes.begin(first, steps=0)
        routes.begin(empty, steps=1, last_chance=True)
        assert routes.recombined(empty, [empty]) is None
