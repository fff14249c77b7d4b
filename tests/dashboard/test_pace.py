import threading
from types import SimpleNamespace

import pytest

from crpso.dashboard import pace
from crpso.dashboard.pace import PaceChoice, Pacer
from crpso.solvers import CurvePoint, Progress, Settings
from tests.samples import four_customers, scattered


class Waiting:
    """Stands in for the clock and the stop signal: each wait moves the clock on, and calls `meanwhile`."""

    def __init__(self, monkeypatch, choice, problem=None, **settings):
        self.now, self.meanwhile = 0.0, lambda: None
        monkeypatch.setattr(pace, "time", SimpleNamespace(monotonic=lambda: self.now))
        monkeypatch.setattr(pace, "STEP_PATIENCE_SECONDS", 0)
        self.choice = PaceChoice(choice)
        self.pacer = Pacer(self.choice, problem or four_customers(), Settings(method="crpso", **settings))

    def wait(self, seconds):
        self.now += seconds
        return bool(self.meanwhile())

    def held(self, iteration, cost, drawn_after=1.0):
        progress, began = Progress(CurvePoint(iteration, 0, 0, cost, cost), 0.5, None, None), self.now
        if drawn_after:
            self.meanwhile = lambda: self.now - began >= drawn_after and self.pacer.seen(progress)
        self.pacer.hold(progress, self)
        return pytest.approx(self.now - began, abs=0.011)


def test_watching_shows_each_visible_step_of_the_opening_fall_and_then_moves_evenly(monkeypatch):
    run = Waiting(monkeypatch, "watch")
    assert [run.held(0, 300), run.held(1, 200), run.held(1, 199), run.held(2, 100)] == [1, 1, 0, 0.05]


def test_watching_does_not_hold_the_opening_of_a_large_problem(monkeypatch):
    run = Waiting(monkeypatch, "watch", scattered(301))
    assert run.held(0, 300) == 0


@pytest.mark.parametrize(("choice", "seconds"), [("full", 0), ("slow", 1)])
def test_slow_waits_for_every_picture_and_full_speed_for_none(monkeypatch, choice, seconds):
    run = Waiting(monkeypatch, choice)
    assert [run.held(0, 300), run.held(9, 300)] == [seconds, seconds]


def test_a_run_that_nobody_watches_goes_at_full_speed(monkeypatch):
    run = Waiting(monkeypatch, "slow")
    assert [run.held(2, 9, drawn_after=None), run.held(3, 9, drawn_after=None)] == [pace.UNWATCHED_SECONDS, 0]


def test_a_step_lets_one_report_pass_and_another_pace_or_stop_the_rest(monkeypatch):
    run = Waiting(monkeypatch, "step")
    run.meanwhile = lambda: run.now >= 10 and run.pacer.step()
    assert run.held(2, 9, drawn_after=None) == 10
    run.meanwhile = lambda: run.now >= 20 and setattr(run.choice, "pace", "full")
    assert run.held(3, 9, drawn_after=None) == 10
    run.choice.pace, stop = "step", threading.Event()
    stop.set()
    run.pacer.hold(Progress(CurvePoint(4, 0, 0, 9, 9), 0.5, None, None), stop)
