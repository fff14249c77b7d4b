"""A visitor's work goes to the disk and comes back in what stands for a new process."""

import json
import os
import shutil
from collections import deque
from dataclasses import dataclass, field, replace

import pytest

from crpso.dashboard import caretaker, keeping, state
from crpso.dashboard.data.draft import source_of
from crpso.dashboard.data.uploads import open_file
from crpso.dashboard.examples import FIRST_EXAMPLE, example
from crpso.dashboard.files import ASSETS
from crpso.dashboard.job_queue import Job
from crpso.dashboard.plan_changes import change_plan, last_step, undo
from crpso.dashboard.state import SOLVE, kept
from crpso.solvers import CurvePoint, Progress, Result, Settings
from crpso.store import History, data_folder
from crpso.store.checkpoint import Checkpoint
from crpso.store.kept_work import MOST_EARLIER, KeptWork, delete_expired
from tests.exports.samples import CORNER, FORMAT_2, comparable, every_field, four_served, full_day, on_roads, result_of
from tests.samples import four_customers

LIST = (ASSETS / "template.csv").read_bytes()


@kept("test page", but=("passing",))
@dataclass
class Remembered:
    results: deque[Result] = field(default_factory=lambda: deque(maxlen=2))
    cells: dict[tuple[str, int], int | str | bytes | None] = field(default_factory=dict)
    passing: object = None


@pytest.fixture
def restart(monkeypatch):
    """Writes the work of those present, forgets them, and gives the workspace of the visitor who then arrives."""
    monkeypatch.setattr(state, "_workspaces", {})
    monkeypatch.setattr(caretaker, "keep", lambda space: None)  # an earlier test of a page may have started it

    def arrive(visitor="planner"):
        for space in state.all_workspaces():
            keeping.keep(space)
            assert space.trouble == ""
            space.disk = None
        state._workspaces.clear()
        monkeypatch.setattr(state, "visitor_key", lambda: visitor)
        return state.workspace()

    return arrive


def files():
    return list(data_folder().glob("work/*/*"))


@pytest.mark.parametrize("make", [every_field, full_day, on_roads])
def test_the_plan_and_settings_come_back_to_their_own_visitor_only(restart, make):
    space = restart()
    space.set_result(make())
    space.settings = Settings(seed=7)
    assert restart("stranger").result is None
    again = restart()
    assert (comparable(again.result), again.settings, again.news) == (comparable(make()), Settings(seed=7), [])
    assert again.problem is again.result.plan.problem
    assert again.revision > space.revision
    assert (CORNER in again.problem.travel.shape(again.result.plan.schedules[0].places)) == (make is on_roads)


def test_the_uploaded_file_comes_back_and_a_change_by_hand_can_still_be_undone(restart):
    space = restart()
    open_file(space, "Monday.csv", LIST)
    space.set_result(first := result_of(space.problem, []))
    change_plan(space, first, replace(first, changes=("Moved.",)))
    restart()  # a restart in which no page asks for what it remembers
    again = restart()
    assert (source_of(again).content, last_step(again).summary[:6]) == (LIST, "Moved.")
    undo(again)
    assert again.result == first


def test_work_that_an_earlier_release_kept_comes_back(restart):
    shutil.copytree(FORMAT_2 / "work", KeptWork("local planner").folder)
    space = restart()
    assert (space.result.changes, space.settings.seed, space.news) == (("Moved.",), 7, [])
    undo(space)
    assert space.result == full_day()
    keeping.reopen(space, space.disk.earlier()[0].slot)
    assert source_of(space).outcome.customers == space.problem.customers


def test_a_marked_page_state_comes_back_by_its_type_hints(restart):
    page = restart().page_state(Remembered)
    page.results.append(four_served())
    page.cells, page.passing = {("a", 1): 5, ("a", 2): "5", ("b", 1): b"\xff", ("b", 2): None}, object()
    again = restart().page_state(Remembered)
    assert (again, again.results.maxlen) == (replace(page, passing=None), 2)


def test_a_passer_by_leaves_nothing_on_disk(restart):
    restart()
    assert (restart().problem, files()) == (example(FIRST_EXAMPLE), [])


def test_a_change_writes_only_what_is_new_and_leaves_nothing_old(restart):
    space = restart()
    space.set_result(on_roads())
    keeping.keep(space)
    before = set(files())
    space.set_result(replace(space.result, changes=("Moved.",)))
    keeping.keep(space)
    assert (len(before - set(files())), len(set(files()) - before)) == (1, 1)


def test_another_file_even_of_the_same_name_sets_the_work_aside_and_they_can_change_places(restart):
    space = restart()
    open_file(space, "orders.csv", LIST)
    space.set_result(monday := result_of(space.problem, [], changes=("Moved.",)))
    open_file(space, "orders.csv", (ASSETS / "city.csv").read_bytes())
    assert space.news == ["Your work on orders is kept. Find it under Your work, at the top right."]
    space = restart()
    (earlier,) = space.disk.earlier()
    keeping.reopen(space, earlier.slot)
    assert (space.result, source_of(space).content) == (monday, LIST)
    assert [work.summary for work in space.disk.earlier()] == ["80 stops, no plan"]


def test_choosing_an_example_afresh_sets_aside_its_edits_but_not_the_example_itself(restart):
    space, fresh = restart(), example(FIRST_EXAMPLE)
    space.set_problem(fresh)
    space.set_problem(replace(fresh, customers=fresh.customers[:5]))
    space.set_problem(fresh)
    assert [work.summary for work in restart().disk.earlier()] == ["5 stops, no plan"]


def test_only_the_latest_earlier_work_is_kept(restart):
    space = restart()
    for day in range(MOST_EARLIER + 3):
        space.set_problem(four_customers(name=str(day)))
    assert [int(work.name) for work in restart().disk.earlier()] == list(range(MOST_EARLIER + 1, 1, -1))


def test_a_search_that_was_killed_gives_its_best_plan_once(restart):
    space, best = restart(), four_served().plan
    space.set_problem(best.problem)
    job = space.jobs[SOLVE] = Job("Solving", None, 60, 60, checkpoint=Checkpoint(best.problem, Settings()), started=-10)
    job.checkpoint.note(Progress(CurvePoint(3, 9, 4.0, best.cost, 50), 0.1, None, lambda: best))
    again = restart()
    assert (again.result.plan, again.result.stopped) == (best, True)
    assert "cut off" in again.news[0]
    assert (restart().news, [run.seconds for run in History().runs()]) == ([], [4.0])


@pytest.mark.parametrize("how", ["cleared", "expired"])
def test_work_that_is_cleared_or_has_expired_leaves_no_file(restart, how):
    space = restart()
    space.set_result(every_field())
    space.set_result(full_day())
    space = restart()
    delete_expired(3600)
    assert len(space.disk.earlier()) == 1
    if how == "cleared":
        keeping.clear(space)
    else:
        space.disk = None
        for path in files():
            os.utime(path, (0, 0))
        delete_expired(3600)
    assert (restart().result, files()) == (None, [])


def test_damage_to_any_file_is_reported_and_later_work_is_kept(restart):
    for index in range(4):
        space = restart(str(index))
        space.set_result(four_served())
        keeping.keep(space)
        paths = sorted(space.disk.folder.iterdir())
        assert len(paths) == 4
        space.disk = None
        paths[index].write_bytes(paths[index].read_bytes()[:-5])
        space = restart(str(index))
        assert "damaged" in space.news[0]
        space.set_result(four_served())
        assert restart(str(index)).result == four_served()


def test_work_from_a_newer_release_is_left_whole(restart):
    restart().set_result(four_served())
    restart("stranger")
    (current,) = (path for path in files() if path.suffix)
    current.write_text(json.dumps(json.loads(current.read_text()) | {"format": 99}))
    contents = {path.read_bytes() for path in files()}
    space = restart()
    assert "newer crpso" in space.news[0]
    space.set_result(full_day())
    restart()
    assert contents < {path.read_bytes() for path in files()}


def test_a_folder_that_cannot_be_written_is_reported_until_it_can(restart):
    data_folder().mkdir()
    (blocker := data_folder() / "work").touch()
    space = restart()
    space.set_result(four_served())
    keeping.keep(space)
    assert space.trouble.startswith("Your work is not being kept: the data folder is read-only or out of reach")
    blocker.unlink()
    assert restart().result == four_served()
