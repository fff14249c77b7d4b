"""Recording a swarm, and holding it back for someone to watch."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from crpso import Settings, solve
from crpso.solvers import Frame, stopwatch
from crpso.solvers.history import MOST_FRAMES, MOST_POINTS, History
from tests.samples import scattered


@pytest.mark.parametrize("method", ["crpso", "pso", "hybrid"])
def test_a_pace_changes_neither_the_result_nor_the_search_time(method, monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(stopwatch, "time", SimpleNamespace(perf_counter=lambda: clock.now))

    def a_second_of_search(progress):
        clock.now += 1

    def an_hours_pause(progress):
        clock.now += 3600

    problem, settings = scattered(15), Settings(method=method, particles=3, iterations=5, time_limit=1000)
    plain = solve(problem, settings, on_progress=a_second_of_search)
    paced = solve(problem, settings, on_progress=a_second_of_search, pace=an_hours_pause)
    assert clock.now > 5 * 3600
    assert (paced.plan.routes, paced.curve, paced.seconds) == (plain.plan.routes, plain.curve, plain.seconds)
    assert paced.curve[-1].iteration == 5


def test_progress_carries_every_particle_though_the_history_keeps_a_sample():
    reports = []
    settings = Settings(method="crpso", particles=400, iterations=3)
    result = solve(scattered(), settings, on_progress=reports.append, record=True)
    assert [report.frame.reference_points.shape for report in reports] == [(400, 10, 2)] * 3
    assert len(result.history[0].reference_points) == MOST_POINTS // 10
    assert [report.frame.diversity for report in reports] == [frame.diversity for frame in result.history]
    assert [frame.evaluations for frame in result.history] == [400, 800, 1200]


def test_a_long_history_keeps_the_opening_fall_and_is_evenly_spaced_after_it():
    history, points = History(), np.zeros((2, 1, 2), np.float32)
    for evaluations, iteration in enumerate([0, 1, 1, 1, 1, *range(2, 1001)]):
        history.note(Frame(iteration, points, points[0], (), 0.0, 0.0, 0.0, evaluations))
    kept = [frame.evaluations for frame in history.frames()]
    assert kept[:5] == [0, 1, 2, 3, 4]
    assert kept[-1] == 1003
    assert len(kept) <= MOST_FRAMES
    assert {later - earlier for earlier, later in itertools.pairwise(kept[4:-1])} == {8}
