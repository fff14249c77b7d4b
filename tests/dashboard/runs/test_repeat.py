"""The command that the Runs page shows is really run."""

import threading
from dataclasses import replace

import pytest

from crpso import exports
from crpso.cli import main
from crpso.dashboard.runs.repeat import caveats, command
from crpso.exports.summary import file_stem
from crpso.model import Pin
from crpso.solvers import Settings, solve
from crpso.solvers.replanning import move_stop, with_pins
from crpso.travel import Matrices
from tests.exports.samples import AWKWARD_NAMES
from tests.samples import four_customers, scattered

QUICK = Settings(particles=2, iterations=2, threads=1)


@pytest.fixture
def repeated(tmp_path, monkeypatch, capsys):
    def run(result):
        monkeypatch.chdir(tmp_path)
        exports.save(result, "run.json")
        program, *words = command(result, "run.json").split()
        assert (program, main([*words, "--json"])) in [("crpso", 0), ("crpso", 3)]
        return exports.load(capsys.readouterr().out.encode())

    return run


def edited_data():
    """What no file holds: own matrices, and a fleet that was changed in the page."""
    problem = scattered(30)
    distance = problem.travel.table(problem.places, problem.places).distance
    distance[::2] *= 1.3
    fleet = [replace(problem.fleet[0], fixed_cost=7.5, max_stops=6)]
    return replace(problem, travel=Matrices(problem.places, distance, distance / 2), fleet=fleet)


@pytest.mark.parametrize(
    ("settings", "pins"),
    [
        (replace(QUICK, seed=7, pooling=False), [Pin(2, ("c3", "c4"))]),
        (replace(QUICK, time_limit=600), []),
        (Settings(method="crpso", particles=9, iterations=12, cp=1 / 3, cg=0, yard_rule="reference", seed=0), []),
        (Settings(method="pso", particles=5, iterations=8, inertia_start=1e-05, inertia_end=0.75), []),
    ],
)
def test_the_command_gives_the_very_plan_and_curve(settings, pins, repeated):
    result = solve(replace(edited_data(), pins=pins), settings)
    again = repeated(result)
    assert caveats(result) == []
    assert again.plan == result.plan
    assert [(point.best, point.mean) for point in again.curve] == [(point.best, point.mean) for point in result.curve]


def test_a_run_that_cannot_be_repeated_exactly_says_why():
    problem, stop = four_customers(), threading.Event()
    stop.set()
    result = solve(problem, QUICK)
    causes = {
        "stopped early": [solve(problem, QUICK, stop=stop)],
        "against the clock": [
            solve(problem, Settings(time_limit=0.05)),
            solve(problem, replace(QUICK, iterations=100_000, time_limit=0.05)),
        ],
        "changed after": [
            move_stop(result, "A", 3),
            with_pins(result, stops=["A"]),
            solve(problem, QUICK, start=result.plan.routes),
        ],
    }
    for cause, results in causes.items():
        assert [[cause in reason for reason in caveats(result)] for result in results] == [[True]] * len(results)


def test_the_command_still_runs_for_a_plan_of_the_papers_method_that_was_pinned(repeated):
    pinned = with_pins(solve(four_customers(), Settings(method="crpso", particles=9, iterations=9)), stops=["A"])
    assert repeated(pinned).plan.problem.pins == pinned.plan.problem.pins


def test_an_exact_run_is_repeated_with_its_time_limit(repeated):
    result = solve(four_customers(), Settings(method="milp"))
    assert repeated(result).plan.distance == result.plan.distance == 30


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "", "--help", "a/../b; c"])
def test_a_files_name_needs_no_quoting_and_is_no_flag(name):
    stem = file_stem(name)
    assert stem.replace("-", "").isalnum()
    assert not stem.startswith("-")
