from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.errors import InputError
from crpso.model import Pin, Route, VehicleType, Yard
from crpso.solvers.replanning import Detour, detours, move_stop, move_to_yard, with_pins
from tests.samples import four_customers, sample_with
from tests.solvers.replanning.results import BEST, given_routes, rules, solved
from tests.strategies import problems

ROOMY = four_customers(
    fleet=(VehicleType(count=3, capacity=20),),
    yards=(Yard(id="East", x=9, y=12, slots=2), Yard(id="West", x=-9, y=12, slots=2)),
)


def test_a_move_that_breaks_a_rule_is_made_and_marked():
    moved = move_stop(replace(given_routes(), optimal=True, lower_bound=30), "C", 1, 0)
    assert moved.plan.routes == (Route(1, ("C", "A", "B"), "East"), Route(2, ("D",), "West"))
    assert moved.plan.distance == pytest.approx(36)
    assert rules(moved) == ["capacity"]
    assert moved.changes == ("Moved C to vehicle 1, as stop 1.",)
    assert not moved.optimal


def test_the_best_position_keeps_the_windows_even_where_another_is_shorter():
    start = given_routes([Route(1, ("B", "C"), "West"), Route(2, ("A",), "East")], ROOMY)
    assert move_stop(start, "A", 1).plan.routes[0].stops == ("A", "B", "C")
    late_a = replace(ROOMY, customers=(replace(ROOMY.customers[0], windows=((45, 90),)), *ROOMY.customers[1:]))
    moved = move_stop(given_routes(start.plan.routes, late_a), "A", 1)
    assert moved.plan.routes[0].stops == ("B", "A", "C")
    assert rules(moved) == []


def test_a_new_last_stop_takes_its_vehicle_to_the_nearest_yard():
    moved = move_stop(given_routes(BEST, ROOMY), "D", 1, 2)
    assert moved.plan.routes[0] == Route(1, ("A", "B", "D"), "West")


def test_a_freed_slot_goes_to_the_vehicle_that_had_to_pass_it():
    start = given_routes([Route(1, ("A",), "East"), Route(2, ("B",), "West")])
    assert detours(start.plan) == [Detour(2, "East", pytest.approx(241**0.5 - 5))]
    moved = move_stop(start, "A", 2, 0)
    assert moved.plan.routes == (Route(2, ("A", "B"), "East"),)
    assert detours(moved.plan) == []


def test_a_vehicle_for_which_no_slot_is_left_is_marked():
    assert rules(move_stop(given_routes(), "C", 3)) == ["slots"]


def test_a_yard_chosen_by_hand_is_marked_and_outlasts_later_moves():
    parked = move_to_yard(given_routes(BEST, ROOMY), 1, "West")
    assert rules(parked) == ["nearer"]
    assert move_stop(parked, "C", 1, 0).plan.routes[0].yard == "West"


def test_swapping_yards_overfills_neither():
    assert "slots" in rules(move_to_yard(given_routes(), 1, "West"))
    swapped = move_to_yard(given_routes(), 1, "West", swap_with=2)
    assert [route.yard for route in swapped.plan.routes] == ["West", "East"]
    assert rules(swapped) == []


@pytest.mark.parametrize(
    ("stop", "position", "trip", "trips"),
    [("D", 2, 0, ["ABD", "C"]), ("D", 2, 1, ["AB", "DC"]), ("C", 0, 0, ["CAB", "D"]), ("B", 1, None, ["AB", "CD"])],
)
def test_a_stop_goes_to_the_side_of_a_reload_that_is_asked_or_else_that_fits(stop, position, trip, trips):
    shuttle = given_routes([Route(1, "ABCD", "West", ("C",))], sample_with({"max_trips": 2}))
    assert ["".join(each) for each in move_stop(shuttle, stop, 1, position, trip).plan.routes[0].trips] == trips


def test_pins_follow_a_move_by_hand():
    pinned = with_pins(given_routes(BEST, ROOMY), routes=[1], stops=["D"])
    assert pinned.plan.problem.pins == (Pin(1, ("A", "B"), whole=True), Pin(2, ("D",)))
    assert move_stop(pinned, "D", 3).plan.problem.pins == (Pin(1, ("A", "B"), whole=True), Pin(3, ("D",)))
    assert move_stop(pinned, "A", 2).plan.problem.pins == (Pin(1, ("B",), whole=True), Pin(2, ("D",)))
    assert move_stop(pinned, "C", 1, 0).plan.problem.pins[0] == Pin(1, ("C", "A", "B"), whole=True)
    assert with_pins(pinned).plan.problem.pins == ()
    assert with_pins(pinned).changes == ("Pinned 1 route and 1 stop.", "Unpinned everything.")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda result: move_stop(result, "Z", 1), "no stop Z"),
        (lambda result: move_stop(result, "A", 4), "no vehicle 4"),
        (lambda result: move_stop(result, "A", 1, 2), "no position 2"),
        (lambda result: move_to_yard(result, 3, "East"), "Vehicle 3 has no stops"),
        (lambda result: move_to_yard(result, 1, "North"), "no yard North"),
        (lambda result: with_pins(result, routes=[2]), "no route to pin"),
        (lambda result: with_pins(result, stops=["C"]), "No vehicle serves C"),
    ],
)
def test_a_change_that_names_nothing_real_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        change(given_routes(BEST[:1]))


@given(problems(day=0.3), st.randoms(use_true_random=False))
def test_a_move_changes_no_other_stop_and_leaves_no_free_slot_passed(problem, random):
    def others(result):
        kept = {route.vehicle: route.without({stop}).stops for route in result.plan.routes}
        return {vehicle: stops for vehicle, stops in kept.items() if stops}

    before = solved(problem)
    for _ in range(3):
        stop, vehicle = random.choice(problem.customers).id, random.randint(1, len(problem.vehicles))
        after = move_stop(before, stop, vehicle, random.choice([None, 0]))
        assert [route.vehicle for route in after.plan.routes if stop in route.stops] == [vehicle]
        assert others(after) == others(before)
        assert "nearer" not in rules(after)
        before = after
