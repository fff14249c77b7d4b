"""Timetables on the four-customer sample, each worked out on paper. Every leg along an arm is 5."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.model import Route, VehicleType
from crpso.model.rules import keeps_rules
from crpso.model.schedule import schedule
from tests.brute_force import drivable, working_day
from tests.samples import four_customers
from tests.strategies import problems, routes

EAST, WEST = Route(1, "AB", "East"), Route(2, "CD", "West")


def with_windows(max_shift=math.inf, **windows):
    problem = four_customers(fleet=[VehicleType(count=3, capacity=10, max_shift=max_shift)])
    return replace(problem, customers=[replace(c, windows=windows.get(c.id, ())) for c in problem.customers])


def times(trip):
    return trip.leave, [(visit.arrival, visit.start, visit.departure) for visit in trip.visits], trip.finish


def test_without_windows_a_vehicle_leaves_when_the_depot_opens():
    problem = four_customers()
    trip = schedule(replace(problem, depot=replace(problem.depot, open=100)), WEST)
    assert times(trip) == (100, [(105, 105, 106), (111, 111, 112)], 117)
    assert (trip.distance, trip.last_leg, trip.load, trip.shift) == (15, 5, 9, 17)
    assert [visit.load for visit in trip.visits] == [5, 0]


def test_a_vehicle_leaves_as_late_as_the_first_window_allows_and_waits_for_the_second():
    trip = schedule(four_customers(), EAST)
    assert times(trip) == (15, [(20, 20, 21), (26, 30, 31)], 36)
    assert [visit.wait for visit in trip.visits] == [0, 4]


def test_leaving_late_never_makes_the_finish_later():
    trip = schedule(with_windows(A=[(10, 90)], B=[(30, 90)]), EAST)
    assert times(trip) == (19, [(24, 24, 25), (30, 30, 31)], 36)


def test_a_vehicle_that_misses_the_first_window_waits_for_the_second():
    trip = schedule(with_windows(A=[(5, 5)], B=[(0, 10), (50, 60)]), EAST)
    assert times(trip) == (0, [(5, 5, 6), (11, 50, 51)], 56)


def test_a_second_window_is_used_when_it_saves_waiting_for_free():
    trip = schedule(with_windows(A=[(5, 6), (40, 50)], B=[(50, 60)]), EAST)
    assert (trip.leave, trip.finish) == (39, 56)


def test_the_departure_makes_the_shift_shortest_unless_the_soonest_finish_is_asked_for():
    windows = {"A": [(5, 6), (70, 80)], "B": [(50, 90)]}
    early, late = (1, [(6, 6, 7), (12, 50, 51)], 56), (65, [(70, 70, 71), (76, 76, 77)], 82)
    assert times(schedule(with_windows(**windows), EAST)) == late
    assert times(schedule(replace(with_windows(**windows), departure="soonest"), EAST)) == early
    assert times(schedule(replace(with_windows(20, **windows), departure="soonest"), EAST)) == late


def test_waiting_at_a_yard_s_gate_is_part_of_the_shift():
    problem = four_customers()
    trip = schedule(replace(problem, yards=[replace(yard, open=60) for yard in problem.yards]), EAST)
    assert (trip.leave, trip.arrival, trip.finish, trip.shift) == (15, 36, 60, 45)


@pytest.mark.parametrize(("end", "distance", "finish"), [("yard", 15, 36), ("open", 10, 31), ("depot", 20, 41)])
def test_each_end_rule_has_its_own_last_leg(end, distance, finish):
    trip = schedule(four_customers(end=end), EAST)
    assert (trip.distance, trip.finish) == (distance, finish)


@pytest.mark.parametrize("rules", [{}, {"second_windows": True, "max_shift": True, "hours": True}])
@given(data=st.data())
def test_schedules_agree_with_trying_every_choice_of_windows(rules, data):
    problem = replace(data.draw(problems(max_customers=4, **rules)), departure="soonest")
    for route in data.draw(st.lists(routes(problem), min_size=8, max_size=8)):
        trip = schedule(problem, route)
        assert keeps_rules(problem, trip) == drivable(problem, route)
        if day := working_day(problem, route):
            assert (trip.leave, trip.finish) == pytest.approx(day[:2], abs=1e-5)
