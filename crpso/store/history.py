"""One owner's saved runs."""

import json
import zlib
from dataclasses import dataclass, fields, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from crpso.errors import InputError
from crpso.exports.codec import finite
from crpso.exports.saved_plan import result_from_dict, result_to_dict, to_json
from crpso.exports.summary import title
from crpso.solvers import Method, Result
from crpso.store import replays
from crpso.store.database import StoreError, damage, data_folder, transaction
from crpso.store.schema import add_details
from crpso.store.shared_rows import PackedProblem, digest_of, one_line, wipe_unused_problems

LOCAL_OWNER = "local"  # the one history on a planner's own machine
_GONE = "That run is no longer in the history."
_WITH_DETAILS = "runs LEFT JOIN run_details ON run = id"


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
    cost: float | None = None
    particles: int | None = None
    iterations: int | None = None
    cp: float | None = None
    cg: float | None = None


class History:
    """No method reaches another owner's runs. Any number of threads and processes may use one folder."""

    def __init__(self, owner: str = LOCAL_OWNER, folder: Path | None = None) -> None:
        self.folder = folder or data_folder()
        self._owner = digest_of(owner)

    def save(self, result: Result, name: str = "") -> int:
        """Returns the run's id. The name defaults to the problem's."""
        document = result_to_dict(result)
        # The streets that a plan follows are the run's own; without them, runs on the same roads share a problem.
        document["streets"] = document["problem"]["travel"].pop("streets", None)
        problem, replay = PackedProblem.of(document.pop("problem")), replays.pack(result)
        row = _headline(result) | {
            "owner": self._owner,
            "name": one_line(name) or one_line(title(result.plan)),
            "saved": datetime.now(UTC).isoformat(timespec="seconds"),
            "problem": problem.digest,
            "document": zlib.compress(to_json(document)),
        }
        with transaction(self.folder, "The run was not saved", write=True) as database:
            problem.add_to(database)
            database.execute(f"INSERT INTO runs ({', '.join(row)}) VALUES (:{', :'.join(row)})", row)
            run = database.execute("SELECT last_insert_rowid()").fetchone()[0]
            add_details(database, run, document, replay)
            return run

    def runs(self) -> list[SavedRun]:
        """The newest first."""
        names = [field.name for field in fields(SavedRun)]
        with transaction(self.folder, "The saved runs cannot be listed") as database:
            query = f"SELECT {', '.join(names)} FROM {_WITH_DETAILS} WHERE owner = ? ORDER BY id DESC"
            return [_saved_run(dict(zip(names, row, strict=True))) for row in database.execute(query, (self._owner,))]

    def damage(self) -> str:
        """A warning to show with the list, or nothing."""
        return damage(self.folder)

    def open(self, run: int) -> Result:
        """The run, after the checker has been over it again."""
        with transaction(self.folder, "The run cannot be opened") as database:
            query = f"SELECT runs.document, problems.document, replay FROM {_WITH_DETAILS}"
            query += " JOIN problems ON problem = digest WHERE id = ? AND owner = ?"
            found = database.execute(query, (run, self._owner)).fetchone()
        if not found:
            raise StoreError(_GONE)
        try:
            document, problem = (json.loads(zlib.decompress(packed)) for packed in found[:2])
            problem["travel"]["streets"] = document["streets"]
            result = result_from_dict(document | {"problem": problem}, "The run")
            return replace(result, history=replays.unpack(found[2]))
        except (zlib.error, KeyError, TypeError, json.JSONDecodeError) as error:
            raise StoreError("The run is damaged and cannot be opened. The other runs are not affected.") from error
        except InputError as error:
            raise StoreError(str(error)) from error

    def rename(self, run: int, name: str) -> None:
        if not one_line(name):
            raise StoreError("A run needs a name. Type one.")
        with transaction(self.folder, "The run was not renamed", write=True) as database:
            update = "UPDATE runs SET name = ? WHERE id = ? AND owner = ?"
            if not database.execute(update, (one_line(name), run, self._owner)).rowcount:
                raise StoreError(_GONE)

    def delete(self, *runs: int) -> None:
        """Their customers' data is wiped from the file too, unless another run uses it."""
        with transaction(self.folder, "Nothing was deleted", write=True) as database:
            database.execute("PRAGMA secure_delete = ON")
            database.executemany("DELETE FROM runs WHERE id = ? AND owner = ?", [(run, self._owner) for run in runs])
            database.execute("DELETE FROM run_details WHERE run NOT IN (SELECT id FROM runs)")
            wipe_unused_problems(database)


def _headline(result: Result) -> dict[str, Any]:
    plan, problem = result.plan, result.plan.problem
    return {
        "method": result.settings.method,
        "seed": result.settings.seed,
        "geographic": problem.geographic,
        "distance": finite(plan.distance),
        "distance_source": one_line(problem.travel.description),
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
