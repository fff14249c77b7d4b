from dataclasses import replace

import pytest

from crpso.model import Pin, Route, VehicleType, check
from crpso.solvers.replanning import Move, difference
from crpso.solvers.replanning.comparison import numbered_like
from tests.samples import four_customers
from tests.solvers.replanning.results import BEST

PROBLEM = four_customers()
SWAPPED = (replace(BEST[0], vehicle=3), replace(BEST[1], vehicle=1))


def test_other_vehicle_numbers_are_no_difference():
    change = difference(check(PROBLEM, BEST), check(PROBLEM, SWAPPED))
    assert change.matches == {3: 1, 1: 2}
    assert (change.moves, change.reordered, change.reparked, change.distance) == ((), (), (), 0)


def test_moves_carry_each_plans_own_numbers():
    after = check(PROBLEM, [Route(3, ("B", "A", "C"), "West")])
    change = difference(check(PROBLEM, BEST), after)
    assert change.moves == (Move("C", 2, 3), Move("D", 2, None))
    assert (change.vehicles, change.served, change.reordered, change.reparked) == (-1, -1, (3,), (3,))
    assert change.distance == pytest.approx(10 + 5 + 6 + 10 - 30)


def test_a_plan_without_routes_can_be_compared():
    assert [move.before for move in difference(check(PROBLEM, []), check(PROBLEM, BEST)).moves] == [None] * 4


def test_routes_take_back_their_earlier_numbers():
    assert numbered_like(PROBLEM, BEST, SWAPPED) == list(BEST)


def test_a_route_is_not_renumbered_onto_another_type_or_off_its_pin():
    mixed = four_customers(fleet=(VehicleType(count=2, capacity=10), VehicleType(count=1, capacity=20)))
    assert [route.vehicle for route in numbered_like(mixed, BEST, SWAPPED)] == [3, 2]
    pinned = four_customers(pins=(Pin(1, ("C",)),))
    assert [route.vehicle for route in numbered_like(pinned, BEST, SWAPPED)] == [2, 1]
