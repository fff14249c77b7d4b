"""One visitor's work on disk: what is on screen, and earlier work that another list replaced.

Each is a small JSON document in the visitor's folder, which names its problems, results and files as parts.
"""

import json
import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from crpso.errors import InputError
from crpso.exports.saved_problem import NEWEST_FORMAT
from crpso.exports.writing import is_disk_full, write_whole
from crpso.store.database import StoreError, data_folder
from crpso.store.parts import Part, Parts
from crpso.store.shared_rows import digest_of

FORMAT = 1
CURRENT = "current"
MOST_EARLIER = 10
_PART = "crpso part"


class Earlier(NamedTuple):
    slot: str
    name: str
    summary: str
    saved: float


class Found(NamedTuple):
    """`whole` is false where a part was damaged. That part is then None."""

    work: dict[str, Any]
    whole: bool


class KeptWork:
    """A piece of work is plain data in which a Problem, a Result or bytes may stand anywhere."""

    def __init__(self, visitor: str, folder: Path | None = None) -> None:
        self.folder = (folder or data_folder()) / "work" / digest_of(visitor)
        self.lock = threading.RLock()
        self._parts = Parts(self.folder)
        self._written = b""

    def write(self, work: dict[str, Any], instead_of: str | None = None) -> None:
        """Cheap where nothing has changed. `instead_of` is the slot of earlier work that is now the current."""
        with self._using("Your work is not being kept"):
            content, parts = self._document(work)
            if content != self._written or instead_of or not self._path(CURRENT).exists():
                write_whole(self._path(CURRENT), content)
                self._written = content
                if instead_of:
                    self._path(instead_of).unlink(missing_ok=True)
                _tidy(self.folder)
            self._parts.hold_only(parts)

    def set_aside(self, work: dict[str, Any]) -> None:
        with self._using("Your earlier work was not kept"):
            write_whole(self._new_slot(), self._document(work)[0])

    def read(self, slot: str = CURRENT) -> Found | None:
        """Current work that cannot be read is moved out of the way of the next write, and left as it is."""
        with self._using("Your work cannot be brought back"):
            if not self._path(slot).exists():
                return None
            try:
                return self._found(self._path(slot).read_bytes())
            except StoreError:
                if slot == CURRENT:
                    self._path(slot).rename(self._new_slot())
                raise

    def earlier(self) -> list[Earlier]:
        """The newest first."""
        found = []
        for path in sorted(self.folder.glob("earlier-*.json"), reverse=True):
            with suppress(OSError, ValueError, KeyError, TypeError):
                work = json.loads(path.read_bytes())["work"]
                found.append(Earlier(path.stem, str(work["name"]), str(work["summary"]), path.stat().st_mtime))
        return found

    def clear(self) -> None:
        with self._using("Your work was not cleared"), suppress(FileNotFoundError):
            self._parts.hold_only(())
            shutil.rmtree(self.folder)

    def renew(self) -> None:
        """The time for which it is kept starts again."""
        with self.lock, suppress(OSError):
            if self._path(CURRENT).exists():
                self._path(CURRENT).touch()

    def _document(self, work: dict[str, Any]) -> tuple[bytes, list[Part]]:
        for folder in (self.folder.parents[1], self.folder.parent, self.folder):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        parts: list[Part] = []

        def refer(thing: Any) -> dict[str, str]:
            part = self._parts.put(thing)
            parts.extend(part.family())
            return {_PART: part.digest}

        plain = json.loads(json.dumps(work, default=refer, allow_nan=False))
        digests = sorted({part.digest for part in parts})
        document = {"format": FORMAT, "plan_format": NEWEST_FORMAT, "parts": digests, "work": plain}
        return json.dumps(document).encode(), parts

    def _found(self, content: bytes) -> Found:
        lost: list[str] = []

        def follow(saved: dict[str, Any]) -> Any:
            if set(saved) != {_PART}:
                return saved
            try:
                return self._parts.get(saved[_PART]).thing
            except InputError:
                lost.append(saved[_PART])
                return None

        try:
            document = json.loads(content)
            if document["format"] > FORMAT or document["plan_format"] > NEWEST_FORMAT:
                raise StoreError("Your work was kept by a newer crpso. Upgrade crpso to bring it back.")
            return Found(dict(json.loads(content, object_hook=follow)["work"]), not lost)
        except (ValueError, KeyError, TypeError) as error:
            raise StoreError("Your kept work is damaged, and cannot be brought back.") from error

    def _path(self, slot: str) -> Path:
        return self.folder / f"{slot}.json"

    def _new_slot(self) -> Path:
        return self._path(f"earlier-{time.time_ns()}")

    @contextmanager
    def _using(self, failure: str) -> Iterator[None]:
        with self.lock:
            try:
                yield
            except OSError as error:
                full = "the disk is full. Free some space."
                cause = full if is_disk_full(error) else "the data folder is read-only or out of reach. Check it."
                raise StoreError(f"{failure}: {cause}") from error


def delete_expired(seconds: float, folder: Path | None = None) -> None:
    """Of every visitor."""
    for own in ((folder or data_folder()) / "work").glob("*"):
        with suppress(OSError):
            paths = [*own.glob("*.json"), *own.glob(".crpso-*.tmp")]
            expired = [path for path in paths if time.time() - path.stat().st_mtime > seconds]
            for path in expired:
                path.unlink()
            if expired:
                _tidy(own)
                own.rmdir()  # only if it is empty


def _tidy(folder: Path) -> None:
    for path in sorted(folder.glob("earlier-*.json"))[:-MOST_EARLIER]:
        path.unlink(missing_ok=True)
    needed: set[str] = set()
    for path in folder.glob("*.json"):
        with suppress(ValueError, KeyError, TypeError):
            needed.update(json.loads(path.read_bytes())["parts"])
    Parts(folder).delete_all_but(needed)
