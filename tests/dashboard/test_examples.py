from dataclasses import replace

import pytest

from crpso.dashboard.examples import FULL_DAY, PAPER_EXAMPLES, example, fleet_template, list_template
from crpso.dashboard.files import ASSETS
from crpso.model import VehicleType
from crpso.readers import read
from crpso.solvers import Settings, solve


@pytest.mark.parametrize("method", ["hybrid", "crpso"])
@pytest.mark.parametrize("name", PAPER_EXAMPLES)
def test_every_stop_of_an_example_can_be_served_as_it_stands(name, method):
    plan = solve(example(name), Settings(method=method, iterations=1 if method == "hybrid" else None)).plan
    assert (plan.unserved, plan.violations, plan.problem.end) == ((), (), "yard")


def test_the_full_day_shows_each_of_its_rules_at_work():
    plan = solve(example(FULL_DAY), Settings(iterations=3)).plan
    assert (plan.unserved, plan.violations) == ((), ())
    assert {schedule.vehicle_type.depot for schedule in plan.schedules} == {"WEST", "EAST"}
    assert any(len(schedule.trips) > 1 for schedule in plan.schedules)
    assert any(schedule.rest for schedule in plan.schedules)


def test_the_template_is_complete_and_its_optional_columns_change_nothing():
    problem = read(list_template())
    assert problem.missing == {}
    assert problem.customers[0].extra == {"address": "2 Example Street"}
    assert problem == replace(read(ASSETS / "template.csv"), name="")
    assert list_template().split(b"\n")[0].endswith(b",address,volume,pickup,depot,ready,skills,priority,penalty")


def test_the_fleet_template_reads_as_it_stands():
    assert b"break_until" in fleet_template()
    problem = read(list_template(), fleet=fleet_template())
    assert problem.fleet[0] == VehicleType(name="Van", count=3, capacity=800)
    assert not [note for note in problem.notes if "fleet" in note]
