"""The hybrid finds the best plan under a day's rules: costs, the aim, the margin, and all the rest."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crpso import Customer, Depot, GreatCircles, InputError, Matrices, Pin, Settings, VehicleType, check, read, solve
from crpso.model.ranking import rank, short_of_margin
from crpso.model.rules import BASIC, RULES
from crpso.solvers.hybrid import decomposition, engine, pool
from crpso.solvers.support import supported_rules
from tests.brute_force import brute_force
from tests.samples import four_customers, full_day, scattered
from tests.strategies import DAY_RULES, ENDS, problems, random_problem

BRIEF = Settings(particles=3, iterations=8, threads=1)


def is_best(problem):
    found, best = rank(solve(problem, BRIEF).plan), rank(check(problem, brute_force(problem).routes))
    return (*found[:3], found.cost - 1e-4) <= best[:4]


def test_it_keeps_every_rule_that_there_is():
    assert supported_rules("hybrid") | BASIC == set(RULES)


@pytest.mark.parametrize("rule", DAY_RULES)
def test_each_rule_alone_gives_the_best_plan(rule):
    tiny = [random_problem(seed, 4, ENDS[seed % 4], matrices=False, **{rule: True}) for seed in range(6)]
    assert [problem.name for problem in tiny if not is_best(problem)] == []


def test_mixed_rules_nearly_always_give_the_best_plan():
    assert sum(is_best(random_problem(seed, 5, ENDS[seed % 4], day=0.3)) for seed in range(100)) >= 99


@settings(max_examples=40)
@given(problems(min_customers=15, max_customers=40, day=0.35), st.booleans())
def test_larger_days_keep_every_rule_whole_or_in_territories(problem, divided):
    with pytest.MonkeyPatch.context() as patch:
        if divided:
            patch.setattr(decomposition, "LARGEST_WHOLE", 5)
            patch.setattr(decomposition, "LARGEST_TERRITORY", 8)
        result = solve(problem, replace(BRIEF, iterations=4))
    assert not result.plan.violations
    assert result.curve[-1].unserved == len(result.plan.unserved)
    assert result.curve[-1].best == pytest.approx(result.plan.cost, rel=1e-3, abs=1e-2)


@settings(max_examples=30)
@given(problems(min_customers=6, max_customers=14, day=0.35))
def test_going_on_from_a_day_s_plan_with_a_pin_loses_no_stop(problem):
    first = solve(problem, replace(BRIEF, iterations=2)).plan
    pinned = replace(problem, pins=[Pin(route.vehicle, route.stops, whole=True) for route in first.routes[:1]])
    second = solve(pinned, replace(BRIEF, iterations=2), start=first.routes).plan
    assert rank(second).unserved <= rank(first).unserved


def test_a_long_ring_of_one_way_streets_is_found():
    places = [Depot(id="depot", x=0, y=0), *(Customer(id=f"c{i}", x=i, y=1) for i in range(1, 16))]
    table = np.full((16, 16), math.inf)
    table[np.arange(16), np.arange(16)], table[np.arange(16), np.roll(np.arange(16), -1)] = 0, 1
    ring = four_customers(depot=places[0], customers=places[1:], yards=(), end="depot")
    plan = solve(replace(ring, travel=Matrices(places, table, table)), BRIEF).plan
    assert (plan.served, plan.distance) == (15, 16)


@pytest.mark.parametrize("lorry_cost", [200, 2_000])
def test_work_moves_between_one_lorry_and_many_vans_whichever_is_cheaper(lorry_cost):
    shops = [replace(stop, demand=1, windows=()) for stop in scattered(24).customers]
    fleet = [VehicleType(count=8, capacity=3, fixed_cost=60), VehicleType(count=1, capacity=24, fixed_cost=lorry_cost)]
    problem = replace(scattered(24), customers=shops, fleet=fleet, end="depot")
    only_vans, only_lorry = (solve(replace(problem, fleet=[kind]), BRIEF).plan for kind in fleet)
    assert (only_lorry.cost < only_vans.cost) == (lorry_cost == 200)
    start = [replace(route, vehicle=9) for route in only_lorry.routes] if lorry_cost > 200 else only_vans.routes
    assert solve(problem, BRIEF, start=start).plan.cost == pytest.approx(min(only_vans.cost, only_lorry.cost), rel=0.01)


@pytest.mark.parametrize(("name", "fewest"), [("R105", 14), ("RC102", 12), ("R201", 4)])
def test_the_aim_and_a_large_fixed_cost_both_reach_the_fewest_vehicles_known(public_data, name, fewest):
    problem = read(public_data / "solomon" / f"{name}.txt", yards=0, end="depot")
    dear = replace(problem, fleet=[replace(kind, fixed_cost=10_000) for kind in problem.fleet])
    plans = [
        solve(each, Settings(particles=4, iterations=10)).plan for each in (replace(problem, aim="vehicles"), dear)
    ]
    assert [(len(plan.routes), plan.served) for plan in plans] == [(fewest, 100)] * 2


def test_a_margin_is_kept_in_full_where_vehicles_are_to_spare():
    assert short_of_margin(replace(solve(scattered(), BRIEF).plan, problem=scattered(margin=20)))
    plan = solve(scattered(margin=20), BRIEF).plan
    assert (plan.unserved, short_of_margin(plan)) == ((), [])


def test_a_margin_gives_way_only_as_far_as_serving_everyone_needs():
    stops = [Customer(id="A", x=10, y=0, windows=[(0, 12)]), Customer(id="B", x=10, y=10, windows=[(0, 23)])]
    problem = four_customers(customers=stops, fleet=[VehicleType(count=1, capacity=1)], end="open", margin=5)
    plan = solve(problem, BRIEF).plan
    assert [(visit.customer.id, visit.spare) for visit in short_of_margin(plan)] == [("A", 2), ("B", 3)]


def test_an_impossible_stop_does_not_stop_the_pooling(monkeypatch):
    covers, best_cover = [], pool.best_cover
    monkeypatch.setattr(pool, "best_cover", lambda *a, **k: covers.append(best_cover(*a, **k)) or covers[-1])
    problem = scattered(60)
    problem = replace(problem, customers=[replace(problem.customers[0], demand=1e9), *problem.customers[1:]])
    assert solve(problem, BRIEF).plan.served == 59
    assert covers


def test_the_curve_shows_the_fall_inside_the_first_iteration():
    opening = [point for point in solve(scattered(80), BRIEF).curve if point.iteration <= 1]
    assert len({point.best for point in opening}) >= 5
    assert [point.evaluations for point in opening] == sorted({point.evaluations for point in opening})


@pytest.mark.parametrize("end", ["yard", "open", "depot"])
@pytest.mark.parametrize("geographic", [False, True])
def test_legs_worked_out_on_demand_cost_what_the_checker_says(monkeypatch, geographic, end):
    monkeypatch.setattr(decomposition, "LARGEST_WHOLE", 5)
    monkeypatch.setattr(decomposition, "LARGEST_INHERITING", 5)
    monkeypatch.setattr(engine, "LARGEST_WITH_MATRICES", 5)
    problem = scattered(40, end=end)
    if geographic:
        depot, *rest = (replace(place, x=place.x / 300, y=50 + place.y / 300) for place in problem.places)
        on_earth = {"depot": depot, "customers": rest[:40], "yards": rest[40:], "coordinates": "geographic"}
        problem = replace(problem, travel=GreatCircles(), **on_earth)
    reports = []
    assert solve(problem, replace(BRIEF, iterations=2), on_progress=reports.append).plan.served == 40
    assert [report.point.best for report in reports] == pytest.approx([report.plan.cost for report in reports])


def test_a_swarm_too_large_for_memory_is_refused_with_a_size_that_fits(monkeypatch):
    monkeypatch.setattr(engine, "MOST_LINKS", 500)
    with pytest.raises(InputError, match="a swarm of 10 at most"):
        solve(scattered(), replace(BRIEF, particles=11))
    assert solve(scattered(), replace(BRIEF, particles=10, iterations=1)).plan.served == 40


def test_a_day_with_every_rule_at_once_is_planned_in_full():
    problem = full_day(320)
    plan = solve(problem, Settings(particles=1, iterations=1)).plan
    assert [stop.id for stop in plan.unserved if problem.customer_by_id[stop.id].penalty is None] == []
    assert any(driven.rest for driven in plan.schedules) and any(route.reloads for route in plan.routes)
