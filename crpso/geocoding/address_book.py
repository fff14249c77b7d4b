"""One visitor's remembered answers and corrections, and where they have their addresses looked up."""

import json
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

from crpso.geocoding.answers import Answer, Point, Suggestion
from crpso.geocoding.spelling import words_of

FORMAT = 1
FILE_NAME = "addresses.sqlite"
BY_HAND = "by hand"
DOUBTS_KEPT_SECONDS = 30 * 24 * 3600  # a server's map grows
_TABLES = f"""
CREATE TABLE IF NOT EXISTS answers (owner, source, address, answer, expires, PRIMARY KEY (owner, source, address));
CREATE TABLE IF NOT EXISTS choices (owner, name, value, PRIMARY KEY (owner, name));
PRAGMA user_version = {FORMAT};
"""


class AddressBook:
    """A book that cannot be read or written stops nothing: it is then empty, and `fault` says so."""

    def __init__(self, folder: Path, owner: str) -> None:
        self._path, self._owner = folder / FILE_NAME, owner
        self.fault = ""

    def answers(self, source: str, addresses: Iterable[str]) -> dict[str, Answer]:
        query = "SELECT answer FROM answers WHERE owner = ? AND source = ? AND address = ? AND ifnull(expires > ?, 1)"
        found = {}
        with self._opened() as database:
            for address in addresses:
                for (text,) in database.execute(query, (self._owner, source, _key(address), time.time())):
                    point, doubt, offers = json.loads(text)
                    suggestions = tuple(Suggestion(label, (x, y)) for label, (x, y) in offers)
                    found[address] = Answer(point and (point[0], point[1]), doubt, suggestions)
        return found

    def remember(self, source: str, answers: Mapping[str, Answer]) -> None:
        expires = time.time() + DOUBTS_KEPT_SECONDS
        rows = [
            (self._owner, source, _key(address), json.dumps(answer), None if answer.point else expires)
            for address, answer in answers.items()
        ]
        with self._opened(write=True) as database:
            database.executemany("REPLACE INTO answers VALUES (?, ?, ?, ?, ?)", rows)

    def correct(self, address: str, point: Point | None) -> None:
        """A correction comes before every source's answer. None takes it back."""
        if point:
            self.remember(BY_HAND, {address: Answer(point)})
            return
        with self._opened() as database:
            row = self._owner, BY_HAND, _key(address)
            database.execute("DELETE FROM answers WHERE owner = ? AND source = ? AND address = ?", row)

    def choices(self) -> dict[str, str]:
        found: dict[str, str] = {}
        with self._opened() as database:
            found.update(database.execute("SELECT name, value FROM choices WHERE owner = ?", (self._owner,)))
        return found

    def choose(self, **choices: str) -> None:
        with self._opened(write=True) as database:
            database.executemany("REPLACE INTO choices VALUES (?, ?, ?)", [(self._owner, *c) for c in choices.items()])

    def forget(self) -> None:
        with self._opened() as database:
            database.execute("PRAGMA secure_delete = ON")
            for table in ("answers", "choices"):
                database.execute(f"DELETE FROM {table} WHERE owner = ?", (self._owner,))

    @contextmanager
    def _opened(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            with closing(self._connect(write)) as database, database:
                yield database
        except (sqlite3.Error, ValueError, TypeError):
            self._note_fault()

    def _connect(self, write: bool) -> sqlite3.Connection:
        database = None
        try:
            if write:
                self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if write or self._path.exists():
                database = sqlite3.connect(self._path, timeout=10)
                (version,) = database.execute("PRAGMA user_version").fetchone()
                if version <= FORMAT:
                    database.executescript(_TABLES * (version < FORMAT))
                    return database
                self.fault = f"Addresses are not remembered: a newer crpso wrote {FILE_NAME}. Upgrade crpso."
        except (OSError, sqlite3.Error):
            self._note_fault()
        if database:
            database.close()
        blank = sqlite3.connect(":memory:")
        blank.executescript(_TABLES)
        return blank

    def _note_fault(self) -> None:
        self.fault = f"Addresses are not remembered: {FILE_NAME} in the data folder is damaged, or cannot be written."


def _key(address: str) -> str:
    return " ".join(words_of(address)) or address
