import os
import threading
import time
from dataclasses import replace

import psutil
import pytest

from crpso.errors import InputError
from crpso.experiments.executor import Executor
from crpso.experiments.peers import PEERS
from crpso.experiments.trial import MOST_CURVE_POINTS, Outcome, Trial, run_trial
from crpso.model import Route, check
from crpso.solvers import Settings, solve
from tests.samples import four_customers, scattered

QUICK = Settings(method="crpso", particles=5, iterations=5, threads=1)


class Fatal:
    """Ends the process that receives it, as a crash in a solver's library would."""

    def __reduce__(self):
        return os._exit, (7,)


def test_workers_give_the_plans_that_solve_gives_and_a_crash_costs_only_its_own_trial():
    trials = [Trial(scattered(12), QUICK), Trial(Fatal(), QUICK), Trial(scattered(15), QUICK)]
    outcomes = {}
    Executor(workers=1).run(trials, outcomes.__setitem__)
    assert outcomes[1].failure == "The worker process ended with status 7."
    for index in (0, 2):
        assert outcomes[index].routes == solve(trials[index].problem, QUICK).plan.routes


def test_stop_keeps_what_has_finished_and_ends_every_worker():
    endless = Trial(scattered(12), Settings(method="crpso", time_limit=3600))
    before, stop, outcomes = set(psutil.Process().children()), threading.Event(), {}

    def keep(index, outcome):
        outcomes[index] = outcome
        stop.set()

    Executor(workers=2).run([endless, Trial(scattered(12), QUICK), endless, endless], keep, stop)
    assert list(outcomes) == [1]
    assert outcomes[1].complete
    assert set(psutil.Process().children()) <= before


def test_a_plan_that_breaks_a_rule_has_no_distance():
    outcome = Outcome.of(check(four_customers(), [Route(1, ("A", "B", "C", "D"), "West")]), 1.0)
    assert outcome.distance is None
    assert "above its capacity" in outcome.failure


def test_a_refusal_is_an_outcome():
    assert "depot" in run_trial(Trial(four_customers(depot=None), QUICK)).failure


def test_a_long_curve_is_thinned_but_keeps_its_end():
    outcome = run_trial(Trial(four_customers(), Settings(method="pso", particles=2, iterations=500)))
    assert len(outcome.curve) == MOST_CURVE_POINTS
    assert (outcome.curve[-1].iteration, outcome.curve[-1].best) == (500, pytest.approx(outcome.cost))


@pytest.mark.parametrize("options", [{"workers": 0}, {"workers": 2, "scheduler": "tcp://127.0.0.1:1"}])
def test_senseless_options_are_refused(options):
    with pytest.raises(InputError, match="workers"):
        Executor(**options)


class Endless:
    """Keeps the process that receives it waiting, as a peer that overruns would."""

    def __reduce__(self):
        return time.sleep, (3600,)


def test_a_peer_that_overruns_is_ended(monkeypatch):
    monkeypatch.setitem(PEERS, "pyvrp", replace(PEERS["pyvrp"], patience=0.5))
    outcomes = {}
    Executor(workers=1).run([Trial(Endless(), Settings(time_limit=0.25), "pyvrp")], outcomes.__setitem__)
    assert outcomes[0].failure == "It gave no answer within 1 seconds."
