from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from crpso import Settings, solve
from crpso.dashboard import state
from crpso.dashboard.files import APP_FOLDER
from crpso.dashboard.runs.state import RunsState
from crpso.dashboard.swarm.state import SwarmState
from crpso.store import History
from tests.samples import four_customers, sample_with

SWARM = Settings(method="crpso", particles=3, iterations=4)


@pytest.fixture
def space(monkeypatch):
    monkeypatch.setattr(state, "visitor_key", lambda: "planner")
    monkeypatch.setattr(state, "_workspaces", {})
    return state.workspace()


def runs_page():
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120).switch_page("pages/runs.py").run()
    assert not app.exception
    return app


def test_two_runs_are_told_apart_by_their_settings_their_cost_and_their_data(space):
    first = History().save(solve(four_customers(), SWARM))
    second = History().save(solve(sample_with({"fixed_cost": 15}), replace(SWARM, cp=0.5)))
    space.page_state(RunsState).ticked = [first, second]
    app = runs_page()
    assert list(app.dataframe[0].value["Cp"]) == [0.5, 2]
    assert app.table[0].value.index[0] == "Cost"
    assert "Fixed cost of vehicle type Vehicle: 15 instead of 0" in app.info[0].value.replace("\\", "")


def test_replay_opens_a_saved_run_with_its_swarm(space):
    History().save(solve(four_customers(), SWARM, record=True))
    (replay,) = (button for button in runs_page().button if button.label == "Replay")
    assert not replay.click().run().exception
    swarm = space.page_state(SwarmState)
    assert (swarm.view, len(space.result.history)) == ("replay", 4)
    assert swarm.own.replay()
