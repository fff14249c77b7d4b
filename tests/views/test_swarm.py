import base64
import json
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from crpso.model import Route, VehicleType, check
from crpso.solvers import Settings, solve
from crpso.solvers.trace import random_particle, trace
from crpso.views.swarm import decoding_scene, problem_scene, replay, replay_scene, yard_rankings
from crpso.views.swarm.decoding import MOST_REFUSALS_TOLD
from crpso.views.swarm.plan import plan_scene
from tests.samples import four_customers, scattered
from tests.strategies import problems


def recorded(problem, method="crpso"):
    return solve(problem, Settings(method=method, particles=5, iterations=30, threads=1), record=True)


@given(problems(), st.integers(0, 99), st.sampled_from(["nearest", "reference"]))
def test_the_steps_add_up_to_the_checked_plan(problem, seed, yard_rule):
    particle = random_particle(problem, seed)
    scene = decoding_scene(particle, trace(problem, particle, yard_rule))
    json.dumps([scene, problem_scene(problem)], allow_nan=False)
    routes = {}
    for step in scene["placements"]:
        if step["vehicle"]:
            route = routes.setdefault(step["vehicle"], {"vehicle": step["vehicle"], "stops": [], "yard": None})
            route["stops"].insert(step["position"], step["customer"])
    for step in scene["parkings"]:
        route = routes[step["vehicle"]]
        route.update(yard=step["yard"], stops=[stop for stop in route["stops"] if stop not in step["dropped"]])
    assert [route for _, route in sorted(routes.items()) if route["stops"]] == scene["routes"]


def test_refusals_beyond_those_told_are_still_counted():
    problem = four_customers(fleet=(VehicleType(count=40, capacity=1),))
    particle = random_particle(problem, 1)
    scene = decoding_scene(particle, trace(problem, particle))
    step = scene["placements"][0]
    assert (len(step["refusals"]), step["refused"], step["vehicle"]) == (MOST_REFUSALS_TOLD, 40, None)
    assert scene["reasons"] == ["it would pass its load limit"]


def test_a_shorter_plan_that_serves_fewer_is_not_called_better():
    problem, east = four_customers(), Route(1, ("A", "B"), "East")
    best = check(problem, [east, Route(2, ("C", "D"), "West")])
    longer = check(problem, [east, Route(2, ("D", "C"), "West")])
    assert plan_scene(best, longer)["figures"][0] == ["Distance", "30.00", "−10.00", "better"]
    assert plan_scene(longer, best)["figures"][0] == ["Distance", "40.00", "+10.00", "worse"]
    assert plan_scene(check(problem, [east]), best)["figures"][0] == ["Distance", "15.00", "−15.00", ""]


def test_packed_points_are_the_recorded_ones_with_the_best_first():
    problem = scattered(12)
    history, space = recorded(problem).history, problem_scene(problem)["space"]
    packed = np.frombuffer(base64.b64decode(replay_scene(problem, history, "nearest")["points"]), "<u2")
    shares = packed.reshape(len(history), 6, len(problem.vehicles), 2) / replay.STEPS
    points = space["low"] + shares * np.subtract(space["high"], space["low"])
    np.testing.assert_allclose(points[:, 0], [frame.best_points for frame in history], atol=0.01)
    np.testing.assert_allclose(points[:, 1:], [frame.reference_points for frame in history], atol=0.01)


def test_a_thinned_replay_keeps_its_ends_and_each_frames_own_plan(monkeypatch):
    monkeypatch.setattr(replay, "MOST_VISITS", 120)
    run = recorded(scattered(12))
    scene = replay_scene(run.plan.problem, run.history, "nearest")
    assert (len(scene["iterations"]), scene["iterations"][0], scene["iterations"][-1]) == (10, 1, 30)
    np.testing.assert_allclose(scene["trends"][0]["values"], [run.curve[at - 1].best for at in scene["iterations"]])


def test_a_replayed_plan_that_breaks_a_rule_is_marked():
    run = recorded(four_customers())
    tighter = four_customers(fleet=(replace(run.plan.problem.fleet[0], capacity=3),))
    assert "breaks" in replay_scene(tighter, run.history, "nearest")["plans"][-1]["warning"]


def test_plain_pso_replays_without_points():
    run = recorded(scattered(12), "pso")
    scene = replay_scene(run.plan.problem, run.history, "nearest")
    assert (scene["points"], len(scene["iterations"])) == ("", 30)


@given(problems(), st.integers(0, 99), st.sampled_from(["nearest", "reference"]))
def test_a_vehicle_never_seems_to_skip_a_yard_that_it_did_not_try(problem, seed, yard_rule):
    particle = random_particle(problem, seed)
    decoding = trace(problem, particle, yard_rule)
    rankings = yard_rankings(decoding, len(problem.yards))
    for step in decoding_scene(particle, decoding)["parkings"]:
        if step["yard"] is not None:
            tried = [*(yard for yard, _ in step["passed"]), step["yard"]]
            assert rankings[step["vehicle"] - 1][: len(tried)] == tried


def test_a_replay_follows_the_cost_where_that_is_not_the_distance():
    run = recorded(four_customers(fleet=(VehicleType(count=2, capacity=10, fixed_cost=100),)))
    trend = replay_scene(run.plan.problem, run.history, "nearest")["trends"][0]
    assert (trend["name"], trend["values"][-1]) == ("Best cost", run.plan.distance + 100 * len(run.plan.routes))
