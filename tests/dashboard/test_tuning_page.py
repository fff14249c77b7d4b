import time

from streamlit.testing.v1 import AppTest

from crpso import Settings
from crpso.dashboard import state
from crpso.dashboard.files import APP_FOLDER
from crpso.dashboard.tuning import running
from crpso.dashboard.tuning.sweep_run import SweepRun, SweepState
from crpso.experiments.executor import Executor
from crpso.experiments.sweep import Axis, Sweep
from crpso.experiments.trial import run_trial
from crpso.store import Sweeps
from tests.samples import four_customers


def in_this_process(executor, trials, on_outcome, stop):
    for index, trial in enumerate(trials):
        on_outcome(index, run_trial(trial))


def test_a_sweep_is_finished_settled_saved_and_opened_again(monkeypatch):
    monkeypatch.setattr(state, "visitor_key", lambda: "planner")
    monkeypatch.setattr(state, "_workspaces", {})
    monkeypatch.setattr(Executor, "run", in_this_process)
    space, settings = state.workspace(), Settings(method="crpso", particles=20, iterations=5)
    space.set_problem(four_customers())
    shown = space.page_state(SweepState)
    shown.timing = running.Timing(space.problem, {"hybrid": 1e-6})
    shown.run = SweepRun.of(Sweep(space.problem, settings, Axis("cp", (1, 2)), Axis("cg", (2,)), seeds=2))
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120).switch_page("pages/tuning.py").run()

    def press(label):
        next(button for button in app.button if button.label == label).click().run()
        while any(job.active for job in list(space.jobs.values())):
            time.sleep(0.01)
        assert not app.run().exception

    press("Run the rest")
    assert len(shown.run.batch.outcomes) == 4
    press("Settle it")
    settled, shown.run = shown.run.findings(), None
    assert settled.settled
    assert len(settled.outcomes) == 16
    assert len(Sweeps().all()) == 1
    app.run()
    press("Open")
    assert shown.run.findings().verdict() == settled.verdict()
