"""The checker, the timetable and the diagnosis agree with the brute force on every rule of the day."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.model import Route, check
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.model.ranking import rank
from crpso.model.rules import RULES, keeps_rules
from crpso.model.schedule import schedule
from tests.brute_force import brute_force, drivable, working_day
from tests.samples import sample_with
from tests.strategies import DAY_RULES, ENDS, problems, random_problem, routes

MIXES = [
    {"day": 0.3},
    {"day": 0.1, "breaks": True, "margin": True, "max_shift": True, "second_windows": True},
    {"day": 0.1, "breaks": True, "trips": True, "ready_times": True},
    {"day": 0.1, "hourly_rates": True, "hours": True},
]


@pytest.mark.parametrize("rules", MIXES)
@given(data=st.data())
def test_any_route_has_the_same_verdict_and_times(rules, data):
    problem = data.draw(problems(max_customers=4, **rules))
    for route in data.draw(st.lists(routes(problem), min_size=6, max_size=6)):
        driven = schedule(problem, route)
        assert keeps_rules(problem, driven) == drivable(problem, route)
        if day := working_day(problem, route):
            assert (driven.leave, driven.finish, driven.shortfall) == pytest.approx(day, abs=1e-5)


@given(st.one_of([problems(max_customers=5, **rules) for rules in MIXES]))
def test_the_optimum_passes_at_its_own_rank_and_no_warning_denies_it(problem):
    best = brute_force(problem)
    plan = check(problem, best.routes)
    ranked = rank(plan)
    assert (plan.violations, ranked.unserved, ranked.calls) == ((), best.unserved, best.calls)
    assert (ranked.shortfall, ranked.cost, ranked.shifts) == pytest.approx(
        (best.shortfall, best.cost, best.shifts), abs=1e-4
    )
    assert not {stop for route in best.routes for stop in route.stops} & set(impossible_stops(problem))
    assert any(best.unserved) or not shortages(problem)


@given(problems(day=0.3, matrices=False, deliveries_first=False))
def test_impossible_means_just_that_no_vehicle_can_serve_it_alone(problem):
    alone = {c.id: replace(problem, customers=[replace(c, penalty=None)]) for c in problem.customers}
    assert set(impossible_stops(problem)) == {stop for stop in alone if not brute_force(alone[stop]).served}


def test_a_vehicle_paid_by_the_hour_waits_at_the_nearer_yard_all_the_same():
    problem = sample_with({"cost_per_hour": 60})
    east, west = problem.yards
    problem = replace(problem, customers=problem.customers[:2], yards=[replace(east, open=500), west])
    assert brute_force(problem).routes == (Route(3, "AB", "East"),)


@pytest.mark.parametrize("rule", DAY_RULES)
def test_each_rule_often_changes_the_optimum_of_our_random_problems(rule):
    """Otherwise the property tests of the solvers would prove little."""
    assert rule in RULES
    base = {"fixed_cost": False, "pickups": rule == "deliveries_first", "depots": rule == "goods_at_depot"}
    pairs = (
        [random_problem(seed, 4, ENDS[seed % 4], **base | {rule: on}) for on in (True, False)] for seed in range(30)
    )
    assert sum(brute_force(bound)[:2] != brute_force(free)[:2] for bound, free in pairs) >= 3
