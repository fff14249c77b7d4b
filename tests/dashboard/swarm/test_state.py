import json
from dataclasses import replace
from itertools import product

import pytest

from crpso.dashboard.swarm.example import small_particle, small_problem
from crpso.dashboard.swarm.paper_problem import left_out
from crpso.dashboard.swarm.state import ProblemState, SwarmState
from crpso.model import Customer, Pin, VehicleType, check
from crpso.model.rules import rules_used
from crpso.solvers import Settings, solve
from crpso.solvers.trace import trace
from tests.exports.samples import full_day
from tests.samples import four_customers, scattered


def run_of(problem, method="crpso", **settings):
    return solve(problem, Settings(method=method, particles=4, iterations=3, threads=1, **settings), record=True)


def test_the_example_shows_two_kinds_of_refusal_a_full_yard_and_both_yard_rules():
    nearest, reference = (trace(small_problem(), small_particle(), rule) for rule in ("nearest", "reference"))
    assert len({refusal.reason for step in nearest.placements for refusal in step.refusals}) == 2
    assert nearest.parkings[1].passed == (("North", "full"),)
    assert [route.yard for route in nearest.plan.routes] == ["North", "West"]
    assert [route.yard for route in reference.plan.routes] == ["West", "East"]
    assert [round(d.plan.distance, 2) for d in (nearest, reference)] == [314.03, 350.59]  # as in the manual


@pytest.mark.parametrize("index", [0, 1])
def test_moving_either_point_of_the_example_about_gives_many_plans_that_serve_everyone(index):
    edited, plans = ProblemState(small_problem(), small_particle()).edited, []
    for point in product((8, 35, 65, 92), (8, 35, 62)):
        edited.change([{"part": "points", "index": index, "value": point}])
        plans.append(edited.decode("nearest").plan)
    assert len({plan.routes for plan in plans}) >= 6
    assert {plan.served for plan in plans} == {8}


def test_changes_are_held_to_their_ranges_and_can_be_undone():
    edited = ProblemState(small_problem(), small_particle()).edited
    first = edited.decode("nearest").plan
    edited.change(
        [
            {"part": "points", "index": 1, "value": [500, -500]},
            {"part": "priorities", "index": 7, "value": -1},
            {"part": "limits", "index": 0, "value": 1e9},
        ]
    )
    assert edited.particle.reference_points.tolist() == [[26, 34], [100, 0]]
    assert (edited.particle.priorities[7], edited.particle.load_limits.tolist()) == (0, [70, 70])
    assert edited.decode("nearest").plan != first
    edited.undo()
    assert edited.decode("nearest").plan == first


@pytest.mark.parametrize("yard_rule", ["nearest", "reference"])
def test_the_papers_best_particle_opens_on_the_runs_own_plan(yard_rule):
    shown = ProblemState(scattered(20))
    run = run_of(shown.problem, yard_rule=yard_rule)
    shown.follow("plan", run)
    assert shown.edited.decode(shown.yard_rule).plan == run.plan
    assert shown.edited.remark == ""


def test_a_new_run_leaves_a_particle_changed_by_hand_open():
    shown = ProblemState(four_customers())
    changed = shown.edited
    changed.change([{"part": "priorities", "index": 0, "value": 0.5}])
    shown.follow("plan", run_of(shown.problem))
    assert shown.edited is changed
    assert shown.has_best


def test_the_latest_run_is_replayed_and_an_edit_of_an_older_one_is_not_a_run():
    shown = ProblemState(four_customers())
    older, newer = run_of(shown.problem), run_of(shown.problem, seed=2)
    shown.follow("plan", older)
    shown.follow("swarm", newer)
    shown.follow("plan", older)
    shown.follow("plan", replace(older, changes=("Moved A.",)))
    shown.follow("other", run_of(scattered(5)))
    assert shown.run is newer


def test_plain_pso_has_a_replay_but_no_particle_to_open():
    shown = ProblemState(four_customers())
    shown.follow("plan", run_of(shown.problem, "pso"))
    assert shown.replay()
    assert (shown.has_best, shown.edited.origin) == (False, "A random particle")


@pytest.mark.parametrize(
    "change",
    [
        {"customers": (*four_customers().customers, Customer(id="late", x=1, y=1))},
        {"customers": four_customers().customers[:3]},
        {"fleet": (VehicleType(count=2, capacity=10),)},
    ],
)
def test_a_run_is_neither_opened_nor_replayed_once_its_problem_has_changed(change):
    shown = ProblemState(four_customers(**change))
    shown.follow("plan", replace(run_of(four_customers()), plan=check(shown.problem, [])))
    assert (shown.has_best, shown.replay()) == (False, "")


def test_pinning_keeps_the_open_particle_and_other_data_does_not():
    state = SwarmState()
    shown = state.state_of(four_customers())
    assert state.state_of(four_customers(pins=(Pin(1, ("A",)),))) is shown
    assert state.state_of(scattered(5)) is not shown


def test_the_papers_method_runs_on_a_full_day_and_every_rule_that_it_drops_is_named():
    day = full_day().plan.problem
    shown = SwarmState().state_of(day)
    dropped = [rule.label for name, rule in rules_used(day).items() if name not in rules_used(shown.problem)]
    assert left_out(day) == dropped
    assert {"a margin", "several depots", "the aim of fewest vehicles"} <= set(dropped)
    assert shown.edited.decode("nearest").plan.served > 0
    shown.follow("swarm", run_of(shown.problem))
    assert shown.replay()
    assert not shown.run_keeps_more


def test_a_run_that_kept_every_rule_is_replayed_with_its_depots_and_trips():
    day = full_day()
    shown = SwarmState().state_of(day.plan.problem)
    (frame, *_) = run_of(shown.problem).history
    shown.follow("plan", replace(day, history=(replace(frame, routes=day.plan.routes),), particle=None))
    assert shown.run_keeps_more
    assert json.loads(shown.replay())["plans"][0]["routes"][0]["tripSizes"] == [2, 1]
    assert json.loads(shown.full_problem_scene)["depots"] == [1, 0]
