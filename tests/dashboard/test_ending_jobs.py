"""A job ends on its own thread, so it can end at any point while a page is being drawn."""

import re
from itertools import count

import pytest
from streamlit.testing.v1 import AppTest

from crpso.dashboard import state
from crpso.dashboard.examples import FIRST_EXAMPLE, example
from crpso.dashboard.files import APP_FOLDER
from crpso.dashboard.job_queue import Job
from crpso.dashboard.routes import state as routes_state
from crpso.dashboard.swarm.paper_run import RUN
from crpso.dashboard.swarm.state import SwarmState
from crpso.dashboard.tuning import paper_view, running, sweep_view
from crpso.dashboard.tuning.layout import EXPERIMENT, Shown
from crpso.dashboard.tuning.sweep_run import SweepRun
from crpso.experiments.paper import paper_trials
from crpso.solvers import Settings, solve, warm_up
from crpso.solvers.replanning import move_stop
from tests.samples import four_customers
from tests.solvers.replanning.results import given_routes


class EndsWhenAsked(Job):
    """Says `answers` times that it is active, then does its work and ends."""

    def __init__(self, work, answers):
        super().__init__("Working", work, most_seconds=60, abandon_seconds=60, state="running")
        self.answers = answers

    @property
    def active(self):
        self.answers -= 1
        if self.answers == -1:
            self.result, self.state = self.work(self), "done"
        return self.state == "running"


def solving(space):
    return "plan", state.SOLVE, lambda job: space.adopt(job, given_routes())


def changing_the_plan(space):
    space.set_result(given_routes())
    opened = routes_state.RoutesState(space, space.result, space.revision, space.page_state(routes_state.Selection))
    return "routes", routes_state.JOB, lambda _: opened.change(move_stop(opened.result, "C", 1))


def recording_a_swarm(view):
    def start(space):
        swarm = space.page_state(SwarmState)
        swarm.view, settings = view, Settings(method="crpso", particles=3, iterations=2)
        return "swarm", RUN, lambda _: solve(swarm.example.problem, settings, record=True)

    return start


def sweeping(space):
    shown = space.page_state(sweep_view.SweepState)
    sweep = shown.form.sweep(space)
    shown.run, shown.timing = SweepRun.of(sweep), timed(space.problem)
    return "tuning", sweep_view.KIND, lambda _: None


def experimenting(space):
    space.page_state(Shown).view = EXPERIMENT
    shown = space.page_state(paper_view.PaperState)
    shown.chosen, shown.timing = [FIRST_EXAMPLE], timed(example(FIRST_EXAMPLE))
    shown.batch = running.Batch(paper_trials([space.problem], 1))
    return "tuning", paper_view.KIND, lambda _: None


def timed(problem):
    return running.Timing(problem, dict.fromkeys(["pso", "crpso", "hybrid"], 1e-6))


JOBS = {
    "solve": solving,
    "change": changing_the_plan,
    "particle": recording_a_swarm("particle"),
    "replay": recording_a_swarm("replay"),
    "sweep": sweeping,
    "experiment": experimenting,
}


def shown(app):
    """Each element's kind, key and label, and whether it can be used."""
    assert not app.exception
    traits = ([getattr(element, name, None) for name in ("type", "key", "label", "disabled")] for element in app.main)
    return [re.sub("[0-9a-f]{32}", "random", str(each)) for each in traits]


@pytest.mark.parametrize("name", JOBS)
def test_a_page_never_mixes_what_was_before_a_job_ended_with_what_is_after(name, monkeypatch):
    warm_up()

    def drawn(answers):
        monkeypatch.setattr(state, "visitor_key", lambda: f"planner {answers}")
        monkeypatch.setattr(state, "_workspaces", {})
        space = state.workspace()
        space.set_problem(four_customers())
        page, kind, work = JOBS[name](space)
        job = space.jobs[kind] = EndsWhenAsked(work, answers)
        app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120).switch_page(f"pages/{page}.py").run()
        return shown(app), job.state == "done"

    finished, _ = drawn(0)
    for answers in count(1):
        page, ended = drawn(answers)
        if not ended:
            break
        assert page == finished, f"the job ended after {answers} looks at it"
    assert page != finished
