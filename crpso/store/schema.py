"""The tables of the SQLite file, and how an older file comes to have them."""

import json
import sqlite3
import zlib
from contextlib import suppress
from typing import Any

SCHEMA_VERSION = 1
ADDITIONS_VERSION = 1
_DETAILS = ("cost", "particles", "iterations", "cp", "cg")

# A run's documents are the two parts of a saved plan's JSON, deflated. Runs share a problem, which can hold matrices.
_SCHEMA = (
    "CREATE TABLE problems (digest TEXT PRIMARY KEY, document BLOB NOT NULL)",
    """CREATE TABLE runs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        owner TEXT NOT NULL,
        name TEXT NOT NULL,
        saved TEXT NOT NULL,
        method TEXT NOT NULL,
        seed INTEGER NOT NULL,
        geographic INTEGER NOT NULL,
        distance REAL,
        distance_source TEXT NOT NULL,
        vehicles INTEGER NOT NULL,
        customers INTEGER NOT NULL,
        unserved INTEGER NOT NULL,
        violations INTEGER NOT NULL,
        seconds REAL NOT NULL,
        stopped INTEGER NOT NULL,
        changes INTEGER NOT NULL,
        problem TEXT NOT NULL REFERENCES problems,
        document BLOB NOT NULL
    )""",
    "CREATE INDEX runs_by_owner ON runs (owner)",
    "CREATE INDEX runs_by_problem ON runs (problem)",
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)
# These have a version of their own, so that a release that does not know them can go on using the file.
_ADDITIONS = (
    "CREATE TABLE {where}.additions (version INTEGER NOT NULL)",
    f"INSERT INTO additions VALUES ({ADDITIONS_VERSION})",
    """CREATE TABLE {where}.run_details (
        run INTEGER PRIMARY KEY,
        cost REAL,
        particles INTEGER,
        iterations INTEGER,
        cp REAL,
        cg REAL,
        replay BLOB
    )""",
    """CREATE TABLE {where}.sweeps (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        owner TEXT NOT NULL,
        name TEXT NOT NULL,
        summary TEXT NOT NULL,
        saved TEXT NOT NULL,
        document BLOB NOT NULL
    )""",
)


def is_newer(database: sqlite3.Connection, version: int) -> bool:
    return version > SCHEMA_VERSION or _additions(database) > ADDITIONS_VERSION


def upgrade(database: sqlite3.Connection, version: int, *, write: bool) -> None:
    """A reader gets the additions as temporary tables, so that it changes nothing and works on a read-only disk."""
    for statement in _SCHEMA if version == 0 else ():
        database.execute(statement)
    adding = not _additions(database)
    for statement in _ADDITIONS if adding else ():
        database.execute(statement.format(where="main" if write else "temp"))
    if adding or write:
        lacking = "SELECT id, document FROM runs WHERE id NOT IN (SELECT run FROM run_details)"
        for run, packed in database.execute(lacking).fetchall():
            with suppress(zlib.error, KeyError, TypeError, ValueError):  # a damaged run is listed without them
                add_details(database, run, json.loads(zlib.decompress(packed)))


def add_details(database: sqlite3.Connection, run: int, document: dict[str, Any], replay: bytes | None = None) -> None:
    """From a saved plan's JSON."""
    values = document["settings"] | {"cost": document["cost"]}
    row = (run, *(values[name] for name in _DETAILS), replay)
    database.execute(f"INSERT INTO run_details VALUES ({', '.join('?' * len(row))})", row)


def _additions(database: sqlite3.Connection) -> int:
    if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'additions'").fetchone():
        return 0
    return database.execute("SELECT coalesce(max(version), 0) FROM additions").fetchone()[0]
