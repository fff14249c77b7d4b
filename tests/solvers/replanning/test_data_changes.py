from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.errors import InputError
from crpso.model import Customer, Pin, Route, VehicleType, Yard
from crpso.solvers.replanning import cancel_order, carry_over, difference, take_vehicle_out, with_pins
from tests.samples import four_customers
from tests.solvers.replanning.results import BEST, given_routes, rules, solved
from tests.strategies import problems

A, B, C, D = four_customers().customers
EAST, WEST = four_customers().yards
VAN, LORRY = VehicleType(name="Van", count=1, capacity=10), VehicleType(name="Lorry", count=2, capacity=20)


def edited(result, **changes):
    return carry_over(result, replace(result.plan.problem, pins=(), **changes))


def test_a_removed_stop_leaves_its_route_and_a_new_one_is_placed_or_listed():
    on_the_way, heavy = Customer(id="E", x=-4.5, y=6, demand=1), Customer(id="F", x=1, y=1, demand=99)
    kept = edited(given_routes(), customers=(B, C, D, on_the_way, heavy))
    assert kept.plan.routes == (Route(1, ("B",), "East"), Route(2, ("C", "E", "D"), "West"))
    assert [left.id for left in kept.plan.unserved] == ["F"]


def test_a_stop_that_now_breaks_a_rule_stays_and_is_marked():
    kept = edited(given_routes(), customers=(replace(A, demand=9), B, C, D))
    assert (kept.plan.routes, rules(kept)) == (BEST, ["capacity"])


def test_a_stop_with_a_new_id_keeps_its_place_and_its_pin():
    pinned = with_pins(given_routes([BEST[0], Route(2, ("D", "C"), "West")]), stops=["D"])
    kept = edited(pinned, customers=(A, B, C, replace(D, id="Z")))
    assert (kept.plan.routes[1].stops, kept.plan.problem.pins) == (("Z", "C"), (Pin(2, ("Z",)),))


def test_a_removed_stop_leaves_the_others_on_their_trips():
    shuttle = four_customers(fleet=(VehicleType(count=1, capacity=10, max_trips=2),))
    result = given_routes([Route(1, "ABCD", "West", ("C",))], shuttle)
    assert cancel_order(result, "C").plan.routes[0].trips == (("A", "B"), ("D",))


@pytest.mark.parametrize(
    ("changes", "yards", "broken"),
    [
        ({"yards": (replace(WEST, slots=2),)}, ["West", "West"], []),
        ({"yards": (replace(EAST, slots=0), replace(WEST, slots=2))}, ["West", "West"], []),
        ({"yards": (EAST, WEST, Yard(id="Near", x=6, y=9, slots=1))}, ["Near", "West"], []),
        ({"yards": (WEST,)}, ["West", "West"], ["slots"]),
        ({"end": "depot"}, [None, None], []),
    ],
)
def test_vehicles_follow_a_change_of_yards(changes, yards, broken):
    kept = edited(given_routes(), **changes)
    assert [(route.stops, route.yard) for route in kept.plan.routes] == [(("A", "B"), yards[0]), (("C", "D"), yards[1])]
    assert rules(kept) == broken


@pytest.mark.parametrize(
    ("fleet", "drivers", "broken"),
    [
        ((LORRY, VAN), {"A": "Van", "C": "Lorry"}, []),
        ((replace(VAN, count=3), LORRY), {"A": "Van", "C": "Lorry"}, []),
        ((replace(VAN, capacity=5), LORRY), {"A": "Van", "C": "Lorry"}, ["capacity"]),
        ((replace(VAN, name="Bike"), LORRY), {"A": "Bike", "C": "Lorry"}, []),
        ((LORRY,), {"A": "Lorry", "C": "Lorry"}, []),
    ],
)
def test_routes_and_pins_stay_with_their_type_through_a_change_of_fleet(fleet, drivers, broken):
    kept = edited(with_pins(given_routes(BEST, four_customers(fleet=(VAN, LORRY))), routes=[2]), fleet=fleet)
    assert {each.route.stops[0]: each.vehicle_type.name for each in kept.plan.schedules} == drivers
    assert ([pin.stops for pin in kept.plan.problem.pins], rules(kept)) == ([("C", "D")], broken)


def test_unserved_stops_are_tried_again_only_when_the_edit_could_help_them():
    short = given_routes(BEST[:1], four_customers(fleet=(VAN,)))
    assert edited(short, fleet=(replace(VAN, count=2),)).plan.routes == BEST
    assert edited(short, customers=(A, C, D)).plan.routes == (Route(1, ("A",), "East"),)


def test_a_vehicle_taken_out_leaves_its_stops_to_those_in_use_before_a_spare():
    shared = take_vehicle_out(given_routes(BEST, four_customers(fleet=(replace(LORRY, count=3),))), 1)
    assert [(route.vehicle, len(route.stops)) for route in shared.plan.routes] == [(2, 4)]
    assert len(shared.plan.problem.vehicles) == 2

    full = given_routes(BEST, four_customers(fleet=(replace(VAN, count=4),)))
    assert take_vehicle_out(full, 1).plan.routes == (BEST[1], replace(BEST[0], vehicle=3))
    assert [left.id for left in take_vehicle_out(full, 1, use_spares=False).plan.unserved] == ["A", "B"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda result: cancel_order(result, "Z"), "no stop Z"),
        (lambda result: cancel_order(result, "A"), "only order"),
        (lambda result: take_vehicle_out(result, 2), "no stops to share"),
        (lambda result: take_vehicle_out(result, 1), "only vehicle"),
        (lambda result: edited(result, fleet=()), "vehicles and their capacity"),
    ],
)
def test_a_change_that_leaves_nothing_to_plan_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        change(given_routes([Route(1, "A", "East")], four_customers(customers=(A,), fleet=(VAN,))))


@given(problems(min_customers=3, day=0.3), st.randoms(use_true_random=False))
def test_through_any_edit_the_other_stops_keep_their_route_order_and_trip(problem, random):
    gone, new = random.sample(problem.customers, 2)
    before = solved(replace(problem, customers=[stop for stop in problem.customers if stop != new]))
    fleet = random.sample(problem.fleet, len(problem.fleet))
    after = edited(before, customers=[stop for stop in problem.customers if stop != gone], fleet=fleet)
    waiting = {left.id for left in before.plan.unserved}
    change = difference(before.plan, after.plan)
    assert {move.stop for move in change.moves} <= {gone.id, new.id, *waiting}
    kinds = {stop: each.vehicle_type for each in before.plan.schedules for stop in each.route.stops}
    assert all(
        kinds.get(s, each.vehicle_type) == each.vehicle_type for each in after.plan.schedules for s in each.route.stops
    )
    for route in (route.without({gone.id}) for route in before.plan.routes):
        assert not route.stops or route.stops in [r.without({new.id, *waiting}).stops for r in after.plan.routes]
    if not rules(cancel_order(before, gone.id)):  # leaving a stop out can itself break a rule, on uneven roads
        assert rules(after) == []


@given(problems(min_customers=3, day=0.3))
def test_taking_a_vehicle_out_breaks_no_rule_and_moves_only_its_stops(problem):
    before = solved(problem)
    for route in before.plan.routes if len(problem.vehicles) > 1 else ():
        after = take_vehicle_out(before, route.vehicle)
        assert rules(after) == []
        others = {other.stops for other in before.plan.routes if other != route}
        assert others == {other.without(route.stops).stops for other in after.plan.routes} - {()}
