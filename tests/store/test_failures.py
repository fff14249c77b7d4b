"""Real processes that are killed, and real disks that are full or read-only."""

import shutil
import sqlite3
import subprocess
import sys
import textwrap
from contextlib import closing
from pathlib import Path

import pytest

from crpso.store import History, StoreError, data_folder
from tests.exports.samples import comparable, every_field, four_served

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

PRELUDE = """
import errno, os, resource, signal, subprocess
from dataclasses import replace
from pathlib import Path
from crpso import exports
from crpso.errors import CrpsoError
from crpso.store import History, data_folder
from tests.exports.samples import BEST_ROUTES, four_served, result_of
from tests.samples import four_customers

bulky = result_of(four_customers(notes=[os.urandom(400_000).hex()]), BEST_ROUTES)

def attempt(action, *arguments):
    try:
        action(*arguments)
        print("done")
    except CrpsoError as error:
        print(error)
"""


def run(script, before=()):
    command = [*before, sys.executable, "-B", "-c", PRELUDE + textwrap.dedent(script)]
    return subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, timeout=120)


@pytest.fixture
def on_a_small_disk():
    """Runs a script with a 256 kB disk as its data folder, mounted where no other process sees it."""
    data_folder().mkdir()
    mount = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=256k tmpfs "$CRPSO_DATA_DIR" && exec "$@"', "sh"]
    if not shutil.which("unshare") or subprocess.run([*mount, "true"], capture_output=True).returncode:
        pytest.skip("needs Linux mount namespaces")

    def lines_of(script):
        finished = run(script, mount)
        assert finished.stderr == ""
        return finished.stdout.splitlines()

    return lines_of


@pytest.mark.parametrize("earlier_runs", [0, 2])
@pytest.mark.parametrize("bytes_written", [60_000, 300_000])
def test_a_kill_in_mid_write_damages_no_run(earlier_runs, bytes_written):
    """The kernel kills the writer at the very write that passes a file size limit, so the moment is certain."""
    history, file = History(), data_folder() / "runs.sqlite"
    numbers = [history.save(every_field()) for _ in range(earlier_runs)]
    killed = run(f"""
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, ({bytes_written}, {bytes_written}))
        History().save(bulky)
    """)
    assert killed.returncode < 0
    assert file.stat().st_size == bytes_written
    assert file.with_name("runs.sqlite-journal").exists()

    assert [comparable(history.open(saved.id)) for saved in history.runs()] == [comparable(every_field())] * len(
        numbers
    )
    assert history.open(history.save(four_served())) == four_served()
    with closing(sqlite3.connect(file)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_full_disk_is_reported_and_harms_no_earlier_run_or_file(on_a_small_disk):
    lines = on_a_small_disk("""
        number, plan = History().save(four_served()), data_folder() / "plan.json"
        exports.save(four_served(), plan)
        attempt(History().save, bulky)
        attempt(exports.save, bulky, plan)
        print(History().open(number) == exports.load(plan) == four_served(), len(History().runs()))
        print(*sorted(os.listdir(data_folder())))
        attempt(History().save, four_served())
    """)
    assert lines[0].startswith("The run was not saved: the disk is full. Free some space")
    assert "plan.json: No space left on device. Free some space" in lines[1]
    assert lines[2:] == ["True 1", "plan.json runs.sqlite", "done"]


def test_a_read_only_disk_is_reported_and_its_runs_still_open(on_a_small_disk):
    lines = on_a_small_disk("""
        number = History().save(four_served())
        subprocess.run(["mount", "-o", "remount,ro", data_folder()], check=True)
        attempt(History().save, four_served())
        attempt(History(folder=data_folder() / "new").save, four_served())
        attempt(History().rename, number, "Monday")
        attempt(History().delete, number)
        print(History().open(number) == four_served(), len(History().runs()))
    """)
    assert ["the data folder is read-only" in line for line in lines[:4]] == [True] * 4
    assert lines[4:] == ["True 1"]


def test_a_data_folder_that_cannot_be_made_is_reported(tmp_path):
    (tmp_path / "file").touch()
    history = History(folder=tmp_path / "file" / "folder")
    with pytest.raises(StoreError, match=r"The run was not saved: .* set CRPSO_DATA_DIR"):
        history.save(four_served())
    assert history.runs() == []
