from dataclasses import replace

import pytest

from crpso.errors import InputError, SolverError
from crpso.experiments.peers import PEERS, declined_rules, run_peer
from crpso.experiments.peers.integer_model import IntegerModel
from crpso.model import Customer, Pin, VehicleType
from crpso.model.rules import rules_used
from crpso.solvers import Settings
from tests.brute_force import brute_force
from tests.samples import four_customers, scattered
from tests.strategies import DAY_RULES, RULES, random_problem

BRIEF = Settings(iterations=300)  # a fixed amount of work, so a slow machine gets the same plans
PLAIN = dict.fromkeys(RULES, False)


@pytest.fixture(params=[name for name in PEERS if name != "pyvrp"])
def peer(request):
    pytest.importorskip(PEERS[request.param].module, reason="install the peers extra")
    return PEERS[request.param]


def assert_optimal(peer, problem):
    plan, _ = run_peer(peer, problem, BRIEF)
    assert (plan.violations, plan.unserved) == ((), ())
    assert plan.cost == pytest.approx(brute_force(problem).cost, rel=1e-4)


@pytest.mark.parametrize("end", ["yard", "open", "depot"])
def test_each_end_rule_is_modelled(peer, end):
    assert_optimal(peer, scattered(6, seed=3, end=end))


@pytest.mark.parametrize("limit", [{"max_stops": 2}, {"volume": 2.5}, {"fixed_cost": 500, "capacity": 200}])
def test_a_vehicles_limits_are_modelled(peer, limit):
    problem = scattered(6, seed=1, fleet=(VehicleType(**{"count": 4, "capacity": 60} | limit),), end="open")
    assert_optimal(peer, replace(problem, customers=[replace(each, volume=1.25) for each in problem.customers]))


def test_no_rule_is_ignored(peer):
    """A peer may decline, and PyVRP may give up, but a day that can be served in full is seldom missed."""
    asked = optimal = 0
    for seed in range(60):
        problem = random_problem(seed, 4, ("open", "depot", "yard")[seed % 3], unreachable=False, day=0.05)
        if declined_rules(peer, problem):
            continue
        best = brute_force(problem)
        asked += not any(best.unserved)
        try:
            plan, _ = run_peer(peer, problem, BRIEF)
        except SolverError:
            continue
        assert plan.violations == (), problem.name
        optimal += not any(best.unserved) and plan.cost == pytest.approx(best.cost, rel=1e-3)
    assert optimal >= 0.8 * asked >= 4


@pytest.mark.parametrize("rule", DAY_RULES)
def test_pyvrp_keeps_each_rule_that_it_declares_and_declines_the_rest_by_name(rule):
    pytest.importorskip("pyvrp")
    peer, optimal = PEERS["pyvrp"], []
    for seed in range(10):
        problem = random_problem(seed, 4, ("depot", "open")[seed % 2], **PLAIN | {"windows": True, rule: True})
        if rule not in rules_used(problem):
            continue
        if rule not in peer.rules:
            with pytest.raises(InputError, match=f"Declined.*{rules_used(problem)[rule].label}"):
                run_peer(peer, problem, BRIEF)
            optimal.append(True)
        elif not any((best := brute_force(problem)).unserved):
            plan, _ = run_peer(peer, problem, BRIEF)
            assert plan.violations == (), problem.name
            optimal.append(plan.cost == pytest.approx(best.cost, rel=1e-3))
    assert optimal and all(optimal)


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
    if peer.module != "vroom":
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
