from dataclasses import replace

import pytest
from hypothesis import given

from crpso.errors import InputError
from crpso.model import Customer, Route, VehicleType, check
from crpso.model.ranking import rank
from crpso.solvers.replanning import add_orders, difference, move_stop, with_pins
from crpso.solvers.replanning.late_orders import new_orders
from crpso.travel import Matrices
from tests.samples import four_customers, sample_with
from tests.solvers.replanning.results import BEST, given_routes, rules, solved
from tests.strategies import problems

ON_THE_WAY = Customer(id="E", x=-4.5, y=6, demand=1)


def test_an_order_on_the_way_costs_nothing():
    added = add_orders(given_routes(), [ON_THE_WAY])
    assert added.plan.routes == (BEST[0], Route(2, ("C", "E", "D"), "West"))
    assert added.plan.distance == pytest.approx(30)


def test_a_pinned_route_takes_no_late_order():
    added = add_orders(with_pins(given_routes(), routes=[2]), [ON_THE_WAY])
    assert "E" in added.plan.routes[0].stops
    assert rules(added) == []


def test_a_heavy_order_takes_a_spare_vehicle_only_if_that_can_park():
    heavy = replace(ON_THE_WAY, demand=6)
    assert [left.id for left in add_orders(given_routes(), [heavy]).plan.unserved] == ["E"]
    assert add_orders(given_routes(BEST[:1]), [heavy]).plan.routes[1] == Route(2, ("E",), "West")


def test_own_matrices_that_lack_the_new_stop_are_named():
    problem = four_customers()
    own = replace(problem, travel=Matrices(problem.places, *problem.travel.table(problem.places, problem.places)))
    with pytest.raises(InputError, match="E"):
        add_orders(given_routes(BEST, own), [ON_THE_WAY])


def test_the_whole_list_again_adds_only_what_is_new():
    problem = four_customers()
    listed = replace(problem, customers=(*problem.customers[1:], ON_THE_WAY, replace(ON_THE_WAY, id="A")))
    orders, notes = new_orders(problem, listed)
    assert [order.id for order in orders] == ["E", "A late 1"]
    assert notes == [
        "Stops in the plan already, and not added again: 3.",
        "The id A is in use, so the new stop is A late 1.",
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({}, "no stop that is not in the plan"),
        ({"customers": (Customer(id="A", x=3, y=4, demand=9),)}, "with other details"),
    ],
)
def test_a_list_that_cannot_be_added_says_why(changes, message):
    with pytest.raises(InputError, match=message):
        new_orders(four_customers(), four_customers(**changes))


@given(problems(min_customers=2, day=0.3))
def test_an_order_moves_nobody_and_goes_to_the_best_place_there_is(problem):
    *early, late = problem.customers
    before = solved(replace(problem, customers=early))
    after = add_orders(before, [late])
    change = difference(before.plan, after.plan)
    assert rules(after) == []
    assert {move.stop for move in change.moves} <= {late.id}
    assert change.reordered == ()

    waiting = replace(before, plan=check(problem, before.plan.routes))
    by_hand = [move_stop(waiting, late.id, vehicle).plan for vehicle in range(1, len(problem.vehicles) + 1)]
    best = min(rank(plan) for plan in (waiting.plan, *by_hand) if not plan.violations)
    assert rank(after.plan).unserved == best.unserved
    if problem.end != "yard":  # a freed slot can help other vehicles, which no insertion foresees
        assert rank(after.plan)[1:4] == pytest.approx(best[1:4], abs=1e-3)


def test_the_most_urgent_order_takes_the_last_room():
    orders = [replace(ON_THE_WAY, id=name, priority=level) for name, level in (("low", -1), ("high", 1), ("normal", 0))]
    added = add_orders(
        given_routes(
            BEST[1:], four_customers(fleet=(VehicleType(count=2, capacity=10),), yards=four_customers().yards[1:])
        ),
        orders,
    )
    assert added.plan.routes[0].stops == ("C", "high", "D")


@pytest.mark.parametrize(("penalty", "served"), [(5, 4), (500, 5)])
def test_an_order_that_costs_more_than_its_penalty_is_left_out(penalty, served):
    assert add_orders(given_routes(), [replace(ON_THE_WAY, x=-40, penalty=penalty)]).plan.served == served


def test_a_margin_that_no_plan_could_give_does_not_keep_an_order_out():
    hurried = replace(ON_THE_WAY, windows=((0, 9),), penalty=500)
    assert add_orders(given_routes(BEST[:1], four_customers(margin=5)), [hurried]).plan.served == 3


def test_an_order_for_which_no_trip_has_room_starts_another():
    added = add_orders(given_routes(BEST, sample_with({"max_trips": 2})), [replace(ON_THE_WAY, demand=6)])
    assert ("E",) in [trip for route in added.plan.routes for trip in route.trips]
    assert rules(added) == []
