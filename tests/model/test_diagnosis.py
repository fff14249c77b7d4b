"""What cannot work is said before solving, and each unserved stop gets its true reason."""

from dataclasses import replace

import pytest
from hypothesis import given

from crpso.model import Route, VehicleType, check
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.model.reach import Reach
from tests.brute_force import brute_force
from tests.samples import four_customers
from tests.strategies import problems

SAMPLE = four_customers()


def with_b(problem=SAMPLE, **changes):
    return replace(problem, customers=[replace(c, **changes) if c.id == "B" else c for c in problem.customers])


def with_fleet(**limits):
    return four_customers(fleet=[VehicleType(**{"count": 3, "capacity": 10} | limits)])


def test_a_sound_problem_gets_no_warning():
    assert (impossible_stops(SAMPLE), shortages(SAMPLE)) == ({}, [])


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (with_b(demand=11), "demand of 11 is above the largest capacity, 10"),
        (with_b(with_fleet(volume=2), volume=3), "volume of 3"),
        (with_b(windows=[(0, 9)]), "closes at 9, but no vehicle arrives before 10"),
        (with_b(with_fleet(max_shift=18), service=4), "takes 19, above the longest shift of 18"),
        (four_customers(yards=[replace(yard, close=35) for yard in SAMPLE.yards]), "before closing time"),
    ],
)
def test_an_impossible_stop_is_named_with_its_cause(problem, cause):
    found = impossible_stops(problem)
    assert list(found) == ["B"] and cause in found["B"]


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (with_fleet(count=1), "a load of 18, but the fleet of 1 can take 10"),
        (with_fleet(capacity=8), "the 2 that the yards have slots for can take 16"),
        (with_fleet(count=2, max_stops=1), "4 stops, but the fleet of 2 can take 2"),
    ],
)
def test_a_shortage_names_what_is_short(problem, words):
    (sentence,) = shortages(problem)
    assert words in sentence


@pytest.mark.parametrize(
    ("problem", "routes", "words"),
    [
        (SAMPLE, [Route(1, "AB", "East"), Route(2, "C", "West")], "every yard slot is taken"),
        (with_fleet(count=1), [Route(1, "AB", "East")], "Add a vehicle"),
        (SAMPLE, [Route(1, "AB", "East")], "Search for longer"),
    ],
)
def test_a_stop_that_did_not_fit_is_told_what_would_help(problem, routes, words):
    left_out = check(problem, routes).unserved[-1]
    assert (left_out.id, left_out.impossible) == ("D", False) and words in left_out.reason


@given(problems(matrices=False))
def test_impossible_means_just_that_no_vehicle_can_serve_it_alone(problem):
    hopeless = {c.id for c in problem.customers if not brute_force(replace(problem, customers=[c])).served}
    assert {left.id for left in check(problem, []).unserved if left.impossible} == hopeless


@given(problems(max_customers=4, matrices=True))
def test_a_stop_that_some_route_can_serve_is_never_called_impossible(problem):
    impossible = impossible_stops(problem)
    assert [stop for route in brute_force(problem).routes for stop in route.stops if stop in impossible] == []


@given(problems(max_customers=5))
def test_a_shortage_is_claimed_only_when_someone_must_be_left_out(problem):
    assert not shortages(problem) or brute_force(problem).served < len(problem.customers)


def test_a_vehicle_that_cannot_take_the_goods_is_not_tried_at_every_yard():
    fleet = [VehicleType(count=1, capacity=1), VehicleType(count=1, capacity=10)]
    options = Reach(four_customers(fleet=fleet), SAMPLE.customers).alone(0)
    assert [(alone.route.vehicle, alone.end.id) for alone in options] == [(1, "East"), (2, "East"), (2, "West")]
