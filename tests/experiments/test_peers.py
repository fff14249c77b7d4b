from dataclasses import replace

import pytest
from hypothesis import given, settings

from crpso.errors import CrpsoError, InputError
from crpso.experiments.peers import PEERS, run_peer
from crpso.experiments.peers.integer_model import IntegerModel
from crpso.model import Customer, Pin, VehicleType
from crpso.solvers import Settings
from tests.brute_force import brute_force
from tests.samples import four_customers, scattered
from tests.strategies import problems

BRIEF = Settings(time_limit=0.2)


@pytest.fixture(params=PEERS)
def peer(request):
    pytest.importorskip(PEERS[request.param].module, reason="install the peers extra")
    return PEERS[request.param]


def assert_optimal(peer, problem):
    plan, seconds = run_peer(peer, problem, BRIEF)
    assert (plan.violations, plan.unserved) == ((), ())
    assert plan.cost == pytest.approx(brute_force(problem).cost, rel=1e-4)
    assert seconds > 0


@pytest.mark.parametrize("end", ["yard", "open", "depot"])
def test_each_end_rule_is_modelled(peer, end):
    assert_optimal(peer, scattered(6, seed=3, end=end))


@pytest.mark.parametrize("limit", [{"max_stops": 2}, {"volume": 2.5}, {"fixed_cost": 500, "capacity": 200}])
def test_a_vehicles_limits_are_modelled(peer, limit):
    problem = scattered(6, seed=1, fleet=(VehicleType(**{"count": 4, "capacity": 60} | limit),), end="open")
    assert_optimal(peer, replace(problem, customers=[replace(each, volume=1.25) for each in problem.customers]))


@settings(max_examples=25)
@given(problem=problems(max_customers=5))
def test_no_rule_is_ignored(peer, problem):
    try:
        plan, _ = run_peer(peer, problem, Settings(time_limit=0.02))
    except CrpsoError:
        return
    assert plan.violations == ()


def test_a_mixed_fleet_keeps_its_vehicle_numbers(peer):
    fleet = (VehicleType(count=2, capacity=3), VehicleType(count=0, capacity=99), VehicleType(count=2, capacity=9))
    plan, _ = run_peer(peer, four_customers(fleet=fleet, end="depot"), BRIEF)
    assert ([route.vehicle for route in plan.routes], plan.violations, plan.served) == ([3, 4], (), 4)


def test_a_second_window_is_used(peer):
    customers = (
        Customer(id="near", x=3, y=4, windows=((0, 1), (20, 21))),
        Customer(id="far", x=6, y=8, windows=((9, 11),)),
    )
    assert_optimal(peer, four_customers(customers=customers, end="open"))


def test_rounding_is_fine_and_never_in_a_late_vehicles_favour():
    problem = scattered(30)
    model = IntegerModel(problem, by_slot=True)
    exact = problem.travel.table(problem.customers, problem.places).duration
    added = model.duration[model.customer_nodes] / model.scale - exact
    assert -1e-9 <= added.min() <= added.max() < 1e-3
    for customer, [(opens, closes)] in zip(problem.customers, model.windows[1:], strict=True):
        assert 0 <= opens / model.scale - customer.windows[0].open < 1e-3
        assert 0 <= customer.windows[0].close - closes / model.scale < 1e-3


def test_a_longest_shift_is_kept_or_declined(peer):
    problem = scattered(5, seed=2, end="open", fleet=(VehicleType(count=5, capacity=200, max_shift=100),))
    if peer.limits_shifts:
        assert_optimal(peer, problem)
    else:
        with pytest.raises(InputError, match=r"Declined.*longest shift"):
            run_peer(peer, problem, BRIEF)


def test_pins_are_declined(peer):
    with pytest.raises(InputError, match=r"Declined.*pinned stops"):
        run_peer(peer, four_customers(pins=(Pin(1, ("A",)),)), BRIEF)


def test_the_nearest_yard_model_is_moved_to_free_slots():
    pytest.importorskip("pyvrp")
    east, west = four_customers().yards
    plan, _ = run_peer(PEERS["pyvrp-nearest"], four_customers(yards=(east, replace(west, y=500))), BRIEF)
    assert (plan.parked, plan.violations) == ({"East": 1, "West": 1}, ())
