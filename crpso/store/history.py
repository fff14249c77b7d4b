"""One owner's saved runs."""

import hashlib
import json
import zlib
from dataclasses import dataclass, fields
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from crpso.errors import InputError
from crpso.exports.fields import finite
from crpso.exports.saved_plan import result_from_dict, result_to_dict, to_json
from crpso.exports.summary import title
from crpso.solvers import Method, Result
from crpso.store.database import StoreError, data_folder, transaction

LOCAL_OWNER = "local"  # the one history on a planner's own machine
LONGEST_NAME = 120
_GONE = "That run is no longer in the history."


@dataclass(frozen=True, kw_only=True)
class SavedRun:
    """What a list shows of a run without opening it. `distance` is None if a leg has no road."""

    id: int
    name: str
    saved: datetime
    method: Method
    seed: int
    geographic: bool
    distance: float | None
    distance_source: str
    vehicles: int
    customers: int
    unserved: int
    violations: int
    seconds: float
    stopped: bool
    changes: int


class History:
    """No method reaches another owner's runs. Any number of threads and processes may use one folder."""

    def __init__(self, owner: str = LOCAL_OWNER, folder: Path | None = None) -> None:
        self.folder = folder or data_folder()
        # An owner's key may be what lets a visitor in, so the file holds only its digest.
        self._owner = hashlib.sha256(owner.encode()).hexdigest()

    def save(self, result: Result, name: str = "") -> int:
        """Returns the run's id. The name defaults to the problem's."""
        document = result_to_dict(result)
        # The streets that a plan follows are the run's own; without them, runs on the same roads share a problem.
        document["streets"] = document["problem"]["travel"].pop("streets", None)
        problem = to_json(document.pop("problem"))
        digest, packed = hashlib.sha256(problem).hexdigest(), zlib.compress(problem, 1)
        row = _headline(result) | {
            "owner": self._owner,
            "name": _tidy(name) or _tidy(title(result.plan)),
            "saved": datetime.now(UTC).isoformat(timespec="seconds"),
            "problem": digest,
            "document": zlib.compress(to_json(document)),
        }
        with transaction(self.folder, "The run was not saved", write=True) as database:
            if database.execute("SELECT document FROM problems WHERE digest = ?", (digest,)).fetchone() != (packed,):
                database.execute("INSERT OR REPLACE INTO problems VALUES (?, ?)", (digest, packed))
            database.execute(f"INSERT INTO runs ({', '.join(row)}) VALUES (:{', :'.join(row)})", row)
            return database.execute("SELECT last_insert_rowid()").fetchone()[0]

    def runs(self) -> list[SavedRun]:
        """The newest first."""
        names = [field.name for field in fields(SavedRun)]
        with transaction(self.folder, "The saved runs cannot be listed") as database:
            query = f"SELECT {', '.join(names)} FROM runs WHERE owner = ? ORDER BY id DESC"
            return [_saved_run(dict(zip(names, row, strict=True))) for row in database.execute(query, (self._owner,))]

    def open(self, run: int) -> Result:
        """The run, after the checker has been over it again."""
        with transaction(self.folder, "The run cannot be opened") as database:
            query = "SELECT runs.document, problems.document FROM runs JOIN problems ON problem = digest"
            found = database.execute(query + " WHERE id = ? AND owner = ?", (run, self._owner)).fetchone()
        if not found:
            raise StoreError(_GONE)
        try:
            document, problem = (json.loads(zlib.decompress(packed)) for packed in found)
            problem["travel"]["streets"] = document["streets"]
            return result_from_dict(document | {"problem": problem}, "The run")
        except (zlib.error, KeyError, TypeError, json.JSONDecodeError) as error:
            raise StoreError("The run is damaged and cannot be opened. The other runs are not affected.") from error
        except InputError as error:
            raise StoreError(str(error)) from error

    def rename(self, run: int, name: str) -> None:
        if not _tidy(name):
            raise StoreError("A run needs a name. Type one.")
        with transaction(self.folder, "The run was not renamed", write=True) as database:
            update = "UPDATE runs SET name = ? WHERE id = ? AND owner = ?"
            if not database.execute(update, (_tidy(name), run, self._owner)).rowcount:
                raise StoreError(_GONE)

    def delete(self, *runs: int) -> None:
        """Their customers' data is wiped from the file too, unless another run uses it."""
        with transaction(self.folder, "Nothing was deleted", write=True) as database:
            database.execute("PRAGMA secure_delete = ON")
            database.executemany("DELETE FROM runs WHERE id = ? AND owner = ?", [(run, self._owner) for run in runs])
            database.execute("DELETE FROM problems WHERE digest NOT IN (SELECT problem FROM runs)")


def _headline(result: Result) -> dict[str, Any]:
    plan, problem = result.plan, result.plan.problem
    return {
        "method": result.settings.method,
        "seed": result.settings.seed,
        "geographic": problem.geographic,
        "distance": finite(plan.distance),
        "distance_source": _tidy(problem.travel.description),
        "vehicles": len(plan.routes),
        "customers": len(problem.customers),
        "unserved": len(plan.unserved),
        "violations": len(plan.violations),
        "seconds": float(result.seconds),
        "stopped": bool(result.stopped),
        "changes": len(result.changes),
    }


def _saved_run(row: dict[str, Any]) -> SavedRun:
    row.update(
        saved=datetime.fromisoformat(row["saved"]), geographic=bool(row["geographic"]), stopped=bool(row["stopped"])
    )
    return SavedRun(**row)


def _tidy(text: str) -> str:
    """One short line, without the stray surrogates that a file's name can hold."""
    return " ".join(text.encode("utf-8", "replace").decode().split())[:LONGEST_NAME]
