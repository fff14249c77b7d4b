from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given

from crpso import Route, Settings, VehicleType, check, solve
from crpso.solvers.parking import repark
from tests.samples import four_customers
from tests.strategies import problems


@given(problems(ends=("yard",)))
def test_no_other_choice_of_yards_is_shorter(problem):
    routes = solve(problem, Settings(method="pso", particles=3, iterations=2)).plan.routes
    choices = (
        [replace(r, yard=y.id) for r, y in zip(routes, yards, strict=True)]
        for yards in product(problem.yards, repeat=len(routes))
    )
    shortest = min(plan.distance for plan in (check(problem, choice) for choice in choices) if not plan.violations)
    plan = check(problem, repark(problem, routes))
    assert not plan.violations
    assert plan.distance == pytest.approx(shortest)


def test_too_few_slots_are_left_for_the_checker_to_name():
    problem = four_customers()
    plan = check(problem, repark(problem, [Route(1, "AB"), Route(2, "C"), Route(3, "D")]))
    assert [violation.rule for violation in plan.violations] == ["slots"]


def test_the_vehicle_that_is_dearer_to_drive_gets_the_nearer_yard():
    for dear in (1, 2):
        fleet = [VehicleType(count=1, capacity=10, cost_per_km=5 if number == dear else 1) for number in (1, 2)]
        parked = repark(four_customers(fleet=fleet), [Route(1, "A"), Route(2, "B")])
        assert parked[dear - 1].yard == "East"
