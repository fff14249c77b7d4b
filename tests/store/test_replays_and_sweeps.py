import shutil

import numpy as np
import pytest

from crpso import Settings, solve
from crpso.store import History, StoreError, Sweeps, data_folder, replays
from tests.exports.samples import FORMAT_1, every_field, four_served, on_roads
from tests.samples import four_customers, scattered
from tests.store.test_history import execute


@pytest.mark.parametrize("method", ["crpso", "pso"])
def test_a_run_comes_back_with_its_replay(method):
    run = solve(scattered(12), Settings(method=method, particles=5, iterations=7), record=True)
    opened = History().open(History().save(run))
    assert len(opened.history) == 7
    for saved, frame in zip(opened.history, run.history, strict=True):
        for name, value in vars(frame).items():
            np.testing.assert_equal(getattr(saved, name), value)


def test_a_large_swarm_is_saved_as_a_sample(monkeypatch):
    monkeypatch.setattr(replays, "MOST_POINTS", 60)
    run = solve(four_customers(), Settings(method="crpso", particles=9, iterations=5), record=True)
    assert {frame.reference_points.shape for frame in replays.unpack(replays.pack(run))} == {(4, 3, 2)}


def test_a_damaged_replay_does_not_cost_the_run():
    run = solve(four_customers(), Settings(method="crpso", particles=3, iterations=3), record=True)
    number = History().save(run)
    execute("UPDATE run_details SET replay = substr(replay, 1, 40)")
    assert (History().open(number).plan, History().open(number).history) == (run.plan, ())


def test_runs_of_version_1_list_their_settings_before_and_after_the_file_is_upgraded():
    data_folder().mkdir()
    file = data_folder() / "runs.sqlite"
    shutil.copy(FORMAT_1 / "runs.sqlite", file)
    before, saved = History().runs(), every_field()
    settings = saved.settings
    assert (before[-1].particles, before[-1].cp, before[-1].cg) == (settings.particles, settings.cp, settings.cg)
    assert before[-1].cost == pytest.approx(saved.plan.cost)
    assert Sweeps().all() == []
    assert file.read_bytes() == (FORMAT_1 / "runs.sqlite").read_bytes()
    History().save(four_served())
    assert execute("PRAGMA user_version") == [(1,)], "the first release must still be able to use the file"
    assert History().runs()[1:] == before
    execute("UPDATE additions SET version = 99")
    with pytest.raises(StoreError, match="newer crpso"):
        History().runs()


def test_a_sweep_is_its_owners_and_keeps_its_problem_when_the_runs_go():
    own, other, problem, settings = Sweeps("first"), Sweeps("second"), on_roads().plan.problem, Settings(cp=1)
    number = own.save(problem, settings, {"runs": 1}, "begun")
    assert own.save(problem, settings, {"runs": 2}, "ended", over=number) == number
    others = other.save(problem, settings, {}, "not theirs to replace", over=number)
    other.delete(number)
    with pytest.raises(StoreError, match="no longer"):
        other.open(number)
    History().delete(History().save(on_roads()))
    assert [(sweep.id, sweep.summary) for sweep in own.all()] == [(number, "ended")]
    opened, *rest = own.open(number)
    assert (opened.customers, rest) == (problem.customers, [settings, {"runs": 2}])
    own.delete(number)
    other.delete(others)
    assert execute("SELECT count(*) FROM sweeps") == [(0,)]
