from dataclasses import replace

import pytest

from crpso.dashboard.plan_changes import change_plan, edit_problem, last_step, undo
from crpso.dashboard.state import Workspace
from crpso.model import Customer, VehicleType
from crpso.solvers.replanning import move_stop
from tests.solvers.replanning.results import BEST, given_routes


@pytest.fixture
def space():
    result = given_routes()
    return Workspace("local", result.plan.problem, result=result)


def test_a_slow_change_does_not_overwrite_a_newer_plan(space):
    older, newer = space.result, given_routes()
    space.set_result(newer)
    assert not change_plan(space, older, move_stop(older, "C", 1))
    assert space.result is newer


def test_an_edit_keeps_a_move_by_hand_and_both_are_undone_in_turn(space):
    first, moved = space.result, move_stop(space.result, "D", 2, 0)
    change_plan(space, first, moved)
    edit_problem(space, replace(space.problem, customers=(*space.problem.customers[1:], Customer(id="E", x=6, y=9))))
    assert [route.stops for route in space.result.plan.routes] == [("B", "E"), ("D", "C")]
    assert last_step(space).details == ["E is stop 2 of vehicle 1, at 32."]
    undo(space)
    assert (space.result, space.problem) == (moved, first.plan.problem)
    undo(space)
    assert (space.result, last_step(space)) == (first, None)


def test_a_plan_waits_while_the_data_is_incomplete(space):
    edit_problem(space, replace(space.problem, fleet=()))
    assert space.result is None
    assert last_step(space).details == ["The vehicles and their capacity are not known."]
    edit_problem(space, replace(space.problem, fleet=(VehicleType(count=2, capacity=12, fixed_cost=10),)))
    assert space.result.plan.routes == BEST
    assert last_step(space).summary == "The plan follows the change. Cost +20.00 (+66.7%)."


def test_another_file_or_a_fresh_solve_leaves_nothing_to_undo(space):
    edit_problem(space, replace(space.problem, fleet=()))
    space.set_problem(other := given_routes().plan.problem)
    assert last_step(space) is None
    edit_problem(space, replace(other, end="open"))
    assert space.result is None
