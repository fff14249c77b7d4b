"""The lower bound is never above the optimum, and "optimal" is never claimed in vain."""

import csv
import threading
import time
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crpso
from crpso.errors import InputError
from crpso.model import Customer, Pin, Route, VehicleType, check
from crpso.model.ranking import rank
from crpso.model.rules import rules_used
from crpso.solvers import Result, Settings, why_no_bound, with_lower_bound
from crpso.solvers.bound.two_paths import might_serve_in_one_go
from crpso.solvers.milp.branching import minimise as exactly
from crpso.solvers.proving.network import networks_of
from crpso.solvers.proving.proof import Proof
from tests.brute_force import brute_force
from tests.samples import four_customers, sample_with, scattered
from tests.strategies import problems, random_problem

EAST, WEST = Route(1, "AB", "East"), Route(2, "CD", "West")


def result_of(problem, routes):
    return Result(plan=check(problem, routes), settings=Settings(), seconds=0)


def bounded(problem, routes, seconds=600, **options):
    return with_lower_bound(result_of(problem, routes), seconds, **options)


def poor_starts(problem, best):
    """The optimum; that with a route less; and the best plan when nothing costs anything."""
    free = [replace(kind, cost_per_km=0, fixed_cost=0) for kind in problem.fleet]
    careless = brute_force(replace(problem, fleet=free, margin=0, aim="cost"))
    return [
        routes for routes in (best.routes, best.routes[1:], careless.routes) if not check(problem, routes).violations
    ]


@settings(max_examples=50)
@given(problems(max_customers=5, day=0.2), st.sampled_from([1, 2, 8]))
def test_it_is_sound_under_any_mix_of_rules(problem, neighbours):
    best = brute_force(problem)
    for routes in poor_starts(problem, best):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("crpso.solvers.bound.neighbourhoods.FIRST_SIZE", neighbours)  # or no path would circle
            result = bounded(problem, routes)
        assert not result.plan.violations and rank(result.plan) <= rank(check(problem, routes))
        assert (result.lower_bound or 0) <= best.cost + 1e-5
        if result.optimal:
            assert (rank(result.plan).unserved, result.plan.cost) == (best.unserved, pytest.approx(best.cost))
            assert rank(result.plan).shortfall == pytest.approx(best.shortfall, abs=1e-3)
        else:
            assert {"trips", "margin", "hourly_rates", "distance_rates"} & set(rules_used(problem))


def test_a_better_plan_is_taken_and_said_to_be():
    result = bounded(four_customers(), [EAST, replace(WEST, stops="DC")])
    assert (result.plan.cost, result.lower_bound, result.optimal) == (30, 30, True)
    assert "better plan" in result.changes[0]


def test_an_optimal_plan_is_left_as_it_is():
    first = result_of(four_customers(), [EAST, WEST])
    result = with_lower_bound(first, 600)
    assert result.plan is first.plan and result.optimal and not result.changes


def test_a_margin_that_cannot_be_had_in_full_is_no_obstacle():
    assert bounded(sample_with(A={"windows": [(10, 13)]}, margin=4), [EAST, WEST]).optimal


def test_second_trips_are_priced():
    problem = sample_with({"count": 1, "max_trips": 2, "fixed_cost": 100})
    result = bounded(problem, [Route(1, "ABCD", "West", reloads="C")])
    assert (result.lower_bound, result.optimal) == (135, True)


def test_a_pin_that_is_relaxed_gives_a_bound_but_no_plan_that_breaks_it():
    routes = Route(1, "AD", "West"), Route(2, "BC", "East")
    result = bounded(four_customers(pins=[Pin(1, ("A", "D"))]), routes)
    assert (result.lower_bound, result.optimal, result.plan.violations) == (pytest.approx(30), False, ())


def test_many_stops_that_take_no_time_and_no_room_do_not_make_it_circle():
    twins = [Customer(id=f"c{i}", x=0, y=100 * (-1) ** i) for i in range(20)]
    problem = four_customers(customers=twins, end="open", fleet=[VehicleType(count=1, capacity=1)])
    stop = threading.Event()

    def until_above_100(progress):
        if (progress.point.lower_bound or 0) > 100:
            stop.set()

    result = bounded(
        problem, [Route(1, [c.id for c in twins[::2] + twins[1::2]])], stop=stop, on_progress=until_above_100
    )
    assert 100 < result.lower_bound <= 300


def test_stopped_at_once_it_claims_nothing():
    stop = threading.Event()
    stop.set()
    result = bounded(four_customers(), [EAST, WEST], stop=stop)
    assert (result.lower_bound, result.optimal) == (None, False)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (result_of(four_customers(), [Route(1, "BA", "East")]), "breaks a rule"),
        (result_of(scattered(1001), []), "above 1,000 stops"),
        (result_of(scattered(400, fleet=[VehicleType(count=1, capacity=99 + k) for k in range(20)]), []), "legs"),
    ],
)
def test_it_says_why_there_is_no_bound(result, words):
    assert words in why_no_bound(result.plan)
    with pytest.raises(InputError, match=words):
        with_lower_bound(result, 1)


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), float("inf")])
def test_the_time_must_be_a_positive_number(seconds):
    with pytest.raises(InputError, match="above 0"):
        bounded(four_customers(), [EAST, WEST], seconds)


@pytest.mark.parametrize("few_routes", [0, 150])
@pytest.mark.parametrize("seed", range(6))
def test_cuts_and_branches_reach_the_optimum_of_the_exact_model(seed, few_routes, monkeypatch):
    """Beyond the brute force's reach, from a poor plan, and with so little room that it must cut before it lists."""
    monkeypatch.setattr("crpso.solvers.bound.closing.FEW_ROUTES", few_routes)
    monkeypatch.setattr("crpso.solvers.bound.cutting.FIRST_ROOM", 10 if few_routes else 100_000)
    monkeypatch.setattr("crpso.solvers.bound.cuts.CUTS_A_ROUND", 40 if few_routes else 0)
    problem, optimum = eleven_stops(seed)
    result = bounded(problem, [Route(number, [stop.id]) for number, stop in enumerate(problem.customers, 1)])
    assert result.optimal and result.plan.cost == pytest.approx(optimum)


@cache
def eleven_stops(seed):
    problem = scattered(11, seed, end="depot", yards=(), fleet=[VehicleType(count=11, capacity=55, fixed_cost=20)])
    proof = Proof(check(problem, []), partial(exactly, seed=0))
    proof.run(time.perf_counter() + 6_000)
    assert proof.optimal
    return problem, proof.plan.cost


@pytest.mark.parametrize("seed", range(20))
def test_a_set_is_entered_twice_only_if_no_order_serves_it(seed):
    problem = random_problem(seed, 4, "open", windows=True, second_windows=False, matrices=False)
    fleet = [VehicleType(count=1, capacity=99)]
    problem = replace(problem, fleet=fleet)
    members = np.array([False, True, True, True, True, False])
    assert might_serve_in_one_go(networks_of(problem)[0], members) == (brute_force(problem).served == 4)


@pytest.mark.parametrize("name", ["C101", "C201", "R105", "R201", "RC101", "RC201"])
def test_it_stays_under_solomon_s_proved_optima(public_data, name):
    """From a poor plan, since a bound never passes its plan. benchmarks/bounds.py does all 56."""
    with (public_data / "published" / "solomon_optima.csv").open(encoding="utf-8") as table:
        (optimum,) = (float(row["optimum"]) for row in csv.DictReader(table) if row["instance"] == name)
    problem = crpso.read(public_data / "solomon" / f"{name}.txt", yards=0, end="depot", rounding="dimacs")
    routes = crpso.solve(problem, Settings(particles=1, iterations=1, threads=1)).plan.routes
    moved = routes[0].stops[-1:]
    free = min({*range(1, len(problem.vehicles) + 1)} - {route.vehicle for route in routes})
    result = bounded(problem, [routes[0].without(moved), *routes[1:], Route(free, moved)], 1.5)
    assert (result.lower_bound or 0) <= optimum + 1e-6 <= result.plan.cost + 2e-6
