"""The SQLite file: where it is, its schema, and transactions that fail with a plain message."""

import errno
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

from crpso.errors import CrpsoError
from crpso.store.schema import is_newer, upgrade

FILE_NAME = "runs.sqlite"
SECONDS_TO_WAIT_FOR_A_LOCK = 30
_ELSEWHERE = "or set CRPSO_DATA_DIR to another folder."


class StoreError(CrpsoError):
    """The history cannot be read or written. The plan in hand is unharmed."""


def data_folder() -> Path:
    return Path(os.environ.get("CRPSO_DATA_DIR") or platformdirs.user_data_dir("crpso", appauthor=False)).expanduser()


@contextmanager
def transaction(folder: Path, failure: str, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing. `failure` opens the message of the StoreError, if there is one."""
    try:
        with closing(_connect(folder / FILE_NAME, write)) as database:
            database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            version = _version(database)
            if is_newer(database, version):
                raise StoreError(f"{failure}: a newer crpso wrote the history. Upgrade crpso, {_ELSEWHERE}")
            upgrade(database, version, write=write)
            yield database
            database.execute("COMMIT")
    except (OSError, sqlite3.Error) as error:
        raise StoreError(f"{failure}: {_cause(error)}, {_ELSEWHERE}") from error


def _connect(path: Path, write: bool) -> sqlite3.Connection:
    """The journal stays SQLite's default, since a write-ahead log cannot be read from a read-only disk."""
    if write:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    elif not (path.exists() and _written(path)):
        return sqlite3.connect(":memory:", isolation_level=None)
    return sqlite3.connect(path, timeout=SECONDS_TO_WAIT_FOR_A_LOCK, isolation_level=None)


def _written(path: Path) -> bool:
    """A first save that failed, or that is still under way, leaves a file without tables."""
    with closing(sqlite3.connect(path, timeout=SECONDS_TO_WAIT_FOR_A_LOCK)) as database:
        return _version(database) != 0


def _version(database: sqlite3.Connection) -> int:
    return database.execute("PRAGMA user_version").fetchone()[0]


def _cause(error: OSError | sqlite3.Error) -> str:
    """With its remedy. It names no path, since a visitor may read it."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code == sqlite3.SQLITE_FULL or getattr(error, "errno", None) == errno.ENOSPC:
        return "the disk is full. Free some space"
    if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR):
        return f"{FILE_NAME} in the data folder is damaged. Move it aside to start a new history"
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return "another program is holding the history. Close that program"
    if code == sqlite3.SQLITE_IOERR:
        return "the disk reported an error, and may be full. Check it"
    return "the data folder is read-only or out of reach. Make it writable"
