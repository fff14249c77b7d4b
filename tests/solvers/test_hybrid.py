import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crpso import InputError, Matrices, Pin, Route, Settings, VehicleType, check, read, solve
from crpso.solvers.hybrid import decomposition
from crpso.solvers.parking import repark
from tests.brute_force import brute_force
from tests.samples import four_customers, scattered
from tests.strategies import ENDS, problems, random_problem

BRIEF = Settings(particles=3, iterations=4, threads=1)


def fitness(plan):
    return -plan.served, round(plan.cost, 6)


def is_optimal(problem):
    plan, optimum = solve(problem, replace(BRIEF, iterations=8)).plan, brute_force(problem)
    return plan.served == optimum.served and math.isclose(plan.cost, optimum.cost, abs_tol=1e-6)


def test_finds_the_plan_worked_out_on_paper():
    plan = solve(four_customers(), BRIEF).plan
    assert {(route.stops, route.yard) for route in plan.routes} == {(("A", "B"), "East"), (("C", "D"), "West")}
    assert [route.vehicle for route in plan.routes] == [1, 2]


@given(problems(max_customers=5, matrices=False))
def test_matches_brute_force_on_the_plane_under_every_rule(problem):
    assert is_optimal(problem)


def test_nearly_always_matches_brute_force_without_the_triangle_inequality():
    # Here a route can be drivable although no part of it is.
    found = [is_optimal(random_problem(seed, 5, ENDS[seed % 4], matrices=True)) for seed in range(100)]
    assert sum(found) >= 99


@settings(max_examples=40)
@given(problems(min_customers=15, max_customers=40), st.booleans())
def test_larger_plans_keep_every_rule_whole_or_in_territories(problem, divided):
    with pytest.MonkeyPatch.context() as patch:
        if divided:
            patch.setattr(decomposition, "LARGEST_WHOLE", 5)
            patch.setattr(decomposition, "LARGEST_TERRITORY", 8)
        result = solve(problem, BRIEF)
    assert not result.plan.violations
    assert (result.curve[-1].unserved, result.curve[-1].best) == (
        len(result.plan.unserved),
        pytest.approx(result.plan.cost),
    )
    assert check(problem, repark(problem, result.plan.routes)).cost == pytest.approx(result.plan.cost)


def test_a_large_problem_gives_one_plan_on_any_number_of_threads():
    problem = scattered(700)
    one, three = (solve(problem, Settings(particles=2, iterations=3, threads=threads)) for threads in (1, 3))
    assert one.plan.routes == three.plan.routes
    assert not one.plan.unserved
    assert one.plan.distance < 0.7 * one.curve[0].best


@pytest.mark.parametrize("change", [{"cp": 0}, {"cg": 0}, {"particles": 5}, {"inertia_start": 0.1}])
def test_each_swarm_setting_changes_the_search(change):
    base = Settings(particles=4, iterations=8, pooling=False)
    usual, changed = (solve(scattered(120), chosen).curve for chosen in (base, replace(base, **change)))
    assert [point.mean for point in usual] != [point.mean for point in changed]


def test_the_pulls_change_a_large_search_too():
    base, problem = Settings(particles=2, iterations=4), scattered(320)
    curves = (solve(problem, replace(base, cp=cp, cg=cg)).curve for cp, cg in ((2, 2), (2, 0), (0, 0)))
    assert len({tuple(point.mean for point in curve) for curve in curves}) == 3


def test_reference_points_are_the_centres_of_the_best_particles_routes():
    result = solve(scattered(), BRIEF)
    for trip in result.plan.schedules:
        centre = np.mean([(visit.customer.x, visit.customer.y) for visit in trip.visits], axis=0)
        assert result.reference_points[trip.route.vehicle] == pytest.approx(tuple(centre))


def test_a_fleet_that_only_just_suffices_serves_everyone():
    roomy = scattered(48)
    loads = np.tile([3.0, 5.0, 7.0, 11.0, 13.0, 17.0], 8)
    customers = [replace(c, demand=load, windows=()) for c, load in zip(roomy.customers, loads.tolist(), strict=True)]
    tight = replace(roomy, customers=customers, fleet=[VehicleType(count=8, capacity=56)])
    assert not solve(tight, Settings(particles=2, iterations=20)).plan.unserved


def test_fixed_costs_trade_distance_for_vehicles():
    free = scattered(60)
    costly = replace(free, fleet=[replace(free.fleet[0], fixed_cost=300)])
    many, few = (solve(problem, replace(BRIEF, iterations=10)).plan for problem in (free, costly))
    assert len(few.routes) < len(many.routes)
    assert few.cost < check(costly, many.routes).cost


def test_a_stop_with_no_road_is_left_out_and_the_rest_are_planned():
    base = four_customers()
    table = base.travel.table(base.places, base.places).distance
    table[1, :] = table[:, 1] = math.inf
    table[1, 1] = 0
    plan = solve(replace(base, travel=Matrices(base.places, table, table)), BRIEF).plan
    assert [(stop.id, "no road" in stop.reason) for stop in plan.unserved] == [("A", True)]
    assert plan.distance == pytest.approx(30)


@given(problems(min_customers=6, max_customers=20), st.integers(0, 99), st.booleans())
def test_goes_on_from_a_plan_and_keeps_its_pins(problem, seed, divided):
    first = solve(problem, Settings(method="crpso", particles=4, iterations=3, seed=seed)).plan
    pins = [
        Pin(r.vehicle, r.stops if (seed + k) % 2 else r.stops[:1], bool((seed + k) % 2))
        for k, r in enumerate(first.routes[:2])
    ]
    with pytest.MonkeyPatch.context() as patch:
        if divided:
            patch.setattr(decomposition, "LARGEST_WHOLE", 5)
        second = solve(replace(problem, pins=pins), BRIEF, start=first.routes)
    assert not second.plan.violations
    assert fitness(second.plan) <= fitness(first)
    assert second.changes


def test_a_stale_start_is_mended():
    stale = [Route(9, ["B", "gone", "A", "A"], "closed"), Route(1, "CD", "East"), Route(1, "D", "East")]
    assert solve(four_customers(), BRIEF, start=stale).plan.distance == pytest.approx(30)


def test_pins_that_break_a_rule_are_refused():
    with pytest.raises(InputError, match="Vehicle 2 cannot serve its pinned stops"):
        solve(four_customers(pins=[Pin(2, ("B", "A"), whole=True)]), BRIEF)


@pytest.mark.parametrize(("name", "optimum"), [("C101", 815.24), ("C201", 540.65), ("R101", 1550.09)])
def test_reaches_the_proved_optima(public_data, name, optimum):
    assert solve(read(public_data / "solomon" / f"{name}.txt")).plan.distance == pytest.approx(optimum, abs=0.005)
