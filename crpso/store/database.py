"""The SQLite file: where it is, its schema, and transactions that fail with a plain message."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

from crpso.errors import CrpsoError
from crpso.exports.writing import is_disk_full
from crpso.store.schema import is_newer, upgrade

FILE_NAME = "runs.sqlite"
SECONDS_TO_WAIT_FOR_A_LOCK = 30
_ELSEWHERE = "or set CRPSO_DATA_DIR to another folder."
_DAMAGED = f"{FILE_NAME} in the data folder is damaged. Put back a copy, move it aside to start a new history"


class StoreError(CrpsoError):
    """The history cannot be read or written. The plan in hand is unharmed."""


class _EmptyFileError(sqlite3.DatabaseError):
    """SQLite would take it for a new database."""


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
            if write and _is_cut_short(database, folder / FILE_NAME):
                raise StoreError(f"{failure}: {_DAMAGED}, {_ELSEWHERE}")
            upgrade(database, version, write=write)
            yield database
            database.execute("COMMIT")
    except (OSError, sqlite3.Error) as error:
        raise StoreError(f"{failure}: {_cause(error)}, {_ELSEWHERE}") from error


def damage(folder: Path) -> str:
    """A warning if the file has lost part of its last page, which SQLite reads without complaint."""
    with transaction(folder, "The saved runs cannot be listed") as database:
        cut = (folder / FILE_NAME).exists() and _is_cut_short(database, folder / FILE_NAME)
    return f"Some runs may be missing, and no more can be saved: {_DAMAGED}, {_ELSEWHERE}" if cut else ""


def _connect(path: Path, write: bool) -> sqlite3.Connection:
    """The journal stays SQLite's default, since a write-ahead log cannot be read from a read-only disk."""
    if not path.exists():
        if not write:
            return sqlite3.connect(":memory:", isolation_level=None)
        _create(path)
    if path.stat().st_size == 0:
        raise _EmptyFileError
    return sqlite3.connect(path, timeout=SECONDS_TO_WAIT_FOR_A_LOCK, isolation_level=None)


def _create(path: Path) -> None:
    """The file appears with its tables, so that an empty one can only be a damaged one."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    draft = path.with_name(f".crpso-{secrets.token_hex(4)}.tmp")
    try:
        with closing(sqlite3.connect(draft, isolation_level=None)) as database:
            database.execute("BEGIN")
            upgrade(database, 0, write=True)
            database.execute("COMMIT")
        try:
            os.link(draft, path)  # unlike a rename, this cannot replace what another process has just made
        except OSError:
            if not path.exists():  # a disk without links
                draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)


def _is_cut_short(database: sqlite3.Connection, path: Path) -> bool:
    """Asked inside a transaction, when no write is half done."""
    return path.stat().st_size % database.execute("PRAGMA page_size").fetchone()[0] != 0


def _version(database: sqlite3.Connection) -> int:
    return database.execute("PRAGMA user_version").fetchone()[0]


def _cause(error: OSError | sqlite3.Error) -> str:
    """With its remedy. It names no path, since a visitor may read it."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code == sqlite3.SQLITE_FULL or is_disk_full(error):
        return "the disk is full. Free some space"
    if isinstance(error, _EmptyFileError) or code in (
        sqlite3.SQLITE_CORRUPT,
        sqlite3.SQLITE_NOTADB,
        sqlite3.SQLITE_ERROR,
    ):
        return _DAMAGED
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return "another program is holding the history. Close that program"
    if code == sqlite3.SQLITE_IOERR:
        return "the disk reported an error, and may be full. Check it"
    return "the data folder is read-only or out of reach. Make it writable"
