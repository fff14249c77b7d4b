"""The parts of a saved row: its owner, its name, and a problem that is stored once."""

import hashlib
import sqlite3
import zlib
from typing import Any, NamedTuple

from crpso.exports.saved_plan import to_json

LONGEST_NAME = 120


class PackedProblem(NamedTuple):
    digest: str
    packed: bytes

    @classmethod
    def of(cls, document: dict[str, Any]) -> "PackedProblem":
        text = to_json(document)
        return cls(hashlib.sha256(text).hexdigest(), zlib.compress(text, 1))

    def add_to(self, database: sqlite3.Connection) -> None:
        stored = database.execute("SELECT document FROM problems WHERE digest = ?", (self.digest,)).fetchone()
        if stored != (self.packed,):
            database.execute("INSERT OR REPLACE INTO problems VALUES (?, ?)", self)


def wipe_unused_problems(database: sqlite3.Connection) -> None:
    database.execute("DELETE FROM problems WHERE digest NOT IN (SELECT problem FROM runs)")


def digest_of(owner: str) -> str:
    """An owner's key may be what lets a visitor in, so the file holds only its digest."""
    return hashlib.sha256(owner.encode()).hexdigest()


def one_line(text: str) -> str:
    """One short line, without the stray surrogates that a file's name can hold."""
    return " ".join(text.encode("utf-8", "replace").decode().split())[:LONGEST_NAME]
