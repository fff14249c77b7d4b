"""Each rule of the day on the four-customer sample, worked out on paper. Every leg along an arm is 5."""

from dataclasses import replace

import pytest

from crpso.model import Depot, Route, VehicleType, check
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.model.ranking import rank, short_of_margin
from tests.samples import four_customers, sample_with

EAST, WEST = Route(1, "AB", "East"), Route(2, "CD", "West")
TWO_TRIPS = Route(2, "CD", "West", reloads="D")
NORTH = [Depot(id="north", x=0, y=8)]
LUNCH = {"break_minutes": 10, "break_from": 22, "break_until": 25}


def broken(problem, route):
    return [(violation.rule, violation.message) for violation in check(problem, [route]).violations]


@pytest.mark.parametrize(
    ("rule", "route", "just_kept", "just_broken", "words"),
    [
        ("range", EAST, sample_with({"max_distance": 15}), sample_with({"max_distance": 14.9}), "range of 14.90"),
        ("working_hours", EAST, sample_with({"latest_end": 36}), sample_with({"latest_end": 35}), "finishes at 36"),
        ("window", EAST, sample_with({"earliest_start": 15}), sample_with({"earliest_start": 16}), "A at 21"),
        ("window", EAST, sample_with({"speed_factor": 0.4}), sample_with({"speed_factor": 0.249}), "closes at"),
        ("window", EAST, sample_with(B={"ready": 15}), sample_with(B={"ready": 16}), "A at 21"),
        ("pickup", EAST, sample_with(A={"pickup": 5}), sample_with(A={"pickup": 6}), "11 after the pickup at A"),
        ("trips", TWO_TRIPS, sample_with({"max_trips": 2}), sample_with(), "2 trips, above its limit of 1"),
        (
            "reload",
            TWO_TRIPS,
            sample_with({"max_trips": 2}, depot=Depot(id="depot", x=0, y=0, close=11)),
            sample_with({"max_trips": 2}, depot=Depot(id="depot", x=0, y=0, close=10)),
            "at 11, after it closes at 10",
        ),
        (
            "capacity",
            TWO_TRIPS,
            sample_with({"max_trips": 2, "capacity": 5}),
            sample_with({"max_trips": 2, "capacity": 4}),
            "carries 5 on trip 2",
        ),
        (
            "load",
            EAST,
            sample_with({"loads": {"pallets": 3}}, A={"loads": {"pallets": 1}}, B={"loads": {"pallets": 2}}),
            sample_with({"loads": {"pallets": 3}}, A={"loads": {"pallets": 2}}, B={"loads": {"pallets": 2}}),
            "4 pallets, above its limit of 3",
        ),
        (
            "skills",
            EAST,
            sample_with({"skills": {"Crane", "chilled"}}, B={"skills": {"CRANE"}}),
            sample_with({"skills": {"chilled"}}, B={"skills": {"crane", "chilled"}}),
            "lacks “crane”, which B needs",
        ),
        (
            "depot",
            EAST,
            sample_with({"depot": "north"}, B={"depot": "north"}, other_depots=NORTH),
            sample_with(B={"depot": "north"}, other_depots=NORTH),
            "the goods for B are at north",
        ),
        (
            "backhaul",
            EAST,
            sample_with(B={"demand": 0, "pickup": 1}, deliveries_first=True),
            sample_with(A={"demand": 0, "pickup": 1}, deliveries_first=True),
            "collects at A before it has delivered",
        ),
        (
            "break",
            EAST,
            sample_with(LUNCH | {"break_minutes": 18}),
            sample_with(LUNCH | {"break_minutes": 19}),
            "no time for its break of 19",
        ),
    ],
)
def test_a_rule_may_be_met_exactly_and_is_named_when_broken(rule, route, just_kept, just_broken, words):
    assert broken(just_kept, route) == []
    found = broken(just_broken, route)
    assert {name for name, _ in found} == {rule} and words in found[0][1]


def test_a_wait_serves_as_the_break():
    (schedule,) = check(sample_with(LUNCH | {"break_minutes": 4}), [EAST]).schedules
    assert (schedule.leave, schedule.finish) == (15, 36) and 22 <= schedule.rest.start <= 25


def test_no_break_is_owed_by_a_vehicle_that_finishes_in_time_or_leaves_late():
    early, late = (check(sample_with(LUNCH, C={"ready": at}), [WEST]).schedules[0] for at in (8, 9))
    assert [(each.leave, each.finish, each.rest) for each in (early, late)] == [(8, 25, None), (22, 39, None)]


def test_a_reload_comes_before_the_wait_for_the_next_trip_s_goods():
    problem = sample_with({"max_trips": 2, "reload_minutes": 3}, C={"windows": [(5, 5)]}, D={"ready": 30})
    (schedule,) = check(problem, [TWO_TRIPS]).schedules
    second = schedule.trips[1]
    assert (second.reload.start, second.reload.end, second.leave, schedule.finish) == (11, 14, 30, 46)
    assert schedule.distance == 25


def test_cost_is_made_of_the_vehicles_their_distance_their_shifts_and_the_penalties():
    problem = sample_with({"fixed_cost": 7, "cost_per_km": 2, "cost_per_hour": 120}, C={"penalty": 100})
    assert check(problem, [EAST]).cost == 7 + 2 * 15 + 2 * 21 + 100


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (sample_with(B={"skills": {"crane"}}), "needs “crane”, and no vehicle has it"),
        (sample_with(B={"depot": "north"}, other_depots=NORTH), "at depot north, which has no vehicle"),
        (sample_with(B={"pickup": 11}), "pickup of 11 is above the largest capacity, 10"),
        (sample_with({"loads": {"pallets": 3}}, B={"loads": {"pallets": 4}}), "holds its 4 pallets"),
        (sample_with(B={"ready": 31}), "ready only at 31"),
        (sample_with({"latest_end": 35}), "within its working hours"),
        (sample_with({"earliest_start": 5}, B={"windows": [(0, 14)]}), "within its working hours"),
        (sample_with({"speed_factor": 0.5}, B={"windows": [(0, 19)]}), "before 20. Widen it, or leave earlier. Or add"),
        (sample_with({"max_distance": 15}, B={"x": 12, "y": 16}), "25.00, above the range of 15.00"),
        (sample_with(LUNCH, B={"windows": [(20, 21)], "service": 9}), "no time for the driver's break"),
    ],
)
def test_an_impossible_stop_s_reason_names_the_rule(problem, cause):
    assert list(impossible_stops(problem)) == ["B"]
    (left_out,) = check(problem, [Route(1, "A", "East"), WEST]).unserved
    assert left_out.impossible and cause in left_out.reason


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (sample_with({"count": 1}, D={"penalty": 9}), "Left out at its penalty of 9"),
        (sample_with({"count": 1}, D={"priority": -1}), "stops of a higher priority came first"),
        (sample_with({"count": 1, "skills": {"crane"}}, D={"skills": {"crane"}}), "every vehicle with “crane”"),
        (sample_with({"count": 1}, D={"depot": "depot"}, other_depots=NORTH), "every vehicle at depot depot"),
        (sample_with({"count": 1, "max_trips": 2}), "allow more trips"),
        (sample_with({"max_distance": 20}), "ease a range"),
    ],
)
def test_a_stop_that_did_not_fit_is_told_which_rule_to_ease(problem, words):
    left_out = check(problem, [EAST]).unserved[-1]
    assert (left_out.id, left_out.impossible) == ("D", False) and words in left_out.reason


def test_further_trips_and_penalties_count_against_a_shortage():
    assert shortages(sample_with({"count": 1}))
    assert not shortages(sample_with({"count": 1, "max_trips": 2}))
    assert not shortages(sample_with({"count": 1}, C={"penalty": 1}, D={"penalty": 1}))


def test_one_urgent_stop_outranks_two_others():
    problem = sample_with(A={"priority": 1})
    assert rank(check(problem, [Route(1, "A", "East")])) < rank(check(problem, [WEST]))


def test_fewer_vehicles_come_before_cost_only_if_they_are_the_aim():
    one, two = [Route(1, "ABCD", "West")], [Route(1, "AB", "East"), WEST]
    vehicle = {"capacity": 20, "cost_per_hour": 600}
    for aim, better, worse in [("cost", two, one), ("vehicles", one, two)]:
        problem = sample_with(vehicle, aim=aim, D={"windows": [(200, 300)]})
        assert rank(check(problem, better)) < rank(check(problem, worse))


def test_the_margin_lengthens_a_shift_and_names_the_stop_that_cannot_have_it():
    plan = check(four_customers(margin=4), [EAST])
    assert (plan.schedules[0].leave, short_of_margin(plan)) == (11, [])
    plan = check(sample_with(A={"windows": [(10, 13)]}, margin=4), [EAST])
    assert [(visit.customer.id, visit.spare) for visit in short_of_margin(plan)] == [("A", 3)]
    assert not plan.violations


def test_a_narrow_window_is_no_reason_to_pay_a_penalty():
    problem = sample_with(A={"windows": [(10, 13)], "penalty": 50}, margin=4)
    assert rank(check(problem, [EAST, WEST])) < rank(check(problem, [EAST.without("A"), WEST]))


def test_at_equal_cost_the_smaller_vehicle_is_better():
    problem = four_customers(fleet=[VehicleType(count=1, capacity=40), VehicleType(count=1, capacity=10)])
    assert rank(check(problem, [replace(EAST, vehicle=2)])) < rank(check(problem, [EAST]))
