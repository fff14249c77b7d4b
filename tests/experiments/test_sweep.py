import pytest

from crpso.errors import InputError
from crpso.experiments.estimate import WORKER_START_SECONDS, describe_wait, estimate_seconds, measure_pace
from crpso.experiments.sweep import Axis, Sweep, parse_axis
from crpso.experiments.trial import Trial
from crpso.model import Pin
from crpso.solvers import Settings
from tests.samples import four_customers

CP, CG = Axis("cp", (1, 2)), Axis("cg", (3,))


def test_the_first_seed_covers_the_grid_before_the_second_begins():
    sweep = Sweep(four_customers(), Settings(seed=7), CP, parse_axis("particles", "20; 10, 10"), seeds=2)
    tried = [(trial.settings.seed, trial.settings.cp, trial.settings.particles) for trial in sweep.trials]
    assert tried == [(seed, cp, particles) for seed in (7, 8) for cp in (1, 2) for particles in (10, 20)]


@pytest.mark.parametrize(
    ("across", "down", "seeds", "words"),
    [
        (CP, CP, 1, "both axes"),
        (Axis("cp", ()), CG, 1, "from 1 to 12 values"),
        (Axis("iterations", tuple(range(1, 14))), CG, 1, "from 1 to 12 values"),
        (Axis("cp", (float("nan"),)), CG, 1, "Cp must be from 0 to 10"),
        (Axis("particles", (2.5,)), CG, 1, "whole number"),
        (CP, CG, 0, "seeds must be from 1 to 100"),
        (Axis("cp", tuple(range(10))), Axis("cg", (1, 2, 3)), 100, "3,000 runs, and a sweep may have 2,000"),
    ],
)
def test_a_sweep_beyond_the_limits_is_refused(across, down, seeds, words):
    with pytest.raises(InputError, match=words):
        Sweep(four_customers(), Settings(), across, down, seeds)


def test_a_method_that_would_decline_every_run_is_refused_at_once():
    with pytest.raises(InputError, match="pinned stops"):
        Sweep(four_customers(pins=(Pin(1, ("A",)),)), Settings(method="crpso"), CP, CG, seeds=1)


def test_a_value_that_is_no_number_is_named():
    with pytest.raises(InputError, match="Cg: two is not a number"):
        parse_axis("cg", "1, two")


@pytest.mark.parametrize(
    ("effort", "seconds"),
    [({"iterations": 5}, 20), ({"iterations": 5, "time_limit": 3}, 3), ({"time_limit": 50}, 50)],
)
def test_three_trials_on_two_workers_take_two_turns(effort, seconds):
    trials = [Trial(four_customers(), Settings(method="pso", particles=10, **effort))] * 3
    assert estimate_seconds(trials, {"pso": 0.1}, workers=2) == pytest.approx(WORKER_START_SECONDS + 2 * seconds)


@pytest.mark.parametrize("method", ["hybrid", "crpso"])
def test_each_method_can_be_timed(method):
    assert 0 < measure_pace(four_customers(), method) < float("inf")


def test_waits_are_rounded():
    assert [describe_wait(wait) for wait in (0.2, 43, 200)] == [
        "about 5 seconds",
        "about 45 seconds",
        "about 3 minutes",
    ]
