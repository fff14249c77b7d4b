"""Ties in cost are settled as a planner would settle them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.model import Customer, Pin, Route, VehicleType, check
from crpso.model.ranking import rank
from crpso.solvers.ties import settle_ties
from crpso.solvers.ties.stop_moves import _added_legs
from tests.brute_force import brute_force
from tests.samples import four_customers, sample_with
from tests.strategies import problems


def street(fleet=None, pins=(), **stops):
    """Stops along one line through the depot, each given as its x, or as its x and its windows."""
    places = {stop: at if isinstance(at, tuple) else (at,) for stop, at in stops.items()}
    customers = [Customer(id=stop, x=x, y=0, demand=1, windows=windows) for stop, (x, *windows) in places.items()]
    fleet = fleet or [VehicleType(count=2, capacity=10)]
    return four_customers(customers=customers, fleet=fleet, yards=(), end="depot", pins=pins)


def settled(problem, *routes, **options):
    plan = check(problem, routes)
    after = settle_ties(plan, **options)
    assert not plan.violations and not after.violations and after.cost == pytest.approx(plan.cost)
    return after


def test_no_second_vehicle_goes_out_where_it_saves_nothing():
    routes = Route(1, "A"), Route(2, "B")
    assert settled(street(A=(-5, (50, 60)), B=(5, (0, 45))), *routes).routes == (Route(2, "BA"),)
    assert settled(street(A=-5, B=5), *routes, keep_vehicles=True).routes == routes
    assert settled(street(A=-5, B=5, pins=[Pin(1, ("A",)), Pin(2, ("B",))]), *routes).routes == routes


def test_one_larger_vehicle_comes_before_two_small_ones():
    fleet = [VehicleType(count=2, capacity=1), VehicleType(count=1, capacity=2)]
    assert settled(street(fleet, A=-5, B=5), Route(1, "A"), Route(2, "B")).routes == (Route(3, "AB"),)


def test_a_second_trip_takes_the_place_of_a_second_vehicle():
    problem = street([VehicleType(count=2, capacity=1, max_trips=2)], A=5, B=6)
    (route,) = settled(problem, Route(1, "A"), Route(2, "B")).routes
    assert len(route.trips) == 2


def test_orders_at_one_address_make_one_call():
    (schedule,) = settled(street(A=1, a=1, B=2, b=2, C=3, c=3), Route(1, "ABCcba")).schedules
    assert len(schedule.calls) == 3


def test_two_full_vehicles_exchange_orders_to_call_once_each():
    problem = street([VehicleType(count=2, capacity=3)], A=1, a=1, B=2, b=2, C=3, c=3)
    assert rank(settled(problem, Route(1, "ABC"), Route(2, "abc"))).calls == 4


def test_a_route_is_turned_round_for_a_shorter_shift():
    problem = street(A=(5, (5, 6), (100, 110)), B=(8, (95, 97)))
    (schedule,) = settled(problem, Route(1, "AB")).schedules
    assert (schedule.route.stops, schedule.shift) == (("B", "A"), 16)


def test_a_needless_reload_is_dropped():
    problem = street([VehicleType(count=1, capacity=2, max_trips=2)], A=-5, B=5)
    assert settled(problem, Route(1, "AB", reloads="B")).routes == (Route(1, "AB"),)


def test_the_smallest_vehicles_that_will_do_go_out():
    fleet = [VehicleType(count=1, capacity=capacity, max_distance=12) for capacity in (40, 2, 1)]
    assert settled(street(fleet, A=5, B=6, C=-5), Route(1, "AB"), Route(2, "C")).routes == (
        Route(2, "AB"),
        Route(3, "C"),
    )


def test_the_faster_vehicle_takes_the_longer_route():
    fleet = [VehicleType(count=1, capacity=1, speed_factor=speed) for speed in (1, 2)]
    assert settled(street(fleet, A=50, B=5), Route(1, "A"), Route(2, "B")).routes == (Route(1, "B"), Route(2, "A"))


def test_a_vehicle_parks_at_a_nearer_yard_even_if_waiting_there_costs_more():
    problem = sample_with({"cost_per_hour": 60})
    problem = replace(problem, yards=[replace(problem.yards[0], open=500), problem.yards[1]])
    plan = settle_ties(check(problem, [Route(1, "AB", "West")]))
    assert (plan.routes, plan.violations) == ((Route(1, "AB", "East"),), ())


def test_what_a_reordering_adds_is_what_driving_it_adds():
    legs = np.random.default_rng(1).random((2, 7, 7))
    added = _added_legs(legs)
    moves = np.argwhere(np.isfinite(added[:, 0])).tolist()
    assert len(moves) == 10 + 12
    for moves_one, row, column in moves:
        order = list(range(7))
        if moves_one:
            order.remove(row + 1)
            order.insert(order.index(column) + 1, row + 1)
        else:
            order[row + 1 : column + 2] = reversed(order[row + 1 : column + 2])
        longer = legs[:, order[:-1], order[1:]].sum(axis=1) - np.trace(legs, 1, 1, 2)
        assert added[moves_one, :, row, column] == pytest.approx(longer)


@given(problems(max_customers=5, day=0.25, twins=True), st.booleans())
def test_it_keeps_every_rule_and_never_makes_a_plan_worse(problem, keep_vehicles):
    # The best plan for vehicles that cost nothing keeps the rules, and leaves something to gain.
    free = [replace(kind, cost_per_km=0, cost_per_hour=0, fixed_cost=0) for kind in problem.fleet]
    plan = check(problem, brute_force(replace(problem, fleet=free, aim="cost")).routes)
    after = settle_ties(plan, keep_vehicles)
    assert not after.violations and rank(after) <= rank(plan) and after.cost <= plan.cost + 1e-6
    assert [stop.id for stop in after.unserved] == [stop.id for stop in plan.unserved]
    if keep_vehicles:
        assert [(r.vehicle, set(r.stops)) for r in after.routes] == [(r.vehicle, set(r.stops)) for r in plan.routes]
