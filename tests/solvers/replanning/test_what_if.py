import threading
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from crpso.errors import InputError
from crpso.model import Route, VehicleType, Yard
from crpso.solvers import Settings, solve
from crpso.solvers.replanning import (
    one_vehicle_fewer,
    what_if,
    with_pins,
    yard_closes,
    yard_gains_slot,
    yards_never_fill,
)
from crpso.solvers.replanning.search import is_better
from tests.brute_force import brute_force
from tests.samples import four_customers, scattered
from tests.solvers.replanning.results import BEST, QUICK, given_routes, rules, solved
from tests.strategies import problems

FAR_WEST = four_customers(yards=(Yard(id="East", x=9, y=12, slots=1), Yard(id="Far", x=-6, y=38, slots=2)))
AT_FAR = (BEST[0], Route(2, ("C", "D"), "Far"))


@pytest.mark.parametrize(
    "ask",
    [lambda plan: yard_gains_slot(plan, "East"), lambda plan: yard_closes(plan, "East"), yards_never_fill],
)
def test_the_difference_is_that_between_the_two_optima(ask):
    result = given_routes(AT_FAR, FAR_WEST)
    scenario = ask(result.plan)
    exact = brute_force(scenario.changed).cost - brute_force(FAR_WEST).cost
    assert abs(exact) > 1
    assert what_if(result, scenario, QUICK).difference.distance == pytest.approx(exact)


def test_a_change_that_cannot_matter_gets_no_credit_for_the_longer_search():
    problem = scattered()
    problem = replace(problem, yards=(*problem.yards, Yard(id="remote", x=5000, y=5000, slots=1)))
    rough = solve(problem, Settings(method="pso", particles=2, iterations=1, threads=1))
    rough = replace(rough, plan=given_routes([r for r in rough.plan.routes if r.yard != "remote"], problem).plan)
    for ask in (yard_closes, yard_gains_slot):
        answer = what_if(rough, ask(rough.plan, "remote"), QUICK)
        assert is_better(answer.baseline, rough.plan)
        assert answer.difference.distance == pytest.approx(0, abs=1e-5)


def test_no_spare_steps_in_for_the_missing_vehicle():
    result = given_routes()
    answer = what_if(result, one_vehicle_fewer(result.plan), QUICK)
    assert (answer.difference.vehicles, answer.difference.served) == (-1, -2)
    assert answer.result.changes == ("Solved again as if there is one vehicle fewer.",)


def test_the_missing_vehicle_is_of_the_type_asked_and_pins_stay():
    fleet = (VehicleType(name="Van", count=1, capacity=10), VehicleType(name="Lorry", count=2, capacity=20))
    result = with_pins(given_routes(BEST, four_customers(fleet=fleet)), stops=["C"])
    answer = what_if(result, one_vehicle_fewer(result.plan), QUICK)
    assert answer.condition == "there is one Van fewer"
    assert [(each.vehicle_type.name, len(each.visits)) for each in answer.result.plan.schedules] == [("Lorry", 4)]
    with pytest.raises(InputError, match="Unpin"):
        one_vehicle_fewer(result.plan, 2)


def test_progress_rises_once_and_stop_is_owned_up_to():
    result, fractions, stop = solved(scattered(20)), [], threading.Event()
    scenario = yards_never_fill(result.plan)
    assert not what_if(result, scenario, QUICK, on_progress=lambda at: fractions.append(at.fraction)).result.stopped
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
    assert what_if(result, scenario, QUICK, on_progress=lambda _: stop.set(), stop=stop).result.stopped


@settings(max_examples=15)
@given(problems(ends=("yard",), min_customers=4, day=0.3))
def test_less_room_never_gains_and_more_never_loses(problem):
    result = solved(problem)
    assume(len(result.plan.routes) > 1)
    plan, yard = result.plan, result.plan.routes[0].yard
    for scenario in (yard_closes(plan, yard), one_vehicle_fewer(plan)):
        answer = what_if(result, scenario, QUICK)
        assert rules(answer.result) == []
        assert not is_better(answer.result.plan, answer.baseline)
    for scenario in (yard_gains_slot(plan, yard), yards_never_fill(plan)):
        answer = what_if(result, scenario, QUICK)
        assert not answer.baseline.violations
        assert not is_better(answer.baseline, answer.result.plan)
