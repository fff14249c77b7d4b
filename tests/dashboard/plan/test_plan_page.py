"""The Plan page's choices and follow-ups, on four customers."""

import time

import pytest
from streamlit.testing.v1 import AppTest

from crpso import Settings
from crpso.dashboard import state
from crpso.dashboard.data.uploads import open_file
from crpso.dashboard.files import APP_FOLDER
from crpso.dashboard.pace import PaceChoice
from crpso.dashboard.plan.earlier import EarlierRuns
from crpso.dashboard.runs.repeat import command
from crpso.store import History
from tests.exports.samples import FORMAT_1
from tests.samples import four_customers, sample_with


class PlanPage:
    def __init__(self, problem, **settings):
        self.space = state.workspace()
        self.space.set_problem(problem)
        self.space.settings = Settings(particles=4, iterations=5, **settings)
        self.space.page_state(PaceChoice).pace = "full"
        self.app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120).run()

    def named(self, kind, label):
        assert not self.app.exception
        (widget,) = (widget for widget in getattr(self.app, kind) if widget.label == label)
        return widget

    def press(self, label):
        self.named("button", label).click().run()
        while any(job.active for job in list(self.space.jobs.values())):
            time.sleep(0.01)
        assert [job.error for job in self.space.jobs.values() if job.error] == []
        self.app.run()

    @property
    def text(self):
        return " ".join(element.proto.body for element in self.app.get("html"))


@pytest.fixture(autouse=True)
def new_visitor(monkeypatch):
    monkeypatch.setattr(state, "visitor_key", lambda: "planner")
    monkeypatch.setattr(state, "_workspaces", {})


def test_the_papers_method_sets_the_aim_and_the_margin_aside_and_gives_them_back():
    page = PlanPage(four_customers(), method="crpso")
    page.named("selectbox", "Aim").select("vehicles").run()
    page.named("number_input", "Margin").set_value(15).run()
    assert "Set aside for the paper&#x27;s methods: the aim of fewest vehicles and the margin of 15." in page.text
    page.press("Solve")
    assert (page.space.result.plan.served, page.space.problem.aim, page.space.problem.margin) == (4, "vehicles", 15)
    assert "2 stops with less than 15 to spare" in page.text
    assert command(page.space.result, "plan.json").endswith("--aim cost --margin 0")


def test_an_uploaded_list_starts_with_an_aim_and_a_margin_and_a_reopened_plan_keeps_its_own():
    page = PlanPage(four_customers())
    open_file(page.space, "stops.csv", b"id,type,lat,lon,demand,capacity\nD,depot,52,5,,9\nA,customer,52.1,5,4,\n")
    page.app.run()
    assert (page.named("selectbox", "Aim").value, page.named("number_input", "Margin (min)").value) == ("vehicles", 10)
    open_file(page.space, "plan.json", (FORMAT_1 / "plan.json").read_bytes())
    page.app.run()
    assert (page.named("selectbox", "Aim").value, page.named("number_input", "Margin (min)").value) == ("cost", 0)


def test_a_negative_margin_is_refused():
    page = PlanPage(four_customers())
    page.named("number_input", "Margin").set_value(-1).run()
    assert "0 or more" in page.app.toast[0].value.replace("\\", "")
    assert page.space.problem.margin == 0


def test_a_method_declines_a_rule_by_name_and_offers_the_one_that_keeps_it():
    page = PlanPage(sample_with({"cost_per_hour": 30}), method="pso")
    assert "cannot keep costs per hour" in page.app.warning[0].value
    page.press("Use CRPSO + local search")
    page.press("Solve")
    assert f"<dt>Cost</dt><dd><b>{page.space.result.plan.cost:,.2f}</b>" in page.text


def test_the_fleet_menu_keeps_the_fields_that_it_does_not_show():
    fields = {"cost_per_hour": 30, "max_trips": 2, "skills": "crane", "driver": "First driver"}
    page = PlanPage(sample_with(fields))
    page.named("number_input", "Vehicles").set_value(5).run()
    page.named("number_input", "Capacity of each").set_value(12).run()
    assert page.space.problem.fleet == sample_with(fields | {"count": 5, "capacity": 12}).fleet


def test_repeating_over_seeds_leaves_the_plan_and_the_saved_runs_alone():
    page = PlanPage(four_customers(), method="crpso", seed=3)
    page.press("Solve")
    result = page.space.result
    page.press("Repeat over 4 more seeds")
    (setting,) = page.space.page_state(EarlierRuns).settings
    assert (list(setting.runs), len(History().runs())) == ([3, 4, 5, 6, 7], 1)
    assert page.space.result is result


def test_one_button_proves_a_small_plan_optimal():
    page = PlanPage(four_customers())
    page.press("Solve")
    page.press("How good is it?")
    assert "Proved optimal" in page.text
    assert page.space.result.lower_bound == pytest.approx(30)
