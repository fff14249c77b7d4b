import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime

import platformdirs
import pytest

from crpso.store import History, StoreError, data_folder
from tests.exports.samples import (
    AWKWARD_NAMES,
    CORNER,
    FORMAT_1,
    FORMAT_2,
    comparable,
    every_field,
    four_served,
    full_day,
    on_own_matrices,
    on_roads,
    result_of,
)


def execute(statement):
    with closing(sqlite3.connect(data_folder() / "runs.sqlite", isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def test_a_run_comes_back_with_its_data_settings_and_curve():
    number = History().save(every_field())
    assert comparable(History().open(number)) == comparable(every_field())


def test_the_list_has_the_headline_figures_newest_first():
    history = History()
    history.save(every_field())
    history.save(four_served(), "Monday")
    new, old = history.runs()
    assert (new.name, new.distance, new.vehicles, new.method, new.stopped) == ("Monday", 30, 2, "hybrid", False)
    assert (old.name, old.seed, old.unserved, old.stopped, old.changes) == ("Made-up night round", 42, 1, True, 1)
    assert old.saved <= new.saved <= datetime.now(UTC)


def test_a_database_of_format_1_still_opens_and_takes_new_runs(tmp_path):
    shutil.copy(FORMAT_1 / "runs.sqlite", tmp_path)
    own, visitor = History(folder=tmp_path), History("a visitor", tmp_path)
    assert [(run.id, run.name) for run in own.runs()] == [
        (3, "On roads"),
        (2, "On own matrices"),
        (1, "Made-up night round"),
    ]
    assert comparable(own.open(1)) == comparable(every_field())
    assert (own.open(2), own.open(3)) == (on_own_matrices(), on_roads())
    assert [run.distance for run in own.runs()] == pytest.approx([6, 32, 34.8], abs=0.05)
    roads = own.open(3).plan
    assert CORNER in roads.problem.travel.shape(roads.schedules[0].places)
    assert [visitor.open(run.id).plan for run in visitor.runs()] == [four_served().plan]
    assert own.open(own.save(four_served())) == four_served()


def test_a_database_with_a_run_of_format_2_still_opens(tmp_path):
    shutil.copy(FORMAT_2 / "runs.sqlite", tmp_path)
    history = History(folder=tmp_path)
    assert [history.open(run.id) for run in history.runs()] == [four_served(), full_day()]


def test_the_folder_is_the_users_own_unless_a_setting_moves_it(monkeypatch, tmp_path):
    monkeypatch.setenv("CRPSO_DATA_DIR", str(tmp_path / "moved" / "here"))
    History().save(four_served())
    assert (tmp_path / "moved" / "here" / "runs.sqlite").exists()
    monkeypatch.delenv("CRPSO_DATA_DIR")
    assert data_folder() == platformdirs.user_data_path("crpso", appauthor=False)


def test_looking_at_an_empty_history_creates_nothing():
    assert History().runs() == []
    assert not data_folder().exists()


def test_no_owner_reaches_anothers_runs():
    first = History("first")
    number = first.save(four_served(), "Private")
    for other in (History("second"), History()):
        own = other.save(four_served())
        assert [run.id for run in other.runs()] == [own]
        with pytest.raises(StoreError, match="no longer"):
            other.open(number)
        with pytest.raises(StoreError, match="no longer"):
            other.rename(number, "Mine")
        other.delete(number, own)
    assert [run.name for run in first.runs()] == ["Private"]
    assert first.open(number) == four_served()
    assert b"first" not in (data_folder() / "runs.sqlite").read_bytes()


def test_names_stay_text():
    history = History()
    number = history.save(four_served())
    for name in (*AWKWARD_NAMES, "'); DROP TABLE runs; --"):
        history.rename(number, name)
        assert history.runs()[0].name == name.strip()
    with pytest.raises(StoreError, match="needs a name"):
        history.rename(number, "  ")


def test_runs_share_their_problem_and_the_last_one_wipes_it():
    history = History()
    first, second = history.save(every_field()), history.save(every_field())
    [(packed,)] = execute("SELECT document FROM problems")
    history.delete(first)
    assert history.open(second).plan == every_field().plan
    assert packed in (data_folder() / "runs.sqlite").read_bytes()
    history.delete(second)
    assert packed[-64:] not in (data_folder() / "runs.sqlite").read_bytes()
    assert history.save(every_field()) > second


def test_runs_that_follow_other_streets_share_their_road_matrices():
    History().save(on_roads())
    History().save(result_of(on_roads().plan.problem, []))
    assert execute("SELECT count(*) FROM problems") == [(1,)]


def test_many_threads_can_start_a_history_at_once():
    def save_and_list(number):
        History().save(four_served(), str(number))
        return len(History().runs())

    with ThreadPoolExecutor(8) as pool:
        assert max(pool.map(save_and_list, range(24))) == 24


def test_a_history_from_a_newer_release_is_left_alone():
    History().save(four_served())
    execute("PRAGMA user_version = 99")
    before = (data_folder() / "runs.sqlite").read_bytes()
    for attempt in (History().runs, lambda: History().save(four_served())):
        with pytest.raises(StoreError, match="newer crpso"):
            attempt()
    assert (data_folder() / "runs.sqlite").read_bytes() == before


def test_a_damaged_run_harms_no_other():
    history = History()
    damaged, sound = history.save(every_field()), history.save(four_served())
    execute(f"UPDATE runs SET document = substr(document, 1, 40) WHERE id = {damaged}")
    with pytest.raises(StoreError, match="damaged"):
        history.open(damaged)
    assert history.open(sound) == four_served()


def test_a_file_that_is_no_database_is_reported_and_kept():
    data_folder().mkdir()
    (data_folder() / "runs.sqlite").write_text("not a database " * 100)
    with pytest.raises(StoreError, match=r"not saved: runs\.sqlite in the data folder is damaged"):
        History().save(four_served())
    assert (data_folder() / "runs.sqlite").read_text() == "not a database " * 100


@pytest.mark.parametrize("lost", [100, 4096, 10**9])
def test_a_file_that_is_cut_short_is_reported_and_not_written_to(lost):
    history, file = History(), data_folder() / "runs.sqlite"
    history.save(every_field())
    assert history.damage() == ""
    file.write_bytes(cut := file.read_bytes()[:-lost])
    try:
        warning = history.damage()
    except StoreError as error:
        warning = str(error)
    assert "runs.sqlite in the data folder is damaged" in warning
    with pytest.raises(StoreError, match=r"not saved: .* damaged"):
        history.save(four_served())
    assert file.read_bytes() == cut
