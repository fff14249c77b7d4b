import math
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crpso.model import Route, VehicleType
from crpso.solvers.parking import repark
from crpso.solvers.replanning import even_out, spread, with_pins
from tests.samples import scattered
from tests.solvers.replanning.results import QUICK, given_routes, rules, solved
from tests.strategies import problems


def uneven(seed):
    """Four routes of 3, 7, 12 and 18 stops, each in a sector of its own."""
    problem = scattered(40, seed, fleet=(VehicleType(count=10, capacity=600),))
    problem = replace(problem, customers=[replace(stop, windows=()) for stop in problem.customers])
    around = [stop.id for stop in sorted(problem.customers, key=lambda stop: math.atan2(stop.y - 50, stop.x - 50))]
    routes = [Route(2 * n, around[first:last]) for n, (first, last) in enumerate(pairwise([0, 3, 10, 22, 40]), 1)]
    return given_routes(repark(problem, routes), problem)


@pytest.mark.parametrize("seed", range(3))
def test_stops_are_shared_to_within_one(seed):
    before = uneven(seed)
    was, now = spread(before.plan, "stops"), spread(even_out(before, "stops", QUICK).plan, "stops")
    assert now.most - now.least <= 1 < was.most - was.least


@pytest.mark.parametrize("seed", range(3))
def test_the_spread_of_hours_is_at_least_halved(seed):
    before = uneven(seed)
    assert spread(even_out(before, "hours", QUICK).plan, "hours").deviation < spread(before.plan, "hours").deviation / 2


def test_an_even_plan_is_left_alone():
    result = given_routes()
    assert even_out(result, "stops", QUICK) is result


@pytest.mark.parametrize("by", ["stops", "hours"])
def test_pins_are_kept(by):
    before = uneven(0)
    longest, *_, shortest = sorted(before.plan.routes, key=lambda route: -len(route.stops))
    before = with_pins(before, routes=[shortest.vehicle], stops=longest.stops[:2])
    after = even_out(before, by, QUICK)
    assert after is not before
    assert after.plan.problem.pins == before.plan.problem.pins
    assert rules(after) == []


@settings(max_examples=25)
@given(problems(min_customers=4, max_customers=9, day=0.3), st.sampled_from(["stops", "hours"]))
def test_nobody_is_dropped_and_the_problem_stays_as_it_was(problem, by):
    before = solved(problem)
    after = even_out(before, by, QUICK)
    assert after.plan.problem is problem
    assert rules(after) == []
    assert {left.id for left in after.plan.unserved} <= {left.id for left in before.plan.unserved}
    assert len(after.plan.routes) <= len(before.plan.routes)
    assert after is before or spread(after.plan, by).deviation < spread(before.plan, by).deviation


def test_a_stop_with_a_small_penalty_is_not_given_up_for_evenness():
    before = uneven(0)
    optional = replace(
        before.plan.problem, customers=[replace(stop, penalty=1) for stop in before.plan.problem.customers]
    )
    after = even_out(given_routes(before.plan.routes, optional), "stops", QUICK).plan
    assert [len(route.stops) for route in after.routes] == [10] * 4
