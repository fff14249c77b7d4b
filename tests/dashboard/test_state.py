import pytest

from crpso.dashboard import state
from crpso.dashboard.job_queue import Job
from crpso.dashboard.state import MOST_ABSENT_WORKSPACES, SOLVE, Workspace, workspace
from crpso.model import Route, check
from crpso.solvers import Result, Settings
from tests.samples import four_customers

RESULT = Result(plan=check(four_customers(), [Route(1, ("A", "B"), "East")]), settings=Settings(), seconds=0)


def solving(space):
    space.jobs[SOLVE] = Job("Solving", None, most_seconds=60, abandon_seconds=60)
    return space.jobs[SOLVE]


@pytest.fixture
def workspace_of(monkeypatch):
    monkeypatch.setattr(state, "_workspaces", {})

    def arrive(visitor):
        monkeypatch.setattr(state, "visitor_key", lambda: visitor)
        return workspace()

    return arrive


def test_a_solve_of_the_current_problem_is_shown():
    space = Workspace("local", four_customers())
    space.adopt(solving(space), RESULT)
    assert space.result is RESULT


def test_a_solve_of_an_old_problem_is_stopped_and_never_replaces_the_new_one():
    space, new = Workspace("local", four_customers()), four_customers(name="new")
    job = solving(space)
    space.set_problem(new)
    space.adopt(job, RESULT)
    assert job.stop.is_set()
    assert (space.problem, space.result) == (new, None)


def test_passers_by_are_forgotten_before_anyone_with_work_or_a_job(workspace_of):
    workspace_of("planner").set_result(RESULT)
    job = solving(workspace_of("waiting"))
    for passer_by in range(3 * MOST_ABSENT_WORKSPACES):
        workspace_of(str(passer_by))
    assert len(state._workspaces) == MOST_ABSENT_WORKSPACES + 2
    assert workspace_of("planner").result is RESULT
    assert workspace_of("waiting").jobs[SOLVE] is job
