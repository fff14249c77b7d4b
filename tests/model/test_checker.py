"""The checker finds each broken rule, and no other."""

import math
from dataclasses import replace

import pytest
from hypothesis import given

from crpso.errors import InputError
from crpso.model import Pin, Route, VehicleType, check
from crpso.travel import Matrices
from tests.brute_force import brute_force
from tests.samples import four_customers
from tests.strategies import ENDS, problems, random_problem

SAMPLE = four_customers()
EAST, WEST = Route(1, "AB", "East"), Route(2, "CD", "West")


def broken(problem, *routes, **options):
    return [(violation.rule, violation.vehicle) for violation in check(problem, routes, **options).violations]


def with_fleet(**limits):
    customers = [replace(customer, volume=1.5) for customer in SAMPLE.customers]
    return four_customers(customers=customers, fleet=[VehicleType(**{"count": 3, "capacity": 10} | limits)])


def with_yards(**changes):
    return four_customers(yards=[replace(yard, **changes.get(yard.id, {})) for yard in SAMPLE.yards])


def test_the_best_plan_keeps_every_rule():
    plan = check(with_fleet(fixed_cost=7), [WEST, Route(3, ()), EAST])
    assert (plan.violations, plan.unserved, plan.routes) == ((), (), (EAST, WEST))
    assert (plan.distance, plan.cost, plan.served, plan.parked) == (30, 44, 4, {"East": 1, "West": 1})
    assert brute_force(SAMPLE)[:2] == (4, 30)


@pytest.mark.parametrize(
    ("rule", "limit", "enough", "too_little"),
    [
        ("capacity", "capacity", 9, 8.999),
        ("volume", "volume", 3, 2.999),
        ("stops", "max_stops", 2, 1),
        ("shift", "max_shift", 21, 20.999),
    ],
)
def test_a_vehicle_s_limit_may_be_reached_but_not_passed(rule, limit, enough, too_little):
    assert broken(with_fleet(**{limit: enough}), EAST) == []
    assert broken(with_fleet(**{limit: too_little}), EAST) == [(rule, 1)]


def test_each_vehicle_has_the_limits_of_its_own_type():
    problem = four_customers(fleet=[VehicleType(count=1, capacity=9), VehicleType(count=1, capacity=8)])
    assert broken(problem, EAST, WEST) == [("capacity", 2)]


def test_service_must_start_in_the_window_but_may_end_after_it():
    (late,) = check(SAMPLE, [Route(1, "BA", "East")]).violations
    assert (late.rule, late.stop) == ("window", "A")
    assert "at 36, after its window closes at 20" in late.message
    slow = [replace(SAMPLE.customers[0], service=25), *SAMPLE.customers[1:]]
    assert broken(four_customers(customers=slow), EAST) == []


def test_repeats_are_found():
    assert broken(SAMPLE, EAST, Route(2, "AC", "West")) == [("once", None)]
    assert broken(SAMPLE, EAST, replace(WEST, vehicle=1)) == [("vehicle", 1)]


def test_a_route_has_a_yard_exactly_when_routes_end_at_yards():
    assert broken(SAMPLE, Route(1, "AB")) == [("yard", 1)]
    assert broken(four_customers(end="open"), EAST) == [("yard", 1)]


def test_a_yard_takes_no_more_than_its_slots():
    assert broken(with_yards(West={"slots": 0}), EAST, replace(WEST, yard="East")) == [("slots", None)]


def test_closing_time_binds_only_where_a_route_ends():
    assert broken(with_yards(East={"close": 36}), EAST) == []
    assert broken(with_yards(East={"close": 35.9}), EAST) == [("hours", 1)]
    early = replace(SAMPLE.depot, close=40)
    assert broken(four_customers(depot=early), EAST) == []
    assert broken(four_customers(depot=early, end="depot"), Route(1, "AB")) == [("hours", 1)]


def test_a_nearer_yard_may_be_passed_only_if_it_is_full_or_shut():
    passing = replace(EAST, yard="West")
    assert broken(SAMPLE, passing) == [("nearer", 1)]
    assert broken(SAMPLE, passing, replace(WEST, yard="East")) == []
    assert broken(with_yards(East={"close": 35}), passing) == []
    assert broken(SAMPLE, passing, yard_rule="reference") == []


def test_a_leg_with_no_road_is_found_in_its_own_direction():
    distance = SAMPLE.travel.table(SAMPLE.places, SAMPLE.places).distance
    distance[4, 3] = math.inf
    problem = four_customers(travel=Matrices(SAMPLE.places, distance, distance))
    assert broken(problem, WEST) == []
    assert broken(problem, Route(2, "DC", "West")) == [("road", 2)]


def test_pins_hold_stops_and_whole_pins_hold_their_order_too():
    turned = Route(2, "DC", "West")
    assert broken(four_customers(pins=[Pin(2, ("C", "D"))]), turned) == []
    assert broken(four_customers(pins=[Pin(2, ("C", "D"), whole=True)]), turned) == [("pin", 2)]
    assert broken(four_customers(pins=[Pin(1, ("C",))]), EAST, WEST) == [("pin", 1)]


@pytest.mark.parametrize("route", [Route(4, "A", "East"), Route(1, "Z", "East"), Route(1, "A", "North")])
def test_unknown_vehicles_stops_and_yards_are_refused(route):
    with pytest.raises(InputError, match=r"no vehicle 4|not among"):
        check(SAMPLE, [route])


@given(problems(max_customers=5))
def test_the_optimum_by_brute_force_passes_at_its_own_cost(problem):
    best = brute_force(problem)
    plan = check(problem, best.routes)
    assert (plan.violations, plan.served, plan.cost) == ((), best.served, pytest.approx(best.cost))


@pytest.mark.parametrize(
    "rule", ["windows", "second_windows", "volume", "fixed_cost", "max_shift", "max_stops", "hours", "unreachable"]
)
def test_each_rule_often_changes_the_optimum_of_our_random_problems(rule):
    """Otherwise the property tests of the solvers would prove little."""
    pairs = [[random_problem(seed, 4, ENDS[seed % 4], **{rule: on}) for on in (True, False)] for seed in range(40)]
    assert sum(brute_force(bound)[:2] != brute_force(free)[:2] for bound, free in pairs) >= 4
