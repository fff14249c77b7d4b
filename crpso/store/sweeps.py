"""One owner's saved sweeps. What a sweep's document holds is for `experiments` to say."""

import json
import zlib
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from crpso.errors import InputError
from crpso.exports.saved_plan import result_from_dict, result_to_dict, to_json
from crpso.model import Problem, check
from crpso.solvers import Result, Settings
from crpso.store.database import StoreError, data_folder, transaction
from crpso.store.history import LOCAL_OWNER
from crpso.store.shared_rows import digest_of, one_line


class SavedSweep(NamedTuple):
    id: int
    name: str
    summary: str
    saved: datetime


class Sweeps:
    """No method reaches another owner's sweeps."""

    def __init__(self, owner: str = LOCAL_OWNER, folder: Path | None = None) -> None:
        self.folder, self._owner = folder or data_folder(), digest_of(owner)

    def save(
        self, problem: Problem, settings: Settings, document: dict[str, Any], summary: str, over: int | None = None
    ) -> int:
        """Returns the sweep's id, which is `over` if that sweep is still there to be brought up to date."""
        # As a plan without routes, the problem and the settings have the plan file's format and its migrations.
        empty = result_to_dict(Result(plan=check(problem, ()), settings=settings, seconds=0.0))
        content = zlib.compress(to_json({"plan": empty, "sweep": document}), 1)
        saved = datetime.now(UTC).isoformat(timespec="seconds")
        row = (self._owner, one_line(problem.name) or "Sweep", one_line(summary), saved, content)
        with transaction(self.folder, "The sweep was not saved", write=True) as database:
            replaced = database.execute("DELETE FROM sweeps WHERE id = ? AND owner = ?", (over, self._owner)).rowcount
            database.execute("INSERT INTO sweeps VALUES (?, ?, ?, ?, ?, ?)", (over if replaced else None, *row))
            return database.execute("SELECT last_insert_rowid()").fetchone()[0]

    def all(self) -> list[SavedSweep]:
        """The newest first."""
        with transaction(self.folder, "The saved sweeps cannot be listed") as database:
            query = "SELECT id, name, summary, saved FROM sweeps WHERE owner = ? ORDER BY id DESC"
            rows = database.execute(query, (self._owner,)).fetchall()
        return [SavedSweep(number, name, summary, datetime.fromisoformat(at)) for number, name, summary, at in rows]

    def open(self, sweep: int) -> tuple[Problem, Settings, Any]:
        """What was saved."""
        with transaction(self.folder, "The sweep cannot be opened") as database:
            query = "SELECT document FROM sweeps WHERE id = ? AND owner = ?"
            found = database.execute(query, (sweep, self._owner)).fetchone()
        if not found:
            raise StoreError("That sweep is no longer in the history.")
        try:
            content = json.loads(zlib.decompress(found[0]))
            empty = result_from_dict(content["plan"], "The sweep")
            return empty.plan.problem, empty.settings, content["sweep"]
        except (zlib.error, KeyError, TypeError, json.JSONDecodeError) as error:
            raise StoreError("The sweep is damaged and cannot be opened. Nothing else is affected.") from error
        except InputError as error:
            raise StoreError(str(error)) from error

    def delete(self, sweep: int) -> None:
        with transaction(self.folder, "Nothing was deleted", write=True) as database:
            database.execute("PRAGMA secure_delete = ON")
            database.execute("DELETE FROM sweeps WHERE id = ? AND owner = ?", (sweep, self._owner))
